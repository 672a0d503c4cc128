"""Net sets and tows with their catches and fish, as catch rates in all, at length and at age."""

import polars as pl

from analysis_py.analyses.stock import KEY_CLASS_MM, SET_KEY
from analysis_py.readers.findings import Findings, file_of, quoted
from analysis_py.readers.records.ages import key_table
from analysis_py.readers.records.engine import Engine
from analysis_py.readers.records.sites import all_sites, report_unknown_sites
from analysis_py.readers.records.strata import designed_sets, thin_strata
from analysis_py.readers.records.survey_gaps import of_fish, report_gaps
from analysis_py.schemas import Tables

_SET = ("lake", "year", "set_key")
_IS_UNLINKED = pl.col("set_number").is_null()


def aggregate_surveys(
    engine: Engine, tables: Tables, findings: Findings
) -> tuple[dict[str, pl.DataFrame], pl.DataFrame]:
    """The aggregates; and the fish, each with its set's survey, area and unit if it had none."""
    known = len(findings.problems)
    sets = designed_sets(_placed_sets(tables, findings), tables, findings)
    fish = _linked_fish(tables["fish"], sets, findings)
    catches = _linked_catches(tables["set_catches"], sets, findings)
    if len(findings.problems) > known:
        return {}, tables["fish"]
    engine.add_in_order()
    # One length-weight curve for each species and lake.
    curve = pl.col("row_number").first().over("species", "lake")
    set_fish = fish.filter(~_IS_UNLINKED).with_columns(curve=curve)
    engine.register({"sets": sets, "set_fish": set_fish, "set_catches": catches})
    engine.register({name: tables[name] for name in ("strata", "survey_designs")})
    engine.register({"curve_fish": set_fish})
    engine.define("set_species", "set_levels", "design_strata", "stratum_weights", "length_weight")
    engine.define("sampled_fish", "catch_lines", "catch_parts", "caught_fish")
    engine.define(key_fish="survey_key_fish")
    engine.define("key_classes", "age_key", "fish_ages", "stratum_rates", "survey_catch_rates")
    report_gaps(engine, sets, findings)
    names = ("survey_index", "survey_at_age", "survey_at_length")
    aggregates = {name: engine.query(name) for name in names}
    if tables["strata"].height or tables["survey_designs"].height:
        aggregates["survey_strata"] = engine.query("survey_strata")
        findings.add_warnings(thin_strata(aggregates["survey_strata"], sets))
    aggregates["age_keys"] = key_table(engine.query("survey_keys"))
    aggregates["survey_catch_rates"] = engine.connection.table("survey_catch_rates").pl()
    return aggregates, fish.select(tables["fish"].columns)


def _placed_sets(tables: Tables, findings: Findings) -> pl.DataFrame:
    sites = all_sites(tables["sites"]).select("lake", "site", site_area="area", is_listed=True)
    sets = tables["net_sets"].join(sites, on=["lake", "site"], how="left", maintain_order="left")
    unknown = sets.filter(
        pl.col("site").is_not_null(), pl.col("area").is_null(), pl.col("is_listed").is_null()
    )
    report_unknown_sites(
        unknown.select(file_of(), "lake", "site").iter_rows(), tables["sites"], findings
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
    sets = sets.with_columns(
        SET_KEY,
        file=file_of(),
        area=pl.coalesce("area", "site_area"),
        usual_class_mm=KEY_CLASS_MM,
    )
    return sets.drop("site_area", "is_listed").with_row_index("set_number")


def _linked_fish(fish: pl.DataFrame, sets: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    linked = _linked(fish, sets, findings)
    unlinked = linked.filter(_IS_UNLINKED)
    surveyed = sets.group_by("lake", "year").agg(surveys=pl.col("survey").unique())
    astray = unlinked.join(surveyed, on=["lake", "year"], maintain_order="left")
    astray = astray.filter(pl.col("survey").is_null() | pl.col("survey").is_in("surveys"))
    _refuse_unlinked(astray.filter(pl.col("set_id").is_not_null()), findings)
    doubt = "this fish belongs to no set of net_sets, so it is in no catch rate"
    findings.warnings += of_fish(unlinked, doubt, "count")
    return linked


def _linked_catches(catches: pl.DataFrame, sets: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    linked = _linked(catches, sets, findings)
    _refuse_unlinked(linked.filter(_IS_UNLINKED), findings)
    fish, kg = pl.col("catch_fish"), pl.col("catch_kg")
    findings.add_problems(
        f"{source}: the catch has neither a number nor a weight. Give one, or 0 if it was empty."
        for source in catches.filter(fish.is_null(), kg.is_null())["source"]
    )
    findings.add_problems(
        f"{source}: the catch has a weight but 0 fish. Leave catch_fish empty if none were counted."
        for source in catches.filter(fish == 0, kg > 0)["source"]
    )
    if (weightless := catches.filter(fish > 0, kg == 0)).height:
        findings.warnings.append(
            f"{weightless['source'][0]}: a catch of some fish and 0 kg is taken as not weighed"
            f" ({weightless.height:,} such rows in all)."
        )
    return linked.with_columns(pl.when((kg > 0) | (fish.fill_null(0) == 0)).then(kg))


def _linked(rows: pl.DataFrame, sets: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """The rows with their set's number, and its survey, area and unit where they have none."""
    rows = rows.with_columns(SET_KEY).with_row_index("row_number")
    inherited = [name for name in ("survey", "area", "management_unit") if name in rows.columns]
    matches = (
        rows.join(
            sets.select(*_SET, *inherited, "set_number"),
            on=_SET,
            suffix="_of_set",
            maintain_order="left",
        )
        .filter(pl.col("survey").is_null() | (pl.col("survey") == pl.col("survey_of_set")))
        .select("row_number", "set_number", *(f"{name}_of_set" for name in inherited))
    )
    linked = rows.join(matches, on="row_number", how="left", maintain_order="left")
    findings.add_problems(
        f"{source}, column 'set_id': more than one survey has a set {quoted(set_id)} in that year."
        " Say which in a column named survey."
        for source, set_id in _one_a_set(linked.filter(pl.col("row_number").is_duplicated()))
    )
    return linked.with_columns(pl.coalesce(name, f"{name}_of_set") for name in inherited)


def _refuse_unlinked(rows: pl.DataFrame, findings: Findings) -> None:
    findings.add_problems(
        f"{source}, column 'set_id': net_sets has no set {quoted(set_id)} in that lake and year."
        " Correct it, or add the set."
        for source, set_id in _one_a_set(rows)
    )


def _one_a_set(rows: pl.DataFrame) -> list[tuple[str, str]]:
    return rows.unique(_SET, keep="first", maintain_order=True).select("source", "set_id").rows()
