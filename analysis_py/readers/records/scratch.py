"""Room on disk for raw records, with nothing left for good by a run that is killed."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from analysis_py.paths import cache_folder

_PREFIX = "records-"
# Held while a folder is made or cleared, so that a new one is not taken for stale.
_TURN = "records.lock"
_IN_USE = "in-use.lock"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A folder in the cache. Its lock tells other runs that it is not stale."""
    from filelock import FileLock

    cache_folder().mkdir(parents=True, exist_ok=True)
    with FileLock(cache_folder() / _TURN):
        folder = TemporaryDirectory(prefix=_PREFIX, dir=cache_folder(), ignore_cleanup_errors=True)
        in_use = FileLock(Path(folder.name) / _IN_USE)
        in_use.acquire()
    with folder:
        try:
            yield Path(folder.name)
        finally:
            in_use.release()


def clear_stale_folders() -> None:
    """Those of killed runs. One that is in use, or is another user's, stays."""
    for folder in cache_folder().glob(f"{_PREFIX}*/"):
        from filelock import FileLock

        # A lock that is held raises Timeout, which is an OSError.
        with suppress(OSError), FileLock(cache_folder() / _TURN):
            with FileLock(folder / _IN_USE, timeout=0):
                pass
            shutil.rmtree(folder)


@contextmanager
def nameless_file(folder: Path) -> Iterator[Path]:
    """A path to a file that is in no folder, and is gone when the process ends, however it ends.

    Only Linux has such paths. Elsewhere it is a file of this folder.
    """
    with TemporaryFile(dir=folder) as file:
        path = Path(f"/proc/self/fd/{file.fileno()}")
        yield path if path.exists() else folder / "copy.csv"
