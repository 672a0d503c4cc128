"""All of a folder's raw records, aggregated and added to its other tables."""

from collections.abc import Container, Sequence
from pathlib import Path

import polars as pl

from analysis_py.readers.defaults import targeted_effort_defaults
from analysis_py.readers.findings import Findings
from analysis_py.readers.local_rules import local_rules
from analysis_py.readers.mapping.entry import Source
from analysis_py.readers.records.by_grid import by_grid
from analysis_py.readers.records.creel import aggregate_creel
from analysis_py.readers.records.creel_interviews import read_interviews
from analysis_py.readers.records.deliveries import aggregate_deliveries
from analysis_py.readers.records.engine import Engine, open_engine
from analysis_py.readers.records.grids import check_grids
from analysis_py.readers.records.harvest_ages import age_harvest, with_years
from analysis_py.readers.records.harvest_parts import with_strata_sums, with_surveyed
from analysis_py.readers.records.outlines import lake_outlines
from analysis_py.readers.records.sites import all_sites
from analysis_py.readers.records.surveys import aggregate_surveys
from analysis_py.readers.shipped import with_shipped
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.schemas import Tables, conform

# Less than this may be rounding.
_LEAST_TOTAL_OVER_TARGETED = 0.999


def with_aggregates(
    given: Tables,
    deliveries: Sequence[Source],
    vocabulary: Vocabulary,
    findings: Findings,
    wanted: Container[str] = (),
) -> dict[str, pl.DataFrame]:
    """mesh_catches is as long as the fish, so it is made only if it is `wanted`."""
    tables = dict(given)
    stocks = with_shipped("stocks", given["stocks"])
    assumptions = with_shipped("assumptions", given["assumptions"]).with_columns(
        is_from_user=pl.col("source").is_in(given["assumptions"]["source"].implode())
    )
    with open_engine() as engine:
        sites = all_sites(given["sites"])
        engine.register({"stocks": stocks, "assumptions": assumptions, "sites": sites})
        engine.register({"ageing_rules": given["ageing_rules"]})
        if deliveries:
            context = {"stocks": stocks, "sites": given["sites"]}
            aggregates = aggregate_deliveries(engine, deliveries, context, vocabulary, findings)
            tables["placed_deliveries"] = aggregates.pop("deliveries", pl.DataFrame())
            _add(tables, aggregates)
        if given["net_sets"].height or given["set_catches"].height:
            aggregates, tables["fish"] = aggregate_surveys(engine, given, findings)
            _add(tables, aggregates)
            if aggregates and "mesh_catches" in wanted:
                _add(tables, {"mesh_catches": _mesh_catches(engine, given, findings)})
        if given["harvest_strata"].height:
            tables["harvest"] = with_strata_sums(
                tables["harvest"], given["harvest_strata"], findings
            )
        if given["targeted_effort"].height:
            _add(tables, {"effort": _standard_effort(engine, tables, findings)})
        # Harvest at age comes last: it divides the harvest that any of the steps above may give.
        if given["fishery_samples"].height or given["borrowed_samples"].height:
            tables["fishery_samples"] = with_years(engine, given["fishery_samples"], findings)
            tables |= age_harvest(engine, tables, vocabulary, findings)
    return tables


def with_creel(
    given: Tables,
    sources: Sequence[Source],
    vocabulary: Vocabulary,
    findings: Findings,
    *,
    is_whole: bool,
) -> dict[str, pl.DataFrame]:
    """`sources` are the interviews'. They are only read, unless the other tables are whole."""
    tables, known = dict(given), len(findings.problems)
    interviews = read_interviews(sources, given["codes"], vocabulary, findings)
    records = [interviews, *(given[f"creel_{name}"] for name in ("calendar", "counts", "visits"))]
    if is_whole and len(findings.problems) == known and any(rows.height for rows in records):
        _add(tables, aggregate_creel(given, interviews, vocabulary, findings))
        surveyed = tables["harvest"].slice(given["harvest"].height)
        tables["harvest"] = with_surveyed(given["harvest"], surveyed)
    return tables


def with_maps(
    given: Tables, placed: Tables, outlines: Sequence[Path], findings: Findings
) -> dict[str, pl.DataFrame]:
    tables, known = dict(given), len(findings.problems)
    check_grids(given["grids"], findings)
    if len(findings.problems) == known:
        if placed:
            _add(tables, {"grid_totals": by_grid(placed, given["grids"], findings)})
        shapes = lake_outlines(outlines, given["grids"], tables["grid_totals"], findings)
        _add(tables, {"lake_outlines": shapes})
    return tables


def _add(tables: dict[str, pl.DataFrame], aggregates: Tables) -> None:
    for name, rows in aggregates.items():
        tables[name] = pl.concat([tables[name], conform(rows, tables[name].schema)])


def _mesh_catches(engine: Engine, given: Tables, findings: Findings) -> pl.DataFrame:
    made, key = engine.query("mesh_catches"), ["species", "lake", "survey", "year"]
    twice = given["mesh_catches"].join(made, on=key, how="semi", maintain_order="left")
    findings.add_problems(
        f"{source}: net_sets gives this survey's catches of that year already. Keep one."
        for source in twice.unique(key, keep="first", maintain_order=True)["source"]
    )
    return made


def _standard_effort(engine: Engine, tables: Tables, findings: Findings) -> pl.DataFrame:
    engine.register({name: tables[name] for name in ("targeted_effort", "harvest")})
    engine.register({"agency_effort_rules": local_rules("agency_effort_rules")})
    findings.notes += targeted_effort_defaults(tables["targeted_effort"])
    effort = engine.query("standard_effort")
    findings.add_problems(
        f"{source}: standard effort needs a targeted harvest above zero, and the total harvest in"
        " the same unit (weight or fish). Give the total here or in the harvest table."
        for source in effort.filter(pl.col("effort").is_null())["source"]
    )
    findings.add_problems(
        f"{source}: the targeted harvest is more than the total harvest. Correct one."
        for source in effort.filter(pl.col("total_over_targeted") < _LEAST_TOTAL_OVER_TARGETED)[
            "source"
        ]
    )
    return effort
