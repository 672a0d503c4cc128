"""The dbt YAML, and the catalogue and pages made from it, against the warehouses that are built."""

import re

import duckdb
import pytest

from analysis_py.errors import PercidError
from analysis_py.paths import PROJECT
from analysis_py.project_files import declared_tables, meta_of
from analysis_py.warehouse.catalogue import catalogue
from analysis_py.warehouse.dictionary import data_dictionary, pages

COLUMNS = """
    select table_name, column_name, lower(data_type), comment from duckdb_columns()
    where database_name = current_database() and schema_name = 'main'
    order by table_name, column_index
"""


@pytest.fixture(
    scope="module",
    params=["default", "add_a_year", "east_basin_walleye", "lake_manitoba", "whole_year"],
)
def built(request, warehouse_path, build_once):
    name, path = request.param, warehouse_path
    if name != "default":
        path = build_once(name, "--data", PROJECT / "examples" / name)
    with duckdb.connect(str(path), read_only=True) as connection:
        yield connection


def test_the_dictionary_has_the_built_columns_in_order_with_their_types_and_comments(built):
    sections = sorted(data_dictionary().split("\n### ")[1:])
    row = re.compile(r"^\| `(\w+)` \| (\w+)[^|]* \| (.*) \|$", re.MULTILINE)
    assert [
        (section.partition("\n")[0], column, data_type, meaning.replace("\\", ""))
        for section in sections
        for column, data_type, meaning in row.findall(section)
    ] == [
        (*column, " ".join(comment.split())) for *column, comment in built.sql(COLUMNS).fetchall()
    ]


def test_the_catalogue_has_every_table_with_its_number_of_rows(built):
    counted = {
        name: built.table(name).count("*").fetchall()[0][0]
        for (name,) in built.sql("show tables").fetchall()
    }
    assert dict(built.sql("select table_name, row_count from catalogue").fetchall()) == counted


def test_a_table_says_what_it_answers_and_an_empty_one_what_would_fill_it(built):
    assert not built.sql("""
        select table_name from catalogue
        where not ends_with(coalesce(question, ''), '?') or grain is null
            or (row_count = 0 and filled_by is null)
    """).fetchall()


def test_each_declared_key_tells_the_rows_apart(built):
    keys = built.sql("select table_name, key_columns from catalogue where key_columns is not null")
    repeated = [
        name
        for name, key in keys.fetchall()
        if built.table(name).pl().select(key.split(", ")).is_duplicated().any()
    ]
    assert repeated == []


def test_the_list_of_tables_opens_with_the_ten_most_needed_and_leaves_none_out(warehouse):
    page = pages()[PROJECT / "docs" / "tables.md"]
    listed = re.findall(r"^\| \[`(\w+)`\]", page, re.MULTILINE)
    ranked = warehouse.sql("select table_name from catalogue where rank > 0 order by rank")
    assert listed[:10] == ranked.pl()["table_name"].to_list()
    assert sorted(listed[10:]) == sorted(warehouse.sql("show tables").pl()["name"])


@pytest.mark.parametrize("name", ["tables.md", "data-dictionary.md", "data-folder.md"])
def test_a_generated_page_is_current(name):
    page = PROJECT / "docs" / name
    assert page.read_text(encoding="utf-8") == pages()[page], "run 'make docs'"


def test_an_unknown_topic_is_refused_with_the_tables_name(monkeypatch):
    monkeypatch.setitem(meta_of(declared_tables()["cpue"]), "topic", "Fishing")
    with pytest.raises(PercidError, match="cpue: the topic 'Fishing' is not one of Status, "):
        catalogue()
