"""Project a stock under harvest policies or constant rates of F, and print the risks.

It works from the warehouse's estimates and changes nothing. With neither --policy nor --f, it
compares all the stock's policies. If PERCID_SCHEDULER names a Dask scheduler, the runs go there.
"""

import argparse
import logging

from analysis_py.cli.what_if import (
    add_stock_options,
    between,
    fishing_mortality,
    for_reading,
    open_what_if,
    print_frame,
)
from analysis_py.errors import UsageError

logger = logging.getLogger(__name__)

# Each simulated year of each run and scenario is kept, at about 65 bytes.
_MOST_RUN_YEARS = 50_000_000
_SCENARIO = ("policy_id", "constant_f")
_SUMMARY = ("mean_f", "mean_harvest", "unit", "harvest_variation", "ssb_share_of_unfished")
_RISKS = ("probability_below_limit", "share_of_years_f_lowered")
_BY_YEAR = ("measure", "projection_year", "q05", "q25", "median", "q75", "q95", "unit")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--policy", action="append", default=[], metavar="ID", help="a policy_id; may be repeated")
    add("--f", action="append", default=[], type=fishing_mortality, help="an F; may be repeated")
    add("--years", type=between(1, 1000, int), default=10, help="the horizon (default: 10)")
    add("--runs", type=between(1, _MOST_RUN_YEARS, int), default=1000, help="(default: 1000)")
    add("--seed", type=between(0, 2**32, int), default=1, help="(default: 1)")
    add(
        "--assessment-cv",
        type=between(0, 2),
        default=0.2,
        metavar="CV",
        help="error in the abundance that managers see (default: %(default)s)",
    )
    add(
        "--curve",
        default="ricker_lognormal",
        metavar="MODEL",
        help="the stock_recruit_model that is taken as true (default: %(default)s)",
    )
    add(
        "--noise",
        choices=("lognormal", "normal", "resampled"),
        default="lognormal",
        help="how recruitment varies about the curve (default: %(default)s)",
    )
    add("--target-only", action="store_true", help="leave out P* and the limit on TAC change")
    add("--by-year", action="store_true", help="print each year's spread, not the summary")
    add_stock_options(parser)


def run(args: argparse.Namespace) -> None:
    from analysis_py.analyses.advice.productivity import MODELS
    from analysis_py.settings.risk import RiskAnalysis

    if args.curve not in MODELS:
        raise UsageError(f"There is no curve '{args.curve}'. Choose from {', '.join(MODELS)}.")
    what_if = open_what_if(args)
    named = [what_if.policy(each) for each in dict.fromkeys(args.policy)]
    policies = named if args.policy or args.f else what_if.policies
    rates = tuple(dict.fromkeys(args.f))
    if not policies and not rates:
        raise UsageError(f"{args.stock} has no policy. Give --f, or --policies.")
    if (len(policies) + len(rates) + 1) * args.runs * args.years > _MOST_RUN_YEARS:
        raise UsageError(
            f"Scenarios (one is no fishing) x runs x years may be at most {_MOST_RUN_YEARS:,}."
            " Give fewer scenarios a call: with one seed, all meet the same random numbers."
        )
    analysis = RiskAnalysis(
        analysis_id="what_if",
        policy_ids=tuple(each.policy_id for each in policies),
        constant_f=rates,
        target_only=args.target_only,
        years=args.years,
        runs=args.runs,
        seed=args.seed,
        stock_recruit_model=args.curve,
        recruitment_noise=args.noise,
        assessment_cv=args.assessment_cv,
        by_year=args.by_year,
    )
    tables = what_if.simulate(analysis)
    for note in tables["risk_summary"]["note"].drop_nulls().unique(maintain_order=True):
        logger.warning("%s", note)
    rows = tables["risk_by_year" if args.by_year else "risk_summary"]
    if args.format == "table":
        print(f"{what_if.outlook.name}, {args.runs:,} runs of {args.years} years\n")
        shown = _BY_YEAR if args.by_year else (*_SUMMARY, *_RISKS)
        rows = for_reading(rows.select(*_SCENARIO, *shown))
    print_frame(rows, args.format)
