"""The likelihoods of age samples that estimate their own weight. Age is the last axis."""

import numpy as np

from analysis_py.science.catch_at_age.arrays import Array
from analysis_py.science.population import array_module

# Stirling's series, in odd powers of 1/x, is good to 1e-11 from this x on.
_STIRLING_FROM = 6
_STIRLING = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188)


def effective_size(size: Array, log_theta: Array) -> Array:
    """The multinomial sample that varies as much as a Dirichlet-multinomial one of this size."""
    theta = array_module(size, log_theta).exp(log_theta)
    return (1 + theta * size) / (1 + theta)


def dirichlet_multinomial(counts: Array, shares: Array, log_theta: Array) -> Array:
    """The negative log likelihood, less the multinomial coefficient, of alpha = theta n shares."""
    xp = array_module(counts, shares, log_theta)
    size = counts.sum(axis=-1, keepdims=True)
    # The whole sample comes last, so that one pass serves it and the ages.
    fish = xp.concatenate([counts, size], axis=-1)
    parts = xp.concatenate([shares, xp.ones_like(size)], axis=-1)
    alpha = xp.where(fish > 0, xp.exp(log_theta)[..., None] * size * parts, 1.0)
    before, after = _log_gamma(xp.stack([alpha, alpha + fish]))
    return (after - before) @ np.append(-np.ones(counts.shape[-1]), 1.0)


def log_ratio_errors(observed: Array, shares: Array) -> tuple[Array, Array]:
    """Observed less fitted log ratios to the oldest age with fish, and which ages have a ratio."""
    xp = array_module(observed, shares)
    has_fish = observed > 0
    is_oldest = has_fish & (xp.cumsum(has_fish, axis=-1) == has_fish.sum(axis=-1, keepdims=True))
    errors = xp.log(xp.where(has_fish, observed, 1.0)) - xp.log(xp.where(has_fish, shares, 1.0))
    has_ratio = has_fish & ~is_oldest
    return (errors - (errors * is_oldest).sum(axis=-1, keepdims=True)) * has_ratio, has_ratio


def _log_gamma(x: Array) -> Array:
    """Less a constant. JAX's own has derivatives that are slow both to compile and to run."""
    xp, far = array_module(x), x + _STIRLING_FROM
    series, inverse = 0.0, 1 / far
    for coefficient in reversed(_STIRLING):
        series = series * inverse**2 + coefficient
    pair = x * (x + 5)  # x (x + 1) ... (x + 5) is pair (pair + 4) (pair + 6)
    return (
        (far - 0.5) * xp.log(far) - far + series * inverse - xp.log(pair * (pair + 4) * (pair + 6))
    )
