"""The fishery tables as each fleet's observations."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.data import AgeSamples, FleetData, Grid, Series
from analysis_py.analyses.catch_at_age.fleet_parts import is_printed, lacks_effort, lacks_harvest
from analysis_py.analyses.fishery import STRATA
from analysis_py.analyses.remarks import Remarks
from analysis_py.errors import DataError
from analysis_py.schemas import NUMBER, Tables
from analysis_py.science.arrays import Floats, Mask
from analysis_py.settings.catch_at_age_parts import Composition, Fleet, Span, Total

FISHERY_TABLES = ("harvest", "effort", "harvest_at_age", "mean_age")
CELL = ["year", *STRATA]
AMOUNT = {"numbers": pl.col("harvest_fish"), "weight": pl.col("harvest_kg")}


def belongs_to(fleet: Fleet) -> pl.Expr:
    wanted = {column: getattr(fleet, column) for column in STRATA}
    tests = [pl.col(column).is_in(codes) for column, codes in wanted.items() if codes]
    if fleet.discards and not fleet.gear:
        tests.append(~pl.col("gear").is_in(fleet.discards.gear))
    return pl.all_horizontal(pl.lit(value=True), *tests).fill_null(value=False)


def discard_fleet(fleet: Fleet) -> Fleet:
    assert fleet.discards
    return fleet.model_copy(update={"gear": fleet.discards.gear})


def with_totals(fleets: dict[str, Fleet]) -> Iterator[tuple[str, Fleet, Total]]:
    """Each fleet, and its discards as another, with the settings of what it takes."""
    for name, fleet in fleets.items():
        yield name, fleet, fleet.harvest
        if fleet.discards:
            yield f"{name}_discards", discard_fleet(fleet), fleet.discards.total


def within(years: Span) -> pl.Expr:
    return pl.col("year").is_between(years.first or 0, years.last or pl.col("year"))


def in_other_measure(total: Total) -> pl.Expr:
    """A harvest only in fish where weight is fitted, or the reverse."""
    return AMOUNT[total.measure].is_null() & pl.coalesce(*AMOUNT.values()).is_not_null()


def check_fleets(fleets: dict[str, Fleet], harvest: pl.DataFrame, aged: pl.DataFrame) -> None:
    """Every fleet has harvest, and no harvest is in two fleets."""
    problems = []
    for name, fleet in fleets.items():
        if (
            harvest.filter(belongs_to(fleet)).is_empty()
            and aged.filter(belongs_to(fleet)).is_empty()
        ):
            found = sorted({f"{a}/{g}" for a, g in harvest.select("agency", "gear").iter_rows()})
            problems.append(
                f"The fleet '{name}' has no harvest. Check its agency, gear and management_unit;"
                f" the stock's harvest has {', '.join(found) or 'no rows'}."
            )
        for other in list(fleets)[: list(fleets).index(name)]:
            shared = harvest.filter(belongs_to(fleet), belongs_to(fleets[other]))
            if shared.height:
                problems.append(
                    f"The fleets '{other}' and '{name}' both take the harvest of"
                    f" {shared['source'][0]}. Give them different agencies, gears or units."
                )
    if problems:
        raise DataError(*problems)


def fleet_data(
    name: str, fleet: Fleet, tables: Tables, grid: Grid, weights: list[Floats], remarks: Remarks
) -> FleetData:
    """`weights` are those of the landed fish and, if it discards, of the discarded."""
    rows = rows_of(fleet, tables, grid)
    landings = _series(
        name, "harvest", fleet, fleet.harvest, fleet.composition, rows, grid, weights[0]
    )
    discards = None
    if fleet.discards:
        discarded = rows_of(discard_fleet(fleet), tables, grid)
        discards = _series(
            f"{name}_discards",
            "discards",
            fleet,
            fleet.discards.total,
            fleet.discards.composition,
            discarded,
            grid,
            weights[1],
        )
        discards = _without_totals(discards, _is_part(discards, discarded, grid, remarks))
    if fleet.mean_age:
        landings = replace(landings, mean_age=_mean_age(rows, grid))
    effort = _effort(name, fleet, rows, grid)
    if fleet.effort and np.isnan(effort).all():
        remarks.warnings.append(f"{name} has settings for effort but no effort, so its F is free.")
    is_part = _is_part(landings, rows, grid, remarks)
    landings = _without_totals(landings, is_part)
    if fleet.effort:
        is_part |= lacks_effort(name, rows["effort"], grid, remarks)
        effort = np.where(is_part, np.nan, effort)

    # With an offset, a zero is a measurement like any other.
    is_idle = (landings.total == 0) & (fleet.harvest.offset == 0)
    if discards:
        is_idle &= ~(discards.total > 0)
    is_idle |= (effort == 0) & ~(landings.total > 0)
    is_open = np.isin(grid.years, fleet.years.within(grid.first_year, grid.last_year)) & ~is_idle
    if is_idle.any():
        remarks.notes.append(f"{name} is closed in {grid.named(is_idle)}, so its F is 0.")
    if (is_odd := is_open & (effort == 0)).any():
        remarks.notes.append(
            f"{name} has harvest but an effort of 0 in {grid.named(is_odd)}, which is left out."
        )
    effort = np.where(effort > 0, effort, np.nan)
    exact = np.zeros(len(grid.years))
    return FleetData(fleet, landings, discards, effort, is_open, exact, exact).only(is_open)


def _is_part(series: Series, rows: dict[str, pl.DataFrame], grid: Grid, remarks: Remarks) -> Mask:
    """The years in which only some of the fleet's harvest is known in its measure."""
    total = series.total_settings
    unfit = rows["harvest"].filter(in_other_measure(total))
    lacking = lacks_harvest(series.name, _amounts(rows, total), grid, remarks)
    return lacking | np.isin(grid.years, unfit["year"].to_numpy())


def _amounts(rows: dict[str, pl.DataFrame], total: Total) -> pl.DataFrame:
    """The rows that give each year's total. Without harvest rows, the fish at age are it."""
    given = [rows["harvest"]]
    if total.measure == "numbers":
        given.append(rows["harvest_at_age"].join(rows["harvest"], on="year", how="anti"))
    return pl.concat(
        each.select(*CELL, amount=AMOUNT[total.measure], is_printed=is_printed(each))
        for each in given
    )


def _without_totals(series: Series, is_part: Mask) -> Series:
    if series.composition.likelihood == "lognormal":
        return series.only(~is_part)
    return replace(series, total=np.where(is_part, np.nan, series.total))


def rows_of(fleet: Fleet, tables: Tables, grid: Grid) -> dict[str, pl.DataFrame]:
    years = fleet.years.within(grid.first_year, grid.last_year)
    in_years = pl.col("year").is_between(years.start, years.stop - 1)
    return {name: tables[name].filter(belongs_to(fleet), in_years) for name in FISHERY_TABLES}


def sums(frame: pl.DataFrame, grid: Grid, value: pl.Expr) -> Floats:
    """By year, in row order. One unknown part makes the sum unknown."""
    positions = frame["year"].to_numpy() - grid.first_year
    values = frame.with_columns(value=value.cast(NUMBER))["value"].to_numpy()
    summed = np.bincount(positions, values, len(grid.years))
    return np.where(np.bincount(positions, minlength=len(summed)) > 0, summed, np.nan)


def _series(
    name: str,
    kind: Literal["harvest", "discards"],
    fleet: Fleet,
    total: Total,
    composition: Composition,
    rows: dict[str, pl.DataFrame],
    grid: Grid,
    weights: Floats,
) -> Series:
    ages = fleet.ages.within(grid.ages[0], grid.ages[-1])
    harvest, aged = rows["harvest"], rows["harvest_at_age"]
    totals = sums(harvest, grid, AMOUNT[total.measure])
    fish, aged_fish = (sums(each, grid, AMOUNT["numbers"]) for each in (harvest, aged))
    if total.measure == "numbers":
        totals = np.where(np.isin(grid.years, harvest["year"].to_numpy()), totals, aged_fish)
    samples = AgeSamples.of(
        aged.with_columns(value="harvest_fish", sample_size=pl.lit(None, NUMBER)), grid, ages
    )
    if composition.likelihood == "lognormal":
        # Where only part of the harvest was aged, it stands for the whole.
        expansion = np.nan_to_num(fish / np.where(aged_fish > 0, aged_fish, np.nan), nan=1.0)
        samples = replace(samples, values=samples.values * expansion[:, None])
    return Series(
        name=name,
        kind=kind,
        total_settings=total,
        composition=composition,
        in_range=np.isin(grid.ages, ages),
        weights=weights,
        total=totals,
        sampling_variance=np.zeros(len(totals)),
        samples=samples,
        mean_age=grid.by_year(),
    )


def _beside_harvest(rows: pl.DataFrame, harvest: pl.DataFrame, amount: pl.Expr) -> pl.DataFrame:
    amounts = harvest.select(*CELL, amount=amount)
    return rows.join(amounts, on=CELL, how="left", nulls_equal=True, maintain_order="left")


def _effort(name: str, fleet: Fleet, rows: dict[str, pl.DataFrame], grid: Grid) -> Floats:
    """Effort, raised by the share of the fleet's harvest that has none recorded."""
    if not fleet.effort:
        return grid.by_year()
    effort = rows["effort"].drop_nulls("effort")
    if fleet.effort.gear:
        effort = effort.filter(pl.col("gear").is_in(fleet.effort.gear))
    units = effort.drop_nulls("effort_unit").unique(
        "effort_unit", keep="first", maintain_order=True
    )
    if units.height > 1:
        both = " and ".join(f"{u} ({s})" for u, s in units.select("effort_unit", "source").rows())
        raise DataError(
            f"The effort of the fleet '{name}' is in {both}, which cannot be added."
            " Convert it, or make two fleets."
        )
    amount = AMOUNT[fleet.harvest.measure]
    # Effort where no harvest is given has no part in the F that the harvest is fitted to.
    effort = _beside_harvest(effort, rows["harvest"], amount)
    has_harvest = pl.col("amount").is_not_null()
    totals = rows["harvest"].group_by("year").agg(is_known=amount.null_count() == 0)
    effort = effort.filter(
        has_harvest
        | ~has_harvest.any().over("year")
        | ~pl.col("year").is_in(totals.filter("is_known")["year"].to_list())
    )
    matched = sums(effort, grid, pl.col("amount"))
    raising = sums(rows["harvest"], grid, amount) / np.where(matched > 0, matched, np.nan)
    return sums(effort, grid, pl.col("effort")) * np.nan_to_num(raising, nan=1.0)


def _mean_age(rows: dict[str, pl.DataFrame], grid: Grid) -> Floats:
    aged, weight = mean_age_weights(rows), pl.col("weight")
    return sums(aged, grid, weight * pl.col("mean_age_years")) / sums(aged, grid, weight)


def mean_age_weights(rows: dict[str, pl.DataFrame]) -> pl.DataFrame:
    """The mean ages, each with its harvest as `weight`; equal parts if a harvest is unknown."""
    aged = _beside_harvest(
        rows["mean_age"].drop_nulls("mean_age_years"),
        rows["harvest"],
        pl.coalesce(*AMOUNT.values()),
    )
    is_known = (pl.col("amount").null_count() == 0) & (pl.col("amount").sum() > 0)
    return aged.with_columns(weight=pl.when(is_known.over("year")).then("amount").otherwise(1.0))
