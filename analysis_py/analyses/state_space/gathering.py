"""From the tables to a fit's data, by way of the other model's lognormal catch at age."""

from dataclasses import replace

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.data import Data, Grid, Series
from analysis_py.analyses.catch_at_age.fleets import belongs_to
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.stock import stock_of
from analysis_py.errors import DataError
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Mask
from analysis_py.settings import catch_at_age
from analysis_py.settings.at_age import SettingsAtAge
from analysis_py.settings.catch_at_age_parts import Composition, Total
from analysis_py.settings.state_space import Settings, Survey

_UNUSED_TABLES = ("effort", "mean_age")
# With an offset, zeros are passed on. They are left out here, as SAM leaves them out.
_TOTAL = {"offset": 1}
_AT_AGE = {"likelihood": "lognormal", "offset": 1}


def for_gathering(settings: Settings) -> catch_at_age.Settings:
    """Settings of the other model that take the same rows."""
    shared = set(SettingsAtAge.model_fields) - {"sensitivities", "ensemble"}
    values = settings.model_dump(include=shared)
    values["report"] = settings.report
    # Only a harvest that is measured in weight is given the weights of its own fish.
    is_weighed = any(each.measures == "harvest_weight" for each in settings.surveys.values())
    at_age = _AT_AGE | {"measure": "weight" if is_weighed else "numbers"}
    values["fleets"] = {
        name: fleet.model_dump(include={"agency", "gear", "management_unit", "ages"})
        | {"harvest": _TOTAL, "composition": at_age}
        for name, fleet in settings.fleets.items()
    }
    values["surveys"] = {
        name: survey.model_dump(include={"series", "report_id", "ages", "timing"})
        | {"index": _TOTAL, "composition": _AT_AGE if survey.is_at_age else {"lambda": 0}}
        for name, survey in settings.surveys.items()
    }
    return catch_at_age.Settings.model_validate(values)


def gathered(settings: Settings, tables: Tables) -> tuple[Data, Remarks]:
    """Every series has either values at age or, if it is an index of the whole stock, totals."""
    other, notes = for_gathering(settings), list[str]()
    _, data, remarks = gather(other, _usable_tables(other, tables, notes), name_gaps=False)
    remarks.notes += notes
    grid = data.grid
    fleets = [replace(each, landings=_catch(each.landings, grid, remarks)) for each in data.fleets]
    surveys = [
        replace(each, series=_survey(each.series, given, grid, remarks))
        for each, given in zip(data.surveys, settings.surveys.values(), strict=True)
    ]
    data = replace(data, fleets=fleets, surveys=surveys)
    if names := [each.name for each in data.gears if each.sampling_variance.any()]:
        remarks.notes.append(
            f"The sampling errors of {', '.join(names)} are not used: this model estimates its SDs."
        )
    return data, remarks


def _usable_tables(settings: catch_at_age.Settings, tables: Tables, notes: list[str]) -> Tables:
    stock, harvest = stock_of(tables, settings.stock_id), tables["harvest"]
    if unused := [name for name in _UNUSED_TABLES if stock.rows(tables[name]).height]:
        notes.append(f"This model has no use for the stock's {' or '.join(unused)}.")
    for name, fleet in settings.fleets.items():
        own = stock.rows(harvest).filter(belongs_to(fleet))
        weighed = own.filter(pl.col("harvest_fish").is_null(), pl.col("harvest_kg").is_not_null())
        if years := weighed["year"].to_list():
            harvest = harvest.filter(~(belongs_to(fleet) & pl.col("year").is_in(years)))
            notes.append(
                f"The harvest of {name} is only in weight in {year_ranges(years)}, so its fish at"
                " age are taken as the whole."
            )
    return {**tables, "harvest": harvest, **{name: tables[name].clear() for name in _UNUSED_TABLES}}


def _catch(series: Series, grid: Grid, remarks: Remarks) -> Series:
    is_closed = (series.total == 0) | (series.is_aged & (np.nansum(series.samples.values, 1) == 0))
    if not (series.samples.values > 0).any():
        raise DataError(
            f"The fleet '{series.name}' has no harvest_at_age, which is all that this model fits."
            " Join it to a fleet that has, or use 'model: catch_at_age'."
        )
    series = _at_age(series, grid, remarks)
    if is_plus_group(series, grid) and (oldest := ages_of(series, grid)[-1]) < grid.ages[-1]:
        raise DataError(
            f"The harvest of '{series.name}' ends in a plus group at age {oldest}, and the model's"
            f" is at {grid.ages[-1]}. Set ages.last to {oldest}."
        )
    if is_closed.any():
        remarks.warnings.append(
            f"{series.name} took nothing in {grid.named(is_closed)}, but this model cannot close a"
            " fleet, and removes fish then too. Join it to another, or use 'model: catch_at_age'."
        )
    if (is_gap := ~series.is_aged & ~is_closed & (grid.years <= grid.last_year)).any():
        remarks.warnings.append(
            f"{series.name} has no harvest at age in {grid.named(is_gap)}. This model fits no"
            " totals, so its F is a random walk there."
        )
    return series


def _survey(series: Series, survey: Survey, grid: Grid, remarks: Remarks) -> Series:
    if not survey.is_at_age:
        _remark_on_zeros(series.name, series.total[:, None] == 0, grid, remarks)
        total = np.where(series.total > 0, series.total, np.nan)
        no_ages = replace(series.samples, values=np.full_like(series.samples.values, np.nan))
        series = replace(series, total=total, samples=no_ages, total_settings=Total())
    elif series.in_range.sum() == 1 and not series.is_aged.any():
        values = np.where(series.in_range, series.total[:, None], np.nan)
        series = _at_age(
            replace(series, samples=replace(series.samples, values=values)), grid, remarks
        )
    elif series.is_aged.any():
        if (is_unaged := np.isfinite(series.total) & ~series.is_aged).any():
            remarks.notes.append(f"{series.name} has no ages in {grid.named(is_unaged)}: left out.")
        series = _at_age(series, grid, remarks)
    elif series.is_seen.any():
        raise DataError(
            f"The survey '{series.name}' has no rows in survey_at_age. If it is of one age, set its"
            " 'ages'; otherwise say what it 'measures', such as spawning_biomass."
        )
    if not series.is_seen.any():
        raise DataError(
            f"The survey '{series.name}' has no value above zero in"
            f" {grid.first_year}-{grid.last_year + 1}. Take it out of the settings."
        )
    return series


def _at_age(series: Series, grid: Grid, remarks: Remarks) -> Series:
    """An age means the same in every year, so a plus group that only some years have is unused."""
    values = series.samples.values
    _remark_on_zeros(series.name, values == 0, grid, remarks)
    is_seen = values > 0
    is_pooled = is_seen & (np.arange(len(grid.ages)) == series.samples.plus_cell[:, None])
    older = (is_seen.sum(axis=0) > 0)[::-1].cumsum()[::-1] > 1
    is_odd = is_pooled & (older | (is_seen & ~is_pooled).any(axis=0))
    if is_odd.any():
        remarks.warnings.append(
            f"The plus group of {series.name} in {grid.named(is_odd.any(axis=1))} is left out,"
            " because other years tell those ages apart. Pool every year at the same age."
        )
    return replace(
        series,
        total=grid.by_year(),
        samples=replace(series.samples, values=np.where(is_seen & ~is_odd, values, np.nan)),
        total_settings=Total(),
        composition=Composition(likelihood="lognormal"),
    )


def _remark_on_zeros(name: str, is_zero: Mask, grid: Grid, remarks: Remarks) -> None:
    if is_zero.any():
        remarks.notes.append(
            f"{name} has {is_zero.sum()} zeros in {grid.named(is_zero.sum(axis=1) > 0)}, left out"
            " because they have no logarithm."
        )


def ages_of(series: Series, grid: Grid) -> range:
    """From the youngest that it has ever seen to the oldest."""
    seen = np.flatnonzero(np.isfinite(series.samples.values).any(axis=0))
    return grid.ages[seen[0] : seen[-1] + 1]


def is_plus_group(series: Series, grid: Grid) -> bool:
    oldest = grid.ages.index(ages_of(series, grid)[-1])
    is_seen = np.isfinite(series.samples.values[:, oldest])
    return bool((series.samples.plus_cell[is_seen] == oldest).all())
