"""Recruitment forecasts: each report's own method on its numbers, and every method on a refit."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from scipy.special import stdtrit

from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity_tables import TableRows, rows_of
from analysis_py.analyses.stock import series_rows, stock_of
from analysis_py.schemas import Row, Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.intervals import Z_95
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
    """Everything by year of recruitment, up to the last that is forecast."""

    advice_year: int
    years: np.ndarray
    recruits: Floats
    index: Mapping[str, Floats]
    age: Mapping[str, int]
    local: list[str]

    @property
    def settled_recruits(self) -> Floats:
        """The last fitted year's recruits are the least certain; the regressions leave them out."""
        return np.where(self.years < self.advice_year - 1, self.recruits, np.nan)

    def columns(self, names: Iterable[str]) -> Floats:
        missing = np.full(len(self.years), np.nan)
        return np.column_stack([self.index.get(name, missing) for name in names])


def recruitment_rows(outlook: Outlook, tables: Tables) -> TableRows:
    is_shipped = outlook.basis == "published" and not outlook.is_from_user
    if is_shipped:
        indices = tables["printed_indices"].filter(report_id=outlook.report_id)
    else:
        indices = tables["survey_index"]
    surveys = _surveys(outlook, tables, indices, outlook.year + _FORECAST_YEARS - 1)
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
    printed = _printed_regressions(outlook, tables)
    if "through_origin" in printed["method"]:
        yield from _origin_rows(surveys, list(surveys.index), printed["series"].to_list())
    elif "multi_model" in printed["method"]:
        yield from _printed_model_rows(surveys, printed)
    else:
        yield from _log_log_rows(surveys, surveys.local)


@dataclass(frozen=True)
class IndexForecast:
    """`recent_ratio` is of the regression's recruits to the report's, in its last few years.

    `zero_series` are those in use whose index of this year class is 0.
    """

    recruits: float
    zero_series: list[str]
    log_sd: float = np.nan
    recent_ratio: float = np.nan


def forecast_from_index(report: Outlook, tables: Tables, year: int) -> IndexForecast | None:
    """A later year's recruits, by the regression as it stood at the report.

    That is the one that it prints or, of the series that have seen the year class, the best fit.
    """
    surveys = _surveys(report, tables, tables["survey_index"], year)
    zeros = [name for name, index in surveys.index.items() if index[-1] == 0]
    floored = {name: _with_last_floored(surveys.index[name]) for name in zeros}
    surveys = replace(surveys, index={**surveys.index, **floored})
    printed = _printed_regressions(report, tables)
    if "multi_model" in printed["method"]:
        names, coefficients = _printed_model(printed)
        recruits = float(predict(coefficients, surveys.columns(names))[-1])
        zeros = [name for name in zeros if name in names]
        return IndexForecast(recruits, zeros) if np.isfinite(recruits) else None
    fits = [
        (fit, name)
        for name in surveys.local
        if surveys.index[name][-1] > 0 and (fit := _log_log_fit(surveys, name))
    ]
    if not fits:
        return None
    fit, name = max(fits, key=lambda each: each[0].r_squared)
    median, log_sd = _log_log_forecast(fit, surveys.index[name])
    logs = np.log(median / np.where(surveys.recruits > 0, surveys.recruits, np.nan))
    recent = logs[np.isfinite(logs)][-_FEWEST_YEARS:]
    return IndexForecast(
        float(median[-1]), [name] * (name in zeros), float(log_sd[-1]), float(np.exp(recent.mean()))
    )


def _with_last_floored(index: Floats) -> Floats:
    """A failed year class counts as half the smallest positive index, as in `average_models`."""
    return np.append(index[:-1], min(index[index > 0], default=np.nan) / 2)


def _printed_regressions(outlook: Outlook, tables: Tables) -> pl.DataFrame:
    own = {"report_id": outlook.report_id, "stock_id": outlook.stock_id}
    return tables["printed_regressions"].filter(**own)


def _surveys(outlook: Outlook, tables: Tables, rows: pl.DataFrame, last_year: int) -> _Surveys:
    stock, recruit_age = stock_of(tables, outlook.stock_id), outlook.ages[0]
    rows = rows.filter(pl.col("age") < recruit_age, species=stock.species, lake=stock.lake)
    local = pl.concat([stock.rows(rows), rows.filter(pl.col("management_unit").is_null())])
    years = np.arange(outlook.history.years[0], last_year + 1)
    if outlook.printed_curve:
        years = np.arange(min([*rows["year"] + 1, outlook.year]), last_year + 1)
    index, age = {}, {}
    for name in sorted(set((rows if outlook.report_id else local)["series"])):
        series = series_rows(rows, stock.species, name)
        age[name] = series["age"][0]
        lag = recruit_age - age[name]
        index[name] = _by_year(
            {y + lag: x for y, x in series.select("year", "index_value").rows()}, years
        )
    recruits = _by_year(outlook.history.recruits(), years)
    return _Surveys(outlook.year, years, recruits, index, age, sorted(set(local["series"])))


def _by_year(values: Mapping[int, float], years: np.ndarray) -> Floats:
    return np.array([values.get(year) for year in years], dtype=float)


def _statistics(fit: Regression) -> Row:
    return {
        "slope": fit.coefficients[-1],
        "slope_se": fit.standard_errors[-1],
        "years_used": fit.observations,
        "r_squared": fit.r_squared,
        "p_value": fit.p_value,
    }


def _log_log_fit(surveys: _Surveys, name: str) -> Regression | None:
    fit = log_log(surveys.index[name], surveys.settled_recruits)
    return fit if fit and fit.observations >= _FEWEST_YEARS else None


def _log_log_forecast(fit: Regression, index: Floats) -> tuple[Floats, Floats]:
    """The median, and the log SD of a new year class about it."""
    design = with_intercept(np.log(np.where(index > 0, index, np.nan)))
    return np.exp(design @ fit.coefficients), np.hypot(fit.mean_sd(design), fit.residual_sd)


def _log_log_rows(surveys: _Surveys, names: Iterable[str]) -> TableRows:
    for name in names:
        index, recruits = surveys.index[name], surveys.settled_recruits
        if not (fit := _log_log_fit(surveys, name)):
            continue
        key = {"method": "log_log", "series": name}
        terms = {"intercept": fit.coefficients[0], "intercept_se": fit.standard_errors[0]}
        terms |= {"index_age": surveys.age[name], "is_used": True}
        yield "recruitment_regressions", key | terms | _statistics(fit)
        fitted, sd = _log_log_forecast(fit, index)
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
    band = _band(fitted, Z_95 * average.log_sd(indices))
    yield from _forecasts(
        surveys, key, np.where((surveys.years == year + years_ahead)[:, None], band, np.nan)
    )


def _printed_model(printed: pl.DataFrame) -> tuple[list[str], Floats]:
    """The series, and their slopes after the intercept."""
    ordered = printed.sort("series", nulls_last=False)
    return ordered["series"].drop_nulls().to_list(), ordered["coefficient"].to_numpy()


def _printed_model_rows(surveys: _Surveys, printed: pl.DataFrame) -> TableRows:
    key = {"method": "printed_multi_model"}
    names, coefficients = _printed_model(printed)
    intercept, *slopes = coefficients
    for name, slope in zip(names, slopes, strict=True):
        terms = {"series": name, "index_age": surveys.age[name], "slope": slope}
        yield "recruitment_regressions", key | terms | {"intercept": intercept, "is_used": True}
    fitted = predict(coefficients, surveys.columns(names))
    yield from _points(surveys, key, np.nan, fitted, np.False_)
    lacking = [name for name in names if not surveys.index[name][-_FORECAST_YEARS] > 0]
    if lacking:
        yield _no_forecast(surveys, key, 0, f"The report's {', '.join(lacking)} is unreadable.")
    yield from _forecasts(surveys, key, _band(fitted, np.full_like(fitted, np.nan)))


def _band(median: Floats, log_half_width: Floats) -> Floats:
    factor = np.exp(log_half_width)
    return np.column_stack([median / factor, median, median * factor])


def _points(
    surveys: _Surveys, key: Row, index: Floats | float, fitted: Floats, used: np.ndarray | np.bool_
) -> TableRows:
    columns = {"recruitment_year": surveys.years, "index_value": index, "is_used": used}
    columns |= {"recruits": surveys.recruits, "fitted": fitted}
    for table, row in rows_of("recruitment_points", columns):
        if np.isfinite(row["fitted"]):
            yield table, key | row


def _forecasts(surveys: _Surveys, key: Row, band: Floats) -> TableRows:
    for year, (lower, mean, upper) in list(zip(surveys.years, band.round(), strict=True))[
        -_FORECAST_YEARS:
    ]:
        if np.isfinite(mean):
            values = {"recruitment_year": year, "recruits": mean, "lower": lower, "upper": upper}
            yield "recruitment_forecasts", key | values


def _no_forecast(surveys: _Surveys, key: Row, years_ahead: int, note: str) -> tuple[str, Row]:
    year = surveys.years[years_ahead - _FORECAST_YEARS]
    return "recruitment_forecasts", {**key, "recruitment_year": year, "note": note}
