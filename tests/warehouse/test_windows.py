"""What Windows does differently, simulated: code pages, its paths, and files that are open."""

import ast
import csv
import errno
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from analysis_py.atomic import replacing
from analysis_py.cli.commands.publish import _kind_of
from analysis_py.cli.main import main
from analysis_py.errors import PercidError
from analysis_py.paths import PROJECT

TEXT = "doré ᐅᑲᐤ ≥ 7"
SOURCES = [
    path
    for folder in ("analysis_py", "models", "examples")
    for path in sorted((PROJECT / folder).rglob("*.py"))
]
HARVEST = (
    "species,lake,year,management_unit,agency,gear,harvest_fish\nwalleye,erie,2026,1,OH,sport,"
)
EFFORT = "species,lake,year,management_unit,agency,gear,effort_km\nwalleye,erie,2026,1,ON,gill_net,"


@pytest.fixture
def db(tmp_path):
    path = tmp_path / "small.duckdb"
    change(path, f"create table a as select '{TEXT}' as name; create table b as from a")
    return path


def change(db, statements):
    with duckdb.connect(db) as connection:
        connection.execute(statements)


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def on_cp1252(monkeypatch):
    """Runs a command with the streams that Windows gives it when they are redirected."""

    def run(*args, given=b""):
        buffers = {"stdin": io.BytesIO(given), "stdout": io.BytesIO(), "stderr": io.BytesIO()}
        with monkeypatch.context() as patch:
            for name, buffer in buffers.items():
                stream = io.TextIOWrapper(buffer, "cp1252", newline="\r\n", write_through=True)
                patch.setattr(sys, name, stream)
            try:
                status = main(list(map(str, args)))
            except SystemExit as end:
                status = end.code
            return status, *(buffers[name].getvalue().decode() for name in ("stdout", "stderr"))

    return run


def test_every_erratum_is_printed_in_utf_8(on_cp1252, warehouse, warehouse_path, tmp_path):
    copy = shutil.copy(warehouse_path, tmp_path)
    status, out, _ = on_cp1252("sql", "from errata", "--format", "csv", "--db", copy)
    assert status == 0 and not out.isascii()
    assert len(list(csv.DictReader(io.StringIO(out)))) == len(warehouse.table("errata"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_query_is_read_and_answered_whatever_the_code_page(on_cp1252, db, encoding):
    query = f"select name || e'\\r\\n' as name from a\r\nwhere name = '{TEXT}'".encode(encoding)
    answer = on_cp1252("sql", "-", "--format", "csv", "--db", db, given=query)
    assert answer == (0, f'name\n"{TEXT}\r\n"\n', "")


def test_a_query_in_a_code_page_is_refused_and_not_misread(on_cp1252, db):
    status, _, message = on_cp1252("sql", "-", "--db", db, given="select 'é'".encode("cp1252"))
    assert status == 2 and "not UTF-8" in message


def test_messages_are_in_utf_8(on_cp1252, db, tmp_path):
    named = tmp_path / TEXT
    for call in ([TEXT], ["report", "--db", named], ["publish", named, "--db", db]):
        assert TEXT in on_cp1252(*call)[2], call


def locale_dependent_calls(source):
    """The lines that read or write text without saying in which encoding."""
    for call in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)):
        called = ast.unparse(call.func)
        keywords = {each.arg: each.value for each in call.keywords}
        given = [*call.args, *keywords.values()]
        texts = {each.value for each in given if isinstance(each, ast.Constant)}
        # A path's `open` starts with a mode, if anything; an archive's starts with a name.
        first = ast.unparse(call.args[0]) if call.args else "'r'"
        opens = called == "open" or (called.endswith(".open") and re.match("'[rwax]t?\\+?'", first))
        is_text = (
            called.endswith((".read_text", ".write_text", "TextIOWrapper"))
            or (opens and not texts & {"rb", "wb", "ab", "xb", "rb+"})
            or (called.startswith("subprocess.") and "text" in keywords)
        )
        if is_text and "encoding" not in keywords and "utf-8" not in texts:
            yield call.lineno


def test_no_text_is_read_or_written_in_the_locales_encoding():
    slips = "p.read_text()\nopen(p)\np.open('w')\np.write_text(t)\nsubprocess.run(c, text=True)"
    assert sorted(locale_dependent_calls(slips)) == [1, 2, 3, 4, 5]
    found = [
        f"{path.relative_to(PROJECT)}:{line}"
        for path in SOURCES
        for line in locale_dependent_calls(path.read_bytes())
    ]
    assert found == []


def test_the_one_file_that_dbt_reads_in_the_locales_encoding_is_ascii():
    assert (PROJECT / "dbt_project.yml").read_bytes().isascii()


def test_git_on_windows_checks_out_the_same_bytes(tmp_path):
    seed = tmp_path / "seed.csv"
    seed.write_bytes(b"a\n1\n")
    shutil.copy(PROJECT / ".gitattributes", tmp_path)
    for call in (["init"], ["add", "."], ["checkout-index", "--prefix=out/", seed.name]):
        git = ["git", "-c", "core.autocrlf=true", *call]
        subprocess.run(git, cwd=tmp_path, capture_output=True, check=True)
    assert (tmp_path / "out" / seed.name).read_bytes() == seed.read_bytes()


@pytest.mark.parametrize(
    "folder",
    [
        r"C:\Users\me@agency.ca\out",
        "c:/Users/me@agency.ca/out",
        "D://exports",
        r"\\server\share\me@agency.ca\host=erie",
        r"\\?\C:\Users\me@agency.ca",
        r"..\OneDrive - me@agency.ca\out",
        "/Users/me/2026-03-01 12:00 @ lab",
    ],
)
def test_a_path_is_not_taken_for_a_url(folder):
    assert (_kind_of(folder), _kind_of(folder + r"\tables.XLSX")) == ("folder", "workbook")


@pytest.mark.parametrize("name", ["me@agency.ca", "~ é [1] it's", "a.b=c"])
def test_odd_names_of_files_and_folders_work(db, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    shutil.copy(db, f"{name}.duckdb")
    assert main(["publish", name, "--format", "csv", "--db", f"{name}.duckdb"]) == 0
    assert TEXT in (tmp_path / name / "a.csv").read_text(encoding="utf-8")


@pytest.fixture
def hold_open(monkeypatch):
    """As on Windows, the file can then be neither replaced, moved, deleted nor written to."""

    def hold(held, *, is_readable=True):
        def guard(module, name, is_barred=lambda *args: True):
            original = getattr(module, name)

            def guarded(*args, **kwargs):
                paths = [Path(each).absolute() for each in args if isinstance(each, str | Path)]
                if held in paths and is_barred(*args):
                    raise PermissionError(errno.EACCES, "Access is denied", str(held))
                return original(*args, **kwargs)

            monkeypatch.setattr(module, name, guarded)

        for name in ("replace", "rename", "unlink"):
            guard(os, name)
        guard(io, "open", lambda _, mode="r", *rest: not (is_readable and mode in ("r", "rb")))

    return hold


@pytest.mark.parametrize("held", ["percid_tables.csv", "a.csv", "b.csv", "z.csv"])
def test_one_open_file_leaves_a_published_folder_as_it_was(db, tmp_path, hold_open, capsys, held):
    call = ["publish", str(tmp_path / "out"), "--format", "csv", "--db", str(db)]
    change(db, "create table z as from a")
    assert main(call) == 0
    change(db, "delete from a; drop table b; create table c as from a; delete from z")
    before = contents(tmp_path)
    hold_open(tmp_path / "out" / held)
    assert main(call) == 1
    assert f"{held} is open in another program" in (message := capsys.readouterr().err)
    assert "Excel" in message and contents(tmp_path) == before


@pytest.mark.parametrize("is_readable", [True, False])
def test_an_open_workbook_stays(db, tmp_path, hold_open, capsys, monkeypatch, is_readable):
    call = ["publish", str(tmp_path / "book.xlsx"), "--db", str(db)]
    assert main(call) == 0
    change(db, "delete from a")
    before = contents(tmp_path)
    hold_open(tmp_path / "book.xlsx", is_readable=is_readable)
    assert main(call) == 1
    monkeypatch.undo()
    assert "Close the program that has it open (probably Excel)" in capsys.readouterr().err
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("name", "program"), [("report.html", "browser"), ("fit.csv", "Excel")])
def test_an_open_report_or_file_of_estimates_stays(tmp_path, hold_open, name, program):
    (path := tmp_path / name).write_bytes(b"old")
    hold_open(path)
    with pytest.raises(PercidError, match=f"{name} is open.*{program}"), replacing(path) as partial:
        partial.write_bytes(b"new")
    assert contents(tmp_path) == {path: b"old"}


@pytest.mark.parametrize("held", ["effort.csv", "harvest.csv"])
def test_one_open_file_leaves_the_clean_tables_as_they_were(tmp_path, hold_open, capsys, held):
    data, out = tmp_path / "data", tmp_path / "clean"
    data.mkdir()

    def check(amount):
        (data / "harvest.csv").write_bytes(f"{HARVEST}{amount}000\n".encode())
        (data / "effort.csv").write_bytes(f"{EFFORT}{amount}0\n".encode())
        return main(["check", str(data), "--out", str(out)])

    assert check(900) == 0
    before = contents(out)
    hold_open(out / held)
    assert check(950) == 1
    assert f"{held} is open in another program" in capsys.readouterr().err
    assert contents(out) == before
