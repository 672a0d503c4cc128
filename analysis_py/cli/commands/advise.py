"""Print a stock's recommended allowable harvest, by age and jurisdiction, under any policy or F.

It works from the warehouse's estimates and changes nothing. With neither --policy nor --f, it
applies the policy in force.
"""

import argparse
import json
import logging
import textwrap
from typing import TYPE_CHECKING, Any

from analysis_py.cli.what_if import (
    add_stock_options,
    between,
    fishing_mortality,
    for_reading,
    open_what_if,
    print_frame,
)

if TYPE_CHECKING:
    from analysis_py.schemas import Tables
    from analysis_py.units import StockUnits

logger = logging.getLogger(__name__)

_RAH = ("rah_min", "rah_mean", "rah_max")
_BY_AGE = ("age", "abundance", "selectivity", "fishing_mortality", "exploitation_rate", *_RAH)
_BY_JURISDICTION = ("agency", "share", "share_year", *_RAH, "tac_min", "tac_max")
_RULES = {
    "target": "the target",
    "p_star": "lowered by P*",
    "p_star_unmet": "P* is not met even at F = 0",
    "closed": "the fishery is closed",
    "risk_unknown": "the target; P* could not be applied",
    "rah_range": "the RAH range",
    "change_limit_trims": "the RAH range, trimmed by the limit on change",
    "change_limit_caps": "the most that the limit on change allows; the RAH range is above it",
    "change_limit_floors": "the least that the limit on change allows; the RAH range is below it",
    "change_limit_waived": "the RAH range; the limit on change is waived",
    "previous_tac_unknown": "give last year's with --previous-tac",
}


def configure(parser: argparse.ArgumentParser) -> None:
    rule = parser.add_mutually_exclusive_group()
    rule.add_argument("--policy", metavar="ID", help="a policy_id of harvest_policies")
    rule.add_argument("--f", type=fishing_mortality, help="this F, with no other rule")
    parser.add_argument(
        "--previous-tac",
        type=between(0, 10**15),
        metavar="AMOUNT",
        help="last year's TAC, in the unit of the RAH (default: from fct_allocation)",
    )
    add_stock_options(parser)


def run(args: argparse.Namespace) -> None:
    what_if = open_what_if(args)
    policy = what_if.policy(args.policy) if args.f is None else what_if.constant(args.f)
    if args.previous_tac is not None and policy.max_tac_change is None:
        logger.warning("%s has no limit on change, so --previous-tac is unused.", policy.policy_id)
    tables = what_if.advise(policy, args.previous_tac)
    if args.format != "table":
        _print_rows(tables, args.format)
        return
    print(f"{what_if.outlook.name}, basis {what_if.outlook.basis}, policy {policy.policy_id}")
    total = tables["rah_by_policy"].row(0, named=True)
    for name, text in _summary(total, what_if.outlook.units).items():
        print(textwrap.fill(text, 100, initial_indent=f"  {name:<9}", subsequent_indent=" " * 11))
    for table, columns in (("rah_by_age", _BY_AGE), ("rah_by_jurisdiction", _BY_JURISDICTION)):
        print()
        if tables[table].is_empty():
            print("The allocation table has no shares for this stock.")
        else:
            print_frame(for_reading(tables[table].select(columns)), "table")


def _print_rows(tables: "Tables", form: str) -> None:
    import polars as pl

    levels = {"total": "rah_by_policy", "age": "rah_by_age", "jurisdiction": "rah_by_jurisdiction"}
    parts = (
        tables[name].select(pl.lit(level).alias("level"), pl.all())
        for level, name in levels.items()
    )
    print_frame(pl.concat(parts, how="diagonal").drop("is_in_force"), form)


def _summary(row: dict[str, Any], units: "StockUnits") -> dict[str, str]:
    def span(low: float | None, high: float | None) -> str:
        if low is None:
            return "unknown"
        return f"{low:,.0f}" if low == high else f"{low:,.0f} to {high:,.0f}"

    lowered = f" from {row['policy_f']:.3f}" if row["f_rule"] == "p_star" else ""
    rah_range = span(row["rah_min"], row["rah_max"])
    tac_unit = "" if row["tac_min"] is None else f" {row['unit']}"
    lines = {
        "Stock": f"{row['abundance']:,.0f} {units.numbers}"
        + (f", {row['category']}" if row["category"] else ""),
        "F": f"{row['target_f']:.3f} ({_RULES[row['f_rule']]}{lowered})",
        "RAH": f"{row['rah_mean']:,.0f} {row['unit']} (range {rah_range})",
        "TAC": f"{span(row['tac_min'], row['tac_max'])}{tac_unit} ({_RULES[row['tac_rule']]})",
    }
    if row["tac_rule"].startswith("change_limit") and row["previous_tac"] is not None:
        lines["Last TAC"] = f"{row['previous_tac']:,.0f} {row['unit']}"
    if (risk := row["probability_below_limit"]) is not None:
        chance = "under 0.001" if risk < 0.001 else f"{risk:.3f}"
        lines["Risk"] = (
            f"{chance} that next year's spawning biomass"
            f" ({row['next_ssb_kg']:,.0f} {units.spawning})"
            f" is at or below {row['limit_ssb_kg']:,.0f} {units.spawning}"
        )
    if assumed := dict.fromkeys(each["name"] for each in json.loads(row["assumptions_used"])):
        lines["Assumes"] = ", ".join(assumed)
    marks = [mark for mark in ("indicative", "simulated") if row[f"is_{mark}"]]
    return lines | {
        name: text for name, text in (("Marked", ", ".join(marks)), ("Note", row["note"])) if text
    }
