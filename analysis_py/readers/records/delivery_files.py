"""One deliveries file, summed by month. A large one is read by DuckDB and never held."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import duckdb
import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, quoted
from analysis_py.readers.mapping.entry import Entry, Source
from analysis_py.readers.mapping.overlap import claim_rows
from analysis_py.readers.mapping.plan import HeadingFinder, Plan
from analysis_py.readers.mapping.reading import note_sheets, read_source
from analysis_py.readers.records.cell_sql import CellSql
from analysis_py.readers.records.codebook import Codebook
from analysis_py.readers.records.engine import Engine, sql
from analysis_py.readers.records.large_files import LargeParquet, LargeText
from analysis_py.readers.records.mapped_scan import MappedScan
from analysis_py.readers.records.places import HAS_PLACE, PLACE
from analysis_py.readers.records.scratch import nameless_file
from analysis_py.readers.table.catalogue import DELIVERIES
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import refuse_oversized
from analysis_py.readers.table.headings import layout_of
from analysis_py.readers.table.parsers import Parser
from analysis_py.readers.table.reader import DBASE, PARQUET, WORKBOOKS, read_cells
from analysis_py.readers.table.vocabulary import Vocabulary

LARGE_BYTES = 1_000_000
MOST_DELIVERY_BYTES = 50_000_000_000

_MOST_PASSES = 4
_WORDS = [
    each
    for each in DELIVERIES.columns
    if each.kind not in (Kind.TEXT, Kind.DATE, Kind.NUMBER, Kind.DEGREES)
]


class Sums(NamedTuple):
    """The rows of delivery_sums.sql and, for a file that gives places, of delivery_cells.sql."""

    months: pl.DataFrame
    cells: pl.DataFrame | None


def sum_by_month(
    engine: Engine, source: Source, vocabulary: Vocabulary, findings: Findings
) -> Sums:
    """Raises DataError."""
    path, entry = source.path, source.entry or Entry(DELIVERIES)
    size = path.stat().st_size
    refuse_oversized(source.name, size, MOST_DELIVERY_BYTES, "bytes")
    # These cannot be read a row at a time.
    is_held = path.suffix.lower() in (*WORKBOOKS, *DBASE) or entry.wide or entry.fill_down
    if size < LARGE_BYTES or is_held:
        return _small(engine, source, vocabulary, findings)
    finder = HeadingFinder(entry, vocabulary)
    note_sheets(entry, source, [])
    if path.suffix.lower() in PARQUET:
        file: LargeText | LargeParquet = LargeParquet.open(path)
    else:
        file = LargeText.open(path, source.name, finder.count)
    plan = Plan(file.head, finder, vocabulary, findings)
    claim_rows(source, plan, None)
    if len({field.column.name for field in plan.fields}) < len(plan.fields):
        raise DataError(f"{source.name}: a file this large may have only one weight column.")
    if isinstance(file, LargeText):
        if file.suits_duckdb:
            with suppress(_NotPlainError):
                return _large(engine, MappedScan(engine.connection, file, plan), findings)
        with nameless_file(engine.scratch) as copy:
            file = file.rewritten(copy, finder.count)
            return _large(engine, MappedScan(engine.connection, file, plan), findings)
    return _large(engine, MappedScan(engine.connection, file, plan), findings)


class _NotPlainError(DataError):
    """DuckDB cannot divide the file into rows and cells as it stands."""


def _small(engine: Engine, source: Source, vocabulary: Vocabulary, findings: Findings) -> Sums:
    lines = read_source(source, DELIVERIES, vocabulary, findings).with_columns(
        pl.col("fisher", "ticket").str.to_lowercase(), is_readable=True
    )
    codebook = _codebook(engine)
    engine.register({"read_lines": codebook.encode(lines, _WORDS)})
    hashed = sql("delivery_hashed_lines")
    sums = codebook.decode(engine.connection.sql(_sums(hashed, has_receipts=True)).pl(), _WORDS)
    if lines.filter(HAS_PLACE).is_empty():
        return Sums(sums, None)
    return Sums(sums, codebook.decode(engine.connection.sql(_cells(hashed)).pl(), _WORDS))


def _cells(lines: str) -> str:
    """Apart from the sums, since a delivery from two grids is still one delivery."""
    return f"with delivery_lines as ({lines}) from ({sql('delivery_cells')})"


def _sums(lines: str, has_receipts: bool) -> str:
    return f"""
        with delivery_lines as ({lines}),
        weighed_lines as ({sql("delivery_weighed_lines")}),
        delivery_receipts as ({sql("delivery_receipts" if has_receipts else "delivery_singles")})
        from ({sql("delivery_sums")})"""


def _codebook(engine: Engine) -> Codebook:
    """A new codebook, with the SQL function round_weight_factor defined in its terms."""
    codebook = Codebook()
    number = codebook.number
    [(default_lake,)] = engine.connection.table("default_lake").fetchall()
    cases = [f"when form = {number('round')} then 1"]
    for lake, species, form, factor in engine.connection.table("form_factors").fetchall():
        in_lake = f"and coalesce(lake, {number(default_lake)}) = {number(lake)}" if lake else ""
        cases.append(
            f"when form = {number(form)} and species = {number(species)} {in_lake}"
            f" then {factor!r}::double"
        )
    engine.connection.execute(
        "create or replace macro round_weight_factor(lake, species, form)"
        f" as case {' '.join(cases)} end"
    )
    return codebook


def _large(engine: Engine, file: MappedScan, findings: Findings) -> Sums:
    plan, fields = file.plan, file.plan.fields
    findings.layouts.append(layout_of(plan.grid, fields))
    sample = pl.concat([file.head.cells, file.tail.cells])
    spellings = {field.key: {"", *sample[field.key].drop_nulls()} for field in fields}
    has_receipts = any(field.column.kind is Kind.TEXT for field in (*fields, *plan.constants))
    settled = plan.parsers(fields, spellings)
    cells = CellSql(engine.connection, _codebook(engine), spellings, file.stored)
    constants = {field.column: value for field, value in plan.constants.items()}
    always = dict.fromkeys(map(DELIVERIES.column, ("lake", "fisher", "ticket", *PLACE))) | constants
    # Nearly always once: again only if the file turns out to be in another style than its sample.
    for _ in range(_MOST_PASSES):
        parsers, sampled = settled, sum(map(len, spellings.values()))
        lines = cells.typed_lines(parsers, always)
        sums = _run(engine, file, _sums(f"with scanned as ({file.scan()}) {lines}", has_receipts))
        if sum(map(len, spellings.values())) > sampled:
            settled = plan.parsers(fields, spellings)
        if settled == parsers:
            break
    findings.warnings += file.left_out()
    unread = sums.filter(~pl.col("is_readable"))["lines"].sum()
    if unread and unread == _footnotes(file, parsers):
        findings.warnings.append(f"{file.head.name}: passed over as notes: the last {unread} rows.")
    elif unread:
        _explain(engine, file, parsers, lines, findings)
    else:
        # Without rows, the table reader remarks only on the titles.
        read_cells(replace(file.head, cells=file.head.cells.clear()), parsers, findings)
    months = cells.codebook.decode(sums.filter("is_readable"), _WORDS)
    if not any(field.column.name in PLACE for field in (*fields, *plan.constants)):
        return Sums(months, None)
    by_cell = _run(engine, file, _cells(f"with scanned as ({file.scan()}) {lines}"))
    return Sums(months, cells.codebook.decode(by_cell, _WORDS))


def _run(engine: Engine, file: MappedScan, query: str) -> pl.DataFrame:
    try:
        return engine.connection.sql(query).pl()
    except (duckdb.OutOfMemoryException, duckdb.IOException, duckdb.InterruptException):
        raise
    except duckdb.Error as error:
        reason = quoted(str(error).partition("\n")[0], type(error).__name__)
        raise _NotPlainError(
            f"{file.head.name}: cannot be read ({reason}). Save it again."
        ) from None


def _footnotes(file: MappedScan, parsers: Sequence[Parser]) -> int:
    """How many rows at the file's end the table reader passes over as notes."""
    try:
        kept = read_cells(file.tail, parsers, Findings())
    except DataError:
        return 0
    below = file.tail.cells.filter(pl.col("row") > max(kept["row"], default=0))
    cells = pl.concat_str([parser.field.key for parser in parsers], ignore_nulls=True)
    return below.filter(cells.str.contains(r"[^\s.-]")).height


def _explain(
    engine: Engine, file: MappedScan, parsers: Sequence[Parser], lines: str, findings: Findings
) -> None:
    """Hands the rows that SQL refused to the table reader, which says what is wrong with them."""
    scanned = file.scan(is_numbered=True)
    suspects_sql = sql("delivery_suspects")
    query = f"with scanned as ({scanned}), delivery_lines as ({lines}) from ({suspects_sql})"
    found = _run(engine, file, query).row(0, named=True)
    suspects = pl.DataFrame(found["suspects"], infer_schema_length=None)
    grid, totals = file.as_grid(suspects)
    # The first row of the file shows how wide a row should be.
    first = file.head.cells.head(1).filter(~pl.col("row").is_in(grid.cells["row"].implode()))
    is_above = pl.col("scanned_row") < (found["last_good_row"] or 0)
    last_good_row = max(grid.cells.filter(is_above)["row"], default=0)
    grid = replace(grid, cells=grid.cells.drop("scanned_row"))
    findings.warnings += totals
    try:
        kept = read_cells(
            replace(grid, cells=pl.concat([first, grid.cells])), parsers, findings, last_good_row
        )
    except DataError as error:
        count = f"{grid.name}: {found['unread']:,} rows in all cannot be read."
        raise DataError(
            *error.problems, *([count] if found["unread"] > suspects.height else [])
        ) from None
    if kept.height > first.height or found["unread"] > suspects.height:
        raise _NotPlainError(
            f"{grid.name}, row {max(kept['row'], default=grid.heading_row + 1)}: this is not a"
            " delivery as it stands. Delete totals and notes, and save the file again."
        )
