"""An ensemble: its setting, its members, and what is pooled of them."""

import duckdb
import numpy as np
import polars as pl
import pytest
from pydantic import ValidationError

from analysis_py.analyses.advice.ensemble import ensemble_tables
from analysis_py.analyses.catch_at_age import run
from analysis_py.analyses.ensemble import MEMBER_TABLES, pooled
from analysis_py.errors import DataError
from analysis_py.paths import PROJECT
from analysis_py.readers.settings_file import load_settings
from analysis_py.report.sections.ensemble import fits_beside_ensembles
from analysis_py.report.source import Population, Warehouse
from analysis_py.warehouse.advice_inputs import read_advice_inputs
from tests.catch_at_age.helpers import account, changed, trajectory
from tests.catch_at_age.test_lake_erie import WALLEYE, facts  # noqa: F401

LOW_M = {"natural_mortality_factor": 0.75}
# At this M the fit runs away to a stock that fishing does not touch.
ABSURD_M = {"natural_mortality_factor": 2}
THREE = {"ensemble": {"variant": {"low": LOW_M, "usual": {}, "absurd": ABSURD_M}}}


@pytest.fixture(scope="module")
def results(facts):  # noqa: F811
    return run(changed(WALLEYE, THREE), facts)


@pytest.fixture(scope="module")
def advice(results, warehouse):
    members = {name: results[name] for name in MEMBER_TABLES}
    return ensemble_tables(read_advice_inputs(warehouse) | members)


def test_the_pool_has_the_quantiles_of_draws_from_its_members():
    medians, sds = np.array([0.0, 10, 30, 35, 200] * 20)[1:], 0.3
    draws = medians * np.random.default_rng(1).lognormal(0, sds, (10_000, len(medians)))
    found = pooled(medians, sds * medians)
    assert [found[name] for name in ("lower", "estimate", "upper")] == pytest.approx(
        np.quantile(draws, [0.025, 0.5, 0.975]), rel=0.01
    )
    assert set(pooled([0, 0], [0, 0]).values()) == {0}


def test_the_shipped_ensemble_is_every_combination_and_holds_the_single_fit():
    settings = load_settings(PROJECT / "examples/walleye_ensemble/erie_walleye_scaa.yml")
    members = settings.members()
    assert (settings.assessment_id, len(members)) == ("erie_walleye_scaa", 24)
    assert settings.model_copy(update={"ensemble": {}}) in members.values()
    last = members[
        "natural_mortality=high, catchability=fast, sport_selectivity=logistic, sport_blocks=one"
    ]
    ohio = last.fleets["ohio_sport"]
    assert (last.natural_mortality_factor, ohio.catchability.sd) == (1.25, 0.16)
    assert (ohio.selectivity.form, ohio.selectivity.changes) == ("logistic", {})


def test_an_option_may_be_named_for_its_value():
    settings = changed(WALLEYE, {"ensemble": {"m": {0.24: LOW_M, 0.32: {}}}})
    assert list(settings.members()) == ["m=0.24", "m=0.32"]


@pytest.mark.parametrize(
    ("ensemble", "message"),
    [
        ({"m": {"low": LOW_M}}, "at least 2 items"),
        ({"m": {"a": {}, "b": {"natural_mortality": 0.2}}}, "member 'm=b', natural_mortality"),
        ({"m": {"a": {}, "b": {"natural_mortality_factor": 1}}}, "are the same fit"),
        ({"m": {"a": {}, "b": {"stock_id": "other"}}}, "'m' cannot change stock_id"),
        ({"m": {"a": {}, "b": {"report": {"ages": {"first": 3}}}}}, "the same ages and units"),
        ({name: {"a": {}, "b": LOW_M} for name in "mn"}, "both change natural_mortality_factor"),
        ({name: {"a": {}, "b": {}} for name in "abcdefghijklmnopqrstuvwxyz"}, "500 at most"),
    ],
)
def test_an_ensemble_that_cannot_be_pooled_is_refused(ensemble, message):
    with pytest.raises(ValidationError, match=message):
        changed(WALLEYE, {"ensemble": ensemble})


def test_members_must_end_in_the_same_year(facts):  # noqa: F811
    shorter = {"ensemble": {"end": {"early": {"years": {"last": 2024}}, "usual": {}}}}
    with pytest.raises(DataError, match="'end=early' ends in 2024"):
        run(changed(WALLEYE, shorter), facts)


def test_a_failed_member_is_counted_and_named_and_stops_nothing(results, advice):
    fit = account(results)
    assert fit["converged"]
    assert "1 of the ensemble's 3 members failed" in fit["message"]
    assert "variant=absurd" in fit["message"]
    counts = advice["ensemble_summary"].select("members", "failed_members", "pooled_members")
    assert counts.rows() == 2 * [(3, 1, 2)]
    assert set(advice["ensemble_summary"]["left_out"]) == {"variant=absurd"}
    [failed] = advice["ensemble_members"].filter(converged=False).to_dicts()
    assert failed["note"]
    assert (failed["abundance"], failed["rah"]) == (None, None)


def test_the_unchanged_member_gives_the_single_fits_advice(advice, warehouse):
    [single] = warehouse.sql(
        "select abundance, target_f, rah_mean from rah where assessment_id = 'erie_walleye_scaa'"
    ).fetchall()
    usual = advice["ensemble_members"].filter(member="variant=usual")
    assert usual.select("abundance", "target_f", "rah").row(0) == pytest.approx(single, rel=1e-5)
    assert advice["ensemble_summary"]["estimate"].to_list() == pytest.approx(single[::2])


def test_a_members_advice_takes_that_members_natural_mortality(results, advice):
    [low] = advice["ensemble_members"].filter(member="variant=low").to_dicts()
    at_age = results["member_estimates"].filter(
        pl.col("fleet").is_null(), pl.col("age").is_not_null(), member="variant=low", year=2026
    )
    fish, selectivity = (
        at_age.filter(label=each)["estimate"].to_numpy() for each in ("abundance", "selectivity")
    )
    f = low["target_f"] * selectivity
    assert low["rah"] == pytest.approx((fish * f / (f + 0.24) * -np.expm1(-f - 0.24)).sum(), abs=1)


def test_the_pool_lies_between_its_members_and_is_the_same_in_both_tables(results, advice):
    members = advice["ensemble_members"].filter(converged=True)
    for row in advice["ensemble_summary"].to_dicts():
        assert members[row["label"]].min() < row["pooled_estimate"] < members[row["label"]].max()
    by_year = trajectory(results, "ensemble_abundance")
    assert by_year["year"].to_list() == trajectory(results, "abundance")["year"].to_list()
    summary = advice["ensemble_summary"].filter(label="abundance")
    assert by_year.select("estimate", "lower", "upper").row(-1) == pytest.approx(
        summary.select("pooled_estimate", "pooled_lower", "pooled_upper").row(0), rel=1e-6
    )


def test_a_built_ensemble_is_in_the_report(build_once):
    name = "east_basin_walleye"
    path = build_once(name, "--data", PROJECT / "examples" / name)
    with duckdb.connect(str(path), read_only=True) as built:
        population = Population(Warehouse(built), "walleye", "erie")
        summary, figure, members = fits_beside_ensembles(population)
    assert [(row[0], row[-1]) for row in summary.rows] == [("Abundance", "3 of 3")]
    assert figure.panels[0].has_data
    assert [row[0].split("=")[1] for row in members.rows] == ["low", "usual", "high"]
