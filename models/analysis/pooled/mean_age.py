from analysis_py.analyses.fishery import pooled_mean_age


def model(dbt, session):
    dbt.ref("validation_gate")
    return pooled_mean_age(
        dbt.ref("fct_mean_age").pl(),
        dbt.ref("fct_harvest").pl(),
        dbt.ref("fct_harvest_at_age").pl(),
        dbt.ref("fct_effort").pl(),
    )
