"""Which of a folder's rows a fit will doubt or not take, found without fitting anything."""

from collections import defaultdict

import polars as pl

from analysis_py.analyses.assessments import plan_assessments
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.kind import kind_names, kind_of
from analysis_py.readers.findings import Findings, listed, names_a_row
from analysis_py.readers.folder import DataFolder
from analysis_py.readers.settings_file import shipped_settings
from analysis_py.readers.shipped import with_shipped
from analysis_py.schemas import INPUTS, Row
from analysis_py.units import KG_PER_LB

_ROW = "row_number"
_DESCRIBED_BY = ("species", "lake", "agency", "gear", "series")


def foresee_fits(folder: DataFolder) -> Findings:
    """The fits' warnings and problems, and a note of each fishery or series that none takes."""
    merged, findings = folder.merged, Findings()
    inputs = {name for kind in kind_names() for name in kind_of(kind).inputs}
    observed = [
        name
        for name, shape in INPUTS.items()
        if name in inputs and {"species", "year"} <= set(shape.columns)
    ]
    # mesh_catches holds the fish again, of every species and survey.
    given = [name for name in observed if folder.tables[name].height and name != "mesh_catches"]
    if not given:
        return findings
    tables = {name: merged.in_force(name).with_row_index(_ROW) for name in inputs}
    tables["stocks"] = with_shipped("stocks", folder.tables["stocks"])
    kg = pl.col("harvest_kg").fill_null(pl.col("harvest_lb") * KG_PER_LB)
    tables["harvest"] = tables["harvest"].with_columns(kg)
    taken = _taken(folder, tables, given, findings)
    lines: dict[str, dict[str, Row]] = defaultdict(dict)
    for name in given:
        rows = tables[name].with_columns(is_taken=pl.col(_ROW).is_in(list(taken[name])))
        for group in _left_out(rows):
            lines[_described(group) + _likely_gear(group, rows)][name] = group
    for what, groups in lines.items():
        first, count = next(iter(groups.values())), sum(each["rows"] for each in groups.values())
        more = f" and {count - 1:,} more" if count > 1 else ""
        findings.notes.append(
            f"{first['source']}{more}: no fleet or fit takes the {listed(groups)} of {what}"
        )
    return findings


def _taken(
    folder: DataFolder, tables: dict[str, pl.DataFrame], given: list[str], findings: Findings
) -> dict[str, set[int]]:
    populations = {
        pair
        for name in given
        for pair in tables[name].filter("is_from_user")["species", "lake"].unique().rows()
    }
    taken: dict[str, set[int]] = defaultdict(set)
    own = {**folder.tables, "stocks": tables["stocks"]}
    for settings in plan_assessments(shipped_settings(), folder.settings, own, is_simulated=False):
        kind = kind_of(settings.model)
        stock = kind.stock(settings, tables)
        if not populations & {(stock.species, stock.lake), (stock.species, None)}:
            continue
        if settings.only_with_data and not kind.has_data(settings, tables):
            continue
        with findings.collecting():
            findings.warnings += kind.warnings(settings, tables)
        if kind.rows_taken:
            rows = kind.rows_taken(settings, tables)
        else:
            rows = {name: stock.rows(tables[name]) for name in given if name in kind.inputs}
        for name, frame in rows.items():
            taken[name].update(frame[_ROW])
    return taken


def _left_out(rows: pl.DataFrame) -> list[Row]:
    own = rows.filter("is_from_user")
    is_typed = pl.col("source").is_in(
        [each for each in own["source"].unique() if names_a_row(each)]
    )
    # Records give several summaries of the same fish, of which a fit should take only one.
    is_summarised = ~is_typed & pl.col("is_taken").any().over("species", "lake", "year", is_typed)
    left = own.filter(~pl.col("is_taken"), ~is_summarised)
    if "series" in left.columns:
        left = left.with_columns(series=pl.when(is_typed).then("series"))
    units = (
        pl.col("management_unit") if "management_unit" in left.columns else pl.lit(None, pl.Int32)
    )
    return (
        left.group_by([name for name in _DESCRIBED_BY if name in left], maintain_order=True)
        .agg(
            pl.col("source").first(),
            rows=pl.col("source").n_unique(),
            years=pl.col("year").unique(),
            units=units.drop_nulls().unique().sort().implode(),
        )
        .rows(named=True)
    )


def _described(group: Row) -> str:
    words = " ".join(group[name] for name in _DESCRIBED_BY if group.get(name))
    units = f", unit {listed(group['units'])}" if group["units"] else ""
    return f"{words}{units}, {year_ranges(group['years'])}."


def _likely_gear(group: Row, rows: pl.DataFrame) -> str:
    """For a gear that the agency has had in no other year, its fitted gears that this one lacks."""
    if not group.get("gear"):
        return ""
    agency = rows.filter(
        pl.col(name).eq_missing(group[name]) for name in ("species", "lake", "agency")
    )
    in_years = pl.col("year").is_in(group["years"])
    if group["gear"] in agency.filter(~in_years)["gear"]:
        return ""
    latest = agency.filter("is_taken", ~in_years).filter(pl.col("year") == pl.col("year").max())
    lacking = set(latest["gear"].drop_nulls()) - set(agency.filter(in_years)["gear"])
    return f" Did you mean {' or '.join(map(repr, sorted(lacking)))}?" if lacking else ""
