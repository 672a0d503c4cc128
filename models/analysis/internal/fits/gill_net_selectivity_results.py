from analysis_py.analyses.assessments import run_model
from analysis_py.warehouse.bundle import bundle, unbundle


def model(dbt, session):
    dbt.ref("validation_gate")
    planned = dbt.ref("assessment_settings").pl().filter(model="gill_net_selectivity")
    tables = {}
    # Fish can run to millions, so they are read only if there is something to fit.
    if planned.height:
        names = ("mesh_catches", "mesh_effort", "length_at_age", "ageing_rules")
        tables = unbundle(dbt.ref("user_data"), *names)
        tables |= {"fish": dbt.ref("fct_fish").pl(), "stocks": dbt.ref("dim_stock").pl()}
    return bundle(run_model("gill_net_selectivity", planned, tables))
