"""The top of each table in an unfamiliar file."""

from pathlib import Path

from analysis_py.errors import DataError
from analysis_py.readers.findings import listed
from analysis_py.readers.mapping.guessing import count_headings, label_rows
from analysis_py.readers.table.columns import Table
from analysis_py.readers.table.grid import Grid
from analysis_py.readers.table.reader import DBASE, PARQUET, WORKBOOKS, read_grid
from analysis_py.readers.table.vocabulary import Vocabulary

_MOST_HELD_BYTES = 20_000_000
_LABEL_ROWS = 3


def samples(path: Path) -> dict[str | None, Grid]:
    """By sheet, or under None. Of a large file, only the first rows. Raises DataError."""
    ending = path.suffix.lower()
    if ending in WORKBOOKS:
        from analysis_py.readers.table.workbook import open_sheets

        return {
            sheet.name: sheet.grid(path.name, sheet.find_headings(count_headings)[1])
            for sheet in open_sheets(path, lambda name: False)
        }
    if path.stat().st_size < _MOST_HELD_BYTES or ending in DBASE:
        return {None: read_grid(path, count_headings, _LABEL_ROWS)}
    from analysis_py.readers.records.large_files import LargeParquet, LargeText

    if ending in PARQUET:
        return {None: LargeParquet.open(path).head}
    return {None: LargeText.open(path, path.name, count_headings).head}


def refuse_if_wide(path: Path, table: Table, vocabulary: Vocabulary) -> None:
    """Says in one message what would otherwise be a list of missing columns."""
    try:
        layouts = [label_rows(grid, vocabulary) for grid in samples(path).values()]
    except DataError:
        return
    for spread in ([name for name, _ in levels] for levels in layouts):
        if spread and not (spread == ["age"] and table.by_age):
            rows = f", in {len(spread)} rows of headings" if len(spread) > 1 else ""
            wanted = [*table.keys, *(group[0] for group in table.needs)]
            raise DataError(
                f"{path.name}: this table is wide: it has a column for each {listed(spread)}{rows}."
                f" Either save it long, with one row for each value under the headings"
                f" {listed(wanted or (column.name for column in table.columns), 20)}; or keep it as"
                f" it is, and draft a mapping with: percid init DIR --from {path.name}"
            )
