"""A converged fit as rows of `estimates`, and the covariance that advice needs."""

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.reported import covariance_rows, interval_rows, stock_rows
from analysis_py.analyses.catch_at_age.variance_results import variance_table
from analysis_py.science.catch_at_age.linear import as_matrix


def estimate_table(fitted: Fitted) -> pl.DataFrame:
    frames = stock_rows(
        fitted.model.settings,
        fitted.model.data,
        fitted.description.quantities,
        fitted.sds,
        next_recruits_seen=_next_recruits_were_seen(fitted),
    )
    if fitted.model.problem.parameters.variances:
        frames.append(variance_table(fitted.model, fitted.fit))
    return pl.concat([*frames, *_catchability(fitted)], how="diagonal_relaxed")


def _catchability(fitted: Fitted) -> list[pl.DataFrame]:
    data, fit, frames = fitted.model.data, fitted.fit, []
    measured = {each.landings.name: np.isfinite(each.effort) for each in data.fleets}
    units = dict.fromkeys(measured, "per_unit_of_effort")
    measured |= {each.series.name: each.series.is_measured for each in data.surveys}
    for name, log_q in fitted.model.log_catchability.items():
        levels = log_q[measured[name]]
        matrix, _ = as_matrix([levels], len(fit.parameters))
        log_sd = np.sqrt(np.maximum((matrix * (matrix @ fit.covariance)).sum(axis=1), 0.0))
        values, years = np.exp(levels.at(fit.parameters)), data.grid.years[measured[name]]
        unit = units.get(name, "index_per_unit_of_stock")
        if len(years):
            frames.append(
                interval_rows("catchability", years, (), values, values * log_sd, unit, fleet=name)
            )
    return frames


def _next_recruits_were_seen(fitted: Fitted) -> bool:
    """Whether an index has seen the year class that is first reported after the projection year."""
    settings, data = fitted.model.settings, fitted.model.data
    entered = data.fitted_years + 1 - (settings.reported_ages[0] - settings.ages.first)
    if entered < data.fitted_years:
        return True
    return any(np.isfinite(each.values[entered]) and each.settings.weight for each in data.indices)


def covariance_table(fitted: Fitted) -> pl.DataFrame:
    problem, data, ages = (
        fitted.model.problem,
        fitted.model.data,
        fitted.model.settings.reported_ages,
    )
    position, year = data.fitted_years, data.last_year + 1
    keys: list[tuple[str, int, int | None]] = []
    slopes = []
    for label in ("abundance", "selectivity"):
        keys += [(label, year, age) for age in ages]
        slopes.append(problem.gradients(fitted.description, f"{label}_at_age", position))
    if _next_recruits_were_seen(fitted):
        keys.append(("forecast_recruitment", year + 1, None))
        slopes.append(problem.gradients(fitted.description, "abundance_at_age", position + 1)[:1])
    assert fitted.fit.covariance is not None
    jacobian = np.concatenate(slopes)
    return covariance_rows(keys, jacobian @ fitted.fit.covariance @ jacobian.T)
