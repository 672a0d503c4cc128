import csv
import io
import json
import subprocess
import sys
import tempfile
from decimal import Decimal

import duckdb
import pytest

from analysis_py.cli.main import main


@pytest.fixture
def db(tmp_path):
    path = tmp_path / "small.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("""
            create table catch as
            from (values ('OH', 3e6, 0.5::double), ('doré', null, 0.25)) as t(who, fish, share)
        """)
    return path


@pytest.fixture
def sql(db, capsys):
    def run(query, *flags):
        status = main(["sql", query, "--db", str(db), *flags])
        return status, *capsys.readouterr()

    return run


def test_a_table_is_aligned_and_shows_null(sql):
    assert sql("from catch") == (
        0,
        "who      fish  share\n----  -------  -----\nOH    3000000   0.5\ndoré     NULL   0.25\n",
        "",
    )


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_no_row_character_or_digit_is_dropped(sql, form):
    exact = "0.1::double + 0.2, 12345678901234567890.123456789, repeat('x', 300)"
    _, out, _ = sql(f"select {exact} from range(10001)", "--format", form)
    for expected in ("0.30000000000000004", "x" * 300):
        assert out.count(expected) == 10001
    assert "12345678901234567890.123456789" in out.splitlines()[-2]


def test_json_is_strict_and_typed(sql):
    query = """
        select 1 as a, 2 as a, 1.10 as exact, null as nothing, 'nan'::double as odd, 'NaN' as text,
            ['inf'::double] as nested, date '2026-03-01' as day, true as flag, '=1' as formula
    """
    _, out, _ = sql(query, "--format", "json")
    assert json.loads(out, parse_float=Decimal, parse_constant=pytest.fail) == [
        {
            **{"a": 1, "a_1": 2, "exact": Decimal("1.10"), "nothing": None, "odd": "NaN"},
            **{"text": "NaN", "nested": ["Infinity"], "day": "2026-03-01", "flag": True},
            "formula": "=1",
        }
    ]
    assert json.loads(sql("from catch limit 0", "--format", "json")[1]) == []


def test_csv_quotes_text_and_disarms_formulas(sql):
    query = (
        """select '=1+1' as "=a", -1 as n, e'a,"b"\\nc' as text, e'x\\r=1' as return, null as z"""
    )
    _, out, _ = sql(query, "--format", "csv")
    assert list(csv.reader(io.StringIO(out, newline=""))) == [
        ["'=a", "n", "text", "return", "z"],
        ["'=1+1", "-1", 'a,"b"\nc', "x\r=1", ""],
    ]


def test_a_table_shows_control_codes_instead_of_obeying_them(sql):
    assert sql("select chr(27) || '[2J' || chr(10) as text")[1].endswith("\\x1b[2J\\n\n")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("show tables", "catch"),
        ("describe catch;", "DOUBLE"),
        ("pivot catch on who using sum(fish)", "3000000"),
        ("create temp table t as select 41 as n; select n + 1 from t", "42"),
        ("explain from catch", "Scan"),
    ],
)
def test_other_statements_that_read(sql, query, expected):
    status, out, _ = sql(query)
    assert status == 0 and expected in out and "\\n" not in out


@pytest.mark.parametrize(
    ("query", "status", "cause"),
    [
        ("selct 1", 2, "syntax error"),
        ("from cach", 2, 'Did you mean "catch"'),
        ("from query", 2, "does not exist"),
        (" -- nothing", 2, "empty"),
        ("select 1; select 2", 2, "one query"),
        ("delete from catch", 2, "read-only"),
        ("copy catch to 'out.csv'", 2, "only reads"),
        ("select who::int from catch", 1, "Could not convert"),
    ],
)
def test_a_bad_query_is_a_message(sql, db, monkeypatch, query, status, cause):
    monkeypatch.chdir(db.parent)
    before = db.read_bytes()
    result = sql(query, "--format", "csv")
    assert result[:2] == (status, "") and cause in result[2]
    assert list(db.parent.iterdir()) == [db] and db.read_bytes() == before


@pytest.fixture
def files(db, monkeypatch):
    """The warehouse's folder, with files to read, as the working, home and temporary folder."""
    folder = db.parent
    monkeypatch.chdir(folder)
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    with duckdb.connect("other.duckdb") as connection:
        connection.execute("""
            create table creel as select 42 as n;
            copy creel to 'creel.csv'; copy creel to 'creel.parquet'; export database 'saved'
        """)
    (folder / "saved" / "load.sql").write_text("copy catch to 'out.csv';")
    (folder / "saved" / "schema.sql").write_text("")
    return lambda: {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


WRITERS = [
    "copy catch to 'creel.csv'",
    "COPY/* é */(pivot catch on who) to 'out.csv'",
    "with x as (copy catch to 'out.csv') select 1",
    "create temp table t as with x as materialized (copy catch to 'out.csv') select 'é' as copy",
    "export database 'out'",
    "import database 'saved'",
    "pragma IMPORT_DATABASE('saved')",
    "install 'creel.csv'",
    "force install 'creel.csv'",
    "update extensions",
    "create extension repository r with prefix 'saved'",
    "attach 'new.duckdb'",
    "attach 'new.duckdb' (read_write)",
    "attach 'new.duckdb' (block_size 16384, \"ReadWrite\" true)",
    "attach 'new.duckdb' (read_only false)",
    "attach 'new.duckdb' (readonly /* no */ 0)",
    "attach 'new.duckdb' (read_only true and false)",
    "attach 'other.duckdb' (read_write); delete from other.creel",
    "attach 'other.duckdb'; delete from other.creel",
    "attach 'other.duckdb'; copy from database small to other",
    "set access_mode = 'read_write'; attach 'new.duckdb'",
    "set log_query_path = 'out.log'",
    "call enable_logging(storage = 'file', storage_path = 'out')",
    "from query('from enable_' || 'logging(storage_path = ''out.csv'')')",
    "call enable_profiling(format = 'json', save_location = 'out.json')",
    "pragma enable_profiling = 'json'; pragma profile_output = 'out.json'",
    "set profiling_output = 'out.json'",
    "set temp_directory = 'out'",
    "reset lock_configuration",
    "set autoinstall_known_extensions = true",
    "create persistent secret s (type http, bearer_token 'x')",
    "create secret s in local_file (type http, bearer_token 'x')",
]


@pytest.mark.parametrize(
    "form",
    [
        "{}",
        "set threads = 1; {}; select 1",
        "explain analyze {}",
        "/* a */ EXPLAIN -- b\n (analyze, format json) {}",
        "prepare p as {}; execute p",
    ],
)
def test_nothing_writes(sql, files, form):
    before = files()
    for writer in WRITERS:
        status, out, message = sql(form.format(writer))
        assert status != 0 and message and not out, writer
        assert files() == before, writer


@pytest.mark.parametrize(
    "query",
    [
        "from 'creel.csv'",
        "from read_parquet('*.parquet')",
        "attach 'other.duckdb'; from other.creel",
        "attach 'other.duckdb' as o (read_only); use o; from creel",
        "attach 'other.duckdb' (type duckdb, READ_ONLY true); from other.creel",
        "create temp macro twice(n) as 2 * n; select twice(21)",
        "create temp table t (n int); insert into t values (41); update t set n = 42; from t",
        "create temp view copy as select 42 as copy, 'copy x to y'; select max(copy) from copy",
        "prepare p as select $1 + 1; execute p(41)",
        "set timezone = 'UTC'; set variable n = 42; select getvariable('n')",
        "set file_search_path = 'saved'; load json; select 42",
        "explain analyze select * from range(42)",
        "explain (format json) from range(42)",
        "explain (from range(42)) union all (from range(42))",
        "create temp table t as select 1 as a42; pragma table_info('t')",
        "summarize 'creel.csv'",
    ],
)
def test_what_reads_is_answered(sql, files, query):
    before = files()
    status, out, message = sql(query)
    assert (status, message) == (0, "") and "42" in out
    assert files() == before


def test_a_query_too_large_for_memory_leaves_nothing(sql, files, db):
    before = files()
    _, out, _ = sql("""
        set threads = 1; set memory_limit = '20MB';
        create temp table t as select random() from range(5_000_000);
        select path from duckdb_temporary_files() limit 1
    """)
    assert "percid-" in out and f"{db.name}.tmp" not in out
    assert files() == before


def test_a_query_from_standard_input_loads_no_heavy_package(db):
    call = ["sql", "-", "--format", "csv", "--db", str(db)]
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "analysis_py", *call],
        input="select count(*) as n from catch",
        capture_output=True,
        text=True,
        check=True,
    )
    assert result.stdout == "n\n2\n"
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "duckdb" in imported
    assert not imported & {"polars", "pandas", "numpy", "pyarrow", "pydantic", "dbt", "jax"}
