"""A file as a typed table, through its mapping if it has one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.mapping.entry import Entry, Source
from analysis_py.readers.mapping.matching import matches
from analysis_py.readers.mapping.overlap import claim_rows
from analysis_py.readers.mapping.plan import HeadingFinder, Plan
from analysis_py.readers.mapping.rows import LeftOut, kept_rows
from analysis_py.readers.mapping.samples import refuse_if_wide
from analysis_py.readers.mapping.wide import missed_totals
from analysis_py.readers.table.cells import NUMBER_STYLES, YEAR_IN_NAME, squash
from analysis_py.readers.table.columns import Kind, Table
from analysis_py.readers.table.grid import Grid
from analysis_py.readers.table.headings import Field
from analysis_py.readers.table.layout import lay_out
from analysis_py.readers.table.reader import (
    WORKBOOKS,
    PartlyReadError,
    read_grid,
    read_rows,
    read_table,
    spellings_of,
)
from analysis_py.readers.table.vocabulary import Vocabulary

if TYPE_CHECKING:
    from analysis_py.readers.table.workbook import Sheet

GROUPED = re.compile(r"\s*[1-9][0-9]{0,2}[.,][0-9]{3}\s*")
_YEAR_SHEETS = ("19??", "20??", "19??-*", "20??-*", "19??_*", "20??_*")


def read_source(
    source: Source, table: Table, vocabulary: Vocabulary, findings: Findings
) -> pl.DataFrame:
    """The file's rows under the table's columns, each with its `source`. Raises DataError."""
    if source.entry:
        return _read_mapped(source, source.entry, vocabulary, findings)
    try:
        return _read_unmapped(source, table, vocabulary, findings)
    except DataError as error:
        if not isinstance(error, PartlyReadError):
            refuse_if_wide(source.path, table, vocabulary)
        raise


def _read_unmapped(
    source: Source, table: Table, vocabulary: Vocabulary, findings: Findings
) -> pl.DataFrame:
    if source.path.suffix.lower() not in WORKBOOKS:
        return read_table(source.path, table, vocabulary, findings)
    from analysis_py.readers.table.workbook import SheetsAlikeError

    try:
        return read_table(source.path, table, vocabulary, findings)
    except SheetsAlikeError as error:
        if not all(YEAR_IN_NAME.fullmatch(name.strip()) for name in error.sheets):
            raise
    # A sheet a year needs no mapping.
    return _read_mapped(source, Entry(table, sheets=_YEAR_SHEETS), vocabulary, findings)


def _read_mapped(
    source: Source, entry: Entry, vocabulary: Vocabulary, findings: Findings
) -> pl.DataFrame:
    finder, left_out = HeadingFinder(entry, vocabulary), LeftOut()
    parts, found = [pl.Schema(entry.table.schema).to_frame()], Findings()
    for grid, sheet in _grids(source, finder, findings):
        with found.collecting():
            year = _year(source, entry, sheet)
            plan = Plan(grid, finder, vocabulary, findings, year)
            kept = kept_rows(plan, plan.grid, left_out)
            claim_rows(source, plan, kept.cells["row"])
            try:
                parts.append(_read_part(plan, kept, findings))
            except PartlyReadError as error:
                found.problems += error.problems
                parts.append(error.sound_rows)
            if (
                year
                and (years := parts[-1]["year"].unique().sort()).len()
                and int(year) not in years
            ):
                findings.warnings.append(
                    f"{grid.name}: its rows are of {listed(years)}, not {year}."
                )
    found.add_problems(left_out.doubts)
    # A file that feeds several tables has the same notes and totals each time.
    findings.warnings[:] = dict.fromkeys(
        [*findings.warnings, *left_out.remarks(source.name, entry)]
    )
    if found.problems:
        raise PartlyReadError(*found.problems, sound_rows=pl.concat(parts))
    return pl.concat(parts)


def _grids(
    source: Source, finder: HeadingFinder, findings: Findings
) -> Iterator[tuple[Grid, str | None]]:
    """Each part of the file, and the name of its sheet."""
    entry = finder.entry
    if source.path.suffix.lower() not in WORKBOOKS:
        note_sheets(entry, source, [])
        grid = read_grid(source.path, finder.count, label_rows=len(finder.levels))
        yield replace(grid, name=source.name), None
        return
    sheets = _sheets(source, entry)
    note_sheets(entry, source, sheets)
    chosen = [sheet for sheet in sheets if _is_among(sheet.name, entry.sheets)]
    if not entry.sheets:
        chosen = [_only_sheet(source, [sheet for sheet in sheets if sheet.is_shown], finder)]
    elif not chosen:
        raise DataError(
            f"{entry.at('sheets')}: no sheet of {source.name} matches."
            f" It has {listed(_sheet_name(sheet, sheets, entry) for sheet in sheets)}."
        )
    others = [s for s in sheets if s not in chosen and not _is_among(s.name, source.claimed_sheets)]
    for remarked, remark in (
        (others, "not read"),
        ([s for s in chosen if not s.is_shown], "hidden, but read"),
    ):
        if names := listed(_sheet_name(sheet, sheets, entry) for sheet in remarked):
            findings.warnings.append(f"{source.name}: {remark}: {names}.")
    for sheet in chosen:
        name = f"{source.name}, {_sheet_name(sheet, sheets, entry)}"
        yield sheet.grid(name, sheet.find_headings(finder.count)[1]), sheet.name


def _sheets(source: Source, entry: Entry) -> list["Sheet"]:
    """Those that are shown, and any hidden one that the entry asks for or that is a year's."""
    from analysis_py.readers.table.workbook import open_sheets

    wanted = (*entry.sheets, *source.claimed_sheets, *_YEAR_SHEETS)
    sheets = source.opened or open_sheets(source.path, lambda name: _is_among(name, wanted))
    if source.opened is not None:
        source.opened[:] = sheets
    return [s for s in sheets if s.is_shown or _is_among(s.name, (*entry.sheets, *_YEAR_SHEETS))]


def _is_among(name: str, patterns: tuple[str, ...]) -> bool:
    return any(matches(name, pattern) for pattern in patterns)


def note_sheets(entry: Entry, source: Source, sheets: list["Sheet"]) -> None:
    for pattern in entry.sheets if entry.lines else ():
        is_found = any(matches(sheet.name, pattern) for sheet in sheets)
        message = f"no sheet of {source.name} matches {quoted(pattern)}."
        # A workbook in which none matches says so itself.
        is_said = bool(sheets) and not any(_is_among(s.name, entry.sheets) for s in sheets)
        entry.tally.note(("sheets", pattern), is_found or is_said, message)


def _sheet_name(sheet: "Sheet", sheets: list["Sheet"], entry: Entry) -> str:
    """Some keep a sheet for each fisher."""
    is_safe = YEAR_IN_NAME.fullmatch(sheet.name) or squash(sheet.name) == squash(entry.table.name)
    if is_safe:
        return f"sheet '{sheet.name}'"
    number = f"no. {sheets.index(sheet) + 1}"
    return f"sheet {number if entry.names_people else quoted(sheet.name)}"


def _only_sheet(source: Source, sheets: list["Sheet"], finder: HeadingFinder) -> "Sheet":
    entry = finder.entry
    if not sheets:
        raise DataError(f"{source.name}: the workbook is empty.")
    named = [sheet for sheet in sheets if squash(sheet.name) == squash(entry.table.name)]
    counts = [(sheet, sheet.find_headings(finder.count)[0]) for sheet in named or sheets]
    most = max(count for _, count in counts)
    likely = [sheet for sheet, count in counts if 2 * count > most or not most]
    if len(likely) > 1:
        raise DataError(
            f"{entry.at()}: say which sheets of {source.name} to read, as in 'sheets: \"20*\"'."
            f" It has {listed(_sheet_name(sheet, sheets, entry) for sheet in likely)}."
        )
    return likely[0]


def _year(source: Source, entry: Entry, sheet: str | None) -> str | None:
    """The year that a name gives. A sheet that is named as a year needs no `year_from`."""
    if not entry.year_from:
        has_years = any(column.name == "year" for column in entry.table.columns)
        named = YEAR_IN_NAME.fullmatch((sheet or "").strip())
        return named[1] if named and has_years else None
    years = set(YEAR_IN_NAME.findall(source.name if entry.year_from == "file" else sheet or ""))
    if len(years) != 1:
        name = source.name + (f", sheet {quoted(sheet)}" if sheet else "")
        raise DataError(
            f"{entry.at('year_from')}: the {entry.year_from}'s name must hold one year, in four"
            f" digits. That of {name} does not."
        )
    return years.pop()


def _read_part(plan: Plan, grid: Grid, findings: Findings) -> pl.DataFrame:
    table = plan.entry.table
    spread = {column: plan.spread_field(column) for column in plan.spreading.columns}
    totals = {
        plan.spread_field(total): [spread[part] for part in parts]
        for total, parts in plan.spreading.totals.items()
    }
    in_file = [*plan.fields, *spread.values(), *totals]
    fields = [*plan.fields, *plan.constants]

    def arrange(values: pl.DataFrame) -> pl.DataFrame:
        values = values.with_columns(map(_literal, plan.constants, plan.constants.values()))
        if not plan.values:
            return lay_out(values, fields, table, grid.name, findings)
        findings.add_warnings(missed_totals(grid.name, values, totals))
        shared = values.select("row", *(field.key for field in fields))
        parts = [
            shared.with_columns(
                *(_literal(label, labels[label.column.name]) for label in plan.labels),
                values[spread[column].key].alias(plan.values.key),
                cell=pl.lit(f" ({spread[column].heading})"),
            ).drop_nulls(plan.values.key)
            for column, labels in plan.spreading.columns.items()
        ]
        if not parts:
            return pl.Schema(table.schema).to_frame()
        long = pl.concat(parts).sort("row", maintain_order=True)
        rows = lay_out(long, [*fields, *plan.labels, plan.values], table, grid.name, findings)
        return rows.with_columns(pl.col("source") + long["cell"])

    spellings = spellings_of(grid, in_file)
    parsers = plan.parsers(in_file, spellings)
    for parser in (each for each in parsers if each.styles == NUMBER_STYLES and plan.entry.lines):
        if cell := next(filter(GROUPED.fullmatch, spellings[parser.field.key]), None):
            raise DataError(
                f"{plan.entry.at()}: nothing in {grid.name} settles whether the mark in"
                f" {quoted(cell)} divides thousands or decimals. Add 'decimal_mark: point' or"
                " 'decimal_mark: comma'."
            )
    return read_rows(grid, parsers, arrange, findings)


def _literal(field: Field, value: Any) -> pl.Expr:
    dtype = pl.String if field.column.kind is Kind.AGE else field.column.dtype
    return pl.lit(value, dtype).alias(field.key)
