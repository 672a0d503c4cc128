"""Advice and simulations on request, from the tables of a built warehouse."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from analysis_py.analyses.advice.build import as_tables, by_species, outlooks_of, policies_of
from analysis_py.analyses.advice.harvest import advise, unit_of
from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.refit import fits_at_age
from analysis_py.analyses.advice.risk import risk_rows
from analysis_py.analyses.advice.update import update_warnings
from analysis_py.errors import FitError, UsageError, suggestion
from analysis_py.schemas import Tables
from analysis_py.settings.policy import Policy, policy_in_force
from analysis_py.settings.risk import RiskAnalysis


class WhatIf:
    """One stock's headline estimates, unless others are asked for."""

    def __init__(
        self,
        tables: Tables,
        stock_id: str,
        *,
        basis: str | None = None,
        year: int | None = None,
        assessment_id: str | None = None,
    ) -> None:
        known = tables["stocks"]["stock_id"].sort()
        if stock_id not in known:
            hint = suggestion(stock_id, known) or f" The stocks are {', '.join(known)}."
            raise UsageError(f"There is no stock '{stock_id}'.{hint}")
        [tables] = (
            own for own in by_species(tables).values() if stock_id in own["stocks"]["stock_id"]
        )
        policies = policies_of(tables)
        outlooks = [o for each in ("update", "refit") for o in outlooks_of(each, tables, policies)]
        asked = {"basis": basis, "year": year, "assessment_id": assessment_id}
        own = [o for o in outlooks if o.stock_id == stock_id]
        self.outlook = _chosen(own, asked, tables, stock_id)
        is_default = not any(asked.values())
        # Whoever asks for no basis must hear why the advice is not newer.
        is_concerned = is_default or self.outlook.basis == "update"
        self.warnings = update_warnings(tables, stock_id) if is_concerned else []
        self.policies = [each for each in policies if each.stock_id == stock_id]
        self.in_force = policy_in_force(policies, stock_id, self.outlook.year)
        self.productivity = Productivity(outlooks, tables)

    def policy(self, policy_id: str | None) -> Policy:
        """The named policy, or else the one in force."""
        by_id = {each.policy_id: each for each in self.policies}
        if found := by_id.get(policy_id) if policy_id is not None else self.in_force:
            return found
        choices = f" Its policies are {', '.join(by_id)}." if by_id else ""
        if policy_id is None:
            raise UsageError(
                f"{self.outlook.name} has no policy in force. Give --policy or --f.{choices}"
            )
        raise UsageError(f"{self.outlook.stock_id} has no policy '{policy_id}'.{choices}")

    def constant(self, f: float) -> Policy:
        """That F and no other rule. The limit of the policy in force is kept, to show the risk."""
        kept = {"limit_reference", "limit_fraction", "stock_recruit_model", "bias_correct_alpha"}
        return Policy(
            policy_id=f"f={f:g}",
            stock_id=self.outlook.stock_id,
            rule="fixed_f",
            target_f=f,
            **(self.in_force.model_dump(include={*kept, "rah_unit"}) if self.in_force else {}),
        )

    def advise(self, policy: Policy, previous_tac: float | None = None) -> dict[str, pl.DataFrame]:
        """The rows of rah_by_policy, rah_by_age and rah_by_jurisdiction."""
        outlook = self.outlook
        if previous_tac is not None:
            tacs = {outlook.year - 1: (previous_tac, unit_of(outlook, policy))}
            outlook = replace(outlook, allocation=replace(outlook.allocation, tacs=tacs))
        advice = advise(outlook, policy, self.productivity)
        if not advice.by_age:
            raise FitError(f"{outlook.name}: {advice.summary['note']}")
        parts = {
            "rah_by_policy": [advice.summary],
            "rah_by_age": advice.by_age,
            "rah_by_jurisdiction": advice.by_jurisdiction,
        }
        return as_tables(
            (name, outlook.labelled(row)) for name, rows in parts.items() for row in rows
        )

    def simulate(self, analysis: RiskAnalysis) -> dict[str, pl.DataFrame]:
        """The rows of risk_summary and risk_by_year."""
        rows = risk_rows(self.outlook, analysis, self.policies, self.productivity)
        return as_tables((table, self.outlook.labelled(row)) for table, row in rows)


def _chosen(
    outlooks: Sequence[Outlook], asked: Mapping[str, object], tables: Tables, stock_id: str
) -> Outlook:
    wanted = {name: value for name, value in asked.items() if value is not None}
    matching = [o for o in outlooks if all(getattr(o, name) == wanted[name] for name in wanted)]
    if matching:
        return max(matching, key=headline_rank)
    if wanted.get("basis") in ("update", None) and "assessment_id" not in wanted:
        _refuse_without_update(tables, stock_id, wanted)
    failed = fits_at_age(tables).filter(stock_id=stock_id, converged=False)
    if "assessment_id" in wanted:
        failed = failed.filter(assessment_id=wanted["assessment_id"])
    if failed.height and wanted.get("basis") in ("refit", None) and "year" not in wanted:
        name, message = failed.select("assessment_id", "message").row(0)
        raise FitError(f"{name} did not converge, so it gives no advice. {message}")
    if not outlooks:
        raise UsageError(
            f"{stock_id} has neither a catch-at-age fit nor a report's abundance and selectivity"
            " at age, which advice needs."
        )
    there = "; ".join(f"{o.year} {o.basis} ({o.origin})" for o in outlooks)
    raise UsageError(f"{stock_id} has no such estimates. It has: {there}.")


def headline_rank(outlook: Outlook) -> tuple[object, ...]:
    """The order of rah.is_headline, for estimates that have no row there too."""
    basis = ("update", "refit", "published").index(outlook.basis)
    return outlook.is_preferred, not outlook.is_indicative, outlook.year, basis


def _refuse_without_update(tables: Tables, stock_id: str, wanted: Mapping[str, object]) -> None:
    stopped = tables["updates"].filter(pl.col("abundance").is_null(), stock_id=stock_id)
    for year, warning in stopped.select("year", "warning").rows():
        if wanted.get("year", year) == year:
            raise FitError(f"{stock_id} has no update for {year}. {warning}")
