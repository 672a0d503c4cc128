"""The worked example from raw records to an assessment, and the marts of raw records."""

import runpy

import duckdb
import polars as pl
import pytest

from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder, write_folder
from analysis_py.readers.table.workbook import open_sheets
from analysis_py.schemas import INPUTS

EXAMPLE = PROJECT / "examples" / "add_a_year"


@pytest.fixture(scope="module")
def example(build_once):
    with duckdb.connect(str(build_once("add_a_year", "--data", EXAMPLE)), read_only=True) as built:
        yield built


@pytest.fixture(scope="module")
def simulation():
    return runpy.run_path(str(EXAMPLE / "simulate.py"))


def test_the_generator_writes_the_example(simulation, tmp_path):
    simulation["simulate"](tmp_path)
    written = {each.name: each.read_text() for each in tmp_path.glob("*.csv")}
    assert written == {each.name: each.read_text() for each in EXAMPLE.glob("*.csv")}
    ours, theirs = (
        {sheet.name: sheet.grid("", 1).cells.rows() for sheet in open_sheets(path, bool)}
        for path in (tmp_path / "fall_gill_net.xlsx", EXAMPLE / "fall_gill_net.xlsx")
    )
    assert ours == theirs


def test_the_fit_moves_on_a_year_and_says_it_is_simulated(example):
    fit = example.sql("from assessments where assessment_id = 'erie_walleye_scaa'").pl()
    assert fit["last_year", "converged", "is_simulated"].rows() == [(2026, True, True)]
    assert "fall_gill_net_count_arithmetic" in fit["diagnostics"].item()
    advised = "select max(year) from rah where stock_id = 'erie_walleye' and basis = 'refit'"
    assert example.sql(advised).fetchall() == [(2027,)]


def test_the_fit_is_given_the_index_that_was_simulated(example, simulation):
    index = example.sql(
        "select year, observed, arithmetic_se from catch_at_age_residuals"
        " join survey_catch_rates using (year)"
        " where assessment_id = 'erie_walleye_scaa' and component = 'index'"
        " and series = 'fall_gill_net_count_arithmetic' and level = 'lake' and measure = 'count'"
        " and survey = 'fall_gill_net'"
        " order by year"
    ).fetchall()
    assert [row[0] for row in index] == list(simulation["SURVEY_YEARS"])
    for year, observed, se in index:
        assert observed == pytest.approx(simulation["fish_per_set"](year).sum(), abs=3 * se)


def test_standard_effort_reaches_the_facts_with_its_source(example):
    targeted = pl.read_csv(EXAMPLE / "ontario_landings_2026.csv").row(0, named=True)
    ((effort, harvest, source),) = example.sql(
        "select effort, harvest_fish, fct_effort.source from fct_effort"
        " join fct_harvest using (species, year, management_unit, agency, gear)"
        " where year = 2026 and management_unit = 1 and agency = 'ON'"
    ).fetchall()
    expected = targeted["TGT_KM"] * harvest / targeted["TGT_N"]
    assert (effort, source) == (pytest.approx(expected), "ontario_landings_2026.csv, row 2")


def test_size_and_condition_at_age(example):
    flagged = example.sql("select source from flagged_fish where left_out is not null").pl()
    fish = load_folder(EXAMPLE).tables["fish"].filter(year=2025, age=4, sex="female")
    fish = fish.join(flagged, on="source", how="anti")
    length, weight = fish["length_mm"], fish["weight_g"]
    (found,) = example.sql(
        "select fish, mean_length_mm, sd_weight_g, fulton_k, relative_weight from size_at_age"
        " where year = 2025 and age = 4 and sex = 'female' and level = 'lake'"
    ).fetchall()
    relative = (100 * weight / (10**-5.453 * length**3.18)).mean()
    fulton = (1e5 * weight / length**3).mean()
    assert found == pytest.approx((fish.height, length.mean(), weight.std(), fulton, relative))


def test_the_catch_at_length_adds_up_to_the_index(example):
    sums = example.sql(
        "select sum(lengths.arithmetic_mean), any_value(rates.arithmetic_mean)"
        " from survey_at_length as lengths"
        " join survey_catch_rates as rates using (species, survey, year, level, unit)"
        " where level = 'lake' group by species, survey, year"
    ).pl()
    assert sums.height > 1
    assert sums[:, 0].to_list() == pytest.approx(sums[:, 1].to_list())


def test_the_ice_allowance_gives_ontarios_published_use_of_its_quota(warehouse):
    """As the report of 2007 prints it. Its 101% for unit 2 is left out: the inputs give 100.5%."""
    shares = warehouse.sql(
        "select management_unit, round(100 * share_taken) from catch_against_quota"
        " where year = 2006 and agency = 'ON' and management_unit <> 2 order by management_unit"
    ).fetchall()
    assert shares == [(1, 99), (3, 98), (4, 115)]


def test_lake_manitobas_joint_quota(warehouse):
    """Its assessment of 2023 prints overruns of 19 and 121 tonnes."""
    remaining = warehouse.sql(
        "select round(remaining_kg / 1000) from catch_against_quota where lake = 'manitoba'"
        " order by year"
    ).fetchall()
    assert remaining == [(-19,), (-121,)]


@pytest.mark.parametrize(
    "name",
    ["harvest", "effort", "harvest_at_age", "mean_age", "catch_rate", "survey_index", "allocation"],
)
def test_a_fact_exported_from_the_warehouse_reads_back(warehouse, tmp_path, name):
    fact = warehouse.table(f"fct_{name}").pl()
    write_folder(tmp_path, {name: fact}, {})
    folder = load_folder(tmp_path)
    columns = [column for column in INPUTS[name].columns if column != "source"]
    assert folder.tables[name][columns].equals(fact[columns])
    assert not [each for each in folder.warnings if "no assessment uses it" not in each]
