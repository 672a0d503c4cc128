"""A group's natural mortality by each estimator, their composite, and its generation time."""

import math

from analysis_py.analyses.life_history.results import Group
from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.life_history.mortality import (
    ESTIMATORS,
    composite,
    estimate_mortality,
    generation_time,
)
from analysis_py.settings.life_history import NaturalMortality


def add_mortality(group: Group, options: NaturalMortality) -> None:
    traits = group.traits | options.given()
    for given in options.groups:
        if (given.sex, given.area) == (group.sex, group.area):
            traits |= given.given()
    with group.attempt("natural_mortality", None) as cautions:
        rates = estimate_mortality(traits)
        if not rates:
            raise NotEstimableError("no maximum age, growth or age at maturity to estimate it from")
        rates |= options.other_estimates
        weights = {name: _weight(name, options) for name in rates}
        counted = {name: weights[name] for name in rates if rates[name] > 0 and weights[name] > 0}
        result = composite([rates[name] for name in counted], list(counted.values()), options.cv)
        for name, rate in rates.items():
            inputs = ESTIMATORS[name].traits if name in ESTIMATORS else ()
            group.add(
                "mortality_estimators",
                estimator=name,
                inputs=", ".join(f"{each} {traits[each]:.4g}" for each in inputs) or None,
                natural_mortality=None if math.isnan(rate) else rate,
                weight=weights[name],
                share_of_weight=counted.get(name, 0) / sum(counted.values()),
            )
        if lacking := [name for name in ("max_age", "growth_k", "age_50") if name not in traits]:
            cautions.append(f"without the estimators that need {' or '.join(lacking)}")
        if outside := [name for name in rates if weights[name] and math.isnan(rates[name])]:
            cautions.append(f"the inputs are outside the range of {', '.join(outside)}")

        spread = {"lower": result.lower, "upper": result.upper}
        group.add(
            "estimates",
            label="natural_mortality",
            estimate=result.median,
            unit="per_year",
            **spread,
        )
        years = generation_time(traits["age_50"], result.median) if "age_50" in traits else None
        if years:
            group.add("estimates", label="generation_time", estimate=years, unit="years")
        group.add(
            "mortality_composite",
            natural_mortality=result.median,
            mean=result.mean,
            estimators=len(counted),
            cv=options.cv,
            generation_time_years=years,
            **spread,
            **traits,
        )


def _weight(name: str, options: NaturalMortality) -> float:
    return options.weights.get(name, ESTIMATORS[name].default_weight if name in ESTIMATORS else 1)
