import numpy as np
import pytest

from analysis_py.analyses.catch_at_age.assembly import assemble
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.science.catch_at_age.simulation import observed_again
from tests.catch_at_age.erie_shaped import SMALL, simulate
from tests.catch_at_age.helpers import changed


def test_at_the_truth_the_gradient_has_mean_zero_and_the_variance_that_fisher_gives():
    """That holds only if every kind of observation is drawn as the likelihood weighs it."""
    stock = simulate(1, **SMALL)
    loose = {"effort": {"sd": 0.2, "lambda": 0.5}, "harvest": {"lambda": 4}}
    settings = changed(stock.setting_values(), {"fleets": {"fleet1": loose}})
    problem = assemble(*gather(settings, stock.tables())[:2], Weights()).problem
    truth, random = np.array(problem.parameters.start), np.random.default_rng(1)
    # The walks are not observations, and their penalties are not drawn.
    problem.parameters.penalties[:] = [
        each for each in problem.parameters.penalties if each.component == "effort"
    ]
    gradients = np.array(
        [observed_again(problem, truth, random).value_and_gradient(truth)[1] for _ in range(200)]
    )
    scaled = gradients / np.sqrt(np.diag(problem.curvature(truth, expected=1.0)) + 1e-30)
    scaled = scaled[:, scaled.any(axis=0)]
    assert np.abs(scaled.mean(axis=0)).max() < 0.25
    assert scaled.std(axis=0) == pytest.approx(1, abs=0.2)
