"""How far to trust the data: checks, the reports' own errors, and what had to be assumed."""

from collections import Counter
from collections.abc import Iterator, Sequence

from analysis_py.report.blocks import Block, Note, Table
from analysis_py.report.formats import MISSING, number, words
from analysis_py.report.source import Warehouse, grouped, where
from analysis_py.schemas import Row

_ERRATA = ("ocr_damage", "contradiction", "unreadable", "doubtful")
_OUTCOMES = ("agrees", "explained", "not_computed")


def reports(warehouse: Warehouse) -> Iterator[Block]:
    tables = warehouse.rows("from printed_tables order by report_id, table_id")
    errata = warehouse.rows("from errata order by report_id, table_id, cell")
    # A warehouse of the first release has no column outcome.
    checks = warehouse.rows(
        "select report_id, if(computed is null, 'not_computed', status) outcome from reconciliation"
    )
    sources = warehouse.rows("from dim_report order by report_id")
    yield _listing("The reports", "", sources, ["report_id", "title", "author"], is_folded=False)

    def counts(rows: list[Row], report: Row, column: str, kinds: Sequence[str]) -> list[str]:
        tally = Counter(row[column] for row in where(rows, report_id=report["report_id"]))
        return [number(tally[kind]) for kind in kinds]

    yield Table(
        "Transcription and arithmetic",
        "The transcription is model-made from OCR text, and checked by recomputing every printed "
        "total, rate and result that can be. One agrees if it is within rounding. Each of the "
        "rest has its reason in the table reconciliation.",
        [
            *("Report", "Loaded", "Partly lost", "Lost", "OCR damage", "Contradiction"),
            *("Unreadable", "Doubtful", "Agree", "Differ", "Not computed"),
        ],
        [
            [
                report["report_id"],
                *counts(tables, report, "status", ("loaded", "partly_lost", "lost")),
                *counts(errata, report, "kind", _ERRATA),
                *counts(checks, report, "outcome", _OUTCOMES),
            ]
            for report in sources
            if report["report_id"] not in warehouse.own_reports
        ],
        groups=[("", 1), ("Printed tables", 3), ("Errata", 4), ("Numbers recomputed", 3)],
    )
    yield _listing(
        "Errata",
        "Cells that OCR damaged, and places where a report contradicts itself.",
        errata,
        ["report_id", "table_id", "cell", "kind", "source_text", "seed_text", "implied", "proof"],
    )
    yield _listing(
        "Printed tables that are lost or partly lost",
        "",
        [row for row in tables if row["status"] != "loaded"],
        ["report_id", "table_id", "subject", "status", "note"],
    )


def validation(warehouse: Warehouse) -> Iterator[Block]:
    checks = warehouse.rows('from data_quality order by "table", expectation')
    failed = where(checks, success=False)
    yield Note(
        f"{len(checks) - len(failed)} of {len(checks)} checks on the data passed",
        "They cover keys, ranges and the fishery's own identities. No analysis runs if one fails.",
    )
    yield Table(
        "The tables checked",
        "",
        ["Table", "Checks", "Passed", "Rows"],
        [
            [
                rows[0]["table"],
                number(len(rows)),
                number(len(where(rows, success=True))),
                number(max(row["rows_checked"] or 0 for row in rows)),
            ]
            for rows in grouped(checks, "table")
        ],
        is_folded=True,
    )
    columns = ["table", "expectation", "what_failed"]
    yield _listing("Checks that failed", "", failed, columns, is_folded=False)
    yield _listing(
        "Assumptions",
        "What the models need and no report observes. A data folder can override each.",
        warehouse.rows("from assumptions order by stock_id, name, age"),
        ["stock_id", "name", "age", "value", "unit", "basis"],
    )
    yield _listing(
        "Rows of the reports that a data folder replaced",
        "",
        warehouse.rows("from replaced_rows order by all"),
        ["table_name", "source", "replaced_by"],
    )


def _listing(
    title: str, caption: str, rows: list[Row], columns: list[str], *, is_folded: bool = True
) -> Table:
    return Table(
        title,
        caption,
        [words(column.removesuffix("_id")).capitalize() for column in columns],
        [[_as_text(row[column]) for column in columns] for row in rows],
        text_columns=range(len(columns)),
        is_folded=is_folded,
    )


def _as_text(value: object) -> str:
    if value is None:
        return MISSING
    return f"{value:.10g}" if isinstance(value, float) else str(value)
