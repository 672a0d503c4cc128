"""Weight and maturity at age from a stock's own fish, for models that would assume them."""

import polars as pl

from analysis_py.analyses.life_history.records import screen
from analysis_py.analyses.stock import Stock
from analysis_py.errors import DataError
from analysis_py.schemas import INPUTS, conform

MIN_FISH_AT_AGE = 5


def biology_from_fish(stock: Stock, fish: pl.DataFrame) -> pl.DataFrame:
    """biology_at_age rows for all years: mean weight, and the share of females that are mature.

    Flagged values are left out, and an age with too few fish gets no value. Where no fish of
    known maturity is sexed, maturity is that of them all.
    """
    aged = screen(stock.sampled_rows(fish)).fish.drop_nulls("age")
    has_sexes = aged.drop_nulls(["sex", "mature"]).height > 0
    mature = pl.when(pl.col("sex") == "female").then("mature") if has_sexes else pl.col("mature")

    def mean_of(values: pl.Expr) -> pl.Expr:
        return pl.when(values.count() >= MIN_FISH_AT_AGE).then(values.mean().round(9))

    at_age = (
        aged.group_by(pl.col("age").floor())
        .agg(weight_kg=mean_of(pl.col("weight_g") / 1000), maturity=mean_of(mature))
        .filter(pl.any_horizontal(pl.col("weight_kg", "maturity").is_not_null()))
        .with_columns(stock_id=pl.lit(stock.stock_id), source=pl.lit("the fish table"))
        .sort("age")
    )
    if at_age.is_empty():
        raise DataError(
            f"The assumption biology_from_fish is 1 for '{stock.stock_id}', but no age has"
            f" {MIN_FISH_AT_AGE} of its fish with a weight or a maturity. Add such fish to the"
            " fish table, or set the assumption to 0."
        )
    return conform(at_age, INPUTS["biology_at_age"].columns)
