"""Run a data folder's assessments without a warehouse, and write their estimates.

Only the folder's own data are used. To fit them together with the reports, use
`percid build --data DIR`.
"""

import argparse
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the data folder")
    parser.add_argument(
        "--retro", type=_peels, metavar="N", help="refit without the last 1 to N years"
    )
    parser.add_argument(
        "--review",
        action="store_true",
        help="run a review panel's checks on each catch-at-age fit whose settings ask for none",
    )
    parser.add_argument(
        "--tables", type=Path, metavar="DIR", help="also write the diagnostic tables, a CSV each"
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE.csv", help="where to write the estimates"
    )


def _peels(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number of years")
    return int(text)


def run(args: argparse.Namespace) -> None:
    from analysis_py.assess import assess

    assess(args.folder, args.out, args.retro, review=args.review, tables_folder=args.tables)
