from analysis_py.analyses.assessments import plan_assessments, settings_in, settings_table
from analysis_py.paths import PROJECT
from analysis_py.readers.settings_file import shipped_settings
from analysis_py.warehouse.bundle import unbundle


def model(dbt, session):
    dbt.ref("validation_gate")
    [(shipped,)] = dbt.source("percid", "assessments").fetchall()
    own = unbundle(dbt.ref("user_data"))
    own_settings, folder = own.pop("settings"), own.pop("folder")
    planned = plan_assessments(
        shipped_settings(PROJECT / shipped),
        settings_in(own_settings),
        {**own, "stocks": dbt.ref("dim_stock").pl()},
        is_simulated=folder["is_simulated"].item(),
    )
    return settings_table(planned)
