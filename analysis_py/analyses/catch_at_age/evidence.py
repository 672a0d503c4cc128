"""What a catch-at-age fit rests on, in the terms of the rule in analyses/firmness.py."""

from collections.abc import Sequence

import numpy as np

from analysis_py.analyses.catch_at_age.data import Biology, Data
from analysis_py.analyses.firmness import Evidence
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats, Mask

# A small fleet neither makes a year aged nor makes it a gap. These are shares of the year's F.
_LEAST_AGED_SHARE = 0.5
_LARGEST_UNKNOWN_SHARE = 0.1
_ADULT_MATURITY = 0.5


def evidence_of(
    data: Data, f_by_fleet: Floats, ages_seen: Sequence[Mask], peels: int, rhos: Sequence[Row]
) -> Evidence:
    """`ages_seen` are those of each survey, by age or by year and age."""
    fitted_years = range(data.grid.first_year, data.last_year + 1)
    landings = [each.landings for each in data.fleets]
    has_fished = np.transpose([each.is_open & (each.landings.total != 0) for each in data.fleets])
    f = f_by_fleet * has_fished
    is_aged = np.transpose([each.is_aged & (each.composition.weight > 0) for each in landings])
    is_unknown = ~np.transpose([each.is_measured for each in landings])
    is_surveyed = np.zeros(len(f), dtype=bool)
    for survey, seen in zip(data.surveys, ages_seen, strict=True):
        sees_adults = (seen & _is_adult(data.biology)).any(1)
        is_surveyed |= survey.series.is_measured & sees_adults

    def years(chosen: Mask) -> set[int]:
        return set(data.grid.years[chosen].tolist()) & set(fitted_years)

    rho = {row["label"]: row["estimate"] for row in rhos}
    return Evidence(
        fitted_years=fitted_years,
        # A closed year has no harvest to age, and counts as aged.
        years_with_ages=years((f * is_aged).sum(1) >= _LEAST_AGED_SHARE * f.sum(1)),
        years_with_adult_survey=years(is_surveyed),
        years_without_harvest=years((f * is_unknown).sum(1) > _LARGEST_UNKNOWN_SHARE * f.sum(1)),
        peels=peels,
        spawning_biomass_rho=rho.get("mohn_rho_spawning_biomass"),
    )


def _is_adult(biology: Biology) -> Mask:
    """By year and age. Fecundity need not be a weight, so maturity is relative."""
    maturity = biology.fecundity / np.where(biology.weight > 0, biology.weight, np.inf)
    return maturity >= _ADULT_MATURITY * maturity.max(1, keepdims=True)
