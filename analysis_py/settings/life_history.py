"""Settings of a life history assessment. Every one beyond the stock has a default."""

from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, field_validator, model_validator

from analysis_py.errors import suggestion
from analysis_py.settings.base import AssessmentSettings, StrictSettings


class NormalPrior(StrictSettings):
    """Cut off at zero."""

    mean: NonNegativeFloat
    sd: PositiveFloat


class Priors(StrictSettings):
    """One that is not given is weak, and scaled to the longest fish."""

    linf_mm: NormalPrior | None = None
    l0_mm: NormalPrior | None = None
    k_max: PositiveFloat | None = None
    sigma_max_mm: PositiveFloat | None = None


class Growth(Priors):
    female: Priors = Priors()
    male: Priors = Priors()


class Maturity(StrictSettings):
    years_to_spawning: float = Field(
        default=0, ge=0, le=2, description="Added to the recorded age to give age at spawning."
    )
    overdispersed: bool = Field(default=False, description="Quasibinomial, on binned fish.")
    length_bin_mm: PositiveFloat | None = None


class Traits(StrictSettings):
    """Inputs of the mortality estimators. One given here replaces the value from the fish."""

    max_age: PositiveFloat | None = None
    linf_mm: PositiveFloat | None = None
    growth_k: PositiveFloat | None = None
    t0: float | None = None
    age_50: PositiveFloat | None = None
    temperature_c: float | None = Field(default=None, gt=-3, lt=45)
    age: PositiveFloat | None = None
    length_mm: PositiveFloat | None = None
    winf_g: PositiveFloat | None = None
    weight_growth_k: PositiveFloat | None = None
    dry_weight_g: PositiveFloat | None = None
    wet_weight_g: PositiveFloat | None = None
    gonadosomatic_index: float | None = Field(default=None, gt=0, lt=1)

    def given(self) -> dict[str, float]:
        return self.model_dump(include=set(Traits.model_fields), exclude_none=True)


class GroupTraits(Traits):
    sex: Literal["female", "male"] | None = None
    area: str | None = None


class NaturalMortality(Traits):
    cv: float = Field(default=0, ge=0, le=2, description="Log SD around each estimator.")
    other_estimates: dict[str, PositiveFloat] = Field(
        default={}, description="M from elsewhere, by name; each has weight 1 by default."
    )
    weights: dict[str, NonNegativeFloat] = Field(default={}, description="By estimator name.")
    groups: tuple[GroupTraits, ...] = ()

    @field_validator("groups")
    @classmethod
    def _each_group_once(cls, groups: tuple[GroupTraits, ...]) -> tuple[GroupTraits, ...]:
        if len({(group.sex, group.area) for group in groups}) < len(groups):
            raise ValueError("two groups have the same sex and area")
        return groups

    @model_validator(mode="after")
    def _estimators_exist(self) -> Self:
        from analysis_py.science.life_history.mortality import ESTIMATORS

        for name in self.other_estimates:
            if name in ESTIMATORS:
                raise ValueError(f"'{name}' is a built-in estimator; give yours another name")
        known = [*ESTIMATORS, *self.other_estimates]
        for name in self.weights:
            if name not in known:
                raise ValueError(f"there is no estimator '{name}'.{suggestion(name, known)}")
        return self


class YearClasses(StrictSettings):
    youngest_age: int = Field(default=4, ge=0, le=200)
    oldest_age: int = Field(default=10, ge=0, le=200)
    span: float = Field(default=0.65, gt=0, le=1)
    series: str | None = Field(
        default=None, description="A series of survey_at_age to use in place of the fish."
    )

    @model_validator(mode="after")
    def _ages_ascend(self) -> Self:
        if self.youngest_age > self.oldest_age:
            raise ValueError("youngest_age is above oldest_age")
        return self


class Settings(AssessmentSettings):
    model: Literal["life_history"] = "life_history"
    species: str | None = Field(
        default=None, description="With `lake`: take all such fish; the stock need not be listed."
    )
    lake: str | None = None
    survey: str | None = Field(default=None, description="Only the fish of this survey.")
    first_year: int | None = None
    last_year: int | None = None
    recent_years: int | None = Field(
        default=None, ge=1, description="Fit growth and maturity to this many latest survey years."
    )
    min_fish: int = Field(default=20, ge=5)
    leave_out_flagged: bool = True
    seed: int = Field(default=1, ge=0)
    growth: Growth = Growth()
    maturity: Maturity = Maturity()
    natural_mortality: NaturalMortality = NaturalMortality()
    year_classes: YearClasses = YearClasses()

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.species is None) != (self.lake is None):
            raise ValueError("give both 'species' and 'lake', or neither")
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValueError("first_year is after last_year")
        return self
