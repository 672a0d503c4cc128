"""A held F on another selectivity, and the note on a waived limit."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.advice.held_f import held_f
from analysis_py.analyses.advice.what_if import WhatIf
from analysis_py.errors import DataError
from analysis_py.science.reference_points import equivalent_f
from analysis_py.settings.policy import read_policies
from analysis_py.settings.risk import RiskAnalysis
from tests.advice.test_what_if import WALLEYE, advice, with_policy

PRINTED_SELECTIVITY = [0.257, 0.894, 1.0, 0.942, 0.885, 0.975]
MINE = {"rule": "fixed_f", "target_f": 0.216, "source": "harvest_policies.csv, row 2"}


def spawners_of_a_cohort(schedule, selectivity, f):
    alive, spawners = 1.0, 0.0
    for year in range(200):
        age = min(year, len(selectivity) - 1)
        spawners += alive * schedule.fecundity[age]
        alive *= np.exp(-schedule.natural_mortality[age] - f * selectivity[age])
    return spawners


@pytest.fixture(scope="module")
def refit(inputs):
    return WhatIf(inputs, WALLEYE, basis="refit")


def test_half_the_selectivity_needs_twice_the_f_and_a_closure_stays_closed(schedule):
    halved = replace(schedule, selectivity=schedule.selectivity / 2)
    closed, *fished = equivalent_f(schedule, [0, 0.1, 1.5], halved)
    assert closed == 0
    assert fished == pytest.approx([0.2, 3.0], rel=1e-9)


def test_the_refits_f_leaves_the_spawners_that_the_printed_f_does(warehouse, refit):
    row = warehouse.sql("from rah where assessment_id = 'erie_walleye_scaa'").pl().to_dicts()[0]
    schedule = refit.outlook.forecast.schedule
    printed, unfished = (spawners_of_a_cohort(schedule, PRINTED_SELECTIVITY, f) for f in (0.216, 0))
    ours = spawners_of_a_cohort(schedule, schedule.selectivity, row["target_f"])
    assert ours == pytest.approx(printed, rel=1e-9)
    assert (row["held_f"], row["held_f_report_id"]) == (0.216, "wtg-2026")
    assert row["held_f_spawning_potential_ratio"] == pytest.approx(printed / unfished)
    assert f"0.216 on the selectivity of wtg-2026 is {row['target_f']:.3f}" in row["note"]


def test_only_stated_fs_of_refits_are_carried(warehouse):
    carried = warehouse.sql("select distinct basis, policy_id from rah_by_policy where held_f > 0")
    held = ("walleye_2005", "walleye_2026", "walleye_2026_60", "perch_2007")
    assert set(carried.fetchall()) == {("refit", each) for each in held}


def test_a_simulation_fishes_at_the_carried_f(refit):
    analysis = RiskAnalysis(
        analysis_id="test", policy_ids=("walleye_2026",), years=2, runs=5, target_only=True
    )
    [row] = refit.simulate(analysis)["risk_summary"].to_dicts()
    [advised] = refit.advise(refit.policy(None))["rah_by_policy"]["target_f"]
    assert row["mean_f"] == pytest.approx(advised)
    assert "wtg-2026" in row["note"]


def test_a_what_if_f_stands_as_it_is(refit):
    [row] = refit.advise(refit.constant(0.216))["rah_by_policy"].to_dicts()
    assert (row["target_f"], row["held_f"]) == (0.216, None)
    assert "selectivity" not in row["note"]


def test_a_users_f_is_carried_only_from_a_report_that_it_names(inputs):
    def mine(**columns):
        return advice(with_policy(inputs, **MINE, **columns), basis="refit")

    assert mine()["target_f"] == 0.216
    assert "name that report in held_f_report_id" in mine()["note"]
    shipped = advice(inputs, basis="refit")
    assert mine(held_f_report_id="WTG-2026")["target_f"] == pytest.approx(shipped["target_f"])
    with pytest.raises(DataError, match=r"row 2.*Did you mean 'wtg-2026'"):
        mine(held_f_report_id="wtg_2026")


def test_a_policy_that_holds_no_f_cannot_name_a_report():
    row = {"policy_id": "mine", "stock_id": WALLEYE, "held_f_report_id": "wtg-2026"}
    with pytest.raises(DataError, match="held_f_report_id needs a target_f"):
        read_policies([row | {"rule": "fraction_of_fmsy", "fmsy_fraction": 0.5}])


@pytest.mark.parametrize("ages", [range(2, 8), range(2, 5), range(2, 12), range(1, 8)])
def test_a_report_with_other_ages_is_matched_age_by_age(refit, ages):
    printed = pl.DataFrame({"age": ages, "estimate": [0.5 if age > 1 else 0.1 for age in ages]})
    keys = {"stock_id": WALLEYE, "report_id": "wtg-2026", "label": "selectivity", "year": 2026}
    keys |= dict.fromkeys(["fleet", "sex", "area"])
    published = printed.with_columns(pl.lit(value).alias(name) for name, value in keys.items())
    forecast = refit.outlook.forecast
    level = replace(forecast, schedule=replace(forecast.schedule, selectivity=np.ones(6)))
    held = held_f(replace(refit.outlook, forecast=level), refit.policy(None), published)
    assert held.f_by_abundance[0][1] == pytest.approx(0.108)


@pytest.mark.parametrize("part", ["fleet", "sex", "area"])
def test_the_selectivity_of_a_part_of_the_stock_does_not_move_a_carried_f(inputs, refit, part):
    whole = inputs["published_estimates"]
    of_part = whole.filter(label="selectivity").with_columns(pl.lit("a").alias(part), estimate=0.1)
    alone, beside = (
        held_f(refit.outlook, refit.policy(None), rows)
        for rows in (whole, pl.concat([whole, of_part]))
    )
    assert beside == alone


def test_a_note_says_when_a_waived_limit_lets_the_tac_of_a_stock_at_risk_rise(inputs):
    what_if = WhatIf(inputs, "erie_perch_mu2", basis="published")

    def note(previous_tac):
        return what_if.advise(what_if.policy(None), previous_tac)["rah_by_policy"]["note"].item()

    assert "may rise, from 600,000 to as much as 614,265 lb" in note(600_000)
    assert "may rise" not in note(620_000)
