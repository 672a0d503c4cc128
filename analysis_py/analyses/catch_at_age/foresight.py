"""How well a fit foresees data that it has not met: one-step-ahead residuals, and AIC."""

from dataclasses import replace

import numpy as np
import polars as pl
from scipy.special import gammaln

from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.residuals import Comparison, comparisons
from analysis_py.analyses.catch_at_age.trial import Criterion
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.catch_at_age import one_step
from analysis_py.science.catch_at_age.linear import as_matrix
from analysis_py.science.catch_at_age.marginal import MarginalProblem
from analysis_py.science.catch_at_age.processes import residuals_of

_DIFFERENCE = 1e-6
# Less than this is what rounding leaves of a sample whose fish are all accounted for.
_NO_FISH = 1e-6


def one_step_residuals(fitted: Fitted, random: np.random.Generator) -> pl.DataFrame:
    """In the order of year, series and age. Effort is known beforehand, as the penalties are."""
    at, first_age = fitted.fit.parameters, fitted.model.data.grid.ages[0]
    links, free = _links(fitted), np.flatnonzero(_is_free(fitted))
    free = np.setdiff1d(free, fitted.model.problem.parameters.variances)
    moved = (
        replace(fitted.fit, parameters=at + _DIFFERENCE * (np.arange(len(at)) == n)) for n in free
    )
    slopes = (
        np.transpose([_links(replace(fitted, fit=each)) - links for each in moved]) / _DIFFERENCE
    )
    cells = (
        pl.concat((_cells(each, first_age) for each in _weighed(fitted)), how="diagonal_relaxed")
        .with_row_index("row")
        .sort("year", "row")
    )
    order = cells["row"].to_numpy()
    misses, variances, fish, among = (
        cells[name].cast(pl.Float64).to_numpy() for name in ("miss", "variance", "fish", "among")
    )
    matrix, deviations = fitted.model.problem.penalised(at)
    means, spreads = one_step.forecasts(
        (matrix[:, free], deviations), slopes[order], misses, variances
    )
    residuals = (misses - means) / np.sqrt(spreads + variances)
    counted = np.isfinite(among)
    logits = np.where(among > _NO_FISH, links[order] + means, np.nan)
    residuals[counted] = one_step.binomial_residuals(
        fish[counted], among[counted], logits[counted], spreads[counted], random
    )
    return cells.select("series", "component", "year", "age", one_step_residual=residuals)


def _weighed(fitted: Fitted) -> list[Comparison]:
    return [each for each in comparisons(fitted) if each.source.weight > 0]


def _is_free(fitted: Fitted) -> Mask:
    return fitted.fit.sd > 0


def _older(values: Floats) -> Floats:
    """By year and age, the sum over all older ages."""
    return np.pad(np.nancumsum(values[:, :0:-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))


def _is_predicted(each: Comparison) -> Mask:
    """A sample's oldest age is whatever the others leave."""
    is_seen = np.isfinite(each.observed)
    return is_seen & (_older(is_seen * 1.0) > 0) if each.source.term == "composition" else is_seen


def _link(each: Comparison) -> Floats:
    """A fitted value's logarithm, or the logit of an age's share of the fish not younger.

    For a logistic-normal it is the log ratio to the oldest age.
    """
    base = _older(each.fitted) if each.is_multinomial else np.ones_like(each.fitted)
    cells = _is_predicted(each)
    if each.is_logistic_normal:
        base *= np.nansum(each.fitted * ~cells, axis=1, keepdims=True)
    return np.log((each.fitted[cells] + each.source.offset) / base[cells])


def _links(fitted: Fitted) -> Floats:
    return np.concatenate([_link(each) for each in _weighed(fitted)])


def _cells(each: Comparison, first_age: int) -> pl.DataFrame:
    cells, source = np.nonzero(_is_predicted(each)), each.source
    spread, fish, among = each.spread_by_cell[cells], None, None
    if each.is_multinomial:
        fish = each.observed[cells] * spread * source.weight
        among = fish + _older(each.observed)[cells] * spread * source.weight
        miss, variance = one_step.binomial_as_normal(fish, among, _link(each))
    else:
        miss, variance = each.residuals[cells] * spread, spread**2 / source.weight
    return pl.DataFrame(
        {
            "series": source.series,
            "component": source.component,
            "year": each.years[cells[0]],
            "age": first_age + cells[1] if len(cells) > 1 else None,
            **{"miss": miss, "variance": variance, "fish": fish, "among": among},
        }
    )


def criterion(fitted: Fitted) -> Criterion:
    """A deviation counts for the share of it that the data, and not its penalty, determine."""
    if isinstance(fitted.model.problem, MarginalProblem):
        return _marginal_criterion(fitted, fitted.model.problem)
    value, observations = 0.0, {}
    for each in _weighed(fitted):
        source, cells = each.source, np.isfinite(each.observed)
        spread, values = each.spread_by_cell[cells], each.observed[cells] + source.offset
        if each.is_multinomial:
            values = values * spread * source.weight
        else:
            value += np.log(2 * np.pi * spread**2 / source.weight).sum() / 2
        value += fitted.description.terms[source.term][:, source.column].sum()
        observations[f"the {source.component} of {source.series}"] = values
    matrix, _ = fitted.model.problem.penalised(fitted.fit.parameters)
    assert fitted.fit.covariance is not None
    from_penalties = ((matrix @ fitted.fit.covariance) * matrix).sum()
    parameters = (_is_free(fitted) | fitted.fit.on_bound).sum() - from_penalties
    return Criterion("conditional", float(value), float(parameters), observations)


def _marginal_criterion(fitted: Fitted, problem: MarginalProblem) -> Criterion:
    """With every constant, as WHAM has them. A fixed parameter's prior is treated as above."""
    fit, parameters, observations = fitted.fit, problem.parameters, {}
    assert fit.covariance is not None
    value = problem.comparable_value(fit.parameters)
    for each in _weighed(fitted):
        constant, values = _left_out(each)
        value += constant
        observations[f"the {each.source.component} of {each.source.series}"] = values
    count = (_is_free(fitted) | fit.on_bound)[problem.fixed].sum() + len(parameters.diffuse)
    for penalty in parameters.penalties:
        sd = penalty.sd / np.sqrt(penalty.weight)
        if parameters.random.intersection(penalty.deviations.involved()):
            value += _normal_constant(sd)
        else:
            matrix, _ = as_matrix([penalty.deviations.times(1 / sd)], len(fit.parameters))
            value -= residuals_of(penalty, fit.parameters)[1]
            count -= (matrix * (matrix @ fit.covariance)).sum()
    if prior := problem.years.initial_prior:
        value += problem.layout.ages * _normal_constant(prior.precision[:1] ** -0.5)
    return Criterion("marginal", float(value), float(count), observations)


def _left_out(each: Comparison) -> tuple[float, Floats]:
    """The constant that the objective leaves out, and the values whose density it then is."""
    source, cells = each.source, np.isfinite(each.observed)
    given = replace(each, spread=source.spread[source.in_years]).spread_by_cell
    values = each.observed[cells] + source.offset
    if each.is_logistic_normal:
        return _normal_constant(given[_is_predicted(each)] ** -0.5) + np.log(values).sum(), values
    if each.is_multinomial:
        fish, sizes = values * given[cells] * source.weight, given[:, 0] * source.weight
        return gammaln(fish + 1).sum() - gammaln(sizes + 1).sum(), fish
    return _normal_constant(given[cells] / np.sqrt(source.weight)), values


def _normal_constant(sd: Floats) -> float:
    return float(np.log(2 * np.pi * sd**2).sum() / 2)
