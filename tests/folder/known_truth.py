"""Simulated samples and surveys of a known population, and how often 95% intervals hold the truth.

Every replicate is one year of one unit or survey, so that a single data folder holds them all.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl
from scipy import stats

from analysis_py.analyses.sampling_intervals import sampling_interval
from analysis_py.readers.folder import load_folder

AGES = np.arange(2, 9)
SHARES = np.array([0.10, 0.35, 0.12, 0.25, 0.09, 0.07, 0.02])
LENGTH_MM, LENGTH_CV = 680 * (1 - np.exp(-0.28 * (AGES + 0.6))), 0.07
MEAN_KG = SHARES @ (1e-8 * LENGTH_MM**3 * (1 + 3 * LENGTH_CV**2))
HARVEST_FISH = 100_000
AREAS_KM2, DENSITIES = np.array([200, 500, 300]), np.array([30, 12, 4])
YEARS = 50


def _place(replicate):
    return {"species": "walleye", "lake": "example", "year": 1971 + replicate % YEARS}


def _read(folder, **tables):
    for name, rows in tables.items():
        pl.DataFrame(rows).write_csv(folder / f"{name}.csv")
    return load_folder(folder).tables


def _covered(estimates, errors, truth, freedom):
    """An estimate without an interval has missed."""
    intervals = np.vectorize(sampling_interval, otypes=[float, float])
    lower, upper = intervals(np.asarray(estimates), np.asarray(errors), freedom)
    return float(((lower <= truth) & (truth <= upper)).mean())


@dataclass(frozen=True)
class Sampling:
    """600 fish are measured, half are weighed, and up to 15 of each 25 mm class are aged."""

    landings: int = 0
    names_landings: bool = True
    # With this, the harvest is an estimate in fish. Otherwise it is a landed weight.
    harvest_cv: float = 0
    # If so, a second stratum has as many lengths, and borrows the key of the first.
    borrows: bool = False

    def coverage(self, folder, replicates, seed=0):
        random, each = np.random.default_rng(seed), np.arange(replicates)
        keys = pl.DataFrame(_place(each) | {"management_unit": 1 + each // YEARS})
        strata = ["spring", "fall"][: 1 + self.borrows]
        fish = pl.concat(self._fish(random, keys, stratum) for stratum in strata)
        if self.harvest_cv:
            counted = HARVEST_FISH * random.normal(1, self.harvest_cv, replicates)
            amounts = {"harvest_fish": counted, "harvest_fish_se": self.harvest_cv * counted}
        else:
            amounts = {"harvest_kg": HARVEST_FISH * MEAN_KG / len(strata)}
        harvest = keys.with_columns(**amounts).join(pl.DataFrame({"stratum": strata}), how="cross")
        loans = harvest.filter(stratum="fall").select(
            *keys.columns, "stratum", borrows=pl.lit("key"), from_stratum=pl.lit("spring")
        )
        tables = _read(folder, fishery_samples=fish, harvest_strata=harvest, borrowed_samples=loans)
        ages = tables["harvest_at_age"].filter(pl.col("age") >= AGES[0])
        estimates, errors = (
            ages[name].to_numpy().reshape(replicates, len(AGES))
            for name in ("harvest_fish", "harvest_fish_se")
        )
        truth, shares = HARVEST_FISH * SHARES, estimates / estimates.sum(1, keepdims=True)
        realised_size = SHARES @ (1 - SHARES) / ((shares - SHARES) ** 2).sum(1).mean()
        means, totals = tables["mean_age"], tables["harvest"]
        freedom = self.landings - 1 if self.landings and self.names_landings else None
        covered = partial(_covered, freedom=freedom)
        return {
            "common ages": covered(estimates[:, :-1], errors[:, :-1], truth[:-1]),
            "rare age": covered(estimates[:, -1], errors[:, -1], truth[-1]),
            "mean age": covered(means["mean_age_years"], means["mean_age_se"], AGES @ SHARES),
            "all fish": covered(totals["harvest_fish"], totals["harvest_fish_se"], HARVEST_FISH),
            "stated over realised size": ages["effective_sample_size"].median() / realised_size,
        }

    def _fish(self, random, keys, stratum):
        # The landings differ in their ages and in the fishes' condition.
        groups, size = keys.height * (self.landings or 1), 600 // (self.landings or 1)
        shares = random.dirichlet(12 * SHARES, groups) if self.landings else [SHARES] * groups
        condition = random.normal(1, 0.04 * bool(self.landings), groups).repeat(size)
        age = np.tile(AGES, groups).repeat(random.multinomial(size, shares).ravel())
        length = LENGTH_MM[age - AGES[0]] * random.normal(1, LENGTH_CV, len(age))
        weight = 1e-5 * length**3 * condition * random.normal(1, 0.08, len(age))
        fish = keys[np.arange(keys.height).repeat(600)].with_columns(
            stratum=pl.lit(stratum), length_mm=length.round(), weight_g=weight.round(), age=age
        )
        if self.landings and self.names_landings:
            fish = fish.with_columns(landing_id=np.arange(groups).repeat(size) % self.landings)
        turn = pl.int_range(pl.len())
        in_class = turn.over("year", "management_unit", pl.col("length_mm") // 25)
        return fish[random.permutation(len(age))].with_columns(
            pl.when(turn % 2 == 0).then("weight_g"),
            pl.when(in_class < 15 * (stratum == "spring")).then("age"),
        )


@dataclass(frozen=True)
class Survey:
    """Negative binomial catches in three strata. A smaller `dispersion` is patchier."""

    sets: tuple[int, int, int]
    dispersion: float

    def coverage(self, folder, replicates, seed=0):
        random = np.random.default_rng(seed)
        stratum = np.tile(np.arange(3).repeat(self.sets), replicates)
        each = np.arange(replicates).repeat(sum(self.sets))
        chance = self.dispersion / (self.dispersion + DENSITIES)
        rows = pl.DataFrame(
            _place(each)
            | {"survey": each // YEARS, "stratum": stratum, "set_id": np.arange(len(each))}
            | {"catch_fish": random.negative_binomial(self.dispersion, chance[stratum])}
        )
        strata = rows.select("lake", "survey", "stratum").unique()
        tables = _read(
            folder,
            net_sets=rows.drop("species", "catch_fish"),
            set_catches=rows.drop("stratum"),
            strata=strata.with_columns(area_km2=AREAS_KM2[strata["stratum"]]),
        )
        catches, weights = np.arange(5000)[:, None], AREAS_KM2 / AREAS_KM2.sum()
        logs = (np.log1p(catches) * stats.nbinom.pmf(catches, self.dispersion, chance)).sum(0)
        rates = tables["survey_catch_rates"].filter(measure="count")
        return {
            mean: _covered(rates[f"{mean}_mean"], rates[f"{mean}_se"], truth, sum(self.sets) - 3)
            for mean, truth in (
                ("arithmetic", weights @ DENSITIES),
                ("geometric", np.expm1(weights @ logs)),
            )
        }
