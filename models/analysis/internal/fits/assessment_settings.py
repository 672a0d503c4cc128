from pathlib import Path

from analysis_py.analyses.assessments import plan_assessments, settings_table
from analysis_py.readers.folder import load_folder
from analysis_py.readers.settings_file import shipped_settings


def model(dbt, session):
    [(path,)] = dbt.ref("data_folder").fetchall()
    folder = load_folder(Path(path) if path else None)
    tables = {**folder.tables, "stocks": dbt.ref("dim_stock").pl()}
    return settings_table(
        plan_assessments(
            shipped_settings(), folder.settings, tables, is_simulated=folder.is_simulated
        )
    )
