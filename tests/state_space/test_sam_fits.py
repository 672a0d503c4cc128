"""Against SAM 0.12's own answers, through `percid import sam` and what `percid assess` runs."""

from functools import cache

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.state_space.assessment import first_fit
from analysis_py.readers.sam import import_sam
from analysis_py.science.state_space.one_step import one_step_residuals
from tests.catch_at_age.helpers import account, assess_import, trajectory
from tests.state_space.lowestoft_stock import prepared

STOCKS = ("cod", "mackerel", "haddock")
LABELS = {
    "ssb": "spawning_biomass",
    "recruits": "recruitment",
    "fbar": "fishing_mortality",
    "total_biomass": "biomass",
}


def assert_is_sams(results, answers):
    fit = dict(pl.read_csv(answers / "fit.csv").rows())
    convergence = results["catch_at_age_convergence"].row(0, named=True)
    assert convergence["negative_log_likelihood"] == pytest.approx(fit["objective"], abs=1e-6)
    assert convergence["parameters"] == fit["parameters"]
    ours, theirs = results["catch_at_age_parameters"], pl.read_csv(answers / "parameters.csv")
    np.testing.assert_allclose(ours["log_estimate"], theirs["estimate"], 0, 1e-5)
    np.testing.assert_allclose(ours["log_sd"], theirs["sd"], 0.005)
    for quantity, label in LABELS.items():
        theirs = pl.read_csv(answers / "estimates.csv").filter(quantity=quantity).sort("year")
        ours = trajectory(results, label)
        assert ours["year"].to_list() == theirs["year"].to_list()
        assert ours["estimate"].to_numpy() == pytest.approx(theirs["estimate"], rel=1e-5)
        assert (ours["sd"] / ours["estimate"]).to_numpy() == pytest.approx(
            theirs["sd_log"], rel=5e-3
        )


@pytest.mark.parametrize("stock", STOCKS)
def test_a_stock_has_sams_estimates_and_rho(reference_data, tmp_path, stock):
    folder = reference_data / f"sam_fit_{stock}"
    rhos = pl.read_csv(folder / "mohn_rho.csv")
    results = assess_import(import_sam(folder), tmp_path, retrospective_peels=rhos["peels"][0])
    assert_is_sams(results, folder)
    for quantity, _, rho in rhos.rows():
        ours = trajectory(results, f"mohn_rho_{LABELS[quantity]}")["estimate"][0]
        assert ours == pytest.approx(rho, abs=1e-5)


@pytest.mark.parametrize(
    "variant",
    [
        *("cod/correlated_errors", "cod/equal_f_correlation", "cod/independent_f"),
        *("cod/no_plus_group", "cod/survey_plus_group", "mackerel/unfished_age_0"),
        *("haddock/ricker", "haddock/beverton_holt"),
    ],
)
def test_a_variant_has_sams_estimates(reference_data, tmp_path, variant):
    answers = reference_data / f"sam_fit_{variant.replace('/', '/variants/')}"
    imported = import_sam(answers.parent.parent, answers / "model.cfg")
    assert_is_sams(assess_import(imported, tmp_path), answers)


def test_a_curve_that_the_data_do_not_show_is_refused(reference_data, tmp_path):
    folder = reference_data / "sam_fit_cod"
    imported = import_sam(folder, folder / "variants/ricker_unidentified/model.cfg")
    results = assess_import(imported, tmp_path)
    assert results["estimates"].is_empty()
    assert "stock_recruit_crowding" in account(results)["message"]
    assert "use 'recruitment: random_walk'" in account(results)["message"]


def test_cod_has_sams_hindcasts(reference_data, tmp_path):
    folder = reference_data / "sam_fit_cod"
    review = {"one_step_residuals": False, "leave_out": False, "self_tests": 0}
    results = assess_import(import_sam(folder), tmp_path, review=review)
    ours, theirs = results["catch_at_age_hindcasts"], pl.read_csv(folder / "hindcast.csv")
    logs = ["year", "age", "log_observed", "log_predicted", "log_previous"]
    assert ours[logs].to_numpy() == pytest.approx(theirs[logs].to_numpy(), abs=1e-5)
    mase = results["estimates"].filter(label="hindcast_mase")["estimate"]
    assert mase.to_numpy() == pytest.approx(pl.read_csv(folder / "mase.csv")["mase"], abs=1e-5)


@cache
def trial(folder):
    return first_fit(*prepared(import_sam(folder)))


def places(fit, rows):
    data = fit.model.data
    return rows["year"] - data.years[0], rows["fleet"] - 1, (rows["age"] - data.ages[0]).clip(0)


@pytest.mark.parametrize("stock", STOCKS)
def test_the_states_and_predictions_are_sams(reference_data, stock):
    folder = reference_data / f"sam_fit_{stock}"
    ours = trial(folder).fit
    states = pl.read_csv(folder / "states.csv").sort(
        "year", "state", "index", descending=[False, True, False]
    )
    # Ours run on as forecasts, which the rows of SAM's lack.
    sds = np.sqrt(np.einsum("yii->yi", ours.laplace.yearly_covariances()))
    np.testing.assert_allclose(ours.states.ravel()[: len(states)], states["estimate"], 0, 1e-5)
    np.testing.assert_allclose(sds.ravel()[: len(states)], states["sd"], 0.005)
    rows = pl.read_csv(folder / "observations.csv", null_values=["NA", ""]).drop_nulls()
    predicted = ours.predictions.value[places(ours, rows)]
    np.testing.assert_allclose(np.log(predicted), rows["log_fitted"], 0, 1e-5)


def test_one_step_residuals_are_sams_from_the_fourth_year(reference_data):
    folder = reference_data / "sam_fit_cod"
    full, theirs = trial(folder).fit, pl.read_csv(folder / "one_step_residuals.csv")
    ours = one_step_residuals(full)
    theirs = theirs.filter(pl.col("year") >= full.model.data.years[3])
    np.testing.assert_allclose(ours[places(full, theirs)], theirs["residual"], 0, 1e-3)
    assert np.isfinite(ours).sum() == len(theirs)


def test_the_defaults_fit_cod_and_follow_its_configured_trend(reference_data):
    plain, configured = (trial(reference_data / n) for n in ("sam_north_sea_cod", "sam_fit_cod"))
    assert plain.problem is None
    assert plain.fit.model.keys.f_state[0].tolist() == [0, 1, 2, 3, 4, 4]
    both = [list(each.trajectories()["spawning_biomass"].values()) for each in (plain, configured)]
    assert np.corrcoef(both)[0, 1] > 0.95


def test_a_peel_that_sam_cannot_fit_names_the_variance_that_ran_off(reference_data):
    peel = trial(reference_data / "sam_fit_mackerel").peel(4)
    assert "ssb_egg_based_survey.observation_sd: it ran off to an SD of" in peel.problem
