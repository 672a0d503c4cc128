"""The marginal likelihood of a model's parameters, its exact gradient, and its minimum.

With f the joint negative log density of the data and the n states, x the states that minimise it,
and H its Hessian in the states there, the objective is f + ln det(H) / 2 - n ln(2 pi) / 2.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from analysis_py.science import optimiser
from analysis_py.science.arrays import Floats
from analysis_py.science.laplace.matrices import Factor, factorise
from analysis_py.science.optimiser import Objective

# Parameters are logarithms or the like. One whose SD is larger is on its way to infinity.
RUN_OFF_SD = 30.0
_STATE_TOLERANCE = 1e-9
_MOST_NEWTON_STEPS = 200
_HALVINGS = 20
_LONGEST_STATE_STEP = 4.0
_SURELY_DOWNHILL = 1e-5
# An old factor is kept for as long as each of its steps is this much shorter than the last.
_CONTRACTION = 0.15
_DIFFERENCE = 1e-6
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Slopes:
    """The gradients of f + trace(covariance @ H) / 2, with the covariance held.

    `crossed` is the second derivative of f alone, as [state, parameter].
    """

    by_parameters: Floats
    by_states: Floats
    crossed: Floats


class Joint(Protocol):
    """f at one set of parameters and states. Most points are never asked for their Hessian."""

    @property
    def value(self) -> float: ...

    @property
    def gradient(self) -> Floats:
        """In the states."""

    @property
    def hessian(self) -> Floats:
        """In the states: dense, or a band as `matrices` describes."""

    def slopes(self, covariance: Floats) -> Slopes:
        """`covariance` is the inverse of the Hessian, in the same form."""

    def information(self, solve: Callable[[Floats], Floats]) -> Floats | None:
        """A stand-in for the objective's Hessian that is never indefinite, to steer by.

        `solve` divides by H. With None, differences of the gradient are used, which is slower.
        """


# From the parameters and the states.
Model = Callable[[Floats, Floats], Joint]


@dataclass(frozen=True)
class Mode:
    """The most likely states for one set of parameters."""

    parameters: Floats
    states: Floats
    joint: Joint
    factor: Factor

    @cached_property
    def value(self) -> float:
        constant = len(self.states) * np.log(2 * np.pi) / 2
        return float(self.joint.value + self.factor.half_log_determinant - constant)

    @cached_property
    def slopes(self) -> Slopes:
        return self.joint.slopes(self.factor.inverse)

    @cached_property
    def gradient(self) -> Floats:
        slopes = self.slopes
        return slopes.by_parameters - self.factor.solve(slopes.by_states) @ slopes.crossed

    @cached_property
    def sensitivity(self) -> Floats:
        """How the states move with the parameters, as [state, parameter]."""
        return -self.factor.solve(self.slopes.crossed)

    def states_near(self, parameters: Floats) -> Floats:
        return self.states - self.factor.solve(self.slopes.crossed @ (parameters - self.parameters))


@dataclass(frozen=True)
class Fit:
    """`mode` is None if no states could be found even at the start."""

    outer: optimiser.Fit
    mode: Mode | None

    def covariance(self, by_states: Floats, by_parameters: Floats | float = 0.0) -> Floats:
        """Of quantities with these slopes, a row each, counting the parameters' uncertainty."""
        mode, spread = self._uncertainty()
        in_all = by_states @ mode.sensitivity + by_parameters
        return by_states @ mode.factor.solve(by_states.T) + in_all @ spread @ in_all.T

    def joint_covariance(self) -> Floats:
        """Of the parameters and then the states, as one dense matrix."""
        mode, spread = self._uncertainty()
        in_all = np.vstack([np.eye(len(spread)), mode.sensitivity])
        covariance = in_all @ spread @ in_all.T
        covariance[len(spread) :, len(spread) :] += mode.factor.solve(np.eye(len(mode.states)))
        return covariance

    def yearly_covariances(self) -> Floats:
        """Of each year's states in a banded model, as [year, state, state]."""
        mode, spread = self._uncertainty()
        years, _, size = mode.factor.inverse.shape
        moved = mode.sensitivity.reshape(years, size, -1)
        return mode.factor.inverse[:, :size] + moved @ spread @ moved.mT

    def _uncertainty(self) -> tuple[Mode, Floats]:
        if self.mode is None or self.outer.covariance is None:
            raise ValueError(f"The fit has no covariance. {' '.join(self.outer.problems)}")
        return self.mode, self.outer.covariance


def fit(model: Model, parameters: Floats, states: Floats, **options: Any) -> Fit:
    """The nearest minimum from this start. `options` are an `Objective`'s: bounds, names, etc."""
    marginal = Marginal(model, states)
    outer = optimiser.minimise(marginal.objective(**options), parameters)
    return Fit(outer, marginal.mode(outer.parameters))


class Marginal:
    """The objective. Each search for the states starts from the best point yet."""

    def __init__(self, model: Model, states: Floats) -> None:
        self._model, self._first_states = model, states
        self._best: Mode | None = None
        self._latest: Mode | None = None

    def objective(self, **options: Any) -> Objective:
        own = {"longest_step": 1.0, "rounding": _ROUNDING, "run_off_sd": RUN_OFF_SD}
        return Objective(
            self.value_and_gradient,
            self.hessian,
            self.information,
            is_hessian_dear=True,
            **(own | options),
        )

    def mode(self, parameters: Floats) -> Mode | None:
        for known in (self._latest, self._best):
            if known and np.array_equal(known.parameters, parameters):
                return known
        best = self._best
        if best is None:
            found = find_mode(self._model, parameters, self._first_states)
        else:
            found = find_mode(self._model, parameters, best.states_near(parameters))
            found = found or find_mode(self._model, parameters, best.states)
        if found and np.isfinite(found.gradient).all():
            self._latest = found
            if best is None or found.value < best.value + _ROUNDING * abs(best.value):
                self._best = found
        return found

    def value_and_gradient(self, parameters: Floats) -> tuple[float, Floats]:
        mode = self.mode(parameters)
        return (mode.value, mode.gradient) if mode else (np.inf, np.zeros_like(parameters))

    def information(self, parameters: Floats) -> Floats:
        mode = self.mode(parameters)
        matrix = mode.joint.information(mode.factor.solve) if mode else None
        return self.hessian(parameters) if matrix is None else matrix

    def hessian(self, parameters: Floats) -> Floats:
        """Differences of the gradient, over steps so short that the states need no search."""
        mode = self.mode(parameters)
        matrix = np.full((len(parameters), len(parameters)), np.nan)
        if mode is None:
            return matrix
        for position, shift in enumerate(_DIFFERENCE * np.eye(len(parameters))):
            moved = parameters + shift, mode.states + mode.sensitivity @ shift
            joint = self._model(*moved)
            if factor := factorise(joint.hessian):
                change = Mode(*moved, joint, factor).gradient - mode.gradient
                matrix[position] = change / _DIFFERENCE
        return (matrix + matrix.T) / 2


def find_mode(
    model: Model, parameters: Floats, states: Floats, tolerance: float = _STATE_TOLERANCE
) -> Mode | None:
    """Newton's method, damped where H is indefinite. None if it reaches no minimum."""
    with np.errstate(all="ignore"):
        joint = model(parameters, states)
        factor, damping, last_length = None, 0.0, np.inf
        for _ in range(_MOST_NEWTON_STEPS):
            is_fresh = factor is None
            if factor is None:
                factor, damping = _damped_factor(joint, damping)
                if factor is None:
                    return None
            step = -factor.solve(joint.gradient)
            length = np.abs(step).max()
            if is_fresh and length < tolerance:
                return None if damping else Mode(parameters, states, joint, factor)
            if not is_fresh and not tolerance / 10 < length < _CONTRACTION * last_length:
                factor = None
                continue
            share = min(1.0, _LONGEST_STATE_STEP / length)
            for _ in range(_HALVINGS):
                trial = model(parameters, states + share * step)
                enough = joint.value + 1e-4 * share * (joint.gradient @ step)
                if trial.value <= enough or length < _SURELY_DOWNHILL:
                    break
                share /= 2
            else:
                return None
            states, joint, last_length = states + share * step, trial, length
            if damping or share < 1:
                factor = None
    return None


def _damped_factor(joint: Joint, last_damping: float) -> tuple[Factor | None, float]:
    if not np.isfinite(joint.value):
        return None, 0.0
    hessian = joint.hessian
    for damping in (0.0, *max(last_damping / 10, 1e-3) * 5.0 ** np.arange(20)):
        if factor := factorise(hessian, damping):
            return factor, damping
    return None, 0.0
