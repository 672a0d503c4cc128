"""Index nets' selectivity: the meshes' and the gang's curves, and what follows from them."""

from collections.abc import Iterator

from analysis_py.report import marks
from analysis_py.report.blocks import YEAR, Axis, Block, Figure, Panel, Table
from analysis_py.report.formats import MISSING, capitalised, number, span, words
from analysis_py.report.marks import Style
from analysis_py.report.source import Population, grouped, where, xy
from analysis_py.schemas import Row

_SELECTIVITY = Axis("Selectivity")
_OTHER_CURVES = Style("The other curves", marks.LIGHT_GREY, width=1)


def selectivity(population: Population) -> Iterator[Block]:
    if not population.warehouse.has_table("net_selectivity"):
        return
    curves = population.rows("""
        select *, length_mm as x, selectivity as y from net_selectivity
        where stock_id in $stocks order by assessment_id, curve, mesh_mm, length_mm
    """)
    for rows in grouped(curves, "assessment_id"):
        fit = rows[0]
        estimates, used = population.estimates(fit), where(rows, is_used=True)[0]["curve"]
        yield _curves(population, fit, rows)
        yield _comparison(population, fit, estimates, used)
        yield _results(population, fit, estimates)


def _curves(population: Population, fit: Row, rows: list[Row]) -> Figure:
    used = where(rows, is_used=True)
    meshes = grouped([row for row in used if row["mesh_mm"]], "mesh_mm")
    curves, catches, gangs = [], [], []
    for index, of_mesh in enumerate(meshes):
        style = marks.ordered(f"{of_mesh[0]['mesh_mm']:g} mm", index, len(meshes))
        curves += marks.curve(of_mesh, style)
        catches += marks.curve(xy(of_mesh, "x", "expected_fish"), style)
        seen = [row | {"size": 10} for row in xy(of_mesh, "x", "observed_fish") if row["y"]]
        catches += marks.points(seen, style)
    for other in grouped(where(rows, is_used=False, mesh_mm=None), "curve"):
        gangs += marks.curve(other, _OTHER_CURVES)
    gang = [row | {"low": row["lower"], "high": row["upper"]} for row in where(used, mesh_mm=None)]
    gangs += marks.curve(gang, population.warehouse.style(fit))
    length = Axis(f"{capitalised(used[0]['length_type'])} length", "mm", from_zero=False)
    return population.figure(
        fit,
        "Gill net selectivity",
        f"The {words(used[0]['curve'])} curve by stretched mesh, fitted by the SELECT method and "
        "not by the equations of Helser et al. Dots are the catches. The band is a 95% interval, "
        "which leaves out the choice of curve and of fishing power.",
        [
            Panel("Each mesh", [], length, _SELECTIVITY, curves),
            Panel("Caught and expected", [], length, Axis("Fish"), catches),
            Panel("The whole gang", [], length, _SELECTIVITY, gangs),
        ],
    )


def _comparison(population: Population, fit: Row, estimates: list[Row], used: str) -> Table:
    found = {(row["label"], row["fleet"]): row for row in estimates}
    return Table(
        f"The selectivity curves compared. {population.heading(fit)}",
        "A lower deviance is a closer fit. The mode is the smallest mesh's best length.",
        ["Curve", "Deviance", "Degrees of freedom", "Mode, mm", "95% interval", "Used"],
        [
            [
                capitalised(words(curve := mode["fleet"])),
                number(found["net_deviance", curve]["y"]),
                number(found["net_degrees_of_freedom", curve]["y"]),
                number(mode["y"]),
                span(mode["low"], mode["high"], None),
                "Yes" if curve == used else MISSING,
            ]
            for mode in where(estimates, label="net_mode_mm")
        ],
        tags=population.warehouse.tags(fit),
    )


def _results(population: Population, fit: Row, estimates: list[Row]) -> Figure:
    style, age = population.warehouse.style(fit), Axis("Age", "years", is_whole=True)
    index = where(estimates, label="corrected_index", age=None)
    # The best age is 1 by definition, so its band has no width.
    at_age = [
        row | {"x": row["age"], "low": row["low"] or row["y"], "high": row["high"] or row["y"]}
        for row in where(estimates, label="selectivity_at_age")
    ]
    return population.figure(
        fit,
        "What the selectivity curve gives",
        "The bands are 95% intervals.",
        [
            Panel("Corrected index", [], YEAR, Axis("Fish per set"), marks.yearly(index, style)),
            Panel("Commercial nets", [], age, _SELECTIVITY, marks.yearly(at_age, style)),
        ],
    )
