from pathlib import Path

from analysis_py import __version__
from analysis_py.readers.folder import load_folder
from analysis_py.schemas import FLAG, INTEGER, TEXT, table_of
from analysis_py.warehouse.connection import FORMAT_VERSION


def model(dbt, session):
    [(path,)] = dbt.ref("data_folder").fetchall()
    info = {
        "format_version": FORMAT_VERSION,
        "percid_version": __version__,
        "has_simulated_data": load_folder(Path(path) if path else None).is_simulated,
    }
    return table_of(
        [info], {"format_version": INTEGER, "percid_version": TEXT, "has_simulated_data": FLAG}
    )
