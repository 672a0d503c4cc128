from analysis_py.analyses.assessments import run_model
from analysis_py.warehouse.bundle import bundle


def model(dbt, session):
    dbt.ref("validation_gate")
    tables = {
        "tag_releases": dbt.ref("fct_tag_releases").pl(),
        "tag_recoveries": dbt.ref("fct_tag_recoveries").pl(),
        "stocks": dbt.ref("dim_stock").pl(),
    }
    return bundle(run_model("tag_recovery", dbt.ref("assessment_settings").pl(), tables))
