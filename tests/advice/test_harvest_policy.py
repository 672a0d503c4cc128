from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from analysis_py.errors import DataError
from analysis_py.science.harvest_policy import (
    F_RULES,
    TAC_RULES,
    ControlRule,
    Forecast,
    f_within_risk,
    tac_range,
)
from analysis_py.settings.policy import policy_in_force, read_policies

BAND = ControlRule(max_tac_change=0.2)


@pytest.fixture
def forecast(schedule):
    abundance = np.array([20.0, 12, 8, 5, 6]) * 1e6
    sd = np.r_[0.1 * abundance, 0.04 * schedule.selectivity, 3e6]
    correlation = np.eye(11)
    correlation[:5, :5] = 0.6 + 0.4 * np.eye(5)
    return Forecast(abundance, schedule, 1.5e7, correlation * np.outer(sd, sd))


def test_delta_method_and_probability_match_monte_carlo(forecast, schedule):
    mean = np.r_[forecast.abundance, schedule.selectivity, forecast.recruits]
    draws = np.random.default_rng(1).multivariate_normal(mean, forecast.covariance, 100_000)
    drawn = Forecast(draws[:, :5], replace(schedule, selectivity=draws[:, 5:10]), draws[:, 10])
    for quantity in (lambda each: each.catch(0.3), lambda each: each.catch(0.3).sum(-1)):
        assert forecast.sd(quantity) == pytest.approx(quantity(drawn).std(axis=0), rel=0.01)
    limit = np.quantile(drawn.next_ssb(0.3), 0.2)
    assert forecast.probability_below(limit, 0.3) == pytest.approx(0.2, abs=0.02)


def test_an_uncertain_limit_matches_monte_carlo(forecast, schedule):
    random = np.random.default_rng(1)
    mean = np.r_[forecast.abundance, schedule.selectivity, forecast.recruits]
    draws = random.multivariate_normal(mean, forecast.covariance, 100_000)
    drawn = Forecast(draws[:, :5], replace(schedule, selectivity=draws[:, 5:10]), draws[:, 10])
    limit = 0.8 * forecast.next_ssb(0.3)
    below = drawn.next_ssb(0.3) <= limit * random.lognormal(0, 0.2, len(draws))
    uncertain = replace(forecast, limit_log_sd=0.2)
    assert uncertain.probability_below(limit, 0.3) == pytest.approx(below.mean(), abs=0.01)
    assert forecast.probability_below(limit, 0.3) < below.mean() / 5


@pytest.mark.parametrize("p_star", [0.05, 0.2, 0.5])
def test_p_star_search_matches_brute_force(forecast, p_star):
    probability = partial(forecast.probability_below, forecast.next_ssb(0.35))
    grid = np.arange(0, 0.6, 0.001)
    brute = max(f for f in grid if probability(f) < p_star)
    f, rule = f_within_risk(np.array(0.6), probability, p_star)
    assert brute <= f <= brute + 0.001 + 1e-9
    assert p_star - 1e-8 < probability(f) < p_star
    assert F_RULES[rule] == "p_star"


@pytest.mark.parametrize(
    ("target", "limit_kg", "p_star", "expected"),
    [
        (0.3, 1e6, 0.05, (0.3, "target")),
        (0.3, 1e9, None, (0.3, "target")),
        (0.3, 1e9, 0.05, (0.0, "p_star_unmet")),
        (0.0, 1e9, 0.05, (0.0, "closed")),
    ],
)
def test_edges_of_the_risk_rule(forecast, target, limit_kg, p_star, expected):
    f, rule = f_within_risk(np.array(target), partial(forecast.probability_below, limit_kg), p_star)
    assert (f, F_RULES[rule]) == expected


@pytest.mark.parametrize(
    ("rule", "rah", "previous", "cause", "expected"),
    [
        (BAND, (90, 110), 100, "target", (90, 110, "rah_range")),
        (BAND, (70, 110), 100, "target", (80, 110, "change_limit_trims")),
        (BAND, (70, 130), 100, "target", (80, 120, "change_limit_trims")),
        (BAND, (130, 150), 100, "target", (120, 120, "change_limit_caps")),
        (BAND, (30, 50), 100, "target", (80, 80, "change_limit_floors")),
        (BAND, (30, 50), 100, "p_star", (30, 50, "change_limit_waived")),
        (BAND, (0, 0), 100, "p_star_unmet", (0, 0, "change_limit_waived")),
        (BAND, (30, 50), 0, "target", (30, 50, "change_limit_waived")),
        (BAND, (30, 50), np.nan, "p_star", (30, 50, "change_limit_waived")),
        (BAND, (30, 50), np.nan, "target", (np.nan, np.nan, "previous_tac_unknown")),
        (ControlRule(), (30, 50), np.nan, "target", (30, 50, "rah_range")),
        (
            replace(BAND, p_star_waives_tac_change=False),
            (30, 50),
            100,
            "p_star",
            (80, 80, "change_limit_floors"),
        ),
        (
            replace(BAND, p_star_waives_tac_change=False),
            (0, 0),
            100,
            "closed",
            (0, 0, "change_limit_waived"),
        ),
    ],
)
def test_tac_range(rule, rah, previous, cause, expected):
    low, high, code = tac_range(rule, *rah, previous, F_RULES.index(cause))
    assert [low, high] == pytest.approx(expected[:2], nan_ok=True)
    assert TAC_RULES[code] == expected[2]


def row(**columns):
    return {"policy_id": "mine", "stock_id": "s", "source": "policies.csv row 2", **columns}


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"rule": "fixed"}, "rule: Input should be"),
        ({"rule": "fixed_f"}, "needs target_f"),
        ({"rule": "fixed_f", "target_f": 35}, "target_f: Input should be less"),
        ({"rule": "fixed_f", "target_f": 0.3, "fmsy_fraction": 0.8}, "does not use fmsy_fraction"),
        ({"rule": "fixed_f", "target_f": 0.3, "p_star": 0.2}, "need a limit_reference"),
        ({"rule": "fixed_f", "target_f": 0.3, "limit_reference": "ssb0"}, "limit_fraction below 1"),
        ({"rule": "fraction_of_fmsy", "fmsy_fraction": 80}, "fmsy_fraction: Input should be less"),
        ({"rule": "sliding_f", "sliding_f": "15 0.1"}, "write it as"),
        ({"rule": "sliding_f", "sliding_f": "20: 0.1; 15: 0.2"}, "must rise"),
        ({"rule": "sliding_f", "sliding_f": "15: low"}, "valid number"),
    ],
)
def test_a_faulty_policy_is_refused_with_its_place(columns, message):
    with pytest.raises(DataError, match=f"policies.csv row 2: policy 'mine'.*{message}"):
        read_policies([row(**columns)])


def test_the_latest_policy_is_in_force_and_a_users_wins_a_tie():
    fixed = partial(row, rule="fixed_f", target_f=0.2)
    rows = [
        fixed(policy_id="mine", first_year=2026),
        fixed(policy_id="old", first_year=2005, report_id="a"),
        fixed(policy_id="new", first_year=2026, report_id="b"),
        fixed(policy_id="what_if"),
    ]
    found = [policy_in_force(read_policies(rows), "s", year) for year in (2004, 2025, 2027)]
    assert [each and each.policy_id for each in found] == [None, "old", "mine"]
    with pytest.raises(DataError, match="both begin in 2026"):
        read_policies([*rows, fixed(policy_id="also_mine", first_year=2026)])
