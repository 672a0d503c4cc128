"""Abundance at age carried through a year whose harvest is known."""

from dataclasses import dataclass

import numpy as np

from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.bisection import largest_where
from analysis_py.science.population import baranov_catch, survivors
from analysis_py.science.reference_points import HIGHEST_F, Schedule

_STEP_IN_SDS = 1e-4


@dataclass(frozen=True)
class Harvest:
    """A year's harvest in three parts: fish by age, and fish and weight of unknown age."""

    aged_fish: Floats
    other_fish: float = 0.0
    other_kg: float = 0.0

    def without_ages(self) -> "Harvest":
        fish = self.other_fish + self.aged_fish.sum()
        return Harvest(np.zeros_like(self.aged_fish), fish, self.other_kg)


def fish_caught(abundance: Floats, schedule: Schedule, harvest: Harvest) -> Floats:
    """The part of unknown age has the ages that the whole would have under the selectivity."""
    if not harvest.other_fish and not harvest.other_kg:
        return harvest.aged_fish

    def caught(f: Floats) -> Floats:
        return baranov_catch(abundance, *schedule.mortality(f))

    def of_unknown_age(f: Floats) -> Floats:
        shares = caught(f) / caught(f).sum()
        weighed = harvest.other_kg / (shares @ schedule.catch_weight) if harvest.other_kg else 0.0
        return (harvest.other_fish + weighed) * shares

    f = largest_where(
        lambda f: caught(f).sum() < harvest.aged_fish.sum() + of_unknown_age(f).sum(),
        1e-12,
        HIGHEST_F,
    )
    return harvest.aged_fish + of_unknown_age(f)


def fishing_mortality(abundance: Floats, natural_mortality: Floats, catch: Floats) -> Floats:
    """The F at each age that takes this catch; NaN at an age that has too few fish for it."""

    def falls_short(f: Floats) -> Mask:
        return baranov_catch(abundance, f, f + natural_mortality) < catch

    highest = np.full(len(abundance), HIGHEST_F)
    return np.where(falls_short(highest), np.nan, largest_where(falls_short, 0 * highest, highest))


def survivors_with_sd(
    abundance: Floats, sd: Floats, schedule: Schedule, harvest: Harvest
) -> tuple[Floats, Floats]:
    """Next year's fish of every age but the first, and their SD if the ages err together.

    The harvest is the same however many fish there were, so their relative error grows.
    """

    def left_of(numbers: Floats) -> Floats:
        catch = fish_caught(numbers, schedule, harvest)
        f = fishing_mortality(numbers, schedule.natural_mortality, catch)
        return survivors(numbers, f + schedule.natural_mortality)

    left = left_of(abundance)
    return left, (left_of(abundance + _STEP_IN_SDS * sd) - left) / _STEP_IN_SDS
