"""Writes this folder's simulated files, or writes them to the folder named on the command line."""

import sys
from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl
import xlsxwriter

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
TOWS = 24
MOST_MEASURED = 8
# Fish a hectare and their mean length in mm, by species and size group.
TRAWLED = {
    ("Yellow Perch", "YOY"): (400, 70),
    ("Yellow Perch", "Yearling and older"): (60, 165),
    ("White Perch", "YOY"): (900, 60),
}


def abundance(year: int) -> np.ndarray:
    """The simulation's truth: Table 8 of the report for 2025, ages 2 to 7+."""
    table = pl.read_csv(PROJECT / "seeds/wtg_2026/wtg_2026_table_8.csv", infer_schema=False)
    return table.filter(year=str(year)).select("^age_.*$").cast(pl.Float64).to_numpy()[0]


def fishery_files(rng: np.random.Generator) -> dict[str, str]:
    creel = [
        "Lake Erie creel survey, season estimates (SIMULATED)",
        "",
        "SURV_YR,STATE,DISTRICT,TARGET_SPP,EST_HARV_N,ANGLER_HRS,RUN_DATE",
    ]
    nets = ["QUOTA_YR,ZONE,SPC,LANDED_N,TGT_KM,TGT_N"]
    at_age = ["species,lake,year,management_unit,agency,gear,2,3,4,5,6,7+"]
    sport = np.zeros(2, int)
    for unit, agency, gear, f, usual_effort in FISHERIES:
        caught = baranov_catch(abundance(YEAR), f * SELECTIVITY, TOTAL_MORTALITY)
        total = caught.sum() * rng.lognormal(0, 0.05)
        by_age = np.rint(total * rng.multinomial(400, caught / caught.sum()) / 400).astype(int)
        key = f"Walleye,Erie,{YEAR},Unit {unit},{agency},{gear}"
        at_age.append(",".join([key, *map(str, by_age)]))
        harvest, spent = by_age.sum(), usual_effort * rng.lognormal(0, 0.08)
        if gear == "Sport":
            creel.append(f"{YEAR},{agency},D{unit},Walleye,{harvest},{spent:.0f},11/30/{YEAR}")
            sport += [harvest, round(spent)]
        else:
            share = rng.uniform(0.8, 0.95)
            nets.append(f"{YEAR},{unit},334,{harvest},{spent * share:.0f},{harvest * share:.0f}")
    creel += [
        f"{YEAR},Total,,Walleye,{sport[0]},{sport[1]},",
        "",
        "Note: these numbers are made up.",
    ]
    files = {
        f"creel_estimates_{YEAR}.csv": creel,
        f"ontario_landings_{YEAR}.csv": nets,
        "harvest_at_age.csv": at_age,
    }
    return {name: "\n".join(lines) + "\n" for name, lines in files.items()}


def fish_per_set(year: int) -> np.ndarray:
    """The expected catch at age of a net set at the end of September."""
    return FISH_PER_SET_PER_MILLION * (abundance(year) * np.exp(-0.75 * TOTAL_MORTALITY) / 1e6)


def gill_net_sheets(rng: np.random.Generator) -> dict[str, list[dict]]:
    """A sheet of all the sets, and a sheet of fish for each year."""
    sheets: dict[str, list[dict]] = {"Lifts": []}
    for year in SURVEY_YEARS:
        expected, sheets[str(year)] = fish_per_set(year), []
        for number in range(1, SETS_A_YEAR + 1):
            key = {"SERIAL": f"S{number:02}"}
            lifted = f"09/{number:02}/{year}"
            sheets["Lifts"].append(
                {"SURV_YR": year, **key, "LIFTED": lifted, "DISTRICT": 1 + number % 3, "BOAT": "R1"}
            )
            counts = rng.poisson(expected * rng.gamma(1.5, 1 / 1.5))
            sheets[str(year)] += [
                {**key, "SPP": 334, **one_fish(age, rng)} for age in AGES.repeat(counts)
            ]
    return sheets


def one_fish(age: int, rng: np.random.Generator) -> dict[str, object]:
    if age == AGES[-1]:
        age += min(rng.geometric(0.35) - 1, 12)
    is_female = rng.random() < 0.5
    linf, k, age_50 = (690, 0.27, 3.1) if is_female else (570, 0.35, 2.2)
    length = (linf - (linf - 190) * np.exp(-k * age)) * rng.lognormal(0, 0.06)
    return {
        "TL_MM": round(length),
        "WT_KG": round(3.3e-6 * length**3.18 * rng.lognormal(0, 0.08)) / 1000,
        # As in a real survey, not every fish is aged.
        "FINAL_AGE": int(age) if rng.random() < 0.85 else -9,
        "SEX_CD": 2 if is_female else 1,
        "GONAD": "Developing" if rng.logistic(age_50, 0.4) < age else "Immature",
        "STRUCTURE": "otolith",
    }


def trawl_files(rng: np.random.Generator) -> dict[str, str]:
    """Every fish is counted, by size group, and the first few yellow perch of each are measured."""
    tows, catches, lengths = [], [], []
    for number in range(101, 101 + TOWS):
        key = {"serial": number, "tow.date": f"{YEAR}-08-{10 + number % 9}"}
        hectares = round(rng.uniform(0.3, 0.6), 2)
        tows.append({**key, "area.ha": hectares, "depth.m": round(rng.uniform(4, 11), 1)})
        for (species, group), (per_hectare, mean_mm) in TRAWLED.items():
            if not (count := rng.poisson(per_hectare * hectares * rng.gamma(2, 1 / 2))):
                continue
            catch = {**key, "species.name": species, "size.class": group}
            catches.append({**catch, "n.caught": count})
            measured = min(count, MOST_MEASURED) if species == "Yellow Perch" else 0
            lengths += [
                {**catch, "tl.mm": round(mm)} for mm in mean_mm * rng.lognormal(0, 0.1, measured)
            ]
    files = {"tows": tows, "catch": catches, "lengths": lengths}
    return {
        f"trawl_{name}_{YEAR}.csv": pl.DataFrame(rows).write_csv() for name, rows in files.items()
    }


def write_workbook(path: Path, sheets: dict[str, list[dict]]) -> None:
    with xlsxwriter.Workbook(path) as book:
        book.set_properties({"created": datetime(YEAR, 12, 1), "title": "SIMULATED"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate([rows[0].keys(), *(row.values() for row in rows)]):
                sheet.write_row(number, 0, row)


def simulate(folder: Path) -> None:
    rng = np.random.default_rng(YEAR)
    shares = {"MI": 0.0583, "OH": 0.5111, "ON": 0.4306}
    files = fishery_files(rng)
    write_workbook(folder / "fall_gill_net.xlsx", gill_net_sheets(rng))
    files |= {
        "survey_index.csv": "species,series,year,index_value\n"
        f"walleye,west_basin_trawl_age0,{YEAR},{rng.lognormal(np.log(50), 0.5):.1f}\n",
        "allocation.csv": "species,lake,year,agency,share,tac_fish\n"
        + "".join(f"walleye,erie,{YEAR},{a},{s},{9e6 * s:.0f}\n" for a, s in shares.items()),
        **trawl_files(rng),
    }
    for name, text in files.items():
        (folder / name).write_bytes(text.encode())


if __name__ == "__main__":
    simulate(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
