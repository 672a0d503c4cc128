"""Printed cells in, recomputed cells out, with the inputs' rounding carried through."""

from collections.abc import Callable, Iterable, Mapping
from math import isnan, nan

import numpy as np
import polars as pl

from analysis_py.analyses.advice.outlook import Array, Row
from analysis_py.schemas import NUMBER, TEXT, Columns

CHECKS: Columns = {
    "report_id": TEXT,
    "table_id": TEXT,
    "cell": TEXT,
    "identity": TEXT,
    "computed": NUMBER,
    "tolerance": NUMBER,
    "reason": TEXT,
}

Place = tuple[str, str]


class Reader:
    """Reads a report's numbers, noting which; one of them may be moved by its rounding."""

    def __init__(self, cells: Mapping[Place, Row], table_id: str, moved: Place | None) -> None:
        self._cells, self._table_id, self._moved = cells, table_id, moved
        self.used: dict[Place, None] = {}

    def __call__(self, cell: str, table_id: str | None = None) -> float:
        """NaN for a cell that is absent or unreadable."""
        place = table_id or self._table_id, cell
        row = self._cells.get(place)
        if row is None or row["value"] is None:
            return nan
        self.used[place] = None
        return row["value"] + (row["rounding"] if place == self._moved else 0.0)

    def exact(self, cell: str, table_id: str | None = None) -> float:
        """A figure that was chosen, not estimated, and so has no rounding."""
        return self._cells[table_id or self._table_id, cell]["value"]

    def column(self, rows: Iterable[str], name: str, table_id: str | None = None) -> Array:
        return np.array([self(f"{row}/{name}", table_id) for row in rows])


class Ledger:
    """The rows that one report adds to `reconciliation`."""

    def __init__(self, cells: pl.DataFrame, report_id: str) -> None:
        own = cells.filter(report_id=report_id).select("table_id", "cell", "value", "rounding")
        self.report_id = report_id
        self._cells = {(row["table_id"], row["cell"]): row for row in own.iter_rows(named=True)}
        self.rows: list[Row] = []

    def reader(self, table_id: str) -> Reader:
        return Reader(self._cells, table_id, None)

    def row_names(self, table_id: str, column: str) -> list[str]:
        """The rows that have a number in this column."""
        return sorted(
            cell.removesuffix(f"/{column}")
            for (table, cell), row in self._cells.items()
            if table == table_id and cell.endswith(f"/{column}") and row["value"] is not None
        )

    def recompute(
        self,
        table_id: str,
        formula: Callable[[Reader], Mapping[str, float]],
        reason: str | None = None,
    ) -> None:
        """`formula` gives values by cell. Each may miss by as much as rounding can move it."""
        read = self.reader(table_id)
        values = formula(read)
        moved = [formula(Reader(self._cells, table_id, place)) for place in read.used]
        for cell, value in values.items():
            slack = sum(abs(other[cell] - value) for other in moved)
            self.compare(table_id, cell, value, reason, slack)

    def compare(
        self,
        table_id: str,
        cell: str,
        value: float,
        reason: str | None,
        slack: float = 0.0,
        identity: str = "formula",
    ) -> None:
        printed = self._cells[table_id, cell]
        if printed["value"] is not None:
            self.rows.append(
                {
                    "report_id": self.report_id,
                    "table_id": table_id,
                    "cell": cell,
                    "identity": identity,
                    "computed": None if isnan(value) else float(value),
                    "tolerance": printed["rounding"] + (0.0 if isnan(slack) else float(slack)),
                    "reason": reason,
                }
            )


def by_row(rows: Iterable[str], **columns: Iterable[float]) -> dict[str, float]:
    """Values by cell, from values by column."""
    return {
        f"{row}/{name}": value
        for name, values in columns.items()
        for row, value in zip(rows, values, strict=True)
    }
