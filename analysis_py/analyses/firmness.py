"""The rule that says whether an age-structured fit is only indicative. docs/firmness.md states it.

Any kind of assessment can apply it, by saying what its fit rests on.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import Row
from analysis_py.settings.base import AssessmentSettings

# The fish that advice is about were nearly all born in these years.
RECENT_YEARS = 10
# Sampling every second year passes.
FEWEST_SAMPLED_YEARS = 5
LONGEST_WAIT_YEARS = 2
LARGEST_SHARE_OF_GAPS = 0.1
FEWEST_PEELS = 3
USUAL_PEELS = 5
# The customary rule of thumb for longer-lived species.
LOWEST_RHO, HIGHEST_RHO = -0.15, 0.20


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """`spawning_biomass_rho` is Mohn's; it is None without peels, or if one failed."""

    fitted_years: range
    years_with_ages: Collection[int]
    years_with_adult_survey: Collection[int]
    years_without_harvest: Collection[int]
    peels: int
    spawning_biomass_rho: float | None


def verdict(settings: AssessmentSettings, evidence: Evidence | None, remarks: Remarks) -> Row:
    """Two columns of `assessments`. A fit that failed has no evidence."""
    reasons = list(shortfalls(evidence)) if evidence else []
    if settings.indicative:
        reasons.append("Its settings say indicative: true.")
    else:
        remarks.notes[:0] = [f"Only indicative. {each}" for each in reasons]
    return {"is_indicative": bool(reasons), "indicative_reasons": " ".join(reasons) or None}


def shortfalls(evidence: Evidence) -> Iterator[str]:
    """A sentence for each part of the rule that the fit does not meet."""
    years = evidence.fitted_years
    yield from _too_seldom("The harvest is aged", evidence.years_with_ages, years)
    yield from _too_seldom("Adults are surveyed", evidence.years_with_adult_survey, years)
    gaps = set(evidence.years_without_harvest)
    if gaps & set(years[-RECENT_YEARS:]) or len(gaps) > LARGEST_SHARE_OF_GAPS * len(years):
        yield f"The harvest of {year_ranges(gaps)} is not known."
    rho = evidence.spawning_biomass_rho
    if evidence.peels < FEWEST_PEELS:
        yield f"Retrospective bias is not measured: set retrospective_peels to {USUAL_PEELS}."
    elif rho is None:
        yield "Retrospective bias is not known, because a peel failed."
    elif not LOWEST_RHO <= rho <= HIGHEST_RHO:
        yield (
            f"Mohn's rho of spawning biomass is {rho:.3f},"
            f" outside {LOWEST_RHO:.2f} to {HIGHEST_RHO:.2f}."
        )


def _too_seldom(what: str, sampled: Collection[int], years: range) -> Iterator[str]:
    recent = years[-RECENT_YEARS:]
    found = sorted(set(sampled) & set(recent))
    if len(found) < FEWEST_SAMPLED_YEARS:
        yield (
            f"{what} in {len(found) or 'none'} of the last {len(recent)} years;"
            f" {FEWEST_SAMPLED_YEARS} are needed."
        )
    elif found[-1] not in years[-LONGEST_WAIT_YEARS:]:
        yield f"{what} only up to {found[-1]}."
