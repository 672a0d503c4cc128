"""A fishery's harvest, whose number and weight may come from different tables."""

import polars as pl

from analysis_py.analyses.fishery import FISHERY
from analysis_py.readers.findings import Findings, file_of
from analysis_py.readers.records.sample_plan import MEASURES, described
from analysis_py.schemas import conform

# How far the strata may sum from their fishery's harvest, as ages may.
_MOST_MISS = 0.01
# Each amount, and the columns that go with it.
_AMOUNTS = {
    "number": ("harvest_fish", "harvest_fish_se"),
    "weight": ("harvest_kg", "harvest_kg_se", "harvest_lb"),
}


def completed(harvest: pl.DataFrame, others: pl.DataFrame) -> pl.DataFrame:
    """A harvest gains the number or the weight that it lacked, with its error and its source."""
    others = conform(others, harvest.schema)
    rows = harvest.join(others, FISHERY, "left", nulls_equal=True, maintain_order="left")
    for what, columns in _AMOUNTS.items():
        gains = pl.col(columns[0]).is_null() & pl.col(f"{columns[0]}_right").is_not_null()
        gained = {name: pl.col(f"{name}_right") for name in columns}
        gained["source"] = pl.format(f"{{}}; {what} from {{}}", "source", "source_right")
        rows = rows.with_columns(
            pl.when(gains).then(value).otherwise(name).alias(name) for name, value in gained.items()
        )
    return rows.select(harvest.columns)


def with_surveyed(harvest: pl.DataFrame, surveyed: pl.DataFrame) -> pl.DataFrame:
    """A creel survey counts fish. A row of `harvest` that has only a weight adds theirs."""
    weights = harvest.filter(
        pl.col("harvest_fish").is_null(),
        pl.col("harvest_kg").is_not_null(),
        pl.struct(FISHERY).is_unique(),
    ).join(surveyed, on=FISHERY, how="semi", nulls_equal=True)
    others = harvest.join(weights, on=FISHERY, how="anti", nulls_equal=True, maintain_order="left")
    return pl.concat([others, completed(surveyed, weights)])


def with_strata_sums(
    harvest: pl.DataFrame, strata: pl.DataFrame, findings: Findings
) -> pl.DataFrame:
    """A fishery's strata give its harvest, where that has no row or lacks an amount."""
    sums = strata.group_by(FISHERY, maintain_order=True).agg(
        *(pl.when(pl.col(name).count() == pl.len()).then(pl.sum(name)) for name in MEASURES),
        *(pl.col(f"{name}_se").pow(2).sum().sqrt().replace(0, None) for name in MEASURES),
        source=file_of().first(),
    )
    both = harvest.join(sums, on=FISHERY, nulls_equal=True, suffix="_summed", maintain_order="left")
    for name in MEASURES:
        misses = (pl.col(f"{name}_summed") - pl.col(name)).abs() > _MOST_MISS * pl.col(name)
        findings.add_problems(
            f"{row['source_summed']}: the strata of {described(row)} sum to"
            f" {row[f'{name}_summed']:,.0f} in {name}, but the harvest is {row[name]:,.0f}"
            f" ({row['source']}). List every stratum, or correct one."
            for row in both.filter(misses).iter_rows(named=True)
        )
    new = sums.join(harvest, on=FISHERY, how="anti", nulls_equal=True)
    return pl.concat([completed(harvest, sums), conform(new, harvest.schema)])
