"""Copy the analysts' tables to PostgreSQL, an Excel workbook, or a folder of Parquet or CSV.

Publishing again replaces what percid published there before, and nothing else.
"""

import argparse
import re
from pathlib import Path

from analysis_py.cli.options import add_db_option
from analysis_py.errors import UsageError

# SQLAlchemy's spelling, postgresql+psycopg2://, is what BI tools display.
_POSTGRES_URL = re.compile(r"postgres(ql)?(\+\w+)?://", re.IGNORECASE)
_OTHER_CONNECTION = re.compile(r"://|^postgres(ql)?:|:.*@|\b(host|dbname|password) *=", re.I)
# A drive, a root, a share or a dot: what follows is a path, whatever signs it holds.
_START_OF_A_PATH = re.compile(r"([A-Za-z]:|\.\.?)?[\\/]")
_SINGLE_FILES = (".csv", ".parquet", ".xls", ".xlsm", ".ods", ".duckdb", ".db", ".json", ".zip")
_TARGETS = "a postgresql:// URL, a file ending in .xlsx, or a folder"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("target", metavar="TARGET", help=_TARGETS)
    parser.add_argument(
        "--format", choices=("parquet", "csv"), help="of a folder's files (default: parquet)"
    )
    parser.add_argument("--schema", metavar="NAME", help="in PostgreSQL (default: percid)")
    add_db_option(parser)


def run(args: argparse.Namespace) -> None:
    from analysis_py.warehouse.publish import published_tables

    kind = _kind_of(args.target)
    if args.format is not None and kind != "folder":
        raise UsageError("--format applies only when TARGET is a folder.")
    if args.schema is not None and kind != "postgres":
        raise UsageError("--schema applies only when TARGET is a postgresql:// URL.")

    with published_tables(args.db) as tables:
        if kind == "postgres":
            from analysis_py.warehouse.publish_postgres import publish_postgres

            url = _POSTGRES_URL.sub("postgresql://", args.target, count=1)
            publish_postgres(tables, url, "percid" if args.schema is None else args.schema)
        elif kind == "workbook":
            from analysis_py.warehouse.publish_excel import publish_excel

            publish_excel(tables, Path(args.target))
        else:
            from analysis_py.warehouse.publish_folder import publish_folder

            publish_folder(tables, Path(args.target), args.format or "parquet")


def _kind_of(target: str) -> str:
    if _POSTGRES_URL.match(target):
        return "postgres"
    if not target or (_OTHER_CONNECTION.search(target) and not _START_OF_A_PATH.match(target)):
        # The target is not repeated, since it may hold a password.
        raise UsageError(f"TARGET must be {_TARGETS}.")
    path = Path(target)
    if path.is_dir():
        return "folder"
    if path.suffix.lower() == ".xlsx":
        return "workbook"
    if path.exists() or path.suffix.lower() in _SINGLE_FILES:
        raise UsageError(f"{path} names a file. TARGET must be {_TARGETS} (one file a table).")
    return "folder"
