"""Fitting the model, and what follows from a fit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from analysis_py.science import optimiser
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.laplace import engine
from analysis_py.science.state_space import configuration as codes
from analysis_py.science.state_space.configuration import Configuration
from analysis_py.science.state_space.data import Data
from analysis_py.science.state_space.errors import Errors
from analysis_py.science.state_space.joint import Joint
from analysis_py.science.state_space.model import Label, Model
from analysis_py.science.state_space.start import first_parameters, first_states

# The information costs less than a gradient here, so it pays to renew it often.
_STEPS_PER_ROUND = 4
# An SD of 0.001, and a correlation of 0.99999. Beyond these, rounding swamps the gradient.
_LIMITS = dict.fromkeys(("logSdLogFsta", "logSdLogN", "logSdLogObs"), 7.0) | {"itrans_rho": 6.0}


@dataclass(frozen=True)
class Predictions:
    """As [year, fleet, age], fitted or not, with the SD of an observation's error."""

    value: Floats
    log_sd: Floats


@dataclass(frozen=True)
class Fit:
    """`is_used` marks the observations fitted, as [year, fleet, age].

    A parameter that none of them bears on stays at its start, and is not `is_estimated`. All but
    `outer` need a fit that converged.
    """

    model: Model
    is_used: Mask
    is_estimated: Mask
    laplace: engine.Fit

    @property
    def outer(self) -> optimiser.Fit:
        """The objective's value, the parameters with their SDs, and any problems."""
        return self.laplace.outer

    @property
    def labels(self) -> list[Label]:
        return self.model.labels

    @property
    def last_year(self) -> int:
        """That has an observation. The states of later years are forecasts."""
        return self.model.data.years[np.flatnonzero(self.is_used.any(axis=(1, 2)))[-1]]

    @property
    def states(self) -> Floats:
        """As [year, state]: ln N at each age, and then each ln F."""
        if self.laplace.mode is None:
            raise ValueError(f"The fit has no states. {' '.join(self.outer.problems)}")
        return self.laplace.mode.states.reshape(-1, self.model.size)

    @cached_property
    def predictions(self) -> Predictions:
        model = self.model
        errors = Errors(model.observations(self.is_used), self.outer.parameters, self.states)
        value, log_sd = np.full((2, *self.is_used.shape), np.nan)
        value[:, model.columns], log_sd[:, model.columns] = np.exp(errors.predicted), errors.sd
        return Predictions(value, log_sd)


def fit(
    data: Data,
    configuration: Configuration,
    keep: Mask | None = None,
    start: Fit | None = None,
    held: Mapping[Label, float] | None = None,
) -> Fit:
    """To the observations that `keep` marks (it broadcasts to [year, fleet, age]), or to all.

    `start` is an earlier fit with the same states; its years may differ. A failure to converge is
    never raised: it is told in `outer.problems`.
    """
    model = Model(data, configuration)
    is_used = data.is_seen & model.columns & (True if keep is None else keep)
    _check(model, is_used)
    states = first_states(model, is_used)
    parameters = first_parameters(model, is_used, states)
    starts = [(parameters, states)]
    if start and start.laplace.mode:
        known = dict(zip(start.labels, start.outer.parameters, strict=True))
        warm = [known.get(*pair) for pair in zip(model.labels, parameters, strict=True)]
        years = np.subtract(data.years, start.model.data.years[0])
        starts.insert(0, (np.array(warm), start.states.take(years, axis=0, mode="clip")))
    fits = []
    for parameters, states in starts:
        fits.append(_fit_from(model, is_used, parameters, states, held or {}))
        if fits[-1].outer.converged:
            return fits[-1]
    return min(fits, key=lambda each: each.outer.value)


def _fit_from(
    model: Model, is_used: Mask, parameters: Floats, states: Floats, held: Mapping[Label, float]
) -> Fit:
    blocks = model.process, model.observations(is_used)
    is_estimated = np.any([block.informs(parameters) for block in blocks], axis=0)
    for label, value in held.items():
        if label not in model.labels:
            raise ValueError(f"The model has no parameter {label} to hold.")
        position = model.labels.index(label)
        parameters[position], is_estimated[position] = value, False
    limits = np.array([_LIMITS.get(label.name, np.inf) for label in model.labels])
    laplace = engine.fit(
        partial(Joint, blocks),
        parameters,
        states.ravel(),
        lower=np.where(is_estimated, -limits, parameters),
        upper=np.where(is_estimated, limits, parameters),
        names=[str(label) for label in model.labels],
        is_bound_failure=True,
        steps_per_round=_STEPS_PER_ROUND,
    )
    outer = laplace.outer
    if laplace.mode is None:
        problem = _unknown_state(model, Joint(blocks, parameters, states).hessian)
        outer = replace(outer, problems=(problem,))
    elif gone := np.flatnonzero(is_estimated & (abs(outer.parameters) > limits - 1)).tolist():
        # Whatever else is wrong follows from this.
        problems = tuple(_run_off(model.labels[each], outer.parameters[each]) for each in gone)
        outer = replace(outer, problems=problems, suspects=tuple(gone))
    return Fit(model, is_used, is_estimated, replace(laplace, outer=outer))


def _run_off(label: Label, value: float) -> str:
    end = f"an SD of {np.exp(value):.1g}"
    if label.name == "itrans_rho":
        end = f"a correlation of {np.sign(value):.0f}"
    return f"The data do not determine {label}: it ran off to {end}."


def _check(model: Model, is_used: Mask) -> None:
    data, keys = model.data, model.keys
    for index, fleet in enumerate(data.fleets):
        if fleet.kind == "catch" and not is_used[:, index].any():
            raise ValueError(f"{fleet.name} has no catches to fit.")
        if fleet.kind == "biomass" and keys.biomass_treatment[index] == codes.CATCH:
            lacks_weight = np.isnan(data.catch_weight[:, model.f_state >= 0]).any(axis=1)
            for year in np.flatnonzero(is_used[:, index, 0] & lacks_weight)[:1]:
                raise ValueError(f"{fleet.name} needs the catch weights of {data.years[year]}.")
    for year in np.flatnonzero(~(data.maturity * data.stock_weight).any(axis=1))[:1]:
        raise ValueError(f"No age has both a maturity and a stock weight in {data.years[year]}.")


def _unknown_state(model: Model, hessian: Floats) -> str:
    ages = model.data.ages
    for age in np.flatnonzero(np.diag(hessian[0])[: len(ages)] == 0)[:1]:
        return (
            f"Nothing determines the number at age {ages[age]} in {model.data.years[0]}:"
            " it has no observation, and its survivors leave the model."
        )
    return "The data do not determine the numbers and fishing mortalities at the starting values."
