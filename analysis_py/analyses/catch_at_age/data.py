"""What a fit is given: observations as arrays by year and age, with NaN for what is missing."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis_py.analyses.fishery import year_ranges
from analysis_py.science.arrays import Floats, Integers, Mask
from analysis_py.settings.catch_at_age_parts import Composition, Fleet, RecruitIndex, Survey, Total

# The year that advice is for, and the next, whose recruits an index may already have seen.
YEARS_PROJECTED = 2
# Arrays are padded to a multiple of this, so that a new year seldom needs a new compilation.
_YEARS_PER_SHAPE = 4


@dataclass(frozen=True)
class Grid:
    first_year: int
    last_year: int
    ages: range

    @property
    def years(self) -> Integers:
        """The fitted years, those projected, and padding."""
        needed = self.last_year - self.first_year + 1 + YEARS_PROJECTED
        return self.first_year + np.arange(needed + -needed % _YEARS_PER_SHAPE)

    def by_year(self, pairs: Iterable[tuple[int, float | None]] = ()) -> Floats:
        values = np.full(len(self.years), np.nan)
        for year, value in pairs:
            if 0 <= year - self.first_year < len(values) and value is not None:
                values[year - self.first_year] = value
        return values

    def stepped(self, changes: Mapping[int, Any] | Literal["estimate"]) -> Floats:
        """Each year's value of a setting that changes in the given years. 1 for an estimated SD."""
        if isinstance(changes, str):
            return np.ones(len(self.years))
        return np.array([changes[key] for key in sorted(changes)])[block_of(self.years, changes)]

    def stepped_at_age(self, changes: Mapping[int, list[float]]) -> Floats:
        return self.stepped(
            {year: np.resize(each, len(self.ages)) for year, each in changes.items()}
        )

    def named(self, chosen: Mask) -> str:
        return year_ranges(self.years[chosen].tolist())


def block_of(values: Integers, starts: Iterable[int]) -> NDArray[np.intp]:
    """Which of the blocks with these first values each is in; the first also takes earlier ones."""
    return np.maximum(np.searchsorted(sorted(starts), values, side="right") - 1, 0)


def first_to_last(chosen: Mask) -> Mask:
    """Those chosen, and all between them."""
    return (chosen.cumsum() > 0) & (chosen[::-1].cumsum()[::-1] > 0)


@dataclass(frozen=True)
class AgeSamples:
    """`plus_cell` is the position of the age that holds older ones too, or past the last age."""

    values: Floats
    plus_cell: NDArray[np.intp]
    sample_size: Floats

    @classmethod
    def of(cls, rows: pl.DataFrame, grid: Grid, ages: range) -> "AgeSamples":
        """From rows of year, age, is_plus_group, value and sample_size, pooled within a year.

        A year's sample spans the ages from its youngest row to its oldest. An age between them
        without a row had no fish, and one with an empty value is unknown.
        """
        values = np.full((len(grid.years), len(grid.ages)), np.nan)
        plus_cell, sample_size = np.full(len(values), len(grid.ages)), grid.by_year()
        rows = rows.filter(pl.col("year").is_between(grid.first_year, grid.years[-1]))
        all_years, all_ages = rows["year"].to_numpy(), rows["age"].to_numpy()
        is_plus = rows["is_plus_group"].fill_null(value=False).to_numpy()
        amounts, sizes = rows["value"].to_numpy(), rows["sample_size"].to_numpy()
        for year in np.unique(all_years):
            own, position = all_years == year, year - grid.first_year
            pooled_from = all_ages[own & is_plus].min(initial=grid.ages[-1])
            cells = np.minimum(all_ages[own], pooled_from)
            span = np.arange(max(cells.min(), ages[0]), min(cells.max(), ages[-1]) + 1)
            sums = np.bincount(cells, amounts[own])
            values[position, span - grid.ages[0]] = sums[span]
            if pooled_from in span:
                plus_cell[position] = pooled_from - grid.ages[0]
            sample_size[position] = np.fmax.reduce(sizes[own])
        return cls(values, plus_cell, sample_size)


@dataclass(frozen=True)
class Series:
    """A fleet's landings or discards, or a survey."""

    name: str
    kind: Literal["harvest", "discards", "index"]
    total_settings: Total
    composition: Composition
    in_range: Mask
    weights: Floats
    total: Floats
    sampling_variance: Floats
    samples: AgeSamples
    mean_age: Floats

    @property
    def total_weights(self) -> Floats:
        by_weight = self.total_settings.measure == "weight"
        return self.in_range * (self.weights if by_weight else np.ones_like(self.weights))

    @property
    def is_aged(self) -> Mask:
        return np.isfinite(self.samples.values).sum(axis=1) > 0

    @property
    def is_seen(self) -> Mask:
        return np.isfinite(self.total) | self.is_aged

    @property
    def is_measured(self) -> Mask:
        """The years in which the fit is told its amount, and not only its make-up."""
        by_age = self.composition.likelihood == "lognormal" and self.composition.weight > 0
        has_total = np.isfinite(self.total) & (self.total_settings.weight > 0)
        return has_total | (self.is_aged & by_age)

    @property
    def is_weighed(self) -> Mask:
        """The years in which it bears on the fit."""
        return self.is_measured | (self.is_aged & (self.composition.weight > 0))

    def only(self, kept: Mask) -> "Series":
        values = np.where(kept[:, None], self.samples.values, np.nan)
        return replace(
            self,
            total=np.where(kept, self.total, np.nan),
            samples=replace(self.samples, values=values),
            mean_age=np.where(kept, self.mean_age, np.nan),
        )


@dataclass(frozen=True)
class FleetData:
    settings: Fleet
    landings: Series
    discards: Series | None
    effort: Floats
    is_open: Mask
    # The sampling variances of the logarithms, which add to those of the settings.
    effort_variance: Floats
    mean_age_variance: Floats

    def only(self, kept: Mask) -> "FleetData":
        return replace(
            self,
            landings=self.landings.only(kept),
            discards=self.discards and self.discards.only(kept),
            effort=np.where(kept, self.effort, np.nan),
            is_open=self.is_open & kept,
        )


@dataclass(frozen=True)
class SurveyData:
    settings: Survey
    series: Series


@dataclass(frozen=True)
class IndexData:
    """By the year in which the fish reach the model's first age, `lag` years after the survey."""

    name: str
    settings: RecruitIndex
    lag: int
    values: Floats
    sd: Floats


@dataclass(frozen=True)
class Biology:
    """A fish leaves `fecundity` times exp(-spawning_time Z) of spawning biomass."""

    natural_mortality: Floats
    weight: Floats
    fecundity: Floats
    spawning_time: Floats


@dataclass(frozen=True)
class Data:
    """`last_year` is the last one fitted, which in a peel is before the grid's."""

    grid: Grid
    last_year: int
    biology: Biology
    fleets: list[FleetData]
    surveys: list[SurveyData]
    indices: list[IndexData]

    @property
    def fitted_years(self) -> int:
        return self.last_year - self.grid.first_year + 1

    @property
    def is_fished(self) -> Mask:
        """The years in which some fleet took fish, or may have."""
        return np.any([each.is_open & (each.landings.total != 0) for each in self.fleets], axis=0)

    @property
    def gears(self) -> list[Series]:
        return [fleet.landings for fleet in self.fleets] + [each.series for each in self.surveys]

    @property
    def series(self) -> list[Series]:
        """In the model's order. If one fleet discards, each has a series of discards."""
        if not any(fleet.discards for fleet in self.fleets):
            return self.gears
        never = np.zeros(len(self.grid.years), dtype=bool)
        return self.gears + [each.discards or each.landings.only(never) for each in self.fleets]

    def until(self, last_year: int) -> "Data":
        """The data as they stood then. A survey that runs ahead of the harvest keeps its lead."""
        years, removed = self.grid.years, self.last_year - last_year

        def known(seen: Mask, lag: int = 0) -> Mask:
            return years <= years[seen].max(initial=self.last_year + lag) - removed

        return replace(
            self,
            last_year=last_year,
            fleets=[fleet.only(years <= last_year) for fleet in self.fleets],
            surveys=[
                replace(each, series=each.series.only(known(each.series.is_seen)))
                for each in self.surveys
            ],
            indices=[
                replace(
                    each,
                    values=np.where(known(np.isfinite(each.values), each.lag), each.values, np.nan),
                )
                for each in self.indices
            ],
        )
