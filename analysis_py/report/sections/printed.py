"""The Lake Erie reports' tables, from the warehouse's wide tables, at the printed precision."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from analysis_py.analyses.fishery import year_ranges
from analysis_py.report import blocks
from analysis_py.report.blocks import Block, Table
from analysis_py.report.formats import MISSING, number, words
from analysis_py.report.source import Population, Warehouse, grouped
from analysis_py.schemas import Row

INTRODUCTION = (
    "Regenerated from the warehouse, for the latest years. Totals are sums of their parts, so they "
    "can differ from the print by rounding or by an erratum. The reports' means take in years that "
    "they do not print. Ontario's sport effort since 2014 is in rod hours, and in no total."
)
TERMS_OF_USE = (
    "The Lake Erie reports call their data provisional. They ask that the agencies be contacted "
    "for complete data, and before perch data are used or cited."
)

# The task groups print about a decade.
_YEARS = 11
_HEADINGS = {
    **{code: code.upper() for code in ("mi", "oh", "on", "pa", "ny")},
    **{f"mu{unit}": f"Unit {unit}" for unit in range(1, 5)},
    "management_unit": "Unit",
    "age_group": "Age",
    "tac_area": "TAC area",
    "east": "Units 4 and 5",
    "tac": "TAC",
    "pct": "%",
    "lb": "lb",
    "gill_net_small_mesh": "Small mesh",
    "gill_net_large_mesh": "Large mesh",
    "harvest_lb": "Harvest (lb)",
    "harvest_tonnes": "Harvest (t)",
    "fishing_mortality": "F",
    "exploitation_rate": "u",
    "max_exploitation_rate": "Highest u",
    "survival": "S",
}
_KEYS = ("year", "quantity", "measure", "management_unit", "gear", "age_group")
# Ontario's sport effort is in angler hours early and in rod hours late, which have no one mean.
_WITH_ROD_HOURS = ("walleye_table_3", "walleye_table_4")
_NOT_SHOWN = ("basis", "estimated_by", "is_indicative", "is_simulated")

Format = Callable[[Row, str], str]


def _fixed(decimals: int, divisor: float = 1) -> Format:
    return lambda row, column: number(row[column] and row[column] / divisor, decimals)


def _by_ending(ending: str, matching: Format, other: Format) -> Format:
    return lambda row, column: (matching if column.endswith(ending) else other)(row, column)


def _by_measure(row: Row, column: str) -> str:
    return number(row[column], 1 if row["measure"] == "rate" else 0)


def _abundance(row: Row, column: str) -> str:
    is_fish = column.startswith(("age", "total"))
    return _fixed(3, 1e6 if is_fish else 1)(row, column)


# Each table's number, subject, the years shown, and the format of its cells.
_WALLEYE: Sequence[tuple[str, str, int, Format]] = (
    ("1", "TAC and harvest (fish)", _YEARS, _fixed(0)),
    ("2", "Harvest (thousand fish)", _YEARS, _fixed(0, 1e3)),
    (
        "3",
        "Effort (sport in thousand hours, commercial in km of gill net)",
        _YEARS,
        _by_ending("sport", _fixed(0, 1e3), _fixed(0)),
    ),
    (
        "4",
        "Catch rates (sport in fish per hour, commercial in fish per km)",
        _YEARS,
        _by_ending("sport", _fixed(2), _fixed(1)),
    ),
    ("5", "Harvest at age (fish)", 1, _fixed(0)),
    ("6", "Age composition (%)", 1, _fixed(1)),
    ("7", "Mean age (years)", _YEARS, _fixed(2)),
)
_PERCH: Sequence[tuple[str, str, int, Format]] = (
    ("1.1", "Harvest by jurisdiction", _YEARS - 1, _fixed(0)),
    *(
        (
            f"1.{unit + 1}",
            f"Unit {unit}: harvest, effort (hours, lifts, km), "
            "rate (fish per hour, kg per lift or km)",
            _YEARS - 1,
            _by_measure,
        )
        for unit in range(1, 5)
    ),
    ("1.6", "Harvest at age", 1, _by_ending("pct", _fixed(1), _fixed(0))),
)


def sections(warehouse: Warehouse) -> list[tuple[str | None, Iterable[Block]]]:
    return [
        ("Lake Erie walleye", _walleye_tables(warehouse)),
        ("Lake Erie yellow perch", _perch_tables(warehouse)),
    ]


def _walleye_tables(warehouse: Warehouse) -> Iterator[Block]:
    population = Population(warehouse, "walleye", "erie")
    yield from _observed(population, "walleye", _WALLEYE)
    yield from _estimated(warehouse, "walleye", "8", "Abundance at age (million fish)")


def _perch_tables(warehouse: Warehouse) -> Iterator[Block]:
    population = Population(warehouse, "yellow_perch", "erie")
    yield from _observed(population, "perch", _PERCH)
    yield from _estimated(warehouse, "perch", "1.7", "Abundance at age (million fish)")


def _observed(
    population: Population, species: str, layouts: Sequence[tuple[str, str, int, Format]]
) -> Iterator[Table]:
    for table_id, subject, years, form in layouts:
        table = _table_name(species, table_id)
        rows = population.rows(
            f"from {table} qualify dense_rank() over (order by year desc) <= {years} order by rowid"
        )
        title = f"{species.capitalize()} Table {table_id}. {subject}"
        if years == 1 and rows:
            title += f" in {rows[0]['year']}"
            rows = [row | {"year": None} for row in rows]
        note = ""
        if rows and not any(key in rows[0] for key in _KEYS[1:]):
            mean, note = _mean_row(population, table)
            rows.append(mean)
        yield _laid_out(title, table, rows, form, population.observed_tags(), note)


def _mean_row(population: Population, table: str) -> tuple[Row, str]:
    [mean] = population.rows(
        f"select list(year) as year, avg(columns(* exclude year)) from {table}"
    )
    note = f" The mean is of {year_ranges(mean['year'])}, where there is a figure."
    if table in _WITH_ROD_HOURS:
        mean |= {column: None for column in mean if column.endswith("on_sport")}
    return mean | {"year": "mean"}, note


def _estimated(warehouse: Warehouse, species: str, table_id: str, subject: str) -> Iterator[Table]:
    """Each report's, and each fit's that can carry advice."""
    table = _table_name(species, table_id)
    rows = warehouse.rows(f"""
        from {table} where not is_indicative
        qualify dense_rank() over (partition by estimated_by order by year desc) <= {_YEARS}
        order by rowid
    """)
    for source in grouped(rows, "estimated_by"):
        name = source[0]["estimated_by"]
        tags = warehouse.tags({"assessment_id": name, "report_id": name}, blocks.PUBLISHED)
        whose = name if name in warehouse.assessments else warehouse.report_name(name)
        title = f"{species.capitalize()} Table {table_id}. {subject}: {whose}"
        yield _laid_out(title, table, source, _abundance, tags)


def _table_name(species: str, table_id: str) -> str:
    return f"{species}_table_{table_id.replace('.', '_')}"


def _laid_out(
    title: str, table: str, rows: list[Row], form: Format, tags: list[str], note: str = ""
) -> Table:
    filled = [name for name in (rows or [{}])[0] if any(row[name] is not None for row in rows)]
    keys = [name for name in filled if name in _KEYS]
    values = [name for name in filled if name not in (*_KEYS, *_NOT_SHOWN)]
    split = [("", _heading(key)) for key in keys] + [_split(name) for name in values]
    body = []
    for previous, row in zip([None, *rows], rows, strict=False):
        # The first key is not repeated down the page.
        is_repeat = len(keys) > 1 and previous is not None and previous[keys[0]] == row[keys[0]]
        cells = ["All" if row[key] is None else _heading(str(row[key])) for key in keys]
        body.append(["" if is_repeat else cells[0], *cells[1:], *(form(row, v) for v in values)])
    return Table(
        title,
        f"Every year is in {table}. A dash ({MISSING}) is no figure, which is not a zero.{note}",
        [heading for _, heading in split],
        body,
        text_columns=range(len(keys)),
        groups=[(group, len(list(run))) for group, run in groupby(group for group, _ in split)],
        tags=tags,
    )


def _split(column: str) -> tuple[str, str]:
    """A column's name as a heading over a heading: mu1_oh_sport is 'Sport, unit 1' over 'OH'."""
    if column in _HEADINGS or column == "total":
        return "", _heading(column)
    if column.startswith("age_"):
        return "Age", words(column[4:]).replace(" plus", "+")
    first, _, rest = column.replace("tac_area", "tac area").partition("_")
    who, _, fishery = rest.partition("_")
    if fishery in ("sport", "commercial", "all"):
        place = _heading(first).lower()
        if fishery == "sport" and first != "lake":
            return f"Sport, {place}", _heading(who)
        return _heading(fishery), "Total" if first == "lake" else _heading(first)
    return _heading(first.replace(" ", "_")), _heading(rest)


def _heading(code: str) -> str:
    return _HEADINGS.get(code, words(code).capitalize())
