"""The parts of a catch-at-age assessment's settings. docs/catch-at-age.md describes each."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    model_validator,
)

from analysis_py.settings.base import StrictSettings


def _as_list(given: object) -> object:
    return given if isinstance(given, list | tuple) else [given]


def _from_the_start(given: object) -> object:
    return given if isinstance(given, dict) else {0: given}


Share = Annotated[float, Field(ge=0, le=1)]
Names = Annotated[list[str], BeforeValidator(_as_list), Field(min_length=1)]
Units = Annotated[list[int], BeforeValidator(_as_list), Field(min_length=1)]
# One value, or values by the year from which each holds; the earliest also holds before its year.
_BY_YEAR = BeforeValidator(_from_the_start)
PositiveByYear = Annotated[dict[int, PositiveFloat], _BY_YEAR, Field(min_length=1)]
NonNegativeByYear = Annotated[dict[int, NonNegativeFloat], _BY_YEAR, Field(min_length=1)]
# Each value is one share for all ages, or a list with one for each age.
SharesByYear = Annotated[
    dict[int, Annotated[list[Share], BeforeValidator(_as_list)]], _BY_YEAR, Field(min_length=1)
]
Measure = Literal["numbers", "weight"]


class Part(StrictSettings):
    model_config = ConfigDict(validate_default=True)

    def refuse(self, names: set[str], reason: str) -> None:
        if given := sorted(names & self.model_fields_set):
            spelled = (type(self).model_fields[name].alias or name for name in given)
            raise ValueError(f"{', '.join(spelled)} cannot be used {reason}")


class Weighted(Part):
    weight: NonNegativeFloat = Field(default=1.0, alias="lambda")


class Span(Part):
    first: int | None = Field(default=None, ge=0)
    last: int | None = Field(default=None, ge=0)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first is not None and self.last is not None and self.first > self.last:
            raise ValueError("first cannot be after last")
        return self

    def within(self, first: int, last: int) -> range:
        low = first if self.first is None else max(first, self.first)
        return range(low, 1 + (last if self.last is None else min(last, self.last)))


class Parameter(Weighted):
    """A bare number is fixed, and the word 'estimate' is estimated from a start of ours."""

    start: NonNegativeFloat | None = None
    estimate: bool = True
    prior_sd: PositiveFloat | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_short_form(cls, given: Any) -> Any:
        if isinstance(given, int | float) and not isinstance(given, bool):
            return {"start": given, "estimate": False}
        if isinstance(given, str) and given != "estimate":
            raise ValueError("give a number to fix it, 'estimate', or {start: ..., prior_sd: ...}")
        return {} if given == "estimate" else given

    @model_validator(mode="after")
    def _has_what_it_needs(self) -> Self:
        if self.start is None and not self.estimate:
            raise ValueError("a parameter that is not estimated needs a start, which is its value")
        if self.prior_sd and not (self.start and self.estimate):
            raise ValueError("prior_sd needs an estimated parameter whose start is above zero")
        if not self.prior_sd:
            self.refuse({"weight"}, "without prior_sd")
        return self


ESTIMATED = Parameter()
ONE = Parameter(start=1.0, estimate=False)

CURVE_PARAMETERS = {
    "by_age": (),
    "logistic": ("age_50", "width"),
    "double_logistic": ("age_50", "width", "falling_age_50", "falling_width"),
}


class Curve(Part):
    form: Literal["by_age", "logistic", "double_logistic"] = "logistic"
    values: dict[int, Parameter] = Field(default={})
    maximum: PositiveFloat | None = None
    age_50: Parameter = ESTIMATED
    width: Parameter = ESTIMATED
    falling_age_50: Parameter = ESTIMATED
    falling_width: Parameter = ESTIMATED
    name: str | None = None
    same_as: str | None = None

    @model_validator(mode="after")
    def _suits_its_form(self) -> Self:
        if self.same_as:
            self.refuse(set(Curve.model_fields) - {"same_as"}, "with same_as")
            return self
        unused = set(CURVE_PARAMETERS["double_logistic"]) - set(CURVE_PARAMETERS[self.form])
        if self.form != "by_age":
            unused |= {"values", "maximum"}
        self.refuse(unused, f"with the form {self.form}")
        if self.form == "by_age" and not any(v.estimate or v.start for v in self.values.values()):
            raise ValueError("the form by_age needs values, such as {2: estimate, 3: 1}")
        if not all(each.estimate or each.start for each in (self.width, self.falling_width)):
            raise ValueError("a width must be above zero")
        return self


class Selectivity(Curve):
    changes: dict[int, Curve] = Field(default={})


class Catchability(Weighted):
    form: Literal["constant", "blocks", "random_walk"] = "constant"
    first: Parameter = ESTIMATED
    changes: list[int] = Field(default=[])
    sd: PositiveFloat = 0.1
    step: Literal["year", "observation"] = "year"
    sum_to_zero: bool = False

    @model_validator(mode="after")
    def _suits_its_form(self) -> Self:
        # Settings of another form are let be, so that a sensitivity can change the form alone.
        if self.form == "blocks" and not self.changes:
            raise ValueError("the form blocks needs changes, the first year of each later block")
        if "form" not in self.model_fields_set:
            self.refuse({"changes", "sd", "step", "sum_to_zero", "weight"}, "without a form")
        return self


class Total(Weighted):
    measure: Measure = "numbers"
    sd: NonNegativeByYear = Field(default={0: 0.1})
    offset: NonNegativeFloat = 0.0


class Index(Total):
    sd: NonNegativeByYear = Field(default={0: 0.3})


class Composition(Weighted):
    likelihood: Literal["multinomial", "lognormal"] = "multinomial"
    measure: Measure = "numbers"
    sample_size: NonNegativeByYear = Field(default={0: 50.0})
    sd: PositiveByYear = Field(default={0: 0.3})
    offset: NonNegativeFloat = 0.0

    @model_validator(mode="after")
    def _suits_its_likelihood(self) -> Self:
        if "likelihood" not in self.model_fields_set:
            self.refuse({"sd", "offset"}, "with the multinomial likelihood")
        return self


class MeanAge(Weighted):
    sd: PositiveByYear = Field(default={0: 0.07})


class Effort(Weighted):
    sd: NonNegativeFloat = 0.15
    sum_to_zero: bool = False
    gear: Names | None = None


class FishingMortality(Weighted):
    first: Parameter = ESTIMATED
    constant: bool = False
    step_sd: PositiveFloat | None = None
    gap_sd: PositiveFloat = 0.25

    @model_validator(mode="after")
    def _has_steps_to_weigh(self) -> Self:
        if self.step_sd is None:
            self.refuse({"weight"}, "without step_sd")
        return self


class Discards(Part):
    gear: Names
    released: SharesByYear
    release_mortality: Share
    total: Total = Total()
    composition: Composition = Composition()


class Fleet(Part):
    agency: Names | None = None
    gear: Names | None = None
    management_unit: Units | None = None
    years: Span = Span()
    ages: Span = Span()
    harvest: Total = Total()
    effort: Effort | None = None
    catchability: Catchability = Catchability()
    fishing_mortality: FishingMortality = FishingMortality()
    composition: Composition = Composition()
    mean_age: MeanAge | None = None
    selectivity: Selectivity = Selectivity()
    discards: Discards | None = None

    @model_validator(mode="after")
    def _has_one_source_of_mortality(self) -> Self:
        if self.effort:
            self.fishing_mortality.refuse({"first", "constant"}, "in a fleet with effort")
        else:
            self.refuse({"catchability"}, "in a fleet without effort")
        return self


class Survey(Part):
    series: str | None = None
    report_id: str | None = None
    ages: Span = Span()
    timing: Annotated[float, Field(ge=-1, le=2)] | Literal["mean"] = 0.5
    index: Index = Index()
    catchability: Catchability = Catchability()
    composition: Composition = Composition()
    selectivity: Selectivity | None = None


class RecruitIndex(Weighted):
    series: str | None = None
    report_id: str | None = None
    earlier_reports: bool = False
    age: int | None = Field(default=None, ge=0)
    sd: NonNegativeByYear = Field(default={0: 0.5})
    offset: NonNegativeFloat = 0.0
    power: Parameter = ONE
