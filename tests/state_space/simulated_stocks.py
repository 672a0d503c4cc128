"""Invented stocks, simulated from the model itself."""

from dataclasses import dataclass

import numpy as np

from analysis_py.science import population
from analysis_py.science.state_space import configuration as codes
from analysis_py.science.state_space.configuration import Configuration, configure
from analysis_py.science.state_space.data import Data, Fleet
from analysis_py.science.state_space.errors import NONE
from analysis_py.science.state_space.model import Model
from analysis_py.science.state_space.simulation import draws_of, observe

TRUTH = {
    "logFpar": -6.0,
    "logQpow": 0.1,
    "logSdLogN": np.log(0.2),
    "logSdLogObs": np.log(0.25),
    "sigmaObsParUS": 0.3,
    "itrans_rho": 1.0,
    "logScale": 0.2,
}
TRUE_KEYS = {("logSdLogN", 0): np.log(0.4), ("rec_pars", 0): 1.5, ("rec_pars", 1): -14.0}


@dataclass
class Stock:
    data: Data
    configuration: Configuration
    parameters: np.ndarray
    states: np.ndarray


def new_states(model, parameters, first, random):
    """Another history from the same first year's states, as [year, state]."""
    data, keys, ages = model.data, model.keys, len(model.data.ages)
    states = np.vstack([first, draws_of(model.process, parameters, random)[1:, : model.size]])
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


def simulated(
    seed, years=40, ages=range(2, 8), catches=1, indices=0, options=None, missing=0.05, f_sd=0.15
):
    """One survey starts late, and the other goes on for a year after the catches."""
    random, width = np.random.default_rng(seed), len(ages)
    fleets = (
        *(Fleet(f"fleet {n}", "catch", ages[n:]) for n in range(catches)),
        Fleet("late", "survey", ages[1:], 0.7),
        Fleet("young", "survey", ages[:3], 0.2),
        *(Fleet(f"index {n}", "biomass", timing=0.4) for n in range(indices)),
    )
    observed = np.ones((years, len(fleets), width))
    observed[-1, :catches] = observed[: years // 3, catches] = np.nan
    observed[1:][random.random(observed[1:].shape) < missing] = 0.0
    weight = np.linspace(0.3, 2.5, width) * random.lognormal(0, 0.05, (years, width))
    level = np.ones((years, width))
    data = Data(
        years=range(1980, 1980 + years),
        ages=ages,
        fleets=fleets,
        observed=observed,
        natural_mortality=level * np.linspace(0.35, 0.2, width),
        maturity=level * np.linspace(0, 2, width).clip(max=1),
        stock_weight=weight,
        m_before_spawning=0.3 * level,
        f_before_spawning=0.2 * level,
        catch_weight=np.stack([(1.1 + n / 10) * weight for n in range(catches)], axis=1),
    )
    configuration = configure(data, options)
    model = Model(data, configuration)
    truth = TRUTH | {"logSdLogFsta": np.log(f_sd)}
    parameters = np.array(
        [TRUE_KEYS.get((each.name, each.key), truth.get(each.name, 0.0)) for each in model.labels]
    )
    first = np.full(model.size, np.log(0.25 / catches))
    first[:width] = 14 - 0.5 * np.arange(width)
    states = new_states(model, parameters, first, random)
    # A long walk would take F beyond any real fishery's.
    while not (states[:, width:].min() > -5 and states[:, width:].max() < 0.5):
        states = new_states(model, parameters, first, random)
    seen = observe(model, parameters, states, data.is_seen & model.columns, random)
    return Stock(seen, configuration, parameters, states)
