"""The data's own errors as the fit's weights."""

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age.assembly import assemble
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.schemas import INPUTS, conform
from analysis_py.settings.catch_at_age import Settings

YEARS = range(2001, 2005)
SETTINGS = {
    "assessment_id": "errors",
    "model": "catch_at_age",
    "stock_id": "fish",
    "ages": {"first": 1, "last": 2},
    "fleets": {"sport": {"effort": {"sd": 0.15}, "mean_age": {"sd": 0.07}}},
    "surveys": {"nets": {}},
}


def tables():
    """Two agencies, with 300 and 400 fish. Both have errors in 2003 and 2004, and one in 2002."""
    place = {"species": "walleye", "lake": "erie", "stock_id": "fish", "source": "invented"}
    rows = [
        place
        | {"year": year, "agency": agency, "gear": "sport", "harvest_fish": fish, "effort": fish}
        | {"mean_age_years": 2.0}
        | (
            {"harvest_fish_se": fish / 10, "effort_se": fish / 5, "mean_age_se": 0.1}
            | {"effective_sample_size": fish / 5}
            if year >= since
            else {}
        )
        for year in YEARS
        for agency, fish, since in (("OH", 300, 2002), ("MI", 400, 2003))
    ]
    fishery = pl.DataFrame(rows)
    aged = fishery.filter(pl.col("year") != 2004).join(pl.DataFrame({"age": [1, 2]}), how="cross")
    index = {"year": YEARS, "series": "nets", "index_value": 5.0, "cv": [None, 0.2, 0.2, 0.2]}
    biology = {"age": [1, 2], "weight_kg": 1.0, "maturity": 1.0, "natural_mortality": 0.3}
    given = {
        **dict.fromkeys(("harvest", "effort", "mean_age"), fishery),
        "harvest_at_age": aged.with_columns(pl.col("harvest_fish") / 2),
        "survey_index": pl.DataFrame(place | index | {"report_id": "user"}),
        "biology_at_age": pl.DataFrame(place | biology),
        "stocks": pl.DataFrame([place]),
    }
    return {
        name: conform(given.get(name, pl.DataFrame()), shape.columns)
        for name, shape in INPUTS.items()
    }


def weights(use):
    """Each source's SD or sample size by year, and what the fit says."""
    settings, data, remarks = gather(Settings(**SETTINGS, standard_errors=use), tables())
    model = assemble(settings, data, Weights())
    spreads = {each.component: each.spread[each.in_years] for each in model.sources}
    [effort] = [each for each in model.problem.parameters.penalties if each.component == "effort"]
    return spreads | {"effort": effort.sd}, " ".join(remarks.notes)


def log_sd(cv, beyond=0.0):
    return np.sqrt(np.log1p(cv**2) + beyond**2)


# Errors of 30 and 40 add up to 50, and samples of 60 and 80 in proportion to 140.
HARVEST, EFFORT, MEAN_AGE = 50 / 700, 100 / 700, 50 / 700 / 2


@pytest.mark.parametrize(
    ("use", "expected"),
    [
        (
            "replace",
            {
                "harvest": [0.1, 0.1, log_sd(HARVEST), log_sd(HARVEST)],
                "composition": [50, 50, 140],
                "mean_age": [log_sd(MEAN_AGE)],
                "index": [0.3, *[log_sd(0.2)] * 3],
                "effort": [0.15, 0.15, *[log_sd(EFFORT, 0.15)] * 2],
            },
        ),
        (
            "add",
            {
                "harvest": [0.1, 0.1, *[log_sd(HARVEST, 0.1)] * 2],
                "composition": [50, 50, 50],
                "mean_age": [log_sd(MEAN_AGE, 0.07)],
                "index": [0.3, *[log_sd(0.2, 0.3)] * 3],
                "effort": [0.15, 0.15, *[log_sd(EFFORT, 0.15)] * 2],
            },
        ),
        (
            None,
            {
                "harvest": [0.1] * 4,
                "composition": [50] * 3,
                "mean_age": [0.07],
                "index": [0.3, *[log_sd(0.2, 0.3)] * 3],
                "effort": [0.15] * 4,
            },
        ),
    ],
)
def test_each_years_weight(use, expected):
    found, _ = weights(use)
    assert found.keys() == expected.keys()
    for component, values in expected.items():
        assert found[component] == pytest.approx(values), component


def test_the_years_with_and_without_errors_are_named():
    assert "sport's harvest is used in 2003-2004; in 2001-2002 there is none" in weights("add")[1]
    assert "sport's harvest in 2003-2004 is not used; standard_errors would" in weights(None)[1]
