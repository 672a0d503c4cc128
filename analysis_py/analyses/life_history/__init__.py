"""Growth, maturity, natural mortality and year-class strength from records of single fish."""

from analysis_py.analyses.life_history.assessment import has_data, run
from analysis_py.analyses.life_history.biology import biology_from_fish
from analysis_py.analyses.life_history.defaults import default_settings
from analysis_py.analyses.life_history.results import RESULTS

INPUT_TABLES = ("fish", "survey_at_age", "stocks")

__all__ = ["INPUT_TABLES", "RESULTS", "biology_from_fish", "default_settings", "has_data", "run"]
