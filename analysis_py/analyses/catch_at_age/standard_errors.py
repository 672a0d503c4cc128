"""The data's own standard errors and effective sample sizes, as the weights of their years."""

from dataclasses import dataclass, replace
from typing import Literal, TypeVar

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.data import FleetData, Grid, Series
from analysis_py.analyses.catch_at_age.fleets import AMOUNT, CELL, mean_age_weights, rows_of, sums
from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats, Mask
from analysis_py.settings.catch_at_age_parts import MeanAge, Total

_WithSd = TypeVar("_WithSd", Total, MeanAge)
_ERROR_OF = {"numbers": "harvest_fish_se", "weight": "harvest_kg_se"}


@dataclass(frozen=True)
class StandardErrors:
    """`use` is the setting standard_errors. A fleet's parts are taken as sampled independently."""

    use: Literal["replace", "add"] | None
    grid: Grid
    remarks: Remarks

    def in_fleet(self, fleet: FleetData, tables: Tables) -> FleetData:
        rows, grid, series = rows_of(fleet.settings, tables, self.grid), self.grid, fleet.landings
        measure, name = series.total_settings.measure, series.name
        harvest = _log_variance(rows["harvest"], grid, AMOUNT[measure], pl.col(_ERROR_OF[measure]))
        if self._takes(f"{name}'s harvest", harvest, np.isfinite(series.total)):
            series = self._with_variance(series, np.nan_to_num(harvest))

        sizes = _effective_sample_size(rows["harvest_at_age"], grid)
        by_shares = series.is_aged & (series.composition.likelihood != "lognormal")
        if self._takes(f"{name}'s ages", sizes, by_shares):
            given = grid.stepped(series.composition.sample_size)
            # A sample size of 0 leaves a year out.
            sizes = np.where(np.isnan(sizes) | (given == 0), given, sizes)
            sizes = sizes if self.use == "replace" else np.minimum(sizes, given)
            composition = series.composition.model_copy(update={"sample_size": self._yearly(sizes)})
            series = replace(series, composition=composition)

        aged = mean_age_weights(rows)
        parts = (pl.col("weight") * pl.col(each) for each in ("mean_age_years", "mean_age_se"))
        variance, settings = _log_variance(aged, grid, *parts), fleet.settings
        if self._takes(f"{name}'s mean age", variance, np.isfinite(series.mean_age)):
            assert settings.mean_age
            mean_age = self._without_sd(settings.mean_age, variance)
            settings = settings.model_copy(update={"mean_age": mean_age})
            fleet = replace(fleet, mean_age_variance=np.nan_to_num(variance))

        effort = rows["effort"].drop_nulls("effort")
        variance = _log_variance(effort, grid, pl.col("effort"), pl.col("effort_se"))
        # Effort's sd stands for changes in catchability too, so it is never replaced. An sd of 0
        # ties F to the effort.
        is_loose = settings.effort is not None and settings.effort.sd != 0
        if self._takes(f"{name}'s effort", variance, np.isfinite(fleet.effort) & is_loose):
            fleet = replace(fleet, effort_variance=np.nan_to_num(variance))
        return replace(fleet, settings=settings, landings=series)

    def in_survey(self, series: Series) -> Series:
        """An index's cv is added to its sd even without the setting."""
        variance = np.where(series.sampling_variance > 0, series.sampling_variance, np.nan)
        if self.use and self._takes(series.name, variance, np.isfinite(series.total)):
            return self._with_variance(series, series.sampling_variance)
        return series

    def _takes(self, what: str, errors: Floats, is_fitted: Mask) -> bool:
        known = is_fitted & np.isfinite(errors)
        if not known.any():
            return False
        years = self.grid.named(known)
        if self.use is None:
            self.remarks.notes.append(
                f"The sampling error of {what} in {years} is not used; standard_errors would."
            )
        else:
            others = self.grid.named(is_fitted & ~known)
            self.remarks.notes.append(
                f"The sampling error of {what} is used in {years}"
                + (f"; in {others} there is none, so the settings alone hold." if others else ".")
            )
        return self.use is not None

    def _with_variance(self, series: Series, variance: Floats) -> Series:
        total = self._without_sd(series.total_settings, variance)
        return replace(series, total_settings=total, sampling_variance=variance)

    def _without_sd(self, settings: _WithSd, variance: Floats) -> _WithSd:
        """In the years whose sd is replaced. An estimated one is what the errors leave over."""
        if self.use != "replace" or isinstance(settings.sd, str):
            return settings
        sd = np.where(variance > 0, 0.0, self.grid.stepped(settings.sd))
        return settings.model_copy(update={"sd": self._yearly(sd)})

    def _yearly(self, values: Floats) -> dict[int, float]:
        return dict(zip(self.grid.years.tolist(), values.tolist(), strict=True))


def _log_variance(rows: pl.DataFrame, grid: Grid, amount: pl.Expr, error: pl.Expr) -> Floats:
    """Of each year's sum. It is unknown if a part has no error, or all are said to be exact."""
    variance = sums(rows, grid, pl.when(amount == 0).then(0.0).otherwise(error**2))
    total = sums(rows, grid, amount)
    return np.log1p(np.where(variance > 0, variance, np.nan) / np.where(total > 0, total, 1) ** 2)


def _effective_sample_size(aged: pl.DataFrame, grid: Grid) -> Floats:
    """Pooled shares have the variance of each part's, weighted by the square of its share."""
    parts = aged.group_by(CELL, maintain_order=True).agg(
        fish=pl.col("harvest_fish").sum(), size=pl.col("effective_sample_size").min()
    )
    parts = parts.filter(pl.col("fish") > 0)
    spread = sums(parts, grid, pl.col("fish") ** 2 / pl.col("size"))
    return sums(parts, grid, pl.col("fish")) ** 2 / spread
