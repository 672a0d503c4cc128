"""Four policies x 10,000 runs x 7 years, refitting the Ricker curve each year in every run.

The peer is the plain way to write the same analysis: a loop over runs that calls a regression
and a scalar optimiser each year. It is timed on a few runs and scaled. The stock is simulated.

    python benchmarks/risk_simulation.py
"""

import resource
import time
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize_scalar

from analysis_py.science.harvest_policy import ControlRule, Forecast
from analysis_py.science.reference_points import Schedule, equilibrium, reference_points
from analysis_py.science.risk import Scenario, World, simulate
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import Pairs, fit_curve

RUNS, YEARS, PEER_RUNS = 10_000, 7, 100
FRACTIONS = (0.5, 0.6, 0.7, 0.8)


def simulated_world() -> World:
    random = np.random.default_rng(1)
    weight = np.array([0.7, 1.1, 1.4, 1.8, 2.1, 2.8])
    schedule = Schedule(
        np.full(6, 0.32), np.array([0.3, 0.9, 1, 1, 1, 1]), weight * [0, 0.3, 0.85, 1, 1, 1], weight
    )
    ssb = random.uniform(1e7, 8e7, 45)
    recruits = Curve("ricker", 0.3, 3e-8).recruits(ssb) * random.lognormal(0, 1, 45)
    pairs = Pairs(np.arange(45), ssb, recruits)
    curve = fit_curve(pairs, "ricker").curve
    return World(
        abundance=np.array([20.0, 15, 10, 7, 5, 10]) * 1e6,
        schedule=schedule,
        harvest_per_fish=np.ones(6),
        past_ssb=np.array([6e7, 6e7]),
        curve=curve,
        noise="lognormal",
        noise_size=np.asarray(curve.log_sd),
        start_cv=0.16,
        previous_tac=8e6,
        pairs=pairs,
    )


def loop_over_runs(world: World, fraction: float, runs: int) -> float:
    """Mean yearly harvest."""
    assert world.pairs is not None
    random, schedule, harvest = np.random.default_rng(2), world.schedule, 0.0
    for _ in range(runs):
        numbers = world.abundance * (1 + world.start_cv * random.standard_normal(6))
        ssb, recruits = list(world.pairs.ssb), list(world.pairs.recruits)
        parents = [world.past_ssb[-1]]
        for _ in range(YEARS):
            slope, log_alpha = np.polyfit(ssb, np.log(np.divide(recruits, ssb)), 1)
            curve = Curve("ricker", log_alpha, -slope)
            best = minimize_scalar(
                lambda f, curve=curve: -equilibrium(schedule, curve, f)[0], bounds=(0, 1)
            )
            parents.append(numbers @ schedule.fecundity)
            ssb.append(parents[-2])
            recruits.append(world.curve.recruits(ssb[-1]) * random.lognormal(0, world.noise_size))
            stock = Forecast(numbers, schedule, recruits[-1])
            harvest += stock.catch(fraction * best.x).sum()
            numbers = stock.next_abundance(fraction * best.x)
    return harvest / runs / YEARS


def timed(world: World, rule: ControlRule) -> tuple[float, float]:
    """CPU seconds, and the last policy's mean yearly harvest."""
    began = time.process_time()
    points = reference_points(world.schedule, world.curve)
    scenarios = [Scenario(replace(rule, fmsy_fraction=each), points) for each in FRACTIONS]
    outcomes = simulate(world, scenarios, years=YEARS, runs=RUNS, seed=1)
    return time.process_time() - began, outcomes[-1]["harvest"].mean()


def main() -> None:
    world, shifting = simulated_world(), ControlRule(reestimate=True)
    whole = replace(
        shifting, limit_reference="ssb0", limit_fraction=0.2, p_star=0.05, max_tac_change=0.2
    )
    seconds, harvest = timed(world, shifting)
    print(f"{len(FRACTIONS)} policies x {RUNS:,} runs x {YEARS} years, all refitted each year")
    print(f"  target F only:                         {seconds:.2f} CPU s")
    seconds = timed(replace(world, assessment_cv=0.2), whole)[0]
    print(f"  with P*, TAC limit, assessment error:  {seconds:.2f} CPU s")
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"  peak memory of the process:            {peak_mb:.0f} MB")

    began = time.process_time()
    peer_harvest = loop_over_runs(world, FRACTIONS[-1], PEER_RUNS)
    seconds = (time.process_time() - began) * len(FRACTIONS) * RUNS / PEER_RUNS
    print(f"  a loop over runs, target F only:       {seconds:.0f} CPU s, from {PEER_RUNS} runs")
    print(f"  mean harvest, ours and the loop's:     {harvest:,.0f} and {peer_harvest:,.0f} fish")


if __name__ == "__main__":
    main()
