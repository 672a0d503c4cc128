"""One fit, and the posterior draws of everything that is reported."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis_py.science.arrays import Floats
from analysis_py.science.sampler import Posterior, sample
from analysis_py.science.surplus_production import model
from analysis_py.science.surplus_production.priors import (
    CATCH_LOG_SD,
    Beliefs,
    Priors,
    derive_priors,
)
from analysis_py.science.surplus_production.series import Series

_MONITORED = ("r", "carrying_capacity", "catchability", "msy", "process_sd", "index_sd")
_MONITORED_IN_LAST_YEAR = ("b_bmsy", "f_fmsy")


@dataclass(frozen=True)
class Fit:
    """`overall` holds a value for each draw, `yearly` one for each draw and year."""

    series: Series
    priors: Priors
    posterior: Posterior
    overall: Mapping[str, Floats]
    yearly: Mapping[str, Floats]


def fit_stock(
    series: Series,
    beliefs: Beliefs,
    *,
    seed: int = 1,
    draws_per_chain: int = 1000,
    min_effective_draws: float = 2000,
    room_for_years: int = 0,
) -> Fit:
    """A peel that leaves room for the whole series' years reuses that fit's compilation."""
    priors = derive_priors(series, beliefs)
    data = model.model_data(series, priors, room_for_years)
    overall: dict[str, Floats] = {}
    yearly: dict[str, Floats] = {}

    def monitor(positions: Floats) -> dict[str, Floats]:
        state = model.state_at(positions.reshape(-1, positions.shape[-1]), data)
        overall.update(_overall(state, data, series, priors))
        yearly.update(_yearly(state, series, overall, seed))
        watched = {name: overall[name] for name in _MONITORED}
        watched |= {name: yearly[name][:, -1] for name in _MONITORED_IN_LAST_YEAR}
        return {name: draws.reshape(positions.shape[:2]) for name, draws in watched.items()}

    # A chain that has gone astray overflows; the convergence checks report it.
    with np.errstate(all="ignore"):
        posterior = sample(
            model.log_posterior,
            data,
            *model.starting_point(data, priors),
            monitor=monitor,
            seed=seed,
            draws_per_chain=draws_per_chain,
            min_effective_draws=min_effective_draws,
        )
    return Fit(series, priors, posterior, overall, yearly)


def _overall(
    state: model.State, data: model.Data, series: Series, priors: Priors
) -> dict[str, Floats]:
    r, k, q = (np.exp(log_value[:, 0]) for log_value in state.coordinates[:3])
    k = k * priors.msy_guess
    return {
        "r": r,
        "carrying_capacity": k,
        "catchability": q * series.mean_index / priors.msy_guess,
        "msy": r * k / 4,
        "b_msy": k / 2,
        "f_msy": r / 2,
        "process_sd": np.sqrt(state.process_variance[:, 0]),
        "index_sd": np.sqrt(state.index_variance[:, 0]),
        "deviance": -2 * model.index_log_likelihood(state, data).sum(axis=1),
    }


def _yearly(
    state: model.State, series: Series, overall: Mapping[str, Floats], seed: int
) -> dict[str, Floats]:
    years = len(series.catch)
    depletion = np.exp(state.log_depletion[:, :years])
    biomass = depletion * overall["carrying_capacity"][:, None]
    # No later biomass bears on the last year's catch error, so it keeps its prior.
    last_catch_error = np.random.default_rng([seed, 1]).standard_normal((len(biomass), 1))
    catch_error = np.hstack([state.catch_error[:, : years - 1], last_catch_error])
    harvest_fraction = series.smoothed_catch * np.exp(CATCH_LOG_SD * catch_error) / biomass
    f_msy = overall["f_msy"][:, None]
    # Below half Bmsy, Fmsy falls in proportion to biomass.
    reduced_f_msy = f_msy * np.minimum(1, 4 * depletion)
    return {
        "biomass": biomass,
        "b_bmsy": 2 * depletion,
        "fishing_mortality": harvest_fraction,
        "f_msy_reduced": reduced_f_msy,
        "f_fmsy": harvest_fraction / reduced_f_msy,
        "f_fmsy_unreduced": harvest_fraction / f_msy,
        "predicted_index": biomass * overall["catchability"][:, None],
        "process_error": state.process_error[:, : years - 1],  # from the second year on
    }
