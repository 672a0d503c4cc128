from analysis_py.analyses.assessments import run_model
from analysis_py.warehouse.bundle import bundle, unbundle


def model(dbt, session):
    dbt.ref("validation_gate")
    tables = unbundle(dbt.ref("user_data"), "tag_releases", "tag_recoveries")
    tables["stocks"] = dbt.ref("dim_stock").pl()
    return bundle(run_model("tag_recovery", dbt.ref("assessment_settings").pl(), tables))
