"""What a reader must be told of a fit."""

from collections.abc import Sequence

import numpy as np

from analysis_py.analyses.catch_at_age.data import first_to_last
from analysis_py.analyses.catch_at_age.fitting import SAME_MINIMUM, Fitted
from analysis_py.analyses.catch_at_age.variance_results import remark_on_variances
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import Row
from analysis_py.science import population
from analysis_py.science.arrays import Floats, Mask

# A gear sees an age that it selects at least this well, beside the age that it selects best.
_LEAST_SEEN_SELECTIVITY = 0.2
# Shares of a year's spawning biomass.
_MUCH_UNSEEN = 0.25
_MUCH_FROM_STARTS = 0.05


def remark_on_fit(fitted: Fitted, remarks: Remarks) -> None:
    if fitted.problem:
        return
    held = [fitted.model.problem.parameters.labels[each] for each in fitted.held]
    if ages := [label.age or 0 for label in held if label.name == "initial_abundance"]:
        remarks.warnings.append(_kept_at_starts(fitted, ages))
    remarks.warnings += [*_unseen_spawners(fitted), *_capped_f(fitted)]
    remark_on_variances(fitted.model, fitted.fit, remarks)
    if curves := [str(label) for label in held if label.name != "initial_abundance"]:
        remarks.notes.append(
            f"The data leave {', '.join(curves)} open, which does not affect the stock."
        )


def _spawning_shares(fitted: Fitted, numbers: Floats) -> Floats:
    """The share of each fitted year's spawning biomass that these fish are; 0 in later years."""
    data, stock = fitted.model.data, fitted.stock
    biology = data.biology
    part = population.spawning_biomass(
        numbers, biology.fecundity, stock.total_mortality, biology.spawning_time
    )
    is_counted = (data.grid.years <= data.last_year) & (stock.spawning_biomass > 0)
    return part / np.where(is_counted, stock.spawning_biomass, np.inf)


def _kept_at_starts(fitted: Fitted, ages: list[int]) -> str:
    grid, stock = fitted.model.data.grid, fitted.stock
    alive = [stock.abundance[0] * np.isin(grid.ages, ages)]
    for mortality in stock.total_mortality[:-1]:
        alive.append(population.next_abundance(alive[-1], mortality, recruits=0.0))
    is_open = _spawning_shares(fitted, np.array(alive)) > _MUCH_FROM_STARTS
    is_open[0] = True
    return (
        f"Spawning biomass in {grid.named(is_open)} is open, whatever its intervals say: no data"
        f" see the first year's fish of age {year_ranges(ages)}, which keep their starting values."
        " Give initial_abundance a prior."
    )


def selected_ages(fitted: Fitted, column: int) -> Mask:
    """By year, the ages that this one of the gears sees."""
    curve = fitted.stock.selectivity[:, column] * fitted.model.data.gears[column].in_range
    return curve > _LEAST_SEEN_SELECTIVITY * curve.max(axis=1, keepdims=True)


def _is_seen(fitted: Fitted) -> Mask:
    """By year and age. A survey counts from its first year to its last, and a fleet always."""
    data, seen = fitted.model.data, []
    for column, series in enumerate(data.gears):
        is_selected, used = selected_ages(fitted, column), series.is_weighed
        is_running = first_to_last(used)
        seen.append(is_selected & (is_running[:, None] if series.kind == "index" else used.any()))
    is_seen = np.any(seen, axis=0)
    for index in (each for each in data.indices if each.settings.weight):
        is_seen[:, 0] |= np.isfinite(index.values)
    return is_seen


def _unseen_spawners(fitted: Fitted) -> list[str]:
    grid, unseen = fitted.model.data.grid, fitted.stock.abundance * ~_is_seen(fitted)
    shares = _spawning_shares(fitted, unseen)
    if not (is_much := shares > _MUCH_UNSEEN).any():
        return []
    worst = shares.argmax()
    ages = np.array(grid.ages)[unseen[worst] * fitted.model.data.biology.fecundity[worst] > 0]
    return [
        f"Up to {shares.max():.0%} of the spawning biomass of {grid.named(is_much)} is in ages that"
        f" no fleet or survey sees ({year_ranges(ages.tolist())}). Those fish may not exist: try a"
        " selectivity that is level over these ages, or add a survey of them."
    ]


def _capped_f(fitted: Fitted) -> list[str]:
    data, cap = fitted.model.data, fitted.model.settings.highest_f
    if cap is None or not (is_capped := fitted.description.terms["f_cap"].sum(axis=1) > 0).any():
        return []
    return [
        f"F is held down by highest_f ({cap:g}) in {data.grid.named(is_capped)}, so the intervals"
        " are too narrow. Check that harvest, or raise highest_f."
    ]


def remark_on_jitters(jitters: Sequence[Row], remarks: Remarks) -> None:
    if any(not run["converged"] and run["above_best"] < -SAME_MINIMUM for run in jitters):
        remarks.warnings.append(
            "A jittered start fits the data better but fails the checks, so the fit given is not"
            " the best one. Give the model less freedom; catch_at_age_jitter has the runs."
        )
