"""The SQL's logic, by the unit tests in the files named _*_unit_tests.yml beside the models."""

import json
import shutil

import yaml

from analysis_py.paths import PROJECT
from tests.processes import run_dbt


def test_every_unit_test_passes(warehouse_path, tmp_path):
    shutil.copyfile(warehouse_path, tmp_path / "percid.duckdb")
    run = run_dbt(
        *("test", "--vars", "{unit_tests: true}"),
        *("--project-dir", PROJECT, "--profiles-dir", PROJECT),
        *("--target-path", tmp_path, "--log-path", tmp_path),
        cwd=tmp_path,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    results = json.loads((tmp_path / "run_results.json").read_text())["results"]
    passed = [each["unique_id"].split(".")[-1] for each in results if each["status"] == "pass"]
    declared = [
        test["name"]
        for path in PROJECT.glob("models/**/_*_unit_tests.yml")
        for test in yaml.safe_load(path.read_text())["unit_tests"]
    ]
    assert declared
    assert sorted(passed) == sorted(declared)


def test_a_users_build_runs_none_of_them(warehouse):
    steps = {step for (step,) in warehouse.sql("select step from history.build_timings").fetchall()}
    assert "merged_harvest" in steps
    assert "the_newest_report_wins_and_a_user_over_all" not in steps
