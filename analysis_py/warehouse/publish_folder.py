"""Publishing to a folder: one Parquet or CSV file a table."""

import logging
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from analysis_py.atomic import replace_together, scratch_in, unless_open
from analysis_py.errors import PercidError
from analysis_py.sql_text import with_formulas_guarded
from analysis_py.warehouse.publish import LIST_OF_COLUMNS, LIST_OF_TABLES, Table

logger = logging.getLogger(__name__)


def publish_folder(tables: Sequence[Table], folder: Path, form: str) -> None:
    """No file is replaced until all are written, and only files that percid published."""
    names = [f"{table.name}.{form}" for table in tables]
    if unusable := [name for name in names if Path(name).name != name]:
        raise PercidError(f"A table's name cannot be a file's: {', '.join(unusable)}.")
    earlier = _published_earlier(folder, form)
    if foreign := [name for name in names if name not in earlier and (folder / name).exists()]:
        raise PercidError(
            f"{folder} has files that percid did not publish and would replace: "
            f"{', '.join(foreign)}. Move them, or choose another folder."
        )

    # In full, or DuckDB would take a leading ~ for the home folder.
    with scratch_in(folder.absolute()) as scratch:
        for table, name in zip(tables, names, strict=True):
            if form == "csv":
                with_formulas_guarded(table.rows).write_csv(str(scratch / name), header=True)
            else:
                table.rows.write_parquet(str(scratch / name))
        # The list of tables moves after the deletions and before the rest, so that it names
        # every file of ours wherever this is interrupted.
        gone = [(folder / name, None) for name in sorted(earlier - set(names))]
        replace_together(scratch, [*gone, *((folder / name, scratch / name) for name in names)])
    logger.info("Published %d tables to %s as %s files.", len(tables), folder, form)


def _published_earlier(folder: Path, form: str) -> set[str]:
    listing = folder / f"{LIST_OF_TABLES}.{form}"
    if not listing.is_file():
        return set()
    read = pl.read_csv if form == "csv" else pl.read_parquet
    try:
        with unless_open(listing):
            listed = {f"{name}.{form}" for name in read(listing.read_bytes())["table_name"]}
    except pl.exceptions.PolarsError:
        return set()
    listed |= {listing.name, f"{LIST_OF_COLUMNS}.{form}"}
    return listed & {path.name for path in folder.iterdir() if path.is_file()}
