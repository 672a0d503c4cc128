"""A state-space assessment's settings. docs/state-space.md describes each."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeInt, model_validator

from analysis_py.settings.at_age import SettingsAtAge
from analysis_py.settings.catch_at_age_parts import Names, Part, Share, Span, Units

OWN, NONE = "own", "none"
# What a model.cfg has for each choice.
SAM_CODES: dict[str, dict[str, int | str]] = {
    "recruitment": {"random_walk": 0, "ricker": 1, "beverton_holt": 2},
    "f_correlation": {"none": 0, "equal": 1, "neighbours": 2},
    "correlation": {"none": "ID", "neighbours": "AR", "free": "US"},
    "measures": {
        **{"numbers_at_age": -1, "spawning_biomass": 0, "harvest_weight": 1},
        **{"biomass": 5, "abundance": 6, "fishing_mortality": 10},
    },
}
TIMED_MEASURES = ("numbers_at_age", "biomass", "abundance")


def _as_groups(given: Any) -> Any:
    if isinstance(given, list) and all(type(age) is int for age in given):
        if given != sorted(set(given)):
            raise ValueError("list the first age of each group once, youngest first")
        return dict.fromkeys(given, OWN)
    if not isinstance(given, dict):
        raise ValueError(
            "list the first age of each group, such as [2, 3, 5]. The values are estimated"
        )
    return given


# By the first age of each group of ages that share a parameter: OWN, NONE, or a name that other
# groups may have too. The first group also takes any younger ages.
Groups = Annotated[
    dict[NonNegativeInt, Annotated[str, Field(coerce_numbers_to_str=True)]],
    BeforeValidator(_as_groups),
    Field(min_length=1),
]
ALL_AGES = {0: OWN}


class Observed(Part):
    ages: Span = Span()
    sd_groups: Groups = Field(default=ALL_AGES)
    correlation: Literal["none", "neighbours", "free"] = "none"
    correlation_groups: Groups = Field(default=ALL_AGES)
    peel_from: int | None = None

    @model_validator(mode="after")
    def _suits_its_correlation(self) -> Self:
        # Beside a correlation that is named they are let be, so that a sensitivity can change it.
        if "correlation" not in self.model_fields_set:
            self.refuse({"correlation_groups"}, "without 'correlation: neighbours'")
        return self


class Fleet(Observed):
    agency: Names | None = None
    gear: Names | None = None
    management_unit: Units | None = None
    f_groups: Groups | None = None
    f_step_groups: Groups = Field(default=ALL_AGES)
    f_correlation: Literal["none", "equal", "neighbours"] = "neighbours"
    scale_groups: dict[int, Groups] = Field(default={})


class Survey(Observed):
    series: str | None = None
    report_id: str | None = None
    measures: Literal[
        "numbers_at_age",
        "spawning_biomass",
        "harvest_weight",
        "biomass",
        "abundance",
        "fishing_mortality",
    ] = "numbers_at_age"
    timing: Share = 0.5
    catchability_groups: Groups | None = None
    power_groups: Groups = Field(default={0: NONE})

    @property
    def is_at_age(self) -> bool:
        return self.measures == "numbers_at_age"

    @model_validator(mode="after")
    def _suits_what_it_measures(self) -> Self:
        unused = set() if self.measures in TIMED_MEASURES else {"timing"}
        if not self.is_at_age:
            unused |= {"ages", "correlation"}
        if self.measures not in ("numbers_at_age", "spawning_biomass"):
            unused.add("power_groups")
        self.refuse(unused, f"for an index of {self.measures}")
        return self


class Settings(SettingsAtAge):
    fleets: dict[str, Fleet] = Field(min_length=1)
    surveys: dict[str, Survey] = Field(default={})
    plus_group: bool = True
    recruitment: Literal["random_walk", "ricker", "beverton_holt"] = "random_walk"
    process_groups: Groups | None = None
    initial_means: bool = False
    fixed: dict[str, float] = Field(default={})

    @property
    def gears(self) -> dict[str, Observed]:
        return {**self.fleets, **self.surveys}

    def _problems(self) -> list[str]:
        groups = {"process_groups": self.process_groups} | {
            f"{gear}.{name}": getattr(each, name)
            for gear, each in self.gears.items()
            for name in each.model_fields_set
            if name.endswith("_groups") and name != "scale_groups"
        }
        groups |= {
            f"{gear}.scale_groups.{year}": each
            for gear, fleet in self.fleets.items()
            for year, each in fleet.scale_groups.items()
        }
        named = [(place, age) for place, each in groups.items() for age in each or ()]
        spans = {f"{name}.ages": gear.ages for name, gear in self.gears.items()}
        scaling = [name for name, fleet in self.fleets.items() if fleet.scale_groups]
        return [
            *(
                f"{name}.scale_groups needs a stock with one fleet"
                for name in scaling
                if len(self.fleets) > 1
            ),
            *(f"'{name}' names two things" for name in self.fleets if name in self.surveys),
            *self._outside_the_ages(spans, named, {}),
            *(
                f"{place} cannot have '{NONE}': every age needs that parameter"
                for place, each in groups.items()
                if place.endswith(("process_groups", "sd_groups", "step_groups", "ion_groups"))
                and NONE in (each or {}).values()
            ),
        ]
