"""Effective samples of K per CPU second, beside the same model in JAGS.

Needs `jags` on the PATH. It fits the bsm_* stocks in the folder that PERCID_REFERENCE_DATA names,
or without that the simulated Lake Manitoba example. Both sides' times include their warm-up, and
both sides' effective samples come from one estimator.
"""

import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

REPOSITORY = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(REPOSITORY))
# An empty cache, so that the first fit really compiles.
SCRATCH = tempfile.TemporaryDirectory()
os.environ["PERCID_CACHE"] = SCRATCH.name

from analysis_py.science.arrays import Floats  # noqa: E402
from analysis_py.science.sampler import diagnose  # noqa: E402
from analysis_py.science.surplus_production.fit import Fit, fit_stock  # noqa: E402
from analysis_py.science.surplus_production.priors import Beliefs, derive_priors  # noqa: E402
from analysis_py.science.surplus_production.series import Series  # noqa: E402

# CMSY++'s run.
JAGS_CHAINS, JAGS_BURN_IN, JAGS_KEPT, JAGS_THINNING = 2, 30_000, 30_000, 10
JAGS_MONITORS = ("r", "k", "msy", "b_bmsy", "f_fmsy")
SEEDS = (1, 2, 3)


def reference_stocks(folder: Path) -> Iterator[tuple[str, Series, Beliefs]]:
    for case in sorted(folder.glob("bsm_*")):
        given = json.loads((case / "priors.json").read_text())
        year, catch_t, index = np.genfromtxt(case / "data.csv", delimiter=",", skip_header=1).T
        depletion = given["depletion"]
        yield (
            case.name.removeprefix("bsm_"),
            Series(
                int(year[0]),
                catch_t / 1000,
                index / given["index_divisor"],
                effort_creep_percent=given["effort_creep_percent"] or 0,
            ),
            Beliefs(
                r=given["r_range"],
                intermediate_year=depletion["intermediate"]["year"],
                **{f"{when}_depletion": prior["range"] for when, prior in depletion.items()},
            ),
        )


def example_stocks() -> Iterator[tuple[str, Series, Beliefs]]:
    from analysis_py.analyses.surplus_production.assessment import beliefs_of
    from analysis_py.analyses.surplus_production.inputs import stock_data
    from analysis_py.readers.folder import load_folder, shipped_tables
    from analysis_py.readers.settings_file import SHIPPED, load_settings

    tables = {**load_folder(REPOSITORY / "examples" / "lake_manitoba").tables, **shipped_tables()}
    for species in ("walleye", "sauger"):
        settings = load_settings(SHIPPED / f"manitoba_{species}_lake_delivery.yml")
        yield f"simulated {species}", stock_data(settings, tables).series, beliefs_of(settings)


def r_dump(**values: object) -> str:
    lines = []
    for name, value in values.items():
        array = np.asarray(value, float)
        text = "c(" + ", ".join(f"{each:.12g}" for each in array.ravel()) + ")"
        if array.ndim == 2:
            text = f"structure({text}, .Dim = c{array.shape})"
        lines.append(f'"{name}" <- {text}\n')
    return "".join(lines)


def write_jags_inputs(folder: Path, series: Series, beliefs: Beliefs) -> None:
    priors, years = derive_priors(series, beliefs), len(series.catch)
    r, k = priors.r, priors.carrying_capacity
    covariance = priors.r_k_correlation * r.log_sd * k.log_sd
    data = r_dump(
        years=years,
        catch=series.smoothed_catch,
        index=series.corrected_index[series.has_index],
        index_year=np.flatnonzero(series.has_index) + 1,
        rk_mean=[r.log_mean, k.log_mean],
        rk_precision=np.linalg.inv([[r.log_sd**2, covariance], [covariance, k.log_sd**2]]),
        q_log_mean=priors.catchability.log_mean,
        q_log_sd=priors.catchability.log_sd,
        alpha_log_mean=priors.first_year_state.log_mean,
        alpha_log_sd=priors.first_year_state.log_sd,
        beta_a=[each.shapes[0] for each in priors.depletions],
        beta_b=[each.shapes[1] for each in priors.depletions],
        belief_year=[each.year - series.first_year + 1 for each in priors.depletions],
        zero_outside=np.zeros(years),
        zero_excess=np.zeros(years),
        zero_belief=np.zeros(3),
    )
    (folder / "data.R").write_text(data)
    start = r_dump(log_rk=[r.log_mean, k.log_mean], process_precision=1000, extra_precision=1000)
    for chain in range(1, JAGS_CHAINS + 1):
        seed = f'".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {chain}\n'
        (folder / f"start{chain}.R").write_text(start + seed)
    shutil.copy(Path(__file__).with_suffix(".jags"), folder / "model.jags")


def run_jags(
    series: Series, beliefs: Beliefs, kept: int = JAGS_KEPT
) -> tuple[dict[str, Floats], float]:
    """Draws by chain, and CPU seconds."""
    chains = range(1, JAGS_CHAINS + 1)
    script = [
        'model in "model.jags"',
        'data in "data.R"',
        f"compile, nchains({JAGS_CHAINS})",
        *(f'parameters in "start{chain}.R", chain({chain})' for chain in chains),
        "initialize",
        f"adapt {JAGS_BURN_IN}",
        *(f"monitor {name}, thin({JAGS_THINNING})" for name in JAGS_MONITORS),
        f"update {kept}",
        "coda *",
        "exit",
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_jags_inputs(folder, series, beliefs)
        (folder / "script").write_text("\n".join(script) + "\n")
        before = children_cpu_seconds()
        subprocess.run(["jags", "script"], cwd=folder, check=True, capture_output=True)
        seconds = children_cpu_seconds() - before
        draws = np.array([np.loadtxt(folder / f"CODAchain{chain}.txt")[:, 1] for chain in chains])
        places = map(str.split, (folder / "CODAindex.txt").read_text().splitlines())
        return {name: draws[:, int(first) - 1 : int(last)] for name, first, last in places}, seconds


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed_fit(series: Series, beliefs: Beliefs, seed: int) -> tuple[Fit, float]:
    before = time.process_time()
    fit = fit_stock(series, beliefs, seed=seed)
    if not fit.posterior.converged:
        sys.exit(f"A fit did not converge: {fit.posterior.problems}")
    return fit, time.process_time() - before


def main() -> None:
    if not shutil.which("jags"):
        sys.exit("This needs JAGS: apt-get install jags")
    reference = os.environ.get("PERCID_REFERENCE_DATA")
    stocks = list(reference_stocks(Path(reference)) if reference else example_stocks())
    cold, warm = (timed_fit(*stocks[0][1:], seed=1)[1] for _ in range(2))
    print(f"Compiling, once for all these stocks: {cold - warm:.1f} CPU s\n")
    print(f"{'':30}{'CPU s':>7}{'ESS of K':>10}{'per CPU s':>11}{'median K':>10}{'ratio':>7}")
    for name, series, beliefs in stocks:
        draws, jags_seconds = run_jags(series, beliefs)
        jags_effective = diagnose(draws["k"]).effective_draws
        fits, seconds = zip(*(timed_fit(series, beliefs, seed) for seed in SEEDS), strict=True)
        effective = [fit.posterior.diagnostics["carrying_capacity"].effective_draws for fit in fits]
        ratio = sum(effective) / sum(seconds) / (jags_effective / jags_seconds)
        print(name)
        print(line("JAGS", jags_seconds, jags_effective, draws["k"]))
        ours = np.mean(seconds), np.mean(effective), fits[0].overall["carrying_capacity"]
        print(line(f"percid, mean of {len(SEEDS)} seeds", *ours) + f"{ratio:7.0f}")


def line(name: str, seconds: float, effective: float, k: Floats) -> str:
    rate = effective / seconds
    return f"  {name:28}{seconds:7.2f}{effective:10.0f}{rate:11.1f}{np.median(k):10.4g}"


if __name__ == "__main__":
    main()
