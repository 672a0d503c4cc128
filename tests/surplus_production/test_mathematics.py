import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from analysis_py.jax_setup import jax
from analysis_py.science.surplus_production import diagnostics, model
from analysis_py.science.surplus_production.priors import Beliefs, Lognormal, derive_priors
from analysis_py.science.surplus_production.series import Series

MEDIUM = Beliefs(r=(0.2, 0.8))


def series_of(catch, **more):
    return Series(2000, np.array(catch, float), np.ones(len(catch)), **more)


def textbook_log_posterior(values, series, priors):
    """The model term by term, in the catch's own unit. The values are logs."""
    years = len(series.catch)
    r, k, q, process_precision, extra_precision = np.exp(values[:5])
    depletion, true_catch = np.exp(values[5 : 5 + years]), np.exp(values[5 + years :])
    before = depletion[:-1]
    expected = before + np.minimum(1, 4 * before) * r * before * (1 - before) - true_catch / k
    rk = priors.r, priors.carrying_capacity
    correlation = np.array([[1, priors.r_k_correlation], [priors.r_k_correlation, 1]])
    sds = [each.log_sd for each in rk]
    first, process_sd = priors.first_year_state, process_precision**-0.5
    residuals = np.log(series.corrected_index / (q * k * depletion))[series.has_index]

    def belief(prior):
        at = depletion[prior.year - series.first_year]
        x = np.linspace(0, 1, 4001)
        blurred = stats.beta.pdf(x, *prior.shapes) * stats.norm.pdf(x, at, 0.01)
        return np.log(integrate.trapezoid(blurred, x))

    normal = stats.norm.logpdf
    return (
        stats.multivariate_normal.logpdf(
            values[:2], [each.log_mean for each in rk], correlation * np.outer(sds, sds)
        )
        + normal(np.log(q), priors.catchability.log_mean, priors.catchability.log_sd)
        + stats.gamma.logpdf(process_precision, 4, scale=100)
        + stats.gamma.logpdf(extra_precision, 2, scale=100)
        + np.log(process_precision * extra_precision)
        + normal(np.log(depletion[0]), first.log_mean, np.hypot(first.log_sd, process_sd))
        + normal(np.log(depletion[1:] / np.maximum(expected, 0.01)), 0, process_sd).sum()
        + normal(np.log(true_catch / series.smoothed_catch[:-1]), 0, 0.15).sum()
        + normal(residuals, 0, np.sqrt(0.04 + 1 / extra_precision)).sum()
        + sum(map(belief, priors.depletions))
    )


def test_the_samplers_coordinates_leave_the_posterior_unchanged(stocks):
    """From full to the floor, so that the kink, the bounds and the padding all take part."""
    catch, index, _ = stocks.simulate(np.linspace(0.1, 0.75, 18), start=0.95)
    index[[3, 4]] = np.nan
    series = Series(2000, catch, index, effort_creep_percent=2)
    priors = derive_priors(series, Beliefs((0.3, 0.7), None, (0.7, 1), 2010, None, (0.01, 0.2)))
    data = model.model_data(series, priors)
    start, spread = model.starting_point(data, priors)
    years, padded = len(catch), len(data.catch)
    used = np.r_[: 5 + years, 5 + padded : 4 + padded + years]
    log_units = np.log([1, priors.msy_guess, series.mean_index / priors.msy_guess, 1, 1])

    def natural(position):
        state = model.state_at(position, data)
        log_catch = np.log(series.smoothed_catch[:-1]) + 0.15 * state.catch_error[: years - 1]
        return np.r_[position[:5] + log_units, state.log_depletion[:years], log_catch]

    gaps, random = [], np.random.default_rng(1)
    for _ in range(6):
        position = start + spread * random.standard_normal(start.size)
        position[[5, 4 + years]] = np.log([0.98, 0.012]) + random.normal(0, 0.03, 2)
        steps = np.eye(start.size)[used] * 1e-6
        jacobian = [(natural(position + h) - natural(position - h)) / 2e-6 for h in steps]
        gaps.append(
            jax.jit(model.log_posterior)(position, data)
            - textbook_log_posterior(natural(position), series, priors)
            - np.linalg.slogdet(jacobian).logabsdet
            + 0.5 * np.sum(np.delete(position, used) ** 2)
        )
    assert np.ptp(gaps) < 0.02


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.floats(0, 1e9), min_size=10, max_size=70).filter(lambda catch: max(catch) > 1))
def test_any_catch_gives_a_start_within_the_bounds(catch):
    series = series_of(catch)
    priors = derive_priors(series, MEDIUM)
    data = model.model_data(series, priors)
    state = model.state_at(model.starting_point(data, priors)[0], data)
    assert series.first_year + 4 <= priors.intermediate.year <= series.last_year - 5
    assert all(np.isfinite(values).all() for values in state[1:])
    assert (state.depletion_jacobian[: len(catch)] > 0).all()


def test_effort_creep_runs_from_the_first_index_value_and_through_gaps():
    index = np.array([np.nan, 10, np.nan, 10])
    series = Series(2000, np.ones(4), index, effort_creep_percent=10)
    assert series.corrected_index == pytest.approx([np.nan, 10, np.nan, 8.1], nan_ok=True)


@pytest.mark.parametrize(
    ("catch", "guess"),
    [
        (range(1, 13), 11),  # still rising
        ([100, 104, 102, *[99] * 9], 102),  # flat
        (range(12, 0, -1), 0.75 * 10),  # past its peak
    ],
)
def test_msy_guess(catch, guess):
    assert derive_priors(series_of(list(catch)), MEDIUM).msy_guess == pytest.approx(guess)


def test_a_very_wide_range_of_r_still_has_a_valid_joint_prior():
    priors = derive_priors(series_of(list(range(1, 13))), Beliefs(r=(0.01, 1.5)))
    assert -1 < priors.r_k_correlation < 0
    assert priors.msy.log_sd > 0


def test_runs_test():
    # Five above and five below the median: 6 runs are expected, with variance 20 / 9.
    two_runs = np.array([-1.0] * 5 + [1.0] * 5)
    assert diagnostics.runs_test(two_runs) == pytest.approx(2 * stats.norm.sf(4 / (20 / 9) ** 0.5))
    assert diagnostics.runs_test(np.array([1, 1, -1, 1, 1, -1, -1, 1, -1, -1.0])) == 1
    assert diagnostics.runs_test(two_runs + 5) == 0.001
    assert diagnostics.runs_test(np.array([-1, 1, 1.0])) is None


def test_control_limit_ignores_one_jump():
    residuals = np.array([0, 0.1, 0, 0.1, 0, 0.1, 0, 0.1, 5, 5.1])
    assert diagnostics.control_limit(residuals) == pytest.approx(0.3 / 1.128)


def test_dic_counts_the_parameters_of_a_normal_model():
    deviance = 50 + np.random.default_rng(1).chisquare(4, 100_000)
    assert diagnostics.deviance_information(deviance) == pytest.approx((58, 4), abs=0.1)


def test_prior_against_posterior():
    prior, random = Lognormal(0, 0.2), np.random.default_rng(1)

    def learnt(log_mean, log_sd):
        draws = random.lognormal(log_mean, log_sd, 100_000)
        return diagnostics.prior_against_posterior(prior.quantile, draws)

    assert learnt(0, 0.2) == pytest.approx((1, 1), abs=0.02)
    assert learnt(0, 0.1).variance_ratio == pytest.approx(np.expm1(0.01) / np.expm1(0.04), abs=0.01)
    assert learnt(0.2, 0.2).overlap == pytest.approx(2 * stats.norm.cdf(-0.5), abs=0.01)
