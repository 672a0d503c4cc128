"""Start a data folder: empty templates, or a draft of a mapping for files of your own."""

import argparse
import logging
import shutil
from pathlib import Path

from analysis_py.errors import UsageError

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="files already there are kept")
    start = parser.add_mutually_exclusive_group()
    start.add_argument(
        "--from",
        dest="files",
        type=Path,
        nargs="+",
        metavar="FILE",
        help="draft a mapping.yml that reads these files as they are",
    )
    start.add_argument(
        "--example", choices=["fishnet"], help="write a shipped mapping, and an invented sample"
    )


def run(args: argparse.Namespace) -> None:
    if args.files:
        _draft(args.folder, args.files)
    elif args.example:
        _example(args.folder)
    else:
        _templates(args.folder)


def _templates(folder: Path) -> None:
    from analysis_py.readers.templates import template_files
    from analysis_py.readers.writer import rivals, write_files

    templates = template_files()
    absent = {name: text for name, text in templates.items() if not rivals(folder / name)}
    write_files(folder, absent)
    logger.info("Wrote %d files to %s; README.md explains them.", len(absent), folder)
    if len(absent) < len(templates):
        logger.info("Kept %d that were already there.", len(templates) - len(absent))
    logger.info("Next: fill in what you have, then run: percid check %s", folder)


def _example(folder: Path) -> None:
    from analysis_py.readers.mapping.draft import FISHNET
    from analysis_py.readers.writer import write_files

    files = [path for path in FISHNET.iterdir() if path.is_file() and path.suffix != ".py"]
    write_files(folder, {path.name: path.read_bytes() for path in files})
    logger.info("Wrote %d files to %s; README.md explains them.", len(files), folder)


def _draft(folder: Path, files: list[Path]) -> None:
    from filecmp import cmp

    from analysis_py.readers.mapping.draft import draft_mapping
    from analysis_py.readers.mapping.mapping_file import GUESS, NAME
    from analysis_py.readers.writer import rivals, write_files

    named: dict[str, Path] = {}
    for path in files:
        if not path.is_file():
            raise UsageError(f"There is no file {path}. Name the files themselves, one by one.")
        other = named.setdefault(path.name, folder / path.name)
        if other.exists() and not cmp(path, other):
            raise UsageError(f"Nothing was written, because {other} is not {path}. Rename one.")
        named[path.name] = other if other.exists() else path
    draft = draft_mapping(list(named.values()))
    if existing := rivals(folder / NAME):
        print(draft.text, end="")
        logger.info("Kept %s. Copy what you need of this draft into it.", existing[0])
    else:
        write_files(folder, {NAME: draft.text.encode()})
        logger.info("Wrote %s, with %d guesses.", folder / NAME, draft.text.count(GUESS))
    for path in named.values():
        if (folder / path.name).exists():
            continue
        if path in draft.private_files:
            logger.info("Put %s in %s yourself: it may name fishers.", path, folder)
        else:
            shutil.copyfile(path, folder / path.name)
            logger.info("Copied %s there.", path)
    logger.info("Next: confirm each line marked '%s', then run: percid check %s", GUESS, folder)
