"""The checks that a review panel asks for, of each fit whose settings asked for them."""

import math
from collections.abc import Iterator
from statistics import NormalDist, fmean, median, pstdev

from analysis_py.analyses.kind import Offer
from analysis_py.report import marks
from analysis_py.report.blocks import YEAR, Axis, Block, Panel, Table
from analysis_py.report.formats import capitalised, number, words
from analysis_py.report.marks import Style
from analysis_py.report.sections.diagnostics import (
    bubbles,
    source_name,
    trajectory_axes,
)
from analysis_py.report.source import Population, grouped, where, xy
from analysis_py.schemas import Row

_PREDICTED = Style("Predicted a year before", marks.BLUE)
_NO_CHANGE = Style("The survey before", marks.GREY, is_hollow=True)
_RUN = Style("One refit to simulated data", marks.LIGHT_GREY, width=0.8)
_MEDIAN = Style("Their median", marks.BLACK)
_MOST_RUNS_DRAWN = 30
_MOST_DOTS = 300


def checks(population: Population) -> Iterator[Block]:
    if not population.warehouse.has_table("catch_at_age_aic"):
        return
    for fit in population.fits(Offer.ABUNDANCE_AT_AGE):
        for table, draw in (
            ("residuals", _one_step),
            ("hindcasts", _hindcasts),
            ("leave_out", _leave_out),
            ("aic", _aic),
            ("self_tests", _self_tests),
        ):
            query = f"from catch_at_age_{table} where assessment_id = $id order by all"
            if rows := population.rows(query, id=fit["assessment_id"]):
                yield from draw(population, fit, rows)


def _failures(rows: list[Row], key: str, what: str) -> str:
    failed = [words(str(row[key])) for row in where(rows, converged=False)]
    count = f"{len(failed)} of {len(grouped(rows, key))}"
    return f" {count} failed and are not drawn: {what} {', '.join(failed)}." if failed else ""


def _one_step(population: Population, fit: Row, rows: list[Row]) -> Iterator[Block]:
    rows = [row | {"residual": row["one_step_residual"]} for row in rows]
    if not (rows := [row for row in rows if row["residual"] is not None]):
        return
    panels = []
    for source in grouped(rows, "series", "component"):
        # A lone residual is left to the last panel.
        if len(source) == 1:
            continue
        if source[0]["age"] is None:
            y = Axis("Residual", from_zero=False)
            drawn = marks.level(0, marks.GUIDE) + bubbles(
                [r | {"y": r["residual"]} for r in source]
            )
        else:
            y = Axis("Age", "years", from_zero=False, is_whole=True)
            drawn = bubbles([row | {"y": row["age"]} for row in source])
        panels.append(Panel(source_name(source[0]), [], YEAR, y, drawn))
    values = sorted(row["residual"] for row in rows)
    yield population.figure(
        fit,
        "One-step-ahead residuals",
        "Each observation's miss from what the earlier ones predict. If the model is right they "
        "have no pattern, a mean of 0 and an SD of 1, and follow the last panel's dashed line. "
        f"These {len(values):,} have a mean of {fmean(values):.2f} and an SD of "
        f"{pstdev(values):.2f}.",
        [*panels, _beside_normal(values)],
        2,
    )


def _beside_normal(values: list[float]) -> Panel:
    count, step = len(values), len(values) // _MOST_DOTS + 1
    ranks = [n for n in range(count) if n % step == 0 or min(n, count - 1 - n) < 20]
    dots = [
        {"x": NormalDist().inv_cdf((n + 0.5) / count), "y": values[n], "size": 8} for n in ranks
    ]
    line = [{"x": dot["x"], "y": dot["x"]} for dot in (dots[0], dots[-1])]
    x, y = (Axis(title, from_zero=False) for title in ("Standard normal", "Residual"))
    drawn = marks.curve(line, marks.GUIDE) + marks.points(dots, Style(None, marks.BLACK))
    return Panel("All residuals, in order of size", [], x, y, drawn)


def _hindcasts(population: Population, fit: Row, rows: list[Row]) -> Iterator[Block]:
    mase = {r["fleet"]: r["y"] for r in where(population.estimates(fit), label="hindcast_mase")}
    panels = []
    for survey in grouped(where(rows, converged=True), "series"):
        name, drawn = survey[0]["series"], []
        ends = [row[each] for row in survey for each in ("log_observed", "log_predicted")]
        middle = fmean(ends)
        for column, style in (("log_previous", _NO_CHANGE), ("log_predicted", _PREDICTED)):
            dots = [
                {"x": math.exp(row["log_observed"] - middle), "y": math.exp(row[column] - middle)}
                for row in survey
            ]
            drawn += marks.points(dots, style)
        line = [dict.fromkeys("xy", math.exp(each - middle)) for each in (min(ends), max(ends))]
        x, y = (Axis(each, "typical = 1", False, True) for each in ("Observed", "Predicted"))
        title = f"{capitalised(words(name))}: MASE {number(mase.get(name), 2)}"
        panels.append(Panel(title, [], x, y, marks.curve(line, marks.GUIDE) + drawn))
    yield population.figure(
        fit,
        "Hindcasts",
        "Each recent survey value beside its prediction by a fit that ended the year before. MASE "
        "is the mean miss over that of predicting no change, so below 1 the model has skill."
        + _failures(rows, "last_year", "those ending in"),
        panels,
        3,
    )


def _leave_out(population: Population, fit: Row, rows: list[Row]) -> Iterator[Block]:
    panels = []
    for label, axis in trajectory_axes(population).items():
        runs = grouped(where(rows, label=label), "left_out")
        drawn = [
            mark
            # The first colour is too like the fit's own.
            for index, run in enumerate(runs, 1)
            for mark in marks.yearly(
                xy(run, "year", "estimate"),
                marks.category(f"Without {words(run[0]['left_out'])}", index),
            )
        ]
        for run in runs[:1]:
            drawn += marks.yearly(xy(run, "year", "full_estimate"), population.warehouse.style(fit))
        panels.append(Panel("", [], YEAR, axis, drawn))
    caption = "The fit repeated without each survey in turn. A line far from the others is a survey"
    caption += " that the result hangs on." + _failures(rows, "left_out", "those without")
    yield population.figure(fit, "Leaving out one survey", caption, panels, 3)


def _aic(population: Population, fit: Row, rows: list[Row]) -> Iterator[Block]:
    if len(rows) > 1:
        yield Table(
            f"Candidates by AIC. {population.heading(fit)}",
            "Akaike's information criterion charges a fit for its parameters. The lowest is best, "
            "and a gap below 2 says little.",
            ["Candidate", "Parameters", "AIC", "Above the best", "Not compared, because"],
            [
                [
                    capitalised(words(row["sensitivity"])) or "As assessed",
                    *(number(row[name], 1) for name in ("parameters", "aic", "above_best")),
                    row["not_comparable_because"] or "",
                ]
                for row in sorted(rows, key=lambda row: (row["aic"] is None, row["aic"]))
            ],
            text_columns=(0, 4),
            tags=population.warehouse.tags(fit),
        )


def _self_tests(population: Population, fit: Row, rows: list[Row]) -> Iterator[Block]:
    panels, estimates = [], population.estimates(fit)
    for label, axis in trajectory_axes(population).items():
        errors = [
            {"run": row["run"], "x": row["year"], "y": 100 * (row["estimate"] / truth - 1)}
            for row in where(rows, label=label)
            if (truth := row["full_estimate"])
        ]
        runs = grouped(errors, "run")[:_MOST_RUNS_DRAWN]
        medians = [
            {"x": year[0]["x"], "y": median(row["y"] for row in year)}
            for year in grouped(errors, "x")
        ]
        drawn = [mark for run in runs for mark in marks.yearly(run, _RUN)]
        drawn += marks.level(0, marks.GUIDE) + marks.yearly(medians, _MEDIAN)
        biases = where(estimates, label=f"self_test_bias_{label}", year=None)
        title = "".join(f"Bias {row['estimate']:+.1%}" for row in biases)
        panels.append(Panel(title, [], YEAR, Axis(f"{axis.title}: error", "%", False), drawn))
    caption = (
        f"{len(grouped(rows, 'run'))} sets of data were simulated from this fit, and each fitted "
        "again. A median far from 0 means that the model misses even a stock that obeys it."
    )
    caption += _failures(rows, "run", "run")
    yield population.figure(fit, "Self-test", caption, panels, 3)
