"""What surveys and fisheries share about ages: the code for "not aged", and the key's table."""

import polars as pl

from analysis_py.readers.findings import Findings

# This and anything above it, such as 999.
NOT_AGED = 99

_OF_FISH = {"fish": "age", "fishery_samples": "age", "mean_age": "mean_age_years"}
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


def length_span(lower_mm: pl.Expr) -> pl.Expr:
    """'300-324', for a class of the width class_mm."""
    upper_mm = (lower_mm + pl.col("class_mm")).ceil() - 1
    span = pl.format("{}-{}", lower_mm.ceil().cast(pl.Int64), upper_mm.cast(pl.Int64))
    return pl.when(lower_mm >= 0).then(span).otherwise(pl.lit("unknown"))


def key_table(key: pl.DataFrame) -> pl.DataFrame:
    """Rows of age_key.sql with their class_mm, as age_keys has them."""

    def in_mm(name: str, offset: int = 0) -> pl.Expr:
        return pl.when(pl.col("length_class") >= 0).then(
            (pl.col(name) + offset) * pl.col("class_mm")
        )

    return key.sort("key_id", "length_class", "age").with_columns(
        pl.col("share").round(12),
        length_mm=in_mm("length_class"),
        aged_from_mm=in_mm("first_class"),
        aged_below_mm=in_mm("last_class", 1),
    )
