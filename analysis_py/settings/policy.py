"""A harvest policy: one row of the harvest_policies table."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any, Literal, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from analysis_py.errors import DataError
from analysis_py.settings.base import StrictSettings

# Above this, hardly a fully selected fish survives the year: a larger F is a slip of the pen.
HIGHEST_F = 5.0

_NEEDED_BY_RULE = {
    "fixed_f": "target_f",
    "fraction_of_fmsy": "fmsy_fraction",
    "sliding_f": "sliding_f",
}

CurveName = Literal[
    "ricker_lognormal",
    "ricker_normal",
    "beverton_holt_lognormal",
    "beverton_holt_normal",
    "gamma",
    "ricker_ar1",
    "ricker_hierarchical",
    "ricker_state_space",
]


class Policy(StrictSettings):
    """docs/advice.md describes each column."""

    policy_id: str
    stock_id: str
    first_year: int | None = None
    rule: Literal["fixed_f", "fraction_of_fmsy", "sliding_f"]
    target_f: float | None = Field(default=None, ge=0, le=HIGHEST_F)
    fmsy_fraction: float | None = Field(default=None, ge=0, le=2)
    fixed_fmsy: float | None = Field(default=None, gt=0, le=HIGHEST_F)
    reestimate_fmsy: bool = False
    sliding_f: tuple[tuple[float, float], ...] | None = None
    categories: tuple[tuple[float, str], ...] = ()
    limit_reference: Literal["ssb0", "bmsy"] | None = None
    limit_fraction: float = Field(default=1.0, gt=0, le=2)
    p_star: float | None = Field(default=None, gt=0, lt=1)
    max_tac_change: float | None = Field(default=None, ge=0, le=1)
    p_star_waives_tac_change: bool = True
    stock_recruit_model: CurveName = "ricker_lognormal"
    bias_correct_alpha: bool = False
    rah_unit: Literal["fish", "lb", "kg"] | None = None
    assessment_id: str | None = None
    held_f_report_id: str | None = None
    description: str | None = None
    source: str | None = None
    report_id: str | None = Field(default=None, description="The report that a shipped one is of.")

    @property
    def held_f_by_abundance(self) -> tuple[tuple[float, float], ...]:
        """Points of fish and F, if the policy states its F and takes it from no estimate."""
        if self.fixed_fmsy and self.fmsy_fraction is not None:
            return ((0.0, self.fmsy_fraction * self.fixed_fmsy),)
        return self.sliding_f or (() if self.target_f is None else ((0.0, self.target_f),))

    @field_validator("sliding_f", "categories", mode="before")
    @classmethod
    def _read_steps(cls, given: object) -> object:
        if not isinstance(given, str):
            return given
        steps = [step.split(":") for step in given.split(";") if step.strip()]
        if not steps or any(len(step) != 2 for step in steps):
            raise ValueError("write it as 'fish: value; fish: value'")
        return [(fish.strip(), value.strip()) for fish, value in steps]

    @field_validator("sliding_f", "categories")
    @classmethod
    def _steps_rise(cls, steps: tuple[tuple[float, Any], ...] | None) -> object:
        fish = [step[0] for step in steps or ()]
        if any(low >= high for low, high in pairwise(fish)) or min(fish, default=0) < 0:
            raise ValueError("the numbers of fish must rise from one step to the next, from 0 up")
        return steps

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        for rule, column in _NEEDED_BY_RULE.items():
            given = getattr(self, column) is not None
            if rule == self.rule and not given:
                raise ValueError(f"the rule {rule} needs {column}")
            if rule != self.rule and given:
                raise ValueError(f"the rule {self.rule} does not use {column}; leave it empty")
        if self.rule != "fraction_of_fmsy" and (self.fixed_fmsy or self.reestimate_fmsy):
            raise ValueError("only the rule fraction_of_fmsy uses fixed_fmsy or reestimate_fmsy")
        if self.fixed_fmsy and self.reestimate_fmsy:
            raise ValueError("give fixed_fmsy or reestimate_fmsy, not both")
        if self.held_f_report_id and not self.held_f_by_abundance:
            raise ValueError("held_f_report_id needs a target_f, sliding_f or fixed_fmsy to carry")
        if any(not 0 <= f <= HIGHEST_F for _, f in self.sliding_f or ()):
            raise ValueError(f"each F of sliding_f must be from 0 to {HIGHEST_F:g}")
        if self.limit_reference is None and (self.p_star or self.limit_fraction != 1):
            raise ValueError("p_star and limit_fraction need a limit_reference, ssb0 or bmsy")
        if self.limit_reference == "ssb0" and self.limit_fraction >= 1:
            raise ValueError("a limit_reference of ssb0 needs a limit_fraction below 1")
        return self


def read_policies(rows: Iterable[Mapping[str, Any]]) -> list[Policy]:
    """The policies of a table's rows. Raises one DataError that names every faulty row."""
    policies, problems = [], []
    for row in rows:
        given = {name: row[name] for name in Policy.model_fields if row.get(name) is not None}
        try:
            policies.append(Policy(**given))
        except ValidationError as error:
            place = f"{row.get('source') or 'harvest_policies'}: policy '{row.get('policy_id')}'"
            for fault in error.errors():
                message = fault["msg"].removeprefix("Value error, ")
                problems.append(": ".join([place, *map(str, fault["loc"][:1]), f"{message}."]))
    problems += _rivals(policies)
    if problems:
        raise DataError(*problems)
    return policies


def policy_in_force(policies: Iterable[Policy], stock_id: str, year: int) -> Policy | None:
    """The stock's policy that began last, not after `year`; a user's, if two began together."""
    begun = [
        each
        for each in policies
        if each.stock_id == stock_id and each.first_year is not None and each.first_year <= year
    ]
    return max(begun, key=lambda each: (each.first_year, each.report_id is None), default=None)


def _rivals(policies: Iterable[Policy]) -> list[str]:
    seen: dict[object, Policy] = {}
    problems = []
    for each in policies:
        first = seen.setdefault((each.stock_id, each.first_year, each.report_id is None), each)
        if each.first_year is not None and first is not each:
            problems.append(
                f"{each.source or 'harvest_policies'}: the policies '{first.policy_id}' and"
                f" '{each.policy_id}' of {each.stock_id} both begin in {each.first_year}."
                " Leave first_year empty on the one that is not in force."
            )
    return problems
