"""SAM's equations, as rows of errors. A year's states are ln N at each age, and then each ln F."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.state_space import configuration as codes
from analysis_py.science.state_space import correlation
from analysis_py.science.state_space.configuration import Configuration, fitted_columns
from analysis_py.science.state_space.correlation import Structure
from analysis_py.science.state_space.data import Data
from analysis_py.science.state_space.errors import NONE, Block, Row, Rows
from analysis_py.science.state_space.sums import Term, Terms

Positions = NDArray[np.intp]


@dataclass(frozen=True)
class Label:
    """A parameter, by SAM's name and key."""

    name: str
    key: int

    def __str__(self) -> str:
        return f"{self.name} {self.key}"


class Model:
    """`f_state` gives the state of each ln F, as [catch fleet, age]; -1 where there is none."""

    def __init__(self, data: Data, keys: Configuration) -> None:
        self.data, self.keys = data, keys
        self.columns = fitted_columns(data, keys)
        ages, f_keys = len(data.ages), keys.f_state[: data.catch_fleets]
        distinct = np.unique(f_keys[f_keys >= 0])
        self.size = ages + len(distinct)
        self.f_state = np.where(f_keys >= 0, ages + np.searchsorted(distinct, f_keys), NONE)
        self._fishing = (self.f_state[..., None] == np.arange(self.size)).sum(axis=0) * 1.0
        # An F belongs to the first fleet and the youngest age that have it.
        self._f_fleet, self._f_age = np.array([np.argwhere(f_keys == k)[0] for k in distinct]).T
        self.labels: list[Label] = []
        self.positions = {name: self._declare(name, used) for name, used in self._keys().items()}

    def terms(self, sums: Sequence[Sequence[Term]]) -> Terms:
        return Terms(sums, self._fishing, self.data.natural_mortality)

    def alive(self, ages: Sequence[int], time: float, weight: Floats | float = 1.0) -> list[Term]:
        """The fish of these ages when this share of the year has passed."""
        weight = weight * np.exp(-time * self.data.natural_mortality)
        return [Term((age,), age, weight[:, age], time) for age in ages]

    def spawners(self) -> list[Term]:
        data = self.data
        weight = data.maturity * data.stock_weight
        weight = weight * np.exp(-data.m_before_spawning * data.natural_mortality)
        by_age = enumerate(zip(weight.T, data.f_before_spawning.T, strict=True))
        return [Term((age,), age, *weight_and_time) for age, weight_and_time in by_age]

    def fishing(self, ages: Sequence[int]) -> list[Term]:
        """The mean F of these ages, by all fleets."""
        states = self.f_state[:, ages].ravel()
        terms = [Term((state,), weight=1 / len(ages)) for state in states if state != NONE]
        return terms or [Term((), weight=0.0)]

    def caught(self, fleet: int, age: int, weight: Floats | float = 1.0) -> Term:
        state = self.f_state[fleet, age]
        return Term((age, state), age, weight * (state != NONE), is_caught=True)

    def catch_in_weight(self) -> list[Term]:
        return [
            self.caught(fleet, age, self.data.catch_weight[:, fleet, age])
            for fleet, age in np.argwhere(self.f_state != NONE)
        ]

    @property
    def fbar_ages(self) -> range:
        first, last = self.keys.fbar_ages - self.data.ages[0]
        return range(first, last + 1)

    def observations(self, is_used: Mask) -> Block:
        """`is_used` is [year, fleet, age]."""
        logs = np.log(np.where(is_used, self.data.observed, 1.0))
        return Block(self._observation_rows, is_used[:, self.columns], logs[:, self.columns])

    @cached_property
    def process(self) -> Block:
        """Each year's rows predict later states. The first `size` are in the states' own order."""
        data, keys, size = self.data, self.keys, self.size
        year, ages = np.arange(len(data.years)), len(data.ages)
        log_sd = np.concatenate([self.positions["logSdLogN"], self.positions["logSdLogFsta"]])
        sums = [self.alive([age], 1.0) for age in range(ages - 1)]
        if keys.plus_group[0]:
            sums[-1] += self.alive([ages - 1], 1.0)
        sums = [[Term((0,))], *sums, *([Term((state,))] for state in range(ages, size))]
        rows = [Row(terms, log_sd[state], size + state) for state, terms in enumerate(sums)]
        used = [year < year[-1]] * size
        structures = self._f_structures(0)
        if keys.recruitment != codes.RANDOM_WALK:
            lag, (shift, crowding) = data.ages[0], self.positions["rec_pars"]
            rows[0] = Row(self.spawners(), log_sd[0], lag * size, shift, log_crowding=crowding)
            used[0] = (year + lag > 0) & (year + lag <= year[-1])
            # The first year's spawners stand in for those before it.
            rows += [replace(rows[0], target=later * size) for later in range(1, lag)]
            used += [(year == 0) & (later <= year[-1]) for later in range(1, lag)]
        if keys.initial_means:
            structures += self._f_structures(len(rows))
            means = np.concatenate([self.positions["initN"], self.positions["initF"]])
            rows += [Row([Term(())], log_sd[each], each, means[each]) for each in range(size)]
            used += [year == 0] * size
        saturates = keys.recruitment == codes.BEVERTON_HOLT
        terms = self.terms([row.terms for row in rows])
        return Block(Rows(rows, terms, structures, saturates=saturates), np.column_stack(used))

    @cached_property
    def _observation_rows(self) -> Rows:
        rows = [self._observation(*cell) for cell in np.argwhere(self.columns)]
        structures, free = [], iter(self.positions["sigmaObsParUS"])
        for fleet, form in enumerate(self.keys.observation_correlation):
            ages = np.flatnonzero(self.columns[fleet])
            places = self.columns[:fleet].sum() + np.arange(len(ages))
            if form == "ID" or len(ages) < 2:
                continue
            if form == "AR":
                positions = self.positions["transfIRARdist"][fleet, ages[:-1]]
            else:
                positions = np.fromiter(free, np.intp, len(ages) * (len(ages) - 1) // 2)
            between = correlation.by_distance if form == "AR" else correlation.unstructured
            structures.append(Structure(places, positions, partial(between, len(ages))))
        return Rows(rows, self.terms([row.terms for row in rows]), structures)

    def _observation(self, index: int, age: int) -> Row:
        data, keys, fleet = self.data, self.keys, self.data.fleets[index]
        log_sd, shift, power = (
            self.positions[name][index, age] for name in ("logSdLogObs", "logFpar", "logQpow")
        )
        if fleet.kind == "catch":
            scales = dict(zip(keys.scaled_years, self.positions["logScale"][:, age], strict=True))
            by_year = np.array([scales.get(year, NONE) for year in data.years])
            return Row([self.caught(index, age)], log_sd, shift=by_year, shift_sign=-1)
        older = range(age, len(data.ages))
        if fleet.kind == "survey":
            is_plus = keys.plus_group[index] and data.ages[age] == fleet.ages[-1]
            terms = self.alive(older if is_plus else [age], fleet.timing)
        else:
            terms = {
                codes.SPAWNING_BIOMASS: self.spawners(),
                codes.CATCH: self.catch_in_weight(),
                codes.TOTAL_BIOMASS: self.alive(older, fleet.timing, data.stock_weight),
                codes.TOTAL_NUMBERS: self.alive(older, fleet.timing),
                codes.FBAR: self.fishing(self.fbar_ages),
            }[keys.biomass_treatment[index]]
        return Row(terms, log_sd, shift=shift, log_power=power)

    def _f_structures(self, first_row: int) -> list[Structure]:
        forms = {codes.EQUAL: correlation.equal, codes.AUTOREGRESSIVE: correlation.autoregressive}
        structures = []
        for fleet, position in enumerate(self.positions["itrans_rho"]):
            rows = first_row + len(self.data.ages) + np.flatnonzero(self._f_fleet == fleet)
            if position != NONE and len(rows) > 1:
                form = partial(forms[self.keys.f_correlation[fleet]], len(rows))
                structures.append(Structure(rows, np.array([position]), form))
        return structures

    def _keys(self) -> dict[str, Positions]:
        """The keys that bear on the model, by the name of their parameter and in SAM's order."""
        keys, columns, ages = self.keys, self.columns, len(self.data.ages)
        kinds = np.array([fleet.kind for fleet in self.data.fleets])
        has_power = (kinds == "survey") | (kinds == "biomass") & (keys.biomass_treatment == 0)
        form = keys.observation_correlation
        sizes = columns[form == "US"].sum(axis=1)
        is_correlated = keys.f_correlation != codes.INDEPENDENT
        return {
            "logFpar": np.where(columns & (kinds != "catch")[:, None], keys.catchability, NONE),
            "logQpow": np.where(columns & has_power[:, None], keys.power, NONE),
            "logSdLogFsta": keys.f_sd[self._f_fleet, self._f_age],
            "logSdLogN": keys.n_sd,
            "logSdLogObs": np.where(columns, keys.observation_sd, NONE),
            "transfIRARdist": np.where((form == "AR")[:, None], keys.age_distance, NONE),
            "sigmaObsParUS": np.arange(sizes @ (sizes - 1) // 2),
            "rec_pars": np.arange(0 if keys.recruitment == codes.RANDOM_WALK else 2),
            "itrans_rho": np.where(is_correlated, np.arange(len(is_correlated)), NONE),
            "logScale": keys.catch_scale,
            "initF": np.arange((self.size - ages) * keys.initial_means),
            "initN": np.arange(ages * keys.initial_means),
        }

    def _declare(self, name: str, keys: Positions) -> Positions:
        distinct, first = np.unique(keys[keys >= 0]), len(self.labels)
        self.labels += [Label(name, int(key)) for key in distinct]
        return np.where(keys >= 0, first + np.searchsorted(distinct, keys), NONE)
