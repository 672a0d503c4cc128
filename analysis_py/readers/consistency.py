"""Rules between rows and between tables: those that would stop a build, found in seconds."""

from collections.abc import Iterator, Sequence, Set

import polars as pl

from analysis_py.analyses.kind import kind_of
from analysis_py.analyses.stock import USER_REPORT_ID, stock_of
from analysis_py.analyses.taking import source_problems
from analysis_py.errors import DataError, suggestion
from analysis_py.readers.findings import Findings, listed, names_a_row
from analysis_py.readers.merged import Merged
from analysis_py.readers.project_sql import project_with
from analysis_py.readers.records.sites import known_areas
from analysis_py.readers.shipped import report_ids, with_shipped
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.schemas import INPUTS, Tables
from analysis_py.settings.base import AssessmentSettings
from analysis_py.settings.policy import read_policies
from analysis_py.units import KG_PER_LB

_IDENTITIES = ("identity_overlaps", "identity_age_composition", "identity_shares")
_IN_IDENTITIES = ("harvest", "effort", "harvest_at_age", "allocation")
_MISSES = pl.col("miss") > pl.col("allowed")


def check_repeats(name: str, rows: pl.DataFrame, findings: Findings) -> None:
    keys = TABLES[name].keys
    if not keys or rows.is_empty():
        return
    if name == "net_sets":
        rows = rows.with_columns(pl.col("set_id").str.to_lowercase())
    repeated = (
        rows.group_by(keys, maintain_order=True)
        .agg("source")
        .filter(pl.col("source").list.len() > 1)
    )
    findings.add_problems(
        f"{sources[0]} and {'; '.join(sources[1:4])} {'both' if len(sources) == 2 else 'all'} give"
        f" {name} for {_described(keys, key)}. "
        + (
            "Keep one row, or add them together."
            if all(map(names_a_row, sources))
            else "Raw records give this already: keep the records or the row."
        )
        for *key, sources in repeated.iter_rows()
    )


def check_tables(merged: Merged, findings: Findings) -> None:
    tables = merged.own
    _check_identities(merged, findings)
    if (estimates := tables["published_estimates"]).height:
        # A report's cohorts are its own, so the shipped reports have no part in this.
        judged = project_with().run("identity_cohorts", {"published_estimates": estimates})
        findings.add_problems(judged.filter(_MISSES)["finding"].sort())
    for name in ("harvest_at_age", "survey_at_age"):
        if tables[name].height:
            findings.add_problems(_plus_groups(name, tables[name]))
    rules = {
        "harvest": _weights,
        "allocation": _tac_units,
        "survey_index": _reports,
        "stocks": _stocks,
        "mesh_effort": _sets_without_year,
        "length_at_age": _months,
    }
    for name, rule in rules.items():
        if tables[name].height:
            findings.add_problems(rule(tables))
    findings.add_warnings(_in_no_stock(tables))
    findings.add_warnings(_other_areas(tables))
    with findings.collecting():
        read_policies(tables["harvest_policies"].iter_rows(named=True))


def check_assessments(
    planned: Sequence[AssessmentSettings], tables: Tables, unread: Set[str], findings: Findings
) -> None:
    """What each kind can tell without fitting. Part of a table would only mislead it."""
    for settings in () if "stocks" in unread else planned:
        kind, problems = kind_of(settings.model), list(source_problems(settings, planned, tables))
        is_waiting = settings.only_with_data and not kind.has_data(settings, tables)
        try:
            if not is_waiting and unread.isdisjoint(kind.inputs):
                kind.check(settings, tables)
        except DataError as error:
            problems += error.problems
        findings.add_problems(f"{settings.assessment_id}: {each}" for each in problems)


def _described(names: tuple[str, ...] | list[str], values: list[object]) -> str:
    pairs = zip(names, values, strict=True)
    return ", ".join(f"{name} {value}" for name, value in pairs if value is not None)


def _check_identities(merged: Merged, findings: Findings) -> None:
    """The build's own SQL. Where only the reports' rows miss, that is their errata's business."""
    if all(merged.own[name].is_empty() for name in _IN_IDENTITIES):
        return
    refs = {f"merged_{name}": merged[name] for name in _IN_IDENTITIES}
    for identity in _IDENTITIES:
        judged = project_with().run(identity, refs)
        misses = judged.filter("is_from_user", _MISSES)
        findings.add_problems(misses["finding"].sort())


def _plus_groups(name: str, rows: pl.DataFrame) -> Iterator[str]:
    group = [key for key in INPUTS[name].keys if key != "age"]
    young = rows.filter("is_plus_group", pl.col("age") < pl.col("age").max().over(group))
    for source, age in young.select("source", "age").iter_rows():
        yield (
            f"{source}, column 'age': '{age}+' takes in older ages that have rows of their own."
            " Only the oldest age can be a plus group."
        )


def _weights(tables: Tables) -> Iterator[str]:
    kg = pl.col("harvest_kg")
    rounding = pl.when(kg % 1000 == 0).then(500).otherwise(1)
    differ = (pl.col("harvest_lb") * KG_PER_LB - kg).abs() > 0.01 * kg + rounding
    for row in tables["harvest"].filter(differ).iter_rows(named=True):
        yield (
            f"{row['source']}: {row['harvest_lb']:,.0f} lb is not {row['harvest_kg']:,.0f} kg."
            " Correct one, or leave it empty to have it worked out."
        )


def _reports(tables: Tables) -> Iterator[str]:
    known = [*report_ids(), USER_REPORT_ID]
    rows = tables["survey_index"].filter(~pl.col("report_id").is_in(known))
    for source, report_id in rows.select("source", "report_id").iter_rows():
        yield (
            f"{source}, column 'report_id': '{report_id}' is not one of the reports."
            f"{suggestion(report_id, known)} Leave it empty for values of your own."
        )


def _stocks(tables: Tables) -> Iterator[str]:
    for source in tables["stocks"].filter(pl.col("first_unit") > pl.col("last_unit"))["source"]:
        yield f"{source}: first_unit is above last_unit. Swap them."


def _sets_without_year(tables: Tables) -> Iterator[str]:
    for source in (
        tables["mesh_effort"].drop_nulls("set_id").filter(pl.col("year").is_null())["source"]
    ):
        yield f"{source}: a set_id needs its year. Add it."


def _months(tables: Tables) -> Iterator[str]:
    for source in tables["length_at_age"].filter(pl.col("month") % 1 != 0)["source"]:
        yield f"{source}, column 'month': write a whole number from 1 to 12."


def _tac_units(tables: Tables) -> Iterator[str]:
    lacking = tables["allocation"].filter(pl.col("tac").is_not_null(), pl.col("tac_unit").is_null())
    for source in lacking["source"]:
        yield f"{source}: the TAC has no tac_unit. Write fish, lb or kg."


def _other_areas(tables: Tables) -> Iterator[str]:
    """'South Basin' would otherwise drop out of the south's series unnoticed."""
    with_areas = [
        rows.select("lake", "area", "source")
        for rows in tables.values()
        if {"lake", "area"} <= set(rows.columns)
    ]
    places: dict[tuple[str, str], str] = {}
    firsts = [
        each.unique(["lake", "area"], keep="first", maintain_order=True) for each in with_areas
    ]
    rows = pl.concat(firsts).drop_nulls().rows()
    for lake, area, source in sorted(rows, key=lambda row: not names_a_row(row[2])):
        places.setdefault((lake, area), source)
    for (lake, area), source in places.items():
        if area not in (known := known_areas().get(lake, [area])):
            yield (
                f"{source}: '{area}' is read as a new area of the lake '{lake}'. If it is one of"
                f" {listed(known)}, write it so."
            )


def _in_no_stock(tables: Tables) -> Iterator[str]:
    """Rows of a species and lake that have stocks, outside all of their units."""
    stocks = {"stocks": with_shipped("stocks", tables["stocks"])}
    for name in ("harvest", "effort", "harvest_at_age"):
        if tables[name].is_empty():
            continue
        rows = tables[name].join(
            stocks["stocks"], on=["species", "lake"], how="semi", maintain_order="left"
        )
        for stock_id in stocks["stocks"].join(rows, on=["species", "lake"], how="semi")["stock_id"]:
            taken = stock_of(stocks, stock_id).rows(rows)
            rows = rows.filter(~pl.col("source").is_in(taken["source"].implode()))
        if rows.height:
            yield (
                f"{rows['source'][0]}: no stock takes in this row's management unit, so no"
                f" assessment uses it ({rows.height:,} such rows in all)."
            )
