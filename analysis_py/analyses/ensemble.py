"""Pooling the members of an ensemble: fits of one stock under other structural choices."""

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import (
    ASSESSMENTS,
    ESTIMATES,
    TEXT,
    Columns,
    Row,
    Tables,
    columns_of,
    table_of,
)
from analysis_py.science.bisection import largest_where

# What a kind returns of its members: for each, the tables that it returns of a single fit.
MEMBER_TABLES: dict[str, Columns] = {
    "member_fits": {**ASSESSMENTS, "member": TEXT},
    "member_estimates": {**ESTIMATES, "member": TEXT},
    "member_covariance": {**columns_of("estimate_covariance", "analysis"), "member": TEXT},
}
_POOLED_LABELS = ("abundance", "spawning_biomass")
_QUANTILES = {"estimate": 0.5, "lower": 0.025, "upper": 0.975}
_FURTHEST_SDS = 4


def pooled(estimates: ArrayLike, sds: ArrayLike) -> Row:
    """The median and 95% interval of an equal mixture of lognormals, one for each member."""
    # It brings in SciPy, which checking a folder has no need of.
    from analysis_py.science.harvest_policy import probability_below

    medians = np.asarray(estimates, dtype=float)
    log_sds = np.nan_to_num(np.asarray(sds, dtype=float) / np.where(medians > 0, medians, np.inf))
    shares = np.array(list(_QUANTILES.values()))
    if not medians.any():
        return dict.fromkeys(_QUANTILES, 0.0)
    found = largest_where(
        lambda ends: probability_below(ends[:, None], medians, log_sds).mean(-1) < shares,
        np.zeros(len(shares)),
        (medians * np.exp(_FURTHEST_SDS * log_sds)).max(),
    )
    return dict(zip(_QUANTILES, found.tolist(), strict=True))


def pooled_estimates(members: Tables) -> pl.DataFrame:
    """Rows of `estimates`, for the years that every member that converged covers."""
    converged = members["member_fits"]["converged"].sum()
    totals = members["member_estimates"].filter(
        pl.col("label").is_in(_POOLED_LABELS),
        pl.all_horizontal(pl.col("age", "fleet", "sex", "area").is_null()),
    )
    groups = totals.partition_by("label", "year", "unit", as_dict=True)
    return table_of(
        (
            {"label": f"ensemble_{label}", "year": year, "unit": unit}
            | pooled(rows["estimate"], rows["sd"])
            for (label, year, unit), rows in groups.items()
            if rows.height == converged
        ),
        ESTIMATES,
    )


def remark_on_members(fits: pl.DataFrame, remarks: Remarks) -> None:
    if failed := fits.filter(converged=False)["member"].to_list():
        remarks.warnings.append(
            f"{len(failed)} of the ensemble's {fits.height} members failed, so the pool leaves out"
            f" {'; '.join(failed)}."
        )
    else:
        remarks.notes.append(f"All {fits.height} members of the ensemble converged.")
