"""Where the fish come from: recruits, their indices, and the first year's numbers."""

from typing import NamedTuple

import numpy as np

from analysis_py.analyses.catch_at_age.builder import DEVIATION_BOUNDS, WIDE_LOG_BOUNDS, Builder
from analysis_py.analyses.catch_at_age.data import YEARS_PROJECTED, IndexData
from analysis_py.analyses.catch_at_age.starts import spawners_per_unit, typical
from analysis_py.science.catch_at_age.linear import Label, Linear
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
    settings, fitted = build.settings.recruitment, build.data.fitted_years
    per_unit = spawners_per_unit(build.settings, build.data)
    label = Label(f"unfished_{settings.unfished_is}")
    unfished = build.log_parameter(label, settings.unfished, build.starts.abundance[0] * per_unit)
    unfished -= np.log(per_unit)
    steepness = build.log_parameter(
        Label("steepness"), settings.steepness, 0.8, (np.log(LEAST_STEEPNESS), 0.0)
    )
    deviations = Linear.of(np.zeros(len(build.years)))
    if settings.deviations:
        sd = build.data.grid.stepped(settings.sd)
        past, coming = np.arange(fitted), fitted + np.arange(YEARS_PROJECTED)
        for rows, weight in ((past, settings.weight), (coming, 1.0)):
            added = build.parameters.add_deviations(
                build.yearly("recruitment_deviation", None, rows),
                DEVIATION_BOUNDS,
                sum_to_zero=settings.sum_to_zero and rows is past,
            )
            component = "recruitment" if rows is past else "forecast_recruitment"
            years = build.years[rows]
            build.parameters.penalise(
                None, component, added, sd[np.minimum(rows, fitted - 1)], weight, years
            )
            deviations = deviations.with_rows(rows, added)
    return Recruits(unfished + deviations, unfished, steepness)


def initial_state(build: Builder) -> list[Linear]:
    """A column for each age, zero after the first year. The first age's is not used."""
    settings, ages = build.settings.initial_abundance, build.settings.model_ages
    use_given = settings.start and (build.use_given_starts or not settings.estimate)
    start = np.log(np.asarray(settings.start if use_given else build.starts.abundance)[1:])
    numbers = Linear.of(start)
    if settings.estimate:
        labels = [Label("initial_abundance", age=age) for age in ages[1:]]
        lowest = max(start.min() + DEVIATION_BOUNDS[0], WIDE_LOG_BOUNDS[0])
        numbers = build.parameters.add(labels, start, (lowest, WIDE_LOG_BOUNDS[1]))
        if settings.prior == "decline" and len(numbers) > 2:
            _draw_towards_a_decline(build, numbers)
    zeros = Linear.of(np.zeros(len(build.years)))
    return [zeros] + [Linear.join([numbers[[n]], zeros[1:]]) for n in range(len(numbers))]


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
