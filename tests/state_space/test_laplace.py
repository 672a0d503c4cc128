"""The engine, on a local level model whose marginal likelihood is known exactly."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

from analysis_py.science.laplace import engine
from analysis_py.science.laplace.matrices import factorise
from analysis_py.science.optimiser import Objective, differences, minimise

YEARS = 40
STEPS = np.eye(YEARS) - np.eye(YEARS, k=-1)


def band_of(dense, size, reach):
    padded = np.vstack([dense, np.zeros((reach * size, len(dense)))])
    starts = range(0, len(dense), size)
    return np.array([padded[at : at + (reach + 1) * size, at : at + size] for at in starts])


@dataclass
class LocalLevel:
    """A walk from 0, seen with error. The parameters are the two log SDs."""

    seen: np.ndarray
    is_banded: bool
    parameters: np.ndarray
    states: np.ndarray

    def __post_init__(self):
        precisions = np.exp(-2 * self.parameters)
        errors = np.array([STEPS @ self.states, self.states - self.seen])
        self.squares = precisions * (errors**2).sum(axis=1)
        self.pulls = precisions * np.column_stack([STEPS.T @ errors[0], errors[1]])
        self.parts = precisions[:, None, None] * np.array([STEPS.T @ STEPS, np.eye(YEARS)])
        self.value = self.squares.sum() / 2 + YEARS * (self.parameters.sum() + np.log(2 * np.pi))
        self.gradient = self.pulls.sum(axis=1)
        dense = self.parts.sum(axis=0)
        self.hessian = band_of(dense, 1, 1) if self.is_banded else dense

    def slopes(self, covariance):
        if self.is_banded:
            covariance = np.diag(covariance[:, 0, 0]) + 2 * np.diag(covariance[:-1, 1, 0], -1)
        traces = (self.parts * covariance).sum(axis=(1, 2))
        return engine.Slopes(YEARS - self.squares - traces, self.gradient, -2 * self.pulls)

    def information(self, solve):
        return None


def series():
    random = np.random.default_rng(1)
    return random.normal(0, 0.5, YEARS).cumsum() + random.normal(0, 0.4, YEARS)


def fitted(seen, is_banded=False, **options):
    return engine.fit(
        lambda *at: LocalLevel(seen, is_banded, *at), np.zeros(2), np.zeros(YEARS), **options
    )


@pytest.mark.parametrize(("size", "reach"), [(1, 1), (3, 1), (2, 3)])
def test_a_band_gives_what_the_dense_matrix_gives(size, reach):
    year = np.arange(7 * size) // size
    dense = np.random.default_rng(0).normal(size=(len(year), len(year)))
    dense = (dense + dense.T) * (abs(year - year[:, None]) <= reach) + 12 * np.eye(len(year))
    factor = factorise(band_of(dense, size, reach))
    assert 2 * factor.half_log_determinant == pytest.approx(np.linalg.slogdet(dense)[1])
    np.testing.assert_allclose(factor.solve(dense), np.eye(len(year)), atol=1e-12)
    np.testing.assert_allclose(factor.inverse, band_of(np.linalg.inv(dense), size, reach))
    assert factorise(band_of(-dense, size, reach)) is None


@pytest.mark.parametrize("is_banded", [False, True])
def test_a_linear_model_gets_its_exact_likelihood_and_uncertainty(is_banded):
    seen, walk = series(), np.linalg.inv(STEPS.T @ STEPS)

    def spread(at):
        return np.exp(2 * at[0]) * walk + np.exp(2 * at[1]) * np.eye(YEARS)

    def smoother(at):
        return np.exp(2 * at[0]) * walk @ np.linalg.inv(spread(at))

    exact = minimise(
        Objective.of_value(lambda at: -stats.multivariate_normal.logpdf(seen, cov=spread(at))),
        np.zeros(2),
    )
    fit = fitted(seen, is_banded)
    assert fit.outer.converged
    assert fit.outer.value == pytest.approx(exact.value, abs=1e-9)
    np.testing.assert_allclose(fit.outer.covariance, exact.covariance, rtol=1e-3)
    moved = differences(lambda at: smoother(at) @ seen, exact.parameters)
    expected = np.exp(2 * exact.parameters[1]) * smoother(exact.parameters)
    expected += moved @ exact.covariance @ moved.T
    np.testing.assert_allclose(fit.covariance(np.eye(YEARS)), expected, atol=1e-5)
    np.testing.assert_allclose(fit.joint_covariance()[2:, 2:], expected, atol=1e-5)
    if is_banded:
        np.testing.assert_allclose(fit.yearly_covariances().ravel(), np.diag(expected), atol=1e-5)


def test_a_variance_that_runs_off_to_zero_is_refused_unless_it_has_a_bound():
    smooth = np.sin(np.arange(YEARS) / 5)
    (problem,) = fitted(smooth, names=["walk", "error"]).outer.problems
    assert "do not determine error: it ran off" in problem
    bounded = fitted(smooth, lower=-5.0).outer
    assert bounded.converged
    assert bounded.on_bound.tolist() == [False, True]
