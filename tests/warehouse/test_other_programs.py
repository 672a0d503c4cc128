"""A build loses nothing that other programs have written, and never swaps under a writer.

The project is unchanged between builds, so only the first starts dbt. Windows is simulated.
"""

import logging
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import duckdb
import pytest

from analysis_py.errors import PercidError
from analysis_py.paths import PROJECT
from analysis_py.warehouse import build as building
from analysis_py.warehouse import swap
from analysis_py.warehouse.swap import log_of
from tests.warehouse.toy_project import everything_in, rows, small_project

OTHER_PROGRAM = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=not sys.argv[2])
connection.execute(sys.argv[2] or "select 1")
print(flush=True)
sys.stdin.read()
connection.close()
"""
CREEL = "create table creel as select 42 as boats"
MADE = {
    "table main.creel": CREEL,
    "view main.creel": "create view creel as select 42",
    "macro main.lb": "create macro lb(kg) as kg * 2.2",
    "macro main.latest": "create macro latest() as table select 2026",
    "sequence main.ids": "create sequence ids",
    "type main.sex": "create type sex as enum ('f', 'm')",
    "schema mine": "create schema mine",
}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PERCID_CACHE", str(folder / "cache"))
        patch.setattr(swap, "PATIENCE_SECONDS", 0.3)
        building.build(folder / "good.duckdb", project=small_project(folder / "project", 100))
        yield folder / "good.duckdb"


@pytest.fixture
def db(first, tmp_path):
    return shutil.copy(first, tmp_path / "good.duckdb")


@pytest.fixture
def build(first, caplog):
    caplog.set_level(logging.INFO, "analysis_py")
    return lambda db: building.build(db, project=first.parent / "project")


@pytest.fixture
def other_program():
    """Starts one that runs some SQL, or only reads, and then stays connected."""
    started = []

    def start(db, sql=""):
        command = [sys.executable, "-c", OTHER_PROGRAM, db, sql]
        started.append(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        assert started[-1].stdout.readline()
        return started[-1]

    yield start
    for each in started:
        die(each)


def die(program):
    program.kill()
    program.wait()


def write(db, sql):
    with duckdb.connect(str(db)) as connection:
        connection.execute(sql)


def files_beside(db):
    return {each.name: each.read_bytes() for each in db.parent.iterdir() if each.suffix != ".lock"}


def during_the_build(monkeypatch, action):
    make_tables = building._make_tables
    monkeypatch.setattr(building, "_make_tables", lambda *args: (action(), make_tables(*args))[1])


def assert_rebuilt_and_kept(db, first):
    assert everything_in(db) == everything_in(first)
    assert rows(db, "select build_id from history.builds order by 1") == [(1,), (2,)]
    assert set(files_beside(db)) == {"good.duckdb", "good.before-build-2.duckdb"}
    assert rows(db.with_name("good.before-build-2.duckdb"), "from creel") == [(42,)]


def test_a_writer_is_waited_for_and_then_named(db, build, other_program, caplog):
    writer = other_program(db, CREEL)
    before = files_beside(db)
    with pytest.raises(PercidError, match=rf"\(PID {writer.pid}\) has .* open for writing"):
        build(db)
    assert "Waiting up to 0.3 s" in caplog.text
    assert files_beside(db) == before


def test_a_writer_that_leaves_in_time_lets_the_build_go_on(
    db, first, build, other_program, monkeypatch
):
    monkeypatch.setattr(swap, "PATIENCE_SECONDS", 60)
    threading.Timer(0.5, other_program(db, CREEL).stdin.close).start()
    build(db)
    assert_rebuilt_and_kept(db, first)


def test_a_writer_that_arrives_during_the_build_stops_the_swap(
    db, build, other_program, monkeypatch
):
    during_the_build(monkeypatch, lambda: other_program(db, "select 1"))
    before = files_beside(db)
    with pytest.raises(PercidError, match="open for writing"):
        build(db)
    assert files_beside(db) == before


def test_what_is_written_during_the_build_is_kept(db, first, build, monkeypatch):
    during_the_build(monkeypatch, lambda: write(db, CREEL))
    build(db)
    assert_rebuilt_and_kept(db, first)


def test_no_writer_gets_in_at_the_moment_of_the_swap(db, build, monkeypatch):
    replaced, tries = swap._replaced, []

    def try_to_write_first(*args):
        command = [sys.executable, "-c", OTHER_PROGRAM, db, CREEL]
        tries.append(subprocess.run(command, input="", capture_output=True, text=True, check=False))
        return replaced(*args)

    monkeypatch.setattr(swap, "_replaced", try_to_write_first)
    build(db)
    assert "Conflicting lock" in tries[0].stderr


def test_a_dead_writers_log_goes_into_the_copy_and_never_onto_the_new_file(
    db, first, build, other_program
):
    die(other_program(db, f"{CREEL}; delete from internal.advice_to_keep"))
    assert log_of(db).exists()
    build(db)
    assert_rebuilt_and_kept(db, first)


@pytest.mark.parametrize("has_warehouse", [True, False])
def test_the_log_of_another_file_is_set_aside(
    db, first, build, other_program, has_warehouse, caplog
):
    other = db.parent / "other" / "other.duckdb"
    other.parent.mkdir()
    write(other, CREEL)
    die(other_program(other, "delete from creel"))
    log = log_of(other).replace(log_of(db)).read_bytes()
    if not has_warehouse:
        db.unlink()
    build(db)
    assert everything_in(db) == everything_in(first)
    assert rows(db, "select count(*) from history.builds") == [(1 + has_warehouse,)]
    [kept] = db.parent.glob("*.stray-log")
    assert kept.read_bytes() == log
    assert str(kept) in caplog.text


def test_all_that_an_analyst_made_is_named_and_kept(db, first, build, caplog):
    made = {label: sql for label, sql in MADE.items() if label != "view main.creel"} | {
        "view main.doubled": "create view doubled as select boats * 2 from creel",
        "table main.warehouse_info (changed)": "alter table warehouse_info add note varchar",
        "table history.builds (changed)": "alter table history.builds add note varchar",
        "index main.by_noise": "create index by_noise on bulk (noise)",
    }
    write(db, ";".join(made.values()))
    build(db)
    [warning] = [each.getMessage() for each in caplog.records if each.levelno == logging.WARNING]
    assert f"have them: {', '.join(sorted(made))}. The old one is kept as" in warning
    assert_rebuilt_and_kept(db, first)


def test_a_kept_copy_replaces_no_file_and_is_made_only_when_needed(db, build):
    db.with_name("good.before-build-2.duckdb").write_text("a season's work")
    write(db, CREEL)
    build(db)
    build(db)
    files = files_beside(db)
    assert files["good.before-build-2.duckdb"] == b"a season's work"
    assert len(files) == 3


def test_in_the_first_releases_warehouse_only_the_analysts_own_are_named(tmp_path):
    from analysis_py.warehouse.earlier import read_earlier

    db = tmp_path / "old.duckdb"
    write(
        db,
        """
        create schema raw; create schema history; create table raw.shipped_policies (a int);
        create table raw.stocks (a int); create table stocks (a int); create view creel as select 1;
        create table history.build_timings as
        select 1 as build_id, unnest(['shipped_policies', 'stocks']) as step
    """,
    )
    (tmp_path / "scratch").mkdir()
    earlier = read_earlier(db, tmp_path / "scratch")
    new = {
        label: earlier.items[label] for label in ("table raw.stocks", "table history.build_timings")
    }
    assert earlier.lost_in(new) == ["table main.stocks", "view main.creel"]


@pytest.mark.parametrize("label", MADE)
def test_someone_elses_database_is_refused_whatever_it_holds(tmp_path, build, label):
    db = tmp_path / "mine.duckdb"
    write(db, MADE[label])
    before = files_beside(db)
    with pytest.raises(PercidError, match=f"not a percid warehouse: it holds {label}"):
        build(db)
    assert files_beside(db) == before


def test_a_file_that_is_no_database_is_refused(tmp_path, build):
    notes = tmp_path / "notes.txt"
    notes.write_text("a season's work")
    with pytest.raises(PercidError, match="name another file with --db"):
        build(notes)
    assert files_beside(notes) == {"notes.txt": b"a season's work"}


@pytest.fixture
def as_on_windows(monkeypatch):
    """No file is replaced while any of these processes, or ours, has it open."""
    replace, others = Path.replace, []

    def refuse_if_open(source, target):
        ids = ["self", *(each.pid for each in others if each.poll() is None)]
        if any(
            link.resolve() == target for id_ in ids for link in Path(f"/proc/{id_}/fd").iterdir()
        ):
            raise PermissionError(13, "Access is denied", str(source), 5, str(target))
        return replace(source, target)

    if not Path("/proc/self/fd").exists():
        pytest.skip("Simulating Windows takes Linux's list of open files")
    monkeypatch.setattr(Path, "replace", refuse_if_open)
    return others


@pytest.mark.parametrize("has_log", [False, True])
def test_on_windows_an_open_file_stays_as_it_was_until_its_reader_is_closed(
    db, first, build, other_program, as_on_windows, has_log
):
    if has_log:
        die(other_program(db, CREEL))
    else:
        write(db, CREEL)
    reader = other_program(db)
    as_on_windows.append(reader)
    before = files_beside(db)
    assert (log_of(db).name in before) == has_log
    named = "the program that reads it" if has_log else rf".*\(PID {reader.pid}\)"
    with pytest.raises(PercidError, match=f"Close {named}"):
        build(db)
    assert files_beside(db) == before
    die(reader)
    build(db)
    assert_rebuilt_and_kept(db, first)


def test_windows_words_for_a_writer_are_understood():
    error = duckdb.IOException(
        'IO Error: Cannot open file "C:\\lake\\percid.duckdb": The process cannot access the file'
        " because it is being used by another process.\n\nFile is already open in \n"
        "C:\\Program Files\\R\\bin\\rsession.exe (PID 8412)"
    )
    assert swap._program_in(error) == r"C:\Program Files\R\bin\rsession.exe (PID 8412)"


def test_a_build_uses_nothing_that_windows_lacks(db, first):
    code = (
        "import os, signal, sys; from pathlib import Path\n"
        "sys.modules.update(dict.fromkeys(['fcntl', 'pwd', 'grp', 'resource', 'termios']))\n"
        "del os.fork, os.getuid, os.fchmod, os.killpg, os.O_DIRECTORY, signal.SIGKILL\n"
        "from analysis_py.warehouse.build import build\n"
        "build(Path(sys.argv[1]), project=Path(sys.argv[2]), full=True)"
    )
    command = [sys.executable, "-c", code, db, first.parent / "project"]
    result = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    assert rows(db, "select count(*) from history.builds") == [(2,)]
