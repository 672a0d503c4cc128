"""What the parts of a problem are built with."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.starts import Starts
from analysis_py.science.arrays import Integers
from analysis_py.science.catch_at_age.arrays import LOG_OF_ZERO
from analysis_py.science.catch_at_age.linear import Label, Linear, Parameters
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.catch_at_age_parts import Parameter

# Far enough out never to matter, and near enough that nothing overflows.
WIDE_LOG_BOUNDS = (-60.0, 60.0)
DEVIATION_BOUNDS = (-15.0, 15.0)


@dataclass(frozen=True)
class Weights:
    """What the iterations have put in place of the settings' own weights."""

    lambdas: Mapping[tuple[str, str], float] = field(default_factory=dict)
    sample_size_factors: Mapping[str, float] = field(default_factory=dict)


@dataclass
class Builder:
    settings: Settings
    data: Data
    weights: Weights
    use_given_starts: bool = True
    parameters: Parameters = field(default_factory=Parameters)
    # For each variance that is to be estimated, how many deviations or observations it governs.
    values_behind: dict[Label, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.years: Integers = self.data.grid.years
        self.starts = Starts.of(self.settings, self.data, use_given=self.use_given_starts)
        self.has_random_effects = self.settings.has_random_effects

    def weight(self, series: str, component: str, given: float) -> float:
        return self.weights.lambdas.get((series, component), given)

    def start_of(self, setting: Parameter, own_start: float) -> float:
        if not setting.estimate:
            return setting.start or 0.0
        return setting.start if setting.start and self.use_given_starts else own_start

    def log_parameter(
        self,
        label: Label,
        setting: Parameter,
        own_start: float,
        bounds: tuple[float, float] = WIDE_LOG_BOUNDS,
        origin: float = 0.0,
    ) -> Linear:
        """The logarithm of a setting's distance from `origin`, estimated or fixed."""
        start = _log(self.start_of(setting, own_start) - origin)
        if not setting.estimate:
            return Linear.of(start)
        value = self.parameters.add([label], start, bounds)
        self.add_prior(label, setting, value, origin)
        return value

    def add_prior(self, label: Label, setting: Parameter, value: Linear, origin: float = 0) -> None:
        if setting.prior_sd and setting.start:
            deviation = value - _log(setting.start - origin)
            self.parameters.penalise(
                label.series, f"{label.name}_prior", deviation, setting.prior_sd, setting.weight
            )

    def integrate(self, values: Linear) -> None:
        """Marks the parameters in them as random effects, if the fit is to have any."""
        if self.has_random_effects:
            self.parameters.random.update(values.involved())

    def yearly(self, name: str, series: str | None, positions: NDArray[np.intp]) -> list[Label]:
        return [Label(name, series, year) for year in self.years[positions].tolist()]


def _log(value: float) -> float:
    return float(np.log(value)) if value > 0 else LOG_OF_ZERO
