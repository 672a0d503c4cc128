"""The files of a new data folder: an empty table of each kind, and a guide to their columns."""

from collections import Counter
from collections.abc import Collection

from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.columns import Column, Table

# A column that this many tables have alike is described once.
_LEAST_SHARING = 4

_INTRODUCTION = """\
# A percid data folder

Fill in the tables that you have data for, and leave or delete the others. Then:

    percid check DIR           # seconds; reports every problem
    percid build --data DIR    # the warehouse, with your rows in it

- A table may be CSV, TSV, Excel or Parquet. Keep its rows in one file (`harvest.xlsx`), or in one
  for each year (`harvest_2026.xlsx`, `harvest_2027.csv`).
- Your row replaces a report's row with the same key. Give the parts, not their totals.
- Leave a cell empty if it is unknown. Zero means none.
- An assessment is a `.yml` file here or in `assessments/`. The shipped ones use your rows without
  any such file. To vary one, write `extends: erie_walleye_scaa` and the settings that differ.
"""


def template_files() -> dict[str, bytes]:
    files = {
        f"{name}.csv": ",".join(column.name for column in table.columns) + "\n"
        for name, table in TABLES.items()
    }
    files["README.md"] = f"{_INTRODUCTION}\n{column_guide('##')}"
    return {name: text.encode() for name, text in files.items()}


def column_guide(heading_mark: str) -> str:
    """Markdown; docs/data-folder.md holds the same text."""
    uses = Counter(_described(column) for table in TABLES.values() for column in table.columns)
    # Where tables differ in what a name means, only its most usual meaning is common.
    usual = {described[0]: described for described, _ in reversed(uses.most_common())}
    common = [each for each in uses if uses[each] >= _LEAST_SHARING and each in usual.values()]
    lines = ["Common columns", "", "These mean the same in each table that lists them.", ""]
    lines += ["| Column | Holds | Other headings |", "|---|---|---|"]
    lines += [f"| {' | '.join(each)} |" for each in common]
    guides = ["\n".join(lines) + "\n", *(_guide(table, common) for table in TABLES.values())]
    return "\n".join(f"{heading_mark} {guide}" for guide in guides)


def _guide(table: Table, common: Collection[tuple[str, str, str]]) -> str:
    lines = [table.name, "", _in_a_file(table.about)]
    if table.keys:
        lines.append(f"One row for each {', '.join(table.keys)}.")
    lines += [f"Needs {' or '.join(group)}." for group in table.needs]
    if table.by_age:
        lines.append(f"The ages may be columns (`2`, `age 3`, `7+`) that hold {table.by_age}.")
    shared = [column for column in table.columns if _described(column) in common]
    for kind, is_required in (("needed in every row", True), ("optional", False)):
        if names := [f"`{each.name}`" for each in shared if each.required == is_required]:
            lines.append(f"Common columns, {kind}: {', '.join(names)}.")
    lines += ["", "| Column | In every row | Holds | Other headings |", "|---|---|---|---|"]
    for column in (each for each in table.columns if each not in shared):
        name, holds, others = _described(column)
        lines.append(f"| {name} | {'yes' if column.required else ''} | {holds} | {others} |")
    return "\n".join(lines) + "\n"


def _described(column: Column) -> tuple[str, str, str]:
    return f"`{column.name}`", _holds(column), _others(column)


def _holds(column: Column) -> str:
    if_empty = "" if column.if_empty is None else f" Empty is {str(column.if_empty).lower()}."
    return _in_a_file(column.about) + if_empty


def _in_a_file(description: str) -> str:
    """The warehouse's null is a file's empty cell."""
    return (
        description.replace("Null ", "Empty ")
        .replace("a null ", "an empty ")
        .replace(" null", " empty")
    )


def _others(column: Column) -> str:
    # One heading for each other unit; the rest are spellings of those.
    by_factor: dict[str, str] = {}
    for heading, factor in column.units.items():
        by_factor.setdefault(factor, heading)
    by_factor.pop("1", None)
    return ", ".join(f"`{heading}`" for heading in (*column.other_headings, *by_factor.values()))
