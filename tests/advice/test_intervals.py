"""Intervals of reference points, against regression theory and simulated truth."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from analysis_py.science.reference_points import per_recruit, reference_points
from analysis_py.science.stock_recruit import intervals
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import Pairs, fit_curve, fit_hierarchical_ricker
from analysis_py.science.stock_recruit.intervals import reference_point_intervals

RICKER = Curve("ricker", 0.4, 3e-8, log_sd=0.5)
NAMES = ("f_msy", "ssb0", "b_msy")


def pairs_of(curve, seed, count=15):
    random = np.random.default_rng(seed)
    ssb = random.uniform(5e6, 9e7, count)
    errors = random.lognormal(0, curve.log_sd, count)
    return Pairs(np.arange(count), ssb, curve.recruits(ssb) * errors)


def test_a_rickers_intervals_are_those_of_its_regression(schedule, monkeypatch):
    """Fmsy depends on the intercept alone. SSB0 is a ratio, which has Fieller's interval."""
    monkeypatch.setattr(intervals, "_DRAWS", 20_000)
    pairs = pairs_of(RICKER, 1)
    ends = reference_point_intervals(schedule, fit_curve(pairs, "ricker"))
    line = stats.linregress(pairs.ssb, np.log(pairs.recruits / pairs.ssb))
    t = stats.t.ppf(0.975, len(pairs.ssb) - 2)

    log_alphas = line.intercept + t * line.intercept_stderr * np.array([[-1], [1]])
    f_msy = reference_points(schedule, Curve("ricker", log_alphas, 1.0)).f_msy
    assert [each.f_msy for each in ends] == pytest.approx(f_msy, rel=0.02)

    growth = line.intercept + np.log(per_recruit(schedule, 0.0)[1])
    covariance = -pairs.ssb.mean() * line.stderr**2
    ssb0 = np.roots(
        [
            line.slope**2 - (t * line.stderr) ** 2,
            2 * (growth * line.slope - t**2 * covariance),
            growth**2 - (t * line.intercept_stderr) ** 2,
        ]
    )
    assert [each.ssb0 for each in ends] == pytest.approx(sorted(ssb0), rel=0.02)


@pytest.mark.parametrize(
    ("curve", "count"), [(RICKER, 15), (Curve("beverton_holt", 0.8, 8e-8, log_sd=0.3), 30)]
)
def test_intervals_hold_the_truth_about_as_often_as_they_claim(schedule, curve, count, monkeypatch):
    monkeypatch.setattr(intervals, "_DRAWS", 400)
    truth, held = reference_points(schedule, curve.bias_corrected()), []
    for seed in range(60):
        fit = fit_curve(pairs_of(curve, seed, count), curve.form)
        if fit.checks.passed:
            ends = reference_point_intervals(schedule, fit, bias_corrected=True)
            low, true, high = ([getattr(p, n) for n in NAMES] for p in (ends[0], truth, ends[1]))
            held.append(np.less(low, true) & np.less(true, high))
    assert len(held) >= 30
    assert np.min(np.mean(held, axis=0)) >= 0.88


def test_ends_that_the_data_do_not_bound_are_zero_and_infinite(schedule):
    fit = fit_curve(pairs_of(RICKER, 1), "ricker")
    vague = replace(fit, spread=replace(fit.spread, covariance=400 * fit.spread.covariance))
    lower, upper = reference_point_intervals(schedule, vague)
    assert [(getattr(lower, n), getattr(upper, n)) for n in NAMES] == 3 * [(0, np.inf)]


def test_a_hierarchical_curves_spread_has_the_sds_of_its_estimates():
    stocks = [pairs_of(replace(RICKER, log_alpha=0.4 * n), n) for n in range(3)]
    for fit in fit_hierarchical_ricker(stocks):
        sds = [fit.estimates[name][1] for name in ("log_alpha", "beta")]
        assert np.sqrt(np.diag(fit.spread.covariance)) == pytest.approx([*sds, 0], rel=1e-9)


def test_every_default_curve_that_is_fitted_here_has_intervals_about_its_points(warehouse):
    rows = warehouse.sql(
        "from reference_points where is_default and stock_recruit_model != 'ricker_printed'"
    )
    assert len(rows) >= 10
    for row in rows.pl().to_dicts():
        for name, unit in (("f_msy", ""), ("ssb0", "_kg"), ("b_msy", "_kg")):
            upper = row[f"{name}_upper{unit}"] or np.inf
            assert row[f"{name}_lower{unit}"] < row[name + unit] < upper
