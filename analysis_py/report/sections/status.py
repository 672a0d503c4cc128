"""Each stock's status and advice on each basis: at a glance, and as cards."""

from collections.abc import Iterator
from dataclasses import replace

from analysis_py.report import blocks, marks
from analysis_py.report.blocks import Advice, Axis, Block, Cards, Figure, Panel, Table, Tags
from analysis_py.report.formats import MISSING, amount, number, percent, span
from analysis_py.report.marks import Style
from analysis_py.report.source import Population, Warehouse, grouped, where
from analysis_py.schemas import Row

_STATUS = {
    "above limit": "Spawning biomass is above its limit",
    "at or below limit": "Spawning biomass is at or below its limit",
    "at or above Bmsy": "Biomass is at or above Bmsy",
    "below Bmsy": "Biomass is below Bmsy",
    "fits disagree about Bmsy": "The fits disagree on whether biomass is below Bmsy",
    "no limit to compare with": "No reference point to judge it by",
    "not updated": "The last report is not carried on to this year",
    "not assessed": "Not assessed",
}
_BASIS_TAGS = {
    "published": [blocks.FROM_PUBLISHED],
    "update": [blocks.UPDATE],
    "refit": [blocks.REFIT],
}
_CONCERNS = ("at or below limit", "below Bmsy", "fits disagree about Bmsy")
_DEPLETED_B_BMSY = 0.5
_OF_RAH = ("policy_id", "held_f", "held_f_report_id")
_RULES = {
    "p_star": "F was lowered to meet the policy's limit on risk.",
    "p_star_unmet": "Even with no fishing, the policy's limit on risk is not met.",
    "closed": "The policy closes the fishery.",
    "risk_unknown": "The policy's limit on risk could not be applied.",
    "change_limit_trims": "The limit on yearly change narrows the TAC range.",
    "change_limit_caps": "The limit on yearly change holds the TAC below the RAH range.",
    "change_limit_floors": "The limit on yearly change holds the TAC above the RAH range.",
    "change_limit_waived": "The limit on yearly change is waived.",
    "previous_tac_unknown": "There is no TAC range, because last year's TAC is not known.",
}


def standings(warehouse: Warehouse) -> list[list[Row]]:
    """Each stock's rows of stock_status, with the one to act on first."""
    rows = warehouse.rows("""
        select status.*, rah.f_rule, rah.tac_rule, rah.previous_tac, rah as of_rah, msy.harvest,
            msy.stock_id is not null as is_msy
        from stock_status as status
        inner join dim_stock using (stock_id)
        left join rah
            on (status.stock_id, status.basis, status.year) = (rah.stock_id, rah.basis, rah.year)
            and status.estimated_by = coalesce(rah.report_id, rah.assessment_id)
        left join msy_advice as msy
            on (status.stock_id, status.basis) = (msy.stock_id, msy.basis)
            and status.estimated_by is null and is_most_precautionary
        where status.stock_id in $shown
        order by lake, species = 'walleye' desc, species, status.stock_id, status.basis,
            status.method
    """)
    # A warehouse of the first release marks no headline.
    return [
        sorted(each, key=lambda row: not row.get("is_headline"))
        for each in grouped(rows, "stock_id")
    ]


def overview(warehouse: Warehouse) -> Iterator[Block]:
    if warehouse.only_stock is None:
        by_stock = standings(warehouse)
        yield _at_a_glance(by_stock)
        yield _against_limits([of_stock[0] for of_stock in by_stock])
        yield from _joint_quota(warehouse)


def other_bases(population: Population) -> Iterator[Block]:
    """What the stock's own page leaves out."""
    warehouse = population.warehouse
    cards = []
    for first, *others in standings(warehouse):
        for row in others if first["stock_id"] in population.stocks else ():
            own = card(warehouse, row, [first, *others])
            name = population.stock_name(row["stock_id"])
            cards.append(replace(own, heading=f"{name}. {own.heading}"))
    if cards:
        yield Cards("On other bases", cards)


def joint_quota_of_stock(population: Population) -> Iterator[Block]:
    """A report of one stock has no overview to hold it."""
    if population.warehouse.only_stock:
        yield from _joint_quota(population.warehouse)


def _at_a_glance(by_stock: list[list[Row]]) -> Table:
    """Indicative fits are left to the detail, unless a stock has nothing else."""
    shown = [
        [row for row in of_stock if not row["is_indicative"]] or of_stock for of_stock in by_stock
    ]
    return Table(
        "At a glance",
        "The advice is the recommended allowable harvest or, where a stock is assessed by surplus "
        "production, the most precautionary estimate of its maximum sustainable yield. Read each "
        "stock's first row. An update carries the agency's last estimate on, and does not check "
        "it. A refit is an independent check, not the agency's assessment.",
        ["Stock", "Basis", "Year", "Status", "Advice", "TAC that the policy allows"],
        [
            [
                (row["stock"] or row["stock_id"]) if row is of_stock[0] else "",
                Tags(tags(row)),
                str(row["year"] or MISSING),
                _status(row),
                amount(row["advice"], row["unit"]) + " once rebuilt" * _is_depleted(row),
                span(row["tac_min"], row["tac_max"], row["unit"]),
            ]
            for of_stock in shown
            for row in of_stock
        ],
        text_columns=(0, 1, 2, 3),
    )


def _against_limits(rows: list[Row]) -> Figure:
    judged = [row for row in rows if _multiples(row)]
    drawn = marks.upright(1, marks.GUIDE)
    for index, row in enumerate(judged):
        label = "Biomass over Bmsy" if row["is_msy"] else "Spawning biomass over its limit"
        style = Style(label, marks.GREY if row["is_msy"] else marks.BLACK)
        ends = _multiples(row)
        dots = [{"x": x, "y": index, "left": ends[0], "right": ends[-1]} for x in ends]
        drawn += marks.points(dots, style)
    names = {
        index: f"{row['stock'] or row['stock_id']}{' (indicative)' * bool(row['is_indicative'])}"
        f"{' (simulated)' * bool(row['is_simulated'])}"
        for index, row in enumerate(judged)
    }
    return Figure(
        "Each stock against its limit",
        "From each stock's first row above. Left of the dashed line, a stock is below its limit, "
        "or below Bmsy. Two joined dots are the lowest and the highest of several fits.",
        [Panel("", [], Axis("Biomass", "limit or Bmsy = 1"), Axis("", names=names), drawn)],
        1,
        [tag for row in judged for tag in tags(row)],
    )


def _multiples(row: Row) -> list[float]:
    if row["b_bmsy_min"] is not None:
        return [row["b_bmsy_min"], row["b_bmsy_max"]]
    is_known = row["spawning_biomass_kg"] is not None and row["limit_ssb_kg"]
    return [row["spawning_biomass_kg"] / row["limit_ssb_kg"]] if is_known else []


def _status(row: Row) -> str:
    status = _STATUS.get(row["status"], f"Abundance category: {row['status']}")
    return f"{status}, but at risk" if _is_at_risk(row) else status


def _is_depleted(row: Row) -> bool:
    """Below half of Bmsy in every fit, where the model's production falls far short of MSY."""
    return row["b_bmsy_max"] is not None and row["b_bmsy_max"] < _DEPLETED_B_BMSY


def _is_at_risk(row: Row) -> bool:
    return row["status"] == "above limit" and row["f_rule"] in ("p_star", "p_star_unmet")


def _may_rise_at_risk(row: Row) -> bool:
    is_waived = (row["f_rule"], row["tac_rule"]) == ("p_star", "change_limit_waived")
    return is_waived and row["previous_tac"] is not None and row["tac_max"] > row["previous_tac"]


def card(warehouse: Warehouse, row: Row, of_stock: list[Row]) -> Advice:
    if row["status"] == "not updated":
        heading = f"No update for {row['year']}"
    elif row["advice"] is None:
        heading = f"No advice; last estimated for {row['year']}" if row["year"] else "No advice"
    else:
        kind = "Most precautionary MSY" if row["is_msy"] else "Recommended allowable harvest"
        heading = f"{kind} for {row['year']}"
    notes = [_RULES[row[rule]] for rule in ("f_rule", "tac_rule") if row[rule] in _RULES]
    if row["is_indicative"]:
        notes = ["Set no quota by this fit.", *notes]
    elif row["basis"] == "refit":
        notes = ["An independent fit, not the agency's: read any caveat in its chapter.", *notes]
    for other in where(of_stock, year=row["year"]) if row["basis"] == "refit" else ():
        if other["basis"] != "refit" and other["abundance"] and row["abundance"]:
            times = number(row["abundance"] / other["abundance"], 1)
            whose = f"the {warehouse.report_name(other['estimated_by'])}"
            whose += " carried on" * (other["basis"] == "update")
            notes.insert(1, f"It finds {times} times as many fish as {whose}.")
    if _is_depleted(row):
        notes.append("The stock is below half of Bmsy: its MSY is no safe catch until it rebuilds.")
    elif row["status"] == "below Bmsy":
        notes.append("Until it rebuilds to Bmsy, the stock produces less than its MSY.")
    is_shipped = row["basis"] != "update" and row["estimated_by"] not in warehouse.own_reports
    if (row["advice"] is None or not is_shipped) and row.get("note"):
        notes.append(row["note"])
    elif _may_rise_at_risk(row):
        notes.append("So the TAC may rise, although the stock is at risk.")
    return Advice(
        heading=heading,
        tags=tags(row),
        amount=None if row["advice"] is None else amount(row["advice"], row["unit"]),
        status=_status(row),
        is_concern=row["status"] in _CONCERNS or _is_at_risk(row),
        facts=_msy_facts(row) if row["is_msy"] else _rah_facts(warehouse, row),
        note=" ".join(notes) or None,
    )


def tags(row: Row) -> list[str]:
    return [
        *_BASIS_TAGS.get(row["basis"], []),
        *[blocks.INDICATIVE] * bool(row.get("is_indicative")),
        *[blocks.SIMULATED] * bool(row["is_simulated"]),
    ]


def _rah_facts(warehouse: Warehouse, row: Row) -> list[tuple[str, str]]:
    unit, spawning = row["unit"], row["spawning_unit"]
    # A warehouse of the first release carries no F over.
    held = {name: (row["of_rah"] or {}).get(name) for name in _OF_RAH}
    row = row | held
    held_from = warehouse.report_name(row["held_f_report_id"])
    facts = [
        ("policy_id", "Policy", warehouse.policy_name(row["stock_id"], row["policy_id"] or "")),
        ("printed_advice", "As its report prints it", amount(row["printed_advice"], unit)),
        ("advice_min", "Range, ±1 SD", span(row["advice_min"], row["advice_max"], unit)),
        ("tac_min", "TAC that the policy allows", span(row["tac_min"], row["tac_max"], unit)),
        ("previous_tac", "TAC of the year before", amount(row["previous_tac"], unit)),
        ("target_f", "Fishing mortality, F", number(row["target_f"], 3)),
        (
            "held_f",
            f"The policy's F, on the selectivity of the {held_from}",
            number(row["held_f"], 3),
        ),
        ("abundance", "Abundance", amount(row["abundance"], row["abundance_unit"])),
        ("spawning_biomass_kg", "Spawning biomass", amount(row["spawning_biomass_kg"], spawning)),
        ("limit_ssb_kg", "Its limit", amount(row["limit_ssb_kg"], spawning)),
        (
            "probability_at_policy_f",
            "Risk of reaching it, at the policy's F",
            percent(row["probability_at_policy_f"]),
        ),
    ]
    return [(name, text) for column, name, text in facts if row[column] is not None]


def _msy_facts(row: Row) -> list[tuple[str, str]]:
    return [(f"Harvest in {row['year'] - 1}", amount(row["harvest"], row["unit"]))] + [
        (
            f"{name} in {row['year'] - 1}, whole-stock fits",
            " to ".join(dict.fromkeys(number(row[f"{ratio}_{end}"], 2) for end in ("min", "max"))),
        )
        for ratio, name in (("b_bmsy", "B/Bmsy"), ("f_fmsy", "F/Fmsy"))
        if row[f"{ratio}_min"] is not None
    ]


def _joint_quota(warehouse: Warehouse) -> Iterator[Block]:
    columns = [
        "walleye_msy_kg",
        "sauger_msy_kg",
        "advised_quota_kg",
        "quota_in_force_kg",
        "harvest_kg",
    ]
    if rows := warehouse.rows("""
        from combined_quota
        where lake in (select lake from dim_stock where stock_id in $shown)
        order by lake, basis
    """):
        yield Table(
            "Joint quota for walleye and sauger",
            "The sum of the two most precautionary MSYs, beside the quota and harvest of the last "
            "year of data.",
            [
                *("Lake", "Last year", "Basis", "Walleye MSY", "Sauger MSY"),
                *("Advised quota", "Quota in force", "Harvest"),
            ],
            [
                [
                    warehouse.name(row["lake"]),
                    str(row["year"]),
                    Tags(tags(row)),
                    *(amount(row[column], "kg") for column in columns),
                ]
                for row in rows
            ],
            text_columns=(0, 1, 2),
        )
