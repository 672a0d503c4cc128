"""What a page is made of. All text in these is plain text, which the template escapes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from analysis_py.report.marks import Mark, Style

# The kinds of number, as the tags on panels and tables name them.
OBSERVED = "observed"
PUBLISHED = "published"
FROM_PUBLISHED = "from published"
UPDATE = "update"
REFIT = "refit"
INDICATIVE = "indicative"
SIMULATED = "simulated data"
SIMULATED_FUTURE = "simulated future"

_ITEMS_TO_FILL_A_ROW = 25


@dataclass(frozen=True)
class Axis:
    title: str
    unit: str | None = None
    from_zero: bool = True
    is_log: bool = False
    is_whole: bool = False
    # For an axis of names: the name at each whole number.
    names: dict[int, str] | None = None


YEAR = Axis("Year", from_zero=False, is_whole=True)


@dataclass(frozen=True)
class Panel:
    title: str
    tags: Sequence[str]
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    # For a map: how long a unit of x is, in units of y.
    x_length: float | None = None

    @property
    def has_data(self) -> bool:
        """Reference lines and shading, which reach the panel's edge, are not data."""
        return any(None not in item.values() for mark in self.marks for item in mark.items)


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    panels: Sequence[Panel]
    # Panels in a row, where the number matters.
    columns: int | None = None
    # Tags that hold for all the panels.
    tags: Sequence[str] = ()
    # Colours of areas that the legend starts with, in order, whether or not they are drawn.
    key: Sequence[Style] = ()
    # For bars, lines and dots by year: with one or two years, it is shown as a table.
    may_be_table: bool = False

    @property
    def panels_in_a_row(self) -> int:
        if self.columns:
            return self.columns
        if len(self.panels) == 1:
            [panel] = self.panels
            is_long = sum(len(mark.items) for mark in panel.marks) >= _ITEMS_TO_FILL_A_ROW
            return 1 if is_long and panel.x.is_whole else 2
        return {2: 2, 4: 2, 3: 3, 5: 3, 6: 3}.get(len(self.panels), 4)

    @property
    def legend(self) -> list[tuple[str, Style]]:
        """The shape and style of each label that is drawn; a line stands for its lone dots."""
        entries: dict[str, tuple[str, Style]] = {
            each.label: ("rect", each) for each in self.key if each.label
        }
        for mark in (mark for panel in self.panels for mark in panel.marks):
            label = mark.style.label
            if label and mark.items and (label not in entries or mark.shape == "line"):
                entries[label] = mark.shape, mark.style
        return sorted(entries.values(), key=lambda entry: entry[0] == "rule")


@dataclass(frozen=True)
class Tags:
    """A table's cell that shows tags."""

    names: Sequence[str]


@dataclass(frozen=True)
class Table:
    title: str
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Tags]]
    # The columns that hold words; the others hold numbers.
    text_columns: Sequence[int] = (0,)
    # Headings over the headings, each with the number of columns that it spans.
    groups: Sequence[tuple[str, int]] = ()
    tags: Sequence[str] = ()
    # A long list for look-up, which opens on a click.
    is_folded: bool = False


@dataclass(frozen=True)
class Note:
    title: str
    text: str
    tags: Sequence[str] = ()


@dataclass(frozen=True)
class Advice:
    """One stock's status and advice, on one basis."""

    heading: str
    tags: Sequence[str]
    amount: str | None
    status: str
    is_concern: bool
    facts: Sequence[tuple[str, str]]
    note: str | None


@dataclass(frozen=True)
class Cards:
    title: str
    advice: Sequence[Advice]


@dataclass(frozen=True)
class Brief:
    """A stock's opening page. `readings` are headings, each with its sentences."""

    title: str
    advice: Advice
    readings: Sequence[tuple[str, Sequence[str]]]
    figures: Sequence[Figure]


Block = Figure | Table | Note | Cards | Brief


@dataclass(frozen=True)
class Chapter:
    title: str
    introduction: str
    sections: Sequence[tuple[str | None, Sequence[Block]]] = field(default_factory=list)
