import duckdb
import pytest

from analysis_py.cli.main import main

AWKWARD_TEXTS = [
    "=1+1",
    "+SUM(A1)",
    "-2+3",
    "@cmd",
    "{=1+1}",
    "https://example.invalid/",
    "<r><t>markup</t></r>",
    "'); drop table catch; --",
    'two\nlines, "quoted" \\ back',
    "doré 鱼",
    "007",
]


@pytest.fixture
def awkward_texts():
    return AWKWARD_TEXTS


@pytest.fixture
def small_warehouse(tmp_path):
    """A stand-in with every column type and some awkward text, and a schema not to publish."""
    path = tmp_path / "small.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("""
            create table catch as from (values
                (2024, 0.1::double + 0.2, 9007199254740993::hugeint, true, 1.50::decimal(5, 2),
                    date '2024-11-01', timestamptz '2026-01-02 03:04:05+00', '{"a": 1}'::json),
                (2025, null, 3, null, null, null, null, null)
            ) as t(year, kg, fish, is_final, price, opened, built_at, settings);
            comment on table catch is 'The fishers'' catch \\ by year.';
            comment on column catch.kg is 'Round weight; 100% of it.';
            create table nothing_yet (year integer);
            create schema staging;
            create table staging.internal as select 1 as secret;
        """)
        connection.execute('create table notes (id integer, "the ""text""" varchar)')
        connection.executemany("insert into notes values (?, ?)", list(enumerate(AWKWARD_TEXTS)))
    return path


@pytest.fixture
def change(small_warehouse):
    def run(statements):
        with duckdb.connect(small_warehouse) as connection:
            connection.execute(statements)

    return run


@pytest.fixture
def publish(small_warehouse, capsys):
    """Runs the command, and returns its exit status and everything it printed."""

    def run(target, *flags):
        status = main(["publish", str(target), "--db", str(small_warehouse), *flags])
        return status, "".join(capsys.readouterr())

    return run
