"""The tables that a surplus production assessment returns."""

from analysis_py.project_files import declared_tables
from analysis_py.schemas import columns_of

# The folder's other tables are advice, made in SQL from several fits.
_OWN = [n for n in declared_tables("marts/surplus_production") if n.startswith("production_")]

RESULTS = {name: columns_of(name) for name in ("estimates", "assessments", *_OWN)}
