"""Every advice table of one basis."""

import logging
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
import polars as pl

from analysis_py.analyses.advice.harvest import (
    advise,
    control_rule_rows,
    limit_of,
    unit_of,
    yield_rows,
)
from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.productivity_tables import TableRows, productivity_rows
from analysis_py.analyses.advice.published import published_outlooks
from analysis_py.analyses.advice.recruitment import recruitment_rows
from analysis_py.analyses.advice.refit import refit_outlooks
from analysis_py.analyses.advice.risk import read_analyses, risk_rows
from analysis_py.analyses.advice.update import update_outlooks
from analysis_py.analyses.kind import kind_modules
from analysis_py.cache import cached
from analysis_py.errors import FitError
from analysis_py.project_files import declared_tables
from analysis_py.schemas import Row, Tables, columns_of, table_of
from analysis_py.settings.policy import Policy, policy_in_force, read_policies

logger = logging.getLogger(__name__)

# rah is a choice of rows of rah_by_policy, made in SQL.
RESULTS = {name: columns_of(name) for name in declared_tables("marts/advice") if name != "rah"}


def advice_tables(basis: str, tables: Tables) -> dict[str, pl.DataFrame]:
    """Kept by species, so that a walleye season does not run the perch simulations again."""
    code = [__name__, *kind_modules()]
    parts = [
        cached(f"{basis} advice for {name}", [own, RESULTS], partial(_advice, basis, own), code)
        for name, own in by_species(tables).items()
    ]
    return {name: pl.concat(part[name] for part in parts) for name in RESULTS}


def by_species(tables: Tables) -> dict[str, Tables]:
    """Parts whose advice needs nothing of each other: one, if species share a curve."""
    stocks = tables["stocks"]
    groups = tables["assumptions"].filter(name="stock_recruit_group").join(stocks, on="stock_id")
    if groups.select(pl.col("species").n_unique().over("value") > 1).to_series().any():
        return {"all species": tables}

    def rows_of(species: str, frame: pl.DataFrame) -> pl.DataFrame:
        if "stock_id" in frame.columns:
            return frame.filter(
                pl.col("stock_id").is_in(stocks.filter(species=species)["stock_id"].implode())
            )
        return frame.filter(species=species) if "species" in frame.columns else frame

    return {
        species: {name: rows_of(species, frame) for name, frame in tables.items()}
        for species in stocks["species"].unique().sort()
    }


def _advice(basis: str, tables: Tables) -> Tables:
    policies = policies_of(tables)
    outlooks = outlooks_of(basis, tables, policies)
    productivity = Productivity(outlooks, tables)
    return as_tables(
        (table, outlook.labelled(row))
        for outlook in outlooks
        if outlook.basis == basis
        for rows in (
            _policy_rows(outlook, policies, productivity),
            _recruit_rows(outlook, policies, productivity, tables),
            _risk_rows(outlook, outlooks, policies, productivity, tables),
        )
        for table, row in rows
    )


def policies_of(tables: Tables) -> list[Policy]:
    return read_policies(tables["harvest_policies"].sort("stock_id", "policy_id").to_dicts())


def outlooks_of(basis: str, tables: Tables, policies: Sequence[Policy]) -> list[Outlook]:
    """Updates come with the reports, whose stocks may share a stock-recruit fit with theirs."""
    if basis == "refit":
        return refit_outlooks(tables, policies)
    reports = published_outlooks(tables)
    return reports + update_outlooks(tables, reports) if basis == "update" else reports


def as_tables(rows: Iterable[tuple[str, Row]]) -> dict[str, pl.DataFrame]:
    by_table: dict[str, list[Row]] = {name: [] for name in RESULTS}
    for table, row in rows:
        by_table[table].append({k: v.item() if hasattr(v, "item") else v for k, v in row.items()})
    return {
        name: table_of(by_table[name], columns).fill_nan(None) for name, columns in RESULTS.items()
    }


def _in_force(outlook: Outlook, policies: Sequence[Policy]) -> Policy | None:
    return policy_in_force(policies, outlook.stock_id, outlook.year)


def _policy_rows(
    outlook: Outlook, policies: Sequence[Policy], productivity: Productivity
) -> TableRows:
    in_force = _in_force(outlook, policies)
    own = [each for each in policies if each.stock_id == outlook.stock_id]
    if not own and outlook.is_from_user:
        logger.warning("%s: no advice, for want of a row in harvest_policies.", outlook.name)
    if own and not in_force:
        logger.warning(
            "%s: no policy has a first_year of %d or before, so its advice is in rah_by_policy"
            " but not in rah.",
            outlook.name,
            outlook.year,
        )
    for policy in own:
        advice = advise(outlook, policy, productivity)
        flag = {"is_in_force": policy is in_force and outlook.is_preferred}
        yield "rah_by_policy", advice.summary | flag
        yield from (("rah_by_age", row | flag) for row in advice.by_age)
        yield from (("rah_by_jurisdiction", row | flag) for row in advice.by_jurisdiction)
        if advice.by_age:
            for table, row in control_rule_rows(outlook, policy, advice):
                yield table, row | flag
        elif flag["is_in_force"]:
            logger.warning("%s: %s", outlook.name, advice.summary["note"])
    limit = limit_of(outlook, in_force, productivity)
    yield from yield_rows(outlook, unit_of(outlook, in_force), limit)


def _recruit_rows(
    outlook: Outlook, policies: Sequence[Policy], productivity: Productivity, tables: Tables
) -> TableRows:
    """An update estimates nothing anew, so its regressions and curves are its report's."""
    if outlook.basis == "update":
        return
    if np.isfinite(outlook.forecast.schedule.catch_weight).all():
        yield from productivity_rows(outlook, productivity, _in_force(outlook, policies))
    yield from recruitment_rows(outlook, tables)


def _risk_rows(
    outlook: Outlook,
    outlooks: Sequence[Outlook],
    policies: Sequence[Policy],
    productivity: Productivity,
    tables: Tables,
) -> TableRows:
    newest = max(each.year for each in outlooks if each.stock_id == outlook.stock_id)
    in_force = _in_force(outlook, policies)
    is_current = outlook.is_preferred and outlook.year == newest and in_force is not None
    for analysis in read_analyses(tables["risk_analyses"]):
        is_reports_own = outlook.basis == "published" and analysis.report_id == outlook.report_id
        if is_reports_own if analysis.report_id else is_current:
            try:
                yield from risk_rows(outlook, analysis, policies, productivity)
            except FitError as error:
                yield "risk_summary", {"analysis_id": analysis.analysis_id, "note": str(error)}
