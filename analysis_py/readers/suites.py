"""The Great Expectations suites: the routine ones of the field dictionary, and those in files."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from analysis_py.analyses.validation import Suite
from analysis_py.project_files import Entry, declared_tables, meta_of
from analysis_py.readers.table.vocabulary import DIMENSIONS
from analysis_py.schemas import Tables


def suites_in(folder: Path) -> list[Suite]:
    """A file holds its suites as YAML documents."""
    written = [
        suite
        for path in sorted(folder.glob("*.yml"))
        for suite in yaml.safe_load_all(path.read_text(encoding="utf-8"))
    ]
    return [suite for suite in written if "expectations" in suite] + [
        _identity_suite(suite["table"], identity, expects)
        for suite in written
        for identity, expects in suite.get("identities", {}).items()
    ]


def routine_suites(tables: Tables) -> list[Suite]:
    """One for each table that the field dictionary declares."""
    return [
        {"table": name, "expectations": list(_routine(entry, tables[name].columns))}
        for name, entry in declared_tables("facts").items()
        if name in tables
    ]


def _routine(table: Entry, present: list[str]) -> Iterator[Suite]:
    """A summary of a large table may lack columns, or hold least_<name> and most_<name> of one."""
    meta = meta_of(table)
    if "filled_by" not in meta:
        yield _has_rows("at least one row")
    if key := meta.get("key"):
        many = len(key) > 1
        yield _expect(
            f"one row for each {', '.join(key)}",
            "compound_columns_to_be_unique" if many else "column_values_to_be_unique",
            **({"column_list": key} if many else {"column": key[0]}),
        )
    for name in (*meta.get("required", ()), *({"source"} & set(present))):
        article = "an" if name[0] in "aeio" else "a"
        yield _expect(f"{article} {name} on every row", "column_values_to_not_be_null", column=name)
    for column in table["columns"]:
        name, declared = column["name"], meta_of(column)
        if name in present:
            yield from _bounds(name, declared.get("least"), declared.get("most"))
            yield from _allowed_values(column)
        elif f"least_{name}" in present:
            yield from _bounds(f"least_{name}", declared.get("least"), None)
            yield from _bounds(f"most_{name}", None, declared.get("most"))


def _bounds(name: str, least: float | None, most: float | None) -> Iterator[Suite]:
    if most is not None:
        expects = f"{name} of at most {most}" if least is None else f"{name} from {least} to {most}"
    elif least is not None:
        expects = f"{name} of at least {least}" if least else f"no negative {name}"
    else:
        return
    yield _expect(
        expects, "column_values_to_be_between", column=name, min_value=least, max_value=most
    )


def _allowed_values(column: Entry) -> Iterator[Suite]:
    name, meta = column["name"], meta_of(column)
    allowed: object
    if name in DIMENSIONS:
        expects, allowed = f"a known {name}", {"$PARAMETER": name}
    elif "values" in meta and not meta.get("open") and column["data_type"] == "varchar":
        expects, allowed = f"{name} to be one of {', '.join(meta['values'])}", list(meta["values"])
    else:
        return
    yield _expect(expects, "column_values_to_be_in_set", column=name, value_set=allowed)


def _identity_suite(table: str, identity: str, expects: str) -> Suite:
    within = {"column_A": "allowed", "column_B": "miss", "or_equal": True}
    return {
        "table": table,
        "batch": "identities",
        "where": {"identity": identity},
        "expectations": [
            _expect(expects, "column_pair_values_a_to_be_greater_than_b", **within),
            _has_rows(f"rows to check for: {expects}"),
        ],
    }


def _has_rows(expects: str) -> Suite:
    return _expect(expects, "table_row_count_to_be_between", min_value=1)


def _expect(expects: str, kind: str, **kwargs: Any) -> Suite:
    return {"expects": expects, "type": f"expect_{kind}", "kwargs": kwargs}
