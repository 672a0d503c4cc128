"""A survey's design: each set's stratum and standard effort, and what the design leaves open."""

import math
from collections.abc import Iterator

import polars as pl

from analysis_py.errors import suggestion
from analysis_py.readers.findings import Findings, listed
from analysis_py.readers.table.cells import slug
from analysis_py.schemas import Tables

_SURVEY = ("lake", "survey")
_STANDARD, _SOAK = pl.col("standard_soak_hours"), pl.col("soak_hours")
_IS_STRATIFIED = pl.col("strata").is_not_null()
_TREATMENTS = {
    "reweight": "the other strata stand for it",
    "zero": "it is taken to hold no fish",
    "no_index": "there is no index that takes it in",
}


def designed_sets(sets: pl.DataFrame, tables: Tables, findings: Findings) -> pl.DataFrame:
    """With `stratum` ('' if the survey has none), `effort`, its unit `per`, and any combination."""
    strata = tables["strata"].group_by(_SURVEY).agg(strata="stratum")
    # It is read as text, since a name such as 'combined' would be taken for a row of totals.
    name = pl.col("combined_survey").map_elements(lambda text: slug(text) or None, pl.String)
    designs = tables["survey_designs"].with_columns(name).rename({"source": "design_source"})
    sets = sets.join(strata, on=_SURVEY, how="left", maintain_order="left").join(
        designs, on=_SURVEY, how="left", maintain_order="left"
    )
    hours = _STANDARD.cast(pl.String).str.strip_suffix(".0").str.replace(".", "_", literal=True)
    sets = sets.with_columns(
        stratum=pl.coalesce(
            "stratum",
            pl.when(pl.col("area").is_in("strata")).then("area"),
            _stratum_of_depth(tables["strata"]),
        ),
        effort=pl.coalesce("swept_ha", _SOAK / _STANDARD, 1),
        per=pl.coalesce(
            pl.when(pl.col("swept_ha").is_not_null()).then(pl.lit("ha")),
            pl.when(_STANDARD == 1).then(pl.lit("hour")),
            hours + "_hours",
            pl.lit("set"),
        ),
    )
    _check_names(sets, tables, findings)
    for problems in (_outside_strata, _soak_problems, _combination_problems):
        findings.add_problems(problems(sets))
    findings.add_warnings(_unused_columns(sets))
    return sets.with_columns(
        stratum=pl.when(_IS_STRATIFIED).then("stratum").otherwise(pl.lit(""))
    ).drop("strata", "design_source", "area_km2", "unsampled_stratum")


def _stratum_of_depth(strata: pl.DataFrame) -> pl.Expr:
    """Null unless exactly one of the survey's strata holds the set's depth."""
    depth = pl.col("depth_m")
    holding = [
        pl.when(
            pl.col("lake") == row["lake"],
            pl.col("survey") == row["survey"],
            depth.is_between(row["min_depth_m"] or 0, row["max_depth_m"] or math.inf, "left"),
        ).then(pl.lit(row["stratum"]))
        for row in strata.iter_rows(named=True)
        if row["min_depth_m"] is not None or row["max_depth_m"] is not None
    ]
    names = pl.concat_list(pl.lit(None, pl.String), *holding).list.drop_nulls()
    return pl.when(names.list.len() == 1).then(names.list.first())


def _of_each_survey(sets: pl.DataFrame, *conditions: pl.Expr) -> list[dict]:
    firsts = sets.filter(*conditions).unique(_SURVEY, keep="first", maintain_order=True)
    return firsts.rows(named=True)


def _check_names(sets: pl.DataFrame, tables: Tables, findings: Findings) -> None:
    """Rows for a survey that has no sets may be kept for another year, or be meant for another."""
    for name, is_without in (
        ("strata", ~_IS_STRATIFIED & pl.col("stratum").is_not_null()),
        ("survey_designs", pl.col("design_source").is_null() & _SOAK.is_not_null()),
    ):
        for row in _of_each_survey(tables[name].join(sets, on=_SURVEY, how="anti"), pl.lit(True)):
            in_lake = sets.filter(lake=row["lake"])
            said = f"{row['source']}: net_sets has no survey '{row['survey']}' in that lake"
            if meant := in_lake.filter(is_without)["survey"].unique().sort().to_list():
                findings.problems.append(
                    f"{said}, and {name} has no row for {listed(meant)}. Name the survey alike in"
                    " both, in a column named survey."
                )
            else:
                hint = suggestion(row["survey"], in_lake["survey"].unique())
                findings.warnings.append(f"{said}, so this is not used.{hint}")


def _outside_strata(sets: pl.DataFrame) -> Iterator[str]:
    stratified = sets.filter(_IS_STRATIFIED)
    for source, survey in stratified.filter(pl.col("stratum").is_null())["source", "survey"].rows():
        yield (
            f"{source}, column 'stratum': the cell is empty, but the survey '{survey}' has strata."
            " Fill it in, or give a depth_m that lies within the depths of just one stratum."
        )
    unlisted = stratified.filter(~pl.col("stratum").is_in("strata"))
    firsts = unlisted.unique([*_SURVEY, "stratum"], keep="first", maintain_order=True)
    for row in firsts.iter_rows(named=True):
        yield (
            f"{row['source']}, column 'stratum': the strata of '{row['survey']}' have no"
            f" '{row['stratum']}'.{suggestion(row['stratum'], row['strata'])} Correct it, or add it"
            " there with its area."
        )


def _soak_problems(sets: pl.DataFrame) -> Iterator[str]:
    for row in _of_each_survey(sets, _STANDARD.is_not_null(), pl.col("per") == "ha"):
        yield (
            f"{row['design_source']}: the tows of '{row['survey']}' have swept_ha, which is their"
            " effort. Leave standard_soak_hours empty."
        )
    lacking = sets.filter(_STANDARD.is_not_null(), pl.col("per") != "ha", _SOAK.fill_null(0) <= 0)
    for source, survey in lacking["source", "survey"].iter_rows():
        yield (
            f"{source}, column 'soak_hours': the survey '{survey}' has a standard soak time, so"
            " every set needs its own, above 0. Fill it in."
        )


def _combination_problems(sets: pl.DataFrame) -> Iterator[str]:
    combined = pl.col("combined_survey")
    for row in _of_each_survey(sets, combined.is_in(pl.col("survey").unique().implode())):
        yield (
            f"{row['design_source']}: net_sets has a survey '{row['combined_survey']}' already."
            " Give the combined index a name of its own."
        )
    for row in _of_each_survey(sets, combined.is_null(), pl.col("catch_factor") != 1):
        yield (
            f"{row['design_source']}: catch_factor applies only in a combined index. Name one in"
            " combined_survey, or leave the factor empty."
        )
    members = sets.filter(combined.is_not_null())
    for row in _of_each_survey(members, ~_IS_STRATIFIED, pl.col("area_km2").is_null()):
        yield (
            f"{row['design_source']}: '{row['survey']}' has no area to weigh it by in"
            f" '{row['combined_survey']}'. Give its area_km2 here, or its strata."
        )
    for column, fault in (("lake", "of another lake"), ("per", "in another unit of effort")):
        for row in _of_each_survey(
            members, pl.col(column) != pl.col(column).first().over(combined)
        ):
            yield (
                f"{row['design_source']}: '{row['survey']}' is {fault} than the first survey of"
                f" '{row['combined_survey']}'. Combine only surveys that are alike in that."
            )


def _unused_columns(sets: pl.DataFrame) -> Iterator[str]:
    for row in _of_each_survey(sets, ~_IS_STRATIFIED, pl.col("stratum").is_not_null()):
        yield (
            f"{row['source']}: the sets of '{row['survey']}' have a stratum, but weigh equally. To"
            " weight them, give each stratum's area in strata."
        )
    for row in _of_each_survey(sets, pl.col("per") == "set", _SOAK.is_not_null()):
        yield (
            f"{row['source']}: the catches of '{row['survey']}' are per set, whatever their"
            " soak_hours. To scale them, give standard_soak_hours in survey_designs."
        )
    for row in _of_each_survey(sets, _IS_STRATIFIED, pl.col("area_km2").is_not_null()):
        yield f"{row['design_source']}: area_km2 is not used, as '{row['survey']}' has strata."


def thin_strata(strata: pl.DataFrame, sets: pl.DataFrame) -> Iterator[str]:
    """Names each stratum of survey_strata that has no set, or one, in some year."""
    files = dict(sets["survey", "file"].unique("survey", keep="first").rows())
    place = ("member_survey", "stratum", "year")
    # A combined survey repeats what its members' own strata say.
    thin = strata.filter(pl.col("sets") < 2).sort(
        pl.col("survey") != pl.col("member_survey"), "survey"
    )
    groups = (
        thin.unique(place, keep="first", maintain_order=True)
        .group_by("survey", "member_survey", "treatment", maintain_order=True)
        .agg(pl.concat_str("stratum", "year", separator=" in ", ignore_nulls=True).sort())
    )
    for survey, member, treatment, places in groups.iter_rows():
        name = f"'{member}'" if survey == member else f"'{member}', a part of '{survey}',"
        if treatment == "sampled":
            yield (
                f"{files[member]}: {name} has only one set for {listed(places)}. The variance there"
                " comes from the other strata, and the cv may be too small."
            )
        else:
            yield (
                f"{files[member]}: {name} has no set for {listed(places)}, so"
                f" {_TREATMENTS[treatment]} (unsampled_stratum: {treatment})."
            )
