"""What is wrong with a creel survey's records, or missing from them."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.findings import Findings, listed
from analysis_py.readers.records.creel_calendar import FISHERY, named
from analysis_py.readers.records.creel_interviews import KEPT

VISIT = ("stratum", "date", "site")
DAY = ("stratum", "date")

# Several times any daily limit: a code such as 999, or a shifted column.
_MOST_FISH_PER_ANGLER = 250
# A route that leaves out more of the day than this is a shift.
_LEAST_SHARE_OF_DAY = 0.9


def check_records(
    strata: pl.DataFrame,
    counts: pl.DataFrame,
    visits: pl.DataFrame,
    interviews: pl.DataFrame,
    findings: Findings,
) -> None:
    """The strata have their design and what was sampled; every record has its stratum."""
    days = strata.select("stratum", "hours_per_day")
    counts = counts.join(days, on="stratum", maintain_order="left")
    parties = interviews.drop_nulls("site").group_by(VISIT).len("interviewed")
    visits = visits.join(days, on="stratum", maintain_order="left").join(
        parties, on=VISIT, how="left", maintain_order="left"
    )
    on_routes = interviews.join(visits, on="stratum", how="semi", maintain_order="left")
    strays = on_routes.join(visits, on=VISIT, how="anti", maintain_order="left")
    route, minute = pl.col("route_hours"), pl.col("minute_of_day")
    is_shift = route < _LEAST_SHARE_OF_DAY * pl.col("hours_per_day")
    has_no_chance = pl.col("shift_probability").is_null()
    problems = {
        "this stratum has both counts and visits. Keep one design": strata.filter(design="both"),
        "more days were sampled than this stratum has. Correct days, or the records' dates": (
            strata.filter(pl.col("days_sampled") > pl.col("days"))
        ),
        "a bus route is always estimated day by day. Leave estimator empty": strata.filter(
            design="bus_route", estimator="pooled"
        ),
        "wait_hours is more than route_hours. Correct one": visits.filter(
            pl.col("wait_hours") > route
        ),
        "route_hours is only part of the calendar's hours_per_day. Give this file a column"
        " shift_probability, such as 0.5 for one of two shifts": visits.filter(
            is_shift, has_no_chance
        ).head(1),
        "this site is given twice on this date. Add the two visits together": visits.filter(
            ~pl.struct(VISIT).is_first_distinct()
        ),
        "more parties were interviewed than parties_counted, which takes them in. Correct it": (
            visits.filter(pl.col("interviewed") > pl.col("parties_counted"))
        ),
        "a complete trip cannot have lasted 0 hours. Correct it": interviews.filter(
            "complete", trip_hours=0
        ),
        "creel_visits has no visit to this site on this date. Add it, or correct this row": (
            strays.unique(VISIT, keep="first", maintain_order=True)
        ),
    }
    for text, rows in problems.items():
        findings.add_problems(f"{source}: {text}." for source in rows["source"])
    findings.add_problems(_catch_problems(interviews))

    sites = pl.col("site").n_unique()
    warnings = {
        "another count has the same date and minute. Each is taken as a count of the whole water;"
        " if they are of its parts, add them together": counts.filter(
            ~pl.struct(*DAY, minute).is_first_distinct()
        ),
        "this count is more than hours_per_day after its stratum's earliest. One may be wrong": (
            counts.filter(minute - minute.min().over("stratum") > 60 * pl.col("hours_per_day"))
        ),
        "on this date not all of the stratum's sites were visited, and the others count as zero. If"
        " sites take turns, give each one's shift_probability": visits.filter(
            sites.over(DAY) < sites.over("stratum"), has_no_chance
        ),
    }
    for text, rows in warnings.items():
        warn_of(rows, text, findings)


def warn_of(rows: pl.DataFrame, text: str, findings: Findings) -> None:
    if rows.height:
        more = f" The same in {rows.height - 1:,} more rows." if rows.height > 1 else ""
        findings.warnings.append(f"{rows['source'][0]}: {text}.{more}")


def _catch_problems(interviews: pl.DataFrame) -> Iterator[str]:
    for column in (name for name in interviews.columns if name.startswith(KEPT)):
        kept, species = pl.col(column), column.removeprefix(KEPT)
        empty = interviews.select("source").filter(
            interviews.select(kept.is_null() & kept.is_not_null().any().over(FISHERY)).to_series()
        )
        if empty.height:
            yield (
                f"{listed(empty['source'].head(3))}: {species} is empty ({empty.height:,} rows in"
                " all), but other interviews of that fishery give it. Write 0 if none were kept."
            )
        large = interviews.filter(kept > _MOST_FISH_PER_ANGLER * pl.col("anglers"))
        for source, fish in large.select("source", column).rows():
            yield f"{source}: {fish:g} {species} is more than this party can have kept. Correct it."


def fisheries_without_catches(strata: pl.DataFrame, series: pl.DataFrame) -> Iterator[str]:
    lacking = strata.join(series, on="fishery", how="anti", maintain_order="left")
    firsts = lacking.unique("fishery", keep="first", maintain_order=True)
    for row in firsts.select(*FISHERY, "source").iter_rows(named=True):
        yield f"{row['source']}: no interview gives the fish kept in {named(row)}. Add them."
