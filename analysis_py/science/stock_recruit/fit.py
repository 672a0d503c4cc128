"""Maximum-likelihood fits of stock-recruit curves.

Each series is divided by its typical size first, so that every parameter is of the order of 1
and the checks mean the same in any unit. Likelihoods take a stack of complex parameter vectors:
one complex step per parameter gives the gradient to rounding error in a single call.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis_py.science.arrays import Floats
from analysis_py.science.laplace.matrices import factorise
from analysis_py.science.optimiser import Fit, Objective, differences, minimise
from analysis_py.science.stock_recruit.checks import Checks, check_fit
from analysis_py.science.stock_recruit.curves import Curve, Form

Array = Floats  # a public name of the first release

Parameters = Mapping[str, Any]

FEWEST_PAIRS = 8
_COMPLEX_STEP = 1e-30
_HESSIAN_STEP = 1e-5
_MOST_ROUNDS = 25
_OF_A_CURVE = ("log_alpha", "beta", "shape")
# Start, lower bound and upper bound, on the scaled data.
_RANGES = {
    "log_alpha": (0.5, -10.0, 10.0),
    "beta": (0.5, 0.0, 1e3),
    "shape": (1.0, 0.0, 20.0),
    "log_sigma": (0.0, -10.0, 5.0),
    "log_tau": (-1.0, -10.0, 5.0),
    "atanh_rho": (0.0, -4.0, 4.0),
    "period": (0.0, -10.0, 10.0),
}


@dataclass(frozen=True)
class Pairs:
    """Each year class's parents and its recruits, in order of year."""

    year_class: NDArray[np.int64]
    ssb: Floats
    recruits: Floats


@dataclass(frozen=True)
class Spread:
    """The covariance of log alpha, beta and shape at the maximum-likelihood sigma."""

    covariance: Floats
    pairs: int
    degrees_of_freedom: int


@dataclass(frozen=True)
class CurveFit:
    """`estimates` holds each parameter's value and SD, in the data's own units."""

    curve: Curve
    estimates: Mapping[str, tuple[float, float]]
    fitted: Floats
    aic: float | None
    checks: Checks
    spread: Spread | None = None


@dataclass(frozen=True)
class _Scale:
    ssb: float
    recruits: float

    @classmethod
    def of(cls, pairs: Pairs) -> "_Scale":
        return cls(pairs.ssb.mean(), np.exp(np.log(pairs.recruits).mean()))

    def log_alpha(self, scaled: Any, shape: Any = 1.0) -> Any:
        return scaled + np.log(self.recruits) - shape * np.log(self.ssb)


def fit_curve(
    pairs: Pairs, form: Form, *, lognormal: bool = True, thorough: bool = True
) -> CurveFit:
    """A curve with independent errors, lognormal or normal."""
    scale = _Scale.of(pairs)
    ssb, recruits = pairs.ssb / scale.ssb, pairs.recruits / scale.recruits
    log_recruits = np.log(recruits)

    def value(at: Parameters) -> Any:
        expected = Curve(form, at["log_alpha"], at["beta"], at.get("shape", 1.0)).log_recruits(ssb)
        residuals = log_recruits - expected if lognormal else recruits - np.exp(expected)
        return _normal(residuals, at["log_sigma"])

    def natural(at: Parameters) -> dict[str, Any]:
        return {
            "log_alpha": scale.log_alpha(at["log_alpha"], at.get("shape", 1.0)),
            "beta": at["beta"] / scale.ssb,
            **({"shape": at["shape"]} if form == "gamma" else {}),
            "sigma": np.exp(at["log_sigma"]) * (1 if lognormal else scale.recruits),
        }

    names = ["log_alpha", "beta", *(["shape"] if form == "gamma" else []), "log_sigma"]
    fit, checks = _search(value, names, thorough)
    found, spread = _estimates(fit, names, natural, len(ssb))
    best = {name: each[0] for name, each in found.items()}
    log_sd = best["sigma"] if lognormal else 0.0
    curve = Curve(form, best["log_alpha"], best["beta"], best.get("shape", 1.0), log_sd)
    return CurveFit(curve, found, curve.recruits(pairs.ssb), _aic(fit, pairs), checks, spread)


def fit_autoregressive_ricker(
    pairs: Pairs, period_start: int | None = None, *, thorough: bool = True
) -> CurveFit:
    """A Ricker curve with AR(1) log errors, and a shift in the year classes from `period_start`.

    The first error has the stationary variance. The shift is in the fitted values but not in the
    curve, because it has no place in an equilibrium.
    """
    scale = _Scale.of(pairs)
    ssb, log_recruits = pairs.ssb / scale.ssb, np.log(pairs.recruits / scale.recruits)
    in_period = pairs.year_class >= (np.inf if period_start is None else period_start)
    gaps = np.diff(pairs.year_class)

    def value(at: Parameters) -> Any:
        expected = Curve("ricker", at["log_alpha"], at["beta"]).log_recruits(ssb)
        errors = log_recruits - expected - at.get("period", 0.0) * in_period
        rho = np.tanh(at["atanh_rho"])
        log_stationary_sd = at["log_sigma"] - np.log(1 - rho**2) / 2
        carried = rho**gaps
        return _normal(errors[:, :1], log_stationary_sd) + _normal(
            errors[:, 1:] - carried * errors[:, :-1], log_stationary_sd + np.log(1 - carried**2) / 2
        )

    names = ["log_alpha", "beta", "log_sigma", "atanh_rho"]
    names += ["period"] if in_period.any() and not in_period.all() else []
    return _autoregressive_fit(pairs, *_search(value, names, thorough), names, in_period)


def fit_state_space_ricker(
    pairs: Pairs, observation_log_sd: ArrayLike, *, thorough: bool = True
) -> CurveFit:
    """A Ricker curve with stationary AR(1) process error, whose recruits are seen with error.

    The SDs of that error are known. The true log recruits are linear in normal errors, so they
    integrate out exactly. The curve's own SD is that of the process alone.
    """
    scale = _Scale.of(pairs)
    ssb = pairs.ssb / scale.ssb
    productivity = np.log(pairs.recruits / scale.recruits / ssb)
    design = np.column_stack([np.ones_like(ssb), -ssb])
    noise = np.diag(np.broadcast_to(np.square(observation_log_sd), ssb.shape))
    gaps = np.abs(pairs.year_class - pairs.year_class[:, None])
    lags = np.arange(gaps.max() + 1)

    def value_and_gradient(at: Floats) -> tuple[float, Floats]:
        rho = np.tanh(at[3])
        variance = np.exp(2 * at[2]) / (1 - rho**2)
        by_lag = variance * rho**lags
        factor = factorise(by_lag[gaps] + noise)
        if factor is None:
            return np.inf, np.zeros_like(at)
        errors = productivity - design @ at[:2]
        pulls = factor.solve(errors)
        on_lag = np.bincount(gaps.ravel(), (factor.inverse - np.outer(pulls, pulls)).ravel())
        by_rho = 2 * rho * by_lag + (1 - rho**2) * lags * np.append(0.0, by_lag[:-1])
        value = factor.half_log_determinant + (errors @ pulls + len(ssb) * np.log(2 * np.pi)) / 2
        return value, np.array([*-pulls @ design, on_lag @ by_lag, on_lag @ by_rho / 2])

    names = ["log_alpha", "beta", "log_sigma", "atanh_rho"]
    fit, checks = _checked_minimum(Objective(value_and_gradient, names=names), thorough)
    return _autoregressive_fit(pairs, fit, checks, names)


def fit_hierarchical_ricker(stocks: Sequence[Pairs], *, thorough: bool = True) -> list[CurveFit]:
    """Ricker curves with one sigma, whose log alphas are normal about a common mean with SD tau.

    The log alphas integrate out exactly. A few stocks put the maximum at tau = 0 more often than
    not, so the likelihood is multiplied by tau, the weakest penalty that keeps it off zero.
    """
    scales = [each.ssb.mean() for each in stocks]
    productivity = [np.log(each.recruits / each.ssb) for each in stocks]
    centre = np.concatenate(productivity).mean()

    def residuals(at: Parameters, n: int) -> Any:
        crowding = at[f"beta {n + 1}"] * stocks[n].ssb / scales[n]
        return productivity[n] - centre - at["log_alpha"] + crowding

    def shrinkage(at: Parameters, n: int) -> Any:
        return 1 / (1 + np.exp(2 * (at["log_sigma"] - at["log_tau"])) / len(stocks[n].ssb))

    def value(at: Parameters) -> Any:
        total = -at["log_tau"][:, 0]
        for n in range(len(stocks)):
            errors, kept = residuals(at, n), np.sqrt(1 - shrinkage(at, n))
            whitened = errors - (1 - kept) * errors.mean(axis=-1, keepdims=True)
            total = total + _normal(whitened, at["log_sigma"]) - np.log(kept[:, 0])
        return total

    names = ["log_alpha", "log_sigma", "log_tau", *(f"beta {n + 1}" for n in range(len(stocks)))]
    fit, checks = _search(value, names, thorough)

    def of_stock(n: int) -> CurveFit:
        def natural(at: Parameters) -> dict[str, Any]:
            own = shrinkage(at, n) * residuals(at, n).mean()
            return {
                "log_alpha": centre + at["log_alpha"] + own,
                "beta": at[f"beta {n + 1}"] / scales[n],
                "sigma": np.exp(at["log_sigma"]),
                "mean_log_alpha": centre + at["log_alpha"],
                "tau": np.exp(at["log_tau"]),
            }

        found, spread = _estimates(fit, names, natural, sum(len(each.ssb) for each in stocks))
        log_alpha, sd = found["log_alpha"]
        share = shrinkage(dict(zip(names, fit.parameters, strict=True)), n)
        found["log_alpha"] = log_alpha, np.sqrt(sd**2 + found["tau"][0] ** 2 * (1 - share))
        if spread:
            spread.covariance[0, 0] = found["log_alpha"][1] ** 2
        curve = Curve("ricker", log_alpha, found["beta"][0], log_sd=found["sigma"][0])
        return CurveFit(curve, found, curve.recruits(stocks[n].ssb), None, checks, spread)

    return [of_stock(n) for n in range(len(stocks))]


@dataclass(frozen=True)
class RickerSums:
    """What a lognormal Ricker fit needs of its data, so that many runs can refit each year.

    That fit is the straight line of ln(R/S) on S.
    """

    count: Any = 0
    x: Any = 0.0
    y: Any = 0.0
    xx: Any = 0.0
    xy: Any = 0.0
    yy: Any = 0.0

    def adding(self, ssb: Any, recruits: Any) -> "RickerSums":
        y = np.log(recruits / ssb)
        return replace(
            self,
            count=self.count + 1,
            x=self.x + ssb,
            y=self.y + y,
            xx=self.xx + ssb**2,
            xy=self.xy + ssb * y,
            yy=self.yy + y**2,
        )

    def curve(self) -> Curve:
        across = self.xy - self.x * self.y / self.count
        beta = -across / (self.xx - self.x**2 / self.count)
        variance = (self.yy - self.y**2 / self.count + beta * across) / self.count
        log_alpha = (self.y + beta * self.x) / self.count
        return Curve("ricker", log_alpha, beta, log_sd=np.sqrt(np.maximum(variance, 0)))


def _autoregressive_fit(
    pairs: Pairs, fit: Fit, checks: Checks, names: Sequence[str], in_period: Any = False
) -> CurveFit:
    scale = _Scale.of(pairs)

    def natural(at: Parameters) -> dict[str, Any]:
        return {
            "log_alpha": scale.log_alpha(at["log_alpha"]),
            "beta": at["beta"] / scale.ssb,
            "sigma": np.exp(at["log_sigma"]),
            "rho": np.tanh(at["atanh_rho"]),
            **({"period": at["period"]} if "period" in at else {}),
        }

    found, spread = _estimates(fit, names, natural, len(pairs.ssb))
    best = {name: each[0] for name, each in found.items()}
    log_sd = best["sigma"] / np.sqrt(1 - best["rho"] ** 2)
    curve = Curve("ricker", best["log_alpha"], best["beta"], log_sd=log_sd)
    fitted = curve.recruits(pairs.ssb) * np.exp(best.get("period", 0.0) * in_period)
    return CurveFit(curve, found, fitted, _aic(fit, pairs), checks, spread)


def _normal(residuals: Any, log_sd: Any) -> Any:
    """The negative log density, summed over the last axis."""
    return (log_sd + (residuals**2 * np.exp(-2 * log_sd) + np.log(2 * np.pi)) / 2).sum(axis=-1)


def _aic(fit: Fit, pairs: Pairs) -> float:
    """Of the density of recruits themselves, so that normal and lognormal errors compare.

    Scaled log recruits sum to 0, so undoing the scale is the same sum for both.
    """
    return float(2 * (fit.value + np.log(pairs.recruits).sum() + len(fit.parameters)))


def _search(
    value: Callable[[Parameters], Any], names: Sequence[str], thorough: bool
) -> tuple[Fit, Checks]:
    size = len(names)
    steps = 1j * _COMPLEX_STEP * np.eye(size)
    shifts = _HESSIAN_STEP * np.concatenate([np.eye(size), -np.eye(size)])
    shifted_steps = (shifts[:, None] + steps).reshape(-1, size)

    def values(stack: Any) -> Any:
        return value(dict(zip(names, stack.T[:, :, None], strict=True)))

    def value_and_gradient(at: Floats) -> tuple[float, Floats]:
        found = values(at + steps)
        return found[0].real, found.imag / _COMPLEX_STEP

    def hessian(at: Floats) -> Floats:
        above, below = (values(at + shifted_steps).imag / _COMPLEX_STEP).reshape(2, size, size)
        matrix = (above - below) / (2 * _HESSIAN_STEP)
        return (matrix + matrix.T) / 2

    return _checked_minimum(Objective(value_and_gradient, hessian, names=names), thorough)


def _checked_minimum(objective: Objective, thorough: bool) -> tuple[Fit, Checks]:
    start, lower, upper = np.transpose([_RANGES[name.split()[0]] for name in objective.names])
    objective = replace(objective, lower=lower, upper=upper, longest_step=2)
    fit = minimise(objective, start, _MOST_ROUNDS)
    return fit, check_fit(objective, fit, thorough=thorough)


def _estimates(
    fit: Fit, names: Sequence[str], natural: Callable[[Parameters], Parameters], pairs: int
) -> tuple[dict[str, tuple[float, float]], Spread | None]:
    def named(at: Floats) -> Parameters:
        return natural(dict(zip(names, at, strict=True)))

    best = named(fit.parameters)
    sds, spread = np.full(len(best), np.nan), None
    if fit.covariance is not None and not fit.on_bound.any():
        jacobian = differences(lambda at: list(named(at).values()), fit.parameters)
        covariance = jacobian @ fit.covariance @ jacobian.T
        sds = np.sqrt(np.diag(covariance))
        picks = np.array([[name == each for each in best] for name in _OF_A_CURVE], dtype=float)
        # Every parameter but sigma costs a degree of freedom.
        spread = Spread(picks @ covariance @ picks.T, pairs, pairs - len(names) + 1)
    found = {name: (float(best[name]), float(sd)) for name, sd in zip(best, sds, strict=True)}
    return found, spread
