"""Per-recruit and equilibrium quantities. F is that of a fish of selectivity 1."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis_py.science.arrays import Floats
from analysis_py.science.bisection import largest_where
from analysis_py.science.population import baranov_catch, spawning_biomass, survivorship
from analysis_py.science.stock_recruit.curves import Curve

Array = Floats  # a public name of the first release

# Searches stop here: beyond it, hardly a fully selected fish survives the year.
HIGHEST_F = 5.0
_COARSE_GRID = np.linspace(0, HIGHEST_F, 251)
_ZOOM = np.linspace(-1, 1, 21)
_ZOOMS = 5
_SLOPE_STEP = 1e-6


@dataclass(frozen=True)
class Schedule:
    """By age, ending in a plus group. `fecundity` is spawning biomass per fish.

    `spawning_time` is the share of the year's mortality that comes before spawning.
    """

    natural_mortality: Floats
    selectivity: Floats
    fecundity: Floats
    catch_weight: Floats
    spawning_time: Any = 0.0

    def mortality(self, f: ArrayLike) -> tuple[Floats, Floats]:
        """Fishing and total mortality, with an age axis added to the shape of `f`."""
        fishing = np.asarray(f)[..., None] * self.selectivity
        return fishing, fishing + self.natural_mortality

    def ssb(self, abundance: Floats, f: ArrayLike) -> Floats:
        """The spawning biomass that fish at the start of a year leave, if it is fished at `f`."""
        if not np.any(self.spawning_time):
            return spawning_biomass(abundance, self.fecundity)
        return spawning_biomass(abundance, self.fecundity, self.mortality(f)[1], self.spawning_time)


@dataclass(frozen=True)
class ReferencePoints:
    """NaN where there is none: the stock cannot replace itself, or yield has no peak."""

    ssb0: Any = np.nan
    f_msy: Any = np.nan
    b_msy: Any = np.nan
    msy: Any = np.nan


def per_recruit(schedule: Schedule, f: ArrayLike) -> tuple[Floats, Floats]:
    """Yield per recruit and spawning biomass per recruit."""
    fishing, total = schedule.mortality(f)
    alive = survivorship(total)
    caught = baranov_catch(alive, fishing, total)
    return (caught * schedule.catch_weight).sum(-1), schedule.ssb(alive, f)


def spawning_potential_ratio(schedule: Schedule, f: ArrayLike) -> Floats:
    """Spawning biomass per recruit, as a share of that without fishing."""
    return per_recruit(schedule, f)[1] / (per_recruit(schedule, 0.0)[1] or np.nan)


def equivalent_f(schedule: Schedule, f: ArrayLike, other: Schedule) -> Floats:
    """The F on `other` that gives the same spawning potential ratio; HIGHEST_F at most."""
    ratio = spawning_potential_ratio(schedule, f)
    return largest_where(lambda each: spawning_potential_ratio(other, each) > ratio, 0.0, HIGHEST_F)


def equilibrium(schedule: Schedule, curve: Curve, f: ArrayLike) -> tuple[Floats, Floats]:
    """Yield and spawning biomass after fishing at `f` for ever."""
    yield_per_recruit, ssb_per_recruit = per_recruit(schedule, f)
    ssb = curve.equilibrium_ssb(ssb_per_recruit)
    return yield_per_recruit * ssb / np.maximum(ssb_per_recruit, 1e-300), ssb


def reference_points(schedule: Schedule, curve: Curve) -> ReferencePoints:
    """For one curve, or for many whose parameters are arrays of shape (curves, 1)."""
    best = _COARSE_GRID[equilibrium(schedule, curve, _COARSE_GRID)[0].argmax(-1)]
    width = _COARSE_GRID[1]
    for _ in range(_ZOOMS):
        grid = np.clip(best[..., None] + width * _ZOOM, 0, HIGHEST_F)
        peak = equilibrium(schedule, curve, grid)[0].argmax(-1)
        best = np.take_along_axis(grid, peak[..., None], -1)[..., 0]
        width *= _ZOOM[1] - _ZOOM[0]
    msy, b_msy = (each[..., 0] for each in equilibrium(schedule, curve, best[..., None]))
    ssb0 = equilibrium(schedule, curve, [0.0])[1][..., 0]
    has_peak = (msy > 0) & (best < HIGHEST_F)
    return ReferencePoints(
        np.where(ssb0 > 0, ssb0, np.nan)[()],
        *(np.where(has_peak, each, np.nan)[()] for each in (best, b_msy, msy)),
    )


def f_0_1(schedule: Schedule) -> float:
    """The F at which yield per recruit rises a tenth as fast as it does at F = 0."""

    def slope(f: ArrayLike) -> Floats:
        above, below = (per_recruit(schedule, np.add(f, side * _SLOPE_STEP))[0] for side in (1, -1))
        return above - below

    tenth = slope(0.0) / 10
    if slope(HIGHEST_F) >= tenth:
        return np.nan
    return float(largest_where(lambda f: slope(f) > tenth, 0.0, HIGHEST_F, halvings=30))


def f_0_1_of_curve(f: Floats, yields: Floats) -> float:
    """The same of a tabulated yield curve that starts at F = 0, such as a simulation's."""
    if len(f) < 3:
        return np.nan
    slopes = np.gradient(yields, f, edge_order=2)
    flat = np.flatnonzero(slopes <= slopes[0] / 10)
    if not flat.size or flat[0] == 0:
        return np.nan
    pair = [flat[0], flat[0] - 1]
    return float(np.interp(slopes[0] / 10, slopes[pair], f[pair]))
