"""The rows of a mapped file that are read, and those that are left out."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import polars as pl

from analysis_py.readers.findings import listed, quoted
from analysis_py.readers.mapping.entry import Entry
from analysis_py.readers.mapping.plan import NamedField, Plan
from analysis_py.readers.mapping.recoding import Filter, Recoding
from analysis_py.readers.mapping.wide import FOOTNOTE_MARK, is_summary, unmarked
from analysis_py.readers.table.cells import TOTALS, tidy
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import Grid, overlong_rows
from analysis_py.readers.table.headings import Field
from analysis_py.readers.table.reader import unmerged, without_empty_rows

# A cell that marks a total in any column. Polars and DuckDB both read it, and it is narrow
# because a buyer's name or a remark may start with the word.
TOTAL_MARK = (
    r"(?i)^\s*(all|mean|(.*\s)?(sub-?)?totals?|(grand |sub-?)?totals?(:| for | of ).*)[\s:*]*$"
)
_FIRST_CELL_MARK = r"(?i)^\s*(grand |sub-?)?totals?\b"


class LeftOut:
    """The rows of a file that its entry passes over, to be said once."""

    def __init__(self) -> None:
        self.unwanted: Counter[str] = Counter()
        self.totals: list[str] = []
        # Problems: rows of which `only` cannot tell whether they are wanted.
        self.doubts: list[str] = []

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
    left_out.doubts += _doubts(plan, grid.name, cells.filter(is_sound))
    for key, choice in plan.filters.items():
        is_unwanted = is_sound & ~_is_among(cells, key, choice.keeps)
        left_out.unwanted.update(
            f"{choice.name} {quoted(tidy(cell) or '')}" for cell in cells.filter(is_unwanted)[key]
        )
        cells = cells.filter(~is_unwanted)
    return replace(grid, cells=cells, is_scaled=plan.grid.is_scaled)


def _doubts(plan: Plan, name: str, cells: pl.DataFrame) -> Iterator[str]:
    doubted = {
        key: _is_among(cells, key, choice.doubts) for key, choice in unread_filters(plan).items()
    }
    if not doubted:
        return
    numbers = [pl.col(key).str.contains("[0-9]") for key in number_keys(plan)]
    # A note has no number, and another column may settle that the row is not wanted.
    cells = cells.filter(
        pl.any_horizontal(numbers or [True]),
        *(
            _is_among(cells, key, choice.keeps) | doubted.get(key, False)
            for key, choice in plan.filters.items()
        ),
    )
    for key, is_doubted in doubted.items():
        column = plan.filters[key].name
        for row, cell in cells.filter(is_doubted).select("row", key).iter_rows():
            fault = f"{quoted(cell)} may be a slip" if tidy(cell) else "the cell is empty"
            yield (
                f"{name}, row {row}, column {quoted(column)}: {fault}, so 'only'"
                f" ({plan.entry.at('only')}) cannot choose. Correct it, or say what it means, as in"
                f" 'codes: {{{column}: {{{'VALUE' if tidy(cell) else 'null'}: unwanted}}}}'."
            )


def unread_filters(plan: Plan) -> dict[str, Filter]:
    read = {field.key for field in plan.fields}
    return {key: choice for key, choice in plan.filters.items() if key not in read}


def number_keys(plan: Plan) -> list[str]:
    keys = [field.key for field in plan.fields if field.column.kind is Kind.NUMBER]
    return keys + [str(column.position) for column in plan.spreading.columns]


def total_marks(plan: Plan) -> dict[str, str]:
    """By the key of its cells, the pattern that marks a total in a column that is not read."""
    read = {str(field.position) for field in _judged_by_value(plan)} | plan.filters.keys()
    marks = {} if "0" in read else {"0": f"{_FIRST_CELL_MARK}|{TOTAL_MARK}"}
    for key in map(str, range(1, len(plan.grid.headings))) if plan.entry.skip_totals else ():
        # A word that every row has, such as the kind of length, sets none apart.
        is_marked = plan.grid.cells[key].fill_null("").str.contains(TOTAL_MARK)
        if key not in read and not is_marked.all():
            marks[key] = TOTAL_MARK
    return marks


def _judged_by_value(plan: Plan) -> list[Field]:
    """The others mark totals as a column that is not read does: 'All' may be each set's stratum."""
    return [field for field in plan.fields if not field.column.is_added]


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
    for field in _judged_by_value(plan):
        recoding = Recoding.of(plan.entry, field.column.name, field.column.kind)

        def is_total(cell: str, recoding: Recoding = recoding) -> bool:
            text = unmarked(replace(recoding, characters=())(cell))
            return text.lower() in TOTALS if recoding.kind is Kind.TEXT else is_summary(text)

        yield _is_among(cells, field.key, is_total)
    for key, mark in total_marks(plan).items():
        yield pl.col(key).fill_null("").str.contains(mark)


def _is_among(cells: pl.DataFrame, key: str, test: Callable[[str], bool]) -> pl.Expr:
    chosen = [cell for cell in cells[key].fill_null("").unique() if test(cell)]
    return pl.col(key).fill_null("").is_in(pl.Series(chosen, dtype=pl.String).implode())
