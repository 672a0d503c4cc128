"""Settings of a fit of gill net selectivity. docs/net-selectivity.md describes each."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, NonNegativeFloat, PositiveFloat, field_validator

from analysis_py.settings.base import AssessmentSettings, StrictSettings, WithinYears

CurveName = Literal["normal_location", "normal_scale", "gamma", "lognormal", "binormal"]
Month = Annotated[int, Field(ge=1, le=12)]
# The least is more than any mesh in inches.
MeshMm = Annotated[float, Field(ge=10, le=1000)]


def _as_shares(given: object) -> object:
    return {given: 1} if isinstance(given, int | float) else given


class Commercial(StrictSettings):
    mesh_mm: Annotated[dict[MeshMm, PositiveFloat], BeforeValidator(_as_shares)] = Field(
        min_length=1, description="One mesh, or each mesh with its share of the effort."
    )
    mesh_type: Literal["stretched", "bar"] = "stretched"
    monthly_harvest: dict[Month, NonNegativeFloat] = Field(default={})

    @field_validator("monthly_harvest")
    @classmethod
    def _has_harvest(cls, by_month: dict[int, float]) -> dict[int, float]:
        if by_month and not any(by_month.values()):
            raise ValueError("some month must have a harvest above zero")
        return by_month


class Settings(AssessmentSettings, WithinYears):
    model: Literal["gill_net_selectivity"] = "gill_net_selectivity"
    survey: str | None = None
    fishing_power: Literal["equal", "mesh"] = "equal"
    length_class_mm: float = Field(default=10, ge=1, le=100)
    length_type: Literal["total", "fork"] = "total"
    curve: CurveName | None = Field(default=None, description="If not given, the best fitting.")
    least_selectivity: float = Field(default=0.1, gt=0, le=1)
    commercial: Commercial | None = None
