"""dbt in a user's hands: a project of their own, and runs of ours that do not finish."""

import re
import shutil

import duckdb
import pytest

from analysis_py.cli.main import main
from analysis_py.errors import PercidError
from analysis_py.paths import PROJECT
from analysis_py.warehouse.connection import open_warehouse
from tests.processes import run_dbt
from tests.warehouse.toy_project import rows, write_files

# For our project's settings and hooks to act on. With 0 fish the fit fails; with 9 dbt dies.
MODELS = {
    "facts.sql": "select {{ var('fish', 1) }} as fish",
    "unstored.sql": "{{ config(materialized='ephemeral') }} from {{ ref('facts') }}",
    "fit.py": (
        "import os\n"
        "def model(dbt, session):\n"
        "    [(fish,)] = dbt.ref('facts').fetchall()\n"
        "    if fish == 9:\n"
        "        os._exit(9)\n"
        "    return session.sql(f'select {1 / fish} as f')\n"
    ),
    "advice.sql": "from {{ ref('fit') }}, {{ ref('unstored') }}",
    "apart.sql": "select 1 as n",
}


def small_project(folder):
    write_files(folder / "models", MODELS)
    shutil.copytree(PROJECT / "macros", folder / "macros")
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(PROJECT / name, folder)
    return folder


@pytest.fixture
def own_project(tmp_path):
    page = (PROJECT / "docs" / "dbt.md").read_text(encoding="utf-8")
    files = dict(re.findall(r"^`(mine/\S+)`[^\n]*\n(?:.+\n)*\n```\w+\n((?:.*\n)+?)```", page, re.M))
    assert len(files) == 4
    write_files(tmp_path, files)
    return tmp_path / "mine"


def test_the_manuals_project_reads_the_warehouse(own_project, warehouse, warehouse_path, capsys):
    (own_project.parent / "percid.duckdb").symlink_to(warehouse_path)
    result = run_dbt("build", cwd=own_project)
    assert result.returncode == 0, result.stdout
    query = "select harvest_fish::bigint as fish from ohio_walleye where year = 2025"
    own = ["--format", "csv", "--db", str(own_project / "mine.duckdb")]
    assert main(["sql", query, *own]) == 0
    [(fish,)] = warehouse.sql(
        "select sum(harvest_fish) from fct_harvest"
        " where (species, agency, year) = ('walleye', 'OH', 2025)"
    ).fetchall()
    assert capsys.readouterr().out == f"fish\n{fish:.0f}\n"
    assert main(["publish", str(own_project / "out"), *own]) == 0


def test_as_a_package_it_says_what_to_do_instead(own_project):
    small_project(own_project / "dbt_packages" / "percid")
    duckdb.connect(own_project.parent / "percid.duckdb").close()
    result = run_dbt("build", cwd=own_project)
    assert result.returncode != 0 and "percid is not a dbt package" in result.stdout
    with duckdb.connect(own_project / "mine.duckdb") as connection:
        assert connection.sql("from duckdb_tables()").fetchall() == []


def test_a_warehouse_is_refused_until_every_table_has_caught_up(tmp_path):
    db = small_project(tmp_path) / "percid.duckdb"
    for call, status, stale in [
        (["build", "--vars", "{fish: 9}"], 9, "advice, apart, facts, fit"),
        (["build", "--vars", "{fish: 0}"], 1, "advice, fit"),
        (["run", "--select", "facts+"], 0, None),
        (["run", "--select", "facts"], 0, "advice, fit"),
        (["run", "--select", "advice"], 0, "fit"),
        (["run", "--vars", "{fish: 4}"], 0, None),
    ]:
        result = run_dbt(*call, cwd=tmp_path)
        assert result.returncode == status, result.stdout
        if stale:
            with pytest.raises(PercidError, match=f"left out {stale}\\. "):
                open_warehouse(db)
        else:
            open_warehouse(db).close()
    assert rows(db, "from advice") == [(0.25, 4)]


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        # All that a run of the first release leaves to go by.
        (
            """create table data_quality as select 'fct_harvest' as "table", false as success""",
            "failed validation in fct_harvest",
        ),
        (
            "create schema internal;"
            " create table internal.stale_tables as select 'rah' as table_name, true as is_in_main",
            "left out rah",
        ),
    ],
)
def test_only_sql_opens_such_a_warehouse(tmp_path, monkeypatch, capsys, statement, cause):
    monkeypatch.chdir(tmp_path)
    with duckdb.connect("percid.duckdb") as connection:
        connection.execute(statement)
    for call in ("publish out", "publish a.xlsx", "report", "advise a", "simulate a"):
        assert main(call.split()) == 1
        assert cause in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["percid.duckdb"]
    assert main(["sql", "select 42 as n", "--format", "csv"]) == 0
    out, message = capsys.readouterr()
    assert out == "n\n42\n" and message.startswith("Warning") and cause in message
