"""Settings of a fit to tag recoveries. docs/tags.md describes each."""

from typing import Annotated, Literal

from pydantic import Field

from analysis_py.settings.base import AssessmentSettings, WithinYears

Rate = Annotated[float, Field(ge=0.001, le=1)]


class Settings(AssessmentSettings, WithinYears):
    model: Literal["tag_recovery"] = "tag_recovery"
    reporting_rate: Rate | None = None
    reporting_rate_range: list[Rate] = Field(default=[], max_length=50)
    reward_reporting_rate: Rate = 1.0
    tag_retention: Rate = 1.0
    overdispersed: bool = False
