from analysis_py.analyses.assessments import run_model
from analysis_py.warehouse.bundle import bundle, unbundle


def model(dbt, session):
    dbt.ref("validation_gate")
    settings = dbt.ref("assessment_settings").pl()
    if "state_space" not in settings["model"]:
        return bundle(run_model("state_space", settings, {}))
    tables = {
        "harvest": dbt.ref("fct_harvest").pl(),
        "effort": dbt.ref("fct_effort").pl(),
        "harvest_at_age": dbt.ref("fct_harvest_at_age").pl(),
        "mean_age": dbt.ref("fct_mean_age").pl(),
        "survey_index": dbt.ref("fct_survey_index").pl(),
        "survey_at_age": dbt.ref("fct_survey_at_age").pl(),
        "biology_at_age": dbt.ref("fct_biology_at_age").pl(),
        "fish": dbt.ref("fct_fish").pl(),
        "assumptions": dbt.ref("assumptions").pl(),
        "stocks": dbt.ref("dim_stock").pl(),
    }
    earlier = [unbundle(dbt.ref("tag_recovery_results"), "assessments", "estimates")]
    return bundle(run_model("state_space", settings, tables, earlier))
