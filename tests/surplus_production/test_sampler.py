import numpy as np
import pytest
from blackjax import diagnostics

from analysis_py.jax_setup import jax, jnp
from analysis_py.science.sampler import diagnose, sample

MEAN = np.array([700.0, 0.2, -3.0])
SD = np.array([20.0, 0.01, 1.0])
CORRELATION = np.array([[1, -0.95, 0], [-0.95, 1, 0.2], [0, 0.2, 1]])
PRECISION = np.linalg.inv(CORRELATION * np.outer(SD, SD))


def two_normals(position, data):
    """Equal normals at the mean plus and minus `gap`."""
    mean, gap = data
    above, below = position - mean - gap, position - mean + gap
    return jnp.logaddexp(-0.5 * above @ PRECISION @ above, -0.5 * below @ PRECISION @ below)


def each_parameter(positions):
    return {name: positions[..., index] for index, name in enumerate("abc")}


def run(*, gap=0.0, start=MEAN, spread=SD, seed=1, **options):
    data = (MEAN, np.array([0, 0, gap]))
    return sample(two_normals, data, start, spread, monitor=each_parameter, seed=seed, **options)


@pytest.mark.parametrize("spread_error", [0.05, 1, 10])
def test_recovers_a_correlated_normal_from_a_poor_start(spread_error):
    posterior = run(start=MEAN + 5 * SD, spread=SD * spread_error)
    draws = posterior.positions.reshape(-1, 3)
    assert posterior.converged
    assert (draws.mean(axis=0) - MEAN) / SD == pytest.approx(0, abs=0.06)
    assert draws.std(axis=0) == pytest.approx(SD, rel=0.05)
    assert np.corrcoef(draws.T) == pytest.approx(CORRELATION, abs=0.05)


def test_the_seed_decides_the_draws():
    assert np.array_equal(run().positions, run().positions)
    assert not np.array_equal(run().positions, run(seed=2).positions)


def test_chains_trapped_in_separate_modes_have_not_converged():
    posterior = run(gap=200.0, spread=SD * [1, 1, 200])
    assert not posterior.converged
    assert posterior.tunings > 1
    assert "R-hat of c" in " ".join(posterior.problems)


def test_a_density_that_is_nowhere_finite_has_not_converged():
    assert not run(gap=np.nan).converged


def test_a_run_lengthens_until_it_has_enough_effective_draws():
    def with_a_slow_quantity(positions):
        calls.append(positions)
        sticky = np.repeat(positions[:, ::10, 0], 10, axis=1)
        return {"slow": sticky if len(calls) < 3 else positions[..., 0]}

    calls = []
    posterior = sample(
        two_normals, (MEAN, np.zeros(3)), MEAN, SD, monitor=with_a_slow_quantity, seed=1
    )
    assert posterior.converged
    assert (posterior.tunings, posterior.iterations) == (1, 4 * 16 * 500)
    # The earlier draws are thinned, not thrown away.
    assert np.array_equal(calls[1][:, :250], calls[0][:, 1::2])


def test_diagnostics_are_the_librarys():
    random = np.random.default_rng(1)
    draws = np.exp(random.normal(size=(16, 500)).cumsum(axis=1) / 30).round(2)  # with ties
    expected = jax.jit(lambda x: (diagnostics.rhat(x), diagnostics.ess_bulk(x)))(draws)
    assert diagnose(draws) == pytest.approx(tuple(map(float, expected)), rel=1e-9)
