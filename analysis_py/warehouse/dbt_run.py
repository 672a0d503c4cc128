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
from pathlib import Path
from typing import Any

from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from analysis_py.errors import PercidError
from analysis_py.paths import DEFAULT_WAREHOUSE, cache_folder

logger = logging.getLogger(__name__)

_LINES_IN_A_LOG = 10
_PARSED_PROJECT = "partial_parse.msgpack"


def run_dbt(project: Path, scratch: Path, data: Path | None) -> tuple[Path, dict[str, float]]:
    """Builds a new warehouse in `scratch`. Returns its path, and each node's seconds."""
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    parsed = scratch / "target" / _PARSED_PROJECT
    kept = cache_folder() / "dbt" / hashlib.sha256(bytes(project)).hexdigest()[:16]
    _copy_if_possible(kept, parsed)
    arguments = [
        *("build", "--fail-fast", "--no-write-json", "--no-use-colors"),
        *("--log-level", "none", "--log-level-file", "none"),
        *("--project-dir", str(project), "--profiles-dir", str(project)),
        *("--target-path", str(parsed.parent), "--log-path", str(scratch / "logs")),
    ]
    # The file keeps one relative name, since a changed profile would make dbt parse anew.
    with contextlib.chdir(scratch), _own_environment(scratch, data), _Progress() as progress:
        try:
            outcome: Any = dbtRunner(callbacks=[progress.on_event]).invoke(arguments)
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
        failed = [each for each in outcome.result if each.status == "error"]
        raise PercidError("\n".join(_plain(each.message) for each in failed))
    seconds = {each.node.name: each.execution_time for each in outcome.result}
    return scratch / DEFAULT_WAREHOUSE, seconds


@contextlib.contextmanager
def _own_environment(scratch: Path, data: Path | None) -> Iterator[None]:
    """Without the DBT_ variables of a user's other projects, which could make a partial build."""
    before = dict(os.environ)
    for name in before:
        if name.startswith("DBT_"):
            del os.environ[name]
    os.environ["PERCID_BUILD_DATA"] = str(data or "")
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

    def on_event(self, event: Any) -> None:
        if event.info.name != "LogStartLine":
            return
        index, total, name = event.data.index, event.data.total, event.data.node_info.node_name
        if not self._bar.disable:
            self._bar.total = total
            self._bar.set_postfix_str(name, refresh=False)
            self._bar.n = index - 1
            self._bar.refresh()
        elif (index - 1) % (total // _LINES_IN_A_LOG + 1) == 0:
            logger.info("Table %d of %d: %s", index, total, name)
