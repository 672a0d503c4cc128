"""Maps over tasks, run on this machine or on the Dask scheduler that PERCID_SCHEDULER names.

A task's result depends on the task alone, so it is the same wherever it runs,
and again if a worker dies and Dask runs it a second time.
"""

import logging
import multiprocessing
import os
import pickle
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import islice
from multiprocessing.connection import wait
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from tqdm import tqdm

from analysis_py.errors import PercidError

logger = logging.getLogger(__name__)

SCHEDULER_SETTING = "PERCID_SCHEDULER"
PATIENCE_SECONDS = 20.0
_SECONDS_BEFORE_A_BAR = 2.0
_SECONDS_BETWEEN_LOG_LINES = 10.0
_POLL_SECONDS = 1.0
# A worker has a task in hand and one waiting, since it is served only between our own tasks.
_TASKS_PER_WORKER = 2
_TASKS_ON_A_CLUSTER = 2000

Task = TypeVar("Task")
Result = TypeVar("Result")


def ordered_map(
    function: Callable[[Task], Result], tasks: Sequence[Task], description: str = "working"
) -> list[Result]:
    """`function` of each task, in order, with progress once it has run for a while.

    For a cluster, `function` and the tasks must pickle, and the workers need this percid.
    """
    results = dict(as_finished(function, tasks, description))
    return [results[position] for position in range(len(tasks))]


def as_finished(
    function: Callable[[Task], Result], tasks: Sequence[Task], description: str, workers: int = 1
) -> Iterator[tuple[int, Result]]:
    """Each task's position and result. Without a cluster, `workers` processes share the tasks."""
    address = os.environ.get(SCHEDULER_SETTING, "").strip()
    if len(tasks) < 2:
        return enumerate(map(function, tasks))
    if address:
        results = _on_cluster(address, function, tasks)
    else:
        results = _on_cores(min(workers, len(tasks)), function, tasks)
    return _with_progress(results, description, len(tasks))


def local_cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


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


def _on_cores(
    workers: int, function: Callable[[Task], Result], tasks: Sequence[Task]
) -> Iterator[tuple[int, Result]]:
    """This process is one of the workers, so no time is lost while the others start.

    That is why this is no ProcessPoolExecutor, whose processes also outlive a killed parent.
    """
    waiting = deque(range(len(tasks)))
    with ExitStack() as stack:
        pickled = pickle.dumps(function) if workers > 1 else b""
        given: dict[Any, deque[int]] = {
            stack.enter_context(_worker(pickled)): deque() for _ in range(workers - 1)
        }
        ready = set()
        while waiting or any(given.values()):
            for pipe in list(given):
                try:
                    while pipe.poll():
                        result = pipe.recv()
                        if pipe in ready:
                            yield given[pipe].popleft(), result
                        ready.add(pipe)
                    # Near the end, none is given a second task while another would have none.
                    while pipe in ready and len(given[pipe]) < min(_TASKS_PER_WORKER, len(waiting)):
                        given[pipe].append(waiting.popleft())
                        pipe.send(tasks[given[pipe][-1]])
                except (EOFError, OSError):
                    logger.warning("A worker process stopped. The others take over its tasks.")
                    waiting.extendleft(given.pop(pipe))
            if waiting:
                position = waiting.popleft()
                yield position, function(tasks[position])
            elif busy := [pipe for pipe, own in given.items() if own]:
                wait(busy)


@contextmanager
def _worker(pickled_function: bytes) -> Iterator[Any]:
    """Spawned, since JAX's threads do not survive a fork."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(pickled_function, theirs), daemon=True)
    process.start()
    theirs.close()
    try:
        yield ours
    finally:
        process.terminate()
        process.join()
        ours.close()


def _serve(pickled_function: bytes, pipe: Any) -> None:
    """Ends when the parent has gone, or a task fails: the parent then meets that error itself."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(Exception):
        function = pickle.loads(pickled_function)
        pipe.send("ready")
        while True:
            pipe.send(function(pipe.recv()))


def _on_cluster(
    address: str, function: Callable[[Task], Result], tasks: Sequence[Task]
) -> Iterator[tuple[int, Result]]:
    with _connected(address) as client:
        from distributed import KilledWorker

        # Bound to a function, a value is opaque: Dask would rebuild the containers in an argument.
        # As a task's result it is sent once, and made again if its worker dies.
        shared = client.submit(partial(partial, function), pure=False)
        waiting, positions, finished = enumerate(tasks), dict[Any, int](), SimpleQueue[Any]()
        for _ in tasks:
            for position, task in islice(waiting, _TASKS_ON_A_CLUSTER - len(positions)):
                future = client.submit(partial(_call, task), shared, pure=False)
                positions[future] = position
                future.add_done_callback(finished.put)
            future = _next_finished(client, finished, address)
            try:
                yield positions.pop(future), future.result()
            except CancelledError as error:
                raise PercidError(f"Lost the Dask scheduler at {address}.") from error
            except KilledWorker as error:
                raise PercidError(
                    f"A task stopped every worker that tried it on {address}. See the workers'"
                    " logs: they may be short of memory, or lack this version of percid."
                ) from error


def _call(task: Task, function: Callable[[Task], Result]) -> Result:
    return function(task)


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


def _next_finished(client: Any, finished: SimpleQueue[Any], address: str) -> Any:
    """Waits as long as there is a worker: left alone, Dask would wait for one forever."""
    last_seen = time.monotonic()
    while True:
        with suppress(Empty):
            return finished.get(timeout=_POLL_SECONDS)
        if client.status == "running" and client.nthreads():
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > PATIENCE_SECONDS:
            raise PercidError(
                f"The Dask cluster at {address} has had no worker for {PATIENCE_SECONDS:g} s."
                f" Start one with 'dask worker {address}', or unset {SCHEDULER_SETTING}."
            )
