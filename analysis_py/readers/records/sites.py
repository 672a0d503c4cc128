"""The area that a packing shed or netting site lies in."""

from collections.abc import Iterable

import polars as pl

from analysis_py.errors import suggestion
from analysis_py.readers.findings import Findings, listed

# From Lake Manitoba Fish Stock Assessment 2023: the Narrows' sheds, and the index netting sites.
LAKE_MANITOBA = {
    "north": ("manipogo", "steeprock", "steep_rock"),
    "narrows": ("eddystone", "vogar", "narrows", "the_narrows"),
    "south": ("lundar", "whitemud"),
}


def all_sites(user_sites: pl.DataFrame) -> pl.DataFrame:
    known = pl.DataFrame(
        {"lake": "manitoba", "site": site, "area": area}
        for area, sites in LAKE_MANITOBA.items()
        for site in sites
    )
    return pl.concat([known, user_sites.select(known.columns)]).unique(
        ["lake", "site"], keep="last", maintain_order=True
    )


def report_unknown_sites(
    unknown: Iterable[tuple[str, str, str]], user_sites: pl.DataFrame, findings: Findings
) -> None:
    """Takes (file, lake, site). A user who lists a lake's sites must list them all."""
    problems, unlisted = [], []
    for file, lake, site in sorted(set(unknown)):
        if lake in user_sites["lake"]:
            problems.append(
                f"{file}: '{site}' is not in the sites table."
                f"{suggestion(site, all_sites(user_sites)['site'])} Add it there, with its area."
            )
        else:
            unlisted.append((file, site))
    findings.add_problems(problems)
    if unlisted:
        findings.warnings.append(
            f"{unlisted[0][0]}: no area is known for {listed(site for _, site in unlisted)}, so"
            " they count for the whole lake but in no area. A sites table can give their areas."
        )
