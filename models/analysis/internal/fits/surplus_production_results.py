from analysis_py.analyses.assessments import run_model
from analysis_py.warehouse.bundle import bundle


def model(dbt, session):
    dbt.ref("validation_gate")
    tables = {
        "harvest": dbt.ref("fct_harvest").pl(),
        "area_harvest": dbt.ref("fct_area_harvest").pl(),
        "effort": dbt.ref("fct_effort").pl(),
        "survey_index": dbt.ref("fct_survey_index").pl(),
        "stocks": dbt.ref("dim_stock").pl(),
    }
    return bundle(run_model("surplus_production", dbt.ref("assessment_settings").pl(), tables))
