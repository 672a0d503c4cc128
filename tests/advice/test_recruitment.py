from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from analysis_py.science.recruitment.multi_model import NotEnoughDataError, average_models, predict
from analysis_py.science.recruitment.regression import log_log, passes_screen, through_origin

YEARS = np.arange(1985, 2022)


@pytest.fixture
def surveys():
    """Simulated recruits, which the first two of four surveys see."""
    random = np.random.default_rng(4)
    indices = random.lognormal(3, 1, (len(YEARS), 4))
    return np.exp(13 + np.log(indices) @ [0.5, 0.3, 0, 0] + random.normal(0, 0.2, 37)), indices


def test_log_log_equals_scipy_and_skips_zeros(surveys):
    recruits, index = surveys[0], surveys[1][:, 0]
    line = stats.linregress(np.log(index[1:]), np.log(recruits[1:]))
    fit = log_log(np.r_[0, index[1:]], recruits)
    assert fit.coefficients == pytest.approx([line.intercept, line.slope])
    assert fit.standard_errors == pytest.approx([line.intercept_stderr, line.stderr])
    assert (fit.r_squared, fit.p_value / line.pvalue) == pytest.approx((line.rvalue**2, 1))


def test_through_origin_by_hand():
    fit = through_origin(np.array([1.0, 2, 3, np.nan]), np.array([2.0, 4, 7, 9]))
    residual = 69 - 31**2 / 14
    assert fit.coefficients == pytest.approx([31 / 14])
    assert fit.r_squared == pytest.approx(1 - residual / 69)
    assert fit.standard_errors == pytest.approx([np.sqrt(residual / 2 / 14)])
    assert passes_screen(fit, largest_p=0.01, least_r_squared=0.5)
    assert not passes_screen(fit, largest_p=0.001, least_r_squared=0.5)


def test_data_that_cannot_give_a_line_give_none():
    assert log_log(np.full(6, 2.0), np.arange(1.0, 7)) is None
    assert through_origin(np.zeros(6), np.arange(1.0, 7)) is None
    assert log_log(np.array([1.0, 2]), np.array([3.0, 5])) is None


def test_model_average_equals_a_plain_enumeration(surveys):
    recruits, indices = surveys
    x, y = np.log(indices[YEARS <= 2011]), np.log(recruits[YEARS <= 2011])
    aics, coefficients = [], []
    for chosen in (list(each) for n in range(5) for each in combinations(range(4), n)):
        found, (residual,), *_ = np.linalg.lstsq(np.c_[np.ones(len(y)), x[:, chosen]], y)
        aics.append(len(y) * np.log(residual) + 2 * len(chosen))
        coefficients.append(np.zeros(5))
        coefficients[-1][[0, *(n + 1 for n in chosen)]] = found
    gaps = np.array(aics) - min(aics)
    weights = np.exp(-gaps / 2) * (gaps <= 2)

    average = average_models(YEARS, recruits, indices, projection_year=2021)
    assert 1 < average.models_with[0] == np.count_nonzero(weights)
    assert average.coefficients == pytest.approx(np.average(coefficients, 0, weights))
    assert average.coefficients[1:] == pytest.approx([0.5, 0.3, 0, 0], abs=0.1)
    assert (
        abs(np.log(average.predict(indices) / recruits))[-1] < 3 * average.log_sd(indices)[-1] < 1
    )


def test_rules_for_missing_years_and_surveys(surveys):
    recruits, indices = surveys
    indices[YEARS == 2021, 1] = indices[YEARS == 1990, 1] = indices[YEARS == 1995, 0] = np.nan
    average = average_models(YEARS, recruits, indices, projection_year=2021)
    assert average.surveys_considered.tolist() == [True, False, True, True]
    assert set(YEARS[~average.years_used]) == {1995, *range(2012, 2022)}
    assert YEARS[np.isnan(average.predict(indices))].tolist() == [1995]


def test_a_zero_index_counts_as_half_the_smallest(surveys):
    recruits, indices = surveys
    indices[3, 0] = 0
    with_zero = average_models(YEARS, recruits, indices, projection_year=2021)
    assert np.isnan(predict(with_zero.coefficients, indices)[3])
    indices[3, 0] = np.delete(indices[:, 0], 3).min() / 2
    with_half = average_models(YEARS, recruits, indices, projection_year=2021)
    assert with_zero.coefficients == pytest.approx(with_half.coefficients)


def test_too_little_data_says_what_is_lacking(surveys):
    with pytest.raises(NotEnoughDataError, match="only 3 years up to 1987"):
        average_models(YEARS, *surveys, projection_year=1997)
    with pytest.raises(NotEnoughDataError, match="recruits of 2030"):
        average_models(YEARS, *surveys, projection_year=2030)
