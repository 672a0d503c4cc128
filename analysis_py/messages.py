"""What a step said as it ran, so that it can be said again when the step's result is reused."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

# A logging level and its text.
Message = tuple[int, str]

logger = logging.getLogger(__name__)

# Progress, and the data folder, which every build reads anew.
_NOT_KEPT = (
    "analysis_py.cache",
    "analysis_py.parallel",
    "analysis_py.warehouse.dbt_run",
    "analysis_py.readers.folder",
)
_recordings: list[list[Message]] = []


@contextmanager
def recorded() -> Iterator[list[Message]]:
    """Our messages, but for those of progress. Of a recording within this one, only warnings."""
    said: list[Message] = []
    # Not a handler, whose presence would stop Python from showing warnings in a notebook.
    make_record = logging.getLogRecordFactory()

    def make_and_note(*args: Any, **kwargs: Any) -> logging.LogRecord:
        record = make_record(*args, **kwargs)
        is_about_results = record.name.startswith("analysis_py") and record.name not in _NOT_KEPT
        if is_about_results and (record.levelno >= logging.WARNING or _recordings[-1] is said):
            said.append((record.levelno, record.getMessage()))
        return record

    _recordings.append(said)
    logging.setLogRecordFactory(make_and_note)
    try:
        yield said
    finally:
        logging.setLogRecordFactory(make_record)
        _recordings.pop()


def say_again(messages: Iterable[Message]) -> None:
    for level, text in messages:
        logger.log(level, "%s", text)
