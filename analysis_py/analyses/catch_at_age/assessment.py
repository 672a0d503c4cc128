"""One whole assessment: the fit, its diagnostics, and an account of what it rests on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age import diagnostics, foresight, residuals
from analysis_py.analyses.catch_at_age.cautions import (
    remark_on_fit,
    remark_on_jitters,
    selected_ages,
)
from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.estimates import covariance_table, estimate_table
from analysis_py.analyses.catch_at_age.evidence import evidence_of
from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.analyses.catch_at_age.refits import check_peels
from analysis_py.analyses.catch_at_age.results import Results, all_results, convergence_row
from analysis_py.analyses.catch_at_age.search import fit_from
from analysis_py.analyses.catch_at_age.trial import Criterion
from analysis_py.analyses.firmness import Evidence
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import Row, Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.simulation import observed_again
from analysis_py.science.retrospective import Trajectories
from analysis_py.settings.at_age import SettingsAtAge
from analysis_py.settings.catch_at_age import Settings


def assess(given: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    settings, data, remarks = gather(given, tables)
    check_peels(settings, data)
    fitted = fit_by_procedure(settings, data)
    results: Results = {}
    if settings.jitters and not fitted.problem:
        first = fitted
        fitted, jitters = diagnostics.jittered(first)
        results["catch_at_age_jitter"] = jitters
        remark_on_jitters(jitters, remarks)
        if fitted is not first:
            remarks.notes.append("A jittered start found a lower minimum, which is the one given.")
    convergence = convergence_row(fitted.fit, fitted.problem)
    results["catch_at_age_convergence"] = [convergence]
    results["catch_at_age_parameters"] = _parameter_rows(fitted)
    results["catch_at_age_recruit_models"] = fitted.recruit_models
    if np.isfinite(fitted.fit.value):
        results["catch_at_age_likelihood"] = residuals.likelihood_rows(fitted)
        results["catch_at_age_residuals"] = residuals.residual_table(fitted)
        results["catch_at_age_weights"] = residuals.weight_rows(fitted)
    if not fitted.problem:
        results["catch_at_age_profiles"] = diagnostics.profile_rows(fitted)
    labels = fitted.model.problem.parameters.labels
    summary = convergence | {
        "on_bounds": [str(labels[each]) for each in np.flatnonzero(fitted.fit.on_bound)],
        "data_used": _data_used(fitted),
    }
    trial = SeparableTrial(fitted, data)
    return all_results(trial, given, tables, results, summary, remarks, shown=settings)


@dataclass(frozen=True)
class SeparableTrial:
    """A `Trial` of this model. `data` are as they were before any procedure changed them."""

    fitted: Fitted
    data: Data

    @property
    def problem(self) -> str | None:
        return self.fitted.problem

    @property
    def value(self) -> float:
        return self.fitted.fit.value

    @property
    def last_year(self) -> int:
        return self.data.last_year

    def refit(self, data: Data) -> "SeparableTrial":
        settings = self.fitted.model.settings
        if settings.peterson_reilly:
            # Its regressions need years that every index has.
            data = replace(data, indices=[n for n in data.indices if np.isfinite(n.values).any()])
            if not data.indices:
                settings = settings.model_copy(update={"peterson_reilly": None})
        return SeparableTrial(fit_by_procedure(settings, data, like=self.fitted), data)

    def peel(self, years: int) -> "SeparableTrial":
        return self.refit(self.data.until(self.last_year - years))

    def resimulated(self, random: np.random.Generator) -> "SeparableTrial":
        model, truth = self.fitted.model, self.fitted.fit.parameters
        model = replace(model, problem=observed_again(model.problem, truth, random))
        return SeparableTrial(fit_from(model, truth), self.data)

    def under(self, settings: SettingsAtAge, tables: Tables) -> "SeparableTrial":
        assert isinstance(settings, Settings)
        settings, data, _ = gather(settings, tables)
        check_peels(settings, data)
        return SeparableTrial(fit_by_procedure(settings, data), data)

    def trajectories(self) -> Trajectories:
        return self.fitted.trajectories()

    def predictions(self) -> Mapping[str, tuple[Floats, Floats | None]]:
        data, values = self.fitted.model.data, self.fitted.description.predictions
        surveys = enumerate(data.surveys, len(data.fleets))
        return {
            **{each.series.name: (values.totals[:, n], values.at_age[:, n]) for n, each in surveys},
            **{
                each.name: (values.recruit_indices[:, n], None)
                for n, each in enumerate(data.indices)
            },
        }

    def one_step_residuals(self, random: np.random.Generator) -> pl.DataFrame:
        return foresight.one_step_residuals(self.fitted, random)

    def criterion(self) -> Criterion:
        return foresight.criterion(self.fitted)

    def estimate_table(self) -> pl.DataFrame:
        return estimate_table(self.fitted)

    def covariance_table(self) -> pl.DataFrame:
        return covariance_table(self.fitted)

    def evidence(self, rhos: list[Row]) -> Evidence:
        fitted, data = self.fitted, self.fitted.model.data
        f = fitted.description.quantities["fishing_mortality_by_fleet"]
        seen = [selected_ages(fitted, n) for n in range(len(data.fleets), len(data.gears))]
        return evidence_of(data, f, seen, fitted.model.settings.retrospective_peels, rhos)

    def remark(self, remarks: Remarks) -> None:
        remark_on_fit(self.fitted, remarks)


def _parameter_rows(fitted: Fitted) -> list[Row]:
    fit, parameters = fitted.fit, fitted.model.problem.parameters
    status = np.where(fit.on_bound, "on_bound", "estimated").astype(object)
    status[sorted(parameters.random)] = "random_effect"
    status[list(fitted.held)] = "held"
    status[list(fit.suspects)] = "suspect"
    sds = np.where(np.isin(status, ("estimated", "random_effect")), fit.sd, np.nan)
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
