"""A user's additions to the shipped lists: codes, stocks and assumptions."""

from collections.abc import Iterator
from itertools import combinations

import polars as pl

from analysis_py.readers.findings import Findings, names_a_row, quoted
from analysis_py.readers.shipped import shipped_tables
from analysis_py.readers.table.cells import UnreadableError, misspelt, near_miss, squash
from analysis_py.readers.table.vocabulary import DIMENSIONS, Vocabulary, split, unit_number
from analysis_py.schemas import INPUTS, Row, Tables, table_of

MOST_NEW_CODES = 200

# Least and most, by the assumption's name or else its unit.
_RANGES = {
    "fishing_year_start_month": (1, 12),
    "natural_mortality": (0, 5),
    "recruit_observation_cv": (0, 2),
    "round_kg_per_landed_kg": (1, 10),
    "proportion": (0, 1),
}


def declared_codes(codes: pl.DataFrame, vocabulary: Vocabulary, findings: Findings) -> pl.DataFrame:
    """The codes table with each code as the vocabulary now spells it."""
    rows = codes.rows(named=True)
    shipped = {
        (dimension, code): name
        for dimension, code, name in shipped_tables()["codes"]["dimension", "code", "name"].rows()
    }
    for row in rows:
        dimension, code, source = row["dimension"], row["code"], row["source"]
        if dimension == "management_unit":
            try:
                code = str(unit_number(code))
            except UnreadableError as error:
                findings.problems.append(f"{source}, column 'code': {quoted(code)} {error}")
        row["code"] = vocabulary.declare(dimension, code, row["name"])
        if name := shipped.get((dimension, row["code"])):
            _keep_name(row, name, findings)
    for row in rows:
        findings.add_problems(_add_spellings(row, vocabulary))
    return table_of(rows, codes.schema)


def _keep_name(row: Row, shipped_name: str, findings: Findings) -> None:
    """A shipped code is renamed only by words. A number there is an agency's code for it."""
    name, code, source = row["name"], row["code"], row["source"]
    if name and not any(map(str.isalpha, name)):
        findings.warnings.append(
            f"{source}: {quoted(name)} is taken as another spelling of {code}, and not as its name."
            " Head that column 'spellings'."
        )
        row["spellings"], name = "; ".join([*split(row["spellings"]), name]), None
    elif name and name != shipped_name:
        findings.notes.append(f"{source}: {code} is named {quoted(name)}, not '{shipped_name}'.")
    row["name"] = name or shipped_name


def _add_spellings(row: Row, vocabulary: Vocabulary) -> list[str]:
    problems = []
    for spelling in split(row["spellings"]):
        meaning = vocabulary.spell(row["dimension"], row["code"], spelling)
        if row["dimension"] == "management_unit":
            meaning = str(vocabulary.unit(spelling)) if meaning.isdigit() else meaning
        if meaning != row["code"]:
            problems.append(
                f"{row['source']}, column 'spellings': {quoted(spelling)} stands for {meaning}"
                " already. Take it out."
            )
    return problems


def declared_stocks(stocks: pl.DataFrame, vocabulary: Vocabulary) -> pl.DataFrame:
    spelled = [vocabulary.declare("stock_id", stock_id, None) for stock_id in stocks["stock_id"]]
    return stocks.with_columns(stock_id=pl.Series(spelled, dtype=pl.String))


def new_codes(tables: Tables, vocabulary: Vocabulary, findings: Findings) -> pl.DataFrame:
    """Rows for the codes table: the codes that are in use but in no list."""
    rows = []
    for dimension in DIMENSIONS:
        uses = []
        for frame in tables.values():
            if dimension in frame.columns and frame.height:
                for row in frame[dimension].arg_unique():
                    code = frame[dimension][row]
                    if code is not None and not vocabulary.known(dimension, str(code)):
                        uses.append((str(code), frame["source"][row]))
        first_use: dict[str, str] = {}
        # A sum of records has its codes from their rows, which are the place to look.
        for code, source in sorted(uses, key=lambda use: not names_a_row(use[1])):
            first_use.setdefault(code, source)
        if len(first_use) > MOST_NEW_CODES:
            findings.problems.append(
                f"{next(iter(first_use.values()))}, column '{dimension}': over {MOST_NEW_CODES}"
                " new codes. If the column is the right one, list them in the codes table."
            )
            continue
        findings.add_problems(
            f"{first_use[other]}, column '{dimension}': '{other}' is nearly the same as '{one}'"
            f" ({first_use[one]}). Spell them alike, or list both in the codes table."
            for one, other in combinations(first_use, 2)
            if squash(one.removeprefix("lake_")) == squash(other.removeprefix("lake_"))
            or near_miss(other, [one])
        )
        findings.add_warnings(
            f"{source}: '{code}' is a new {dimension}." for code, source in first_use.items()
        )
        rows += [
            {"dimension": dimension, "code": code, "name": code, "source": source}
            for code, source in first_use.items()
        ]
    return table_of(rows, INPUTS["codes"].columns)


def with_shipped_units(assumptions: pl.DataFrame) -> pl.DataFrame:
    """A value is in the shipped row's unit, whether or not its own row says so."""
    shipped = pl.col("name").replace_strict(_units(), default=None, return_dtype=pl.String)
    return assumptions.with_columns(unit=pl.coalesce(shipped, "unit"))


def _units() -> dict[str, str]:
    return dict(shipped_tables()["assumptions"].select("name", "unit").iter_rows())


def assumption_problems(assumptions: pl.DataFrame) -> Iterator[str]:
    shipped = shipped_tables()["assumptions"]
    units = _units()
    by_age = set(shipped.filter(pl.col("age").is_not_null())["name"]) | {"natural_mortality"}
    signed = set(shipped.filter(pl.col("value") < 0)["name"])
    for row in assumptions.iter_rows(named=True):
        name, value, place = row["name"], row["value"], row["source"]
        if name not in units:
            hint = f" Did you mean '{meant}'?" if (meant := misspelt(name, units)) else ""
            yield (
                f"{place}, column 'name': there is no assumption '{name}'.{hint}"
                " The warehouse's assumptions table lists them."
            )
            continue
        least, most = _RANGES.get(name) or _RANGES.get(units[name]) or (0, float("inf"))
        if row["unit"] and units[name] and squash(row["unit"]) != squash(units[name]):
            yield (
                f"{place}, column 'unit': {name} is in '{units[name]}', not {quoted(row['unit'])}."
                " Give the value in that unit."
            )
        elif name not in signed and not least <= value <= most:
            allowed = f"from {least} to {most}" if most < float("inf") else "0 or more"
            yield f"{place}, column 'value': {name} must be {allowed}, not {value:g}."
        elif units[name] in ("month", "year") and value % 1:
            yield f"{place}, column 'value': {name} must be a whole number, not {value:g}."
        elif row["age"] is not None and name not in by_age:
            yield f"{place}, column 'age': {name} does not depend on age. Leave the cell empty."
