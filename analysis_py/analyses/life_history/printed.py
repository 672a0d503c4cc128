"""Natural mortality and generation time from the life history that Manitoba's report prints."""

from itertools import product

import polars as pl

from analysis_py.analyses.life_history.assessment import run
from analysis_py.errors import DataError
from analysis_py.schemas import INPUTS, Tables, table_of
from analysis_py.settings.life_history import GroupTraits, NaturalMortality, Settings

ASSESSMENT_ID = "manitoba_walleye_printed_life_history"

_AREAS = ("north", "narrows", "south")
_CELL_OF = {
    "max_age": "{area}/max_age_used",
    "temperature_c": "{area}/temperature_c",
    "linf_mm": "female/{area}/linf_estimate",
    "growth_k": "female/{area}/growth_k_estimate",
    "age_50": "age_50/female/{area}_estimate",
}
_ROUNDED = ("linf_mm", "growth_k", "age_50")
_CAVEAT = (
    "From the growth, maturity and maximum ages printed in manitoba-2023, with the Natural"
    " Mortality Tool's default weights. The report does not state its weights, and prints lower"
    " rates. The limits show how far the estimators disagree."
)


def mortality_from_printed(cells: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """The result tables, and `rounding`: how far the inputs' rounding can move each composite."""
    printed = {row["cell"]: row for row in cells.select("cell", "value", "rounding").to_dicts()}
    no_records = {name: table_of([], shape.columns) for name, shape in INPUTS.items()}

    def with_inputs_moved(roundings: dict[str, int]) -> dict[str, pl.DataFrame]:
        groups = []
        for area in _AREAS:
            inputs = {name: printed[cell.format(area=area)] for name, cell in _CELL_OF.items()}
            traits = {
                name: cell["value"] + roundings.get(name, 0) * cell["rounding"]
                for name, cell in inputs.items()
            }
            groups.append(GroupTraits(sex="female", area=area, **traits))
        settings = Settings(
            assessment_id=ASSESSMENT_ID,
            stock_id="manitoba_walleye",
            species="walleye",
            lake="manitoba",
            caveat=_CAVEAT,
            natural_mortality=NaturalMortality(groups=tuple(groups)),
        )
        return run(settings, no_records)

    corners = pl.concat(
        with_inputs_moved(dict(zip(_ROUNDED, signs, strict=True)))["mortality_composite"]
        for signs in product((-1, 1), repeat=len(_ROUNDED))
    )
    rounding = corners.group_by("area", maintain_order=True).agg(
        least=pl.col("natural_mortality").min(), most=pl.col("natural_mortality").max()
    )
    return {**with_inputs_moved({}), "rounding": rounding}


def with_printed(fitted: Tables, printed: Tables) -> dict[str, pl.DataFrame]:
    """The results of the assessments in settings files, and of this one."""
    if ASSESSMENT_ID in fitted["assessments"]["assessment_id"]:
        raise DataError(f"The assessment id '{ASSESSMENT_ID}' is reserved. Give yours another.")
    return {name: pl.concat([frame, printed[name]]) for name, frame in fitted.items()}
