"""A catch-at-age assessment's settings. docs/catch-at-age.md describes each."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, NonNegativeInt, PositiveFloat, model_validator

from analysis_py.errors import suggestion
from analysis_py.settings.at_age import SettingsAtAge
from analysis_py.settings.catch_at_age_parts import (
    ESTIMATE,
    ESTIMATED,
    ONE,
    Composition,
    Correlation,
    Curve,
    Deviations,
    Fleet,
    Parameter,
    Part,
    RecruitIndex,
    SdByYear,
    Selectivity,
    Survey,
    Weighted,
)
from analysis_py.settings.evaluation import OptionalEvaluation

LEAST_STEEPNESS = 0.20001


class Recruitment(Weighted):
    sd: SdByYear = Field(default={0: 1.0})
    correlation: Correlation = 0.0
    deviations: bool = True
    sum_to_zero: bool = True
    unfished: Parameter = ESTIMATED
    unfished_is: Literal["recruits", "spawning_biomass"] = "recruits"
    steepness: Parameter = ONE
    add_log_expected: bool = False

    @property
    def needs_random_effects(self) -> bool:
        return self.sd == ESTIMATE or bool(self.correlation)

    @model_validator(mode="after")
    def _can_be_estimated(self) -> Self:
        if self.needs_random_effects and not (self.deviations and self.weight):
            raise ValueError("an estimated sd or a correlation needs deviations, and a lambda of 1")
        if self.steepness.start is not None and not 0.2 < self.steepness.start <= 1:
            raise ValueError("steepness must be above 0.2 and at most 1")
        if not self.sum_to_zero and not self.weight and self.unfished.estimate:
            raise ValueError("with a lambda of 0, the deviations must sum to zero")
        return self


class Survival(Deviations):
    bias_correction: bool = False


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
            pattern.refuse(
                {"series", "report_id", "age", "taken_from"}, "in a pattern for any new series"
            )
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
    standard_errors: Literal["replace", "add"] | None = None
    survival: Survival | None = None
    random_effects: bool = False

    iterate_lambdas: bool = False
    iterate_sample_sizes: Literal["mcallister_ianelli", "francis"] | None = None
    peterson_reilly: PetersonReilly | None = None

    jitters: int = Field(default=0, ge=0, le=1000)
    profiles: list[str] = Field(default=[])
    evaluation: OptionalEvaluation = None

    @property
    def has_random_effects(self) -> bool:
        """Whether the deviations are integrated out, and not estimated under a penalty."""
        # A pattern counts once a series has taken it.
        fitted = (part for _, part in _parts({**dict(self), "new_series": None}))
        return self.random_effects or any(part.needs_random_effects for part in fitted)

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
        problems = [*self._name_problems(), *self._age_problems(), *self._random_problems()]
        if self.peterson_reilly and not self.recruit_indices:
            problems.append("peterson_reilly needs recruit_indices to build its index from")
        return problems

    def _random_problems(self) -> Iterator[str]:
        parts = dict(_parts(dict(self)))
        causes = [place for place, part in parts.items() if part.needs_random_effects]
        for place in causes:
            part = parts[place]
            if getattr(part, "weight", 1) not in (0, 1):
                yield f"{place} estimates its own weight, so its lambda must be 1, or 0 for none"
            if self.iterate_sample_sizes and isinstance(part, Composition) and part.weighs_itself:
                yield f"{place} estimates its own weight, so drop iterate_sample_sizes"
            if self.peterson_reilly and isinstance(part, RecruitIndex):
                yield f"{place}.sd cannot be estimated: peterson_reilly fits one index for them all"
        if not (causes := causes or ["random_effects"] * self.random_effects):
            return
        refused = ["iterate_lambdas"] * self.iterate_lambdas + [
            f"{place}.{name}"
            for place, part in parts.items()
            for name in ("sum_to_zero", "add_log_expected")
            if name in part.model_fields_set and getattr(part, name) and getattr(part, "weight", 1)
        ]
        for name in refused:
            yield f"{name} must be false in a fit with random effects, which {causes[0]} asks for"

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


def _parts(values: dict[str, object], within: str = "") -> Iterator[tuple[str, Part]]:
    """Every part, however deep, by its place in the file."""
    for name, value in values.items():
        if isinstance(value, Part):
            yield f"{within}{name}", value
            yield from _parts(vars(value), f"{within}{name}.")
        elif isinstance(value, dict):
            yield from _parts(value, f"{within}{name}.")
