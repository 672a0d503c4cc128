"""The reports' advice recomputed, cell by cell, for `reconciliation`."""

from collections.abc import Callable

import polars as pl

from analysis_py.analyses.advice.build import policies_of
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.published import published_outlooks
from analysis_py.analyses.advice.reproduction import p_star, walleye, yield_table
from analysis_py.analyses.advice.reproduction.ledger import CHECKS, Case, Ledger
from analysis_py.cache import cached
from analysis_py.errors import DataError
from analysis_py.schemas import INPUTS, Tables, table_of
from analysis_py.settings.policy import policy_in_force

_METHODS: dict[str, Callable[[Ledger, Case], None]] = {
    "sliding_f": walleye.reproduce_sliding_f,
    "fraction_of_fmsy": walleye.reproduce_fraction_of_fmsy,
    "yield_table": yield_table.reproduce,
    "p_star": p_star.reproduce,
}
# The advice of these is recomputed by a SQL model, rec_<method>.
_METHODS_IN_SQL = ("surplus_production",)


def reproduce_advice(tables: Tables) -> pl.DataFrame:
    """A user's rows are left out, so that they cannot move a pinned difference."""
    shipped = {name: _without_user_rows(table) for name, table in tables.items()}
    shipped |= {name: table_of([], INPUTS[name].columns) for name in ("biology_at_age", "fish")}
    return cached("reproduced advice", shipped, lambda: {"checks": _checks(shipped)}, [__name__])[
        "checks"
    ]


def _without_user_rows(table: pl.DataFrame) -> pl.DataFrame:
    if "is_from_user" not in table.columns:
        return table
    return table.filter(is_from_user=False).drop("replaced_by", strict=False).sort(pl.all())


def _checks(tables: Tables) -> pl.DataFrame:
    methods = dict(tables["advice_methods"].rows())
    known = [*_METHODS, *_METHODS_IN_SQL]
    for report_id, method in methods.items():
        if method not in known:
            raise DataError(
                f"dbt_project.yml, report {report_id}: advice_method is {method}, "
                f"but must be one of {', '.join(known)}."
            )
    policies, outlooks = policies_of(tables), published_outlooks(tables)
    productivity = Productivity(outlooks, tables)
    rows = []
    for outlook in outlooks:
        report_id = outlook.report_id or ""
        if reproduce := _METHODS.get(methods[report_id]):
            policy = policy_in_force(policies, outlook.stock_id, outlook.year)
            if policy is None:
                raise DataError(f"{report_id}: no shipped policy covers {outlook.stock_id}.")
            ledger = Ledger(tables["cells"], report_id)
            reproduce(ledger, Case(outlook, policy, productivity, tables))
            rows += ledger.rows
    return table_of(rows, CHECKS)
