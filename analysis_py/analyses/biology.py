"""Weight, maturity and natural mortality at age, from a user's tables or else the assumptions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from analysis_py.analyses.stock import stock_of
from analysis_py.errors import DataError
from analysis_py.schemas import Tables, conform
from analysis_py.science.arrays import Floats


@dataclass(frozen=True)
class AtAge:
    """A quantity by year and age, and the assumption rows that any of it rests on."""

    values: Floats
    assumptions: list[dict[str, Any]]


def assumption(tables: Tables, stock_id: str, name: str) -> dict[str, Any] | None:
    """The row of an assumption that does not depend on age, if the stock has one."""
    rows = _assumed(tables, stock_id, name).filter(pl.col("age").is_null())
    return rows.row(0, named=True) if rows.height else None


def at_age(
    tables: Tables,
    stock_id: str,
    name: str,
    years: Sequence[int],
    ages: Sequence[int],
    applies_to: str | None = None,
) -> AtAge:
    """weight_kg, catch_weight_kg, maturity or natural_mortality, as years by ages.

    Each age takes the first of these that gives it: biology_at_age rows for `applies_to`; its
    rows for the population; the stock's fish, if the assumption biology_from_fish is 1; the
    assumptions. Within one, the oldest age holds for older ones, and a year without a value
    takes the row with no year, or else the nearest year's.
    """
    measured = tables["biology_at_age"].filter(pl.col("stock_id") == stock_id)
    sources = [measured.filter(pl.col("applies_to") == applies_to)] if applies_to else []
    sources.append(measured.filter(pl.col("applies_to").is_null()))
    switch = assumption(tables, stock_id, "biology_from_fish")
    from_fish = None
    if switch and switch["value"] == 1:
        from analysis_py.analyses.life_history import biology_from_fish

        from_fish = biology_from_fish(stock_of(tables, stock_id), tables["fish"])
        sources.append(from_fish)
    assumed = _assumed(tables, stock_id, name)
    oldest_assumed = max(assumed["age"].drop_nulls(), default=0)

    values = np.empty((len(years), len(ages)))
    used: list[dict[str, Any]] = []
    for column, age in enumerate(ages):
        for source in sources:
            rows = _measured_at(source, name, age, oldest_assumed)
            if rows.height:
                values[:, column] = _by_year(dict(rows.select("year", name).iter_rows()), years)
                row = switch if source is from_fish else None
                break
        else:
            row = _assumed_at(assumed, age)
            if row is None:
                raise DataError(
                    f"Stock '{stock_id}' has no {name} at age {age}."
                    " Give it in the data folder's biology_at_age or assumptions table."
                )
            values[:, column] = row["value"]
        if row and row not in used:
            used.append(row)
    return AtAge(values, used)


def with_mortality_of(source: str, tables: Tables, stock_id: str) -> Tables:
    """The tables with that assessment's M as the stock's only one, in the last assumption."""
    name, assumptions = "natural_mortality", tables["assumptions"]
    fitted = tables["estimates"].filter(assessment_id=source, label=name)
    row = fitted.with_columns(
        stock_id=pl.lit(stock_id),
        name="label",
        value="estimate",
        basis=pl.format("Estimated by the assessment '{}', of {}.", "assessment_id", "stock_id"),
        source="assessment_id",
    )
    others = assumptions.filter((pl.col("stock_id") != stock_id) | (pl.col("name") != name))
    return {
        **tables,
        "assumptions": pl.concat([others, conform(row, assumptions.schema)]),
        "biology_at_age": tables["biology_at_age"].with_columns(
            pl.when(pl.col("stock_id") != stock_id).then(name).alias(name)
        ),
    }


def _assumed(tables: Tables, stock_id: str, name: str) -> pl.DataFrame:
    return tables["assumptions"].filter(
        pl.col("stock_id") == stock_id, pl.col("name") == name, pl.col("value").is_not_null()
    )


def _measured_at(source: pl.DataFrame, name: str, age: int, oldest_assumed: int) -> pl.DataFrame:
    rows = source.filter(pl.col(name).is_not_null())
    oldest = max(rows["age"].drop_nulls(), default=-1)
    # Weights of young fish alone must not be carried up to ages that the assumptions tell apart.
    wanted = min(age, oldest) if oldest >= oldest_assumed else age
    exact = rows.filter(pl.col("age") == wanted)
    return exact if exact.height else rows.filter(pl.col("age").is_null())


def _assumed_at(assumed: pl.DataFrame, age: int) -> dict[str, Any] | None:
    by_age = {row["age"]: row for row in assumed.iter_rows(named=True)}
    oldest = max((each for each in by_age if each is not None), default=-1)
    return by_age.get(age) or by_age.get(None) or by_age.get(min(age, oldest))


def _by_year(given: dict[int | None, float], years: Sequence[int]) -> list[float]:
    if None in given:
        return [given.get(year, given[None]) for year in years]
    known = sorted(year for year in given if year is not None)
    return [given[min(known, key=lambda each: abs(each - year))] for year in years]
