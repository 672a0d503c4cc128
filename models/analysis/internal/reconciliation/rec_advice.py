from analysis_py.analyses.advice.reproduction import reproduce_advice


def model(dbt, session):
    dbt.ref("validation_gate")
    tables = {
        "advice_methods": dbt.ref("advice_methods"),
        "cells": dbt.ref("report_cells"),
        "published_estimates": dbt.ref("merged_published_estimates"),
        "reports": dbt.ref("dim_report"),
        "printed_indices": dbt.ref("printed_indices"),
        "printed_regressions": dbt.ref("printed_regressions"),
        "allocation": dbt.ref("printed_allocation"),
        "harvest_policies": dbt.ref("shipped_policies"),
        "risk_analyses": dbt.ref("risk_analyses"),
        "stocks": dbt.ref("merged_stocks"),
        "assumptions": dbt.ref("merged_assumptions"),
    }
    return reproduce_advice({name: each.pl() for name, each in tables.items()})
