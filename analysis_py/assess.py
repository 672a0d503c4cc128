"""A data folder's assessments, run on that folder alone."""

import logging
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from analysis_py.analyses.assessments import plan_assessments, run_all
from analysis_py.analyses.ensemble import MEMBER_TABLES
from analysis_py.analyses.kind import Offer, kind_of
from analysis_py.atomic import check_replaceable, replacing
from analysis_py.errors import DataError, FitError, UsageError
from analysis_py.readers.folder import load_folder, shipped_tables, with_shipped
from analysis_py.readers.settings_file import shipped_settings
from analysis_py.readers.writer import as_csv, write_files
from analysis_py.schemas import ESTIMATES, Tables, conform
from analysis_py.settings.at_age import Review, SettingsAtAge
from analysis_py.settings.base import AssessmentSettings

logger = logging.getLogger(__name__)


def assess(
    folder_path: Path,
    out: Path,
    peels: int | None = None,
    *,
    review: bool = False,
    tables_folder: Path | None = None,
) -> None:
    folder = load_folder(folder_path)
    if tables_folder and (
        tables_folder.is_file() or tables_folder.resolve() in (folder_path.resolve(), out.resolve())
    ):
        raise UsageError(f"--tables cannot be {tables_folder}: name a folder of its own.")
    if out.resolve() in folder.files.values():
        raise UsageError(f"--out cannot be {out}: name a CSV file that is not one of the inputs.")
    check_replaceable(out)
    tables = {
        **folder.tables,
        **{name: with_shipped(name, folder.tables[name]) for name in shipped_tables()},
    }
    # The other shipped assessments need the reports' data.
    waiting = [each for each in shipped_settings() if each.only_with_data]
    planned = plan_assessments(waiting, folder.settings, tables, is_simulated=folder.is_simulated)
    planned = [_as_asked(each, peels, review=review) for each in planned]
    results = run_all(planned, tables)
    if not results:
        raise DataError(
            f"{folder_path} has nothing to assess: no settings file (.yml), fish or deliveries."
            f" To add it to the reports' data, run 'percid build --data {folder_path}'."
        )
    for row in (row for result in results for row in result["assessments"].iter_rows(named=True)):
        if row["converged"] and row["caveat"]:
            logger.info("%s: %s", row["assessment_id"], row["caveat"])
    if not any(result["assessments"]["converged"].any() for result in results):
        raise FitError("No fit converged, so there are no estimates to write.")

    estimates = pl.concat(conform(result["estimates"], ESTIMATES) for result in results)
    with replacing(out) as partial:
        partial.write_bytes(as_csv(estimates))
    logger.info("Wrote %s estimates to %s", f"{estimates.height:,}", out)
    if tables_folder:
        _write_tables(tables_folder, results)
    elif any(getattr(each, "review", None) for each in planned):
        logger.info("Add --tables DIR for the tables of the review. Nothing will be fitted again.")


def _write_tables(folder: Path, results: Sequence[Tables]) -> None:
    """Those of the warehouse that have rows, but for the estimates."""
    names = {name for result in results for name in result} - {"estimates", *MEMBER_TABLES}
    tables = {
        name: pl.concat((each[name] for each in results if name in each), how="diagonal_relaxed")
        for name in sorted(names)
    }
    files = {f"{name}.csv": as_csv(rows) for name, rows in tables.items() if rows.height}
    write_files(folder, files, replace_earlier=True)
    logger.info("Wrote %d tables to %s", len(files), folder)


def _as_asked(
    settings: AssessmentSettings, peels: int | None, *, review: bool
) -> AssessmentSettings:
    changes: dict[str, object] = {}
    if peels is not None and Offer.PEELS in kind_of(settings.model).offers:
        changes["retrospective_peels"] = peels
    if review and isinstance(settings, SettingsAtAge):
        changes["review"] = settings.review or Review()
    return settings.model_copy(update=changes)
