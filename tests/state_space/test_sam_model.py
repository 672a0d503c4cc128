"""What SAM's stored fits do not exercise, against plain loops, differences and simulated truth."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from analysis_py.science import population
from analysis_py.science.laplace.engine import find_mode
from analysis_py.science.optimiser import differences
from analysis_py.science.state_space.configuration import configure
from analysis_py.science.state_space.fit import fit
from analysis_py.science.state_space.joint import Joint
from analysis_py.science.state_space.model import Label, Model
from analysis_py.science.state_space.one_step import one_step_residuals
from analysis_py.science.state_space.simulation import simulate
from tests.state_space.simulated_stocks import simulated

NO_KEYS = [-1] * 4
# Two catch fleets, two surveys and five indices, of four ages.
EVERYTHING = {
    "corFlag": [1, 2],
    "maxAgePlusGroup": [1, 1, 1, 1, 0, 0, 0, 0, 0],
    "keyQpow": [*[NO_KEYS] * 3, [0, 0, 1, -1], [2, -1, -1, -1], *[NO_KEYS] * 4],
    "obsCorStruct": ["AR", "ID", "US", "AR", *["ID"] * 5],
    "keyCorObs": [[0, 1, 1], [None] * 3, [None] * 3, [1, 2, -1], *[[-1] * 3] * 5],
    "keyScaledYears": [1982, 1983],
    "keyParScaledYA": [[0, 0, 1, -1], [1, 1, 1, 1]],
    "keyBiomassTreat": [-1, -1, -1, -1, 0, 1, 5, 6, 10],
    "initState": 1,
}


def in_loops(model, parameters, states):
    """The joint negative log density of EVERYTHING, straight from its equations."""
    data, keys = model.data, model.keys
    values = dict(zip(model.labels, parameters, strict=True))

    def of(name, keys):
        return np.array([values.get(Label(name, key), 0.0) for key in np.atleast_1d(keys)])

    log_n, log_f, lag = states[:, :4], states[:, 4:], data.ages[0]
    numbers = np.exp(log_n)
    by_fleet = np.exp(log_f)[:, keys.f_state[:2]] * (keys.f_state[:2] >= 0)
    fishing = by_fleet.sum(axis=1)
    total = fishing + data.natural_mortality
    before = data.m_before_spawning * data.natural_mortality + data.f_before_spawning * fishing
    ssb = population.spawning_biomass(numbers, data.maturity * data.stock_weight, before, 1.0)
    catch = population.baranov_catch(numbers[:, None], by_fleet, total[:, None])
    rho, f_sd = np.tanh(of("itrans_rho", [0, 1])), np.exp(of("logSdLogFsta", [0, 0, 0, 1, 1]))
    f_spread = np.eye(5)
    f_spread[:3, :3], f_spread[3, 4], f_spread[4, 3] = rho[0], rho[1], rho[1]
    np.fill_diagonal(f_spread, 1.0)
    density, means = 0.0, (of("initN", range(4)), of("initF", range(5)))
    for year in range(len(states)):
        if year:
            (level, slope), parents = of("rec_pars", [0, 1]), ssb[max(year - lag, 0)]
            crowding = np.exp(slope) * parents
            curves = np.exp(level) * parents * np.array([np.exp(-crowding), 1 / (1 + crowding)])
            recruits = [numbers[year - 1, 0], *curves][keys.recruitment]
            expected = population.next_abundance(numbers[year - 1], total[year - 1], recruits)
            means = np.log(expected), log_f[year - 1]
        density += norm.logpdf(log_n[year], means[0], np.exp(of("logSdLogN", keys.n_sd))).sum()
        density += multivariate_normal.logpdf(
            log_f[year], means[1], f_spread * np.outer(f_sd, f_sd)
        )
        for index, fleet in enumerate(data.fleets):
            alive = numbers[year] * np.exp(-fleet.timing * total[year])
            if fleet.kind == "catch":
                scale = dict(zip(keys.scaled_years, keys.catch_scale, strict=True))
                scale = of("logScale", scale.get(data.years[year], NO_KEYS))
                expected = catch[year, index] / np.exp(scale)
            elif fleet.kind == "survey":
                last = fleet.ages[-1] - lag
                expected = np.where(np.arange(4) == last, alive[last:].sum(), alive)
            else:
                expected = {
                    0: ssb[year],
                    1: (catch[year] * data.catch_weight[year]).sum(),
                    5: alive @ data.stock_weight[year],
                    6: alive.sum(),
                    10: fishing[year, model.fbar_ages].mean(),
                }[keys.biomass_treatment[index]]
            expected = expected ** np.exp(of("logQpow", keys.power[index]))
            expected *= np.exp(of("logFpar", keys.catchability[index]))
            spread, form = np.eye(4), keys.observation_correlation[index]
            if form == "AR":
                place = np.cumsum([0, *np.exp(of("transfIRARdist", keys.age_distance[index]))])
                spread = 0.5 ** abs(place - place[:, None])
            elif form == "US":
                spread[2, 1], spread[3, 1], spread[3, 2] = of("sigmaObsParUS", range(3))
                spread /= np.linalg.norm(spread, axis=1, keepdims=True)
                spread = spread @ spread.T
            sd = np.exp(of("logSdLogObs", keys.observation_sd[index]))
            if (seen := data.is_seen[year, index]).any():
                errors = np.log(data.observed[year, index, seen] / expected[seen])
                spread = (spread * np.outer(sd, sd))[np.ix_(seen, seen)]
                density += multivariate_normal.logpdf(errors, cov=spread)
    return -density


@pytest.mark.parametrize(("curve", "first_age"), [(0, 1), (1, 0), (1, 3), (2, 1), (2, 2)])
def test_every_option_has_the_density_of_its_equations_and_exact_derivatives(curve, first_age):
    options = EVERYTHING | {"stockRecruitmentModelCode": curve}
    stock = simulated(curve, 7, range(first_age, first_age + 4), 2, 5, options, missing=0.15)
    model = Model(stock.data, stock.configuration)
    joint = partial(Joint, (model.process, model.observations(stock.data.is_seen)))
    parameters = stock.parameters + np.random.default_rng(0).normal(0, 0.05, len(model.labels))
    parameters[-model.size :] = np.roll(stock.states[0], -4)
    states = stock.states.ravel()
    here = joint(parameters, states)
    assert here.value == pytest.approx(in_loops(model, parameters, stock.states), abs=1e-8)

    def assert_slopes(exact, function, at):
        np.testing.assert_allclose(exact, differences(function, at, 1e-6), 1e-5, 1e-4)

    assert_slopes(here.gradient, lambda at: joint(parameters, at).value, states)
    mode = find_mode(joint, parameters, states)
    hessian = differences(lambda at: joint(parameters, at).gradient, mode.states, 1e-6)
    np.testing.assert_allclose(mode.factor.solve(hessian), np.eye(len(states)), atol=1e-5)
    near = cache(lambda *at: find_mode(joint, np.array(at), mode.states_near(np.array(at))))
    assert_slopes(mode.gradient, lambda at: near(*at).value, parameters)
    assert_slopes(mode.sensitivity, lambda at: near(*at).states, parameters)


@pytest.fixture(scope="module")
def stock():
    return simulated(1, catches=2, indices=1, options={"stockRecruitmentModelCode": 1})


@pytest.fixture(scope="module")
def full(stock):
    return fit(stock.data, stock.configuration)


def test_two_fleets_with_gaps_recover_the_truth(stock, full):
    assert full.outer.converged, full.outer.problems
    assert (abs(full.outer.parameters - stock.parameters) < 3.5 * full.outer.sd).all()
    sds = np.sqrt(np.einsum("yii->yi", full.laplace.yearly_covariances()))
    misses = ((full.states - stock.states) / sds)[:, :6]
    assert 0.7 < np.sqrt(np.mean(misses**2)) < 1.4


def test_the_units_of_the_data_do_not_matter(stock, full):
    units = np.array([1e-6, 1e-6, 1e9, 1e-4, 1.0])[:, None]
    other = fit(replace(stock.data, observed=stock.data.observed * units), stock.configuration)
    assert other.outer.value == pytest.approx(full.outer.value, abs=1e-6)
    np.testing.assert_allclose(other.states[:, 6:], full.states[:, 6:], atol=1e-5)


def test_masking_years_is_the_same_as_not_having_them(stock, full):
    data, keys = stock.data, stock.configuration
    masked = fit(data, keys, (np.arange(40) < 35)[:, None, None], start=full)
    cut = fit(data.first_years(35), keys, start=full)
    assert masked.last_year == cut.last_year == 2014
    assert masked.outer.value == pytest.approx(cut.outer.value, abs=1e-7)
    np.testing.assert_allclose(masked.states[:35], cut.states, atol=1e-6)


def test_a_survey_that_is_left_out_takes_its_parameters_with_it(stock, full):
    without = fit(stock.data, stock.configuration, (np.arange(5) != 3)[:, None], start=full)
    assert without.outer.converged, without.outer.problems
    idle = [str(full.labels[each]) for each in np.flatnonzero(~without.is_estimated)]
    assert idle == ["logFpar 4", "logFpar 5", "logSdLogObs 3"]


def test_a_parameter_can_be_held(stock, full):
    label = Label("logSdLogN", 1)
    held = fit(stock.data, stock.configuration, start=full, held={label: -3.0})
    assert held.outer.converged
    assert held.outer.parameters[held.labels.index(label)] == -3.0
    assert held.outer.value > full.outer.value


def test_simulated_observations_scatter_about_the_fit_by_its_sds(full):
    data = simulate(full, np.random.default_rng(1))
    assert (data.is_seen == full.is_used).all()
    errors = (np.log(data.observed / full.predictions.value) / full.predictions.log_sd)[
        data.is_seen
    ]
    assert (errors.mean(), errors.std()) == pytest.approx((0, 1), abs=0.1)


def test_one_step_residuals_of_the_true_model_are_independent_and_standard():
    options = {"obsCorStruct": ["ID", "US", "ID"], "stockRecruitmentModelCode": 1}
    stock = simulated(2, 25, range(2, 6), options=options)
    residuals = one_step_residuals(fit(stock.data, stock.configuration))[3:][stock.data.is_seen[3:]]
    assert (residuals.mean(), residuals.std()) == pytest.approx((0, 1), abs=0.15)
    assert abs(np.corrcoef(residuals[1:], residuals[:-1])[0, 1]) < 0.15


def test_a_state_that_nothing_determines_is_named():
    stock = simulated(1, 12, options={"maxAgePlusGroup": 0})
    stock.data.observed[0, 0, -1] = np.nan
    (problem,) = fit(stock.data, stock.configuration).outer.problems
    assert "number at age 7 in 1980" in problem


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"corFlag": 3}, "corFlag 3 is not implemented"),
        ({"keyBiomassTreat": [-1, -1, -1, -1, 3]}, "keyBiomassTreat 3 is not implemented"),
        ({"keyBiomassTreat": [-1] * 5}, "what index 0 is an index of"),
        ({"fracMixF": 0.1, "initState": 2}, "fracMixF is not implemented.\ninitState 2"),
        ({"keyVarLogN": [0, 1]}, "keyVarLogN must have 6 values, not 2"),
        ({"keyVarLogN": [0, 1, 1, 1, 1, 1.5]}, "keyVarLogN must be whole numbers"),
        ({"keyQpow": [[0], [1, 2]]}, "keyQpow must be numbers, with as many in each row"),
        (
            {"obsCorStruct": ["ID", "ID", "AR", "ID", "ID"]},
            "keyCorObs needs a key for late at age 3",
        ),
        ({"keyVarObs": [[-1] * 6] * 5}, "keyVarObs needs a key for fleet 0 at age 2"),
        ({"keyLogFsta": [[0] * 6] * 5}, "keyLogFsta must be -1 for late"),
        ({"keyLogFsta": [[-1] * 6] * 5}, "keyLogFsta gives fleet 0 no F"),
        ({"fbarRange": [4, 9]}, "fbarRange must be a range of fished ages within 2-7"),
        ({"keyScaledYears": [1970]}, "keyScaledYears must be different years within 1980-2019"),
    ],
)
def test_an_option_that_cannot_be_followed_is_refused_by_name(stock, options, message):
    with pytest.raises(ValueError, match=message):
        configure(stock.data, options)
