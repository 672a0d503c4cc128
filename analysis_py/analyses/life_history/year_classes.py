"""An area's year-class strength, from its aged fish or from a survey's catch at age."""

from typing import NamedTuple

import numpy as np
import polars as pl

from analysis_py.analyses.life_history.results import Group, require_fish
from analysis_py.errors import DataError
from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.life_history.loess import loess
from analysis_py.science.life_history.year_classes import year_class_strength
from analysis_py.settings.life_history import Settings, YearClasses


class _Catch(NamedTuple):
    rows: pl.DataFrame  # year, age, index_value
    where_absent: float
    basis: str


def add_year_classes_from_fish(
    group: Group, fish: pl.DataFrame, survey_at_age: pl.DataFrame, settings: Settings
) -> None:
    """Prefers the catch at age made from these fish's net sets, which knows of the empty sets."""
    options = settings.year_classes
    youngest, oldest = options.youngest_age, options.oldest_age
    in_range = int(fish["age"].floor().is_between(youngest, oldest).sum())
    surveys = fish["survey"].drop_nulls().unique()
    with group.attempt("year_class_strength", in_range) as cautions:
        require_fish(in_range, settings.min_fish, f"an age of {youngest} to {oldest}")
        names = surveys + "_count_arithmetic" + (f"_{group.area}" if group.area else "")
        from_sets = survey_at_age.filter(pl.col("series").is_in(names.to_list()))
        catch = (
            _series_catch(from_sets) if len(surveys) == 1 and from_sets.height else _counts(fish)
        )
        cautions += _add_strength(group, catch, options)
        if catch.basis == "fish":
            cautions.append("not every fish has a set_id, so counts are not corrected for effort")
        if len(surveys) > 1:
            cautions.append("several surveys are pooled, as sampled; set `survey` to choose one")


def add_year_classes_from_series(group: Group, rows: pl.DataFrame, options: YearClasses) -> None:
    with group.attempt("year_class_strength", None) as cautions:
        cautions += _add_strength(group, _series_catch(rows), options)


def _series_catch(rows: pl.DataFrame) -> _Catch:
    """A plus group mixes year classes, so it is left out."""
    name = rows["series"][0]
    if rows.select("year", "age").is_duplicated().any():
        raise DataError(f"Series '{name}' of survey_at_age has two rows for one year and age.")
    return _Catch(rows.filter(~pl.col("is_plus_group").fill_null(value=False)), np.nan, name)


def _counts(fish: pl.DataFrame) -> _Catch:
    per_set = not fish["set_id"].has_nulls()
    sets = pl.struct("survey", "area", "set_id").n_unique() if per_set else pl.lit(1)
    rows = (
        fish.drop_nulls(["year", "age"])
        .group_by("year", pl.col("age").floor().cast(pl.Int64))
        .len()
        .join(fish.group_by("year").agg(sets=sets), on="year")
        .with_columns(index_value=pl.col("len") / pl.col("sets"))
    )
    return _Catch(rows, 0, "fish_per_set" if per_set else "fish")


def _add_strength(group: Group, catch: _Catch, options: YearClasses) -> list[str]:
    """Adds the strengths, and returns any caution about them."""
    years = np.unique(catch.rows["year"].to_numpy())
    ages = np.arange(options.youngest_age, options.oldest_age + 1)
    given = {row[:2]: row[2] for row in catch.rows.select("year", "age", "index_value").rows()}
    table = [[given.get((year, age), catch.where_absent) for age in ages] for year in years]
    classes = year_class_strength(years, ages, np.array(table, dtype=float))

    columns = {
        "year_class": classes.year_classes,
        "strength": classes.strength,
        "ages_seen": classes.ages_seen,
    }
    labels, cautions = {"year_class_strength": classes.strength}, []
    try:
        trend = loess(classes.year_classes.astype(float), classes.strength, options.span)
    except NotEstimableError as error:
        cautions.append(f"no trend: {error}")
    else:
        columns |= {"trend": trend, "detrended": classes.strength - trend}
        labels["year_class_strength_detrended"] = classes.strength - trend
    group.add_columns("year_class_strength", columns, basis=catch.basis)
    for label, values in labels.items():
        group.add_columns(
            "estimates",
            {"year": classes.year_classes, "estimate": values},
            label=label,
            unit="z_score",
        )
    return cautions
