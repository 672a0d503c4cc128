"""The reports' advice recomputed, cell by cell, for `reconciliation`."""

import polars as pl

from analysis_py.analyses.advice.build import policies_of
from analysis_py.analyses.advice.harvest import advise
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.published import published_outlooks
from analysis_py.analyses.advice.recruitment import recruitment_rows
from analysis_py.analyses.advice.reproduction import perch_2007, perch_2021, walleye
from analysis_py.analyses.advice.reproduction.ledger import CHECKS, Ledger
from analysis_py.analyses.advice.risk import read_analyses
from analysis_py.cache import cached
from analysis_py.schemas import INPUTS, Tables, table_of
from analysis_py.settings.policy import policy_in_force


def reproduce_advice(tables: Tables) -> pl.DataFrame:
    """`tables` must hold the shipped rows alone."""
    return cached("reproduced advice", tables, lambda: {"checks": _checks(tables)})["checks"]


def _checks(shipped: Tables) -> pl.DataFrame:
    tables = {
        **shipped,
        **{name: table_of([], INPUTS[name].columns) for name in ("biology_at_age", "fish")},
    }
    policies, outlooks = policies_of(tables), published_outlooks(tables)
    productivity = Productivity(outlooks, tables)
    analyses = {each.report_id: each for each in read_analyses(tables["risk_analyses"])}
    reports = sorted({each.report_id or "" for each in outlooks})
    ledgers = {report: Ledger(tables["cells"], report) for report in reports}
    for outlook in outlooks:
        report = outlook.report_id or ""
        ledger, policy = ledgers[report], policy_in_force(policies, outlook.stock_id, outlook.year)
        assert policy is not None
        advice = advise(outlook, policy, productivity)
        if report == "wtg-2005":
            walleye.reproduce_2005(ledger, policy)
        elif report == "wtg-2026":
            walleye.reproduce_2026(ledger, policy, outlook, advice, productivity)
        elif report == "yptg-2007":
            perch_2007.reproduce_regressions(
                ledger,
                outlook,
                tables["printed_regressions"].filter(report_id=report, stock_id=outlook.stock_id),
                tables["printed_indices"].filter(report_id=report),
            )
            perch_2007.reproduce_yield_table(ledger, outlook)
            perch_2007.compare_simulation(ledger, outlook, analyses[report], productivity)
        elif report == "yptg-2021":
            perch_2021.reproduce_harvest(ledger, outlook)
            perch_2021.reproduce_policy(ledger, policy, outlook, advice, productivity)
            rows = recruitment_rows(outlook, tables)
            forecast = next(row for table, row in rows if table == "recruitment_forecasts")
            perch_2021.compare_recruits(
                ledger, outlook, forecast.get("recruits"), forecast.get("note", "")
            )
    return table_of((row for each in ledgers.values() for row in each.rows), CHECKS)
