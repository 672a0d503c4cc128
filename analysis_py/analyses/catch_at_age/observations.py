"""From the tables and the settings to one fit's data."""

from dataclasses import replace

import numpy as np
import polars as pl

from analysis_py.analyses.biology import at_age
from analysis_py.analyses.catch_at_age import fleets, surveys
from analysis_py.analyses.catch_at_age.data import Biology, Data, Grid, IndexData, Series
from analysis_py.analyses.catch_at_age.doubtful_harvest import harvest_warnings
from analysis_py.analyses.catch_at_age.omissions import (
    name_omissions,
    name_unknown_harvest,
    require_harvest,
)
from analysis_py.analyses.catch_at_age.standard_errors import StandardErrors
from analysis_py.analyses.catch_at_age.taken import with_taken
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.stock import Stock, stock_of
from analysis_py.errors import DataError
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.catch_at_age_parts import Composition, Total

FEWEST_YEARS = 3
MOST_YEARS = 1000


def gather(
    settings: Settings, tables: Tables, *, name_gaps: bool = True
) -> tuple[Settings, Data, Remarks]:
    """Also returns the settings, with an entry for any new series that they let in.

    A model that bridges gaps in the harvest in another way must name them itself.
    """
    stock, remarks = stock_of(tables, settings.stock_id), Remarks()
    settings, tables = with_taken(settings, tables, remarks)
    fishery = {name: _in_order(stock.rows(tables[name])) for name in fleets.FISHERY_TABLES}
    fleets.check_fleets(settings.fleets, fishery["harvest"], fishery["harvest_at_age"])
    remarks.warnings += harvest_warnings(settings, tables)
    grid = _grid(settings, fishery)
    settings = surveys.with_new_series(settings, stock, tables, remarks)
    lookup = _Biology(tables, stock, grid, remarks)
    errors = StandardErrors(settings.standard_errors, grid, remarks)

    fleet_data = []
    for name, fleet in settings.fleets.items():
        weights = [lookup.of_catch(name, fleet.harvest, fleet.composition)]
        if discards := fleet.discards:
            weights.append(
                lookup.of_catch(f"{name}_discards", discards.total, discards.composition)
            )
        found = fleets.fleet_data(name, fleet, fishery, grid, weights, remarks)
        found = replace(
            found,
            landings=_usable(found.landings, grid, remarks),
            discards=found.discards and _usable(found.discards, grid, remarks),
        )
        fleet_data.append(errors.in_fleet(found, fishery))
    survey_data = []
    for name, survey in settings.surveys.items():
        seen = surveys.survey_data(name, survey, stock, tables, grid, lookup("weight_kg", name))
        series = errors.in_survey(_usable(seen.series, grid, remarks))
        survey_data.append(replace(seen, series=series))
    indices = [
        _usable_index(surveys.index_data(name, index, stock, tables, grid, remarks), grid, remarks)
        for name, index in settings.recruit_indices.items()
    ]
    mortality = lookup("natural_mortality") * settings.natural_mortality_factor
    if (factor := settings.natural_mortality_factor) != 1:
        remarks.notes.append(f"Natural mortality is {factor:g} times that of the stock's tables.")
    m_before = grid.stepped_at_age(settings.spawning_time)
    f_before = grid.stepped_at_age(settings.f_before_spawning or settings.spawning_time)
    fecundity = lookup("weight_kg", "spawning") * lookup("maturity")
    fecundity *= np.exp((f_before - m_before) * mortality)
    biology = Biology(mortality, lookup("weight_kg"), fecundity, f_before)
    data = Data(grid, grid.last_year, biology, fleet_data, survey_data, indices)
    for series in data.series:
        sd = grid.stepped(series.total_settings.sd) + series.sampling_variance
        _refuse_no_error(series.name, np.isfinite(series.total) & (sd == 0), grid)
    require_harvest(data)
    if name_gaps:
        name_unknown_harvest(data, remarks)
    name_omissions(settings, data, stock, tables, remarks)
    return settings, data, remarks


def _in_order(rows: pl.DataFrame) -> pl.DataFrame:
    """Sums must not depend on the order in which rows arrive."""
    return rows.sort(rows.columns)


def _grid(settings: Settings, fishery: Tables) -> Grid:
    taken = pl.any_horizontal(fleets.belongs_to(fleet) for fleet in settings.fleets.values())
    harvest = fishery["harvest"].filter(
        pl.any_horizontal(
            fleets.belongs_to(fleet) & fleets.AMOUNT[fleet.harvest.measure].is_not_null()
            for fleet in settings.fleets.values()
        )
    )
    listed = [*harvest["year"], *fishery["harvest_at_age"].filter(taken)["year"]]
    if not listed:
        raise DataError("The fleets' harvest rows are all empty, so there is nothing to fit.")
    first = min(listed) if settings.years.first is None else settings.years.first
    last = max(listed) if settings.years.last is None else settings.years.last
    if first < min(listed) or last > max(listed):
        raise DataError(
            f"'years' asks for {first}-{last}, but the harvest covers {min(listed)}-{max(listed)}."
        )
    if not FEWEST_YEARS <= last - first + 1 <= MOST_YEARS:
        raise DataError(
            f"A fit needs {FEWEST_YEARS} to {MOST_YEARS} years, and this has {first}-{last}."
        )
    return Grid(first, last, settings.model_ages)


class _Biology:
    def __init__(self, tables: Tables, stock: Stock, grid: Grid, remarks: Remarks) -> None:
        self.tables, self.stock_id, self.grid, self.remarks = tables, stock.stock_id, grid, remarks
        self.applied_to = set(tables["biology_at_age"]["applies_to"])
        self.found: dict[tuple[str, str | None], Floats] = {}

    def __call__(self, name: str, applies_to: str | None = None) -> Floats:
        key = name, applies_to if applies_to in self.applied_to else None
        if key not in self.found:
            years = self.grid.years.tolist()
            found = at_age(self.tables, self.stock_id, name, years, self.grid.ages, key[1])
            self.remarks.assume(found.assumptions)
            self.found[key] = found.values
        return self.found[key]

    def of_catch(self, series: str, total: Total, composition: Composition) -> Floats:
        """The weights of fish caught or, if none are given, those of the population."""
        if "weight" not in (total.measure, composition.measure):
            return self("weight_kg")
        try:
            return self("catch_weight_kg", series)
        except DataError:
            self.remarks.notes.append(f"{series} has no catch_weight_kg, so weight_kg stands in.")
            return self("weight_kg", series)


def _usable(series: Series, grid: Grid, remarks: Remarks) -> Series:
    """Without what the likelihood cannot take, or would count twice."""
    composition, values = series.composition, series.samples.values
    total, mean_age = series.total, series.mean_age
    if composition.likelihood == "logistic_normal" and (zeros := int((values == 0).sum())):
        remarks.notes.append(
            f"{series.name} has {zeros} zeros at age in {grid.named((values == 0).any(axis=1))},"
            " left out because they have no logarithm; dirichlet_multinomial would keep them."
        )
        values = np.where(values == 0, np.nan, values)
    if composition.likelihood != "lognormal":
        is_sample = (np.nansum(values, axis=1) > 0) & (np.isfinite(values).sum(axis=1) > 1)
        is_sample &= (grid.stepped(composition.sample_size) > 0) & (series.samples.sample_size != 0)
        values = np.where(is_sample[:, None], values, np.nan)
    else:
        if not composition.offset and (zeros := int((values == 0).sum())):
            years = grid.named((values == 0).any(axis=1))
            remarks.notes.append(
                f"{series.name} has {zeros} zeros at age in {years}, left out because they"
                " have no logarithm; composition.offset would keep them."
            )
            values = np.where(values == 0, np.nan, values)
    is_aged = np.isfinite(values).any(axis=1) & (composition.weight > 0)
    if composition.likelihood == "lognormal":
        total = np.where(is_aged, np.nan, total)
    if not series.total_settings.offset:
        total = _without_zeros(total, series.name, grid, remarks)
    return replace(
        series,
        total=total,
        samples=replace(series.samples, values=values),
        mean_age=np.where(is_aged | (mean_age <= 0), np.nan, mean_age),
    )


def _usable_index(index: IndexData, grid: Grid, remarks: Remarks) -> IndexData:
    values = index.values
    if not index.settings.offset:
        values = _without_zeros(values, f"{index.name}, by year of recruitment,", grid, remarks)
    _refuse_no_error(index.name, np.isfinite(values) & (index.sd == 0), grid)
    return replace(index, values=values)


def _without_zeros(values: Floats, name: str, grid: Grid, remarks: Remarks) -> Floats:
    if (values == 0).any():
        remarks.notes.append(
            f"{name} is zero in {grid.named(values == 0)}: left out, because zero has no"
            " logarithm. An offset would keep it."
        )
    return np.where(values == 0, np.nan, values)


def _refuse_no_error(name: str, lacking: np.ndarray, grid: Grid) -> None:
    if lacking.any():
        raise DataError(
            f"'{name}' has an sd of 0 and no sampling error in {grid.named(lacking)}. Give one."
        )
