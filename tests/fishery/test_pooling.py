"""CPUE, mean age and composition on small tables whose answers are simple sums."""

import polars as pl
import pytest

from analysis_py.analyses import fishery
from analysis_py.schemas import INPUTS, table_of


def table(name, columns, *rows):
    base = {"species": "walleye", "lake": "erie", "year": 2020, "gear": "sport"}
    names = ["management_unit", "agency", *columns]
    return table_of(
        [{**base, **dict(zip(names, row, strict=True))} for row in rows], INPUTS[name].columns
    )


def one(frame, column, **where):
    return frame.filter(**where)[column].item()


HARVEST = table("harvest", ["harvest_fish"], (1, "OH", 300), (1, "ON", 100), (2, "OH", 100))
NO_AGES = table("harvest_at_age", [])
NO_EFFORT = table("effort", [])


def effort(*rows):
    return table("effort", ["effort", "effort_unit"], *rows)


def test_a_pooled_rate_leaves_out_harvest_without_effort():
    hours = effort((1, "OH", 500, "angler_hours"), (2, "OH", 300, "angler_hours"))
    cpue = fishery.catch_per_effort(HARVEST, hours)
    assert one(cpue, "cpue", level="lake") == 400 / 800
    assert one(cpue, "unit", level="lake") == "fish_per_angler_hour"
    assert cpue.filter(agency="ON").is_empty()


def test_rod_hours_have_their_own_rate_and_are_never_pooled_with_angler_hours():
    cpue = fishery.catch_per_effort(
        HARVEST, effort((1, "OH", 500, "angler_hours"), (1, "ON", 50, "rod_hours"))
    )
    assert one(cpue, "cpue", level="unit") == 300 / 500
    assert one(cpue, "unit", level="agency", agency="ON") == "fish_per_rod_hour"


def test_no_effort_gives_no_rate():
    assert fishery.catch_per_effort(HARVEST, effort((1, "OH", 0, "angler_hours"))).is_empty()


def test_the_lake_mean_age_weighs_units_by_whole_harvest_and_all_gears_by_aged_harvest():
    means = table("mean_age", ["mean_age_years"], (1, "OH", 4.0), (2, "OH", 9.0))
    pooled = fishery.pooled_mean_age(means, HARVEST, NO_AGES, NO_EFFORT)
    assert one(pooled, "mean_age", level="lake") == pytest.approx((4 * 400 + 9 * 100) / 500)
    assert one(pooled, "mean_age", level="lake_all_gears") == pytest.approx((1200 + 900) / 400)


def ages(*rows):
    return table("harvest_at_age", ["age", "is_plus_group", "harvest_fish"], *rows)


def test_a_mean_age_that_counts_a_plus_group_is_marked_as_a_lower_bound():
    aged = ages((1, "OH", 2, False, 100), (1, "OH", 3, True, 200), (2, "OH", 5, False, 100))
    pooled = fishery.pooled_mean_age(table("mean_age", []), HARVEST, aged, NO_EFFORT)
    rows = pooled.filter(level="fishery").select("mean_age", "is_lower_bound").rows()
    assert rows == [(pytest.approx(8 / 3), True), (5, False)]


def test_a_pooled_composition_uses_the_youngest_plus_group():
    aged = ages(
        (1, "OH", 2, False, 100),
        (1, "OH", 3, True, 200),
        (2, "OH", 3, False, 60),
        (2, "OH", 4, True, 40),
    )
    lake = fishery.age_composition(aged).filter(level="lake")
    assert lake.select("age", "is_plus_group", "share").rows() == [
        (2, False, 0.25),
        (3, True, 0.75),
    ]


def test_an_unknown_count_is_not_taken_as_zero():
    aged = ages((1, "OH", 2, False, 100), (1, "OH", 3, True, None))
    assert fishery.age_composition(aged)["share"].is_null().all()


def test_a_long_term_mean_names_its_years_and_skips_a_year_with_an_unknown_part():
    years = {2001: 100, 2002: 200, 2003: None, 2004: 600}
    harvest = pl.concat(
        table("harvest", ["year", "harvest_fish"], (1, "OH", year, fish), (2, "OH", year, 10))
        for year, fish in years.items()
    )
    means = fishery.long_term_means(
        harvest,
        NO_EFFORT,
        fishery.catch_per_effort(harvest, NO_EFFORT),
        fishery.pooled_mean_age(table("mean_age", []), harvest, NO_AGES, NO_EFFORT),
    )
    assert means.filter(level="lake").select("mean", "years").row(0) == (310, "2001-2002, 2004")
