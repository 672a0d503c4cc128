"""Writes this folder's simulated tables, or writes them to the folder named on the command line."""

import sys
from pathlib import Path

import numpy as np
import polars as pl

from analysis_py.science.population import baranov_catch, next_abundance, survivorship

YEARS = np.arange(1993, 2005)
AGES = np.arange(2, 12)
NATURAL_MORTALITY = 0.16
# Agency, gear: the age at 50% selectivity, F, the effort that takes, its unit, and the log SD of
# the harvest at age.
FISHERIES = {
    ("ON", "gill_net"): (3.0, 0.08, 1_500, "km", 0.2),
    ("NY", "sport"): (4.5, 0.05, 200_000, "angler_hours", 0.3),
    ("PA", "sport"): (4.5, 0.07, 250_000, "angler_hours", 0.4),
}
# The age at 50% selectivity, catchability, and the log SD at age.
SURVEYS = {"east_ontario_gill_net": (1.8, 2e-5, 0.3), "east_new_york_gill_net": (2.5, 3e-5, 0.4)}


def selectivity(age_50: float) -> np.ndarray:
    return 1 / (1 + np.exp((age_50 - AGES) / 0.6))


def by_age(values: np.ndarray, column: str, **where: object) -> pl.DataFrame:
    ages = np.tile(AGES, len(YEARS))
    rows = {"year": YEARS.repeat(len(AGES)), **where, "age": ages}
    return pl.DataFrame({**rows, "is_plus_group": ages == AGES[-1], column: values.ravel()})


def simulate(seed: int = 2005) -> tuple[dict[str, pl.DataFrame], np.ndarray]:
    """The tables, and the true numbers by year and age."""
    rng = np.random.default_rng(seed)
    intensity = {fishery: rng.lognormal(0, 0.3, len(YEARS)) for fishery in FISHERIES}
    fishing = {
        fishery: np.outer(rate * intensity[fishery], selectivity(age_50))
        for fishery, (age_50, rate, *_) in FISHERIES.items()
    }
    mortality = NATURAL_MORTALITY + sum(fishing.values())
    years = [200_000 * survivorship(mortality[0]) * rng.lognormal(0, 0.5, len(AGES))]
    for before in mortality[:-1]:
        years.append(next_abundance(years[-1], before, 200_000 * rng.lognormal(0, 0.8)))
    numbers = np.array(years)

    tables: dict[str, list[pl.DataFrame]] = {"harvest": [], "effort": [], "harvest_at_age": []}
    for (agency, gear), (_, _, usual_effort, unit, sd) in FISHERIES.items():
        caught = baranov_catch(numbers, fishing[agency, gear], mortality)
        caught = (caught * rng.lognormal(0, sd, caught.shape)).round().astype(int)
        effort = usual_effort * intensity[agency, gear] * rng.lognormal(0, 0.15, len(YEARS))
        where = {"agency": agency, "gear": gear}
        yearly = {"year": YEARS, **where}
        tables["harvest"].append(pl.DataFrame({**yearly, "harvest_fish": caught.sum(axis=1)}))
        tables["effort"].append(
            pl.DataFrame({**yearly, "effort": effort.astype(int), "effort_unit": unit})
        )
        aged = by_age(caught, "harvest_fish", **where)
        # In the warehouse, these zeros take the place of the report's yearlings of 2004.
        yearlings = aged.filter(age=AGES[0]).with_columns(
            pl.col("age") - 1, pl.col("harvest_fish") * 0
        )
        tables["harvest_at_age"].append(pl.concat([yearlings, aged]).sort("year", "age"))
    tables["survey_at_age"] = []
    for series, (age_50, catchability, sd) in SURVEYS.items():
        seen = catchability * selectivity(age_50) * numbers * np.exp(-0.7 * mortality)
        seen = (seen * rng.lognormal(0, sd, seen.shape)).round(3)
        tables["survey_at_age"].append(by_age(seen, "index_value", series=series))
    place = {"species": pl.lit("walleye"), "lake": pl.lit("erie"), "management_unit": 4}
    placed = {
        name: pl.concat(parts).with_columns(**place).select(*place, pl.exclude(*place))
        for name, parts in tables.items()
    }
    return placed, numbers


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for name, table in simulate()[0].items():
        table.write_csv(folder / f"{name}.csv")
