"""A data folder: its tables, read and checked, and its assessments."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from analysis_py.errors import UsageError
from analysis_py.readers.settings_file import is_assessment, load_settings
from analysis_py.readers.shipped import shipped_tables, with_shipped
from analysis_py.readers.writer import write_folder
from analysis_py.schemas import INPUTS, Tables, conform, table_of
from analysis_py.settings.base import AssessmentSettings

__all__ = ["DataFolder", "load_folder", "shipped_tables", "with_shipped", "write_folder"]

KG_PER_LB = 0.45359237


@dataclass(frozen=True)
class DataFolder:
    """Only the user's rows. Every table is present, and empty if it was not supplied."""

    tables: Tables
    settings: tuple[AssessmentSettings, ...]
    warnings: tuple[str, ...]
    file_hashes: Mapping[str, str]
    is_simulated: bool


def load_folder(path: Path | None) -> DataFolder:
    tables = {name: table_of([], shape.columns) for name, shape in INPUTS.items()}
    if path is None:
        return DataFolder(tables, (), (), {}, False)
    if not path.is_dir():
        raise UsageError(f"There is no folder {path}.")
    files = sorted(
        each for each in [*path.iterdir(), *path.glob("assessments/*")] if each.is_file()
    )
    for file in files:
        if file.stem in INPUTS and file.suffix == ".csv":
            row = pl.int_range(pl.len()) + 2
            frame = pl.read_csv(file, infer_schema_length=None)
            frame = frame.with_columns(source=pl.format("{}, row {}", pl.lit(file.name), row))
            tables[file.stem] = conform(frame, INPUTS[file.stem].columns)
    tables["harvest"] = tables["harvest"].with_columns(
        pl.col("harvest_kg").fill_null(pl.col("harvest_lb") * KG_PER_LB),
        pl.col("harvest_lb").fill_null(pl.col("harvest_kg") / KG_PER_LB),
    )
    tables["survey_index"] = tables["survey_index"].with_columns(
        pl.col("report_id").fill_null("user")
    )
    return DataFolder(
        tables,
        tuple(load_settings(file) for file in files if is_assessment(file)),
        (),
        {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in files},
        any(file.stem.lower() == "simulated" for file in files),
    )
