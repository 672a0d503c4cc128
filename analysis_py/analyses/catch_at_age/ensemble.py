"""Fitting the members of a catch-at-age assessment's ensemble."""

from functools import partial

import polars as pl

from analysis_py.analyses.catch_at_age.cautions import remark_on_fit
from analysis_py.analyses.catch_at_age.diagnostics import fit_variant
from analysis_py.analyses.catch_at_age.estimates import covariance_table, estimate_table
from analysis_py.analyses.ensemble import MEMBER_TABLES
from analysis_py.analyses.remarks import Remarks
from analysis_py.errors import DataError
from analysis_py.parallel import ordered_map
from analysis_py.schemas import Tables, conform
from analysis_py.settings.catch_at_age import Settings


def member_tables(settings: Settings, tables: Tables, last_year: int) -> dict[str, pl.DataFrame]:
    members = list(settings.members().items())
    runs = ordered_map(partial(_member, tables, last_year), members, "ensemble")
    return {
        name: pl.concat(conform(run.get(name, pl.DataFrame()), columns) for run in runs)
        for name, columns in MEMBER_TABLES.items()
    }


def _member(tables: Tables, last_year: int, member: tuple[str, Settings]) -> Tables:
    name, settings = member
    fitted, data = fit_variant(f"ensemble member '{name}'", settings, tables)
    if data.last_year != last_year:
        raise DataError(
            f"ensemble member '{name}' ends in {data.last_year}, and the single fit in {last_year}."
            " Members that end in different years cannot be pooled."
        )
    remarks = Remarks()
    remark_on_fit(fitted, remarks)
    account = {
        "converged": not fitted.problem,
        "message": Remarks(remarks.warnings).message(fitted.problem),
        "settings": settings.model_dump_json(exclude_unset=True, by_alias=True),
    }
    results = {"member_fits": pl.DataFrame([account])}
    if not fitted.problem:
        results["member_estimates"] = estimate_table(fitted)
        results["member_covariance"] = covariance_table(fitted)
    return {table: rows.with_columns(member=pl.lit(name)) for table, rows in results.items()}
