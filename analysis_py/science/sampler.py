"""Hamiltonian Monte Carlo for every Bayesian model, on BlackJAX's kernel and diagnostics.

All chains move in step, so one vectorised gradient serves them all, and they tune one step size
and one dense metric together. Data, lengths and tuning are arguments of the compiled program:
every data set of one shape shares a compilation, however long it has to run.

The warm-up is not BlackJAX's `window_adaptation`, which tunes each chain apart and fixes the
number of steps when it compiles.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from blackjax.adaptation.step_size import dual_averaging_adaptation
from blackjax.diagnostics import effective_sample_size, potential_scale_reduction
from blackjax.mcmc import hmc
from numpy.typing import ArrayLike, NDArray
from scipy import special, stats

from analysis_py.jax_setup import jax, jnp
from analysis_py.science.arrays import Floats

LogDensity = Callable[[Any, Any], Any]
Monitor = Callable[[Floats], Mapping[str, Floats]]

CHAINS = 16
MAX_R_HAT = 1.01
MAX_DIVERGENT_SHARE = 0.01

_BLOCK = 25  # draws per call of the compiled program
_TRAJECTORY_LENGTH = 2.0  # on average, in posterior standard deviations
_MAX_LEAPFROG_STEPS = 100
_LEAST_STEP_SIZE = 1e-9
# Runs stop growing here. A count, not a time, so that every machine gives the same answer.
_LEAPFROG_BUDGET = 1_000_000


class _Effort(NamedTuple):
    warm_up_blocks: tuple[int, ...]  # the metric is estimated again after each entry but the last
    acceptance: float
    doublings: int  # how often the run may be made twice as long
    promising_r_hat: float  # above this, a longer run is not worth trying


# Tried in turn until the chains converge.
_EFFORTS = (
    _Effort((1, 1, 2, 3, 1), acceptance=0.9, doublings=2, promising_r_hat=1.04),
    _Effort((4, 8, 16, 2), acceptance=0.9, doublings=7, promising_r_hat=1.5),
    _Effort((8, 16, 4), acceptance=0.98, doublings=6, promising_r_hat=1.5),
)


class Diagnostic(NamedTuple):
    """Rank-normalised split R-hat and bulk effective sample size (Vehtari et al. 2021)."""

    r_hat: float
    effective_draws: float


@dataclass(frozen=True)
class Posterior:
    positions: Floats  # chain, draw, parameter
    diagnostics: Mapping[str, Diagnostic]
    divergences: int
    iterations: int  # after warm-up, over all chains
    tunings: int
    problems: tuple[str, ...]  # why it has not converged

    @property
    def converged(self) -> bool:
        return not self.problems


def sample(
    log_density: LogDensity,
    data: Any,
    start: ArrayLike,
    spread: ArrayLike,
    *,
    monitor: Monitor,
    seed: int,
    draws_per_chain: int = 500,
    min_effective_draws: float = 2000,
) -> Posterior:
    """Draws from a posterior, retuning and lengthening the run until it converges or cannot.

    `log_density(position, data)` takes one unconstrained vector. Define it at module level, and
    pad `data` (any tree of arrays) to a few shapes, so that compilations are reused. Chains start
    at `start` plus normal noise of `spread`, a rough posterior SD for each parameter.
    `monitor(positions)` names the quantities, each by chain and draw, that must converge.
    """
    chains = _Chains(log_density, data, np.asarray(start, float), np.asarray(spread, float), seed)
    blocks = -(-draws_per_chain // _BLOCK)
    for tunings, effort in enumerate(_EFFORTS, start=1):
        chains.warm_up(effort)
        for positions, iterations, divergences in chains.ever_longer_runs(blocks, effort):
            found = {name: diagnose(draws) for name, draws in monitor(positions).items()}
            problems = _problems(found, divergences / iterations, min_effective_draws)
            posterior = Posterior(positions, found, divergences, iterations, tunings, problems)
            worst_r_hat = np.max([each.r_hat for each in found.values()])
            if posterior.converged or np.isnan(worst_r_hat) or chains.are_spent:
                return posterior
            diverges = divergences / iterations > MAX_DIVERGENT_SHARE
            if diverges or worst_r_hat > effort.promising_r_hat:
                break
        # After a thorough warm-up, only divergences call for still smaller steps.
        if tunings > 1 and not diverges:
            break
    return posterior


def diagnose(draws: Floats) -> Diagnostic:
    """Convergence of one quantity, given by chain and draw.

    These are BlackJAX's `rhat` and `ess_bulk` with the ranking done outside JAX, whose sort would
    take as long as the sampling.
    """
    halves = np.vstack(np.hsplit(draws[:, : draws.shape[1] // 2 * 2], 2))
    folded = np.abs(halves - np.median(halves))
    return Diagnostic(*map(float, _diagnose(_normal_scores(halves), _normal_scores(folded))))


def _normal_scores(draws: Floats) -> Floats:
    ranks = stats.rankdata(draws).reshape(draws.shape)
    return special.ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))


@jax.jit
def _diagnose(bulk: Any, tails: Any) -> tuple[Any, Any]:
    r_hat = jnp.maximum(potential_scale_reduction(bulk), potential_scale_reduction(tails))
    return r_hat, effective_sample_size(bulk)


def _problems(
    diagnostics: Mapping[str, Diagnostic], divergent_share: float, min_effective_draws: float
) -> tuple[str, ...]:
    problems = []
    for name, (r_hat, effective_draws) in diagnostics.items():
        # Negated, so that NaN fails.
        if not r_hat < MAX_R_HAT:
            problems.append(f"R-hat of {name} is {r_hat:.3f}, not below {MAX_R_HAT}")
        elif not effective_draws >= min_effective_draws:
            problems.append(
                f"{name} has {effective_draws:.0f} effective draws, not {min_effective_draws:.0f}"
            )
    if divergent_share > MAX_DIVERGENT_SHARE:
        problems.append(f"{divergent_share:.1%} of the trajectories diverged")
    return tuple(problems)


class _Chains:
    """Where the chains are, and how they are tuned."""

    def __init__(
        self, log_density: LogDensity, data: Any, start: Floats, spread: Floats, seed: int
    ) -> None:
        self._advance = partial(_advance, log_density, jax.device_put(data))
        self._random = np.random.default_rng(seed)
        self._positions = start + spread * self._random.standard_normal((CHAINS, start.size))
        # The Cholesky factor of the metric.
        self._scale: NDArray[np.floating] = np.diag(np.broadcast_to(spread, start.shape))
        self._step_size = 0.1
        self._leapfrog_steps = 0.0

    @property
    def are_spent(self) -> bool:
        return self._leapfrog_steps > _LEAPFROG_BUDGET

    def warm_up(self, effort: _Effort) -> None:
        *windows, last = effort.warm_up_blocks
        for blocks in windows:
            positions, _ = self._run(blocks, effort, adapt=True)
            self._estimate_metric(positions[:, positions.shape[1] // 4 :])
        self._run(last, effort, adapt=True)

    def ever_longer_runs(self, blocks: int, effort: _Effort) -> Iterator[tuple[Floats, int, int]]:
        """Positions, iterations and divergences so far, as the run doubles in length.

        Thinning keeps the number of draws, and so the memory and the compiled shapes, the same.
        """
        positions, divergences = self._run(blocks, effort)
        draws = positions.shape[1]
        yield positions, CHAINS * draws, divergences
        for doubling in range(1, effort.doublings + 1):
            later, later_divergences = self._run(-(-blocks // 2), effort, thinning=2**doubling)
            positions = np.hstack([positions[:, 1::2], later])[:, -draws:]
            divergences += later_divergences
            yield positions, CHAINS * draws * 2**doubling, divergences

    def _run(
        self, blocks: int, effort: _Effort, thinning: int = 1, *, adapt: bool = False
    ) -> tuple[Floats, int]:
        """Positions by chain and draw, and the number of divergences."""
        kept, divergences = [], 0
        inverse_scale = np.linalg.inv(self._scale)
        for _ in range(blocks):
            tuning = _Tuning(self._step_size, effort.acceptance, thinning, adapt)
            whitened, step_size, diverged = self._advance(
                self._random.integers(2**63),
                self._positions @ inverse_scale.T,
                self._scale,
                tuning,
            )
            kept.append(np.asarray(whitened) @ self._scale.T)
            self._positions = kept[-1][-1]
            self._step_size = max(float(step_size), _LEAST_STEP_SIZE)
            divergences += int(diverged)
            steps = min(_TRAJECTORY_LENGTH / self._step_size, _MAX_LEAPFROG_STEPS)
            self._leapfrog_steps += _BLOCK * thinning * steps
        return np.concatenate(kept).swapaxes(0, 1), divergences

    def _estimate_metric(self, positions: Floats) -> None:
        """The draws' covariance, shrunk towards the metric so far while they are few."""
        draws = positions.reshape(-1, positions.shape[-1])
        weight = len(draws) / (len(draws) + draws.shape[1])
        covariance = weight * np.atleast_2d(np.cov(draws.T))
        self._scale = np.linalg.cholesky(covariance + (1 - weight) * self._scale @ self._scale.T)


class _Tuning(NamedTuple):
    step_size: float
    acceptance: float
    thinning: int
    adapt: bool


@partial(jax.jit, static_argnums=0)
def _advance(
    log_density: LogDensity, data: Any, seed: Any, whitened: Any, scale: Any, tuning: _Tuning
) -> tuple[Any, Any, Any]:
    """One block of draws, in coordinates in which the metric is the identity."""

    def whitened_density(position: Any) -> Any:
        return log_density(scale @ position, data)

    kernel = hmc.build_kernel()
    identity = jnp.ones(whitened.shape[1])
    start_adapting, adapt, adapted_step_size = dual_averaging_adaptation(tuning.acceptance)

    def iterate(_: Any, carry: Any) -> Any:
        key, states, adaptation, divergences = carry
        keys = jax.random.split(key, CHAINS + 2)
        step_size = jnp.where(tuning.adapt, jnp.exp(adaptation.log_step_size), tuning.step_size)
        # A varying length keeps trajectories from circling back to where they began.
        length = _TRAJECTORY_LENGTH * jax.random.uniform(keys[1], minval=0.5, maxval=1.5)
        steps = jnp.clip(jnp.ceil(length / step_size), 1, _MAX_LEAPFROG_STEPS).astype(int)
        states, info = jax.vmap(
            lambda key, state: kernel(key, state, whitened_density, step_size, identity, steps)
        )(keys[2:], states)
        adaptation = adapt(adaptation, info.acceptance_rate.mean())
        return keys[0], states, adaptation, divergences + info.is_divergent.sum()

    def draw(carry: Any, _: None) -> tuple[Any, Any]:
        carry = jax.lax.fori_loop(0, tuning.thinning, iterate, carry)
        return carry, carry[1].position

    states = jax.vmap(lambda position: hmc.init(position, whitened_density))(whitened)
    # Dual averaging aims ten times above where it starts; here the start is already near.
    adaptation = start_adapting(tuning.step_size)._replace(mu=jnp.log(tuning.step_size))
    (_, _, adaptation, divergences), positions = jax.lax.scan(
        draw, (jax.random.key(seed), states, adaptation, 0), length=_BLOCK
    )
    step_size = jnp.where(tuning.adapt, adapted_step_size(adaptation), tuning.step_size)
    return positions, step_size, divergences
