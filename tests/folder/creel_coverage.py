"""How often a creel survey's 95% intervals hold the truth of a simulated fishery."""

import numpy as np
import polars as pl

from analysis_py.readers.findings import Findings
from analysis_py.readers.records.creel import aggregate_creel
from analysis_py.readers.records.creel_interviews import KEPT
from analysis_py.readers.shipped import shipped_tables
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.schemas import conform
from tests.folder import simulated_creel as simulated

CASES = [(design, None) for design in simulated.DESIGNS] + [
    ("aerial", "daily"),
    ("roving", "daily"),
]


def coverage(design, estimator, runs, seed=1, months=(5, 6, 7), **sampling):
    """For walleye, by anglers and quantity. Each run is a management unit of one folder."""
    rng, days = np.random.default_rng(seed), simulated.season(2021, months)
    surveys, truths = [], []
    for run in range(runs):
        trips = simulated.trips_of(rng, days)
        fishery = {"lake": "erie", "year": 2021, "management_unit": run}
        surveys.append(simulated.survey(rng, days, trips, design, fishery, **sampling))
        truths += [(run, *key, value) for key, value in simulated.truth(trips, "walleye").items()]
    tables = {name: pl.Schema(table.schema).to_frame() for name, table in TABLES.items()}
    for name in surveys[0]:
        rows = pl.concat(each[name] for each in surveys)
        rows = rows.with_columns(source=pl.lit(name), estimator=pl.lit(estimator))
        tables[name] = conform(rows, TABLES[name].schema)
    interviews = tables["creel_interviews"].rename({"walleye": f"{KEPT}walleye"})
    findings = Findings()
    results = aggregate_creel(tables, interviews, Vocabulary(shipped_tables()), findings)
    assert not findings.problems, findings.problems
    key = ["management_unit", "anglers", "quantity"]
    true = pl.DataFrame(truths, [*key, "true"], orient="row", strict=False)
    error = pl.col("estimate") - pl.col("true")
    return (
        results["creel_estimates"]
        .filter(level="fishery")
        .join(true, on=key)
        .group_by("anglers", "quantity")
        .agg(
            runs=pl.len(),
            covered=pl.col("true").is_between("lower", "upper").fill_null(False).mean(),
            within_1_96_se=(error.abs() <= 1.96 * pl.col("se")).fill_null(False).mean(),
            bias=error.mean() / pl.col("true").mean(),
        )
        .sort("anglers", "quantity")
    )
