"""What test_partial_builds.py shows of toy projects holds for the real one."""

import shutil
import subprocess
import sys

from analysis_py.paths import PROJECT, cache_folder
from tests.processes import on_all_cores
from tests.warehouse.toy_project import everything_in, steps_run


def test_a_rebuild_with_a_year_added_equals_a_build_from_nothing(build_once, tmp_path, monkeypatch):
    """The second is a new Python on all cores, as a user's is, and has no kept results."""
    data = ("--data", PROJECT / "examples" / "add_a_year")
    rebuilt, fresh = build_once("add_a_year", *data), tmp_path / "fresh.duckdb"
    for compiled in ("dbt", "jax"):
        (tmp_path / compiled).symlink_to(cache_folder() / compiled)
    monkeypatch.setenv("PERCID_CACHE", str(tmp_path))
    with on_all_cores():
        call = [sys.executable, "-m", "analysis_py", "build", "--db", fresh, *data]
        subprocess.run(call, check=True)
    assert "merged_harvest" in steps_run(rebuilt)
    assert "report_cells" in steps_run(fresh) - steps_run(rebuilt)
    ours, theirs = everything_in(rebuilt), everything_in(fresh)
    assert ours.keys() == theirs.keys()
    assert [name for name in ours if name.startswith("main.") and ours[name] != theirs[name]] == []


def test_the_warehouse_is_small_and_a_second_build_redoes_none_of_it(
    warehouse_path, percid, tmp_path
):
    db = shutil.copyfile(warehouse_path, tmp_path / "again.duckdb")
    result = percid("build", "--db", db)
    assert "Nothing has changed" in result.stderr
    assert "made or changed outside" not in result.stderr
    assert db.stat().st_size < 40e6
