from analysis_py.analyses.life_history.printed import mortality_from_printed
from analysis_py.warehouse.bundle import bundle


def model(dbt, session):
    dbt.ref("validation_gate")
    return bundle(mortality_from_printed(dbt.ref("printed_traits").pl()))
