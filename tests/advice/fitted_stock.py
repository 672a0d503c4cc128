"""A simulated stock's tables as a warehouse would hold them, without a build."""

import numpy as np
import polars as pl

from analysis_py.analyses.advice.what_if import WhatIf
from analysis_py.analyses.assessments import stacked
from analysis_py.analyses.kind import kind_of
from analysis_py.schemas import columns_of, table_of
from analysis_py.science.population import baranov_catch, next_abundance
from analysis_py.settings.policy import Policy
from tests.catch_at_age.erie_shaped import (
    AGES,
    MATURITY,
    NATURAL_MORTALITY,
    PROPORTIONS,
    WEIGHT,
    Stock,
)
from tests.catch_at_age.helpers import changed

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


def exactly_observed():
    """Settings and tables of a simulated stock whose past was observed without error.

    It has one fleet of anglers, one survey, and an index of next year's recruits.
    """
    years, random = 26, np.random.default_rng(4)
    effort = 1 + 0.8 * np.sin(np.arange(years) / 4)
    selectivity = np.array([0.2, 0.65, 1, 0.95, 0.9, 0.8])
    fishing = 0.5 * effort[:, None] * selectivity
    mortality = NATURAL_MORTALITY + fishing
    numbers = np.tile(20 * np.exp(-0.6 * (AGES - 1)), (years + 1, 1))
    for year in range(years):
        ssb = numbers[year] @ (WEIGHT * MATURITY)
        recruits = 14 * ssb * np.exp(-0.3 * ssb + random.normal(0, 0.3))
        numbers[year + 1] = next_abundance(numbers[year], mortality[year], recruits)

    def series(name, fish, **more):
        shares = dict(zip(PROPORTIONS, (fish / fish.sum(1, keepdims=True)).T, strict=True))
        shared = {"year": np.arange(years) + 1, "ess": 100, "sd_rw": 0.03, "sel_block": 0}
        return pl.DataFrame({"series": name, "total": fish.sum(1), **shared, **shares, **more})

    caught = baranov_catch(numbers[:-1], fishing, mortality)
    seen = selectivity * numbers[:-1] * np.exp(-0.5 * mortality)
    both = [
        series("sport", caught, effort=20 * effort, sd_total=0.05),
        series("survey", seen, timing=0.5, sd_total=0.15),
    ]
    stock = Stock(pl.concat(both, how="diagonal_relaxed"), 3 * numbers[1:, 0])
    # No prior draws the estimates away from the data.
    changes = {"recruit_indices": {"recruits": {"age": 0}}, "recruitment": {"sd": 100}}
    tables = stock.tables()
    tables["effort"] = tables["effort"].with_columns(effort_unit=pl.lit("angler_hours"))
    yardstick = {"stock_id": "simulated", "name": "sport_yardstick", "value": 0.4}
    tables["assumptions"] = table_of([yardstick], tables["assumptions"].schema)
    return changed(stock.setting_values(), changes), tables
