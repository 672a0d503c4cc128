"""Where the fish come from: recruits, their indices, and the first year's numbers."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis_py.analyses.catch_at_age.builder import DEVIATION_BOUNDS, WIDE_LOG_BOUNDS, Builder
from analysis_py.analyses.catch_at_age.data import YEARS_PROJECTED, IndexData
from analysis_py.analyses.catch_at_age.starts import spawners_per_unit, typical
from analysis_py.analyses.catch_at_age.variances import Spread, penalise, yearly_deviations
from analysis_py.science.catch_at_age.linear import Label, Linear, Penalty
from analysis_py.settings.catch_at_age import LEAST_STEEPNESS
from analysis_py.settings.catch_at_age_parts import ESTIMATED

_SURVIVAL_BOUNDS = (-2.0, 0.0)
_POWER_BOUNDS = (float(np.log(0.1)), float(np.log(10.0)))
# A level and a power would fit fewer exactly.
_FEWEST_FOR_POWER = 4


class Recruits(NamedTuple):
    by_year: Linear
    unfished: Linear
    steepness: Linear


def recruits(build: Builder) -> Recruits:
    settings = build.settings.recruitment
    per_unit = spawners_per_unit(build.settings, build.data)
    label = Label(f"unfished_{settings.unfished_is}")
    unfished = build.log_parameter(label, settings.unfished, build.starts.abundance[0] * per_unit)
    unfished -= np.log(per_unit)
    steepness = build.log_parameter(
        Label("steepness"), settings.steepness, 0.8, (np.log(LEAST_STEEPNESS), 0.0)
    )
    return Recruits(unfished + _recruitment_deviations(build), unfished, steepness)


def _recruitment_deviations(build: Builder) -> Linear:
    settings, fitted = build.settings.recruitment, build.data.fitted_years
    if not settings.deviations:
        return Linear.of(np.zeros(len(build.years)))
    rows = np.arange(fitted + YEARS_PROJECTED)
    labels, years = build.yearly("recruitment_deviation", None, rows), build.years[rows]
    are_random = build.has_random_effects and settings.weight > 0
    past = build.parameters.add_deviations(
        labels[:fitted], DEVIATION_BOUNDS, sum_to_zero=settings.sum_to_zero and not are_random
    )
    coming = build.parameters.add(labels[fitted:], 0.0, DEVIATION_BOUNDS)
    # Without a prior the first year's numbers are free at every age, as in WHAM.
    first = int(are_random and build.settings.initial_abundance.prior == "none")
    build.integrate(Linear.join([past[first:], coming]) if are_random else coming)
    sd = build.data.grid.stepped(settings.sd)[first:fitted]
    spread = Spread.of(build, "recruitment", None, len(sd), settings.sd, settings.correlation)
    penalty = Penalty(None, "recruitment", past[first:], sd, settings.weight, years[first:fitted])
    penalise(build, penalty, spread)
    forecast = Penalty(None, "forecast_recruitment", coming, sd[-1], 1.0, years[fitted:])
    penalise(build, forecast, spread, before=past[-1:].times(1 / sd[-1:]))
    return Linear.join([past, coming, Linear.of(np.zeros(len(build.years) - len(rows)))])


def states(build: Builder) -> list[Linear]:
    """A column for each age but the first: its first numbers, then its survival deviations."""
    numbers, zeros = _initial_numbers(build), Linear.of(np.zeros(len(build.years)))
    later = _survival_deviations(build) or [zeros[1:]] * len(numbers)
    return [zeros] + [Linear.join([numbers[[n]], each]) for n, each in enumerate(later)]


def _survival_deviations(build: Builder) -> list[Linear]:
    if (settings := build.settings.survival) is None:
        return []
    ages, fitted = build.settings.model_ages[1:], build.data.fitted_years
    values = (fitted - 1) * len(ages)
    spread = Spread.of(build, "survival", None, values, settings.sd, settings.correlation)
    spread = replace(spread, corrects_bias=settings.bias_correction)
    rows = np.arange(1, fitted + YEARS_PROJECTED)
    padding = Linear.of(np.zeros(len(build.years) - 1 - len(rows)))
    labels = [Label("survival_deviation", age=age) for age in ages]
    return [
        Linear.join([yearly_deviations(build, like, rows, settings, spread), padding])
        for like in labels
    ]


def _initial_numbers(build: Builder) -> Linear:
    settings, ages = build.settings.initial_abundance, build.settings.model_ages
    use_given = settings.start and (build.use_given_starts or not settings.estimate)
    start = np.log(np.asarray(settings.start if use_given else build.starts.abundance)[1:])
    numbers = Linear.of(start)
    if settings.estimate:
        labels = [Label("initial_abundance", age=age) for age in ages[1:]]
        lowest = max(start.min() + DEVIATION_BOUNDS[0], WIDE_LOG_BOUNDS[0])
        numbers = build.parameters.add(labels, start, (lowest, WIDE_LOG_BOUNDS[1]))
        if has_decline := settings.prior == "decline" and len(numbers) > 2:
            _draw_towards_a_decline(build, numbers)
        if settings.weight and (has_decline or settings.prior in ("equilibrium", "start")):
            build.integrate(numbers)
    return numbers


def _draw_towards_a_decline(build: Builder, numbers: Linear) -> None:
    """Towards one that is exponential, at whatever level and rate suit the data."""
    settings, starts = build.settings.initial_abundance, build.starts
    level = build.log_parameter(Label("initial_level"), ESTIMATED, starts.abundance[1])
    survival = float(np.exp(-starts.total_mortality.mean()))
    rate = build.log_parameter(Label("initial_survival"), ESTIMATED, survival, _SURVIVAL_BOUNDS)
    decline = level + rate.times(np.arange(len(numbers)))
    build.parameters.penalise(
        None, "initial_abundance", numbers - decline, settings.sd, settings.weight
    )


def index_inputs(build: Builder, index: IndexData) -> tuple[Linear, Linear]:
    """The logarithms of the index at typical recruitment, and of the power of recruits."""
    count = int(np.isfinite(index.values).sum()) if index.settings.weight else 0
    level, power = Linear.of(0.0), Linear.of(np.log(index.settings.power.start or 1.0))
    if count:
        start = typical(index.values + index.settings.offset, 1.0)
        level = build.log_parameter(Label("index_level", index.name), ESTIMATED, start)
    if count >= _FEWEST_FOR_POWER:
        label = Label("power", index.name)
        power = build.log_parameter(label, index.settings.power, 1.0, _POWER_BOUNDS)
    return level.spread(len(build.years)), power.spread(len(build.years))
