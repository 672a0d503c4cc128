"""An ordered map over tasks, run here or on the Dask scheduler that PERCID_SCHEDULER names.

A task's result depends on the task alone, so it is the same wherever it runs,
and again if a worker dies and Dask runs it a second time.
"""

import logging
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from tqdm import tqdm

from analysis_py.errors import PercidError

logger = logging.getLogger(__name__)

SCHEDULER_SETTING = "PERCID_SCHEDULER"
PATIENCE_SECONDS = 20.0
_SECONDS_BEFORE_A_BAR = 2.0
_SECONDS_BETWEEN_LOG_LINES = 10.0
_POLL_SECONDS = 1.0

Task = TypeVar("Task")
Result = TypeVar("Result")


def ordered_map(
    function: Callable[[Task], Result], tasks: Sequence[Task], description: str = "working"
) -> list[Result]:
    """`function` of each task, in order, with progress once it has run for a while.

    For a cluster, `function` and the tasks must pickle, and the workers need this percid.
    """
    address = os.environ.get(SCHEDULER_SETTING, "").strip()
    remote = address and len(tasks) > 1
    results = _on_cluster(address, function, tasks) if remote else map(function, tasks)
    if len(tasks) < 2:
        return list(results)
    return list(_with_progress(results, description, len(tasks)))


def _with_progress(results: Iterator[Result], description: str, total: int) -> Iterator[Result]:
    """A bar on a terminal; a plain line now and then in a log."""
    if sys.stderr.isatty():
        yield from tqdm(results, description, total, leave=False, delay=_SECONDS_BEFORE_A_BAR)
        return
    last_line = time.monotonic()
    for done, result in enumerate(results, 1):
        if time.monotonic() - last_line >= _SECONDS_BETWEEN_LOG_LINES:
            logger.info("%s: %d of %d", description, done, total)
            last_line = time.monotonic()
        yield result


def _on_cluster(
    address: str, function: Callable[[Task], Result], tasks: Sequence[Task]
) -> Iterator[Result]:
    with _connected(address) as client:
        from distributed import KilledWorker

        # Bound to the function, a task is opaque: Dask would rebuild the containers in an argument.
        futures = [client.submit(partial(function, task), pure=False) for task in tasks]
        try:
            for future in futures:
                yield _result(client, future, address)
        except KilledWorker as error:
            raise PercidError(
                f"A task stopped every worker that tried it on {address}. See the workers' logs:"
                " they may be short of memory, or lack this version of percid."
            ) from error


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise PercidError(
            f"{SCHEDULER_SETTING} is set, but Dask is not installed."
            f" Install percid[dask], or unset {SCHEDULER_SETTING} to run here."
        ) from error
    try:
        client = Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise PercidError(
            f"No Dask scheduler answers at {SCHEDULER_SETTING}={address} ({error})."
            f" Give tcp://HOST:PORT, or unset {SCHEDULER_SETTING} to run here."
        ) from error
    with client:
        logger.info("Running on the Dask cluster at %s", address)
        yield client


def _result(client: Any, future: Any, address: str) -> Any:
    """Waits as long as there is a worker: left alone, Dask would wait for one forever."""
    from concurrent.futures import CancelledError

    last_seen = time.monotonic()
    while True:
        try:
            return future.result(timeout=_POLL_SECONDS)
        except TimeoutError:
            if future.status == "error":
                raise
        except CancelledError as error:
            raise PercidError(f"Lost the Dask scheduler at {address}.") from error
        if client.status == "running" and client.nthreads():
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > PATIENCE_SECONDS:
            raise PercidError(
                f"The Dask cluster at {address} has had no worker for {PATIENCE_SECONDS:g} s."
                f" Start one with 'dask worker {address}', or unset {SCHEDULER_SETTING}."
            )
