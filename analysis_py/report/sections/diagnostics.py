"""How far to trust each fit: caveats, fits to the data, residuals and the retrospective."""

from collections.abc import Iterator
from statistics import fmean

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.kind import Offer
from analysis_py.report import marks
from analysis_py.report.blocks import YEAR, Axis, Block, Note, Panel, Table, Tags
from analysis_py.report.formats import MISSING, capitalised, listed, number, words
from analysis_py.report.marks import Mark, Style
from analysis_py.report.sections.fishery import age_axis
from analysis_py.report.source import Population, Warehouse, grouped, where, xy
from analysis_py.schemas import Row

_AT_AGE = ("composition", "at_age")
_AS_GIVEN = {"composition": Axis("Share of fish"), "mean_age": Axis("Mean age", "years")}
_ABOVE = Style("Observed above the fit", marks.ORANGE)
_BELOW = Style("Observed below the fit", marks.GREY, is_hollow=True)
_SQUARE_PIXELS_PER_SD = 28
_FEW_YEARS = 3


def fit_list(warehouse: Warehouse) -> Iterator[Block]:
    rows = warehouse.rows("""
        select assessments.*, largest_gradient, largest_r_hat
        from assessments
        left join catch_at_age_convergence using (assessment_id)
        left join production_diagnostics using (assessment_id)
        where assessments.stock_id in $shown
        order by assessment_id
    """)
    yield Table(
        "Every fit",
        "A fit that fails gives no estimates and no advice. A gradient must be below 0.0001 and "
        "R-hat below 1.01.",
        ["Assessment", "Basis", "Years", "Result", "What the fit reports"],
        [
            [
                row["assessment_id"],
                Tags(warehouse.tags(row)),
                _years(row),
                _result(row),
                " ".join((row["message"] or "").splitlines()),
            ]
            for row in rows
        ],
        text_columns=range(5),
    )


def _years(row: Row) -> str:
    years = dict.fromkeys(str(row[end]) for end in ("first_year", "last_year") if row[end])
    return "\N{NON-BREAKING HYPHEN}".join(years) or MISSING


def _result(row: Row) -> str:
    if not row["converged"]:
        return "Failed"
    if row["largest_gradient"] is not None:
        return f"Converged, gradient {row['largest_gradient']:.0e}".replace("-", "\N{MINUS SIGN}")
    if row["largest_r_hat"] is not None:
        return f"Converged, R-hat {row['largest_r_hat']:.3f}"
    return "Done"


def caveats(population: Population) -> Iterator[Block]:
    fits = [
        fit
        for _, fit in sorted(population.warehouse.assessments.items())
        if fit["stock_id"] in population.stocks
    ]
    converged = where(fits, converged=True)
    for column, title, these in (
        ("caveat", "About {}", fits),
        ("indicative_reasons", "Why no quota may rest on {}", converged),
    ):
        # A warehouse of the first release has no reasons.
        for alike in grouped([fit for fit in these if fit.get(column)], column):
            tags = population.warehouse.tags_of(alike)
            yield Note(title.format(_named(alike)), alike[0][column], tags)
    for fit in where(fits, converged=False):
        title = f"{capitalised(_named([fit]))} failed and gives no estimates"
        yield Note(title, fit["message"] or "")


def _named(fits: list[Row]) -> str:
    """'the catch at age fit (erie_walleye_scaa)'."""
    kinds = listed(dict.fromkeys(words(fit["model"]) for fit in fits))
    others = f" and {len(fits) - 1} more" * (len(fits) > 1)
    return f"the {kinds} fit{'s' * bool(others)} ({fits[0]['assessment_id']}{others})"


def catch_at_age_fits(population: Population) -> Iterator[Block]:
    for fit in population.fits(Offer.ABUNDANCE_AT_AGE):
        rows = population.rows(
            """
            from catch_at_age_residuals where assessment_id = $id and observed is not null
            order by component = 'recruit_index', series, component, year, age
            """,
            id=fit["assessment_id"],
        )
        if not rows:
            continue
        sources = grouped(rows, "series", "component")
        style = population.warehouse.style(fit)
        yield population.figure(
            fit,
            "Fit to the data",
            "Each source of data, and what the model expects it to be. Harvest, effort and indices "
            "are in multiples of their own observed mean.",
            [_fit_panel(source, style) for source in sources],
            4,
        )

        totals = [source for source in sources if source[0]["component"] not in _AT_AGE]
        names = Axis("", names={i: source_name(source[0]) for i, source in enumerate(totals)})
        drawn = bubbles([row | {"y": i} for i, source in enumerate(totals) for row in source])
        panels = [Panel("", [], YEAR, names, drawn)]
        at_age = [source for source in sources if source[0]["component"] in _AT_AGE]
        for source in at_age:
            # With few years, the figure above shows as much.
            if len(grouped(source, "year")) > _FEW_YEARS:
                ages = Axis("Age", "years", from_zero=False, is_whole=True)
                drawn = bubbles([row | {"y": row["age"]} for row in source])
                panels.append(Panel(source_name(source[0]), [], YEAR, ages, drawn))
        largest = max((abs(row["residual"] or 0) for row in rows), default=0)
        yield population.figure(
            fit,
            "Residuals",
            f"A circle's area is the miss in standard deviations; the largest is {largest:.1f}. "
            "Long runs of one kind mean that the model misses something.",
            panels,
            1,
        )


def _fit_panel(rows: list[Row], style: Style) -> Panel:
    first = rows[0]
    title, x = capitalised(words(first["series"])), YEAR
    y = _AS_GIVEN.get(first["component"])
    if y is None:
        y = Axis(capitalised(words(first["component"])), "mean = 1")
        mean = fmean(row["observed"] for row in rows) or 1
        rows = [row | {name: row[name] / mean for name in ("observed", "fitted")} for row in rows]
    if first["component"] in _AT_AGE:
        title += f", mean of {year_ranges(row['year'] for row in rows)}"
        rows = [
            {"x": of_age[0]["age"]}
            | {name: fmean(row[name] for row in of_age) for name in ("observed", "fitted")}
            for of_age in grouped(rows, "age")
        ]
        x = age_axis(rows)
    else:
        rows = [row | {"x": row["year"]} for row in rows]
    seen = [row | {"size": 14} for row in xy(rows, "x", "observed")]
    drawn = marks.points(seen, marks.OBSERVATION) + marks.yearly(xy(rows, "x", "fitted"), style)
    return Panel(title, [], x, y, drawn)


def bubbles(rows: list[Row]) -> list[Mark]:
    sized = [
        row | {"x": row["year"], "size": _SQUARE_PIXELS_PER_SD * abs(row["residual"])}
        for row in rows
        if row["residual"] is not None
    ]
    return marks.points([row for row in sized if row["residual"] < 0], _BELOW) + marks.points(
        [row for row in sized if row["residual"] >= 0], _ABOVE
    )


def source_name(row: Row) -> str:
    return f"{capitalised(words(row['series']))}: {words(row['component'])}"


def trajectory_axes(population: Population) -> dict[str, Axis]:
    return {
        "spawning_biomass": Axis("Spawning biomass", population.units.spawning),
        "recruitment": Axis("Recruits", population.units.numbers),
        "fishing_mortality": Axis("F", "per year"),
    }


def retrospective(population: Population) -> Iterator[Block]:
    peels = population.rows(
        "from catch_at_age_retrospective where stock_id in $stocks order by peel, year"
    )
    for fit in population.fits(Offer.ABUNDANCE_AT_AGE, Offer.PEELS):
        own = where(peels, assessment_id=fit["assessment_id"])
        full = where(population.estimates(fit), is_total=True)
        panels = []
        for label, axis in trajectory_axes(population).items() if own else ():
            # A state-space fit is compared a year beyond its harvest, if a survey reaches it.
            last_year = max(row["last_year"] + row["peel"] for row in own)
            fitted = [row for row in where(full, label=label) if row["x"] <= last_year]
            drawn = []
            for peel in grouped(where(own, label=label), "peel"):
                series = xy([r for r in peel if r["year"] <= r["last_year"]], "year", "estimate")
                drawn += marks.yearly(series, marks.PEEL) + marks.points(
                    [row | {"size": 12} for row in series[-1:]], marks.PEEL
                )
            drawn += marks.yearly(fitted, population.warehouse.style(fit))
            rho = [row["y"] for row in where(full, label=f"mohn_rho_{label}")] or [None]
            panels.append(Panel(f"Mohn's rho {number(rho[0], 2)}", [], YEAR, axis, drawn))
        failed = len(where(own, converged=False))
        yield population.figure(
            fit,
            "Retrospective",
            "The fit repeated without its last years, one more each time. Mohn's rho is the mean "
            "relative gap between those end points and the full fit."
            + (f" {failed} of them did not converge and are not drawn." if failed else ""),
            panels,
            3,
        )
