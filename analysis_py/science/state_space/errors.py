"""Normal errors about logarithms of sums: their density, and what the Laplace engine asks of it.

Each year has the same rows. A row's error is its target, less shift + power * s - crowding(s), with
s the logarithm of its sum. The target is an observation, or a state of that year or a later one.
So a year's errors depend on a window: its own states and those of the next `reach` years.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.state_space.correlation import Correlation, Structure
from analysis_py.science.state_space.sums import LogSums, Term, Terms, Traces

NONE = -1


@dataclass(frozen=True)
class Row:
    """The integers are positions of parameters. `shift` may vary by year.

    `target` is the place in the window of the state that is predicted, if it is a state.
    """

    terms: Sequence[Term]
    log_sd: int
    target: int = NONE
    shift: NDArray[np.intp] | int = NONE
    shift_sign: int = 1
    log_power: int = NONE
    log_crowding: int = NONE


class Rows:
    """Rows as arrays. Crowding is Beverton and Holt's if it `saturates`, and otherwise Ricker's."""

    def __init__(
        self,
        rows: Sequence[Row],
        terms: Terms,
        structures: Sequence[Structure],
        *,
        saturates: bool = False,
    ) -> None:
        years, size = len(terms.weight), terms.fishing.shape[1]
        self.terms, self.structures, self.saturates = terms, structures, saturates
        targets = np.array([row.target for row in rows])
        self.reach = max(int(targets.max()) // size, 0)
        self.targets = 1.0 * (targets[:, None] == np.arange((self.reach + 1) * size))
        self.shift = np.column_stack([np.broadcast_to(row.shift, years) for row in rows])
        self.shift_sign, self.log_sd, self.log_power, self.log_crowding = np.array(
            [(row.shift_sign, row.log_sd, row.log_power, row.log_crowding) for row in rows]
        ).T
        self.is_crowded = self.log_crowding != NONE


class Block:
    """Rows, which of them count in each year, and the logarithms observed: both [year, row]."""

    def __init__(self, rows: Rows, is_used: Mask, observed: Floats | float = 0.0) -> None:
        self.rows, self.is_used, self.observed = rows, is_used, observed
        self._correlation: tuple[bytes, Correlation] | None = None

    def correlation(self, parameters: Floats) -> Correlation | None:
        structures = self.rows.structures
        if not structures:
            return None
        key = b"".join(parameters[each.positions].tobytes() for each in structures)
        if not self._correlation or self._correlation[0] != key:
            self._correlation = key, Correlation(structures, parameters, *self._patterns)
        return self._correlation[1]

    def informs(self, parameters: Floats) -> Mask:
        """Which parameters the rows in use depend on."""
        rows, is_informed = self.rows, np.zeros(len(parameters) + 1, bool)
        for positions in (rows.shift, rows.log_sd, rows.log_power, rows.log_crowding):
            is_informed[np.broadcast_to(positions, self.is_used.shape)[self.is_used]] = True
        if correlation := self.correlation(parameters):
            positions, slopes = correlation.slopes
            is_informed[positions] = (slopes * (self.is_used.T @ self.is_used)).any(axis=(1, 2))
        return is_informed[:-1]

    @cached_property
    def _patterns(self) -> tuple[Mask, NDArray[np.intp]]:
        packed = np.ascontiguousarray(self.is_used).view(f"V{self.is_used.shape[1]}").ravel()
        _, first, pattern = np.unique(packed, return_index=True, return_inverse=True)
        return self.is_used[first], pattern


class Errors:
    """A block at one set of parameters and states. Derivatives are by each year's window."""

    def __init__(self, block: Block, parameters: Floats, states: Floats) -> None:
        rows, padded = block.rows, np.append(parameters, 0.0)
        self.block, self._size, self._count = block, states.shape[1], len(padded)
        self._sums = LogSums(rows.terms, states)
        self._power = np.exp(padded[rows.log_power])
        self._crowding = _crowding(rows, self._sums.value, padded)
        self.predicted = rows.shift_sign * padded[rows.shift] + self._power * self._sums.value
        self.predicted -= self._crowding[0]
        self._steepness = self._power - self._crowding[1]
        self.sd = np.exp(padded[rows.log_sd])
        self._scale, self._correlation = block.is_used / self.sd, block.correlation(parameters)
        targets = _windows(states, rows.reach) @ rows.targets.T if rows.targets.any() else 0.0
        self._errors = self._scale * (block.observed + targets - self.predicted)
        self._pulls = self._decorrelated(self._errors[..., None])[..., 0]
        constants = block.is_used.sum(axis=0) @ (padded[rows.log_sd] + np.log(2 * np.pi) / 2)
        self.value = np.vdot(self._errors, self._pulls) / 2 + constants
        if self._correlation:
            self.value += self._correlation.half_log_determinant

    def gradient(self) -> Floats:
        weights = self._scale * self._pulls
        gradient = weights @ self.block.rows.targets
        gradient[:, : self._size] -= self._sums.gradient(weights * self._steepness)
        return gradient

    def hessian(self) -> Floats:
        weights, slopes = self._scale * self._pulls, self._sums.slopes
        hessian = self._jacobian.mT @ self._pull_jacobian
        own = hessian[:, : self._size, : self._size]
        own -= self._sums.hessian(weights * self._steepness)
        if self.block.rows.is_crowded.any():
            own += (slopes.mT * (weights * self._crowding[2])[:, None]) @ slopes
        return hessian

    def slopes(self, covariance: Floats) -> tuple[Floats, Floats]:
        """Of the value + trace(covariance @ Hessian) / 2, by the parameters and by the states."""
        rows, size, scale, pulls = self.block.rows, self._size, self._scale, self._pulls
        sums, crowding, own = self._sums, self._crowding, covariance[:, :size, :size]
        traces = Traces(sums, own)
        with_sums = sums.slopes @ own if rows.is_crowded.any() else None
        variances = 0.0 if with_sums is None else np.vecdot(with_sums, sums.slopes)
        curving = scale * (crowding[2] * variances - self._steepness * traces.value)
        # Each `on_` is the slope of the whole in that piece.
        on_errors = pulls + self._decorrelated(curving[..., None])[..., 0] / 2
        on_jacobian = self._pull_jacobian @ covariance
        on_mean, on_trace = -scale * on_errors, -scale * pulls / 2
        on_steepness = on_trace * traces.value
        on_steepness -= scale * np.vecdot(on_jacobian[..., :size], sums.slopes)
        on_crowding = -on_mean * crowding[1] - on_steepness * crowding[2]
        on_crowding -= on_trace * variances * crowding[3]
        on_sd = self.block.is_used - on_errors * self._errors - pulls * curving / 2
        on_sd -= np.vecdot(on_jacobian, self._jacobian)
        on_power = self._power * (on_mean * sums.value + on_steepness)

        by_parameters = np.zeros(self._count)
        np.add.at(by_parameters, rows.shift, rows.shift_sign * on_mean)
        np.add.at(by_parameters, rows.log_sd, on_sd.sum(axis=0))
        np.add.at(by_parameters, rows.log_power, on_power.sum(axis=0))
        np.add.at(by_parameters, rows.log_crowding, on_crowding.sum(axis=0))
        if self._correlation:
            positions, slopes = self._correlation.slopes
            on_matrix = (self._correlation.inverse - on_jacobian @ self._pull_jacobian.mT).sum(0)
            on_matrix -= pulls.T @ (2 * on_errors - pulls)
            by_parameters[positions] += slopes.reshape(len(slopes), -1) @ on_matrix.ravel() / 2

        on_slopes = -(scale * self._steepness)[..., None] * on_jacobian[..., :size]
        if with_sums is not None:
            on_slopes -= 2 * (on_trace * crowding[2])[..., None] * with_sums
        by_states = -on_mean @ rows.targets
        by_states[:, :size] += traces.gradient(
            on_mean * self._power + on_crowding, on_slopes, on_trace * self._steepness
        )
        return by_parameters[:-1], by_states

    def crossed(self) -> Floats:
        """The slopes of the gradient in the parameters."""
        rows, weights = self.block.rows, self._scale * self._pulls
        crossed = self.working_gradient()
        if rows.is_crowded.any() or (rows.log_power != NONE).any():
            steepening = self._by_parameter(
                (rows.log_power, -weights * self._power),
                (rows.log_crowding, weights * self._crowding[2]),
            )
            crossed[:, : self._size] += self._sums.slopes.mT @ steepening
        return crossed

    def working_gradient(self) -> Floats:
        """`crossed`, without the part that comes from a change in the predictions' own slopes."""
        return self._jacobian.mT @ self._working

    def working_products(self) -> Floats:
        """The information on the parameters if the states were known."""
        working = self._working
        recorrelated = self._correlation.matrix @ working if self._correlation else working
        return np.tensordot(working, recorrelated, axes=((0, 1), (0, 1)))

    @cached_property
    def _working(self) -> Floats:
        """The slope of each row's pull in each parameter, as [year, row, parameter]."""
        rows, scale = self.block.rows, self._scale
        moved = self._by_parameter(
            (rows.log_sd, -self._errors),
            (rows.shift, -scale * rows.shift_sign),
            (rows.log_power, -scale * self._power * self._sums.value),
            (rows.log_crowding, scale * self._crowding[1]),
        )
        if self._correlation:
            positions, slopes = self._correlation.slopes
            moved[..., positions] = -(slopes @ self._pulls.T).T
        working = self._decorrelated(moved)
        has_sd = np.flatnonzero(rows.log_sd != NONE)
        working[:, has_sd, rows.log_sd[has_sd]] -= self._pulls[:, has_sd]
        return working

    @cached_property
    def _jacobian(self) -> Floats:
        """Of the standardised errors."""
        rows = self.block.rows
        own = -(self._scale * self._steepness)[..., None] * self._sums.slopes
        if not rows.targets.any():
            return own
        jacobian = self._scale[..., None] * rows.targets
        jacobian[..., : self._size] += own
        return jacobian

    @cached_property
    def _pull_jacobian(self) -> Floats:
        return self._decorrelated(self._jacobian)

    def _decorrelated(self, columns: Floats) -> Floats:
        return self._correlation.inverse @ columns if self._correlation else columns

    def _by_parameter(self, *parts: tuple[NDArray[np.intp], Floats]) -> Floats:
        years, rows = self._scale.shape
        spread = np.zeros((years, rows, self._count))
        for positions, values in parts:
            if positions.max() != NONE:
                spread[np.arange(years)[:, None], np.arange(rows), positions] = values
        return spread[..., :-1]


def _crowding(rows: Rows, log_sums: Floats, padded: Floats) -> tuple[Any, ...]:
    """What density takes off the logarithm of recruits, and its first three derivatives."""
    if not rows.is_crowded.any():
        return (0.0,) * 4
    log_density = np.where(rows.is_crowded, log_sums + padded[rows.log_crowding], -np.inf)
    if not rows.saturates:
        return (np.exp(log_density),) * 4
    share = expit(log_density)
    spread = share * (1 - share)
    return np.logaddexp(0, log_density), share, spread, spread * (1 - 2 * share)


def _windows(states: Floats, reach: int) -> Floats:
    padded = np.vstack([states, np.zeros((reach, states.shape[1]))])
    return np.hstack([padded[later : later + len(states)] for later in range(reach + 1)])
