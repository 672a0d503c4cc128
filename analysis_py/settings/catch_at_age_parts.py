"""The parts of a catch-at-age assessment's settings. docs/catch-at-age.md describes each."""

from functools import cache
from typing import Annotated, Any, Final, Literal, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    TypeAdapter,
    model_validator,
)

from analysis_py.settings.base import StrictSettings


def _as_list(given: object) -> object:
    return given if isinstance(given, list | tuple) else [given]


def _from_the_start(given: object) -> object:
    return given if isinstance(given, dict) else {0: given}


def _not_estimated(given: object) -> object:
    if given == ESTIMATE:
        raise ValueError(
            "give a number: F would follow the harvest exactly, so its sd cannot be estimated"
        )
    return given


def _or_estimate(kind: Any) -> BeforeValidator:
    """Any other value is checked as `kind` alone, so that a fault is told once."""

    def check(given: object) -> object:
        if given == ESTIMATE:
            return given
        if isinstance(given, dict) and ESTIMATE in given.values():
            raise ValueError(f"'{ESTIMATE}' holds for all years, and cannot be given by year")
        if isinstance(given, str) and given.isalpha():
            raise ValueError(f"give a number, or '{ESTIMATE}'")
        return adapter().validate_python(given)

    adapter = cache(lambda: TypeAdapter(kind, config=ConfigDict(allow_inf_nan=False)))
    return BeforeValidator(check)


ESTIMATE: Final = "estimate"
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
_Estimate = Literal["estimate"]
_Correlation = Annotated[float, Field(gt=-1, lt=1)]
Correlation = Annotated[_Correlation | _Estimate, _or_estimate(_Correlation)]
Sd = Annotated[PositiveFloat | _Estimate, _or_estimate(PositiveFloat)]
SdOrZero = Annotated[NonNegativeFloat | _Estimate, _or_estimate(NonNegativeFloat)]
SdByYear = Annotated[PositiveByYear | _Estimate, _or_estimate(PositiveByYear)]
SdOrZeroByYear = Annotated[NonNegativeByYear | _Estimate, _or_estimate(NonNegativeByYear)]


class Part(StrictSettings):
    model_config = ConfigDict(validate_default=True)

    def refuse(self, names: set[str], reason: str) -> None:
        if given := sorted(names & self.model_fields_set):
            spelled = (type(self).model_fields[name].alias or name for name in given)
            raise ValueError(f"{', '.join(spelled)} cannot be used {reason}")

    @property
    def needs_random_effects(self) -> bool:
        """Whether this part itself, apart from the parts within it, does."""
        return ESTIMATE in (getattr(self, name, None) for name in ("sd", "step_sd"))


class Weighted(Part):
    weight: NonNegativeFloat = Field(default=1.0, alias="lambda")


class Deviations(Part):
    sd: Sd = ESTIMATE
    correlation: Correlation = 0.0

    @property
    def needs_random_effects(self) -> bool:
        return True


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
    taken_from: str | None = None

    @property
    def has_estimates(self) -> bool:
        named = [getattr(self, name) for name in CURVE_PARAMETERS[self.form]]
        is_own = not (self.same_as or self.taken_from)
        return is_own and any(each.estimate for each in (*named, *self.values.values()))

    @model_validator(mode="after")
    def _suits_its_form(self) -> Self:
        if self.same_as:
            self.refuse(set(Curve.model_fields) - {"same_as"}, "with same_as")
            return self
        if self.taken_from:
            self.refuse(set(Curve.model_fields) - {"taken_from", "name"}, "with taken_from")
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
    deviations: Deviations | None = None

    @model_validator(mode="after")
    def _can_vary(self) -> Self:
        if not self.deviations:
            return self
        own: list[Curve] = [
            self,
            *(each for each in self.changes.values() if each.model_fields_set),
        ]
        if any(curve.form == "double_logistic" for curve in own):
            # The age of its peak jumps, and the marginal likelihood with it.
            raise ValueError("deviations cannot be used with the form double_logistic; use by_age")
        if not any(curve.has_estimates for curve in own):
            raise ValueError(
                "deviations need a curve of its own with a parameter that is estimated"
            )
        return self


class Catchability(Weighted):
    form: Literal["constant", "blocks", "random_walk"] = "constant"
    first: Parameter = ESTIMATED
    changes: list[int] = Field(default=[])
    sd: Sd = 0.1
    step: Literal["year", "observation"] = "year"
    sum_to_zero: bool = False

    @property
    def needs_random_effects(self) -> bool:
        return self.form == "random_walk" and self.sd == ESTIMATE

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
    sd: Annotated[NonNegativeByYear, BeforeValidator(_not_estimated)] = Field(default={0: 0.1})
    offset: NonNegativeFloat = 0.0


class Index(Total):
    sd: SdOrZeroByYear = Field(default={0: 0.3})  # type: ignore[assignment]


class Composition(Weighted):
    likelihood: Literal["multinomial", "lognormal", "dirichlet_multinomial", "logistic_normal"] = (
        "multinomial"
    )
    measure: Measure = "numbers"
    sample_size: NonNegativeByYear = Field(default={0: 50.0})
    sd: SdByYear = Field(default={0: 0.3})
    offset: NonNegativeFloat = 0.0

    @property
    def weighs_itself(self) -> bool:
        return self.likelihood in ("dirichlet_multinomial", "logistic_normal")

    @property
    def needs_random_effects(self) -> bool:
        return self.weighs_itself or (self.likelihood == "lognormal" and self.sd == ESTIMATE)

    @model_validator(mode="after")
    def _suits_its_likelihood(self) -> Self:
        if "likelihood" not in self.model_fields_set:
            self.refuse({"sd", "offset"}, "with the multinomial likelihood")
        if self.weighs_itself:
            self.refuse({"sd", "offset"}, f"with {self.likelihood}, which estimates its own weight")
        return self


class MeanAge(Weighted):
    sd: SdByYear = Field(default={0: 0.07})


class Effort(Weighted):
    sd: SdOrZero = 0.15
    sum_to_zero: bool = False
    gear: Names | None = None


class FishingMortality(Weighted):
    first: Parameter = ESTIMATED
    constant: bool = False
    step_sd: Sd | None = None
    gap_sd: PositiveFloat = 0.25

    @model_validator(mode="after")
    def _has_steps_to_weigh(self) -> Self:
        if self.step_sd is None:
            self.refuse({"weight"}, "without step_sd")
        if self.constant and self.step_sd == ESTIMATE:
            raise ValueError("a constant F has no step_sd to estimate")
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
            if self.fishing_mortality.step_sd == ESTIMATE:
                raise ValueError(
                    "with effort, estimate the sd of effort or catchability, not step_sd"
                )
        else:
            self.refuse({"catchability"}, "in a fleet without effort")
        return self


class Survey(Part):
    series: str | None = None
    taken_from: str | None = None
    report_id: str | None = None
    ages: Span = Span()
    timing: Annotated[float, Field(ge=-1, le=2)] | Literal["mean"] = 0.5
    index: Index = Index()
    catchability: Catchability = Catchability()
    composition: Composition = Composition()
    selectivity: Selectivity | None = None


class RecruitIndex(Weighted):
    series: str | None = None
    taken_from: str | None = None
    report_id: str | None = None
    earlier_reports: bool = False
    age: int | None = Field(default=None, ge=0)
    sd: SdOrZeroByYear = Field(default={0: 0.5})
    offset: NonNegativeFloat = 0.0
    power: Parameter = ONE
