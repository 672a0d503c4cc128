"""Results on disk, so that a step whose data, settings and code are unchanged is not run again."""

import hashlib
import json
import logging
import shutil
import tempfile
from collections.abc import Callable, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path

import polars as pl
from pydantic import BaseModel

from analysis_py.paths import PROJECT, cache_folder
from analysis_py.schemas import Tables

logger = logging.getLogger(__name__)

_NUMERICAL_LIBRARIES = ("numpy", "scipy", "jax", "blackjax", "polars", "great-expectations")
_CODE_THAT_COMPUTES = ("*.py", "science/**/*.py", "analyses/**/*.py", "settings/**/*.py")
_KEPT_PER_STEP = 8
_CONTENTS = "tables.json"


def cached(name: str, inputs: object, compute: Callable[[], Tables]) -> dict[str, pl.DataFrame]:
    """`compute()`, or what it returned when `name`, `inputs` and the code were last the same.

    `inputs` must hold everything that the result depends on: frames, pydantic settings and plain
    values, nested in dicts, lists and tuples.
    """
    step = cache_folder() / "results" / _digest(name)[:16]
    entry = step / _digest([_code_digest(), inputs])
    try:
        tables = _read(entry)
    except (OSError, ValueError, pl.exceptions.PolarsError):
        shutil.rmtree(entry, ignore_errors=True)
    else:
        logger.info("%s: unchanged, so not run again", name)
        return tables
    tables = dict(compute())
    try:
        _write(entry, tables)
    except (OSError, pl.exceptions.PolarsError) as error:
        logger.warning("%s: the result could not be kept for next time: %s", name, error)
    return tables


def _read(entry: Path) -> dict[str, pl.DataFrame]:
    names = json.loads((entry / _CONTENTS).read_text())
    tables = {name: pl.read_parquet(entry / f"{name}.parquet", glob=False) for name in names}
    entry.touch()
    return tables


def _write(entry: Path, tables: Tables) -> None:
    entry.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=entry.parent) as scratch:
        draft = Path(scratch) / "draft"
        draft.mkdir()
        for name, frame in tables.items():
            frame.write_parquet(draft / f"{name}.parquet")
        (draft / _CONTENTS).write_text(json.dumps(list(tables)))
        if not entry.exists():
            draft.rename(entry)
    newest_first = sorted(entry.parent.iterdir(), key=lambda path: -path.stat().st_mtime)
    for stale in newest_first[_KEPT_PER_STEP:]:
        shutil.rmtree(stale, ignore_errors=True)


@cache
def _code_digest() -> str:
    package = Path(__file__).parent
    files = sorted(file for pattern in _CODE_THAT_COMPUTES for file in package.glob(pattern))
    # The dbt YAML declares the results' columns.
    files += sorted(PROJECT.glob("models/**/_*.yml"))
    return _digest(
        [
            [version(library) for library in _NUMERICAL_LIBRARIES],
            [file.read_text(encoding="utf-8") for file in files],
        ]
    )


def _digest(value: object) -> str:
    text = json.dumps(value, sort_keys=True, default=_as_plain_value)
    return hashlib.sha256(text.encode()).hexdigest()


def _as_plain_value(value: object) -> object:
    if isinstance(value, pl.DataFrame):
        rows = value.hash_rows(seed=0).to_numpy().tobytes() if value.width else b""
        return [str(value.schema), hashlib.sha256(rows).hexdigest()]
    if isinstance(value, BaseModel):
        return value.model_dump_json()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"A {type(value).__name__} cannot be part of a cache key")
