"""Fits that could pass for sound. The stocks in cases/ are simulated."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age import run
from analysis_py.analyses.catch_at_age.builder import Weights
from analysis_py.analyses.catch_at_age.cautions import remark_on_jitters
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.catch_at_age.search import _softened, fit_from, fit_once
from analysis_py.analyses.remarks import Remarks
from analysis_py.errors import DataError
from analysis_py.readers.asap import import_asap
from analysis_py.readers.lowestoft import import_lowestoft
from tests.catch_at_age.helpers import account, assess_import, changed, read_folder, trajectory

CASES = Path(__file__).parent / "cases"


@pytest.fixture(scope="module")
def pond():
    """One fleet, closed in 2018 and 2019, and one survey."""
    return read_folder(CASES / "closure")


@pytest.fixture(scope="module")
def fitted(pond):
    settings, data, _ = gather(*pond)
    return fit_once(settings, data, Weights())


def told(settings, tables, changes):
    return account(run(changed(settings, {"retrospective_peels": 0, **changes}), tables))


def test_a_closure_has_no_f_at_all_and_no_part_in_rho(pond):
    results = run(*pond)
    rates = results["estimates"].filter(
        pl.col("label").is_in(["fishing_mortality", "exploitation_rate"]), pl.col("year") >= 2018
    )
    assert rates.height == 2 * 8
    assert rates.select("estimate", "sd", "lower", "upper").unique().rows() == [(0, 0, 0, 0)]
    rho = trajectory(results, "mohn_rho_fishing_mortality")["estimate"].item()
    assert rho == pytest.approx(0.120, abs=5e-4)
    assert "rho of F leaves out the peel ending in 2018" in account(results)["message"]


def test_a_harvest_of_zero_throughout_is_named_as_the_cause(pond):
    settings, tables = pond
    nothing = tables["harvest"].with_columns(harvest_fish=0.0)
    with pytest.raises(DataError, match="The harvest is 0 throughout 2000-2019"):
        run(settings, {**tables, "harvest": nothing})


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize(
    "name", ["nets_fleet.fishing_mortality in 2005", "nets.catchability", "unfished_recruits"]
)
def test_an_f_or_a_scale_on_either_bound_is_refused(fitted, name, side):
    problem = fitted.model.problem
    position = fitted.objective.names.index(name)
    bounds = list(getattr(problem.parameters, side))
    bounds[position] = fitted.fit.parameters[position] + (0.01 if side == "lower" else -0.01)
    narrowed = replace(problem, parameters=replace(problem.parameters, **{side: bounds}))
    pinned = fit_from(replace(fitted.model, problem=narrowed), fitted.fit.parameters)
    assert pinned.fit.converged
    cause, _remedy = pinned.problem.splitlines()
    assert cause.startswith(f"{name} is at its {side} bound")


def test_a_scale_that_leaves_next_to_no_exploitation_is_refused(pond):
    message = told(*pond, {"surveys": {"nets": {"catchability": {"first": 1e-8}}}})["message"]
    assert message.startswith("The fit finds next to no exploitation")


def test_an_f_held_down_by_highest_f_is_warned_of(pond):
    assert "Warning: F is held down by highest_f" in told(*pond, {"highest_f": 0.2})["message"]


def test_a_jitter_that_is_lower_and_refused_is_warned_of():
    remarks = Remarks()
    remark_on_jitters([{"converged": False, "above_best": 3.0}], remarks)
    assert not remarks.warnings
    remark_on_jitters([{"converged": False, "above_best": -3.0}], remarks)
    assert "fits the data better but fails the checks" in remarks.message()


def test_a_selectivity_stuck_at_a_knife_edge_is_started_again(fitted):
    names, start = fitted.objective.names, fitted.fit.parameters.copy()
    edge = [names.index(f"nets.{each}") for each in ("age_50", "width")]
    start[edge] = np.log([1.0, 0.011])
    stuck = fit_from(fitted.model, start)
    assert not stuck.problem
    assert stuck.fit.value > fitted.fit.value + 0.01
    assert _softened(stuck).fit.value == pytest.approx(fitted.fit.value, abs=1e-6)
    again = fit_once(fitted.model.settings, fitted.model.data, Weights(), like=stuck)
    assert again.fit.value == pytest.approx(fitted.fit.value, abs=1e-6)


def test_first_numbers_that_no_data_see_keep_their_starts_with_a_warning(tmp_path):
    tables, settings = import_asap(CASES / "unseen_old_ages.dat")
    results = assess_import((tables, settings), tmp_path, retrospective_peels=1, jitters=1)
    first = results["estimates"].filter(pl.col("age") >= 6, label="abundance").sort("year", "age")
    assert first["estimate"][:2].to_list() == pytest.approx(
        settings["initial_abundance"]["start"][5:]
    )
    assert account(results)["message"].startswith("Warning: Spawning biomass in ")
    assert "no data see the first year's fish of age 6-7" in account(results)["message"]
    last = trajectory(results, "spawning_biomass").filter(year=2016)["estimate"].item()
    assert last == pytest.approx(11_000, rel=0.1)
    assert results["catch_at_age_retrospective"]["converged"].all()


def test_any_fleet_link_below_one_is_no_link(tmp_path):
    given = CASES / "fleet_link_minus_two.dat"
    (tmp_path / given.name).write_text(given.read_text().replace("\n-2\n", "\n-1\n"))
    assert (tmp_path / given.name).read_text() != given.read_text()
    assert import_asap(given)[1] == import_asap(tmp_path / given.name)[1]


def test_lowestoft_defaults_hide_no_fish_and_free_old_ages_get_a_warning(tmp_path):
    """The truth is 10,538. The model is not told of a die-off, nor that half the catch is lost."""
    imported = import_lowestoft(CASES / "hidden_plus_group")
    level = assess_import(imported, tmp_path / "level")
    assert trajectory(level, "spawning_biomass").filter(year=2020)["estimate"].item() < 10_538
    assert "no fleet or survey sees" not in account(level)["message"]

    free = {"catch": {"selectivity": {"values": {7: {"start": 1.0, "prior_sd": 2.0}}}}}
    hiding = assess_import(imported, tmp_path / "free", fleets=free)
    assert trajectory(hiding, "spawning_biomass").filter(year=2020)["estimate"].item() > 20_000
    first_line = account(hiding)["message"].splitlines()[0]
    assert first_line.startswith("Warning: Up to")
    assert "is in ages that no fleet or survey sees (7-8)" in first_line
