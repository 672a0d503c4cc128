"""A file as a typed table, or every reason why it cannot be read as one."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.table.cells import (
    MISSING,
    UnreadableError,
    is_error,
    is_total,
    names_a_scale,
    squash,
    tidy,
)
from analysis_py.readers.table.columns import Kind, Table
from analysis_py.readers.table.grid import (
    Grid,
    HeadingCount,
    overlong_rows,
    read_delimited,
    read_parquet,
)
from analysis_py.readers.table.headings import Field, Headings, layout_of
from analysis_py.readers.table.layout import lay_out
from analysis_py.readers.table.parsers import Parser, settle
from analysis_py.readers.table.vocabulary import Vocabulary

DELIMITED = (".csv", ".tsv", ".txt", ".tab")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
PARQUET = (".parquet",)
DBASE = (".dbf",)
TABLE_ENDINGS = (*DELIMITED, *WORKBOOKS, *PARQUET, *DBASE)

_NOTE_MARK = re.compile(r"[#*\u2020\u2021^]|(?:foot)?notes?\b|sources?\b", re.IGNORECASE)
_MOST_NOTES = 2_000


class PartlyReadError(DataError):
    """Some rows have problems. The others are kept, so that theirs can be found in the same run."""

    def __init__(self, *problems: str, sound_rows: pl.DataFrame) -> None:
        super().__init__(*problems)
        self.sound_rows = sound_rows


def read_table(
    path: Path, table: Table, vocabulary: Vocabulary, findings: Findings
) -> pl.DataFrame:
    """The file's rows under the table's columns, each with its `source`. Raises DataError."""
    headings = Headings(table)
    if path.suffix.lower() in WORKBOOKS:
        from analysis_py.readers.table.workbook import read_workbook

        grid = read_workbook(path, headings, findings)
    else:
        grid = read_grid(path, headings.count)
    fields = headings.fields(grid, findings)
    grid = unmerged(grid, {f.position for f in fields if f.column.kind is not Kind.NUMBER})
    parsers = settle(fields, spellings_of(grid, fields), vocabulary, grid.delimiter)
    return read_rows(
        grid, parsers, lambda values: lay_out(values, fields, table, grid.name, findings), findings
    )


def read_grid(path: Path, count_headings: HeadingCount, label_rows: int = 0) -> Grid:
    """A file that is no workbook. `label_rows` may follow the headings, and be longer."""
    if path.suffix.lower() in DBASE:
        from analysis_py.readers.table.dbase import read_dbase

        return read_dbase(path)
    if path.suffix.lower() in PARQUET:
        return read_parquet(path)
    return read_delimited(path, count_headings, label_rows)


def spellings_of(grid: Grid, fields: Sequence[Field]) -> dict[str, list[str]]:
    return {field.key: grid.cells[field.key].drop_nulls().unique().to_list() for field in fields}


def read_rows(
    grid: Grid,
    parsers: Sequence[Parser],
    arrange: Callable[[pl.DataFrame], pl.DataFrame],
    findings: Findings,
) -> pl.DataFrame:
    """The cells' values, arranged as a table's rows; or the problems of both steps."""
    findings.layouts.append(layout_of(grid, (parser.field for parser in parsers)))
    try:
        values = read_cells(grid, parsers, findings)
    except PartlyReadError as error:
        try:
            rows = arrange(error.sound_rows)
        except DataError as more:
            raise DataError(*error.problems, *more.problems) from None
        raise PartlyReadError(*error.problems, sound_rows=rows) from None
    return arrange(values)


def unmerged(grid: Grid, labels: set[int]) -> Grid:
    """A label merged over several rows holds for each. A number does not: it would count twice."""
    cells = grid.cells
    for position in labels & {merge[0] for merge in grid.merged}:
        below = [
            row
            for column, top, end in grid.merged
            if column == position
            for row in range(top + 1, end + 1)
        ]
        kept = pl.when(~pl.col("row").is_in(below)).then(pl.col(str(position)))
        cells = cells.with_columns(kept.forward_fill())
    return replace(grid, cells=cells)


@dataclass(frozen=True)
class _Reading:
    """What each of the different cells of one column came to."""

    parser: Parser
    values: dict[str, Any]
    faults: dict[str, str]
    # Faults that stop nothing, in a column that `is_added`.
    unknown: dict[str, str]

    @property
    def cell(self) -> pl.Expr:
        return pl.col(self.parser.field.key).fill_null("")

    @property
    def is_faulty(self) -> pl.Expr:
        if not self.faults:
            return pl.lit(False)
        return self.cell.is_in(pl.Series(list(self.faults), dtype=pl.String).implode())

    @property
    def marks_total(self) -> pl.Expr:
        if not self.faults:
            return pl.lit(False)
        totals = list(filter(is_total, self.faults))
        return self.cell.is_in(pl.Series(totals, dtype=pl.String).implode())

    @property
    def typed(self) -> pl.Expr:
        column = self.parser.field.column
        dtype = pl.String if column.kind is Kind.AGE else column.dtype
        return self.cell.replace_strict(
            pl.Series(list(self.values), dtype=pl.String),
            pl.Series(list(self.values.values()), dtype=dtype),
            default=None,
            return_dtype=dtype,
        )


def read_cells(
    grid: Grid, parsers: Sequence[Parser], findings: Findings, last_good_row: int = 0
) -> pl.DataFrame:
    """`row`, and each field's values under its key, without empty rows and footnotes."""
    cells = without_empty_rows(grid.cells)
    readings = [_read_column(parser, cells[parser.field.key]) for parser in parsers]
    is_faulty = pl.any_horizontal(reading.is_faulty for reading in readings)
    last_good_row = max([last_good_row, *cells.filter(~is_faulty)["row"].tail(1)])
    faulty = cells.filter(is_faulty).tail(_MOST_NOTES).rows(named=True)
    repeats = [row["row"] for row in faulty if _repeats_headings(row, parsers)]
    notes = [row["row"] for row in faulty if _is_note(row, readings, row["row"] > last_good_row)]
    cells = cells.filter(~pl.col("row").is_in([*repeats, *notes]))

    found = Findings()
    overlong = overlong_rows(grid, cells)
    found.add_problems(
        f"{grid.name}, row {row}: there are more cells than headings. Put a value that holds"
        f" {quoted(grid.delimiter or '')} in quotes, or give the extra cells a heading."
        for row in overlong
    )
    fitting = cells.filter(~pl.col("row").is_in(overlong))
    # A total's empty cells are no further problem: the row is to be deleted.
    is_of_totals = pl.any_horizontal(reading.marks_total for reading in readings)
    for reading in (each for each in readings if each.faults):
        rows = fitting.filter(~is_of_totals | reading.marks_total)
        found.add_problems(_faults(grid.name, rows, reading, reading.faults))
    for reading in (each for each in readings if each.unknown):
        findings.add_warnings(_faults(grid.name, fitting, reading, reading.unknown))
    typed = ["row", *(reading.typed for reading in readings)]
    if found.problems:
        raise PartlyReadError(*found.problems, sound_rows=fitting.filter(~is_faulty).select(typed))
    findings.warnings += _remarks(grid, cells, readings, sorted(set(notes) - set(repeats)))
    return cells.select(typed)


def without_empty_rows(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.filter(~pl.all_horizontal(_is_gap(pl.col(pl.String))))


def _is_gap(cell: pl.Expr) -> pl.Expr:
    text = cell.fill_null("").str.strip_chars(" \t\xa0\u202f\u200b\ufeff,;|=_-")
    return text.str.to_lowercase().is_in(sorted(MISSING))


def _read_column(parser: Parser, cells: pl.Series) -> _Reading:
    values, faults = {}, {}
    for cell in cells.fill_null("").unique():
        try:
            values[cell] = parser.value(cell)
        except UnreadableError as error:
            faults[cell] = f"{quoted(cell)} {error}"
            continue
        if values[cell] is None and not parser.field.column.allows_gaps:
            gap = f"{quoted(cell)} marks a gap" if cell.strip() else "the cell is empty"
            faults[cell] = f"{gap}, but every row needs this. Fill it in, or delete the row."
    if parser.field.column.is_added:
        unknown = {cell: f"{fault} It is taken as unknown." for cell, fault in faults.items()}
        return _Reading(parser, values, {}, unknown)
    return _Reading(parser, values, faults, {})


def _repeats_headings(row: dict[str, Any], parsers: Sequence[Parser]) -> bool:
    return all(squash(row[each.field.key] or "") == squash(each.field.heading) for each in parsers)


def _is_note(row: dict[str, Any], readings: Sequence[_Reading], is_below_table: bool) -> bool:
    """Words below the table, or marked as a note, in a row that shows no sign of being data."""
    if any(is_error(row[reading.parser.field.key] or "") for reading in readings):
        return False
    texts = [text for key, cell in row.items() if key.isdigit() and (text := tidy(cell))]
    is_marked = bool(texts and _NOTE_MARK.match(texts[0]))
    has_data = [_holds_data(row[reading.parser.field.key] or "", reading) for reading in readings]
    if is_marked and is_below_table:
        # Commas cut a sentence into cells, and one of them may happen to fit its column.
        return sum(has_data) <= 1
    is_full = all(tidy(row[reading.parser.field.key]) for reading in readings)
    if len(texts) > 1 and (is_full or is_total(texts[0])):
        return False
    return (is_marked or is_below_table) and not any(has_data)


def _holds_data(cell: str, reading: _Reading) -> bool:
    column = reading.parser.field.column
    if column.kind in (Kind.TEXT, Kind.NAME):
        return False
    if reading.values.get(cell) is None:
        # A mistyped number or date, such as 20x6.
        return bool(re.fullmatch(r"\s*-?[0-9]\S+\s*", cell))
    if column.kind is Kind.CODE:
        return bool(reading.parser.vocabulary.known(column.name, cell))
    return not column.is_open


def _faults(
    name: str, cells: pl.DataFrame, reading: _Reading, faults: dict[str, str]
) -> Iterator[str]:
    faulty = cells.filter(reading.cell.is_in(list(faults))).select("row", cell=reading.cell)
    heading = quoted(reading.parser.field.heading)
    for cell, rows in faulty.group_by("cell", maintain_order=True).agg("row").iter_rows():
        others = f" The same in {_rows(rows[1:])}." if len(rows) > 1 else ""
        yield f"{name}, row {rows[0]}, column {heading}: {faults[cell]}{others}"


def _remarks(
    grid: Grid, cells: pl.DataFrame, readings: Sequence[_Reading], notes: list[int]
) -> Iterator[str]:
    if notes:
        yield f"{grid.name}: passed over as notes: {_rows(notes)}."
    below = grid.cells.filter(pl.col("row").is_in(notes)).select(
        "row", pl.concat_str(pl.col("^[0-9]+$"), separator=" ", ignore_nulls=True)
    )
    for row, text in (*enumerate(grid.titles, start=1), *below.iter_rows()):
        if names_a_scale(text) and not grid.is_scaled:
            yield (
                f"{grid.name}, row {row}: {quoted(text)} speaks of thousands or millions, but the"
                " numbers are read as they stand. Multiply out any that are not in whole units."
            )
    if "width" in cells.columns:
        needed = max(reading.parser.field.position for reading in readings) + 1
        if short := cells.filter(pl.col("width") < needed)["row"].to_list():
            yield f"{grid.name}: fewer cells than headings in {_rows(short)}; the rest are unknown."
    for reading in readings:
        column = reading.parser.field.column
        if (column.name, column.kind) == ("age", Kind.NUMBER) and (
            open_ended := cells.filter(reading.cell.str.contains(r"\+\s*$"))["row"].to_list()
        ):
            yield (
                f"{grid.name}: an age such as 7+ is read as 7 in {_rows(open_ended)}."
                " If it means 7 or older, leave it empty, or growth will be biased."
                " In fishery_samples keep it, and give that plus_age in ageing_rules."
            )


def _rows(numbers: Sequence[int]) -> str:
    return f"{'rows' if len(numbers) > 1 else 'row'} {listed(numbers)}"
