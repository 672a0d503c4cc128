"""One deliveries file, summed by month. A large one is read by DuckDB and never held."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import duckdb
import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings
from analysis_py.readers.records.cell_sql import CellSql
from analysis_py.readers.records.codebook import Codebook
from analysis_py.readers.records.engine import Engine, sql
from analysis_py.readers.records.large_files import LargeParquet, LargeText
from analysis_py.readers.table.catalogue import DELIVERIES
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import refuse_oversized
from analysis_py.readers.table.headings import Field, Headings
from analysis_py.readers.table.parsers import Parser, settle
from analysis_py.readers.table.reader import PARQUET, WORKBOOKS, read_cells, read_table
from analysis_py.readers.table.vocabulary import Vocabulary

LARGE_BYTES = 1_000_000
MOST_DELIVERY_BYTES = 50_000_000_000

_MOST_PASSES = 4
_WORDS = [
    each for each in DELIVERIES.columns if each.kind not in (Kind.TEXT, Kind.DATE, Kind.NUMBER)
]

Large = LargeText | LargeParquet


def sum_by_month(
    engine: Engine, path: Path, vocabulary: Vocabulary, findings: Findings
) -> pl.DataFrame:
    """The rows of delivery_sums.sql for one file. Raises DataError."""
    size = path.stat().st_size
    refuse_oversized(path.name, size, MOST_DELIVERY_BYTES, "bytes")
    if size < LARGE_BYTES or path.suffix.lower() in WORKBOOKS:
        return _small(engine, path, vocabulary, findings)
    headings = Headings(DELIVERIES)
    if path.suffix.lower() in PARQUET:
        file: Large = LargeParquet.open(path)
    else:
        file = LargeText.open(path, path.name, headings.count)
    fields = headings.fields(file.head, findings)
    if len({field.column.name for field in fields}) < len(fields):
        raise DataError(f"{path.name}: a file this large may have only one weight column.")
    if isinstance(file, LargeText):
        if file.suits_duckdb:
            with suppress(_NotPlainError):
                return _large(engine, file, fields, vocabulary, findings)
        file = file.rewritten(engine.scratch, headings.count)
    return _large(engine, file, fields, vocabulary, findings)


class _NotPlainError(DataError):
    """DuckDB cannot divide the file into rows and cells as it stands."""


def _small(engine: Engine, path: Path, vocabulary: Vocabulary, findings: Findings) -> pl.DataFrame:
    lines = read_table(path, DELIVERIES, vocabulary, findings).with_columns(
        pl.col("fisher", "ticket").str.to_lowercase(), is_readable=True
    )
    codebook = _codebook(engine)
    engine.register({"read_lines": codebook.encode(lines, _WORDS)})
    sums = engine.connection.sql(_sums("from read_lines", has_receipts=True)).pl()
    return codebook.decode(sums, _WORDS)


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


def _large(
    engine: Engine, file: Large, fields: list[Field], vocabulary: Vocabulary, findings: Findings
) -> pl.DataFrame:
    sample = pl.concat([file.head.cells, file.tail.cells])
    spellings = {field.key: {"", *sample[field.key].drop_nulls()} for field in fields}
    has_receipts = any(field.column.kind is Kind.TEXT for field in fields)
    settled = settle(fields, spellings, vocabulary, file.head.delimiter)
    cells = CellSql(engine.connection, _codebook(engine), spellings, file.stored)
    # Nearly always once: again only if the file turns out to be in another style than its sample.
    for _ in range(_MOST_PASSES):
        parsers, sampled = settled, sum(map(len, spellings.values()))
        lines = cells.typed_lines(parsers, always=("lake", "fisher", "ticket"))
        sums = _run(engine, file, _sums(f"with scanned as ({file.scan()}) {lines}", has_receipts))
        if sum(map(len, spellings.values())) > sampled:
            settled = settle(fields, spellings, vocabulary, file.head.delimiter)
        if settled == parsers:
            break
    unread = sums.filter(~pl.col("is_readable"))["lines"].sum()
    if unread and unread == _footnotes(file, parsers):
        findings.warnings.append(f"{file.head.name}: passed over as notes: the last {unread} rows.")
    elif unread:
        _explain(engine, file, parsers, lines, findings)
    return cells.codebook.decode(sums.filter("is_readable"), _WORDS)


def _run(engine: Engine, file: Large, query: str) -> pl.DataFrame:
    try:
        return engine.connection.sql(query).pl()
    except (duckdb.OutOfMemoryException, duckdb.IOException, duckdb.InterruptException):
        raise
    except duckdb.Error as error:
        reason = str(error).partition("\n")[0]
        raise _NotPlainError(
            f"{file.head.name}: cannot be read ({reason}). Save it again."
        ) from None


def _footnotes(file: Large, parsers: Sequence[Parser]) -> int:
    """How many rows at the file's end the table reader passes over as notes."""
    try:
        kept = read_cells(file.tail, parsers, Findings())
    except DataError:
        return 0
    below = file.tail.cells.filter(pl.col("row") > max(kept["row"], default=0))
    cells = pl.concat_str([parser.field.key for parser in parsers], ignore_nulls=True)
    return below.filter(cells.str.contains(r"[^\s.-]")).height


def _explain(
    engine: Engine, file: Large, parsers: Sequence[Parser], lines: str, findings: Findings
) -> None:
    """Hands the rows that SQL refused to the table reader, which says what is wrong with them."""
    scanned = f"select row_number() over () as row, * from ({file.scan()})"
    suspects_sql = sql("delivery_suspects")
    query = f"with scanned as ({scanned}), delivery_lines as ({lines}) from ({suspects_sql})"
    found = _run(engine, file, query).row(0, named=True)
    suspects = pl.DataFrame(found["suspects"], infer_schema_length=None)
    grid = file.as_grid(suspects)
    # The first row of the file shows how wide a row should be.
    first = file.head.cells.head(1).filter(~pl.col("row").is_in(grid.cells["row"].implode()))
    last_good_row = max(
        grid.cells["row"].filter(suspects["row"] < (found["last_good_row"] or 0)), default=0
    )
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
            f"{grid.name}, row {max(kept['row'], default=grid.cells['row'][0])}: this is not a"
            " delivery as it stands. Delete totals and notes, and save the file again."
        )
