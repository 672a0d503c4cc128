"""A catch-at-age assessment's settings. docs/catch-at-age.md describes each."""

from typing import Literal, Self

from pydantic import Field, NonNegativeInt, PositiveFloat, model_validator

from analysis_py.errors import suggestion
from analysis_py.settings.at_age import SettingsAtAge
from analysis_py.settings.catch_at_age_parts import (
    ESTIMATED,
    ONE,
    Curve,
    Fleet,
    Parameter,
    Part,
    PositiveByYear,
    RecruitIndex,
    Selectivity,
    Survey,
    Weighted,
)
from analysis_py.settings.evaluation import Evaluation

LEAST_STEEPNESS = 0.20001


class Recruitment(Weighted):
    sd: PositiveByYear = Field(default={0: 1.0})
    deviations: bool = True
    sum_to_zero: bool = True
    unfished: Parameter = ESTIMATED
    unfished_is: Literal["recruits", "spawning_biomass"] = "recruits"
    steepness: Parameter = ONE
    add_log_expected: bool = False

    @model_validator(mode="after")
    def _can_be_estimated(self) -> Self:
        if self.steepness.start is not None and not 0.2 < self.steepness.start <= 1:
            raise ValueError("steepness must be above 0.2 and at most 1")
        if not self.sum_to_zero and not self.weight and self.unfished.estimate:
            raise ValueError("with a lambda of 0, the deviations must sum to zero")
        return self


class InitialAbundance(Weighted):
    start: list[PositiveFloat] | None = None
    estimate: bool = True
    prior: Literal["none", "decline", "equilibrium", "start"] = "decline"
    sd: PositiveFloat = 1.0
    add_log_expected: bool = False

    @model_validator(mode="after")
    def _has_what_it_needs(self) -> Self:
        if self.start is None and (self.prior == "start" or not self.estimate):
            raise ValueError("start, the numbers at every age, is needed to fix them or as a prior")
        if self.prior not in ("equilibrium", "start"):
            self.refuse({"add_log_expected"}, f"with the prior {self.prior}")
        return self


class NewSeries(Part):
    survey: Survey = Survey()
    recruit_index: RecruitIndex = RecruitIndex()

    @model_validator(mode="after")
    def _names_no_series(self) -> Self:
        for pattern in (self.survey, self.recruit_index):
            pattern.refuse({"series", "report_id", "age"}, "in a pattern for any new series")
        return self


class PetersonReilly(Weighted):
    lag_years: NonNegativeInt = 9


class Settings(SettingsAtAge):
    fleets: dict[str, Fleet] = Field(min_length=1)
    surveys: dict[str, Survey] = Field(default={})
    recruit_indices: dict[str, RecruitIndex] = Field(default={})
    new_series: NewSeries | None = None
    recruitment: Recruitment = Recruitment()
    initial_abundance: InitialAbundance = InitialAbundance()
    highest_f: PositiveFloat | None = None

    iterate_lambdas: bool = False
    iterate_sample_sizes: Literal["mcallister_ianelli", "francis"] | None = None
    peterson_reilly: PetersonReilly | None = None

    jitters: int = Field(default=0, ge=0, le=1000)
    profiles: list[str] = Field(default=[])
    evaluation: Evaluation | None = None

    def selectivities(self) -> dict[str, Selectivity]:
        gears: dict[str, Fleet | Survey] = {**self.fleets, **self.surveys}
        return {name: gear.selectivity for name, gear in gears.items() if gear.selectivity}

    def curves(self) -> list[tuple[str, Curve]]:
        return [
            (gear, curve)
            for gear, selectivity in self.selectivities().items()
            for curve in (selectivity, *selectivity.changes.values())
        ]

    def _problems(self) -> list[str]:
        problems = [*self._name_problems(), *self._age_problems()]
        if self.peterson_reilly and not self.recruit_indices:
            problems.append("peterson_reilly needs recruit_indices to build its index from")
        return problems

    def _name_problems(self) -> list[str]:
        curve_names = [curve.name for _, curve in self.curves() if curve.name]
        discards = [f"{name}_discards" for name, fleet in self.fleets.items() if fleet.discards]
        names = [*self.fleets, *self.surveys, *self.recruit_indices, *discards, *curve_names]
        problems = [f"'{n}' names two things" for n in dict.fromkeys(names) if names.count(n) > 1]
        own = [gear for gear, each in self.selectivities().items() if not each.same_as]
        borrowers = {
            gear for gear, curve in self.curves() if curve.same_as not in (None, *curve_names)
        }
        known = [*curve_names, *(gear for gear in self.selectivities() if gear not in borrowers)]
        return problems + [
            f"{gear}: same_as is '{curve.same_as}', which is no named curve, nor a fleet or survey"
            f" with a selectivity of its own.{suggestion(curve.same_as, own + curve_names)}"
            for gear, curve in self.curves()
            if curve.same_as and curve.same_as not in known
        ]

    def _age_problems(self) -> list[str]:
        ages = self.model_ages
        gears: dict[str, Fleet | Survey] = {**self.fleets, **self.surveys}
        spans = {f"{name}.ages": gear.ages for name, gear in gears.items()}
        named = [(f"{gear}.selectivity", a) for gear, curve in self.curves() for a in curve.values]
        shares = {
            f"{n}.discards.released": f.discards.released
            for n, f in self.fleets.items()
            if f.discards
        }
        problems = self._outside_the_ages(spans, named, shares)
        if (start := self.initial_abundance.start) is not None and len(start) != len(ages):
            problems.append(f"initial_abundance.start needs a value for each of {len(ages)} ages")
        for gear, curve in self.curves():
            for middle in (curve.age_50, curve.falling_age_50):
                if middle.start is not None and middle.start < ages[0] - 1:
                    problems.append(f"{gear}: an age at 50% cannot be below {ages[0] - 1}")
        return problems
