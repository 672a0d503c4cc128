import subprocess
import sys
import zipfile

import pytest

from analysis_py.paths import PROJECT


@pytest.mark.parametrize(
    "call",
    [
        [],
        ["biuld"],
        ["build", "--data", "nowhere"],
        ["build", "--db", "."],
        ["assess", "nowhere", "--out", "x.csv"],
        ["assess", ".", "--retro", "-1", "--out", "x.csv"],
        ["import", "asap", "nowhere.dat", "--out", "x"],
        ["import", "lowestoft", "nowhere", "--out", "x"],
    ],
    ids=" ".join,
)
def test_a_wrong_call_exits_2_with_a_message_and_writes_nothing(percid, tmp_path, call):
    result = percid(*call, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert "percid" in result.stderr
    assert "Traceback" not in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_stray_url_is_not_repeated(percid):
    result = percid("publish", "out", "postgresql://me:s3cret@127.0.0.1/db")
    assert result.returncode == 2
    assert "s3cret" not in result.stderr


def test_a_folder_with_nothing_to_assess_says_what_to_do(percid, tmp_path):
    result = percid("assess", tmp_path, "--out", tmp_path / "out" / "x.csv")
    assert result.returncode == 1
    assert "percid build --data" in result.stderr


def test_bad_data_stop_a_build_before_anything_is_written(percid, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "harvst.csv").write_text("year\n2026\n")
    result = percid("build", "--data", "data", cwd=tmp_path)
    assert result.returncode == 1
    assert "harvst.csv" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["data"]


def imported_by(code):
    listing = f"{code}\nimport sys; print(*sys.modules)"
    run = subprocess.run(
        [sys.executable, "-c", listing], cwd=PROJECT, capture_output=True, text=True, check=True
    )
    return set(run.stdout.split())


def test_help_imports_nothing_heavy():
    loaded = imported_by("from analysis_py.cli.main import _parser; _parser()")
    assert not loaded & {"dbt", "duckdb", "jax", "numpy", "polars", "pydantic"}


def test_the_science_imports_no_dbt_duckdb_or_file_code():
    loaded = imported_by(
        "import importlib, pkgutil, analysis_py.science as science\n"
        "for found in pkgutil.walk_packages(science.__path__, 'analysis_py.science.'):\n"
        "    importlib.import_module(found.name)"
    )
    assert "analysis_py.science.optimiser" in loaded
    assert not loaded & {"dbt", "duckdb", "analysis_py.readers", "analysis_py.warehouse"}


def test_the_wheel_holds_the_whole_project(tmp_path):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(command, cwd=PROJECT, capture_output=True, check=True)
    packed = set(zipfile.ZipFile(next(tmp_path.glob("*.whl"))).namelist())
    for folder in ("analysis_py", "assessments", "expectations", "macros", "models", "seeds"):
        prefix = "" if folder == "analysis_py" else "analysis_py/project/"
        wanted = {
            prefix + path.relative_to(PROJECT).as_posix()
            for path in (PROJECT / folder).rglob("*.*")
            if path.suffix != ".pyc"
        }
        assert wanted - packed == set()
