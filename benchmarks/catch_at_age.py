"""CPU seconds on one thread to fit an Erie-shaped stock with SDs, beside the same model in TMB.

Needs Rscript with TMB, and the problem (its data, TMB template and starts) in
benchmarks/erie_shaped beside the folder that PERCID_REFERENCE_DATA names. Both sides compile from
nothing and start from the same values. Each of our cases runs in a process of its own.
"""

import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

REPEATS = 7
# Ten times the 48 years by 3 fleets of the problem, in two shapes.
LARGE = ((160, 9), (480, 3))
# TMB gets the faster of two ways to the same gradient tolerance.
R_SCRIPT = """
suppressMessages(library(TMB)); dyn.load("scaa.so"); problem <- readRDS("sim.rds")
seconds <- function(work) sum(system.time(work, gcFirst = FALSE)[1:2])
once <- function(with_hessian) seconds({
  model <- MakeADFun(problem$dat, problem$par, DLL = "scaa", silent = TRUE)
  at <- nlminb(model$par, model$fn, model$gr, if (with_hessian) model$he,
               control = list(eval.max = 1e4, iter.max = 1e4))$par
  while (max(abs(model$gr(at))) >= 1e-4) at <- at - solve(model$he(at), c(model$gr(at)))
  sdreport(model, par.fixed = at)
  minimum <<- model$fn(at)
})
times <- sapply(c(FALSE, TRUE), function(way) median(replicate(3, once(way))))
cat(min(times), format(minimum, digits = 12))
"""


def problem_folder() -> Path:
    return Path(os.environ["PERCID_REFERENCE_DATA"]).resolve().parent / "benchmarks" / "erie_shaped"


def seconds(work: Callable[[], object], repeats: int = REPEATS) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return median(times)


def measure(years: int, fleets: int) -> dict[str, Any]:
    """Of TMB's problem if `years` is 0, and otherwise of a simulated one."""
    from analysis_py.analyses.catch_at_age import run
    from analysis_py.analyses.catch_at_age.observations import gather
    from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
    from analysis_py.jax_setup import jax
    from tests.catch_at_age.erie_shaped import simulate, tmb_problem

    if years:
        stock = simulate(1, years, fleets, fleet_walk_sd=0.03)
    else:
        stock = tmb_problem(problem_folder())
    settings, tables = stock.settings(), stock.tables()
    figures = run(settings, tables)["catch_at_age_convergence"].row(0, named=True)
    figures["cold"] = time.process_time()
    _, data, _ = gather(settings, tables)
    figures["fit"] = seconds(lambda: fit_by_procedure(settings, data).sds, 1 if years else REPEATS)
    if not years:
        figures["whole"] = seconds(lambda: run(settings, tables))
        events: list[str] = []
        jax.monitoring.register_event_duration_secs_listener(
            lambda name, *_, **__: events.append(name)
        )
        more = settings.model_copy(update={"retrospective_peels": 5, "jitters": 5})
        figures["refits"] = seconds(lambda: run(more, tables), 1)
        figures["compilations"] = sum("compile" in name for name in events)
    figures["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return figures


def child(*command: object, **options: Any) -> tuple[str, float]:
    """A command's output and its CPU seconds."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout, used() - before


def ours(years: int = 0, fleets: int = 0) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as empty_cache:
        environment = {**os.environ, "PERCID_CACHE": empty_cache}
        return json.loads(child(sys.executable, __file__, years, fleets, env=environment)[0])


def tmb() -> tuple[float, float, float]:
    """The seconds to compile and to fit with SDs, and the minimum."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("scaa.cpp", "sim.rds"):
            shutil.copy(problem_folder() / name, folder)
        Path(folder, "fit.R").write_text(R_SCRIPT)
        _, compiling = child("Rscript", "-e", 'TMB::compile("scaa.cpp", "-O2")', cwd=folder)
        fit, minimum = map(float, child("Rscript", "fit.R", cwd=folder)[0].split())
    return compiling, fit, minimum


def main() -> None:
    if not (os.environ.get("PERCID_REFERENCE_DATA") and shutil.which("Rscript")):
        sys.exit(__doc__)
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", POLARS_MAX_THREADS="1")
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    own, (compiling, fit, minimum) = ours(), tmb()
    print(f"Minimum: percid {own['negative_log_likelihood']:.7f}, TMB {minimum:.7f}")
    print(f"{'CPU seconds':46}{'percid':>8}{'TMB':>8}{'times as fast':>15}")
    for name, mine, theirs in (
        ("set-up, fit and SDs, once compiled", own["fit"], fit),
        ("the same from tables to all result tables", own["whole"], fit),
        ("first result, with start-up and compiling", own["cold"], compiling + fit),
    ):
        print(f"{name:46}{mine:8.3f}{theirs:8.2f}{theirs / mine:15.1f}")
    print(
        f"With 5 peels and 5 jitters: {own['refits']:.2f} s and {own['compilations']} compilations."
    )
    for (years, fleets), case in [((48, 3), own), *((each, ours(*each)) for each in LARGE)]:
        print(
            f"{years} years, {fleets} fleets, {case['parameters']} parameters:"
            f" fit and SDs {case['fit']:.2f} s, first result {case['cold']:.1f} s,"
            f" peak {case['megabytes']:.0f} MB, converged {case['converged']}"
        )


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(json.dumps(measure(int(sys.argv[1]), int(sys.argv[2]))))
    else:
        main()
