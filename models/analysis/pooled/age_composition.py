from analysis_py.analyses.fishery import age_composition


def model(dbt, session):
    dbt.ref("validation_gate")
    return age_composition(dbt.ref("fct_harvest_at_age").pl())
