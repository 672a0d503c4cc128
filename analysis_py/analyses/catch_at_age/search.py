"""The search for the best fit: where it starts, when it starts again, and what it holds."""

from dataclasses import replace

import numpy as np

from analysis_py.analyses.catch_at_age.assembly import Model, assemble
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.catch_at_age.fitting import SAME_MINIMUM, Fitted
from analysis_py.analyses.catch_at_age.selectivity import SELECTIVITY_PARAMETERS
from analysis_py.analyses.catch_at_age.variances import CORRELATION
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.optimiser import Fit, holding, minimise
from analysis_py.settings.catch_at_age import Settings

_SLIGHT_SELECTIVITY = 1e-3
_UNINFORMED_LOG_SD = 10.0
_NO_INFORMATION = 1e-9
_MOST_HOLDS = 30
# The change in log abundance, for a unit change in a parameter, that counts as none.
_NO_INFLUENCE = 1e-3
# In years of age. A logistic this narrow goes from 3% to 97% between one age and the next.
_KNIFE_EDGE_WIDTH = 0.15
_SOFT_WIDTH = 0.5


def fit_once(
    settings: Settings, data: Data, weights: Weights, like: Fitted | None = None
) -> Fitted:
    """Starts from `like`'s estimates or the settings' starts and, if in doubt, from others too."""
    model = assemble(settings, data, weights)
    start = np.array(model.problem.parameters.start)
    if like:
        labels, estimates = like.model.problem.parameters.labels, like.fit.parameters
        known = {labels[n]: estimates[n] for n in np.flatnonzero(~_has_run_out(like))}
        start = np.array(
            [known.get(*pair) for pair in zip(model.problem.parameters.labels, start, strict=True)]
        )
    fitted = fit_from(model, start)
    may_have_rivals = any(curve.form == "double_logistic" for _, curve in settings.curves())
    has_run_out = np.delete(_has_run_out(fitted), model.problem.parameters.variances).any()
    if fitted.problem or may_have_rivals or has_run_out or _knife_edges(fitted):
        own = assemble(settings, data, weights, use_given_starts=False)
        own_start, unseen = np.array(own.problem.parameters.start), list(_never_seen(model, start))
        own_start[unseen] = start[unseen]
        if not np.array_equal(own_start, start):
            fitted = _better(fitted, fit_from(own, own_start))
    if _knife_edges(fitted):
        fitted = _better(fitted, _softened(fitted))
    return fitted


def _better(fitted: Fitted, again: Fitted) -> Fitted:
    """The lower minimum stands even if it fails a check: the other is then not the best fit."""
    gain = fitted.fit.value - again.fit.value
    mends = fitted.problem and not again.problem and gain > -SAME_MINIMUM
    return again if gain > SAME_MINIMUM or mends else fitted


def _named(model: Model, *names: str) -> Mask:
    return np.isin([label.name for label in model.problem.parameters.labels], names)


def _has_run_out(fitted: Fitted) -> Mask:
    """A value that has run out towards zero has no slope left to bring it back, if it should."""
    parameters, fit = fitted.model.problem.parameters, fitted.fit
    is_selectivity = _named(fitted.model, *SELECTIVITY_PARAMETERS)
    is_slight = is_selectivity & (fit.parameters < np.log(_SLIGHT_SELECTIVITY))
    return is_slight | (fit.parameters <= parameters.lower) | (fit.sd > _UNINFORMED_LOG_SD)


def _knife_edges(fitted: Fitted) -> tuple[int, ...]:
    """The widths so narrow that the likelihood hardly feels them, or the age at 50%."""
    is_narrow = fitted.fit.parameters < np.log(_KNIFE_EDGE_WIDTH)
    is_edge = is_narrow & _named(fitted.model, "width", "falling_width")
    return tuple(np.flatnonzero(is_edge).tolist())


def _softened(fitted: Fitted) -> Fitted:
    """The rest settles about a gentle curve, which is then set free and may sharpen again."""
    model, edges, start = fitted.model, _knife_edges(fitted), fitted.fit.parameters.copy()
    start[list(edges)] = np.log(_SOFT_WIDTH)
    gentle = holding(model.problem.objective(), start, edges + _never_seen(model, start))
    return fit_from(model, minimise(gentle, start).parameters)


def _never_seen(model: Model, at: Floats) -> tuple[int, ...]:
    """The first year's numbers that are older than any gear's ages, and have no prior."""
    data, labels = model.data, model.problem.parameters.labels
    oldest = max(np.array(data.grid.ages)[each.in_range].max() for each in data.gears)
    older = [
        int(position)
        for position in np.flatnonzero(_named(model, "initial_abundance"))
        if (labels[position].age or 0) > oldest
    ]
    if not older:
        return ()
    uninformed = _has_no_information(model, at)
    return tuple(position for position in older if uninformed[position])


def _has_no_information(model: Model, at: Floats) -> Mask:
    return np.diag(model.problem.curvature(at, expected=1.0)) < _NO_INFORMATION


def fit_from(model: Model, start: Floats) -> Fitted:
    objective, unseen = model.problem.objective(), _never_seen(model, start)
    first = fit = minimise(holding(objective, start, unseen), start)
    held: tuple[int, ...] = ()
    for _ in range(_MOST_HOLDS):
        if fit.converged or not np.isfinite(fit.value):
            break
        if not (loose := _left_open(model, fit, held)):
            break
        held += tuple(loose)
        fit = minimise(holding(objective, fit.parameters, unseen + held), fit.parameters)
    fitted = Fitted(model, replace(fit, steps=first.steps), unseen + held)
    if held and not (fit.converged and _have_no_influence(fitted, list(held))):
        return Fitted(model, first, unseen)
    return fitted


def _left_open(model: Model, fit: Fit, held: tuple[int, ...]) -> list[int]:
    """The parameters to hold next, in a fit that has not converged."""
    # The correlation of deviations that are nil is open too.
    correlations = (name + CORRELATION for name in ("recruitment", "survival", "selectivity"))
    may_hold = _named(model, *SELECTIVITY_PARAMETERS, "steepness", *correlations)
    if fit.covariance is not None:
        # A logistic that tends to a knife edge keeps the search creeping along a curved ridge.
        sd = np.where(may_hold, fit.sd, 0.0)
        return [int(sd.argmax())] if sd.max() > _UNINFORMED_LOG_SD else []
    unseen = _has_no_information(model, fit.parameters)
    loose = [int(n) for n in np.flatnonzero(unseen & may_hold & ~fit.on_bound) if n not in held]
    return loose or [n for n in fit.suspects if may_hold[n]][:1]


def _have_no_influence(fitted: Fitted, held: list[int]) -> bool:
    """Whether the stock would be the same had they been held anywhere near."""
    problem, fit = fitted.model.problem, fitted.fit
    assert fit.covariance is not None
    responses = -fit.covariance @ problem.curvature(fit.parameters, expected=0.0)[:, held]
    responses[held, range(len(held))] = 1.0
    for year in (0, fitted.model.data.fitted_years - 1):
        for name in ("abundance", "spawning_biomass"):
            changes = problem.gradients(fitted.description, name, year) @ responses
            if np.abs(changes).max() > _NO_INFLUENCE * fitted.description.quantities[name][year]:
                return False
    return True
