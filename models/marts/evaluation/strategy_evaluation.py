from analysis_py.schemas import columns_of, table_of
from analysis_py.warehouse.advice_inputs import advice_frames


def model(dbt, session):
    dbt.ref("validation_gate")
    if not dbt.ref("assessments").filter("""contains(settings, '"evaluation":{')""").fetchall():
        return table_of([], columns_of("strategy_evaluation", "marts/evaluation"))

    from analysis_py.analyses.advice.evaluation import evaluation_table

    relations = {
        "published_estimates": dbt.ref("published_estimates"),
        "assessments": dbt.ref("assessments"),
        "estimates": dbt.ref("estimates"),
        "estimate_covariance": dbt.ref("estimate_covariance"),
        "harvest_policies": dbt.ref("harvest_policies"),
        "stocks": dbt.ref("dim_stock"),
        "allocation": dbt.ref("fct_allocation"),
        "assumptions": dbt.ref("assumptions"),
        "biology_at_age": dbt.ref("fct_biology_at_age"),
        "fish": dbt.ref("fct_fish"),
        "reports": dbt.ref("dim_report"),
        "updates": dbt.ref("updates"),
        "updates_by_age": dbt.ref("updates_by_age"),
        "harvest": dbt.ref("fct_harvest"),
        "effort": dbt.ref("fct_effort"),
        "harvest_at_age": dbt.ref("fct_harvest_at_age"),
        "mean_age": dbt.ref("fct_mean_age"),
        "survey_index": dbt.ref("fct_survey_index"),
        "survey_at_age": dbt.ref("fct_survey_at_age"),
    }
    return evaluation_table(advice_frames(relations))
