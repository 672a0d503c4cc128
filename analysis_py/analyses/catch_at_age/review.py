"""The checks that a review panel asks for, for either model. docs/review.md defines each."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.hindcasts import hindcast_tables
from analysis_py.analyses.catch_at_age.refits import refit_rows
from analysis_py.analyses.catch_at_age.trial import Criterion, Trial
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.parallel import ordered_map
from analysis_py.schemas import Row
from analysis_py.settings.at_age import Review

Rows = dict[str, list[Row]]

_OBSERVATION = ["series", "component", "year", "age"]


def reviewed(
    trial: Trial,
    review: Review,
    residuals: pl.DataFrame,
    candidates: Mapping[str, Criterion | None],
    remarks: Remarks,
) -> tuple[pl.DataFrame, list[Rows]]:
    """The residuals with those one step ahead, and the rows that each other check adds."""
    if review.one_step_residuals:
        ahead = trial.one_step_residuals(np.random.default_rng(review.seed))
        ahead = ahead.cast({name: residuals.schema[name] for name in ahead.columns}).fill_nan(None)
        residuals = residuals.drop("one_step_residual").join(
            ahead, on=_OBSERVATION, how="left", nulls_equal=True, maintain_order="left"
        )
    parts = [hindcast_tables(trial, review.hindcasts, remarks), _self_tests(trial, review, remarks)]
    if review.leave_out:
        parts.append({"catch_at_age_leave_out": _leave_out_rows(trial, remarks)})
    if review.aic:
        parts.append({"catch_at_age_aic": aic_rows(trial.criterion(), candidates, remarks)})
    return residuals, parts


def _leave_out_rows(trial: Trial, remarks: Remarks) -> list[Row]:
    data = trial.data
    names = [each.series.name for each in data.surveys if each.series.is_weighed.any()]
    names += [each.name for each in data.indices if each.settings.weight]
    runs = ordered_map(partial(_without, trial), names, "leaving out surveys")
    rows = [row for run in runs for row in run]
    if failed := [row["left_out"] for row in rows if not row["converged"]]:
        remarks.warnings.append(
            f"{len(failed)} of {len(names)} fits without one survey failed: without"
            f" {', '.join(failed)}. catch_at_age_leave_out says why."
        )
    if last := [r for r in rows if _is_spawning_biomass(r) and r["year"] == data.last_year]:
        most = max(last, key=lambda row: abs(_error(row)))
        remarks.notes.append(
            f"Leaving out one survey moves the spawning biomass of {data.last_year} by"
            f" {_error(most):+.0%} at most, without {most['left_out']}."
        )
    return rows


def _without(trial: Trial, name: str) -> list[Row]:
    data, never = trial.data, np.zeros(len(trial.data.grid.years), dtype=bool)
    surveys = [
        replace(each, series=each.series.only(never)) if each.series.name == name else each
        for each in data.surveys
    ]
    indices = [
        replace(each, values=data.grid.by_year()) if each.name == name else each
        for each in data.indices
    ]
    refit = trial.refit(replace(data, surveys=surveys, indices=indices))
    return [{"left_out": name, **row} for row in refit_rows(refit, trial.trajectories())]


def _is_spawning_biomass(row: Row) -> bool:
    return row.get("label") == "spawning_biomass" and bool(row["full_estimate"])


def _error(row: Row) -> float:
    return row["estimate"] / row["full_estimate"] - 1


def _self_tests(trial: Trial, review: Review, remarks: Remarks) -> Rows:
    numbers = range(1, review.self_tests + 1)
    runs = ordered_map(partial(_self_test, trial, review.seed), numbers, "self-tests")
    rows = [row for run in runs for row in run]
    if failed := [row["run"] for row in rows if not row["converged"]]:
        remarks.warnings.append(
            f"{len(failed)} of {len(runs)} self-tests failed, and are left out of the bias: run"
            f" {year_ranges(failed)}. catch_at_age_self_tests says why."
        )
    biases = list(_biases(rows, trial.data.last_year))
    for each in (each for each in biases if each["label"].endswith("spawning_biomass")):
        when = f"in {each['year']}" if each["year"] else "over all years"
        spread = f" (SE {each['sd']:.1%})" if each["sd"] else ""
        remarks.notes.append(
            f"Self-tests miss spawning biomass by {each['estimate']:+.1%}{spread} {when}."
        )
    return {"catch_at_age_self_tests": rows, "estimates": biases}


def _self_test(trial: Trial, seed: int, run: int) -> list[Row]:
    refit = trial.resimulated(np.random.default_rng([seed, run]))
    return [{"run": run, **row} for row in refit_rows(refit, trial.trajectories())]


def _biases(rows: list[Row], last_year: int) -> Iterator[Row]:
    """Geometric means. A run's years err together, so the standard error comes from the runs."""
    known = [row for row in rows if row["converged"] and row["full_estimate"] and row["estimate"]]
    if not known:
        return
    errors = pl.DataFrame(known).with_columns(
        log=(pl.col("estimate") / pl.col("full_estimate")).log()
    )
    for year, part in ((None, errors), (last_year, errors.filter(year=last_year))):
        by_run = part.group_by("label", "run", maintain_order=True).agg(pl.col("log").mean())
        logs = pl.col("log")
        yield from (
            by_run.group_by("label", maintain_order=True)
            .agg(
                estimate=logs.mean().exp() - 1, sd=logs.mean().exp() * logs.std() / pl.len().sqrt()
            )
            .with_columns(
                label="self_test_bias_" + pl.col("label"), year=year, unit=pl.lit("ratio")
            )
            .to_dicts()
        )


def aic_rows(
    own: Criterion, candidates: Mapping[str, Criterion | None], remarks: Remarks
) -> list[Row]:
    """A candidate that failed is None. One that cannot be compared is given no AIC."""
    rows: list[Row] = []
    everyone: list[tuple[str | None, Criterion | None]] = [(None, own), *candidates.items()]
    for name, each in everyone:
        rows.append({"sensitivity": name, "converged": each is not None})
        if reason := _why_not_comparable(own, each):
            rows[-1]["not_comparable_because"] = reason
            remarks.notes.append(f"The sensitivity '{name}' has no AIC. {reason}")
        elif each:
            aic = 2 * (each.negative_log_likelihood + each.parameters)
            rows[-1] |= {**vars(each), "aic": aic}
    compared = [row for row in rows if "aic" in row]
    best = min(compared, key=lambda row: row["aic"])
    for row in compared:
        row["above_best"] = row["aic"] - best["aic"]
    if not candidates:
        remarks.notes.append("AIC has nothing to compare: list candidates under 'sensitivities'.")
    elif best is not rows[0]:
        remarks.notes.append(
            f"The sensitivity '{best['sensitivity']}' has the lowest AIC,"
            f" {rows[0]['above_best']:.1f} below this fit's."
        )
    elif len(compared) > 1:
        remarks.notes.append(f"This fit has the lowest AIC of {len(compared)} candidates.")
    return rows


def _why_not_comparable(own: Criterion, other: Criterion | None) -> str | None:
    if other is None:
        return "Its fit failed."
    if other.kind != own.kind:
        return (
            "One of the two fits integrates its deviations out and the other penalises them, so"
            " their likelihoods are of different things."
        )
    ours, theirs = own.observations, other.observations
    different = [
        name
        for name in {**ours, **theirs}
        if name not in ours
        or name not in theirs
        or ours[name].shape != theirs[name].shape
        or not np.allclose(ours[name], theirs[name], rtol=1e-9, atol=0)
    ]
    if different:
        return f"It does not fit the same values, or sample sizes, for {', '.join(different)}."
    return None
