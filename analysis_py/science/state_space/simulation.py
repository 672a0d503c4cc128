"""Data simulated from the model."""

from dataclasses import replace

import numpy as np

from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.state_space.data import Data
from analysis_py.science.state_space.errors import Block, Errors
from analysis_py.science.state_space.fit import Fit
from analysis_py.science.state_space.model import Model


def simulate(fit: Fit, random: np.random.Generator) -> Data:
    """New observations of the fitted stock, in the places of those that were fitted."""
    return observe(fit.model, fit.outer.parameters, fit.states, fit.is_used, random)


def observe(
    model: Model, parameters: Floats, states: Floats, is_used: Mask, random: np.random.Generator
) -> Data:
    block = model.observations(np.zeros_like(is_used))
    logs = Errors(block, parameters, states).predicted + draws_of(block, parameters, random)
    observed = np.full(is_used.shape, np.nan)
    observed[:, model.columns] = np.exp(logs)
    return replace(model.data, observed=np.where(is_used, observed, np.nan))


def draws_of(block: Block, parameters: Floats, random: np.random.Generator) -> Floats:
    """Errors of its rows, as [year, row]."""
    draws = random.standard_normal(block.is_used.shape)
    if correlation := block.correlation(parameters):
        draws = draws @ np.linalg.cholesky(correlation.matrix).T
    return draws * np.exp(parameters[block.rows.log_sd])
