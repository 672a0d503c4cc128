"""Runs Great Expectations suites on tables, and says which rows failed."""

import logging
import os
import warnings
from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import Any

import polars as pl

from analysis_py.cache import cached
from analysis_py.schemas import FLAG, INTEGER, TEXT, Columns, Tables, table_of

DATA_QUALITY: Columns = {
    "table": TEXT,
    "expectation": TEXT,
    "success": FLAG,
    "rows_checked": INTEGER,
    "rows_failed": INTEGER,
    "what_failed": TEXT,
}
_ROWS_NAMED = 5

Suite = Mapping[str, Any]


def validate(suites: Sequence[Suite], tables: Tables, codes: pl.DataFrame) -> pl.DataFrame:
    """One row per expectation. A suite's `batch` names its frame, if that is not its `table`."""
    by_frame: dict[str, list[Suite]] = {}
    for suite in suites:
        by_frame.setdefault(suite.get("batch", suite["table"]), []).append(suite)
    results = []
    for name, own in by_frame.items():
        inputs = (own, tables[name], codes)
        kept = cached(f"validation of {name}", inputs, partial(_run, *inputs), [__name__])
        results.append(kept["data_quality"])
    return pl.concat(results).sort("table", "expectation", maintain_order=True)


@cache
def _whole_frame() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").propagate = False
    import great_expectations as gx
    from great_expectations.data_context.types.base import ProgressBarsConfig

    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    return (
        context.data_sources.add_pandas("warehouse")
        .add_dataframe_asset("table")
        .add_batch_definition_whole_dataframe("whole")
    )


def _run(suites: Sequence[Suite], table: pl.DataFrame, codes: pl.DataFrame) -> Tables:
    whole_frame = _whole_frame()
    import great_expectations as gx

    allowed: dict[str, list[Any]] = {}
    for dimension, code in codes.select("dimension", "code").iter_rows():
        allowed.setdefault(dimension, []).append(
            int(code) if dimension == "management_unit" else code
        )

    rows = []
    for suite in suites:
        frame = table.filter(**suite["where"]) if "where" in suite else table
        expectations = [
            {"type": each["type"], "kwargs": each["kwargs"], "meta": {"expects": each["expects"]}}
            for each in suite["expectations"]
        ]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            outcome = whole_frame.get_batch({"dataframe": frame.to_pandas()}).validate(
                gx.ExpectationSuite(name=suite["table"], expectations=expectations),
                result_format={"result_format": "SUMMARY", "partial_unexpected_count": _ROWS_NAMED},
                expectation_parameters=allowed,
            )
        if len(outcome.results) != len(expectations):
            raise RuntimeError(f"Not every expectation on {suite['table']} was run")
        rows += [_result_row(suite, result, frame) for result in outcome.results]
    return {"data_quality": table_of(rows, DATA_QUALITY)}


def _result_row(suite: Suite, result: Any, frame: pl.DataFrame) -> dict[str, Any]:
    return {
        "table": suite["table"],
        "expectation": result.expectation_config.meta["expects"],
        "success": bool(result.success),
        "rows_checked": frame.height,
        "rows_failed": result.result.get("unexpected_count"),
        "what_failed": None if result.success else _what_failed(result, frame),
    }


def _what_failed(result: Any, frame: pl.DataFrame) -> str:
    details = result.result
    if not details.get("partial_unexpected_index_list"):
        return f"found {details['observed_value']}" if details else str(result.exception_info)
    named = [
        _describe(frame.row(int(index), named=True))
        for index in details["partial_unexpected_index_list"]
    ]
    more = details["unexpected_count"] - len(named)
    return "; ".join(named) + (f"; and {more} more" if more else "")


def _describe(row: Mapping[str, Any]) -> str:
    if "finding" in row:
        return row["finding"]
    return ", ".join(
        f"{name} {value:.10g}" if isinstance(value, float) else f"{name} {value}"
        for name, value in row.items()
        if value is not None
    )
