"""Writes this folder's invented FishNet tables, or writes them to the folder that is named."""

import datetime
import sys
from collections.abc import Iterator
from pathlib import Path

import dbf
import numpy as np

KEY = "PRJ_CD C(12); SAM C(5)"
CATCH_KEY = f"{KEY}; EFF C(3); SPC C(3); GRP C(2)"
FIELDS = {
    "FN121": f"{KEY}; EFFDT0 D; GR C(5); SIDEP N(5,1)",
    "FN123": f"{CATCH_KEY}; CATCNT N(5,0); CATWT N(8,3); BIOCNT N(5,0)",
    "FN125": f"{CATCH_KEY}; FISH C(5); FLEN N(4,0); TLEN N(4,0); RWT N(7,1); SEX C(1); MAT C(1);"
    " AGE N(2,0)",
}
# By species code: fish a panel, and the growth curve's length (mm) and rate. 301 is white perch.
SPECIES = {"334": (2, 640, 0.3), "331": (6, 300, 0.4), "301": (2, 280, 0.35)}
MOST_SAMPLED = 3


def records(rng: np.random.Generator) -> Iterator[tuple[str, tuple]]:
    for year in (2024, 2025):
        for number in range(1, 7):
            key = (f"LEA_IA{year % 100}_001", str(number))
            day = datetime.date(year, 9, 8 + number)
            yield "FN121", (*key, day, "GL21", round(rng.uniform(6, 14), 1))
            for mesh in ("051", "076"):
                for code in SPECIES:
                    yield from panel((*key, mesh, code, "00"), rng)


def panel(key: tuple[str, ...], rng: np.random.Generator) -> Iterator[tuple[str, tuple]]:
    per_panel, linf, k = SPECIES[key[3]]
    ages = rng.geometric(0.35, rng.poisson(per_panel))
    lengths = linf * (1 - np.exp(-k * (ages + 0.6))) * rng.lognormal(0, 0.05, ages.size)
    grams = 1e-5 * lengths**3
    sampled = min(ages.size, MOST_SAMPLED)
    if ages.size:
        yield "FN123", (*key, ages.size, round(grams.sum() / 1000, 3), sampled)
    for number in range(sampled):
        age, length = int(ages[number]), lengths[number]
        sex, stage = ("9", "9") if age == 1 else (rng.choice(["1", "2"]), "2" if age > 2 else "1")
        sizes = (round(0.95 * length), round(length), round(grams[number], 1))
        yield "FN125", (*key, str(number + 1), *sizes, str(sex), stage, age)


def simulate(folder: Path) -> None:
    rows = list(records(np.random.default_rng(121)))
    for name, fields in FIELDS.items():
        with dbf.Table(str(folder / f"{name}.DBF"), fields) as table:
            for row in (row for own, row in rows if own == name):
                table.append(row)


if __name__ == "__main__":
    simulate(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
