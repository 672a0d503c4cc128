"""Whatever happens to a build, the last good warehouse stays whole.

These run the real build, dbt included, on a project of a few small tables.
"""

import shutil
import signal

import duckdb
import pytest

from analysis_py.errors import PercidError
from analysis_py.warehouse.build import build
from analysis_py.warehouse.connection import open_warehouse
from tests.processes import Python
from tests.warehouse.toy_project import rows, small_project

BUILD = """
import os, resource, signal, sys
from pathlib import Path
from analysis_py.errors import PercidError
from analysis_py.warehouse import build, history
die = lambda *args: os.kill(os.getpid(), signal.SIGKILL)
{prepare}
try:
    build.build(Path(sys.argv[1]), project=Path(sys.argv[2]))
except PercidError as error:
    sys.exit(str(error))
"""


def start(db, project, prepare=""):
    return Python("-c", BUILD.format(prepare=prepare), db, project)


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("PERCID_CACHE", str(tmp_path / "cache"))


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    result = start(folder / "good.duckdb", small_project(folder / "project", 100)).result()
    assert result.returncode == 0, result.stderr
    return folder / "good.duckdb"


@pytest.fixture
def db(first_build, tmp_path):
    (tmp_path / "out").mkdir()
    return shutil.copy(first_build, tmp_path / "out" / "good.duckdb")


@pytest.fixture
def project(tmp_path):
    return small_project(tmp_path / "project", 120)


def test_a_build_succeeds_while_the_old_file_is_read_and_keeps_its_advice(db, project):
    with duckdb.connect(str(db), read_only=True) as reader:
        assert start(db, project).result().returncode == 0
        assert reader.sql("select value from internal.advice_to_keep").fetchall() == [(100,)]
    assert rows(db, "select build_id, value from history.advice order by 1") == [(1, 100), (2, 120)]
    assert rows(db, "select quantity, previous, latest from history.advice_changes") == [
        ("rah_mean", 100, 120)
    ]


KILLING_MODEL = """
import os, signal
def model(dbt, session):
    dbt.ref("bulk")
    return os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.mark.parametrize(
    "prepare",
    [
        f"Path(sys.argv[2], 'models', 'fatal.py').write_text({KILLING_MODEL!r})",
        "history._hashes = die",
        "os.fsync = die",
    ],
    ids=["among the tables", "while writing history", "at the swap"],
)
def test_a_killed_build_leaves_the_warehouse_whole(db, project, prepare):
    before = db.read_bytes()
    assert start(db, project, prepare).result().returncode == -signal.SIGKILL
    assert db.read_bytes() == before


def test_two_builds_at_once_take_turns_and_clear_what_a_killed_one_left(db, project):
    left = db.with_name(".good.duckdb.build")
    left.mkdir()
    (left / "percid.duckdb").write_text("half a warehouse")
    both = [start(db, project), start(db, project)]
    assert [each.result().returncode for each in both] == [0, 0]
    assert rows(db, "select build_id from history.builds order by 1") == [(1,), (2,), (3,)]
    assert rows(db, "from history.advice_changes") == []
    assert not left.exists()


def test_a_build_that_runs_out_of_space_leaves_the_warehouse_whole(db, project):
    before = db.read_bytes()
    (project / "models" / "more.sql").write_text("select hash(range) as noise from range(3000000)")
    most_bytes = len(before) + 1_000_000
    process = start(db, project, f"resource.setrlimit(resource.RLIMIT_FSIZE, ({most_bytes},) * 2)")
    result = process.result()
    assert result.returncode == 1
    assert "is as it was" in result.stderr
    assert "Traceback" not in result.stderr
    assert db.read_bytes() == before
    assert {path.name for path in db.parent.iterdir()} <= {db.name, ".good.duckdb.lock"}


def test_a_failed_build_gives_our_message_alone_and_leaves_the_warehouse_whole(db, project):
    before = db.read_bytes()
    (project / "models" / "fit.py").write_text(
        "from analysis_py.errors import FitError\n"
        "def model(dbt, session):\n"
        "    raise FitError('It did not converge.')\n"
        "    return None\n"
    )
    message = start(db, project).result().stderr
    assert message == f"It did not converge.\nThe build failed. {db} is as it was.\n"
    assert db.read_bytes() == before


def test_a_warehouse_of_a_newer_format_is_refused(db, project):
    with duckdb.connect(str(db)) as connection:
        connection.execute("update warehouse_info set format_version = 99")
    with pytest.raises(PercidError, match="has format 99"):
        build(db, project=project)
    with pytest.raises(PercidError, match="Upgrade percid"):
        open_warehouse(db)


@pytest.mark.parametrize("name", ["history.duckdb", "Raw.2026.db", r"lake\percid.duckdb"])
def test_a_file_is_not_given_a_name_that_duckdb_would_misread(tmp_path, project, name):
    with pytest.raises(PercidError, match="Give --db another name"):
        build(tmp_path / name, project=project)
    assert not (tmp_path / name).exists()
