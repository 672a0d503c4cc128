"""One fit, and the checks that it must pass to give estimates."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from analysis_py.analyses.catch_at_age.assembly import Model
from analysis_py.analyses.catch_at_age.effects import MOST_F
from analysis_py.analyses.catch_at_age.reported import trajectories_of
from analysis_py.analyses.catch_at_age.selectivity import SELECTIVITY_PARAMETERS
from analysis_py.analyses.catch_at_age.stock_size import size_problem
from analysis_py.analyses.catch_at_age.variance_results import (
    too_few_values,
    variance_beyond_reason,
)
from analysis_py.science import population
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.linear import Label
from analysis_py.science.catch_at_age.problem import Description
from analysis_py.science.catch_at_age.year import Stock
from analysis_py.science.optimiser import Fit, Objective, holding
from analysis_py.science.retrospective import Trajectories

SAME_MINIMUM = 1e-4
_LEAST_EXPLOITATION = 0.001
_SUSPECTS_ADVISED_ON = 4

# A bound on any of these pins the size of the stock, and hides its variance.
_F_PARAMETERS = ("fishing_mortality", "f_step", "effort_deviation")
_SCALE_PARAMETERS = (
    *("unfished_recruits", "unfished_spawning_biomass", "initial_level"),
    *("catchability", "catchability_step", "index_level"),
)
# These may rest on their lower bound, as a year class may be absent.
_COHORT_PARAMETERS = ("initial_abundance", "recruitment_deviation")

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
    ("variance",): "Estimate fewer variances: give that sd or correlation a number.",
    ("steepness",): "Fix steepness, or give it a prior_sd.",
    ("power", "index_level"): "Fix that index's power at 1.",
}
_SCALE_REMEDY = "Add a survey, effort or age compositions, or give a catchability a prior_sd."
_RUNAWAY_REMEDY = (
    "Check that M is not too high, and the harvest's unit. Give catchability and selectivity less"
    " freedom, or add an adult survey or ages."
)


@dataclass(frozen=True)
class Fitted:
    """`held` are parameters that the data leave open, and that were kept where they were."""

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
    def stock(self) -> Stock:
        return self.model.problem.stock(self.fit.parameters)

    @cached_property
    def exploitation(self) -> float:
        """The share taken in the median year with a harvest, with ages weighted by their catch."""
        fishing = self.stock.fishing_mortality.sum(axis=1)
        with np.errstate(all="ignore"):
            rates = population.exploitation_rate(fishing, self.stock.total_mortality)
            catch = rates * self.stock.abundance
            by_year = (rates * catch).sum(axis=1) / catch.sum(axis=1)
        is_fished = self.model.data.is_fished
        return float(np.median(by_year[is_fished])) if is_fished.any() else 0.0

    @cached_property
    def sds(self) -> dict[str, Floats]:
        assert self.fit.covariance is not None
        return self.model.problem.standard_deviations(self.description, self.fit.covariance)

    @property
    def objective(self) -> Objective:
        return holding(self.model.problem.objective(), self.fit.parameters, self.held)

    @cached_property
    def problem(self) -> str | None:
        """Why nothing may be drawn from this fit, and what to try."""
        return (
            self.interruption
            or too_few_values(self.model)
            or _runaway(self)
            or _unfinished_search(self)
            or variance_beyond_reason(self.model, self.fit)
            or _on_a_bound(self)
            or _unknown_size(self)
        )

    def trajectories(self) -> Trajectories:
        data = self.model.data
        years = range(data.grid.first_year, data.last_year + 1)
        return trajectories_of(self.description.quantities, years)


def _unfinished_search(fitted: Fitted) -> str | None:
    labels, fit = fitted.model.problem.parameters.labels, fitted.fit
    if fit.converged:
        return None
    variances = fitted.model.problem.parameters.variances
    suspects = fit.suspects[:_SUSPECTS_ADVISED_ON]
    names = {"variance" if each in variances else labels[each].name for each in suspects}
    return "\n".join([*fit.problems, *_remedies(names)])


def _remedies(names: set[str]) -> list[str]:
    return [text for kinds, text in _REMEDIES.items() if names & set(kinds)] or [_SCALE_REMEDY]


def _runaway(fitted: Fitted) -> str | None:
    """Where the data hint at no effect of fishing, the best fit is a stock without limit."""
    if not np.isfinite(fitted.fit.value) or fitted.exploitation >= _LEAST_EXPLOITATION:
        return None
    fish = np.median(fitted.stock.abundance[: fitted.model.data.fitted_years].sum(axis=1))
    return (
        f"The fit finds next to no exploitation ({fitted.exploitation:.1g} a year, of a stock of"
        f" {fish:.1g}), so the harvest says nothing of the size of the stock.\n{_RUNAWAY_REMEDY}"
    )


def _on_a_bound(fitted: Fitted) -> str | None:
    parameters, values = fitted.model.problem.parameters, fitted.fit.parameters
    at_top, at_bottom = values >= parameters.upper, values <= parameters.lower
    for position in np.setdiff1d(np.flatnonzero(at_top | at_bottom), fitted.held):
        label, side = parameters.labels[position], "upper" if at_top[position] else "lower"
        if label.name in _F_PARAMETERS and not _follows_a_zero(fitted, label):
            if (label.name, side) == ("fishing_mortality", "upper"):
                return _beyond_the_stock(f"{label} is at its upper bound")
            remedy = (
                "Check the harvest and effort of that year and the one before; write 0 for none."
            )
        elif label.name in _SCALE_PARAMETERS:
            remedy = f"Check the units of the harvest and of each index. {_SCALE_REMEDY}"
        elif label.name in _COHORT_PARAMETERS and side == "upper":
            remedy = _remedies({label.name})[0]
        else:
            continue
        return (
            f"{label} is at its {side} bound, so the bound and not the data sets the size of the"
            f" stock.\n{remedy}"
        )
    # An F that follows from effort or from steps has no bound of its own.
    data = fitted.model.data
    too_high = fitted.stock.inputs.effect[: data.fitted_years, : len(data.fleets)] > np.log(MOST_F)
    for row, column in np.argwhere(too_high):
        label = Label("fishing_mortality", data.gears[column].name, data.grid.years[row])
        return _beyond_the_stock(f"{label} is above {MOST_F:g}")
    return None


def _beyond_the_stock(finding: str) -> str:
    return f"{finding}: the stock cannot yield that harvest.\n{_REMEDIES['fishing_mortality',]}"


def _follows_a_zero(fitted: Fitted, label: Label) -> bool:
    """A harvest of 0 that is fitted, as ASAP fits it, rightly takes F as far as it may go."""
    data = fitted.model.data
    (fleet,) = (each for each in data.fleets if each.landings.name == label.series)
    so_far = fleet.landings.total[fleet.is_open & (data.grid.years <= (label.year or 0))]
    return bool((so_far[-2 if label.name == "f_step" else -1 :] == 0).any())


def _unknown_size(fitted: Fitted) -> str | None:
    cvs = fitted.sds["abundance"] / fitted.description.quantities["abundance"]
    cv = np.median(cvs[: fitted.model.data.fitted_years])
    return size_problem(fitted.exploitation, cv, _RUNAWAY_REMEDY, _SCALE_REMEDY)
