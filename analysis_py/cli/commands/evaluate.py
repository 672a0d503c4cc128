"""Try harvest policies in a closed loop, which refits the assessment in every simulated year.

It works from the warehouse's catch-at-age fit and changes nothing. With neither --policy nor --f,
it tries the policy in force. Finished runs are kept, so the same call goes on where it stopped.
The runs use all the cores here, or the Dask scheduler that PERCID_SCHEDULER names.
"""

import argparse
import logging
from typing import TYPE_CHECKING

from analysis_py.cli.what_if import (
    add_stock_options,
    between,
    fishing_mortality,
    for_reading,
    print_frame,
    read_tables,
    what_if_of,
)
from analysis_py.errors import UsageError, suggestion

if TYPE_CHECKING:
    from analysis_py.settings.evaluation import Evaluation

logger = logging.getLogger(__name__)

_SHOWN = ("scenario", "policy_id", "information", "measure", "fleet", "value", "se", "unit")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--policy", action="append", default=[], metavar="ID", help="a policy_id; may be repeated")
    add("--f", action="append", default=[], type=fishing_mortality, help="an F; may be repeated")
    add(
        "--p-star",
        action="append",
        default=[],
        type=between(0.001, 0.999),
        metavar="P",
        help="try each policy with this P* in place of its own; may be repeated",
    )
    add(
        "--scenario",
        action="append",
        default=[],
        metavar="NAME",
        help="base (the default), m_assumed_too_high, m_assumed_too_low, beverton_holt,"
        " autocorrelated_recruitment, drifting_catchability, unreported_harvest, no_errors, or"
        " settings such as true_m_factor=0.8,tac_taken=0.7; may be repeated",
    )
    add("--years", type=between(1, 200, int), default=25, help="the horizon (default: 25)")
    add("--runs", type=between(1, 1_000_000, int), default=100, help="(default: 100)")
    add("--seed", type=between(0, 2**32, int), default=1, help="(default: 1)")
    add("--workers", type=between(1, 256, int), metavar="N", help="(default: one for each core)")
    add_stock_options(parser, basis="refit")


def run(args: argparse.Namespace) -> None:
    from analysis_py.analyses.advice.evaluation import evaluate

    evaluation = _evaluation(args)
    tables = read_tables(args, with_observations=True)
    what_if = what_if_of(args, tables)
    rows = evaluate(what_if, tables, evaluation, args.workers)
    for note in rows["note"].drop_nulls().unique(maintain_order=True):
        logger.warning("%s", note)
    if args.format == "table":
        outlook = what_if.outlook
        marks = ", INDICATIVE" * outlook.is_indicative + ", SIMULATED data" * outlook.is_simulated
        print(f"{outlook.name}, {args.runs:,} runs of {args.years} years{marks}\n")
        rows = for_reading(rows.select(_SHOWN))
    print_frame(rows, args.format)


def _evaluation(args: argparse.Namespace) -> "Evaluation":
    from pydantic import ValidationError

    from analysis_py.settings.evaluation import Evaluation, Scenario

    scenarios = {text: _settings_in(text) for text in args.scenario or ["base"]}
    try:
        return Evaluation(
            policies=args.policy,
            constant_f=args.f,
            p_star=args.p_star,
            scenarios=scenarios,  # type: ignore[arg-type]
            runs=args.runs,
            years=args.years,
            seed=args.seed,
        )
    except ValidationError as error:
        fault = error.errors()[0]
        names = [str(each) for each in fault["loc"][2:]]
        message = fault["msg"].removeprefix("Value error, ")
        if fault["type"] == "extra_forbidden":
            known = list(Scenario.model_fields)
            hint = suggestion(names[0], known) or f" Choose from {', '.join(known)}."
            message = f"there is no such setting.{hint}"
        raise UsageError(": ".join(["--scenario", *names, message])) from error


def _settings_in(scenario: str) -> dict[str, str]:
    """Empty if it is only a name."""
    pairs = (part.partition("=") for part in scenario.split(",") if "=" in scenario)
    return {name.strip(): value.strip() for name, _, value in pairs}
