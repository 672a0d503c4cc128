"""The diagnostics that search the likelihood further: jitter and profiles."""

from dataclasses import replace
from functools import partial

import numpy as np

from analysis_py.analyses.catch_at_age.fitting import SAME_MINIMUM, Fitted
from analysis_py.analyses.catch_at_age.residuals import likelihood_rows
from analysis_py.analyses.catch_at_age.search import fit_from
from analysis_py.errors import DataError, suggestion
from analysis_py.parallel import ordered_map
from analysis_py.schemas import Row
from analysis_py.science import optimiser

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
        if position in parameters.random:
            raise DataError(
                f"'profiles' names '{name}', a random effect, which is integrated out and has no"
                " profile. Name a parameter whose status in catch_at_age_parameters is 'estimated'."
            )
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
