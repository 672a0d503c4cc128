"""The task groups' procedures: iterated lambdas and sample sizes, and the Peterson-Reilly steps."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.data import Data, IndexData
from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.residuals import comparisons
from analysis_py.analyses.catch_at_age.search import fit_once
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.weighting import relative_to_largest
from analysis_py.science.recruitment.multi_model import (
    ModelAverage,
    NotEnoughDataError,
    average_models,
)
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.catch_at_age_parts import RecruitIndex

_MOST_ROUNDS = 30
# The 2007 yellow perch report stops when no lambda changes by a tenth, and the 2021 report when
# the largest sample size changes by no more than a fish or two.
_LAMBDA_CHANGE = 0.1
_SAMPLE_SIZE_CHANGE = 1.0
AVERAGED_INDEX = "model_averaged_recruits"


def fit_by_procedure(settings: Settings, data: Data, like: Fitted | None = None) -> Fitted:
    if settings.peterson_reilly is None:
        return _iterated(settings, data, like)
    first = _iterated(settings, _with_only(data, None), like)
    if first.problem:
        return replace(first, interruption=f"In the fit without recruit indices: {first.problem}")
    try:
        index, models = _averaged_index(first, data)
    except NotEnoughDataError as error:
        return replace(
            first,
            interruption=f"No recruit index can be built: {error}.\n"
            "Lower peterson_reilly.lag_years, or drop the indices that have gaps.",
        )
    return replace(_iterated(settings, _with_only(data, index), first), recruit_models=models)


def _iterated(settings: Settings, data: Data, like: Fitted | None) -> Fitted:
    weights = Weights(_effort_lambdas(data) if settings.iterate_lambdas else {})
    for _ in range(_MOST_ROUNDS):
        like = fit_once(settings, data, weights, like)
        if like.problem or not (settings.iterate_lambdas or settings.iterate_sample_sizes):
            return like
        lambdas, lambdas_move = _next_lambdas(like) if settings.iterate_lambdas else ({}, [])
        factors, sizes_move = _next_sample_sizes(like)
        if not (moving := lambdas_move + sizes_move):
            return like
        weights = Weights({**weights.lambdas, **lambdas}, factors)
    assert like
    return replace(
        like,
        interruption=f"The weights of {', '.join(dict.fromkeys(moving))} had not settled after"
        f" {_MOST_ROUNDS} fits.\nThe model can follow a source exactly and so give it ever more"
        " weight: set the weights yourself, or give the model less freedom.",
    )


def _effort_lambdas(data: Data) -> dict[tuple[str, str], float]:
    """The variance of observed log harvest over that of log effort."""
    ratios = {}
    for fleet in data.fleets:
        landings = fleet.landings
        harvest = landings.total
        if landings.composition.likelihood == "lognormal":
            harvest = np.fmax(harvest, np.nansum(landings.samples.values, axis=1))
        both = (harvest > 0) & (fleet.effort > 0)
        if both.sum() > 2 and np.ptp(fleet.effort[both]) > 0 and np.ptp(harvest[both]) > 0:
            ratio = np.log(harvest[both]).var() / np.log(fleet.effort[both]).var()
            ratios[landings.name, "effort"] = float(ratio)
    return relative_to_largest(ratios)


def _next_lambdas(fitted: Fitted) -> tuple[dict[tuple[str, str], float], list[str]]:
    """By the inverse of residual variance, among the fleets and, apart, among the surveys."""
    surveys = {each.series.name for each in fitted.model.data.surveys}
    compared = [
        each
        for each in comparisons(fitted)
        if each.source.term in ("total", "at_age") and each.source.weight > 0
    ]
    residuals: dict[str, list[Floats]] = defaultdict(list)
    for each in compared:
        residuals[each.source.series].append(each.residuals.ravel())
    precisions = {
        series: 1 / max(float(np.nanmean(np.concatenate(parts) ** 2)), 1e-12)
        for series, parts in residuals.items()
    }
    by_series: dict[str, float] = {}
    for group in (surveys, set(precisions) - surveys):
        by_series |= relative_to_largest({s: p for s, p in precisions.items() if s in group})
    sources = [each.source for each in compared]
    moving = [s.series for s in sources if abs(by_series[s.series] / s.weight - 1) > _LAMBDA_CHANGE]
    return {(each.series, each.component): by_series[each.series] for each in sources}, moving


def _next_sample_sizes(fitted: Fitted) -> tuple[dict[str, float], list[str]]:
    method, factors, moving = fitted.model.settings.iterate_sample_sizes, {}, []
    for each in comparisons(fitted):
        if method and each.is_multinomial and (factor := each.sample_size_factor(method)):
            series = each.source.series
            factors[series] = factor * fitted.model.weights.sample_size_factors.get(series, 1.0)
            if abs(factor - 1) * each.spread.max() > _SAMPLE_SIZE_CHANGE:
                moving.append(series)
    return factors, moving


def _with_only(data: Data, index: IndexData | None) -> Data:
    """Both steps have one index, empty in the first, so that they share a compilation."""
    nothing = data.grid.by_year()
    return replace(
        data, indices=[index or IndexData(AVERAGED_INDEX, RecruitIndex(), 0, nothing, nothing)]
    )


def _averaged_index(first: Fitted, data: Data) -> tuple[IndexData, list[Row]]:
    """Recruits as all the indices predict them, and a year further as the youngest alone do."""
    settings, years = first.model.settings.peterson_reilly, data.grid.years
    assert settings
    recruits = np.where(years <= data.last_year, first.description.predictions.recruits, np.nan)

    def averaged(indices: list[IndexData], year: int) -> tuple[ModelAverage, Floats]:
        values = np.stack([each.values + each.settings.offset for each in indices], axis=1)
        options = {"last_data_year": data.last_year, "lag_years": settings.lag_years}
        return average_models(years, recruits, values, projection_year=year, **options), values

    # An index of the model's first age cannot have seen the projection year's recruits.
    ahead = 1 if any(each.lag for each in data.indices) else 0
    average, indices = averaged(data.indices, data.last_year + ahead)
    values, sd = average.predict(indices), average.log_sd(indices)
    values[years > data.last_year + ahead] = np.nan
    rows = _coefficient_rows("all_indices", average, data.indices)
    is_next = years == data.last_year + 2
    if youngest := [each for each in data.indices if np.isfinite(each.values[is_next]).any()]:
        average, indices = averaged(youngest, data.last_year + 2)
        values[is_next] = average.predict(indices)[is_next]
        sd[is_next] = average.log_sd(indices)[is_next]
        rows += _coefficient_rows("youngest_indices", average, youngest)
    weighed = RecruitIndex.model_validate({"lambda": settings.weight})
    return IndexData(AVERAGED_INDEX, weighed, 0, values, sd), rows


def _coefficient_rows(variant: str, average: ModelAverage, indices: list[IndexData]) -> list[Row]:
    terms = ["intercept", *(each.name for each in indices)]
    shared = {"variant": variant, "years_used": int(average.years_used.sum())}
    return [
        {**shared, "term": term, "coefficient": coefficient, "models": int(models)}
        for term, coefficient, models in zip(
            terms, average.coefficients, average.models_with, strict=True
        )
    ]
