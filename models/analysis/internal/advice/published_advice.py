from analysis_py.analyses.advice.build import advice_tables
from analysis_py.warehouse.advice_inputs import advice_frames
from analysis_py.warehouse.bundle import bundle


def model(dbt, session):
    dbt.ref("validation_gate")
    relations = {
        "published_estimates": dbt.ref("published_estimates"),
        "reports": dbt.ref("dim_report"),
        "survey_index": dbt.ref("recruitment_indices"),
        "printed_indices": dbt.ref("printed_indices"),
        "printed_regressions": dbt.ref("printed_regressions"),
        "harvest_policies": dbt.ref("harvest_policies"),
        "risk_analyses": dbt.ref("risk_analyses"),
        "stocks": dbt.ref("dim_stock"),
        "allocation": dbt.ref("fct_allocation"),
        "assumptions": dbt.ref("assumptions"),
        "biology_at_age": dbt.ref("fct_biology_at_age"),
        "fish": dbt.ref("fct_fish"),
    }
    return bundle(advice_tables("published", advice_frames(relations)))
