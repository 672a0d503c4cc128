"""Data simulated from the model."""

from dataclasses import replace

import numpy as np

from analysis_py.science import population
from analysis_py.science.optimiser import Mask, Vector
from analysis_py.science.state_space import configuration as codes
from analysis_py.science.state_space.data import Data
from analysis_py.science.state_space.errors import NONE, Block, Errors
from analysis_py.science.state_space.fit import Fit
from analysis_py.science.state_space.model import Model


def simulate(fit: Fit, random: np.random.Generator) -> Data:
    """New observations of the fitted stock, in the places of those that were fitted."""
    return observe(fit.model, fit.outer.parameters, fit.states, fit.is_used, random)


def observe(
    model: Model, parameters: Vector, states: Vector, is_used: Mask, random: np.random.Generator
) -> Data:
    block = model.observations(np.zeros_like(is_used))
    logs = Errors(block, parameters, states).predicted + _draws(block, parameters, random)
    observed = np.full(is_used.shape, np.nan)
    observed[:, model.columns] = np.exp(logs)
    return replace(model.data, observed=np.where(is_used, observed, np.nan))


def new_states(
    model: Model, parameters: Vector, first: Vector, random: np.random.Generator
) -> Vector:
    """Another history from the same first year's states, as [year, state]."""
    data, keys, ages = model.data, model.keys, len(model.data.ages)
    states = np.vstack([first, _draws(model.process, parameters, random)[1:, : model.size]])
    spawners = np.zeros(len(states))
    for year, state in enumerate(states):
        if year:
            state[ages:] += states[year - 1, ages:]
        fishing = (np.exp(state[model.f_state]) * (model.f_state != NONE)).sum(axis=0)
        natural = data.natural_mortality[year]
        before = data.m_before_spawning[year] * natural + data.f_before_spawning[year] * fishing
        fecundity = data.maturity[year] * data.stock_weight[year]
        if not data.ages[0]:
            # Recruits of age 0 follow from their own year's spawners.
            spawners[year] = population.spawning_biomass(
                np.exp(state[1:ages]), fecundity[1:], before[1:], 1.0
            )
        if year and keys.recruitment == codes.RANDOM_WALK:
            state[0] += states[year - 1, 0]
        elif year:
            level, log_crowding = parameters[model.positions["rec_pars"]]
            parents = spawners[max(year - data.ages[0], 0)]
            density = np.exp(log_crowding) * parents
            state[0] += level + np.log(parents)
            state[0] -= density if keys.recruitment == codes.RICKER else np.log1p(density)
        numbers = np.exp(state[:ages])
        spawners[year] = population.spawning_biomass(numbers, fecundity, before, 1.0)
        numbers[-1] *= keys.plus_group[0]
        states[year + 1 : year + 2, 1:ages] += np.log(
            population.survivors(numbers, natural + fishing)
        )
    return states


def _draws(block: Block, parameters: Vector, random: np.random.Generator) -> Vector:
    draws = random.standard_normal(block.is_used.shape)
    if correlation := block.correlation(parameters):
        draws = draws @ np.linalg.cholesky(correlation.matrix).T
    return draws * np.exp(parameters[block.rows.log_sd])
