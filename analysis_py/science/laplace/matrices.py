"""Cholesky factors of the states' Hessian, dense or banded in years.

A dense matrix has two axes. A band has three, [year, row, column]: each year's columns of the
matrix, from that year's own square block down through the blocks of the later years that it
touches. Rows past the last year are 0.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy.linalg import lapack

from analysis_py.science.arrays import Floats


@dataclass(frozen=True)
class DenseFactor:
    lower: Floats

    @property
    def half_log_determinant(self) -> float:
        return float(np.log(np.diag(self.lower)).sum())

    def solve(self, right: Floats) -> Floats:
        return lapack.dpotrs(self.lower, right, lower=True)[0]

    @cached_property
    def inverse(self) -> Floats:
        half = lapack.dpotri(self.lower, lower=True)[0]
        return half + np.tril(half, -1).T


@dataclass(frozen=True)
class BandFactor:
    """`packed` has a row for each column of the factor, from its diagonal down, as LAPACK's has."""

    packed: Floats
    years: int

    @property
    def half_log_determinant(self) -> float:
        return float(np.log(self.packed[:, 0]).sum())

    def solve(self, right: Floats) -> Floats:
        return lapack.dpbtrs(self.packed.T, right, lower=True)[0]

    @cached_property
    def inverse(self) -> Floats:
        """Only its band, which one pass back through the years gives (Takahashi's equations)."""
        size, height = len(self.packed) // self.years, self.packed.shape[1]
        columns = np.zeros((self.years, size, height + size))
        _from_diagonals(columns)[:] = self.packed.reshape(self.years, size, height)
        own = np.array([lapack.dtrtri(block)[0] for block in columns[:, :, :size]])
        slopes = -own @ columns[:, :, size:height]
        conditional = own @ own.mT
        band, window = np.empty((self.years, height, size)), np.zeros((height, height))
        for year in range(self.years - 1, -1, -1):
            later = window[:-size, :-size].copy()
            below = later @ slopes[year].T
            band[year, :size], band[year, size:] = conditional[year] + slopes[year] @ below, below
            window[size:, size:] = later
            window[:, :size], window[:size, size:] = band[year], below.T
        return band


Factor = DenseFactor | BandFactor


def factorise(hessian: Floats, damping: float = 0.0) -> Factor | None:
    """Of the matrix with `damping` added to its diagonal. None unless that is positive definite."""
    factor: Factor
    if hessian.ndim == 2:
        damped = hessian + damping * np.eye(len(hessian)) if damping else hessian
        lower, failed = lapack.dpotrf(damped.T, lower=True)
        factor = DenseFactor(lower)
    else:
        years, height, size = hessian.shape
        columns = np.zeros((years, size, height + size))
        columns[:, :, :height] = hessian.mT
        packed = _from_diagonals(columns).copy().reshape(-1, height)
        packed[:, 0] += damping
        lower, failed = lapack.dpbtrf(packed.T, lower=True, overwrite_ab=True)
        factor = BandFactor(lower.T, years)
    return None if failed or not np.isfinite(factor.half_log_determinant) else factor


def _from_diagonals(columns: Floats) -> Floats:
    """A view of [year, column, row] in which each column starts at its diagonal."""
    years, size, padded = columns.shape
    by_year, by_column, by_row = columns.strides
    return as_strided(columns, (years, size, padded - size), (by_year, by_column + by_row, by_row))
