"""Catch rates, mean age and age composition, by fishery and pooled by the reports' rules."""

from collections.abc import Iterable, Sequence

import polars as pl

ALWAYS = ("species", "lake", "year")
STRATA = ("management_unit", "agency", "gear")
FISHERY = (*ALWAYS, *STRATA)

# Each level, and the strata that it keeps apart. Efforts of different gears cannot be added.
ONE_GEAR_LEVELS = {
    "fishery": STRATA,
    "unit": ("management_unit", "gear"),
    "agency": ("agency", "gear"),
    "lake": ("gear",),
}
LEVELS = {**ONE_GEAR_LEVELS, "unit_all_gears": ("management_unit",), "lake_all_gears": ()}

# The reports print no pooled mean age for 2020, when the main sport fisheries were not aged, but
# do pool around a small fishery's missing value.
_MOST_HARVEST_UNSAMPLED = 0.1


def catch_per_effort(harvest: pl.DataFrame, effort: pl.DataFrame) -> pl.DataFrame:
    """Harvest over effort. A pool leaves out harvest that has no matching effort."""
    matched = (
        _in_usual_unit(harvest)
        .join(effort.select(*FISHERY, "effort", "effort_unit"), on=FISHERY, nulls_equal=True)
        .filter(pl.col("effort") > 0)
    )
    angler_hours_only = matched.filter(pl.col("effort_unit") != "rod_hours")
    pools = [
        _pooled(
            matched if "agency" in kept else angler_hours_only,
            level,
            ("harvest_unit", "effort_unit"),
            [pl.col("harvest", "effort").sum()],
        )
        for level, kept in ONE_GEAR_LEVELS.items()
    ]
    return _in_order(
        pools,
        cpue=pl.col("harvest") / pl.col("effort"),
        unit=pl.format("{}_per_{}", "harvest_unit", pl.col("effort_unit").str.replace("s$", "")),
        harvest="harvest",
        harvest_unit="harvest_unit",
        effort="effort",
        effort_unit="effort_unit",
    )


def age_composition(harvest_at_age: pl.DataFrame) -> pl.DataFrame:
    """Each age's share of the harvest that was aged."""
    pools = []
    for level, kept in LEVELS.items():
        pool = [*ALWAYS, *kept]
        # A pool cannot tell apart ages that one of its fisheries lumps together.
        plus_age = pl.col("age").filter("is_plus_group").min().over(pool)
        lumped = harvest_at_age.with_columns(
            age=pl.min_horizontal("age", plus_age),
            is_plus_group=(pl.col("age") >= plus_age).fill_null(value=False),
        )
        fish = pl.col("harvest_fish")
        total = fish.sum().over(pool)
        pools.append(
            _pooled(
                lumped, level, ("age", "is_plus_group"), [_sum_unless_unknown(fish)]
            ).with_columns(
                share=pl.when(total > 0, fish.is_not_null().all().over(pool)).then(fish / total)
            )
        )
    return _in_order(
        pools, age="age", is_plus_group="is_plus_group", harvest_fish="harvest_fish", share="share"
    )


def pooled_mean_age(
    mean_age: pl.DataFrame,
    harvest: pl.DataFrame,
    harvest_at_age: pl.DataFrame,
    effort: pl.DataFrame,
) -> pl.DataFrame:
    """Each fishery's mean age, and pooled means weighted by the fish harvested that were aged.

    As in the reports, a gear's lakewide mean weighs each unit by its whole harvest, aged or not,
    and a fishery measured in rod hours is not pooled with other agencies'.
    """
    fisheries = _mean_age_by_fishery(mean_age, harvest, harvest_at_age)
    in_rod_hours = effort.filter(pl.col("effort_unit") == "rod_hours")
    age, fish = pl.col("mean_age"), pl.col("harvest_fish")
    across_agencies = fisheries.join(
        in_rod_hours.select(*FISHERY, apart=pl.lit(value=True)),
        on=FISHERY,
        how="left",
        nulls_equal=True,
    ).with_columns(pl.when(pl.col("apart").is_null()).then(pl.col("mean_age", "is_usually_aged")))
    aged_fish = fish.filter(age.is_not_null()).sum()
    missed_fish = fish.filter(age.is_null() & pl.col("is_usually_aged")).sum()
    unit = (*ALWAYS, "management_unit", "gear")

    pools = []
    for level, kept in LEVELS.items():
        rows = fisheries if "agency" in kept else across_agencies
        weight = fish * fish.sum().over(unit) / aged_fish.over(unit) if level == "lake" else fish
        rows = rows.with_columns(weight=pl.when(age.is_not_null(), fish > 0).then(weight))
        measures = [
            pl.when(pl.len() == 1)
            .then(age.first())
            .when(aged_fish > 0, missed_fish <= _MOST_HARVEST_UNSAMPLED * fish.sum())
            .then((age * pl.col("weight")).sum() / pl.col("weight").sum())
            .alias("mean_age"),
            pl.col("is_lower_bound").any(),
            (missed_fish == 0).alias("is_complete"),
            pl.when(aged_fish > 0).then(aged_fish).alias("harvest_fish"),
        ]
        pools.append(_pooled(rows, level, (), measures))
    return _in_order(
        pools,
        mean_age="mean_age",
        unit=pl.lit("years"),
        is_lower_bound="is_lower_bound",
        is_complete="is_complete",
        harvest_fish="harvest_fish",
    ).filter(age.is_not_null())


def long_term_means(
    harvest: pl.DataFrame, effort: pl.DataFrame, cpue: pl.DataFrame, mean_age: pl.DataFrame
) -> pl.DataFrame:
    """The plain mean of each yearly series, with the years that it covers."""
    harvests = _in_usual_unit(harvest, keep_unknown=True).rename({"harvest_unit": "unit"})
    efforts = effort.rename({"effort_unit": "unit"})
    yearly = {
        "harvest": [_totals(harvests, level, "harvest") for level in ONE_GEAR_LEVELS],
        "effort": [_totals(efforts, level, "effort") for level in ONE_GEAR_LEVELS],
        "cpue": [cpue],
        "mean_age": [mean_age.filter(~pl.col("is_lower_bound"))],
    }
    series = pl.concat(
        _in_order(pools, measure=pl.lit(measure), value=measure, unit="unit")
        for measure, pools in yearly.items()
    )
    keys = ["species", "lake", "measure", "level", *STRATA, "unit"]
    return (
        series.drop_nulls("value")
        .group_by(keys)
        .agg(
            mean=pl.col("value").mean().round_sig_figs(12),
            first_year=pl.col("year").min(),
            last_year=pl.col("year").max(),
            year_count=pl.len().cast(pl.Int32),
            years="year",
        )
        .with_columns(pl.col("years").map_elements(year_ranges, return_dtype=pl.String))
        .sort(keys)
    )


def year_ranges(years: Iterable[int]) -> str:
    """'1975-2004, 2015-2025'."""
    present = set(years)
    firsts = sorted(year for year in present if year - 1 not in present)
    lasts = sorted(year for year in present if year + 1 not in present)
    return ", ".join(
        str(first) if first == last else f"{first}-{last}"
        for first, last in zip(firsts, lasts, strict=True)
    )


def _in_usual_unit(harvest: pl.DataFrame, *, keep_unknown: bool = False) -> pl.DataFrame:
    """Harvest in fish or in kg, whichever the species is mostly recorded in for that lake.

    A row that lacks the usual one keeps the other, and its unit says so.
    """
    fish, kg = pl.col("harvest_fish"), pl.col("harvest_kg")
    usually_fish = (fish.count() >= kg.count()).over("species", "lake")
    in_fish = (usually_fish & kg.is_null()) | (fish.is_not_null() & (usually_fish | kg.is_null()))
    rows = harvest.select(
        *FISHERY,
        harvest=pl.when(in_fish).then(fish).otherwise(kg),
        harvest_unit=pl.when(in_fish).then(pl.lit("fish")).otherwise(pl.lit("kg")),
    )
    return rows if keep_unknown else rows.drop_nulls("harvest")


def _mean_age_by_fishery(
    mean_age: pl.DataFrame, harvest: pl.DataFrame, harvest_at_age: pl.DataFrame
) -> pl.DataFrame:
    """The reported mean, or else that of the age composition, which a plus group makes too low."""
    fish = pl.col("harvest_fish")
    composed = (
        harvest_at_age.group_by(FISHERY)
        .agg(
            composed_age=(pl.col("age") * fish).sum() / fish.sum(),
            composed_fish=_sum_unless_unknown(fish),
            has_plus_fish=fish.filter("is_plus_group").sum() > 0,
        )
        .filter(pl.col("composed_fish") > 0)
    )
    reported, has_plus_fish = pl.col("mean_age_years"), pl.col("has_plus_fish")
    recently_aged = pl.sum_horizontal(reported.is_not_null().shift(back) for back in (1, 2, 3))
    # A lower bound is not mixed with the true means of the same year.
    is_lower_bound = has_plus_fish & (reported.count().over(ALWAYS) == 0)
    return (
        mean_age.select(*FISHERY, reported, is_listed=pl.lit(value=True))
        .join(composed, on=FISHERY, how="full", nulls_equal=True, coalesce=True)
        .join(
            harvest.select(*FISHERY, fish).drop_nulls("harvest_fish"),
            on=FISHERY,
            how="full",
            nulls_equal=True,
            coalesce=True,
        )
        .select(
            *FISHERY,
            mean_age=pl.coalesce(
                reported, pl.when(is_lower_bound | ~has_plus_fish).then("composed_age")
            ),
            is_lower_bound=is_lower_bound.fill_null(value=False),
            is_usually_aged=pl.col("is_listed").is_not_null()
            | (recently_aged.over("species", "lake", *STRATA, order_by="year") >= 2),
            harvest_fish=pl.coalesce(fish, "composed_fish"),
        )
        .sort(FISHERY)
    )


def _sum_unless_unknown(values: pl.Expr) -> pl.Expr:
    return pl.when(values.null_count() == 0).then(values.sum())


def _totals(frame: pl.DataFrame, level: str, column: str) -> pl.DataFrame:
    return _pooled(frame, level, ("unit",), [_sum_unless_unknown(pl.col(column))])


def _pooled(
    frame: pl.DataFrame, level: str, also_by: Sequence[str], measures: Sequence[pl.Expr]
) -> pl.DataFrame:
    """The measures at one level; a stratum that the level pools is null."""
    kept = LEVELS[level]
    return (
        frame.sort(FISHERY)
        .group_by(*ALWAYS, *kept, *also_by)
        .agg(measures)
        .with_columns(
            *(pl.lit(None, frame.schema[name]).alias(name) for name in STRATA if name not in kept),
            level=pl.lit(level),
        )
    )


def _in_order(pools: Sequence[pl.DataFrame], **columns: pl.Expr | str) -> pl.DataFrame:
    table = pl.concat(pool.select(*ALWAYS, "level", *STRATA, **columns) for pool in pools)
    return table.sort(table.columns)
