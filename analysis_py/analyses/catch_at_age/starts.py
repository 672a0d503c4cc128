"""Rough starting values, from a stock at equilibrium under moderate fishing."""

from dataclasses import dataclass

import numpy as np

from analysis_py.analyses.catch_at_age.data import Data, Series
from analysis_py.science import population
from analysis_py.science.arrays import Floats
from analysis_py.settings.catch_at_age import Settings

_FISHING_MORTALITY = 0.3
_TYPICAL_SELECTIVITY = 0.6


@dataclass(frozen=True)
class Starts:
    abundance: Floats
    total_mortality: Floats

    @classmethod
    def of(cls, settings: Settings, data: Data, *, use_given: bool) -> "Starts":
        fishing = _FISHING_MORTALITY * _TYPICAL_SELECTIVITY
        mortality = data.biology.natural_mortality.mean(axis=0) + fishing
        per_recruit = cls(population.survivorship(mortality), mortality)
        given = settings.recruitment.unfished
        if given.start and (use_given or not given.estimate):
            recruits = given.start / spawners_per_unit(settings, data)
        else:
            effects = [per_recruit.effect(fleet.landings) for fleet in data.fleets]
            recruits = sum(typical(each, 0.0) for each in effects) / _FISHING_MORTALITY or 1.0
        return cls(recruits * per_recruit.abundance, mortality)

    def effect(self, series: Series) -> Floats:
        """The fishing mortality or catchability that would give each year's observation."""
        seen = (
            self.abundance * _TYPICAL_SELECTIVITY * population.mean_survival(self.total_mortality)
        )
        cells = np.isfinite(series.samples.values)
        with np.errstate(divide="ignore", invalid="ignore"):
            effect = series.total / (series.total_weights @ seen)
            if series.composition.likelihood == "lognormal":
                from_ages = np.nansum(series.samples.values, axis=1) / (cells @ seen)
                effect = np.where(np.isnan(effect), from_ages, effect)
        return np.where(np.isfinite(effect) & (effect > 0), effect, np.nan)


def typical(values: Floats, otherwise: float) -> float:
    """The geometric mean of those that are known and above zero."""
    known = values[values > 0]
    return float(np.exp(np.log(known).mean())) if len(known) else otherwise


def unfished_spawners_per_recruit(data: Data) -> float:
    """With the last year's biology."""
    mortality = data.biology.natural_mortality[data.fitted_years - 1]
    fecundity = data.biology.fecundity[data.fitted_years - 1]
    time = data.biology.spawning_time[data.fitted_years - 1]
    numbers = population.survivorship(np.maximum(mortality, 1e-6))
    return float(population.spawning_biomass(numbers, fecundity, mortality, time))


def spawners_per_unit(settings: Settings, data: Data) -> float:
    """What the setting recruitment.unfished is divided by to give recruits."""
    in_recruits = settings.recruitment.unfished_is == "recruits"
    return 1.0 if in_recruits else unfished_spawners_per_recruit(data)
