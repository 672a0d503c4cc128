"""A data folder's assessments, run on that folder alone."""

import logging
from pathlib import Path

import polars as pl

from analysis_py.analyses.assessments import plan_assessments, run_assessment
from analysis_py.analyses.kind import Offer, kind_of
from analysis_py.atomic import replacing
from analysis_py.errors import DataError, FitError, UsageError
from analysis_py.readers.folder import load_folder, shipped_tables, with_shipped
from analysis_py.readers.settings_file import shipped_settings
from analysis_py.schemas import ESTIMATES, conform
from analysis_py.settings.base import AssessmentSettings
from analysis_py.spreadsheet_text import guard

logger = logging.getLogger(__name__)


def assess(folder_path: Path, out: Path, peels: int | None = None) -> None:
    folder = load_folder(folder_path)
    if out.is_dir() or out.resolve() in folder.files.values():
        raise UsageError(f"--out cannot be {out}: name a CSV file that is not one of the inputs.")
    if _is_database(out):
        raise UsageError(f"--out cannot be {out}, which is a database. Name a CSV file.")
    tables = {
        **folder.tables,
        **{name: with_shipped(name, folder.tables[name]) for name in shipped_tables()},
    }
    # The other shipped assessments need the reports' data.
    waiting = [each for each in shipped_settings() if each.only_with_data]
    planned = plan_assessments(waiting, folder.settings, tables, is_simulated=folder.is_simulated)
    results = [
        result for each in planned if (result := run_assessment(_with_peels(each, peels), tables))
    ]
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
        estimates.with_columns(
            pl.col(pl.String).map_elements(guard, return_dtype=pl.String)
        ).write_csv(partial)
    logger.info("Wrote %s estimates to %s", f"{estimates.height:,}", out)


def _is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(12).endswith(b"DUCK")


def _with_peels(settings: AssessmentSettings, peels: int | None) -> AssessmentSettings:
    if peels is None or Offer.PEELS not in kind_of(settings.model).offers:
        return settings
    return settings.model_copy(update={"retrospective_peels": peels})
