"""The settings that both catch-at-age models have. docs/catch-at-age.md describes each."""

import json
from functools import reduce
from typing import Any, Literal, Self

from pydantic import Field, NonNegativeInt, ValidationError, field_validator, model_validator

from analysis_py.settings.base import AssessmentSettings, merged
from analysis_py.settings.catch_at_age_parts import Part, SharesByYear, Span
from analysis_py.settings.ensemble import Changes, Choices, choice_problems, members_of
from analysis_py.units import StockUnits

OLDEST_AGE = 100


class Ages(Part):
    first: NonNegativeInt
    last: int = Field(le=OLDEST_AGE)

    @model_validator(mode="after")
    def _has_a_plus_group(self) -> Self:
        if self.last <= self.first:
            raise ValueError("last, the plus group, must be older than first")
        return self


class Report(Part):
    ages: Span = Span()
    f_ages: Span | None = None
    f_weighting: Literal["none", "numbers", "biomass"] = "none"
    numbers_unit: str = "fish"
    weight_unit: str = "kg"
    spawning_unit: str | None = None

    @property
    def units(self) -> StockUnits:
        spawning = self.spawning_unit or self.weight_unit
        return StockUnits(self.numbers_unit, self.weight_unit, spawning)

    @model_validator(mode="after")
    def _has_ages_to_weigh(self) -> Self:
        if self.f_ages is None:
            self.refuse({"f_weighting"}, "without f_ages")
        return self


class Review(Part):
    """The checks of docs/review.md."""

    one_step_residuals: bool = True
    hindcasts: int = Field(default=5, ge=0, le=100)
    leave_out: bool = True
    aic: bool = True
    self_tests: int = Field(default=20, ge=0, le=1000)
    seed: NonNegativeInt = 1


class SettingsAtAge(AssessmentSettings):
    ages: Ages
    years: Span = Span()
    spawning_time: SharesByYear = Field(default={0: [0.0]})
    f_before_spawning: SharesByYear | None = None
    natural_mortality_factor: float = Field(default=1.0, gt=0, le=10)
    natural_mortality_from: str | None = None
    report: Report = Report()

    retrospective_peels: int = Field(default=0, ge=0, le=100)
    sensitivities: dict[str, dict[str, Any]] = Field(default={})
    ensemble: Choices = Field(default={})
    review: Review | None = None

    @property
    def model_ages(self) -> range:
        return range(self.ages.first, self.ages.last + 1)

    @property
    def reported_ages(self) -> range:
        return self.report.ages.within(self.ages.first, self.ages.last)

    def sensitivity(self, name: str) -> Self:
        """These settings with one sensitivity's changes."""
        return self._changed([self.sensitivities[name]])

    def members(self) -> dict[str, Self]:
        """The settings of each member of the ensemble, by its name."""
        return {name: self._changed(each) for name, each in members_of(self.ensemble).items()}

    def _changed(self, changes: list[Changes]) -> Self:
        variants = {"sensitivities", "ensemble", "review"}
        own = json.loads(self.model_dump_json(exclude_unset=True, by_alias=True, exclude=variants))
        return self.model_validate(reduce(merged, json.loads(json.dumps(changes)), own))

    @field_validator("review", mode="before")
    @classmethod
    def _review_from_flag(cls, given: Any) -> Any:
        if isinstance(given, bool):
            return {} if given else None
        if not isinstance(given, dict | Review | None):
            raise ValueError("write true, false, or a choice such as {self_tests: 100}")
        return given

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        if problems := self._problems() or self._variant_problems():
            raise ValueError("; ".join(problems))
        return self

    def _problems(self) -> list[str]:
        """What is wrong with a model's own settings, taken together."""
        raise NotImplementedError

    def _outside_the_ages(
        self, spans: dict[str, Span], named: list[tuple[str, int]], shares: dict[str, SharesByYear]
    ) -> list[str]:
        """Among these spans, ages and shares by age, and those that every model has."""
        ages, report = self.model_ages, self.report
        spans = spans | {"report.ages": report.ages, "report.f_ages": report.f_ages or Span()}
        ends = [(place, age) for place, span in spans.items() for age in (span.first, span.last)]
        spawning = {
            "spawning_time": self.spawning_time,
            "f_before_spawning": self.f_before_spawning,
        }
        return [
            f"{place} has age {age}, outside the model's {ages[0]} to {ages[-1]}"
            for place, age in (*ends, *named)
            if age is not None and age not in ages
        ] + [
            f"{place} needs one value, or one for each of the {len(ages)} ages"
            for place, by_year in {**spawning, **shares}.items()
            if any(len(values) not in (1, len(ages)) for values in (by_year or {}).values())
        ]

    def _variant_problems(self) -> list[str]:
        if problems := list(choice_problems(self.ensemble)):
            return problems
        for name, changes in self.sensitivities.items():
            problems += self._faults(f"sensitivity '{name}'", [changes])
        # One fault in an option is in many members, so only the first such member is named.
        for name, options in members_of(self.ensemble).items():
            if faults := self._faults(f"ensemble member '{name}'", options):
                return problems + faults
        return problems + self._pooling_problems()[:1]

    def _faults(self, variant: str, changes: list[Changes]) -> list[str]:
        try:
            self._changed(changes)
        except ValidationError as error:
            return [
                f"{variant}, {'.'.join(map(str, fault['loc']))}: {fault['msg']}"
                for fault in error.errors()
            ]
        return []

    def _pooling_problems(self) -> list[str]:
        problems, first_named = [], dict[str, str]()
        for name, member in self.members().items():
            if (member.reported_ages, member.report.units) != (
                self.reported_ages,
                self.report.units,
            ):
                problems.append(f"ensemble member '{name}' must report the same ages and units")
            if (twin := first_named.setdefault(member.model_dump_json(), name)) != name:
                problems.append(f"the ensemble's members '{twin}' and '{name}' are the same fit")
        return problems
