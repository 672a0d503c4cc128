"""Invented stocks, simulated from the model itself."""

from dataclasses import dataclass

import numpy as np

from analysis_py.science.state_space.configuration import Configuration, configure
from analysis_py.science.state_space.data import Data, Fleet
from analysis_py.science.state_space.model import Model
from analysis_py.science.state_space.simulation import new_states, observe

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
