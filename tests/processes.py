"""Programs in processes of their own, without the seconds that a new Python takes to start.

Each is forked from one server. For the whole suite, that has already loaded the big libraries,
but nothing of percid's. A test of what percid imports needs `subprocess` instead.
"""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.preloaded"] if "PYTEST_XDIST_WORKER" in os.environ else [])
_CORES = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []


def keep_to_own_cores():
    """Else each library of each worker starts a thread a core, which wastes a quarter of them."""
    workers = int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", 1))
    if 1 < workers <= len(_CORES):
        number = int(os.environ["PYTEST_XDIST_WORKER"].removeprefix("gw"))
        os.sched_setaffinity(0, _CORES[number % workers :: workers])


@contextmanager
def on_all_cores():
    """For what `subprocess` starts meanwhile."""
    if _CORES:
        os.sched_setaffinity(0, _CORES)
    try:
        yield
    finally:
        keep_to_own_cores()


class Python:
    """Starts as `python -m MODULE`, `python -c CODE` or `python SCRIPT` would, with arguments."""

    def __init__(self, *args, cwd=None, env=None, stdin=""):
        self._args = list(map(str, args))
        self._folder = tempfile.TemporaryDirectory()
        self._streams = [Path(self._folder.name, name) for name in ("in", "out", "err")]
        self._streams[0].write_text(stdin, encoding="utf-8")
        environment = {**os.environ, **{name: str(value) for name, value in (env or {}).items()}}
        self._process = _FORKS.Process(
            target=_become, args=(self._args, cwd or Path.cwd(), environment, self._streams)
        )
        self._process.start()

    def result(self):
        self._process.join()
        with self._folder:
            printed = (each.read_text(encoding="utf-8") for each in self._streams[1:])
            return subprocess.CompletedProcess(self._args, self._process.exitcode, *printed)


def run_python(*args, **options):
    return Python(*args, **options).result()


def run_percid(*args, **options):
    return run_python("-m", "analysis_py", *args, **options)


def run_dbt(*args, **options):
    return run_python(Path(sys.executable).with_name("dbt"), *args, **options)


def _become(args, cwd, environment, streams):
    for number, path in enumerate(streams):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT if number else os.O_RDONLY), number)
    sys.stdin = os.fdopen(0)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = environment["PYTHONPATH"].split(os.pathsep)
    match args:
        case ["-m", module, *rest]:
            sys.argv = [module, *rest]
            runpy.run_module(module, run_name="__main__", alter_sys=True)
        case ["-c", code, *rest]:
            sys.argv = ["-c", *rest]
            exec(code, {"__name__": "__main__"})
        case [script, *_]:
            sys.argv = args
            runpy.run_path(script, run_name="__main__")
