"""A strategy evaluation: which policies to try, and in what worlds. See docs/evaluation.md."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, field_validator

from analysis_py.errors import suggestion
from analysis_py.settings.base import StrictSettings
from analysis_py.settings.policy import HIGHEST_F, CurveName

MOST_YEARS, MOST_RUNS = 200, 1_000_000


class Scenario(StrictSettings):
    """How the truth differs from what the assessment assumes."""

    true_m_factor: float = Field(default=1.0, ge=0.2, le=3)
    stock_recruit_model: CurveName | None = None
    recruitment_autocorrelation: float | None = Field(default=None, gt=-1, lt=1)
    fleet_catchability_drift: float = Field(default=0.0, ge=-0.2, le=0.2)
    survey_catchability_drift: float = Field(default=0.0, ge=-0.2, le=0.2)
    unreported_harvest: float = Field(default=0.0, ge=0, le=2)
    tac_taken: float = Field(default=1.0, gt=0, le=2)
    implementation_cv: float = Field(default=0.1, ge=0, le=1)
    years_between_age_samples: int = Field(default=1, ge=1, le=100)
    errors: bool = True


NAMED_SCENARIOS: dict[str, dict[str, Any]] = {
    "base": {},
    "m_assumed_too_high": {"true_m_factor": 0.75},
    "m_assumed_too_low": {"true_m_factor": 1.25},
    "beverton_holt": {"stock_recruit_model": "beverton_holt_lognormal"},
    "autocorrelated_recruitment": {"recruitment_autocorrelation": 0.5},
    "drifting_catchability": {"fleet_catchability_drift": 0.03},
    "unreported_harvest": {"unreported_harvest": 0.2},
    "no_errors": {"errors": False},
}


class Evaluation(StrictSettings):
    policies: tuple[str, ...] = ()
    constant_f: tuple[Annotated[float, Field(ge=0, le=HIGHEST_F)], ...] = ()
    p_star: tuple[Annotated[float, Field(gt=0, lt=1)], ...] = ()
    scenarios: dict[str, Scenario] = Field(default={"base": Scenario()}, min_length=1)
    runs: int = Field(default=100, ge=1, le=MOST_RUNS)
    years: int = Field(default=25, ge=1, le=MOST_YEARS)
    seed: int = Field(default=1, ge=0)

    @field_validator("policies", "constant_f", "p_star", mode="before")
    @classmethod
    def _one_or_a_list(cls, given: object) -> object:
        return given if isinstance(given, list | tuple) else [given]

    @field_validator("scenarios", mode="before")
    @classmethod
    def _from_names(cls, given: object) -> object:
        """A scenario that has the name of one of ours starts from ours."""
        given = [given] if isinstance(given, str) else given
        if isinstance(given, list) and all(isinstance(each, str) for each in given):
            given = dict.fromkeys(given)
        if not isinstance(given, dict):
            raise ValueError("give a list of names, or each name with its settings")
        for name, own in given.items():
            if not own and name not in NAMED_SCENARIOS:
                hint = suggestion(str(name), NAMED_SCENARIOS)
                known = f" Choose from {', '.join(NAMED_SCENARIOS)}, or give its settings."
                raise ValueError(f"there is no scenario '{name}'.{hint or known}")
        return {
            name: NAMED_SCENARIOS.get(name, {}) | (own or {})
            if isinstance(own, dict | None)
            else own
            for name, own in given.items()
        }


def _from_flag(given: object) -> object:
    return ({} if given else None) if isinstance(given, bool) else given


OptionalEvaluation = Annotated[Evaluation | None, BeforeValidator(_from_flag)]
