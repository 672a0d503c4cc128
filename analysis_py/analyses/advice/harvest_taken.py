"""A year's whole harvest from a stock, by age as far as that is known."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.expected_fisheries import (
    Expected,
    Fishery,
    expected_after,
    lacking,
    newly_split,
)
from analysis_py.analyses.stock import stock_of
from analysis_py.schemas import Row, Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.roll_forward import Harvest

# Fisheries without a figure keep their last one if together they took no more than this share.
# The agencies do the same between the creel surveys of their small fisheries.
MOST_CARRIED_SHARE = 0.05
# Weights vary by year, so aged fish that weigh within this factor of a harvest are all of it.
_WEIGHT_TOLERANCE = 1.25
# Aged fish with no total may be only a sample, unless within this factor of the last harvest.
_SUMMED_AGES_TOLERANCE = 2.0


class UnknownHarvestError(Exception):
    """Says why a year's harvest is not known."""


class _Amount(NamedTuple):
    """In fish or, where they were not counted, in weight."""

    fish: float
    kg: float

    def in_fish(self, mean_kg: float) -> float:
        return self.fish + (self.kg and self.kg / mean_kg)


_Amounts = dict[Fishery, _Amount]


@dataclass(frozen=True)
class Taken:
    harvest: Harvest
    notes: list[str]


class HarvestRecord:
    """The harvests of a report's stock."""

    def __init__(self, report: Outlook, tables: Tables) -> None:
        stock = stock_of(tables, report.stock_id)
        self._report = report
        self._harvest = stock.rows(tables["harvest"])
        self._aged = stock.rows(tables["harvest_at_age"])
        of_lake = tables["harvest"].filter(species=stock.species, lake=stock.lake)
        # A stock that is the whole lake has these rows among its own.
        has_units = (stock.first_unit, stock.last_unit) != (None, None)
        self._unplaced = of_lake.filter(pl.col("management_unit").is_null() & has_units)
        self.years = {*self._harvest["year"], *self._aged["year"], *self._unplaced["year"]}

    def taken(self, year: int, abundance: Floats) -> Taken:
        """`abundance` is at the start of the year. Raises UnknownHarvestError."""
        schedule = self._report.forecast.schedule
        exposed = abundance * schedule.selectivity
        mean_kg = exposed @ schedule.catch_weight / exposed.sum()
        totals, summed = _totals(self._harvest.filter(year=year)), self._summed_ages(year)
        if not (given := totals | summed):
            why = "has no management_unit" if year in self._unplaced["year"] else "is not entered"
            raise UnknownHarvestError(f"The harvest of {year} {why}.")
        if np.isnan(mean_kg) and any(each.kg for each in given.values()):
            raise UnknownHarvestError(
                f"The harvest of {year} is in weight, and the stock has no weights at age."
                " Give harvest_fish, or catch_weight in published_estimates."
            )
        expected = self._expected(year, mean_kg)
        if samples := _unlike_the_last(summed, expected):
            raise UnknownHarvestError(
                f"The harvest of {year} has no total for {_with_fish(samples)}. Those sums of"
                " harvest_at_age are far from the last harvest, and may be only samples."
                " Give the totals in harvest."
            )
        carried = self._carried(year, given, expected)
        amounts = given | {
            fishery: _totals(self._harvest.filter(year=last.year)).get(
                fishery, _Amount(last.amount, 0.0)
            )
            for fishery, last in carried.items()
        }
        harvest, notes = self._by_age(year, amounts, exposed)
        notes += newly_split(expected, given, year)
        if summed:
            notes.append(
                f"With no total for {year}, the sum of harvest_at_age is taken as the harvest of"
                f" {_with_fish(summed)}."
            )
        if carried:
            named = (f"{fishery} ({last.year})" for fishery, last in carried.items())
            notes.append(
                f"Small fisheries with no harvest for {year} keep their last: {', '.join(named)}."
            )
        return Taken(harvest, notes + self._left_out(year, amounts, mean_kg))

    def _summed_ages(self, year: int) -> _Amounts:
        """Of the fisheries with no row of harvest. One whose row is empty is unknown."""
        listed = _fisheries(self._harvest.filter(year=year))
        return {
            fishery: _Amount(sum(row["harvest_fish"] for row in rows), 0.0)
            for fishery, rows in self._ages(year).items()
            if not any(map(fishery.overlaps, listed))
        }

    def _ages(self, year: int) -> dict[Fishery, list[Row]]:
        """Of the fisheries that have a figure at each of their ages."""
        by_fishery = defaultdict(list)
        for row in self._aged.filter(year=year).iter_rows(named=True):
            by_fishery[_fishery_of(row)].append(row)
        return {
            fishery: rows
            for fishery, rows in by_fishery.items()
            if all(row["harvest_fish"] is not None for row in rows)
        }

    def _expected(self, year: int, mean_kg: float) -> Expected:
        """Each fishery's last harvest in fish, since the last year that a report lists in full."""
        earlier = self._harvest.filter(pl.col("year") < year)
        since = max(earlier.drop_nulls("source_cell")["year"], default=0)
        expected: Expected = {}
        for each in sorted(each for each in self.years if since <= each < year):
            summed = self._summed_ages(each)
            samples = _unlike_the_last(summed, expected)
            fish = {
                fishery: amount.in_fish(mean_kg)
                for fishery, amount in (_totals(earlier.filter(year=each)) | summed).items()
                if fishery not in samples
            }
            expected = expected_after(expected, fish, each)
        return expected

    def _carried(self, year: int, given: _Amounts, expected: Expected) -> Expected:
        absent = lacking(expected, given)
        never_known = [
            fishery
            for fishery in _fisheries(self._harvest.filter(year=year))
            if not any(map(fishery.overlaps, [*given, *expected]))
        ]
        absent_fish, fish = (sum(last.amount for last in of.values()) for of in (absent, expected))
        is_small = not absent or absent_fish <= MOST_CARRIED_SHARE * fish
        if never_known or not is_small:
            named = ", ".join(map(str, [*absent, *never_known]))
            raise UnknownHarvestError(
                f"The harvest of {year} has no figure for {named}. Write 0 if none was taken."
            )
        return absent

    def _left_out(self, year: int, amounts: _Amounts, mean_kg: float) -> list[str]:
        """A note of the rows with no unit, which may or may not be of this stock."""
        rows = self._unplaced.filter(year=year)
        fish = dict.fromkeys(_fisheries(rows), np.nan)
        fish |= {fishery: each.in_fish(mean_kg) for fishery, each in _totals(rows).items()}
        if not (named := ", ".join(str(fishery) for fishery, each in fish.items() if each)):
            return []
        unplaced = f"The harvest of {year} has no management_unit for {named}"
        placed_fish = sum(each.in_fish(mean_kg) for each in amounts.values())
        if sum(fish.values()) <= MOST_CARRIED_SHARE * placed_fish:
            return [f"{unplaced}: under {MOST_CARRIED_SHARE:.0%} of the stock's, so left out."]
        raise UnknownHarvestError(f"{unplaced}. Give each row its unit.")

    def _by_age(self, year: int, amounts: _Amounts, exposed: Floats) -> tuple[Harvest, list[str]]:
        """The ages give the proportions, and the harvest that they overlap gives the amount."""
        ages, weight = self._ages(year), self._report.forecast.schedule.catch_weight
        aged_fish, unaged, notes = np.zeros(len(exposed)), dict(amounts), []
        for group in _groups(list(ages), list(amounts)):
            rows = [row for fishery in group for row in ages.get(fishery, ())]
            counted = sum(row["harvest_fish"] for row in rows)
            if not counted:
                continue
            caught = sum(self._on_reported_ages(row, exposed) for row in rows)
            totals = [unaged.pop(fishery) for fishery in group if fishery in unaged]
            fish, kg = sum(each.fish for each in totals), sum(each.kg for each in totals)
            # Fish too young to be reported are taken to weigh as the first age does.
            counted_kg = caught @ weight + (counted - np.sum(caught)) * weight[0]
            raising = fish / counted + (kg / counted_kg if kg else 0.0)
            if kg and 1 / _WEIGHT_TOLERANCE <= raising <= _WEIGHT_TOLERANCE:
                raising = 1.0
            elif kg:
                notes.append(
                    f"The aged fish of {min(group, key=str)} in {year} are multiplied by"
                    f" {raising:.3g} to weigh as much as its harvest."
                )
            aged_fish += raising * caught
        fish, kg = (sum(getattr(each, name) for each in unaged.values()) for name in ("fish", "kg"))
        return Harvest(aged_fish, fish, kg), notes

    def _on_reported_ages(self, row: Row, exposed: Floats) -> Floats:
        """Younger fish are left out. A plus group is shared among the ages that it takes in."""
        ages = np.array(self._report.ages)
        age = min(row["age"], ages[-1])
        shares = exposed * (ages >= age) if row["is_plus_group"] else 0 * exposed
        return row["harvest_fish"] * (shares / shares.sum() if shares.any() else ages == age)


def _fishery_of(row: Row) -> Fishery:
    return Fishery(*(row[name] for name in Fishery._fields))


def _fisheries(rows: pl.DataFrame) -> list[Fishery]:
    return list(map(_fishery_of, rows.iter_rows(named=True)))


def _totals(rows: pl.DataFrame) -> _Amounts:
    """Of one year's rows of harvest, those that have a figure."""
    return {
        _fishery_of(row): _Amount(fish or 0.0, kg if fish is None else 0.0)
        for row in rows.iter_rows(named=True)
        for fish, kg in [(row["harvest_fish"], row["harvest_kg"])]
        if fish is not None or kg is not None
    }


def _unlike_the_last(summed: _Amounts, expected: Expected) -> _Amounts:
    """The sums of ages that are far from their fishery's last harvest, if it has had one."""
    return {
        fishery: amount
        for fishery, amount in summed.items()
        if (last := sum(each.amount for part, each in expected.items() if part.overlaps(fishery)))
        and not 1 / _SUMMED_AGES_TOLERANCE <= amount.fish / last <= _SUMMED_AGES_TOLERANCE
    }


def _with_fish(amounts: _Amounts) -> str:
    return ", ".join(f"{fishery} ({each.fish:,.0f} fish)" for fishery, each in amounts.items())


def _groups(aged: list[Fishery], harvested: list[Fishery]) -> list[list[Fishery]]:
    """The fisheries with ages and the harvests that they overlap, joined where they share one."""
    groups: list[list[Fishery]] = []
    for fishery in aged:
        group = [fishery, *filter(fishery.overlaps, harvested)]
        joined = [each for each in groups if set(each) & set(group)]
        groups = [each for each in groups if each not in joined]
        groups.append(list(dict.fromkeys([*group, *(f for each in joined for f in each)])))
    return groups
