"""A year's whole harvest from a stock, by age as far as that is known."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from analysis_py.analyses.advice.outlook import Array, Outlook
from analysis_py.analyses.stock import stock_of
from analysis_py.schemas import Row, Tables
from analysis_py.science.roll_forward import Harvest

# Fisheries without a figure keep their last one if together they took no more than this share.
# The agencies do the same between the creel surveys of their small fisheries.
MOST_CARRIED_SHARE = 0.05
# Weights vary by year, so aged fish that weigh within this factor of a harvest are all of it.
_WEIGHT_TOLERANCE = 1.25


class UnknownHarvestError(Exception):
    """Says why a year's harvest is not known."""


class _Fishery(NamedTuple):
    """None stands for all."""

    management_unit: int | None
    agency: str | None
    gear: str | None

    def overlaps(self, other: "_Fishery") -> bool:
        """A gear takes in those whose names extend its own, as gill_net does its meshes."""
        places = zip(self[:2], other[:2], strict=True)
        shorter, longer = sorted([self.gear or "", other.gear or ""], key=len)
        return all(None in pair or pair[0] == pair[1] for pair in places) and longer.startswith(
            shorter
        )

    def __str__(self) -> str:
        unit = None if self.management_unit is None else f"unit {self.management_unit}"
        return " ".join(filter(None, [self.agency, self.gear, unit])) or "the whole fishery"


class _Amount(NamedTuple):
    """In fish or, where they were not counted, in weight."""

    fish: float
    kg: float
    year: int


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
        pooled = of_lake.filter(pl.col("management_unit").is_null())
        self._unplaced_years = set(pooled["year"]) - set(self._harvest["year"])
        self.years = {*self._harvest["year"], *self._aged["year"], *self._unplaced_years}

    def taken(self, year: int, abundance: Array) -> Taken:
        """`abundance` is at the start of the year. Raises UnknownHarvestError."""
        schedule = self._report.forecast.schedule
        exposed = abundance * schedule.selectivity
        mean_kg = exposed @ schedule.catch_weight / exposed.sum()
        given = self._amounts(year)
        if not given:
            why = "has no management_unit" if year in self._unplaced_years else "is not entered"
            raise UnknownHarvestError(f"The harvest of {year} {why}.")
        if np.isnan(mean_kg) and any(each.kg for each in given.values()):
            raise UnknownHarvestError(
                f"The harvest of {year} is in weight, and the stock has no weights at age."
                " Give harvest_fish, or catch_weight in published_estimates."
            )
        carried = self._carried(year, given, mean_kg)
        harvest, notes = self._by_age(year, given | carried, exposed)
        if carried:
            named = (f"{fishery} ({amount.year})" for fishery, amount in carried.items())
            notes.append(
                f"Small fisheries with no harvest for {year} keep their last: {', '.join(named)}."
            )
        return Taken(harvest, notes)

    def _amounts(self, year: int) -> dict[_Fishery, _Amount]:
        """A fishery without a total has the sum of its ages."""
        amounts = {
            _fishery_of(row): _Amount(fish or 0.0, kg if fish is None else 0.0, year)
            for row in self._harvest.filter(year=year).iter_rows(named=True)
            for fish, kg in [(row["harvest_fish"], row["harvest_kg"])]
            if fish is not None or kg is not None
        }
        return amounts | {
            fishery: _Amount(sum(row["harvest_fish"] for row in rows), 0.0, year)
            for fishery, rows in self._ages(year).items()
            if not any(map(fishery.overlaps, amounts))
        }

    def _ages(self, year: int) -> dict[_Fishery, list[Row]]:
        """Of the fisheries that have a figure at each of their ages."""
        by_fishery = defaultdict(list)
        for row in self._aged.filter(year=year).iter_rows(named=True):
            by_fishery[_fishery_of(row)].append(row)
        return {
            fishery: rows
            for fishery, rows in by_fishery.items()
            if all(row["harvest_fish"] is not None for row in rows)
        }

    def _expected(self, year: int) -> dict[_Fishery, _Amount]:
        """Each fishery's last harvest, since the last year that a report lists in full."""
        earlier = self._harvest.filter(pl.col("year") < year)
        since = max(earlier.drop_nulls("source_cell")["year"], default=0)
        latest: dict[_Fishery, _Amount] = {}
        for each in sorted(each for each in self.years if since <= each < year):
            given = self._amounts(each)
            latest = _lacking(latest, given) | given
        return latest

    def _carried(
        self, year: int, given: dict[_Fishery, _Amount], mean_kg: float
    ) -> dict[_Fishery, _Amount]:
        def in_fish(amounts: dict[_Fishery, _Amount]) -> float:
            return sum(each.fish + (each.kg and each.kg / mean_kg) for each in amounts.values())

        expected = self._expected(year)
        lacking = _lacking(expected, given)
        never_known = [
            fishery
            for fishery in map(_fishery_of, self._harvest.filter(year=year).iter_rows(named=True))
            if not any(map(fishery.overlaps, expected | given))
        ]
        is_small = not lacking or in_fish(lacking) <= MOST_CARRIED_SHARE * in_fish(expected)
        if never_known or not is_small:
            named = ", ".join(map(str, [*lacking, *never_known]))
            raise UnknownHarvestError(
                f"The harvest of {year} has no figure for {named}. Write 0 if none was taken."
            )
        return lacking

    def _by_age(
        self, year: int, amounts: dict[_Fishery, _Amount], exposed: Array
    ) -> tuple[Harvest, list[str]]:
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

    def _on_reported_ages(self, row: Row, exposed: Array) -> Array:
        """Younger fish are left out. A plus group is shared among the ages that it takes in."""
        ages = np.array(self._report.ages)
        age = min(row["age"], ages[-1])
        shares = exposed * (ages >= age) if row["is_plus_group"] else 0 * exposed
        return row["harvest_fish"] * (shares / shares.sum() if shares.any() else ages == age)


def _fishery_of(row: Row) -> _Fishery:
    return _Fishery(*(row[name] for name in _Fishery._fields))


def _lacking(
    expected: dict[_Fishery, _Amount], given: dict[_Fishery, _Amount]
) -> dict[_Fishery, _Amount]:
    """A fishery is expected until a zero closes it."""
    return {
        fishery: amount
        for fishery, amount in expected.items()
        if (amount.fish or amount.kg) and not any(map(fishery.overlaps, given))
    }


def _groups(aged: list[_Fishery], harvested: list[_Fishery]) -> list[list[_Fishery]]:
    """The fisheries with ages and the harvests that they overlap, joined where they share one."""
    groups: list[list[_Fishery]] = []
    for fishery in aged:
        group = [fishery, *filter(fishery.overlaps, harvested)]
        joined = [each for each in groups if set(each) & set(group)]
        groups = [each for each in groups if each not in joined]
        groups.append(list(dict.fromkeys([*group, *(f for each in joined for f in each)])))
    return groups
