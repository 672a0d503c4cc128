"""Choosing the assessments to run, and running them. dbt and `percid assess` both come here."""

import logging
import math
from collections.abc import Iterable, Sequence

import polars as pl

from analysis_py.analyses.ensemble import MEMBER_TABLES
from analysis_py.analyses.kind import Kind, kind_modules, kind_names, kind_of
from analysis_py.analyses.remarks import log_message
from analysis_py.analyses.taking import sources_first, sources_of, taken_by
from analysis_py.cache import cached
from analysis_py.errors import DataError, FitError
from analysis_py.schemas import TEXT, Columns, Tables, columns_of, conform, table_of
from analysis_py.settings.base import AssessmentSettings

logger = logging.getLogger(__name__)

SETTINGS: Columns = {"assessment_id": TEXT, "model": TEXT, "settings": TEXT}
_OF_EVERY_KIND = ("assessments", "estimates", "estimate_covariance")


def plan_assessments(
    shipped: Iterable[AssessmentSettings],
    own: Iterable[AssessmentSettings],
    own_tables: Tables,
    *,
    is_simulated: bool,
) -> list[AssessmentSettings]:
    """The shipped assessments, with a user's in place of any of the same id.

    A kind may add its own for data that no settings cover. If the user's tables are simulated,
    so is every assessment that they feed.
    """
    planned = list({each.assessment_id: each for each in (*shipped, *own)}.values())
    for name in kind_names():
        planned += kind_of(name).default_settings(own_tables, planned)
    return [
        each.model_copy(update={"simulated": True})
        if is_simulated and _has_observations(own_tables, each)
        else each
        for each in planned
    ]


def settings_table(planned: Iterable[AssessmentSettings]) -> pl.DataFrame:
    rows = (
        {
            "assessment_id": each.assessment_id,
            "model": each.model,
            "settings": each.model_dump_json(exclude_unset=True, by_alias=True),
        }
        for each in planned
    )
    return table_of(rows, SETTINGS).sort("assessment_id")


def settings_in(table: pl.DataFrame) -> list[AssessmentSettings]:
    rows = table.sort("assessment_id").select("model", "settings").iter_rows()
    return [kind_of(model).read_settings(text) for model, text in rows]


def run_model(
    model: str, settings: pl.DataFrame, tables: Tables, earlier: Sequence[Tables] = ()
) -> dict[str, pl.DataFrame]:
    """The result tables of every assessment in `settings` that uses this model."""
    planned = settings_in(settings.filter(model=model))
    return stacked(model, [run_assessment(each, tables, earlier) for each in planned])


def run_all(planned: Iterable[AssessmentSettings], tables: Tables) -> list[Tables]:
    """The results of each that is not waiting for data. Those that take from others come last."""
    results: list[Tables] = []
    for settings in sources_first(planned):
        if result := run_assessment(settings, tables, results):
            results.append(result)
    return results


def stacked(model: str, results: Sequence[Tables]) -> dict[str, pl.DataFrame]:
    """Every result table of a kind, with the rows of all these assessments."""
    kind = kind_of(model)
    tables = {
        name: pl.concat(
            [table_of([], columns)]
            + [conform(result[name], columns) for result in results if name in result]
        )
        for name, columns in _result_shapes(kind).items()
    }
    offers = pl.lit(" ".join(kind.offers) or None, TEXT)
    return {**tables, "assessments": tables["assessments"].with_columns(offers=offers)}


def _result_shapes(kind: Kind) -> dict[str, Columns]:
    shared = {name: columns_of(name, "analysis") for name in _OF_EVERY_KIND}
    return {**kind.results, **shared, **MEMBER_TABLES}


def run_assessment(
    settings: AssessmentSettings, tables: Tables, earlier: Sequence[Tables] = ()
) -> dict[str, pl.DataFrame]:
    """One assessment's result tables; none if it is waiting for data. Raises if a fit fails.

    `earlier` has the assessments and estimates of the fits that it may take from.
    """
    kind = kind_of(settings.model)
    name = settings.assessment_id
    declared = {table: tables[table] for table in (*kind.inputs, "stocks")}
    inputs = _rows_that_may_matter(declared, settings.stock_id)
    if settings.only_with_data and not kind.has_data(settings, inputs):
        return {}

    def fit() -> Tables:
        logger.info("%s: fitting", name)
        return kind.run(settings, inputs)

    code = [__name__, *kind_modules(settings.model)]
    try:
        if sources_of(settings):
            inputs["estimates"], is_simulated = taken_by(settings, earlier, tables)
            if is_simulated:
                settings = settings.model_copy(update={"simulated": True})
        data = kind.fitted_data(settings, inputs)
        results = cached(name, [settings, data, _result_shapes(kind)], fit, code)
    except DataError as error:
        raise DataError(*(_naming(name, problem) for problem in error.problems)) from error
    for converged, message in results["assessments"].select("converged", "message").iter_rows():
        if not converged and not settings.indicative:
            raise FitError(_naming(name, f"the fit failed.\n{message}"))
        if not converged:
            logger.warning("%s: this indicative fit failed and gives no estimates.", name)
        log_message(name, message)
    if settings.simulated:
        logger.info("%s: its data are simulated", name)
    return results


def _naming(assessment_id: str, message: str) -> str:
    return message if assessment_id in message else f"{assessment_id}: {message}"


def _rows_that_may_matter(tables: Tables, stock_id: str) -> dict[str, pl.DataFrame]:
    """The tables without other species and lakes, whose changes must not cause a refit."""
    stock = tables["stocks"].filter(pl.col("stock_id") == stock_id)
    if stock.is_empty():
        return dict(tables)
    return {
        name: frame.filter(
            pl.lit(value=True),
            *(
                pl.col(column).is_null() | (pl.col(column) == stock[column][0])
                for column in ("species", "lake", "stock_id")
                if column in frame.columns
            ),
        )
        for name, frame in tables.items()
    }


def _has_observations(tables: Tables, settings: AssessmentSettings) -> bool:
    last_year = getattr(settings, "last_year", None) or math.inf
    stocks = tables["stocks"].filter(stock_id=settings.stock_id)
    first_unit, last_unit = stocks["first_unit"].min(), stocks["last_unit"].max()
    inputs = kind_of(settings.model).inputs
    # An agency's estimate is never an observation.
    observed = {name: frame for name, frame in tables.items() if name != "published_estimates"}
    for name, frame in _rows_that_may_matter(observed, settings.stock_id).items():
        # An index from one unit may forecast another's recruits.
        if "management_unit" in frame.columns and name != "survey_index":
            in_stock = pl.col("management_unit").is_between(first_unit, last_unit)
            frame = frame.filter(in_stock.fill_null(value=True))
        if "year" in frame.columns and {"species", "stock_id"} & set(frame.columns):
            if (frame["year"].fill_null(0) <= last_year).any():
                return True
        # Tags, say, bear only on the kinds that read them.
        elif "release_year" in frame.columns and name in inputs and frame.height:
            return True
    return False
