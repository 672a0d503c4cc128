from analysis_py import __version__
from analysis_py.schemas import INTEGER, TEXT, table_of
from analysis_py.warehouse.connection import FORMAT_VERSION


def model(dbt, session):
    return table_of(
        [{"format_version": FORMAT_VERSION, "percid_version": __version__}],
        {"format_version": INTEGER, "percid_version": TEXT},
    )
