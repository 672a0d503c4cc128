from analysis_py.analyses.fishery import long_term_means


def model(dbt, session):
    dbt.ref("validation_gate")
    return long_term_means(
        dbt.ref("fct_harvest").pl(),
        dbt.ref("fct_effort").pl(),
        dbt.ref("cpue").pl(),
        dbt.ref("mean_age").pl(),
    )
