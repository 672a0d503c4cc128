"""A harvest, effort or TAC that is hundreds of times off the years beside it."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

import polars as pl

from analysis_py.analyses.expected_fisheries import Fishery
from analysis_py.readers.findings import names_a_row
from analysis_py.readers.merged import Merged
from analysis_py.readers.slips.doubts import (
    Confirmations,
    Doubt,
    imported_lakes,
    shown,
    subject_of,
    times,
)
from analysis_py.schemas import Row
from analysis_py.units import KG_PER_LB

# The reports' largest true step between years is 72-fold, and their smallest slipped one 127-fold.
_JUMP = 120
# Halfway to a slip of 1,000. Years that are this far off follow a slip's lead.
_OTHER_LEVEL = math.sqrt(1000)
_MOST_YEARS_APART = 20
# Of its stock's total. Bycatch and token fisheries do jump a hundredfold, and move no quota.
_LEAST_SHARE = 0.01
# A simulated series of this many years has a scale of its own, which need not be the reports'.
_OWN_SCALE_YEARS = 10

_MEASURES = {
    "harvest": ("harvest_fish", "harvest_kg"),
    "area_harvest": ("harvest_kg",),
    "effort": ("effort",),
    "allocation": ("tac",),
}

# A species, lake and year.
Season = tuple[str, ...]


class _Total(NamedTuple):
    """What amounts must share to be added up."""

    table: str
    column: str
    unit: str
    species: str
    lake: str
    stock_id: str | None


@dataclass(frozen=True, eq=False)
class _Amount:
    total: _Total
    fishery: Fishery
    area: str | None
    year: int
    # In the total's unit, as its column has it, and in words.
    size: float
    value: float
    text: str
    source: str
    is_from_user: bool
    is_in_force: bool

    @property
    def subject(self) -> str:
        total = self.total
        return subject_of(
            total.column, total.species, total.lake, self.year, *self.fishery, self.area
        )


class _Jump(NamedTuple):
    """`run` is a user's years in a row at another level, from the one that is beside `beside`."""

    run: list[_Amount]
    beside: _Amount


def amount_doubts(
    merged: Merged,
    stocks: pl.DataFrame,
    confirmed: Confirmations,
    *,
    is_simulated: bool,
    summed: Collection[Season] = (),
) -> list[Doubt]:
    by_total: dict[_Total, list[_Amount]] = defaultdict(list)
    for amount in _amounts(merged, stocks):
        by_total[amount.total].append(amount)
    for total, amounts in by_total.items():
        own = [each for each in amounts if each.is_from_user]
        if is_simulated and len({each.year for each in own}) >= _OWN_SCALE_YEARS:
            by_total[total] = own
    imported = imported_lakes(stocks)
    jumps = [jump for each in by_total.values() for jump in _jumps_that_matter(each, confirmed)]
    jumps.sort(
        key=lambda jump: (jump.run[0].total.table, len(jump.run[0].source), jump.run[0].source)
    )
    return [_doubt(each, imported, summed) for each in jumps]


def _amounts(merged: Merged, stocks: pl.DataFrame) -> Iterator[_Amount]:
    """Those above zero: a zero is a closure, and no slip of scale."""
    tables = {name: merged[name] for name in _MEASURES if merged.own[name].height}
    if merged.own["harvest_at_age"].height:
        parts = [merged["harvest"], _ages_without_harvest(merged)]
        tables["harvest"] = pl.concat(parts, how="diagonal_relaxed")
    bounds = defaultdict(list)
    for stock in stocks.iter_rows(named=True):
        bounds[stock["species"], stock["lake"]].append(stock)
    if "harvest" in tables:
        in_kg = pl.col("harvest_kg").fill_null(KG_PER_LB * pl.col("harvest_lb"))
        tables["harvest"] = tables["harvest"].with_columns(in_kg)
    for name, rows in tables.items():
        for column in _MEASURES[name]:
            for row in rows.filter(pl.col(column) > 0).iter_rows(named=True):
                population = row["species"], row["lake"]
                stock_id = _stock_id(bounds[population], row.get("management_unit"))
                unit = row.get(f"{column}_unit") or column.rpartition("_")[2]
                size, common = (
                    (row[column] * KG_PER_LB, "kg") if unit == "lb" else (row[column], unit)
                )
                yield _Amount(
                    total=_Total(name, column, common, *population, stock_id),
                    fishery=_fishery(row),
                    area=row.get("area"),
                    year=row["year"],
                    size=size,
                    value=row[column],
                    text=_as_typed(row, column, unit),
                    source=row["source"],
                    is_from_user=row["is_from_user"],
                    is_in_force=row["replaced_by"] is None,
                )


def _as_typed(row: Row, column: str, unit: str) -> str:
    """Of a weight in two units, the one that was worked out has a fraction."""
    pounds = row.get("harvest_lb")
    if column == "harvest_kg" and row[column] % 1 and pounds and pounds % 1 == 0:
        return f"{shown(pounds)} lb"
    return f"{shown(row[column])} {unit}"


def _ages_without_harvest(merged: Merged) -> pl.DataFrame:
    """A fit takes their sum as the harvest. Other ages are held to their harvest's row."""
    season = ["species", "lake", "year"]
    sums = (
        merged.own["harvest_at_age"]
        .group_by(*season, *Fishery._fields, maintain_order=True)
        .agg(pl.col("harvest_fish").sum(), pl.col("source").first())
    )
    counted = merged["harvest"].drop_nulls("harvest_fish").rows_by_key(season, named=True)
    is_alone = [
        not any(
            _fishery(ages).overlaps(_fishery(harvest))
            for harvest in counted.get(tuple(ages[name] for name in season), ())
        )
        for ages in sums.iter_rows(named=True)
    ]
    return sums.filter(is_alone).with_columns(is_from_user=True)


def _fishery(row: Row) -> Fishery:
    return Fishery(*map(row.get, Fishery._fields))


def _stock_id(stocks: Sequence[Row], unit: int | None) -> str | None:
    within = (
        stock["stock_id"]
        for stock in stocks
        if unit is not None and (stock["first_unit"] or 0) <= unit <= (stock["last_unit"] or unit)
    )
    return next(within, None)


def _jumps_that_matter(amounts: Sequence[_Amount], confirmed: Confirmations) -> list[_Jump]:
    """Among the amounts of one stock's total."""
    own = [each for each in amounts if each.is_from_user]
    printed = [each for each in amounts if not each.is_from_user]
    true = {each for each in own if confirmed.holds(each.subject, each.value)}
    totals = _sums([each for each in amounts if each.is_in_force])
    jumps: dict[frozenset[_Amount], _Jump] = {}
    for series in _series(own, printed):
        for jump in _jumps(series, true):
            larger = max(jump.run[0], jump.beside, key=lambda each: each.size)
            if larger.size >= _LEAST_SHARE * totals.get(larger.year, larger).size:
                jumps.setdefault(frozenset(jump.run), jump)
    # A fishery that is new has no years beside it, but its stock has.
    if most := max(_sums(printed).values(), key=lambda each: each.size, default=None):
        named = true.union(*jumps)
        huge = [each for each in own if each.size >= _JUMP * most.size and each not in named]
        jumps |= {frozenset([each]): _Jump([each], most) for each in huge}
    return list(jumps.values())


def _sums(amounts: Sequence[_Amount]) -> Mapping[int, _Amount]:
    by_year: dict[int, list[_Amount]] = defaultdict(list)
    for each in amounts:
        by_year[each.year].append(each)
    sums = {}
    for year, (first, *others) in by_year.items():
        size = first.size + sum(each.size for each in others)
        source = f"{first.source}, all fisheries together"
        summed = replace(first, size=size, text=f"{shown(size)} {first.total.unit}", source=source)
        sums[year] = summed if others else first
    return sums


def _series(own: Sequence[_Amount], printed: Sequence[_Amount]) -> Iterator[list[_Amount]]:
    """Each of a user's fisheries by year, with the reports' rows of it or of its parts."""
    by_fishery: dict[tuple[Fishery, str | None], list[_Amount]] = defaultdict(list)
    for each in own:
        by_fishery[each.fishery, each.area].append(each)
    for (fishery, area), rows in by_fishery.items():
        within = [each for each in printed if each.area == area and fishery.takes_in(each.fishery)]
        same = [each for each in within if each.fishery == fishery]
        parts = [each for each in within if each.is_in_force]
        beside = {**_sums(parts), **{each.year: each for each in same}}
        yield sorted([*beside.values(), *rows], key=lambda each: each.year)


def _jumps(series: Sequence[_Amount], true: set[_Amount]) -> Iterator[_Jump]:
    """Of the two sides of a jump, the doubt falls on the one further from the usual level."""
    anchors = [each for each in series if not each.is_from_user] or series
    usual = median(math.log(each.size) for each in anchors)
    true_runs: set[_Amount] = set()
    for place in range(1, len(series)):
        before, after = series[place - 1], series[place]
        if after.year - before.year > _MOST_YEARS_APART or _factor(before, after) < _JUMP:
            continue
        both = _run(series[place:], before), _run(series[place - 1 :: -1], after)
        sides = [side for side in both if side.run]
        if settled := [side.run for side in sides if true.intersection(side.run)]:
            true_runs.update(*settled)
        elif sides:
            yield max(sides, key=lambda side: round(abs(math.log(side.run[0].size) - usual), 6))
    # The years on either side of a true closure must still agree with each other.
    if true_runs and (rest := [each for each in series if each not in true_runs]):
        yield from _jumps(rest, true)


def _run(onwards: Sequence[_Amount], beside: _Amount) -> _Jump:
    run: list[_Amount] = []
    for each in onwards:
        is_like_the_last = not run or _factor(each, run[-1]) < _OTHER_LEVEL
        if not (each.is_from_user and is_like_the_last and _factor(each, beside) >= _OTHER_LEVEL):
            break
        run.append(each)
    return _Jump(run, beside)


def _factor(one: _Amount, other: _Amount) -> float:
    return max(one.size / other.size, other.size / one.size)


def _doubt(jump: _Jump, imported: Collection[str], summed: Collection[Season]) -> Doubt:
    (amount, *others), beside = jump
    is_low = amount.size < beside.size
    season = amount.total.species, amount.total.lake, str(amount.year)
    is_summed = not names_a_row(amount.source) or season in summed
    is_imported = amount.total.lake in imported
    if not is_low:
        cause = "It may have three zeros too many, or be in a smaller unit."
    elif is_summed:
        cause = "The season may be incomplete, or the records in another unit."
    else:
        in_tonnes = ", or in tonnes" if amount.total.unit == "kg" else ""
        cause = f"It may be in thousands or millions, as the reports print it{in_tonnes}."
    years = sorted(each.year for each in jump.run)
    alike = f" All of {years[0]} to {years[-1]} is alike." if others else ""
    what = amount.total.column.partition("_")[0].replace("tac", "TAC")
    message = (
        f"{amount.source}: the {what} of {amount.year}, {amount.text}, is"
        f" {times(amount.size, beside.size)} {beside.year}'s {beside.text}"
        f" ({beside.source}).{alike} {cause}"
    )
    # A season's first records are few. Another program's stock may have collapsed or been closed.
    may_be_true = (is_low and is_summed) or (is_imported and (is_low or bool(others)))
    return Doubt(message, amount.subject, amount.value, stops=not may_be_true)
