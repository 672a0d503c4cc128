"""One fit: the search, the checks on it, and what to try if it fails."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from analysis_py.analyses.catch_at_age.assembly import Model, assemble
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.data import Data, Mask, Vector
from analysis_py.analyses.catch_at_age.selectivity import SELECTIVITY_PARAMETERS
from analysis_py.science.catch_at_age.problem import Description
from analysis_py.science.optimiser import Fit, Objective, minimise
from analysis_py.science.retrospective import Trajectories
from analysis_py.settings.catch_at_age import Settings

# At this CV, a 95% interval spans a factor of 2,500.
_LARGEST_CV = 2.0
SAME_MINIMUM = 1e-4
_SLIGHT_SELECTIVITY = 1e-3
_UNINFORMED_LOG_SD = 10.0
_NO_INFORMATION = 1e-9
_MOST_HOLDS = 30
_SUSPECTS_ADVISED_ON = 4
# The change in log abundance, for a unit change in a parameter, that counts as none.
_NO_INFLUENCE = 1e-3

_REMEDIES = {
    SELECTIVITY_PARAMETERS: "Fix that selectivity, give it a prior_sd, or use a simpler form.",
    ("catchability", "catchability_step", "effort_deviation"): (
        "Use constant catchability or a smaller sd for it, or add age compositions."
    ),
    ("fishing_mortality",): "Check that year's harvest and its unit, or set a step_sd for F.",
    ("initial_abundance", "initial_level", "initial_survival"): (
        "Give initial_abundance a prior, or start in a year that has ages."
    ),
    ("recruitment_deviation",): "Give recruitment a lambda above zero, or add a recruit index.",
    ("steepness",): "Fix steepness, or give it a prior_sd.",
    ("power", "index_level"): "Fix that index's power at 1.",
}
_SCALE_REMEDY = "Add a survey, effort or age compositions, or give a catchability a prior_sd."


@dataclass(frozen=True)
class Fitted:
    """`held` are parameters of curves that the data leave open and the stock does not feel."""

    model: Model
    fit: Fit
    held: tuple[int, ...] = ()
    # What stopped a procedure that this fit was a part of.
    interruption: str | None = None
    recruit_models: list[dict[str, object]] = field(default_factory=list)

    @cached_property
    def description(self) -> Description:
        return self.model.problem.describe(self.fit.parameters)

    @cached_property
    def sds(self) -> dict[str, Vector]:
        assert self.fit.covariance is not None
        return self.model.problem.standard_deviations(self.description, self.fit.covariance)

    @property
    def objective(self) -> Objective:
        return _holding(self.model.problem.objective(), self.fit.parameters, self.held)

    @cached_property
    def problem(self) -> str | None:
        """Why nothing may be drawn from this fit, and what to try."""
        labels, fit = self.model.problem.parameters.labels, self.fit
        if self.interruption:
            return self.interruption
        if not fit.converged:
            names = {labels[each].name for each in fit.suspects[:_SUSPECTS_ADVISED_ON]}
            remedies = [text for kinds, text in _REMEDIES.items() if names & set(kinds)]
            return " ".join([*fit.problems, *(remedies or [_SCALE_REMEDY])])
        at_top = fit.on_bound & (fit.parameters >= self.model.problem.parameters.upper)
        for label in (labels[each] for each in np.flatnonzero(at_top)):
            if label.name == "fishing_mortality":
                return (
                    f"{label} is at its upper bound: the stock cannot yield that harvest."
                    f" {_REMEDIES['fishing_mortality',]}"
                )
        cvs = self.sds["abundance"] / self.description.quantities["abundance"]
        if not (cv := np.median(cvs[: self.model.data.fitted_years])) < _LARGEST_CV:
            return (
                f"The data do not determine the size of the stock (a CV of {cv:.2g})."
                f" {_SCALE_REMEDY}"
            )
        return None

    def trajectories(self) -> Trajectories:
        quantities, data = self.description.quantities, self.model.data
        names = ("spawning_biomass", "abundance", "fishing_mortality")
        series = {name: quantities[name] for name in names}
        series["recruitment"] = quantities["abundance_at_age"][:, 0]
        years = data.grid.years[: data.fitted_years].tolist()
        return {
            name: dict(zip(years, each.tolist(), strict=False)) for name, each in series.items()
        }


def fit_once(
    settings: Settings, data: Data, weights: Weights, like: Fitted | None = None
) -> Fitted:
    """Starts from `like`'s estimates or the settings' starts and, if in doubt, from our own too."""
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
    if not (fitted.problem or may_have_rivals or _has_run_out(fitted).any()):
        return fitted
    own = assemble(settings, data, weights, use_given_starts=False)
    own_start = np.array(own.problem.parameters.start)
    if np.array_equal(own_start, start):
        return fitted
    # The lower minimum stands even if it fails a check: the other is then not the best fit.
    again = fit_from(own, own_start)
    gain = fitted.fit.value - again.fit.value
    if gain > SAME_MINIMUM or (fitted.problem and gain > -SAME_MINIMUM):
        return again
    return fitted


def _has_run_out(fitted: Fitted) -> Mask:
    """A value that has run out towards zero has no slope left to bring it back, if it should."""
    parameters, fit = fitted.model.problem.parameters, fitted.fit
    is_selectivity = np.isin([label.name for label in parameters.labels], SELECTIVITY_PARAMETERS)
    is_slight = is_selectivity & (fit.parameters < np.log(_SLIGHT_SELECTIVITY))
    return is_slight | (fit.parameters <= parameters.lower) | (fit.sd > _UNINFORMED_LOG_SD)


def fit_from(model: Model, start: Vector) -> Fitted:
    objective, labels = model.problem.objective(), model.problem.parameters.labels
    first = fit = minimise(objective, start)
    may_hold = np.isin([label.name for label in labels], (*SELECTIVITY_PARAMETERS, "steepness"))
    held: tuple[int, ...] = ()
    for _ in range(_MOST_HOLDS):
        if fit.converged or not np.isfinite(fit.value):
            break
        if not (loose := _left_open(model, fit, may_hold, held)):
            break
        held += tuple(loose)
        fit = minimise(_holding(objective, fit.parameters, held), fit.parameters)
    fitted = Fitted(model, replace(fit, steps=first.steps), held)
    if held and not (fit.converged and _held_have_no_influence(fitted)):
        return Fitted(model, first)
    return fitted


def _left_open(model: Model, fit: Fit, may_hold: Mask, held: tuple[int, ...]) -> list[int]:
    """The parameters to hold next, in a fit that has not converged."""
    if fit.covariance is not None:
        # A logistic that tends to a knife edge keeps the search creeping along a curved ridge.
        sd = np.where(may_hold, fit.sd, 0.0)
        return [int(sd.argmax())] if sd.max() > _UNINFORMED_LOG_SD else []
    unseen = np.diag(model.problem.curvature(fit.parameters, expected=1.0)) < _NO_INFORMATION
    loose = [int(n) for n in np.flatnonzero(unseen & may_hold & ~fit.on_bound) if n not in held]
    return loose or [n for n in fit.suspects if may_hold[n]][:1]


def _holding(objective: Objective, at: Vector, held: tuple[int, ...]) -> Objective:
    is_held = np.isin(np.arange(len(at)), held)
    lower, upper = (np.where(is_held, at, each) for each in (objective.lower, objective.upper))
    return replace(objective, lower=lower, upper=upper)


def _held_have_no_influence(fitted: Fitted) -> bool:
    """Whether the stock would be the same had they been held anywhere near."""
    problem, fit, held = fitted.model.problem, fitted.fit, list(fitted.held)
    assert fit.covariance is not None
    responses = -fit.covariance @ problem.curvature(fit.parameters, expected=0.0)[:, held]
    responses[held, range(len(held))] = 1.0
    for year in (0, fitted.model.data.fitted_years - 1):
        for name in ("abundance", "spawning_biomass"):
            changes = problem.gradients(fitted.description, name, year) @ responses
            if np.abs(changes).max() > _NO_INFLUENCE * fitted.description.quantities[name][year]:
                return False
    return True
