"""The posterior density.

Catch is in multiples of the MSY guess and the index in multiples of its mean, so the sampler
sees the same numbers whatever their units. Years are padded and masked, so that stocks and peels
of different lengths share a compilation.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import special

from analysis_py.jax_setup import jnp
from analysis_py.science.arrays import Floats
from analysis_py.science.surplus_production.priors import (
    CATCH_LOG_SD,
    INDEX_ERROR,
    PROCESS_ERROR,
    Depletion,
    ErrorSd,
    Priors,
)
from analysis_py.science.surplus_production.series import Series

_YEARS_PER_SHAPE = 32
_SCALARS = 5
_LOWEST_EXPECTED_DEPLETION = 0.01
# CMSY++ keeps depletion within limits by steep penalties, which here are bounds. Its penalty on
# the harvest fraction is in thousands of tonnes, and so makes its answer depend on the unit.
# Its penalty below 0.011, a half-normal of log SD 0.01, leaves as much mass as this bound.
_LOWEST_DEPLETION = 0.011 * np.exp(-0.01 * np.sqrt(np.pi / 2))
_LOWEST_FIRST_DEPLETION = 1e-4
_HIGHEST_DEPLETION = 1.1
_HIGHEST_HARVEST_FRACTION = 0.9
_BOUND_SOFTNESS = 0.06  # how near a bound, in logs, the sampler's coordinate starts to stretch
_DEPLETION_BLUR_SD = 0.01
_GRID_STEP = 0.0025
_GRID = np.arange(0, _HIGHEST_DEPLETION, _GRID_STEP)


class Data(NamedTuple):
    catch: Floats  # smoothed
    log_least_biomass: Floats  # that could have yielded it
    log_least_depletion: Floats
    log_index: Floats
    has_index: Floats
    is_year: Floats  # 0 in the padding
    prior_log_mean: Floats  # of r, K, q and the first year's state
    prior_log_sd: Floats
    r_k_correlation: Floats
    depletion_years: Floats  # a row for each depletion prior, 1 in its year
    depletion_log_prior: Floats  # a row for each, on _GRID


class Coordinates(NamedTuple):
    """What the sampler moves. The first five are scalars, kept with a last axis of 1."""

    log_r: Any
    log_k: Any
    log_q: Any
    log_process_precision: Any
    log_extra_index_precision: Any
    unbounded_log_depletion: Any
    catch_innovation: Any


class State(NamedTuple):
    """The stock at one position of the sampler, or at many along leading axes."""

    coordinates: Coordinates
    process_variance: Any
    index_variance: Any
    log_depletion: Any
    depletion_jacobian: Any
    index_residual: Any
    # From each year to the next:
    catch_error: Any  # log of true over smoothed catch, in SDs
    catch_jacobian: Any
    process_error: Any


def _surplus_production(depletion: Any, r: Any) -> Any:
    """As a share of K. Below a quarter of K, recruitment falls in proportion to biomass."""
    return (4 * depletion).clip(max=1) * r * depletion * (1 - depletion)


def state_at(position: Any, data: Data) -> State:
    """Works on JAX arrays while sampling, and on numpy's for the draws."""
    xp = position.__array_namespace__()
    ends = [*range(1, _SCALARS + 1), _SCALARS + len(data.catch)]
    at = Coordinates(*xp.split(position, ends, axis=-1))
    process_variance = xp.exp(-at.log_process_precision)
    lowest = xp.maximum(data.log_least_depletion, data.log_least_biomass - at.log_k)
    log_depletion, depletion_jacobian = _bounded(at.unbounded_log_depletion, lowest)

    depletion = xp.exp(log_depletion)
    before, after = depletion[..., :-1], depletion[..., 1:]
    unfished = before + _surplus_production(before, xp.exp(at.log_r))
    removed = data.catch[:-1] * xp.exp(-at.log_k)

    def expected(removal: Any) -> Any:
        return (unfished - removal).clip(min=_LOWEST_EXPECTED_DEPLETION)

    # Under heavy fishing two years' depletions all but fix the catch error between them. So the
    # sampler moves an innovation about that error's approximate conditional distribution, which
    # changes the geometry and not the posterior.
    catch_effect, process_effect = CATCH_LOG_SD * removed, process_variance * after**2
    total = catch_effect**2 + process_effect
    catch_sd = xp.sqrt(process_effect / total)
    catch_mean = catch_effect * (expected(removed) - after) / total
    catch_error = catch_mean + catch_sd * at.catch_innovation
    true_removal = removed * xp.exp(CATCH_LOG_SD * catch_error)
    return State(
        coordinates=at,
        process_variance=process_variance,
        index_variance=INDEX_ERROR.least**2 + xp.exp(-at.log_extra_index_precision),
        log_depletion=log_depletion,
        depletion_jacobian=depletion_jacobian,
        index_residual=data.log_index - at.log_q - at.log_k - log_depletion,
        catch_error=catch_error,
        catch_jacobian=catch_sd,
        process_error=log_depletion[..., 1:] - xp.log(expected(true_removal)),
    )


def _bounded(unbounded: Any, lowest: Any) -> tuple[Any, Any]:
    """Log depletion and its derivative. It is the coordinate itself except near a bound."""
    xp = unbounded.__array_namespace__()
    above_lowest = xp.exp((unbounded - lowest) / _BOUND_SOFTNESS)
    above_highest = xp.exp((unbounded - np.log(_HIGHEST_DEPLETION)) / _BOUND_SOFTNESS)
    value = lowest + _BOUND_SOFTNESS * xp.log((1 + above_lowest) / (1 + above_highest))
    return value, 1 / (1 + above_highest) - 1 / (1 + above_lowest)


def log_posterior(position: Any, data: Data) -> Any:
    state = state_at(position, data)
    terms = (_parameter_priors, _depletion_priors, _dynamics, index_log_likelihood)
    return sum(term(state, data).sum() for term in terms)


def index_log_likelihood(state: State, data: Data) -> Any:
    return data.has_index * _log_normal(state.index_residual, state.index_variance)


def _log_normal(deviation: Any, variance: Any) -> Any:
    xp = variance.__array_namespace__()
    return -0.5 * (deviation**2 / variance + xp.log(2 * np.pi * variance))


def _log_gamma_of_log(log_value: Any, prior: ErrorSd) -> Any:
    return prior.shape * log_value - prior.rate * jnp.exp(log_value)


def _parameter_priors(state: State, data: Data) -> Any:
    at = state.coordinates
    mean, sd, correlation = data.prior_log_mean, data.prior_log_sd, data.r_k_correlation
    r, k, q = ((value - mean[index]) / sd[index] for index, value in enumerate(at[:3]))
    return (
        -0.5 * (r**2 + (k - correlation * r) ** 2 / (1 - correlation**2) + q**2)
        # The uncertain mean of the first year's state is integrated out.
        + _log_normal(state.log_depletion[:1] - mean[3], sd[3] ** 2 + state.process_variance)
        + jnp.log(state.depletion_jacobian[:1])
        + _log_gamma_of_log(at.log_process_precision, PROCESS_ERROR)
        + _log_gamma_of_log(at.log_extra_index_precision, INDEX_ERROR)
    )


def _depletion_priors(state: State, data: Data) -> Any:
    place = jnp.exp(data.depletion_years @ state.log_depletion) / _GRID_STEP
    cell = jnp.clip(place, 0, len(_GRID) - 2).astype(int)
    below, above = (data.depletion_log_prior[jnp.arange(3), cell + step] for step in (0, 1))
    return below + (place - cell) * (above - below)


def _dynamics(state: State, data: Data) -> Any:
    at, is_year = state.coordinates, data.is_year[1:] > 0
    jacobian = jnp.where(is_year, state.depletion_jacobian[1:] * state.catch_jacobian, 1)
    in_series = (
        state.process_error**2 / state.process_variance
        - at.log_process_precision
        + state.catch_error**2
    )
    in_padding = at.unbounded_log_depletion[1:] ** 2 + at.catch_innovation**2
    return jnp.log(jacobian) - 0.5 * jnp.where(is_year, in_series, in_padding)


def model_data(series: Series, priors: Priors, room_for_years: int = 0) -> Data:
    count = len(series.catch)
    padded = -(-max(count, room_for_years) // _YEARS_PER_SHAPE) * _YEARS_PER_SHAPE

    def pad(values: Any) -> Floats:
        return np.pad(values, (0, padded - count))

    lognormals = (priors.r, priors.carrying_capacity, priors.catchability, priors.first_year_state)
    log_units = np.log([1, priors.msy_guess, series.mean_index / priors.msy_guess, 1])
    catch = pad(series.smoothed_catch / priors.msy_guess)
    data = Data(
        catch=catch,
        log_least_biomass=np.log(catch.clip(min=1e-12) / _HIGHEST_HARVEST_FRACTION),
        log_least_depletion=np.log([_LOWEST_FIRST_DEPLETION] + [_LOWEST_DEPLETION] * (padded - 1)),
        log_index=pad(np.nan_to_num(np.log(series.corrected_index / series.mean_index))),
        has_index=pad(series.has_index),
        is_year=pad(np.ones(count)),
        prior_log_mean=np.array([each.log_mean for each in lognormals]) - log_units,
        prior_log_sd=np.array([each.log_sd for each in lognormals]),
        r_k_correlation=np.array(priors.r_k_correlation),
        depletion_years=np.array([pad(series.years == each.year) for each in priors.depletions]),
        depletion_log_prior=np.array([_blurred_log_beta(each) for each in priors.depletions]),
    )
    # A change of unit alters the last bits, which a chain would amplify into different draws.
    return Data(*(np.round(np.asarray(values, float), 8) for values in data))


def _blurred_log_beta(prior: Depletion) -> Floats:
    """On _GRID, up to a constant. CMSY++ ties depletion to a beta variable by a narrow normal."""
    a, b = prior.shapes
    middles = np.arange(_GRID_STEP / 2, 1, _GRID_STEP)
    log_mass = (a - 1) * np.log(middles) + (b - 1) * np.log1p(-middles)
    # The density may be infinite at either end, so those two cells are integrated.
    log_mass[[0, -1]] += (np.array([a, b]) - 1) * np.log(2) - np.log([a, b])
    blur = -0.5 * ((_GRID[:, None] - middles) / _DEPLETION_BLUR_SD) ** 2
    return special.logsumexp(log_mass + blur, axis=1)


def starting_point(data: Data, priors: Priors) -> tuple[Floats, Floats]:
    """A plausible position, and rough posterior SDs: the index's trend, at the priors' level."""
    years = np.arange(len(data.catch))
    seen = data.has_index > 0
    trend = np.interp(years, years[seen], data.log_index[seen])
    weights = np.exp(-0.5 * ((years[:, None] - years) / 1.5) ** 2)
    trend = weights @ trend / weights.sum(axis=1)
    level = np.average(
        np.log([each.mean for each in priors.depletions]) - data.depletion_years @ trend,
        weights=[(each.mean / each.sd) ** 2 for each in priors.depletions],
    )
    log_depletion = np.clip(trend + level, np.log(0.02), np.log(0.9)) * data.is_year
    # Large enough that no year's catch takes more than half the stock.
    log_k = max(data.prior_log_mean[1], np.log(2 * np.max(data.catch / np.exp(log_depletion))))
    log_q = np.mean((data.log_index - log_k - log_depletion)[seen])
    start = Coordinates(
        data.prior_log_mean[0], log_k, log_q, np.log(50), np.log(50), log_depletion, 0 * years[1:]
    )
    spread = Coordinates(
        0.15, 0.1, 0.1, 0.4, 0.6, np.where(data.is_year, 0.07, 1), 1 + 0 * years[1:]
    )
    return np.hstack(start), np.hstack(spread)
