"""Results on disk, so that a step whose data, settings and code are unchanged is not run again."""

import ast
import hashlib
import json
import logging
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path

import numpy as np
import polars as pl
from polars.datatypes import DataTypeClass
from pydantic import BaseModel

from analysis_py.atomic import replacing
from analysis_py.errors import PercidError
from analysis_py.messages import Message, recorded, say_again
from analysis_py.paths import cache_folder
from analysis_py.schemas import Tables

logger = logging.getLogger(__name__)

_NUMERICAL_LIBRARIES = ("numpy", "scipy", "jax", "blackjax", "polars", "great-expectations")
_PACKAGE = Path(__file__).parent
_KEPT_PER_STEP = 8
_KEPT_JOURNALS = 1000
_KEPT_TEXTS = 2000
_CONTENTS = "contents.json"


def cached(
    name: str, inputs: object, compute: Callable[[], Tables], code: Sequence[str]
) -> dict[str, pl.DataFrame]:
    """`compute()`, or what it returned when `name`, `inputs` and the code were last the same.

    `inputs` must hold everything that the result depends on: frames, pydantic settings, the
    results' shapes and plain values, nested in dicts, lists and tuples. `code` names the modules
    that the computation starts from. Its warnings are given again each time.
    """
    step = cache_folder() / "results" / _digest(name)[:16]
    entry = step / _digest([_code_digest(*code), inputs])
    try:
        tables, warnings = _read(entry)
    except (OSError, ValueError, pl.exceptions.PolarsError):
        shutil.rmtree(entry, ignore_errors=True)
    else:
        logger.info("%s: unchanged, so not run again", name)
        say_again(warnings)
        return tables
    with recorded() as said:
        tables = dict(compute())
    try:
        _write(entry, tables, [each for each in said if each[0] >= logging.WARNING])
    except (OSError, pl.exceptions.PolarsError) as error:
        logger.warning("%s: the result could not be kept for next time: %s", name, error)
    return tables


def cached_text(inputs: object, compute: Callable[[], str]) -> str:
    """As `cached`, for the many small results of a library. `inputs` must hold its version."""
    path = cache_folder() / "texts" / _digest(inputs)
    with suppress(OSError, ValueError):
        os.utime(path)
        return path.read_bytes().decode()
    text = compute()
    with suppress(OSError, PercidError), replacing(path) as draft:
        draft.write_bytes(text.encode())
    _keep_newest(path.parent, _KEPT_TEXTS)
    return text


class Journal:
    """The numbered parts of a long job, each kept as it ends, so that a killed job can go on.

    `inputs` and `code` are as for `cached`. A part is a dict of numbers.
    """

    def __init__(self, inputs: object, code: Sequence[str]) -> None:
        self._path = cache_folder() / "journals" / _digest([_code_digest(*code), inputs])
        self._is_kept = True
        self.parts: dict[int, dict[str, float]] = {}
        with suppress(OSError):
            for line in self._path.read_bytes().splitlines():
                with suppress(ValueError, TypeError):
                    number, part = json.loads(line)
                    self.parts[number] = part
            self._path.touch()
        _keep_newest(self._path.parent, _KEPT_JOURNALS)

    def add(self, number: int, part: dict[str, float]) -> None:
        self.parts[number] = part
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a", encoding="utf-8") as file:
                # The break comes first, since a kill may have cut the last line short.
                file.write(f"\n{json.dumps([number, part])}")
        except OSError as error:
            if self._is_kept:
                logger.warning("Finished runs cannot be kept for next time: %s", error)
            self._is_kept = False


def _read(entry: Path) -> tuple[dict[str, pl.DataFrame], list[Message]]:
    names, warnings = json.loads((entry / _CONTENTS).read_bytes())
    tables = {name: pl.read_parquet(entry / f"{name}.parquet", glob=False) for name in names}
    entry.touch()
    return tables, warnings


def _write(entry: Path, tables: Tables, warnings: list[Message]) -> None:
    entry.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=entry.parent) as scratch:
        draft = Path(scratch) / "draft"
        draft.mkdir()
        for name, frame in tables.items():
            frame.write_parquet(draft / f"{name}.parquet")
        (draft / _CONTENTS).write_text(json.dumps([list(tables), warnings]), encoding="utf-8")
        if not entry.exists():
            draft.rename(entry)
    _keep_newest(entry.parent, _KEPT_PER_STEP)


def _keep_newest(folder: Path, count: int) -> None:
    with suppress(OSError):
        paths = list(folder.iterdir())
        if len(paths) > count:
            for stale in sorted(paths, key=lambda path: -path.stat().st_mtime)[count:]:
                (shutil.rmtree if stale.is_dir() else Path.unlink)(stale)


@cache
def _code_digest(*modules: str) -> str:
    """Of these modules, of all of ours that they import at any depth, and of the libraries."""
    sources: dict[str, str] = {}
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        if name not in sources and (source := _source_of(name)) is not None:
            sources[name] = source
            waiting += _imports_of(source)
        if "." in name:
            waiting.append(name.rpartition(".")[0])
    return _digest([[version(each) for each in _NUMERICAL_LIBRARIES], sorted(sources.items())])


def _source_of(module: str) -> str | None:
    path = _PACKAGE.parent.joinpath(*module.split("."))
    if module.partition(".")[0] == _PACKAGE.name:
        for file in (path / "__init__.py", path.with_suffix(".py")):
            if file.is_file():
                return file.read_text(encoding="utf-8")
    return None


@cache
def _imports_of(source: str) -> list[str]:
    """Those inside functions too. A name taken from a package may be a module itself."""
    return [
        f"{node.module}.{each.name}" if isinstance(node, ast.ImportFrom) else each.name
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for each in node.names
    ]


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(_plain(value)).encode()).hexdigest()


def _plain(value: object) -> object:
    """Keeps all that code can tell apart: types, order, and whether a setting was given."""
    if isinstance(value, pl.DataFrame):
        rows = value.hash_rows(seed=0).to_numpy().tobytes() if value.width else b""
        return [str(value.schema), hashlib.sha256(rows).hexdigest()]
    if isinstance(value, BaseModel):
        return [type(value).__qualname__, sorted(value.model_fields_set), _plain(dict(value))]
    if isinstance(value, np.ndarray | np.generic):
        return [str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
    if is_dataclass(value):
        return [type(value).__qualname__, [_plain(getattr(value, f.name)) for f in fields(value)]]
    if isinstance(value, Mapping):
        return {"items": _plain(list(value.items()))}
    if isinstance(value, list | tuple | range):
        return [_plain(each) for each in value]
    if isinstance(value, set):
        return {"members": _plain(sorted(value))}
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, pl.DataType | DataTypeClass):
        return str(value)
    raise TypeError(f"A {type(value).__name__} cannot be part of a cache key")
