"""The arrays that the model is given. Year is the first axis of every one."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

Array = Any

BY_AGE, LOGISTIC, DOUBLE_LOGISTIC = range(3)
# Stands for the logarithm of nothing: a closed fishery, or an age that a gear never takes.
LOG_OF_ZERO = -50.0


class Inputs(NamedTuple):
    """What one year's equations depend on, all in logarithms.

    A gear is a fleet or a survey, fleets first. `state` is last year's spawning biomass and then
    the numbers at every age but the first. `recruits` is what unfished spawners would leave.
    """

    state: Array
    recruits: Array
    effect: Array  # by gear: a fleet's fishing mortality, a survey's catchability
    selectivity: Array  # by gear and slot: values at age, or the parameters of a curve
    index_catchability: Array
    index_power: Array
    unfished_recruits: Array
    steepness: Array
    dispersion: Array = ()  # the estimated SDs of observations, and weights of compositions


@dataclass(frozen=True)
class Layout:
    """The sizes that fix the compiled code. Problems that agree in these share it."""

    ages: int
    fleets: int
    surveys: int
    selectivity_slots: int
    recruit_indices: int
    needs_unfished_recruits: bool
    has_stock_recruit_curve: bool
    dispersions: int = 0

    @property
    def gears(self) -> int:
        return self.fleets + self.surveys

    @property
    def sizes(self) -> Inputs:
        return Inputs(
            state=self.ages,
            recruits=1,
            effect=self.gears,
            selectivity=self.gears * self.selectivity_slots,
            index_catchability=self.recruit_indices,
            index_power=self.recruit_indices,
            unfished_recruits=int(self.needs_unfished_recruits),
            steepness=int(self.has_stock_recruit_curve),
            dispersion=self.dispersions,
        )

    def split(self, inputs: Array) -> Inputs:
        ends = zip(self.sizes, accumulate(self.sizes), strict=True)
        return Inputs(*(inputs[..., end - size : end] for size, end in ends))


class Lognormal(NamedTuple):
    """`precision` is lambda over the variance, and zero where there is no observation."""

    log_observed: Array
    precision: Array
    offset: Array


class AgeGroups(NamedTuple):
    """By series and age: how ages are grouped in the samples."""

    weights: Array
    is_cell: Array
    is_plus_cell: Array
    is_in_plus_cell: Array


class InitialPrior(NamedTuple):
    """Draws the first year's numbers towards equilibrium, or else towards `log_centre`."""

    is_equilibrium: Array
    log_centre: Array
    precision: Array
    log_expected_weight: Array


class Year(NamedTuple):
    """The data. None marks what no year has, which then is not compiled.

    The series are the fleets' landings, the surveys, and last the fleets' discards if any.
    """

    is_first: Array
    natural_mortality: Array
    fecundity: Array
    spawning_time: Array
    log_unfished_spawners_per_recruit: Array
    log_typical_recruits: Array
    selectivity_form: Array | None
    survey_timing: Array
    survey_sees_mean: Array
    landed_share: Array | None
    dead_discard_share: Array | None
    total_weights: Array
    totals: Lognormal
    age_groups: AgeGroups
    counts: Array | None
    at_age: Lognormal | None
    true_ages: Array
    mean_age: Lognormal | None
    recruit_indices: Lognormal
    initial_prior: InitialPrior | None
    log_expected_recruits_weight: Array | None
    highest_fishing_mortality: Array | None
    # By kind of term, as [series, dispersion]: 1 where that input is the series' own. A lognormal
    # series that has one is given with an SD of 1 in its place.
    dispersions: dict[str, Array] | None = None
    is_dirichlet: Array | None = None
    is_logistic_normal: Array | None = None


class Reporting(NamedTuple):
    """How model ages are summed up. Without `f_ages`, F is that of the most vulnerable age."""

    groups: Array
    weight: Array
    f_ages: Array | None
    f_weights: Array | None
