"""Surplus production: B/Bmsy, F/Fmsy, Kobe plots and the rival estimates of MSY."""

from collections.abc import Iterator

from analysis_py.analyses.kind import Offer
from analysis_py.report import blocks, marks
from analysis_py.report.blocks import YEAR, Axis, Block, Figure, Note, Panel, Table, Tags
from analysis_py.report.formats import MISSING, amount, capitalised, number, span, words
from analysis_py.report.marks import Mark, Style
from analysis_py.report.source import Population, grouped, where, xy
from analysis_py.schemas import Row

_B, _F = Axis("B/Bmsy"), Axis("F/Fmsy")
_METHODS = {
    "lake": "One fit to the whole lake",
    "sum_of_areas": "Sum of the areas",
    "lowest_r_lowest_k": "Lowest r with lowest K",
}


def printed_status(population: Population) -> Iterator[Block]:
    rows = population.rows("""
        select stock_id, report_id, year, area, fleet, label, estimate, lower, upper
        from published_estimates
        where stock_id in $stocks and label in ('b_bmsy', 'f_fmsy')
        order by stock_id, report_id, area nulls first, fleet
    """)
    for source in grouped(rows, "stock_id", "report_id"):
        fits = dict(enumerate(grouped(source, "area", "fleet"), 1))
        names = {i: f"{i}. {fit_name(fit[0]['area'], fit[0]['fleet'])}" for i, fit in fits.items()}
        style, tags = Style("Printed median", marks.BLACK), [blocks.PUBLISHED]
        panels = []
        for label, axis in (("b_bmsy", _B), ("f_fmsy", _F)):
            dots = [
                {"x": row["estimate"], "left": row["lower"], "right": row["upper"], "y": index}
                for index, fit in fits.items()
                for row in where(fit, label=label)
            ]
            drawn = marks.upright(1, marks.GUIDE) + marks.points(dots, style)
            panels.append(Panel(axis.title, tags, axis, Axis("", names=names), drawn))
        pairs = [
            {"x": b["estimate"], "y": f["estimate"], "text": index}
            for index, fit in fits.items()
            for b in where(fit, label="b_bmsy")
            for f in where(fit, label="f_fmsy")
        ]
        drawn = _quadrants(pairs) + marks.points(pairs, style) + marks.labels(pairs)
        panels.append(Panel("Kobe plot of the same fits", tags, _B, _F, drawn))
        yield Figure(
            f"Biomass and fishing against their MSY levels in {source[0]['year']}",
            f"Each fit in the {population.origin(source[0])}, by area and index of abundance, "
            "with its 95% interval.",
            panels,
            2,
        )
    if rows and not population.fits(Offer.MSY):
        yield Note(
            "No yearly series",
            "The report prints only the last year of these fits, and none of their data. With "
            "deliveries, or net sets and fish, in a data folder, percid fits the same models and "
            "draws every year here.",
        )


def fitted_status(population: Population) -> Iterator[Block]:
    panels = []
    for fit in population.fits(Offer.MSY):
        own = sorted(population.estimates(fit), key=lambda row: row["year"] or 0)
        biomass, fishing = where(own, label="b_bmsy"), where(own, label="f_fmsy")
        style, tags = population.warehouse.style(fit), population.warehouse.tags(fit)
        title = fit_title(population, fit)
        for series, axis, heading in ((biomass, _B, title), (fishing, _F, "Fishing")):
            drawn = marks.level(1, marks.GUIDE) + marks.yearly(series, style)
            panels.append(Panel(heading, tags if axis is _B else [], YEAR, axis, drawn))
        track = [
            {"x": b["y"], "y": f["y"], "text": b["x"]}
            for b in biomass
            for f in where(fishing, x=b["x"])
        ]
        last = track[-1] | {"left": biomass[-1]["low"], "right": biomass[-1]["high"]}
        last |= {"low": fishing[-1]["low"], "high": fishing[-1]["high"]}
        drawn = _quadrants(track) + marks.curve(track, style)
        drawn += marks.points([last], Style("Last year", marks.BLACK))
        panels.append(Panel("Kobe plot", [], _B, _F, drawn + marks.labels([track[0], last])))
    yield Figure(
        "Biomass and fishing against their MSY levels",
        "Bayesian Schaefer fits, one to a row: posterior medians with 95% intervals. Fmsy is "
        "reduced when biomass is below half of Bmsy.",
        panels,
        3,
    )


def msy_estimates(population: Population) -> Iterator[Block]:
    rows = population.rows(
        "from msy_advice where stock_id in $stocks order by stock_id, basis, msy"
    )
    yield Table(
        "Estimates of maximum sustainable yield",
        "The lowest on each basis is the advice. A ratio above 1 means that the last year's "
        "harvest was more than that estimate sustains.",
        ["Stock", "Basis", "Method", "Index", "MSY", "95% interval", "Harvest / MSY"],
        [
            [
                population.stock_name(row["stock_id"]),
                Tags(
                    [blocks.REFIT if row["basis"] == "refit" else blocks.FROM_PUBLISHED]
                    + [blocks.SIMULATED] * bool(row["is_simulated"])
                ),
                _METHODS[row["method"]] + " (the advice)" * row["is_most_precautionary"],
                words(row["index_name"]) or MISSING,
                amount(row["msy"], row["unit"]),
                span(row["msy_lower"], row["msy_upper"], row["unit"]),
                number(row["harvest_over_msy"], 2),
            ]
            for row in rows
        ],
        text_columns=(0, 1, 2, 3),
    )


def index_fits(population: Population) -> Iterator[Block]:
    rows = population.rows("""
        select *, year as x, predicted_index as y, lower as low, upper as high
        from production_fits inner join production_status using (assessment_id, stock_id, year)
        where stock_id in $stocks
        order by year
    """)
    peels = population.rows(
        "from production_retrospective where stock_id in $stocks and converged and peel > 0"
    )
    panels = []
    for fit in population.fits(Offer.MSY):
        if not (own := where(rows, assessment_id=fit["assessment_id"])):
            continue
        style, tags = population.warehouse.style(fit), population.warehouse.tags(fit)
        observed = Style("Index, without effort creep", marks.BLACK, is_hollow=True)
        drawn = marks.yearly(own, style) + marks.points(xy(own, "x", "corrected_index"), observed)
        y = Axis("Index", own[0]["index_unit"])
        panels.append(Panel(fit_title(population, fit), tags, YEAR, y, drawn))
        bars = marks.side_by_side([(Style(None, marks.GREY), xy(own, "x", "residual"))])
        panels.append(Panel("Residuals", [], YEAR, Axis("ln(index / fit)"), bars))
        shorter = grouped(where(peels, assessment_id=fit["assessment_id"]), "peel")
        drawn = [
            m for peel in shorter for m in marks.yearly(xy(peel, "year", "b_bmsy"), marks.PEEL)
        ]
        drawn += marks.yearly(xy(own, "x", "b_bmsy"), style)
        panels.append(
            Panel("Retrospective" if shorter else "No retrospective", [], YEAR, _B, drawn)
        )
    yield Figure(
        "Surplus production: fit to the index",
        "One fit to a row. The band is the 95% interval of the prediction, without observation "
        "error.",
        panels,
        3,
    )


def fit_title(population: Population, fit: Row) -> str:
    [row] = population.rows(
        "from production_diagnostics where assessment_id = $id", id=fit["assessment_id"]
    )
    return fit_name(row["area"], row["index_name"], population.whole_name(fit["stock_id"]))


def fit_name(area: str | None, index: str | None, whole: str = "Whole lake") -> str:
    return f"{capitalised(words(area)) or whole}, {words(index)}"


def _quadrants(rows: list[Row]) -> list[Mark]:
    """The Kobe plot's ground, wide enough to show all four parts whatever the points."""
    safe = Style("Enough fish, fishing within Fmsy", marks.SKY, opacity=0.22)
    both = Style("Too few fish and too much fishing", marks.VERMILION, opacity=0.22)
    one = Style("One of the two", marks.YELLOW, opacity=0.25)
    right = max([1.9, *(row["x"] for row in rows)])
    top = max([1.9, *(row["y"] for row in rows)])
    return (
        marks.region(safe, x=1, y2=1)
        + marks.region(one, x=1, y=1)
        + marks.region(one, x2=1, y2=1)
        + marks.region(both, x2=1, y=1)
        + marks.region(Style(None, "none"), x2=right * 1.05, y2=top * 1.05)
    )
