"""A simulated year, from field sheets to advice, against its truth."""

import runpy

import duckdb
import pytest

from analysis_py.paths import PROJECT
from analysis_py.report.blocks import Figure, Table
from analysis_py.report.contents import chapters
from analysis_py.report.source import Warehouse

EXAMPLE = PROJECT / "examples" / "whole_year"
OF_STOCK = "where stock_id = 'example_walleye'"


@pytest.fixture(scope="module")
def simulation():
    return runpy.run_path(str(EXAMPLE / "simulate.py"))


@pytest.fixture(scope="module")
def truth(simulation):
    return simulation["simulate"]()[1]


@pytest.fixture(scope="module")
def built(build_once):
    path = build_once("whole_year", "--data", EXAMPLE)
    with duckdb.connect(str(path), read_only=True) as connection:
        yield connection


def test_the_files_are_those_that_the_script_writes(simulation, tmp_path):
    simulation["write"](tmp_path)
    for path in tmp_path.iterdir():
        assert path.read_text() == (EXAMPLE / path.name).read_text(), path.name


def test_the_refit_is_firm_and_holds_the_true_abundance_and_rah(built, truth):
    [(is_indicative, is_simulated, rah, one_sd_more)] = built.sql(
        f"select is_indicative, is_simulated, advice, advice_max from stock_status {OF_STOCK}"
    ).fetchall()
    assert (is_indicative, is_simulated) == (False, True)
    assert abs(rah - truth.rah) < 1.96 * (one_sd_more - rah) < 0.25 * truth.rah
    [(lower, upper)] = built.sql(f"""
        select lower, upper from estimates {OF_STOCK}
            and label = 'abundance' and year = 2027 and age is null
    """).fetchall()
    assert lower < truth.abundance < upper < 1.5 * lower


def test_the_seasons_harvest_at_age_comes_from_the_records(built, truth):
    for gear, fishing in (("gill_net", truth.commercial_f), ("sport", truth.sport_f)):
        rows = built.sql(f"""
            select harvest_fish, harvest_fish_se from fct_harvest_at_age
            where lake = 'example' and year = 2026 and gear = '{gear}' and age between 2 and 7
            order by age
        """).fetchall()
        for (fish, se), caught in zip(rows, truth.catch(fishing)[-1, 1:7], strict=True):
            assert abs(fish - caught) < 3.5 * se


def test_no_licence_is_in_the_warehouse(built):
    for schema, table in built.sql(
        "select schema_name, table_name from duckdb_tables()"
    ).fetchall():
        named = f"from {schema}.{table} as t where t::varchar similar to '.*licence \\d.*'"
        assert not built.sql(f"{named} limit 1").fetchall(), table


def test_the_report_draws_every_method(built):
    titles = [
        block.title
        for chapter in chapters(Warehouse(built, "example_walleye"))
        for _, blocks in chapter.sections
        for block in blocks
        if isinstance(block, Figure | Table)
    ]
    methods = "Creel|Harvest by grid|Harvest at age|Age-length|Index by stratum|Gill net|Tags"
    for method in methods.split("|"):
        assert any(title.startswith(method) for title in titles), method
