import numpy as np
import polars as pl
import pytest
from scipy import optimize

from analysis_py.science import population
from analysis_py.science.optimiser import Objective, jitter, minimise, profile
from analysis_py.science.retrospective import Peel, mohn_rho, peel_back


def regression(design, observed, **options):
    def value_and_gradient(coefficients):
        residuals = design @ coefficients - observed
        return residuals @ residuals / 2, design.T @ residuals

    return Objective(value_and_gradient, **options)


@pytest.fixture
def sample():
    rng = np.random.default_rng(1)
    return rng.normal(size=(30, 4)), rng.normal(size=30)


@pytest.mark.parametrize(
    "objective",
    [
        Objective(lambda at: (optimize.rosen(at), optimize.rosen_der(at)), optimize.rosen_hess),
        Objective.of_value(optimize.rosen),
    ],
)
def test_rosenbrocks_valley(objective):
    fit = minimise(objective, [-1.2, 1.0])
    assert fit.converged
    assert fit.parameters == pytest.approx([1, 1], abs=1e-5)


def test_covariance_is_that_of_least_squares(sample):
    design, _ = sample
    fit = minimise(regression(*sample), np.zeros(4))
    assert fit.covariance == pytest.approx(np.linalg.inv(design.T @ design))


@pytest.mark.parametrize("seed", range(20))
def test_bounded_minimum_is_scipys(seed):
    rng = np.random.default_rng(seed)
    design = rng.normal(size=(20, 8)) + 2 * rng.normal(size=(20, 1))
    observed = 3 * rng.normal(size=20)
    expected = optimize.lsq_linear(design, observed, (-0.3, 0.3), method="bvls")
    fit = minimise(regression(design, observed, lower=-0.3, upper=0.3), np.zeros(8))
    assert fit.converged
    assert fit.parameters == pytest.approx(expected.x, abs=1e-6)
    assert list(fit.on_bound) == list(expected.active_mask != 0)


def test_a_ridge_names_its_parameters(sample):
    design, observed = sample
    design[:, 3] = design[:, 1]
    fit = minimise(regression(design, observed, names=["a", "b", "c", "d"]), np.zeros(4))
    assert not fit.converged
    assert fit.covariance is None
    assert sorted(fit.suspects) == [1, 3]


@pytest.mark.parametrize("value", [lambda at: np.nan, lambda at: at[0], lambda at: -(at[0] ** 2)])
def test_no_minimum_is_a_failure_and_not_an_exception(value):
    assert not minimise(Objective.of_value(value), [0.0]).converged


def test_profile_rises_by_half_at_one_sd(sample):
    objective = regression(*sample)
    fit = minimise(objective, np.zeros(4))
    (held,) = profile(objective, fit, 2, [fit.parameters[2] + fit.sd[2]])
    assert held.value - fit.value == pytest.approx(0.5)


def test_jitter_finds_the_deeper_of_two_wells():
    objective = Objective.of_value(lambda at: (at[0] ** 2 - 1) ** 2 + 0.2 * at[0])
    shallow = minimise(objective, [1.0])
    fits = jitter(objective, shallow.parameters, runs=10, spread=2, seed=1)
    assert min(fit.value for fit in fits) < shallow.value - 0.3


def test_every_fish_is_caught_dies_or_survives():
    rng = np.random.default_rng(2)
    abundance, fishing, natural = rng.uniform(0.1, 2, (3, 4, 6))
    total = fishing + natural
    caught = population.baranov_catch(abundance, fishing, total)
    died = population.baranov_catch(abundance, natural, total)
    alive = population.next_abundance(abundance, total, recruits=0.0)
    assert (caught + died + alive).sum(axis=1) == pytest.approx(abundance.sum(axis=1))


def test_survivorship_is_the_equilibrium_of_the_projection():
    mortality = np.array([0.2, 0.5, 0.4, 0.3])
    numbers = population.survivorship(mortality)
    assert population.next_abundance(numbers, mortality, 1.0) == pytest.approx(numbers)


def test_no_mortality_catches_nothing():
    assert population.baranov_catch(np.ones(2), np.zeros(2), np.zeros(2)).tolist() == [0, 0]


def test_rho_compares_each_peel_in_its_own_last_year():
    full = {"biomass": {2000: 10.0, 2001: 20.0, 2002: 40.0}}
    ends = {2000: 9.0, 2001: 30.0}
    peels = peel_back(lambda year: {"biomass": {year: ends[year]}}, 2002, 2)
    assert mohn_rho(full, peels, "biomass") == pytest.approx((0.5 - 0.1) / 2)
    assert mohn_rho(full, [*peels, Peel(2002, None)], "biomass") is None


def test_rho_leaves_out_a_year_in_which_both_are_zero():
    full = {"f": {2000: 0.2, 2001: 0.0}}
    fished, closed = Peel(2000, {"f": {2000: 0.3}}), Peel(2001, {"f": {2001: 0.0}})
    assert mohn_rho(full, [fished, closed], "f") == pytest.approx(0.5)
    assert mohn_rho(full, [closed], "f") is None
    assert mohn_rho(full, [fished, Peel(2001, {"f": {2001: 0.1}})], "f") is None


def test_rho_of_the_ices_hake_example(reference_data):
    table = pl.read_csv(reference_data / "asap_gb_yellowtail_retro" / "ices_hake_mohn_example.csv")
    full, *peeled = (
        {"f": dict(rows.select("year", "estimate").iter_rows())}
        for rows in table.drop_nulls().sort("peel").partition_by("peel")
    )
    peels = [Peel(max(each["f"]), each) for each in peeled]
    assert mohn_rho(full, peels, "f") == pytest.approx(-0.2310701, abs=1e-7)
