"""Hamiltonian Monte Carlo for every Bayesian model, on BlackJAX's kernel and diagnostics.

All chains move in step, so one vectorised gradient serves them all, and they tune one step size
and one dense metric together. Data, lengths and tuning are arguments of the compiled program:
every data set of one shape shares a compilation, however long it has to run.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from blackjax import diagnostics as chain_diagnostics
from blackjax.adaptation.step_size import dual_averaging_adaptation
from blackjax.mcmc import hmc
from numpy.typing import ArrayLike, NDArray

from analysis_py.jax_setup import jax, jnp

Floats = NDArray[np.float64]
LogDensity = Callable[[Any, Any], Any]
Monitor = Callable[[Floats], Mapping[str, Floats]]

CHAINS = 16
DRAWS_PER_CHAIN = 500
MAX_R_HAT = 1.01
MAX_DIVERGENT_SHARE = 0.01

_BLOCK = 25  # draws per call of the compiled program
_MAX_LEAPFROG_STEPS = 256


class _Effort(NamedTuple):
    warm_up_blocks: tuple[int, ...]  # the metric is estimated again after each entry but the last
    acceptance: float
    trajectory_length: float  # mean, in posterior standard deviations
    thinning: int


# Tried in turn until the chains converge.
_EFFORTS = (
    _Effort((1, 1, 2, 4, 1), 0.8, 2.0, 1),
    _Effort((2, 4, 8, 2), 0.9, 3.0, 3),
    _Effort((4, 8, 16, 4), 0.95, 4.0, 10),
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
    attempts: int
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
    min_effective_draws: float = 2000,
) -> Posterior:
    """Draws from a posterior, retuning and lengthening the run until it converges or cannot.

    `log_density(position, data)` takes one unconstrained vector. Define it at module level, and
    pad `data` (any tree of arrays) to a few shapes, so that compilations are reused. Chains start
    at `start` plus normal noise of `spread`, a rough posterior SD for each parameter.
    `monitor(positions)` names the quantities, each by chain and draw, that must converge.
    """
    chains = _Chains(log_density, data, np.asarray(start, float), np.asarray(spread, float), seed)
    for attempt, effort in enumerate(_EFFORTS, start=1):
        chains.warm_up(effort)
        positions, divergences = chains.run(DRAWS_PER_CHAIN // _BLOCK, effort, effort.thinning)
        iterations = CHAINS * DRAWS_PER_CHAIN * effort.thinning
        diagnostics = {name: diagnose(draws) for name, draws in monitor(positions).items()}
        problems = _problems(diagnostics, divergences / iterations, min_effective_draws)
        posterior = Posterior(positions, diagnostics, divergences, iterations, attempt, problems)
        if posterior.converged:
            break
    return posterior


def diagnose(draws: Floats) -> Diagnostic:
    """Convergence of one quantity, given by chain and draw."""
    return Diagnostic(*map(float, _diagnose(draws)))


@jax.jit
def _diagnose(draws: Any) -> tuple[Any, Any]:
    return chain_diagnostics.rhat(draws), chain_diagnostics.ess_bulk(draws)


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
        self._scale = np.diag(np.broadcast_to(spread, start.shape))  # Cholesky factor of the metric
        self._step_size = 0.1

    def warm_up(self, effort: _Effort) -> None:
        *windows, last = effort.warm_up_blocks
        for blocks in windows:
            positions, _ = self.run(blocks, effort, adapt=True)
            self._estimate_metric(positions[:, positions.shape[1] // 4 :])
        self.run(last, effort, adapt=True)

    def run(
        self, blocks: int, effort: _Effort, thinning: int = 1, *, adapt: bool = False
    ) -> tuple[Floats, int]:
        """Positions by chain and draw, and the number of divergences."""
        kept, divergences = [], 0
        inverse_scale = np.linalg.inv(self._scale)
        for _ in range(blocks):
            tuning = _Tuning(
                self._step_size, effort.acceptance, effort.trajectory_length, thinning, adapt
            )
            whitened, step_size, diverged = self._advance(
                self._random.integers(2**63),
                self._positions @ inverse_scale.T,
                self._scale,
                tuning,
            )
            kept.append(np.asarray(whitened) @ self._scale.T)
            self._positions, self._step_size = kept[-1][-1], float(step_size)
            divergences += int(diverged)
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
    trajectory_length: float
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
        length = tuning.trajectory_length * jax.random.uniform(keys[1], minval=0.5, maxval=1.5)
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
