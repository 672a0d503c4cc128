"""Recruitment forecasts: each report's own method on its numbers, and every method on a refit."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy.special import ndtri, stdtrit

from analysis_py.analyses.advice.outlook import Array, Outlook
from analysis_py.analyses.advice.productivity_tables import TableRows, rows_of
from analysis_py.analyses.stock import series_rows, stock_of
from analysis_py.schemas import Row, Tables
from analysis_py.science.recruitment.multi_model import NotEnoughDataError, average_models, predict
from analysis_py.science.recruitment.regression import (
    Regression,
    log_log,
    origin_forecast,
    passes_screen,
    through_origin,
    with_intercept,
)

# The screen of yptg-2007.
_LARGEST_P, _LEAST_R_SQUARED = 0.01, 0.5
_FEWEST_YEARS = 5
_FORECAST_YEARS = 2


@dataclass(frozen=True)
class _Surveys:
    """Everything by year of recruitment, up to the year after the advice year."""

    years: np.ndarray
    recruits: Array
    index: Mapping[str, Array]
    age: Mapping[str, int]
    local: list[str]

    @property
    def settled_recruits(self) -> Array:
        """The last fitted year's recruits are the least certain; the regressions leave them out."""
        return np.where(self.years < self.years[-_FORECAST_YEARS] - 1, self.recruits, np.nan)

    def columns(self, names: Iterable[str]) -> Array:
        missing = np.full(len(self.years), np.nan)
        return np.column_stack([self.index.get(name, missing) for name in names])


def recruitment_rows(outlook: Outlook, tables: Tables) -> TableRows:
    surveys = _surveys(outlook, tables)
    if outlook.basis == "refit":
        current = [
            name
            for name in surveys.local
            if np.isfinite(surveys.index[name][-_FORECAST_YEARS:]).any()
        ]
        yield from _log_log_rows(surveys, current)
        yield from _origin_rows(surveys, current, current)
        yield from _multi_model_rows(surveys, current, "multi_model", years_ahead=0)
        earliest = [name for name in current if outlook.ages[0] - surveys.age[name] > 1]
        yield from _multi_model_rows(surveys, earliest, "multi_model_age_0", years_ahead=1)
        return
    printed = tables["printed_regressions"].filter(
        report_id=outlook.report_id, stock_id=outlook.stock_id
    )
    if "through_origin" in printed["method"]:
        yield from _origin_rows(surveys, list(surveys.index), printed["series"].to_list())
    elif "multi_model" in printed["method"]:
        yield from _printed_model_rows(surveys, printed.sort("series"))
    else:
        yield from _log_log_rows(surveys, surveys.local)


def _surveys(outlook: Outlook, tables: Tables) -> _Surveys:
    stock, recruit_age = stock_of(tables, outlook.stock_id), outlook.ages[0]
    if outlook.report_id:
        rows = tables["printed_indices"].filter(report_id=outlook.report_id)
    else:
        rows = tables["survey_index"]
    rows = rows.filter(pl.col("age") < recruit_age, species=stock.species, lake=stock.lake)
    local = pl.concat([stock.rows(rows), rows.filter(pl.col("management_unit").is_null())])
    years = np.arange(outlook.history.years[0], outlook.year + _FORECAST_YEARS)
    if outlook.printed_curve:
        years = np.arange(min(rows["year"]) + 1, outlook.year + _FORECAST_YEARS)
    index, age = {}, {}
    for name in sorted(set((rows if outlook.report_id else local)["series"])):
        series = series_rows(rows, stock.species, name)
        age[name] = series["age"][0]
        lag = recruit_age - age[name]
        index[name] = _by_year(
            {y + lag: x for y, x in series.select("year", "index_value").rows()}, years
        )
    recruits = _by_year(outlook.history.recruits(), years)
    return _Surveys(years, recruits, index, age, sorted(set(local["series"])))


def _by_year(values: Mapping[int, float], years: np.ndarray) -> Array:
    return np.array([values.get(year) for year in years], dtype=float)


def _statistics(fit: Regression) -> Row:
    return {
        "slope": fit.coefficients[-1],
        "slope_se": fit.standard_errors[-1],
        "years_used": fit.observations,
        "r_squared": fit.r_squared,
        "p_value": fit.p_value,
    }


def _log_log_rows(surveys: _Surveys, names: Iterable[str]) -> TableRows:
    for name in names:
        index, recruits = surveys.index[name], surveys.settled_recruits
        fit = log_log(index, recruits)
        if fit is None or fit.observations < _FEWEST_YEARS:
            continue
        key = {"method": "log_log", "series": name}
        terms = {"intercept": fit.coefficients[0], "intercept_se": fit.standard_errors[0]}
        terms |= {"index_age": surveys.age[name], "is_used": True}
        yield "recruitment_regressions", key | terms | _statistics(fit)
        design = with_intercept(np.log(np.where(index > 0, index, np.nan)))
        fitted = np.exp(design @ fit.coefficients)
        sd = np.hypot(fit.mean_sd(design), fit.residual_sd)
        yield from _points(surveys, key, index, fitted, (index > 0) & (recruits > 0))
        yield from _forecasts(
            surveys, key, _band(fitted, stdtrit(fit.degrees_of_freedom, 0.975) * sd)
        )


def _origin_rows(surveys: _Surveys, names: list[str], candidates: list[str]) -> TableRows:
    """All of `names` are regressed; the candidates that pass the screen make the mean."""
    kept = []
    for name in names:
        index, recruits = surveys.index[name], surveys.settled_recruits
        fit = through_origin(index, recruits)
        if fit is None or fit.observations < _FEWEST_YEARS:
            continue
        key = {"method": "through_origin", "series": name}
        passes = passes_screen(fit, largest_p=_LARGEST_P, least_r_squared=_LEAST_R_SQUARED)
        is_used = passes and name in candidates
        verdict = {"index_age": surveys.age[name], "passes_screen": passes, "is_used": is_used}
        yield "recruitment_regressions", key | verdict | _statistics(fit)
        if is_used:
            band = np.maximum(origin_forecast(fit.coefficients, fit.standard_errors, index), 0)
            kept.append(band)
            yield from _points(surveys, key, index, band[:, 1], np.isfinite(index + recruits))
            yield from _forecasts(surveys, key, band)
    key = {"method": "through_origin"}
    if kept:
        mean = np.ma.masked_invalid(kept).mean(axis=0).filled(np.nan)
        yield from _forecasts(surveys, key, mean)
    elif names:
        yield _no_forecast(surveys, key, 0, "No regression passes the screen.")


def _multi_model_rows(
    surveys: _Surveys, names: list[str], method: str, years_ahead: int
) -> TableRows:
    if not names:
        return
    key, year = {"method": method}, int(surveys.years[-_FORECAST_YEARS])
    indices = surveys.columns(names)
    try:
        average = average_models(
            surveys.years,
            surveys.recruits,
            indices,
            projection_year=year + years_ahead,
            last_data_year=year - 1,
        )
    except NotEnoughDataError as error:
        yield _no_forecast(surveys, key, years_ahead, f"No model average: {error}.")
        return
    errors = np.sqrt(np.diag(average.covariance))
    for column in np.flatnonzero(average.surveys_considered):
        yield (
            "recruitment_regressions",
            {
                **key,
                "series": names[column],
                "index_age": surveys.age[names[column]],
                "slope": average.coefficients[column + 1],
                "slope_se": errors[column + 1],
                "intercept": average.coefficients[0],
                "intercept_se": errors[0],
                "years_used": average.years_used.sum(),
                "models": average.models_with[column + 1],
                "is_used": average.models_with[column + 1] > 0,
            },
        )
    fitted = average.predict(indices)
    yield from _points(surveys, key, np.nan, fitted, average.years_used)
    band = _band(fitted, ndtri(0.975) * average.log_sd(indices))
    yield from _forecasts(
        surveys, key, np.where((surveys.years == year + years_ahead)[:, None], band, np.nan)
    )


def _printed_model_rows(surveys: _Surveys, printed: pl.DataFrame) -> TableRows:
    key = {"method": "printed_multi_model"}
    intercept = printed.filter(pl.col("series").is_null())["coefficient"][0]
    names, slopes = (
        printed.drop_nulls("series")[each].to_list() for each in ("series", "coefficient")
    )
    for name, slope in zip(names, slopes, strict=True):
        terms = {"series": name, "index_age": surveys.age[name], "slope": slope}
        yield "recruitment_regressions", key | terms | {"intercept": intercept, "is_used": True}
    fitted = predict(np.array([intercept, *slopes]), surveys.columns(names))
    yield from _points(surveys, key, np.nan, fitted, np.False_)
    lacking = [name for name in names if not surveys.index[name][-_FORECAST_YEARS] > 0]
    if lacking:
        yield _no_forecast(surveys, key, 0, f"The report's {', '.join(lacking)} is unreadable.")
    yield from _forecasts(surveys, key, _band(fitted, np.full_like(fitted, np.nan)))


def _band(median: Array, log_half_width: Array) -> Array:
    factor = np.exp(log_half_width)
    return np.column_stack([median / factor, median, median * factor])


def _points(
    surveys: _Surveys, key: Row, index: Array | float, fitted: Array, used: np.ndarray | np.bool_
) -> TableRows:
    columns = {"recruitment_year": surveys.years, "index_value": index, "is_used": used}
    columns |= {"recruits": surveys.recruits, "fitted": fitted}
    for table, row in rows_of("recruitment_points", columns):
        if np.isfinite(row["fitted"]):
            yield table, key | row


def _forecasts(surveys: _Surveys, key: Row, band: Array) -> TableRows:
    for year, (lower, mean, upper) in list(zip(surveys.years, band.round(), strict=True))[
        -_FORECAST_YEARS:
    ]:
        if np.isfinite(mean):
            values = {"recruitment_year": year, "recruits": mean, "lower": lower, "upper": upper}
            yield "recruitment_forecasts", key | values


def _no_forecast(surveys: _Surveys, key: Row, years_ahead: int, note: str) -> tuple[str, Row]:
    year = surveys.years[years_ahead - _FORECAST_YEARS]
    return "recruitment_forecasts", {**key, "recruitment_year": year, "note": note}
