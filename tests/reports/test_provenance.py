"""Every fact leads back to exactly one printed cell, or to a row of a user's file."""

import math
import re

import duckdb
import pytest

from analysis_py.paths import PROJECT
from analysis_py.project_files import declared_tables
from analysis_py.readers.folder import load_folder

# Each fact's main value, and what a printed number may be multiplied by to give it.
FACTS = {
    "fct_harvest": (
        "if(species = 'yellow_perch', harvest_lb, coalesce(harvest_fish, harvest_kg))",
        1,
        1e3,
    ),
    "agency_harvest": (
        "if(species = 'yellow_perch', harvest_lb, coalesce(harvest_fish, harvest_kg))",
        1,
        1e3,
    ),
    "fct_area_harvest": ("harvest_kg", 1e3),
    "fct_effort": ("effort", 1, 1e3),
    "fct_harvest_at_age": ("harvest_fish", 1),
    "fct_mean_age": ("mean_age_years", 1),
    "fct_catch_rate": ("catch_rate", 1),
    "fct_survey_index": ("index_value", 1),
    "fct_allocation": ("coalesce(tac, share)", 0.01, 1, 1e3, 1e6),
    "unaccounted_harvest": ("coalesce(harvest_fish, harvest_min_fish)", 1),
    "index_net_sets": ("net_sets", 1),
    "published_estimates": ("estimate", 0.01, 1, 1e3, 1e6),
}


@pytest.fixture(scope="module")
def with_a_year_added(build_once):
    path = build_once("add_a_year", "--data", PROJECT / "examples" / "add_a_year")
    with duckdb.connect(str(path), read_only=True) as connection:
        yield connection


def test_every_table_with_a_source_cell_is_covered():
    traced = {
        name
        for name, table in declared_tables("facts").items()
        if "source_cell" in [column["name"] for column in table["columns"]]
    }
    assert traced - {"replaced_rows"} == set(FACTS)


@pytest.mark.parametrize("table", FACTS)
def test_a_fact_joins_one_cell_and_carries_its_value(warehouse, table):
    amount, *factors = FACTS[table]
    joined = warehouse.sql(
        f"""select {amount}, cells.value, cells.cell, cells.printed_text, fact.source, cells.source
        from {table} as fact join report_cells as cells
            on (source_report_id, source_table_id, source_cell)
            = (cells.report_id, cells.table_id, cells.cell)"""
    ).fetchall()
    assert len(joined) == len(warehouse.table(table)) > 0
    for ours, printed, cell, text, source, cells_source in joined:
        assert source.startswith(cells_source.removesuffix("_parameters"))
        if text == "f_0_1":  # The cell marks the row whose F it is.
            printed = float(cell.split("/")[0])
        elif re.search("/p_(f_above|b_below)", cell):  # Printed as the chance of the opposite.
            ours = 1 - ours
        if printed is None:
            assert ours is None, cell
        else:
            assert any(math.isclose(ours, printed * factor) for factor in factors), (cell, ours)


def test_a_users_row_has_no_cell_and_names_its_file(with_a_year_added):
    places = [
        source
        for table in FACTS
        for (source,) in with_a_year_added.sql(
            f"""select source from {table} anti join report_cells as cells
                on (source_report_id, source_table_id, source_cell)
                = (cells.report_id, cells.table_id, cells.cell)"""
        ).fetchall()
    ]
    given = load_folder(PROJECT / "examples" / "add_a_year").tables
    assert set(given["harvest"]["source"]) < set(places)
    assert set(places) <= {source for rows in given.values() for source in rows["source"]}
