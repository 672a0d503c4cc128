"""The assessment made again each year, quickly, from the year before."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from analysis_py.analyses.catch_at_age.assembly import Model, assemble
from analysis_py.analyses.catch_at_age.data import YEARS_PROJECTED, Data
from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.problem import Description
from analysis_py.science.closed_loop import Estimate
from analysis_py.science.optimiser import refine

_NEEDED = ("abundance", "abundance_at_age", "selectivity_at_age", "spawning_biomass")
# Parameters that begin a new year where they ended the last.
_LEVELS = ("catchability", "fishing_mortality")
# The curvature of earlier years hardly changes when one is added.
_YEARS_RENEWED = 2


@dataclass(frozen=True)
class Refitted(Fitted):
    """Works out only what the checks and the advice need."""

    @classmethod
    def of(cls, fitted: Fitted) -> "Refitted":
        return cls(fitted.model, fitted.fit, fitted.held, fitted.interruption)

    @cached_property
    def description(self) -> Description:
        return self.model.problem.describe(self.fit.parameters, _NEEDED)

    @cached_property
    def sds(self) -> dict[str, Floats]:
        assert self.fit.covariance is not None
        of_total = replace(self.description, slopes={"total": self.description.slopes["abundance"]})
        slopes = self.model.problem.yearly_gradients(of_total)["total"][:, 0]
        return {"abundance": np.sqrt((slopes @ self.fit.covariance * slopes).sum(axis=1))}

    def estimate(self) -> Estimate:
        assert self.fit.covariance is not None
        row, found = self.model.data.fitted_years, self.description.quantities
        of = partial(self.model.problem.gradients, self.description)
        next_recruits = of("abundance_at_age", row + 1)[:1]
        slopes = np.vstack(
            [of("abundance_at_age", row), of("selectivity_at_age", row), next_recruits]
        )
        return Estimate(
            found["abundance_at_age"][: row + 1],
            found["spawning_biomass"][: row + 1],
            found["selectivity_at_age"][row],
            found["abundance_at_age"][row + 1, 0],
            slopes @ self.fit.covariance @ slopes.T,
        )


class YearlyFits:
    """Successive fits to data on one grid. `latest` is the last that passed every check."""

    def __init__(self, first: Fitted) -> None:
        self.latest = first
        self._curvatures: tuple[Floats, Floats] | None = None

    def fit(self, data: Data) -> Refitted:
        """The whole search, with its other starts and any procedure, if the quick one won't do."""
        settings = self.latest.model.settings
        has_procedure = (
            settings.iterate_lambdas or settings.iterate_sample_sizes or settings.peterson_reilly
        )
        is_plain = not (has_procedure or settings.has_random_effects or self.latest.held)
        fitted = self._quickly(data) if is_plain else None
        if fitted is None or fitted.problem:
            self._curvatures = None
            fitted = Refitted.of(fit_by_procedure(settings, data, self.latest))
        if not fitted.problem:
            self.latest = fitted
        return fitted

    def _quickly(self, data: Data) -> Refitted:
        """Steers by last year's curvature, so that only the final checks need a whole Hessian."""
        before = self.latest
        model = assemble(before.model.settings, data, before.model.weights)
        problem = model.problem
        renewed = slice(data.fitted_years - _YEARS_RENEWED, data.fitted_years + YEARS_PROJECTED)

        def information(at: Floats) -> Floats:
            if self._curvatures is None:
                return problem.curvature(at, expected=1.0)
            parts = [each.copy() for each in self._curvatures]
            for whole, new in zip(parts, problem.year_curvatures(at, 1.0, renewed), strict=True):
                whole[renewed] = new
            return problem.chained(*parts)

        def hessian(at: Floats) -> Floats:
            self._curvatures = problem.year_curvatures(at, expected=0.0)
            return problem.chained(*self._curvatures)

        objective = replace(problem.objective(), information=information, hessian=hessian)
        return Refitted(model, refine(objective, warm_start(model, before)))


def warm_start(model: Model, before: Fitted) -> Floats:
    """The parameters that give the stock of the earlier fit, carried on."""
    parameters, old, at = model.problem.parameters, before.model, before.fit.parameters
    known = dict(zip(old.problem.parameters.labels, at.tolist(), strict=True))
    levels = {(each.name, each.series): known[each] for each in known if each.name in _LEVELS}
    start = np.array(
        [
            known.get(label, levels.get((label.name, label.series), own))
            for label, own in zip(parameters.labels, parameters.start, strict=True)
        ]
    )
    if model.settings.recruitment.sum_to_zero:
        # Deviations that sum to zero over one more year are about another mean.
        logs = old.problem.inputs.recruits[0].at(at)
        was, mean = (logs[: each.data.fitted_years].mean() for each in (old, model))
        for position, label in enumerate(parameters.labels):
            if label.name == "recruitment_deviation" and label.year is not None:
                is_projected_anew = label.year > old.data.last_year + YEARS_PROJECTED
                row = label.year - model.data.grid.first_year
                start[position] = 0.0 if is_projected_anew else logs[row] - mean
            elif label.name.startswith("unfished_"):
                start[position] += mean - was
    return start
