"""Which column of a table each heading of a file stands for."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, Layout, listed, quoted
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.cells import (
    UNIT_WORDS,
    age_of,
    misspelt,
    names_a_scale,
    slug,
    squash,
)
from analysis_py.readers.table.columns import Column, Kind, Table
from analysis_py.readers.table.dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST
from analysis_py.readers.table.grid import Grid

# What `check --out` and the warehouse's own tables add, so that their exports read back quietly.
_OUR_OWN = frozenset(
    {"source", "isfromuser", "replacedby", "sourcecell", "rounding", "reportid", "isderived"}
    | {"sourcereportid", "sourcetableid"}
)
_DATE_ORDERS = {
    DAY_FIRST: ("dmy", "ddmmyyyy", "ddmmyy"),
    MONTH_FIRST: ("mdy", "mmddyyyy", "mmddyy"),
    YEAR_FIRST: ("ymd", "yyyymmdd", "yymmdd"),
}
NEARLY_AN_AGE = re.compile(r"\W*(ages?)?[\W_]*\d", re.IGNORECASE)
# A heading that some table takes is that quantity, and no slip for another.
_OF_ANY_TABLE = frozenset(
    squash(heading)
    for table in TABLES.values()
    for column in table.columns
    for heading in (column.name, *column.other_headings)
)


@dataclass(frozen=True)
class Field:
    """A column of a file, and what its heading says about it."""

    column: Column
    position: int = 0
    heading: str = ""
    factor: str = "1"
    unit: str | None = None
    date_style: str | None = None
    # For ages as columns: the age, and whether it is a plus group.
    age: tuple[int, bool] | None = None

    @property
    def key(self) -> str:
        """The name of its cells in a grid."""
        return str(self.position)


class Headings:
    """Every heading that a table takes."""

    def __init__(self, table: Table, *, refuses_misspellings: bool = False) -> None:
        self.table = table
        self._refuses_misspellings = refuses_misspellings
        self._own = {
            squash(heading): replace(field, heading=heading)
            for column in table.columns
            for heading, field in _own_headings(column, table).items()
        }
        # These stand for a column only when the file does not have it under a heading of its own.
        self._others: dict[str, list[Field]] = {}
        for column in table.columns:
            for heading in column.other_headings:
                self._others.setdefault(squash(heading), []).append(Field(column))
            if column.name == "year" and table.dates_give_year:
                for heading in ("date", "sampledate"):
                    self._others[heading] = [Field(replace(column, kind=Kind.YEAR_OF_DATE))]
        self._all = {*self._own, *self._others}

    def count(self, row: Sequence[str | None]) -> int:
        return len(
            {squash(cell[:80]) for cell in row if cell and not cell[0].isdigit()} & self._all
        )

    def fields(self, grid: Grid, findings: Findings) -> list[Field]:
        found = self.match(grid.headings)
        if not found:
            raise DataError(
                f"{grid.name}: no row near the top has the headings of {self.table.name}, such as"
                f" {listed((column.name for column in self.table.columns), 20)}. Put them in one"
                " row, divided by commas, semicolons or tabs."
            )
        place = f"{grid.name}, row {grid.heading_row}" if grid.heading_row else grid.name
        given = {field.column.name for field in found.values()}
        given |= {field.column.unit_column or "" for field in found.values() if field.unit}
        if has_age_columns := any(field.age for field in found.values()):
            given.add("age")
        needs = [(column.name,) for column in self.table.columns if column.required]
        missing = [group for group in (*needs, *self.table.needs) if not given & set(group)]
        needed = {name for group in missing for name in group}
        problems, extra = list(_repeats(list(found.values()))), []
        hints: list[str] = []
        for position, heading in enumerate(grid.headings):
            if position in found or squash(heading) in _OUR_OWN:
                continue
            named = f"the column {quoted(heading, f'no. {position + 1}')}"
            if has_age_columns and NEARLY_AN_AGE.match(heading):
                problems.append(f"{named} is not one age. Write it as 3 or 7+.")
            elif column := self._without_unit(heading, given):
                problems.append(f"{named} does not say its unit. {self._with_units(column)}")
                missing = [group for group in missing if column.name not in group]
            elif heading.strip():
                extra.append(quoted(heading, f"column {position + 1}"))
                if hint := self._hint(heading, given, needed):
                    stops = hint[0] in needed or self._refuses_misspellings
                    (problems if stops else hints).append(f"{named} {hint[1]}")
                    missing = [group for group in missing if hint[0] not in group]
            elif grid.cells[str(position)].str.contains(r"\S").any():
                extra.append(f"column {position + 1} (no heading)")
        for group in missing:
            has_unit = any(self.table.column(name).unitless for name in group)
            remedy = "Add it, under a heading that gives its unit." if has_unit else "Add it."
            ignored = f" Not understood: {listed(extra)}." if extra else ""
            problems.append(
                f"there is no column {' or '.join(map(repr, group))}. {remedy}{ignored}"
            )
        if problems:
            raise DataError(*(f"{place}: {problem}" for problem in problems))
        if extra:
            findings.warnings.append(f"{grid.name}: columns not used: {listed(extra, 30)}.")
        findings.add_warnings(f"{place}: {hint}" for hint in hints)
        return [found[position] for position in sorted(found)]

    def match(self, headings: Sequence[str]) -> dict[int, Field]:
        """The headings that are understood, by position."""
        keys = [squash(heading) for heading in headings]
        found = {position: self._own[key] for position, key in enumerate(keys) if key in self._own}
        for position, key in enumerate(keys):
            taken = {field.column.name for field in found.values()}
            free = [field for field in self._others.get(key, ()) if field.column.name not in taken]
            if free and position not in found:
                found[position] = free[0]
        if self.table.by_age and "age" not in {field.column.name for field in found.values()}:
            for position, heading in enumerate(headings):
                age = age_of(heading.strip())
                if age and age[0] <= self.table.column("age").most:
                    found[position] = Field(self.table.column(self.table.by_age), age=age)
            if any(field.age for field in found.values()):
                # Beside the ages, a column that differs by age is of their total.
                of_total = (self.table.by_age, "harvest_fish_se", "mean_weight_kg")
                found = {
                    position: field
                    for position, field in found.items()
                    if field.age or field.column.name not in of_total
                }
        return {
            position: replace(field, position=position, heading=headings[position])
            for position, field in found.items()
        }

    def _kin(self, column: Column) -> list[Column]:
        """The columns that hold the same quantity in different units."""
        return [each for each in self.table.columns if each.unitless == column.unitless]

    def _absent_quantities(self, given: set[str]) -> list[Column]:
        return [
            column
            for column in self.table.columns
            if column.unitless and not any(each.name in given for each in self._kin(column))
        ]

    def _without_unit(self, heading: str, given: set[str]) -> Column | None:
        absent = self._absent_quantities(given)
        return next((column for column in absent if slug(heading) in column.unitless), None)

    def _with_units(self, column: Column) -> str:
        """Every unit, for only the user knows which is right."""
        headings: list[str] = []
        for each in self._kin(column):
            by_factor = {"1": each.name}
            for heading, factor in each.units.items():
                by_factor.setdefault(factor, heading)
            headings += by_factor.values()
        return f"Its heading must give the unit that it is in: {listed(headings, len(headings))}."

    def _hint(self, heading: str, given: set[str], needed: set[str]) -> tuple[str, str] | None:
        """The absent column that a heading was meant for, and what to say about it."""
        if squash(heading) in _OF_ANY_TABLE or squash(heading) in self._own:
            return None
        words = slug(heading).split("_")
        for column in self.table.columns:
            is_alike = words[0] == column.name.split("_")[0]
            if column.name in needed and is_alike and names_a_scale(heading):
                return column.name, "is not in whole units. Multiply it out, and rename it."
        absent = {
            field.heading: field.column.name
            for field in self._own.values()
            if field.column.name not in given and not field.date_style
        }
        if meant := misspelt(heading, absent):
            return absent[meant], f"is not known, and is not read. Did you mean '{meant}'?"
        for column in self._absent_quantities(given):
            has_stem = slug(heading).startswith(tuple(f"{stem}_" for stem in column.unitless))
            is_unit = words[-1] in UNIT_WORDS and "_".join(words[:-1]) in column.unitless
            may_be_it = words[-1] in UNIT_WORDS and has_stem and column.name in needed
            if is_unit or may_be_it or (has_stem and names_a_scale(heading)):
                return column.name, f"is not in a unit that is known. {self._with_units(column)}"
        return None


def _own_headings(column: Column, table: Table) -> dict[str, Field]:
    headings = {column.name: Field(column)}
    headings |= {heading: Field(column, factor=factor) for heading, factor in column.units.items()}
    if column.unit_column:
        units = table.column(column.unit_column).choices
        headings |= {f"{column.name}_{name}": Field(column, unit=units[name]) for name in units}
    if column.kind is Kind.DATE:
        for style, orders in _DATE_ORDERS.items():
            headings |= {f"date_{order}": Field(column, date_style=style) for order in orders}
    return headings


def _repeats(fields: list[Field]) -> list[str]:
    """One column may be given twice only in two different units."""
    first: dict[object, Field] = {}
    problems = []
    for field in fields:
        earlier = first.setdefault((field.column.name, field.factor, field.age), field)
        if earlier is not field:
            problems.append(
                f"the columns {quoted(earlier.heading)} and {quoted(field.heading)} both give"
                f" {field.column.name}. Keep one."
            )
    return problems


def layout_of(grid: Grid, fields: Iterable[Field]) -> Layout:
    names = {field.position: field.column.name for field in fields}
    return [(heading, names.get(position)) for position, heading in enumerate(grid.headings)]
