"""The survey tables as each survey's and recruit index's observations."""

import re
from collections.abc import Iterator

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.data import (
    YEARS_PROJECTED,
    AgeSamples,
    Grid,
    IndexData,
    Series,
    SurveyData,
)
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.stock import USER_REPORT_ID, Stock, report_year, series_rows
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.catch_at_age_parts import RecruitIndex, Span, Survey

# Raw records give several summaries of the same fish, of which only one may be fitted: the
# arithmetic mean count, over the whole lake or else over each of the stock's units.
_SUMMARY = re.compile(r"^delivery_(arithmetic|geometric)|_(count|weight)_(arithmetic|geometric)")
_MEAN_COUNT = re.compile(r"(?P<survey>.+)_count_arithmetic(_mu(?P<unit>\d+))?")
_WEIGHT_UNIT = re.compile(r"(^|[^a-z])(kg|g|lb|t|tonnes?|grams?|pounds?)([^a-z]|$)")


def with_new_series(settings: Settings, stock: Stock, tables: Tables, remarks: Remarks) -> Settings:
    """The settings with an entry for each of the user's series that none names yet."""
    if settings.new_series is None:
        return settings
    surveys, indices = dict(settings.surveys), dict(settings.recruit_indices)
    entries: dict[str, Survey | RecruitIndex] = {**surveys, **indices}
    named = {entry.series or name for name, entry in entries.items()}
    totals, at_age = (
        tables[name].filter(pl.col("species") == stock.species, pl.col("index_value").is_not_null())
        for name in ("survey_index", "survey_at_age")
    )
    printed = set(totals.filter(pl.col("report_id") != USER_REPORT_ID)["series"])
    places = pl.concat(
        each.select("series", "lake", "management_unit") for each in (totals, at_age)
    )
    places = places.filter(pl.col("lake").fill_null(stock.lake) == stock.lake)
    for series in _series_of_stock(stock, places, named, printed, remarks):
        rows, aged = totals.filter(series=series), at_age.filter(series=series)
        name = f"{series}_survey" if series in {*entries, *settings.fleets} else series
        age = _single_age(pl.concat([rows.select("age"), aged.select("age")]))
        if aged.is_empty() and age is not None and age <= settings.ages.first:
            indices[name] = settings.new_series.recruit_index.model_copy(update={"series": series})
        else:
            surveys[name] = _new_survey(settings, series, rows, aged)
        remarks.notes.append(f"The series '{series}' is fitted with the settings of new_series.")
    return settings.model_copy(update={"surveys": surveys, "recruit_indices": indices})


def _series_of_stock(
    stock: Stock, places: pl.DataFrame, named: set[str], printed: set[str], remarks: Remarks
) -> Iterator[str]:
    units = {
        series: set(rows["management_unit"].drop_nulls())
        for (series,), rows in places.partition_by("series", as_dict=True).items()
    }

    def is_inside(series: str) -> bool:
        return all((stock.first_unit or 0) <= n <= (stock.last_unit or n) for n in units[series])

    is_one_unit = stock.first_unit is not None and stock.first_unit == stock.last_unit
    for series in sorted(set(units) - named - printed):
        if (survey := summarised_survey(series)) is not None:
            counts = [m for n in units if (m := _MEAN_COUNT.fullmatch(n)) and m["survey"] == survey]
            by_unit = [each[0] for each in counts if each["unit"]]
            whole = [each[0] for each in counts if not each["unit"]]
            chosen = whole if whole and all(map(is_inside, by_unit)) else by_unit
            if series not in chosen or any(name.startswith(f"{survey}_") for name in named):
                continue
            if by_unit and series in whole:
                yield series
                continue
        if is_one_unit and not units[series]:
            remarks.warnings.append(f"The series '{series}' needs a management_unit to be fitted.")
        elif is_inside(series):
            yield series


def summarised_survey(series: str) -> str | None:
    """The survey whose raw records this series is one summary of."""
    summary = _SUMMARY.search(series)
    return series[: summary.start()] if summary else None


def _single_age(rows: pl.DataFrame) -> int | None:
    ages = rows["age"].unique()
    return ages[0] if len(ages) == 1 else None


def _new_survey(settings: Settings, series: str, rows: pl.DataFrame, aged: pl.DataFrame) -> Survey:
    assert settings.new_series
    pattern = settings.new_series.survey
    units = " ".join(rows["index_unit"].drop_nulls().unique()).lower()
    index = pattern.index.model_copy(update={"measure": "weight"})
    changes = {"series": series, "index": index if _WEIGHT_UNIT.search(units) else pattern.index}
    if aged["age"].n_unique() < 2:
        # Without ages, nothing could tell a selectivity.
        changes["selectivity"] = None
    if aged.is_empty() and (age := _single_age(rows)) is not None:
        changes["ages"] = Span(
            first=min(age, settings.ages.last), last=min(age, settings.ages.last)
        )
    elif aged.is_empty() and pattern.ages.first is None:
        changes["ages"] = Span(first=settings.reported_ages[0], last=pattern.ages.last)
    return pattern.model_copy(update=changes)


def survey_data(
    name: str,
    survey: Survey,
    stock: Stock,
    tables: Tables,
    grid: Grid,
    weights: Floats,
) -> SurveyData:
    series = survey.series or name
    rows = series_rows(tables["survey_index"], stock.species, series, survey.report_id)
    aged = tables["survey_at_age"].filter(species=stock.species, lake=stock.lake, series=series)
    if rows.is_empty() and aged.is_empty():
        raise _no_such_series(name, series, tables)
    aged = aged.with_columns(value="index_value")
    ages = _ages_covered(survey, aged, grid, has_total=not rows.is_empty())
    if not ages:
        raise DataError(f"The survey '{name}' has none of the model's ages.")
    samples = AgeSamples.of(aged, grid, ages)
    total = grid.by_year(rows.select("year", "index_value").iter_rows())
    if rows.is_empty():
        incomplete = aged.filter(pl.col("value").is_null(), pl.col("age") >= ages[0])["year"]
        is_whole = np.isfinite(samples.values).any(axis=1) & ~np.isin(
            grid.years, incomplete.to_numpy()
        )
        total = np.where(is_whole, np.nansum(samples.values, axis=1), np.nan)
    observed = Series(
        name=name,
        kind="index",
        total_settings=survey.index,
        composition=survey.composition,
        in_range=np.isin(grid.ages, ages),
        weights=weights,
        total=total,
        sampling_variance=_sampling_variance(rows, grid),
        samples=samples,
        mean_age=grid.by_year(),
    )
    return SurveyData(survey, observed.only(grid.years <= grid.last_year + 1))


def _ages_covered(survey: Survey, aged: pl.DataFrame, grid: Grid, *, has_total: bool) -> range:
    """A total that is only the sum of the ages listed covers no others."""
    if has_total:
        return survey.ages.within(grid.ages[0], grid.ages[-1])
    listed = aged["age"].to_list()
    oldest = grid.ages[-1] if aged["is_plus_group"].any() else min(max(listed), grid.ages[-1])
    return survey.ages.within(max(min(listed), grid.ages[0]), oldest)


def index_data(
    name: str, index: RecruitIndex, stock: Stock, tables: Tables, grid: Grid, remarks: Remarks
) -> IndexData:
    series = index.series or name
    rows = series_rows(tables["survey_index"], stock.species, series, index.report_id)
    if rows.is_empty():
        raise _no_such_series(name, series, tables)
    if index.earlier_reports:
        rows = _with_earlier_reports(rows, tables["survey_index"], name, remarks)
    age = index.age if index.age is not None else _single_age(rows.drop_nulls("age"))
    if age is None or age > grid.ages[0]:
        raise DataError(
            f"The recruit index '{name}' needs one age, no older than the model's first"
            f" ({grid.ages[0]}). Set its 'age', or make it a survey."
        )
    lag = grid.ages[0] - age
    rows = rows.with_columns(pl.col("year") + lag)
    rows = rows.filter(pl.col("year") <= grid.last_year + YEARS_PROJECTED)
    sd = np.sqrt(grid.stepped(index.sd) ** 2 + _sampling_variance(rows, grid))
    return IndexData(name, index, lag, grid.by_year(rows.select("year", "index_value").rows()), sd)


def _with_earlier_reports(
    rows: pl.DataFrame, survey_index: pl.DataFrame, name: str, remarks: Remarks
) -> pl.DataFrame:
    """Adds the years that only older reports print, scaled by the years that both print."""
    same = survey_index.filter(species=rows["species"][0], series=rows["series"][0])
    others = sorted(set(same["report_id"]) - {*rows["report_id"], USER_REPORT_ID})
    for report in sorted(others, key=report_year, reverse=True):
        older = same.filter(report_id=report)
        both = rows.join(older, on="year", suffix="_older").sort("year")
        ratios = (both["index_value"] / both["index_value_older"]).to_numpy()
        ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
        added = older.join(rows, on="year", how="anti")
        if len(ratios) and added.height:
            factor = float(np.exp(np.log(ratios).mean()))
            rows = pl.concat([added.with_columns(pl.col("index_value") * factor), rows])
            remarks.notes.append(
                f"{name} takes {year_ranges(added['year'])} from {report}, times {factor:.2f}:"
                f" the geometric mean ratio of the {len(ratios)} years that both reports print."
            )
    return rows


def _sampling_variance(rows: pl.DataFrame, grid: Grid) -> Floats:
    return np.log1p(np.nan_to_num(grid.by_year(rows.select("year", "cv").iter_rows())) ** 2)


def _no_such_series(name: str, series: str, tables: Tables) -> DataError:
    known = {*tables["survey_index"]["series"], *tables["survey_at_age"]["series"]}
    return DataError(
        f"'{name}' needs the series '{series}', of which survey_index and survey_at_age have no"
        f" rows for this species.{suggestion(series, known - {series})}"
    )
