import numpy as np
import polars as pl
import pytest

from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.life_history.maturity import Tally, bin_middles, fit_ogive, tally

# glm(..., control = list(epsilon = 1e-14))
SE_FROM_R_RUN_TO_CONVERGENCE = {
    "A50": 0.303337479,
    "A95": 0.532134243,
    "L50": 1.96648933,
    "L95": 3.29935091,
}


def test_ogives_of_grant_et_al_2018_as_aquaticlifehistory_fits_them(reference_data):
    folder = reference_data / "aquaticlifehistory"
    sharks = pl.read_csv(folder / "maturity_data.csv", null_values="NA")
    answers = pl.read_csv(folder / "maturity_results_run_here.csv", null_values="NA")
    assert answers.height == 12
    for quantity, errors, width, estimate, se in answers.rows():
        column = "Age" if quantity[0] == "A" else "Length"
        x, mature = sharks.select(column, "Maturity").drop_nulls().cast(pl.Float64).to_numpy().T
        shift = 0
        if errors == "quasibinomial" and column == "Length":
            # The package puts a bin at its lower edge, and we at its middle.
            x, shift = bin_middles(x, width), width / 2
        ogive = fit_ogive(tally(x, mature), overdispersed=errors == "quasibinomial")
        point, sd = ogive.point(int(quantity[1:]) / 100)
        assert point - shift == pytest.approx(estimate, rel=1e-7)
        # R's glm takes its covariance from the iteration before its last.
        assert sd == pytest.approx(se, rel=1e-4)
        if errors == "binomial":
            assert sd == pytest.approx(SE_FROM_R_RUN_TO_CONVERGENCE[quantity], rel=1e-7)


def test_two_ages_have_a_closed_form():
    ogive = fit_ogive(Tally(np.array([3.0, 5]), np.array([40.0, 40]), np.array([10.0, 30])))
    logit_variance = 1 / 10 + 1 / 30
    assert ogive.point(0.5) == pytest.approx((4, np.sqrt(logit_variance / 2) / np.log(3)))
    share, lower, upper = ogive.curve(np.array([3.0]))
    assert share == pytest.approx(0.25)
    assert np.log(upper / (1 - upper) * (1 - lower) / lower) == pytest.approx(
        2 * 1.96 * np.sqrt(logit_variance), rel=1e-4
    )


def test_intervals_cover_the_simulated_truth():
    random = np.random.default_rng(1)
    covered = []
    for _ in range(300):
        lengths = random.uniform(250, 600, 300)
        mature = random.logistic(size=300) < (lengths - 430) / 25
        point, sd = fit_ogive(tally(lengths, mature)).point(0.5)
        covered.append(abs(point - 430) < 1.96 * sd)
    assert 0.91 < np.mean(covered) < 0.98


@pytest.mark.parametrize(
    ("mature", "reason"),
    [
        ([0, 0, 10, 10], "complete separation"),
        ([0, 4, 10, 10], "complete separation"),
        ([10, 10, 0, 0], "complete separation"),
        ([10, 10, 10, 10], "every fish is mature"),
        ([0, 0, 0, 0], "every fish is immature"),
        ([5, 4, 6, 5], "does not clearly rise"),
        ([9, 7, 3, 1], "does not clearly rise"),
    ],
)
def test_data_without_an_ogive_get_a_reason(mature, reason):
    with pytest.raises(NotEstimableError, match=reason):
        fit_ogive(Tally(np.arange(2.0, 6), np.full(4, 10.0), np.array(mature, float)))
