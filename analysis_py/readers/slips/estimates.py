"""A report's abundance that is far from another report's of the same stock."""

from collections.abc import Iterator

import polars as pl

from analysis_py.analyses.stock import of_whole_stock
from analysis_py.readers.merged import Merged
from analysis_py.readers.slips.doubts import Confirmations, Doubt, shown, subject_of, times

# One walleye report has put a year at three times what an earlier one did.
_WARNS_AT, _STOPS_AT = 5, 50


def estimate_doubts(merged: Merged, confirmed: Confirmations) -> Iterator[Doubt]:
    """Each report's last year is set beside the nearest year of the others."""
    if merged.own["published_estimates"].is_empty():
        return
    rows = of_whole_stock(merged["published_estimates"]).filter(label="abundance").drop_nulls("age")
    totals = (
        rows.group_by("stock_id", "report_id", "is_from_user", "year", maintain_order=True)
        .agg(pl.first("source"), fish=pl.sum("estimate"))
        .filter(pl.col("fish") > 0, pl.col("year").is_not_null())
        .sort("stock_id", "year", "report_id")
    )
    own = totals.filter("is_from_user")
    for row in own.unique(["stock_id", "report_id"], keep="last", maintain_order=True).to_dicts():
        others = totals.filter(pl.col("report_id") != row["report_id"], stock_id=row["stock_id"])
        subject = subject_of("abundance", row["report_id"], row["stock_id"], row["year"])
        if confirmed.holds(subject, row["fish"]) or others.is_empty():
            continue
        other = others.sort((pl.col("year") - row["year"]).abs(), "report_id").row(0, named=True)
        factor = max(row["fish"] / other["fish"], other["fish"] / row["fish"])
        if factor >= _WARNS_AT:
            message = (
                f"{row['source']}: the ages of {row['year']} add up to {shown(row['fish'])} fish,"
                f" {times(row['fish'], other['fish'])} the {shown(other['fish'])} that"
                f" {other['report_id']} has for {other['year']}. Give single fish, not thousands"
                " or millions."
            )
            yield Doubt(message, subject, row["fish"], stops=factor >= _STOPS_AT)
