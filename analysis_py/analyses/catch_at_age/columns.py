"""The tables that a catch-at-age assessment returns."""

from analysis_py.analyses.ensemble import MEMBER_TABLES
from analysis_py.project_files import declared_tables
from analysis_py.schemas import columns_of

_SHARED = ("estimates", "assessments", "estimate_covariance")

RESULTS = {name: columns_of(name) for name in (*_SHARED, *declared_tables("marts/catch_at_age"))}
RESULTS |= MEMBER_TABLES
