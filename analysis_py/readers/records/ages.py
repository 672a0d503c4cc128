"""The code for a fish that was not aged, which means the same in every table."""

import polars as pl

from analysis_py.readers.findings import Findings

# This and anything above it, such as 999.
NOT_AGED = 99

_OF_FISH = {"fish": "age", "mean_age": "mean_age_years"}
_OF_CATCHES = ("harvest_at_age", "survey_at_age")


def without_age_codes(name: str, rows: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """The table's rows, with an unknown age in place of the code."""
    if name in _OF_CATCHES and NOT_AGED - 1 not in rows["age"]:
        findings.add_problems(
            f"{source}: an age of {age} stands for fish that were not aged. Share them among the"
            " other ages, and delete this one."
            for source, age in rows.filter(pl.col("age") >= NOT_AGED).select("source", "age").rows()
        )
    if name not in _OF_FISH:
        return rows
    age = pl.col(_OF_FISH[name])
    if (coded := rows.filter(age >= NOT_AGED)).height:
        ages = "1 age was" if coded.height == 1 else f"{coded.height:,} ages were"
        findings.warnings.append(
            f"{coded['source'][0]}: an age of {NOT_AGED} or more means not aged, so {ages} taken as"
            " unknown."
        )
    return rows.with_columns(pl.when(age < NOT_AGED).then(age))
