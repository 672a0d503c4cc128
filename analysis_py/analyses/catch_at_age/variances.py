"""The SDs, correlations and weights that a fit estimates, and the deviations that they govern."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis_py.analyses.catch_at_age.builder import DEVIATION_BOUNDS, Builder
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.linear import Label, Linear, Penalty, Process
from analysis_py.settings.catch_at_age_parts import ESTIMATE, Deviations

# An SD that ends here is nil for any use, and the search need not follow it further.
LEAST_SD = 0.01
STRONGEST_CORRELATION = 0.99
CORRELATION = "_correlation_odds"
_LOG_ODDS_BOUNDS = tuple(2 * np.arctanh([-STRONGEST_CORRELATION, STRONGEST_CORRELATION]))
# By parameter: where its search starts, and the most that it may be.
_STARTS_AND_LIMITS = {
    "recruitment_sd": (1.0, 10.0),
    "survival_sd": (0.2, 10.0),
    "selectivity_sd": (0.2, 10.0),
    "catchability_sd": (0.1, 10.0),
    "effort_sd": (0.15, 10.0),
    "f_step_sd": (0.3, 10.0),
    "index_sd": (0.4, 10.0),
    "at_age_sd": (0.4, 10.0),
    "mean_age_sd": (0.07, 10.0),
    "logistic_normal_sd": (5.0, 1000.0),
    "dirichlet_theta": (1.0, 100.0),
}


def log_variance_parameter(build: Builder, name: str, series: str | None, values: int) -> Linear:
    start, most = _STARTS_AND_LIMITS[name]
    return _added(build, Label(name, series), values, np.log(start), np.log([LEAST_SD, most]))


def _added(build: Builder, label: Label, values: int, start: float, bounds: ArrayLike) -> Linear:
    """It is estimated from this many values. Without any, it has nothing to govern."""
    build.values_behind[label] = values
    if not values:
        return Linear.of(0.0)
    lower, upper = np.asarray(bounds).tolist()
    added = build.parameters.add([label], start, (lower, upper))
    build.parameters.variances += added.involved()
    return added


@dataclass(frozen=True)
class Spread:
    """How some deviations vary, beyond their known SDs. None stands for nothing more."""

    log_sd: Linear | None
    log_odds: Linear | None
    corrects_bias: bool = False
    sampling_variance: Floats | float = 0.0

    @classmethod
    def of(
        cls,
        build: Builder,
        name: str,
        series: str | None,
        values: int,
        sd: object,
        correlation: float | str = 0.0,
    ) -> "Spread":
        log_sd = log_odds = None
        if sd == ESTIMATE:
            log_sd = log_variance_parameter(build, f"{name}_sd", series, values)
        if not isinstance(correlation, str):
            log_odds = Linear.of(2 * np.arctanh(correlation)) if correlation else None
        else:
            label = Label(name + CORRELATION, series)
            log_odds = _added(build, label, values, 0.0, _LOG_ODDS_BOUNDS)
        return cls(log_sd, log_odds)

    def governing(self, penalty: Penalty, before: Linear | None = None) -> Penalty:
        """Its deviations follow one another, and `before` if it is given, in known SDs."""
        if self.log_sd is None and self.log_odds is None and not self.corrects_bias:
            return penalty
        zero, count = Linear.of(0.0), len(penalty.sd)
        earlier = Linear.join([before or zero, penalty.deviations.times(1 / penalty.sd)[:-1]])
        is_linked = (np.arange(count) > 0) | (before is not None)
        log_odds = (self.log_odds or zero).times(is_linked * 1.0)
        process = Process(
            self.log_sd or zero, earlier, log_odds, self.corrects_bias, self.sampling_variance
        )
        return replace(penalty, process=process)


def known(sd: float | str) -> float:
    """The part of an SD that is not estimated."""
    return 1.0 if isinstance(sd, str) else sd


def penalise(
    build: Builder, penalty: Penalty, spread: Spread, before: Linear | None = None
) -> None:
    if len(penalty.deviations) and penalty.weight > 0:
        sized = replace(penalty, sd=np.zeros(len(penalty.deviations)) + penalty.sd)
        build.parameters.penalties.append(spread.governing(sized, before))


def yearly_deviations(
    build: Builder, like: Label, rows: NDArray[np.intp], settings: Deviations, spread: Spread
) -> Linear:
    """Random effects for these consecutive years, named as `like` is."""
    years = build.years[rows]
    labels = [replace(like, year=year) for year in years.tolist()]
    deviations = build.parameters.add(labels, 0.0, DEVIATION_BOUNDS)
    build.integrate(deviations)
    sd = np.asarray(known(settings.sd))
    penalty = Penalty(like.series, like.name, deviations, sd, 1.0, years, age=like.age)
    penalise(build, penalty, spread)
    return deviations
