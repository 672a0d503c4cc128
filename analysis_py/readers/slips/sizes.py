"""Lengths and weights that no fish has.

Where most of a file's fish of a species and year are so, the heading has the wrong unit, and the
run stops. A single such fish only gets a warning: the life-history analysis leaves it out.
"""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from analysis_py.readers.findings import file_of
from analysis_py.readers.local_rules import local_rules
from analysis_py.readers.slips.doubts import Confirmations, Doubt, shown, subject_of
from analysis_py.schemas import NUMBER, Row, Tables, conform

# Fulton's K is near 1 for most fish, and 0.15 for an eel. A wrong unit moves it 25-fold or more.
_POSSIBLE_FULTON_K = (0.05, 100)
_FEWEST_FOR_CONDITION = 3
_SHORTEST_LARVA_MM = 2
_ADULT_AGES = (2, 50)


class _Rule(NamedTuple):
    column: str
    # Null for a fish that the rule cannot judge.
    is_broken: pl.Expr
    fault: str
    fewest_to_stop: int = 1
    # Single fish that break it are named by the catch rates and the life-history analysis.
    is_of_files: bool = False


_LENGTH, _WEIGHT = pl.col("length_mm"), pl.col("weight_g")
_RULES = (
    _Rule("length_mm", pl.col("longest_mm") < _LENGTH, "{length} mm is too long for any {species}"),
    _Rule("weight_g", pl.col("heaviest_g") < _WEIGHT, "{weight} g is too heavy for any {species}"),
    _Rule("length_mm", _LENGTH < _SHORTEST_LARVA_MM, "{length} mm is too short for any fish"),
    _Rule(
        "length_mm",
        pl.when(pl.col("age").is_between(*_ADULT_AGES)).then(pl.col("shortest_adult_mm") > _LENGTH),
        "{length} mm is too short for any {species} of age {age:g}",
    ),
    _Rule(
        "weight_g",
        ~(1e5 * _WEIGHT / _LENGTH**3).is_between(*_POSSIBLE_FULTON_K),
        "no fish of {length} mm weighs {weight} g",
        _FEWEST_FOR_CONDITION,
        is_of_files=True,
    ),
)
_GROUP = ("file", "species", "lake", "year")


def size_doubts(tables: Tables, stocks: pl.DataFrame, confirmed: Confirmations) -> Iterator[Doubt]:
    for fish in _measured(tables, stocks):
        for rule in _RULES:
            if not fish.select(rule.is_broken.any()).item():
                continue
            groups = _judged(fish, rule)
            for group in groups.iter_rows(named=True):
                subject = subject_of(rule.column, *(group[name] for name in _GROUP[1:]))
                is_doubted = group["broken"] > (group["judged"] / 2 if rule.is_of_files else 0)
                if is_doubted and not confirmed.holds(subject, group[rule.column]):
                    yield _doubt(group, rule, subject)
            # One fault is enough for a fish, and for a file whose heading is wrong.
            fish = fish.filter(~rule.is_broken.fill_null(value=False)).join(
                groups.filter("is_heading"),
                on=_GROUP,
                how="anti",
                nulls_equal=True,
                maintain_order="left",
            )


def _measured(tables: Tables, stocks: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """Each table of single fish, and the mean weights at age, beside their species' limits."""
    # The lengths of a table without weights are classes, and not those of fish.
    frames = [rows for rows in tables.values() if {"length_mm", "weight_g"} <= set(rows.columns)]
    if (means := tables["biology_at_age"]).height:
        means = means.join(
            stocks.select("stock_id", "species", "lake"), on="stock_id", maintain_order="left"
        )
        frames += [
            means.with_columns(weight_g=1000 * pl.col(name), year=None)
            for name in ("weight_kg", "catch_weight_kg")
        ]
    if (caught := tables["harvest_at_age"].drop_nulls("mean_weight_kg")).height:
        frames.append(caught.with_columns(weight_g=1000 * pl.col("mean_weight_kg")))
    shape = {
        name: tables["fish"].schema[name]
        for name in ("species", "lake", "year", "length_mm", "weight_g", "age", "source")
    }
    for rows in frames:
        if rows.height:
            limits = local_rules("species_limits").with_columns(pl.exclude("species").cast(NUMBER))
            yield (
                conform(rows, shape)
                .with_columns(_LENGTH.replace(0, None), _WEIGHT.replace(0, None), file=file_of())
                .join(limits, on="species", how="left", maintain_order="left")
            )


def _judged(fish: pl.DataFrame, rule: _Rule) -> pl.DataFrame:
    """Each group, with its counts and the largest fish that breaks the rule, in any row order."""
    broken = pl.col("broken")
    return (
        fish.with_columns(is_broken=rule.is_broken)
        .sort(rule.column, descending=True, maintain_order=True)
        .group_by(_GROUP, maintain_order=True)
        .agg(
            pl.col("length_mm", "weight_g", "age", "source").filter("is_broken").first(),
            judged=pl.col("is_broken").count(),
            broken=pl.col("is_broken").sum(),
        )
        .with_columns(is_heading=(2 * broken > pl.col("judged")) & (broken >= rule.fewest_to_stop))
    )


def _doubt(group: Row, rule: _Rule, subject: str) -> Doubt:
    fault = rule.fault.format(
        length=shown(group["length_mm"] or 0), weight=shown(group["weight_g"] or 0), **group
    )
    alike = f" ({group['broken']:,} of {group['judged']:,} are so)" if group["broken"] > 1 else ""
    cause = "A heading may name the wrong unit." if group["is_heading"] else "It may be mistyped."
    message = f"{group['source']}: {fault}{alike}. {cause}"
    return Doubt(message, subject, group[rule.column], stops=group["is_heading"])
