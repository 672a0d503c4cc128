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

from analysis_py.science.state_space.fit import Fit, fit
from analysis_py.science.state_space.one_step import one_step_residuals
from benchmarks.catch_at_age import child, seconds
from tests.state_space.sam_files import read_case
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


def with_sds(*arguments: object, **options: object) -> Fit:
    result = fit(*arguments, **options)
    if not (result.outer.converged and result.estimates):
        sys.exit(" ".join(result.outer.problems))
    return result


def compare(source: Path, folder: Path, case: Path) -> None:
    data, keys = read_case(case)
    ours, full = seconds(lambda: with_sds(data, keys), REPEATS), with_sds(data, keys)
    theirs, minimum = tmb(source, folder, case)
    peel = seconds(lambda: with_sds(data, keys, data.peeled(1), start=full), 1)
    residuals = seconds(lambda: one_step_residuals(full), 1)
    print(
        f"{case.name:18}{ours:8.2f}{theirs:8.2f}{theirs / ours:15.1f}"
        f"{abs(full.outer.value - minimum):15.0e}{peel:8.2f}{residuals:11.1f}"
    )


def seconds_for(years: int) -> float:
    stock = simulated(1, years, range(2, 12), options={"stockRecruitmentModelCode": 1}, f_sd=0.05)
    return seconds(lambda: with_sds(stock.data, stock.configuration), REPEATS)


def count_compilations(case: Path) -> None:
    """The fit compiles nothing. The result tables do, once."""
    from analysis_py.jax_setup import jax
    from analysis_py.readers.sam import import_sam
    from tests.catch_at_age.helpers import assess_import

    imported, events = import_sam(case), list[str]()

    def assess(peels: int) -> None:
        with tempfile.TemporaryDirectory() as folder:
            assess_import(imported, Path(folder), retrospective_peels=peels)

    assess(0)
    jax.monitoring.register_event_duration_secs_listener(lambda name, *_, **__: events.append(name))
    alone, with_peels = seconds(lambda: assess(0), 1), seconds(lambda: assess(5), 1)
    print(
        f"Cod from a data folder to all result tables: {alone:.2f} s; with 5 peels"
        f" {with_peels:.2f} s and {sum('compile' in name for name in events)} compilations"
    )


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
    count_compilations(cases / "sam_fit_cod")


if __name__ == "__main__":
    main()
