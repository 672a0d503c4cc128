"""One minimiser for every likelihood, with one set of convergence checks.

Each round factorises one matrix of second derivatives, which is dear, and then takes several
quasi-Newton steps that start from it and cost only a gradient each.

It is not `scipy.optimize.minimize`, whose methods lack the combination: L-BFGS-B keeps to bounds
but cannot start from a known Hessian, and the trust-region methods that take one either have no
bounds or want it anew at every step. None returns a checked covariance.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import lapack

from analysis_py.science.arrays import Floats, Mask

Vector = Floats  # a public name of the first release

GRADIENT_TOLERANCE = 1e-4
_GRADIENT_GOAL = 1e-6
_STEPS_PER_ROUND = 12
_HALVINGS = 30
_MOST_STALLS = 5
_MOST_NAMED = 4
_SHORTEST_USEFUL_STEP = 0.01
# Once a round gains less than this, the exact Hessian is a better guide than the expected one.
_NEARLY_THERE = 0.05
_HARDLY_ANY_GAIN = 1e-3
_ROUNDING = 1e-14
# A variance this many times what it would be with the other parameters known is a flat ridge.
_MOST_INFLATION = 1e9


@dataclass(frozen=True)
class Objective:
    """A negative log likelihood of one vector of parameters.

    Without `hessian`, differences of the gradient stand in. `information` is a matrix that is
    never indefinite, such as the expected Hessian, to steer by while far from the minimum.
    With `is_hessian_dear` it is steered by for as long as that makes headway. A parameter whose
    bounds are equal is fixed, and one whose SD exceeds `run_off_sd` is refused. `rounding` is the
    relative error of the value. An objective with a `search` of its own is minimised by that.
    With `is_bound_failure`, a search that has settled against a bound is not polished.
    """

    value_and_gradient: Callable[[Floats], tuple[Any, Any]]
    hessian: Callable[[Floats], Any] | None = None
    information: Callable[[Floats], Any] | None = None
    lower: ArrayLike = -np.inf
    upper: ArrayLike = np.inf
    names: Sequence[str] = ()
    longest_step: float = np.inf
    is_hessian_dear: bool = False
    rounding: float = _ROUNDING
    run_off_sd: float = np.inf
    is_bound_failure: bool = False
    steps_per_round: int = _STEPS_PER_ROUND
    search: Callable[["Objective", Floats], "Fit"] | None = None

    @classmethod
    def of_value(cls, value: Callable[[Floats], Any], **options: Any) -> "Objective":
        """For a function without a gradient, whose parameters are of the order of 1."""
        return cls(lambda at: (value(at), differences(value, at)), **options)


@dataclass(frozen=True)
class Fit:
    """`covariance` is None without a positive-definite Hessian; it is 0 for one on a bound."""

    parameters: Floats
    value: float
    gradient: Floats
    on_bound: Mask
    largest_gradient: float
    covariance: Floats | None
    steps: int
    problems: tuple[str, ...]
    # The parameters that the problems are about, by position, the most involved first.
    suspects: tuple[int, ...] = ()

    @property
    def converged(self) -> bool:
        return not self.problems

    @property
    def sd(self) -> Floats:
        if self.covariance is None:
            return np.full(self.parameters.shape, np.nan)
        return np.sqrt(np.diag(self.covariance))


def minimise(objective: Objective, start: ArrayLike, most_rounds: int = 200) -> Fit:
    """The nearest minimum. A failure is never raised: it is told in the fit's `problems`."""
    if objective.search:
        return objective.search(objective, np.asarray(start, dtype=float))
    with np.errstate(all="ignore"):
        search = _Search(objective, np.asarray(start, dtype=float))
        is_near, stalls = False, 0
        for _ in range(most_rounds):
            before, steepest = search.value, search.largest_gradient()
            if not np.isfinite(before) or steepest < _GRADIENT_GOAL or stalls == _MOST_STALLS:
                break
            search.take_round(exact=is_near, most_steps=objective.steps_per_round)
            gain, is_slow = before - search.value, search.largest_gradient() > steepest / 2
            is_near = gain < _NEARLY_THERE and (is_slow or not objective.is_hessian_dear)
            is_stalled = gain <= search.noise and is_slow
            stalls += is_stalled
            if is_stalled and search.largest_gradient() < GRADIENT_TOLERANCE:
                break
            if objective.is_bound_failure and gain < _HARDLY_ANY_GAIN and search.on_bound().any():
                break
        return _checked(search)


def refine(objective: Objective, start: ArrayLike, most_steps: int = 60) -> Fit:
    """The minimum near a start where `information` is already close to the Hessian.

    It is one long round, which stops as soon as the fit passes. The checks are `minimise`'s.
    """
    if objective.search:
        return minimise(objective, start)
    with np.errstate(all="ignore"):
        search = _Search(objective, np.asarray(start, dtype=float))
        if np.isfinite(search.value):
            search.take_round(exact=False, most_steps=most_steps, goal=GRADIENT_TOLERANCE)
        if search.largest_gradient() < GRADIENT_TOLERANCE:
            return _checked(search)
    return minimise(objective, search.at)


def holding(objective: Objective, at: Floats, held: Sequence[int]) -> Objective:
    is_held = np.isin(np.arange(len(at)), held)
    lower, upper = (np.where(is_held, at, each) for each in (objective.lower, objective.upper))
    return replace(objective, lower=lower, upper=upper)


def profile(objective: Objective, fit: Fit, position: int, values: Iterable[float]) -> list[Fit]:
    """The best fit with one parameter held at each of the values in turn."""
    fits = []
    for value in values:
        lower, upper = _bounds(objective, fit.parameters)
        lower[position] = upper[position] = value
        start = fit.parameters
        if fit.covariance is not None and fit.covariance[position, position] > 0:
            slope = fit.covariance[position] / fit.covariance[position, position]
            start = start + slope * (value - start[position])
        fits.append(minimise(replace(objective, lower=lower, upper=upper), start))
    return fits


def jitter(
    objective: Objective,
    start: Floats,
    runs: int,
    spread: ArrayLike,
    seed: int,
    mapper: Callable[..., Iterable[Fit]] = map,
) -> list[Fit]:
    """Fits from starts scattered normally about `start`, to look for a lower minimum."""
    starts = np.random.default_rng(seed).normal(start, np.asarray(spread), (runs, len(start)))
    return list(mapper(partial(minimise, objective), list(starts)))


def differences(function: Callable[[Floats], Any], at: Floats, step: float = 1e-5) -> Floats:
    """Central differences, with the parameter as the last axis: a gradient or a Jacobian."""
    sizes = step * np.maximum(np.abs(at), 1.0)
    columns = [
        (np.asarray(function(at + shift)) - np.asarray(function(at - shift))) / (2 * size)
        for size, shift in zip(sizes, np.diag(sizes), strict=True)
    ]
    return np.stack(columns, axis=-1)


def _bounds(objective: Objective, like: Floats) -> tuple[Floats, Floats]:
    zeros = np.zeros_like(like)
    return zeros + np.asarray(objective.lower), zeros + np.asarray(objective.upper)


@dataclass
class _Search:
    objective: Objective
    at: Floats
    steps: int = 0
    damping: float = 0.0
    value: float = field(init=False)
    gradient: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.lower, self.upper = _bounds(self.objective, self.at)
        self.at = np.clip(self.at, self.lower, self.upper)
        self.value, self.gradient = self._evaluate(self.at)

    @property
    def noise(self) -> float:
        return self.objective.rounding * (1 + abs(self.value))

    def free(self) -> Mask:
        """All but the parameters that the gradient presses against a bound."""
        pressed_down = (self.at <= self.lower) & (self.gradient >= 0)
        return ~(pressed_down | ((self.at >= self.upper) & (self.gradient <= 0)))

    def on_bound(self) -> Mask:
        return ~self.free() & (self.lower < self.upper)

    def largest_gradient(self) -> float:
        return float(np.abs(self.gradient[self.free()]).max(initial=0.0))

    def hessian(self) -> Floats:
        if self.objective.hessian:
            return np.asarray(self.objective.hessian(self.at))
        matrix = differences(lambda at: self._evaluate(at)[1], self.at, step=1e-4)
        return (matrix + matrix.T) / 2

    def take_round(self, *, exact: bool, most_steps: int, goal: float = _GRADIENT_GOAL) -> None:
        free = self.free()
        factor = self._factorise(free, exact=exact)
        history: list[tuple[Floats, Floats]] = []
        for _ in range(most_steps):
            at, gradient = self.at, self.gradient
            direction = np.zeros_like(at)
            direction[free] = -_quasi_newton(factor, history, gradient[free])
            length = self._search_line(direction)
            arrived = self.largest_gradient() < goal
            if arrived or length < _SHORTEST_USEFUL_STEP or (self.free() != free).any():
                return
            moved, change = (self.at - at)[free], (self.gradient - gradient)[free]
            if moved @ change > 0:
                history.append((moved, change))

    def _evaluate(self, at: Floats) -> tuple[float, Floats]:
        value, gradient = self.objective.value_and_gradient(at)
        gradient = np.asarray(gradient, dtype=float)
        return (float(value) if np.isfinite(value + gradient.sum()) else np.inf), gradient

    def _factorise(self, free: Mask, *, exact: bool) -> Floats:
        """A Cholesky factor, damped until it exists and its step is not too long."""
        information = self.objective.information
        matrix = self.hessian() if exact or not information else np.asarray(information(self.at))
        matrix = _part(matrix, free)
        if not np.isfinite(matrix).all():
            matrix = np.eye(len(matrix))
        diagonal = np.diag(matrix)
        size = np.where(diagonal == 0, 1.0, np.abs(diagonal))
        inflation, damping = 1e-12, self.damping / 30
        while True:
            damped = matrix.copy()
            np.fill_diagonal(damped, diagonal + inflation * size + damping)
            factor, failed = lapack.dpotrf(damped.T, lower=True, overwrite_a=True, clean=False)
            if failed:
                inflation = max(10 * inflation, 1e-7)
                continue
            longest = np.abs(_solve(factor, self.gradient[free])).max()
            if not longest > 2 * self.objective.longest_step:
                self.damping = damping
                return factor
            damping = max(10 * damping, 0.01 * self.largest_gradient())

    def _search_line(self, direction: Floats) -> float:
        """Moves downhill, bending along the bounds. Returns the share of the step taken."""
        room = (np.where(direction > 0, self.upper, self.lower) - self.at) / direction
        first_bound = room[room > 0].min(initial=np.inf) * (1 + 1e-12)
        length = min(1.0, self.objective.longest_step / np.abs(direction).max())
        for _ in range(_HALVINGS):
            trial = np.clip(self.at + length * direction, self.lower, self.upper)
            value, gradient = self._evaluate(trial)
            promised = min(self.gradient @ (trial - self.at), 0.0)
            if value <= self.value + 1e-4 * promised + self.noise:
                self.at, self.value, self.gradient = trial, value, gradient
                self.steps += 1
                return length
            length = first_bound if length / 2 < first_bound < length else length / 2
        return 0.0


def _part(matrix: Floats, kept: Mask) -> Floats:
    return matrix if kept.all() else matrix[kept][:, kept]


def _solve(factor: Floats, vector: Floats) -> Floats:
    return lapack.dpotrs(factor, vector, lower=True)[0]


def _quasi_newton(factor: Floats, history: list[tuple[Floats, Floats]], gradient: Floats) -> Floats:
    """The L-BFGS recursion, starting from the factorised matrix."""
    shares = []
    for moved, change in reversed(history):
        shares.append(moved @ gradient / (moved @ change))
        gradient = gradient - shares[-1] * change
    step = _solve(factor, gradient)
    for (moved, change), share in zip(history, reversed(shares), strict=True):
        step = step + moved * (share - change @ step / (moved @ change))
    return step


def _checked(search: _Search) -> Fit:
    free = search.free()
    names = search.objective.names or [f"parameter {n + 1}" for n in range(len(free))]
    problems, suspects, covariance = [], [], None
    if not np.isfinite(search.value):
        problems.append("The likelihood cannot be computed at the starting values.")
    else:
        if search.largest_gradient() >= GRADIENT_TOLERANCE:
            suspects.append(int(np.argmax(np.abs(search.gradient) * free)))
            problems.append(
                f"The search stopped with a gradient of {search.largest_gradient():.2g} for"
                f" {names[suspects[0]]}; it must be below {GRADIENT_TOLERANCE:g}."
            )
        hessian = _part(search.hessian(), free)
        inverse = _inverse(hessian)
        if inverse is None:
            flat = [int(each) for each in np.flatnonzero(free)[_flattest(hessian)]]
            suspects += flat
            problems.append(
                "The Hessian is not positive definite: the data do not determine"
                f" {', '.join(names[each] for each in flat[:_MOST_NAMED])}."
            )
        elif free.all():
            covariance = inverse
        else:
            covariance = np.zeros((len(free), len(free)))
            covariance[np.ix_(free, free)] = inverse
    if covariance is not None:
        sd = np.sqrt(np.diag(covariance))
        for each in np.flatnonzero(sd > search.objective.run_off_sd).tolist():
            suspects.append(each)
            problems.append(
                f"The data do not determine {names[each]}: it ran off to {search.at[each]:.3g},"
                f" with an SD of {sd[each]:,.0f}."
            )
    return Fit(
        parameters=search.at,
        value=search.value,
        gradient=search.gradient,
        on_bound=search.on_bound(),
        largest_gradient=search.largest_gradient(),
        covariance=covariance,
        steps=search.steps,
        problems=tuple(problems),
        suspects=tuple(suspects),
    )


def _inverse(hessian: Floats) -> Floats | None:
    if not hessian.size:
        return hessian
    factor, failed = lapack.dpotrf(hessian.T, lower=True)
    if failed:
        return None
    half = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
    inverse = np.ascontiguousarray(half + np.tril(half, -1).T)
    return inverse if (np.diag(inverse) * np.diag(hessian) < _MOST_INFLATION).all() else None


def _flattest(hessian: Floats) -> NDArray[np.intp]:
    """The parameters that move most along the direction of least curvature."""
    diagonal = np.diag(hessian)
    uninformed = ~(diagonal > 0) | ~np.isfinite(hessian).all(axis=0)
    if uninformed.any():
        return np.flatnonzero(uninformed)
    scale = np.sqrt(diagonal)
    movement = np.abs(np.linalg.eigh(hessian / np.outer(scale, scale))[1][:, 0])
    order = np.argsort(-movement, kind="stable")
    return order[movement[order] > 0.1 * movement.max()]
