"""The index fish at age, by the surveys' age-length key, and the error that the key brings.

readers/records/sql/key_classes.sql has the same rule, for the raw index. It is applied again here
because the key's error must be traced to the fish that were aged. A test holds the two together.
"""

from dataclasses import dataclass

import polars as pl

from analysis_py.analyses.gill_net_selectivity.records import Netting

_NEAR_SHARE_OF_LENGTH = 0.2
_NO_LENGTH = -1
_CLASS = ["year", "key_class"]
_AGED = pl.col("aged_fish")


@dataclass(frozen=True)
class AgedCatch:
    """`row` is a position in the netting's catches."""

    # An unaged row is repeated for each age of its key_class. If it has no key, its age is null.
    rows: pl.DataFrame
    # For each key_class that has unaged fish, the aged rows that serve it.
    key: pl.DataFrame

    def errors(self, amounts: pl.DataFrame, unit: str) -> pl.DataFrame:
        """What each `unit`, a set or a row, adds to the error of the sums of `amount` by age.

        That is its own amount, and what its aged fish move among the ages of the unaged ones. For
        independent fish, the second gives the key's variance of Quinn and Deriso (1999).
        """
        keyed = amounts.drop_nulls(["key_class", "age"]).group_by(*_CLASS, "age")
        at_stake = keyed.agg(pl.sum("amount")).sort(*_CLASS, "age")
        in_key = _AGED.sum().over(_CLASS)
        key = self.key.with_columns(
            of_age=_AGED / _AGED.sum().over(*_CLASS, "age"),
            of_key=_AGED / in_key,
            unbiased=(in_key / (in_key - 1).clip(1)).sqrt(),
        )
        moved = pl.col("amount") * pl.col("unbiased")
        towards = key.join(at_stake, on=[*_CLASS, "age"], maintain_order="left")
        away = key.drop("age").join(at_stake, on=_CLASS, maintain_order="left")
        parts = (
            amounts.select(unit, "age", error="amount"),
            towards.select(unit, "age", error=moved * pl.col("of_age")),
            away.select(unit, "age", error=-moved * pl.col("of_key")),
        )
        return pl.concat(parts).group_by(unit, "age", maintain_order=True).agg(pl.sum("error"))


def aged_catch(netting: Netting) -> AgedCatch:
    rows = netting.catches.with_row_index("row").select(
        *("row", "set", "year", "gang", "length_class", "catch_fish"),
        pl.col("age").floor().cast(pl.Int32),
        aged_fish=pl.when(pl.col("age").is_not_null()).then("measured_fish").otherwise(0.0),
        # A catch that was only counted has no class, and gets no age.
        key_class=(pl.col("length_mm") / netting.key_class_mm)
        .floor()
        .fill_null(pl.when(pl.col("measured_fish") > 0).then(_NO_LENGTH)),
    )
    aged, unaged = rows.drop_nulls("age"), rows.filter(pl.col("age").is_null()).drop("age")
    key = _key(unaged, aged.filter(_AGED > 0))
    shares = key.group_by(*_CLASS, "age").agg(_AGED.sum()).sort(*_CLASS, "age")
    shares = shares.select(*_CLASS, "age", share=_AGED / _AGED.sum().over(_CLASS))
    keyed = unaged.join(shares, on=_CLASS, how="left", maintain_order="left_right").with_columns(
        pl.col("catch_fish") * pl.col("share").fill_null(1)
    )
    return AgedCatch(pl.concat([aged.drop("key_class"), keyed.drop("share")], how="diagonal"), key)


def _key(unaged: pl.DataFrame, aged: pl.DataFrame) -> pl.DataFrame:
    """The nearest aged classes serve, if they are near. Without a length, all of the year's do."""
    aged = aged.select("row", "set", "year", "age", "aged_fish", aged_class="key_class")
    served, serving = pl.col("key_class"), pl.col("aged_class")
    step = pl.when(served != _NO_LENGTH, serving != _NO_LENGTH).then((served - serving).abs())
    is_near = (step <= (_NEAR_SHARE_OF_LENGTH * (served + 0.5)).clip(1)).fill_null(value=True)
    pairs = (
        unaged[_CLASS].drop_nulls().unique().join(aged["year", "aged_class"].unique(), on="year")
    )
    pairs = pairs.filter(step.eq_missing(step.min().over(_CLASS)), is_near)
    return pairs.join(aged, on=["year", "aged_class"]).sort(*_CLASS, "row")
