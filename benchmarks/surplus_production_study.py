"""How often the Schaefer model's 95% interval holds the true MSY, on simulated stocks.

Usage: python benchmarks/surplus_production_study.py [STOCKS_OF_EACH_HISTORY]
"""

import sys

import numpy as np

from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.surplus_production.assessment import assess_stock
from analysis_py.analyses.surplus_production.inputs import StockData
from analysis_py.science.surplus_production.priors import MSY_LOG_SD
from analysis_py.science.surplus_production.series import Series
from analysis_py.settings.surplus_production import Index, Priors, Settings

YEARS = 30
CAPACITY = 1e6
WIDE_LOG_SD = 1.0
# F over Fmsy at a few years, joined by straight lines; and the first year's depletion.
HISTORIES = {
    "lightly fished": ({0: 0.1, 29: 0.3}, 0.95),
    "depleted": ({0: 0.6, 12: 1.6, 29: 1.5}, 0.8),
    "recovering": ({0: 0.6, 13: 1.7, 18: 0.45, 29: 0.5}, 0.8),
}


def simulated(history: str, random: np.random.Generator) -> tuple[Series, float]:
    """A stock's catch and index, and its true MSY."""
    pressure, depletion = HISTORIES[history]
    r = random.uniform(0.25, 0.7)
    fractions = r / 2 * np.interp(range(YEARS), list(pressure), list(pressure.values()))
    fractions *= random.lognormal(0, 0.1, YEARS)
    biomass = []
    for fraction in fractions:
        biomass.append(depletion * CAPACITY)
        growth = min(1, 4 * depletion) * r * (1 - depletion)
        depletion *= (1 + growth - fraction) * random.lognormal(0, 0.05)
    index = 1e-3 * np.array(biomass) * random.lognormal(0, 0.2, YEARS)
    return Series(1990, fractions * biomass, index), r * CAPACITY / 4


def outcome(series: Series, true_msy: float, msy_log_sd: float) -> list[bool]:
    """Converged, holds the truth, is warned of, and either. A failed fit counts as none."""
    settings = Settings(
        assessment_id="simulated",
        model="surplus_production",
        stock_id="simulated",
        index=Index(series="simulated"),
        priors=Priors(resilience="medium", msy_log_sd=msy_log_sd),
    )
    results = assess_stock(settings, StockData(series, None, Remarks()))
    if not results["assessments"]["converged"].item():
        return [False] * 4
    lower, upper = results["estimates"].filter(label="msy").select("lower", "upper").row(0)
    holds = lower <= true_msy <= upper
    warns = "guess from the largest catches" in results["assessments"]["message"].item()
    return [True, holds, warns, holds or warns]


def main(count: int) -> None:
    print("history, msy_log_sd: converged, hold the truth, warned, hold or warned")
    totals = {width: np.zeros(4, int) for width in (MSY_LOG_SD, WIDE_LOG_SD)}
    for number, history in enumerate(HISTORIES):
        stocks = [simulated(history, np.random.default_rng([number, n])) for n in range(count)]
        for width in totals:
            counts = np.sum([outcome(*stock, width) for stock in stocks], axis=0)
            totals[width] += counts
            print(f"{history}, {width}: {counts} of {count}", flush=True)
    for width, counts in totals.items():
        print(f"all, {width}: {counts} of {count * len(HISTORIES)}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
