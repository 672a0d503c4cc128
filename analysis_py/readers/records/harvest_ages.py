"""Fish sampled from the fisheries, as the harvest at age, its mean age and weights, with errors."""

from collections.abc import Iterator

import polars as pl

from analysis_py.analyses.fishery import FISHERY
from analysis_py.analyses.stock import KEY_CLASS_MM
from analysis_py.readers.findings import Findings, file_of, listed
from analysis_py.readers.records.ages import key_table, length_span
from analysis_py.readers.records.engine import Engine
from analysis_py.readers.records.harvest_parts import completed
from analysis_py.readers.records.sample_plan import Plan, described, plan_samples
from analysis_py.readers.records.survey_gaps import IS_UNLIKELY_WEIGHT, of_fish
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.schemas import FLAG, INPUTS, INTEGER, NUMBER, TEXT, Tables, conform, table_of

_SAMPLE = (*FISHERY, "stratum", "survey")
_TARGETS = {
    **INPUTS["harvest"].keys,
    **dict.fromkeys(("stratum", "source", "borrowed"), TEXT),
    **dict.fromkeys(("is_by_weight", "has_own_error"), FLAG),
    **dict.fromkeys(("amount", "cv"), NUMBER),
    "key_id": INTEGER,
}
# Below this many, the errors are themselves too uncertain for 95% intervals to hold.
_FEW_LANDINGS = 10
_FEW_AGED = 30
_MOST_SHARE_FAR = 0.1
_MOST_WEIGHT_RATIO = 1.5
_TIDY = pl.col(pl.Float64).round_sig_figs(12)


def age_harvest(
    engine: Engine, tables: Tables, vocabulary: Vocabulary, findings: Findings
) -> dict[str, pl.DataFrame]:
    """The tables that the samples add to or complete, whole."""
    known = len(findings.problems)
    samples, fish = _samples(tables, findings)
    plan = plan_samples(samples, tables, vocabulary, findings)
    if not plan.uses:
        return {}
    engine.add_in_order()
    _define_keys(engine, plan, samples, fish, tables["ageing_rules"])
    strata = _strata(engine, plan, samples)
    findings.add_problems(_lacking(strata))
    if len(findings.problems) > known:
        return {}
    findings.add_warnings(_doubts(strata))
    findings.notes += _merged_and_borrowed(strata)

    engine.register({"fisheries": _fisheries(strata)})
    engine.define("quantities", "class_values", "influences", "quantity_errors", "harvest_at_age")
    totals = engine.query("sampled_harvest").with_columns(_TIDY)
    findings.add_warnings(_other_mean_weights(totals, tables["harvest"]))
    cells = engine.connection.table("harvest_cells").pl()
    labels = strata.select("key_id", *FISHERY, "stratum", "class_mm", source="file")
    added = {
        "harvest_at_age": engine.connection.table("harvest_at_age").pl(),
        "mean_age": totals,
        "age_keys": key_table(cells.join(labels, on="key_id")),
        "harvest_sampling": strata,
    }
    return {
        **{
            name: pl.concat([tables[name], conform(rows, tables[name].schema).with_columns(_TIDY)])
            for name, rows in added.items()
        },
        "harvest": completed(tables["harvest"], totals),
        "biology_at_age": _with_catch_weights(
            tables["biology_at_age"], engine.query("catch_weights"), findings
        ),
    }


def with_years(engine: Engine, fish: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """A date gives the year that its harvest has: a creel's is the calendar's, a delivery's not."""
    if not fish["year"].has_nulls():
        return fish
    starts = engine.query("stock_rules").filter(name="fishing_year_start_month")
    start = pl.coalesce(
        "value",
        pl.col("lake").replace_strict(
            dict(starts["lake", "value"].rows()), default=None, return_dtype=NUMBER
        ),
    )
    is_early = (pl.col("date").dt.month() < start) & pl.col("gear").ne_missing("sport")
    year = pl.col("year").fill_null(pl.col("date").dt.year() - is_early.fill_null(value=False))
    dated = fish.join(
        starts["species", "lake", "value"], ["species", "lake"], "left", maintain_order="left"
    ).with_columns(year.cast(INTEGER))
    findings.add_problems(
        f"{source}: this fish has neither a year nor a date. Give one."
        for source in dated.filter(pl.col("year").is_null())["source"]
    )
    return dated.drop("value").drop_nulls("year")


def _samples(tables: Tables, findings: Findings) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A row for each sample; and their fish, with those of any survey that is borrowed from."""
    lent = tables["fish"].filter(
        pl.col("survey").is_in(tables["borrowed_samples"]["from_survey"].implode())
    )
    fish = pl.concat(
        [tables["fishery_samples"], lent.rename({"set_id": "landing_id"})], how="diagonal"
    )
    length = pl.col("length_mm")
    fish = fish.filter(pl.col("count") > 0).with_row_index("sample_id")
    fish = fish.with_columns(
        pl.col("length_mm", "weight_g").replace(0, None),
        sample_id=pl.col("sample_id").cast(INTEGER).first().over(_SAMPLE),
        # Landings may be numbered afresh each day.
        landing=pl.when(pl.col("landing_id").is_not_null()).then(
            pl.struct("date", pl.col("landing_id").str.to_lowercase()).rank("dense")
        ),
    )
    is_unusable = length.is_null() & (length.count().over("sample_id") > 0)
    for is_so, doubt in (
        (is_unusable, "this fish has no length, so it is not in the harvest's key"),
        (IS_UNLIKELY_WEIGHT, "this fish's weight is unlikely for its length, but is used as it is"),
    ):
        findings.warnings += of_fish(fish.filter(is_so), doubt, "count")
    fish = fish.filter(~is_unusable)
    samples = (
        fish.group_by("sample_id", maintain_order=True)
        .agg(pl.col(*_SAMPLE, "source").first(), landings=pl.col("landing").drop_nulls().n_unique())
        .with_columns(file=file_of())
    )
    return samples, fish.select("sample_id", "landing", "length_mm", "weight_g", "age", "count")


def _define_keys(
    engine: Engine, plan: Plan, samples: pl.DataFrame, fish: pl.DataFrame, rules: pl.DataFrame
) -> None:
    def with_rules(rows: pl.DataFrame) -> pl.DataFrame:
        ruled = rows.join(rules.drop("source"), ["species", "lake"], "left", maintain_order="left")
        return ruled.with_columns(class_mm=pl.col("length_class_mm").fill_null(KEY_CLASS_MM))

    # A sample's own length-weight curve has its number, and its species' one below zero.
    wider_curve = -1 - pl.col("sample_id").first().over("species", "lake")
    ruled = with_rules(samples).select("sample_id", "class_mm", wider_curve=wider_curve)
    fish = fish.join(ruled, on="sample_id", maintain_order="left")
    curves = (
        fish.select("length_mm", "weight_g", "count", curve=name)
        for name in ("sample_id", "wider_curve")
    )
    fishery_id = pl.col("key_id").first().over(FISHERY)
    targets = with_rules(table_of(plan.targets, _TARGETS)).with_columns(
        fishery_id=fishery_id,
        error_id=pl.when("has_own_error").then("key_id").otherwise(fishery_id),
    )
    engine.register({"samples": samples, "sample_fish": fish, "curve_fish": pl.concat(curves)})
    engine.register({"targets": targets, "uses": pl.DataFrame(plan.uses)})
    engine.define("length_weight", "sample_cells", "sample_classes", key_fish="harvest_key_fish")
    engine.define("key_classes", "age_key", "stratum_totals", "harvest_cells")


def _strata(engine: Engine, plan: Plan, samples: pl.DataFrame) -> pl.DataFrame:
    """Each stratum's totals, with what its sample was and which of its classes were merged."""
    used = (
        pl.DataFrame(plan.uses, schema_overrides={"key_id": INTEGER, "sample_id": INTEGER})
        .join(samples, on="sample_id")
        .group_by("key_id")
        .agg(
            pl.col("file").unique().sort().str.join(" and "),
            landings=pl.col("landings").sum().replace(0, None),
        )
    )
    strata = engine.connection.table("stratum_totals").pl()
    cells = (
        engine.connection.table("harvest_cells").pl().join(strata["key_id", "class_mm"], "key_id")
    )
    span = length_span(pl.col("length_class") * pl.col("class_mm"))
    cells = cells.sort("length_class", "age").with_columns(span=span)
    is_merged, is_far = (
        pl.col("first_class", "last_class") != pl.col("length_class"),
        ~pl.col("is_near"),
    )
    classes = cells.group_by("key_id").agg(
        merged_mm=pl.col("span").filter(pl.any_horizontal(is_merged)).unique(maintain_order=True),
        far_mm=pl.col("span").filter(is_far).unique(maintain_order=True),
        share_far=pl.col("harvest_fish").filter(is_far).sum() / pl.col("harvest_fish").sum(),
    )
    return (
        strata.join(used, on="key_id", how="left", maintain_order="left")
        .join(classes, on="key_id", how="left", maintain_order="left")
        .with_columns(
            given_as=pl.when("is_by_weight").then(pl.lit("weight")).otherwise(pl.lit("fish")),
            merged_classes_mm=pl.col("merged_mm").list.join(", ").replace("", None),
        )
    )


def _lacking(strata: pl.DataFrame) -> Iterator[str]:
    for row in strata.filter(pl.col("measured_fish") > 0).iter_rows(named=True):
        place, name = row["source"], described(row)
        if not row["aged_fish"]:
            yield (
                f"{place}: none of the fish of {name} in {row['file']} was aged. Age some, or"
                " borrow a key in borrowed_samples."
            )
        elif row["harvest_fish"] is None:
            yield (
                f"{place}: this weight cannot be turned into fish, as some of the fish of {name} in"
                f" {row['file']} have no weight and none can be estimated. Give weight_g for ten or"
                " more lengths, or the harvest in fish."
            )
        elif row["share_far"] > _MOST_SHARE_FAR:
            yield f"{_far(row)}. Age some of that length, or borrow a key in borrowed_samples."


def _far(row: dict) -> str:
    return (
        f"{row['source']}: {row['share_far']:.1%} of {described(row)}, of"
        f" {listed(row['far_mm'], 4)} mm, is far from every aged length"
    )


def _doubts(strata: pl.DataFrame) -> Iterator[str]:
    for row in strata.filter(pl.col("share_far") > 0).iter_rows(named=True):
        yield f"{_far(row)}, and takes the ages of the nearest. Age some of that length."
    for is_so, doubt in (
        (pl.col("aged_fish") < _FEW_AGED, f"fewer than {_FEW_AGED} aged fish"),
        (pl.col("landings") < _FEW_LANDINGS, f"fewer than {_FEW_LANDINGS} landings"),
    ):
        if rows := strata.filter(is_so).rows(named=True):
            yield (
                f"{rows[0]['file']}: the standard errors at age are likely too small for"
                f" {listed(map(described, rows), 3)}, with {doubt}."
            )


def _merged_and_borrowed(strata: pl.DataFrame) -> Iterator[str]:
    for row in strata.drop_nulls("borrowed").iter_rows(named=True):
        yield f"{described(row)} borrows {row['borrowed']}."
    if rows := strata.drop_nulls("merged_classes_mm").rows(named=True):
        merged = (f"{described(row)} ({row['merged_classes_mm']} mm)" for row in rows)
        yield (
            f"{rows[0]['file']}: length classes with under two aged fish are merged with the"
            f" nearest in {listed(merged, 3)}. harvest_sampling lists them all."
        )


def _fisheries(strata: pl.DataFrame) -> pl.DataFrame:
    borrowed = pl.when(pl.col("borrowed").count() > 0).then(pl.lit(", with borrowed samples"))
    files = pl.col("file").str.split(" and ").explode().unique().sort().str.join(" and ")
    return strata.group_by("fishery_id", maintain_order=True).agg(
        pl.col(*FISHERY, "plus_age").first(),
        file=files,
        source=pl.concat_str(files, borrowed, ignore_nulls=True).first(),
    )


def _other_mean_weights(totals: pl.DataFrame, harvest: pl.DataFrame) -> Iterator[str]:
    both = harvest.join(totals, on=FISHERY, nulls_equal=True, suffix="_sampled")
    ratio = pl.col("harvest_kg_sampled") / pl.col("harvest_kg")
    differ = both.filter(~ratio.is_between(1 / _MOST_WEIGHT_RATIO, _MOST_WEIGHT_RATIO))
    for row in differ.iter_rows(named=True):
        fish = row["harvest_fish_sampled"]
        yield (
            f"{row['source']}: this harvest's fish weigh {row['harvest_kg'] / fish:.3g} kg each,"
            f" but its samples {row['harvest_kg_sampled'] / fish:.3g} kg. The ages divide its"
            " number of fish; check the units."
        )


def _with_catch_weights(
    biology: pl.DataFrame, weights: pl.DataFrame, findings: Findings
) -> pl.DataFrame:
    """A user's row for the same stock, year and age gains the weight, unless it has one."""
    if weights.is_empty():
        return biology
    keys = list(INPUTS["biology_at_age"].keys)
    weights = conform(weights, biology.schema)
    both = biology.join(weights, keys, "left", nulls_equal=True, maintain_order="left")
    typed, sampled = pl.col("catch_weight_kg"), pl.col("catch_weight_kg_right")
    findings.add_problems(
        f"{source}: fishery_samples gives this catch_weight_kg too. Leave it empty, or turn off"
        " gives_catch_weights in ageing_rules."
        for source in both.filter(typed.is_not_null(), sampled.is_not_null())["source"]
    )
    source = pl.concat_str(
        "source", "source_right", separator="; catch weight from ", ignore_nulls=True
    )
    completed = both.with_columns(typed.fill_null(sampled), source).select(biology.columns)
    return pl.concat([completed, weights.join(biology, keys, "anti", nulls_equal=True)])
