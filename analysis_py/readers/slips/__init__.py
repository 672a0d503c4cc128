"""Values that can be read, but are very likely mistakes. A true one can be confirmed."""

from pathlib import Path

import polars as pl

from analysis_py.readers.findings import Findings
from analysis_py.readers.listing import SUMMARIES_FOLDER
from analysis_py.readers.merged import Merged
from analysis_py.readers.slips.amounts import Season, amount_doubts
from analysis_py.readers.slips.doubts import Confirmations, report
from analysis_py.readers.slips.estimates import estimate_doubts
from analysis_py.readers.slips.indices import index_doubts
from analysis_py.readers.slips.sizes import size_doubts
from analysis_py.readers.slips.standard_errors import error_doubts, errors_of_nothing
from analysis_py.readers.slips.units import new_units
from analysis_py.readers.slips.years import year_doubts


def check_slips(
    merged: Merged, stocks: pl.DataFrame, folder: Path, findings: Findings, *, is_simulated: bool
) -> None:
    confirmed = Confirmations(merged.own["confirmed"])
    doubts = [
        *year_doubts(merged, stocks, confirmed, is_simulated=is_simulated),
        *amount_doubts(
            merged, stocks, confirmed, is_simulated=is_simulated, summed=_summed_seasons(folder)
        ),
        *size_doubts(merged.own, stocks, confirmed),
        *index_doubts(merged, confirmed),
        *estimate_doubts(merged, confirmed),
        *error_doubts(merged.own, confirmed),
    ]
    # While a table is only partly read, its confirmations may have nothing to match.
    if not findings.problems:
        findings.add_warnings(confirmed.unmatched())
    report(doubts, findings)
    findings.add_warnings(new_units(merged, stocks))
    findings.add_warnings(errors_of_nothing(merged.own))


def _summed_seasons(folder: Path) -> set[Season]:
    """In a folder that `check --out` wrote, the harvests that began as deliveries."""
    path = folder / SUMMARIES_FOLDER / "delivery_summary.csv"
    try:
        rows = pl.read_csv(path.read_bytes(), infer_schema=False)
        return set(rows["species", "lake", "year"].rows())
    except (OSError, pl.exceptions.PolarsError):
        return set()
