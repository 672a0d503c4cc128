"""One-step-ahead residuals: each observation against what those before it predict.

The prediction is taken as the normal distribution that has the same density, and the same slope of
the density, at the observation (Thygesen et al. 2017).
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import wrightomega

from analysis_py.science.arrays import Floats
from analysis_py.science.laplace.engine import Mode, Model, find_mode
from analysis_py.science.laplace.matrices import factorise

_TOLERANCE = 1e-5
_SHIFT = np.array([1e-6])


@dataclass(frozen=True)
class Stage:
    """The model of the observations up to one, and of the first `states` states.

    Its only parameter is a shift of that latest observation, which is otherwise 0.
    """

    model: Model
    states: int


def residuals_from_last(stages: Iterable[Stage], states: Floats) -> Iterator[float]:
    """One for each stage but the final one; NaN where no mode is found.

    The first stage has every observation and each next has one fewer, so that every search starts
    beside its answer.
    """
    for (value, slope), (earlier, _) in pairwise(_values_and_slopes(stages, states)):
        with np.errstate(divide="ignore", invalid="ignore"):
            size = wrightomega(np.log(slope**2 / (2 * np.pi)) + 2 * (value - earlier))
        yield float(np.sign(slope) * np.sqrt(size))


def _values_and_slopes(stages: Iterable[Stage], states: Floats) -> Iterator[tuple[float, float]]:
    for stage in stages:
        mode = find_mode(stage.model, np.zeros(1), states[: stage.states], _TOLERANCE)
        if mode:
            states = mode.states
        yield (mode.value, _slope(stage.model, mode)) if mode else (np.nan, np.nan)


def _slope(model: Model, mode: Mode) -> float:
    states = mode.states
    states = states - mode.factor.solve(model(_SHIFT, states).gradient - mode.joint.gradient)
    joint = model(_SHIFT, states)
    factor = factorise(joint.hessian)
    return (
        (Mode(_SHIFT, states, joint, factor).value - mode.value) / _SHIFT[0] if factor else np.nan
    )
