"""Outlooks from our own fits that offer abundance at age."""

import json
import logging
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from analysis_py.analyses.advice.allocation import allocation_of
from analysis_py.analyses.advice.fitted_biology import fitted_biology
from analysis_py.analyses.advice.outlook import History, Outlook, Row, with_typical_recruits
from analysis_py.analyses.kind import Offer, kind_of, kinds_offering
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.harvest_policy import Forecast
from analysis_py.settings.policy import Policy, policy_in_force

logger = logging.getLogger(__name__)


def fits_at_age(tables: Tables) -> pl.DataFrame:
    """The assessments that give advice, or would if they had converged."""
    is_at_age = pl.col("model").is_in(kinds_offering(Offer.ABUNDANCE_AT_AGE))
    return tables["assessments"].filter(is_at_age).sort("assessment_id")


def refit_outlooks(tables: Tables, policies: Sequence[Policy]) -> list[Outlook]:
    """One for each fit that converged. One of each stock and year is preferred."""
    fits = fits_at_age(tables)
    _check_named_assessments(fits, policies)
    outlooks = []
    for fit in fits.filter(converged=True).iter_rows(named=True):
        try:
            outlooks.append(outlook_of_fit(tables, fit))
        except DataError as error:
            if any(each.stock_id == fit["stock_id"] for each in policies):
                raise
            logger.warning("%s: no reference points. %s", fit["assessment_id"], error)
    return [
        replace(each, is_preferred=_is_preferred(each, outlooks, policies)) for each in outlooks
    ]


def _check_named_assessments(fits: pl.DataFrame, policies: Sequence[Policy]) -> None:
    problems = []
    for policy in policies:
        of_stock = fits.filter(stock_id=policy.stock_id)["assessment_id"]
        if policy.assessment_id and policy.assessment_id not in of_stock:
            problems.append(
                f"{policy.source}: policy '{policy.policy_id}': {policy.stock_id} has no"
                f" catch-at-age assessment '{policy.assessment_id}'."
                + suggestion(policy.assessment_id, of_stock)
            )
    if problems:
        raise DataError(*problems)


def _is_preferred(outlook: Outlook, outlooks: list[Outlook], policies: Sequence[Policy]) -> bool:
    policy = policy_in_force(policies, outlook.stock_id, outlook.year)
    if policy and policy.assessment_id:
        return outlook.assessment_id == policy.assessment_id
    rivals = (o for o in outlooks if (o.stock_id, o.year) == (outlook.stock_id, outlook.year))
    return outlook is min(
        rivals,
        key=lambda o: (o.is_simulated, o.is_indicative, o.assessment_id != f"{o.stock_id}_scaa"),
    )


def outlook_of_fit(tables: Tables, fit: Row) -> Outlook:
    stock_id, assessment_id = fit["stock_id"], fit["assessment_id"]
    estimates = tables["estimates"].filter(
        pl.all_horizontal(pl.col("fleet", "sex", "area").is_null()), assessment_id=assessment_id
    )
    by_age = estimates.drop_nulls("age").sort("year", "age")
    numbers = by_age.filter(label="abundance")
    years = numbers["year"].unique(maintain_order=True).to_list()
    ages = numbers["age"].unique(maintain_order=True).to_list()
    year = years[-1]
    abundance = numbers["estimate"].to_numpy().reshape(len(years), len(ages))

    of_fit = tables["estimates"].filter(assessment_id=assessment_id, year=year - 1)
    selectivity = by_age.filter(label="selectivity", year=year)["estimate"].to_numpy()
    kind = kind_of(fit["model"])
    settings = kind.read_settings(fit["settings"])
    assert kind.age_structure, "it offers abundance at age"
    structure = kind.age_structure(settings, year)
    biology = fitted_biology(tables, structure, stock_id, year, selectivity, of_fit)
    schedule = biology.schedule

    # A fit gives no spawning biomass for the advice year if spawning comes after fishing begins.
    ssb = dict(estimates.filter(label="spawning_biomass").select("year", "estimate").rows())
    ssb.setdefault(year, schedule.ssb(abundance[-1], 0.0))
    history = History(np.array(years), abundance, np.array([ssb[y] for y in years]), year - 1)
    recruits = estimates.filter(label="forecast_recruitment", year=year + 1)["estimate"]
    covariance = tables["estimate_covariance"].filter(assessment_id=assessment_id)
    next_recruits = recruits[0] if len(recruits) else 0.0
    forecast = Forecast(abundance[-1], schedule, next_recruits, _covariance(covariance, year, ages))
    youngest = numbers.filter(age=ages[0]).drop_nulls("sd")
    return Outlook(
        stock_id=stock_id,
        year=year,
        report_id=None,
        assessment_id=assessment_id,
        ages=tuple(ages),
        forecast=forecast if len(recruits) else with_typical_recruits(forecast, history),
        history=history,
        allocation=allocation_of(tables, stock_id),
        catch_assumptions=(*json.loads(fit["assumptions_used"] or "[]"), *biology.of_mortality),
        weight_assumptions=tuple(biology.of_catch),
        spawning_assumptions=tuple(biology.of_spawning),
        recruits_are_forecast=len(recruits) > 0,
        units=kind.units(settings),
        caveat=_caveat(fit),
        is_indicative=fit["is_indicative"],
        is_simulated=fit["is_simulated"],
        recruit_log_sds=dict(youngest.select("year", pl.col("sd") / pl.col("estimate")).rows()),
    )


def _caveat(fit: Row) -> str | None:
    """A warehouse of the first release has no reasons."""
    reasons = fit.get("indicative_reasons")
    parts = [reasons and f"Only indicative, so set no quota by it. {reasons}", fit["caveat"]]
    return " ".join(filter(None, parts)) or None


def _covariance(rows: pl.DataFrame, year: int, ages: Sequence[int]) -> Floats | None:
    if rows.is_empty():
        return None
    order = [(label, year, age) for label in ("abundance", "selectivity") for age in ages]
    place: dict[object, int] = {key: position for position, key in enumerate(order)}
    place["forecast_recruitment", year + 1, None] = len(order)
    matrix = np.zeros((len(order) + 1, len(order) + 1))
    for row in rows.iter_rows(named=True):
        a, b = (place.get((row[f"label_{n}"], row[f"year_{n}"], row[f"age_{n}"])) for n in "ab")
        if a is not None and b is not None:
            matrix[a, b] = matrix[b, a] = row["covariance"]
    return matrix
