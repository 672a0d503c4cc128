from analysis_py.analyses.validation import validate
from analysis_py.paths import PROJECT
from analysis_py.readers.suites import routine_suites, suites_in


def model(dbt, session):
    relations = {
        "agency_harvest": dbt.ref("agency_harvest"),
        "assumptions": dbt.ref("assumptions"),
        "errata": dbt.ref("errata"),
        "fct_allocation": dbt.ref("fct_allocation"),
        "fct_area_harvest": dbt.ref("fct_area_harvest"),
        "fct_biology_at_age": dbt.ref("fct_biology_at_age"),
        "fct_catch_rate": dbt.ref("fct_catch_rate"),
        "fct_effort": dbt.ref("fct_effort"),
        "fct_fish": dbt.ref("fish_extremes"),
        "fct_harvest": dbt.ref("fct_harvest"),
        "fct_harvest_at_age": dbt.ref("fct_harvest_at_age"),
        "fct_mean_age": dbt.ref("fct_mean_age"),
        "fct_survey_at_age": dbt.ref("fct_survey_at_age"),
        "fct_survey_index": dbt.ref("fct_survey_index"),
        "fct_tag_recoveries": dbt.ref("fct_tag_recoveries"),
        "fct_tag_releases": dbt.ref("fct_tag_releases"),
        "identities": dbt.ref("identities"),
        "published_estimates": dbt.ref("published_estimates"),
        "report_cells": dbt.ref("report_cells"),
    }
    tables = {name: relation.pl() for name, relation in relations.items()}
    codes = dbt.ref("merged_codes").pl().select("dimension", "code").sort("dimension", "code")
    [(folder,)] = dbt.source("percid", "expectations").fetchall()
    suites = routine_suites(tables) + suites_in(PROJECT / folder)
    return validate(suites, tables, codes)
