"""A risk analysis: which policies to simulate, and under what uncertainty."""

from typing import Literal

from pydantic import Field

from analysis_py.settings.base import StrictSettings
from analysis_py.settings.policy import CurveName


class RiskAnalysis(StrictSettings):
    analysis_id: str
    report_id: str | None = Field(
        default=None, description="Start from this report; else from each basis's newest advice."
    )
    policy_ids: tuple[str, ...] | None = Field(default=None, description="All, if not given.")
    constant_f: tuple[float, ...] = ()
    target_only: bool = Field(default=False, description="Leave out P* and the TAC change limit.")
    start_year: int | None = Field(
        default=None, description="A past year to start from. Results begin the year after."
    )
    years: int = Field(ge=1, le=1000)
    runs: int = Field(ge=1)
    seed: int = Field(default=1, ge=0)
    stock_recruit_model: CurveName = "ricker_lognormal"
    recruitment_noise: Literal["normal", "lognormal", "resampled"] = "lognormal"
    recruitment_sd_fish: float | None = Field(
        default=None, ge=0, description="Of normal noise; else that of the curve's residuals."
    )
    start_cv: float | None = Field(
        default=None, ge=0, description="Normal error by age; else the estimates' own covariance."
    )
    assessment_cv: float = Field(default=0.0, ge=0, le=2)
    by_year: bool = Field(default=True, description="Give each year's spread as well.")
    low_abundance_year: int | None = None
    low_older_abundance_year: int | None = None
