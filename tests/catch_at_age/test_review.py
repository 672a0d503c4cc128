"""The review's checks on the separable model. tests/state_space has them on the other."""

import shutil
from dataclasses import replace

import duckdb
import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age import run
from analysis_py.analyses.catch_at_age.assessment import SeparableTrial
from analysis_py.report.sections import review as section
from analysis_py.report.source import Population, Warehouse
from analysis_py.science.catch_at_age import one_step
from tests.catch_at_age.erie_shaped import SMALL, one_step_study, simulate
from tests.catch_at_age.helpers import account, changed, trajectory

CONSTANT = {"catchability": {"form": "constant"}}


def reviewed(stock, review, **changes):
    return run(changed(stock.setting_values(), {"review": review, **changes}), stock.tables())


@pytest.fixture(scope="module")
def stock():
    return simulate(1, **SMALL, fleet_walk_sd=0.25)


@pytest.fixture(scope="module")
def results(stock):
    candidates = {
        "constant_q": {"fleets": {"fleet1": CONSTANT}},
        "stiff_walk": {"fleets": {"fleet1": {"catchability": {"sd": 1e-4}}}},
        "small_samples": {"surveys": {"survey1": {"composition": {"sample_size": 10}}}},
        "no_survey": {"surveys": {"survey2": {"index": {"lambda": 0}}}},
    }
    return reviewed(stock, {"hindcasts": 2, "self_tests": 8}, sensitivities=candidates)


def test_a_review_changes_no_estimate(stock, results):
    plain = run(stock.settings(), stock.tables())
    assert results["estimates"].head(plain["estimates"].height).equals(plain["estimates"])
    assert plain["catch_at_age_residuals"]["one_step_residual"].count() == 0
    assert plain["catch_at_age_hindcasts"].is_empty()


def test_one_step_residuals_are_standard_normal_and_independent_unlike_pearsons():
    found = one_step_study(range(6), **SMALL)
    for row in found.filter(kind="one_step_residual").iter_rows(named=True):
        error = 3.5 / np.sqrt(row["count"])
        assert (row["mean"], row["sd"], row["with_year_before"]) == pytest.approx(
            (0, 1, 0), abs=error
        )
    by_age = dict(found.filter(component="composition")["kind", "with_age_before"].rows())
    assert abs(by_age["one_step_residual"]) < 0.08 < -by_age["residual"]


def test_forecasts_of_a_mean_are_the_running_mean():
    values = np.random.default_rng(1).normal(size=450)
    none = np.empty((0, 1)), np.empty(0)
    means, variances = one_step.forecasts(none, np.ones((450, 1)), values, np.ones(450))
    assert np.isnan(means[0])
    assert means[1:] == pytest.approx((values.cumsum() / np.arange(1, 451))[:-1], abs=1e-4)
    assert variances[1:] == pytest.approx(1 / np.arange(1, 450), abs=1e-4)


def test_a_hindcast_never_sees_the_year_that_it_predicts(stock, results):
    is_last = (pl.col("year") == 22) & (pl.col("series") == "survey1")
    doubled = pl.when(is_last).then(pl.col("total") * 2).otherwise("total")
    other = replace(stock, observations=stock.observations.with_columns(total=doubled))
    only = {"hindcasts": 2, "self_tests": 0, "leave_out": False, "one_step_residuals": False}
    ours, theirs = (
        results["catch_at_age_hindcasts"],
        reviewed(other, only)["catch_at_age_hindcasts"],
    )
    assert set(ours["series"]) == {"survey1", "survey2", "recruits"}
    assert theirs["log_predicted"].to_numpy() == pytest.approx(ours["log_predicted"], abs=1e-4)
    assert (theirs["log_observed"] - ours["log_observed"]).sum() == pytest.approx(np.log(2))


def test_leaving_out_a_survey_is_giving_it_no_weight(stock, results):
    unweighed = {"surveys": {"survey2": {"index": {"lambda": 0}, "composition": {"lambda": 0}}}}
    without = run(changed(stock.setting_values(), unweighed), stock.tables())
    rows = results["catch_at_age_leave_out"].filter(left_out="survey2", label="spawning_biomass")
    expected = trajectory(without, "spawning_biomass")["estimate"].head(rows.height)
    assert rows["estimate"].to_numpy() == pytest.approx(expected, rel=1e-5)


def test_aic_counts_a_walk_by_its_freedom_and_refuses_other_data(results):
    rows = {row["sensitivity"]: row for row in results["catch_at_age_aic"].iter_rows(named=True)}
    own, constant, stiff = rows[None], rows["constant_q"], rows["stiff_walk"]
    assert own["above_best"] == 0 < constant["above_best"]
    assert 2 < own["parameters"] - constant["parameters"] < SMALL["years"] - 1
    # Its 21 steps have no freedom, so it is the same model.
    assert stiff["aic"] == pytest.approx(constant["aic"], abs=0.05)
    for name, cause in (
        ("small_samples", "composition of survey1"),
        ("no_survey", "index of survey2"),
    ):
        assert rows[name]["aic"] is None
        assert cause in rows[name]["not_comparable_because"]


def test_self_tests_scatter_about_the_fit_as_its_sd_says(results):
    last = results["catch_at_age_self_tests"].filter(label="spawning_biomass", year=22)
    estimate = trajectory(results, "spawning_biomass").filter(year=22)
    assert last["run"].to_list() == list(range(1, 9))
    assert 0.3 < last["estimate"].std() / estimate["sd"][0] < 1.8
    bias = trajectory(results, "self_test_bias_spawning_biomass").filter(year=22)["estimate"][0]
    assert bias == pytest.approx(
        np.exp((last["estimate"] / last["full_estimate"]).log().mean()) - 1
    )


def test_failed_refits_are_counted_and_named(stock, monkeypatch):
    def failed(trial, *_):
        return replace(trial, fitted=replace(trial.fitted, interruption="No minimum."))

    monkeypatch.setattr(SeparableTrial, "refit", failed)
    monkeypatch.setattr(SeparableTrial, "resimulated", failed)
    results = reviewed(stock, {"hindcasts": 2, "self_tests": 3, "one_step_residuals": False})
    message = account(results)["message"]
    assert "2 of 2 hindcasts failed, and are left out of MASE: those ending in 20-21" in message
    assert "3 of 3 self-tests failed, and are left out of the bias: run 1-3" in message
    assert "3 of 3 fits without one survey failed: without survey1, survey2, recruits" in message
    assert results["catch_at_age_self_tests"]["problem"].to_list() == ["No minimum."] * 3
    assert not results["estimates"]["label"].str.contains("mase|self_test").any()


def test_the_report_draws_each_check(results, warehouse_path, tmp_path):
    """The simulated results stand in for those of the shipped walleye fit."""
    with duckdb.connect(shutil.copy(warehouse_path, tmp_path / "copy.duckdb")) as copy:
        for name in (each for each in results if each.startswith(("catch_at_age", "estimates"))):
            copy.register(
                "own", results[name].with_columns(assessment_id=pl.lit("erie_walleye_scaa"))
            )
            copy.execute(f"create or replace table {name} as from own")
        blocks = list(section.checks(Population(Warehouse(copy), "walleye", "erie")))
    residuals, hindcasts, leave_out, aic, self_test = blocks
    count = results["catch_at_age_residuals"]["one_step_residual"].count()
    assert f"These {count:,} have" in residuals.caption
    mase = results["estimates"].filter(label="hindcast_mase", fleet="survey1")["estimate"][0]
    assert f"Survey1: MASE {mase:.2f}" in [panel.title for panel in hindcasts.panels]
    assert "Without survey2" in [style.label for _, style in leave_out.legend]
    assert aic.rows[0][0] == "As assessed"
    assert all(panel.has_data for panel in self_test.panels)
