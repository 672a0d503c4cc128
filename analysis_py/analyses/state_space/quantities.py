"""What is reported of each year's states, by the same definitions as for the other model."""

import numpy as np

from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.reported import reporting
from analysis_py.science import population
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.quantities import quantities_of
from analysis_py.science.state_space.fit import Fit
from analysis_py.settings.at_age import SettingsAtAge

Quantities = dict[str, Floats]

_IMAGINARY_STEP = 1e-30


def quantities_and_slopes(
    fit: Fit, settings: SettingsAtAge, data: Data
) -> tuple[Quantities, Quantities]:
    """Year is the first axis. The slopes are in that year's states, which are their last axis.

    They come from an imaginary step in each state, which is exact and needs no compiling.
    """
    model, biology = fit.model, data.biology
    sizes = np.exp(fit.states) * (1 + 1j * _IMAGINARY_STEP * np.eye(model.size)[:, None])
    numbers = sizes[..., : len(model.data.ages)]
    fishing = np.where(model.f_state >= 0, sizes[..., model.f_state], 0.0)
    mortality = biology.natural_mortality + fishing.sum(axis=-2)
    stepped = quantities_of(
        reporting(settings, data),
        numbers,
        fishing,
        mortality,
        population.spawning_biomass(numbers, biology.fecundity, mortality, biology.spawning_time),
        fishing / fishing.max(axis=-1, keepdims=True),
    )
    return (
        {name: each[0].real for name, each in stepped.items()},
        {name: np.moveaxis(each.imag, 0, -1) / _IMAGINARY_STEP for name, each in stepped.items()},
    )
