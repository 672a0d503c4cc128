from analysis_py.analyses.fishery import catch_per_effort


def model(dbt, session):
    dbt.ref("validation_gate")
    return catch_per_effort(dbt.ref("fct_harvest").pl(), dbt.ref("fct_effort").pl())
