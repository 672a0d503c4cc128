"""Start a data folder: a template for each table, and a guide to the columns."""

import argparse
import logging
from pathlib import Path

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="files already there are kept")


def run(args: argparse.Namespace) -> None:
    from analysis_py.readers.templates import template_files
    from analysis_py.readers.writer import rivals, write_files

    templates = template_files()
    absent = {name: text for name, text in templates.items() if not rivals(args.folder / name)}
    write_files(args.folder, absent)
    logger.info("Wrote %d files to %s; README.md explains them.", len(absent), args.folder)
    if len(absent) < len(templates):
        logger.info("Kept %d that were already there.", len(templates) - len(absent))
    logger.info("Next: fill in what you have, then run: percid check %s", args.folder)
