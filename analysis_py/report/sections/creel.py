"""What the creel surveys estimated, and the harvests that only repeat a survey."""

from collections.abc import Iterator
from dataclasses import replace

from analysis_py.analyses.fishery import year_ranges
from analysis_py.report import marks
from analysis_py.report.blocks import YEAR, Axis, Block, Figure, Panel, Table
from analysis_py.report.formats import MISSING, number, words
from analysis_py.report.sections.fishery import IN_UNITS
from analysis_py.report.source import Population, grouped, where
from analysis_py.schemas import Row

_AXES = {
    "harvest_fish": Axis("Harvest", "fish"),
    "angler_hours": Axis("Effort", "angler_hours"),
    "catch_rate": Axis("Catch rate", "fish_per_angler_hour"),
}
_FISHERY = ("agency", "management_unit")
# Points of several fisheries in one year stand side by side, within this much of it.
_SPREAD_YEARS = 0.4


def estimates(population: Population) -> Iterator[Block]:
    if not population.warehouse.has_table("creel_estimates"):
        return
    # Effort and catch rate are those of the anglers who seek the species, where they are known.
    rows = population.rows(f"""
        select *, estimate as y, lower as low, upper as high from creel_estimates
        where species = $species and lake = $lake and {IN_UNITS}
        qualify anglers = if(
            quantity = 'harvest_fish',
            'all',
            max(anglers) over (partition by year, management_unit, agency)
        )
        order by agency, management_unit, year, area, try_cast(period as int), period, day_type
    """)
    fisheries = grouped(where(rows, level="fishery"), *_FISHERY)
    carried, tags = _carried(population), population.observed_tags("harvest")
    panels = []
    for quantity, axis in _AXES.items():
        drawn = []
        for index, own in enumerate(fisheries):
            style = marks.category(_name(population, own[0]), index)
            shift = _SPREAD_YEARS * ((index + 0.5) / len(fisheries) - 0.5)
            drawn += marks.points(_at(where(own, quantity=quantity), shift), style)
            if quantity == "harvest_fish":
                repeats = where(carried, source_cell=None, **{key: own[0][key] for key in _FISHERY})
                hollow = replace(style, label=f"{style.label}, carried forward", is_hollow=True)
                drawn += marks.points(_at(repeats, shift), hollow)
        panels.append(Panel(axis.title, tags, YEAR, axis, drawn))
    caption = "With 95% intervals, which are of sampling error alone."
    if where(rows, anglers="seeking"):
        caption += " Effort and catch rate are of those who sought the species, if that was asked."
    if remarked := [row["year"] for row in rows if row["remark"]]:
        caption += f" The strata name the gaps in the sampling of {year_ranges(remarked)}."
    yield Figure("Creel survey estimates", caption, panels, may_be_table=True)
    yield _strata(population, where(rows, level="stratum", quantity="harvest_fish"), tags)


def carried_forward(population: Population, stock_id: str) -> str:
    """A sentence for a figure of the stock's harvest."""
    if not population.warehouse.has_table("creel_estimates"):
        return ""
    rows = _carried(population, **population.units_of(stock_id))
    return " ".join(
        f"{population.warehouse.name(own[0]['agency'], 'Some')} {words(own[0]['gear'])} harvest is"
        f" carried forward from an earlier survey in {year_ranges(row['year'] for row in own)}."
        for own in grouped(rows, "agency", "gear")
    )


def _carried(population: Population, **units: int | None) -> list[Row]:
    return population.rows(
        f"""
        select *, harvest_fish as y from fct_harvest
        where species = $species and lake = $lake and carried_from is not null and {IN_UNITS}
        order by agency, gear, year
        """,
        **units,
    )


def _at(rows: list[Row], shift: float) -> list[Row]:
    return [row | {"x": row["year"] + shift} for row in rows]


def _name(population: Population, row: Row) -> str:
    return population.fishery_name({key: row[key] for key in _FISHERY}, "The survey")


def _strata(population: Population, rows: list[Row], tags: list[str]) -> Table:
    return Table(
        "Creel survey strata",
        "",
        (
            *("Fishery", "Year", "Stratum", "Design", "Days", "Sampled", "Interviews"),
            *("Harvest (fish)", "Standard error", "Remark"),
        ),
        [
            (
                _name(population, row),
                str(row["year"]),
                ", ".join(words(row[key]) for key in ("area", "period", "day_type") if row[key]),
                words(row["design"]) or MISSING,
                *(number(row[key]) for key in ("days", "days_sampled", "interviews", "y", "se")),
                row["remark"] or "",
            )
            for row in rows
        ],
        text_columns=(0, 1, 2, 3, 9),
        tags=tags,
        is_folded=True,
    )
