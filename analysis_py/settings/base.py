"""The settings that every assessment has."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field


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
