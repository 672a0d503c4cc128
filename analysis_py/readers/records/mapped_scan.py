"""A large file as its mapping has it: the rows that are kept, chosen and counted in SQL."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import duckdb
import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import MOST_OF_A_KIND
from analysis_py.readers.mapping.plan import NamedField, Plan
from analysis_py.readers.mapping.rows import (
    LeftOut,
    kept_rows,
    number_keys,
    total_marks,
    unread_filters,
)
from analysis_py.readers.records.large_files import LargeParquet, LargeText
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import Grid
from analysis_py.sql_text import literal

_MOST_SHORTCUTS = 60
_MOST_SPELLINGS = 200_000
_COUNTERS = ("totals", "doubted", "unwanted")
# Looking for these spares nearly every cell the pattern.
_PARTS_OF_MARKS = ("otal", "OTAL", "All", "ALL", "all", "ean", "EAN")


class MappedScan:
    def __init__(
        self, connection: duckdb.DuckDBPyConnection, file: LargeText | LargeParquet, plan: Plan
    ) -> None:
        self._connection, self._file, self.plan = connection, file, plan
        self.head, self.tail = (kept_rows(plan, grid, LeftOut()) for grid in (file.head, file.tail))
        self.stored: Mapping[Kind, Collection[str]] = file.stored
        self._keeps = {k: self._test(k, each.keeps, "keeps") for k, each in plan.filters.items()}
        self._is_total, self._is_doubted = self._total_test(), self._doubt_test()

    def scan(self, *, is_numbered: bool = False) -> str:
        """The file's scan, with a column for each field. `row` counts the rows left out too."""
        rows, cases = self._rows(is_numbered), []
        for counter in _COUNTERS:
            self._connection.execute(f"create or replace sequence {counter} minvalue 0 start 0")
        # The sequences count the other rows as they pass, which saves reading the file again.
        if self._is_total:
            cases.append(f"when ({self._is_total}) and not is_ragged then nextval('totals') < 0")
        if self._keeps:
            cells = ", ".join(f'"{position}"' for position in range(len(self.head.headings)))
            cases += [
                f"when ({' and '.join(self._keeps.values())}) or is_ragged then true",
                f"when {self._may_be_empty()} and trim(concat({cells}), ' .-') = '' then false",
                f"when {self._is_doubted} then nextval('doubted') < 0",
            ]
        others = "nextval('unwanted') < 0" if self._keeps else "true"
        return f"from ({rows}) where case {' '.join(cases)} else {others} end" if cases else rows

    def _rows(self, is_numbered: bool) -> str:
        copies = "".join(
            f', "{field.position}" as {field.key}'
            for field in self.plan.fields
            if isinstance(field, NamedField)
        )
        number = "row_number() over () as row, " if is_numbered else ""
        return f"select {number}*{copies} from ({self._file.scan()})"

    def _total_test(self) -> str:
        """A total that this misses in a column that is read is unreadable, and is found then."""
        if not self.plan.entry.skip_totals:
            return ""
        stored = {key for keys in self.stored.values() for key in keys}
        tests = []
        for key, mark in total_marks(self.plan).items():
            cell = f'"{key}"::varchar'
            may_be = " or ".join(f"contains({cell}, '{part}')" for part in _PARTS_OF_MARKS)
            if key not in stored:
                tests.append(f"if({may_be}, regexp_matches({cell}, {literal(mark)}), false)")
        return " or ".join(tests)

    def _doubt_test(self) -> str:
        doubts = {
            key: self._test(key, choice.doubts, "doubts")
            for key, choice in unread_filters(self.plan).items()
        }
        if not doubts:
            return "false"
        tests = [f"({keeps} or {doubts.get(key, 'false')})" for key, keeps in self._keeps.items()]
        tests += [f"""regexp_matches("{k}"::varchar, '[0-9]')""" for k in number_keys(self.plan)]
        return f"if({' or '.join(doubts.values())}, {' and '.join(tests)}, false)"

    def _may_be_empty(self) -> str:
        """A quick test that spares nearly every row the full one."""
        return " and ".join(
            f'coalesce(strlen("{key}"::varchar), 0) < 3' for key in self.plan.filters
        )

    def _test(self, key: str, test: Callable[[str | None], bool], verb: str) -> str:
        """The spellings of the sample are judged once; any other goes to Python."""
        judge, name = lru_cache(maxsize=_MOST_SPELLINGS)(test), f"{verb}_{key}"
        with suppress(duckdb.Error):
            self._connection.remove_function(name)
        options: dict = {"null_handling": "special"}
        self._connection.create_function(
            name, lambda cell: judge(cell), ["varchar"], "boolean", **options
        )
        position = next((f.position for f in self.plan.fields if f.key == key), key)
        sample = pl.concat(grid.cells[str(position)] for grid in (self._file.head, self._file.tail))
        common = sample.drop_nulls().value_counts(sort=True).to_series().head(_MOST_SHORTCUTS)
        cell = f'"{key}"::varchar'
        cases = "".join(f" when {cell} = {literal(each)} then {judge(each)}" for each in common)
        return f"case{cases} else {name}({cell}) end" if cases else f"{name}({cell})"

    def left_out(self) -> list[str]:
        """What to say of the rows that the last query of the scan left out. Raises DataError."""
        counts = ", ".join(f"nextval('{counter}')" for counter in _COUNTERS)
        [(totals, doubted, unwanted)] = self._connection.sql(f"select {counts}").fetchall()
        left_out = LeftOut()
        if doubted:
            rows = self._connection.sql(
                f"""select columns('^([0-9]+|row|is_ragged)$') from ({self._rows(True)})
                where {self._is_doubted} and not ({self._is_total or "false"}) and not is_ragged
                limit {MOST_OF_A_KIND}"""
            )
            kept_rows(self.plan, self._file.as_grid(rows.pl()), left_out)
            count = f"{self.head.name}: 'only' cannot choose {doubted:,} of its rows."
            raise DataError(*left_out.doubts, count)
        left_out.unwanted[""] = unwanted
        if totals:
            left_out.totals.append(
                f"{self.head.name}: left out as totals or means: {totals:,} of its rows."
            )
        return list(left_out.remarks(self.head.name, self.plan.entry))

    def as_grid(self, scanned: pl.DataFrame) -> tuple[Grid, list[str]]:
        """Rows of the numbered scan, as the table reader takes them; and a remark on any totals."""
        grid, left_out = self._file.as_grid(scanned), LeftOut()
        cells = grid.cells.with_columns(scanned_row=scanned["row"])
        return kept_rows(self.plan, replace(grid, cells=cells), left_out), left_out.totals
