"""A group's growth: parameters with their priors, the curve, and mean lengths at age."""

from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from analysis_py.analyses.life_history.results import Group, require_fish
from analysis_py.science.arrays import Floats
from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.life_history.growth import (
    GrowthPriors,
    age_at_zero_length,
    weak_priors,
)
from analysis_py.settings.life_history import Growth, Priors, Settings

if TYPE_CHECKING:
    from analysis_py.science.life_history.growth_posterior import GrowthPosterior

_FEWEST_AGES = 3
_CURVE_POINTS = 101
_LIMITS = (0.025, 0.975)
_SETTING_OF = {
    "linf": "linf_mm",
    "growth_k": "k_max",
    "l0": "l0_mm",
    "growth_sigma": "sigma_max_mm",
}


def add_growth(group: Group, fish: pl.DataFrame, settings: Settings) -> None:
    ages, lengths = fish.select("age", "length_mm").drop_nulls().to_numpy().T
    _add_observed(group, ages, lengths)
    with group.attempt("growth", ages.size) as cautions:
        require_fish(ages.size, settings.min_fish, "an age and a length")
        if (age_classes := np.unique(np.floor(ages)).size) < _FEWEST_AGES:
            raise NotEstimableError(f"too few ages: {age_classes}, and it takes {_FEWEST_AGES}")
        from analysis_py.science.life_history.growth_posterior import fit_growth

        given = _given_priors(settings.growth, group.sex)
        priors = _with_defaults(given, weak_priors(lengths))
        posterior = fit_growth(ages, lengths, priors, settings.seed)
        _add_parameters(group, posterior, priors, given)
        _add_curve(group, posterior, ages.max())
        linf, k, l0 = (float(posterior.draws[name].mean()) for name in ("linf", "growth_k", "l0"))
        group.traits |= {"linf_mm": linf, "growth_k": k, "t0": age_at_zero_length(linf, k, l0)}
        cautions += _cautions(posterior, priors, ages)


def _given_priors(growth: Growth, sex: str | None) -> Priors:
    of_sex = getattr(growth, sex) if sex else growth
    return Priors(
        **{name: getattr(of_sex, name) or getattr(growth, name) for name in Priors.model_fields}
    )


def _with_defaults(given: Priors, weak: GrowthPriors) -> GrowthPriors:
    linf, l0 = given.linf_mm, given.l0_mm
    return GrowthPriors(
        linf.mean if linf else weak.linf_mean,
        linf.sd if linf else weak.linf_sd,
        l0.mean if l0 else weak.l0_mean,
        l0.sd if l0 else weak.l0_sd,
        given.k_max or weak.k_max,
        given.sigma_max_mm or weak.sigma_max,
    )


def _add_observed(group: Group, ages: Floats, lengths: Floats) -> None:
    for whole_age in np.unique(np.floor(ages)):
        of_age = np.floor(ages) == whole_age
        group.add(
            "growth_observed",
            age=ages[of_age].mean(),
            fish=int(of_age.sum()),
            length_mm=lengths[of_age].mean(),
            sd=lengths[of_age].std(ddof=1) if of_age.sum() > 1 else None,
        )


def _add_parameters(
    group: Group, posterior: "GrowthPosterior", priors: GrowthPriors, given: Priors
) -> None:
    prior_of: dict[str, dict[str, float]] = {
        "linf": {"prior_mean": priors.linf_mean, "prior_sd": priors.linf_sd},
        "growth_k": {"prior_max": priors.k_max},
        "l0": {"prior_mean": priors.l0_mean, "prior_sd": priors.l0_sd},
        "growth_sigma": {"prior_max": priors.sigma_max},
    }
    for label, draws in posterior.draws.items():
        lower, upper = np.quantile(draws, _LIMITS)
        estimate: dict[str, Any] = {
            "label": label,
            "estimate": draws.mean(),
            "sd": draws.std(ddof=1),
            "lower": lower,
            "upper": upper,
            "unit": "per_year" if label == "growth_k" else "mm",
        }
        group.add("estimates", **estimate)
        group.add(
            "growth_parameters",
            **estimate,
            **prior_of[label],
            is_default_prior=getattr(given, _SETTING_OF[label]) is None,
            **posterior.diagnostics[label]._asdict(),
        )


def _add_curve(group: Group, posterior: "GrowthPosterior", oldest: float) -> None:
    ages = np.linspace(0, oldest, _CURVE_POINTS).round(6)
    lengths = posterior.lengths_at(ages)
    lower, upper = np.quantile(lengths, _LIMITS, axis=1)
    group.add_columns(
        "growth_curves",
        {"age": ages, "length_mm": lengths.mean(axis=1), "lower": lower, "upper": upper},
    )


def _cautions(posterior: "GrowthPosterior", priors: GrowthPriors, ages: Floats) -> list[str]:
    draws, cautions = posterior.draws, []
    reached = np.mean(posterior.lengths_at(ages.max(keepdims=True)) / draws["linf"])
    if reached < 0.8:
        cautions.append(f"the oldest fish are at {reached:.0%} of linf, so linf is extrapolated")
    for label, limit in (("growth_k", priors.k_max), ("growth_sigma", priors.sigma_max)):
        if np.quantile(draws[label], _LIMITS[1]) > 0.9 * limit:
            cautions.append(f"{label} is held down by {_SETTING_OF[label]}")
    for label, mean, sd in (
        ("linf", priors.linf_mean, priors.linf_sd),
        ("l0", priors.l0_mean, priors.l0_sd),
    ):
        if abs(draws[label].mean() - mean) > 3 * sd:
            cautions.append(f"{label} is over 3 SD from its prior mean: check the prior and unit")
    return cautions
