"""An index far outside all that its series has shown. Indices do vary so: it only warns."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.merged import Merged
from analysis_py.readers.slips.doubts import Confirmations, Doubt, shown, subject_of, times

_BEYOND_THE_RANGE = 100
_FEWEST_OTHER_YEARS = 3
# Each table's value, and the key of a series.
SERIES = {
    "survey_index": ("index_value", ("species", "series")),
    "survey_at_age": ("index_value", ("species", "lake", "series")),
    "catch_rate": ("catch_rate", ("species", "lake", "management_unit", "agency", "gear")),
}


def index_doubts(merged: Merged, confirmed: Confirmations) -> Iterator[Doubt]:
    for name, (column, key) in SERIES.items():
        if merged.own[name].is_empty():
            continue
        yearly = (
            merged[name]
            .filter(pl.col(column) > 0, pl.col("is_from_user").any().over(key))
            .group_by(*key, "year", "is_from_user", "source_report_id", maintain_order=True)
            .agg(pl.col("source").first(), value=pl.col(column).sum())
        )
        for series, rows in yearly.partition_by(key, as_dict=True).items():
            values = rows.select("year", "value").rows()
            for year, value, source in rows.filter("is_from_user")[
                "year", "value", "source"
            ].rows():
                subject = subject_of(name, *series, year)
                others = [other for other_year, other in values if other_year != year]
                if confirmed.holds(subject, value) or len(others) < _FEWEST_OTHER_YEARS:
                    continue
                nearest = min(max(value, min(others)), max(others))
                if max(value / nearest, nearest / value) >= _BEYOND_THE_RANGE:
                    end = "highest" if value > nearest else "lowest"
                    message = (
                        f"{source}: the index of {year}, {shown(value)}, is {times(value, nearest)}"
                        f" the {end} of its other years. It may be in another unit."
                    )
                    yield Doubt(message, subject, value, stops=False)
