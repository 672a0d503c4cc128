"""What a catch-at-age fit rests on, in the terms of the rule in analyses/firmness.py."""

from collections.abc import Sequence

import numpy as np

from analysis_py.analyses.catch_at_age.data import Mask, Series
from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.firmness import Evidence
from analysis_py.schemas import Row

# A small fleet neither makes a year aged nor makes it a gap. These are shares of the year's F.
_LEAST_AGED_SHARE = 0.5
_LARGEST_UNKNOWN_SHARE = 0.1
# Each is a share of the largest value over ages.
_ADULT_MATURITY = 0.5
_LEAST_SEEN_SELECTIVITY = 0.1


def evidence_of(fitted: Fitted, rhos: Sequence[Row]) -> Evidence:
    data = fitted.model.data
    fitted_years = range(data.grid.first_year, data.last_year + 1)
    landings = [each.landings for each in data.fleets]
    is_open = np.transpose([each.is_open for each in data.fleets])
    f = fitted.description.quantities["fishing_mortality_by_fleet"] * is_open
    is_aged = np.transpose([each.is_aged & (each.composition.weight > 0) for each in landings])
    is_unknown = ~np.transpose([each.is_measured for each in landings])
    is_surveyed = np.zeros(len(f), dtype=bool)
    for column, survey in enumerate(data.surveys, len(landings)):
        is_surveyed |= survey.series.is_measured & _sees_adults(fitted, survey.series, column)

    def years(chosen: Mask) -> set[int]:
        return set(data.grid.years[chosen].tolist()) & set(fitted_years)

    rho = {row["label"]: row["estimate"] for row in rhos}
    return Evidence(
        fitted_years=fitted_years,
        # A closed year has no harvest to age, and counts as aged.
        years_with_ages=years((f * is_aged).sum(1) >= _LEAST_AGED_SHARE * f.sum(1)),
        years_with_adult_survey=years(is_surveyed),
        years_without_harvest=years((f * is_unknown).sum(1) > _LARGEST_UNKNOWN_SHARE * f.sum(1)),
        peels=fitted.model.settings.retrospective_peels,
        spawning_biomass_rho=rho.get("mohn_rho_spawning_biomass"),
    )


def _sees_adults(fitted: Fitted, series: Series, column: int) -> Mask:
    """By year. Selectivity is known at the reported ages, whose last pools the older ones."""
    data = fitted.model.data
    places = [data.grid.ages.index(age) for age in fitted.model.settings.reported_ages]
    weight = data.biology.weight
    maturity = data.biology.fecundity / np.where(weight > 0, weight, np.inf)
    is_adult = maturity >= _ADULT_MATURITY * maturity.max(1, keepdims=True)
    is_adult &= series.in_range
    is_adult[:, places[-1]] = is_adult[:, places[-1] :].any(1)
    selectivity = fitted.description.quantities["selectivity_by_gear"][:, column]
    is_seen = selectivity > _LEAST_SEEN_SELECTIVITY * selectivity.max(1, keepdims=True)
    return (is_seen & is_adult[:, places]).any(1)
