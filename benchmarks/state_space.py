"""CPU seconds on one thread to fit SAM's model with SDs, beside the same model in TMB.

    python benchmarks/state_space.py [FOLDER]

Needs Rscript with TMB, and the template in benchmarks/state_space beside the folder that
PERCID_REFERENCE_DATA names. It is compiled in FOLDER, which keeps it for the next run.
"""

import os
import resource
import shutil
import sys
import tempfile
from pathlib import Path

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from analysis_py.analyses.state_space.assessment import StateSpaceTrial, first_fit
from analysis_py.readers.sam import import_sam
from analysis_py.science.state_space.fit import fit
from analysis_py.science.state_space.one_step import one_step_residuals
from benchmarks.catch_at_age import child, seconds
from tests.catch_at_age.helpers import assess_import
from tests.state_space.lowestoft_stock import prepared
from tests.state_space.simulated_stocks import simulated

REPEATS = 3
YEARS = 48


def compile_template(source: Path, folder: Path) -> None:
    if not (folder / "statespace.so").exists():
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / "statespace.cpp", folder / "statespace.cpp")
        command = 'TMB::compile("statespace.cpp", "-O2", framework = "TMBad")'
        print(f"TMB compiled in {child('Rscript', '-e', command, cwd=folder)[1]:.0f} s.")


def tmb(source: Path, folder: Path, case: Path) -> tuple[float, float]:
    """The median seconds, and the minimum."""
    words = child("Rscript", source / "bench.R", case, REPEATS, cwd=folder)[0].split()
    return float(words[words.index("median") + 5]), float(words[words.index("objective") + 1][:-1])


def with_sds(trial: StateSpaceTrial) -> StateSpaceTrial:
    """The checks need the SDs of everything that is reported."""
    if trial.problem:
        sys.exit(trial.problem)
    return trial


def compare(source: Path, folder: Path, case: Path) -> None:
    given = prepared(import_sam(case))
    ours, full = seconds(lambda: with_sds(first_fit(*given)), REPEATS), first_fit(*given)
    theirs, minimum = tmb(source, folder, case)
    peel = seconds(lambda: with_sds(full.peel(1)), 1)
    residuals = seconds(lambda: one_step_residuals(full.fit), 1)
    print(
        f"{case.name:18}{ours:8.2f}{theirs:8.2f}{theirs / ours:15.1f}"
        f"{abs(full.value - minimum):15.0e}{peel:8.2f}{residuals:11.1f}"
    )


def seconds_for(years: int) -> float:
    stock = simulated(1, years, range(2, 12), options={"stockRecruitmentModelCode": 1}, f_sd=0.05)
    return seconds(
        lambda: fit(stock.data, stock.configuration).laplace.yearly_covariances(), REPEATS
    )


def seconds_to_tables(case: Path, peels: int) -> float:
    imported = import_sam(case)
    with tempfile.TemporaryDirectory() as folder:
        return seconds(lambda: assess_import(imported, Path(folder), retrospective_peels=peels), 1)


def main() -> None:
    if not (os.environ.get("PERCID_REFERENCE_DATA") and shutil.which("Rscript")):
        sys.exit(__doc__)
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    cases = Path(os.environ["PERCID_REFERENCE_DATA"]).resolve()
    source = cases.parent / "benchmarks" / "state_space"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else scratch)
        compile_template(source, folder)
        print("CPU seconds         percid     TMB  times as fast  minima differ  a peel  residuals")
        for stock in ("cod", "mackerel", "haddock"):
            compare(source, folder, cases / f"sam_fit_{stock}")
    short, long = seconds_for(YEARS), seconds_for(10 * YEARS)
    print(
        f"A simulated stock of 10 ages: {YEARS} years {short:.2f} s, {10 * YEARS} years"
        f" {long:.2f} s, or {long / short:.1f} times as long;"
        f" peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"
    )
    alone, with_peels = (seconds_to_tables(cases / "sam_fit_cod", peels) for peels in (0, 5))
    print(
        f"Cod from a data folder to all result tables: {alone:.2f} s; with 5 peels"
        f" {with_peels:.2f} s. JAX was {'' if 'jax' in sys.modules else 'not '}imported."
    )


if __name__ == "__main__":
    main()
