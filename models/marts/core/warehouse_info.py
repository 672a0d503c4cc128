from analysis_py import __version__
from analysis_py.schemas import FLAG, INTEGER, TEXT, table_of
from analysis_py.warehouse.bundle import unbundle
from analysis_py.warehouse.connection import FORMAT_VERSION


def model(dbt, session):
    folder = unbundle(dbt.ref("user_data"), "folder")["folder"]
    info = {
        "format_version": FORMAT_VERSION,
        "percid_version": __version__,
        "has_simulated_data": folder["is_simulated"].item(),
    }
    return table_of(
        [info], {"format_version": INTEGER, "percid_version": TEXT, "has_simulated_data": FLAG}
    )
