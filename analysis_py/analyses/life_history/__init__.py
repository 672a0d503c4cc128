"""Growth, maturity, natural mortality and year-class strength from records of single fish."""

from analysis_py.analyses.kind import Kind
from analysis_py.analyses.life_history.assessment import has_data, run
from analysis_py.analyses.life_history.biology import biology_from_fish
from analysis_py.analyses.life_history.defaults import default_settings
from analysis_py.analyses.life_history.records import rows_taken, stock_for
from analysis_py.analyses.life_history.results import RESULTS
from analysis_py.settings.life_history import Settings

__all__ = ["KIND", "biology_from_fish"]

KIND = Kind(
    settings=Settings,
    inputs=("fish", "survey_at_age"),
    run=run,
    results=RESULTS,
    has_data=has_data,
    stock=stock_for,
    rows_taken=rows_taken,
    default_settings=default_settings,
)
