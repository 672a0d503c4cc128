"""The diagnostics that take further fits: jitter, peels, profiles and sensitivities."""

from dataclasses import replace
from functools import partial

import numpy as np

from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.fitting import SAME_MINIMUM, Fitted
from analysis_py.analyses.catch_at_age.observations import FEWEST_YEARS, gather
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.analyses.catch_at_age.residuals import likelihood_rows
from analysis_py.analyses.catch_at_age.search import fit_from
from analysis_py.errors import DataError, suggestion
from analysis_py.parallel import ordered_map
from analysis_py.schemas import Row, Tables
from analysis_py.science import optimiser
from analysis_py.science.retrospective import Peel, Trajectories, mohn_rho, peel_back
from analysis_py.settings.catch_at_age import Settings

_JITTER_LOG_SD = 0.3
_JITTER_SEED = 1
_PROFILE_SDS = np.linspace(-3.0, 3.0, 7)
_WIDEST_PROFILE_SD = 0.5


def jittered(fitted: Fitted) -> tuple[Fitted, list[Row]]:
    """The best of this fit and those from scattered starts, and a row for each."""
    fits = optimiser.jitter(
        fitted.objective,
        fitted.fit.parameters,
        fitted.model.settings.jitters,
        _JITTER_LOG_SD,
        _JITTER_SEED,
        partial(ordered_map, description="jitters"),
    )
    runs = [fitted, *(replace(fitted, fit=fit) for fit in fits)]
    lowest = min((run for run in runs if not run.problem), key=lambda run: run.fit.value)
    best = fitted
    if lowest.fit.value < fitted.fit.value - SAME_MINIMUM:
        best = replace(
            fit_from(fitted.model, lowest.fit.parameters), recruit_models=fitted.recruit_models
        )
    last = fitted.model.data.last_year
    return best, [
        {
            "run": number,
            "converged": not run.problem,
            "negative_log_likelihood": run.fit.value,
            "above_best": run.fit.value - best.fit.value,
            "last_spawning_biomass": None
            if run.problem
            else run.trajectories()["spawning_biomass"][last],
        }
        for number, run in enumerate(runs)
    ]


def check_peels(settings: Settings, data: Data) -> None:
    if settings.retrospective_peels > (most := data.fitted_years - FEWEST_YEARS):
        raise DataError(
            f"{settings.retrospective_peels} retrospective peels are too many for"
            f" {data.fitted_years} years of data: ask for {most} at most."
        )


def peels_of(fitted: Fitted, data: Data) -> list[Peel]:
    """Each peel goes through the whole procedure again, with the data as they stood then."""
    return peel_back(
        partial(_refit, fitted, data),
        data.last_year,
        fitted.model.settings.retrospective_peels,
        partial(ordered_map, description="retrospective peels"),
    )


def _refit(full: Fitted, data: Data, last_year: int) -> Trajectories | None:
    peel = fit_by_procedure(full.model.settings, data.until(last_year), like=full)
    return None if peel.problem else peel.trajectories()


def rho_rows(full: Trajectories, peels: list[Peel]) -> list[Row]:
    rhos = {name: mohn_rho(full, peels, name) for name in full}
    return [
        {"label": f"mohn_rho_{name}", "estimate": rho, "unit": "ratio"}
        for name, rho in rhos.items()
        if rho is not None
    ]


def retrospective_rows(full: Trajectories, peels: list[Peel]) -> list[Row]:
    return [
        {"peel": number, "last_year": peel.last_year, "converged": bool(peel.trajectories), **row}
        for number, peel in enumerate(peels, 1)
        for row in _beside(peel.trajectories, full)
    ]


def _beside(other: Trajectories | None, full: Trajectories) -> list[Row]:
    """A fit that failed has one row, without estimates."""
    if other is None:
        return [{}]
    return [
        {"label": label, "year": year, "estimate": value, "full_estimate": full[label].get(year)}
        for label, by_year in other.items()
        for year, value in by_year.items()
    ]


def profile_rows(fitted: Fitted) -> list[Row]:
    """The change in each part of the likelihood, up to three SDs either side of the estimate."""
    objective, fit, rows = fitted.objective, fitted.fit, []
    parameters, base = fitted.model.problem.parameters, likelihood_rows(fitted)
    for name in fitted.model.settings.profiles:
        if name not in objective.names:
            raise DataError(
                f"'profiles' names '{name}', which is not an estimated parameter."
                f"{suggestion(name, objective.names)} The column 'parameter' of"
                " catch_at_age_parameters lists them."
            )
        position = objective.names.index(name)
        step = min(fit.sd[position], _WIDEST_PROFILE_SD) or _WIDEST_PROFILE_SD
        values = fit.parameters[position] + step * _PROFILE_SDS
        values = np.unique(values.clip(parameters.lower[position], parameters.upper[position]))
        for value, held in zip(
            values, optimiser.profile(objective, fit, position, values), strict=True
        ):
            run = replace(fitted, fit=held, held=(*fitted.held, position))
            point = {"parameter": name, "log_value": value, "converged": not run.problem}
            rows.append({**point, "component": "total", "change": held.value - fit.value})
            for part, before in zip(likelihood_rows(run), base, strict=True):
                change = part["negative_log_likelihood"] - before["negative_log_likelihood"]
                rows.append(
                    {
                        **point,
                        "series": part["series"],
                        "component": part["component"],
                        "change": change,
                    }
                )
    return rows


def sensitivity_rows(
    settings: Settings, tables: Tables, base: Fitted, rhos: list[Row]
) -> list[Row]:
    refit = partial(_sensitivity, settings, tables, base.trajectories(), rhos)
    runs = ordered_map(refit, list(settings.sensitivities), "sensitivities")
    return [row for run in runs for row in run]


def _sensitivity(
    settings: Settings, tables: Tables, base: Trajectories, base_rhos: list[Row], name: str
) -> list[Row]:
    fitted, data = fit_variant(f"sensitivity '{name}'", settings.sensitivity(name), tables)
    run = {"sensitivity": name, "converged": not fitted.problem, "problem": fitted.problem}
    if fitted.problem:
        return [run]
    full_rho = {row["label"]: row["estimate"] for row in base_rhos}
    rhos = rho_rows(fitted.trajectories(), peels_of(fitted, data))
    rows = _beside(fitted.trajectories(), base)
    rows += [{**row, "full_estimate": full_rho.get(row["label"])} for row in rhos]
    return [{**run, "negative_log_likelihood": fitted.fit.value, **row} for row in rows]


def fit_variant(variant: str, settings: Settings, tables: Tables) -> tuple[Fitted, Data]:
    """A fit from the start under changed settings. An error in them names the variant."""
    try:
        changed, data, _ = gather(settings, tables)
        check_peels(changed, data)
    except DataError as error:
        raise DataError(*(f"{variant}: {each}" for each in error.problems)) from error
    return fit_by_procedure(changed, data), data
