"""Another program's stock as the tables of a data folder."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from pydantic import ValidationError

from analysis_py.analyses.kind import kind_of
from analysis_py.errors import DataError
from analysis_py.readers.table.cells import MISSING, is_total
from analysis_py.schemas import INPUTS, Tables, table_of
from analysis_py.science.arrays import Floats

IMPORTED_LAKE = "imported"
_LONGEST_CODE = 40
# These files state no units, so none is claimed.
FILE_UNITS = {"numbers_unit": "numbers_as_in_file", "weight_unit": "weight_as_in_file"}
UNITS_CAVEAT = (
    "Numbers and weights are in the file's own units, which it does not state, although the"
    " tables' columns are named for fish and kg."
)


def code_of(name: str, otherwise: str, taken: Collection[str] = ()) -> str:
    """A name as a lower-case code that is not taken, and means nothing else to the reader."""
    code = re.sub(r"[^a-z0-9]+", "_", name.lower())[:_LONGEST_CODE].strip("_") or otherwise
    if not code[0].isalpha():
        code = f"{otherwise}_{code}"
    while code in taken or code == "spawning" or code in MISSING or is_total(code):
        code = f"{code}_{otherwise}"
    return code


def changes(years: Iterable[int], values: Iterable[Any]) -> Any:
    """A setting by year: one value if it never changes, and otherwise each year that it does."""
    steps: dict[int, Any] = {}
    previous = None
    for year, value in zip(years, values, strict=True):
        if (plain := np.asarray(value).tolist()) != previous:
            steps[int(year)] = previous = plain
    return steps if len(steps) > 1 else previous


class ImportedStock:
    """Collects rows. The stock is a species of its own, so it touches no other data."""

    def __init__(self, stock_id: str, name: str, model: str = "catch_at_age") -> None:
        self.stock_id, self._model = stock_id, model
        self._where = {"species": stock_id, "lake": IMPORTED_LAKE}
        self._rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._biology: dict[tuple[str | None, int | None, int], dict[str, Any]] = defaultdict(dict)
        self.add("stocks", stock_id=stock_id, name=name)
        self.add("codes", dimension="species", code=stock_id, name=name)
        self.add("codes", dimension="lake", code=IMPORTED_LAKE, name="Waters of an imported stock")

    def add(self, table: str, **values: Any) -> None:
        row = {**self._where, **values}
        self._rows[table].append({name: None if v != v else v for name, v in row.items()})

    def add_ages(
        self,
        table: str,
        column: str,
        ages: Sequence[int],
        values: Floats,
        plus_age: int | None,
        **row: Any,
    ) -> None:
        for age, value in zip(ages, values.tolist(), strict=True):
            self.add(table, age=age, is_plus_group=age == plus_age, **{column: value}, **row)

    def add_biology(
        self,
        column: str,
        years: Sequence[int],
        ages: Sequence[int],
        values: Floats,
        applies_to: str | None = None,
    ) -> None:
        """By year and age. What never changes is written once, for every year."""
        is_constant = (values == values[0]).all()
        for year, row in [(None, values[0])] if is_constant else zip(years, values, strict=True):
            for age, value in zip(ages, row.tolist(), strict=True):
                if not np.isnan(value):
                    self._biology[applies_to, year, age][column] = value

    def finish(self, settings: dict[str, Any], source: str) -> tuple[Tables, dict[str, Any]]:
        """The tables, and the settings once they are known to be valid."""
        ids = {"assessment_id": self.stock_id, "model": self._model, "stock_id": self.stock_id}
        try:
            kind_of(self._model).settings.model_validate(settings := {**ids, **settings})
        except ValidationError as error:
            raise DataError(
                *(
                    f"{source}: {'.'.join(map(str, fault['loc']))} cannot be imported:"
                    f" {fault['msg'].removeprefix('Value error, ')}."
                    for fault in error.errors()
                )
            ) from None
        biology = [
            {"stock_id": self.stock_id, "applies_to": to, "year": year, "age": age, **values}
            for (to, year, age), values in self._biology.items()
        ]
        tables = {}
        for name, rows in {**self._rows, "biology_at_age": biology}.items():
            table = table_of(rows, {**INPUTS[name].keys, **INPUTS[name].values})
            tables[name] = table.select(c for c in table.columns if table[c].count())
        return tables, settings
