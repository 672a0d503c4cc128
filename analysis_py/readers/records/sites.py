"""The area that a packing shed or netting site lies in."""

from collections.abc import Collection, Iterable, Mapping

import polars as pl

from analysis_py.errors import suggestion
from analysis_py.readers.findings import Findings, listed
from analysis_py.readers.local_rules import local_rules


def known_areas() -> Mapping[str, Collection[str]]:
    """The areas of each lake whose sites are shipped."""
    areas = pl.col("area").unique(maintain_order=True)
    return dict(local_rules("sites").group_by("lake", maintain_order=True).agg(areas).rows())


def all_sites(user_sites: pl.DataFrame) -> pl.DataFrame:
    known = local_rules("sites")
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
