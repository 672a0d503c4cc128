"""The settings that every assessment has."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

_LAST_YEAR = 9999


class StrictSettings(BaseModel):
    """A misspelled setting is an error, never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class AssessmentSettings(StrictSettings):
    assessment_id: str = Field(description="Defaults to the file's name.")
    model: str
    stock_id: str
    indicative: bool = Field(
        default=False, description="Mark it indicative whatever its data; a failure stops nothing."
    )
    simulated: bool = Field(default=False, description="Its data are simulated.")
    only_with_data: bool = Field(
        default=False, description="Skip it, without error, until its data are supplied."
    )
    caveat: str | None = Field(default=None, description="Shown wherever its results are.")


class WithinYears(StrictSettings):
    """For a fit that can be held to some years' records."""

    first_year: int | None = Field(default=None, ge=1, le=_LAST_YEAR)
    last_year: int | None = Field(default=None, ge=1, le=_LAST_YEAR)

    @property
    def year_limits(self) -> tuple[int, int]:
        return self.first_year or 1, self.last_year or _LAST_YEAR

    @property
    def years_named(self) -> str:
        return " within 'first_year' and 'last_year'" * bool(self.first_year or self.last_year)

    @model_validator(mode="after")
    def _years_ascend(self) -> Self:
        if self.year_limits[0] > self.year_limits[1]:
            raise ValueError("first_year is after last_year")
        return self


def merged(base: dict[Any, Any], changes: dict[Any, Any]) -> dict[Any, Any]:
    """Mappings merge key by key, and a null takes a key away; anything else is replaced."""
    result = dict(base)
    for key, value in changes.items():
        if value is None and key in base:
            del result[key]
        elif isinstance(value, dict) and isinstance(base.get(key), dict):
            result[key] = merged(base[key], value)
        else:
            result[key] = value
    return result
