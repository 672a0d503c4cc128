"""The tables that a surplus production assessment returns."""

from analysis_py.project_files import declared_tables
from analysis_py.schemas import columns_of

_OWN = [name for name in declared_tables("marts/surplus_production") if "production" in name]

RESULTS = {name: columns_of(name) for name in ("estimates", "assessments", *_OWN)}
