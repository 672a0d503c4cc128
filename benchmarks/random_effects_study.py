"""Estimated against fixed variances, over 200 simulated Erie-shaped stocks.

    python benchmarks/random_effects_study.py [STOCKS]

The fleets' catchability drifts twice as fast as the shipped walleye fit assumes. One fit estimates
every SD of a walk, of an index and of recruitment. One guesses that of the fleets' walks, and has
the others right. One is told them all.
"""

import sys
from math import exp
from multiprocessing import get_context
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import analysis_py  # noqa: F401  Sets one BLAS thread before numpy loads.

# isort: split
import polars as pl

from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.science.intervals import Z_95
from tests.catch_at_age.erie_shaped import RECRUIT_INDEX_SD, simulate
from tests.catch_at_age.helpers import changed

TRUTH = {
    "fleet.catchability_sd": 0.16,
    "survey.catchability_sd": 0.05,
    "survey.index_sd": 0.25,
    "recruits.index_sd": RECRUIT_INDEX_SD,
    "recruitment_sd": 0.7,
}
FITS = {
    "estimated": dict.fromkeys(TRUTH, "estimate"),
    "fixed by a guess": TRUTH | {"fleet.catchability_sd": 0.08},
    "fixed at the truth": TRUTH,
}


def settings_with(values: dict, sds: dict) -> object:
    fleet = {"catchability": {"sd": sds["fleet.catchability_sd"]}}
    survey = {name: {"sd": sds[f"survey.{name}_sd"]} for name in ("catchability", "index")}
    changes = {
        "fleets": dict.fromkeys(values["fleets"], fleet),
        "surveys": dict.fromkeys(values["surveys"], survey),
        "recruit_indices": {"recruits": {"sd": sds["recruits.index_sd"]}},
        "recruitment": {"lambda": 1, "sd": sds["recruitment_sd"]},
    }
    return changed(values, changes)


def rows_of(seed: int) -> list[tuple]:
    """For each fit and quantity: the estimate over the truth, and the SD of its logarithm."""
    stock, rows = simulate(seed, fleet_walk_sd=TRUTH["fleet.catchability_sd"]), []
    values, tables = stock.setting_values(), stock.tables()
    for name, sds in FITS.items():
        fitted = fit_by_procedure(*gather(settings_with(values, sds), tables)[:2])
        if fitted.problem:
            print(f"Stock {seed}, {name}: {fitted.problem}", file=sys.stderr)
            continue
        last, fit = fitted.model.data.fitted_years - 1, fitted.fit
        biomass = fitted.description.quantities["spawning_biomass"][last]
        found = biomass / stock.true_spawning_biomass[last], fitted.sds["spawning_biomass"][last]
        rows.append((name, "last spawning biomass", found[0], found[1] / biomass))
        parameters = fitted.model.problem.parameters
        for position in parameters.variances:
            kind = "".join(c for c in str(parameters.labels[position]) if not c.isdigit())
            rows.append((name, kind, exp(fit.parameters[position]) / TRUTH[kind], fit.sd[position]))
    print(seed, end=" ", file=sys.stderr, flush=True)
    return rows


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 200)
    with get_context("spawn").Pool(2) as pool:
        rows = [row for each in pool.imap(rows_of, seeds) for row in each]
    ratio, log_sd = pl.col("ratio"), pl.col("log_sd")
    table = pl.DataFrame(rows, ["fit", "quantity", "ratio", "log_sd"], orient="row")
    summary = table.group_by("fit", "quantity", maintain_order=True).agg(
        count=pl.len(),
        median_bias=ratio.median() - 1,
        median_miss=(ratio - 1).abs().median(),
        covered=(ratio.log().abs() < Z_95 * log_sd).mean(),
        on_a_limit=(log_sd == 0).mean(),
    )
    with pl.Config(tbl_rows=-1, tbl_width_chars=140, float_precision=3):
        print(summary)
