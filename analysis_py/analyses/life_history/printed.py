"""Natural mortality and generation time from the life history that a report prints."""

import polars as pl

from analysis_py.analyses.life_history.assessment import run
from analysis_py.errors import DataError
from analysis_py.schemas import INPUTS, Tables, table_of
from analysis_py.settings.life_history import GroupTraits, NaturalMortality, Settings

_ROUNDED = ("linf_mm", "growth_k", "age_50")
_CAVEAT = (
    "From the growth, maturity and maximum ages printed in {report_id}, with the Natural"
    " Mortality Tool's default weights. The report does not state its weights, and prints lower"
    " rates. The limits show how far the estimators disagree."
)


def mortality_from_printed(traits: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """The result tables, and `rounding`: how each input's rounding moves each composite."""
    results = [_of_stock(rows) for rows in traits.partition_by("stock_id")]
    return {name: pl.concat(each[name] for each in results) for name in results[0]}


def _of_stock(traits: pl.DataFrame) -> dict[str, pl.DataFrame]:
    about = traits.row(0, named=True)
    no_records = {name: table_of([], shape.columns) for name, shape in INPUTS.items()}

    def with_inputs_moved(roundings: dict[str, int]) -> dict[str, pl.DataFrame]:
        steps = pl.col("trait").replace_strict(roundings, default=0, return_dtype=pl.Int32)
        moved = traits.with_columns(pl.col("value") + steps * pl.col("rounding"))
        groups = moved.pivot("trait", index=["sex", "area"], values="value").to_dicts()
        settings = Settings(
            assessment_id=f"{about['stock_id']}_printed_life_history",
            stock_id=about["stock_id"],
            species=about["species"],
            lake=about["lake"],
            caveat=_CAVEAT.format(**about),
            natural_mortality=NaturalMortality(groups=tuple(GroupTraits(**g) for g in groups)),
        )
        return run(settings, no_records)

    def composites(roundings: dict[str, int]) -> pl.Series:
        return with_inputs_moved(roundings)["mortality_composite"]["natural_mortality"]

    results = with_inputs_moved({})
    as_printed = pl.col("natural_mortality")
    moves = [
        pl.concat_list(pl.lit(composites({name: sign})) - as_printed for sign in (-1, 1))
        for name in _ROUNDED
    ]
    rounding = pl.concat(results["mortality_composite"].select("area", move=each) for each in moves)
    return {**results, "rounding": rounding.with_columns(report_id=pl.lit(about["report_id"]))}


def with_printed(fitted: Tables, printed: Tables) -> dict[str, pl.DataFrame]:
    """The results of the assessments in settings files, and of these."""
    for reserved in printed["assessments"]["assessment_id"]:
        if reserved in fitted["assessments"]["assessment_id"]:
            raise DataError(f"The assessment id '{reserved}' is reserved. Give yours another.")
    return {name: pl.concat([frame, printed[name]]) for name, frame in fitted.items()}
