"""A large file as its mapping has it: the rows that are kept, chosen and counted in SQL."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import duckdb
import polars as pl

from analysis_py.readers.mapping.plan import NamedField, Plan
from analysis_py.readers.mapping.recoding import Filter
from analysis_py.readers.mapping.rows import LeftOut, kept_rows
from analysis_py.readers.records.engine import literal
from analysis_py.readers.records.large_files import LargeParquet, LargeText
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import Grid

_MOST_SHORTCUTS = 60
_MOST_SPELLINGS = 200_000


class MappedScan:
    def __init__(
        self, connection: duckdb.DuckDBPyConnection, file: LargeText | LargeParquet, plan: Plan
    ) -> None:
        self._connection, self._file, self.plan = connection, file, plan
        self.head, self.tail = (kept_rows(plan, grid, LeftOut()) for grid in (file.head, file.tail))
        self.stored: Mapping[Kind, Collection[str]] = file.stored

    def scan(self, *, is_numbered: bool = False) -> str:
        """The file's scan, with a column for each field. `row` counts the rows left out too."""
        copies = "".join(
            f', "{field.position}" as {field.key}'
            for field in self.plan.fields
            if isinstance(field, NamedField)
        )
        number = "row_number() over () as row, " if is_numbered else ""
        rows = f"select {number}*{copies} from ({self._file.scan()})"
        if not self.plan.filters:
            return rows
        self._connection.execute("create or replace sequence left_out minvalue 0 start 0")
        is_kept = " and ".join(map(self._keeps, self.plan.filters, self.plan.filters.values()))
        cells = ", ".join(f'"{position}"' for position in range(len(self.head.headings)))
        # The sequence counts the others as they pass, which saves reading the file again.
        return f"""
            from ({rows})
            where case
                when ({is_kept}) or is_ragged then true
                when {self._may_be_empty()} and trim(concat({cells}), ' .-') = '' then false
                else nextval('left_out') < 0
            end"""

    def _may_be_empty(self) -> str:
        """A quick test that spares nearly every row the full one."""
        return " and ".join(
            f'coalesce(strlen("{key}"::varchar), 0) < 3' for key in self.plan.filters
        )

    def _keeps(self, key: str, choice: Filter) -> str:
        """The spellings of the sample are judged once; any other goes to Python."""
        keeps, name = lru_cache(maxsize=_MOST_SPELLINGS)(choice.keeps), f"keeps_{key}"
        with suppress(duckdb.Error):
            self._connection.remove_function(name)
        options: dict = {"null_handling": "special"}
        self._connection.create_function(
            name, lambda cell: keeps(cell), ["varchar"], "boolean", **options
        )
        position = next((f.position for f in self.plan.fields if f.key == key), key)
        sample = pl.concat(grid.cells[str(position)] for grid in (self._file.head, self._file.tail))
        common = sample.drop_nulls().value_counts(sort=True).to_series().head(_MOST_SHORTCUTS)
        cell = f'"{key}"::varchar'
        cases = "".join(f" when {cell} = {literal(each)} then {keeps(each)}" for each in common)
        return f"case{cases} else {name}({cell}) end" if cases else f"{name}({cell})"

    def left_out(self) -> list[str]:
        """What to say of the rows that the last query of the scan left out."""
        if not self.plan.filters:
            return []
        [(count,)] = self._connection.sql("select nextval('left_out')").fetchall()
        left_out = LeftOut()
        left_out.unwanted[""] = count
        return list(left_out.remarks(self.head.name, self.plan.entry))

    def as_grid(self, scanned: pl.DataFrame) -> tuple[Grid, list[str]]:
        """Rows of the numbered scan, as the table reader takes them; and a remark on any totals."""
        grid, left_out = self._file.as_grid(scanned), LeftOut()
        cells = grid.cells.with_columns(scanned_row=scanned["row"])
        return kept_rows(self.plan, replace(grid, cells=cells), left_out), left_out.totals
