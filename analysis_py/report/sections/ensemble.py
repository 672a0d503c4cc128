"""A fit beside its ensemble: the same data under other structural choices."""

from collections.abc import Iterator

from analysis_py.report import marks
from analysis_py.report.blocks import YEAR, Axis, Block, Figure, Panel, Table
from analysis_py.report.formats import MISSING, amount, number, span
from analysis_py.report.marks import Style
from analysis_py.report.source import Population, grouped, where
from analysis_py.schemas import Row

_LABELS = {"abundance": "Abundance", "rah": "Recommended allowable harvest"}
_POOLED = Style("Its ensemble", marks.GREEN)


def fits_beside_ensembles(population: Population) -> Iterator[Block]:
    if not population.warehouse.has_table("ensemble_summary"):
        return
    summaries = population.rows(
        "from ensemble_summary where stock_id in $stocks order by assessment_id, label"
    )
    members = population.rows(
        "from ensemble_members where stock_id in $stocks order by converged, abundance, member"
    )
    for summary in grouped(summaries, "assessment_id"):
        yield _summary(population, summary)
        yield _abundance(population, summary[0])
        yield _members(population, where(members, assessment_id=summary[0]["assessment_id"]))


def _summary(population: Population, rows: list[Row]) -> Table:
    first = rows[0]
    return Table(
        f"The fit beside its ensemble, {first['year']}. {population.heading(first)}",
        f"The ensemble fits the same data under {first['members']} sets of structural choices, of "
        f"which {first['failed_members'] or 'none'} failed. The rest count equally, each with its "
        "own uncertainty. A choice that was not tried is in neither interval.",
        ["", *("Estimate", "95% interval") * 2, "Members"],
        [
            [
                _LABELS[row["label"]],
                amount(row["estimate"], row["unit"]),
                span(row["lower"], row["upper"], row["unit"]),
                amount(row["pooled_estimate"], row["unit"]),
                span(row["pooled_lower"], row["pooled_upper"], row["unit"]),
                f"{row['pooled_members']} of {row['members']}",
            ]
            for row in rows
        ],
        groups=[("", 1), ("Single fit", 2), ("Ensemble", 3)],
        tags=population.warehouse.tags(first),
    )


def _abundance(population: Population, fit: Row) -> Figure:
    rows = where(population.estimates(fit), is_total=True)
    drawn = marks.yearly(where(rows, label="ensemble_abundance"), _POOLED)
    drawn += marks.yearly(where(rows, label="abundance"), population.warehouse.style(fit))
    axis = Axis("Abundance", population.units.numbers)
    return Figure(
        "Abundance in the fit and in its ensemble",
        "The bands are 95% intervals.",
        [Panel(population.heading(fit), population.warehouse.tags(fit), YEAR, axis, drawn)],
    )


def _members(population: Population, rows: list[Row]) -> Table:
    return Table(
        f"The members of the ensemble. {population.heading(rows[0])}",
        "Those that failed come first, then the others from the fewest fish to the most.",
        ["Member", "Abundance", "F", "RAH", "Why it is left out"],
        [
            [
                row["member"],
                amount(row["abundance"], population.units.numbers),
                number(row["target_f"], 3),
                amount(row["rah"], row["unit"]),
                (row["rah"] is None and row["note"]) or MISSING,
            ]
            for row in rows
        ],
        text_columns=(0, 4),
        tags=population.warehouse.tags(rows[0]),
        is_folded=True,
    )
