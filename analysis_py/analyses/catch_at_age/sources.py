"""Every source of observations, with the weight that it has in this fit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis_py.analyses.catch_at_age.builder import Builder
from analysis_py.analyses.catch_at_age.data import Series
from analysis_py.analyses.catch_at_age.variances import log_variance_parameter
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.catch_at_age.compositions import effective_size
from analysis_py.science.catch_at_age.linear import Linear
from analysis_py.settings.catch_at_age_parts import ESTIMATE

DIRICHLET, LOGISTIC_NORMAL = "dirichlet_theta", "logistic_normal_sd"
_COMPOSITION_PARAMETERS = {"dirichlet_multinomial": DIRICHLET, "logistic_normal": LOGISTIC_NORMAL}


@dataclass(frozen=True)
class Source:
    """One series' observations of one kind, by year and perhaps age.

    `term` and `column` place it in the likelihood. `spread` is a log SD or, for a multinomial
    composition, the sample size. The observations were made `lag` years before their row's.
    `estimated` names the parameter that sets their spread, if one does, and `log_dispersion` is it.
    """

    series: str
    component: str
    term: str
    column: int
    observed: Floats
    spread: Floats
    weight: float
    offset: float = 0.0
    lag: int = 0
    estimated: str | None = None
    log_dispersion: Linear | None = None

    @property
    def in_years(self) -> Mask:
        return np.isfinite(self.observed).reshape(len(self.observed), -1).sum(axis=1) > 0

    def spread_at(self, parameters: Floats) -> Floats:
        """With what is estimated put in: a log SD, or an effective sample size."""
        if self.log_dispersion is None:
            return self.spread
        log_value = self.log_dispersion.at(parameters)
        if self.estimated == DIRICHLET:
            return effective_size(self.spread, log_value)
        if self.estimated == LOGISTIC_NORMAL:
            return np.exp(log_value) / np.sqrt(np.where(self.in_years, self.spread, np.nan))
        return np.sqrt(self.spread**2 + np.expm1(2 * log_value))


def sources_of(build: Builder) -> list[Source]:
    """Also those without observations that would estimate a spread, so that peels keep a shape."""
    sources = []
    for each in _possible_sources(build):
        weight, log_dispersion = build.weight(each.series, each.component, each.weight), None
        if each.estimated:
            # The shares of a sample sum to 1, so one of them says nothing.
            values = np.isfinite(each.observed).sum()
            values -= each.in_years.sum() * (each.term == "composition")
            log_dispersion = log_variance_parameter(
                build, each.estimated, each.series, int(values) * (weight > 0)
            )
        if each.estimated or each.in_years.any():
            sources.append(replace(each, weight=weight, log_dispersion=log_dispersion))
    return sources


def _estimating(source: Source, name: str, sd: object) -> Source:
    return replace(source, estimated=name) if sd == ESTIMATE else source


def _possible_sources(build: Builder) -> Iterator[Source]:
    grid = build.data.grid
    for column, series in enumerate(build.data.series):
        name, total = series.name, series.total_settings
        sd = np.sqrt(grid.stepped(total.sd) ** 2 + series.sampling_variance)
        source = Source(
            name, series.kind, "total", column, series.total, sd, total.weight, total.offset
        )
        yield _estimating(source, "index_sd", total.sd)
        yield _ages(build, series, column)
    for column, fleet in enumerate(build.data.fleets):
        if given := fleet.settings.mean_age:
            name, values = fleet.landings.name, fleet.landings.mean_age
            sd = np.hypot(grid.stepped(given.sd), np.sqrt(fleet.mean_age_variance))
            source = Source(name, "mean_age", "mean_age", column, values, sd, given.weight)
            yield _estimating(source, "mean_age_sd", given.sd)
    for column, index in enumerate(build.data.indices):
        kind, weight, offset = "recruit_index", index.settings.weight, index.settings.offset
        source = Source(
            index.name, kind, kind, column, index.values, index.sd, weight, offset, index.lag
        )
        yield _estimating(source, "index_sd", index.settings.sd)


def _ages(build: Builder, series: Series, column: int) -> Source:
    name, given, values = series.name, series.composition, series.samples.values
    if given.likelihood == "lognormal":
        sd = build.data.grid.stepped(given.sd)
        source = Source(name, "at_age", "at_age", column, values, sd, given.weight, given.offset)
        return _estimating(source, "at_age_sd", given.sd)
    sums = np.nansum(values, axis=1, keepdims=True)
    shares = values / np.where(sums > 0, sums, 1.0)
    # The setting is the most that a sample counts for.
    sizes = np.fmin(build.data.grid.stepped(given.sample_size), series.samples.sample_size)
    sizes *= build.weights.sample_size_factors.get(name, 1.0)
    source = Source(name, "composition", "composition", column, shares, sizes, given.weight)
    return replace(source, estimated=_COMPOSITION_PARAMETERS.get(given.likelihood))
