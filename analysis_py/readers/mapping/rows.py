"""The rows of a mapped file that are read, and those that are left out."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import polars as pl

from analysis_py.readers.findings import listed, quoted
from analysis_py.readers.mapping.entry import Entry
from analysis_py.readers.mapping.plan import NamedField, Plan
from analysis_py.readers.mapping.recoding import Recoding
from analysis_py.readers.mapping.wide import FOOTNOTE_MARK, is_summary, unmarked
from analysis_py.readers.table.cells import TOTALS, tidy
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import Grid, overlong_rows
from analysis_py.readers.table.reader import unmerged, without_empty_rows


class LeftOut:
    """The rows of a file that its entry passes over, to be said once."""

    def __init__(self) -> None:
        self.unwanted: Counter[str] = Counter()
        self.totals: list[str] = []

    def add_totals(self, name: str, rows: Sequence[int]) -> None:
        if rows:
            self.totals.append(f"{name}: left out as totals or means: row {listed(rows)}.")

    def remarks(self, name: str, entry: Entry) -> Iterator[str]:
        yield from self.totals
        if count := self.unwanted.total():
            kinds = (f"{rows:,} of {kind}" for kind, rows in self.unwanted.most_common())
            which = "" if entry.names_people else f": {listed(kinds, 5)}"
            rows = "row is" if count == 1 else "rows are"
            yield f"{name}: {count:,} {rows} left out by 'only' ({entry.at('only')}){which}."


def kept_rows(plan: Plan, grid: Grid, left_out: LeftOut) -> Grid:
    """The rows to read, of the plan's own grid or of another part of the same file."""
    labels = {field.position for field in plan.fields if field.column.kind is not Kind.NUMBER}
    labels |= {int(key) for key in plan.filters if key.isdigit()}
    grid = unmerged(grid, labels)
    cells = without_empty_rows(grid.cells)
    if plan.entry.wide:
        cells = cells.with_columns(pl.col("^[0-9]+$").str.replace(FOOTNOTE_MARK, "${1}"))
    cells = _filled_down(plan, cells).with_columns(
        pl.col(str(field.position)).alias(field.key)
        for field in plan.fields
        if isinstance(field, NamedField)
    )
    # A row whose cells have shifted is not to be judged by them, but refused.
    is_sound = ~pl.col("row").is_in(overlong_rows(grid, cells))
    if plan.entry.wide or plan.entry.skip_totals:
        is_total = is_sound & pl.any_horizontal(False, *_marks_of_totals(plan, cells))
        left_out.add_totals(grid.name, cells.filter(is_total)["row"].to_list())
        cells = cells.filter(~is_total)
    for key, choice in plan.filters.items():
        is_unwanted = is_sound & ~_is_among(cells, key, choice.keeps)
        left_out.unwanted.update(
            f"{choice.name} {quoted(tidy(cell) or '')}" for cell in cells.filter(is_unwanted)[key]
        )
        cells = cells.filter(~is_unwanted)
    return replace(grid, cells=cells, is_scaled=plan.grid.is_scaled)


def _filled_down(plan: Plan, cells: pl.DataFrame) -> pl.DataFrame:
    filled = {str(f.position) for f in plan.fields if f.column.name in plan.entry.fill_down}
    others = {str(field.position) for field in plan.fields} - filled
    others |= {str(column.position) for column in plan.spreading.columns}
    # A note below the table must not come to look like a row of it.
    has_number = pl.any_horizontal(
        False, *(pl.col(key).str.contains(r"^\W*[0-9]") for key in others)
    )
    for key in filled:
        label = pl.when(pl.col(key).str.contains(r"\S")).then(key)
        cells = cells.with_columns(
            pl.when(has_number).then(label.forward_fill()).otherwise(key).alias(key)
        )
    return cells


def _marks_of_totals(plan: Plan, cells: pl.DataFrame) -> Iterator[pl.Expr]:
    for field in plan.fields:
        recoding = Recoding.of(plan.entry, field.column.name, field.column.kind)

        def is_total(cell: str, recoding: Recoding = recoding) -> bool:
            text = unmarked(replace(recoding, characters=())(cell))
            return text.lower() in TOTALS if recoding.kind is Kind.TEXT else is_summary(text)

        yield _is_among(cells, field.key, is_total)
    if all(field.position for field in plan.fields):
        yield pl.col("0").fill_null("").str.contains(r"(?i)^\s*(grand |sub-?)?totals?\b")


def _is_among(cells: pl.DataFrame, key: str, test: Callable[[str], bool]) -> pl.Expr:
    chosen = [cell for cell in cells[key].fill_null("").unique() if test(cell)]
    return pl.col(key).fill_null("").is_in(pl.Series(chosen, dtype=pl.String).implode())
