import csv
import subprocess
import sys
from datetime import datetime

import duckdb
import openpyxl
import pytest

from analysis_py.warehouse import publish_excel

TABLES = {"catch", "notes", "nothing_yet", "percid_tables", "percid_columns"}
FAILS_WHEN_READ = "create table zz as select 170141183460469231731687303715884105727::hugeint as n"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def cells(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].values)


def test_parquet_holds_the_same_rows_as_the_real_warehouse(
    percid, warehouse, warehouse_path, tmp_path
):
    assert percid("publish", tmp_path / "out", "--db", warehouse_path).returncode == 0
    for (name,) in warehouse.sql("show tables").fetchall():
        copy = f"from '{tmp_path}/out/{name}.parquet'"
        differences = f"(from {name} except all {copy}) union all ({copy} except all from {name})"
        assert warehouse.sql(differences).shape[0] == 0, name


def test_a_folder_gets_main_and_its_dictionary(publish, tmp_path):
    out = tmp_path / "new" / "it's"
    assert publish(out)[0] == 0
    assert set(contents(out)) == {f"{name}.parquet" for name in TABLES}
    dictionary = duckdb.read_parquet(str(out / "percid_columns.parquet")).fetchall()
    assert ("catch", "kg", "DOUBLE", "Round weight; 100% of it.") in dictionary
    catch = duckdb.read_parquet(str(out / "catch.parquet"))
    assert catch.select("kg, fish").fetchall() == [(0.1 + 0.2, 9007199254740993), (None, 3)]


def test_csv_keeps_digits_and_disarms_formulas(publish, change, awkward_texts, tmp_path):
    change("create table signed as select -1.5 as residual")
    assert publish(tmp_path / "out", "--format", "csv")[0] == 0
    with (tmp_path / "out/notes.csv").open(encoding="utf-8", newline="") as file:
        texts = [text for _, text in csv.reader(file)][1:]
    assert texts == [f"'{text}" for text in awkward_texts[:4]] + awkward_texts[4:]
    assert "0.30000000000000004,9007199254740993" in (tmp_path / "out/catch.csv").read_text()
    assert (tmp_path / "out/signed.csv").read_text() == "residual\n-1.5\n"


@pytest.mark.parametrize("form", ["parquet", "csv"])
def test_publishing_again_replaces_only_our_files(publish, change, tmp_path, form):
    out = tmp_path / "out"
    publish(out, "--format", form)
    (out / f"mine.{form}").write_text("mine")
    change("drop table notes")
    assert publish(out, "--format", form)[0] == 0
    assert set(contents(out)) == {f"{name}.{form}" for name in TABLES - {"notes"} | {"mine"}}


def test_a_users_file_of_the_same_name_stops_it(publish, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "catch.csv").write_text("mine")
    status, message = publish(out, "--format", "csv")
    assert status == 1 and "catch.csv" in message
    assert contents(out) == {"catch.csv": b"mine"}


@pytest.mark.parametrize("target", ["out", "out/book.xlsx"])
def test_a_failure_halfway_changes_nothing(publish, change, tmp_path, target):
    publish(tmp_path / target)
    before = contents(tmp_path / "out")
    change(f"delete from catch; {FAILS_WHEN_READ}")
    status, message = publish(tmp_path / target)
    assert status == 1 and "Nothing was published" in message
    assert contents(tmp_path / "out") == before


def test_a_workbook_that_outgrows_the_disk_is_one_message(publish, small_warehouse, tmp_path):
    path = tmp_path / "out" / "tables.xlsx"
    publish(path)
    before = contents(path.parent)
    limited = (
        "import resource, sys; from analysis_py.cli.main import main;"
        f"resource.setrlimit(resource.RLIMIT_FSIZE, ({path.stat().st_size - 500},) * 2);"
        "sys.exit(main())"
    )
    call = [sys.executable, "-B", "-c", limited, "publish", path, "--db", small_warehouse]
    result = subprocess.run(call, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (1, f"percid: {path}: File too large\n")
    assert contents(path.parent) == before


def test_a_workbook_keeps_types_and_text_stays_text(publish, awkward_texts, tmp_path):
    path = tmp_path / "book.xlsx"
    assert publish(path)[0] == 0
    _, first, second = cells(path, "catch")
    assert first == (
        2024,
        pytest.approx(0.3, rel=1e-15),
        "9007199254740993",  # as a number, Excel would change its last digit
        True,
        1.5,
        datetime(2024, 11, 1),
        datetime(2026, 1, 2, 3, 4, 5),
        '{"a": 1}',
    )
    assert second == (2025, None, 3, None, None, None, None, None)
    notes = openpyxl.load_workbook(path)["notes"]["B"][1:]
    assert [cell.value for cell in notes] == awkward_texts
    assert {(cell.data_type, cell.hyperlink) for cell in notes} == {("s", None)}
    assert ("catch", "catch", 2, "The fishers' catch \\ by year.") in cells(path, "percid_tables")


def test_what_exceeds_excels_limits_is_said(publish, change, tmp_path, monkeypatch):
    monkeypatch.setattr(publish_excel, "ROWS_PER_SHEET", 100)
    change(f"""
        create table fish as from range(250);
        create table essay as select repeat('🐟', 20000) as text, 'nan'::double as number;
        create table {"a" * 31}_1 as select 1 as n;
        create table {"a" * 31}_2 as select 2 as n;
    """)
    path = tmp_path / "book.xlsx"
    status, message = publish(path)
    assert status == 0
    assert "fish, fish (2), fish (3)" in message and "essay: 1 texts" in message
    parts = [cells(path, sheet)[1:] for sheet in ("fish", "fish (2)", "fish (3)")]
    assert [n for part in parts for (n,) in part] == list(range(250))
    text, number = cells(path, "essay")[1]
    assert text.endswith("🐟 [cut: the whole text has 20000 characters]") and number == "nan"
    sheet_of = {row[0]: row[1] for row in cells(path, "percid_tables")}
    assert cells(path, sheet_of["a" * 31 + "_2"]) == [("n",), (2,)]


def test_our_workbook_is_replaced_until_someone_edits_it(publish, change, tmp_path):
    path = tmp_path / "book.xlsx"
    publish(path)
    change("delete from catch")
    assert publish(path)[0] == 0
    assert len(cells(path, "catch")) == 1

    workbook = openpyxl.load_workbook(path)
    workbook.create_sheet("my pivot")
    workbook.properties.lastModifiedBy = "a biologist"
    workbook.save(path)
    status, message = publish(path)
    assert status == 1 and "edited" in message
    assert "my pivot" in openpyxl.load_workbook(path).sheetnames


@pytest.mark.parametrize(
    "call",
    [
        ["all.csv"],
        ["small.duckdb"],
        [""],
        ["book.xlsx", "--format", "csv"],
        ["out", "--schema", "fish"],
        ["mysql://me:hunter2@127.0.0.1/db"],
        ["postgresql:/me:hunter2@127.0.0.1/db"],
        ["me:hunter2@127.0.0.1/db"],
        ["host=127.0.0.1 password=hunter2"],
    ],
)
def test_a_wrong_call_writes_nothing(publish, tmp_path, monkeypatch, call):
    monkeypatch.chdir(tmp_path)
    status, message = publish(*call)
    assert status == 2 and "hunter2" not in message
    assert [path.name for path in tmp_path.iterdir()] == ["small.duckdb"]
