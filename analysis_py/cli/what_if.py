"""What `percid advise`, `simulate` and `evaluate` share."""

import argparse
import logging
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from analysis_py.cli.options import add_db_option

if TYPE_CHECKING:
    import polars as pl

    from analysis_py.analyses.advice.what_if import WhatIf
    from analysis_py.schemas import Tables

logger = logging.getLogger(__name__)


def between(low: float, high: float, kind: type = float) -> Callable[[str], float]:
    """An argparse type for a number in a range."""

    def read(text: str) -> float:
        try:
            number = kind(text)
        except ValueError:
            number = math.nan
        if not low <= number <= high:
            noun = "whole number" if kind is int else "number"
            raise argparse.ArgumentTypeError(f"'{text}' is not a {noun} from {low:,} to {high:,}")
        return number

    return read


fishing_mortality = between(0, 5)


def add_stock_options(parser: argparse.ArgumentParser, basis: str | None = None) -> None:
    """A command that has only one `basis` offers no choice of estimates but the fit."""
    parser.add_argument("stock", metavar="STOCK", help="a stock_id, such as erie_walleye")
    if basis:
        parser.set_defaults(basis=basis, year=None)
    else:
        parser.add_argument(
            "--basis",
            choices=("published", "update", "refit"),
            help="a report's estimates, those carried on by the harvest since, or our own fit's"
            " (default: the newest that is not indicative)",
        )
        parser.add_argument("--year", type=int, help="the advice year (default: the latest)")
    parser.add_argument("--assessment", metavar="ID", help="the fit, if the stock has several")
    parser.add_argument(
        "--policies",
        type=Path,
        metavar="DIR",
        help="a data folder whose harvest_policies table is added for this call",
    )
    parser.add_argument(
        "--format",
        choices=("table", "csv", "json"),
        default="table",
        help="how to print the rows (default: %(default)s)",
    )
    add_db_option(parser)


def open_what_if(args: argparse.Namespace) -> "WhatIf":
    return what_if_of(args, read_tables(args))


def read_tables(args: argparse.Namespace, *, with_observations: bool = False) -> "Tables":
    from analysis_py.warehouse.advice_inputs import read_advice_inputs
    from analysis_py.warehouse.connection import open_warehouse

    with open_warehouse(args.db) as warehouse:
        tables = read_advice_inputs(warehouse, with_observations=with_observations)
    if args.policies:
        tables["harvest_policies"] = _with_policies_of(args.policies, tables["harvest_policies"])
    return tables


def what_if_of(args: argparse.Namespace, tables: "Tables") -> "WhatIf":
    from analysis_py.analyses.advice.what_if import WhatIf

    what_if = WhatIf(
        tables, args.stock, basis=args.basis, year=args.year, assessment_id=args.assessment
    )
    for warning in what_if.warnings:
        logger.warning("%s", warning)
    if what_if.outlook.is_simulated:
        logger.warning("This rests on SIMULATED data.")
    if what_if.outlook.is_indicative:
        logger.warning("This rests on an INDICATIVE fit, which is not firm enough for a quota.")
    return what_if


def _with_policies_of(folder: Path, built: "pl.DataFrame") -> "pl.DataFrame":
    import polars as pl

    from analysis_py.errors import UsageError
    from analysis_py.readers.folder import load_folder

    own = load_folder(folder, beside_reports=True).tables["harvest_policies"]
    if own.is_empty():
        raise UsageError(f"{folder} has no harvest_policies table.")
    both = pl.concat([built, own], how="diagonal_relaxed")
    return both.unique(["policy_id", "stock_id"], keep="last", maintain_order=True)


def print_frame(frame: "pl.DataFrame", form: str) -> None:
    import duckdb

    from analysis_py.offline import OFFLINE
    from analysis_py.warehouse.query import print_answer

    with duckdb.connect(config=OFFLINE) as connection:
        connection.register("answer", frame)
        print_answer(connection, "from answer", form, sys.stdout)


def for_reading(frame: "pl.DataFrame") -> "pl.DataFrame":
    """Without empty columns, and without digits that say nothing."""
    import polars as pl

    numbers = pl.col(pl.Float64)
    filled = frame.select(each.name for each in frame if each.null_count() < frame.height)
    return filled.with_columns(
        pl.when(numbers.abs() >= 1000).then(numbers.round()).otherwise(numbers.round(4))
    )
