"""Settings of the Bayesian Schaefer surplus production model."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, NonNegativeFloat, PositiveFloat, model_validator

from analysis_py.science.surplus_production.priors import MSY_LOG_SD
from analysis_py.settings.base import AssessmentSettings, StrictSettings

_HIGHEST_R = 3


def _ascending(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] >= bounds[1]:
        raise ValueError("a range is [low, high], with low below high")
    return bounds


def _growth_rates(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[1] > _HIGHEST_R:
        raise ValueError(f"r is a rate per year, such as [0.2, 0.8], and at most {_HIGHEST_R}")
    return bounds


def _shares_of_capacity(bounds: tuple[float, float]) -> tuple[float, float]:
    low, high = bounds
    mean, sd = (low + high) / 2, (high - low) / 3.92
    # Otherwise no beta distribution has this mean and SD.
    if high > 1.1 or mean * (1 - mean) <= sd**2:
        raise ValueError("depletion is biomass over carrying capacity, between 0 and 1")
    return bounds


Range = Annotated[tuple[PositiveFloat, PositiveFloat], AfterValidator(_ascending)]
DepletionRange = Annotated[
    tuple[NonNegativeFloat, PositiveFloat],
    AfterValidator(_ascending),
    AfterValidator(_shares_of_capacity),
]


class Index(StrictSettings):
    """A series of survey_index, or the catch rate of a gear from harvest and effort."""

    series: str | None = None
    report_id: str | None = Field(default=None, description="Default: the newest with the series.")
    gear: str | None = None
    agency: str | None = Field(default=None, description="Default: all that use the gear.")
    name: str | None = Field(
        default=None, description="Advice adds up the areas' fits whose indices share a name."
    )
    first_year: int | None = Field(default=None, description="Earlier values are left out.")
    is_biomass: bool = Field(default=False, description="It is absolute, in the catch's unit.")
    effort_creep_percent: float = Field(default=0, gt=-20, lt=20)

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.series is None) == (self.gear is None):
            raise ValueError("give either 'series' (in survey_index) or 'gear' (its catch rate)")
        if (self.series and self.agency) or (self.gear and self.report_id):
            raise ValueError("'agency' goes with 'gear', and 'report_id' with 'series'")
        if self.is_biomass and self.gear:
            raise ValueError("a gear's catch rate is not a biomass")
        if self.is_biomass and self.effort_creep_percent:
            raise ValueError("effort creep applies to a catch rate, not to a biomass")
        return self


class Priors(StrictSettings):
    """Ranges that hold about 95% of the prior. Depletion is biomass over carrying capacity."""

    resilience: Literal["high", "medium", "low", "very_low"] | None = None
    r: Annotated[Range, AfterValidator(_growth_rates)] | None = Field(
        default=None, description="Replaces the range that resilience gives."
    )
    carrying_capacity: Range | None = Field(
        default=None, description="In the catch's unit. Default: derived from the catch and r."
    )
    msy_log_sd: float = Field(
        default=MSY_LOG_SD, ge=0.05, le=3, description="Width of the prior that the catch gives."
    )
    # Above 0, because the first year's state is lognormal.
    start_depletion: Annotated[Range, AfterValidator(_shares_of_capacity)] | None = None
    intermediate_year: int | None = None
    intermediate_depletion: DepletionRange | None = None
    end_depletion: DepletionRange | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.r is None and self.resilience is None:
            raise ValueError("give 'r' as [low, high], or 'resilience'")
        if self.carrying_capacity and self.msy_log_sd != MSY_LOG_SD:
            raise ValueError("'carrying_capacity' replaces the prior that 'msy_log_sd' widens")
        if self.intermediate_depletion and self.intermediate_year is None:
            raise ValueError("'intermediate_depletion' needs its 'intermediate_year'")
        return self


class Settings(AssessmentSettings):
    area: str | None = Field(default=None, description="Fit this area's catch, from area_harvest.")
    first_year: int | None = Field(default=None, description="Default: where the catch starts.")
    last_year: int | None = Field(default=None, description="Default: where the catch ends.")
    catch_unit: Literal["kg", "t", "lb", "fish"] = "kg"
    index: Index
    priors: Priors
    retrospective_peels: int = Field(default=0, ge=0)
    seed: int = Field(default=1, ge=0)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValueError("'first_year' is after 'last_year'")
        if self.area and (self.catch_unit == "fish" or self.index.gear):
            raise ValueError("an area's catch is a weight, and its index must be a 'series'")
        return self

    @property
    def index_name(self) -> str:
        index = self.index
        source = index.series or "_".join(filter(None, (index.agency, index.gear)))
        return index.name or (source.removesuffix(f"_{self.area}") if self.area else source)
