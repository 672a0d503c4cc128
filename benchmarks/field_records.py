"""Time and peak memory of reading simulated field records, at a tenfold step in rows.

    python benchmarks/field_records.py [--rows 100000 1000000] [CASE ...]

Each run is all of `load_folder`, in a process of its own and timed after imports. It fails if CPU
time or memory grows faster than the rows, or if memory passes 2 GB. A case is a function that gives
a data folder's tables as SQL, for a number of rows.
"""

import argparse
import logging
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow.dataset  # noqa: F401
from deliveries import apart, peak_gb

from analysis_py.readers.folder import load_folder
from analysis_py.readers.records import aggregate  # noqa: F401
from analysis_py.readers.records.engine import open_engine

MOST_GB = 2
PLACE = "'walleye' as species, 'example' as lake"


def fish(rows: int, per_group: int) -> str:
    """Over 20 years. A third are aged, and half are weighed."""
    return f"""
        select
            {PLACE}, line // {per_group} as id, 2001 + id % 20 as year,
            round(700 - 560 * exp(-0.2 * true_age) + hash(line, 1) % 41 + hash(line, 2) % 41)
                as length_mm,
            if(line % 2 = 0, round(1e-8 * length_mm ^ 3 * (900 + hash(line, 3) % 200)), null)
                as weight_g,
            if(line % 3 = 0, true_age, null) as age
        from (
            select line, 1 + (hash(line) % 4 + hash(line, 4) % 9 * (line % 5 < 2)::ubigint)::integer
                as true_age
            from range({rows}) as lines(line)
        )
    """


def fishery_samples(rows: int) -> dict[str, str]:
    """Three gears in three seasons, with 25 fish to a landing."""
    fishery = """
        ['gill_net', 'trap_net', 'sport'][1 + id // 20 % 3] as gear,
        ['spring', 'summer', 'fall'][1 + id // 60 % 3] as stratum
    """
    return {
        "fishery_samples": f"select * rename (id as landing_id), {fishery} from ({fish(rows, 25)})",
        "harvest_strata": f"""
            select {PLACE}, 2001 + id % 20 as year, {fishery}, 50000 + id as harvest_kg
            from range(180) as strata(id)
        """,
    }


def survey_fish(rows: int) -> dict[str, str]:
    """Four strata in three units, with 50 fish to a set."""
    return {
        "fish": f"select * rename (id as set_id) from ({fish(rows, 50)})",
        "net_sets": f"""
            select 'example' as lake, 2001 + id % 20 as year, id as set_id,
                'zone_' || id // 20 % 4 as stratum, 1 + id // 80 % 3 as management_unit
            from range({rows // 50 + 1}) as sets(id)
        """,
        "strata": """
            select 'example' as lake, 'zone_' || id as stratum, 100 + 50 * id as area_km2
            from range(4) as strata(id)
        """,
    }


def creel_interviews(rows: int) -> dict[str, str]:
    """Twenty years of 180 days in four units. Two have counts, and two a route of five sites."""
    days = """
        select 'example' as lake, management_unit::integer as management_unit,
            make_date(year, 4, 1) + day::integer as date,
            if(isodow(date) > 5, 'weekend', 'weekday') as day_type
        from range(2001, 2021) as years(year), range(180) as days(day),
            range(1, 5) as units(management_unit)
    """
    return {
        "creel_calendar": f"""
            select lake, management_unit, year(date) as year, month(date) as period, day_type,
                count(*) as days, 16 as hours_per_day
            from ({days}) group by all
        """,
        "creel_counts": f"""
            select *, hash(date, minute_of_day) % 90 as boats
            from ({days}), range(400, 1300, 300) as counts(minute_of_day) where management_unit < 3
        """,
        "creel_visits": f"""
            select *, 3 as wait_hours, 16 as route_hours, {rows // 2000 + 5} as parties_counted
            from ({days}), range(5) as sites(site) where management_unit > 2
        """,
        "creel_interviews": f"""
            select 'example' as lake, 1 + hash(line) % 4 as management_unit,
                make_date(2001 + line % 20, 4, 1) + (line // 20 % 180)::integer as date,
                hash(line, 1) % 5 as site, 1 + hash(line, 2) % 4 as anglers,
                round(0.5 + hash(line, 3) % 600 / 60, 2) as trip_hours,
                management_unit > 1 as complete,
                ['walleye', 'perch', null][1 + (hash(line, 4) % 3)::integer] as target_species,
                hash(line, 5) % 7 as walleye, hash(line, 6) % 30 as yellow_perch
            from range({rows}) as lines(line)
        """,
    }


# Each with a table that it must fill.
CASES = {
    "fishery_samples": (fishery_samples, "harvest_at_age"),
    "survey_fish": (survey_fish, "survey_at_age"),
    "creel_interviews": (creel_interviews, "creel_estimates"),
}


def simulate(case: str, folder: Path, rows: int) -> None:
    with open_engine() as engine:
        for name, query in CASES[case][0](rows).items():
            engine.connection.execute(f"copy ({query}) to '{folder / name}.csv'")


def measure(case: str, folder: Path) -> tuple[float, float, float]:
    """Seconds, CPU seconds and GB."""
    logging.disable(logging.WARNING)
    wall, cpu = time.perf_counter(), time.process_time()
    if load_folder(folder).tables[CASES[case][1]].is_empty():
        raise RuntimeError(f"{case} gave no {CASES[case][1]}")
    return time.perf_counter() - wall, time.process_time() - cpu, peak_gb()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--rows", nargs=2, type=int, default=(100_000, 1_000_000))
    args = parser.parse_args()
    print("case                  rows  seconds  CPU seconds  peak GB")
    failed = []
    for case in args.cases or CASES:
        runs = []
        for rows in args.rows:
            with TemporaryDirectory() as name:
                apart(simulate, case, Path(name), rows)
                wall, cpu, gb = apart(measure, case, Path(name))
            print(f"{case:16} {rows:9,}  {wall:7.2f}  {cpu:11.2f}  {gb:7.2f}", flush=True)
            runs.append((cpu / rows, gb / rows))
        if gb > MOST_GB or any(large > small for small, large in zip(*runs, strict=True)):
            failed.append(case)
    if failed:
        sys.exit(f"Faster growth than the rows, or over {MOST_GB} GB: {', '.join(failed)}")


if __name__ == "__main__":
    main()
