"""The true stock of a closed loop, which managers see only through their assessment.

A row is a year, counted from the first of the stock's history.
"""

from dataclasses import dataclass

import numpy as np

from analysis_py.science.arrays import Floats
from analysis_py.science.bisection import largest_where
from analysis_py.science.population import baranov_catch, spawning_biomass, survivors
from analysis_py.science.reference_points import HIGHEST_F
from analysis_py.science.stock_recruit.curves import Curve

_HALVINGS = 40
_MOST_ADJUSTMENTS = 100
_CLOSE_ENOUGH = 1e-9


@dataclass(frozen=True)
class Estimate:
    """A stock by year and reported age, through the advice year. `covariance` is a Forecast's."""

    abundance: Floats
    ssb: Floats
    selectivity: Floats
    next_recruits: float
    covariance: Floats


@dataclass(frozen=True)
class Start:
    """One draw of a fit, at every age of its model.

    `abundance` runs through the first simulated year, and `ssb` up to it. `coming_recruits` are the
    year classes, from that year's on, that the fit has seen. `groups` sums ages into those
    reported, and F is that of the one at `most_selected`: the fit's, whichever it is in the draw,
    since the largest of several uncertain values would be too high. `fleet_f` is by fleet and age,
    and adds up to 1 at the most fished age; `landed_f` is its part that is kept. `angler_hours`, by
    simulated year and fleet, is the effort that causes `fleet_f`, and 0 for a fleet that is not of
    anglers.
    """

    abundance: Floats
    ssb: Floats
    coming_recruits: Floats
    first_age: int
    groups: Floats
    most_selected: int
    natural_mortality: Floats
    fecundity: Floats
    spawning_time: Floats
    fleet_f: Floats
    landed_f: Floats
    angler_hours: Floats
    # By row and age after the first: the log of the fish there over those that M and F leave.
    survival_errors: Floats


@dataclass(frozen=True)
class Nature:
    """`curve` gives fish of the first reported age. The TAC counts the reported ages.

    A fleet takes `harvest_factor` times its part of the TAC, with a lognormal error of mean 1.
    """

    curve: Curve
    autocorrelation: float
    harvest_per_fish: Floats
    harvest_factor: float = 1.0
    implementation_cv: float = 0.0


@dataclass(frozen=True)
class Season:
    """What really happened in one year. The catch rate is NaN if nobody angled."""

    abundance: float
    ssb: float
    f: float
    harvest_by_fleet: Floats
    angler_catch_rate: float


class TrueStock:
    """`row` is the year to be fished next. The one after it is projected at the latest F.

    `intensity`, by row and fleet, is the multiple of the start's `fleet_f`.
    """

    def __init__(self, start: Start, nature: Nature, random: np.random.Generator) -> None:
        self.start, self._nature = start, nature
        self._first = self.row = len(start.ssb)
        years, fleets = start.angler_hours.shape
        self.abundance = np.pad(start.abundance, ((0, years + 2), (0, 0)))
        self.ssb = np.pad(start.ssb, (0, years + 2))
        self.intensity = np.zeros((len(self.ssb), fleets))

        # Drawn whatever the policy and the scenario, so that all meet the same numbers.
        deviates = random.standard_normal((years + 2, 1 + fleets))
        spread = nature.curve.log_sd * np.sqrt(1 - nature.autocorrelation**2)
        self._innovations = spread * deviates[:, 0]
        variance = np.log1p(nature.implementation_cv**2)
        errors = np.exp(np.sqrt(variance) * deviates[:, 1:] - variance / 2)
        self._shares_taken = nature.harvest_factor * errors

        # The curve's recruits have lived through the ages that are not reported.
        young = int(start.groups[0].argmax())
        reached = start.abundance[young:, young]
        self._young_survival = np.exp(np.log(reached / start.abundance[: len(reached), 0]).mean())
        self._deviations = np.zeros(len(self.ssb))
        last = self.row - 1
        self._deviations[last] = np.log(start.abundance[last, 0] / self._expected_recruits(last))
        self._look_ahead()

    def mortality(self, row: int) -> Floats:
        return self.start.natural_mortality + self.intensity[row] @ self.start.fleet_f

    def known(self) -> Estimate:
        """What an assessment without any error would say."""
        groups, rows = self.start.groups, slice(self.row + 1)
        selectivity = self._by_group(self.start.fleet_f.sum(axis=0))
        size = 2 * len(groups) + 1
        return Estimate(
            self.abundance[rows] @ groups.T,
            self.ssb[rows].copy(),
            selectivity / selectivity[self.start.most_selected],
            groups[0] @ self.abundance[self.row + 1],
            np.zeros((size, size)),
        )

    def fish(self, tac: float) -> Season:
        """Takes the year's harvest, at an F of HIGHEST_F at most, and moves on a year."""
        start, row = self.start, self.row
        numbers, per_fish = self.abundance[row], self._nature.harvest_per_fish @ start.groups

        def harvests(intensity: Floats) -> Floats:
            fishing = intensity[..., None] * start.fleet_f
            total = start.natural_mortality + fishing.sum(axis=0)
            return baranov_catch(numbers, fishing, total) @ per_fish

        common = largest_where(lambda f: harvests(f).sum() <= tac, 0.0, HIGHEST_F, _HALVINGS)
        wanted = harvests(common) * self._shares_taken[row - self._first]
        intensity = common * (wanted > 0)
        for _ in range(_MOST_ADJUSTMENTS):
            before = intensity
            intensity = before * wanted / np.where(wanted > 0, harvests(before), 1.0)
            intensity /= max((intensity @ start.fleet_f).max() / HIGHEST_F, 1.0)
            if np.abs(intensity - before).max() < _CLOSE_ENOUGH:
                break

        self.intensity[row:] = intensity
        self._live_through(row)
        hours = intensity * start.angler_hours[row - self._first]
        kept = baranov_catch(
            numbers, (intensity * (hours > 0)) @ start.landed_f, self.mortality(row)
        )
        season = Season(
            abundance=(start.groups @ numbers).sum(),
            ssb=self.ssb[row],
            f=self._by_group(intensity @ start.fleet_f)[start.most_selected],
            harvest_by_fleet=harvests(intensity),
            angler_catch_rate=kept.sum() / (hours.sum() or np.nan),
        )
        self.row += 1
        self._look_ahead()
        return season

    def _by_group(self, rates: Floats) -> Floats:
        numbers = self.abundance[self.row]
        return self.start.groups @ (rates * numbers) / (self.start.groups @ numbers)

    def _expected_recruits(self, row: int) -> Floats:
        parents = self.ssb[row - self.start.first_age]
        return self._nature.curve.recruits(parents) / self._young_survival

    def _look_ahead(self) -> None:
        for row in (self.row, self.row + 1):
            if not self.start.first_age:
                # This year's young are of this year's spawners, and are not among them.
                self.abundance[row, 0] = 0.0
                self._live_through(row)
            ahead, expected = row - self._first, self._expected_recruits(row)
            if ahead < len(self.start.coming_recruits):
                self._deviations[row] = np.log(self.start.coming_recruits[ahead] / expected)
            else:
                carried = self._nature.autocorrelation * self._deviations[row - 1]
                self._deviations[row] = carried + self._innovations[ahead]
            self.abundance[row, 0] = expected * np.exp(self._deviations[row])
            self._live_through(row)

    def _live_through(self, row: int) -> None:
        start, numbers, mortality = self.start, self.abundance[row], self.mortality(row)
        self.ssb[row] = spawning_biomass(numbers, start.fecundity, mortality, start.spawning_time)
        luck = np.exp(start.survival_errors[row + 1])
        self.abundance[row + 1, 1:] = survivors(numbers, mortality) * luck
