"""Normal deviations whose SD or correlation may be a parameter.

A row has four inputs, each linear in the parameters: the deviation d and the one before it, both
over the known part of their SD; the logarithm of the rest of the SD, which with any sampling error
becomes p; and t, whose tanh is the correlation. Its innovation, exp(-p) (d cosh t - before sinh t),
is standard normal.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.linear import Linear, Penalty, as_matrix, block_diagonal

_INPUTS = 4
_SD, _CORRELATION = 2, 3


class Processes:
    """The rows of some penalties, each of which has a `process`."""

    def __init__(self, penalties: Sequence[Penalty], parameters: int) -> None:
        columns, biases, sampling = [], [], []
        for penalty in penalties:
            process, sd = penalty.process, penalty.sd
            assert process
            scaled = penalty.deviations.times(1 / sd)
            halved = process.log_odds.times(np.full(len(sd), 0.5))
            columns.append((scaled, process.before, process.log_sd.spread(len(sd)), halved))
            biases.append(sd / 2 * process.corrects_bias)
            sampling.append(np.zeros(len(sd)) + process.sampling_variance)
        joined = [Linear.join(each) for each in zip(*columns, strict=True)]
        matrix, constant = as_matrix(joined, parameters)
        by_row = np.arange(len(constant)).reshape(_INPUTS, -1).T
        self.matrix, self.constant = matrix[by_row.ravel()], constant[by_row]
        self.transposed = self.matrix.T.tocsr()
        self.bias, self.sampling_variance = np.concatenate(biases), np.concatenate(sampling)

    @cached_property
    def pairs(self) -> sparse.csr_array:
        """From a matrix over pairs of parameters to each row's over pairs of inputs, both flat."""
        cells, count = self.matrix.tocoo(), self.matrix.shape[1]
        in_row = sparse.csr_array((np.ones(cells.nnz), (range(cells.nnz), cells.row // _INPUTS)))
        a, b = (in_row @ in_row.T).nonzero()
        inputs = cells.row[a] * _INPUTS + cells.row[b] % _INPUTS
        places = inputs, cells.col[a].astype(np.int64) * count + cells.col[b]
        shape = self.constant.size * _INPUTS, count**2
        return sparse.csr_array((cells.data[a] * cells.data[b], places), shape=shape)

    def at(self, parameters: Floats) -> "_Innovations":
        return _Innovations(self, self.constant + (self.matrix @ parameters).reshape(-1, _INPUTS))


class _Innovations:
    """The rows at one set of parameters."""

    def __init__(self, rows: Processes, inputs: Floats) -> None:
        own, t = np.exp(2 * inputs[:, _SD]), inputs[:, _CORRELATION]
        sd = np.sqrt(own + rows.sampling_variance)
        self._rows, self._t = rows, t
        self._share = own / sd**2  # the slope of p in its input
        # The innovation's slopes in the two deviations, and the slopes of those in t.
        self._weights = np.stack([np.cosh(t), -np.sinh(t)], axis=1) / sd[:, None]
        self._turned = -self._weights[:, ::-1]
        self._shift = rows.bias * sd * np.exp(-t)
        self.values = (self._weights * inputs[:, :2]).sum(axis=1) + self._shift
        self._in_p = 2 * self._shift - self.values
        self._in_t = (self._turned * inputs[:, :2]).sum(axis=1) - self._shift
        self._slopes = np.column_stack([self._weights, self._in_p * self._share, self._in_t])
        self.negative_log_density = float((self.values**2 / 2 + np.log(sd / np.cosh(t))).sum())

    @cached_property
    def _bends(self) -> Floats:
        """The second derivatives of each innovation in its inputs."""
        share, bends = self._share, np.zeros((len(self.values), _INPUTS, _INPUTS))
        bends[:, :2, _SD] = -self._weights * share[:, None]
        bends[:, :2, _CORRELATION] = self._turned
        bends[:, _SD, _CORRELATION] = -(self._in_t + 2 * self._shift) * share
        bends = bends + bends.mT
        bends[:, _SD, _SD] = self.values * share**2 + self._in_p * 2 * share * (1 - share)
        bends[:, _CORRELATION, _CORRELATION] = self.values
        return bends

    @property
    def jacobian(self) -> sparse.csr_array:
        return block_diagonal(self._slopes[:, None]) @ self._rows.matrix

    @property
    def gradient(self) -> Floats:
        in_inputs = self.values[:, None] * self._slopes
        in_inputs[:, _SD] += self._share
        in_inputs[:, _CORRELATION] -= np.tanh(self._t)
        return self._rows.transposed @ in_inputs.ravel()

    def curvature(self, expected: float) -> Floats:
        blocks = self._slopes[:, :, None] * self._slopes[:, None]
        if not expected:
            blocks += self.values[:, None, None] * self._bends
            blocks[:, _SD, _SD] += 2 * self._share * (1 - self._share)
            blocks[:, _CORRELATION, _CORRELATION] -= np.cosh(self._t) ** -2
        return (blocks.ravel() @ self._rows.pairs).reshape(self._rows.matrix.shape[1], -1)

    def trace_gradient(self, covariance: Floats) -> Floats:
        """Of trace(covariance @ curvature) / 2. The covariance must be 0 for every variance."""
        of_inputs = (self._rows.pairs @ covariance.ravel()).reshape(self._bends.shape)
        return self._rows.transposed @ (self._slopes[:, None] @ of_inputs @ self._bends).ravel()


def residuals_of(penalty: Penalty, at: Floats) -> tuple[Floats, float]:
    """Any penalty's deviations or innovations, in SDs, and its part of the objective."""
    if penalty.process is None:
        residuals = penalty.deviations.at(at) / penalty.sd
        return residuals, penalty.weight * float((residuals**2).sum() / 2)
    rows = Processes([penalty], len(at)).at(at)
    return rows.values, rows.negative_log_density
