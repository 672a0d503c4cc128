"""Every source of observations, with the weight that it has in this fit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis_py.analyses.catch_at_age.builder import Builder
from analysis_py.analyses.catch_at_age.data import Mask, Series, Vector


@dataclass(frozen=True)
class Source:
    """One series' observations of one kind, by year and perhaps age.

    `term` and `column` place it in the likelihood. `spread` is a log SD or, for a multinomial
    composition, the sample size. The observations were made `lag` years before their row's.
    """

    series: str
    component: str
    term: str
    column: int
    observed: Vector
    spread: Vector
    weight: float
    offset: float = 0.0
    lag: int = 0

    @property
    def in_years(self) -> Mask:
        return np.isfinite(self.observed).reshape(len(self.observed), -1).sum(axis=1) > 0


def sources_of(build: Builder) -> list[Source]:
    return [
        replace(each, weight=build.weight(each.series, each.component, each.weight))
        for each in _possible_sources(build)
        if each.in_years.any()
    ]


def _possible_sources(build: Builder) -> Iterator[Source]:
    grid = build.data.grid
    for column, series in enumerate(build.data.series):
        name, total = series.name, series.total_settings
        sd = np.sqrt(grid.stepped(total.sd) ** 2 + series.sampling_variance)
        yield Source(
            name, series.kind, "total", column, series.total, sd, total.weight, total.offset
        )
        yield _ages(build, series, column)
    for column, fleet in enumerate(build.data.fleets):
        if given := fleet.settings.mean_age:
            name, values, sd = fleet.landings.name, fleet.landings.mean_age, grid.stepped(given.sd)
            yield Source(name, "mean_age", "mean_age", column, values, sd, given.weight)
    for column, index in enumerate(build.data.indices):
        kind, weight, offset = "recruit_index", index.settings.weight, index.settings.offset
        yield Source(
            index.name, kind, kind, column, index.values, index.sd, weight, offset, index.lag
        )


def _ages(build: Builder, series: Series, column: int) -> Source:
    name, given, values = series.name, series.composition, series.samples.values
    if given.likelihood == "lognormal":
        sd = build.data.grid.stepped(given.sd)
        return Source(name, "at_age", "at_age", column, values, sd, given.weight, given.offset)
    sums = np.nansum(values, axis=1, keepdims=True)
    shares = values / np.where(sums > 0, sums, 1.0)
    # The setting is the most that a sample counts for.
    sizes = np.fmin(build.data.grid.stepped(given.sample_size), series.samples.sample_size)
    sizes *= build.weights.sample_size_factors.get(name, 1.0)
    return Source(name, "composition", "composition", column, shares, sizes, given.weight)
