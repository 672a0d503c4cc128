"""A fit of either model, with the refits that test it, as the tables of an assessment."""

import json
from collections.abc import Mapping

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age import refits
from analysis_py.analyses.catch_at_age.columns import RESULTS
from analysis_py.analyses.catch_at_age.review import reviewed
from analysis_py.analyses.catch_at_age.trial import Trial
from analysis_py.analyses.ensemble import pooled_estimates, remark_on_members
from analysis_py.analyses.firmness import verdict
from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import NUMBER, Row, Tables, conform, table_of
from analysis_py.science.optimiser import Fit
from analysis_py.settings.at_age import SettingsAtAge

Results = dict[str, pl.DataFrame | list[Row]]


def convergence_row(fit: Fit, problem: str | None) -> Row:
    is_finite = np.isfinite(fit.value)
    return {
        "converged": not problem,
        "negative_log_likelihood": fit.value if is_finite else None,
        "largest_gradient": fit.largest_gradient if is_finite else None,
        "hessian_is_positive_definite": fit.covariance is not None,
        "parameters": len(fit.parameters),
        "parameters_on_bounds": int(fit.on_bound.sum()),
        "steps": fit.steps,
        "problem": problem,
    }


def all_results(
    trial: Trial,
    settings: SettingsAtAge,
    tables: Tables,
    own: Results,
    summary: Mapping[str, object],
    remarks: Remarks,
    shown: SettingsAtAge | None = None,
) -> dict[str, pl.DataFrame]:
    """`own` are the tables that only the model can make, and `summary` its `diagnostics`.

    `shown` are the settings as the fit completed them, if it did.
    """
    results = {name: _table(settings, name, own.get(name, [])) for name in RESULTS}
    evidence = None
    if not trial.problem:
        full, peels = trial.trajectories(), refits.peels_of(trial, settings.retrospective_peels)
        rhos = refits.rho_rows(full, peels)
        refits.remark_on_peels(full, peels, trial.last_year - trial.data.last_year, remarks)
        evidence = trial.evidence(rhos)
        sensitivities, criteria = refits.sensitivities(trial, settings, tables, rhos, remarks)
        parts: list[Mapping[str, pl.DataFrame | list[Row]]] = [
            {"estimates": trial.estimate_table(), "estimate_covariance": trial.covariance_table()},
            {"estimates": rhos, "catch_at_age_sensitivities": sensitivities},
            {"catch_at_age_retrospective": refits.retrospective_rows(full, peels)},
        ]
        if settings.ensemble:
            members = refits.member_tables(trial, settings, tables)
            remark_on_members(members["member_fits"], remarks)
            parts.append({"estimates": pooled_estimates(members), **members})
        trial.remark(remarks)
        if settings.review:
            residuals = results["catch_at_age_residuals"]
            results["catch_at_age_residuals"], checks = reviewed(
                trial, settings.review, residuals, criteria, remarks
            )
            parts += checks
        for name, rows in (pair for part in parts for pair in part.items()):
            results[name] = pl.concat([results[name], _table(settings, name, rows)])
    firmness = verdict(settings, evidence, remarks)
    account = _account(trial, shown or settings, summary, remarks) | firmness
    return results | {"assessments": _table(settings, "assessments", [account])}


def _table(settings: SettingsAtAge, name: str, rows: pl.DataFrame | list[Row]) -> pl.DataFrame:
    columns = RESULTS[name]
    frame = rows if isinstance(rows, pl.DataFrame) else table_of(rows, columns)
    named = frame.with_columns(
        assessment_id=pl.lit(settings.assessment_id), stock_id=pl.lit(settings.stock_id)
    )
    numbers = pl.col(NUMBER)
    return conform(named, columns).with_columns(
        pl.when(numbers.is_finite()).then(numbers).name.keep()
    )


def _account(
    trial: Trial, settings: SettingsAtAge, summary: Mapping[str, object], remarks: Remarks
) -> Row:
    checks = {name: value for name, value in summary.items() if name != "problem"}
    return {
        "model": settings.model,
        "first_year": trial.data.grid.first_year,
        "last_year": trial.data.last_year,
        "converged": not trial.problem,
        "is_simulated": settings.simulated,
        "message": remarks.message(trial.problem),
        "caveat": settings.caveat,
        "settings": settings.model_dump_json(exclude_unset=True, by_alias=True),
        "diagnostics": json.dumps({**checks, "notes": [*remarks.warnings, *remarks.notes]}),
        "assumptions_used": json.dumps(
            [
                {key: row[key] for key in ("name", "age", "value", "unit", "basis")}
                for row in remarks.assumptions
            ]
        ),
    }
