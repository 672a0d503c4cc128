"""Writing a data folder: clean CSV and YAML that read back the same."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl
import yaml

from analysis_py.atomic import replace_together, scratch_in
from analysis_py.errors import UsageError
from analysis_py.schemas import Tables
from analysis_py.spreadsheet_text import FORMULA_START

_MANIFEST = ".percid-written.json"


def write_folder(out: Path, tables: Tables, settings: Mapping[str, Mapping[str, Any]]) -> None:
    """One CSV for each table that has rows, and one YAML file for each assessment."""
    files = {f"{name}.csv": as_csv(frame) for name, frame in tables.items() if frame.height}
    for name, values in settings.items():
        files[f"{name}.yml"] = yaml.safe_dump(
            dict(values), sort_keys=False, default_flow_style=None, allow_unicode=True, width=100
        ).encode()
    write_files(out, files)


def as_csv(frame: pl.DataFrame) -> bytes:
    text = pl.col(pl.String)
    guarded = pl.when(text.str.contains(FORMULA_START)).then("'" + text).otherwise(text)
    return frame.with_columns(guarded.name.keep()).write_csv().encode()


def write_files(out: Path, files: Mapping[str, bytes], *, replace_earlier: bool = False) -> None:
    """Writes all the files or, if any would displace a file of the user's or is open, none.

    With `replace_earlier`, what the last such call wrote gives way, unless it was edited since.
    """
    if out.exists() and not out.is_dir():
        raise UsageError(f"{out} is a file. Name a folder to write to.")
    for name in files:
        if not (out / name).resolve().is_relative_to(out.resolve()):
            raise UsageError(f"'{name}' cannot be the name of a file in {out}.")
    earlier = _unedited(out) if replace_earlier else set()
    displaced = sorted(
        str(rival)
        for name, content in files.items()
        for rival in rivals(out / name)
        if rival not in earlier and not (rival == out / name and _holds(rival, content))
    )
    if displaced:
        raise UsageError(
            f"Nothing was written, because it would displace {', '.join(displaced)}."
            " Name an empty folder, or move those files away."
        )
    if replace_earlier:
        hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
        files = {**files, _MANIFEST: json.dumps(hashes, indent=2).encode()}
    with scratch_in(out) as scratch:
        drafts = {out / name: scratch / str(number) for number, name in enumerate(files)}
        for draft, content in zip(drafts.values(), files.values(), strict=True):
            draft.write_bytes(content)
        gone = [(path, None) for path in sorted(earlier - drafts.keys())]
        replace_together(scratch, [*gone, *drafts.items()])


def rivals(path: Path) -> list[Path]:
    """Files that would hold the same table or assessment, whatever their case and ending."""

    def identity(each: Path) -> tuple[str, bool]:
        return each.stem.lower(), each.suffix.lower() in (".yml", ".yaml")

    siblings = path.parent.iterdir() if path.parent.is_dir() else ()
    return [each for each in siblings if identity(each) == identity(path)]


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content


def _unedited(out: Path) -> set[Path]:
    try:
        hashes = dict(json.loads((out / _MANIFEST).read_bytes()))
    except (OSError, TypeError, ValueError):
        return set()
    return {
        out / name
        for name, digest in hashes.items()
        if (out / name).resolve().is_relative_to(out.resolve())
        and (out / name).is_file()
        and hashlib.sha256((out / name).read_bytes()).hexdigest() == digest
    }
