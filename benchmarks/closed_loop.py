"""The closed loop on the Erie-shaped stock: refits beside TMB's, two workers, and memory.

Needs Rscript with TMB, and the problem in benchmarks/erie_shaped beside the folder that
PERCID_REFERENCE_DATA names. Both sides refit the same data of one simulated future, a year at a
time, from the year before's estimates, to the same gradient, with SDs. TMB is timed in two ways.
"""

import argparse
import json
import os
import resource
import shutil
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from benchmarks.catch_at_age import child, problem_folder

P_STARS = (0.05, 0.1, 0.2, 0.5)
R_SCRIPT = """
suppressMessages(library(TMB)); dyn.load(commandArgs(TRUE)[1]); problem <- readRDS("sim.rds")
added <- as.matrix(read.csv("added.csv", header = FALSE)); first <- nrow(problem$dat$tot)
data_of <- function(years) {
  d <- problem$dat; if (!years) return(d)
  new <- added[seq_len(years), , drop = FALSE]; rows <- first + seq_len(years)
  d$effort <- rbind(d$effort, new[, 1:3, drop = FALSE]); d$rindex <- c(d$rindex, new[, 4])
  d$tot <- rbind(d$tot, new[, 5:10, drop = FALSE]); d$blk <- d$blk[pmin(1:max(rows), first), ]
  d$comp <- d$comp[pmin(1:max(rows), first), , ]; d$comp[rows, , ] <- new[, 11:46]
  d
}
polished <- function(model, at) {
  while (max(abs(gradient <- model$gr(at))) >= 1e-4) at <- at - solve(model$he(at), c(gradient))
  at
}
# As TMB is commonly used.
usual <- function(model) {
  found <- nlminb(model$par, model$fn, model$gr, control = list(eval.max = 1e4, iter.max = 1e4))
  at <- polished(model, found$par); sdreport(model, par.fixed = at); at
}
# As we do it: quasi-Newton steps from one Cholesky factor, and one more Hessian for the SDs.
tuned <- function(model) {
  hessian <- model$he(model$par); inflation <- 0
  while (is.null(root <- tryCatch(chol(hessian + diag(inflation * abs(diag(hessian)))),
                                  error = function(e) NULL))) inflation <- max(1e-6, 10 * inflation)
  at <- model$par; value <- model$fn(at); gradient <- c(model$gr(at)); moves <- changes <- list()
  while (max(abs(gradient)) >= 1e-4 && length(moves) < 100) {
    step <- gradient; shares <- c()
    for (k in rev(seq_along(moves))) {
      shares[k] <- sum(moves[[k]] * step) / sum(moves[[k]] * changes[[k]])
      step <- step - shares[k] * changes[[k]]
    }
    step <- backsolve(root, backsolve(root, step, transpose = TRUE))
    for (k in seq_along(moves)) step <- step + moves[[k]] *
      (shares[k] - sum(changes[[k]] * step) / sum(moves[[k]] * changes[[k]]))
    while (!isTRUE((trial <- model$fn(at - step)) <= value + 1e-9)) step <- step / 2
    at <- at - step; value <- trial; change <- c(model$gr(at)) - gradient
    gradient <- gradient + change
    if (sum(-step * change) <= 0) break
    moves <- c(moves, list(-step)); changes <- c(changes, list(change))
  }
  at <- polished(model, at); sdreport(model, par.fixed = at, hessian.fixed = model$he(at)); at
}
model_of <- function(years, start) MakeADFun(data_of(years), start, DLL = "scaa", silent = TRUE)
today <- model_of(0, problem$par); today <- today$env$parList(usual(today))
for (way in list(usual, tuned)) {
  start <- today; minima <- c()
  seconds <- sum(system.time(for (years in seq_len(nrow(added))) {
    start$logq <- rbind(start$logq, start$logq[nrow(start$logq), ])
    start$logR <- c(start$logR, mean(start$logR))
    model <- model_of(years, start); at <- way(model)
    start <- model$env$parList(at); minima <- c(minima, model$fn(at))
  }, gcFirst = FALSE)[1:2])
  cat(seconds, format(minima, digits = 12), "\\n")
}
"""


def stock() -> tuple[Any, Any]:
    from tests.advice.fitted_stock import fitted_stock
    from tests.catch_at_age.erie_shaped import tmb_problem

    problem = tmb_problem(problem_folder())
    return fitted_stock(problem.settings(), problem.tables())


def refits(years: int, out: Path) -> dict[str, Any]:
    """Our side. It writes the simulated years' data for TMB."""
    import numpy as np

    from analysis_py.analyses.advice.evaluation import cases_of
    from analysis_py.analyses.catch_at_age.rehearsal import Run
    from analysis_py.analyses.catch_at_age.yearly_fits import YearlyFits
    from analysis_py.jax_setup import jax
    from analysis_py.science.closed_loop import TrueStock
    from analysis_py.settings.evaluation import Evaluation

    trial: Any = cases_of(*stock(), Evaluation(years=years))[0].trial
    run = Run(trial.rehearsal, np.random.SeedSequence(1))
    true = TrueStock(run.start, trial.nature, np.random.default_rng(1))
    decision, events = trial.managers.decide(trial.rehearsal.today, None), list[str]()
    for year in range(years - 1):
        if year == 2:
            jax.monitoring.register_event_duration_secs_listener(
                lambda name, *_, **__: events.append(name)
            )
            began = time.process_time()
        true.fish(decision.tac)
        decision = trial.managers.decide(run.assess(true), decision)
    whole_year = (time.process_time() - began) / (years - 3)

    data, first = run.data, trial.rehearsal.data
    rows = slice(first.fitted_years, data.fitted_years)
    shares = [each.samples.values / each.samples.values.sum(1)[:, None] for each in data.gears]
    columns = [each.effort for each in data.fleets] + [data.indices[0].values]
    columns += [each.total for each in data.gears] + shares
    np.savetxt(out, np.column_stack(columns)[rows], delimiter=",")

    fits, minima, began = YearlyFits(trial.rehearsal.managers_fit), [], time.process_time()
    for year in range(first.last_year + 1, data.last_year + 1):
        fitted = fits.fit(data.until(year))
        fitted.estimate()
        minima.append(np.nan if fitted.problem else fitted.fit.value)
    return {
        "seconds": time.process_time() - began,
        "whole_year": whole_year,
        "minima": minima,
        "compilations": sum("compile" in name for name in events),
    }


def study(policies: int, runs: int, years: int, workers: int) -> dict[str, Any]:
    """From a fit to the table of measures, with no run finished before."""
    from unittest.mock import patch

    from analysis_py.analyses.advice.evaluation import evaluate
    from analysis_py.settings.evaluation import Evaluation

    what_if, tables = stock()
    asked = Evaluation(p_star=P_STARS[:policies], runs=runs, years=years)
    with (
        tempfile.TemporaryDirectory() as empty,
        patch("analysis_py.cache.cache_folder", lambda: Path(empty)),
    ):
        began = time.perf_counter()
        rows = evaluate(what_if, tables, asked, workers or None)
    return {
        "seconds": time.perf_counter() - began,
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "failed": rows.filter(measure="failed_fit_share")["value"].mean(),
    }


def in_child(*call: object, **options: Any) -> dict[str, Any]:
    return json.loads(child(sys.executable, __file__, "--call", json.dumps(call), **options)[0])


def beside_tmb(compiled: Path | None, years: int) -> None:
    one_core = {"preexec_fn": lambda: os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name in ("scaa.cpp", "sim.rds"):
            shutil.copy(problem_folder() / name, folder)
        if not compiled:
            child("Rscript", "-e", 'TMB::compile("scaa.cpp", "-O2")', cwd=folder)
        library = (compiled or folder).resolve() / "scaa.so"
        own = in_child("refits", years, str(folder / "added.csv"), **one_core)
        (folder / "refit.R").write_text(R_SCRIPT)
        lines = child("Rscript", "refit.R", library, cwd=folder, **one_core)[0].splitlines()
    count = years - 1
    print(f"{count} refits with SDs; percid compiled {own['compilations']} times as years came.")
    print(f"{'percid':32}{count / own['seconds']:6.2f} a CPU second")
    print(f"{'with its data and its policy':32}{1 / own['whole_year']:6.2f} a CPU second")
    for name, line in zip(("TMB, nlminb and sdreport", "TMB, by our method"), lines, strict=True):
        seconds, *minima = map(float, line.split())
        gap = max(abs(a - b) for a, b in zip(minima, own["minima"], strict=True))
        print(
            f"{name:32}{count / seconds:6.2f} a CPU second: percid is"
            f" {seconds / own['seconds']:.1f} times as fast; minima differ by {gap:.1g} at most"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("part", nargs="?", choices=("tmb", "workers", "study"), default="tmb")
    add("--tmb", type=Path, metavar="DIR", help="a folder in which scaa.cpp is already compiled")
    add("--years", type=int, default=25)
    add("--runs", type=int, help="40 for workers, and 100 for the study of four policies")
    add("--call", type=json.loads, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if not os.environ.get("PERCID_REFERENCE_DATA"):
        sys.exit(__doc__)
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", POLARS_MAX_THREADS="1")
    os.environ.pop("PERCID_SCHEDULER", None)
    if args.call:
        print(json.dumps({"refits": refits, "study": study}[args.call[0]](*args.call[1:])))
    elif args.part == "tmb":
        beside_tmb(args.tmb, args.years)
    elif args.part == "workers":
        runs = args.runs or 40
        few = in_child("study", 1, 2, args.years, 1)
        one, two = (in_child("study", 1, runs, args.years, workers) for workers in (1, 2))
        print(
            f"{runs} runs of {args.years} years: {one['seconds']:.1f} s with one worker and"
            f" {two['seconds']:.1f} s with two, {one['seconds'] / two['seconds']:.2f} times as fast"
        )
        print(
            f"Peak memory: {few['megabytes']:.0f} MB for 2 runs, {one['megabytes']:.0f} for {runs}"
        )
    else:
        runs = args.runs or 100
        whole = in_child("study", len(P_STARS), runs, args.years, 0)
        print(
            f"{len(P_STARS)} policies x {runs} runs x {args.years} years: {whole['seconds']:.0f} s"
            f" on all cores, peak {whole['megabytes']:.0f} MB in the first process,"
            f" {whole['failed']:.2%} of refits failed"
        )


if __name__ == "__main__":
    main()
