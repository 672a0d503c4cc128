"""Replacing a file in one step, so that a reader or a crash never meets half of it."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from analysis_py.errors import UsageError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, in a scratch folder beside `path`, which it becomes if all goes well."""
    if path.is_dir():
        raise UsageError(f"{path} is a folder. Give a file's name.")
    path = path.resolve()  # through a link, which is then kept
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".percid-") as scratch:
        partial = Path(scratch, path.name)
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
        partial.replace(path)
