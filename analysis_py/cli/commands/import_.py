"""Turn another program's input files into a data folder."""

import argparse
import logging
from pathlib import Path

from analysis_py.errors import UsageError

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    formats = parser.add_subparsers(dest="format", metavar="FORMAT", required=True)
    asap = formats.add_parser("asap", help="an ASAP3 .dat file")
    asap.add_argument("file", type=Path, metavar="FILE")
    lowestoft = formats.add_parser("lowestoft", help="a folder of Lowestoft (ICES VPA) files")
    lowestoft.add_argument("folder", type=Path, metavar="DIR")
    sam = formats.add_parser("sam", help="a folder of Lowestoft files, for SAM's model")
    sam.add_argument("folder", type=Path, metavar="FOLDER")
    sam.add_argument(
        "--config", type=Path, metavar="FILE", help="SAM's configuration, if not its model.cfg"
    )
    cmsy = formats.add_parser("cmsy", help="the catch and ID files of CMSY++")
    cmsy.add_argument("catch", type=Path, metavar="CATCH")
    cmsy.add_argument("id", type=Path, metavar="ID")
    cmsy.add_argument("--stock", required=True, metavar="NAME", help="the stock to take")
    for each in (asap, lowestoft, sam, cmsy):
        each.add_argument(
            "--out", type=Path, required=True, metavar="DIR", help="the data folder to write"
        )


def run(args: argparse.Namespace) -> None:
    from analysis_py.readers.folder import write_folder

    if args.format == "asap":
        from analysis_py.readers.asap import import_asap

        tables, settings = import_asap(_existing_file(args.file))
    elif args.format == "lowestoft":
        from analysis_py.readers.lowestoft import import_lowestoft

        tables, settings = import_lowestoft(_existing_folder(args.folder))
        logger.info(
            "These settings are guesses. 'percid import sam' estimates the weights instead."
        )
    elif args.format == "sam":
        from analysis_py.readers.sam import import_sam

        config = args.config and _existing_file(args.config)
        tables, settings = import_sam(_existing_folder(args.folder), config)
    else:
        from analysis_py.readers.cmsy import import_cmsy

        tables, settings = import_cmsy(
            _existing_file(args.catch), _existing_file(args.id), args.stock
        )
    name = str(settings.get("assessment_id", settings["stock_id"]))
    write_folder(args.out, tables, {name: settings})
    logger.info("Wrote %s. Next: percid assess %s --out estimates.csv", args.out, args.out)


def _existing_folder(path: Path) -> Path:
    if not path.is_dir():
        raise UsageError(f"There is no folder {path}.")
    return path


def _existing_file(path: Path) -> Path:
    if not path.is_file():
        raise UsageError(f"There is no file {path}.")
    return path
