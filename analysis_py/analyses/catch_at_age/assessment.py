"""One whole assessment: the fit, its diagnostics, and an account of what it rests on."""

import json
from collections.abc import Mapping

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age import diagnostics, residuals
from analysis_py.analyses.catch_at_age.cautions import (
    remark_on_fit,
    remark_on_peels,
    remark_on_refits,
)
from analysis_py.analyses.catch_at_age.columns import RESULTS
from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.ensemble import member_tables
from analysis_py.analyses.catch_at_age.estimates import covariance_table, estimate_table
from analysis_py.analyses.catch_at_age.evidence import evidence_of
from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.analyses.ensemble import pooled_estimates, remark_on_members
from analysis_py.analyses.firmness import verdict
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import NUMBER, Row, Tables, conform, table_of
from analysis_py.settings.catch_at_age import Settings


def assess(given: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    settings, data, remarks = gather(given, tables)
    diagnostics.check_peels(settings, data)
    fitted = fit_by_procedure(settings, data)
    results: dict[str, pl.DataFrame | list[Row]] = {}
    jitters: list[Row] = []
    if settings.jitters and not fitted.problem:
        first = fitted
        fitted, jitters = diagnostics.jittered(first)
        results["catch_at_age_jitter"] = jitters
        if fitted is not first:
            remarks.notes.append("A jittered start found a lower minimum, which is the one given.")
    results["catch_at_age_convergence"] = [convergence := _convergence(fitted)]
    results["catch_at_age_parameters"] = _parameter_rows(fitted)
    results["catch_at_age_recruit_models"] = fitted.recruit_models
    if np.isfinite(fitted.fit.value):
        results["catch_at_age_likelihood"] = residuals.likelihood_rows(fitted)
        results["catch_at_age_residuals"] = residuals.residual_table(fitted)
        results["catch_at_age_weights"] = residuals.weight_rows(fitted)
    evidence = None
    if not fitted.problem:
        results["catch_at_age_profiles"] = diagnostics.profile_rows(fitted)
        full, peels = fitted.trajectories(), diagnostics.peels_of(fitted, data)
        rhos = diagnostics.rho_rows(full, peels)
        remark_on_peels(full, peels, remarks)
        evidence = evidence_of(fitted, rhos)
        results["catch_at_age_retrospective"] = diagnostics.retrospective_rows(full, peels)
        sensitivities = diagnostics.sensitivity_rows(given, tables, fitted, rhos)
        results["catch_at_age_sensitivities"] = sensitivities
        remark_on_refits(jitters, sensitivities, remarks)
        parts = [estimate_table(fitted), table_of(rhos, RESULTS["estimates"])]
        if given.ensemble:
            members = member_tables(given, tables, data.last_year)
            remark_on_members(members["member_fits"], remarks)
            parts.append(pooled_estimates(members))
            results |= members
        results["estimates"] = pl.concat(conform(each, RESULTS["estimates"]) for each in parts)
        results["estimate_covariance"] = covariance_table(fitted)
    remark_on_fit(fitted, remarks)
    firmness = verdict(settings, evidence, remarks)
    results["assessments"] = [_account(fitted, data, remarks, convergence) | firmness]
    return {name: _table(settings, name, results.get(name, [])) for name in RESULTS}


def _table(settings: Settings, name: str, rows: pl.DataFrame | list[Row]) -> pl.DataFrame:
    columns = RESULTS[name]
    frame = rows if isinstance(rows, pl.DataFrame) else table_of(rows, columns)
    named = frame.with_columns(
        assessment_id=pl.lit(settings.assessment_id), stock_id=pl.lit(settings.stock_id)
    )
    numbers = pl.col(NUMBER)
    return conform(named, columns).with_columns(
        pl.when(numbers.is_finite()).then(numbers).name.keep()
    )


def _convergence(fitted: Fitted) -> Row:
    fit = fitted.fit
    is_finite = np.isfinite(fit.value)
    return {
        "converged": not fitted.problem,
        "negative_log_likelihood": fit.value if is_finite else None,
        "largest_gradient": fit.largest_gradient if is_finite else None,
        "hessian_is_positive_definite": fit.covariance is not None,
        "parameters": len(fit.parameters),
        "parameters_on_bounds": int(fit.on_bound.sum()),
        "steps": fit.steps,
        "problem": fitted.problem,
    }


def _parameter_rows(fitted: Fitted) -> list[Row]:
    fit, parameters = fitted.fit, fitted.model.problem.parameters
    status = np.where(fit.on_bound, "on_bound", "estimated").astype(object)
    status[list(fitted.held)] = "held"
    status[list(fit.suspects)] = "suspect"
    sds = np.where(status == "estimated", fit.sd, np.nan)
    return [
        {
            **vars(label),
            "parameter": str(label),
            "log_estimate": fit.parameters[position],
            "log_sd": sds[position],
            "log_lower_bound": parameters.lower[position],
            "log_upper_bound": parameters.upper[position],
            "gradient": fit.gradient[position],
            "status": status[position],
        }
        for position, label in enumerate(parameters.labels)
    ]


def _account(
    fitted: Fitted, data: Data, remarks: Remarks, convergence: Mapping[str, object]
) -> Row:
    settings, labels = fitted.model.settings, fitted.model.problem.parameters.labels
    summary = {
        **{name: value for name, value in convergence.items() if name != "problem"},
        "on_bounds": [str(labels[each]) for each in np.flatnonzero(fitted.fit.on_bound)],
        "data_used": _data_used(fitted),
        "notes": [*remarks.warnings, *remarks.notes],
    }
    return {
        "model": settings.model,
        "first_year": data.grid.first_year,
        "last_year": data.last_year,
        "converged": not fitted.problem,
        "is_simulated": settings.simulated,
        "message": remarks.message(fitted.problem),
        "caveat": settings.caveat,
        "settings": settings.model_dump_json(exclude_unset=True, by_alias=True),
        "diagnostics": json.dumps(summary),
        "assumptions_used": json.dumps(
            [
                {key: row[key] for key in ("name", "age", "value", "unit", "basis")}
                for row in remarks.assumptions
            ]
        ),
    }


def _data_used(fitted: Fitted) -> dict[str, dict[str, str]]:
    """The years of each kind of observation, by series."""
    data, used = fitted.model.data, dict[str, dict[str, str]]()
    for source in (each for each in fitted.model.sources if each.weight):
        years = year_ranges((data.grid.years[source.in_years] - source.lag).tolist())
        used.setdefault(source.series, {})[source.component] = years
    for fleet in data.fleets:
        if (known := np.isfinite(fleet.effort)).any():
            used.setdefault(fleet.landings.name, {})["effort"] = data.grid.named(known)
    return used
