"""Strategy evaluation: every policy in every scenario, run many times, and the mean outcomes."""

import json
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl

from analysis_py.analyses.advice.closed_loop import Managers, Trial, with_estimate
from analysis_py.analyses.advice.fitted_biology import fitted_biology
from analysis_py.analyses.advice.harvest import advise, control_rule, unit_of
from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity import SIMPLE_RICKER
from analysis_py.analyses.advice.risk import about_past_recruits
from analysis_py.analyses.advice.what_if import WhatIf
from analysis_py.analyses.biology import assumption
from analysis_py.analyses.kind import kind_modules, kind_of
from analysis_py.cache import Journal
from analysis_py.errors import FitError, UsageError
from analysis_py.parallel import as_finished, local_cores
from analysis_py.schemas import Row, Tables, columns_of, table_of
from analysis_py.science.closed_loop import Nature
from analysis_py.science.reference_points import reference_points
from analysis_py.settings.evaluation import Evaluation, Scenario
from analysis_py.settings.policy import Policy

logger = logging.getLogger(__name__)

TABLE = "strategy_evaluation"
# Fewer refits than this take less time than a process takes to start.
_REFITS_PER_WORKER = 150
_MOST_FAILED_SHARE = 0.02
_SAME_ABUNDANCE = 0.01
_UNITS = {
    "closed_years": "years",
    "mean_f": "per_year",
    "mean_advised_f": "per_year",
    "angler_catch_rate": "fish_per_angler_hour",
}


@dataclass(frozen=True)
class Case:
    """A trial, and the columns that say what it is."""

    trial: Trial
    key: Row


def evaluation_table(tables: Tables) -> pl.DataFrame:
    """Of every converged fit whose settings ask for one."""
    parts = [table_of([], columns_of(TABLE, "marts/evaluation"))]
    for fit in tables["assessments"].sort("assessment_id").to_dicts():
        asked = json.loads(fit["settings"] or "{}").get("evaluation")
        if asked is not None and not fit["converged"]:
            logger.warning("%s: no evaluation, since the fit failed.", fit["assessment_id"])
        elif asked is not None:
            what_if = WhatIf(tables, fit["stock_id"], assessment_id=fit["assessment_id"])
            try:
                parts.append(evaluate(what_if, tables, Evaluation.model_validate(asked)))
            except UsageError as error:
                raise FitError(f"{fit['assessment_id']}: evaluation: {error}") from error
    return pl.concat(parts)


def evaluate(
    what_if: WhatIf, tables: Tables, evaluation: Evaluation, workers: int | None = None
) -> pl.DataFrame:
    """`tables` are those of advice and of the fit. Runs that were finished before are kept."""
    cases = cases_of(what_if, tables, evaluation)
    code = [__name__, *kind_modules()]
    journals = [Journal(each.trial, code) for each in cases]
    numbers = range(evaluation.runs)
    tasks = [
        (n, run) for run in numbers for n, kept in enumerate(journals) if run not in kept.parts
    ]
    if done := len(cases) * len(numbers) - len(tasks):
        logger.info("%d of %d runs were finished before.", done, done + len(tasks))
    workers = workers or min(local_cores(), 1 + len(tasks) * evaluation.years // _REFITS_PER_WORKER)
    work = partial(_run, [each.trial for each in cases])
    for position, measures in as_finished(work, tasks, "closed-loop runs", workers):
        journals[tasks[position][0]].add(tasks[position][1], measures)

    rows, firsts = list[Row](), dict[str, pl.DataFrame]()
    for case, journal in zip(cases, journals, strict=True):
        runs = pl.DataFrame([journal.parts[run] for run in numbers])
        first = firsts.setdefault(case.key["scenario"], runs)
        rows += map(what_if.outlook.labelled, _rows(case, runs, first))
        if (failed := runs["assessed failed_fit_share"].to_numpy().mean()) > _MOST_FAILED_SHARE:
            logger.warning(
                "%s in the scenario %s: %.1f%% of the refits failed, and last year's TAC stood.",
                *(case.key["policy_id"], case.key["scenario"], 100 * failed),
            )
    return table_of(rows, columns_of(TABLE, "marts/evaluation")).fill_nan(None)


def _run(trials: Sequence[Trial], task: tuple[int, int]) -> dict[str, float]:
    return trials[task[0]].run(task[1])


def cases_of(what_if: WhatIf, tables: Tables, evaluation: Evaluation) -> list[Case]:
    outlook = what_if.outlook
    fit = tables["assessments"].filter(assessment_id=outlook.assessment_id).row(0, named=True)
    kind = kind_of(fit["model"])
    if kind.rehearse is None or kind.age_structure is None:
        raise UsageError(
            f"{outlook.assessment_id} is of the kind {fit['model']}, which cannot be run in a"
            " closed loop. Name another fit with --assessment, or use 'percid simulate'."
        )
    settings = kind.read_settings(fit["settings"])
    structure = kind.age_structure(settings, outlook.year)
    of_last_year = tables["estimates"].filter(
        assessment_id=outlook.assessment_id, year=outlook.year - 1
    )
    everyone = [_managers(what_if, tables, each) for each in _policies(what_if, evaluation)]
    if len(units := {each.unit for each in everyone}) > 1:
        raise UsageError(f"Policies in {' and '.join(sorted(units))} cannot be compared.")
    yardstick = assumption(tables, outlook.stock_id, "sport_yardstick")

    cases = []
    for name, scenario in evaluation.scenarios.items():
        rehearsal = kind.rehearse(settings, tables, scenario, evaluation.years)
        if not np.allclose(
            rehearsal.today.abundance[-1], outlook.forecast.abundance, _SAME_ABUNDANCE
        ):
            logger.warning("The fit made here differs from the warehouse's. Run 'percid build'.")
        factor = structure.natural_mortality_factor * scenario.true_m_factor
        true_structure = replace(structure, natural_mortality_factor=factor)
        biology = fitted_biology(
            tables, true_structure, outlook.stock_id, outlook.year, np.empty(0), of_last_year
        )
        true = replace(outlook, forecast=replace(outlook.forecast, schedule=biology.schedule))
        true = with_estimate(true, rehearsal.truth)
        nature, model, note = _nature(what_if, true, everyone[0].unit, name, scenario)
        for managers in everyone:
            policy = managers.policy
            # A policy without a limit is held against that of the policy in force.
            judge = policy if policy.limit_reference else what_if.in_force or policy
            curve = nature.curve.bias_corrected() if judge.bias_correct_alpha else nature.curve
            points = reference_points(true.forecast.schedule, curve)
            trial = Trial(
                rehearsal=rehearsal,
                nature=nature,
                managers=managers,
                informed=replace(managers, outlook=true),
                limit=control_rule(judge).limit(points),
                f_msy=points.f_msy,
                yardstick=yardstick["value"] if yardstick else np.nan,
                years=evaluation.years,
                seed=evaluation.seed,
            )
            key = {
                "scenario": name,
                "policy_id": policy.policy_id,
                "p_star": policy.p_star,
                "years": evaluation.years,
                "seed": evaluation.seed,
                "stock_recruit_model": model,
                "true_limit_ssb": trial.limit,
                "true_f_msy": trial.f_msy,
                "scenario_settings": scenario.model_dump_json(),
                "note": " ".join(filter(None, [note, *rehearsal.notes])) or None,
            }
            cases.append(Case(trial, key))
    return cases


def _policies(what_if: WhatIf, evaluation: Evaluation) -> list[Policy]:
    policies = [what_if.policy(each) for each in dict.fromkeys(evaluation.policies)]
    if not policies and (evaluation.p_star or not evaluation.constant_f):
        policies = [what_if.policy(None)]
    if evaluation.p_star:
        if lacking := [each.policy_id for each in policies if not each.limit_reference]:
            raise UsageError(f"P* needs a limit, and the policy {lacking[0]} has none.")
        policies = [
            each.model_copy(update={"policy_id": f"{each.policy_id} p_star={p:g}", "p_star": p})
            for each in policies
            for p in dict.fromkeys(evaluation.p_star)
        ]
    return policies + [what_if.constant(f) for f in dict.fromkeys(evaluation.constant_f)]


def _managers(what_if: WhatIf, tables: Tables, policy: Policy) -> Managers:
    """They keep to the curve that passes every check today."""
    outlook = what_if.outlook
    advice = advise(outlook, policy, what_if.productivity)
    if not advice.by_age:
        raise FitError(f"{outlook.name}, policy {policy.policy_id}: {advice.summary['note']}")
    if advice.summary["f_rule"] == "risk_unknown":
        logger.warning("%s: P* is not applied while there is no limit.", policy.policy_id)
    changes = {"stock_recruit_model": advice.summary["stock_recruit_model"] or SIMPLE_RICKER}
    needed = {
        "assumptions": tables["assumptions"].filter(
            pl.col("name").str.starts_with("stock_recruit")
        ),
        "published_estimates": tables["published_estimates"].filter(
            stock_id=outlook.stock_id, label="selectivity"
        ),
    }
    partners = [each for each in what_if.productivity.group(outlook) if each is not outlook]
    unit = unit_of(outlook, policy)
    return Managers(
        outlook, policy.model_copy(update=changes), unit, advice.points, partners, needed
    )


def _nature(
    what_if: WhatIf, true: Outlook, unit: str, name: str, scenario: Scenario
) -> tuple[Nature, str | None, str | None]:
    """Also the name of the true curve, and why it is not the policy's if it is not."""
    usual = what_if.in_force.stock_recruit_model if what_if.in_force else SIMPLE_RICKER
    choice = what_if.productivity.choose(true, scenario.stock_recruit_model or usual)
    if choice.curve is None or scenario.stock_recruit_model not in (None, choice.model):
        why = (choice.note or "").removesuffix(f" {SIMPLE_RICKER} is used.")
        raise FitError(f"{true.name} cannot be simulated in the scenario {name}. {why}")
    autocorrelation = scenario.recruitment_autocorrelation
    if autocorrelation is None:
        fit = what_if.productivity.fit(true, choice.model)
        autocorrelation = fit.estimates["rho"][0] if fit and "rho" in fit.estimates else 0.0
    nature = Nature(
        curve=about_past_recruits(choice.curve, true.pairs()),
        autocorrelation=autocorrelation,
        harvest_per_fish=true.per_fish(unit),
        harvest_factor=scenario.tac_taken * (1 + scenario.unreported_harvest),
        implementation_cv=scenario.implementation_cv * scenario.errors,
    )
    return nature, choice.model, choice.note


def _rows(case: Case, runs: pl.DataFrame, first: pl.DataFrame) -> Iterator[Row]:
    """`first` holds the same runs of the first policy, which met the same random numbers."""
    managers = case.trial.managers
    units = _UNITS | dict.fromkeys(("mean_harvest", "fleet_harvest", "mean_tac"), managers.unit)
    units["mean_spawning_biomass"] = managers.outlook.units.spawning
    for column in runs:
        information, measure, *fleet = column.name.split(" ", 2)
        values = column.to_numpy()
        if not np.isfinite(values).any():
            continue
        value, se = _mean_and_error(values)
        paired = np.full(1, np.nan) if runs is first else values - first[column.name].to_numpy()
        difference, difference_se = _mean_and_error(paired)
        yield case.key | {
            "information": information,
            "measure": measure,
            "fleet": fleet[0] if fleet else None,
            "value": value,
            "se": se,
            "unit": units.get(measure, "proportion"),
            "difference": difference,
            "difference_se": difference_se,
            "runs": int(np.isfinite(values).sum()),
        }


def _mean_and_error(values: np.ndarray) -> tuple[float, float]:
    known = values[np.isfinite(values)]
    error = known.std(ddof=1) / np.sqrt(len(known)) if len(known) > 1 else np.nan
    return float(known.mean()) if len(known) else np.nan, float(error)
