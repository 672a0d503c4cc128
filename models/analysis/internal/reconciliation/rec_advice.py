from analysis_py.analyses.advice.reproduction import reproduce_advice
from analysis_py.readers.shipped import shipped_tables


def model(dbt, session):
    dbt.ref("validation_gate")
    tables = {
        "cells": dbt.ref("report_cells"),
        "published_estimates": dbt.ref("published_estimates"),
        "printed_indices": dbt.ref("printed_indices"),
        "printed_regressions": dbt.ref("printed_regressions"),
        "allocation": dbt.ref("printed_allocation"),
        "harvest_policies": dbt.ref("shipped_policies"),
        "risk_analyses": dbt.ref("risk_analyses"),
    }
    return reproduce_advice({**shipped_tables(), **{k: each.pl() for k, each in tables.items()}})
