"""Natural mortality from life history: the estimators of NOAA's Natural Mortality Tool.

The constants, default weights and rounding are the tool's, so that results can be compared.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from inspect import signature
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from analysis_py.science.life_history import NotEstimableError


@dataclass(frozen=True)
class Estimator:
    """A formula whose argument names are the traits that it needs."""

    default_weight: float
    formula: Callable[..., float]

    @property
    def traits(self) -> tuple[str, ...]:
        return tuple(signature(self.formula).parameters)


class Composite(NamedTuple):
    median: float
    mean: float
    lower: float
    upper: float


def _chen_watanabe(age: float, growth_k: float, t0: float) -> float:
    senescence = -(math.log(abs(1 - math.exp(growth_k * t0))) + t0) / growth_k
    if age <= senescence:
        return growth_k / (1 - math.exp(-growth_k * (age - t0)))
    remaining = math.exp(-growth_k * (senescence - t0))
    beyond = growth_k * (age - senescence)
    return growth_k / (1 - remaining + remaining * beyond - 0.5 * remaining * beyond**2)


def _alverson_carney(share_of_max_age: float) -> Callable[[float, float, float], float]:
    return lambda max_age, growth_k, t0: (
        3 * growth_k / math.expm1(growth_k * (share_of_max_age * max_age - t0))
    )


def _gislason(length_mm: float, linf_mm: float, growth_k: float) -> float:
    return round(math.exp(0.55) * (length_mm / 10) ** -1.61 * (linf_mm / 10) ** 1.44 * growth_k, 3)


def _pauly_length(linf_mm: float, growth_k: float, temperature_c: float) -> float:
    warmth = math.pow(temperature_c, 0.4634)
    return round(10**-0.0066 * (linf_mm / 10) ** -0.279 * growth_k**0.6543 * warmth, 3)


def _pauly_weight(winf_g: float, weight_growth_k: float, temperature_c: float) -> float:
    warmth = math.pow(temperature_c, 0.4627)
    return round(10**-0.2107 * winf_g**-0.0824 * weight_growth_k**0.6757 * warmth, 3)


def _mccoy_gillooly(dry_weight_g: float, temperature_c: float) -> float:
    warmth = math.exp(-7540 * (1 / (273 + temperature_c) - 1 / 293.15))
    return 3.2 * (dry_weight_g / 4) ** -0.27 * warmth


ESTIMATORS: Mapping[str, Estimator] = {
    "then_nls": Estimator(0.25, lambda max_age: 4.889 * max_age**-0.916),
    "then_lm": Estimator(0.25, lambda max_age: math.exp(1.717) * max_age**-1.01),
    "hamel_max_age": Estimator(0.5, lambda max_age: 5.4 / max_age),
    "chen_watanabe": Estimator(0.333, _chen_watanabe),
    "zhang_megrey_pelagic": Estimator(0, _alverson_carney(0.302)),
    "zhang_megrey_demersal": Estimator(0, _alverson_carney(0.44)),
    "then_growth": Estimator(
        0.25, lambda linf_mm, growth_k: 4.11 * growth_k**0.73 * (linf_mm / 10) ** -0.33
    ),
    "hamel_k": Estimator(0.5, lambda growth_k: 1.55 * growth_k),
    "jensen_k1": Estimator(0.25, lambda growth_k: 1.5 * growth_k),
    "jensen_k2": Estimator(0, lambda growth_k: 1.6 * growth_k),
    "gislason": Estimator(0.333, _gislason),
    "charnov": Estimator(
        0.333,
        lambda length_mm, linf_mm, growth_k: round(growth_k * (length_mm / linf_mm) ** -1.5, 3),
    ),
    "pauly_length": Estimator(0.5, _pauly_length),
    "roff": Estimator(
        0.5, lambda growth_k, age_50: round(3 * growth_k / math.expm1(growth_k * age_50), 3)
    ),
    "jensen_maturity": Estimator(0.5, lambda age_50: 1.65 / age_50),
    "rikhter_efanov": Estimator(0.5, lambda age_50: 1.52 * age_50**-0.72 - 0.16),
    "pauly_weight": Estimator(0.5, _pauly_weight),
    "mccoy_gillooly": Estimator(0.5, _mccoy_gillooly),
    "peterson_wroblewski": Estimator(
        0.5, lambda dry_weight_g: round(1.92 * dry_weight_g**-0.25, 3)
    ),
    "lorenzen": Estimator(1, lambda wet_weight_g: round(3 * wet_weight_g**-0.288, 3)),
    "gonadosomatic": Estimator(1, lambda gonadosomatic_index: 1.817 * gonadosomatic_index),
}


def estimate_mortality(traits: Mapping[str, float]) -> dict[str, float]:
    """M per year by each estimator whose traits are all given; NaN outside a formula's range."""
    rates = {}
    for name, estimator in ESTIMATORS.items():
        if all(trait in traits for trait in estimator.traits):
            try:
                rate = estimator.formula(*(traits[trait] for trait in estimator.traits))
            except (ArithmeticError, ValueError):
                rate = math.nan
            rates[name] = rate if rate > 0 else math.nan
    return rates


def composite(rates: Sequence[float], weights: Sequence[float], cv: float = 0) -> Composite:
    """The weighted mixture of the estimators, each lognormal with log SD `cv`.

    `lower` and `upper` hold 95% of the mixture: they show how far the estimators disagree.
    """
    pairs = sorted(pair for pair in zip(rates, weights, strict=True) if pair[0] > 0 and pair[1] > 0)
    if not pairs:
        raise NotEstimableError("no estimator with a weight has all its inputs")
    values, shares = np.array(pairs).T
    shares = shares / shares.sum()

    def quantile(probability: float) -> float:
        if cv == 0:
            # Where the cumulative weight lands on the probability, the two neighbours share it.
            sides = np.searchsorted(shares.cumsum(), [probability - 1e-9, probability + 1e-9])
            return float(values[sides].mean())
        from scipy.optimize import brentq

        parts = [NormalDist(math.log(value), cv) for value in values]
        return math.exp(
            brentq(
                lambda log_rate: shares @ [part.cdf(log_rate) for part in parts] - probability,
                parts[0].mean - 5 * cv,
                parts[-1].mean + 5 * cv,
            )
        )

    mean = float(shares @ values) * math.exp(cv**2 / 2)
    return Composite(quantile(0.5), mean, quantile(0.025), quantile(0.975))


def generation_time(age_50: float, natural_mortality: float) -> float:
    """Mean age of the spawners in an unfished stock, in years."""
    return age_50 + 1 / natural_mortality
