"""Build and validate the warehouse, then swap it in."""

import argparse
import atexit
import gc
from pathlib import Path

from analysis_py.cli.options import add_db_option


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data", type=Path, metavar="DIR", help="a data folder to merge with the reports"
    )
    parser.add_argument(
        "--full", action="store_true", help="make every table anew, even if nothing has changed"
    )
    add_db_option(parser)


def run(args: argparse.Namespace) -> None:
    # dbt makes millions of objects, so collecting less often, and not at exit, saves seconds.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    from analysis_py.warehouse.build import build

    build(args.db, args.data, full=args.full)
