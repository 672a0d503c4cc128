import logging
import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from filelock import FileLock

REPOSITORY = Path(__file__).resolve().parent.parent


def run_percid(*args, cwd=None, env=None):
    """The command as a user runs it, in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "analysis_py", *map(str, args)],
        capture_output=True,
        text=True,
        cwd=cwd,
        env={**os.environ, "PYTHONPATH": str(REPOSITORY), **(env or {})},
        check=False,
    )


@pytest.fixture(autouse=True)
def logging_as_it_was():
    """The command, called in this process, sends the log to that test's own standard error."""
    logger = logging.getLogger("analysis_py")
    before = logger.handlers, logger.level, logger.propagate
    yield
    logger.handlers, logger.level, logger.propagate = before


@pytest.fixture(scope="session")
def percid():
    return run_percid


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """A folder that all pytest-xdist workers of one run see."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(scope="session")
def build_once(shared_folder):
    """Builds a named warehouse the first time any worker asks for it.

    One with a data folder starts from a copy of the default, so its history has that build too.
    """

    def build(name, *args):
        if name == "default" and (existing := os.environ.get("PERCID_TEST_DB")):
            return Path(existing).resolve()
        path, draft = shared_folder / f"{name}.duckdb", shared_folder / f"{name}_draft.duckdb"
        with FileLock(shared_folder / f"{name}.turn"):
            if not path.exists():
                if "--data" in args and "--full" not in args:
                    shutil.copyfile(build("default"), draft)
                result = run_percid("build", "--db", draft, *args)
                assert result.returncode == 0, result.stderr
                draft.rename(path)
        return path

    return build


@pytest.fixture(scope="session")
def warehouse_path(build_once):
    """The default warehouse. PERCID_TEST_DB names one that is already built."""
    return build_once("default")


@pytest.fixture(scope="session")
def warehouse(warehouse_path):
    with duckdb.connect(str(warehouse_path), read_only=True) as connection:
        yield connection


@pytest.fixture(scope="session")
def reference_data():
    """Other people's data with other programs' answers, which the project may not hold."""
    folder = os.environ.get("PERCID_REFERENCE_DATA")
    if not folder:
        pytest.skip("PERCID_REFERENCE_DATA does not name a folder of reference cases")
    return Path(folder).resolve()
