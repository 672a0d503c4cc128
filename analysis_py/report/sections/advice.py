"""From abundance to quota: the control rule, the RAH in detail, and the risk of other policies."""

from collections.abc import Iterator

from analysis_py.report import marks
from analysis_py.report.blocks import (
    SIMULATED_FUTURE,
    YEAR,
    Axis,
    Block,
    Figure,
    Note,
    Panel,
    Table,
    Tags,
)
from analysis_py.report.formats import MISSING, amount, number, percent, scale_for, span
from analysis_py.report.marks import Style
from analysis_py.report.source import SOURCE, Population, by_source, grouped, where, xy
from analysis_py.schemas import Row

_MEASURES = {
    "abundance": "Abundance",
    "spawning_biomass": "Spawning biomass",
    "target_f": "Target F",
    "harvest": "Harvest",
}
_RECRUIT_SOURCES = {"printed": "Printed forecast", "index": "Survey index", "stand_in": "Stand-in"}


def updates(population: Population) -> Iterator[Block]:
    if not population.warehouse.has_table("updates"):
        return
    rows = population.rows(
        "select *, 'update' as basis from updates where stock_id in $stocks order by stock_id, year"
    )
    yield Table(
        "The last report, carried on",
        "Each year's fish are the last year's, less its harvest and natural deaths, plus recruits. "
        "Any error in the agency's estimate is carried on with it.",
        [
            *("Stock and source", "Basis", "Year", "Recruits from", "Recruits"),
            *("Harvest of the year before", "Of known age", "Abundance", "SD"),
        ],
        [
            [
                *_source_cells(population, row),
                _RECRUIT_SOURCES.get(row["recruit_source"], MISSING),
                *(amount(row[name], "fish") for name in ("recruits", "last_harvest_fish")),
                percent(row["aged_share"]),
                *(amount(row[name], "fish") for name in ("abundance", "abundance_sd")),
            ]
            for row in rows
            if row["abundance"] is not None
        ],
        text_columns=(0, 1, 2, 3),
    )
    for row in where(rows, abundance=None):
        title = f"{population.stock_name(row['stock_id'])}: no update for {row['year']}"
        yield Note(title, row["warning"], population.warehouse.tags(row))


def control_rules(population: Population) -> Iterator[Block]:
    curves = population.rows(
        "from control_rule_curves where stock_id in $stocks and is_in_force order by abundance"
    )
    advice = population.rows("from rah where stock_id in $stocks")
    panels = []
    for curve in by_source(curves, latest_only=len(grouped(curves, "stock_id")) > 1):
        first = curve[0]
        # A constant F has no curve to show.
        if len({row[each] for row in curve for each in ("policy_f", "target_f")}) == 1:
            continue
        now = where(advice, **{key: first[key] for key in ("stock_id", "year", "basis")})
        aim = Style("F that the policy aims at", marks.LIGHT_GREY, width=4)
        panels.append(
            Panel(
                population.heading(first),
                population.warehouse.tags(first),
                Axis("Abundance", population.units.numbers),
                Axis("F", "per year"),
                marks.curve(xy(curve, "abundance", "policy_f"), aim)
                + marks.curve(
                    xy(curve, "abundance", "target_f"),
                    population.warehouse.style(first, "F advised"),
                )
                + marks.points(xy(now, "abundance", "target_f"), Style("The advice", marks.ORANGE)),
            )
        )
    yield Figure(
        "The harvest control rule",
        "The F that the policy in force would advise with more or fewer fish of the same ages. It "
        "falls below the policy's aim where the risk of reaching the limit is too high. That risk "
        "is percid's own estimate, so advice at a report's printed F can lie off the line.",
        panels,
    )


def allocation(population: Population) -> Iterator[Block]:
    rows = population.rows(
        "from rah_by_jurisdiction where stock_id in $stocks and is_in_force "
        "order by share desc, agency"
    )
    yield Table(
        "The advice by jurisdiction",
        "The recommended allowable harvest (RAH) and the TAC range, by the latest known shares.",
        ["Stock and source", "Basis", "Year", "Jurisdiction", "Share", "RAH", "TAC range"],
        [
            [
                *(_source_cells(population, row) if row is source[0] else ["", "", ""]),
                population.warehouse.name(row["agency"]),
                f"{number(100 * row['share'], 2)}%",
                amount(row["rah_mean"], row["unit"]),
                span(row["tac_min"], row["tac_max"], row["unit"]),
            ]
            for source in _firmest_sources(rows)
            for row in source
        ],
        text_columns=(0, 1, 2, 3),
    )


def rah_by_age(population: Population) -> Iterator[Block]:
    rows = population.rows("from rah_by_age where stock_id in $stocks and is_in_force order by age")
    abundance = f"Abundance ({scale_for(1, population.units.numbers)[1]})"
    yield Table(
        "The advice by age",
        "Abundance times the exploitation rate gives the catch; for an RAH in weight, times the "
        "weight of a harvested fish.",
        [
            *("Stock and source", "Basis", "Year", "Age", abundance, "Selectivity", "F"),
            *("Exploitation", "RAH"),
        ],
        [
            [
                *(_source_cells(population, row) if row is source[0] else ["", "", ""]),
                f"{row['age']}{'+' * bool(row['is_plus_group'])}",
                number(row["abundance"]),
                *(
                    number(row[c], 3)
                    for c in ("selectivity", "fishing_mortality", "exploitation_rate")
                ),
                amount(row["rah_mean"], row["unit"]),
            ]
            for source in _firmest_sources(rows)
            for row in source
        ],
        text_columns=(0, 1, 2, 3),
    )


def _firmest_sources(rows: list[Row]) -> list[list[Row]]:
    """An indicative fit's advice is set out in detail only if its stock has no other."""
    firm = {row["stock_id"] for row in rows if not row["is_indicative"]}
    return by_source(row for row in rows if not (row["is_indicative"] and row["stock_id"] in firm))


def _source_cells(population: Population, row: Row) -> list[str | Tags]:
    return [population.heading(row), Tags(population.warehouse.tags(row)), str(row["year"])]


def risk(population: Population) -> Iterator[Block]:
    # Of a source's risk analyses one is drawn: the first of a report's own, or else ours.
    rows = population.rows("""
        select *, projection_year as x, median as y, whisker_low as low, whisker_high as high
        from risk_by_year
        where stock_id in $stocks and policy_id is not null
        qualify 1 = rank() over (
            partition by stock_id, basis, report_id, assessment_id
            order by analysis_id = 'whole_policies', analysis_id
        )
        order by policy_id, projection_year
    """)
    summaries = population.rows("""
        from risk_summary where stock_id in $stocks and policy_id is not null
        order by analysis_id = 'whole_policies', analysis_id, policy_id
    """)
    name = population.warehouse.policy_name
    sources = _firmest_sources([r | {"policy": name(r["stock_id"], r["policy_id"])} for r in rows])
    policies = dict.fromkeys(row["policy"] for source in sources for row in source)
    styles = {policy: marks.category(policy, index) for index, policy in enumerate(policies)}
    measures = list(_MEASURES) if len(sources) <= 2 else ["spawning_biomass", "harvest"]
    panels, scenarios = [], []
    for source in sources:
        of_source = where(summaries, **{key: source[0][key] for key in SOURCE})
        scenarios += grouped(of_source, "analysis_id")
        summary = where(of_source, analysis_id=source[0]["analysis_id"])
        for measure in measures:
            of_measure = where(source, measure=measure)
            if len({row[end] for row in of_measure for end in ("low", "high")}) > 1:
                panels.append(_box_plot(population, of_measure, summary, styles))
    yield Figure(
        "Risk: the stock projected under each policy",
        "Random runs into the future, not observations or forecasts. A box holds the middle half "
        "of the runs, and its whiskers reach the furthest within 1.5 times its height. The "
        "spread depends heavily on the noise assumed in recruitment; the table below has each "
        "reading that was run.",
        panels,
        3 if len(panels) == 3 else 2,
    )
    yield _outcomes(population, scenarios)


def _box_plot(
    population: Population, rows: list[Row], summary: list[Row], styles: dict[str, Style]
) -> Panel:
    first = rows[0]
    drawn = marks.boxes([(styles[each[0]["policy"]], each) for each in grouped(rows, "policy")])
    if first["measure"] == "spawning_biomass":
        for limit in sorted({row["limit_ssb_kg"] for row in summary} - {None}):
            drawn += marks.level(limit, Style("Limit", marks.BLACK, is_dashed=True, width=1))
    y = Axis(_MEASURES[first["measure"]], first["unit"])
    tags = [*population.warehouse.tags(first), SIMULATED_FUTURE]
    title = f"{population.heading(first)}, {summary[0]['recruitment_noise']} noise"
    return Panel(title, tags, YEAR, y, drawn)


def _outcomes(population: Population, scenarios: list[list[Row]]) -> Table:
    return Table(
        "Outcomes of each policy",
        "Means over runs and years. The risk is the share of runs that ever reach the limit.",
        ["Stock and simulation", "Basis", "Policy", "Mean harvest", "Yearly change", "Risk"],
        [
            [
                "" if index else _simulation(population, row),
                Tags([] if index else population.warehouse.tags(row)),
                population.warehouse.policy_name(row["stock_id"], row["policy_id"]),
                amount(row["mean_harvest"], row["unit"]),
                percent(row["harvest_variation"]),
                percent(row["probability_below_limit"]),
            ]
            for summary in scenarios
            for index, row in enumerate(summary)
        ],
        text_columns=(0, 1, 2),
        tags=[SIMULATED_FUTURE],
    )


def _simulation(population: Population, row: Row) -> str:
    return (
        f"{population.heading(row)}. {number(row['runs'])} runs of {row['years']} years\n"
        f"{row['recruitment_noise']} noise{', assessment error' * bool(row['assessment_cv'])}"
    )
