"""The model against TMB, against simulated truth, and against itself."""

import json
import pickle
from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age import run
from analysis_py.analyses.catch_at_age.assembly import assemble
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.readers.asap import import_asap
from analysis_py.readers.folder import write_folder
from analysis_py.science.catch_at_age import problem as compiled
from analysis_py.science.optimiser import differences
from tests.catch_at_age import asap_in_loops, erie_shaped
from tests.catch_at_age.helpers import account, changed, read_folder, trajectory

STOCK = erie_shaped.simulate(7)


def fit(changes=None, stock=STOCK, **tables):
    return run(changed(stock.setting_values(), changes or {}), {**stock.tables(), **tables})


def biomass(results):
    return trajectory(results, "spawning_biomass")["estimate"].to_numpy()


@pytest.fixture(scope="module")
def base():
    return fit()


def test_tmbs_minimum_estimates_and_sds(reference_data):
    folder = reference_data.parent / "benchmarks" / "erie_shaped"
    results = fit(stock=erie_shaped.tmb_problem(folder))
    minimum = results["catch_at_age_convergence"]["negative_log_likelihood"].item()
    assert minimum == pytest.approx(27432.5992319, abs=1e-6)
    labels = {
        "SSB": "spawning_biomass",
        "Ntot": "abundance",
        "Fref": "fishing_mortality",
        "R": "recruitment",
    }
    for quantity, label in labels.items():
        theirs = pl.read_csv(folder / "sim_tmb_estimates.csv").filter(quantity=quantity)
        for column in ("estimate", "sd"):
            ours = trajectory(results, label)[column].head(48).to_numpy()
            assert ours == pytest.approx(theirs[column].to_numpy(), 1e-5)


def test_simulated_truth_is_recovered_with_honest_intervals():
    errors, covered = erie_shaped.study(range(30))
    assert len(errors) == 30
    assert abs(np.median(errors)) < 0.05
    assert 0.90 < covered.mean() < 0.98


def test_the_assembled_hessian_is_the_slope_of_the_gradient(tmp_path):
    (tmp_path / "a.dat").write_text(asap_in_loops.as_text(asap_in_loops.invent()))
    tables, settings = import_asap(tmp_path / "a.dat")
    write_folder(tmp_path / "data", tables, {"a": settings})
    settings, data, _ = gather(*read_folder(tmp_path / "data"))
    problem = pickle.loads(pickle.dumps(assemble(settings, data, Weights()).problem))
    at = np.random.default_rng(1).normal(problem.parameters.start, 0.05)
    numerical = differences(lambda x: problem.value_and_gradient(x)[1], at, step=1e-6)
    assert problem.curvature(at, expected=0.0) == pytest.approx(numerical, rel=1e-5, abs=1e-4)
    assert np.linalg.eigvalsh(problem.curvature(at, expected=1.0)).min() > 0


def test_the_parts_of_the_likelihood_sum_to_it(base):
    whole = base["catch_at_age_convergence"]["negative_log_likelihood"].item()
    assert base["catch_at_age_likelihood"]["negative_log_likelihood"].sum() == pytest.approx(
        whole, abs=1e-8
    )
    for row in (
        base["catch_at_age_likelihood"].filter(pl.col("component") != "composition").to_dicts()
    ):
        own = base["catch_at_age_residuals"].filter(
            pl.col("series").eq_missing(row["series"]), component=row["component"]
        )
        assert (own["residual"] ** 2).sum() / 2 == pytest.approx(
            row["negative_log_likelihood"], abs=1e-8
        )


def test_covariance_agrees_with_the_sds_and_is_a_covariance(base):
    pairs = base["estimate_covariance"]
    size = round(pairs.height**0.5)
    matrix = pairs["covariance"].to_numpy().reshape(size, size)
    assert np.linalg.eigvalsh(matrix).min() > -1e-12
    keys = pairs.head(size).select(label="label_b", year="year_b", age="age_b")
    rows = keys.join(
        base["estimates"].filter(pl.col("fleet").is_null()), on=keys.columns, maintain_order="left"
    )
    assert np.sqrt(np.diag(matrix)) == pytest.approx(rows["sd"].to_numpy(), abs=1e-9)


def test_row_order_changes_nothing(base):
    shuffled = {
        name: t.sample(fraction=1, shuffle=True, seed=1) for name, t in STOCK.tables().items()
    }
    again = fit(**shuffled)
    assert all(again[name].equals(table) for name, table in base.items())


@pytest.mark.parametrize("start", [None, 1e-3, 1e12])
def test_the_start_does_not_decide_the_answer(base, start):
    given = {"unfished": {"start": start} if start else None}
    initial = {"start": [start] * 6 if start else None}
    results = fit({"recruitment": given, "initial_abundance": initial})
    assert biomass(results) == pytest.approx(biomass(base), 1e-6)


def test_a_lambda_is_a_change_of_variance_and_of_sample_size():
    by_lambda = {"index": {"lambda": 4}, "composition": {"lambda": 2}}
    by_error = {"index": {"sd": 0.125}, "composition": {"sample_size": 100}}
    one, other = (fit({"surveys": {"survey1": each}}) for each in (by_lambda, by_error))
    assert biomass(one) == pytest.approx(biomass(other), 1e-7)


def catchability(changes):
    results = fit({"fleets": {"fleet1": {"catchability": changes}}})
    return trajectory(results, "catchability", "fleet1")["estimate"]


def test_forms_of_catchability():
    assert catchability({"form": "constant"}).n_unique() == 1
    blocks = catchability({"form": "blocks", "changes": [10, 31]})
    assert blocks.rle().struct.field("len").to_list() == [9, 21, 18]
    returning = catchability({"sum_to_zero": True})
    assert returning.n_unique() == 47
    assert returning[0] == returning[-1]


def test_effort_deviations_can_sum_to_zero():
    fleet = {"catchability": {"form": "constant", "first": 0.3}}
    for sum_to_zero in (True, False):
        effort = {"sd": 0.2, "sum_to_zero": sum_to_zero}
        rows = fit({"fleets": {"fleet1": {**fleet, "effort": effort}}})["catch_at_age_residuals"]
        total = rows.filter(component="effort")["residual"].sum()
        assert (abs(total) < 1e-9) == sum_to_zero


def test_supplied_selectivity_stays_and_an_unlisted_age_follows_the_one_below():
    values = {1: 0.2, 2: 0.7, 3: 1.0, 4: None, 5: None, 6: 0.0}
    results = fit(
        {"surveys": {"survey2": {"selectivity": {"values": values}, "ages": {"last": 5}}}}
    )
    rows = results["estimates"].filter(label="selectivity", fleet="survey2", year=1)
    assert rows["estimate"].to_list() == pytest.approx([0.2, 0.7, 1, 1, 1])
    assert rows["sd"].max() < 1e-9


def test_any_observation_may_be_missing(base):
    tables = STOCK.tables()
    holed = {
        name: tables[name].sample(fraction=0.7, seed=n)
        for n, name in enumerate(("harvest", "effort", "survey_index"))
    }
    holed |= {
        name: tables[name].filter(pl.col("year") % 3 > 0)
        for name in ("harvest_at_age", "survey_at_age")
    }
    results = fit(**holed)
    assert "random walk" in account(results)["message"]
    assert np.abs(np.log(biomass(results) / biomass(base))).mean() < 0.1


def test_a_zero_harvest_closes_the_fleet_and_a_zero_index_is_left_out_aloud():
    zeroed = ((pl.col("year") == 20) & pl.col("series").is_in(["fleet2", "survey1"])).not_()
    stock = replace(STOCK, observations=STOCK.observations.with_columns(pl.col("total") * zeroed))
    results = fit(stock=stock)
    assert "survey1 is zero in 20: left out" in account(results)["message"]
    assert 20 not in trajectory(results, "fishing_mortality", "fleet2")["year"]
    kept = fit({"surveys": {"survey1": {"index": {"offset": 1}}}}, stock)["catch_at_age_residuals"]
    assert kept.filter(series="survey1", component="index", year=20)["observed"].item() == 0


def test_a_peel_is_the_fit_of_the_data_as_they_stood_and_compiles_nothing(base):
    functions = (compiled._sweep, compiled._second_derivatives, compiled._describe)
    before = [each._cache_size() for each in functions]
    results = fit({"retrospective_peels": 13, "jitters": 2})
    assert [each._cache_size() for each in functions] == before
    assert results["catch_at_age_jitter"]["above_best"].abs().max() < 1e-6
    assert results["catch_at_age_retrospective"]["converged"].all()

    shorter = replace(
        STOCK,
        observations=STOCK.observations.filter(pl.col("year") <= 47),
        recruit_index=STOCK.recruit_index[:47],
    )
    peel = results["catch_at_age_retrospective"].filter(peel=1, label="spawning_biomass")
    assert peel["estimate"].to_numpy() == pytest.approx(biomass(fit(stock=shorter))[:47], 1e-6)
    last = results["catch_at_age_retrospective"].filter(
        pl.col("year") == pl.col("last_year"), label="spawning_biomass"
    )
    rho = (last["estimate"] / last["full_estimate"] - 1).mean()
    assert trajectory(results, "mohn_rho_spawning_biomass")["estimate"].item() == pytest.approx(rho)


def test_a_selectivity_that_only_catchability_feels_is_held(base):
    free = {"selectivity": {"values": {3: {"start": 1.0}}}}
    results = fit({"surveys": {"survey1": free}})
    assert results["catch_at_age_parameters"].filter(status="held")["series"].to_list() == [
        "survey1"
    ]
    for column in ("estimate", "sd"):
        ours, expected = (trajectory(each, "spawning_biomass")[column] for each in (results, base))
        assert ours.to_numpy() == pytest.approx(expected.to_numpy(), 1e-5)


def test_a_fit_that_fails_says_why_and_gives_no_estimates():
    no_ages = {"composition": {"lambda": 0}}
    fleets = {f"fleet{n}": {"effort": None, "catchability": None, **no_ages} for n in (1, 2, 3)}
    surveys = {f"survey{n}": {"index": {"lambda": 0}, **no_ages} for n in (1, 2, 3)}
    results = fit({"fleets": fleets, "surveys": surveys, "retrospective_peels": 2})
    told = account(results)
    assert not told["converged"]
    assert "the data do not determine" in told["message"]
    assert not json.loads(told["diagnostics"])["hessian_is_positive_definite"]
    assert results["catch_at_age_parameters"].filter(status="suspect").height
    assert all(
        results[name].is_empty()
        for name in ("estimates", "estimate_covariance", "catch_at_age_retrospective")
    )
