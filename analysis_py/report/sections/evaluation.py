"""What each policy gains and gives up, in a closed loop."""

from collections.abc import Iterator
from dataclasses import replace

from analysis_py.report import marks
from analysis_py.report.blocks import SIMULATED_FUTURE, Axis, Block, Figure, Panel, Table
from analysis_py.report.formats import MISSING, amount, capitalised, number, percent, words
from analysis_py.report.marks import Style
from analysis_py.report.source import Population, grouped, where
from analysis_py.schemas import Row

# What harvest is set against: the axis, and what its values are multiplied by.
_COSTS = {
    "probability_below_limit": (Axis("Runs that ever reach the limit", "%"), 100),
    "tac_variation": (Axis("Yearly change in TAC", "%"), 100),
    "angler_catch_rate": (Axis("Anglers' fish an hour"), 1),
}


def trade_offs(population: Population) -> Iterator[Block]:
    if not population.warehouse.has_table("strategy_evaluation"):
        return
    rows = population.rows("from strategy_evaluation where stock_id in $stocks and fleet is null")
    for of_fit in grouped(rows, "assessment_id"):
        tags = [*population.warehouse.tags(of_fit[0]), SIMULATED_FUTURE]
        runs = where(of_fit, measure="mean_harvest")[0]
        yield _figure(population, of_fit, tags)
        yield Table(
            f"Each policy in a closed loop. {population.heading(runs)}",
            f"Means of {number(runs['runs'])} runs of {runs['years']} years, ± one standard error, "
            "when managers go by the assessment. The risk is the share of runs that ever reach "
            f"the limit. When a fit fails, last year's TAC stands. {runs['note'] or ''}",
            ["Scenario", "Policy", "Harvest", "Risk", "TAC change", "Years closed", "Failed fits"],
            [
                _cells(population, each)
                for each in grouped(where(of_fit, information="assessed"), "scenario", "policy_id")
            ],
            text_columns=(0, 1),
            tags=tags,
        )


def _figure(population: Population, rows: list[Row], tags: list[str]) -> Figure:
    styles = {
        each[0]["policy_id"]: marks.category(_policy_name(population, each[0]), index)
        for index, each in enumerate(grouped(rows, "policy_id"))
    }
    costs = [each for each in _COSTS if where(rows, measure=each)]
    yardsticks = population.rows(
        "from assumptions where name = 'sport_yardstick' and stock_id = $id", id=rows[0]["stock_id"]
    )
    harvest = Axis("Mean harvest", where(rows, measure="mean_harvest")[0]["unit"])
    panels = []
    for of_scenario in grouped(rows, "scenario"):
        for cost in costs:
            drawn = []
            for own in grouped(of_scenario, "policy_id", "information"):
                style = styles[own[0]["policy_id"]]
                if own[0]["information"] == "perfect":
                    style = replace(style, label=None, is_hollow=True)
                drawn += marks.points(_point(own, cost), style)
            for row in yardsticks if cost == "angler_catch_rate" else ():
                drawn += marks.upright(row["value"], Style("Yardstick", marks.BLACK, True, width=1))
            panels.append(
                Panel(_scenario_name(of_scenario[0]), [], _COSTS[cost][0], harvest, drawn)
            )
    return Figure(
        f"What each policy gains and gives up. {population.heading(rows[0])}",
        "Simulated futures in which the assessment is made afresh each year, and the policy acts "
        "on what it finds. Each row is one way for the world to be. Bars reach two standard errors "
        "of the simulation. A hollow dot is the same policy if managers knew the true stock.",
        panels,
        max(len(costs), 2),
        tags,
    )


def _point(rows: list[Row], cost: str) -> list[Row]:
    by_measure = {row["measure"]: row for row in rows}
    if cost not in by_measure:
        return []
    x, y, scale = by_measure[cost], by_measure["mean_harvest"], _COSTS[cost][1]
    point = {"x": scale * x["value"], "y": y["value"], "size": 55}
    if x["information"] == "assessed" and x["se"] is not None:
        most = 1 if cost == "probability_below_limit" else float("inf")
        point["left"] = scale * max(x["value"] - 2 * x["se"], 0)
        point["right"] = scale * min(x["value"] + 2 * x["se"], most)
        point["low"], point["high"] = max(y["value"] - 2 * y["se"], 0), y["value"] + 2 * y["se"]
    return [point]


def _cells(population: Population, rows: list[Row]) -> list[str]:
    by_measure = {row["measure"]: row for row in rows}

    def cell(measure: str) -> str:
        if (row := by_measure.get(measure)) is None:
            return MISSING
        both = [row["value"], *filter(None, [row["se"]])]
        if measure == "mean_harvest":
            return " ± ".join(amount(each, row["unit"]) for each in both)
        return " ± ".join(number(v, 1) if row["unit"] == "years" else percent(v) for v in both)

    shown = ("mean_harvest", "probability_below_limit", "tac_variation", "closed_years")
    names = _scenario_name(rows[0]), _policy_name(population, rows[0])
    return [*names, *map(cell, (*shown, "failed_fit_share"))]


def _scenario_name(row: Row) -> str:
    return capitalised(words(row["scenario"]))


def _policy_name(population: Population, row: Row) -> str:
    policy_id, _, p_star = row["policy_id"].partition(" p_star=")
    if policy_id.startswith("f="):
        return f"A constant F of {policy_id.removeprefix('f=')}"
    name = population.warehouse.policy_name(row["stock_id"], policy_id)
    return f"P* {p_star}: {name}" if p_star else name
