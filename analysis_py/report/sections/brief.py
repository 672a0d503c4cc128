"""One page for each stock: the advice, how firm it is, what changed, and one picture."""

from collections.abc import Iterator
from dataclasses import replace

from analysis_py.analyses.kind import Offer
from analysis_py.report import blocks, marks
from analysis_py.report.blocks import YEAR, Axis, Block, Brief, Figure, Panel
from analysis_py.report.formats import amount, listed, number, span
from analysis_py.report.marks import Style
from analysis_py.report.sections import changes, creel, fishery, production, status, stock
from analysis_py.report.source import Population, Warehouse, grouped, where
from analysis_py.schemas import Row

_ADVICE = Style("The advice, ±1 SD", marks.WINE)


def briefs(warehouse: Warehouse) -> Iterator[Block]:
    population_of = {name: each for each in warehouse.populations() for name in each.stocks}
    for of_stock in status.standings(warehouse):
        row = of_stock[0]
        population = population_of[row["stock_id"]]
        biomass = _biomass(population, row)
        has_band = any(mark.shape == "area" and mark.items for mark in biomass.marks)
        caption = "The band is a 95% interval." * has_band
        figures = [*_harvest(population, row), *_titled(biomass, caption)]
        readings = {
            "How firm it is": [
                *_firmness(population, row),
                *_second_opinions(row, of_stock),
                *_what_is_lacking(population, row),
            ],
            "What changed since last year, and why": changes.since_last_year(population, row),
            "Each jurisdiction's part of the advice": list(_shares(population, row)),
        }
        if row["basis"] is None and not figures and not any(readings.values()):
            continue
        yield Brief(
            row["stock"] or row["stock_id"],
            status.card(warehouse, row, of_stock),
            [(heading, sentences) for heading, sentences in readings.items() if sentences],
            figures,
        )


def _titled(panel: Panel, caption: str = "") -> Iterator[Figure]:
    if panel.has_data:
        yield Figure(panel.title, caption, [replace(panel, title="", tags=())], 1, panel.tags)


def _firmness(population: Population, row: Row) -> Iterator[str]:
    warehouse = population.warehouse
    if row["basis"] is None:
        return
    if row["is_simulated"]:
        yield "It rests on simulated data, and must not guide a real fishery."
    if row["is_msy"]:
        yield from _of_msy(population, row)
        return
    if fit := warehouse.assessments.get(row["estimated_by"]):
        if fit["is_indicative"]:
            reasons = fit.get("indicative_reasons") or ""
            yield f"Not firm enough to set a quota by. {reasons}".strip()
        elif "indicative_reasons" not in fit:
            yield "It rests on percid's own fit. Build again to have its firmness checked."
        else:
            yield (
                "It rests on percid's own fit, which passes the checks of firmness: recent ages and"
                " surveys, a known harvest, and little revision as years are added."
            )
    elif row["basis"] == "update":
        yield (
            "It carries on, by the harvest taken since, the estimates of"
            f" {warehouse.report_title(row['estimated_by'])}. No new assessment has checked them,"
            " and any error in them is carried on too."
        )
    else:
        yield f"It rests on the estimates of {warehouse.report_title(row['estimated_by'])}."
    if row["advice_min"] is not None and row["advice"]:
        yield (
            "Its range is one standard deviation (SD) each way"
            f"{', but not below 0' * (row['advice_min'] == 0)}: roughly two chances in three, if"
            " the model is right. It does not allow for a wrong assumption, such as the rate of"
            " natural death."
        )


def _what_is_lacking(population: Population, row: Row) -> Iterator[str]:
    fits = where(population.warehouse.assessments.values(), stock_id=row["stock_id"])
    if failed := [fit["assessment_id"] for fit in where(fits, converged=False)]:
        yield f"Nothing here rests on {listed(failed)}, which percid failed to fit."
    policies = population.rows("from harvest_policies where stock_id = $id", id=row["stock_id"])
    if row["basis"] and row["advice"] is None and not policies:
        yield "There is no advice, because the stock has no harvest policy."


def _of_msy(population: Population, row: Row) -> Iterator[str]:
    rivals = population.rows(
        "from msy_advice where (stock_id, basis, unit) = ($stock_id, $basis, $unit) order by msy",
        **row,
    )
    whose = "percid's own fits" if row["basis"] == "refit" else "the fits that the agency printed"
    yield f"It rests on {whose}, which use harvest and an index of abundance, but no ages."
    if len(rivals) > 1:
        reach = span(rivals[0]["msy"], rivals[-1]["msy"], row["unit"])
        yield f"It is the lowest of {len(rivals)} estimates of MSY, which run from {reach}."


def _second_opinions(row: Row, of_stock: list[Row]) -> Iterator[str]:
    for other in of_stock[1:]:
        if other["advice"] is None:
            if other["status"] == "not updated":
                yield f"The last report is not carried on to {other['year']}. {other['note']}"
            continue
        whose = {"refit": "percid's own fit", "update": "The update"}.get(
            other["basis"], "The report's estimate"
        )
        finds = ""
        if other["year"] == row["year"] and other["abundance"] and row["abundance"]:
            finds = f"finds {number(other['abundance'] / row['abundance'], 1)} times the fish, and "
        gives = "puts MSY at" if other["is_msy"] else "gives"
        doubts = ["is only indicative"] * bool(other["is_indicative"])
        doubts += ["rests on simulated data"] * bool(other["is_simulated"])
        yield (
            f"{whose}{f', which {listed(doubts)},' if doubts else ''} {finds}{gives}"
            f" {amount(other['advice'], other['unit'])} for {other['year']}."
        )


def _shares(population: Population, row: Row) -> Iterator[str]:
    shares = population.rows(
        """
        from rah_by_jurisdiction
        where (stock_id, basis, year) = ($stock_id, $basis, $year) and is_in_force
            and coalesce(report_id, assessment_id) = $estimated_by
        order by share desc, agency
        """,
        **row,
    )
    name = population.warehouse.name
    if parts := [f"{name(s['agency'])} {amount(s['rah_mean'], s['unit'])}" for s in shares]:
        yield f"By the latest known shares: {listed(parts)}."


def _harvest(population: Population, row: Row) -> Iterator[Figure]:
    """With the advice after the last harvest, if the two are in one unit."""
    panel = fishery.harvest_panel(population, row["stock_id"], row["unit"])
    if panel is None:
        return
    drawn = list(panel.marks)
    if panel.y.unit == row["unit"]:
        point = {"x": row["year"], "y": row["advice"], "size": 60}
        point |= {"low": row["advice_min"], "high": row["advice_max"]}
        style = _ADVICE if row["advice_min"] is not None else replace(_ADVICE, label="The advice")
        drawn += marks.points([point], style)
    has_tac = any(mark.style == fishery.TAC for mark in drawn)
    panel = replace(panel, title="Harvest" + " against the TAC" * has_tac, marks=drawn)
    remarks = (fishery.years_without_harvest, creel.carried_forward)
    caption = " ".join(remark(population, row["stock_id"]) for remark in remarks)
    yield from _titled(panel, caption.strip())


def _biomass(population: Population, row: Row) -> Panel:
    if row["is_msy"]:
        return _against_bmsy(population, row)
    panel = stock.spawning_panel(population, row["stock_id"], row["estimated_by"])
    if row["basis"] == "update":
        point = [{"x": row["year"], "y": row["spawning_biomass_kg"]}]
        carried = marks.points(point, Style("Carried on", marks.GREY, is_hollow=True))
        tags = [*panel.tags, *status.tags(row)]
        panel = replace(panel, tags=tags, marks=[*panel.marks, *carried])
    if panel.has_data:
        has_limit = row["limit_ssb_kg"] is not None
        return replace(panel, title="Spawning biomass" + " against its limit" * has_limit)
    printed = population.rows(
        """
        select year as x, estimate as y from published_estimates
        where (stock_id, report_id, label) = ($stock_id, $source, 'abundance')
            and coalesce(age::varchar, fleet, sex, area) is null
        """,
        stock_id=row["stock_id"],
        source=row["estimated_by"],
    )
    drawn = marks.yearly(printed, Style("The report's estimate", marks.BLACK))
    tags = population.warehouse.tags({"report_id": row["estimated_by"]}, blocks.PUBLISHED)
    return Panel("Abundance", tags, YEAR, Axis("Abundance", "fish"), drawn)


def _against_bmsy(population: Population, row: Row) -> Panel:
    rows = population.rows(
        """
        select assessment_id, fleet, year as x, estimate as y, lower as low, upper as high
        from (from published_estimates union all by name from estimates)
        where (stock_id, label) = ($stock_id, 'b_bmsy') and area is null
        qualify assessment_id is not null or year = max(year) over (partition by assessment_id)
        order by assessment_id, fleet, year
        """,
        stock_id=row["stock_id"],
    )
    title, ratio = "Biomass against Bmsy, in each fit to the whole stock", Axis("B/Bmsy")
    drawn = marks.level(1, Style("Bmsy", marks.BLACK, is_dashed=True, width=1.2))
    if row["basis"] == "refit":
        fits = [fit for fit in population.fits(Offer.MSY) if not fit["is_indicative"]]
        for fit in fits:
            own = where(rows, assessment_id=fit["assessment_id"])
            drawn += marks.yearly(own, population.warehouse.style(fit))
        return Panel(title, status.tags(row), YEAR, ratio, drawn)
    printed = [each for each, *_ in grouped(where(rows, assessment_id=None), "fleet")]
    names = {index: production.fit_name(None, each["fleet"]) for index, each in enumerate(printed)}
    dots = [each | {"x": index} for index, each in enumerate(printed)]
    drawn += marks.points(dots, Style(f"Printed for {row['year'] - 1}, 95% interval", marks.BLACK))
    return Panel(title, [blocks.PUBLISHED], Axis("", names=names), ratio, drawn)
