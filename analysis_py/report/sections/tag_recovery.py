"""Tags: survival, F, M across reporting rates, the fit, and where the tags came back."""

from collections.abc import Iterator

from analysis_py.report import marks
from analysis_py.report.blocks import YEAR, Axis, Block, Figure, Panel, Table
from analysis_py.report.formats import capitalised, number, percent, words
from analysis_py.report.marks import Style
from analysis_py.report.source import Population, where, xy
from analysis_py.schemas import Row

_USED = Style("Reporting rate used", marks.GREY, is_dashed=True, width=1.2)


def tags(population: Population) -> Iterator[Block]:
    if not population.warehouse.has_table("tag_returns"):
        return
    ranges = population.rows("""
        select *, reporting_rate as x, natural_mortality as y, lower as low, upper as high
        from tag_reporting_range where stock_id in $stocks order by x
    """)
    fits = "select distinct assessment_id, stock_id from tag_returns where stock_id in $stocks"
    for fit in population.rows(f"{fits} order by all"):
        estimates = population.estimates(fit)
        yield _rates(population, fit, estimates, where(ranges, assessment_id=fit["assessment_id"]))
        yield _returns(population, fit)
        yield _areas(population, fit, estimates)


def _rates(population: Population, fit: Row, estimates: list[Row], shown: list[Row]) -> Figure:
    style = population.warehouse.style(fit)
    across = marks.curve(shown, style)
    for used in where(shown, is_used=True):
        across += marks.upright(used["x"], _USED)
    survival, fishing = (
        marks.yearly(where(estimates, label=label), style)
        for label in ("survival", "fishing_mortality")
    )
    rate = Axis("Reporting rate", from_zero=False)
    return population.figure(
        fit,
        "Survival and mortality from tags",
        "The bands are 95% intervals. Brownie's survival needs no reporting rate; F and M are only "
        "as sure as that rate. Lost tags and fish that leave count as natural deaths.",
        [
            Panel("Survival", [], YEAR, Axis("Share surviving"), survival),
            Panel("Fishing mortality", [], YEAR, Axis("F", "per year"), fishing),
            Panel("Natural mortality", [], rate, Axis("M", "per year"), across),
        ],
    )


def _returns(population: Population, fit: Row) -> Figure:
    style, panels = population.warehouse.style(fit), []
    views = {
        "release_year": ("By year of release", YEAR),
        "recovery_year - release_year": ("By time since tagging", Axis("Years", is_whole=True)),
    }
    for by, (title, axis) in views.items():
        rows = population.rows(
            f"""
            select {by} as x, sum(recovered) as recovered, sum(expected) as expected
            from tag_returns where assessment_id = $id group by x order by x
            """,
            id=fit["assessment_id"],
        )
        drawn = marks.curve(xy(rows, "x", "expected"), style)
        drawn += marks.points(xy(rows, "x", "recovered"), marks.OBSERVATION)
        panels.append(Panel(title, [], axis, Axis("Tags recovered"), drawn))
    return population.figure(
        fit,
        "Tags recovered",
        "A miss in the year of tagging suggests that tagged fish had not yet mixed with the rest.",
        panels,
    )


def _areas(population: Population, fit: Row, estimates: list[Row]) -> Table:
    counts = {(r["fleet"], r["area"]): r["y"] for r in where(estimates, label="recoveries")}
    return Table(
        f"Where tags came back. {population.heading(fit)}",
        "The shares reflect where people fish and report as much as where fish go.",
        ["Tagged in", "Caught in", "Tags", "Share", "95% interval"],
        [
            [
                capitalised(words(row["fleet"])) or "Not stated",
                capitalised(words(row["area"])),
                number(counts[row["fleet"], row["area"]]),
                percent(row["y"]),
                f"{percent(row['low'])} to {percent(row['high'])}",
            ]
            for row in where(estimates, label="recovery_share")
        ],
        text_columns=(0, 1),
        tags=population.warehouse.tags(fit),
    )
