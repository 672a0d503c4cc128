"""A report's values that hold beyond the year that they are dated."""

import polars as pl

LIMITS = ("unfished_spawning_biomass", "b_msy")
RICKER = ("ricker_log_alpha", "ricker_beta", "ricker_sigma")
REFERENCE_LABELS = ("f_msy", *LIMITS, "unfished_spawning_biomass_log_sd", *RICKER)
BIOLOGY_BY_AGE = ("weight", "catch_weight", "maturity")
_STANDING = (*REFERENCE_LABELS, "limit_spawning_biomass", "natural_mortality", *BIOLOGY_BY_AGE)


def brought_to(year: int, of_report: pl.DataFrame) -> tuple[pl.DataFrame, str | None]:
    """One stock's rows, and a note of those that are dated `year` for want of any that are.

    They are a label's latest earlier ones, or else its first later ones.
    """
    is_usable = pl.col("age").is_not_null() | ~pl.col("label").is_in(BIOLOGY_BY_AGE)
    usable, moved = of_report.filter(is_usable), []
    for label in _STANDING:
        years = usable.filter(label=label)["year"].fill_null(year).to_list()
        if years and year not in years:
            nearest = max((each for each in years if each < year), default=min(years))
            is_moved = (pl.col("label") == label) & (pl.col("year") == nearest)
            of_report = of_report.with_columns(year=pl.when(is_moved).then(year).otherwise("year"))
            moved.append(f"{label} of {nearest}")
    note = f"The report's values of another year are used for {year}: {', '.join(moved)}."
    return of_report, note if moved else None
