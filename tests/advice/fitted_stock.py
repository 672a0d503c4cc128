"""A simulated stock's tables as a warehouse would hold them, without a build."""

import polars as pl

from analysis_py.analyses.advice.what_if import WhatIf
from analysis_py.analyses.assessments import stacked
from analysis_py.analyses.kind import kind_of
from analysis_py.schemas import columns_of, table_of
from analysis_py.settings.policy import Policy

_EMPTY = {
    "published_estimates": "published_estimates",
    "allocation": "fct_allocation",
    "reports": "dim_report",
    "updates": "updates",
    "updates_by_age": "updates_by_age",
}
# In the manner of the perch policy of 2021.
POLICY = {
    "rule": "fraction_of_fmsy",
    "fmsy_fraction": 0.4,
    "reestimate_fmsy": True,
    "limit_reference": "bmsy",
    "limit_fraction": 0.5,
    "p_star": 0.2,
    "max_tac_change": 0.2,
}


def fitted_stock(settings, observations, **policy):
    """The WhatIf of the fit, and all the tables. Its one policy is in force."""
    results = stacked(settings.model, [kind_of(settings.model).run(settings, observations)])
    row = {"policy_id": "own", "stock_id": settings.stock_id, "first_year": 0} | POLICY | policy
    tables = {
        **observations,
        **results,
        **{name: table_of([], columns_of(table)) for name, table in _EMPTY.items()},
        "harvest_policies": pl.DataFrame([Policy(**row).model_dump(exclude={"categories"})]),
    }
    return WhatIf(tables, settings.stock_id), tables
