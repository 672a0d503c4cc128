"""How a table of a data folder, and each of its columns, is described."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import polars as pl

from analysis_py.schemas import FLAG, INTEGER, NUMBER, TEXT, Columns

LARGEST = 1e15


class Kind(Enum):
    TEXT = auto()  # kept as written
    NAME = auto()  # 'North Basin' is north_basin
    CODE = auto()  # one of the vocabulary's, by the column's name
    UNIT = auto()  # a management unit
    CHOICE = auto()
    NUMBER = auto()
    YEAR = auto()
    YEAR_OF_DATE = auto()
    AGE = auto()
    DATE = auto()
    # These two take any cell, since only the maps depend on them.
    GRID = auto()
    DEGREES = auto()


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    kind: Kind
    about: str = ""
    # A required column must have a value in every row.
    required: bool = False
    # So must this kind, if the file has it at all.
    required_if_present: bool = False
    other_headings: tuple[str, ...] = ()
    # Headings that give the value in another unit, and the factor to this column's.
    units: Mapping[str, str] = field(default_factory=dict)
    # Headings that would be this column, if they said their unit.
    unitless: tuple[str, ...] = ()
    # The column that holds this one's unit, which a heading such as effort_km may give instead.
    unit_column: str | None = None
    # For a standard error: the column of its value, and that value's in other units.
    error_of: tuple[str, ...] = ()
    # A release passed it over. That release's folders must still open, whatever it holds.
    is_added: bool = False
    # Each spelling of a choice, and its value. An open choice also takes other names.
    choices: Mapping[str, Any] = field(default_factory=dict)
    is_open: bool = False
    if_empty: Any = None
    least: float = 0
    most: float = LARGEST

    @property
    def allows_gaps(self) -> bool:
        return not (self.required or self.required_if_present)

    @property
    def dtype(self) -> Any:
        if self.kind in (Kind.YEAR, Kind.YEAR_OF_DATE, Kind.AGE, Kind.UNIT):
            return INTEGER
        if True in self.choices.values():
            return FLAG
        return {Kind.NUMBER: NUMBER, Kind.DEGREES: NUMBER, Kind.DATE: pl.Date}.get(self.kind, TEXT)


@dataclass(frozen=True)
class Table:
    name: str
    about: str
    columns: tuple[Column, ...]
    # No two rows may agree in all of these.
    keys: tuple[str, ...] = ()
    # At least one column of each group must be there, although its cells may be empty.
    needs: tuple[tuple[str, ...], ...] = ()
    # The column that may be spread over one column for each age.
    by_age: str | None = None

    @property
    def dates_give_year(self) -> bool:
        return self.name in ("fish", "net_sets", "set_catches")

    @property
    def schema(self) -> Columns:
        return {**{column.name: column.dtype for column in self.columns}, "source": TEXT}

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


def choices(**spellings: str) -> dict[str, str]:
    """Each value under its own name and its other spellings, which commas divide."""
    return {
        spelling.strip(): value
        for value, others in spellings.items()
        for spelling in (value, *others.split(","))
        if spelling
    }
