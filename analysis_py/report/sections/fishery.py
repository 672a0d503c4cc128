"""What was observed: harvest against the TAC, effort, catch rates and ages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from analysis_py.analyses.fishery import year_ranges
from analysis_py.report import marks
from analysis_py.report.blocks import OBSERVED, SIMULATED, YEAR, Axis, Block, Figure, Note, Panel
from analysis_py.report.formats import words
from analysis_py.report.marks import Mark, Style
from analysis_py.report.source import Population, grouped, where, xy
from analysis_py.schemas import Row

_LATEST_COMPOSITIONS = 4
TAC = Style("TAC", marks.BLACK)
_SIMULATED_YEAR = Style("Years with simulated data", marks.VERMILION, opacity=0.18)
_WHOLE_LAKE = Style("Whole lake", marks.BLACK, width=2.2)
IN_UNITS = "($first is null or management_unit between $first and $last)"

# A stock's TAC is its units', or the lake's if the stock is just the part of the lake under TAC.
_TAC_OF_STOCK = """
with fished as (
    select distinct management_unit, outside.species is null as is_under_tac
    from fct_harvest
    left join (from agency_harvest where not in_tac_area) as outside
        using (species, lake, management_unit)
    where species = $species and lake = $lake
)
select year as x, sum(tac) as y, unit,
    if(count(harvest) = count(*), sum(harvest), null) as harvest
from tac_use
where species = $species and lake = $lake and agency is null and if(
    management_unit is null,
    (select bool_and(is_under_tac = coalesce(management_unit between $first and $last, true))
        from fished),
    coalesce(management_unit between $first and $last, true)
)
group by year, unit
order by year
"""


def own_data(population: Population) -> Iterator[Block]:
    if population.own_years:
        parts = (
            f"{words(row['name'])} {year_ranges(row['years'])}" for row in population.own_years
        )
        text = f"Added to the reports' figures, or in their place: {'; '.join(parts)}."
        yield Note("From the data folder", text, population.observed_tags())


def harvest_panel(population: Population, stock_id: str, wanted: str | None = None) -> Panel | None:
    """In the unit that most years have; of several, the one wanted or else the TAC's."""
    if not (rows := _harvest_of(population, stock_id)):
        return None
    tacs, gears = tacs_of(population, stock_id), _styles(population, "gear")
    units = [wanted, *(tac["unit"] for tac in tacs[-1:]), "fish", "kg"]
    unit = max(
        (each for each in units if each and each in rows[0]),
        key=lambda unit: sum(row[unit] is not None for row in rows),
    )
    bars = [(gears[part[0]["gear"]], xy(part, "year", unit)) for part in grouped(rows, "gear")]
    drawn = marks.stacked(bars) + marks.yearly(where(tacs, unit=unit), TAC)
    named = population.units.instead_of(unit)
    measure = "" if named == unit else " by number" if unit == "fish" else " by weight"
    axis = Axis(f"Harvest{measure}", named)
    return _by_year(population, population.stock_name(stock_id), axis, drawn, "harvest")


def years_without_harvest(population: Population, stock_id: str) -> str:
    return _gaps({row["year"] for row in _harvest_of(population, stock_id)}).strip()


def tacs_of(population: Population, stock_id: str) -> list[Row]:
    """Each year's TAC as `y`, with the harvest that counts against it."""
    return population.rows(_TAC_OF_STOCK, **population.units_of(stock_id))


def _harvest_of(population: Population, stock_id: str) -> list[Row]:
    return population.rows(
        f"""
        select year, gear,
            if(count(columns('harvest_(fish|kg|lb)$')) = count(*),
                sum(columns('harvest_(fish|kg|lb)$')), null) as '\\1'
        from fct_harvest
        where species = $species and lake = $lake and {IN_UNITS}
        group by year, gear
        order by gear, year
        """,
        **population.units_of(stock_id),
    )


def tac_use(population: Population) -> Iterator[Block]:
    rows = population.rows(f"""
        select agency, year as x, 100 * sum(harvest) / sum(tac) as y
        from tac_use
        where species = $species and lake = $lake and agency is not null
            and (management_unit is null or {IN_UNITS})
        group by agency, year, unit
        having count(harvest) = count(*) and sum(tac) > 0
        order by agency, year
    """)
    panels = [
        _by_year(
            population,
            population.warehouse.name(part[0]["agency"]),
            Axis("Share taken", "%"),
            marks.stacked([(Style(None, marks.GREY), part)])
            + marks.level(100, Style("The whole TAC", marks.BLACK, is_dashed=True)),
            "harvest",
            "allocation",
        )
        for part in grouped(rows, "agency")
    ]
    caption = "Each jurisdiction against its own TAC."
    yield Figure("Share of the TAC taken", caption, panels, may_be_table=True)


def effort(population: Population) -> Iterator[Block]:
    rows = population.rows(f"""
        select gear, effort_unit, management_unit, year as x,
            if(count(effort) = count(*), sum(effort), null) as y
        from fct_effort
        where species = $species and lake = $lake and {IN_UNITS}
        group by all
        order by all
    """)
    units = _styles(population, "management_unit")
    fisheries = grouped(rows, "gear", "effort_unit")
    # A lone year in another unit, such as Ontario's rod hours, is left to the tables.
    fisheries = [each for each in fisheries if len(grouped(each, "x")) > 1] or fisheries
    panels = [
        _by_year(
            population,
            population.warehouse.name(fishery[0]["gear"]),
            Axis("Effort", fishery[0]["effort_unit"]),
            marks.stacked(
                (units[part[0]["management_unit"]], part)
                for part in grouped(fishery, "management_unit")
            ),
            "effort",
        )
        for fishery in fisheries
    ]
    yield Figure(
        "Fishing effort",
        "Effort in different units is never added. A year is left out if any part of it is "
        f"unreadable.{_gaps({row['x'] for row in rows})}",
        panels,
        may_be_table=True,
    )


def catch_rates(population: Population) -> Iterator[Block]:
    rows = population.rows(f"""
        select gear, unit, level, management_unit, year as x, cpue as y
        from cpue
        where species = $species and lake = $lake
            and (level = 'lake' or level = 'unit' and management_unit is not null and {IN_UNITS})
        union all
        select gear, catch_rate_unit, 'lake', null, year, catch_rate
        from fct_catch_rate
        where species = $species and lake = $lake and management_unit is null
        qualify count(*) over (partition by gear, catch_rate_unit, year) = 1
        order by all
    """)
    yardstick = population.rows(
        "select distinct yardstick from sport_yardstick where species = $species and lake = $lake"
    )
    units = _styles(population, "management_unit")
    panels = []
    for fishery in grouped(rows, "gear", "unit"):
        drawn = []
        for part in grouped(where(fishery, level="unit"), "management_unit"):
            drawn += marks.yearly(part, units[part[0]["management_unit"]])
        drawn += marks.yearly(where(fishery, level="lake"), _WHOLE_LAKE)
        if yardstick and fishery[0]["unit"] == "fish_per_angler_hour":
            style = Style("Management plan's yardstick", marks.GREY, is_dashed=True)
            drawn += marks.level(yardstick[0]["yardstick"], style)
        title = population.warehouse.name(fishery[0]["gear"])
        y = Axis("Catch rate", words(fishery[0]["unit"]))
        panels.append(_by_year(population, title, y, drawn, "effort", "catch_rate"))
    yield Figure(
        "Catch rates",
        "Harvest per unit of effort. A pooled rate leaves out harvest without matching effort.",
        panels,
        may_be_table=True,
    )


def ages(population: Population) -> Iterator[Block]:
    gears = _styles(population, "gear")
    means = population.rows("""
        select gear, year as x, mean_age as y, is_lower_bound from mean_age
        where species = $species and lake = $lake and level = 'lake'
        order by all
    """)
    drawn = []
    for index, part in enumerate(grouped(means, "gear")):
        style = gears[part[0]["gear"]]
        bound = replace(style, label=f"{style.label}, at least", is_hollow=True)
        drawn += marks.yearly(where(part, is_lower_bound=False), style)
        apart = [row | {"x": row["x"] + 0.2 * (index % 3 - 1)} for row in part]
        drawn += marks.points(where(apart, is_lower_bound=True), bound)
    caption = "All areas, weighted by harvest."
    if where(means, is_lower_bound=True):
        caption += " “At least” counts the plus group at its first age, so the truth is higher."
    panel = _by_year(population, "", Axis("Mean age", "years"), drawn, "mean_age", "harvest_at_age")
    yield Figure("Mean age of the harvest", caption, [panel], may_be_table=True)

    simulated = population.simulated_years("harvest_at_age")
    shares = population.rows("""
        select year, gear, age as x, 100 * share as y, is_plus_group from age_composition
        where species = $species and lake = $lake and level = 'lake'
        order by all
    """)
    panels = [
        Panel(
            str(of_year[0]["year"]),
            [OBSERVED, *[SIMULATED] * (of_year[0]["year"] in simulated)],
            age_axis(of_year),
            Axis("Share of fish", "%"),
            marks.side_by_side(
                [(gears[each[0]["gear"]], each) for each in grouped(of_year, "gear")]
            ),
        )
        for of_year in grouped(shares, "year")[-_LATEST_COMPOSITIONS:]
    ]
    caption = "Each gear's harvest by age, over all areas, in the latest years that have ages."
    yield Figure("Age composition of the harvest", caption, panels, max(len(panels), 2))


def _by_year(population: Population, title: str, y: Axis, drawn: list[Mark], *facts: str) -> Panel:
    """A panel of observations, shaded in the years in which these facts are simulated."""
    shown = {round(item["x"]) for mark in drawn for item in mark.items if item["x"] is not None}
    shading = [
        mark
        for year in population.simulated_years(*facts)
        if year in shown
        for mark in marks.region(_SIMULATED_YEAR, x=year - 0.5, x2=year + 0.5)
    ]
    return Panel(title, [OBSERVED, *[SIMULATED] * bool(shading)], YEAR, y, shading + drawn)


def age_axis(rows: Sequence[Row]) -> Axis:
    names = {row["x"]: f"{row['x']}{'+' * bool(row.get('is_plus_group'))}" for row in rows}
    return Axis("Age", "years", names=dict(sorted(names.items())))


def _styles(population: Population, column: str) -> dict[str | int | None, Style]:
    """One colour for each gear or unit, the same in all of a chapter's figures."""
    rows = population.rows(f"""
        select distinct {column} as code from (
            from fct_harvest union all by name from fct_effort
            union all by name from fct_harvest_at_age union all by name from fct_mean_age
        )
        where species = $species and lake = $lake
        order by code
    """)
    name = population.warehouse.name if column == "gear" else _unit_name
    return {row["code"]: marks.category(name(row["code"]), i) for i, row in enumerate(rows)}


def _unit_name(unit: int | None) -> str:
    return "No management unit" if unit is None else f"Unit {unit}"


def _gaps(years: set[int]) -> str:
    missing = set(range(min(years), max(years))) - years if years else set()
    return f" There are no data for {year_ranges(missing)}." if missing else ""
