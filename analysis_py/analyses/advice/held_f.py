"""Carrying an F that a policy holds from the selectivity it was set on to that of a fit.

F is the mortality of whichever age is selected most, so one F takes different shares of the stock
on different selectivities. The F that leaves the same spawners per recruit does the same harm.
"""

from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.stock import of_whole_stock
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats
from analysis_py.science.population import survivorship
from analysis_py.science.reference_points import equivalent_f, spawning_potential_ratio
from analysis_py.settings.policy import Policy

_NOT_CARRIED = (
    "The policy's F is taken as it stands, on this fit's selectivity."
    " If it was set on a report's, name that report in held_f_report_id."
)


@dataclass(frozen=True)
class HeldF:
    """A policy's points of fish and F for one outlook, and what rah_by_policy says of them."""

    f_by_abundance: tuple[tuple[float, float], ...]
    note: str | None = None
    columns: Row = field(default_factory=dict)


def held_f(outlook: Outlook, policy: Policy, published: pl.DataFrame) -> HeldF:
    """On a report's estimates the F stands as it is, since that is how the agency applies it."""
    stated = policy.held_f_by_abundance
    if outlook.basis != "refit" or not any(f for _, f in stated):
        return HeldF(stated)
    of_stock = of_whole_stock(published).filter(stock_id=outlook.stock_id, label="selectivity")
    of_stock = of_stock.drop_nulls("age")
    reports = of_stock["report_id"].unique().sort().to_list()
    report_id = (policy.held_f_report_id or policy.report_id or "").lower()
    if report_id in reports:
        rows = of_stock.filter(report_id=report_id).filter(pl.col("year") == pl.col("year").max())
        return _carried(outlook, stated, rows.sort("age"))
    if policy.held_f_report_id:
        raise DataError(
            f"{policy.source or 'harvest_policies'}: policy '{policy.policy_id}': held_f_report_id"
            f" is '{report_id}', but no report of that id gives a selectivity of {policy.stock_id}."
            + suggestion(policy.held_f_report_id, reports)
        )
    # An F without a source is a what-if, asked of these very estimates.
    return HeldF(stated, _NOT_CARRIED if reports and policy.source else None)


def _carried(outlook: Outlook, stated: ArrayLike, printed: pl.DataFrame) -> HeldF:
    """Both selectivities meet the fit's biology, so that nothing else moves the F."""
    fitted, report_id = outlook.forecast.schedule, printed["report_id"][0]
    as_printed = replace(fitted, selectivity=_at_ages_of(outlook, printed))
    fish, held = np.transpose(stated)
    carried = equivalent_f(as_printed, held, fitted)
    before, after = (np.interp(outlook.forecast.abundance.sum(), fish, f) for f in (held, carried))
    ratio = spawning_potential_ratio(as_printed, before)
    return HeldF(
        tuple(zip(fish.tolist(), carried.tolist(), strict=True)),
        f"The policy's F of {before:.3f} on the selectivity of {report_id} is {after:.3f} on this"
        f" fit's: it leaves {ratio:.0%} of the unfished spawners per recruit.",
        {
            "held_f": round(before, 12),
            "held_f_report_id": report_id,
            "held_f_spawning_potential_ratio": ratio,
        },
    )


def _at_ages_of(outlook: Outlook, printed: pl.DataFrame) -> Floats:
    """Fish too young for the report are not fished. The fit's plus group averages older ages."""
    ages = np.arange(outlook.ages[0], max(outlook.ages[-1], printed["age"][-1]) + 1)
    values = np.interp(ages, printed["age"].to_numpy(), printed["estimate"].to_numpy(), left=0.0)
    younger, pooled = np.split(values, [len(outlook.ages) - 1])
    alive = survivorship(np.full(len(pooled), outlook.forecast.schedule.natural_mortality[-1]))
    return np.append(younger, np.average(pooled, weights=alive))
