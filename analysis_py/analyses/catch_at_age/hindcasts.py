"""How well a fit that ends in one year predicts the next year's surveys."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from analysis_py.analyses.catch_at_age.data import YEARS_PROJECTED, Data
from analysis_py.analyses.catch_at_age.observations import FEWEST_YEARS
from analysis_py.analyses.catch_at_age.trial import Trial
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.parallel import ordered_map
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats


class _Seen(NamedTuple):
    """One survey's total, or its fish of one age. They were seen `lag` years before their row."""

    series: str
    age: int | None
    values: Floats
    offset: float
    lag: int = 0


def hindcast_tables(trial: Trial, count: int, remarks: Remarks) -> dict[str, list[Row]]:
    grid = trial.data.grid
    surveyed = [grid.years[np.isfinite(each.values)] - each.lag for each in _seen(trial.data)]
    latest = min(max((max(each, default=0) for each in surveyed), default=0), grid.last_year + 1)
    earliest = max(latest - count, grid.first_year + FEWEST_YEARS - 1)
    years = range(latest - 1, earliest - 1, -1)
    if len(years) < count:
        remarks.notes.append(f"The surveys' years allow {len(years)} of the {count} hindcasts.")
    runs = ordered_map(partial(_hindcast, trial), years, "hindcasts")
    rows = [row for run in runs for row in run]
    if failed := [row["last_year"] for row in rows if not row["converged"]]:
        remarks.warnings.append(
            f"{len(failed)} of {len(years)} hindcasts failed, and are left out of MASE: those"
            f" ending in {year_ranges(failed)}. catch_at_age_hindcasts says why."
        )
    names = dict.fromkeys(each.series for each in _seen(trial.data)) if years else {}
    skill = {name: _mase([row for row in rows if row.get("series") == name]) for name in names}
    if skill:
        scores = (f"{n} {'none' if each is None else f'{each:.2f}'}" for n, each in skill.items())
        remarks.notes.append(f"Hindcast MASE, where below 1 beats no change: {', '.join(scores)}.")
    estimates = [
        {"label": "hindcast_mase", "fleet": name, "estimate": each, "unit": "ratio"}
        for name, each in skill.items()
        if each is not None
    ]
    return {"catch_at_age_hindcasts": rows, "estimates": estimates}


def _mase(rows: list[Row]) -> float | None:
    model, naive = (
        sum(abs(row["log_observed"] - row[guess]) for row in rows)
        for guess in ("log_predicted", "log_previous")
    )
    return model / naive if naive else None


def _seen(data: Data) -> Iterator[_Seen]:
    """What measures the amount of fish. Shares by age do not."""
    for series in (each.series for each in data.surveys):
        if series.total_settings.weight:
            yield _Seen(series.name, None, series.total, series.total_settings.offset)
        if series.composition.likelihood == "lognormal" and series.composition.weight:
            for age, values in zip(data.grid.ages, series.samples.values.T, strict=True):
                yield _Seen(series.name, age, values, series.composition.offset)
    for index in (each for each in data.indices if each.settings.weight):
        yield _Seen(index.name, None, index.values, index.settings.offset, index.lag)


def _known_in(data: Data, last_year: int) -> Data:
    """Unlike a peel, it keeps no survey that ran ahead of the harvest."""
    ahead = data.grid.years - last_year
    return replace(
        data.until(last_year),
        surveys=[replace(each, series=each.series.only(ahead <= 0)) for each in data.surveys],
        indices=[
            replace(
                each, values=np.where(ahead <= min(each.lag, YEARS_PROJECTED), each.values, np.nan)
            )
            for each in data.indices
        ],
    )


def _hindcast(trial: Trial, last_year: int) -> list[Row]:
    grid, refit = trial.data.grid, trial.refit(_known_in(trial.data, last_year))
    run = {"last_year": last_year, "converged": not refit.problem, "problem": refit.problem}
    if refit.problem:
        return [run]
    predictions, rows = refit.predictions(), []
    for each in (each for each in _seen(trial.data) if each.series in predictions):
        predicted, at_age = predictions[each.series]
        if each.age is not None and at_age is not None:
            predicted = at_age[:, grid.ages.index(each.age)]
        is_known = np.isfinite(each.values)
        years = grid.years - each.lag
        earlier = each.values[is_known & (years <= last_year)]
        for row in np.flatnonzero(is_known & (years == last_year + 1)) if len(earlier) else ():
            logs = np.log(np.array([each.values[row], predicted[row], earlier[-1]]) + each.offset)
            names = "log_observed", "log_predicted", "log_previous"
            place = {"series": each.series, "year": last_year + 1, "age": each.age}
            rows.append(run | place | dict(zip(names, logs.tolist(), strict=True)))
    return rows
