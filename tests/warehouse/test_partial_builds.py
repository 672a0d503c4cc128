"""A rebuild redoes what a change reaches, and gives what a build from nothing gives."""

import logging
import random
import sys

import duckdb
import pytest

from analysis_py.errors import PercidError
from analysis_py.warehouse import build_state
from analysis_py.warehouse.build import build
from analysis_py.warehouse.inventory import Item, contents_of
from tests.warehouse.toy_project import everything_in, rows, small_project, steps_run, write_files

FIT = """
import logging, runpy
from pathlib import Path
import polars as pl
def model(dbt, session):
    [(settings,)] = dbt.source("percid", "assessments").fetchall()
    [(project,)] = session.sql("select project from main.place").fetchall()
    dbt.ref("place")
    code = runpy.run_path(str(Path(project, "code", "fit.py")))
    setting = runpy.run_path(str(Path(project, settings, "fit.yml")))["K"]
    logging.getLogger("analysis_py.fit").warning("The fit is poor.")
    return dbt.ref("scaled").pl().select(fit=pl.col("kg") * setting + code["OFFSET"])
"""
USER_DATA = """
from pathlib import Path
from analysis_py.readers.folder import load_folder
def model(dbt, session):
    dbt.source("percid", "assessments")
    [(path,)] = dbt.ref("data_folder").fetchall()
    folder = load_folder(Path(path), beside_reports=True)
    return folder.tables["harvest"].select("year", "harvest_fish")
"""
YAML = """
models:
  - name: scaled
    description: "Doré's weights, {{ doc('about') }}"
    columns:
      - {name: kg, description: Weight 1, data_tests: [not_null]}
  - name: declared
    columns: [{name: kg, data_type: "decimal(9, 1)"}]
"""
FILES = {
    "seeds/weights.csv": "kg\n1\n",
    "seeds/_seeds.yml": "seeds: [{name: weights, config: {column_types: {kg: 'decimal(9, 1)'}}}]",
    "seeds/sites.csv": "site\nbay\n",
    "macros/scale.sql": "{% macro scale(x) %}{{ x }} * {{ factor() }}{% endmacro %}",
    "macros/factor.sql": "{% macro factor() %}1{% endmacro %}",
    "models/_models.yml": YAML,
    "models/about.md": "{% docs about %}take 1{% enddocs %}",
    "models/scaled.sql": "select {{ scale('kg') }}::double as kg from {{ ref('weights') }}",
    "models/place.sql": "select '{{ var('place') }}' as project",
    "models/passing.sql": "{{ config(materialized='ephemeral') }}"
    "select kg + 1 as kg from {{ ref('scaled') }}",
    "models/window.sql": "{{ config(materialized='view') }}"
    "select kg + 1 as kg from {{ ref('passing') }}",
    "models/summed.sql": "select sum(kg) + {{ var('extra') }} as kg from {{ ref('window') }}",
    "models/declared.sql": "select {{ declared_columns() }} from {{ ref('summed') }}",
    "models/growing.sql": "{{ config(materialized='incremental') }}from {{ ref('scaled') }}",
    "models/hooked.sql": "{{ config(post_hook='insert into {{ this }} values (1)') }}select 0 as n",
    "models/user_data.py": USER_DATA,
    "models/years.sql": "select year from {{ ref('user_data') }}",
    "models/last_year.sql": "select max(year) as year from {{ ref('years') }}",
    "models/fit.py": FIT,
    "models/catalogue.sql": "select 'weights' as table_name, 0 as row_count union all"
    " select 'scaled', 0 union all select 'mine', 0 order by all",
    "models/counts.sql": "from {{ ref('catalogue') }}",
    "assessments/fit.yml": "K = 1",
    "code/fit.py": "OFFSET = 1",
    "data/harvest.csv": "species,lake,year,agency,gear,harvest_fish\nsauger,erie,2026,OH,sport,1\n",
    "data/notes.docx": "",
}
# The file, and the text in it whose last 1 becomes another number.
EDITS = {
    "data": ("data/harvest.csv", "sport,1"),
    "settings": ("assessments/fit.yml", "K = 1"),
    "code": ("code/fit.py", "OFFSET = 1"),
    "seed": ("seeds/weights.csv", "kg\n1"),
    "seed's type": ("seeds/_seeds.yml", "(9, 1"),
    "ephemeral model": ("models/passing.sql", "kg + 1"),
    "view": ("models/window.sql", "kg + 1"),
    "hook": ("models/hooked.sql", "values (1"),
    "macro in a macro": ("macros/factor.sql", "%}1"),
    "macro that dbt calls": ("macros/dbt_overrides.sql", "is '1"),
    "description": ("models/_models.yml", "Weight 1"),
    "declared type": ("models/_models.yml", "(9, 1"),
    "doc block": ("models/about.md", "take 1"),
    "variable": ("dbt_project.yml", "extra: 1"),
}
MEDDLING = {
    "rows edited": "update scaled set kg = -1",
    "table dropped": "drop table raw.sites",
    "column added": "alter table last_year add column mine integer",
    "comment changed": "comment on table years is 'Mine'",
    "state dropped": "drop table internal.last_build",
}
NEVER_REUSED = {"window", "growing", "hooked", "catalogue", "not_null_scaled_kg"}


class Toy:
    """A project with every kind of step, whose folder `code` stands for the Python package."""

    def __init__(self, folder):
        self.folder, self.db = folder, folder / "toy.duckdb"
        write_files(small_project(folder, 100), FILES)
        (folder / "models" / "bulk.sql").unlink()
        self.replace(
            "dbt_project.yml",
            "  percid:\n    # The kinds",
            f"  extra: 1\n  place: {folder}\n  percid:\n    #",
        )
        self.replace("macros/dbt_overrides.sql", "is '{{ model", "is '1{{ model")
        self.numbers = dict.fromkeys(EDITS, 1)

    def replace(self, name, old, new):
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        write_files(self.folder, {name: text.replace(old, new)})

    def change(self, what):
        if what in EDITS:
            name, text = EDITS[what]
            old = self.numbers[what]
            self.numbers[what] = old % 3 + 1
            self.replace(name, f"{text[:-1]}{old}", f"{text[:-1]}{self.numbers[what]}")
        elif what in MEDDLING:
            with duckdb.connect(str(self.db)) as connection:
                connection.execute(MEDDLING[what])
        elif (mine := self.folder / "models" / "mine.sql").exists():
            mine.unlink()
        else:
            mine.write_text("from {{ ref('fit') }}")

    def build(self, db=None, **options):
        build(db or self.db, self.folder / "data", self.folder, **options)
        return db or self.db

    def redone(self, **options):
        return steps_run(self.build(**options)) - NEVER_REUSED


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    """Shared, and left up to date by each test."""
    made = Toy(tmp_path_factory.mktemp("toy"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PERCID_CACHE", str(made.folder / "cache"))
        patch.setattr(build_state, "_PACKAGE", made.folder / "code")
        made.build()
        yield made


def test_any_sequence_of_changes_gives_the_tables_of_a_build_from_nothing(toy, tmp_path):
    chance = random.Random(13)
    # These redo everything, which would hide a missed change beside them.
    alone = ["macro that dbt calls", "state dropped"]
    changes = [each for each in (*EDITS, *MEDDLING) if each not in alone]
    chance.shuffle(changes)
    rounds = [changes[start::5] for start in range(5)]
    for each in chance.sample(rounds, 2):
        each.append("a model added or removed")
    for number, now in enumerate([*rounds, *([each] for each in alone)]):
        before = everything_in(toy.db)
        for what in now:
            toy.change(what)
        fresh = everything_in(toy.build(tmp_path / f"fresh_{number}.duckdb"))
        assert everything_in(toy.build()) == fresh, now
        assert fresh != before or set(now) <= set(MEDDLING), now


@pytest.mark.parametrize(
    ("what", "redone"),
    [
        # The years are the same, so last_year is not redone.
        ("data", {"data_folder", "user_data", "years", "fit"}),
        ("settings", {"user_data", "fit", "summed"}),
        ("code", {"user_data", "fit"}),
        ("macro in a macro", {"user_data", "fit", "scaled", "summed", "declared"}),
        ("rows edited", {"scaled"}),
    ],
)
def test_a_change_goes_no_further_than_its_effects(toy, what, redone):
    toy.change(what)
    assert toy.redone() == redone


def test_with_nothing_changed_dbt_does_not_start_but_warnings_and_history_go_on(
    toy, monkeypatch, caplog
):
    [(builds,)] = rows(toy.db, "select count(*) from history.builds")
    before = everything_in(toy.db)
    monkeypatch.setitem(sys.modules, "analysis_py.warehouse.dbt_run", None)
    monkeypatch.setattr("analysis_py.readers.folder._last_read", {})
    assert steps_run(toy.build()) == set()
    assert everything_in(toy.db) == before
    assert caplog.messages.count("The fit is poor.") == 1
    assert caplog.messages.count("Warning: notes.docx: not read.") == 1
    for table in ("builds", "build_inputs", "build_timings", "advice"):
        assert rows(toy.db, f"select count(distinct build_id) from history.{table}") == [
            (builds + 1,)
        ]


def test_a_reused_step_gives_its_warning_again(toy, caplog):
    toy.change("table dropped")
    assert toy.redone() == {"sites"}
    assert caplog.messages.count("The fit is poor.") == 1


def test_all_is_redone_on_request_and_with_another_library(toy, tmp_path, monkeypatch):
    everything = toy.redone(full=True)
    assert {"sites", "last_year", "fit"} < everything
    (tmp_path / "polars-99.dist-info").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    assert toy.redone() == everything
    monkeypatch.undo()
    toy.build()


@pytest.fixture
def own(tmp_path, monkeypatch):
    """Builds a small project with these files of a user's."""
    monkeypatch.setenv("PERCID_CACHE", str(tmp_path / "cache"))
    project, db = small_project(tmp_path / "project", 100), tmp_path / "own.duckdb"

    def build_with(files, data=None):
        build(db, data, write_files(project, files))
        return db

    return build_with


def test_a_model_that_reads_its_own_file_is_never_stale(own, tmp_path):
    creel = tmp_path / "creel.csv"
    creel.write_text("boats\n1\n")
    own(
        {
            "models/creel.sql": f"from read_csv('{creel}')",
            "models/boats.sql": "from {{ ref('creel') }}",
        }
    )
    creel.write_text("boats\n2\n")
    db = own({})
    assert rows(db, "from boats") == [(2,)]
    assert steps_run(db) == {"creel", "boats"}


def test_a_file_that_changes_during_a_build_is_not_taken_as_built(own, tmp_path, caplog):
    seed = tmp_path / "project" / "seeds" / "a.csv"
    meddler = (
        "import pathlib\ndef model(dbt, session):\n"
        f"    pathlib.Path({str(seed)!r}).write_text('n\\n2\\n')\n    return dbt.ref('a')\n"
    )
    own({"seeds/a.csv": "n\n1\n", "models/meddler.py": meddler})
    assert "files changed during the build" in caplog.text
    assert rows(own({}), "from raw.a") == [("2",)]


def test_a_users_failing_test_is_named_and_so_is_a_warning_one_each_time(own, caplog):
    tests = "models: [{name: mine, columns: [{name: year, data_tests: [%s]}]}]"
    mine = {
        "models/mine.sql": "select 2026 as year from range(2)",
        "models/mine.yml": tests % "unique",
    }
    named = r"The dbt test unique_mine_year \(models.mine\.yml\) found 1 bad row"
    with pytest.raises(PercidError, match=named):
        own(mine)
    own({"models/mine.yml": tests % "{unique: {config: {severity: warn}}}"})
    own({})
    warnings = [each.getMessage() for each in caplog.records if each.levelno == logging.WARNING]
    assert sum("unique_mine_year" in each for each in warnings) == 2


def test_paths_may_hold_what_windows_and_people_put_in_them(tmp_path, monkeypatch):
    odd = tmp_path / "C: o'brien@lake {1} [2] 100% é"
    monkeypatch.setenv("PERCID_CACHE", str(odd / "cache"))
    project = write_files(small_project(odd / "project", 100), {"seeds/a.csv": "n\n1\n"})
    db = odd / "o'neil's lake@2026.duckdb"
    for data in (odd / "2025", odd / r"D:\users\new\2026"):
        data.mkdir()
        build(db, data, project)
        assert rows(db, "from staging.data_folder") == [(str(data),)]
    assert steps_run(db) == {"data_folder"}
    assert rows(db, "from raw.a") == [("1",)]


def test_contents_that_differ_in_any_way_have_different_digests():
    queries = [
        *(f"select {each}::integer[] as a" for each in ("null", "[]", "[null]", "[0]", "[0, 0]")),
        *(f"from (values {each})" for each in ("(1), (2)", "(2), (1)", "(1, 2)", "(2, 1)")),
        *(f"select {each}" for each in ("1 as a", "1 as b", "1::bigint as a", "1 as a limit 0")),
        *(f"select [{{'x': {each}::varchar}}] as a" for each in ("null", "''", "'NULL'")),
    ]
    with duckdb.connect() as connection:
        for place, query in enumerate([*queries, queries[0]]):
            connection.execute(f"create table t{place} as {query}")
        tables = [Item("table", "main", f"t{place}") for place in range(len(queries) + 1)]
        digests = contents_of(connection, tables)
    assert len(set(digests)) == len(queries)
    assert digests[0] == digests[-1]
