"""Against SAM 0.12's own answers."""

from functools import cache

import numpy as np
import polars as pl
import pytest

from analysis_py.science.state_space.fit import fit
from analysis_py.science.state_space.one_step import one_step_residuals
from tests.state_space.sam_files import answers, read_case

STOCKS = ("cod", "mackerel", "haddock")
VARIANTS = {
    "cod": (
        *("correlated_errors", "equal_f_correlation", "independent_f"),
        *("no_plus_group", "survey_plus_group"),
    ),
    "mackerel": ("unfished_age_0",),
    "haddock": ("beverton_holt", "ricker"),
}
OURS = {"ssb": "spawning_biomass", "fbar": "fbar", "recruits": "recruits"}


@cache
def fitted(folder, variant=None):
    return fit(*read_case(folder, variant))


def assert_same(estimate, theirs):
    np.testing.assert_allclose(np.log(estimate.value), np.log(theirs["estimate"]), 0, 1e-5)
    np.testing.assert_allclose(estimate.log_sd, theirs["sd_log"], 0.005)


def places(data, rows):
    ages = (rows["age"] - data.ages[0]).clip(0)
    return rows["year"] - data.years[0], rows["fleet"] - 1, ages


@pytest.mark.parametrize(
    ("stock", "variant"), [(stock, each) for stock in STOCKS for each in (None, *VARIANTS[stock])]
)
def test_the_objective_estimates_and_sds_are_sams(reference_data, stock, variant):
    folder = reference_data / f"sam_fit_{stock}"
    ours, theirs = fitted(folder, variant), answers(folder, variant)
    assert ours.outer.converged, ours.outer.problems
    objective = dict(pl.read_csv(theirs / "fit.csv").rows())["objective"]
    assert ours.outer.value == pytest.approx(objective, abs=1e-6)
    parameters = pl.read_csv(theirs / "parameters.csv")
    assert [(each.name, each.key) for each in ours.labels] == parameters["parameter", "key"].rows()
    np.testing.assert_allclose(ours.outer.parameters, parameters["estimate"], 0, 1e-5)
    np.testing.assert_allclose(ours.outer.sd, parameters["sd"], 0.005)
    estimates = pl.read_csv(theirs / "estimates.csv")
    for quantity, name in (OURS | {"total_biomass": "biomass"}).items():
        assert_same(ours.estimates[name], estimates.filter(quantity=quantity))


@pytest.mark.parametrize("stock", STOCKS)
def test_the_states_and_predictions_are_sams(reference_data, stock):
    folder = reference_data / f"sam_fit_{stock}"
    ours = fitted(folder)
    states = pl.read_csv(folder / "states.csv").sort(
        "year", "state", "index", descending=[False, True, False]
    )
    sds = np.sqrt(np.einsum("yii->yi", ours.laplace.yearly_covariances()))
    np.testing.assert_allclose(ours.states.ravel(), states["estimate"], 0, 1e-5)
    np.testing.assert_allclose(sds.ravel(), states["sd"], 0.005)
    rows = pl.read_csv(folder / "observations.csv", null_values=["NA", ""])
    predicted = ours.predictions.value[places(ours.model.data, rows)]
    np.testing.assert_allclose(np.log(predicted), rows["log_fitted"], 0, 1e-5)


def test_the_catch_in_weight_is_sams(reference_data):
    catch = fitted(reference_data / "sam_fit_cod").estimates["catch_weight"]
    theirs = pl.read_csv(reference_data / "sam_north_sea_cod" / "estimates.csv")
    theirs = theirs.filter(quantity="catch_weight")
    np.testing.assert_allclose(catch.value[: len(theirs)], theirs["estimate"], 1e-5)
    np.testing.assert_allclose(catch.log_sd[: len(theirs)], theirs["sd_log"], 0.005)


def test_a_ricker_curve_that_the_data_do_not_determine_is_refused(reference_data):
    (problem,) = fitted(reference_data / "sam_fit_cod", "ricker_unidentified").outer.problems
    assert "do not determine rec_pars 1" in problem


@pytest.mark.parametrize("stock", STOCKS)
def test_the_peels_and_mohns_rho_are_sams(reference_data, stock):
    folder = reference_data / f"sam_fit_{stock}"
    full, theirs = fitted(folder), pl.read_csv(folder / "retrospective.csv")
    data, keys = full.model.data, full.model.keys
    peels = [fit(data, keys, data.peeled(years), start=full) for years in theirs["peel"]]
    assert [each.last_year for each in peels] == theirs["last_year"].to_list()
    np.testing.assert_allclose([each.outer.value for each in peels], theirs["objective"], 0, 1e-6)
    for quantity, _, rho in pl.read_csv(folder / "mohn_rho.csv").rows():
        name = OURS[quantity]
        ratios = [
            (each.estimates[name].value / full.estimates[name].value)[
                each.last_year - data.years[0]
            ]
            for each in peels
        ]
        assert np.mean(ratios) - 1 == pytest.approx(rho, abs=1e-5)


def test_a_hindcast_predicts_what_sam_does(reference_data):
    folder = reference_data / "sam_fit_cod"
    full, theirs = fitted(folder), pl.read_csv(folder / "hindcast.csv").filter(year=2012)
    data = full.model.data
    early = fit(data, full.model.keys, np.less(data.years, 2012)[:, None, None], start=full)
    predicted = early.predictions.value[places(data, theirs)]
    np.testing.assert_allclose(np.log(predicted), theirs["log_predicted"], 0, 1e-5)


def test_one_step_residuals_are_sams_from_the_fourth_year(reference_data):
    folder = reference_data / "sam_fit_cod"
    full, theirs = fitted(folder), pl.read_csv(folder / "one_step_residuals.csv")
    data, ours = full.model.data, one_step_residuals(full)
    theirs = theirs.filter(pl.col("year") >= data.years[3])
    np.testing.assert_allclose(ours[places(data, theirs)], theirs["residual"], 0, 1e-3)
    assert np.isfinite(ours).sum() == len(theirs)


def test_the_defaults_fit_cod_and_follow_its_configured_trend(reference_data):
    plain = fitted(reference_data / "sam_north_sea_cod")
    assert plain.outer.converged, plain.outer.problems
    keys = plain.model.keys
    assert keys.f_state[0].tolist() == [0, 1, 2, 3, 4, 4]
    assert keys.catchability[1:].tolist() == [[0, 1, 2, 3, 3, -1], [4, 5, 6, 6, -1, -1]]
    both = (plain, fitted(reference_data / "sam_fit_cod"))
    assert np.corrcoef([each.estimates["spawning_biomass"].value for each in both])[0, 1] > 0.95


def test_a_peel_that_sam_cannot_fit_names_the_variance_that_ran_off(reference_data):
    full = fitted(reference_data / "sam_fit_mackerel")
    data = full.model.data
    problems = fit(data, full.model.keys, data.peeled(4), start=full).outer.problems
    assert "logSdLogObs 1: it ran off to an SD of" in problems[0]
