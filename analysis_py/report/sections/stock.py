"""The size of the stock: abundance at age, recruitment and spawning biomass."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from analysis_py.report import blocks, marks
from analysis_py.report.blocks import YEAR, Axis, Block, Figure, Panel, Table, Tags
from analysis_py.report.formats import MISSING, amount, capitalised, number, words
from analysis_py.report.marks import Style
from analysis_py.report.sections.status import standings
from analysis_py.report.source import Population, by_source, grouped, where, xy
from analysis_py.schemas import Row

# A stock with several regressions shows that of the first method here that it has.
_METHODS = ["log_log", "through_origin"]
_FROM_ABUNDANCE = Style("From the reports' abundance, at assumed weights", marks.GREY)
_PRINTED = {
    "spawning_biomass": Style("The report's estimate", marks.BLACK),
    "projected_spawning_biomass": Style("The report's projection", marks.BLACK, is_hollow=True),
}
_PRINTED_LIMIT = Style("The report's limit", marks.BLACK, is_dashed=True, width=1.2)


def abundance_at_age(population: Population) -> Iterator[Block]:
    rows = population.rows("""
        select stock_id, report_id, assessment_id, age, year as x, estimate as y
        from (from published_estimates union all by name from estimates)
        where stock_id in $stocks and label = 'abundance' and age is not null
            and coalesce(fleet, sex, area) is null
        order by stock_id, report_id, assessment_id, age, year
    """)
    series = [
        each
        for each in grouped(rows, "stock_id", "report_id", "assessment_id")
        if len(grouped(each, "x")) > 1
    ]
    # Stocks share a figure, and so a legend, only if they share their ages.
    for ages in dict.fromkeys(_ages(each) for each in series):
        styles = [
            marks.ordered(f"Age {age}{'+' * (age == ages[-1])}", index, len(ages))
            for index, age in enumerate(ages)
        ]
        panels = [
            Panel(
                population.heading(each[0]),
                population.warehouse.tags(each[0], blocks.PUBLISHED),
                YEAR,
                Axis("Abundance", population.units.numbers),
                marks.stacked(list(zip(styles, grouped(each, "age"), strict=True))[::-1]),
            )
            for each in series
            if _ages(each) == ages
        ]
        yield Figure(
            "Abundance at age",
            "Fish at the start of each year. A series that reaches the year of its advice ends "
            "with a projection.",
            panels,
            1 if len(panels) <= 3 else 2,
        )


def _ages(rows: list[Row]) -> tuple[int, ...]:
    return tuple(sorted({row["age"] for row in rows}))


def _with_origin(table: str) -> str:
    """An advice table with one key, never null, for its report or fit."""
    return f"(select *, coalesce(report_id, assessment_id) as origin from {table})"


def recruitment_regressions(population: Population) -> Iterator[Block]:
    rows = population.rows(
        f"""
        with best as (
            from {_with_origin("recruitment_regressions")}
            where stock_id in $stocks and is_used and method in $methods
            qualify row_number() over (
                partition by stock_id, origin
                order by list_position($methods, method), r_squared desc, series
            ) = 1
        ),
        index_units as (
            select series, min(index_unit) as index_unit from fct_survey_index
            where species = $species
            group by series
        )
        select points.*, r_squared, index_unit, lower, upper
        from {_with_origin("recruitment_points")} as points
        inner join best using (stock_id, origin, method, series)
        left join {_with_origin("recruitment_forecasts")}
            using (stock_id, origin, method, series, recruitment_year)
        left join index_units using (series)
        order by index_value, points.recruitment_year
        """,
        methods=_METHODS,
    )
    panels = [_regression(population, each) for each in by_source(rows, latest_only=False)]
    yield Figure(
        "Recruitment against a survey of young fish",
        "percid's regressions; of several surveys, the best fitting is drawn. The advice may use "
        "another forecast. "
        "Forecasts are labelled with the year of recruitment. Their bars are 95% prediction "
        "intervals on logarithmic axes, and two standard errors of the slope on plain ones.",
        panels,
    )


def _regression(population: Population, rows: list[Row]) -> Panel:
    first, warehouse = rows[0], population.warehouse
    is_log = first["method"] == "log_log"
    rows = [
        row
        for row in rows
        if (row["index_value"] or not is_log)
        and (row["is_used"] or row["recruitment_year"] >= row["year"])
    ]
    style = warehouse.style(first, "Regression")
    forecasts = [
        {"x": row["index_value"], "y": row["fitted"], "low": row["lower"], "high": row["upper"]}
        | {"text": row["recruitment_year"]}
        for row in where(rows, is_used=False)
    ]
    estimated = xy(where(rows, is_used=True), "index_value", "recruits")
    return Panel(
        f"{population.heading(first)} (R² {number(first['r_squared'], 2)})",
        warehouse.tags(first),
        Axis(capitalised(words(first["series"])), first["index_unit"], is_log=is_log),
        Axis("Recruits", population.units.numbers, is_log=is_log),
        marks.curve(xy(rows, "index_value", "fitted"), style)
        + marks.points(estimated, Style("Year class", marks.GREY))
        + marks.points(forecasts, Style("Forecast", marks.GREEN))
        + marks.labels(row | {"y": row["high"]} for row in forecasts),
    )


def stock_and_recruits(population: Population) -> Iterator[Block]:
    rows = population.rows(f"""
        with drawn as (
            select *, 'point' as kind from {_with_origin("stock_recruit_points")}
            union all by name
            select *, 'curve' as kind from {_with_origin("stock_recruit_curves")}
        )
        select drawn.*, coalesce(is_default, false) as is_default
        from drawn
        left join (from {_with_origin("reference_points")} where is_default)
            using (stock_id, origin, stock_recruit_model)
        where stock_id in $stocks
        order by is_default desc, drawn.stock_recruit_model, ssb_kg
    """)
    panels = []
    for source in by_source(rows):
        first = source[0]
        year_classes = where(source, kind="point", stock_recruit_model=first["stock_recruit_model"])
        drawn = marks.points(
            xy(year_classes, "ssb_kg", "recruits"), Style("Year class", marks.GREY)
        )
        for curve in reversed(grouped(where(source, kind="curve"), "stock_recruit_model")):
            style = Style("Other curves that pass their checks", marks.LIGHT_GREY, width=1)
            if curve[0]["is_default"]:
                style = population.warehouse.style(first, "Curve in use")
            drawn += marks.curve(xy(curve, "ssb_kg", "recruits"), style)
        x = Axis("Spawning biomass", population.units.spawning)
        y = Axis("Recruits", population.units.numbers)
        tags = population.warehouse.tags(first)
        panels.append(Panel(population.heading(first), tags, x, y, drawn))
    yield Figure(
        "Stock and recruits",
        "All curves are fitted by percid. Spawning biomass is abundance times weights and "
        "maturity, which are assumed unless a data folder gives them.",
        panels,
    )


def spawning_biomass(population: Population) -> Iterator[Block]:
    """Of the stocks that have more to show than their own pages do."""
    on_own_pages = [
        spawning_panel(population, row["stock_id"], row["estimated_by"])
        for row, *_ in standings(population.warehouse)
        if row["stock_id"] in population.stocks and not row["is_msy"]
    ]
    panels = [spawning_panel(population, stock_id) for stock_id in population.stocks]
    panels = [panel for panel in panels if panel not in on_own_pages]
    drawn = [mark for panel in panels for mark in panel.marks if mark.items]
    caption = "Bands are 95% intervals."
    if any(mark.style == _FROM_ABUNDANCE for mark in drawn):
        caption += (
            " Judge each series by the limit of its own colour: the reports and percid's fits "
            "differ in scale. The grey line rests on assumed weights and maturity, and takes years "
            "that the latest report lacks from an earlier one."
        )
    has_limit = any(mark.items[0]["x"] is None for mark in drawn)
    yield Figure(f"Spawning biomass{' against its limit' * has_limit}", caption, panels)


def spawning_panel(population: Population, stock_id: str, source: str | None = None) -> Panel:
    """Every source's spawning biomass and limit, or only one fit's, or only the reports'."""
    warehouse = population.warehouse

    def shown(query: str) -> list[Row]:
        fit = source if source in warehouse.assessments else None
        rows = population.rows(query, stock_id=stock_id)
        return [row for row in rows if source is None or row.get("assessment_id") == fit]

    ours = shown("""
        select assessment_id, year as x, estimate as y, lower as low, upper as high
        from estimates
        where stock_id = $stock_id and label = 'spawning_biomass'
            and coalesce(age::varchar, fleet, sex, area) is null
        order by all
    """)
    printed = shown("""
        select report_id, label, year as x, estimate as y from published_estimates
        where stock_id = $stock_id and label in ('spawning_biomass', 'projected_spawning_biomass')
    """)
    derived = shown("""
        select distinct year_class as x, ssb_kg as y from stock_recruit_points
        where stock_id = $stock_id and basis = 'published'
        qualify year = max(year) over ()
    """)
    limits = shown("""
        from rah where stock_id = $stock_id and basis != 'update'
        qualify year = max(year) over (partition by basis)
    """)
    drawn = marks.yearly(derived, _FROM_ABUNDANCE)
    tags = warehouse.tags_of(printed, blocks.PUBLISHED) + [blocks.FROM_PUBLISHED] * bool(derived)
    for fit in grouped(ours, "assessment_id"):
        drawn += marks.yearly(fit, warehouse.style(fit[0]))
        tags += warehouse.tags(fit[0])
    for label, style in _PRINTED.items():
        drawn += marks.points(where(printed, label=label), style)
    for row in limits:
        # Dashed where the series is solid, and the other way round.
        own = warehouse.style(row, "Limit")
        own = replace(own, is_dashed=not own.is_dashed, width=1.2)
        is_ours = row["basis"] == "refit" or row["stock_recruit_model"]
        drawn += marks.level(row["limit_ssb_kg"], own if is_ours else _PRINTED_LIMIT)
    y = Axis("Spawning biomass", population.units.spawning)
    return Panel(population.stock_name(stock_id), tags, YEAR, y, drawn)


def reference_points(population: Population) -> Iterator[Block]:
    ours = population.rows("from reference_points where stock_id in $stocks and is_default")
    printed = population.rows("""
        select stock_id, report_id, 'published' as basis, reports.year, null as assessment_id,
            null as stock_recruit_model,
            max(estimate) filter (where label = 'f_msy') as f_msy,
            max(estimate) filter (where label = 'unfished_spawning_biomass') as ssb0_kg,
            max(estimate) filter (where label = 'b_msy') as b_msy_kg
        from published_estimates inner join dim_report as reports using (report_id)
        where stock_id in $stocks
        group by all
        having ssb0_kg is not null
    """)
    listed = [
        (row, population.warehouse.tags(row, blocks.PUBLISHED)) for [row] in by_source(printed)
    ]
    listed += [(row, population.warehouse.tags(row)) for row, *_ in by_source(ours)]
    spawners = partial(amount, unit=population.units.spawning)
    yield Table(
        "Reference points",
        "As printed, and as percid computes them. Ours rest on weights and maturity, which are "
        "assumed unless a data folder gives them. In brackets are 95% intervals, which take in "
        "the uncertainty of the curve's parameters and nothing else.",
        ["Stock and source", "Basis", "Curve", "Fmsy", "Unfished spawning biomass", "Bmsy"],
        [
            [
                population.heading(row),
                Tags(tags),
                capitalised(words(row["stock_recruit_model"])) or MISSING,
                _with_interval(row, "f_msy{}", partial(number, decimals=3)),
                _with_interval(row, "ssb0{}_kg", spawners),
                _with_interval(row, "b_msy{}_kg", spawners),
            ]
            for row, tags in sorted(listed, key=lambda entry: entry[0]["stock_id"])
        ],
        text_columns=(0, 1, 2),
    )


def _with_interval(row: Row, column: str, shown: Callable[[float | None], str]) -> str:
    """`column` has braces where the names of the ends differ from the estimate's."""
    estimate, lower, upper = (row.get(column.format(end)) for end in ("", "_lower", "_upper"))
    if lower is None:
        return shown(estimate)
    reach = "or more" if upper is None else f"to {shown(upper)}"
    return f"{shown(estimate)} ({shown(lower)} {reach})"
