"""Printed cells in, recomputed cells out, with how far each input's rounding moves them.

The macro `spread_of` turns those moves into a tolerance, as it does for the checks in SQL.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import isnan, nan

import numpy as np
import polars as pl

from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.errors import DataError
from analysis_py.schemas import NUMBER, TEXT, Columns, Row, Tables
from analysis_py.science.arrays import Floats
from analysis_py.settings.policy import Policy

CHECKS: Columns = {
    "report_id": TEXT,
    "table_id": TEXT,
    "cell": TEXT,
    "identity": TEXT,
    "computed": NUMBER,
    "moves": pl.List(pl.List(NUMBER)),
    "own_rounding": NUMBER,
}

Place = tuple[str, str]


@dataclass(frozen=True)
class Case:
    """One stock in one report, with the shipped tables."""

    outlook: Outlook
    policy: Policy
    productivity: Productivity
    tables: Tables


class Reader:
    """Reads a report's numbers, noting which; `shifts` moves some by their rounding."""

    def __init__(
        self, cells: Mapping[Place, Row], table_id: str, shifts: Mapping[Place, int]
    ) -> None:
        self._cells, self.table_id, self._shifts = cells, table_id, shifts
        self.used: dict[Place, None] = {}

    def __call__(self, cell: str, table_id: str | None = None) -> float:
        """NaN for a cell that is absent or unreadable."""
        place = table_id or self.table_id, cell
        row = self._cells.get(place)
        if row is None or row["value"] is None:
            return nan
        self.used[place] = None
        return row["value"] + self._shifts.get(place, 0) * row["rounding"]

    def exact(self, cell: str, table_id: str | None = None) -> float:
        """A figure that was chosen, not estimated, and so has no rounding."""
        return Reader(self._cells, self.table_id, {})(cell, table_id)

    def column(self, rows: Iterable[str], name: str, table_id: str | None = None) -> Floats:
        return np.array([self(f"{row}/{name}", table_id) for row in rows])


class Ledger:
    """The rows that one report adds to `reconciliation`."""

    def __init__(self, cells: pl.DataFrame, report_id: str) -> None:
        own = cells.filter(report_id=report_id).select("table_id", "cell", "value", "rounding")
        self.report_id = report_id
        self._cells = {(row["table_id"], row["cell"]): row for row in own.iter_rows(named=True)}
        self.rows: list[Row] = []

    def table_with(self, column: str) -> str:
        """The one table that has this column, whatever number the report gives it."""
        tables = {table for table, cell in self._cells if cell.endswith(f"/{column}")}
        if len(tables) != 1:
            raise DataError(
                f"{self.report_id}: its advice_method needs one table with a column {column}, "
                f"and it has {len(tables)}."
            )
        return tables.pop()

    def row_names(self, table_id: str, column: str) -> list[str]:
        """The rows that have a number in this column."""
        return sorted(
            cell.removesuffix(f"/{column}")
            for (table, cell), row in self._cells.items()
            if table == table_id and cell.endswith(f"/{column}") and row["value"] is not None
        )

    def round_to_figures(self, table_id: str, cell: str, figures: int) -> None:
        """For a number whose last printed zeros are not significant."""
        if (row := self._cells.get((table_id, cell))) and row["value"]:
            row["rounding"] = 0.5 * 10 ** (np.floor(np.log10(row["value"])) + 1 - figures)

    def recompute(
        self,
        table_id: str,
        formula: Callable[[Reader], Mapping[str, float]],
        ours: Mapping[str, float] | None = None,
    ) -> None:
        """`formula` gives values by cell. Given `ours`, it only measures the effect of rounding."""
        read = Reader(self._cells, table_id, {})
        values = formula(read)
        moved = [
            [formula(Reader(self._cells, table_id, {place: sign})) for sign in (-1, 1)]
            for place in read.used
        ]
        for cell, value in values.items():
            moves = [[float(other[cell] - value) for other in pair] for pair in moved]
            self.compare(table_id, cell, (ours or values)[cell], moves)

    def compare(
        self,
        table_id: str,
        cell: str,
        value: float,
        moves: Sequence[Sequence[float]] = (),
        identity: str = "formula",
    ) -> None:
        printed = self._cells.get((table_id, cell), {})
        # A cell that does not exist keeps its row, which the verdict then refuses.
        if not printed or printed["value"] is not None:
            self.rows.append(
                {
                    "report_id": self.report_id,
                    "table_id": table_id,
                    "cell": cell,
                    "identity": identity,
                    "computed": None if isnan(value) else float(value),
                    "moves": [pair for pair in moves if not any(map(isnan, pair))],
                    "own_rounding": printed.get("rounding"),
                }
            )


def by_row(rows: Iterable[str], **columns: Iterable[float]) -> dict[str, float]:
    """Values by cell, from values by column."""
    return {
        f"{row}/{name}": value
        for name, values in columns.items()
        for row, value in zip(rows, values, strict=True)
    }
