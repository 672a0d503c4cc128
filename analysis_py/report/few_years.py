"""A figure of one or two years as a table, since a bar or two show no trend."""

from collections.abc import Iterator

from analysis_py.report.blocks import Figure, Panel, Table
from analysis_py.report.formats import MISSING, amount, span
from analysis_py.schemas import Row

_MOST_YEARS = 2


def as_table_if_short(figure: Figure) -> Figure | Table:
    items = (item for panel in figure.panels for mark in panel.marks for item in mark.items)
    if len({round(item["x"]) for item in items if None not in item.values()}) > _MOST_YEARS:
        return figure
    values = [(panel, value) for panel in figure.panels for value in _values(panel)]
    columns = {
        "": [", ".join(filter(None, [panel.title, value["label"]])) for panel, value in values],
        "Year": [str(value["year"]) for _, value in values],
        "Value": [amount(value["y"], panel.y.unit) for panel, value in values],
        "95% interval": [span(v["low"], v["high"], panel.y.unit) for panel, v in values],
    }
    filled = {name: cells for name, cells in columns.items() if set(cells) != {MISSING}}
    tags = [*figure.tags, *(tag for panel in figure.panels for tag in panel.tags)]
    rows = list(zip(*filled.values(), strict=True))
    return Table(figure.title, figure.caption, list(filled), rows, tags=tags)


def _values(panel: Panel) -> Iterator[Row]:
    """Each bar and dot. A dot's interval is in the mark before it."""
    intervals: dict[float, tuple[float, float]] = {}
    for mark in panel.marks:
        items = [item for item in mark.items if None not in item.values()]
        if mark.shape == "rule":
            intervals = {item["x"]: (item["y"], item["y2"]) for item in items}
        for item in items if mark.shape in ("rect", "symbol") else ():
            is_bar = mark.shape == "rect"
            low, high = intervals.get(item["x"], (None, None))
            yield {
                "label": mark.style.label,
                "year": round(item["x"]),
                "y": item["y2"] - item["y"] if is_bar else item["y"],
                "low": low,
                "high": high,
            }
