"""Drawing a panel as static SVG with Vega, so that the page needs no script.

Users' text reaches Vega only as data, never inside an expression.
"""

import json
import re
from importlib.metadata import version
from typing import Any

import vl_convert

from analysis_py.cache import cached_text
from analysis_py.report.blocks import Axis, Panel
from analysis_py.report.formats import scale_for
from analysis_py.report.marks import Mark

# Pixels, by the number of panels in a row.
_SIZES = {1: (900, 215), 2: (440, 205), 3: (290, 185), 4: (215, 160)}
_DRAWN_BY = version("vl-convert-python")
_PIXELS_PER_NAME = 21
# The ticks in each power of ten, by how many times the axis's top exceeds its foot.
_LOG_TICKS = {300: (1,), 30: (1, 3), 5: (1, 2, 5), 0: (1, 1.5, 2, 3, 5, 7)}
_BACK_TO_FRONT = ("rect", "area", "rule", "line", "symbol", "text")
_EDGES: dict[str, Any] = {
    "x": {"value": 0},
    "x2": {"signal": "width"},
    "y": {"signal": "height"},
    "y2": {"value": 0},
}
_AXIS_STYLE = {
    "labelFontSize": 11,
    "labelColor": "#444",
    "titleFontSize": 11,
    "titleFontWeight": "normal",
    "titleColor": "#222",
    "domainColor": "#999",
    "tickColor": "#999",
    "tickSize": 4,
    "gridColor": "#ececec",
}
# Vega writes attributes for scripts and selectors that a still picture does not need.
_UNUSED_ATTRIBUTES = re.compile(
    r' (?:class|role|aria-\w+|pointer-events|xmlns(?::xlink)?|version|font-family)="[^"]*"'
)
_POSITIONS = re.compile(r' (?:d|transform|x2|y2)="[^"]*"')


def draw(panel: Panel, columns: int) -> str:
    marks = sorted(
        (mark for mark in panel.marks if mark.items),
        key=lambda mark: _BACK_TO_FRONT.index(mark.shape),
    )
    width, height = _SIZES[columns]
    if panel.y.names and not panel.y.title:
        height = _PIXELS_PER_NAME * len(panel.y.names) + 60
    x_scale, x_axis = _scale_and_axis("x", panel.x, marks, pixels=width - 50)
    y_scale, y_axis = _scale_and_axis("y", panel.y, marks, pixels=height - 40)
    if panel.x_length:
        width, height = width - 50, height - 40
        _to_scale((x_scale, width / panel.x_length), (y_scale, height))
    chart = {
        "width": width,
        "height": height,
        "autosize": "pad" if panel.x_length else {"type": "fit", "contains": "padding"},
        "padding": 4,
        "config": {"aria": False, "axis": _AXIS_STYLE},
        "signals": [
            {"name": "x_names", "value": _by_text(panel.x.names)},
            {"name": "y_names", "value": _by_text(panel.y.names)},
        ],
        "data": [{"name": f"m{i}", "values": mark.items} for i, mark in enumerate(marks)],
        "scales": [x_scale, y_scale],
        "axes": [x_axis, y_axis],
        "marks": [_vega_mark(f"m{i}", mark) for i, mark in enumerate(marks)],
    }
    svg = cached_text(
        [_DRAWN_BY, json.dumps(chart)],
        lambda: vl_convert.vega_to_svg(chart, allowed_base_urls=[]),
    )
    return re.sub(r"<[^>]*>", lambda tag: _shortened(tag[0]), svg)


def _to_scale(*scales: tuple[dict[str, Any], float]) -> None:
    """Widens the domain of one scale or the other, until each is in proportion to its length."""
    per_length = max((each["domain"][1] - each["domain"][0]) / length for each, length in scales)
    for scale, length in scales:
        middle, half = sum(scale["domain"]) / 2, per_length * length / 2
        scale |= {"domain": [middle - half, middle + half], "nice": False}


def _shortened(tag: str) -> str:
    if 'class="background"' in tag or 'class="foreground"' in tag:
        return ""
    tag = _UNUSED_ATTRIBUTES.sub("", tag)
    return _POSITIONS.sub(lambda found: re.sub(r"(\.\d\d)\d+", r"\1", found[0]), tag)


def _by_text(names: dict[int, str] | None) -> dict[str, str]:
    return {str(position): name for position, name in (names or {}).items()}


def _scale_and_axis(
    name: str, axis: Axis, marks: list[Mark], pixels: int
) -> tuple[dict[str, Any], dict[str, Any]]:
    values = [
        value
        for mark in marks
        for item in mark.items
        for value in (item.get(name), item.get(f"{name}2"))
        if value is not None
    ] or [0]
    low, high = _domain(axis, values)
    divisor, unit = scale_for(max(abs(value) for value in values), axis.unit)
    ticks = max(pixels // (60 if name == "x" else 32), 3)
    scale = {
        "name": name,
        "type": "log" if axis.is_log else "linear",
        "domain": [low, high],
        "range": "width" if name == "x" else "height",
        "zero": False,
        "nice": False if axis.is_whole or axis.names or axis.is_log else ticks,
        "reverse": bool(axis.names) and name == "y" and not axis.title,
    }
    guide: dict[str, Any] = {
        "scale": name,
        "orient": "bottom" if name == "x" else "left",
        "title": f"{axis.title} ({unit})" if unit else axis.title or None,
        "titleLimit": pixels + 45,
        "grid": name == "y" or not (axis.is_whole or axis.names),
    }
    label = f"format(datum.value / {divisor}, ',.6~r')"
    if axis.names:
        guide |= {"values": list(axis.names), "labelLimit": 290, "labelOverlap": name == "x"}
        label = f"{name}_names[datum.value]"
    elif axis.is_whole:
        guide["values"] = _whole_ticks(low, high, ticks)
        label = "datum.value"
    elif axis.is_log:
        guide["values"] = _log_ticks(low, high)
    # Vega thins a list of ticks down to this count.
    guide["tickCount"] = len(guide["values"]) + 1 if "values" in guide else ticks
    guide["encode"] = {"labels": {"update": {"text": {"signal": label}}}}
    return scale, guide


def _domain(axis: Axis, values: list[float]) -> tuple[float, float]:
    if axis.names:
        return min(axis.names) - 0.6, max(axis.names) + 0.6
    low, high = min(values), max(values)
    if axis.is_whole:
        return round(low) - 0.7, round(high) + 0.7
    if axis.is_log:
        return low / 1.3, high * 1.3
    if axis.from_zero:
        return min(low, 0), high if high > 0 else 1
    margin = (high - low or abs(high) or 1) * 0.04
    return low - margin, high + margin


def _whole_ticks(low: float, high: float, most: int) -> list[int]:
    steps = (step * 10**power for power in range(10) for step in (1, 2, 5))
    step = next(step for step in steps if (high - low) / step <= most + 2)
    return [tick for tick in range(int(low // step * step), int(high) + 1, step) if tick >= low]


def _log_ticks(low: float, high: float) -> list[float]:
    multiples = next(each for least, each in _LOG_TICKS.items() if high / low > least)
    ticks = (multiple * 10.0**power for power in range(-9, 15) for multiple in multiples)
    return [tick for tick in ticks if low <= tick <= high]


def _vega_mark(data: str, mark: Mark) -> dict[str, Any]:
    style = mark.style
    encoding = {
        channel: edge if mark.items[0][channel] is None else {"scale": channel[0], "field": channel}
        for channel, edge in _EDGES.items()
        if channel in mark.items[0]
    }
    look: dict[str, Any] = {"opacity": style.opacity} if style.opacity < 1 else {}
    if mark.shape in ("rule", "line"):
        look |= {"stroke": style.colour, "strokeWidth": style.width, "strokeJoin": "round"}
        look |= {"strokeDash": [5, 3]} if style.is_dashed else {}
    elif style.is_hollow:
        look |= {"fill": "white", "stroke": style.colour, "strokeWidth": 1.3}
    else:
        look["fill"] = style.colour
    if mark.shape == "symbol":
        encoding["size"] = {"field": "size"}
    if mark.shape == "text":
        encoding["text"] = {"field": "text"}
        look |= {"fontSize": 10, "dx": 3, "dy": -4}
    encoding |= {name: {"value": value} for name, value in look.items()}
    return {"type": mark.shape, "from": {"data": data}, "encode": {"update": encoding}}
