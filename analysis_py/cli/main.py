"""Entry point: parse the call, run the command, turn errors into a message and an exit status."""

import argparse
import gc
import io
import logging
import os
import pkgutil
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from analysis_py import __version__
from analysis_py.cli import commands
from analysis_py.errors import PercidError

_INTERRUPTED = 130
# At Python's 700, a tenth of the time goes on searching the libraries' objects for cycles.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        # argparse repeats stray arguments, and a database URL may hold a password.
        super().error(re.sub(r"\S*(://|password=).*", "<URL>", message))


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="percid",
        description="Walleye, yellow perch and sauger fisheries, from report tables to advice.",
        epilog="Exit status: 0 done, 1 the data or a fit failed, 2 a wrong call.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"percid {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        module = import_module(f"{commands.__name__}.{found.name}")
        summary = (module.__doc__ or "").strip()
        subparser = subparsers.add_parser(
            found.name.rstrip("_"),
            help=summary.partition("\n")[0],
            description=summary,
            allow_abbrev=False,
        )
        module.configure(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def _log_to_stderr() -> None:
    logger = logging.getLogger("analysis_py")
    logger.handlers = [logging.StreamHandler(sys.stderr)]
    logger.setLevel(logging.INFO)
    logger.propagate = False


def _use_utf_8() -> None:
    """Windows gives a pipe or a file its old code page, and would change line breaks in CSV."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def main(argv: Sequence[str] | None = None) -> int:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    _use_utf_8()
    args = _parser().parse_args(argv)
    _log_to_stderr()
    try:
        args.run(args)
        sys.stdout.flush()
    except PercidError as error:
        print(f"percid: {error}", file=sys.stderr)
        return error.exit_status
    except BrokenPipeError:
        # The reader (head, say) has what it wanted; stop Python's own flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        # Windows says no more than this of a file that Excel, say, keeps to itself.
        may_be_open = isinstance(error, PermissionError) and Path(str(error.filename)).is_file()
        remedy = ". If another program has it open, close that." if may_be_open else ""
        print(f"percid: {place}{error.strerror or error}{remedy}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("percid: interrupted", file=sys.stderr)
        return _INTERRUPTED
    return 0
