"""What a panel is made of, and the colours that say what kind of number is drawn.

Every function takes rows with `x` and `y`, and perhaps `low` and `high` for an interval.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from analysis_py.schemas import Row

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, PINK = "#0072b2", "#e69f00", "#009e73", "#cc79a7"
SKY, VERMILION, YELLOW = "#56b4e9", "#d55e00", "#f0e442"
VIOLET = "#6a51a3"  # a fifth category, darker than the other four
WINE = "#882255"  # the advice, beside any of the categories
BLACK, GREY, LIGHT_GREY = "#1a1a1a", "#767676", "#b8b8b8"
_CATEGORIES = (SKY, ORANGE, GREEN, PINK, VIOLET, YELLOW, BLUE, GREY)
# Points along viridis, which is ordered in lightness and so survives a grey printer.
_RAMP = ((253, 231, 37), (94, 201, 98), (33, 145, 140), (59, 82, 139), (68, 1, 84))
_BAR_WIDTH = 0.84


@dataclass(frozen=True)
class Style:
    """A look, and its entry in the legend; one without a label has none."""

    label: str | None
    colour: str
    is_dashed: bool = False
    is_hollow: bool = False
    opacity: float = 1
    width: float = 1.6


OBSERVATION = Style("Observed", BLACK, is_hollow=True)
GUIDE = Style(None, GREY, is_dashed=True, width=1)
PEEL = Style("Without the last years", GREY, width=1)


@dataclass(frozen=True)
class Mark:
    """Items of one shape. An item has x and y, perhaps x2 and y2; None is the panel's edge."""

    shape: Literal["rect", "area", "rule", "line", "symbol", "text"]
    style: Style
    items: Sequence[Row] = field(default_factory=list)


def category(label: str, index: int) -> Style:
    colours = len(_CATEGORIES)
    return Style(label, _CATEGORIES[index % colours], opacity=0.5 ** (index // colours))


def ordered(label: str, index: int, count: int) -> Style:
    position = index / max(count - 1, 1) * (len(_RAMP) - 1)
    below = min(int(position), len(_RAMP) - 2)
    channels = (
        round(start + (end - start) * (position - below))
        for start, end in zip(_RAMP[below], _RAMP[below + 1], strict=True)
    )
    return Style(label, "#{:02x}{:02x}{:02x}".format(*channels))


def yearly(rows: Iterable[Row], style: Style) -> list[Mark]:
    """A line that breaks at every missing year. One or two years on their own are dots."""
    marks = []
    for run in _runs_of_years(rows):
        if len(run) > 1:
            marks += curve(run, style)
        if len(run) <= 2:
            marks += points(run, style)
    return marks


def curve(rows: Iterable[Row], style: Style) -> list[Mark]:
    known = _known(rows)
    band = [{"x": row["x"], "y": row["low"], "y2": row["high"]} for row in _with_interval(known)]
    return [
        Mark("area", replace(style, label=None, opacity=0.16), band),
        Mark("line", style, [{"x": row["x"], "y": row["y"]} for row in known]),
    ]


def points(rows: Iterable[Row], style: Style) -> list[Mark]:
    """Dots. `left` and `right` are an interval in x; `size` is an area in square pixels."""
    known = _known(rows)
    bars = [
        {"x": row["x"], "x2": row["x"], "y": row["low"], "y2": row["high"]}
        for row in _with_interval(known)
    ] + [
        {"x": row["left"], "x2": row["right"], "y": row["y"], "y2": row["y"]}
        for row in _with_interval(known, "left", "right")
    ]
    dots = [{"x": row["x"], "y": row["y"], "size": row.get("size", 30)} for row in known]
    return [
        Mark("rule", replace(style, label=None, is_dashed=False, width=1.1), bars),
        Mark("symbol", style, dots),
    ]


def labels(rows: Iterable[Row]) -> list[Mark]:
    items = [{"x": row["x"], "y": row["y"], "text": str(row["text"])} for row in _known(rows)]
    return [Mark("text", Style(None, BLACK), items)]


def stacked(series: Iterable[tuple[Style, Sequence[Row]]]) -> list[Mark]:
    """Bars, one on another. Where a part is unknown there is no bar, rather than a short one."""
    series = list(series)
    unknown = {row["x"] for _, rows in series for row in rows if row["y"] is None}
    tops: dict[float, float] = defaultdict(float)
    marks = []
    for style, rows in series:
        items = []
        for row in rows:
            if (x := row["x"]) not in unknown:
                items.append(_bar(x, _BAR_WIDTH, tops[x], tops[x] + row["y"]))
                tops[x] += row["y"]
        marks.append(Mark("rect", style, items))
    return marks


def side_by_side(series: Sequence[tuple[Style, Sequence[Row]]]) -> list[Mark]:
    return [
        Mark("rect", style, [_bar(row["x"] + shift, width, 0, row["y"]) for row in _known(rows)])
        for style, rows, shift, width in _slots(series)
    ]


def boxes(series: Sequence[tuple[Style, Sequence[Row]]]) -> list[Mark]:
    """Box plots: `y` is the median, `q25` and `q75` the box, `low` and `high` the whiskers."""
    marks = []
    for style, rows, shift, width in _slots(series):
        placed = [(row["x"] + shift, row) for row in _known(rows)]
        whiskers = [
            {"x": x, "x2": x, "y": row[box_end], "y2": row[end]}
            for x, row in placed
            for box_end, end in (("q25", "low"), ("q75", "high"))
        ]
        medians = [_bar(x, width * 0.85, row["y"], row["y"]) for x, row in placed]
        marks += [
            Mark("rect", style, [_bar(x, width * 0.85, r["q25"], r["q75"]) for x, r in placed]),
            Mark("rule", replace(style, label=None, width=1), whiskers),
            Mark("rule", replace(style, label=None, width=3.5), medians),  # shows a flat box
            Mark("rule", Style(None, BLACK, width=1), medians),
        ]
    return marks


def level(y: float | None, style: Style) -> list[Mark]:
    return [Mark("rule", style, [] if y is None else [{"x": None, "x2": None, "y": y, "y2": y}])]


def upright(x: float | None, style: Style) -> list[Mark]:
    return [Mark("rule", style, [] if x is None else [{"x": x, "x2": x, "y": None, "y2": None}])]


def region(style: Style, **edges: float) -> list[Mark]:
    """A shaded area; an edge (x, x2, y, y2) that is not given is the panel's."""
    return [Mark("rect", style, [dict.fromkeys(("x", "x2", "y", "y2")) | edges])]


def _bar(x: float, width: float, bottom: float, top: float) -> Row:
    return {"x": x - width / 2, "x2": x + width / 2, "y": bottom, "y2": top}


def _slots(
    series: Sequence[tuple[Style, Sequence[Row]]],
) -> Iterator[tuple[Style, Sequence[Row], float, float]]:
    for index, (style, rows) in enumerate(series):
        width = _BAR_WIDTH / len(series)
        yield style, rows, (index + 0.5) * width - _BAR_WIDTH / 2, width


def _is_known(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _known(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if _is_known(row["x"]) and _is_known(row["y"])]


def _with_interval(rows: Iterable[Row], low: str = "low", high: str = "high") -> list[Row]:
    return [row for row in rows if _is_known(row.get(low)) and _is_known(row.get(high))]


def _runs_of_years(rows: Iterable[Row]) -> list[list[Row]]:
    runs: list[list[Row]] = []
    for row in sorted(_known(rows), key=lambda row: row["x"]):
        if runs and row["x"] - runs[-1][-1]["x"] <= 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    return runs
