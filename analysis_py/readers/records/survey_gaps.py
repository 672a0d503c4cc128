"""What a survey's records leave unknown or contradict, named by its row."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.records.ages import length_span
from analysis_py.readers.records.engine import Engine

# By Fulton's K.
IS_UNLIKELY_WEIGHT = ~(1e5 * pl.col("weight_g") / pl.col("length_mm") ** 3).is_between(0.2, 4)
# How many times heavier or lighter than its sample a catch's mean fish may be.
_MOST_WEIGHT_RATIO = 5
# Sums of fractional counts are not exact.
_SLACK = 1e-6
_YEAR = ("lake", "survey", "year")
_IS_SAMPLED = pl.col("measured_fish").is_between(0, pl.col("catch_fish") - _SLACK, closed="none")


def report_gaps(engine: Engine, sets: pl.DataFrame, findings: Findings) -> None:
    def table(name: str, columns: str = "*") -> pl.DataFrame:
        return engine.connection.sql(f"select {columns} from {name}").pl()

    def placed(name: str) -> pl.DataFrame:
        places = sets.select("set_number", "set_id", *_YEAR)
        return table(name).join(places, on="set_number", maintain_order="left")

    parts = placed("catch_parts")
    # These have a row for each fish, so only what is needed of them is fetched.
    sizes = "source, length_mm, weight_g"
    sampled = table("sampled_fish", f"{sizes}, fish")
    caught = table(
        "caught_fish", f"{sizes}, year, is_counted, is_weighed_in, columns('(catch|measured)_')"
    )
    findings.add_problems(_contradictions(parts))
    no_mesh = caught.filter(pl.col("is_counted").is_null() | pl.col("is_weighed_in").is_null())
    findings.add_problems(
        f"{source}, column 'mesh_mm': the cell is empty, but this stock's index has a minimum mesh."
        " Fill it in, or set the assumptions count_ and weight_index_minimum_mesh_mm to 0."
        for source in no_mesh["source"]
    )
    findings.warnings += _doubtful_weights(caught, sampled, parts)
    findings.warnings += _doubtful_counts(parts)
    findings.add_warnings(_far_from_aged_fish(placed("fish_ages")))
    recorded = pl.concat(
        table(name, "distinct lake, survey, year") for name in ("set_fish", "set_catches")
    )
    barren = sets.join(recorded, on=_YEAR, how="anti").unique(_YEAR).sort(_YEAR)
    findings.add_warnings(
        f"{file}: no fish belong to any set of '{survey}' in {year}. If those sets were not all"
        " empty, add their fish with a set_id."
        for file, survey, year in barren.select("file", "survey", "year").iter_rows()
    )


def _contradictions(parts: pl.DataFrame) -> Iterator[str]:
    has_too_many = pl.col("listed_fish") > pl.col("catch_fish") + _SLACK
    for part in parts.filter(has_too_many).iter_rows(named=True):
        within = [f"set {quoted(part['set_id'])}"]
        within += [f"size group {part['size_group']}"] if part["size_group"] else []
        within += [f"mesh {part['mesh_mm']:g} mm"] if part["mesh_mm"] else []
        yield (
            f"{part['source']}: more {part['species']} were measured ({part['listed_fish']:,.10g})"
            f" than set_catches counts ({part['catch_fish']:,.10g}) in {', '.join(within)}. The"
            " catch takes in the measured fish, under the same size_group and mesh_mm. Correct one."
        )
    mixed = parts.filter("mixes_size_groups", _IS_SAMPLED)
    for source, species, set_id in mixed.select("source", "species", "set_id").iter_rows():
        yield (
            f"{source}: of the {species} of set {quoted(set_id)}, only the counted or only the"
            " measured ones have a size_group, so the sample cannot be expanded. Give it for both,"
            " or for neither if the sample was drawn at random from the whole catch."
        )


def _doubtful_counts(parts: pl.DataFrame) -> Iterator[str]:
    has_counts = pl.col("has_set_catch").any().over(_YEAR)
    uncounted = parts.filter(~has_counts, pl.col("has_set_catch").any().over("lake", "survey"))
    if uncounted.height:
        yield (
            f"{uncounted['source'][0]}: set_catches counts this survey's catch in other years, but"
            f" not in {_years(uncounted)}. If the fish listed are only a sample, the index is far"
            " too low there: add the counts."
        )
    yield from of_fish(
        parts.filter(has_counts, ~pl.col("has_set_catch")),
        "set_catches has no row for this fish's set and species, so the fish listed are taken as"
        " the whole catch",
    )
    yield from of_fish(
        parts.filter(pl.col("measured_fish") == 0, pl.col("catch_fish") > 0),
        "these fish were counted but none was measured, so they are in the catch rate but at no"
        " length or age",
    )
    yield from of_fish(
        parts.filter("mixes_meshes", _IS_SAMPLED),
        "this catch is counted by mesh but its measured fish have none, so the same share of"
        " every mesh is taken to have been measured",
    )
    yield from of_fish(
        parts.filter(pl.col("uncounted_kg") > 0, pl.col("catch_fish").is_not_null()),
        "this catch was weighed but not counted, so its number comes from its sample's mean weight",
    )
    if (unknown := parts.filter(pl.col("catch_fish").is_null())).height:
        yield (
            f"{unknown['source'][0]}: this catch was not counted and has no weighed sample, so"
            f" there is no index by count or at age in {_years(unknown)}."
        )


def _doubtful_weights(
    caught: pl.DataFrame, sampled: pl.DataFrame, parts: pl.DataFrame
) -> Iterator[str]:
    unweighed = caught.filter(pl.col("is_weighed_in"), pl.col("catch_kg").is_null())
    # A survey that weighs nothing is not missing anything.
    if unweighed.height and (sampled["weight_g"].count() or parts["weighed_kg"].sum()):
        yield (
            f"{unweighed['source'][0]}: this fish has no weight and none can be estimated, so there"
            f" is no index by weight in {_years(unweighed)}."
        )
    yield from of_fish(
        caught.filter(pl.col("is_weighed_in"), IS_UNLIKELY_WEIGHT),
        "this fish's weight is unlikely for its length, but it is in the index by weight as"
        " recorded",
        "measured_fish",
    )
    yield from of_fish(
        sampled.filter(
            pl.col("fish") > 1, pl.col("length_mm").is_null(), pl.col("weight_g").is_not_null()
        ),
        "this row's weight is read as that of each of its fish; their total belongs in set_catches",
        "fish",
    )
    ratio = pl.col("catch_kg") / pl.col("catch_fish") / pl.col("mean_kg")
    yield from of_fish(
        parts.filter(
            "has_set_catch", ~ratio.is_between(1 / _MOST_WEIGHT_RATIO, _MOST_WEIGHT_RATIO)
        ),
        "this catch's weight is unlikely for its number and its sample, but it is in the index by"
        " weight as recorded; check its unit",
    )


def _far_from_aged_fish(fish_ages: pl.DataFrame) -> Iterator[str]:
    far = fish_ages.filter("is_measured").sort(pl.col("source").str.len_chars(), "source")
    for (species, _, survey, year), fish in far.group_by("species", *_YEAR, maintain_order=True):
        spans = fish.sort("length_mm").select(length_span(pl.col("length_mm"))).to_series()
        lengths = listed(spans.unique(maintain_order=True), 4)
        yield (
            f"{fish['source'][0]}: {fish['fish'].sum():,.0f} unaged {species} of {lengths} mm,"
            f" far from every aged length of '{survey}' in {year}, left unassigned: in the catch"
            " rate, but at no age. Give some of that length an age."
        )


def of_fish(rows: pl.DataFrame, doubt: str, count: str = "catch_fish") -> Iterator[str]:
    """One line for all such rows, if there are any."""
    if rows.height:
        yield f"{rows['source'][0]}: {doubt} ({rows[count].sum():,.0f} such fish in all)."


def _years(rows: pl.DataFrame) -> str:
    return listed(rows["year"].unique().sort())
