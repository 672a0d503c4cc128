"""One fit: the search, the checks on it, and what to try if it fails."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from analysis_py.analyses.catch_at_age.assembly import Model, assemble
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.data import Data, Vector
from analysis_py.analyses.catch_at_age.selectivity import SELECTIVITY_PARAMETERS
from analysis_py.science.catch_at_age.problem import Description
from analysis_py.science.optimiser import GRADIENT_TOLERANCE, Fit, Objective, minimise
from analysis_py.science.retrospective import Trajectories
from analysis_py.settings.catch_at_age import Settings

# At this CV, a 95% interval spans a factor of 2,500.
_LARGEST_CV = 2.0
_MOST_HELD = 30
# The change in log abundance, for a unit change in a parameter, that counts as none.
_NO_INFLUENCE = 1e-3

_REMEDIES = {
    SELECTIVITY_PARAMETERS: "Fix that selectivity, give it a prior_sd, or use a simpler form.",
    ("catchability", "effort_deviation"): (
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
    """`held` are selectivity parameters that the data leave open and the stock does not feel."""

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
            names = {labels[each].name for each in fit.suspects}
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
    """Starts from `like`'s estimates, or the settings' starts; if that fails, from our own."""
    model = assemble(settings, data, weights)
    start = np.array(model.problem.parameters.start)
    if like:
        known = dict(zip(like.model.problem.parameters.labels, like.fit.parameters, strict=True))
        inside = dict(zip(known, _is_inside(like), strict=True))
        for position, label in enumerate(model.problem.parameters.labels):
            if inside.get(label):
                start[position] = known[label]
    fitted = fit_from(model, start)
    if fitted.problem:
        own = assemble(settings, data, weights, use_given_starts=False)
        own_start = np.array(own.problem.parameters.start)
        if not np.array_equal(own_start, start) and not (again := fit_from(own, own_start)).problem:
            return again
    return fitted


def _is_inside(fitted: Fitted) -> np.ndarray:
    """A selectivity that has run out to nothing has no slope left to bring it back."""
    names = [label.name for label in fitted.model.problem.parameters.labels]
    return ~np.isin(names, SELECTIVITY_PARAMETERS) | (fitted.fit.parameters > np.log(0.02))


def fit_from(model: Model, start: Vector) -> Fitted:
    objective, labels = model.problem.objective(), model.problem.parameters.labels
    first = fit = minimise(objective, start)
    held: tuple[int, ...] = ()
    while fit.covariance is None and fit.largest_gradient < GRADIENT_TOLERANCE:
        loose = [each for each in fit.suspects if labels[each].name in SELECTIVITY_PARAMETERS]
        if not loose or len(held) == _MOST_HELD:
            break
        held += (loose[0],)
        fit = minimise(_holding(objective, fit.parameters, held), fit.parameters)
    fitted = Fitted(model, fit, held)
    if held and not (fit.converged and _held_have_no_influence(fitted)):
        return Fitted(model, first)
    return fitted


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
