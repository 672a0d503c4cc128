from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from scipy import optimize, stats

from analysis_py.analyses.advice.build import outlooks_of
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import (
    Pairs,
    fit_autoregressive_ricker,
    fit_state_space_ricker,
)

MODEL = "ricker_state_space"
TRUTH = {"log_alpha": 1.0, "beta": 3e-8, "sigma": 0.5, "rho": 0.6}


def simulated(random, years, observation_sd, truth=TRUTH):
    """Invented spawners, and their recruits as they would be seen."""
    ssb, process = random.uniform(3e6, 9e7, years), random.normal(0, truth["sigma"], years)
    process[0] /= np.sqrt(1 - truth["rho"] ** 2)
    for year in range(1, years):
        process[year] += truth["rho"] * process[year - 1]
    median = Curve("ricker", truth["log_alpha"], truth["beta"]).recruits(ssb)
    errors = process + random.normal(0, observation_sd, years)
    return Pairs(np.arange(years), ssb, median * np.exp(errors))


def test_it_recovers_the_process_that_observation_error_hides_from_the_ar1_curve():
    pairs = simulated(np.random.default_rng(1), 250, 0.5)
    ours = fit_state_space_ricker(pairs, 0.5, thorough=False).estimates
    naive = fit_autoregressive_ricker(pairs, thorough=False).estimates
    for name, truth in TRUTH.items():
        assert ours[name][0] == pytest.approx(truth, abs=2.5 * ours[name][1])
    assert naive["sigma"][0] > TRUTH["sigma"] + 4 * naive["sigma"][1]


def test_without_observation_error_it_is_the_ar1_curve():
    pairs = simulated(np.random.default_rng(2), 40, 0.0)
    ours, plain = fit_state_space_ricker(pairs, 0.0), fit_autoregressive_ricker(pairs)
    assert ours.checks.passed
    assert ours.aic == pytest.approx(plain.aic)
    for name in TRUTH:
        assert ours.estimates[name] == pytest.approx(plain.estimates[name], rel=1e-4)


def test_it_maximises_the_likelihood_of_a_kalman_filter_with_gaps_and_unequal_errors():
    sds, kept = np.linspace(0.1, 0.6, 40), np.arange(40) % 7 != 3
    whole = simulated(np.random.default_rng(3), 40, sds)
    fit = fit_state_space_ricker(Pairs(*(each[kept] for each in vars(whole).values())), sds[kept])
    best = np.array([fit.estimates[name][0] for name in TRUTH])

    def filtered(shares):
        log_alpha, beta, sigma, rho = shares * best
        errors = np.log(whole.recruits / whole.ssb) - log_alpha + beta * whole.ssb
        mean, variance, surprises, spreads = 0.0, sigma**2 / (1 - rho**2), [], []
        for error, sd, is_seen in zip(errors, sds, kept, strict=True):
            if is_seen:
                surprises.append(error - mean)
                spreads.append(variance + sd**2)
                gain = variance / spreads[-1]
                mean, variance = mean + gain * surprises[-1], (1 - gain) * variance
            mean, variance = rho * mean, rho**2 * variance + sigma**2
        return -stats.norm.logpdf(surprises, 0, np.sqrt(spreads)).sum()

    assert fit.checks.passed
    assert optimize.minimize(filtered, np.ones(4)).x == pytest.approx(1, abs=1e-3)


def test_it_fails_its_checks_if_observation_error_explains_everything():
    pairs = simulated(np.random.default_rng(4), 40, 0.2)
    assert not fit_state_space_ricker(pairs, 2.0).checks.passed


def test_a_refit_uses_its_own_sds_and_a_report_needs_the_assumption(inputs):
    refit, report = (
        next(o for o in outlooks_of(basis, inputs, []) if o.stock_id == "erie_walleye")
        for basis in ("refit", "published")
    )
    others = inputs["assumptions"].filter(pl.col("name") != "recruit_observation_cv")
    row = {"stock_id": ["erie_walleye"], "name": ["recruit_observation_cv"], "value": [0.3]}
    without, given = (
        Productivity([], inputs | {"assumptions": rows}, thorough=False)
        for rows in (others, pl.concat([others, pl.DataFrame(row)], how="diagonal"))
    )
    assert "needs a fit's SDs of recruits, or the assumption" in without.choose(report, MODEL).note
    expected = fit_state_space_ricker(report.pairs(), np.sqrt(np.log(1.09)), thorough=False)
    assert given.fit(report, MODEL).aic == pytest.approx(expected.aic)
    assert [each["value"] for each in given.assumptions(report, MODEL)] == [0.3]

    young = inputs["estimates"].filter(
        pl.col("year").is_in(refit.pairs().year_class + 2),
        assessment_id=refit.assessment_id,
        label="abundance",
        age=2,
    )
    sds = young.sort("year").select((pl.col("upper") / pl.col("estimate")).log() / 1.959964)
    expected = fit_state_space_ricker(refit.pairs(), sds.to_series().to_numpy(), thorough=False)
    assert given.fit(refit, MODEL).aic == pytest.approx(expected.aic)
    assert not given.assumptions(refit, MODEL)
    assert without.fit(replace(refit, recruit_log_sds={}), MODEL) is None
