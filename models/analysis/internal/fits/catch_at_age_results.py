from analysis_py.analyses.assessments import run_model
from analysis_py.warehouse.bundle import bundle, unbundle


def model(dbt, session):
    dbt.ref("validation_gate")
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
    sources = (dbt.ref("gill_net_selectivity_results"), dbt.ref("tag_recovery_results"))
    earlier = [unbundle(each, "assessments", "estimates") for each in sources]
    return bundle(run_model("catch_at_age", dbt.ref("assessment_settings").pl(), tables, earlier))
