"""Writes this folder's SIMULATED tables: python generate.py [FOLDER].

Each area holds a Schaefer stock of walleye and one of sauger, about a hundredth the size of Lake
Manitoba's so that the files stay small. The dynamics are written out here, not imported, so that
the fits are tested against something independent.
"""

import csv
import sys
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np

YEARS = range(1996, 2024)
NETTING_YEARS = [year for year in range(2009, 2024) if year != 2016]
FIRST_NETTING_YEAR = {"north": 2009, "narrows": 2021, "south": 2009}
SETS_PER_AREA = 8
MESHES_MM = np.array([38, 51, 64, 76, 89, 102, 114, 127])
AGES = np.arange(1, 17)
ROUND_KG_PER_LANDED_KG = {"round": 1.0, "gutted": 1.1, "headless": 1.4}
QUOTA_KG = 9000

PROCESS_LOG_SD = 0.05
YEARLY_CATCHABILITY_LOG_SD = 0.12
DELIVERY_LOG_SD = 0.4
EFFORT_CREEP = 0.01
SHARE_CAUGHT_PER_DELIVERY = 0.008
MOST_FISHING, LEAST_FISHING = 0.6, 0.025

Row = Sequence[object]


class Stock(NamedTuple):
    r: float
    k_kg: float
    # Fishing steers biomass / K along this path, which agrees with the shipped priors.
    depletion: dict[int, float]

    @property
    def msy_kg(self) -> float:
        return self.r * self.k_kg / 4


class Biology(NamedTuple):
    linf_mm: float
    growth_k: float
    age_50: float


_WALLEYE_PATH = {1996: 0.3, 2003: 0.2, 2010: 0.25, 2019: 0.6, 2024: 0.58}
STOCKS = {
    ("walleye", "north"): Stock(0.36, 15_000, _WALLEYE_PATH),
    ("walleye", "narrows"): Stock(0.36, 25_000, _WALLEYE_PATH),
    ("walleye", "south"): Stock(0.40, 55_000, _WALLEYE_PATH),
    ("sauger", "north"): Stock(0.45, 1_000, {1996: 0.3, 2001: 0.25, 2008: 0.08, 2024: 0.42}),
    ("sauger", "narrows"): Stock(0.45, 2_000, {1996: 0.28, 2000: 0.22, 2008: 0.06, 2024: 0.35}),
    ("sauger", "south"): Stock(0.50, 6_000, {1996: 0.28, 2000: 0.22, 2008: 0.04, 2024: 0.3}),
}
BIOLOGY = {
    ("walleye", "female"): Biology(660, 0.2, 5.0),
    ("walleye", "male"): Biology(540, 0.3, 3.5),
    ("sauger", "female"): Biology(470, 0.3, 4.0),
    ("sauger", "male"): Biology(410, 0.35, 3.0),
}
L0_MM, LENGTH_SD_MM = 140, 22
FISH_PER_SET_AT_K = {"walleye": 22, "sauger": 20}


def fish_commercially(
    species: str, area: str, random: np.random.Generator
) -> tuple[dict[int, float], list[Row]]:
    """The stock's depletion at the start of each year, and its deliveries."""
    stock = STOCKS[species, area]
    path = list(stock.depletion), list(stock.depletion.values())
    depletion, history = stock.depletion[YEARS[0]], {}
    deliveries: list[Row] = []
    for year in YEARS:
        history[year] = depletion
        grown = depletion + min(1, 4 * depletion) * stock.r * depletion * (1 - depletion)
        wanted = (grown - np.interp(year + 1, *path)) / depletion
        share = SHARE_CAUGHT_PER_DELIVERY * (1 + EFFORT_CREEP) ** (year - YEARS[0])
        share *= random.lognormal(0, YEARLY_CATCHABILITY_LOG_SD)
        count = round(np.clip(wanted, LEAST_FISHING, MOST_FISHING) / share)
        sizes = random.lognormal(-(DELIVERY_LOG_SD**2) / 2, DELIVERY_LOG_SD, count)
        catch_kg = 0.0
        for size, day in zip(sizes, random.choice(120, count, replace=False), strict=True):
            form = random.choice(list(ROUND_KG_PER_LANDED_KG))
            factor = ROUND_KG_PER_LANDED_KG[form]
            landed_kg = round(size * share * depletion * stock.k_kg / factor, 2)
            catch_kg += landed_kg * factor
            when = date(year, 11, 25) + timedelta(days=int(day))
            deliveries.append((when, area, species, form, landed_kg))
        depletion = (grown - catch_kg / stock.k_kg) * random.lognormal(0, PROCESS_LOG_SD)
    return history, deliveries


def set_ids(area: str, year: int) -> list[str]:
    count = SETS_PER_AREA if year >= FIRST_NETTING_YEAR[area] else 0
    return [f"{area[:2]}{number + 1}" for number in range(count)]


def net_fish(
    species: str,
    area: str,
    depletion: dict[int, float],
    year_classes: dict[int, float],
    random: np.random.Generator,
) -> Iterator[Row]:
    """Catch per set follows biomass; strong year classes show in the ages."""
    for year in NETTING_YEARS:
        at_age = np.exp(-0.3 * AGES) * np.minimum(1, AGES / 3) ** 2
        at_age *= [year_classes[year - age] for age in AGES]
        for set_id in set_ids(area, year):
            count = random.poisson(FISH_PER_SET_AT_K[species] * depletion[year])
            for age in random.choice(AGES, count, p=at_age / at_age.sum()):
                sex = random.choice(["female", "male"])
                linf, growth_k, age_50 = BIOLOGY[species, sex]
                length = random.normal(
                    linf - (linf - L0_MM) * np.exp(-growth_k * age), LENGTH_SD_MM
                )
                weight_g = round(3.3e-6 * length**3.18 * random.lognormal(0, 0.08))
                mesh = MESHES_MM[np.abs(MESHES_MM - length / 4.6).argmin()]
                mature = str(random.logistic(age_50, 0.5) < age).lower()
                yield (
                    species,
                    "manitoba",
                    year,
                    set_id,
                    mesh,
                    round(length),
                    weight_g,
                    age,
                    sex,
                    mature,
                )


def write(path: Path, headings: str, rows: Sequence[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([headings.split(), *rows])


def generate(folder: Path, seed: int = 1) -> None:
    random = np.random.default_rng(seed)
    year_classes = {year: random.lognormal(0, 0.4) for year in range(1990, YEARS[-1])}
    deliveries: list[Row] = []
    fish: list[Row] = []
    for species, area in STOCKS:
        depletion, delivered = fish_commercially(species, area, random)
        deliveries += delivered
        fish += net_fish(species, area, depletion, year_classes, random)
    sets = [
        ("manitoba", year, set_id, area)
        for year in NETTING_YEARS
        for area in FIRST_NETTING_YEAR
        for set_id in set_ids(area, year)
    ]
    # These replace the real quota, which would mean nothing beside so small a fishery.
    quotas = [("walleye_and_sauger", "manitoba", y, "MB", 1, QUOTA_KG, "kg") for y in (2022, 2023)]
    write(
        folder / "deliveries.csv",
        "date area species form weight_kg",
        sorted(map(tuple, deliveries)),
    )
    write(folder / "net_sets.csv", "lake year set_id area", sets)
    write(
        folder / "fish.csv",
        "species lake year set_id mesh_mm length_mm weight_g age sex mature",
        fish,
    )
    write(folder / "allocation.csv", "species lake year agency share tac tac_unit", quotas)


if __name__ == "__main__":
    generate(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
