import json
import os
from copy import copy
from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from analysis_py import cache
from analysis_py.analyses.advice import evaluation
from analysis_py.analyses.advice.closed_loop import Trial
from analysis_py.analyses.advice.evaluation import cases_of, evaluate, evaluation_table
from analysis_py.analyses.catch_at_age import future_data
from analysis_py.analyses.catch_at_age.assembly import assemble
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.estimates import covariance_table
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.analyses.catch_at_age.rehearsal import Run, _anglers_left_out
from analysis_py.analyses.catch_at_age.yearly_fits import YearlyFits
from analysis_py.analyses.kind import kind_of
from analysis_py.cli.main import main
from analysis_py.errors import UsageError
from analysis_py.jax_setup import jax
from analysis_py.report.sections.evaluation import trade_offs
from analysis_py.report.source import Warehouse
from analysis_py.science.closed_loop import TrueStock
from analysis_py.settings.evaluation import Evaluation
from analysis_py.settings.risk import RiskAnalysis
from tests.advice.fitted_stock import exactly_observed, fitted_stock
from tests.advice.test_parallel import LOOPBACK
from tests.catch_at_age.helpers import changed

# All evaluations here have one horizon, and so one compilation.
YEARS = 8


@pytest.fixture(autouse=True)
def nothing_finished_before(monkeypatch, tmp_path):
    monkeypatch.delenv("PERCID_SCHEDULER", raising=False)
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)


@pytest.fixture(scope="module")
def stock():
    return fitted_stock(*exactly_observed(), fmsy_fraction=0.8, p_star=None)


def asked(**settings):
    return Evaluation(years=YEARS, **{"runs": 2} | settings)


def trial_of(stock, scenario=None, **settings):
    scenarios = {"own": scenario} if scenario else ["base"]
    return cases_of(*stock, asked(scenarios=scenarios, **settings))[0].trial


def values(rows, **where):
    return dict(rows.filter(pl.col("fleet").is_null(), **where).select("measure", "value").rows())


def fished(trial, tacs):
    """A run under these TACs, its true stock, and its seasons."""
    run = Run(trial.rehearsal, np.random.SeedSequence(1))
    true, seasons = TrueStock(run.start, trial.nature, np.random.default_rng(1)), []
    for tac in tacs:
        seasons.append(true.fish(tac))
        run.collect(true)
    return run, true, seasons


def test_with_no_errors_the_closed_loop_is_the_run_with_perfect_information(stock):
    rows = evaluate(*stock, asked(scenarios="no_errors"))
    assessed, perfect = (values(rows, information=each) for each in ("assessed", "perfect"))
    assert assessed.pop("failed_fit_share") == 0
    assert assessed.pop("abundance_error") == pytest.approx(0, abs=1e-4)
    assert assessed == pytest.approx(perfect, rel=2e-4)
    assert perfect["tac_variation"] > 0.02 and "share_of_years_yardstick_met" in perfect


@pytest.mark.parametrize(
    ("policy", "errors"),
    [
        ({"fixed_fmsy": 0.625, "reestimate_fmsy": False, "max_tac_change": 0.1}, True),
        # With one past for all runs, a year class missing from either curve would show in F.
        ({"reestimate_fmsy": True, "max_tac_change": None}, False),
    ],
)
def test_with_perfect_information_it_agrees_with_the_risk_analysis(stock, policy, errors):
    what_if = copy(stock[0])
    what_if.in_force = what_if.in_force.model_copy(update=policy)
    what_if.policies = [what_if.in_force]
    trial = trial_of((what_if, stock[1]), {"implementation_cv": 0, "errors": errors})
    runs = [trial.measures(run, "perfect") for run in range(100 if errors else 40)]
    analysis = RiskAnalysis(analysis_id="", years=YEARS, runs=4000, start_cv=None if errors else 0)
    [theirs] = what_if.simulate(analysis)["risk_summary"].to_dicts()
    assert trial.limit == pytest.approx(theirs["limit_ssb_kg"], rel=1e-4)
    for name in ("mean_harvest", "mean_f"):
        ours = [each[name] for each in runs]
        error = np.std(ours) / np.sqrt(len(ours)) + 1e-6
        assert abs(np.mean(ours) - theirs[name]) < 2.5 * error < 0.06 * theirs[name]


def test_an_m_assumed_too_high_shows_as_overfishing_and_the_base_fits_hold(stock):
    rows = evaluate(*stock, asked(scenarios=["base", "m_assumed_too_high"], runs=6))
    base, wrong, known = (
        values(rows, scenario=scenario, information=information)
        for scenario, information in [
            ("base", "assessed"),
            ("m_assumed_too_high", "assessed"),
            ("m_assumed_too_high", "perfect"),
        ]
    )
    assert base["failed_fit_share"] < 0.02
    assert abs(base["abundance_error"]) < 0.08 < wrong["abundance_error"]
    assert wrong["mean_f"] > 1.15 * known["mean_f"]
    overfishing = "share_of_years_overfishing"
    assert wrong[overfishing] > 0.2 + max(base[overfishing], known[overfishing])


def test_a_yearly_refit_is_the_real_assessment_and_compiles_nothing(stock):
    trial = trial_of(stock)
    trial.run(0)
    run, _, seasons = fished(trial, [0.8, 0.0, 0.9, 1.0])
    assert seasons[1].f == 0 and np.isnan(seasons[1].angler_catch_rate)
    assert run.data.fleets[0].is_open[26:31].tolist() == [True, False, True, True, False]

    events, fits = [], YearlyFits(trial.rehearsal.managers_fit)
    jax.monitoring.register_event_duration_secs_listener(lambda name, *_, **__: events.append(name))
    for year in range(27, 31):
        quick = fits.fit(run.data.until(year))
        found = quick.estimate()
    jax.monitoring.clear_event_listeners()
    assert not [name for name in events if "compile" in name]

    real = fit_by_procedure(quick.model.settings, run.data)
    assert quick.fit.steps < real.fit.steps
    assert quick.fit.value == pytest.approx(real.fit.value, abs=1e-6)
    np.testing.assert_allclose(found.abundance, real.stock.abundance[:31], rtol=1e-4)
    np.testing.assert_allclose(quick.sds["abundance"][:31], real.sds["abundance"][:31], rtol=1e-3)
    covariance = covariance_table(real)["covariance"].to_numpy().reshape(12, 12)
    np.testing.assert_allclose(found.covariance[:12, :12], covariance, rtol=1e-3, atol=1e-7)


def test_the_first_year_has_todays_advice_with_p_star_and_all(stock):
    what_if, _ = stock
    strict = what_if.policy(None).model_copy(update={"p_star": 0.01, "limit_fraction": 1.0})
    [advice] = what_if.advise(strict)["rah_by_policy"].to_dicts()
    trial = trial_of(stock)
    first = replace(trial.managers, policy=strict).decide(trial.rehearsal.today, None)
    assert advice["f_rule"] == "p_star" and first.is_f_lowered
    assert first.f == pytest.approx(advice["target_f"], rel=1e-4)


def test_the_tac_keeps_within_its_limit_on_change_and_stands_when_a_fit_fails(stock, monkeypatch):
    assess = Run.assess
    monkeypatch.setattr(Run, "assess", lambda run, true: (assess(run, true), None)[true.row == 29])
    trial = trial_of(stock)
    tight = trial.managers.policy.model_copy(update={"max_tac_change": 0.03})
    trial = replace(trial, managers=replace(trial.managers, policy=tight))
    decisions, _ = trial.years_of(0, "assessed")
    changes = np.diff(np.log([each.tac for each in decisions]))
    assert changes[2] == 0 and np.abs(np.expm1(changes)).max() == pytest.approx(0.03)
    assert trial.run(0)["assessed failed_fit_share"] == 1 / 7


def test_each_scenario_misleads_as_it_says(stock):
    def seen(**scenario):
        run, _, seasons = fished(trial_of(stock, {"errors": False} | scenario), [0.8] * 4)
        fleet, survey = run.data.fleets[0], run.data.surveys[0].series
        return fleet.landings.total[29], fleet.effort[29], survey.total[29], seasons[-1]

    harvest, effort, index, true = seen()
    assert true.harvest_by_fleet.sum() == pytest.approx(0.8)
    assert true.angler_catch_rate == pytest.approx(harvest / effort)
    drifted = seen(fleet_catchability_drift=0.03, survey_catchability_drift=-0.05)
    assert drifted[:3] == pytest.approx((harvest, effort / 1.03**4, index * 0.95**4))
    hidden = seen(unreported_harvest=0.25, tac_taken=0.8)
    assert hidden[:3] == pytest.approx((harvest / 1.25, effort / 1.25, index))
    run, *_ = fished(trial_of(stock, {"years_between_age_samples": 2}), [0.8] * 4)
    assert run.data.fleets[0].landings.is_aged[26:30].tolist() == [False, True, False, True]
    # The index has seen the year class of the advice year, and no later one.
    assert np.isfinite(run.data.indices[0].values[30:32]).tolist() == [True, False]


def test_data_to_come_are_as_precise_as_the_last_were():
    settings, tables = exactly_observed()
    tables["harvest"] = tables["harvest"].with_columns(harvest_fish_se=0.2 * pl.col("harvest_fish"))
    tables["effort"] = tables["effort"].with_columns(effort_se=0.3 * pl.col("effort"))
    tables["harvest_at_age"] = tables["harvest_at_age"].with_columns(effective_sample_size=30.0)
    sport = {"effort": {"sd": 0.1}, "mean_age": {}}
    settings = changed(settings, {"standard_errors": "replace", "fleets": {"sport": sport}})
    data = future_data.lengthened(gather(settings, tables)[1], YEARS)
    future = assemble(
        settings, future_data.filled(data, future_data.streams_of(data)[0]), Weights()
    )
    sport = {each.term: each for each in future.sources if each.series == "sport"}
    assert sport["total"].spread[25:34] == pytest.approx(np.sqrt(np.log1p(0.2**2)))
    assert sport["composition"].spread[25:34] == pytest.approx(30)
    [effort] = (each for each in future.problem.parameters.penalties if each.component == "effort")
    assert effort.sd == pytest.approx(np.full(34, np.sqrt(0.1**2 + np.log1p(0.3**2))))


def test_anglers_whose_effort_is_not_fitted_are_named(stock):
    rehearsal = trial_of(stock).rehearsal
    data, streams, is_angling = rehearsal.data, rehearsal.streams, rehearsal.is_angling
    assert not _anglers_left_out(data, streams, is_angling)
    [note] = _anglers_left_out(
        data, [each for each in streams if each.term != "effort"], is_angling
    )
    assert "leaves out sport" in note


def test_recruitment_has_the_stated_spread_and_autocorrelation(stock):
    trial = trial_of(stock, {"recruitment_autocorrelation": 0.6})
    start = trial.rehearsal.draw(np.random.SeedSequence(1))[0]
    start = replace(start, angler_hours=np.ones((600, 1)), survival_errors=np.zeros((700, 5)))
    true, curve = TrueStock(start, trial.nature, np.random.default_rng(2)), trial.nature.curve
    taken = [true.fish(0.1).harvest_by_fleet.sum() / 0.1 for _ in range(600)]
    errors = np.log(true.abundance[30:620, 0] / curve.recruits(true.ssb[29:619]))
    assert np.corrcoef(errors[1:], errors[:-1])[0, 1] == pytest.approx(0.6, abs=0.08)
    assert errors.std() == pytest.approx(curve.log_sd, rel=0.12)
    assert (np.mean(taken), np.std(taken)) == pytest.approx((1, 0.1), abs=0.012)


def test_survival_varies_in_truth_as_the_assessment_has_it(stock):
    rehearsal = trial_of(stock).rehearsal
    survival = {"sd": 0.2, "correlation": 0.7}
    settings = changed(rehearsal.future.settings, {"survival": survival})
    future = assemble(settings, rehearsal.future.data, rehearsal.future.weights)
    draws = [replace(rehearsal, future=future).draw(np.random.SeedSequence(n)) for n in range(10)]
    errors = np.hstack([start.survival_errors[1:35] for start, _ in draws])
    assert errors.std() == pytest.approx(0.2, rel=0.1)
    assert (errors[1:] * errors[:-1]).mean() / errors.var() == pytest.approx(0.7, abs=0.07)


def test_the_report_draws_the_trade_offs(stock, warehouse):
    rows = evaluate(*stock, asked(p_star=0.1, constant_f=0.3)).with_columns(
        stock_id=pl.lit("erie_walleye"), assessment_id=pl.lit("erie_walleye_scaa")
    )
    cursor = warehouse.cursor()
    cursor.register("strategy_evaluation", rows)
    figure, table = trade_offs(Warehouse(cursor).populations()[0])
    assert {"indicative", "simulated future"} <= set(figure.tags)
    legend = [style.label for _, style in figure.legend]
    assert legend == ["P* 0.1: Own", "A constant F of 0.3", "Yardstick"]
    known = values(rows, policy_id="f=0.3", information="assessed")
    dots = [item for mark in figure.panels[1].marks for item in mark.items if "size" in item]
    assert (100 * known["tac_variation"], known["mean_harvest"]) in [(d["x"], d["y"]) for d in dots]
    assert len(dots) == 4 and len(table.rows) == 2


def test_a_closed_fishery_and_a_ruined_one_are_both_seen_through(stock):
    rows = evaluate(*stock, asked(constant_f=[0, 5], runs=1))
    closed, ruined = (values(rows, policy_id=f, information="assessed") for f in ("f=0", "f=5"))
    assert (closed["closed_years"], closed["mean_harvest"]) == (YEARS, 0)
    assert closed["share_of_years_yardstick_met"] == 0 and "angler_catch_rate" not in closed
    assert ruined["probability_below_limit"] == 1 and 3 < ruined["mean_f"] <= 5 + 1e-9


def test_policies_meet_the_same_random_numbers(stock):
    rows = evaluate(*stock, asked(constant_f=[0.3, 0.31], runs=3))
    [row] = rows.filter(
        policy_id="f=0.31", information="perfect", measure="mean_harvest"
    ).to_dicts()
    assert 0 < 5 * row["difference_se"] < row["difference"] < row["se"]


def test_a_killed_evaluation_goes_on_and_reuses_nothing_else(stock, monkeypatch, tmp_path):
    done, killed_at = [], [2]

    def run(trial, number):
        if number in killed_at:
            raise KeyboardInterrupt
        done.append(number)
        return {"assessed failed_fit_share": 0.0, "assessed mean_harvest": number / 3}

    def runs_made(*tables, **settings):
        done.clear()
        return evaluate(*(tables or stock), asked(**{"runs": 4} | settings)), list(done)

    monkeypatch.setattr(Trial, "run", run)
    with pytest.raises(KeyboardInterrupt):
        runs_made()
    [journal] = (tmp_path / "journals").iterdir()
    journal.write_text(journal.read_text() + '\n[2, {"assessed mean_har')
    killed_at.clear()
    rows, made = runs_made()
    assert made == [2, 3] and values(rows)["mean_harvest"] == 0.5
    assert runs_made(runs=5)[1] == [4]

    what_if, tables = stock
    other = tables | {"effort": tables["effort"].with_columns(pl.col("effort") + 1e-6)}
    assert runs_made(what_if, other)[1] == [0, 1, 2, 3]
    for change in ({"seed": 2}, {"p_star": 0.3}, {"scenarios": {"base": {"tac_taken": 0.9}}}):
        assert runs_made(**change)[1] == [0, 1, 2, 3]
    monkeypatch.setattr(cache, "_code_digest", lambda *modules: "other code")
    assert runs_made()[1] == [0, 1, 2, 3]


def test_a_cluster_gives_the_local_rows_even_when_a_worker_dies(stock, monkeypatch, tmp_path):
    distributed = pytest.importorskip("distributed")
    local = evaluate(*stock, asked())
    marker = tmp_path / "died"

    def dying(trials, task):
        # At its first task, so that only one worker has to compile the model.
        if not marker.exists():
            marker.touch()
            os._exit(1)
        return trials[task[0]].run(task[1])

    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path / "afresh")
    monkeypatch.setattr(evaluation, "_run", dying)
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **LOOPBACK) as cluster:
        monkeypatch.setenv("PERCID_SCHEDULER", cluster.scheduler_address)
        assert_frame_equal(evaluate(*stock, asked()), local, check_exact=True)
    assert marker.exists()


def test_the_setting_gives_the_rows_of_the_command(stock):
    _, tables = stock
    settings = json.loads(tables["assessments"]["settings"][0])
    settings["evaluation"] = {"runs": 2, "years": YEARS, "constant_f": 0.2}
    fits = tables["assessments"].with_columns(settings=pl.lit(json.dumps(settings)))
    built = evaluation_table(tables | {"assessments": fits})
    assert_frame_equal(built, evaluate(*stock, asked(constant_f=[0.2])))
    assert built.height and evaluation_table(tables).is_empty()


def test_a_kind_that_cannot_be_rehearsed_is_refused(stock, monkeypatch):
    kind = replace(kind_of("catch_at_age"), rehearse=None)
    monkeypatch.setattr(evaluation, "kind_of", lambda name: kind)
    with pytest.raises(UsageError, match="cannot be run in a closed loop"):
        evaluate(*stock, asked())


def test_the_command_marks_a_shipped_fit_as_indicative(call):
    status, out, err = call(
        "evaluate", "erie_perch_mu1", "--runs", 2, "--years", 1, "--format", "json"
    )
    assert status == 0, err
    rows = pl.DataFrame(json.loads(out), infer_schema_length=None)
    assert rows.columns[:5] == ["scenario", "information", "measure", "value", "se"]
    assert rows["is_indicative"].all() and "INDICATIVE" in err
    by_fleet = rows.filter(information="assessed", measure="fleet_harvest")
    assert by_fleet["fleet"].to_list() == ["gill_net", "trap_net", "sport"]
    assert by_fleet["value"].sum() == pytest.approx(
        values(rows, information="assessed")["mean_harvest"]
    )


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ("unreported", "Did you mean 'unreported_harvest'"),
        ("true_m=0.8", "true_m: there is no such setting"),
        ("unreported_harvest=20", "unreported_harvest: Input should be less than or equal to 2"),
        ("tac_taken=0,8", "tac_taken: Input should be greater than 0"),
    ],
)
def test_a_wrong_scenario_is_a_wrong_call(scenario, message, capsys):
    assert main(["evaluate", "erie_walleye", "--scenario", scenario]) == 2
    assert message in capsys.readouterr().err
