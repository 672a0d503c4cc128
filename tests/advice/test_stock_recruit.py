from functools import reduce

import numpy as np
import polars as pl
import pytest
from scipy import optimize, stats

from analysis_py.science.optimiser import Objective, minimise
from analysis_py.science.stock_recruit.checks import check_fit
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import (
    Pairs,
    RickerSums,
    fit_autoregressive_ricker,
    fit_curve,
    fit_hierarchical_ricker,
)

RICKER = Curve("ricker", 1.0, 3e-8)


def simulated(curve, years, sd, seed=1, lognormal=True):
    random = np.random.default_rng(seed)
    ssb = random.uniform(3e6, 9e7, years)
    mean, errors = curve.recruits(ssb), random.normal(0, sd, years)
    return Pairs(np.arange(years), ssb, mean * np.exp(errors) if lognormal else mean + errors)


def best(fit):
    return {name: estimate for name, (estimate, _) in fit.estimates.items()}


def assert_is_the_maximum(log_likelihood, at):
    found = optimize.minimize(lambda x: -log_likelihood(x * at), np.ones(len(at)))
    assert found.x == pytest.approx(1, abs=2e-3)


def test_escanaba_ricker_equals_the_published_fit(reference_data):
    data = pl.read_csv(reference_data / "percids" / "escanaba_walleye_stock_recruit.csv")
    pairs = Pairs(*(data[name].to_numpy() for name in ("yrclass", "age5", "age0")))
    fit = fit_curve(pairs, "ricker")
    assert fit.checks.passed
    assert np.exp(fit.curve.log_alpha) == pytest.approx(26.52817, rel=1e-6)
    assert fit.curve.beta == pytest.approx(0.0010885, abs=5e-8)


@pytest.mark.parametrize(
    ("curve", "lognormal"),
    [
        (RICKER, True),
        (RICKER, False),
        (Curve("beverton_holt", 1.0, 6e-8), True),
        (Curve("beverton_holt", 1.0, 6e-8), False),
        (Curve("gamma", -7.0, 5e-8, shape=1.5), True),
    ],
)
def test_each_curve_recovers_simulated_truth(curve, lognormal):
    sd = 0.3 if lognormal else 1.5e6
    fit = fit_curve(simulated(curve, 300, sd, lognormal=lognormal), curve.form, lognormal=lognormal)
    assert fit.checks.passed, fit.checks.problems
    truth = {"log_alpha": curve.log_alpha, "beta": curve.beta, "shape": curve.shape, "sigma": sd}
    for name, (estimate, error) in fit.estimates.items():
        assert abs(estimate - truth[name]) < 3 * error < 0.6 * abs(truth[name])


def test_lognormal_ricker_is_the_regression_that_the_simulator_uses():
    pairs = simulated(RICKER, 40, 0.7)
    line = stats.linregress(pairs.ssb, np.log(pairs.recruits / pairs.ssb))
    fit = fit_curve(pairs, "ricker")
    sums = reduce(lambda s, pair: s.adding(*pair), np.c_[pairs.ssb, pairs.recruits], RickerSums())
    for curve in (fit.curve, sums.curve()):
        assert (curve.log_alpha, curve.beta / -line.slope) == pytest.approx((line.intercept, 1))
    assert sums.curve().log_sd == pytest.approx(fit.curve.log_sd)
    assert fit.estimates["beta"][1] == pytest.approx(line.stderr * np.sqrt(38 / 40), rel=1e-4)


def test_aic_is_of_recruits_themselves_under_both_errors():
    pairs = simulated(RICKER, 40, 0.4)
    lognormal, normal = (fit_curve(pairs, "ricker", lognormal=each) for each in (True, False))
    densities = (
        stats.lognorm(best(lognormal)["sigma"], scale=lognormal.fitted),
        stats.norm(normal.fitted, best(normal)["sigma"]),
    )
    expected = [6 - 2 * each.logpdf(pairs.recruits).sum() for each in densities]
    assert [lognormal.aic, normal.aic] == pytest.approx(expected)


def test_autoregressive_fit_maximises_the_stationary_likelihood_across_a_gap():
    years = np.delete(np.arange(62), [20, 21])
    lags = np.abs(years[:, None] - years)
    random = np.random.default_rng(5)
    ssb = random.uniform(3e6, 9e7, 60)
    errors = random.multivariate_normal(np.zeros(60), 0.3 * (-0.6) ** lags) + 0.8 * (years >= 30)
    pairs = Pairs(years, ssb, RICKER.recruits(ssb) * np.exp(errors))
    fit = fit_autoregressive_ricker(pairs, period_start=30)

    def log_likelihood(at):
        log_alpha, beta, sigma, rho, period = at
        mean = log_alpha - beta * ssb + period * (years >= 30)
        covariance = sigma**2 / (1 - rho**2) * rho**lags
        return stats.multivariate_normal(mean, covariance).logpdf(np.log(pairs.recruits / ssb))

    assert fit.checks.passed
    assert_is_the_maximum(log_likelihood, np.array(list(best(fit).values())))
    assert best(fit)["period"] == pytest.approx(0.8, abs=0.25)
    assert fit.fitted[-1] / fit.curve.recruits(ssb[-1]) == pytest.approx(
        np.exp(best(fit)["period"])
    )
    assert "period" not in fit_autoregressive_ricker(pairs, period_start=0).estimates


def test_hierarchical_fit_maximises_the_marginal_likelihood_and_shrinks():
    stocks = [
        simulated(Curve("ricker", a, 3e-8), 20, 0.5, seed) for seed, a in enumerate((0.4, 1, 2))
    ]
    fits = fit_hierarchical_ricker(stocks)
    shared = [best(fits[0])[name] for name in ("mean_log_alpha", "sigma", "tau")]

    def log_likelihood(at):
        mean, sigma, tau, *betas = at
        return np.log(tau) + sum(
            stats.multivariate_normal(
                mean - beta * each.ssb, sigma**2 * np.eye(20) + tau**2
            ).logpdf(np.log(each.recruits / each.ssb))
            for beta, each in zip(betas, stocks, strict=True)
        )

    assert fits[0].checks.passed
    assert_is_the_maximum(log_likelihood, np.array(shared + [each.curve.beta for each in fits]))
    alone = [fit_curve(each, "ricker").curve.log_alpha for each in stocks]
    assert 0.5 * np.ptp(alone) < np.ptp([each.curve.log_alpha for each in fits]) < np.ptp(alone)


def test_a_series_without_density_dependence_fails():
    checks = fit_curve(simulated(Curve("ricker", 1.0, -1e-8), 30, 0.2), "ricker").checks
    assert not checks.converged
    assert checks.problems == (
        "The search ended on a bound of beta.",
        "Recruits per spawner do not fall as spawners increase.",
    )
    assert checks.profiles_ok is None


def test_spawners_that_never_vary_fail():
    pairs = simulated(RICKER, 30, 0.3)
    assert not fit_curve(
        Pairs(pairs.year_class, np.full(30, 4e7), pairs.recruits), "ricker"
    ).checks.passed


@pytest.mark.parametrize(
    ("value", "failed"),
    [
        (lambda at: 0.4 - 0.4 * np.exp(-(at[0] ** 2)), "profiles_ok"),
        (lambda at: 50 * (1 - np.cos(12 * at[0])), "jitter_ok"),
        (lambda at: 0.0, "hessian_ok"),
    ],
)
def test_each_check_can_fail(value, failed):
    objective = Objective.of_value(value, lower=[-9], upper=[9], names=["x"])
    checks = check_fit(objective, minimise(objective, [0.01]))
    assert getattr(checks, failed) is False
    assert not checks.passed
