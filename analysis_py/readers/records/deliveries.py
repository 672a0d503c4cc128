"""Commercial deliveries as harvest, and as an index of abundance."""

from collections.abc import Iterator, Sequence

import polars as pl

from analysis_py.readers.defaults import delivery_defaults
from analysis_py.readers.findings import LEAST_COPIED_ROWS, Findings, listed
from analysis_py.readers.local_rules import local_rules
from analysis_py.readers.mapping.entry import Source
from analysis_py.readers.records.engine import Engine
from analysis_py.readers.records.privacy import guarded_sums
from analysis_py.readers.records.sites import report_unknown_sites
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.schemas import Tables


def aggregate_deliveries(
    engine: Engine,
    sources: Sequence[Source],
    tables: Tables,
    vocabulary: Vocabulary,
    findings: Findings,
) -> dict[str, pl.DataFrame]:
    """What they give each table. `deliveries` has their sums by place, which are not yet safe."""
    engine.register({"delivery_defaults": local_rules("delivery_defaults")})
    engine.define("stock_rules", "form_factors", "default_lake")
    findings.add_problems(
        f"{source}: the stocks of {species} in {lake} differ in {name}, but deliveries can have"
        " only one. Give them the same value."
        for species, lake, name, source in engine.connection.sql(
            "select species, lake, name, source from stock_rules where is_disputed order by all"
        ).fetchall()
    )
    sums, by_place = [], []
    for source in sources:
        with findings.collecting():
            months, cells = guarded_sums(engine, source, tables, vocabulary, findings)
            file = pl.lit(source.name).alias("file")
            sums.append(months.with_columns(file))
            by_place.append((months if cells is None else cells).with_columns(file))
    if len(sums) < len(sources):
        return {}
    engine.add_in_order()
    delivery_sums = pl.concat(sums, how="diagonal")
    findings.notes += delivery_defaults(delivery_sums)
    engine.register({"delivery_sums": delivery_sums})
    dated = _convertible(engine.query("dated_sums"), tables["stocks"], findings)
    unknown = dated.filter("is_unknown_shed").select("file", "lake", "shed")
    report_unknown_sites(unknown.iter_rows(), tables["sites"], findings)
    findings.add_problems(_copied_months(dated))
    _warn_of_overlap(dated, findings)
    engine.register({"dated_sums": dated})
    summary = engine.query("delivery_summary")
    engine.register({"delivery_summary": summary})
    aggregates = {
        "harvest": engine.query("delivery_harvest"),
        "area_harvest": summary.filter(pl.col("level") == "area"),
        "survey_index": engine.query("delivery_index"),
        "delivery_summary": summary,
        "delivery_months": engine.query("delivery_months"),
    }
    if any("latitude" in each.columns for each in by_place):
        engine.register({"delivery_sums": pl.concat(by_place, how="diagonal_relaxed")})
        placed = engine.query("dated_sums").join(dated, on=["species", "lake"], how="semi")
        aggregates["deliveries"] = placed.with_columns(source="file")
    return aggregates


def _convertible(dated: pl.DataFrame, stocks: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """Without the species whose round weight is unknown: a partial total would mislead."""
    lacking = dated.filter(~pl.col("is_weighed")).unique(
        ["species", "lake"], keep="first", maintain_order=True
    )
    for file, species, lake in lacking.select("file", "species", "lake").iter_rows():
        cause = (
            f"{file}: no factor turns all the landed forms of {species} in {lake} into round weight"
        )
        names = "round_weight_factor_gutted, _headless and _fillet"
        if stocks.filter(species=species, lake=lake).height:
            findings.problems.append(f"{cause}. Give its stock the assumptions {names}.")
        else:
            findings.warnings.append(
                f"{cause}, so it is left out. To keep it, add a stock with the assumptions {names}."
            )
    return dated.join(lacking, on=["species", "lake"], how="anti", maintain_order="left")


def _copied_months(dated: pl.DataFrame) -> Iterator[str]:
    """Files whose sums of a month all agree: an export that repeats the last, or a copy."""
    months = dated.group_by("file", "calendar_year", "month").agg(
        pl.col("lines").sum(), sums=pl.struct(pl.exclude("file")).hash().sort()
    )
    copied = (
        months.filter(pl.col("lines") >= LEAST_COPIED_ROWS)
        .group_by("calendar_year", "month", "sums")
        .agg(pl.col("file").sort())
        .filter(pl.col("file").list.len() > 1)
        .sort("calendar_year", "month", pl.col("file").list.first())
        .unique("file", keep="first", maintain_order=True)
    )
    for year, month, _, files in copied.iter_rows():
        yield (
            f"{listed(files)} have the same deliveries of {year}-{month:02}, which would be"
            " counted twice. Keep them in one file only."
        )


def _warn_of_overlap(dated: pl.DataFrame, findings: Findings) -> None:
    shared = dated.filter(
        pl.col("file").n_unique().over("species", "lake", "calendar_year", "month", "shed", "area")
        > 1
    )
    if shared.height:
        findings.warnings.append(
            f"{listed(shared['file'].unique().sort())} have deliveries of the same month and place."
            " They are added together, so make sure that none is in both."
        )
