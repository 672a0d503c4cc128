"""The data folder's tables, read and checked; all empty if no folder was named."""

from pathlib import Path

from analysis_py.readers.folder import load_folder
from analysis_py.warehouse.bundle import bundle


def model(dbt, session):
    named = dbt.ref("data_folder").pl()
    path = named["path"].item()
    return bundle(load_folder(Path(path) if path else None).tables)
