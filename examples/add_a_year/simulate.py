"""Writes this folder's simulated tables, or writes them to the folder named on the command line."""

import sys
from pathlib import Path

import numpy as np
import polars as pl

from analysis_py.paths import PROJECT
from analysis_py.science.population import baranov_catch

YEAR = 2026
SURVEY_YEARS = range(2019, YEAR + 1)
AGES = np.arange(2, 8)
NATURAL_MORTALITY = 0.32
SELECTIVITY = np.array([0.26, 0.89, 1.0, 0.94, 0.89, 0.98])

# Unit, agency, gear, F on a fully selected fish, and the effort that takes (hours or km).
FISHERIES = [
    (1, "Michigan", "Sport", 0.003, 250_000),
    (1, "Ohio", "Sport", 0.024, 1_600_000),
    (2, "Ohio", "Sport", 0.014, 790_000),
    (3, "Ohio", "Sport", 0.017, 660_000),
    (1, "Ontario", "Gill Net", 0.048, 4_300),
    (2, "Ontario", "Gill Net", 0.034, 4_300),
    (3, "Ontario", "Gill Net", 0.010, 2_100),
]
TOTAL_MORTALITY = NATURAL_MORTALITY + SELECTIVITY * sum(fishery[3] for fishery in FISHERIES)
SETS_A_YEAR = 30
FISH_PER_SET_PER_MILLION = 0.13


def abundance(year: int) -> np.ndarray:
    """The simulation's truth: Table 8 of the report for 2025, ages 2 to 7+."""
    table = pl.read_csv(PROJECT / "seeds/wtg_2026/wtg_2026_table_8.csv", infer_schema=False)
    return table.filter(year=str(year)).select("^age_.*$").cast(pl.Float64).to_numpy()[0]


def fishery_tables(rng: np.random.Generator) -> dict[str, str]:
    harvest = [
        "Walleye harvest in 2026 (SIMULATED)",
        "",
        "Species,Lake,Year,Unit,Agency,Gear,Harvest (fish)",
    ]
    keys = "species,lake,year,management_unit,agency,gear"
    at_age, effort = [f"{keys},2,3,4,5,6,7+"], [f"{keys},effort,effort_unit"]
    targeted = [f"{keys},targeted_effort_km,targeted_harvest_fish"]
    for unit, agency, gear, f, usual_effort in FISHERIES:
        key = f"Walleye,Erie,{YEAR},Unit {unit},{agency},{gear}"
        caught = baranov_catch(abundance(YEAR), f * SELECTIVITY, TOTAL_MORTALITY)
        total = caught.sum() * rng.lognormal(0, 0.05)
        by_age = np.rint(total * rng.multinomial(400, caught / caught.sum()) / 400).astype(int)
        harvest.append(f"{key},{by_age.sum()}")
        at_age.append(",".join([key, *map(str, by_age)]))
        spent = usual_effort * rng.lognormal(0, 0.08)
        if gear == "Sport":
            effort.append(f"{key},{spent:.0f},angler hours")
        else:
            share = rng.uniform(0.8, 0.95)
            targeted.append(f"{key},{spent * share:.0f},{by_age.sum() * share:.0f}")
    harvest += ["", "Note: these numbers are made up."]
    tables = {
        "harvest": harvest,
        "harvest_at_age": at_age,
        "effort": effort,
        "targeted_effort": targeted,
    }
    return {name: "\n".join(lines) + "\n" for name, lines in tables.items()}


def fish_per_set(year: int) -> np.ndarray:
    """The expected catch at age of a net set at the end of September."""
    return FISH_PER_SET_PER_MILLION * (abundance(year) * np.exp(-0.75 * TOTAL_MORTALITY) / 1e6)


def survey_tables(rng: np.random.Generator) -> dict[str, str]:
    sets, fish = [], []
    for year in SURVEY_YEARS:
        expected = fish_per_set(year)
        for number in range(1, SETS_A_YEAR + 1):
            key = {
                "survey": "fall_gill_net",
                "lake": "erie",
                "year": year,
                "set_id": f"S{number:02}",
            }
            sets.append({**key, "management_unit": 1 + number % 3})
            counts = rng.poisson(expected * rng.gamma(1.5, 1 / 1.5))
            fish += [
                {"species": "walleye", **key, **one_fish(age, rng)} for age in AGES.repeat(counts)
            ]
    return {"net_sets": pl.DataFrame(sets).write_csv(), "fish": pl.DataFrame(fish).write_csv()}


def one_fish(age: int, rng: np.random.Generator) -> dict[str, object]:
    if age == AGES[-1]:
        age += min(rng.geometric(0.35) - 1, 12)
    is_female = rng.random() < 0.5
    linf, k, age_50 = (690, 0.27, 3.1) if is_female else (570, 0.35, 2.2)
    length = (linf - (linf - 190) * np.exp(-k * age)) * rng.lognormal(0, 0.06)
    return {
        "length_mm": round(length),
        "weight_g": round(3.3e-6 * length**3.18 * rng.lognormal(0, 0.08)),
        # As in a real survey, not every fish is aged.
        "age": int(age) if rng.random() < 0.85 else None,
        "sex": "F" if is_female else "M",
        "mature": "yes" if rng.logistic(age_50, 0.4) < age else "no",
    }


def simulate(folder: Path) -> None:
    rng = np.random.default_rng(YEAR)
    shares = {"MI": 0.0583, "OH": 0.5111, "ON": 0.4306}
    tables = {
        **fishery_tables(rng),
        **survey_tables(rng),
        "survey_index": "species,series,year,index_value\n"
        f"walleye,west_basin_trawl_age0,{YEAR},{rng.lognormal(np.log(50), 0.5):.1f}\n",
        "allocation": "species,lake,year,agency,share,tac_fish\n"
        + "".join(f"walleye,erie,{YEAR},{a},{s},{9e6 * s:.0f}\n" for a, s in shares.items()),
    }
    for name, text in tables.items():
        (folder / f"{name}.csv").write_bytes(text.encode())


if __name__ == "__main__":
    simulate(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
