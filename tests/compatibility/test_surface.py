"""A program written against a release keeps working."""

import argparse
from dataclasses import make_dataclass
from typing import Literal

import duckdb
import pytest
import yaml
from pydantic import create_model

from tests.compatibility import surface
from tests.compatibility.comparison import breaks
from tests.compatibility.record import INVENTED


@pytest.fixture(scope="module")
def today(warehouse_path):
    return surface.surface(warehouse_path, INVENTED)


@pytest.fixture(scope="module")
def released(release):
    return yaml.safe_load((release / "surface.yml").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "part", ["commands", "environment", "settings", "data folder", "warehouse", "science"]
)
def test_all_that_a_release_offered_is_offered_today(released, today, part):
    assert released[part]
    found = list(breaks({part: released[part]}, today))
    assert not found, "\n".join(found)


def function(arguments):
    return surface.described("f", eval(f"lambda {arguments}: None"))


def a_class(*fields, **methods):
    return surface.described("C", make_dataclass("C", fields, namespace=methods))


def command(*names, **options):
    parser = argparse.ArgumentParser()
    parser.add_argument(*names, **options)
    return surface.commands(parser)


def nested_settings(**fields):
    fleet = create_model("Fleet", **fields)
    return surface.keys_of(create_model("Settings", fleets=(dict[str, fleet], {})))


def table(columns):
    with duckdb.connect() as connection:
        connection.execute(f"create table t ({columns}); create table assumptions (name text)")
        return surface.tables(connection)


def needs(*groups):
    return {"requires": list(groups)}


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        (function("a, b"), function("b, a"), "must start with"),
        (function("a, b=1"), function("a"), "must start with"),
        (function("a, b=1"), function("a, c=1, b=1"), "must start with"),
        (function("a, b=1"), function("a, *, b=1"), "must start with"),
        (function("a"), function("a, /"), "must start with"),
        (function("a, b=1"), function("a, b"), "b is required"),
        (function(""), function("*, a"), "a is required"),
        (function("*, a=1"), function("*, b=1"), "a is gone"),
        (function("*a"), function(""), "any_more: * is gone"),
        (a_class("x", "y"), a_class("y", "x"), "must start with"),
        (a_class(f=lambda self: 0), a_class(), "C.f is gone"),
        (a_class(p=property()), a_class(), "attributes: p is gone"),
        (command("--db"), command("--file"), "--db is gone"),
        (command("--db"), command("--db", required=True), "--db is required"),
        (command("--db"), command("--db", action="store_true"), "takes_value: was True"),
        (command("--runs", default=1), command("--runs", default=2), "default: was '1'"),
        (command("--as", choices="ab"), command("--as", choices="a"), "b is gone"),
        (nested_settings(sd=(float, 1)), nested_settings(cv=(float, 1)), "fleets.*.sd is gone"),
        (nested_settings(sd=(float, 1)), nested_settings(sd=(float, 2)), "default: was 1"),
        (nested_settings(), nested_settings(sd=float), "sd is required"),
        (nested_settings(x=Literal["a", "b"]), nested_settings(x=Literal["a"]), "b is gone"),
        (table("a int"), table("a bigint"), "must start with"),
        (table("a int"), table("b int, a int"), "must start with"),
        (needs("kg or lb"), needs("kg"), "kg is required"),
    ],
)
def test_a_break_is_found(before, after, message):
    assert list(breaks(before, before)) == []
    assert message in "\n".join(breaks(before, after))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (function("a"), function("a=1, b=1, *, c=1")),
        (function("*, a"), function("a")),
        (a_class("x"), a_class("x", f=lambda self: 0)),
        (command("--as", choices="a"), command("--as", "-a", choices="ba")),
        (nested_settings(sd=float), nested_settings(sd=(float | None, None), cv=(float, 1))),
        (table("a int"), table("a int, b int")),
        (needs("kg"), needs("kg or lb")),
    ],
)
def test_an_addition_is_no_break(before, after):
    assert before != after
    assert list(breaks(before, after)) == []
