"""A fit's data with room for the years to come, and which of its series go on into them."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from analysis_py.analyses.catch_at_age.data import AgeSamples, Biology, Data, FleetData, Series
from analysis_py.science.arrays import Floats, Mask
from analysis_py.settings.catch_at_age_parts import Composition, MeanAge, Total

_Part = TypeVar("_Part", Total, Composition, MeanAge)

# A series with nothing in this many of the last fitted years has ended.
RECENT_YEARS = 5


@dataclass(frozen=True)
class Stream:
    """One series' observations of one kind. `term` and `column` place them in the likelihood.

    The newest that an assessment has is `lead` years after its last harvest. `fleet` is the
    position of the fleet that must be fishing for there to be any.
    """

    series: str
    term: str
    column: int
    lead: int
    fleet: int | None

    @property
    def is_ages(self) -> bool:
        return self.term in ("composition", "at_age")

    def values(self, data: Data) -> Floats:
        """The data's own array, by year."""
        if self.term == "recruit_index":
            return data.indices[self.column].values
        if self.term == "effort":
            return data.fleets[self.column].effort
        series = data.series[self.column]
        return {"total": series.total, "mean_age": series.mean_age}.get(
            self.term, series.samples.values
        )


def lengthened(data: Data, years: int) -> Data:
    """The same observations on a longer grid, so that one compilation serves all the years.

    Biology stays as in the advice year, and each series' precision as when it was last seen.
    """
    grid = replace(data.grid, last_year=data.last_year + years)
    rows, added = np.arange(len(grid.years)), len(grid.years) - len(data.grid.years)
    of_advice_year = np.minimum(rows, data.fitted_years)

    def padded(values: Floats) -> Floats:
        return np.concatenate([values, np.full((added, *values.shape[1:]), np.nan)])

    def as_last(seen: Mask) -> np.ndarray:
        return np.minimum(rows, _last_row(seen) if seen.any() else data.fitted_years)

    def held(settings: _Part, name: str, seen: Mask) -> _Part:
        """A setting by year, without its changes after the last year seen."""
        if isinstance(by_year := getattr(settings, name), str):
            return settings
        last = max(grid.years[as_last(seen)[-1]], min(by_year))
        kept = {year: value for year, value in by_year.items() if year <= last}
        return settings.model_copy(update={name: kept})

    def series(each: Series) -> Series:
        samples, aged, has_total = each.samples, as_last(each.is_aged), np.isfinite(each.total)
        # A sample size of 0 leaves a year out.
        counts = each.is_aged & (data.grid.stepped(each.composition.sample_size) > 0)
        return replace(
            each,
            total_settings=held(each.total_settings, "sd", has_total),
            composition=held(held(each.composition, "sd", each.is_aged), "sample_size", counts),
            weights=each.weights[of_advice_year],
            total=padded(each.total),
            sampling_variance=each.sampling_variance[as_last(has_total)],
            samples=AgeSamples(
                padded(samples.values), samples.plus_cell[aged], samples.sample_size[aged]
            ),
            mean_age=padded(each.mean_age),
        )

    def fleet(each: FleetData) -> FleetData:
        mean_age, has_mean_age = each.settings.mean_age, np.isfinite(each.landings.mean_age)
        return FleetData(
            settings=each.settings.model_copy(
                update={"mean_age": mean_age and held(mean_age, "sd", has_mean_age)}
            ),
            landings=series(each.landings),
            discards=each.discards and series(each.discards),
            effort=padded(each.effort),
            is_open=np.pad(each.is_open, (0, added)),
            effort_variance=each.effort_variance[as_last(np.isfinite(each.effort))],
            mean_age_variance=each.mean_age_variance[as_last(has_mean_age)],
        )

    return replace(
        data,
        grid=grid,
        biology=Biology(
            **{name: each[of_advice_year] for name, each in vars(data.biology).items()}
        ),
        fleets=[fleet(each) for each in data.fleets],
        surveys=[replace(each, series=series(each.series)) for each in data.surveys],
        indices=[
            replace(each, values=padded(each.values), sd=each.sd[as_last(np.isfinite(each.values))])
            for each in data.indices
        ],
    )


def streams_of(data: Data) -> tuple[list[Stream], list[Stream]]:
    """Those that go on, and those that have ended. A fleet's harvest is always reported."""
    going, ended = [], []
    for stream in _possible_streams(data):
        seen = _is_seen(stream.values(data))
        lead = _last_row(seen) - (data.fitted_years - 1)
        if stream.term == "total" and stream.fleet is not None:
            going.append(stream)
        elif seen.any() and lead <= -RECENT_YEARS:
            ended.append(stream)
        elif seen.any():
            is_prompt = stream.term in ("effort", "mean_age")
            going.append(stream if is_prompt else replace(stream, lead=lead))
    return going, ended


def filled(data: Data, streams: list[Stream]) -> Data:
    """With stand-ins for all that will be observed: its model says how precise each will be."""
    data, first = deepcopy(data), data.fitted_years
    end = data.grid.last_year - data.grid.first_year + 1
    for fleet in data.fleets:
        fleet.is_open[first:end] = True
    for stream in streams:
        values = stream.values(data)
        like = values[_last_row(_is_seen(values))] if stream.is_ages else 1.0
        values[first + stream.lead : end + stream.lead] = like
    return replace(data, last_year=data.grid.last_year)


def _possible_streams(data: Data) -> Iterator[Stream]:
    fleets, gears = len(data.fleets), len(data.gears)
    for column, series in enumerate(data.series):
        fleet = column % gears if not fleets <= column < gears else None
        if column >= gears and not data.fleets[column - gears].discards:
            continue
        if series.total_settings.weight:
            yield Stream(series.name, "total", column, 0, fleet)
        if series.composition.weight:
            term = "at_age" if series.composition.likelihood == "lognormal" else "composition"
            yield Stream(series.name, term, column, 0, fleet)
    for column, each in enumerate(data.fleets):
        yield Stream(each.landings.name, "effort", column, 0, column)
        if each.settings.mean_age and each.settings.mean_age.weight:
            yield Stream(each.landings.name, "mean_age", column, 0, column)
    for column, index in enumerate(data.indices):
        if index.settings.weight:
            yield Stream(index.name, "recruit_index", column, 0, None)


def _is_seen(values: Floats) -> Mask:
    return np.isfinite(values).reshape(len(values), -1).sum(axis=1) > 0


def _last_row(seen: Mask) -> int:
    return int(np.flatnonzero(seen).max(initial=-1))
