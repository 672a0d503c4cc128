"""One `dbt build` in this process, with progress, and failures as plain messages."""

import contextlib
import hashlib
import logging
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.artifacts.schemas.results import RunStatus
from dbt.artifacts.schemas.run import RunResult
from dbt.cli.main import dbtRunner
from dbt.task.build import BuildTask
from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from analysis_py.errors import PercidError
from analysis_py.messages import recorded, say_again
from analysis_py.paths import cache_folder
from analysis_py.sql_text import literal
from analysis_py.warehouse.reuse import Reuse

logger = logging.getLogger(__name__)

_DATA_SOURCE = "source.percid.percid.data_folder"
_FAILURES = ("error", "fail")
_LINES_IN_A_LOG = 10
_PARSED_PROJECT = "partial_parse.msgpack"


def run_dbt(project: Path, scratch: Path, data: Path | None, reuse: Reuse) -> dict[str, float]:
    """Builds a new warehouse in `scratch`. Returns the seconds of each step that was not reused."""
    parsed = scratch / "target" / _PARSED_PROJECT
    kept = cache_folder() / "dbt" / hashlib.sha256(bytes(project)).hexdigest()[:16]
    _copy_if_possible(kept, parsed)
    arguments = [
        *("build", "--threads", "1", "--no-write-json", "--no-use-colors"),
        *("--log-level", "none", "--log-level-file", "none"),
        *("--project-dir", str(project), "--profiles-dir", str(project)),
        *("--target-path", str(parsed.parent), "--log-path", str(scratch / "logs")),
    ]
    # The file keeps one relative name, since a changed profile would make dbt parse anew.
    with contextlib.chdir(scratch), _own_environment(scratch), _Progress() as progress:
        try:
            with patch("dbt.task.build.BuildTask", partial(_Task, data, reuse, progress)):
                outcome: Any = dbtRunner().invoke(arguments)
        finally:
            if DuckDBConnectionManager._ENV is not None:
                DuckDBConnectionManager._ENV.close()
            DuckDBConnectionManager.close_all_connections()
    _copy_if_possible(parsed, kept)

    if isinstance(outcome.exception, KeyboardInterrupt):
        raise outcome.exception
    if outcome.exception is not None:
        raise PercidError(_plain(str(outcome.exception)))
    if not outcome.success:
        failed = [each for each in outcome.result if each.status in _FAILURES]
        raise PercidError("\n".join(map(_cause, failed)))
    return {
        each.node.unique_id: each.execution_time
        for each in outcome.result
        if each.node.unique_id not in reuse.reused
    }


class _Task(BuildTask):
    """`dbt build`, but for the steps that `reuse` stands in for. dbt has no public way to this."""

    def __init__(self, data: Path | None, reuse: Reuse, progress: "_Progress", *args: Any) -> None:
        super().__init__(*args)
        # After parsing, since dbt takes seconds to parse anew for another value of a variable.
        if data and self.manifest:
            self.manifest.sources[_DATA_SOURCE].meta["folder"] = literal(str(data))[1:-1]
        self._reuse, self._progress = reuse, progress
        self._has_failed = False

    def call_runner(self, runner: Any) -> RunResult:
        """In place of dbt's --fail-fast, which waits for ever if the last step ends too soon."""
        if self._has_failed:
            return RunResult.from_node(runner.node, RunStatus.Skipped, None)
        result = super().call_runner(runner)
        self._has_failed = result.status in _FAILURES
        return result

    def before_run(self, adapter: Any, selected_uids: Any) -> RunStatus:
        status = super().before_run(adapter, selected_uids)
        self._reuse.start(self.manifest, DuckDBConnectionManager.env().handle().cursor())
        return status

    def after_run(self, adapter: Any, results: Any) -> None:
        if not self._has_failed:
            self._reuse.finish()
            super().after_run(adapter, results)

    def get_runner(self, node: Any) -> Any:
        runner: Any = super().get_runner(node)
        if self.manifest and node.unique_id in self.manifest.nodes:
            runner.run_with_hooks = partial(self._run, runner, runner.run_with_hooks)
            runner.execute = partial(self._execute, runner, runner.execute)
        return runner

    def _run(self, runner: Any, compile_and_execute: Any, manifest: Any) -> RunResult:
        node = runner.node
        if reused := self._reused(runner, is_compiled=False):
            return reused
        self._reuse.copy_tables()
        with recorded() as said:
            result = compile_and_execute(manifest)
        if result.status == "warn":
            said.append((logging.WARNING, f"Warning: {_cause(result)}"))
            say_again(said[-1:])
        if result.status not in _FAILURES and node.unique_id not in self._reuse.reused:
            self._reuse.note(node, said)
        return result

    def _execute(self, runner: Any, execute: Any, node: Any, manifest: Any) -> RunResult:
        if reused := self._reused(runner, is_compiled=True):
            return reused
        self._progress.show(runner.node_index, runner.num_nodes, node.name)
        return execute(node, manifest)

    def _reused(self, runner: Any, *, is_compiled: bool) -> RunResult | None:
        if not self._reuse.takes(runner.node, is_compiled=is_compiled):
            return None
        adapter = runner.adapter
        adapter.cache_added(adapter.Relation.create_from(self.config, runner.node, type="table"))
        return RunResult.from_node(runner.node, RunStatus.Success, "reused")


def _cause(result: RunResult) -> str:
    node, message = result.node, _plain(result.message or "")
    if result.status == "error":
        return message
    found = f"found {result.failures} bad row(s)" if result.failures else message
    return f"The dbt test {node.name} ({node.original_file_path}) {found}."


@contextlib.contextmanager
def _own_environment(scratch: Path) -> Iterator[None]:
    """Without the DBT_ variables of a user's other projects, which could make a partial build."""
    before = dict(os.environ)
    for name in before:
        if name.startswith("DBT_"):
            del os.environ[name]
    # dbt and Great Expectations make temporary files, which a killed build would leave behind.
    usual_temporary_folder, tempfile.tempdir = tempfile.tempdir, str(scratch)
    try:
        yield
    finally:
        tempfile.tempdir = usual_temporary_folder
        os.environ.clear()
        os.environ.update(before)


def _copy_if_possible(source: Path, target: Path) -> None:
    draft = target.with_name(f"{target.name}.{os.getpid()}")
    with contextlib.suppress(OSError):
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _plain(message: str) -> str:
    """Our own message out of dbt's wrapping. Anything else is a fault, and is shown whole."""
    parts = re.split(r"(?:analysis_py\.errors\.\w+|Invalid Input Error): ", message)
    return parts[-1].replace("\n  ", "\n").strip() if len(parts) > 1 else message.strip()


class _Progress(contextlib.ExitStack):
    """A bar on a terminal; a few plain lines in a log."""

    def __enter__(self) -> "_Progress":
        super().__enter__()
        self._bar = self.enter_context(tqdm(unit=" tables", disable=None, leave=False))
        if sys.stderr.isatty():
            self.enter_context(logging_redirect_tqdm([logging.getLogger("analysis_py")]))
        return self

    def show(self, index: int, total: int, name: str) -> None:
        if not self._bar.disable:
            self._bar.total = total
            self._bar.set_postfix_str(name, refresh=False)
            self._bar.n = index - 1
            self._bar.refresh()
        elif (index - 1) % (total // _LINES_IN_A_LOG + 1) == 0:
            logger.info("Table %d of %d: %s", index, total, name)
