"""A kind of assessment is its own files and one entry in a list."""

import shutil
import sys
from dataclasses import replace
from types import SimpleNamespace

import duckdb
import numpy as np
import polars as pl
import pytest

from analysis_py.analyses import kind
from analysis_py.analyses.advice.refit import refit_outlooks
from analysis_py.analyses.kind import AgeStructure, Kind, Offer, kind_of
from analysis_py.paths import PROJECT
from analysis_py.settings.base import AssessmentSettings
from analysis_py.units import StockUnits
from analysis_py.warehouse.advice_inputs import read_advice_inputs
from tests.processes import run_dbt, run_percid

TOY_PACKAGE = """
import polars as pl

from analysis_py.analyses.kind import Kind, Offer
from analysis_py.settings.base import AssessmentSettings


class Settings(AssessmentSettings):
    multiple: float


def run(settings, tables):
    fit = settings.model_dump(include={"assessment_id", "stock_id", "model", "caveat"})
    estimate = settings.multiple * tables["harvest"]["harvest_fish"].sum()
    return {
        "assessments": pl.DataFrame([{**fit, "converged": True, "message": None}]),
        "estimates": pl.DataFrame([{**fit, "label": "toy", "estimate": estimate}]),
    }


KIND = Kind(
    settings=Settings, inputs=("harvest",), run=run, offers=(Offer.MSY,), has_data=lambda *_: True
)
"""
TOY_MODEL = """
from analysis_py.analyses.assessments import run_model
from analysis_py.warehouse.bundle import bundle, unbundle


def model(dbt, session):
    tables = {**unbundle(dbt.ref("user_data"), "harvest"), "stocks": dbt.ref("dim_stock").pl()}
    return bundle(run_model("toy", dbt.ref("assessment_settings").pl(), tables))
"""
TOY_FOLDER = {
    "harvest.csv": "species,lake,year,management_unit,agency,gear,harvest_fish\n"
    "walleye,erie,2026,1,OH,sport,1000000\n",
    "tripled.yml": "model: toy\nstock_id: erie_walleye\nmultiple: 3\n",
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A copy of the product with a toy kind, and a data folder of invented numbers that uses it."""
    copy = tmp_path_factory.mktemp("toy")
    for folder in ("analysis_py", "assessments", "macros", "models", "seeds"):
        shutil.copytree(PROJECT / folder, copy / folder)
    shutil.copy(PROJECT / "profiles.yml", copy)
    listed = (PROJECT / "dbt_project.yml").read_text()
    files = {
        "dbt_project.yml": listed.replace("assessment_kinds: [", "assessment_kinds: [toy, "),
        "analysis_py/analyses/toy/__init__.py": TOY_PACKAGE,
        "models/analysis/internal/fits/toy_results.py": TOY_MODEL,
        **{f"data/{name}": text for name, text in TOY_FOLDER.items()},
    }
    for name, text in files.items():
        (copy / name).parent.mkdir(exist_ok=True)
        (copy / name).write_text(text)
    return copy


def run_in(project, run, *args):
    result = run(*args, cwd=project, env={"PYTHONPATH": project})
    assert result.returncode == 0, result.stdout + result.stderr


def test_percid_assess_runs_a_new_kind(project):
    run_in(project, run_percid, "assess", "data", "--out", "out.csv", "--retro", "2")
    estimates = pl.read_csv(project / "out.csv")
    assert estimates.select("assessment_id", "label", "estimate").rows() == [
        ("tripled", "toy", 3e6)
    ]


def test_dbt_puts_a_new_kind_beside_the_others(project, warehouse_path, warehouse):
    shutil.copyfile(warehouse_path, project / "percid.duckdb")
    reading = ["data_folder", "user_data", "assessment_settings"]
    run_in(project, run_dbt, "run", "--vars", "{data: data}", "--select", *reading, "toy_results+1")
    with duckdb.connect(project / "percid.duckdb", read_only=True) as built:
        assert built.sql("""
            select model, offers, label, estimate
            from assessments inner join estimates using (assessment_id)
            where assessment_id = 'tripled'
        """).fetchall() == [("toy", "msy", "toy", 3e6)]
        for table in ("assessments", "estimates", "estimate_covariance"):
            others = f"from {table} where assessment_id != 'tripled' order by all"
            assert built.sql(others).fetchall() == warehouse.sql(others).fetchall()


def test_any_kind_that_offers_abundance_at_age_gets_an_outlook(warehouse, monkeypatch):
    tables = read_advice_inputs(warehouse)
    fit = tables["assessments"].filter(assessment_id="erie_walleye_scaa")
    [ours] = refit_outlooks({**tables, "assessments": fit}, [])
    ages = range(ours.ages[0], ours.ages[-1] + 1)
    at_new_year = np.zeros(len(ages))
    toy = Kind(
        settings=AssessmentSettings,
        inputs=(),
        run=None,
        has_data=None,
        offers=(Offer.ABUNDANCE_AT_AGE,),
        units=lambda settings: StockUnits(numbers="thousands"),
        age_structure=lambda settings, year: AgeStructure(ages, ages, at_new_year, at_new_year),
    )
    monkeypatch.setattr(kind, "kind_names", lambda: ["toy"])
    monkeypatch.setitem(sys.modules, "analysis_py.analyses.toy", SimpleNamespace(KIND=toy))
    settings = AssessmentSettings(assessment_id="toy", model="toy", stock_id="erie_walleye")
    as_toy = fit.with_columns(model=pl.lit("toy"), settings=pl.lit(settings.model_dump_json()))

    [theirs] = refit_outlooks({**tables, "assessments": as_toy}, [])
    assert theirs.units.numbers == "thousands"
    np.testing.assert_allclose(theirs.forecast.catch(0.3), ours.forecast.catch(0.3))


@pytest.mark.parametrize("offer", [Offer.ABUNDANCE_AT_AGE, Offer.PEELS])
def test_a_kind_cannot_offer_what_it_lacks(offer):
    with pytest.raises(TypeError, match="if and only if"):
        replace(kind_of("life_history"), offers=(offer,))
