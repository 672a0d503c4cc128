"""Read a data folder and report all its problems, without building anything."""

import argparse
import gc
import logging
from pathlib import Path
from typing import TYPE_CHECKING

from analysis_py.errors import DataError, UsageError

if TYPE_CHECKING:
    from analysis_py.readers.folder import DataFolder

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the data folder")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="write what was understood here, as clean CSV"
    )


def run(args: argparse.Namespace) -> None:
    # Most of a short run is imports, which leave nothing for the collector to find.
    gc.set_threshold(100_000)
    from analysis_py.readers.folder import load_folder
    from analysis_py.readers.reach import foresee_fits
    from analysis_py.readers.writer import write_files

    if args.out and args.out.resolve() == args.folder.resolve():
        raise UsageError("--out must name another folder than the data folder.")
    folder = load_folder(args.folder, beside_reports=True)
    for name, rows in {**folder.tables, **folder.records}.items():
        if rows.height:
            years = rows["year"].drop_nulls().to_list() if "year" in rows.columns else []
            span = " to ".join(map(str, sorted({min(years), max(years)}))) if years else ""
            logger.info("%-20s %9s %s", name, f"{rows.height:,}", f"rows  {span}".rstrip())
    for settings in folder.settings:
        logger.info("%-20s %s of %s", settings.assessment_id, settings.model, settings.stock_id)
    foreseen = foresee_fits(folder)
    for note in foreseen.notes:
        logger.info("Note: %s", note)
    for warning in dict.fromkeys(foreseen.warnings):
        logger.warning("Warning: %s", warning)
    if foreseen.problems:
        raise DataError(*dict.fromkeys(foreseen.problems))
    if not folder.files:
        logger.warning("Warning: %s holds no tables or settings.", args.folder)
    if args.out:
        write_files(args.out, _clean_files(folder), replace_earlier=True)
        logger.info("Wrote the clean tables to %s.", args.out)
    logger.info("No problems in %s.", args.folder)


def _clean_files(folder: "DataFolder") -> dict[str, bytes]:
    """A data folder in its own right, with the raw records set aside as already counted."""
    from analysis_py.readers.listing import SUMMARIES_FOLDER
    from analysis_py.readers.table.catalogue import FACT_TABLES
    from analysis_py.readers.writer import as_csv

    files = {
        f"{name}.csv" if name in FACT_TABLES else f"{SUMMARIES_FOLDER}/{name}.csv": as_csv(rows)
        for name, rows in {**folder.tables, **folder.records}.items()
        if rows.height
    }
    if (confirmed := folder.merged.own["confirmed"]).height:
        files["confirmed.csv"] = as_csv(confirmed)
    for name, path in folder.files.items():
        if path in folder.settings_files:
            files[name] = path.read_bytes()
    if folder.is_simulated:
        files["SIMULATED.txt"] = b"These tables come from simulated data.\n"
    return files
