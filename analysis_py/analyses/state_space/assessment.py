"""One whole state-space assessment."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.evidence import evidence_of
from analysis_py.analyses.catch_at_age.refits import check_peels
from analysis_py.analyses.catch_at_age.reported import (
    covariance_rows,
    interval_rows,
    stock_rows,
    trajectories_of,
)
from analysis_py.analyses.catch_at_age.results import Results, all_results, convergence_row
from analysis_py.analyses.catch_at_age.stock_size import size_problem
from analysis_py.analyses.catch_at_age.trial import Criterion
from analysis_py.analyses.firmness import Evidence
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.state_space import translation
from analysis_py.analyses.state_space.gathering import gathered
from analysis_py.analyses.state_space.quantities import Quantities, quantities_and_slopes
from analysis_py.errors import DataError
from analysis_py.schemas import Row, Tables
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.retrospective import Trajectories
from analysis_py.science.state_space import data as sam
from analysis_py.science.state_space.fit import Fit, fit
from analysis_py.science.state_space.model import Model
from analysis_py.science.state_space.one_step import one_step_residuals
from analysis_py.science.state_space.simulation import simulate
from analysis_py.settings.at_age import SettingsAtAge
from analysis_py.settings.state_space import Settings

_SUSPECTS_ADVISED_ON = 4
_REMEDIES = {
    "recruitment": "The data show no such curve of stock and recruits (SAM's rec_pars): use"
    " 'recruitment: random_walk'.",
    "correlation": "Use 'correlation: neighbours', which has fewer parameters.",
    "correlation_groups": "Use fewer correlation_groups there, or 'correlation: none'.",
    "f_correlation": "If the Fs of all ages move as one, set 'fixed: {{{name}: 0.99}}'.",
    "process_groups": "If the data show no such error, set 'fixed: {{{name}: 0.02}}'.",
    "f_step_groups": "If that F hardly varies, set 'fixed: {{{name}: 0.02}}'.",
    "sd_groups": "Give {name} a value under 'fixed', or let more ages share it in sd_groups.",
    "initial_means": "Leave out initial_means.",
}
_SIZE_REMEDY = "Add a survey, or let more ages share an F and a catchability."
_REMEDY_IF_LIGHTLY_FISHED = f"Check that M is not too high. {_SIZE_REMEDY}"


def assess(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    data, remarks = gathered(settings, tables)
    trial = first_fit(settings, data)
    outer = trial.fit.outer
    convergence = convergence_row(outer, trial.problem)
    convergence["parameters"] = int(trial.fit.is_estimated.sum())
    results: Results = {
        "catch_at_age_convergence": [convergence],
        "catch_at_age_parameters": _parameter_rows(trial.fit),
    }
    if trial.fit.laplace.mode:
        whole = {"component": "marginal", "negative_log_likelihood": outer.value, "sd_constant": 0}
        residuals = _residual_table(trial)
        results["catch_at_age_likelihood"] = [whole]
        results["catch_at_age_residuals"] = residuals
        results["catch_at_age_weights"] = residuals.group_by(
            "series", "component", maintain_order=True
        ).agg(
            observations=pl.len(),
            residual_rms=(pl.col("residual") ** 2).mean().sqrt(),
            is_iterated=False,
            **{"lambda": 1.0},
        )
    used = {
        each.name: {"at_age" if each.is_aged.any() else "index": data.grid.named(each.is_seen)}
        for each in data.gears
    }
    summary = convergence | {"on_bounds": [], "data_used": used}
    return all_results(trial, settings, tables, results, summary, remarks)


def first_fit(settings: Settings, data: Data) -> "StateSpaceTrial":
    check_peels(settings, data)
    given = translation.sam_data(data)
    keys = translation.configuration(settings, data, given)
    try:
        first = fit(given, keys, held=translation.held(settings.fixed, Model(given, keys)))
    except ValueError as error:
        raise DataError(str(error)) from None
    return StateSpaceTrial(settings, data, first, max(first.last_year - data.last_year, 0))


@dataclass(frozen=True)
class StateSpaceTrial:
    """A `Trial` of this model. `lead` is 1 if a survey runs a year beyond the harvest."""

    settings: Settings
    data: Data
    fit: Fit
    lead: int
    # What kept a refit from being made. `fit` is then the one that it would have started from.
    interruption: str | None = None

    @cached_property
    def problem(self) -> str | None:
        if self.interruption or not self.fit.outer.converged:
            return self.interruption or _failure(self.fit)
        years = slice(self.data.fitted_years)
        cvs = self._sds["abundance"] / self._values["abundance"]
        rates = self._values["exploitation_rate"]
        rate, cv = (float(np.median(each[years])) for each in (rates, cvs))
        return size_problem(rate, cv, _REMEDY_IF_LIGHTLY_FISHED, _SIZE_REMEDY)

    @property
    def value(self) -> float:
        return self.fit.outer.value

    @property
    def last_year(self) -> int:
        return self.data.last_year + self.lead

    @cached_property
    def _described(self) -> tuple[Quantities, Quantities]:
        return quantities_and_slopes(self.fit, self.settings, self.data)

    @property
    def _values(self) -> Quantities:
        return self._described[0]

    @cached_property
    def _sds(self) -> Quantities:
        covariances = self.fit.laplace.yearly_covariances()
        return {
            name: np.sqrt(np.einsum("y...i,yij,y...j->y...", slopes, covariances, slopes).clip(0))
            for name, slopes in self._described[1].items()
        }

    def refit(self, data: Data) -> "StateSpaceTrial":
        return self._masked(data, np.isfinite(translation.observed(data)))

    def peel(self, years: int) -> "StateSpaceTrial":
        data = self.data.until(self.data.last_year - years)
        return self._masked(data, translation.kept_by_peel(self.settings, self.data, years))

    def _masked(self, data: Data, kept: Mask) -> "StateSpaceTrial":
        try:
            return replace(self, data=data, fit=self._again(self.fit.model.data, kept))
        except ValueError as error:
            return replace(self, data=data, interruption=str(error))

    def resimulated(self, random: np.random.Generator) -> "StateSpaceTrial":
        return replace(self, fit=self._again(simulate(self.fit, random)))

    def _again(self, given: sam.Data, kept: Mask | None = None) -> Fit:
        held = translation.held(self.settings.fixed, self.fit.model)
        return fit(given, self.fit.model.keys, kept, start=self.fit, held=held)

    def under(self, settings: SettingsAtAge, tables: Tables) -> "StateSpaceTrial":
        assert isinstance(settings, Settings)
        return first_fit(settings, gathered(settings, tables)[0])

    def trajectories(self) -> Trajectories:
        return trajectories_of(self._values, range(self.data.grid.first_year, self.last_year + 1))

    def predictions(self) -> Mapping[str, tuple[Floats, Floats | None]]:
        by_series = zip(self.data.gears, self.fit.predictions.value.swapaxes(0, 1), strict=True)
        return {series.name: (values[:, 0], values) for series, values in by_series}

    def one_step_residuals(self, random: np.random.Generator) -> pl.DataFrame:
        return _cells(self.fit, one_step_residual=one_step_residuals(self.fit))

    def criterion(self) -> Criterion:
        cells = _cells(self.fit, observed=self.fit.model.data.observed)
        observations = {
            f"the {component} of {series}": rows["observed"].to_numpy()
            for (series, component), rows in cells.partition_by(
                "series", "component", as_dict=True
            ).items()
        }
        return Criterion("marginal", self.value, int(self.fit.is_estimated.sum()), observations)

    def estimate_table(self) -> pl.DataFrame:
        frames = stock_rows(self.settings, self.data, self._values, self._sds, lead=self.lead)
        return pl.concat([*frames, *_catchability(self.fit)], how="diagonal_relaxed")

    def covariance_table(self) -> pl.DataFrame:
        year, labels = self.data.last_year + 1, ("abundance", "selectivity")
        slopes = [self._described[1][f"{each}_at_age"][self.data.fitted_years] for each in labels]
        by_states = np.kron(self.data.grid.years == year, np.concatenate(slopes))
        keys = [(label, year, age) for label in labels for age in self.settings.reported_ages]
        return covariance_rows(keys, self.fit.laplace.covariance(by_states))

    def evidence(self, rhos: list[Row]) -> Evidence:
        f, data = self._values["fishing_mortality_by_fleet"], self.data
        of_stock = [
            each.measures in ("spawning_biomass", "biomass")
            for each in self.settings.surveys.values()
        ]
        seen = [
            np.isfinite(each.series.samples.values) | sees_all
            for each, sees_all in zip(data.surveys, of_stock, strict=True)
        ]
        return evidence_of(data, f, seen, self.settings.retrospective_peels, rhos)

    def remark(self, remarks: Remarks) -> None:
        model = self.fit.model
        for series, states in zip(self.data.gears, model.f_state, strict=False):
            if ages := [age for age, n in zip(model.data.ages, states, strict=True) if n < 0]:
                remarks.notes.append(
                    f"{series.name} has no F at age {year_ranges(ages)}, and no harvest of that"
                    " age is fitted."
                )
        if fixed := [f"{name} is {value:g}" for name, value in self.settings.fixed.items()]:
            remarks.notes.append(f"Fixed by the settings, and taken as known: {', '.join(fixed)}.")
        if not self.settings.plus_group:
            remarks.warnings.append(
                "The last age is no plus group here, but reference points take it as one, and so"
                " count fish that this fit lets die. Set plus_group to true for advice."
            )


def _failure(failed: Fit) -> str:
    """The engine's account, with our names for the parameters, and what to try."""
    names = dict(zip(map(str, failed.labels), translation.labels(failed.model), strict=True))
    pattern = re.compile(rf"\b({'|'.join(names)})\b")
    lines = [pattern.sub(lambda name: str(names[name[0]]), each) for each in failed.outer.problems]
    if failed.laplace.mode is None:
        lines.append(
            "Begin in a year that has the harvest of every age (years.first), or set"
            " 'initial_means: true'."
        )
    for position in failed.outer.suspects[:_SUSPECTS_ADVISED_ON]:
        label = failed.labels[position]
        setting, name = translation.PARAMETERS[label.name][1], names[str(label)]
        remedy = _REMEDIES.get(setting, "Join {name} to its neighbour in {setting}.")
        lines.append(remedy.format(name=name, setting=setting))
    return "\n".join(dict.fromkeys(lines))


def _parameter_rows(fitted: Fit) -> list[Row]:
    outer, status = fitted.outer, np.where(fitted.is_estimated, "estimated", "held").astype(object)
    status[list(outer.suspects)] = "suspect"
    sds = np.where(status == "estimated", outer.sd, np.nan)
    return [
        {**vars(label), "parameter": str(label), "status": status[n], "log_sd": sds[n]}
        | {"log_estimate": outer.parameters[n], "gradient": outer.gradient[n]}
        for n, label in enumerate(translation.labels(fitted.model))
    ]


def _cells(fitted: Fit, /, **values: Floats) -> pl.DataFrame:
    """A row for each observation, with these of its values from [year, fleet, age]."""
    data = fitted.model.data
    fleet, year, age = np.nonzero(fitted.is_used.swapaxes(0, 1))
    has_age = np.array([each.kind != "biomass" for each in data.fleets])[fleet]
    columns = {
        "series": np.array([each.name for each in data.fleets])[fleet],
        "component": np.where(has_age, "at_age", "index"),
        "year": data.years[0] + year,
        "age": pl.Series(data.ages[0] + age).scatter(np.flatnonzero(~has_age), None),
    }
    return pl.DataFrame(columns | {name: each[year, fleet, age] for name, each in values.items()})


def _residual_table(trial: StateSpaceTrial) -> pl.DataFrame:
    observed, fitted = trial.fit.model.data.observed, trial.fit.predictions
    cells = _cells(trial.fit, observed=observed, fitted=fitted.value, log_sd=fitted.log_sd)
    return cells.with_columns(
        residual=(pl.col("observed") / pl.col("fitted")).log() / pl.col("log_sd")
    )


def _catchability(fitted: Fit) -> list[pl.DataFrame]:
    """It does not vary by year."""
    data, frames = fitted.model.data, []
    for fleet, positions in zip(data.fleets, fitted.model.positions["logFpar"], strict=True):
        if (has := positions >= 0).any():
            values = np.exp(fitted.outer.parameters[positions[has]])
            sds, ages = values * fitted.outer.sd[positions[has]], np.array(data.ages)[has]
            unit = "index_per_unit_of_stock"
            rows = interval_rows("catchability", ages, (), values, sds, unit, fleet=fleet.name)
            frames.append(rows.rename({"year": "age"}) if fleet.ages else rows.drop("year"))
    return frames
