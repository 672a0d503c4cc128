"""The state-space model on a data folder's own tables, and its review."""

import subprocess
import sys

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.state_space import run
from analysis_py.errors import DataError
from analysis_py.paths import PROJECT
from analysis_py.readers.settings_file import load_settings
from analysis_py.settings.base import merged
from analysis_py.settings.state_space import Settings
from tests.catch_at_age import erie_shaped
from tests.catch_at_age.helpers import account, trajectory

STOCK = erie_shaped.simulate(2, years=18, fleets=2, surveys=1)
# Its selectivity changes seldom and its survival has no error, so these would run off.
FIXED = {"process_sd at age 2": 0.02, "fleet1.f_correlation": 0.9, "fleet2.f_correlation": 0.9}
SETTINGS = {
    "assessment_id": "own",
    "model": "state_space",
    "stock_id": "simulated",
    "ages": {"first": 1, "last": 6},
    "fleets": {name: {"gear": name, "f_groups": [1, 2, 3]} for name in ("fleet1", "fleet2")},
    "surveys": {"survey1": {"timing": 0.4}, "recruits": {"timing": 0, "ages": {"last": 1}}},
    "fixed": FIXED,
}


def assessed(changes=None, **tables):
    return run(Settings.model_validate(merged(SETTINGS, changes or {})), STOCK.tables() | tables)


@pytest.fixture(scope="module")
def results():
    candidates = {
        "own_sds": {"surveys": {"survey1": {"sd_groups": [1, 4]}}},
        "fewer_years": {"years": {"first": 2}},
    }
    return assessed({"review": {"hindcasts": 1, "self_tests": 3}, "sensitivities": candidates})


def test_two_fleets_and_an_index_of_recruits_follow_the_stock(results):
    """Only its course: the simulated catchability drifts, which this model does not allow for."""
    fitted, truth = trajectory(results, "spawning_biomass").head(18), STOCK.true_spawning_biomass
    assert np.corrcoef(fitted["estimate"].log(), np.log(truth))[0, 1] > 0.95
    assert "no use for the stock's effort" in account(results)["message"]
    assert "process_sd at age 2 is 0.02" in account(results)["message"]


def test_the_covariance_for_advice_has_the_sds_of_the_estimates(results):
    own = results["estimate_covariance"].filter(
        pl.col("age_a") == pl.col("age_b"), label_a="abundance", label_b="abundance", year_a=19
    )
    at_age = results["estimates"].filter(label="abundance", year=19).drop_nulls("age")
    assert own["covariance"].sqrt().to_numpy() == pytest.approx(at_age["sd"])


def test_it_gets_every_check_of_the_review(results):
    residuals = results["catch_at_age_residuals"].filter(pl.col("year") > 3)["one_step_residual"]
    assert (residuals.null_count(), residuals.std()) == (0, pytest.approx(1, abs=0.15))
    assert set(results["catch_at_age_leave_out"]["left_out"]) == {"survey1", "recruits"}
    assert set(results["estimates"].filter(label="hindcast_mase")["fleet"]) == {
        "survey1",
        "recruits",
    }
    own, more, shorter = results["catch_at_age_aic"].rows(named=True)
    assert (own["kind"], more["parameters"] - own["parameters"]) == ("marginal", 1)
    assert more["negative_log_likelihood"] < own["negative_log_likelihood"]
    assert shorter["aic"] is None
    tests = results["catch_at_age_self_tests"].filter(label="spawning_biomass")
    assert 0 < (tests["estimate"] / tests["full_estimate"]).log().abs().mean() < 0.2


def test_a_closure_and_a_changing_plus_group_are_named():
    aged, year = STOCK.tables()["harvest_at_age"], pl.col("year")
    aged = aged.filter((year != 3) | (pl.col("age") < 6)).with_columns(
        harvest_fish=pl.when(year == 9, gear="fleet2").then(0).otherwise("harvest_fish"),
        is_plus_group=pl.col("is_plus_group") | ((year == 3) & (pl.col("age") == 5)),
    )
    results = assessed(harvest_at_age=aged, harvest=STOCK.tables()["harvest"].clear())
    assert "Warning: fleet2 took nothing in 9" in account(results)["message"]
    assert "Warning: The plus group of fleet1 in 3 is left out" in account(results)["message"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"fleets": {"fleet1": {"sd_groups": 0.3}}}, "list the first age of each group"),
        ({"fleets": {"fleet1": {"sd_groups": [3, 2]}}}, "youngest first"),
        ({"fleets": {"fleet1": {"sd_groups": [1, 9]}}}, "has age 9, outside"),
        ({"fleets": {"fleet1": {"sd_groups": {1: "none"}}}}, "cannot have 'none'"),
        ({"fleets": {"fleet1": {"f_groups": [3, 5]}}}, "must begin with its youngest age, 1"),
        ({"fleets": {"fleet1": {"f_groups": {1: "none"}}}}, "f_groups gives fleet1 no F"),
        ({"surveys": {"recruits": {"ages": None}}}, "If it is of one age, set its 'ages'"),
        ({"ages": {"last": 8}}, "Set ages.last to 6"),
        ({"fixed": {"process_sd at age 3": 0.1}}, "which is no parameter"),
        ({"fixed": {"fleet1.f_correlation": 1}}, "must be between -1 and 1"),
    ],
)
def test_a_wrong_setting_is_explained(changes, said):
    with pytest.raises((DataError, ValueError), match=said):
        assessed(changes)


def test_the_manual_names_every_setting_and_its_example_loads(tmp_path):
    text, schema = (PROJECT / "docs/state-space.md").read_text(), Settings.model_json_schema()
    parts = (schema, schema["$defs"]["Fleet"], schema["$defs"]["Survey"])
    assert [name for part in parts for name in part["properties"] if f"`{name}" not in text] == []
    (tmp_path / "example.yml").write_text(text.partition("```yaml")[2].partition("```")[0])
    assert load_settings(tmp_path / "example.yml").model == "state_space"


def test_a_fit_does_not_import_jax():
    code = "import sys, analysis_py.analyses.state_space.assessment; sys.exit('jax' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
