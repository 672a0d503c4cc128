"""The rule that says whether a fit is only indicative."""

from dataclasses import replace

import polars as pl
import pytest

from analysis_py.analyses.catch_at_age import run
from analysis_py.analyses.firmness import Evidence, shortfalls
from tests.catch_at_age import erie_shaped
from tests.catch_at_age.full_walleye import simulated_rows
from tests.catch_at_age.helpers import account, changed
from tests.catch_at_age.test_lake_erie import WALLEYE, adding, facts  # noqa: F401

YEARS = range(1991, 2021)
FIRM = Evidence(
    fitted_years=YEARS,
    years_with_ages=YEARS,
    years_with_adult_survey=YEARS,
    years_without_harvest=(),
    peels=5,
    spawning_biomass_rho=0.0,
)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"years_with_ages": range(2011, 2020, 2), "years_with_adult_survey": range(2016, 2021)},
        {"years_without_harvest": (2008, 2009, 2010)},
        {"peels": 3, "spawning_biomass_rho": 0.2},
        {"spawning_biomass_rho": -0.15},
    ],
)
def test_a_fit_at_the_edge_of_the_rule_is_firm(changes):
    assert list(shortfalls(replace(FIRM, **changes))) == []


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"years_with_ages": range(2017, 2021)}, "aged in 4 of the last 10 years"),
        ({"years_with_ages": range(1991, 2019)}, "aged only up to 2018"),
        ({"years_with_adult_survey": range(1991, 2011)}, "surveyed in none of the last 10"),
        ({"years_without_harvest": (2011,)}, "harvest of 2011 is not known"),
        ({"years_without_harvest": range(1995, 1999)}, "harvest of 1995-1998 is not known"),
        ({"peels": 2}, "set retrospective_peels to 5"),
        ({"spawning_biomass_rho": None}, "a peel failed"),
        ({"spawning_biomass_rho": 0.201}, "is 0.201, outside"),
        ({"spawning_biomass_rho": -0.151}, "is -0.151, outside"),
    ],
)
def test_each_shortfall_is_named_alone(changes, reason):
    [found] = shortfalls(replace(FIRM, **changes))
    assert reason in found


def test_the_shipped_walleye_fit_is_indicative_and_its_advice_says_why(warehouse):
    [(reasons, note)] = warehouse.sql(
        "select indicative_reasons, note from assessments inner join rah using (assessment_id)"
        " where assessment_id = 'erie_walleye_scaa' and assessments.is_indicative"
    ).fetchall()
    assert reasons == (
        "The harvest is aged in 1 of the last 10 years; 5 are needed."
        " Adults are surveyed in none of the last 10 years; 5 are needed."
        " The harvest of 2005-2014 is not known."
    )
    assert reasons in note


def test_the_walleye_fit_is_firm_with_full_data(facts, warehouse):  # noqa: F811
    truth = warehouse.table("estimates").pl().filter(assessment_id="erie_walleye_scaa")
    full = adding(facts, **simulated_rows(facts, truth))
    fit = account(run(changed(WALLEYE, {"retrospective_peels": 5}), full))
    assert (fit["converged"], fit["is_indicative"], fit["indicative_reasons"]) == (
        True,
        False,
        None,
    )


@pytest.fixture(scope="module")
def stock():
    return erie_shaped.simulate(1)


def reasons_of(stock, changes):
    return account(run(changed(stock.settings(), changes), stock.tables()))["indicative_reasons"]


def test_the_setting_marks_a_fit_that_the_rule_would_pass(stock):
    peeled = {"retrospective_peels": 3}
    assert reasons_of(stock, peeled) is None
    assert reasons_of(stock, peeled | {"indicative": True}) == "Its settings say indicative: true."


def test_a_small_fleet_without_ages_or_a_years_harvest_is_let_pass(stock):
    def reasons(share):
        tables, is_its = stock.tables(), pl.col("gear") == "fleet2"
        kept = {"harvest": pl.col("year") != 46, "harvest_at_age": pl.col("year") <= 38}
        for name, is_kept in kept.items():
            scaled = pl.col("harvest_fish") * pl.when(is_its).then(share).otherwise(1)
            tables[name] = tables[name].filter(~is_its | is_kept).with_columns(scaled)
        return account(run(stock.settings(), tables))["indicative_reasons"]

    assert "harvest" not in reasons(0.02)
    assert "aged in none of the last 10 years; 5 are needed. The harvest of 46 is" in reasons(20)


def test_data_with_no_weight_or_of_young_fish_do_not_count(stock):
    unweighted = {"composition": {"lambda": 0}, "selectivity": {"changes": None}}
    unweighted["selectivity"]["values"] = dict.fromkeys(range(1, 7), 1.0) | {1: 0.2, 2: 0.65}
    unaged = {"fleets": dict.fromkeys(stock.settings().fleets, unweighted)}
    assert "aged in none" in reasons_of(stock, unaged)
    young = {"selectivity": {"values": dict.fromkeys(range(2, 7), 0.01) | {1: 1.0}}}
    young |= {"composition": {"lambda": 0}}
    surveys = dict.fromkeys(stock.settings().surveys, young)
    assert "surveyed in none" in reasons_of(stock, {"surveys": surveys})
