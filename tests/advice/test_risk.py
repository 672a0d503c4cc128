from dataclasses import replace

import numpy as np
import pytest

from analysis_py.science.harvest_policy import ControlRule, Forecast
from analysis_py.science.reference_points import equilibrium, reference_points
from analysis_py.science.risk import Scenario, simulate
from analysis_py.science.stock_recruit.curves import Curve

CONSTANT = ControlRule.constant(0.2)


def run(world, rule=CONSTANT, years=7, runs=400, seed=1):
    scenario = Scenario(rule, reference_points(world.schedule, world.curve))
    return simulate(world, [scenario], years=years, runs=runs, seed=seed)[0]


def without_noise(world):
    return replace(world, noise_size=np.asarray(0.0))


def recruits_of(outcome):
    return outcome["abundance"] - outcome["older_abundance"]


@pytest.mark.parametrize("lag", [0, 1, 2])
def test_without_noise_it_settles_at_the_equilibrium(world, lag):
    quiet = replace(
        without_noise(world),
        harvest_per_fish=world.schedule.catch_weight,
        past_ssb=world.past_ssb[:lag],
        schedule=replace(world.schedule, spawning_time=0.3),
    )
    outcome = run(quiet, years=300, runs=1)
    assert (outcome["harvest"][0, -1], outcome["spawning_biomass"][0, -1]) == pytest.approx(
        equilibrium(quiet.schedule, world.curve, 0.2)
    )


def test_recruits_come_from_the_spawners_of_two_years_before(world):
    outcome = run(without_noise(world), runs=1)
    parents = np.r_[world.past_ssb[-1], outcome["spawning_biomass"][0, :-2]]
    assert recruits_of(outcome)[0, 1:] == pytest.approx(world.curve.recruits(parents))


def test_a_forecast_takes_the_curves_place_for_one_year(world):
    recruits = recruits_of(run(replace(world, next_recruits=7e6)))
    assert recruits[:, 1] == pytest.approx(7e6)
    assert recruits[:, 2].std() > 1e6


def test_each_kind_of_noise_has_its_stated_size(world):
    expected = world.curve.recruits(world.past_ssb[-1])

    def drawn(noise, size):
        noisy = replace(world, noise=noise, noise_size=np.asarray(size))
        return recruits_of(run(noisy, years=2, runs=5000))[:, 1]

    assert np.log(drawn("lognormal", 0.6) / expected).std() == pytest.approx(0.6, rel=0.04)
    assert (drawn("normal", 2e6) - expected).std() == pytest.approx(2e6, rel=0.04)
    assert drawn("normal", 1e9).min() > 0
    assert set((drawn("resampled", [0.5, 3.0]) / expected).round(6)) == {0.5, 3.0}


def test_starting_error(world):
    def spread(**error):
        return run(replace(world, **error), years=1, runs=5000)["abundance"].std()

    assert spread(start_cv=0.16) == pytest.approx(0.16 * np.linalg.norm(world.abundance), rel=0.04)
    together = np.pad(0.01 * np.outer(world.abundance, world.abundance), (0, 1))
    assert spread(start_covariance=together) == pytest.approx(0.1 * world.abundance.sum(), rel=0.04)


@pytest.mark.parametrize(("corrected", "holds_start"), [(False, True), (True, False)])
def test_shifting_target_equals_refitting_each_run_alone(world, corrected, holds_start):
    rule = ControlRule(fmsy_fraction=0.8, reestimate=True, bias_correct_alpha=corrected)
    outcome = run(replace(world, pairs_hold_start=holds_start), rule, runs=3)
    # No year class is skipped, and none counts twice.
    added = slice(1, 7) if holds_start else slice(0, 6)
    for n in range(3):
        ssb = np.r_[world.pairs.ssb, np.r_[world.past_ssb, outcome["spawning_biomass"][n]][added]]
        y = np.log(np.r_[world.pairs.recruits, recruits_of(outcome)[n, added]] / ssb)
        slope, log_alpha = np.polyfit(ssb, y, 1)
        log_alpha += corrected * np.var(y - slope * ssb) / 2
        f_msy = reference_points(world.schedule, Curve("ricker", log_alpha, -slope)).f_msy
        assert outcome["target_f"][n, -1] == pytest.approx(0.8 * f_msy, rel=1e-4)
    assert np.ptp(run(world, replace(rule, reestimate=False))["target_f"]) == 0


def test_assessment_error_moves_the_harvest_and_the_real_f(world):
    outcome = run(replace(world, assessment_cv=0.3), years=1, runs=5000)
    intended = Forecast(world.abundance, world.schedule, 0.0).catch(0.2).sum()
    assert np.log(outcome["harvest"] / intended).std() == pytest.approx(0.294, rel=0.04)
    assert (outcome["target_f"] == 0.2).all()
    assert outcome["fishing_mortality"].std() > 0.05


def test_harvest_stays_within_the_limit_on_change(world):
    harvest = run(replace(world, previous_tac=3e6), replace(CONSTANT, max_tac_change=0.2))[
        "harvest"
    ]
    assert harvest[:, 0] == pytest.approx(3.6e6, rel=1e-5)
    assert np.abs(harvest[:, 1:] / harvest[:, :-1] - 1).max() == pytest.approx(0.2, abs=1e-4)


def test_p_star_keeps_spawners_above_the_limit(world):
    heavy = replace(ControlRule.constant(1.5), limit_reference="ssb0", limit_fraction=0.3)
    limit = 0.3 * reference_points(world.schedule, world.curve).ssb0
    reckless, careful = (
        run(without_noise(world), rule, years=20, runs=1)
        for rule in (heavy, replace(heavy, p_star=0.2))
    )
    assert reckless["spawning_biomass"].min() < limit / 2
    assert careful["spawning_biomass"].min() == pytest.approx(limit, rel=1e-5)
    assert careful["is_f_lowered"].any()


def test_a_stock_fished_to_nothing_stays_finite(world):
    rule = replace(ControlRule.constant(5.0), max_tac_change=0.2)
    outcome = run(replace(world, assessment_cv=0.2), rule, years=1000, runs=2)
    assert all(np.isfinite(values).all() for values in outcome.values())
    assert outcome["abundance"][:, -1].max() < 1


def test_a_scenarios_result_depends_on_the_seed_and_not_on_its_company(world):
    scenarios = [Scenario(ControlRule.constant(0.5)), Scenario(CONSTANT)]
    together = simulate(world, scenarios, years=7, runs=400, seed=1)[1]["harvest"]
    assert np.array_equal(together, run(world)["harvest"])
    assert not np.array_equal(together, run(world, seed=2)["harvest"])
