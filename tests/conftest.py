import gc
import logging
import os
import shutil
import sys
from pathlib import Path

import duckdb
import pytest
from dbt_common.tests import enable_test_caching
from filelock import FileLock

from analysis_py.paths import PROJECT
from tests.processes import keep_to_own_cores, run_percid

# For the processes that tests start, which would otherwise each compile all of percid anew.
os.environ["PYTHONPATH"] = str(PROJECT)
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
keep_to_own_cores()
enable_test_caching()
gc.set_threshold(50_000)

# The manual needs most of the shared builds, so one worker starts with it.
FIRST = "manual/test_examples.py"
# These make a build of their own, from the default's fits. Coming last, one would idle a worker.
LONGEST = (
    "warehouse/test_real_rebuilds.py",
    "compatibility/test_old_files.py",
    "reports/test_next_report.py",
    "advice/test_after_a_season.py",
    "report/test_imported_stock.py",
    "warehouse/test_kinds.py",
    "warehouse/test_dbt_unit_tests.py",
)


def pytest_collection_modifyitems(items):
    """Files that need no warehouse go before those that would have to wait for one."""
    waiting = {item.path for item in items if "build_once" in item.fixturenames}

    def place(item):
        name = item.path.relative_to(Path(__file__).parent).as_posix()
        return name != FIRST, item.path in waiting or name in LONGEST, name not in LONGEST

    items.sort(key=place)
    gc.freeze()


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
                if "--data" in args:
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
