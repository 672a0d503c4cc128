from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from analysis_py.readers.asap import import_asap
from analysis_py.science.reference_points import (
    Schedule,
    equilibrium,
    f_0_1,
    f_0_1_of_curve,
    per_recruit,
    reference_points,
)
from analysis_py.science.stock_recruit.curves import Curve

CURVES = [
    Curve("ricker", 0.4, 3e-8),
    Curve("beverton_holt", 1.0, 1e-7),
    Curve("gamma", 5.0, 2e-8, shape=0.72),
    Curve("gamma", -4.0, 4e-8, shape=1.28),
]


def fished_for_centuries(schedule, curve, f):
    """Yield and spawning biomass by brute force, sharing no code with the equilibrium."""
    fishing = np.outer(f, schedule.selectivity)
    total = fishing + schedule.natural_mortality
    numbers = np.full(fishing.shape, 5e6)
    for _ in range(1500):
        ssb = (numbers * np.exp(-schedule.spawning_time * total)) @ schedule.fecundity
        alive = numbers * np.exp(-total)
        caught = (numbers - alive) * fishing / total
        numbers = np.column_stack([curve.recruits(ssb), alive[:, :-1]])
        numbers[:, -1] += alive[:, -1]
    return caught @ schedule.catch_weight, ssb


@pytest.mark.parametrize("curve", CURVES, ids=lambda curve: f"{curve.form}-{curve.shape}")
def test_reference_points_match_brute_force(schedule, curve):
    f = np.arange(0, 1.2, 0.001)
    yields, ssb = fished_for_centuries(schedule, curve, f)
    points = reference_points(schedule, curve)
    assert points.f_msy == pytest.approx(f[yields.argmax()], abs=0.001)
    assert points.msy == pytest.approx(yields.max(), rel=1e-5)
    assert points.b_msy == pytest.approx(np.interp(points.f_msy, f, ssb), rel=1e-5)
    assert points.ssb0 == pytest.approx(ssb[0], rel=1e-8)


def test_spawning_later_in_the_year_matches_brute_force(schedule):
    late, f = replace(schedule, spawning_time=0.4), np.array([0.0, 0.2])
    np.testing.assert_allclose(
        equilibrium(late, CURVES[0], f), fished_for_centuries(late, CURVES[0], f)
    )


def test_plus_group_equals_following_a_cohort_for_ever(schedule):
    ages = np.minimum(np.arange(400), 4)
    fishing = 0.3 * schedule.selectivity[ages]
    total = fishing + schedule.natural_mortality[ages]
    alive = np.exp(-np.concatenate([[0], total.cumsum()]))
    caught = -np.diff(alive) * fishing / total
    assert per_recruit(schedule, 0.3) == pytest.approx(
        (caught @ schedule.catch_weight[ages], alive[:-1] @ schedule.fecundity[ages])
    )


def test_f_0_1_is_where_the_slope_is_a_tenth(schedule):
    f = np.linspace(0, 2, 20001)
    yields = per_recruit(schedule, f)[0]
    slopes = np.diff(yields)
    assert f_0_1(schedule) == pytest.approx(f[np.argmax(slopes < slopes[0] / 10)], abs=3e-4)
    assert f_0_1_of_curve(f[::100], yields[::100]) == pytest.approx(f_0_1(schedule), abs=2e-3)
    assert np.isnan(f_0_1_of_curve(f, 3 * f))


def test_many_curves_at_once_equal_each_alone(schedule):
    log_alphas = np.array([-0.5, 0.4, 1.0])
    together = reference_points(schedule, Curve("ricker", log_alphas[:, None], 3e-8))
    alone = [reference_points(schedule, Curve("ricker", each, 3e-8)).f_msy for each in log_alphas]
    assert together.f_msy == pytest.approx(alone)


def test_bias_correction_raises_f_msy(schedule):
    curve = Curve("ricker", 0.4, 3e-8, log_sd=0.8)
    assert curve.bias_corrected().log_alpha == pytest.approx(0.72)
    plain, corrected = (
        reference_points(schedule, each) for each in (curve, curve.bias_corrected())
    )
    assert corrected.f_msy > plain.f_msy


def test_a_stock_that_cannot_replace_itself_has_no_points(schedule):
    curve = Curve("ricker", -5.0, 3e-8)
    points = reference_points(schedule, curve)
    assert np.isnan([points.ssb0, points.f_msy, points.b_msy]).all()
    assert equilibrium(schedule, curve, 0.1) == (0, 0)


def test_yield_without_a_peak_has_no_f_msy(schedule):
    only_the_oldest = replace(schedule, selectivity=np.array([0, 0, 0, 0, 1.0]))
    points = reference_points(only_the_oldest, Curve("ricker", 3.0, 3e-8))
    assert np.isnan(points.f_msy)
    assert points.ssb0 > 0


def test_per_recruit_points_equal_those_of_asap(reference_data):
    folder = reference_data / "asap_gb_yellowtail_retro"
    tables, settings = import_asap(folder / "GBYT.dat")
    [fleet] = settings["fleets"]
    biology = tables["biology_at_age"].sort("age")
    biology = biology.filter(pl.col("year").fill_null(2018) == 2018)
    fishing = pl.read_csv(folder / "estimates_at_age.csv").filter(year=2018, quantity="f")
    answers = dict(pl.read_csv(folder / "scalars.csv").select("quantity", "estimate").rows())

    def column(name, applies_to=None):
        return (
            biology.filter(pl.col("applies_to").eq_missing(applies_to))[name]
            .drop_nulls()
            .to_numpy()
        )

    f = fishing.sort("age")["estimate"].to_numpy()
    schedule = Schedule(
        column("natural_mortality"),
        f / f.max(),
        column("weight_kg", "spawning") * column("maturity"),
        column("catch_weight_kg", fleet),
        spawning_time=0.4167,
    )
    unfished, *fished = per_recruit(schedule, [0, answers["F30"], answers["F40"]])[1]
    assert unfished == pytest.approx(answers["SR.SPR0"], rel=1e-6)
    assert fished / unfished == pytest.approx([0.3, 0.4], rel=1e-4)
    assert f_0_1(schedule) == pytest.approx(answers["F01"], rel=1e-4)
