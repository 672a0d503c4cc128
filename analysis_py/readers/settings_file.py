"""An assessment's YAML file, with errors that name the file, the line and the setting."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from analysis_py.analyses.kind import kind_names, kind_of
from analysis_py.errors import DataError, suggestion
from analysis_py.paths import PROJECT
from analysis_py.readers.text import read_text
from analysis_py.settings.base import AssessmentSettings, merged

SHIPPED = PROJECT / "assessments"
_SUFFIXES = (".yml", ".yaml")
_MOST_BYTES = 5_000_000
_MOST_VALUES = 100_000

Place = tuple[str, ...]


def shipped_settings(folder: Path = SHIPPED) -> list[AssessmentSettings]:
    return [load_settings(path) for path in sorted(folder.glob("*.yml")) if is_assessment(path)]


def is_assessment(path: Path) -> bool:
    """A file whose name starts with an underscore is only there to be extended."""
    return path.suffix.lower() in _SUFFIXES and not path.name.startswith("_")


def load_settings(path: Path) -> AssessmentSettings:
    values, lines = _read_extended(path, ())
    values.setdefault("assessment_id", path.stem)
    model, models = values.get("model"), kind_names()
    if not isinstance(model, str) or model not in models:
        given = "missing" if model is None else f"'{model}'"
        raise DataError(
            f"{lines.get(('model',), path.name)}: 'model' is {given}; it must be one of"
            f" {', '.join(models)}, or 'extends' must name an assessment."
            f"{suggestion(str(model), models)}"
        )
    try:
        return kind_of(model).settings.model_validate(values)
    except ValidationError as error:
        schema = kind_of(model).settings.model_json_schema()
        known = {
            name
            for part in (schema, *schema.get("$defs", {}).values())
            for name in part.get("properties", ())
        }
        problems = (_explain(problem, lines, path, known) for problem in error.errors())
        raise DataError(*dict.fromkeys(problems)) from None


def _explain(
    problem: Mapping[str, Any], lines: dict[Place, str], path: Path, known: set[str]
) -> str:
    place: Place = ()
    for step in map(str, problem["loc"]):
        # pydantic also lists the branches of a union, which are not in the file.
        if (*place, step) in lines:
            place = (*place, step)
    where = lines.get(place, path.name)
    if problem["type"] == "extra_forbidden":
        name = str(problem["loc"][-1])
        hint = suggestion(name, (known | {"extends"}) - {name})
        return f"{where}: there is no setting '{name}' here.{hint}"
    if problem["type"] == "missing":
        return f"{where}: the setting '{'.'.join((*place, str(problem['loc'][-1])))}' is missing."
    reason = problem["msg"].removeprefix("Value error, ").rstrip(".")
    given = problem["input"]
    shown = "" if isinstance(given, dict | list) else f" is {given!r}"
    choices = re.findall(r"'([^']+)'", problem.get("ctx", {}).get("expected", ""))
    subject = f"'{'.'.join(place)}'{shown}: " if place else ""
    return f"{where}: {subject}{reason}.{suggestion(str(given), choices)}"


def _read_extended(path: Path, chain: tuple[Path, ...]) -> tuple[dict[Any, Any], dict[Place, str]]:
    """The file's values over those of the file it extends, and the line of each."""
    values, lines = read_yaml(path)
    if "extends" not in values:
        return values, lines
    name = str(values.pop("extends"))
    # A file cannot extend itself, so a user's file may extend the shipped one that it replaces.
    bases = {
        file.stem: file
        for folder in (SHIPPED, path.parent)
        for file in sorted(folder.iterdir())
        if file.suffix.lower() in _SUFFIXES and file not in (*chain, path)
    }
    base = bases.get(re.sub(r"\.ya?ml$", "", name))
    if base is None:
        raise DataError(
            f"{lines[('extends',)]}: there is no assessment '{name}' to extend, or it extends"
            f" this one.{suggestion(name, bases)}"
        )
    base_values, base_lines = _read_extended(base, (*chain, path))
    base_values.pop("assessment_id", None)
    return merged(base_values, values), {**base_lines, **lines}


class _Loader(yaml.SafeLoader):
    """Only true and false are truth values, so that Ontario's code ON stays text."""

    def construct_yaml_bool(self, node: yaml.ScalarNode) -> Any:
        return {"true": True, "false": False}.get(node.value.lower(), node.value)


_Loader.add_constructor("tag:yaml.org,2002:bool", _Loader.construct_yaml_bool)


def read_yaml(
    path: Path, loader_type: type[yaml.SafeLoader] = _Loader
) -> tuple[dict[Any, Any], dict[Place, str]]:
    """The file's values, and the file and line of each."""
    if path.stat().st_size > _MOST_BYTES:
        raise DataError(f"{path.name}: a settings file may hold {_MOST_BYTES:,} bytes at most.")
    try:
        # Settings copied from a web page come with no-break spaces.
        loader = loader_type(read_text(path).replace("\N{NO-BREAK SPACE}", " "))
        root = loader.get_single_node()
        if not isinstance(root, yaml.MappingNode):
            raise DataError(f"{path.name}: expected settings, one 'name: value' to a line.")
        _refuse_oversized(root, path)
        lines = {place: f"{path.name}, line {line}" for place, line in _places(root, (), path)}
        return loader.construct_document(root), lines
    except yaml.MarkedYAMLError as error:
        line_number = error.problem_mark.line + 1 if error.problem_mark else 1
        raise DataError(
            f"{path.name}, line {line_number}: not valid YAML: {error.problem}."
            " Indent with spaces, and put text that holds a colon in quotes."
        ) from None
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise DataError(f"{path.name}: not valid YAML: {error}") from None


def _refuse_oversized(root: yaml.Node, path: Path) -> None:
    """An alias counts as all that it stands for, since a few lines of them can hold billions."""
    waiting, values, characters = [root], 1, 0
    while waiting:
        node = waiting.pop()
        if isinstance(node, yaml.ScalarNode):
            characters += len(node.value)
        elif isinstance(node, yaml.SequenceNode):
            values += len(node.value)
            waiting += node.value
        else:
            values += len(node.value)
            for key, value in node.value:
                if not isinstance(key, yaml.ScalarNode):
                    raise DataError(
                        f"{path.name}, line {key.start_mark.line + 1}: a key must be a scalar (one"
                        " name or number), not a list or a group of settings."
                    )
                waiting += key, value
        if values > _MOST_VALUES or characters > _MOST_BYTES:
            raise DataError(
                f"{path.name}: more than {_MOST_VALUES:,} values or {_MOST_BYTES:,} characters,"
                " with each alias (*name) written out. Leave out what is not needed."
            )


def _places(node: yaml.Node, place: Place, path: Path) -> Iterator[tuple[Place, int]]:
    children: dict[str, tuple[yaml.Node, yaml.Node]] = {}
    if isinstance(node, yaml.SequenceNode):
        children = {str(index): (item, item) for index, item in enumerate(node.value)}
    elif isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            if str(key.value) in children:
                raise DataError(
                    f"{path.name}, line {key.start_mark.line + 1}: '{key.value}' is set twice."
                    " Keep one."
                )
            children[str(key.value)] = (key, value)
    for name, (start, child) in children.items():
        yield (*place, name), start.start_mark.line + 1
        yield from _places(child, (*place, name), path)
