"""The biology of a catch-at-age fit in its advice year, over the ages that it reports."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis_py.analyses.advice.outlook import Array, Row
from analysis_py.analyses.biology import at_age
from analysis_py.analyses.catch_at_age.data import Grid
from analysis_py.errors import DataError
from analysis_py.schemas import Tables
from analysis_py.science.population import survivorship
from analysis_py.science.reference_points import Schedule
from analysis_py.settings.catch_at_age import Settings


@dataclass(frozen=True)
class FittedBiology:
    """The schedule, and the assumptions that each part of it rests on."""

    schedule: Schedule
    of_mortality: list[Row]
    of_catch: list[Row]
    of_spawning: list[Row]


def fitted_biology(
    tables: Tables,
    settings_json: str,
    stock_id: str,
    year: int,
    selectivity: Array,
    last_estimates: pl.DataFrame,
) -> FittedBiology:
    """`last_estimates` are those of the last fitted year.

    Fleets' catch weights are averaged by their F in that year. A reported plus group averages the
    model's older ages as that year's mortality would leave them.
    """
    settings = Settings.model_validate_json(settings_json)
    grid = Grid(year, year, range(settings.ages.first, settings.ages.last + 1))
    mortality = at_age(tables, stock_id, "natural_mortality", [year], grid.ages)
    maturity = at_age(tables, stock_id, "maturity", [year], grid.ages)
    weight = at_age(tables, stock_id, "weight_kg", [year], grid.ages, "spawning")
    m_before = grid.stepped_at_age(settings.spawning_time)[0]
    f_before = grid.stepped_at_age(settings.f_before_spawning or settings.spawning_time)[0]
    fecundity = weight.values * maturity.values * np.exp((f_before - m_before) * mortality.values)

    rates = last_estimates.filter(label="fishing_mortality")
    fleets = dict(rates.drop_nulls("fleet").sort("fleet").select("fleet", "estimate").rows())
    shares = fleets if any(fleets.values()) else {None: 1.0}
    by_fleet = [catch_weights(tables, stock_id, year, grid.ages, fleet) for fleet in shares]
    catch_weight = np.average([each for each, _ in by_fleet], 0, list(shares.values()))

    first, plus = (grid.ages.index(settings.reported_ages[end]) for end in (0, -1))
    oldest_f = rates.drop_nulls("age").sort("age")["estimate"][-1]
    alive = survivorship(mortality.values[0, plus:] + oldest_f)

    def reported(values: Array) -> Array:
        return np.append(values[first:plus], np.average(values[plus:], weights=alive))

    return FittedBiology(
        Schedule(
            reported(mortality.values[0]),
            selectivity,
            reported(fecundity[0]),
            reported(catch_weight),
            reported(f_before),
        ),
        mortality.assumptions,
        [row for _, rows in by_fleet for row in rows],
        weight.assumptions + maturity.assumptions,
    )


def catch_weights(
    tables: Tables, stock_id: str, year: int, ages: Sequence[int], fleet: str | None = None
) -> tuple[Array, list[Row]]:
    """Those of the population, if the stock has none of the catch."""
    try:
        found = at_age(tables, stock_id, "catch_weight_kg", [year], ages, fleet)
    except DataError:
        found = at_age(tables, stock_id, "weight_kg", [year], ages, fleet)
    return found.values[0], found.assumptions
