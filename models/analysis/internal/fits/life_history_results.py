from analysis_py.analyses.assessments import run_model, stacked
from analysis_py.analyses.life_history.printed import with_printed
from analysis_py.warehouse.bundle import bundle, unbundle


def model(dbt, session):
    dbt.ref("validation_gate")
    tables = {
        "fish": dbt.ref("fct_fish").pl(),
        "survey_at_age": dbt.ref("fct_survey_at_age").pl(),
        "stocks": dbt.ref("dim_stock").pl(),
    }
    fitted = run_model("life_history", dbt.ref("assessment_settings").pl(), tables)
    printed = stacked("life_history", [unbundle(dbt.ref("printed_life_history"))])
    return bundle(with_printed(fitted, printed))
