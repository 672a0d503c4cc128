"""Whether the state-space Ricker curve recovers simulated truth, and what it gives for walleye.

python benchmarks/stock_recruit_study.py [WAREHOUSE]
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from analysis_py.analyses.advice.build import outlooks_of
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.science.stock_recruit.fit import (
    CurveFit,
    fit_autoregressive_ricker,
    fit_state_space_ricker,
)
from analysis_py.warehouse.advice_inputs import read_advice_inputs
from analysis_py.warehouse.connection import open_warehouse
from tests.advice.test_state_space_ricker import TRUTH, simulated

STOCKS, YEAR_CLASSES, OBSERVATION_SD = 200, 45, 0.4


def summarise(name: str, fits: list[CurveFit]) -> None:
    """Over the fits that have SDs, whether or not their profiles pass."""
    usable = [fit for fit in fits if fit.spread]
    print(f"{name}: {len(usable)} have SDs, {sum(fit.checks.passed for fit in fits)} pass")
    for parameter, truth in TRUTH.items():
        estimates, sds = np.transpose([fit.estimates[parameter] for fit in usable])
        covered = np.mean(abs(estimates - truth) < 1.96 * sds)
        print(f"  {parameter:10}{truth:8.3g}  median {np.median(estimates):.3g}, in {covered:.0%}")


def walleye(path: Path) -> None:
    with open_warehouse(path) as warehouse:
        tables = read_advice_inputs(warehouse)
    for outlook in (*outlooks_of("published", tables, []), *outlooks_of("refit", tables, [])):
        if outlook.stock_id != "erie_walleye":
            continue
        productivity = Productivity([outlook], tables)
        print(outlook.name, len(outlook.pairs().ssb), "year classes")
        for model in ("ricker_lognormal", "ricker_state_space"):
            fit = productivity.fit(outlook, model)
            points = productivity.points(outlook, fit.curve, False)
            shown = (f"{name} {at:.3g} ({sd:.2g})" for name, (at, sd) in fit.estimates.items())
            print(f"  {model}: {', '.join(shown)}; AIC {fit.aic:.1f}, Fmsy {points.f_msy:.3f}")
            print(f"    {' '.join(fit.checks.problems) or 'Passes its checks.'}")


def main() -> None:
    random = np.random.default_rng(1)
    stocks = [simulated(random, YEAR_CLASSES, OBSERVATION_SD) for _ in range(STOCKS)]
    summarise("state space", [fit_state_space_ricker(each, OBSERVATION_SD) for each in stocks])
    summarise("AR(1)", [fit_autoregressive_ricker(each) for each in stocks])
    walleye(Path(sys.argv[1] if len(sys.argv) > 1 else "percid.duckdb"))


if __name__ == "__main__":
    main()
