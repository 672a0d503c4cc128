"""Tables with years, species, ages or agencies as columns, under one or more rows of labels."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.mapping.entry import Entry, code_key
from analysis_py.readers.mapping.recoding import Filter, Recoding, setting_parser
from analysis_py.readers.table.cells import UnreadableError, is_total, tidy
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import Grid
from analysis_py.readers.table.headings import Field, Headings
from analysis_py.readers.table.vocabulary import Vocabulary

# As in 'ON ^a', 'ON (a)' and 'Ontario*'.
FOOTNOTE_MARK = (
    r"(\S)\s*(?:\^\w{1,2}|\([a-z]\)|[*\u2020\u2021\u00b9\u00b2\u00b3\u1d43-\u1d9c]+)\s*$"
)

_SUMMARY = re.compile(r"(?:mean|average|(?:grand |sub-?)?totals?)\b", re.IGNORECASE)
_SUM = re.compile(r"total|\bsum\b", re.IGNORECASE)
_YEAR_LABEL = re.compile(r"[A-Za-z_. ]*((?:19|20)[0-9]{2}(?:[/-][0-9]{2,4})?)")
_WORDS = re.compile(r"[^\W\d_]")


def unmarked(cell: str | None) -> str:
    return re.sub(FOOTNOTE_MARK, r"\1", tidy(cell) or "")


def is_summary(text: str) -> bool:
    """Whether it labels a total or a mean."""
    return is_total(text) or bool(_SUMMARY.match(text))


class Level:
    """One row of labels. `field` is None if it gives no column of ours, and serves `only`."""

    def __init__(self, entry: Entry, name: str, vocabulary: Vocabulary) -> None:
        self.name, self.field = name, Headings(entry.table).match([name]).get(0)
        self._parser = setting_parser(self.field, vocabulary) if self.field else None
        self._kind = self.field.column.kind if self.field else Kind.TEXT
        self._recoding = Recoding.of(entry, name, self._kind)

    def is_summary(self, label: str) -> bool:
        return is_summary(self._recoding(label) or "")

    def value(self, label: str) -> Any:
        """Raises UnreadableError. A stray column must not become a new species or agency."""
        text = self._recoding(label) or ""
        if not self._parser:
            return text
        column = self._parser.field.column
        if not text and not column.allows_gaps:
            raise UnreadableError(f"has no {self.name}.")
        if text and self._kind is Kind.YEAR:
            if not (year := _YEAR_LABEL.fullmatch(text)):
                raise UnreadableError("is not a year.")
            text = year[1]
        is_new = self._kind is Kind.CODE and not self._parser.vocabulary.known(self.name, text)
        if text and is_new and code_key(label) not in self._recoding.codes:
            raise UnreadableError(f"is not a known {self.name}.")
        return self._parser.value(text)

    def count(self, row: Sequence[str | None]) -> int:
        """How many cells of a row could be its labels."""
        return sum(self._could_be(unmarked(cell[:80])) for cell in row if cell)

    def _could_be(self, label: str) -> bool:
        try:
            value = self.value(label)
        except UnreadableError:
            return False
        is_free = self._kind in (Kind.TEXT, Kind.NAME)
        return value is not None and (not is_free or bool(_WORDS.search(label)))


@dataclass(frozen=True)
class Spread:
    """A column of values, and its label in each row of headings."""

    position: int
    labels: tuple[str, ...]

    @property
    def title(self) -> str:
        return ", ".join(filter(None, self.labels))


def split_headings(
    grid: Grid, levels: Sequence[Level], is_heading: Callable[[int, str], bool]
) -> tuple[Grid, list[Spread]]:
    """The rows below the labels, headed only where a column is an ordinary one; and the others."""
    width, keys = len(grid.headings), [str(each) for each in range(len(grid.headings))]
    below = grid.cells.head(len(levels)).select(keys).rows()
    rows = [
        [unmarked(cell) for cell in (*row, *[""] * width)[:width]]
        for row in (*[()] * len(levels), *grid.above, grid.headings, *below)
    ]
    anchor = len(levels) + len(grid.above)
    own = {at for at, cell in enumerate(rows[anchor]) if is_heading(at, cell)}
    # An ordinary column's heading may stand in any of the rows, with nothing below it.
    ends = [anchor]
    while own and ends[-1] + 1 < len(rows) and not any(rows[ends[-1] + 1][at] for at in own):
        ends.append(ends[-1] + 1)

    def block(end: int) -> list[list[str]]:
        return rows[end + 1 - len(levels) : end + 1]

    def fit(end: int) -> int:
        others = ([cell for at, cell in enumerate(row) if at not in own] for row in block(end))
        return sum(level.count(row) for level, row in zip(levels, others, strict=True))

    end = max(ends, key=fit)
    headings = {at: rows[anchor][at] for at in own}
    for row in block(end):
        headings |= {at: cell for at, cell in enumerate(row) if cell and is_heading(at, cell)}
    grid = replace(
        grid,
        headings=tuple(headings.get(at, "") for at in range(width)),
        heading_row=grid.heading_row + end - anchor,
        cells=grid.cells.slice(end - anchor),
    )
    return grid, list(_spread(block(end), headings))


def _spread(rows: Sequence[Sequence[str]], ordinary: Collection[int]) -> Iterator[Spread]:
    """A label spans the columns to its right, as far as the next one at its level or above."""
    spanning = [""] * len(rows)
    for position, labels in enumerate(zip(*rows, strict=True)):
        if position in ordinary:
            spanning = [""] * len(rows)
            continue
        given = [level for level, label in enumerate(labels) if label]
        first = given[0] if given else 0
        spanning = [*spanning[:first], *labels[first:]]
        yield Spread(position, tuple(spanning))


@dataclass(frozen=True)
class Spreading:
    """The columns of values to read, each with what its labels say; and the totals beside them."""

    columns: Mapping[Spread, Mapping[str, Any]]
    totals: Mapping[Spread, Sequence[Spread]]


def sort_columns(
    grid: Grid,
    spread: Sequence[Spread],
    levels: Sequence[Level],
    filters: Mapping[str, Filter],
    entry: Entry,
    findings: Findings,
) -> Spreading:
    found, columns = Findings(), dict[Spread, dict[str, Any]]()
    summaries, unwanted, wordy = [], [], []
    for column in spread:
        pairs = list(zip(levels, column.labels, strict=True))
        heading = "" if entry.names_people or not column.title else f" ({quoted(column.title)})"
        place = f"{grid.name}, row {grid.heading_row}: column {column.position + 1}{heading}"
        remedy = f"pass it over with 'columns: {{column {column.position + 1}: null}}'"
        if not column.title:
            if _has_numbers(grid, column):
                found.problems.append(f"{place} has no heading. Give it one, or {remedy}.")
        elif any(level.is_summary(label) for level, label in pairs):
            summaries.append(column)
        elif not all([filters[n.name].keeps(label) for n, label in pairs if n.name in filters]):  # noqa: C419
            unwanted.append(column)
        else:
            try:
                values = {level.name: level.value(label) for level, label in pairs}
            except UnreadableError as error:
                if not _has_numbers(grid, column):
                    wordy.append(column)
                    continue
                found.problems.append(
                    f"{place} {str(error).partition('. ')[0].rstrip('.')}. In {entry.at('wide')},"
                    f" say what it stands for under 'codes', or {remedy}."
                )
                continue
            if twin := next((each for each in columns if columns[each] == values), None):
                found.problems.append(
                    f"{place} repeats column {twin.position + 1}. Correct its heading, or {remedy}."
                )
            columns[column] = values
            for level in (level for level, label in pairs if not label):
                findings.warnings.append(f"{place} has no label for its {level.name}.")
    if not (columns or unwanted or found.problems):
        found.problems.append(f"{entry.at('wide')}: {grid.name} has no columns of values.")
    if found.problems:
        raise DataError(*found.problems[:8])
    reasons = ("as totals", f"by {entry.at('only')}", "for holding no numbers")
    for passed, reason in zip((summaries, unwanted, wordy), reasons, strict=True):
        if passed:
            names = (n.position + 1 if entry.names_people else quoted(n.title) for n in passed)
            findings.warnings.append(
                f"{grid.name}: {len(passed)} of the columns left out {reason}: {listed(names, 3)}."
            )
    totals = {total: _parts(total, [*columns, *unwanted]) for total in summaries}
    checkable = {total: parts for total, parts in totals.items() if set(parts) <= set(columns)}
    return Spreading(columns, {total: parts for total, parts in checkable.items() if parts})


def _has_numbers(grid: Grid, column: Spread) -> bool:
    return bool(grid.cells[str(column.position)].str.contains(r"^\W*[0-9]").any())


def _parts(total: Spread, columns: Sequence[Spread]) -> list[Spread]:
    """The columns that share the labels above its 'Total'. None if it has labels below that."""
    *shared, last = total.labels[: max(n for n, label in enumerate(total.labels) if label) + 1]
    if not _SUM.search(last):
        return []
    return [each for each in columns if list(each.labels[: len(shared)]) == shared]


def missed_totals(
    name: str, values: pl.DataFrame, totals: Mapping[Field, Sequence[Field]]
) -> Iterator[str]:
    """A label over the wrong column, or a part that is lacking, shows in the printed total."""
    for total, parts in totals.items():
        printed, added = pl.col(total.key), pl.sum_horizontal(part.key for part in parts)
        rounding = float(total.factor) * (len(parts) + 1) / 2
        missed = values.filter((printed - added).abs() > rounding + 0.005 * printed)["row"]
        if missed.len():
            yield (
                f"{name}, row {listed(missed)}: the columns do not add up to"
                f" {quoted(total.heading)}. Make sure that each label stands over its own column."
            )
