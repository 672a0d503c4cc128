"""Maps of harvest and effort by gear, and of the surveys' sets, in the latest year of each."""

import math
from bisect import bisect_right
from collections.abc import Iterator

from analysis_py.report import marks
from analysis_py.report.blocks import Axis, Block, Figure, Note, Panel
from analysis_py.report.formats import percent, words
from analysis_py.report.marks import Mark, Style
from analysis_py.report.sections.fishery import IN_UNITS
from analysis_py.report.source import Population, grouped, where, xy
from analysis_py.schemas import Row

_TITLES = {"harvest": "Harvest by grid", "effort": "Effort by grid", "sets": "Survey sets by grid"}
# Shares of the panel's total, so that one legend serves every gear and unit.
_BREAKS = (0.005, 0.01, 0.025, 0.05, 0.1)
_LABELS = ("Under 0.5%", "0.5 to 1%", "1 to 2.5%", "2.5 to 5%", "5 to 10%", "10% or more")
_CLASSES = [marks.ordered(label, index, len(_LABELS)) for index, label in enumerate(_LABELS)]
_NONE, _UNKNOWN = Style("None", marks.LIGHT_GREY), Style("Not reported, or withheld", "#ececec")
_SHORE = Style(None, marks.GREY, width=0.8)
_LONGITUDE, _LATITUDE = (Axis(title, from_zero=False) for title in ("Longitude", "Latitude"))

_LATEST = f"""
with sums as (
    select measure, coalesce(gear, survey) as gear, year, unit, status,
        west as x, east as x2, south as y, north as y2,
        if(count(amount) = count(*), sum(amount), null) as amount,
        list(distinct concat(management_unit, agency)) as fisheries
    from grid_totals
    where coalesce(species, $species) = $species and lake = $lake
        and (management_unit is null or {IN_UNITS})
    group by all
)
from sums
qualify year = max(year) over (partition by measure, gear)
order by all
"""
_CELLS_OF_LAKE = """
select west as x, east as x2, south as y, north as y2 from grid_totals
where lake = $lake and status = 'shown'
union
select min(longitude), max(longitude), min(latitude), max(latitude) from lake_outlines
where lake = $lake and grid is not null
group by shape
order by all
"""


def maps(population: Population) -> Iterator[Block]:
    if not population.warehouse.has_table("grid_totals"):
        return
    rows = population.rows(_LATEST)
    shore = population.rows(
        "from lake_outlines where lake = $lake and grid is null order by shape, point"
    )
    lake = [Mark("rect", _UNKNOWN, population.rows(_CELLS_OF_LAKE))]
    for line in grouped(shore, "shape"):
        lake += marks.curve(xy(line, "longitude", "latitude"), _SHORE)
    for measure, title in _TITLES.items():
        panels, remarks = [], []
        for own in _layers(where(rows, measure=measure)):
            name = f"{population.warehouse.name(own[0]['gear'])}, {own[0]['year']}"
            remarks += _left_off(name, own)
            if where(own, status="shown"):
                panels.append(_panel(population, name, own, lake))
        if panels:
            caption = (
                "Each 10-minute cell's share of the total of those fisheries that give places."
            )
            key = [*_CLASSES, _UNKNOWN]
            yield Figure(title, " ".join([caption, *remarks]), panels, columns=2, key=key)
        elif remarks:
            yield Note(title, " ".join(["No cell can be shown.", *remarks]))


def _layers(rows: list[Row]) -> Iterator[list[Row]]:
    """Each gear's rows in each unit; but a harvest by weight only if fish leave some of it out."""
    for of_gear in grouped(rows, "gear"):
        drawn: set[str] = set()
        for own in grouped(of_gear, "unit"):
            fisheries = {each for row in own for each in row["fisheries"]}
            if own[0]["measure"] != "harvest" or fisheries - drawn:
                yield own
            drawn |= fisheries


def _total(rows: list[Row]) -> float:
    return sum(row["amount"] or 0 for row in rows)


def _left_off(name: str, rows: list[Row]) -> list[str]:
    reasons = {
        "withheld": "is withheld to keep fishers' business private",
        "not_placed": "has no place",
    }
    parts = [
        f"{percent(_total(part) / _total(rows))} {reason}"
        for status, reason in reasons.items()
        if _total(part := where(rows, status=status))
    ]
    return [f"{name}: {', and '.join(parts)}."] if parts else []


def _panel(population: Population, name: str, rows: list[Row], lake: list[Mark]) -> Panel:
    total = _total(rows)
    cells = [row for row in where(rows, status="shown") if row["amount"] is not None]
    by_style: dict[Style, list[Row]] = {}
    for row in cells:
        style = _CLASSES[bisect_right(_BREAKS, row["amount"] / total)] if row["amount"] else _NONE
        by_style.setdefault(style, []).append({edge: row[edge] for edge in ("x", "x2", "y", "y2")})
    return Panel(
        f"{name}: {total:,.0f} {words(rows[0]['unit'])}",
        population.observed_tags(),
        _LONGITUDE,
        _LATITUDE,
        [*lake, *(Mark("rect", style, items) for style, items in by_style.items())],
        x_length=math.cos(math.radians(lake[0].items[0]["y"])),
    )
