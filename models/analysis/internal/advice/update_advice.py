from analysis_py.analyses.advice.build import advice_tables
from analysis_py.analyses.advice.update import update_tables
from analysis_py.warehouse.advice_inputs import advice_frames
from analysis_py.warehouse.bundle import bundle, unbundle


def model(dbt, session):
    dbt.ref("validation_gate")
    relations = {
        "published_estimates": dbt.ref("published_estimates"),
        "reports": dbt.ref("dim_report"),
        "harvest_policies": dbt.ref("harvest_policies"),
        "risk_analyses": dbt.ref("risk_analyses"),
        "stocks": dbt.ref("dim_stock"),
        "allocation": dbt.ref("fct_allocation"),
        "assumptions": dbt.ref("assumptions"),
        "biology_at_age": dbt.ref("fct_biology_at_age"),
        "fish": dbt.ref("fct_fish"),
    }
    since = {
        "harvest": dbt.ref("fct_harvest").pl(),
        "harvest_at_age": dbt.ref("fct_harvest_at_age").pl(),
        "survey_index": dbt.ref("fct_survey_index").pl(),
        "printed_regressions": dbt.ref("printed_regressions").pl(),
        **unbundle(dbt.ref("user_data"), "folder"),
    }
    tables = advice_frames(relations)
    updates = update_tables(tables | since)
    return bundle(updates | advice_tables("update", tables | updates))
