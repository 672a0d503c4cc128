"""A release's data folder and warehouse open whole, and a rebuild keeps the history."""

import csv
import io
import json
import shutil

import duckdb
import pytest

from analysis_py.cli.main import main

KEPT_HISTORY = ("builds", "build_inputs", "build_timings", "advice")
# The invented policy of this stock makes its advice differ between the release's two builds.
STOCK = "erie_perch_mu4"


def rows_of(path):
    """Numbers as numbers, since their last digit may depend on the processor."""

    def value(text):
        try:
            return pytest.approx(float(text), rel=1e-9)
        except ValueError:
            return text

    lines = csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig")))
    return [{name: value(text) for name, text in row.items() if name != "source"} for row in lines]


@pytest.mark.parametrize(("folder", "tables"), [("typed", "**/*.csv"), ("written", "*.csv")])
def test_a_data_folder_is_read_as_the_release_read_it(files, folder, tables, tmp_path):
    assert main(["check", str(files / folder), "--out", str(tmp_path)]) == 0
    written = sorted((files / "written").glob(tables))
    assert len(written) >= 15
    for path in written:
        then, today = rows_of(path), rows_of(tmp_path / path.relative_to(files / "written"))
        today = [{name: row[name] for name in then[0]} for row in today]
        assert len(today) == len(then), path.name
        assert [row for row in then if row not in today] == [], path.name


@pytest.fixture
def on_old(files, capsys):
    """Runs a command on the release's warehouse, and returns what it printed."""

    def run(*args):
        assert main([*map(str, args), "--db", str(files / "warehouse.duckdb")]) == 0
        return capsys.readouterr().out

    return run


def test_advice_from_the_old_warehouse_is_the_advice_that_it_holds(on_old):
    query = f"select rah_mean from rah where stock_id = '{STOCK}' and basis = 'published'"
    *_, held = json.loads(on_old("sql", f"{query} order by year", "--format", "json"))
    total, *_ = json.loads(on_old("advise", STOCK, "--basis", "published", "--format", "json"))
    assert total["policy_id"] == "invented"
    assert total["rah_mean"] == pytest.approx(held["rah_mean"])
    assert "invented" in on_old("simulate", STOCK, "--runs", 20, "--years", 2)


def test_the_old_warehouse_is_published_and_reported(on_old, tmp_path):
    on_old("publish", tmp_path, "--format", "csv")
    assert "Example Lake walleye" in (tmp_path / "dim_stock.csv").read_text(encoding="utf-8-sig")
    on_old("report", "--out", tmp_path / "report.html")
    assert "Example Lake" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def both(files, percid):
    """The release's warehouse as `old`, and a copy that today's build has replaced as `new`."""
    rebuilt = shutil.copy(files / "warehouse.duckdb", files / "rebuilt.duckdb")
    result = percid("build", "--db", rebuilt, "--data", files / "written")
    assert result.returncode == 0, result.stderr
    with duckdb.connect() as connection:
        connection.execute(f"attach '{files / 'warehouse.duckdb'}' as old (read_only)")
        connection.execute(f"attach '{rebuilt}' as new (read_only)")
        yield connection


def assert_same(both, table, condition, columns=None):
    """In the old table's columns, since a later one may have more."""
    columns = columns or ", ".join(f'"{name}"' for name in both.table(f"old.{table}").columns)
    old, new = (
        both.sql(f"select {columns} from {each}.{table} where {condition} order by all").fetchall()
        for each in ("old", "new")
    )
    assert old
    assert new == old


@pytest.mark.parametrize("table", KEPT_HISTORY)
def test_a_rebuild_keeps_the_history_and_adds_to_it(both, table):
    assert_same(both, f"history.{table}", "build_id <= 2")
    builds = both.sql(f"select distinct build_id from new.history.{table} order by all")
    assert builds.fetchall() == [(1,), (2,), (3,)]


def test_the_new_build_is_compared_with_the_releases_last(both):
    changed = f"history.advice_changes where stock_id = '{STOCK}' and basis = 'published'"
    assert both.sql(f"from old.{changed}").fetchall()
    assert both.sql(f"from new.{changed}").fetchall() == []


def test_the_folders_rows_reach_the_facts_as_they_did(both, files):
    facts = {f"fct_{path.stem}" for path in (files / "written").glob("*.csv")}
    facts &= {name for (name,) in both.sql("select table_name from duckdb_tables()").fetchall()}
    assert len(facts) >= 11
    for table in sorted({*facts, "assumptions", "harvest_policies"}):
        assert_same(both, f"main.{table}", "source like '%.csv, row %'")


def test_the_folders_settings_give_the_same_fits(both):
    own = "stock_id = 'example_walleye'"
    assert_same(both, "main.assessments", own, "assessment_id, model, converged, is_simulated")
    query = f"select estimate from {{}}.main.estimates where {own} and label = 'msy'"
    [(old,)], [(new,)] = (both.sql(query.format(each)).fetchall() for each in ("old", "new"))
    # The sampler's draws depend on the processor.
    assert new == pytest.approx(old, rel=0.02)
