"""Bayesian von Bertalanffy growth, with the likelihood and priors of BayesGrowth.

Linf and k trade off along a curved ridge, so the chains move in other coordinates: the length at
the sample's mean age, which the data fix almost alone; L0 as a share of it; k; and sigma.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, logit

from analysis_py.jax_setup import jax, jnp
from analysis_py.science.arrays import Floats
from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.life_history.growth import (
    GrowthPriors,
    LengthsByAge,
    length_at_age,
    lengths_by_age,
)
from analysis_py.science.sampler import Diagnostic, sample

PARAMETERS = ("linf", "growth_k", "l0", "growth_sigma")
_FEWEST_PADDED_AGES = 64
_FINEST_MEASUREMENT = 1e-4  # as a share of the longest fish


@dataclass(frozen=True)
class GrowthPosterior:
    draws: dict[str, Floats]
    diagnostics: dict[str, Diagnostic]
    divergences: int

    def lengths_at(self, ages: Floats) -> Floats:
        """Mean length, by age and draw."""
        return length_at_age(ages[:, None], *(self.draws[name] for name in PARAMETERS[:3]))


class _Problem(NamedTuple):
    fish: LengthsByAge
    priors: GrowthPriors
    mean_age: float


def fit_growth(ages: Floats, lengths: Floats, priors: GrowthPriors, seed: int) -> GrowthPosterior:
    fish = lengths_by_age(ages, lengths)
    if np.cov(ages, lengths)[0, 1] <= 0:
        raise NotEstimableError("length does not rise with age")
    # Without some scatter the posterior of sigma is improper.
    rounding_squares = ages.size * (_FINEST_MEASUREMENT * float(lengths.max())) ** 2
    fish = fish._replace(squares_within=fish.squares_within + rounding_squares)
    problem = _Problem(_padded(fish), GrowthPriors(*map(float, priors)), float(ages.mean()))

    def monitor(positions: Floats) -> dict[str, Floats]:
        natural = _natural(np.moveaxis(positions, -1, 0), problem, np, expit)
        return dict(zip(PARAMETERS, natural, strict=True))

    posterior = sample(_log_density, problem, *_start(problem), monitor=monitor, seed=seed)
    if not posterior.converged:
        raise NotEstimableError(
            f"the chains did not converge ({posterior.problems[0]}); try narrower priors"
        )
    draws = {name: values.ravel() for name, values in monitor(posterior.positions).items()}
    return GrowthPosterior(draws, dict(posterior.diagnostics), posterior.divergences)


def _padded(fish: LengthsByAge) -> LengthsByAge:
    """With ages that hold no fish added, so that nearly all groups share one compilation."""
    size = _FEWEST_PADDED_AGES
    while size < fish.ages.size:
        size *= 4
    ages, counts, means = (np.pad(each, (0, size - each.size)) for each in fish[:3])
    return LengthsByAge(ages, counts, means, fish.squares_within)


def _natural(position: Any, problem: _Problem, xp: Any, sigmoid: Any) -> tuple[Any, Any, Any, Any]:
    middle_length = xp.exp(position[0])
    l0 = middle_length * sigmoid(position[1])
    k = problem.priors.k_max * sigmoid(position[2])
    linf = l0 - (middle_length - l0) / xp.expm1(-k * problem.mean_age)
    return linf, k, l0, problem.priors.sigma_max * sigmoid(position[3])


def _log_density(position: Any, problem: _Problem) -> Any:
    linf, k, l0, sigma = _natural(position, problem, jnp, jax.nn.sigmoid)
    fish, priors = problem.fish, problem.priors
    misses = fish.mean_lengths - length_at_age(fish.ages, linf, k, l0)
    squares = fish.squares_within + jnp.sum(fish.counts * misses**2)
    log_likelihood = -fish.counts.sum() * jnp.log(sigma) - squares / (2 * sigma**2)
    log_prior = -0.5 * (
        ((linf - priors.linf_mean) / priors.linf_sd) ** 2
        + ((l0 - priors.l0_mean) / priors.l0_sd) ** 2
    )
    log_jacobian = (
        2 * position[0]
        - jnp.log(-jnp.expm1(-k * problem.mean_age))
        + jnp.sum(jax.nn.log_sigmoid(position[1:]) + jax.nn.log_sigmoid(-position[1:]))
    )
    return log_likelihood + log_prior + log_jacobian


def _start(problem: _Problem) -> tuple[Floats, Floats]:
    """A position near the mode, and rough SDs. For a given k the curve is linear in the rest."""
    fish, priors = problem.fish, problem.priors
    count = fish.counts.sum()
    prior_means = np.array([priors.linf_mean, priors.l0_mean])
    prior_precisions = np.array([priors.linf_sd, priors.l0_sd]) ** -2.0
    sigma = max(np.sqrt(fish.squares_within / count), 0.05 * fish.mean_lengths.max())

    candidates = []
    for k in priors.k_max * np.geomspace(0.002, 0.98, 80):
        design = np.column_stack([-np.expm1(-k * fish.ages), np.exp(-k * fish.ages)])
        weighted = design.T * fish.counts / sigma**2
        ends = np.linalg.solve(
            weighted @ design + np.diag(prior_precisions),
            weighted @ fish.mean_lengths + prior_precisions * prior_means,
        )
        ends = np.maximum(ends, [sigma, min(priors.l0_sd, 0.01 * sigma)])
        squares = fish.squares_within + fish.counts @ (fish.mean_lengths - design @ ends) ** 2
        cost = squares / sigma**2 + prior_precisions @ (ends - prior_means) ** 2
        candidates.append((cost, k, *ends, squares))
    _, k, linf, l0, squares = min(candidates)

    sigma = np.sqrt(squares / count)
    middle_length = length_at_age(problem.mean_age, linf, k, l0)
    shares = np.minimum([l0 / middle_length, k / priors.k_max, sigma / priors.sigma_max], 0.98)
    precision = np.sqrt(count) * middle_length / sigma
    spread = np.minimum([1 / precision, 5 / precision, 5 / precision, 1 / np.sqrt(count)], 0.3)
    return np.array([np.log(middle_length), *logit(shares)]), spread
