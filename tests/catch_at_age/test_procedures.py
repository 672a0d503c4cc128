"""The task groups' procedures, and the diagnostics that refit."""

import runpy
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age import run
from analysis_py.errors import DataError
from tests.catch_at_age import erie_shaped
from tests.catch_at_age.helpers import account, changed, read_folder, trajectory

EXAMPLE = Path(__file__).parents[2] / "examples" / "east_basin_walleye"
STOCK = erie_shaped.simulate(11)


@pytest.fixture(scope="module")
def simulation():
    return runpy.run_path(str(EXAMPLE / "simulate.py"))["simulate"]()


@pytest.fixture(scope="module")
def east():
    return run(*read_folder(EXAMPLE))


def test_the_example_is_what_its_script_writes(simulation):
    for name, table in simulation[0].items():
        assert (EXAMPLE / f"{name}.csv").read_text() == table.write_csv()


def test_the_example_recovers_its_truth_from_lognormal_catch_at_age(east, simulation):
    assert account(east)["is_simulated"]
    assert '"value": 0.16' in account(east)["assumptions_used"]
    rows, truth = trajectory(east, "abundance").head(12), simulation[1].sum(axis=1)
    assert (np.abs(rows["estimate"].to_numpy() - truth) < 2.5 * rows["sd"].to_numpy()).all()
    assert (rows["sd"] / rows["estimate"]).max() < 0.2


def test_iterated_lambdas_are_the_ratios_of_the_true_variances(east, simulation):
    rows = east["catch_at_age_weights"].filter(component="at_age")
    assert rows["is_iterated"].all()
    truth = [1, (0.2 / 0.3) ** 2, (0.2 / 0.4) ** 2, 1, (0.3 / 0.4) ** 2]
    assert rows["lambda"].to_list() == pytest.approx(truth, rel=0.4)
    fleets = rows.head(3)
    settled = (fleets["residual_rms"].min() / fleets["residual_rms"]) ** 2
    assert fleets["lambda"].to_list() == pytest.approx(settled.to_list(), rel=0.1)

    def variances(table, column):
        by_agency = simulation[0][table].group_by("agency", maintain_order=True)
        return by_agency.agg(pl.col(column).log().var())[column]

    ratios = variances("harvest", "harvest_fish") / variances("effort", "effort")
    effort = east["catch_at_age_weights"].filter(component="effort")["lambda"]
    assert effort.to_list() == pytest.approx((ratios / ratios.max()).to_list())


def test_a_profile_is_near_the_parabola_that_the_sd_implies(east):
    rows = east["catch_at_age_profiles"]
    totals = rows.filter(component="total")["change"].to_numpy()
    assert totals == pytest.approx(np.arange(-3, 4) ** 2 / 2, rel=0.25, abs=1e-8)
    parts = rows.filter(pl.col("component") != "total").group_by("log_value").agg(pl.sum("change"))
    assert parts.sort("log_value")["change"].to_numpy() == pytest.approx(totals, abs=1e-8)


def test_a_sensitivity_is_the_fit_with_that_change(east):
    settings, tables = read_folder(EXAMPLE)
    plain = dict.fromkeys(("sensitivities", "profiles", "jitters", "iterate_lambdas"))
    alone = run(changed(settings, plain), tables)
    rows = east["catch_at_age_sensitivities"].filter(sensitivity="equal_lambdas")
    for label in ("recruitment", "mohn_rho_spawning_biomass"):
        for column, results in (("estimate", alone), ("full_estimate", east)):
            expected = trajectory(results, label)["estimate"].to_list()
            assert rows.filter(label=label)[column].to_list() == pytest.approx(expected)


def test_a_profile_of_no_such_parameter_suggests_one():
    settings = changed(STOCK.setting_values(), {"profiles": ["unfished_recruit"]})
    with pytest.raises(DataError, match="Did you mean 'unfished_recruits'"):
        run(settings, STOCK.tables())


@pytest.mark.parametrize("method", ["mcallister_ianelli", "francis"])
def test_iterated_sample_sizes_find_the_true_ones_from_wrong_ones(method):
    wrong = {
        "iterate_sample_sizes": method,
        "fleets": {"fleet1": {"composition": {"sample_size": 10}}},
        "surveys": {"survey1": {"composition": {"sample_size": 400}}},
    }
    weights = run(changed(STOCK.setting_values(), wrong), STOCK.tables())["catch_at_age_weights"]
    rows = weights.filter(component="composition")
    sizes = rows["largest_sample_size"].to_numpy()
    assert np.abs(np.log(sizes / np.repeat([100, 50], 3))).max() < np.log(1.8)
    assert np.abs((rows[f"{method}_factor"].to_numpy() - 1) * sizes).max() <= 1


def with_young_fish():
    """Two age-0 surveys, one of them noise, that also saw the two coming year classes."""
    rng, tables = np.random.default_rng(3), STOCK.tables()
    known = tables["survey_index"].filter(series="recruits").head(1).drop("year", "index_value")
    recruits = np.append(STOCK.recruit_index, [600, 12])
    series = {"good": recruits * rng.lognormal(0, 0.1, 50), "noise": rng.lognormal(0, 1, 50)}
    rows = [
        known.with_columns(series=pl.lit(name), age=0).join(
            pl.DataFrame({"year": np.arange(50, dtype=np.int32), "index_value": values}),
            how="cross",
        )
        for name, values in series.items()
    ]
    tables["survey_index"] = pl.concat([tables["survey_index"], *rows], how="diagonal_relaxed")
    return tables


def test_peterson_reilly_builds_an_index_from_the_survey_that_knows():
    steps = {
        "recruit_indices": {"recruits": None, "good": {}, "noise": {}},
        "peterson_reilly": {},
        "iterate_sample_sizes": "mcallister_ianelli",
        "retrospective_peels": 1,
    }
    results = run(changed(STOCK.setting_values(), steps), with_young_fish())
    terms = results["catch_at_age_recruit_models"].filter(variant="all_indices")
    assert terms["years_used"].to_list() == [48 - 9] * 3
    _, good, noise = terms["coefficient"]
    assert 0.6 < good < 1.1
    assert abs(noise) < 0.1
    assert results["catch_at_age_weights"].filter(component="recruit_index")[
        "series"
    ].to_list() == ["model_averaged_recruits"]
    usual = trajectory(results, "recruitment")["estimate"].median()
    strong, weak = trajectory(results, "forecast_recruitment")["estimate"] / usual
    assert strong > 3
    assert weak < 0.5
    assert results["catch_at_age_retrospective"]["converged"].all()

    too_late = run(
        changed(STOCK.setting_values(), {**steps, "peterson_reilly": {"lag_years": 47}}),
        with_young_fish(),
    )
    assert "No recruit index can be built" in account(too_late)["message"]
    assert too_late["estimates"].is_empty()
