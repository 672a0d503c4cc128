"""Write the assessment report: one HTML page that works offline and prints."""

import argparse
import logging
from pathlib import Path

from analysis_py.cli.options import add_db_option
from analysis_py.errors import PercidError, UsageError

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("report.html"),
        metavar="FILE.html",
        help="the page to write (default: ./%(default)s)",
    )
    parser.add_argument("--stock", metavar="ID", help="only this stock, such as erie_walleye")
    add_db_option(parser)


def run(args: argparse.Namespace) -> None:
    import duckdb

    from analysis_py.atomic import replacing
    from analysis_py.report.page import report_page
    from analysis_py.warehouse.connection import open_warehouse

    if args.out.suffix.lower() not in (".html", ".htm"):
        raise UsageError(f"--out must end in .html, not {args.out}. For a PDF, print the page.")
    with open_warehouse(args.db) as warehouse, replacing(args.out) as partial:
        logger.info("Drawing the report from %s", args.db)
        try:
            page = report_page(warehouse, args.stock)
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            raise PercidError(
                f"{args.db} lacks something that the report needs. Run 'percid build'.\n{error}"
            ) from error
        partial.write_text(page, encoding="utf-8")
    logger.info("Wrote %s", args.out)
