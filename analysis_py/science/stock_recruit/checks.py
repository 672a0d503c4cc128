"""The five checks of a stock-recruit fit: convergence, gradient, Hessian, profiles and jitter."""

from dataclasses import dataclass

import numpy as np

from analysis_py.science.optimiser import GRADIENT_TOLERANCE, Fit, Objective, jitter, profile

_PROFILE_SDS = np.array([-2.0, -1.0, 1.0, 2.0])
# The rise of a normal log likelihood at one standard deviation.
_CLEAR_RISE = 0.5
_JITTERS = 6
_JITTER_SPREAD = 0.5
_SAME_VALUE = 1e-4
_SAME_IN_SDS = 0.01


@dataclass(frozen=True)
class Checks:
    """Profiles and jitter are None, not tried, if the search did not end at a proper minimum."""

    converged: bool
    gradient_ok: bool
    hessian_ok: bool
    profiles_ok: bool | None
    jitter_ok: bool | None
    largest_gradient: float
    problems: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.problems


def check_fit(objective: Objective, fit: Fit, *, thorough: bool = True) -> Checks:
    """Profiles and jitter take ten times as long as the fit, and are tried only if `thorough`."""
    bounded = [name for name, hit in zip(objective.names, fit.on_bound, strict=True) if hit]
    problems = [*fit.problems]
    if bounded:
        problems.append(f"The search ended on a bound of {', '.join(bounded)}.")
    if "beta" in bounded and fit.parameters[objective.names.index("beta")] == 0:
        problems.append("Recruits per spawner do not fall as spawners increase.")
    profiles_ok = jitter_ok = None
    if thorough and not problems:
        unclear = [
            name
            for position, name in enumerate(objective.names)
            if not _has_clear_profile(objective, fit, position)
        ]
        profiles_ok, jitter_ok = not unclear, _survives_jitter(objective, fit)
        if unclear:
            problems.append(
                f"The profile of {', '.join(unclear)} is not convex with a clear minimum."
            )
        if not jitter_ok:
            problems.append("Other starting values lead to other estimates.")
    return Checks(
        converged=bool(np.isfinite(fit.value)) and not bounded,
        gradient_ok=bool(fit.largest_gradient < GRADIENT_TOLERANCE),
        hessian_ok=fit.covariance is not None,
        profiles_ok=profiles_ok,
        jitter_ok=jitter_ok,
        largest_gradient=fit.largest_gradient,
        problems=tuple(problems),
    )


def _has_clear_profile(objective: Objective, fit: Fit, position: int) -> bool:
    best = fit.parameters[position]
    lower, upper = (np.asarray(bound)[position] for bound in (objective.lower, objective.upper))
    trials = np.unique(np.clip(best + _PROFILE_SDS * fit.sd[position], lower, upper))
    rises = [each.value - fit.value for each in profile(objective, fit, position, trials)]
    middle = int(np.searchsorted(trials, best))
    at, rise = np.insert(trials, middle, best), np.insert(rises, middle, 0.0)
    if not np.isfinite(rise).all():
        return False
    is_convex = (np.diff(np.diff(rise) / np.diff(at)) > 0).all()
    return bool(is_convex and rise.argmin() == middle and min(rise[0], rise[-1]) >= _CLEAR_RISE)


def _survives_jitter(objective: Objective, fit: Fit) -> bool:
    return all(
        abs(other.value - fit.value) < _SAME_VALUE
        and (np.abs(other.parameters - fit.parameters) < _SAME_IN_SDS * fit.sd).all()
        for other in jitter(objective, fit.parameters, _JITTERS, _JITTER_SPREAD, seed=0)
    )
