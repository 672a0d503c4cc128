"""The survey's catch as a gang that held every length equally would have taken it."""

import numpy as np
import polars as pl
from scipy.special import stdtrit

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.gill_net_selectivity.curves import Curve
from analysis_py.analyses.gill_net_selectivity.key import AgedCatch
from analysis_py.analyses.gill_net_selectivity.records import Netting
from analysis_py.analyses.results import Results, on_log_scale
from analysis_py.science.arrays import Floats
from analysis_py.science.optimiser import differences

_FISH = pl.col("catch_fish")
_WIDEST_USUAL_GANGS = 1.5
_LARGEST_USUAL_SHARE_LIMITED = 0.05


def correction(curve: Curve, at: Floats, least: float) -> Floats:
    """What a fish is multiplied by, by gang and length class."""
    return 1 / np.maximum(curve.gangs(at)[:-1], least)


def add_index(curve: Curve, aged: AgedCatch, least: float, results: Results) -> None:
    netting, caught = curve.netting, aged.rows
    sets = _usable_sets(netting, results)
    if sets.is_empty():
        return
    rows = caught.join(sets["set", "weight"], on="set", maintain_order="left")
    rows = _corrected(rows, curve, least, results)
    # Each fish counts once in the total, whose age is null, and once at its age.
    rows = pl.concat([rows.with_columns(age=pl.lit(None, pl.Int32)), rows.drop_nulls("age")])
    slopes = [name for name in rows.columns if name.startswith("slope")]
    sums = rows.group_by("year", "age", maintain_order=True).agg(pl.sum("amount", *slopes))
    sds = _sds_between_sets(aged.errors(rows, "set"), sets)
    found = {
        (year, age): (index, np.hypot(sds[year, age], of_curve))
        for (year, age, index), of_curve in zip(
            sums["year", "age", "amount"].rows(), curve.sd(sums[slopes].to_numpy()), strict=True
        )
    }
    ages = caught["age"].drop_nulls().unique().to_list()
    strata = sets.group_by("year", "stratum").agg(sets=pl.len().cast(pl.Float64))
    for (year,), of_year in strata.sort("year").group_by("year", maintain_order=True):
        # A stratum of one set has no variance, so neither has its year.
        freedom = (of_year["sets"] - 1).sum() if (of_year["sets"] > 1).all() else np.nan
        quantile, fish = stdtrit(freedom, 0.975), caught.filter(year=year)
        listed: list[int | None] = [None]
        if sample := float(fish["aged_fish"].sum()):
            results.estimate("net_aged_fish", "fish", sample, year=year, fleet=netting.survey)
            # An age is not known to be absent if some fish have none.
            every = range(min(ages), max(ages) + 1)
            listed += [a for a in every if (year, a) in found or not fish["age"].has_nulls()]
        for age in listed:
            index, sd = found.get((year, age), (0, 0))
            value = on_log_scale(index, sd if freedom > 0 else np.nan, quantile)
            stratum = {"year": year, "age": age, "fleet": netting.survey}
            results.estimate("corrected_index", "fish_per_set", value, **stratum)
    _remark_on_index(netting, caught.join(sets, on="set", how="semi"), strata, results)


def _sds_between_sets(errors: pl.DataFrame, sets: pl.DataFrame) -> dict[tuple, float]:
    """By year and age. A set without a row at some age counts as 0 there."""
    error, n = pl.col("error"), pl.first("sets")
    sets = sets.select("set", "year", "stratum", sets=pl.len().over("year", "stratum"))
    sds = (
        errors.join(sets, on="set", maintain_order="left")
        .group_by("year", "age", "stratum", maintain_order=True)
        .agg(variance=((error**2).sum() - error.sum() ** 2 / n) * n / (n - 1).clip(1))
        .group_by("year", "age")
        .agg(pl.sum("variance").clip(0).sqrt())
    )
    return {(year, age): sd for year, age, sd in sds.rows()}


def _usable_sets(netting: Netting, results: Results) -> pl.DataFrame:
    """Those of the years that can have an index, each with what one of its fish adds to it."""
    sets, catches, notes = netting.sets, netting.catches, results.remarks.notes
    unlisted = set(sets.filter(pl.col("set_share").is_null())["year"])
    is_unknown = _FISH.is_null().any() | pl.col("length_class").is_null().all()
    unknown = set(catches.filter(is_unknown.over("year"))["year"]) - unlisted
    for years, reason in (
        (unlisted, "net_sets, with every stratum and empty set"),
        (unknown, "counts and lengths"),
    ):
        if years:
            notes.append(f"A corrected index for {year_ranges(years)} needs {reason}.")
    share = pl.col("set_share")
    return sets.filter(~pl.col("year").is_in([*unlisted, *unknown])).with_columns(
        weight=share / share.sum().over("year") / pl.col("set_effort").fill_null(1)
    )


def _corrected(rows: pl.DataFrame, curve: Curve, least: float, results: Results) -> pl.DataFrame:
    """With what each row adds to the index, and how that moves with each parameter of the curve."""
    place = rows["gang"].to_numpy(), rows["length_class"].fill_null(0).to_numpy()
    slopes = differences(lambda at: correction(curve, at, least), curve.at)[place]
    factors = {"amount": correction(curve, curve.at, least)[place]}
    factors |= {f"slope_{n}": column for n, column in enumerate(slopes.T)}
    has_length, rate = pl.col("length_class").is_not_null(), _FISH * pl.col("weight")

    def corrected(name: str) -> pl.Expr:
        usual = (rate * pl.col(name)).filter(has_length).sum() / rate.filter(has_length).sum()
        return (rate * pl.when(has_length).then(name).otherwise(usual.over("year"))).alias(name)

    rows = rows.with_columns(**factors)
    if limited := rows.filter(has_length, pl.col("amount") >= 1 / least)["catch_fish"].sum():
        is_many = limited > _LARGEST_USUAL_SHARE_LIMITED * float(rows["catch_fish"].sum())
        (results.remarks.warnings if is_many else results.remarks.notes).append(
            f"{limited:,.0f} fish are of lengths whose selectivity is below least_selectivity, so"
            f" they are multiplied by only {1 / least:.3g} and the index is too low at their ages."
        )
    return rows.with_columns(map(corrected, factors))


def _remark_on_index(
    netting: Netting, caught: pl.DataFrame, strata: pl.DataFrame, results: Results
) -> None:
    warnings = results.remarks.warnings
    if unmeasured := caught.filter(pl.col("length_class").is_null())["catch_fish"].sum():
        warnings.append(
            f"{unmeasured:,.0f} fish have no length, and get their year's mean correction."
        )
    unplaced = caught.filter(pl.col("age").is_null(), pl.col("age").count().over("year") > 0)
    if unplaced.height:
        warnings.append(
            f"{unplaced['catch_fish'].sum():,.0f} fish of {year_ranges(unplaced['year'])} are not"
            " measured or are far from every aged length, so they are in the index but at no age."
        )
    if lone := strata.filter(sets=1)["year"].to_list():
        warnings.append(
            f"The corrected index has no SD in {year_ranges(lone)}: a stratum has one set."
        )
    sizes = netting.sets.with_columns(size=netting.effort.sum(axis=1)[netting.sets["gang"]])
    yearly = sizes.group_by("year").agg(pl.mean("size"))["size"].to_numpy()
    if yearly.max() > _WIDEST_USUAL_GANGS * yearly.min():
        warnings.append(
            f"A set's effort in mesh_effort runs from {yearly.min():g} to {yearly.max():g} over the"
            " years, and the index is divided by it. It must be of one set, not the year's total."
        )
