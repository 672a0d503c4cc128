"""Observations of a known stock, with the errors that the likelihood says they have.

A lambda counts as precision: it divides a variance, and multiplies a sample size. What was not
observed stays so, and no shape changes, so a fit to the result compiles nothing.
"""

from dataclasses import replace

import numpy as np

from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.arrays import Array, Lognormal, Year
from analysis_py.science.catch_at_age.compositions import log_ratio_errors
from analysis_py.science.catch_at_age.linear import Penalty
from analysis_py.science.catch_at_age.problem import Problem
from analysis_py.science.catch_at_age.year import Predictions, variance_ratio


def observed_years(years: Year, truth: Predictions, random: np.random.Generator) -> Year:
    """`years` with every observation drawn anew about `truth`. Both may be a single year.

    The normal errors come first and their number is fixed, so equal generators give two stocks
    the same ones.
    """

    def drawn(term: str, seen: Lognormal | None, true: Array) -> Lognormal | None:
        if seen is None:
            return None
        is_seen = seen.precision > 0
        errors = random.standard_normal(is_seen.shape) / np.sqrt(seen.precision + ~is_seen)
        if (ratio := variance_ratio(seen, truth, term)) is not None:
            errors *= np.sqrt(ratio)
        log_true = np.log(np.where(is_seen, true + seen.offset, 1.0))
        return seen._replace(log_observed=np.where(is_seen, log_true + errors, seen.log_observed))

    return years._replace(
        totals=drawn("total", years.totals, truth.totals),  # type: ignore[arg-type]
        at_age=drawn("at_age", years.at_age, truth.at_age),
        mean_age=drawn("mean_age", years.mean_age, truth.mean_age),
        recruit_indices=drawn("recruit_index", years.recruit_indices, truth.recruit_indices),  # type: ignore[arg-type]
        counts=None if years.counts is None else _aged(years, truth, random),
    )


def _aged(years: Year, truth: Predictions, random: np.random.Generator) -> Array:
    """A sample has a whole number of fish, and is then scaled to the size that it counts for."""
    assert years.counts is not None
    sizes = years.counts.sum(axis=-1)
    is_aged, counts = sizes > 0, np.zeros_like(years.counts)
    cells = (truth.at_age * years.age_groups.is_cell)[is_aged]
    fish = np.maximum(np.rint(sizes[is_aged]), 1).astype(int)
    own = np.exp((truth.log_dispersions or {}).get("composition", np.zeros_like(sizes)))[is_aged]
    if years.is_dirichlet is not None:
        for row in np.flatnonzero(years.is_dirichlet[is_aged]):
            cells[row] = random.dirichlet(own[row] * fish[row] * cells[row] / cells[row].sum())
    sample = random.multinomial(fish, cells / cells.sum(axis=-1, keepdims=True))
    counts[is_aged] = sample * (sizes[is_aged] / fish)[:, None]
    if years.is_logistic_normal is not None:
        _, has_ratio = log_ratio_errors(years.counts[is_aged], cells)
        sd = (own / np.sqrt(sizes[is_aged]))[:, None] * has_ratio
        cells *= np.exp(sd * random.standard_normal(sd.shape))
        scaled = cells * (sizes[is_aged] / cells.sum(axis=-1))[:, None]
        counts[is_aged & years.is_logistic_normal] = scaled[years.is_logistic_normal[is_aged]]
    return counts


def effort_errors(penalty: Penalty, at: Floats, random: np.random.Generator) -> Floats:
    """The log of the effort that is reported over that which was fished."""
    return random.normal(0.0, penalty.sd_at(at) / np.sqrt(penalty.weight))


def observed_again(problem: Problem, truth: Floats, random: np.random.Generator) -> Problem:
    """The problem with new observations, effort among them, of the stock that `truth` gives."""
    years = observed_years(problem.years, problem.describe(truth).predictions, random)

    def drawn(effort: Penalty) -> Penalty:
        shift = effort_errors(effort, truth, random) - effort.deviations.at(truth)
        return replace(effort, deviations=effort.deviations + shift)

    penalties = [
        drawn(each) if each.component == "effort" else each for each in problem.parameters.penalties
    ]
    parameters = replace(problem.parameters, penalties=penalties)
    return replace(problem, years=years, parameters=parameters)
