"""How often the whole chain of examples/whole_year holds the true abundance, over other seeds."""

import logging
import runpy
import shutil
import tempfile
from pathlib import Path

import polars as pl

from analysis_py.assess import assess
from analysis_py.paths import PROJECT

EXAMPLE = PROJECT / "examples" / "whole_year"
SEEDS = range(60)


def outcome(seed: int, folder: Path) -> dict[str, float]:
    truth = runpy.run_path(str(EXAMPLE / "simulate.py"))["write"](folder / "data", seed)
    assess(folder / "data", folder / "estimates.csv", peels=0)
    estimates = pl.read_csv(folder / "estimates.csv", infer_schema_length=None)
    found = estimates.filter(pl.col("age").is_null(), label="abundance", year=2027)
    if found.is_empty():
        return {"is_fitted": False}
    fit = found.row(0, named=True)
    return {
        "is_fitted": True,
        "is_covered": fit["lower"] < truth.abundance < fit["upper"],
        "error": fit["estimate"] / truth.abundance - 1,
    }


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(EXAMPLE, Path(scratch) / "data")
        outcomes = pl.DataFrame([outcome(seed, Path(scratch)) for seed in SEEDS])
    print(
        f"{outcomes['is_fitted'].sum()} of {len(SEEDS)} lakes are fitted. The median error of"
        f" abundance is {outcomes['error'].median():+.1%}, and {outcomes['is_covered'].sum()}"
        " of the 95% intervals hold it."
    )
