"""The biology of a fit in its advice year, over the ages that it reports."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from analysis_py.analyses.biology import at_age, with_mortality_of
from analysis_py.analyses.kind import AgeStructure
from analysis_py.errors import DataError
from analysis_py.schemas import Row, Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.population import survivorship
from analysis_py.science.reference_points import Schedule


@dataclass(frozen=True)
class FittedBiology:
    """The schedule, and the assumptions that each part of it rests on."""

    schedule: Schedule
    of_mortality: list[Row]
    of_catch: list[Row]
    of_spawning: list[Row]


def fitted_biology(
    tables: Tables,
    structure: AgeStructure,
    stock_id: str,
    year: int,
    selectivity: Floats,
    last_estimates: pl.DataFrame,
) -> FittedBiology:
    """`last_estimates` are those of the last fitted year.

    Fleets' catch weights are averaged by their F in that year. A reported plus group averages the
    model's older ages as that year's mortality would leave them.
    """
    ages = structure.ages
    m_before, f_before = structure.m_before_spawning, structure.f_before_spawning
    if source := structure.natural_mortality_from:
        tables = with_mortality_of(source, tables, stock_id)
    mortality = at_age(tables, stock_id, "natural_mortality", [year], ages)
    mortality = replace(mortality, values=mortality.values * structure.natural_mortality_factor)
    maturity = at_age(tables, stock_id, "maturity", [year], ages)
    weight = at_age(tables, stock_id, "weight_kg", [year], ages, "spawning")
    fecundity = weight.values * maturity.values * np.exp((f_before - m_before) * mortality.values)

    rates = last_estimates.filter(label="fishing_mortality")
    fleets = dict(rates.drop_nulls("fleet").sort("fleet").select("fleet", "estimate").rows())
    shares = fleets if any(fleets.values()) else {None: 1.0}
    by_fleet = [catch_weights(tables, stock_id, year, ages, fleet) for fleet in shares]
    catch_weight = np.average([each for each, _ in by_fleet], 0, list(shares.values()))

    first, plus = (ages.index(structure.reported_ages[end]) for end in (0, -1))
    oldest_f = rates.drop_nulls("age").sort("age")["estimate"][-1]
    alive = survivorship(mortality.values[0, plus:] + oldest_f)

    def reported(values: Floats) -> Floats:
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
) -> tuple[Floats, list[Row]]:
    """Those of the population, if the stock has none of the catch."""
    try:
        found = at_age(tables, stock_id, "catch_weight_kg", [year], ages, fleet)
    except DataError:
        found = at_age(tables, stock_id, "weight_kg", [year], ages, fleet)
    return found.values[0], found.assumptions
