"""Net sets and tows with their fish, as catch rates and catch at age."""

import polars as pl

from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.records.engine import Engine
from analysis_py.readers.records.sites import all_sites, report_unknown_sites
from analysis_py.schemas import Tables

_FILE = pl.col("source").str.replace(r", row [0-9]+$", "").alias("file")
_LIKELY_FULTON_K = (0.2, 4)
_SET = ("lake", "year", "set_key")
_SET_KEY = pl.col("set_id").str.to_lowercase().alias("set_key")


def aggregate_surveys(
    engine: Engine, tables: Tables, findings: Findings
) -> tuple[dict[str, pl.DataFrame], pl.DataFrame]:
    """The aggregates; and the fish, each with its set's survey, area and unit if it had none."""
    known = len(findings.problems)
    sets = _placed_sets(tables, findings)
    fish = _linked_fish(tables["fish"], sets, findings)
    if len(findings.problems) > known:
        return {}, tables["fish"]
    engine.connection.execute("set threads = 1")
    engine.register({"sets": sets, "set_fish": fish.filter(pl.col("set_number").is_not_null())})
    engine.define("set_species", "caught_fish", "set_levels", "survey_catch_rates", "fish_ages")
    _report_gaps(engine, sets, findings)
    aggregates = {name: engine.query(name) for name in ("survey_index", "survey_at_age")}
    aggregates["survey_catch_rates"] = engine.connection.table("survey_catch_rates").pl()
    return aggregates, fish.select(tables["fish"].columns)


def _placed_sets(tables: Tables, findings: Findings) -> pl.DataFrame:
    sites = all_sites(tables["sites"]).select("lake", "site", site_area="area", is_listed=True)
    sets = tables["net_sets"].join(sites, on=["lake", "site"], how="left", maintain_order="left")
    unknown = sets.filter(
        pl.col("site").is_not_null(), pl.col("area").is_null(), pl.col("is_listed").is_null()
    )
    report_unknown_sites(
        unknown.select(_FILE, "lake", "site").iter_rows(), tables["sites"], findings
    )
    shared = sets.filter(pl.col("lake") != pl.col("lake").first().over("survey"))
    findings.add_problems(
        f"{source}: the survey '{survey}' is in another lake too, but its series can be of only"
        " one. Give each lake's survey its own name, in a column named survey."
        for source, survey in shared.unique("survey", keep="first", maintain_order=True)
        .select("source", "survey")
        .iter_rows()
    )
    is_tow = pl.col("swept_ha").is_not_null()
    findings.add_problems(
        f"{source}: swept_ha is empty, but other sets of the survey '{survey}' have it."
        " Fill it in, or give nets and tows different surveys."
        for source, survey in sets.filter(~is_tow, is_tow.any().over("lake", "survey"))
        .select("source", "survey")
        .iter_rows()
    )
    sets = sets.with_columns(_FILE, _SET_KEY, area=pl.coalesce("area", "site_area"))
    return sets.drop("site_area", "is_listed").with_row_index("set_number")


def _linked_fish(fish: pl.DataFrame, sets: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    fish = fish.with_columns(_SET_KEY).with_row_index("fish_number")
    inherited = ("survey", "area", "management_unit")
    matches = (
        fish.join(
            sets.select(*_SET, *inherited, "set_number"),
            on=_SET,
            suffix="_of_set",
            maintain_order="left",
        )
        .filter(pl.col("survey").is_null() | (pl.col("survey") == pl.col("survey_of_set")))
        .select("fish_number", "set_number", *(f"{name}_of_set" for name in inherited))
    )
    linked = fish.join(matches, on="fish_number", how="left", maintain_order="left")
    is_unlinked = pl.col("set_number").is_null()

    findings.add_problems(
        f"{source}, column 'set_id': more than one survey has a set {quoted(set_id)} in that year."
        " Say which in a column named survey."
        for source, set_id in _one_a_set(linked.filter(pl.col("fish_number").is_duplicated()))
    )
    surveyed = sets.group_by("lake", "year").agg(surveys=pl.col("survey").unique())
    astray = linked.filter(is_unlinked).join(surveyed, on=["lake", "year"], maintain_order="left")
    astray = astray.filter(pl.col("survey").is_null() | pl.col("survey").is_in("surveys"))
    findings.add_problems(
        f"{source}, column 'set_id': net_sets has no set {quoted(set_id)} in that lake and year."
        " Correct it, or add the set."
        for source, set_id in _one_a_set(astray.filter(pl.col("set_id").is_not_null()))
    )
    if unlinked := linked.filter(is_unlinked)["source"].to_list():
        findings.warnings.append(
            f"{unlinked[0]}: this fish belongs to no set of net_sets, so it is in no catch rate"
            f" ({len(unlinked):,} such fish in all)."
        )
    return linked.with_columns(pl.coalesce(name, f"{name}_of_set") for name in inherited)


def _one_a_set(fish: pl.DataFrame) -> list[tuple[str, str]]:
    return fish.unique(_SET, keep="first", maintain_order=True).select("source", "set_id").rows()


def _report_gaps(engine: Engine, sets: pl.DataFrame, findings: Findings) -> None:
    caught = engine.connection.table("caught_fish").pl()
    no_mesh = caught.filter(pl.col("is_counted").is_null() | pl.col("is_weighed_in").is_null())
    findings.add_problems(
        f"{source}, column 'mesh_mm': the cell is empty, but this stock's index has a minimum mesh."
        " Fill it in, or set the assumptions count_ and weight_index_minimum_mesh_mm to 0."
        for source in no_mesh["source"]
    )
    unweighed = caught.filter(pl.col("is_weighed_in"), pl.col("weight_kg").is_null())
    # A survey that weighs nothing is not missing anything.
    if unweighed.height and caught["weight_g"].count():
        findings.warnings.append(
            f"{unweighed['source'][0]}: this fish has no weight and none can be estimated, so there"
            f" is no index by weight in {listed(unweighed['year'].unique().sort())}."
        )
    condition = 1e5 * pl.col("weight_g") / pl.col("length_mm") ** 3
    odd = caught.filter(pl.col("is_weighed_in"), ~condition.is_between(*_LIKELY_FULTON_K))
    if odd.height:
        findings.warnings.append(
            f"{odd['source'][0]}: this fish's weight is unlikely for its length, but it is in the"
            f" index by weight as recorded ({odd.height:,} such fish in all)."
        )
    years = ("lake", "survey", "year")
    barren = sets.join(caught, on=years, how="anti").unique(years).sort(years)
    findings.add_warnings(
        f"{file}: no fish belong to any set of '{survey}' in {year}. If those sets were not all"
        " empty, add their fish with a set_id."
        for file, survey, year in barren.select("file", "survey", "year").iter_rows()
    )
