"""The years in which a fleet lacks a unit, agency or gear, and would read as a quiet year."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.data import Grid
from analysis_py.analyses.expected_fisheries import (
    Expected,
    Fishery,
    expected_after,
    lacking,
    newly_split,
)
from analysis_py.analyses.fishery import STRATA, year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.science.arrays import Mask

# Parts that took less than this of the fleet's total may be left out of a year.
_NEGLIGIBLE_SHARE = 0.02

# By year, each part that has a row and its amount, which may be unknown.
_Entered = dict[int, dict[Fishery, float | None]]
# A year, a part that it lacks, and that part's share of the fleet when it was nearest seen.
_Lack = tuple[int, Fishery, float]


def is_printed(rows: pl.DataFrame) -> pl.Expr:
    """`percid assess` runs on a folder alone, whose rows have no report."""
    if "source_report_id" not in rows.columns:
        return pl.lit(value=False)
    return pl.col("source_report_id").is_not_null()


def lacks_harvest(name: str, rows: pl.DataFrame, grid: Grid, remarks: Remarks) -> Mask:
    """From rows of year, the strata, amount and is_printed."""
    entered = _entered(rows)
    # A report lists every fishery of its year: its printed totals bear that out.
    printed = set(rows.filter("is_printed")["year"])
    earlier = [each for each in _before_first_row(entered) if each[0] not in printed]
    return _unknown(name, "harvest", [*earlier, *_after_a_row(entered, remarks)], grid, remarks)


def lacks_effort(name: str, rows: pl.DataFrame, grid: Grid, remarks: Remarks) -> Mask:
    """A gear or part that has not had effort is made up for by its share of the harvest."""
    entered = _entered(rows.with_columns(amount="effort", gear=None))
    return _unknown(name, "effort", list(_after_a_row(entered, remarks)), grid, remarks)


def _entered(rows: pl.DataFrame) -> _Entered:
    entered: _Entered = defaultdict(dict)
    for year, *strata, amount in rows.sort("year").select("year", *STRATA, "amount").rows():
        part = Fishery(*strata)
        before = entered[year].get(part)
        entered[year][part] = before if amount is None else amount + (before or 0)
    return entered


def _after_a_row(entered: _Entered, remarks: Remarks) -> Iterator[_Lack]:
    expected: Expected = {}
    for year, parts in entered.items():
        whole = sum(last.amount for last in expected.values())
        for part, last in lacking(expected, parts).items():
            yield year, part, last.amount / whole
        remarks.notes.extend(newly_split(expected, parts, year))
        expected = expected_after(expected, parts, year)


def _before_first_row(entered: _Entered) -> Iterator[_Lack]:
    """A part is expected from the start, unless its first amount is zero."""
    met: set[Fishery] = set()
    for year, parts in entered.items():
        known = {part: amount for part, amount in parts.items() if amount is not None}
        for part, amount in known.items():
            if amount and not any(map(part.takes_in, met)):
                yield from (
                    (earlier, part, amount / sum(known.values()))
                    for earlier, others in entered.items()
                    if earlier < year and not any(map(part.overlaps, others))
                )
        met |= set(known)


def _unknown(name: str, table: str, lacks: list[_Lack], grid: Grid, remarks: Remarks) -> Mask:
    by_year: dict[int, dict[str, float]] = defaultdict(dict)
    for year, part, share in lacks:
        by_year[year][str(part)] = share
    unknown = [year for year, parts in by_year.items() if sum(parts.values()) > _NEGLIGIBLE_SHARE]
    alike: dict[tuple[str, bool], list[int]] = defaultdict(list)
    for year, parts in sorted(by_year.items()):
        alike[", ".join(sorted(parts)), year in unknown].append(year)
    for (named, is_unknown), years in alike.items():
        lack = f"{name} has no {table} row for {named} in {year_ranges(years)}"
        if is_unknown:
            remarks.warnings.append(
                f"{lack}, so its whole {table} then is not known. Write 0 if there was none."
            )
        else:
            remarks.notes.append(f"{lack}: under {_NEGLIGIBLE_SHARE:.0%} of it, so passed over.")
    return np.isin(grid.years, unknown)
