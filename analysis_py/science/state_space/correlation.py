"""Correlation among the errors of one year's ages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis_py.science.arrays import Floats, Mask

# Real or complex, with any leading axes.
Numbers = NDArray[Any]
_IMAGINARY_STEP = 1e-30


def equal(size: int, values: Numbers) -> Numbers:
    return np.where(np.eye(size), 1.0, np.tanh(values)[..., None])


def autoregressive(size: int, values: Numbers) -> Numbers:
    place = np.arange(size)
    return np.tanh(values)[..., None] ** np.abs(place - place[:, None])


def by_distance(size: int, values: Numbers) -> Numbers:
    """`values` are the logarithms of the distances between neighbours."""
    place = np.arange(size)
    positions, order = np.exp(values) @ (place[:-1, None] < place), np.sign(place - place[:, None])
    return 0.5 ** (order * (positions[..., None, :] - positions[..., None]))


def unstructured(size: int, values: Numbers) -> Numbers:
    lower = np.zeros((*values.shape[:-1], size, size), values.dtype) + np.eye(size)
    lower[(..., *np.tril_indices(size, -1))] = values
    lower /= np.sqrt((lower * lower).sum(axis=-1, keepdims=True))
    return lower @ lower.mT


@dataclass(frozen=True)
class Structure:
    """The correlations among `rows` are `form` of the parameters at `positions`."""

    rows: NDArray[np.intp]
    positions: NDArray[np.intp]
    form: Callable[[Numbers], Numbers]


class Correlation:
    """At one set of parameters. `patterns` are the sets of rows in use; `pattern` is by year."""

    def __init__(
        self,
        structures: Sequence[Structure],
        parameters: Floats,
        patterns: Mask,
        pattern: NDArray[np.intp],
    ) -> None:
        self._structures, self._parameters = structures, parameters
        identity = np.eye(patterns.shape[1])
        self.matrix = identity.copy()
        for each in structures:
            self.matrix[each.rows[:, None], each.rows] = each.form(parameters[each.positions])
        pairs = patterns[:, None] & patterns[..., None]
        matrices = np.where(pairs, self.matrix, identity)
        try:
            diagonals = np.einsum("pii->pi", np.linalg.cholesky(matrices))
            inverses = np.linalg.inv(matrices)
        except np.linalg.LinAlgError:
            diagonals, inverses = np.full(patterns.shape, np.nan), matrices
        self.half_log_determinant = np.log(diagonals).sum(axis=1)[pattern].sum()
        self.inverse = (inverses * pairs)[pattern]

    @cached_property
    def slopes(self) -> tuple[NDArray[np.intp], Floats]:
        """The parameters involved, and the matrix's slope in each. A complex step is exact."""
        positions = np.unique(np.concatenate([each.positions for each in self._structures]))
        slopes = np.zeros((len(positions), *self.matrix.shape))
        for each in self._structures:
            steps = 1j * _IMAGINARY_STEP * (positions[:, None] == each.positions)
            moved = each.form(self._parameters[each.positions] + steps)
            slopes[:, each.rows[:, None], each.rows] = moved.imag / _IMAGINARY_STEP
        return positions, slopes
