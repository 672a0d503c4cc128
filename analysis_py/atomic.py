"""Replacing files so that no reader or crash meets half of one, and a failure changes none."""

import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from analysis_py.errors import PercidError, UsageError

_USUAL_PROGRAMS = {
    ".csv": "Excel",
    ".xlsx": "Excel",
    ".parquet": "Power BI",
    ".html": "a browser or Word",
    ".htm": "a browser or Word",
}


@contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """Not tempfile's: on Windows, files moved out of that stay closed to all but their owner."""
    scratch = folder / f".percid-{uuid.uuid4().hex[:8]}"
    try:
        scratch.mkdir(parents=True)
    except PermissionError as error:
        error.filename = str(folder)
        raise
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def check_replaceable(path: Path) -> None:
    """A warehouse holds the history of its builds, which no output may take the place of."""
    if path.is_dir():
        raise UsageError(f"{path} is a folder. Give a file's name.")
    if path.is_file():
        with unless_open(path), path.open("rb") as file:
            if file.read(12).endswith(b"DUCK"):
                raise UsageError(f"Nothing was written to {path}, which is a database.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, in a scratch folder beside `path`, which it becomes if all goes well."""
    check_replaceable(path)
    path = path.resolve()  # through a link, which is then kept
    with scratch_in(path.parent) as scratch:
        partial = scratch / path.name
        try:
            yield partial
            with partial.open("rb+") as written:
                os.fsync(written.fileno())
        except OSError as error:
            # A failed write names no file.
            error.filename = error.filename or str(path)
            raise
        if path.exists():
            shutil.copymode(path, partial)
        with unless_open(path):
            partial.replace(path)


def replace_together(scratch: Path, changes: Iterable[tuple[Path, Path | None]]) -> None:
    """Gives each path its new file, or deletes it for None, in order. A failure undoes them all."""
    with ExitStack() as undo:
        for number, (path, new) in enumerate(changes):
            old = scratch / f".old-{number}"
            with unless_open(path):
                if new is None:
                    path.replace(old)
                else:
                    # A copy, so that a reader never finds the file missing.
                    if path.exists():
                        shutil.copy2(path, old)
                    elif not path.parent.exists():
                        path.parent.mkdir(parents=True)
                        undo.callback(path.parent.rmdir)
                    new.replace(path)
            if old.exists():
                undo.callback(old.replace, path)
            else:
                undo.callback(path.unlink)
        undo.pop_all()


@contextmanager
def unless_open(path: Path) -> Iterator[None]:
    """Windows neither replaces nor deletes a file that a program has open, and may not read it."""
    try:
        yield
    except PermissionError as error:
        program = _USUAL_PROGRAMS.get(path.suffix.lower(), "an editor")
        raise PercidError(
            f"Nothing was changed, because {path} is open in another program or is read-only."
            f" Close the program that has it open (probably {program}), and try again."
        ) from error
