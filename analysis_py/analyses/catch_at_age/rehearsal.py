"""A catch-at-age assessment in a closed loop: true stocks drawn from it, and their data."""

from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age import future_data
from analysis_py.analyses.catch_at_age.assembly import Model, assemble
from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.fleets import belongs_to
from analysis_py.analyses.catch_at_age.future_data import Stream
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.analyses.catch_at_age.yearly_fits import Refitted, YearlyFits, warm_start
from analysis_py.analyses.rehearsal import Assessor
from analysis_py.analyses.stock import stock_of
from analysis_py.errors import FitError
from analysis_py.jax_setup import jax
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.catch_at_age.arrays import Year
from analysis_py.science.catch_at_age.simulation import effort_errors, observed_years
from analysis_py.science.catch_at_age.year import Predictions, Stock, predictions_of
from analysis_py.science.closed_loop import Estimate, Start, TrueStock
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.evaluation import Scenario

# A parameter as uncertain as this has run out towards zero, and a normal draw of it is nonsense.
_LARGEST_DRAWN_SD = 3.0
_WORDS = {"composition": "ages", "at_age": "ages", "mean_age": "mean age", "recruit_index": "index"}
_predictions = jax.jit(predictions_of, static_argnums=0)


@dataclass(frozen=True)
class CatchAtAgeRehearsal:
    """`future` is the model of the true stock with every observation that is to come."""

    scenario: Scenario
    years: int
    data: Data
    managers_fit: Fitted
    true_fit: Fitted
    covariance_root: Floats
    future: Model
    streams: list[Stream]
    is_angling: Mask
    today: Estimate
    truth: Estimate
    notes: list[str]

    @property
    def fleets(self) -> list[str]:
        return [each.landings.name for each in self.data.fleets]

    def draw(self, seed: np.random.SeedSequence) -> tuple[Start, Assessor]:
        run = Run(self, seed)
        return run.start, run.assess


def rehearse(
    given: Settings, tables: Tables, scenario: Scenario, years: int
) -> CatchAtAgeRehearsal:
    given = given.model_copy(update={"evaluation": None})
    data, managers = _fitted(given, tables, years, "The assessment")
    true_data, true = data, managers
    if scenario.true_m_factor != 1 or given.peterson_reilly:
        # The truth needs each index's own link to recruits, which that procedure does not keep.
        factor = given.natural_mortality_factor * scenario.true_m_factor
        changes = {"natural_mortality_factor": factor, "peterson_reilly": None}
        name = f"The fit that the truth is drawn from, with {scenario.true_m_factor:g} times the M,"
        true_data, true = _fitted(given.model_copy(update=changes), tables, years, name)
    streams, ended = future_data.streams_of(data)
    is_angling = _is_angling(managers.model.settings, tables)
    future = assemble(
        true.model.settings, future_data.filled(true_data, streams), true.model.weights
    )
    return CatchAtAgeRehearsal(
        scenario=scenario,
        years=years,
        data=data,
        managers_fit=managers,
        true_fit=true,
        covariance_root=_root(true) * scenario.errors,
        future=future,
        streams=streams,
        is_angling=is_angling,
        today=Refitted.of(managers).estimate(),
        truth=Refitted.of(true).estimate(),
        notes=[
            *_notes(managers.model.settings, data, streams, ended, scenario),
            *_anglers_left_out(data, streams, is_angling),
        ],
    )


def _fitted(given: Settings, tables: Tables, years: int, name: str) -> tuple[Data, Fitted]:
    settings, data, _ = gather(given, tables)
    data = future_data.lengthened(data, years)
    fitted = fit_by_procedure(settings, data)
    if fitted.problem:
        raise FitError(f"{name} failed. {fitted.problem}")
    return data, replace(fitted)


def _root(fitted: Fitted) -> Floats:
    """What turns independent normal deviates into errors of the parameters."""
    covariance, sd = fitted.fit.covariance, fitted.fit.sd
    assert covariance is not None
    root: Floats = np.linalg.cholesky(covariance + np.diag(sd == 0)).astype(float)
    return root * ((sd > 0) & (sd < _LARGEST_DRAWN_SD))[:, None]


def _is_angling(settings: Settings, tables: Tables) -> Mask:
    effort = stock_of(tables, settings.stock_id).rows(tables["effort"])
    latest = [
        effort.filter(belongs_to(fleet)).filter(pl.col("year") == pl.col("year").max())
        for fleet in settings.fleets.values()
    ]
    return np.array([set(rows["effort_unit"]) == {"angler_hours"} for rows in latest])


def _anglers_left_out(data: Data, streams: list[Stream], is_angling: Mask) -> list[str]:
    with_effort = {each.column for each in streams if each.term == "effort"}
    return [
        f"The anglers' catch rate leaves out {data.gears[column].name}, since the assessment fits"
        " no recent effort of it. Give that fleet the setting effort."
        for column in np.flatnonzero(is_angling)
        if column not in with_effort
    ]


def _notes(
    settings: Settings, data: Data, streams: list[Stream], ended: list[Stream], scenario: Scenario
) -> list[str]:
    def named(some: list[Stream]) -> str:
        return ", ".join(f"{each.series} ({_WORDS.get(each.term, each.term)})" for each in some)

    notes, every = [], scenario.years_between_age_samples
    if ended:
        notes.append(
            f"Not simulated, having no data in the last {future_data.RECENT_YEARS} years:"
            f" {named(ended)}."
        )
    last = slice(data.fitted_years - future_data.RECENT_YEARS, data.fitted_years)
    aged = [each for each in streams if each.is_ages]
    if every == 1 and (
        sparse := [s for s in aged if data.series[s.column].is_aged[last].sum() < 3]
    ):
        notes.append(
            f"Simulated every year, which is more often than of late: {named(sparse)}."
            " Set years_between_age_samples if that is too hopeful."
        )
    if varying := [name for name, each in settings.selectivities().items() if each.deviations]:
        notes.append(
            f"The true selectivity of {', '.join(varying)} stays as in the last year fitted,"
            " though the assessment lets it vary."
        )
    return notes


class Run:
    """One true stock's data as they come in, and the fits to them."""

    def __init__(self, rehearsal: CatchAtAgeRehearsal, seed: np.random.SeedSequence) -> None:
        self._of, self._seed = rehearsal, seed
        self.data, self._fits = deepcopy(rehearsal.data), YearlyFits(rehearsal.managers_fit)
        model, random = rehearsal.true_fit.model, np.random.default_rng(seed)
        fit, bounds = rehearsal.true_fit.fit, model.problem.parameters
        at = fit.parameters + rehearsal.covariance_root @ random.standard_normal(
            len(fit.parameters)
        )
        at = np.clip(at, bounds.lower, bounds.upper)
        self._drawn = drawn = model.problem.stock(at)
        first, fleets = self.data.fitted_years, len(self.data.fleets)

        # The fleets keep the proportions of the last year with a harvest.
        last = np.flatnonzero(self.data.is_fished).max()
        is_open = np.array([each.is_open[last] for each in self.data.fleets])
        per_unit = is_open / drawn.fishing_mortality[last].sum(axis=0).max()
        self._fleet_exposure = drawn.exposure[last, :fleets] * per_unit[:, None]
        landed = model.problem.years.landed_share

        estimates = warm_start(rehearsal.future, rehearsal.true_fit)
        self._drift, effort_error = self._departures(estimates, random)
        self._effort = np.zeros((len(effort_error), fleets))
        for column in (each.column for each in rehearsal.streams if each.term == "effort"):
            log_q = model.log_catchability[rehearsal.fleets[column]].at(at) + self._drift[:, column]
            log_effort = drawn.inputs.effect[last, column] - log_q + effort_error[:, column]
            self._effort[:, column] = np.exp(log_effort) * per_unit[column]

        biology = model.data.biology
        self.start = Start(
            abundance=drawn.abundance[: first + 1],
            ssb=drawn.spawning_biomass[:first],
            coming_recruits=drawn.abundance[first : self._last_class_known() + 1, 0],
            first_age=model.settings.ages.first,
            groups=model.problem.reporting.groups[first],
            most_selected=int(rehearsal.truth.selectivity.argmax()),
            natural_mortality=biology.natural_mortality[first],
            fecundity=biology.fecundity[first],
            spawning_time=biology.spawning_time[first],
            fleet_f=drawn.fishing_mortality[last] * per_unit[:, None],
            landed_f=self._fleet_exposure * (1.0 if landed is None else landed[last]),
            angler_hours=self._effort[first : first + rehearsal.years] * rehearsal.is_angling,
            survival_errors=self._survival_errors(estimates, random),
        )

    def assess(self, stock: TrueStock) -> Estimate | None:
        self.collect(stock)
        fitted = self._fits.fit(self.data)
        return None if fitted.problem else fitted.estimate()

    def collect(self, stock: TrueStock) -> Data:
        """Adds what is known once the year before the stock's has been fished."""
        fished, scenario = stock.row - 1, self._of.scenario
        self.data = data = replace(self.data, last_year=self.data.grid.first_year + fished)
        for fleet, intensity in zip(data.fleets, stock.intensity[fished], strict=True):
            fleet.is_open[fished] = intensity > 0
        is_age_year = (fished - self._first + 1) % scenario.years_between_age_samples == 0
        streams = [each for each in self._of.streams if is_age_year or not each.is_ages]
        seen = {lead: self._observed(stock, fished + lead) for lead in {s.lead for s in streams}}
        for each in streams:
            row = fished + each.lead
            if each.fleet is None or data.fleets[each.fleet].is_open[row]:
                each.values(data)[row] = seen[each.lead][each.term][each.column]
        # As with real data, the same fish are not fitted twice.
        for series in data.series:
            series.mean_age[series.is_aged & (data.grid.years > self._of.data.last_year)] = np.nan
            if series.composition.likelihood == "lognormal" and series.composition.weight:
                series.total[series.is_aged] = np.nan
        return data

    @property
    def _first(self) -> int:
        return self._of.data.fitted_years

    def _last_class_known(self) -> int:
        """The row of the youngest year class that advice counts today, or an index has seen."""
        settings = self._of.true_fit.model.settings
        counted = self._first - (settings.reported_ages[0] - settings.ages.first)
        leads = [each.lead for each in self._of.streams if each.term == "recruit_index"]
        return max(counted, self._first - 1 + max(leads, default=0))

    def _departures(self, estimates: Floats, random: np.random.Generator) -> tuple[Floats, Floats]:
        """By year and gear: the change in log catchability, and the error in log effort."""
        data, scenario = self._of.data, self._of.scenario
        columns = {each.name: column for column, each in enumerate(data.gears)}
        steps, effort_error = np.zeros((2, len(data.grid.years), len(columns)))
        for penalty in self._of.future.problem.parameters.penalties:
            target = {"catchability_step": steps, "effort": effort_error}.get(penalty.component)
            if target is not None and penalty.years is not None and scenario.errors:
                rows = penalty.years - data.grid.first_year
                target[rows, columns[penalty.series or ""]] = effort_errors(
                    penalty, estimates, random
                )
        steps[:, : len(data.fleets)] += np.log1p(scenario.fleet_catchability_drift)
        steps[:, len(data.fleets) :] += np.log1p(scenario.survey_catchability_drift)
        steps[: self._first] = 0.0
        return steps.cumsum(axis=0), effort_error

    def _survival_errors(self, estimates: Floats, random: np.random.Generator) -> Floats:
        """Zero, unless the assessment has survival deviations: then with its SD and correlation."""
        grid = self._of.data.grid
        errors = np.zeros((len(grid.years) + 1, len(grid.ages)))
        for penalty in self._of.future.problem.parameters.penalties:
            if penalty.component != "survival_deviation" or not self._of.scenario.errors:
                continue
            process, path = penalty.process, effort_errors(penalty, estimates, random)
            rho = np.tanh(process.log_odds.at(estimates)[-1] / 2) if process else 0.0
            for year in range(1, len(path)):
                path[year] = rho * path[year - 1] + np.sqrt(1 - rho**2) * path[year]
            if process and process.corrects_bias:
                path -= penalty.sd_at(estimates) ** 2 / 2
            errors[1 : 1 + len(path), grid.ages.index(penalty.age or 0)] = path
        return errors[:, 1:]

    def _observed(self, stock: TrueStock, row: int) -> dict[str, Floats]:
        """Every kind of observation of one year, by column."""
        year = jax.tree.map(lambda each: each[row], self._of.future.problem.years)
        true, scenario = self._true_values(stock, row, year), self._of.scenario
        is_cell = np.where(year.age_groups.is_cell, 1.0, np.nan)
        found = {
            "total": true.totals,
            "composition": true.at_age * is_cell,
            "at_age": true.at_age * is_cell,
            "mean_age": true.mean_age,
            "recruit_index": true.recruit_indices,
            "effort": self._effort[row] * stock.intensity[row] / (1 + scenario.unreported_harvest),
        }
        if not scenario.errors:
            return found
        of_year = np.random.SeedSequence(self._seed.entropy, spawn_key=(*self._seed.spawn_key, row))
        seen = observed_years(year, true, np.random.default_rng(of_year))
        lognormal = {"total": seen.totals, "at_age": seen.at_age, "mean_age": seen.mean_age}
        for term, each in (lognormal | {"recruit_index": seen.recruit_indices}).items():
            if each is not None:
                found[term] = np.where(
                    each.precision, np.exp(each.log_observed) - each.offset, np.nan
                )
        if seen.counts is not None:
            found["composition"] = seen.counts * is_cell
        return found

    def _true_values(self, stock: TrueStock, row: int, year: Year) -> Predictions:
        """What would be reported without error: the fleets' part lacks what goes unreported."""
        drawn: Stock = jax.tree.map(lambda each: each[row], self._drawn)
        scenario, fleets = self._of.scenario, len(self.data.fleets)
        if row >= self._first:
            exposure = drawn.exposure * np.exp(self._drift[row])[:, None]
            reported = stock.intensity[row] / (1 + scenario.unreported_harvest)
            exposure[:fleets] = self._fleet_exposure * reported[:, None]
            drift = np.log1p(scenario.survey_catchability_drift) * (row - self._first + 1)
            level = drawn.inputs.index_catchability + drift
            drawn = drawn._replace(
                inputs=drawn.inputs._replace(index_catchability=level),
                exposure=exposure,
                total_mortality=stock.mortality(row),
                log_recruits=np.log(stock.abundance[row, 0]),
                abundance=stock.abundance[row],
            )
        # An index's level was fitted as that at the fit's own typical recruitment.
        problem = self._of.true_fit.model.problem
        year = year._replace(log_typical_recruits=problem.years.log_typical_recruits[row])
        return jax.device_get(_predictions(problem.layout, drawn, year))
