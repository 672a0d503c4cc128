"""The data folder's tables and settings, read and checked; all empty if no folder was named."""

from pathlib import Path

import polars as pl

from analysis_py.analyses.assessments import settings_table
from analysis_py.readers.folder import load_folder
from analysis_py.warehouse.bundle import bundle


def model(dbt, session):
    # The reader opens these files itself, because `percid check` runs it without a warehouse.
    dbt.source("percid", "assessments")
    dbt.ref("agency_effort_rules")
    dbt.ref("assumptions_advice")
    dbt.ref("assumptions_biology")
    dbt.ref("assumptions_life_history")
    dbt.ref("assumptions_records")
    dbt.ref("assumptions_yardsticks")
    dbt.ref("code_spellings")
    dbt.ref("codes")
    dbt.ref("delivery_defaults")
    dbt.ref("lake_bounds")
    dbt.ref("sites")
    dbt.ref("species_limits")
    dbt.ref("stg_report_cells")
    dbt.ref("stocks")

    [(path,)] = dbt.ref("data_folder").fetchall()
    folder = load_folder(Path(path) if path else None, beside_reports=True)
    about = pl.DataFrame({"is_simulated": [folder.is_simulated]})
    return bundle({**folder.tables, "settings": settings_table(folder.settings), "folder": about})
