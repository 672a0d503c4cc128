"""The advice of each member of an ensemble, and its pool beside that of the single fit."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from analysis_py.analyses.advice.harvest import advise
from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.refit import outlook_of_fit, refit_outlooks
from analysis_py.analyses.ensemble import pooled
from analysis_py.project_files import declared_tables
from analysis_py.schemas import Row, Tables, columns_of, table_of
from analysis_py.settings.policy import Policy, policy_in_force, read_policies

RESULTS = {name: columns_of(name) for name in declared_tables("marts/ensemble")}


def ensemble_tables(tables: Tables) -> dict[str, pl.DataFrame]:
    """`tables` are those of refit advice, and the members' own."""
    rows: dict[str, list[Row]] = {name: [] for name in RESULTS}
    if tables["member_fits"].height:
        policies = read_policies(tables["harvest_policies"].to_dicts())
        outlooks = refit_outlooks(tables, policies)
        productivity = Productivity(outlooks, tables)
        for single in outlooks:
            policy = policy_in_force(policies, single.stock_id, single.year)
            if members := list(_member_rows(single, tables, policy, productivity)):
                summary = _summary_rows(_advice(single, policy, productivity), members)
                rows["ensemble_members"] += map(single.labelled, members)
                rows["ensemble_summary"] += map(single.labelled, summary)
    return {name: table_of(rows[name], columns).fill_nan(None) for name, columns in RESULTS.items()}


def _member_rows(
    single: Outlook, tables: Tables, policy: Policy | None, productivity: Productivity
) -> Iterator[Row]:
    fit = tables["assessments"].filter(assessment_id=single.assessment_id).row(0, named=True)
    # A member may have taken its M from one of these.
    others = tables["estimates"].filter(pl.col("assessment_id") != single.assessment_id)
    for member in tables["member_fits"].filter(assessment_id=single.assessment_id).to_dicts():
        key = {name: member[name] for name in ("assessment_id", "member")}
        row = key | {"converged": member["converged"], "note": member["message"]}
        if member["converged"]:
            own = {
                "estimates": pl.concat(
                    [others, tables["member_estimates"].filter(**key)], how="diagonal"
                ),
                "estimate_covariance": tables["member_covariance"].filter(**key),
            }
            # Its note takes its own warnings, in place of what is said of the single fit.
            said = {"caveat": member["message"], "indicative_reasons": None}
            outlook = outlook_of_fit(
                dict(tables) | own, fit | said | {"settings": member["settings"]}
            )
            row |= _advice(outlook, policy, productivity)
        yield row


def _advice(outlook: Outlook, policy: Policy | None, productivity: Productivity) -> Row:
    forecast = outlook.forecast
    row: Row = {
        "abundance": round(forecast.abundance.sum()),
        "abundance_sd": float(np.round(forecast.sd(lambda each: each.abundance.sum(-1)))),
    }
    if policy is None:
        return row
    advice = advise(outlook, policy, productivity).summary
    row |= {name: advice.get(name) for name in ("policy_id", "target_f", "f_rule", "unit", "note")}
    if "rah_mean" in advice:
        row |= {"rah": advice["rah_mean"], "rah_sd": advice["rah_max"] - advice["rah_mean"]}
    return row


def _summary_rows(single: Row, members: Sequence[Row]) -> Iterator[Row]:
    """The single fit's interval is a pool of one, so that the two compare."""
    quantities = {"abundance": {"unit": "fish"}}
    if "policy_id" in single:
        quantities["rah"] = {name: single[name] for name in ("policy_id", "unit")}
    for label, described in quantities.items():
        left_out = [each["member"] for each in members if label not in each]
        yield {
            "label": label,
            **described,
            **_pool([single], label),
            **{f"pooled_{name}": value for name, value in _pool(members, label).items()},
            "members": len(members),
            "failed_members": sum(not each["converged"] for each in members),
            "pooled_members": len(members) - len(left_out),
            "left_out": "; ".join(left_out) or None,
        }


def _pool(rows: Sequence[Row], label: str) -> Row:
    known = [(row[label], row[f"{label}_sd"]) for row in rows if label in row]
    found = pooled(*np.transpose(known)) if known else {}
    return {name: float(round(value)) for name, value in found.items()}
