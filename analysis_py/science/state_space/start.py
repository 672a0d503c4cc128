"""Starting values that suit the data's own units."""

import numpy as np

from analysis_py.science import population
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.state_space.errors import NONE, Errors
from analysis_py.science.state_space.model import Model
from analysis_py.science.state_space.sums import LogSums

_TOTAL_F = 0.3
# SAM's own. The others start from the states, or at 0.
_PARAMETERS = {
    "logSdLogFsta": -0.7,
    "logSdLogN": -0.35,
    "logSdLogObs": -0.35,
    "transfIRARdist": 0.05,
    "itrans_rho": 0.5,
}


def first_states(model: Model, is_used: Mask) -> Floats:
    """As [year, state]: the stock that would yield the catches at one moderate F."""
    data, fleets = model.data, model.data.catch_fleets
    catch = np.where(is_used, data.observed, 0.0)[:, :fleets].sum(axis=1)
    rate = population.exploitation_rate(_TOTAL_F, _TOTAL_F + data.natural_mortality)
    log_n = np.log(np.where(catch > 0, catch / rate, np.nan))
    for series in (*log_n.T, *log_n):
        known = np.flatnonzero(np.isfinite(series))
        if len(known):
            series[:] = np.interp(np.arange(len(series)), known, series[known])
    log_f = np.full((len(log_n), model.size - len(data.ages)), np.log(_TOTAL_F / fleets))
    return np.hstack([log_n, log_f])


def first_parameters(model: Model, is_used: Mask, states: Floats) -> Floats:
    parameters = np.array([_PARAMETERS.get(label.name, 0.0) for label in model.labels])
    positions, ages = model.positions, len(model.data.ages)
    block = model.observations(is_used)
    errors = block.observed - Errors(block, parameters, states).predicted
    for position in np.setdiff1d(positions["logFpar"], NONE):
        own = errors[block.is_used & (block.rows.shift == position)]
        parameters[position] = own.mean() if len(own) else 0.0
    if len(positions["rec_pars"]):
        log_spawners = LogSums(model.terms([model.spawners()]), states).value.mean()
        parameters[positions["rec_pars"]] = states[:, 0].mean() - log_spawners + 1, -log_spawners
    if model.keys.initial_means:
        parameters[positions["initN"]], parameters[positions["initF"]] = np.split(states[0], [ages])
    return parameters
