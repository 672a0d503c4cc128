from analysis_py.analyses.advice.ensemble import ensemble_tables
from analysis_py.warehouse.advice_inputs import advice_frames
from analysis_py.warehouse.bundle import bundle


def model(dbt, session):
    dbt.ref("validation_gate")
    relations = {
        "member_fits": dbt.ref("member_fits"),
        "member_estimates": dbt.ref("member_estimates"),
        "member_covariance": dbt.ref("member_covariance"),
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
    }
    return bundle(ensemble_tables(advice_frames(relations)))
