"""Aggregating simulated deliveries, against a bare DuckDB query of the same file.

    python benchmarks/deliveries.py [MILLIONS_OF_ROWS ...]     (default: 1 10 50)

percid's time is all of `load_folder`: finding the headings, validating every cell, and every
aggregate. The bare query is told the column types, validates nothing, and gives the totals and mean
deliveries, with their errors, by area and lake. Both get the same threads and memory limit and run
in a process of their own, timed after imports, and their answers must agree. The largest file needs
3 GB of disk.

Each size is run twice: under percid's own headings, and as an export that a mapping reads.
The export has its own headings and codes, pounds, an unread column and a species to leave out.
"""

import logging
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

# Everything that either side would import late is imported before the clock starts.
import numpy  # noqa: F401
import polars as pl
import pyarrow.dataset  # noqa: F401
from polars.testing import assert_frame_equal

from analysis_py.readers.folder import load_folder
from analysis_py.readers.records import aggregate  # noqa: F401
from analysis_py.readers.records.engine import open_engine

KEYS = ["species", "year", "area"]
MEANS = ["arithmetic_mean_kg", "arithmetic_se_kg", "geometric_mean_kg", "geometric_se_kg"]
ANSWER = [*KEYS, "harvest_kg", "deliveries", *MEANS]

# In date order over 28 winters, three lines to a ticket; about half the lines start a delivery.
SIMULATED = """
    select
        'F' || (ticket % 1000000) as fisher,
        make_date(1996 + day // 140, 11, 10) + (day % 140)::integer as date,
        ['North', 'Narrows', 'South'][1 + (hash(ticket) % 3)::integer] as area,
        if(hash(line) % 4 = 0, 'Sauger', 'Walleye') as species,
        ['round', 'gutted', 'headless', 'fillet'][1 + (hash(line, 1) % 4)::integer] as form,
        (1 + hash(line, 2) % 2000) / 10 as weight_kg
    from (select line, line // 3 as ticket, ticket * 3 * 3920 // {rows} as day
          from range({rows}) as lines(line))
"""
EXPORTED = """
    select
        fisher as LIC, date as LANDED, area as ZONE,
        if(hash(fisher, weight_kg) % 10 = 0, 131, if(species = 'Sauger', 332, 334)) as SPC,
        list_position(['round', 'gutted', 'headless', 'fillet'], form) as DRESS,
        weight_kg as LBS, 'A' as GRADE
    from ({simulated})
"""
MAPPING = """
files:
  export.csv:
    table: deliveries
    columns: {LIC: fisher, LANDED: date, ZONE: area, SPC: species, DRESS: form, LBS: weight_lb}
    constants: {lake: manitoba}
    codes:
      species: {332: sauger, 334: walleye}
      form: {1: round, 2: gutted, 3: headless, 4: fillet}
    only: {species: [walleye, sauger]}
"""
PLAIN_LINES = """
    select
        fisher, date, area, species,
        weight_kg * case form when 'gutted' then 1.1 when 'headless' then 1.4
                              when 'fillet' then 2.4 else 1 end as round_kg
    from read_csv('{folder}/deliveries.csv', header = true, auto_detect = false, columns = {{
        fisher: 'varchar', date: 'date', area: 'varchar', species: 'varchar', form: 'varchar',
        weight_kg: 'double'}})
"""
EXPORTED_LINES = """
    select
        fisher, date, area, if(code = 332, 'sauger', 'walleye') as species,
        0.45359237 * lb * case form when 2 then 1.1 when 3 then 1.4 when 4 then 2.4 else 1 end
            as round_kg
    from read_csv('{folder}/export.csv', header = true, auto_detect = false, columns = {{
        fisher: 'varchar', date: 'date', area: 'varchar', code: 'integer', form: 'integer',
        lb: 'double', grade: 'varchar'}})
    where code in (332, 334)
"""
BARE = """
    with deliveries as (
        select species, date, area, sum(round_kg) as kg
        from ({lines})
        group by fisher, date, area, species
    )
    select
        species, year(date) - (month(date) < 11)::integer as year, area,
        sum(kg) as harvest_kg, count(*) as deliveries, avg(kg) as arithmetic_mean_kg,
        exp(avg(ln(kg))) as geometric_mean_kg,
        stddev_samp(kg) / sqrt(count(*)) as arithmetic_se_kg,
        exp(avg(ln(kg))) * stddev_samp(ln(kg)) / sqrt(count(*)) as geometric_se_kg
    from deliveries
    group by species, year, rollup(area)
"""


def simulate(folder: Path, rows: int, is_mapped: bool) -> None:
    query, name = SIMULATED.format(rows=rows), "deliveries.csv"
    if is_mapped:
        query, name = EXPORTED.format(simulated=query), "export.csv"
        (folder / "mapping.yml").write_text(MAPPING)
    with open_engine() as engine:
        engine.connection.execute(f"copy ({query}) to '{folder / name}'")


def bare(folder: Path) -> pl.DataFrame:
    lines = EXPORTED_LINES if (folder / "mapping.yml").exists() else PLAIN_LINES
    with open_engine() as engine:
        answer = engine.connection.sql(BARE.format(lines=lines.format(folder=folder))).pl()
    return answer.with_columns(pl.col("species", "area").str.to_lowercase())


def percid(folder: Path) -> pl.DataFrame:
    logging.disable(logging.WARNING)
    return load_folder(folder).tables["delivery_summary"]


def measure(task: Callable[[Path], pl.DataFrame], folder: Path) -> tuple[pl.DataFrame, dict]:
    wall, cpu = time.perf_counter(), time.process_time()
    answer = task(folder)
    return answer.select(ANSWER).sort(KEYS), {
        "wall": time.perf_counter() - wall,
        "cpu": time.process_time() - cpu,
        "gb": peak_gb(),
    }


def peak_gb() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e9


def apart(function: Callable, *arguments: object) -> tuple:
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def main() -> None:
    print(
        "file    rows (M)  percid s  bare s  ratio  percid CPU s  bare CPU s  ratio"
        "  s per M  peak GB"
    )
    for millions, kind in product(map(float, sys.argv[1:] or (1, 10, 50)), ("plain", "mapped")):
        with TemporaryDirectory() as name:
            folder = Path(name)
            apart(simulate, folder, int(millions * 1e6), kind == "mapped")
            # Short runs are noisy, so they are repeated and the fastest of each side is kept.
            repeats = 3 if millions < 5 else 1
            runs = [
                [apart(measure, task, folder) for task in (percid, bare)] for _ in range(repeats)
            ]
        assert_frame_equal(
            runs[0][0][0], runs[0][1][0], check_dtypes=False, rel_tol=1e-8, abs_tol=1e-6
        )
        ours, theirs = (
            min((run[side][1] for run in runs), key=lambda each: each["cpu"]) for side in (0, 1)
        )
        print(
            f"{kind:6}  {millions:8g}  {ours['wall']:8.2f}  {theirs['wall']:6.2f}"
            f"  {ours['wall'] / theirs['wall']:5.2f}  {ours['cpu']:12.2f}  {theirs['cpu']:10.2f}"
            f"  {ours['cpu'] / theirs['cpu']:5.2f}  {ours['wall'] / millions:7.2f}"
            f"  {ours['gb']:7.2f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
