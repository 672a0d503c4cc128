"""Blocks of errors as one joint density, whose Hessian is banded in years."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from analysis_py.science.arrays import Floats
from analysis_py.science.laplace.engine import Slopes
from analysis_py.science.state_space.errors import Block, Errors


class Joint:
    """`prior_sd` puts the first year's states about 0, for a model without its observations."""

    def __init__(
        self, blocks: Sequence[Block], parameters: Floats, states: Floats, prior_sd: float = np.inf
    ) -> None:
        self._states = states.reshape(len(blocks[0].is_used), -1)
        self._parts = [Errors(block, parameters, self._states) for block in blocks]
        self._prior = prior_sd**-2
        self.value = sum(part.value for part in self._parts)
        self.value += self._prior * (self._states[0] @ self._states[0]) / 2

    @cached_property
    def gradient(self) -> Floats:
        gradient = self._folded(part.gradient() for part in self._parts)
        gradient[: self._states.shape[1]] += self._prior * self._states[0]
        return gradient

    @cached_property
    def hessian(self) -> Floats:
        years, size = self._states.shape
        reach = max(part.block.rows.reach for part in self._parts)
        band = np.zeros((years, (reach + 1) * size, size))
        band[0, :size] = self._prior * np.eye(size)
        for windows in (part.hessian() for part in self._parts):
            for later, first in enumerate(range(0, windows.shape[1], size)):
                columns = windows[: max(years - later, 0), first:, first : first + size]
                band[later:, : columns.shape[1]] += columns
        return band

    def slopes(self, covariance: Floats) -> Slopes:
        years, height, size = covariance.shape
        windows = np.zeros((years, height, height))
        for later, first in enumerate(range(0, height, size)):
            columns = covariance[later:, : height - first]
            windows[: len(columns), first:, first : first + size] = columns
            windows[: len(columns), first : first + size, first:] = columns.mT
        widths = [part.block.rows.targets.shape[1] for part in self._parts]
        pairs = [
            part.slopes(windows[:, :width, :width])
            for part, width in zip(self._parts, widths, strict=True)
        ]
        return Slopes(
            np.sum([by_parameters for by_parameters, _ in pairs], axis=0),
            self._folded(by_states for _, by_states in pairs),
            self._folded(part.crossed() for part in self._parts),
        )

    def information(self, solve: Callable[[Floats], Floats]) -> Floats:
        """The average information of Gilmour, Thompson and Cullis (1995)."""
        crossed = self._folded(part.working_gradient() for part in self._parts)
        matrix = sum(part.working_products() for part in self._parts) - crossed.T @ solve(crossed)
        scale = np.ones(len(matrix) + 1)
        for rows in (part.block.rows for part in self._parts):
            for positions in (rows.log_sd, *(each.positions for each in rows.structures)):
                scale[positions] = np.sqrt(0.5)
        return matrix * np.outer(scale[:-1], scale[:-1])

    def _folded(self, parts: Iterable[Floats]) -> Floats:
        """Adds up what each year's window says of each state. State is then the first axis."""
        years, size = self._states.shape
        parts = list(parts)
        total = np.zeros((years, size, *parts[0].shape[2:]))
        for windows in parts:
            for later, first in enumerate(range(0, windows.shape[1], size)):
                total[later:] += windows[: max(years - later, 0), first : first + size]
        return total.reshape(years * size, *total.shape[2:])
