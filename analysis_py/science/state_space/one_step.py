"""One-step-ahead residuals of a fit, in the order of year, fleet and age."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.laplace.one_step import Stage, residuals_from_last
from analysis_py.science.state_space.errors import Block
from analysis_py.science.state_space.fit import Fit
from analysis_py.science.state_space.joint import Joint
from analysis_py.science.state_space.model import Model

# The first years' observations are predicted from little but a vague prior on the states.
YEARS_WITHOUT_RESIDUALS = 3
_PRIOR_SD = 10.0


def one_step_residuals(fit: Fit) -> Floats:
    """As [year, fleet, age]; NaN in the first years, and where no states could be found."""
    wanted = np.argwhere(fit.is_used)[::-1]
    wanted = wanted[wanted[:, 0] >= wanted[-1, 0] + YEARS_WITHOUT_RESIDUALS]
    residuals = np.full(fit.is_used.shape, np.nan)
    found = residuals_from_last(_stages(fit), fit.states.ravel())
    residuals[tuple(wanted.T)] = np.fromiter(found, float, len(wanted))
    return residuals


def _stages(fit: Fit) -> Iterator[Stage]:
    """Years after the latest observation leave the likelihood as it is, so they are cut off."""
    for year in np.flatnonzero(fit.is_used.any(axis=(1, 2)))[::-1]:
        years = max(year + 1, 2)
        model = Model(fit.model.data.first_years(years), fit.model.keys)
        block = model.observations(fit.is_used[:years])
        order = np.arange(block.is_used.size).reshape(block.is_used.shape)
        for latest in order[year, block.is_used[year]][::-1]:
            so_far = Block(block.rows, block.is_used & (order <= latest), block.observed)
            joint = partial(_joint, model, fit.outer.parameters, so_far, order == latest)
            yield Stage(joint, years * model.size)


def _joint(
    model: Model, parameters: Floats, block: Block, is_latest: Mask, shift: Floats, states: Floats
) -> Joint:
    if shift.any():
        block = Block(block.rows, block.is_used, block.observed + shift * is_latest)
    prior_sd = np.inf if model.keys.initial_means else _PRIOR_SD
    return Joint((model.process, block), parameters, states, prior_sd)
