"""Rules between the rows of tag_releases and tag_recoveries."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.findings import Findings
from analysis_py.schemas import Tables

_RELEASE = ["stock_id", "release_year", "reward"]
# Longer than any walleye is known to have lived.
_MOST_YEARS_AT_LARGE = 40


def check_tags(tables: Tables, findings: Findings, *, are_releases_whole: bool) -> None:
    releases, recoveries = tables["tag_releases"], tables["tag_recoveries"]
    if releases.is_empty() and recoveries.is_empty():
        return
    for rows, name in ((releases, "released"), (recoveries, "recovered")):
        findings.add_problems(
            f"{source}, column '{name}': {count:g} is not a whole number. Give the tags as counted."
            for source, count in rows.filter(pl.col(name) % 1 != 0).select("source", name).rows()
        )
    findings.add_problems(_out_of_time(recoveries))
    if are_releases_whole:
        findings.add_problems(_beyond_their_release(releases, recoveries))


def _out_of_time(recoveries: pl.DataFrame) -> Iterator[str]:
    years = pl.col("recovery_year") - pl.col("release_year")
    for row in recoveries.filter(~years.is_between(0, _MOST_YEARS_AT_LARGE)).to_dicts():
        released, recovered = row["release_year"], row["recovery_year"]
        when = "before" if recovered < released else f"over {_MOST_YEARS_AT_LARGE} years after"
        yield (
            f"{row['source']}: a recovery in {recovered} is {when} its release in {released}."
            " Correct one of the years."
        )


def _beyond_their_release(releases: pl.DataFrame, recoveries: pl.DataFrame) -> Iterator[str]:
    """By year, and then by area where all of that year's releases have one."""
    by_area = releases.filter(pl.col("release_area").is_not_null().all().over(_RELEASE))
    placed = recoveries.drop_nulls("release_area").join(by_area, on=_RELEASE, how="semi")
    named = set()
    for key, rows in ((_RELEASE, recoveries), ([*_RELEASE, "release_area"], placed)):
        totals = releases.group_by(key).agg(pl.sum("released"), release=pl.first("source"))
        sums = rows.group_by(key, maintain_order=True).agg(pl.sum("recovered"), pl.first("source"))
        sums = sums.join(totals, on=key, how="left", maintain_order="left")
        for row in sums.filter(pl.col("recovered") > pl.col("released").fill_null(-1)).to_dicts():
            if (release := tuple(row[name] for name in _RELEASE)) in named:
                continue
            named.add(release)
            area = f" in {row['release_area']}" if "release_area" in row else ""
            tags = f"{'reward ' * row['reward']}tags of {row['stock_id']} from {release[1]}{area}"
            yield (
                f"{row['source']}: tag_releases has no {tags}. Correct the row, or add the release."
                if row["released"] is None
                else f"{row['source']}: {row['recovered']:,.0f} {tags} were recovered in all, but"
                f" {row['released']:,.0f} released ({row['release']}). Correct one."
            )
