"""Growth, maturity, natural mortality and year classes."""

from collections.abc import Iterator
from dataclasses import replace

from analysis_py.report import blocks, marks
from analysis_py.report.blocks import Axis, Block, Figure, Note, Panel, Table
from analysis_py.report.formats import capitalised, listed, words
from analysis_py.report.marks import Mark, Style
from analysis_py.report.source import Population, grouped, where, xy
from analysis_py.schemas import Row

_AGE, _LENGTH = Axis("Age", "years"), Axis("Length", "mm")
_SEXES = {
    "female": Style("Females", marks.ORANGE),
    "male": Style("Males", marks.BLUE),
    None: Style("Both sexes", marks.GREY),
}
_PRINTED_GROWTH = {"linf": Axis("L∞", "mm"), "growth_k": Axis("Growth coefficient k", "per year")}


def growth(population: Population) -> Iterator[Block]:
    curves = population.rows("""
        select *, age as x, length_mm as y, lower as low, upper as high
        from growth_curves where stock_id in $stocks
        order by assessment_id, area nulls first, sex, age
    """)
    seen = population.rows("""
        select *, age as x, length_mm as y from growth_observed where stock_id in $stocks
    """)
    panels = _panels_by_area(population, curves, seen, _AGE, _LENGTH)
    yield Figure(
        "Growth",
        "Von Bertalanffy curves with the 95% interval of mean length. Points are the mean length "
        "of the fish of each age.",
        panels,
    )

    printed = _printed(population, list(_PRINTED_GROWTH))
    panels = []
    for label, axis in _PRINTED_GROWTH.items():
        rows = where(printed, label=label)
        dots = [
            {"x": row["estimate"], "y": index}
            | {"left": row["estimate"] - row["sd"], "right": row["estimate"] + row["sd"]}
            for index, row in enumerate(rows)
        ]
        names = Axis("", names={index: _group_name(row) for index, row in enumerate(rows)})
        drawn = marks.points(dots, Style(None, marks.BLACK))
        x = replace(axis, from_zero=False)
        panels.append(Panel(axis.title, [blocks.PUBLISHED], x, names, drawn))
    yield Figure(
        "Growth parameters as printed",
        "Von Bertalanffy parameters, ±1 SD. A curve also needs the length at age 0, which is not "
        "printed.",
        panels,
    )


def maturity(population: Population) -> Iterator[Block]:
    curves = population.rows("""
        select *, 100 * share_mature as y, 100 * lower as low, 100 * upper as high
        from maturity_curves where stock_id in $stocks
        order by assessment_id, area nulls first, sex, x
    """)
    seen = population.rows(
        "select *, 100 * share_mature as y from maturity_observed where stock_id in $stocks"
    )
    mature = Axis("Mature", "%")
    panels = [
        panel
        for predictor, x in (("age", _AGE), ("length", _LENGTH))
        for panel in _panels_by_area(
            population,
            where(curves, predictor=predictor),
            where(seen, predictor=predictor),
            x,
            mature,
        )
    ]
    caption = "Logistic curves at age and at length, with 95% intervals and the shares observed."
    yield Figure("Maturity", caption, panels, min(max(len(panels) // 2, 2), 4))

    printed = _printed(population, ["age_50", "age_95", "length_50", "length_95"])
    panels = []
    for predictor, x in (("age", _AGE), ("length", _LENGTH)):
        for of_area in grouped(printed, "area"):
            drawn = [
                mark
                for half in where(of_area, label=f"{predictor}_50")
                for most in where(of_area, label=f"{predictor}_95", sex=half["sex"])
                for mark in _ogive(half["estimate"], most["estimate"], _SEXES[half["sex"]])
            ]
            title = _area_name(of_area[0])
            panels.append(Panel(title, [blocks.FROM_PUBLISHED], x, mature, drawn))
    caption = "Logistic curves through the printed points of 50% and 95% maturity."
    yield Figure("Maturity as printed", caption, panels, 3)


def _ogive(half: float, most: float, style: Style) -> list[Mark]:
    steps = (half + (most - half) * step / 10 for step in range(-20, 21))
    # The odds of being mature grow 19-fold from the 50% point to the 95% point.
    curve = [{"x": x, "y": 100 / (1 + 19 ** ((half - x) / (most - half)))} for x in steps if x > 0]
    printed = [{"x": half, "y": 50}, {"x": most, "y": 95}]
    return marks.curve(curve, style) + marks.points(printed, style)


def natural_mortality(population: Population) -> Iterator[Block]:
    rows = population.rows(
        "from natural_mortality where stock_id in $stocks order by assessment_id, sex, area"
    )
    estimators = population.rows(
        "from mortality_estimators where stock_id in $stocks and share_of_weight > 0"
    )
    panels = []
    for fit in grouped(rows, "assessment_id"):
        tags = population.warehouse.tags(fit[0])
        style = population.warehouse.style(fit[0], "Composite")
        if blocks.FROM_PUBLISHED in tags:
            style = Style("Composite of the printed parameters", marks.GREY)
        drawn = []
        for index, row in enumerate(fit):
            group = {key: row[key] for key in ("assessment_id", "sex", "area")}
            single = [
                {"x": each["natural_mortality"], "y": index - 0.25, "size": 12}
                for each in where(estimators, **group)
            ]
            drawn += marks.points(single, Style("One estimator", marks.LIGHT_GREY))
            drawn += marks.points([_interval(row, "", index)], style)
            printed = [_interval(row, "published_", index + 0.25)]
            drawn += marks.points(printed, Style("Printed", marks.BLACK))
        if any(row["published_natural_mortality"] for row in fit):
            tags = [*tags, blocks.PUBLISHED]
        names = Axis("", names={index: _group_name(row) for index, row in enumerate(fit)})
        panels.append(
            Panel(
                words(fit[0]["assessment_id"]).capitalize(),
                tags,
                Axis("Natural mortality", "per year"),
                names,
                drawn,
            )
        )
    yield Figure(
        "Natural mortality",
        "The weighted median of several estimators. Its 95% limits show how far they disagree.",
        panels,
        1,
    )


def _interval(row: Row, prefix: str, y: float) -> Row:
    columns = {"x": "natural_mortality", "left": "lower", "right": "upper"}
    return {name: row[prefix + column] for name, column in columns.items()} | {"y": y}


def year_classes(population: Population) -> Iterator[Block]:
    rows = population.rows("""
        from year_class_strength where stock_id in $stocks
        order by assessment_id, area nulls first, year_class
    """)
    panels = []
    for group in grouped(rows, "assessment_id", "area"):
        firm = [row for row in group if row["ages_seen"] > 2]
        tentative = [row for row in group if row["ages_seen"] <= 2]
        drawn = marks.stacked(
            [
                (Style("Strength", marks.GREY), xy(firm, "year_class", "strength")),
                (
                    Style("Seen at one or two ages only", marks.LIGHT_GREY),
                    xy(tentative, "year_class", "strength"),
                ),
            ]
        )
        trend = population.warehouse.style(group[0], "LOESS trend")
        panels.append(
            Panel(
                _area_name(group[0], population.whole_name(group[0]["stock_id"])),
                population.warehouse.tags(group[0]),
                replace(blocks.YEAR, title="Year class"),
                Axis("Strength", "z-score"),
                drawn + marks.yearly(xy(group, "year_class", "trend"), trend),
            )
        )
    caption = "Survey catch of each year class against the others at the same ages."
    yield Figure("Year-class strength", caption, panels)


def missing(population: Population) -> Iterator[Block]:
    """What has no number, and what would give it one."""
    fits = population.rows("from life_history_fits where stock_id in $stocks order by all")
    subjects = {
        "growth": "growth curves",
        "maturity_at_age": "fitted maturity",
        "year_class_strength": "year-class strength",
    }
    lacking = [name for analysis, name in subjects.items() if not where(fits, analysis=analysis)]
    if fits and lacking:
        yield Note(
            f"Not drawn: {listed(lacking)}",
            "These need records of single fish, which no report prints. Put a table named fish in "
            "a data folder, with species, lake, year, length_mm, age, sex and mature, and build "
            "again. Year classes need several years of it.",
        )
    yield Table(
        "Groups of fish without a number, or with a caution",
        "",
        ["Group", "Analysis", "Why"],
        [
            [_group_name(row), words(row["analysis"]), row["reason"] or row["caution"]]
            for row in fits
            if row["reason"] or row["caution"]
        ],
        text_columns=(0, 1, 2),
        is_folded=True,
    )


def _panels_by_area(
    population: Population, curves: list[Row], seen: list[Row], x: Axis, y: Axis
) -> list[Panel]:
    panels = []
    for of_area in grouped(curves, "assessment_id", "area"):
        drawn = []
        by_sex = grouped(of_area, "sex")
        for curve in [each for each in by_sex if each[0]["sex"] or len(by_sex) < len(_SEXES)]:
            group = {key: curve[0][key] for key in ("assessment_id", "area", "sex")}
            style = _SEXES[group["sex"]]
            dots = [{"x": row["x"], "y": row["y"], "size": 16} for row in where(seen, **group)]
            drawn += marks.curve(curve, style) + marks.points(dots, style)
        title = _area_name(of_area[0], population.whole_name(of_area[0]["stock_id"]))
        panels.append(Panel(title, population.warehouse.tags(of_area[0]), x, y, drawn))
    return panels


def _printed(population: Population, labels: list[str]) -> list[Row]:
    return population.rows(
        "from published_estimates where stock_id in $stocks and label in $labels "
        "order by sex, area",
        labels=labels,
    )


def _area_name(row: Row, whole: str = "Whole lake") -> str:
    return capitalised(words(row["area"])) or whole


def _group_name(row: Row) -> str:
    return f"{_area_name(row)}, {str(_SEXES[row['sex']].label).lower()}"
