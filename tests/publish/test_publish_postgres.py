import os
import uuid
from datetime import UTC, date, datetime
from urllib.parse import urlsplit

import pytest
from adbc_driver_postgresql import dbapi

URL = os.environ.get("PERCID_TEST_POSTGRES", "")
pytestmark = pytest.mark.skipif(
    not URL, reason="PERCID_TEST_POSTGRES names no server; '.ci/postgres start' starts one"
)


@pytest.fixture
def schema():
    return f"percid_test_{uuid.uuid4().hex}"


@pytest.fixture
def server(schema):
    """Runs SQL in the test's own schema, and returns the rows."""
    with dbapi.connect(URL, autocommit=True) as connection, connection.cursor() as cursor:

        def run(statement):
            cursor.execute(statement)
            return cursor.fetchall() if cursor.description else None

        run(f"set search_path = {schema}")
        yield run
        run("set client_min_messages = error")
        run(f"drop schema if exists {schema} cascade")


def test_the_real_warehouse_arrives_whole(percid, server, schema, warehouse, warehouse_path):
    assert percid("publish", URL, "--schema", schema, "--db", warehouse_path).returncode == 0
    for (name,) in warehouse.sql("show tables").fetchall():
        counts = ", ".join(f'count("{column}")' for column in warehouse.table(name).columns)
        query = f'select {counts} from "{name}"'
        assert server(query) == warehouse.sql(query).fetchall(), name


def test_types_values_and_comments_arrive(publish, server, schema, awkward_texts):
    assert publish(URL, "--schema", schema)[0] == 0
    types = server(f"""
        select data_type::text from information_schema.columns
        where table_schema = '{schema}' and table_name = 'catch' order by ordinal_position
    """)
    assert [kind for (kind,) in types] == [
        *("integer", "double precision", "numeric", "boolean", "numeric", "date"),
        *("timestamp with time zone", "json"),
    ]
    assert server("""
        select year, kg, fish::text, is_final, price::text, opened, built_at, settings ->> 'a'
        from catch order by year
    """) == [
        (
            *(2024, 0.1 + 0.2, "9007199254740993", True, "1.50", date(2024, 11, 1)),
            *(datetime(2026, 1, 2, 3, 4, 5, tzinfo=UTC), "1"),
        ),
        (2025, None, "3", None, None, None, None, None),
    ]
    assert server('select "the ""text""" from notes order by id') == [(t,) for t in awkward_texts]
    assert server(
        "select obj_description('catch'::regclass), col_description('catch'::regclass, 2)"
    ) == [("The fishers' catch \\ by year.", "Round weight; 100% of it.")]


def test_publishing_again_keeps_what_users_built(publish, change, server, schema):
    publish(URL, "--schema", schema)
    server("create table mine as select 1 as n")
    server("create view recent as select year from catch where year > 2024")
    server("grant select on catch to public")
    change("""
        drop table notes;
        create or replace table catch as select 'new' as added, 2026 as year, 'text now' as kg
    """)
    assert publish(URL, "--schema", schema)[0] == 0
    assert server("select added, year, kg from catch") == [("new", 2026, "text now")]
    assert server("select * from recent, mine") == [(2026, 1)]
    assert server("select to_regclass('notes') is null") == [(True,)]
    assert server("select has_table_privilege('public', 'catch', 'select')") == [(True,)]


def test_an_open_reader_neither_blocks_it_nor_sees_a_mixture(publish, change, server, schema):
    publish(URL, "--schema", schema)
    server("begin isolation level repeatable read")
    assert server("select count(*) from catch") == [(2,)]
    change("delete from catch; delete from notes where id > 0")
    assert publish(URL, "--schema", schema)[0] == 0
    assert server("select count(*) from notes") != [(1,)]
    server("commit")
    assert server("select count(*) from notes") == [(1,)]


@pytest.mark.parametrize(
    ("on_server", "in_warehouse", "cause"),
    [
        ([], "create table zz as select 'a' || chr(0) as text", "table zz, column text: 'a\\x00'"),
        (["create view v as select id from notes"], "drop table notes", "depends on table"),
        (["create table theirs (n int)"], "create table theirs (n int)", "did not publish"),
        (
            [
                "alter table catch add primary key (year)",
                "create table mine (year int references catch on delete cascade)",
            ],
            "select 1",
            "foreign key",
        ),
    ],
)
def test_a_failure_changes_nothing(publish, change, server, schema, on_server, in_warehouse, cause):
    publish(URL, "--schema", schema)
    for statement in on_server:
        server(statement)
    change(f"delete from catch; {in_warehouse}")
    status, message = publish(URL, "--schema", schema)
    assert status == 1 and cause in message
    assert server("select count(*) from catch") == [(2,)]


@pytest.fixture
def database(server, schema):
    """Makes a database in an encoding, and returns its URL and a way to query it in UTF-8."""
    url = urlsplit(URL)._replace(path=f"/{schema}").geturl()

    def read(query):
        with dbapi.connect(url) as connection, connection.cursor() as cursor:
            cursor.execute("set client_encoding = 'UTF8'")
            cursor.execute(query)
            return cursor.fetchall()

    def create(encoding):
        server(f"create database {schema} encoding '{encoding}' locale 'C' template template0")
        return url, read

    yield create
    server(f"drop database if exists {schema}")


@pytest.mark.parametrize("encoding", ["WIN1252", "LATIN1", "SQL_ASCII", "UTF8"])
def test_text_arrives_right_in_any_encoding(publish, change, database, monkeypatch, encoding):
    url, read = database(encoding)
    if encoding == "UTF8":
        monkeypatch.setenv("PGCLIENTENCODING", "WIN1252")
    change("""
        drop table notes; create table "doré" as select 'Doré' as "espèce";
        comment on table "doré" is 'Pêche'
    """)
    for _ in range(2):
        status, message = publish(url, "--schema", "érié")
        assert status == 0, message
    query = """select "espèce", obj_description('"érié"."doré"'::regclass) from "érié"."doré" """
    assert read(query) == [("Doré", "Pêche")]


@pytest.mark.parametrize(
    ("statement", "place"),
    [
        ("create table stocks as select 'Doré ᐅᑲᐤ' as name", "table stocks, column name"),
        ("comment on column catch.kg is 'Doré ᐅᑲᐤ'", "table percid_columns, column description"),
    ],
)
def test_text_that_the_encoding_lacks_is_named(publish, change, database, statement, place):
    url, read = database("WIN1252")
    change(f"drop table notes; {statement}")
    status, message = publish(url)
    assert status == 1 and f"WIN1252, has no 'ᐅ' for {place}: 'Doré ᐅᑲᐤ'" in message
    assert read("select to_regnamespace('percid') is null") == [(True,)]


def test_a_schemas_name_stays_a_name(publish, server, schema):
    name = f"{schema}\"; --'É"
    quoted = '"' + name.replace('"', '""') + '"'
    assert publish(URL, "--schema", name)[0] == 0
    assert server(f"select count(*) from {quoted}.catch") == [(2,)]
    server(f"drop schema {quoted} cascade")


@pytest.mark.parametrize(
    "login",
    [
        "me:hunter2@{server}/postgres",
        "me:hunter%32@{server}/postgres",
        "me:hunter2%zz@{server}/postgres",
        "me:hunter2 x@{server}/postgres",
        "me:hunter2@{server}/postgres?sslmode",
        "me:hunter2@{server}/postgres?sslmode=hunter2",
        "{server}/postgres?user=me&password=hunter2",
        "{server}/postgres?user=me&password=a&hunter2",
    ],
)
def test_no_message_holds_the_password(publish, login):
    address = urlsplit(URL).netloc.rpartition("@")[2]
    status, message = publish("postgresql://" + login.format(server=address))
    assert status != 0 and message
    assert "hunter" not in message
