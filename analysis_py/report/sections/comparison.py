"""What no single report shows: our fit beside theirs, and how one report revised another."""

from collections.abc import Iterator
from statistics import median

from analysis_py.analyses.kind import Offer
from analysis_py.report import blocks, marks
from analysis_py.report.blocks import YEAR, Axis, Block, Figure, Panel, Table, Tags
from analysis_py.report.formats import number, percent, words
from analysis_py.report.marks import Style
from analysis_py.report.source import Population, grouped, where
from analysis_py.schemas import Row

_QUANTITIES = {
    "abundance": Axis("Abundance", "fish"),
    "recruitment": Axis("Recruits", "fish"),
    "exploitation_rate": Axis("Share of fish harvested"),
}
_TOTALS = """
select stock_id, report_id, assessment_id, label, unit, report_year,
    year as x, estimate as y, lower as low, upper as high
from (from published_estimates union all by name from estimates)
left join (select report_id, year as report_year from dim_report) using (report_id)
where stock_id in $stocks and label in ('abundance', 'recruitment', 'exploitation_rate')
    and coalesce(age::varchar, fleet, sex, area) is null
order by stock_id, assessment_id, report_year, report_id, year
"""


def fits_beside_reports(population: Population) -> Iterator[Block]:
    rows = population.rows(_TOTALS)
    styles = _report_styles(population, rows)
    panels = []
    for fit in population.fits(Offer.ABUNDANCE_AT_AGE):
        if not where(rows, stock_id=fit["stock_id"], assessment_id=None):
            continue
        for label, axis in _QUANTITIES.items():
            ours = where(rows, assessment_id=fit["assessment_id"], label=label)
            theirs = where(rows, stock_id=fit["stock_id"], assessment_id=None, label=label)
            drawn = marks.yearly(ours, population.warehouse.style(fit))
            for report in grouped(theirs, "report_id"):
                drawn += marks.yearly(report, styles[report[0]["report_id"]])
            tags = population.warehouse.tags_of([fit, *theirs], blocks.PUBLISHED)
            panels.append(Panel(population.heading(fit), tags, YEAR, axis, drawn))
    yield Figure(
        "percid's fit beside each report's estimates",
        "The fit never sees the published estimates. Its band is a 95% interval.",
        panels,
        1 if len(panels) == len(_QUANTITIES) else len(_QUANTITIES),
    )
    yield _agreement(population)


def _agreement(population: Population) -> Table:
    rows = population.rows("""
        select assessment_id, stock_id, report_id, label,
            count(*) as years,
            if(count(*) > 2, corr(ln(estimate), ln(published)), null) as correlation,
            median(ratio) as ratio,
            median(abs(ratio - 1)) as difference,
            avg((published between lower and upper)::integer) as share_inside
        from estimate_comparison
        where stock_id in $stocks and age is null and label in ('abundance', 'recruitment')
            and estimate > 0 and published > 0
        group by all
        order by all
    """)
    return Table(
        "Agreement with the reports",
        "Medians over the years that both cover. The last column is the share of those years in "
        "which the report's estimate lies inside our 95% interval.",
        [
            *("Stock and fit", "Basis", "Report", "Quantity", "Years", "Correlation of logs"),
            *("Ours / theirs", "Absolute difference", "Inside"),
        ],
        [
            [
                population.heading(row),
                Tags(population.warehouse.tags(row)),
                population.warehouse.report_name(row["report_id"]),
                _QUANTITIES[row["label"]].title,
                str(row["years"]),
                number(row["correlation"], 2),
                number(row["ratio"], 2),
                percent(row["difference"]),
                percent(row["share_inside"]),
            ]
            for row in rows
        ],
        text_columns=(0, 1, 2, 3),
    )


def revisions(population: Population) -> Iterator[Block]:
    estimates = where(population.rows(_TOTALS), assessment_id=None, label="abundance")
    indices = population.rows("""
        select series, report_id, index_unit as unit, fct_survey_index.year as x, index_value as y,
            reports.year as report_year
        from fct_survey_index inner join dim_report as reports using (report_id)
        where species = $species and fct_survey_index.lake = $lake
        order by series, reports.year, x
    """)
    styles = _report_styles(population, estimates + indices)
    subjects = [
        (population.stock_name(rows[0]["stock_id"]), "Abundance", blocks.PUBLISHED, rows)
        for rows in grouped(estimates, "stock_id")
    ] + [
        (f"Survey {words(rows[0]['series'])}", "Index", blocks.OBSERVED, rows)
        for rows in grouped(indices, "series")
    ]
    panels = []
    for title, quantity, tag, rows in subjects:
        reports = grouped(rows, "report_id")
        ratios = _ratios(reports[-2], reports[-1]) if len(reports) > 1 else []
        if not ratios:
            continue
        earlier, later = (styles[report[0]["report_id"]].label for report in reports[-2:])
        drawn = [m for each in reports for m in marks.yearly(each, styles[each[0]["report_id"]])]
        tags = population.warehouse.tags_of(rows, tag)
        panels.append(Panel(title, tags, YEAR, Axis(quantity, rows[-1]["unit"]), drawn))
        panels.append(
            Panel(
                f"The revision: median {number(median(row['y'] for row in ratios), 2)} times",
                population.warehouse.tags_of(rows),
                YEAR,
                Axis(f"{later} / {earlier}"),
                marks.level(1, marks.GUIDE) + marks.points(ratios, Style(None, marks.BLACK)),
            )
        )
    yield Figure(
        "How one report revised another",
        "The same quantity for the same years, as two reports print it.",
        panels,
        2,
    )


def _ratios(earlier: list[Row], later: list[Row]) -> list[Row]:
    before = {row["x"]: row["y"] for row in earlier}
    return [
        {"x": row["x"], "y": row["y"] / before[row["x"]]}
        for row in later
        if row["y"] is not None and before.get(row["x"])
    ]


def _report_styles(population: Population, rows: list[Row]) -> dict[str, Style]:
    """The latest report in black and earlier ones in grey."""
    dated = {(row["report_year"] or 0, row["report_id"]) for row in rows if row["report_id"]}
    reports = [report for _, report in sorted(dated)]
    name = population.warehouse.report_name
    return {
        report: Style(name(report), marks.BLACK)
        if report == reports[-1]
        else Style(name(report), marks.GREY, is_dashed=True)
        for report in reports
    }
