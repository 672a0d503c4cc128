"""A file's values under the table's own columns, with one row for each age."""

from collections.abc import Iterator, Sequence

import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.table.columns import Kind, Table
from analysis_py.readers.table.headings import Field
from analysis_py.schemas import conform


def lay_out(
    values: pl.DataFrame, fields: Sequence[Field], table: Table, name: str, findings: Findings
) -> pl.DataFrame:
    found = Findings()
    columns = {"source": pl.format("{}, row {}", pl.lit(name), "row")}
    for column in table.columns:
        alike = [field for field in fields if field.column.name == column.name and not field.age]
        if alike:
            alike.sort(key=lambda field: float(field.factor))
            columns[column.name] = pl.coalesce(field.key for field in alike)
            _compare_units(values, alike, name, found)
    for field in fields:
        if field.unit and (unit_column := field.column.unit_column):
            given = columns.get(unit_column, pl.lit(field.unit))
            found.add_problems(
                f"{name}, row {row}: {unit_column} is not the unit that the heading"
                f" {quoted(field.heading)} gives. Name that column {field.column.name}."
                for row in values.filter(given != field.unit)["row"]
            )
            columns[unit_column] = pl.lit(field.unit)

    findings.warnings += _errors_in_other_units(fields, name)

    by_age = [field for field in fields if field.age]
    rows = values.with_columns(**columns)
    if by_age:
        rows = _one_row_an_age(rows, by_age, findings)
    if any(column.kind is Kind.AGE for column in table.columns) and "age" in rows.columns:
        rows = _with_plus_groups(rows, found)
        if table.name == "survey_index":
            found.add_problems(
                f"{source}, column 'age': '{age}+' is several ages. Leave the cell empty."
                for source, age in rows.filter("is_plus_group").select("source", "age").iter_rows()
            )
    if found.problems:
        raise DataError(*found.problems)
    rows = conform(rows, table.schema)
    findings.notes += [
        f"{name}: rows with no {each.name} are taken as {each.if_empty}."
        for each in table.columns
        if each.kind is Kind.NAME and each.if_empty and rows[each.name].null_count()
    ]
    return rows.with_columns(
        pl.col(each.name).fill_null(each.if_empty)
        for each in table.columns
        if each.if_empty is not None
    )


def _compare_units(values: pl.DataFrame, alike: list[Field], name: str, found: Findings) -> None:
    """A value given in two units must agree to within the coarser one's rounding."""
    for other in alike[1:]:
        finest = pl.col(alike[0].key)
        differ = (finest - pl.col(other.key)).abs() > 0.01 * finest + float(other.factor) / 2
        found.add_problems(
            f"{name}, row {row}: the columns {quoted(alike[0].heading)} and"
            f" {quoted(other.heading)} disagree. Correct one, or leave it empty."
            for row in values.filter(differ)["row"]
        )


def _errors_in_other_units(fields: Sequence[Field], name: str) -> Iterator[str]:
    """A template has only harvest_kg_se, which invites an error in pounds beside harvest_lb."""
    for error in (each for each in fields if len(each.column.error_of) > 1 and each.factor == "1"):
        values = [each for each in fields if each.column.name in error.column.error_of]
        own = error.column.error_of[0]
        if values and not any((each.column.name, each.factor) == (own, "1") for each in values):
            yield (
                f"{name}: {quoted(error.heading)} is read in the unit of {own}, but"
                f" {quoted(values[0].heading)} is in another. If they are in the same, head them"
                " alike, as harvest_lb and harvest_lb_se are."
            )


def _one_row_an_age(rows: pl.DataFrame, by_age: list[Field], findings: Findings) -> pl.DataFrame:
    """An empty cell gives no row, since years may differ in their ages."""
    by_age = sorted(by_age, key=lambda field: field.age or ())
    parts = []
    for field in by_age:
        age, is_plus_group = field.age or (0, False)
        label = pl.lit(f"{age}+" if is_plus_group else str(age))
        given = rows.filter(pl.col(field.key).is_not_null())
        parts.append(given.with_columns(pl.col(field.key).alias(field.column.name), age=label))
    if "is_plus_group" in rows.columns:
        # One flag for a row of ages speaks of its oldest.
        is_oldest = pl.int_range(pl.len()).over("row") == pl.len().over("row") - 1
        flag = pl.when(is_oldest).then("is_plus_group")
        return pl.concat(parts).sort("row", maintain_order=True).with_columns(flag)
    filled = pl.concat_str(pl.col(field.key).is_not_null().cast(pl.Int8) for field in by_age)
    if gaps := rows.filter(filled.str.contains("10+1"))["source"].to_list():
        findings.warnings.append(
            f"{listed(gaps, 3)}: an age is empty. Write 0 if none were caught."
        )
    return pl.concat(parts).sort("row", maintain_order=True)


def _with_plus_groups(rows: pl.DataFrame, found: Findings) -> pl.DataFrame:
    marked = pl.col("age").str.ends_with("+")
    flag = pl.col("is_plus_group") if "is_plus_group" in rows.columns else pl.lit(None, pl.Boolean)
    found.add_problems(
        f"{source}: the age is '{age}' but is_plus_group is false. Correct one."
        for source, age in rows.filter(marked & ~flag).select("source", "age").iter_rows()
    )
    return rows.with_columns(
        is_plus_group=marked | flag.fill_null(False), age=pl.col("age").str.strip_suffix("+")
    )
