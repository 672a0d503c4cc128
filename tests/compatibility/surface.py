"""What a user's programs and files can rely on, as observed in the percid that is imported.

    python surface.py WAREHOUSE DATA_FOLDER

prints it as YAML. This is the one file of these tests that looks inside percid: when an internal
moves, follow it here, and leave the recorded releases as they are.
"""

import argparse
import inspect
import pkgutil
import re
import sys
import types
import typing
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import duckdb
import yaml
from pydantic import BaseModel, TypeAdapter

from analysis_py import science
from analysis_py.cli.main import _parser
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.headings import Headings


def surface(warehouse, folder):
    with duckdb.connect(str(warehouse), read_only=True) as connection:
        stored = tables(connection)
    return {
        "commands": commands(_parser()),
        "environment": environment(),
        "settings": settings(folder),
        "data folder": data_folder(),
        "warehouse": stored,
        "science": public_names(science),
    }


def _filled(**parts):
    return {name: part for name, part in parts.items() if part not in (None, [], {})}


def commands(parser):
    flags, positionals, below, required = {}, [], {}, []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            below = {name: commands(each) for name, each in action.choices.items()}
            continue
        names = action.option_strings or [action.metavar or action.dest]
        required += names[:1] if action.required else []
        if not action.option_strings:
            positionals += names
        elif not isinstance(action, argparse._HelpAction):
            has_default = action.nargs != 0 and action.default not in (None, [])
            flags |= {
                name: _filled(
                    takes_value=action.nargs != 0,
                    repeats=isinstance(action, argparse._AppendAction) or None,
                    choices=list(action.choices or ()),
                    default=str(action.default) if has_default else None,
                )
                for name in names
            }
    return _filled(in_order=positionals, requires=required) | flags | below


def environment():
    """The variables that the code names and the manual offers."""
    code = "".join(file.read_text("utf-8") for file in PROJECT.glob("analysis_py/**/*.py"))
    manual = "".join(file.read_text("utf-8") for file in PROJECT.glob("docs/*.md"))
    return sorted(set(re.findall(r'"(PERCID_\w+)"', code)) & set(re.findall(r"\w+", manual)))


def settings(folder):
    """Of each kind of assessment that the folder has a file of."""
    kinds = {each.model: type(each) for each in load_folder(folder).settings}
    shipped = sorted(file.stem for file in PROJECT.glob("assessments/*.yml"))
    return {"extends": shipped} | {name: keys_of(kinds[name]) for name in sorted(kinds)}


def keys_of(model):
    """Each key by its path, in which * is a name of the user's and [] an item of a list."""
    keys = defaultdict(dict)

    def visit(kind, path, within):
        origin, parts = typing.get_origin(kind), typing.get_args(kind)
        takes = []
        if origin is typing.Annotated:
            visit(parts[0], path, within)
        elif origin in (typing.Union, types.UnionType):
            for part in parts:
                visit(part, path, within)
        elif origin is dict:
            visit(parts[1], f"{path}.*", within)
        elif origin in (list, tuple):
            visit(parts[0], f"{path}[]", within)
        elif origin is typing.Literal:
            takes = list(parts)
        elif not (inspect.isclass(kind) and issubclass(kind, BaseModel)):
            takes = [None if kind is types.NoneType else f"<{kind.__name__}>"]
        elif kind not in within:
            fields = {field.alias or name: field for name, field in kind.model_fields.items()}
            required = [name for name, field in fields.items() if field.is_required()]
            keys[path or "(top)"] |= _filled(requires=required)
            for name, field in fields.items():
                inner = f"{path}.{name}".lstrip(".")
                visit(field.annotation, inner, (*within, kind))
                if not field.is_required():
                    keys[inner]["default"] = _plain(field)
        if takes:
            keys[path]["takes"] = list(dict.fromkeys([*keys[path].get("takes", ()), *takes]))

    visit(model, "", ())
    return dict(keys)


def _plain(field):
    default = field.get_default(call_default_factory=True)
    return TypeAdapter(typing.Any).dump_python(
        default, mode="json", by_alias=True, exclude_defaults=True
    )


def data_folder():
    """Each column's headings, without case or punctuation, by what they say of its unit."""
    found = {}
    for name, table in TABLES.items():
        known = Headings(table)
        headings = defaultdict(dict)
        for heading in sorted(known._all):
            if field := known._own.get(heading):
                meaning = field.unit or field.date_style or f"times {float(field.factor):.12g}"
                headings[field.column.name].setdefault(meaning, []).append(heading)
            for field in known._others.get(heading, ()):
                headings[field.column.name].setdefault("times 1", []).append(heading)
        required = [(each.name,) for each in table.columns if each.required]
        found[name] = _filled(
            requires=[" or ".join(sorted(group)) for group in (*required, *table.needs)],
            key=list(table.keys),
            ages_as_columns=table.by_age,
            columns={
                each.name: headings[each.name] | _filled(choices=dict(each.choices))
                for each in table.columns
            },
        )
    return found


def tables(connection):
    columns = connection.sql(
        "select schema_name || '.' || table_name,"
        " list(column_name || ' ' || lower(data_type) order by column_index)"
        " from duckdb_columns() where schema_name in ('main', 'history') and not internal"
        " group by all order by all"
    ).fetchall()
    # A data folder may set only an assumption that exists.
    names = connection.sql("select distinct name from assumptions order by all").fetchall()
    return {table: {"in_order": each} for table, each in columns} | {
        "names of assumptions": [name for (name,) in names]
    }


def public_names(package):
    """The functions and classes that each module defines, or passes on in `__all__`."""
    found = {}
    inner = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    for module in [package, *(import_module(each.name) for each in inner if "._" not in each.name)]:
        for name, value in vars(module).items():
            is_own = getattr(value, "__module__", None) == module.__name__
            is_public = not name.startswith("_") and callable(value)
            if is_public and (is_own or name in getattr(module, "__all__", ())):
                path = f"{module.__name__}.{name}".removeprefix(f"{package.__name__}.")
                found |= described(path, value)
    return found


def described(path, value):
    found = {path: _arguments(value)}
    for owner in reversed(value.__mro__) if inspect.isclass(value) else ():
        if owner.__module__.partition(".")[0] != value.__module__.partition(".")[0]:
            continue
        for name in dict.fromkeys([*inspect.get_annotations(owner), *vars(owner)]):
            member = vars(owner).get(name)
            if name.startswith("_") and name != "__call__":
                continue
            if isinstance(member, types.FunctionType | classmethod | staticmethod):
                found[f"{path}.{name}"] = _arguments(getattr(value, name))
            else:
                found[path].setdefault("attributes", []).append(name)
    return found


def _arguments(function):
    try:
        given = inspect.signature(function).parameters.values()
    except ValueError:  # An exception that leaves its arguments to Python.
        return {}
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    named = [each for each in given if each.kind not in stars and each.name != "self"]
    return _filled(
        in_order=[
            each.name + "/" * (each.kind == each.POSITIONAL_ONLY)
            for each in named
            if each.kind != each.KEYWORD_ONLY
        ],
        by_name=[each.name for each in named if each.kind == each.KEYWORD_ONLY],
        requires=[each.name for each in named if each.default is each.empty],
        any_more=[stars[each.kind] for each in given if each.kind in stars],
    )


class _Dumper(yaml.SafeDumper):
    """One line for each flag, setting, column, table or function."""

    def ignore_aliases(self, data):
        return True

    def represent_mapping(self, tag, mapping, flow_style=None):
        inner = [value for key, value in mapping.items() if key not in ("default", "choices")]
        is_last = not any(isinstance(value, dict) for value in inner)
        return super().represent_mapping(tag, mapping, flow_style=is_last)


if __name__ == "__main__":
    observed = surface(*map(Path, sys.argv[1:]))
    yaml.dump(observed, sys.stdout, _Dumper, sort_keys=False, default_flow_style=None, width=10**6)
