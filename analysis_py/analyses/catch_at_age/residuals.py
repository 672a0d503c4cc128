"""A fit beside its observations: residuals, the likelihood's parts, and the weights they imply."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.sources import LOGISTIC_NORMAL, Source
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age import weighting
from analysis_py.science.catch_at_age.compositions import log_ratio_errors
from analysis_py.science.catch_at_age.processes import residuals_of


@dataclass(frozen=True)
class Comparison:
    """One source in the years that it has. An age that was not sampled is NaN."""

    source: Source
    years: np.ndarray
    observed: Floats
    fitted: Floats
    spread: Floats

    @property
    def is_multinomial(self) -> bool:
        """A Dirichlet-multinomial counts as one, of its effective sample size."""
        return self.source.term == "composition" and not self.is_logistic_normal

    @property
    def is_logistic_normal(self) -> bool:
        return self.source.estimated == LOGISTIC_NORMAL

    @property
    def spread_by_cell(self) -> Floats:
        return np.broadcast_to(self.spread, self.observed.T.shape).T

    @property
    def residuals(self) -> Floats:
        """Pearson's for a multinomial, and otherwise log residuals in SDs."""
        if self.is_multinomial:
            variance = np.maximum(self.fitted * (1 - self.fitted), 1e-300) / self.spread_by_cell
            return (self.observed - self.fitted) / np.sqrt(variance)
        if self.is_logistic_normal:
            errors, has_ratio = log_ratio_errors(self.observed, self.fitted)
            return np.where(has_ratio, errors / self.spread_by_cell, np.nan)
        offset = self.source.offset
        return np.log((self.observed + offset) / (self.fitted + offset)) / self.spread_by_cell

    def sample_size_factor(self, method: str) -> float | None:
        if method == "francis":
            return weighting.francis_factor(self.observed, self.fitted, self.spread)
        return weighting.mcallister_ianelli_factor(self.observed, self.fitted, self.spread)


def comparisons(fitted: Fitted) -> Iterator[Comparison]:
    predictions, data = fitted.description.predictions, fitted.model.data
    by_term = {
        "total": predictions.totals,
        "composition": predictions.at_age,
        "at_age": predictions.at_age,
        "mean_age": predictions.mean_age,
        "recruit_index": predictions.recruit_indices,
    }
    for source in fitted.model.sources:
        seen = np.isfinite(source.observed)
        rows = source.in_years
        values = np.where(seen, by_term[source.term][:, source.column], np.nan)[rows]
        if source.term == "composition":
            values /= np.nansum(values, axis=1, keepdims=True)
        years = data.grid.years[rows] - source.lag
        spread = source.spread_at(fitted.fit.parameters)
        yield Comparison(source, years, source.observed[rows], values, spread[rows])


def residual_table(fitted: Fitted) -> pl.DataFrame:
    data, frames = fitted.model.data, []
    for each in comparisons(fitted):
        cells = np.nonzero(np.isfinite(each.observed))
        columns: dict[str, Any] = {
            "series": each.source.series,
            "component": each.source.component,
            "year": each.years[cells[0]],
            "age": data.grid.ages[0] + cells[1] if len(cells) > 1 else None,
            "observed": each.observed[cells],
            "fitted": each.fitted[cells],
            "residual": each.residuals[cells],
            "sample_size" if each.is_multinomial else "log_sd": each.spread_by_cell[cells],
        }
        frames.append(pl.DataFrame(columns))
    efforts = {fleet.landings.name: fleet.effort for fleet in data.fleets}
    for penalty in fitted.model.problem.parameters.penalties:
        if penalty.years is not None:
            at = fitted.fit.parameters
            deviations = penalty.deviations.at(at)
            columns = {"series": penalty.series, "component": penalty.component}
            columns |= {"year": penalty.years, "age": penalty.age, "log_sd": penalty.sd_at(at)}
            if penalty.component == "effort":
                effort = efforts[str(penalty.series)][penalty.years - data.grid.first_year]
                columns |= {"observed": effort, "fitted": effort * np.exp(-deviations)}
            frames.append(pl.DataFrame({**columns, "residual": residuals_of(penalty, at)[0]}))
    return pl.concat(frames, how="diagonal_relaxed")


def likelihood_rows(fitted: Fitted) -> list[Row]:
    """The parts of the objective, which sum to it, each with the constant that it leaves out."""
    terms, model = fitted.description.terms, fitted.model
    parts: dict[tuple[str | None, str], Floats] = defaultdict(lambda: np.zeros(2))
    for source in model.sources:
        sds = np.broadcast_to(source.spread, source.observed.T.shape).T[
            np.isfinite(source.observed)
        ]
        constant = 0.0 if source.term == "composition" else source.weight * np.log(sds).sum()
        parts[source.series, source.component] += (
            terms[source.term][:, source.column].sum(),
            constant,
        )
    for penalty in model.problem.parameters.penalties:
        _, value = residuals_of(penalty, fitted.fit.parameters)
        constant = 0.0 if penalty.component == "forecast_recruitment" else np.log(penalty.sd).sum()
        parts[penalty.series, penalty.component] += value, penalty.weight * constant
    for term in ("initial_abundance", "expected_recruits", "f_cap"):
        if term in terms:
            parts[None, term] += terms[term].sum(), 0.0
    if model.problem.parameters.random:
        joint, _ = model.problem.value_and_gradient(fitted.fit.parameters)
        parts[None, "random_effects"] += fitted.fit.value - joint, 0.0
    return [
        {
            "series": series,
            "component": component,
            "negative_log_likelihood": value,
            "sd_constant": constant,
        }
        for (series, component), (value, constant) in parts.items()
    ]


def weight_rows(fitted: Fitted) -> list[Row]:
    weights, rows = fitted.model.weights, []

    def row(series: str | None, component: str, weight: float, residuals: Floats) -> Row:
        return {
            "series": series,
            "component": component,
            "observations": int(np.isfinite(residuals).sum()),
            "lambda": weight,
            "is_iterated": (series, component) in weights.lambdas
            or (component == "composition" and series in weights.sample_size_factors),
            "residual_rms": float(np.sqrt(np.nanmean(residuals**2))),
        }

    for each in comparisons(fitted):
        rows.append(
            row(each.source.series, each.source.component, each.source.weight, each.residuals)
        )
        if each.is_multinomial:
            rows[-1]["largest_sample_size"] = each.spread.max()
            for method in ("mcallister_ianelli", "francis"):
                rows[-1][f"{method}_factor"] = each.sample_size_factor(method)
    deviations: dict[tuple[str | None, str, float], list[Floats]] = defaultdict(list)
    for penalty in fitted.model.problem.parameters.penalties:
        if penalty.years is not None and penalty.component != "forecast_recruitment":
            residuals, _ = residuals_of(penalty, fitted.fit.parameters)
            deviations[penalty.series, penalty.component, penalty.weight].append(residuals)
    return rows + [row(*key, np.concatenate(each)) for key, each in deviations.items()]
