"""Run a query on the warehouse and print every row of its answer.

It only reads, from the warehouse or from other files. 'show tables' lists the tables, and
'describe NAME' the columns of one.
"""

import argparse
import codecs
import signal
import sys

from analysis_py.cli.options import add_db_option


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("query", metavar="QUERY", help="DuckDB SQL, or - to read standard input")
    parser.add_argument(
        "--format",
        choices=("table", "csv", "json"),
        default="table",
        help="how to print the rows (default: %(default)s)",
    )
    add_db_option(parser)


def run(args: argparse.Namespace) -> None:
    from analysis_py.warehouse.connection import open_warehouse
    from analysis_py.warehouse.query import print_answer

    query = _standard_input() if args.query == "-" else args.query
    # Python's handler for Ctrl-C waits until DuckDB has finished. A reader is safe to end at once.
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        with open_warehouse(args.db, even_if_unsound=True) as warehouse:
            print_answer(warehouse, query, args.format, sys.stdout)
    finally:
        signal.signal(signal.SIGINT, handler)


def _standard_input() -> str:
    """UTF-8 whatever the code page, or the UTF-16 in which Windows PowerShell saves a file."""
    given = sys.stdin.buffer.read()
    if given.startswith(codecs.BOM_UTF16_LE):
        return given.decode("utf-16", errors="replace")
    return given.decode("utf-8", errors="surrogateescape")
