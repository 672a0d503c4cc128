from analysis_py.analyses.fishery import long_term_means


def model(dbt, session):
    dbt.ref("validation_gate")
    return long_term_means(
        dbt.ref("harvest_with_gaps").pl(),
        dbt.ref("effort_with_gaps").pl(),
        dbt.ref("cpue").pl(),
        dbt.ref("mean_age").pl(),
    )
