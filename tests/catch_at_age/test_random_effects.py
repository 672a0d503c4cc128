"""Random effects, against WHAM, against differences, and through every refit."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from scipy import stats
from scipy.special import gammaln

from analysis_py.analyses.catch_at_age import run
from analysis_py.analyses.catch_at_age.assembly import assemble
from analysis_py.analyses.catch_at_age.assessment import SeparableTrial
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.diagnostics import profile_rows
from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.analyses.catch_at_age.residuals import comparisons
from analysis_py.analyses.catch_at_age.variance_results import (
    remark_on_variances,
    variance_beyond_reason,
)
from analysis_py.analyses.remarks import Remarks
from analysis_py.errors import DataError
from analysis_py.science.catch_at_age import compositions
from analysis_py.science.catch_at_age.linear import Label, Linear, Parameters, Penalty, Process
from analysis_py.science.catch_at_age.processes import Processes
from analysis_py.science.catch_at_age.simulation import observed_again
from analysis_py.science.laplace.engine import Marginal
from analysis_py.science.optimiser import differences, profile
from tests.catch_at_age import erie_shaped, wham
from tests.catch_at_age.helpers import account, changed

ESTIMATE = {"sd": "estimate"}
STOCK = erie_shaped.simulate(3, years=18, fleets=2, surveys=1, fleet_walk_sd=0.25)
_CURVE = {"changes": None, "values": {4: None, 5: None, 6: None}}
EVERYTHING = changed(
    STOCK.setting_values(),
    {
        "recruitment": {"lambda": 1, "correlation": "estimate", **ESTIMATE},
        "initial_abundance": {"prior": "decline"},
        "survival": {"sd": 0.05, "correlation": 0.3, "bias_correction": True},
        "fleets": {
            "fleet1": {
                "catchability": ESTIMATE,
                "mean_age": {"sd": 0.05},
                "composition": {"likelihood": "dirichlet_multinomial", "sample_size": 400},
                "selectivity": {**_CURVE, "deviations": {"correlation": 0.8}},
            },
            "fleet2": {
                "effort": ESTIMATE,
                "catchability": {"form": "constant"},
                "selectivity": _CURVE,
            },
        },
        "surveys": {
            "survey1": {
                "index": ESTIMATE,
                "composition": {"likelihood": "logistic_normal"},
                "selectivity": _CURVE,
            }
        },
        "recruit_indices": {"recruits": ESTIMATE},
    },
)


def with_gaps():
    """The first fleet has a mean age for ages in years 1-5, and nothing at all in years 9-10."""
    tables, first = STOCK.tables(), pl.col("gear") == "fleet1"
    is_early, is_gap = first & (pl.col("year") <= 5), first & pl.col("year").is_between(9, 10)
    means = (
        tables["harvest_at_age"]
        .filter(is_early)
        .group_by("species", "lake", "year", "gear")
        .agg(mean_age_years=pl.col("age").dot("harvest_fish") / pl.col("harvest_fish").sum())
    )
    return tables | {
        "mean_age": pl.concat([tables["mean_age"], means], how="diagonal_relaxed"),
        "harvest_at_age": tables["harvest_at_age"].filter(~is_early, ~is_gap),
        **{name: tables[name].filter(~is_gap) for name in ("harvest", "effort")},
    }


TABLES = with_gaps()


@pytest.fixture(scope="module")
def fitted():
    fit = fit_by_procedure(*gather(EVERYTHING, TABLES)[:2])
    assert fit.problem is None
    return fit


@pytest.fixture(scope="module")
def results():
    review = {"hindcasts": 0, "self_tests": 1, "leave_out": False}
    constant = {"fleets": {"fleet1": {"catchability": {"form": "constant"}}}}
    refits = {"retrospective_peels": 1, "jitters": 1, "review": review}
    refits |= {"sensitivities": {"constant": {**constant, "retrospective_peels": 0}}}
    return run(changed(EVERYTHING, refits), TABLES)


@pytest.mark.parametrize("model", wham.MODELS)
def test_whams_stored_objectives_and_variances(model, reference_data, tmp_path):
    folder = reference_data / "wham_snema_yellowtail"
    imported, tables = wham.imported(folder, tmp_path / "data")
    settings, data, _ = gather(wham.settings_of(model, imported), tables)
    fit = fit_by_procedure(settings, data)
    ours = SeparableTrial(fit, data).criterion()
    objective = pl.read_csv(folder / "fit.csv").filter(model=model)["objective"].item()
    theirs = pl.read_csv(folder / "parameters.csv").filter(model=model)
    assert ours.negative_log_likelihood == pytest.approx(objective, abs=1e-6)
    assert ours.parameters == theirs.height
    variances = theirs.filter(pl.col("parameter").str.contains("sigma|paa"))["estimate"]
    found = fit.fit.parameters[fit.model.problem.parameters.variances]
    assert found == pytest.approx(variances.to_numpy(), abs=1e-5)


def test_the_gradient_of_the_marginal_likelihood_is_its_slope(fitted):
    problem, random = fitted.model.problem, np.random.default_rng(1)
    at = random.normal(fitted.fit.parameters[problem.fixed], 0.05)
    marginal = Marginal(problem.at, fitted.fit.parameters[problem.random])
    _, gradient = marginal.value_and_gradient(at)
    ways = random.normal(size=(len(at), 3))
    slopes = differences(lambda x: marginal.value_and_gradient(at + ways @ x)[0], np.zeros(3))
    assert gradient @ ways == pytest.approx(slopes, abs=1e-4)


def test_the_joint_hessian_is_the_slope_of_its_gradient(fitted):
    problem = fitted.model.problem
    at = np.random.default_rng(1).normal(fitted.fit.parameters, 0.02)
    numerical = differences(lambda x: problem.value_and_gradient(x)[1], at, step=1e-6)
    assert problem.curvature(at, expected=0.0) == pytest.approx(numerical, rel=1e-5, abs=1e-3)


@pytest.mark.parametrize(
    ("correlation", "corrects_bias", "sampling"),
    [(0.6, True, 0.0), (-0.3, False, 0.0), (0, 0, 0.2)],
)
def test_a_process_is_a_stationary_normal_series(correlation, corrects_bias, sampling):
    parameters, count, sd = Parameters(), 6, 0.7
    added = parameters.add([Label("x")] * (count + 2), 0.0, (-9, 9))
    deviations, is_linked = added[:count], np.arange(count) > 0
    before = Linear.join([Linear.of(0), deviations[:-1]])
    process = Process(added[-2:-1], before, added[-1:].times(is_linked), corrects_bias, sampling)
    rows = Processes([Penalty(None, "x", deviations, np.ones(count), 1.0, None, process)], 8)
    values = np.random.default_rng(1).normal(size=count)
    at = np.append(values, [np.log(sd), 2 * np.arctanh(correlation)])
    lags = np.abs(np.subtract.outer(range(count), range(count)))
    density = stats.multivariate_normal(
        np.full(count, -(sd**2) / 2 * corrects_bias), (sd**2 + sampling) * correlation**lags
    )
    expected = -density.logpdf(values) - count * np.log(2 * np.pi) / 2
    assert rows.at(at).negative_log_density == pytest.approx(expected)
    slopes = differences(lambda x: rows.at(x).negative_log_density, at)
    assert rows.at(at).gradient == pytest.approx(slopes, abs=1e-6)
    bends = differences(lambda x: rows.at(x).gradient, at)
    assert rows.at(at).curvature(0.0) == pytest.approx(bends, abs=1e-6)


@pytest.mark.parametrize("theta", [0.01, 1.0, 100.0])
def test_the_dirichlet_multinomial_is_scipys(theta):
    counts, shares = np.array([0, 3, 40, 157.0]), np.array([0.1, 1e-6, 0.3, 0.599999])
    coefficient = gammaln(201) - gammaln(counts + 1).sum()
    ours = compositions.dirichlet_multinomial(counts, shares, np.log(np.array(theta)))
    theirs = stats.dirichlet_multinomial.logpmf(counts.astype(int), theta * 200 * shares, 200)
    assert coefficient - ours == pytest.approx(theirs, abs=1e-9)


def test_data_drawn_from_a_fit_have_the_errors_that_it_estimated(fitted):
    model, truth, random = fitted.model, fitted.fit.parameters, np.random.default_rng(1)
    drawn = [observed_again(model.problem, truth, random) for _ in range(60)]
    for each in (each for each in comparisons(fitted) if each.source.estimated):
        source, rows = each.source, each.source.in_years
        if source.term == "composition":
            counts = np.array([n.years.counts[rows, source.column] for n in drawn])
            observed = counts / counts.sum(axis=-1, keepdims=True) + 0 * each.observed
        else:
            field = {"total": "totals", "recruit_index": "recruit_indices"}[source.term]
            observed = np.exp([getattr(n.years, field)[0][rows, source.column] for n in drawn])
        residuals = [replace(each, observed=values).residuals for values in observed]
        assert np.nanstd(residuals) == pytest.approx(1, abs=0.08), source.estimated


def test_the_intervals_count_the_uncertainty_of_the_variances(fitted):
    problem, fit = fitted.model.problem, fitted.fit
    own = [each for each in problem.parameters.variances if fit.sd[each] > 0]
    explained = fit.covariance[:, own] @ np.linalg.inv(fit.covariance[np.ix_(own, own)])
    known = replace(fit, covariance=fit.covariance - explained @ fit.covariance[own])
    ratios = fitted.sds["spawning_biomass"] / Fitted(fitted.model, known).sds["spawning_biomass"]
    assert ratios.min() >= 1
    assert ratios.max() > 1.01


def test_the_simulated_truth_is_within_the_intervals(results):
    rows = results["estimates"].filter(pl.col("age").is_null())
    truths = {
        ("catchability_sd", "fleet1"): 0.25,
        ("index_sd", "survey1"): 0.25,
        ("index_sd", "recruits"): erie_shaped.RECRUIT_INDEX_SD,
        ("recruitment_sd", None): 0.7,
        ("recruitment_correlation", None): 0.0,
    }
    for (label, fleet), truth in truths.items():
        row = rows.filter(pl.col("fleet").eq_missing(fleet), label=label).row(0, named=True)
        assert row["lower"] < truth < row["upper"], label
    weights = results["catch_at_age_weights"].filter(series="fleet1", component="composition")
    assert 50 < weights["largest_sample_size"].item() < 200  # 100 fish were aged, not 400


def test_every_refit_and_table_has_the_random_effects(results):
    assert account(results)["converged"]
    whole = results["catch_at_age_convergence"]["negative_log_likelihood"].item()
    assert results["catch_at_age_likelihood"]["negative_log_likelihood"].sum() == pytest.approx(
        whole, abs=1e-8
    )
    assert results["catch_at_age_jitter"]["above_best"].to_list() == pytest.approx([0, 0], abs=1e-6)
    for table in ("retrospective", "self_tests", "sensitivities"):
        assert set(results[f"catch_at_age_{table}"]["converged"]) == {True}
    aic = results["catch_at_age_aic"]
    assert aic["kind"].to_list() == ["marginal"] * 2
    assert aic["above_best"][1] > 4  # catchability did drift
    residuals = results["catch_at_age_residuals"]
    assert not residuals.select("series", "component", "year", "age").is_duplicated().any()
    assert residuals["one_step_residual"].std() == pytest.approx(1, abs=0.2)
    assert results["catch_at_age_weights"].select("series", "component").is_unique().all()
    status = results["catch_at_age_parameters"].filter(name="survival_deviation")["status"]
    assert set(status) == {"random_effect"}


def model_of(changes, **tables):
    return assemble(*gather(changed(EVERYTHING, changes), TABLES | tables)[:2], Weights())


def test_a_variance_has_a_profile_and_a_random_effect_has_none(fitted):
    fit, position = fitted.fit, fitted.objective.names.index("recruitment_sd")
    (held,) = profile(fitted.objective, fit, position, [(fit.parameters + fit.sd)[position]])
    assert held.value - fit.value == pytest.approx(0.5, abs=0.12)
    asking = model_of({"profiles": ["recruitment_deviation in 5"]})
    with pytest.raises(DataError, match="a random effect"):
        profile_rows(Fitted(asking, fit))


def test_an_sd_from_too_few_values_is_refused(fitted):
    index = TABLES["survey_index"].filter((pl.col("series") != "recruits") | (pl.col("year") < 4))
    problem = Fitted(model_of({}, survey_index=index), fitted.fit).problem
    assert problem.startswith("recruits.index_sd would be estimated from 3 values, and needs 5.")


def test_an_sd_with_nothing_to_govern_is_named(fitted):
    model, remarks = model_of({"fleets": {"fleet2": {"mean_age": ESTIMATE}}}), Remarks()
    assert model.problem.parameters.labels == fitted.model.problem.parameters.labels
    remark_on_variances(model, fitted.fit, remarks)
    assert remarks.notes[0].startswith("fleet2.mean_age_sd is not estimated")


@pytest.mark.parametrize(
    ("name", "side", "kind", "words"),
    [
        ("fleet1.catchability_sd", "lower", "notes", "no such variation"),
        ("survey1.index_sd", "lower", "warnings", "intervals may be too narrow"),
        ("fleet1.dirichlet_theta", "upper", "notes", "their whole sample_size"),
        ("recruitment_correlation_odds", "upper", "notes", "correlation is at its limit of 0.99"),
        ("survey1.index_sd", "upper", "refusal", "ran to 10"),
    ],
)
def test_a_variance_at_a_limit_is_told(fitted, name, side, kind, words):
    model, fit, remarks = fitted.model, fitted.fit, Remarks()
    is_it = np.array(fitted.objective.names) == name
    at = np.where(is_it, getattr(model.problem.parameters, side), fit.parameters)
    fit = replace(fit, parameters=at, on_bound=is_it, gradient=fit.parameters - at)
    remark_on_variances(model, fit, remarks)
    refusal = variance_beyond_reason(model, fit)
    (told,) = [refusal] if kind == "refusal" else getattr(remarks, kind)
    assert words in told
    assert (refusal is None) == (kind != "refusal")


def test_an_estimated_sd_of_effort_is_beyond_its_sampling_error():
    effort = TABLES["effort"].with_columns(effort_se=pl.col("effort") * 0.3)
    parameters = model_of({"standard_errors": "add"}, effort=effort).problem.parameters
    (penalty,) = (each for each in parameters.penalties if each.component == "effort")
    at = np.full(len(parameters.labels), np.log(0.2))
    assert penalty.sd_at(at) == pytest.approx(np.sqrt(0.2**2 + np.log1p(0.3**2)))


def test_a_borrowed_selectivity_varies_with_its_owner():
    shared = changed(EVERYTHING, {"fleets": {"fleet2": {"selectivity": None}}})
    shared = changed(shared, {"fleets": {"fleet2": {"selectivity": {"same_as": "fleet1"}}}})
    problem = assemble(*gather(shared, TABLES)[:2], Weights()).problem
    at = np.random.default_rng(1).normal(size=len(problem.parameters.labels))
    own, borrowed, _ = np.array([n.at(at) for n in problem.inputs.selectivity]).reshape(3, 3, -1)
    assert own == pytest.approx(borrowed)
    assert (np.ptp(own, axis=1) > 0).tolist() == [True, True, False]  # age 3 is fixed at 1
    assert own[:, 18] == pytest.approx(own[:, 17])
