"""Parameters, linear functions of them, and normal penalties on those functions.

Blocks, random walks, shared or fixed values and sums to zero are all linear in the log
parameters. Keeping them here, as data, leaves one compiled model to serve every such choice.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from analysis_py.science.arrays import Floats, Integers

Vector = Floats  # a public name of the first release


@dataclass(frozen=True)
class Linear:
    """Values, each a constant plus the coefficients of its row times the parameters named there."""

    positions: NDArray[np.intp]
    coefficients: Floats
    constant: Floats

    @classmethod
    def of(cls, values: "Linear | ArrayLike") -> "Linear":
        if isinstance(values, Linear):
            return values
        constant = np.atleast_1d(np.asarray(values, dtype=float))
        return cls(np.empty((len(constant), 0), np.intp), np.empty((len(constant), 0)), constant)

    @classmethod
    def join(cls, parts: Sequence["Linear"]) -> "Linear":
        shape = sum(map(len, parts)), max(part.positions.shape[1] for part in parts)
        positions, coefficients, row = np.zeros(shape, np.intp), np.zeros(shape), 0
        for part in parts:
            place = slice(row, row + len(part)), slice(part.positions.shape[1])
            positions[place], coefficients[place] = part.positions, part.coefficients
            row += len(part)
        return cls(positions, coefficients, np.concatenate([part.constant for part in parts]))

    def __len__(self) -> int:
        return len(self.constant)

    def __getitem__(self, rows: Any) -> "Linear":
        return Linear(self.positions[rows], self.coefficients[rows], self.constant[rows])

    def __add__(self, other: "Linear | ArrayLike") -> "Linear":
        other = Linear.of(other)
        length = len(self.constant + other.constant)
        left, right = self.spread(length), other.spread(length)
        return Linear(
            np.hstack([left.positions, right.positions]),
            np.hstack([left.coefficients, right.coefficients]),
            left.constant + right.constant,
        )

    def __neg__(self) -> "Linear":
        return Linear(self.positions, -self.coefficients, -self.constant)

    def __sub__(self, other: "Linear | ArrayLike") -> "Linear":
        return self + -Linear.of(other)

    def spread(self, length: int) -> "Linear":
        """A single value, repeated."""
        return self if len(self) == length else self[np.zeros(length, np.intp)]

    def times(self, factors: NDArray[Any]) -> "Linear":
        each = self.spread(len(factors))
        return Linear(each.positions, each.coefficients * factors[:, None], each.constant * factors)

    def total(self) -> "Linear":
        row = self.positions.reshape(1, -1), self.coefficients.reshape(1, -1)
        return Linear(*row, self.constant.sum(keepdims=True))

    def running_total(self) -> "Linear":
        reached = np.tri(len(self)).repeat(self.positions.shape[1], axis=1)
        everything = self.total().spread(len(self))
        return Linear(
            everything.positions, everything.coefficients * reached, self.constant.cumsum()
        )

    def with_rows(self, rows: NDArray[np.intp], values: "Linear") -> "Linear":
        order = np.arange(len(self))
        order[rows] = len(self) + np.arange(len(values))
        return Linear.join([self, values])[order]

    def involved(self) -> list[int]:
        """The positions of the parameters that these values depend on."""
        return np.unique(self.positions[self.coefficients != 0]).tolist()

    def at(self, parameters: Floats) -> Floats:
        return self.constant + (self.coefficients * parameters[self.positions]).sum(axis=1)


def as_matrix(parts: Sequence[Linear], parameters: int) -> tuple[sparse.csr_array, Floats]:
    """The matrix and the constants that give all the parts' values, one after another."""
    used = [part.coefficients != 0 for part in parts]
    row_ends = np.concatenate([[0], *(each.sum(axis=1) for each in used)]).cumsum()
    pairs = list(zip(parts, used, strict=True))
    matrix = sparse.csr_array(
        (
            np.concatenate([part.coefficients[kept] for part, kept in pairs]),
            np.concatenate([part.positions[kept] for part, kept in pairs]).astype(np.int32),
            row_ends.astype(np.int32),
        ),
        shape=(len(row_ends) - 1, parameters),
    )
    matrix.sum_duplicates()
    return matrix, np.concatenate([part.constant for part in parts])


def block_diagonal(blocks: Floats) -> sparse.csr_array:
    count, height, width = blocks.shape
    columns = np.arange(count * width, dtype=np.int32).reshape(count, 1, width).repeat(height, 1)
    row_ends = np.arange(0, blocks.size + 1, width, dtype=np.int32)
    return sparse.csr_array(
        (blocks.ravel(), columns.ravel(), row_ends), shape=(count * height, count * width)
    )


@dataclass(frozen=True)
class Label:
    """What a parameter is the logarithm of."""

    name: str
    series: str | None = None
    year: int | None = None
    age: int | None = None

    def __str__(self) -> str:
        parts = (
            f"{self.series}.{self.name}" if self.series else self.name,
            f"in {self.year}" if self.year is not None else "",
            f"at age {self.age}" if self.age is not None else "",
        )
        return " ".join(part for part in parts if part)


@dataclass(frozen=True)
class Process:
    """What may be estimated of a penalty, whose SDs are all multiplied by exp(`log_sd`).

    For each deviation, `before` is the one before it over that one's known SD, and `log_odds` is
    ln((1 + r) / (1 - r)) for their correlation r. With `corrects_bias`, exp(deviation) has mean 1.
    `sampling_variance` is added to the square of exp(`log_sd`).
    """

    log_sd: Linear
    before: Linear
    log_odds: Linear
    corrects_bias: bool = False
    sampling_variance: Floats | float = 0.0


@dataclass(frozen=True)
class Penalty:
    """Adds weight * (deviation / sd)^2 / 2 for each deviation or, with a process, its density."""

    series: str | None
    component: str
    deviations: Linear
    sd: Floats
    weight: float
    years: Integers | None = None
    process: Process | None = None
    age: int | None = None

    def sd_at(self, parameters: Floats) -> Floats:
        if (process := self.process) is None:
            return self.sd
        variance = np.exp(2 * process.log_sd.at(parameters)) + process.sampling_variance
        return self.sd * np.sqrt(variance)


@dataclass
class Parameters:
    """A marginal fit integrates out those at the positions `random`.

    Of these, `diffuse` have no distribution. `variances` are the SDs, correlations and weights,
    which only such a fit can estimate.
    """

    labels: list[Label] = field(default_factory=list)
    start: list[float] = field(default_factory=list)
    lower: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    penalties: list[Penalty] = field(default_factory=list)
    random: set[int] = field(default_factory=set)
    diffuse: list[int] = field(default_factory=list)
    variances: list[int] = field(default_factory=list)

    def add(self, labels: Sequence[Label], start: ArrayLike, bounds: tuple[float, float]) -> Linear:
        count, positions = len(labels), len(self.labels) + np.arange(len(labels))
        self.labels += labels
        self.start += np.clip(np.zeros(count) + np.asarray(start), *bounds).tolist()
        self.lower += [bounds[0]] * count
        self.upper += [bounds[1]] * count
        return Linear(positions[:, None], np.ones((count, 1)), np.zeros(count))

    def add_deviations(
        self, labels: Sequence[Label], bounds: tuple[float, float], *, sum_to_zero: bool
    ) -> Linear:
        if not (sum_to_zero and labels):
            return self.add(labels, 0.0, bounds)
        # The one that the others determine is in mid-series, where the data say most.
        middle = len(labels) // 2
        others = self.add([*labels[:middle], *labels[middle + 1 :]], 0.0, bounds)
        return Linear.join([others[:middle], -others.total(), others[middle:]])

    def penalise(
        self,
        series: str | None,
        component: str,
        deviations: Linear,
        sd: ArrayLike,
        weight: float,
        years: Integers | None = None,
    ) -> None:
        if len(deviations) and weight > 0:
            sds = np.zeros(len(deviations)) + np.asarray(sd)
            self.penalties.append(Penalty(series, component, deviations, sds, weight, years))
