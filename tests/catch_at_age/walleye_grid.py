"""The shipped walleye fit under other values of M, catchability walks and selectivity forms."""

from itertools import product

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age import KIND, run
from analysis_py.readers.settings_file import SHIPPED, load_settings
from tests.catch_at_age.helpers import changed, trajectory

WALLEYE = load_settings(SHIPPED / "erie_walleye_scaa.yml")
WALK_SDS = (0.03, 0.08, 0.16, 0.3)
_LOGISTIC = {"form": "logistic", "values": None}
_SPORT = ("ohio_sport", "michigan_sport")
FORMS = {
    "shipped": {},
    "commercial block from 2005": {"ontario_commercial": {"changes": {2005: {}}}},
    "logistic": dict.fromkeys(WALLEYE.fleets, _LOGISTIC),
    "domed commercial, no sport block": {
        "ontario_commercial": {"form": "double_logistic", "values": None},
        **{key: {"changes": None} for key in _SPORT},
    },
}

# What the lake could hold, judged without the fit's own checks. 200 fish of ages 2+ a hectare, over
# all of Lake Erie, is nearly four times the most that the task group has estimated.
MOST_FISH = 200 * 2.57e6
EXPLOITATION = (0.01, 0.6)


def facts_of(warehouse):
    """The tables as the warehouse hands them to a fit."""
    names = {"stocks": "dim_stock", "assumptions": "assumptions"}
    return {
        name: warehouse.table(names.get(name, f"fct_{name}")).pl()
        for name in (*KIND.inputs, "stocks")
    }


def points(seed=1):
    """For each walk and form: both ends of M, and a draw from each tenth between them."""
    rng = np.random.default_rng(seed)
    for form, walk_sd in product(FORMS, WALK_SDS):
        for mortality in (0.1, *rng.uniform(0, 0.1, 7) + np.arange(1, 8) / 10, 0.8):
            yield round(float(mortality), 3), walk_sd, form


def with_mortality(facts, mortality):
    value = pl.when(name="natural_mortality").then(mortality).otherwise("value")
    return {**facts, "assumptions": facts["assumptions"].with_columns(value=value)}


def changes(walk_sd, form):
    fleets = {name: {"catchability": {"sd": walk_sd}} for name in WALLEYE.fleets}
    for name, curve in FORMS[form].items():
        fleets[name]["selectivity"] = curve
    return {"fleets": fleets, "retrospective_peels": 0}


def fit(facts, mortality, walk_sd, form):
    return run(changed(WALLEYE, changes(walk_sd, form)), with_mortality(facts, mortality))


def size(results):
    """The most fish in any year, and the median exploitation."""
    fish, taken = (trajectory(results, each) for each in ("abundance", "exploitation_rate"))
    return fish["estimate"].max(), taken["estimate"].median()


def is_possible(results):
    fish, exploitation = size(results)
    return fish <= MOST_FISH and EXPLOITATION[0] <= exploitation <= EXPLOITATION[1]
