"""Advice on refits and under a user's policies, from the built tables with rows changed."""

import csv
import io
from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest
import yaml

from analysis_py.analyses.advice.build import advice_tables
from analysis_py.analyses.advice.what_if import WhatIf, headline_rank
from analysis_py.errors import DataError, FitError
from analysis_py.paths import PROJECT
from analysis_py.settings.risk import RiskAnalysis

WALLEYE, FIT = "erie_walleye", "erie_walleye_scaa"
ADVICE = ("target_f", "rah_min", "rah_mean", "rah_max", "tac_min", "tac_max", "f_rule", "tac_rule")


def adding(tables, name, *rows):
    return {**tables, name: pl.concat([tables[name], pl.DataFrame(rows)], how="diagonal_relaxed")}


def advice(tables, stock_id=WALLEYE, **choice):
    what_if = WhatIf(tables, stock_id, **choice)
    return what_if.advise(what_if.policy(None))["rah_by_policy"].row(0, named=True)


def with_policy(tables, stock_id=WALLEYE, **columns):
    policy = {"policy_id": "mine", "stock_id": stock_id, "first_year": 2026, **columns}
    return adding(tables, "harvest_policies", policy)


def with_copy_of_fit(tables, years_later=0, **names):
    """The walleye fit again, under other names and perhaps some years on."""
    changed = dict(tables)
    for name in ("assessments", "estimates", "estimate_covariance"):
        rows = tables[name].filter(assessment_id=FIT)
        copy = rows.with_columns(
            pl.col("^year(_a|_b)?$") + years_later,
            **{key: pl.lit(value) for key, value in names.items() if key in rows.columns},
        )
        changed[name] = pl.concat([tables[name], copy])
    return changed


def test_what_if_equals_the_built_rah(warehouse, inputs):
    built = warehouse.sql("from rah where year >= 2021").pl().to_dicts()
    assert {row["basis"] for row in built} == {"published", "refit"}
    for row in (each for each in built if each["stock_id"] in (WALLEYE, "erie_perch_mu3")):
        again = advice(inputs, row["stock_id"], basis=row["basis"])
        assert [again[name] for name in ADVICE] == [row[name] for name in ADVICE]


def test_the_commands_start_from_the_headline_in_each_case_that_rah_is_tested_on():
    text = (PROJECT / "models/marts/advice/_rah_unit_tests.yml").read_text()
    [case] = yaml.safe_load(text)["unit_tests"]
    given, expected = (
        pl.read_csv(each["rows"].encode()) for each in (*case["given"], case["expect"])
    )
    rows = given.drop_nulls("rah_mean").rename({"is_in_force": "is_preferred"}).to_dicts()
    ranked = sorted((SimpleNamespace(**row) for row in rows), key=headline_rank)
    headlines = expected.filter("is_headline").select("stock_id", "basis")
    assert {each.stock_id: each.basis for each in ranked} == dict(headlines.rows())


def test_refit_rah_and_its_range_follow_from_the_fit(warehouse, inputs):
    rows = inputs["estimates"].filter(pl.col("fleet").is_null(), assessment_id=FIT, year=2026)
    rows = rows.drop_nulls("age").sort("age")
    mean = np.concatenate(
        [rows.filter(label=each)["estimate"] for each in ("abundance", "selectivity")]
    )
    covariance = (
        inputs["estimate_covariance"]
        .filter(assessment_id=FIT, year_a=2026, year_b=2026)
        .sort("label_a", "age_a", "label_b", "age_b")["covariance"]
    )
    draws = np.random.default_rng(1).multivariate_normal(
        np.ones(12), covariance.to_numpy().reshape(12, 12) / np.outer(mean, mean), 50_000
    )

    def catch(at):
        fishing = f * at[..., 6:]
        return (at[..., :6] * fishing / (fishing + 0.32) * -np.expm1(-fishing - 0.32)).sum(-1)

    [(f, low, rah, high)] = warehouse.sql(
        f"select target_f, rah_min, rah_mean, rah_max from rah where assessment_id = '{FIT}'"
    ).fetchall()
    assert rah == pytest.approx(catch(mean), abs=1)
    assert (high - low) / 2 == pytest.approx(catch(draws * mean).std(), rel=0.02)


def test_indicative_fits_are_marked(warehouse):
    marks = dict(
        warehouse.sql("select stock_id, is_indicative from rah where basis = 'refit'").fetchall()
    )
    assert WALLEYE in marks
    assert set(marks.values()) == {True}


def test_a_fit_that_moves_on_a_year_needs_last_years_tac(inputs):
    later = with_copy_of_fit(inputs, years_later=1, assessment_id="next")
    row = advice(later, basis="refit")
    assert (row["year"], row["tac_rule"], row["tac_max"]) == (2027, "previous_tac_unknown", None)
    assert "no TAC for 2026" in row["note"]
    tac = {"species": "walleye", "lake": "erie", "year": 2026, "tac": 1e6, "tac_unit": "fish"}
    assert advice(adding(later, "allocation", tac), basis="refit")["tac_max"] == 1.2e6


def test_a_fit_that_did_not_converge_gives_no_advice(inputs):
    failed = inputs["assessments"].with_columns(converged=False, message=pl.lit("It is flat."))
    with pytest.raises(FitError, match=r"did not converge.*It is flat"):
        advice({**inputs, "assessments": failed}, basis="refit")


def test_a_second_fit_is_used_only_when_the_policy_names_it(inputs):
    two = with_copy_of_fit(inputs, assessment_id="another")
    assert advice(two, basis="refit")["assessment_id"] == FIT
    rule = {"rule": "fixed_f", "target_f": 0.1}
    named = with_policy(two, **rule, assessment_id="another")
    assert advice(named, basis="refit")["assessment_id"] == "another"
    with pytest.raises(DataError, match="Did you mean 'another'"):
        advice(with_policy(two, **rule, assessment_id="anothr"))


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"target_f": 0.0}, ("closed", 0)),
        (
            {"target_f": 0.3, "limit_reference": "bmsy", "limit_fraction": 2.0, "p_star": 1e-6},
            ("p_star_unmet", 0),
        ),
    ],
)
def test_a_policy_that_shuts_the_fishery_overrides_the_limit_on_change(inputs, columns, expected):
    row = advice(with_policy(inputs, rule="fixed_f", max_tac_change=0.2, **columns), basis="refit")
    assert (row["f_rule"], row["tac_max"]) == expected


def test_a_curve_that_fails_gives_way_to_the_simple_ricker(inputs):
    rule = {"rule": "fraction_of_fmsy", "fmsy_fraction": 0.5, "first_year": 2005}
    row = advice(with_policy(inputs, **rule, stock_recruit_model="gamma"), year=2005)
    assert row["stock_recruit_model"] == "ricker_lognormal"
    assert "The gamma curve fails its checks" in row["note"]


def test_a_short_series_gives_no_f_msy_and_no_limit(inputs):
    short = {**inputs, "estimates": inputs["estimates"].filter(pl.col("year") >= 2020)}
    row = advice(short, basis="refit")
    assert (row["held_f"], row["f_rule"], row["limit_ssb_kg"]) == (0.216, "risk_unknown", None)
    with pytest.raises(FitError, match=r"No Fmsy, so no advice.*needs 8 year classes"):
        advice(with_policy(short, rule="fraction_of_fmsy", fmsy_fraction=0.5), basis="refit")


def test_a_held_f_msy_says_when_its_f_is_above_the_fits_own_f_msy(inputs):
    def note(held):
        rule = {"rule": "fraction_of_fmsy", "fmsy_fraction": 0.8, "fixed_fmsy": held}
        rule |= {"limit_reference": "ssb0", "limit_fraction": 0.2}
        return advice(with_policy(inputs, **rule), basis="refit")["note"]

    assert "holds Fmsy at 0.900" in note(0.9)
    assert "holds Fmsy" not in note(0.05)


@pytest.mark.parametrize("noise", ["lognormal", "normal"])
@pytest.mark.parametrize("model", ["ricker_lognormal", "ricker_normal", "ricker_ar1"])
def test_any_noise_about_any_curve_gives_the_stocks_own_recruitment(inputs, model, noise):
    what_if = WhatIf(inputs, WALLEYE, basis="published")

    def harvest(noise):
        analysis = RiskAnalysis(
            analysis_id="test",
            policy_ids=(),
            constant_f=(0.2,),
            years=30,
            runs=500,
            stock_recruit_model=model,
            recruitment_noise=noise,
        )
        [row] = what_if.simulate(analysis)["risk_summary"].to_dicts()
        assert row["stock_recruit_model"] == model
        return row["mean_harvest"]

    assert harvest(noise) == pytest.approx(harvest("resampled"), rel=0.1)


def test_model_averaging_on_a_refit_keeps_to_the_reports_rules(warehouse):
    terms, points = (
        warehouse.table(name).pl().filter(assessment_id="erie_perch_mu4_scaa")
        for name in ("recruitment_regressions", "recruitment_points")
    )
    assert set(terms.filter(method="multi_model")["index_age"]) == {0, 1}
    assert set(terms.filter(method="multi_model_age_0")["series"]) == {"LPC40", "NYF40"}
    assert points.filter("is_used", method="multi_model")["recruitment_year"].max() == 2011


def test_a_users_biology_does_not_move_the_published_rah(inputs):
    own = {"stock_id": "erie_perch_mu2", "natural_mortality": 0.1, "catch_weight_kg": 9.0}
    changed = adding(inputs, "biology_at_age", own)
    rows = (advice(each, "erie_perch_mu2", basis="published") for each in (inputs, changed))
    assert len({row["rah_mean"] for row in rows}) == 1


def test_the_plus_group_takes_in_the_weights_of_the_fits_older_ages(inputs):
    weights = [{"stock_id": WALLEYE, "age": age, "weight_kg": age / 2} for age in range(1, 17)]
    outlook = WhatIf(adding(inputs, "biology_at_age", *weights), WALLEYE, basis="refit").outlook
    *younger, plus_group = outlook.forecast.schedule.catch_weight
    assert younger == pytest.approx([1, 1.5, 2, 2.5, 3], rel=1e-12)
    assert 4 < plus_group < 5


def test_a_users_own_stock_with_a_policy_gets_every_table(warehouse, inputs, monkeypatch, tmp_path):
    monkeypatch.setenv("PERCID_CACHE", str(tmp_path))
    tables = with_copy_of_fit(inputs, assessment_id="own", stock_id="own", is_simulated=True)
    tables["assessments"] = tables["assessments"].filter(assessment_id="own")
    tables["assumptions"] = (
        inputs["assumptions"].filter(stock_id=WALLEYE).with_columns(stock_id=pl.lit("own"))
    )
    tables["survey_index"] = warehouse.table("fct_survey_index").pl()
    tables["risk_analyses"] = warehouse.table("raw.risk_analyses").pl()
    tables = adding(tables, "stocks", {"stock_id": "own", "species": "walleye", "lake": "own"})
    results = advice_tables(
        "refit", with_policy(tables, "own", rule="fraction_of_fmsy", fmsy_fraction=0.5)
    )
    [row] = results["rah_by_policy"].to_dicts()
    assert (row["is_in_force"], row["is_simulated"], row["unit"]) == (True, True, "kg")
    assert row["target_f"] == pytest.approx(
        results["reference_points"].filter("is_default")["f_msy"].item() / 2
    )
    empty = {name for name, frame in results.items() if frame.is_empty()}
    assert empty == {name for name in results if name.startswith("recruitment")} | {
        "rah_by_jurisdiction"
    }


def test_advise_prints_ages_and_jurisdictions(call):
    status, out, _ = call("advise", WALLEYE)
    assert status == 0
    assert "8,616,635 fish" in out
    assert {"2", "7", "MI", "OH", "ON"} <= {line.split()[0] for line in out.splitlines() if line}


def test_advise_shows_the_tac_that_it_holds_to_or_says_that_none_is_used(call):
    assert "Last TAC 11 fish" in call("advise", WALLEYE, "--previous-tac", 11.373)[1]
    assert "is unused" in call("advise", WALLEYE, "--f", 0.2, "--previous-tac", 5e6)[2]


def test_advise_at_an_f_gives_the_printed_yield(call):
    _, out, _ = call("advise", "erie_perch_mu1", "--year", 2007, "--f", 0.5, "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(out)))
    assert [row["level"] for row in rows] == ["total"] + 5 * ["age"] + 3 * ["jurisdiction"]
    assert float(rows[0]["rah_mean"]) == pytest.approx(1.242e6, abs=2000)


def test_a_policy_from_a_folder_needs_no_rebuild(call, tmp_path):
    (tmp_path / "harvest_policies.csv").write_text(
        "policy_id,stock_id,rule,sliding_f\nmine,erie_walleye,sliding_f,0: 0; 115204980: 0.432\n"
    )
    _, out, _ = call("advise", WALLEYE, "--policies", tmp_path, "--policy", "mine")
    assert "8,616,635 fish" in out


def test_simulate_is_seeded(call):
    args = (
        "simulate",
        WALLEYE,
        "--f",
        0.1,
        "--policy",
        "walleye_2026",
        "--runs",
        50,
        "--format",
        "csv",
    )
    first, again, other = (call(*args, "--seed", seed)[1] for seed in (1, 1, 2))
    assert first == again != other
    policy, constant = csv.DictReader(io.StringIO(first))
    assert float(policy["ssb_share_of_unfished"]) < float(constant["ssb_share_of_unfished"]) < 1


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["advise", "erie_wallye"], "Did you mean 'erie_walleye'?"),
        (["advise", "manitoba_sauger"], "neither a catch-at-age fit"),
        (["advise", WALLEYE, "--policy", "perch_2021"], "Its policies are walleye_2005"),
        (["advise", WALLEYE, "--year", 1999], "2005 published (wtg-2005)"),
        (["simulate", WALLEYE, "--curve", "hockey"], "Choose from ricker_lognormal"),
        (["simulate", WALLEYE, "--runs", 10_000_000], "may be at most"),
    ],
)
def test_a_wrong_call_says_what_there_is(call, args, message):
    status, out, err = call(*args)
    assert (status, out) == (2, "")
    assert message in err
