"""Options that several commands share."""

import argparse
from pathlib import Path

from analysis_py.paths import DEFAULT_WAREHOUSE


def add_db_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--db",
        type=Path,
        default=DEFAULT_WAREHOUSE,
        metavar="FILE",
        help="the warehouse (default: ./%(default)s)",
    )
