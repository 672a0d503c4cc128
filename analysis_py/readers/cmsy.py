"""CMSY++'s catch file and ID file, as a data folder's tables and settings."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl
from pydantic import ValidationError

from analysis_py.analyses.stock import USER_REPORT_ID
from analysis_py.analyses.surplus_production.inputs import stock_data
from analysis_py.errors import DataError, suggestion
from analysis_py.readers.findings import Findings, listed
from analysis_py.readers.shipped import shipped_tables
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.cells import FLAGS, slug, squash, tidy
from analysis_py.readers.table.columns import Column, Kind, Table, choices
from analysis_py.readers.table.grid import read_delimited
from analysis_py.readers.table.headings import Headings
from analysis_py.readers.table.layout import lay_out
from analysis_py.readers.table.parsers import settle
from analysis_py.readers.table.reader import read_cells
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.schemas import INPUTS, Tables, conform
from analysis_py.settings.surplus_production import Settings

logger = logging.getLogger(__name__)

_KG_PER_TONNE = 1000
# Each prior range, and the stem of its .low and .hi columns.
_RANGES = {
    "r": "r",
    "start_depletion": "stb",
    "intermediate_depletion": "intb",
    "end_depletion": "endb",
}
_COLUMNS_OF_SETTING = {
    **{name: f"{stem}.low and {stem}.hi" for name, stem in _RANGES.items()},
    "effort_creep_percent": "e.creep",
}

_YEAR = TABLES["harvest"].column("year")
_STOCK = Column("Stock", Kind.TEXT, required=True)
_CATCH_FILE = Table(
    "a CMSY++ catch file",
    "",
    (
        _STOCK,
        replace(_YEAR, name="yr", other_headings=("year",)),
        Column("ct", Kind.NUMBER, most=1e12),
        Column("bt", Kind.NUMBER),
    ),
    needs=(("ct",), ("bt",)),
)
_ID_FILE = Table(
    "a CMSY++ ID file",
    "",
    (
        _STOCK,
        *(Column(name, Kind.TEXT) for name in ("Name", "ScientificName")),
        *(Column(name, Kind.YEAR, most=_YEAR.most) for name in ("StartYear", "EndYear", "int.yr")),
        Column("Resilience", Kind.CHOICE, choices=choices(high="", medium="", low="", very_low="")),
        *(
            Column(f"{stem}.{end}", Kind.NUMBER)
            for stem in _RANGES.values()
            for end in ("low", "hi")
        ),
        Column("btype", Kind.CHOICE, choices=choices(cpue="", biomass="", none="")),
        Column("e.creep", Kind.NUMBER, least=-100),
        Column("force.cmsy", Kind.CHOICE, choices=FLAGS),
    ),
    needs=(("Resilience", "r.low"),),
)


def import_cmsy(catch_path: Path, id_path: Path, stock: str) -> tuple[Tables, dict[str, Any]]:
    described = _rows_of_stock(id_path, _ID_FILE, stock)
    if described.height > 1:
        raise DataError(f"{listed(described['source'])}: '{stock}' has several rows. Keep one.")
    about = described.row(0, named=True)
    yearly = _rows_of_stock(catch_path, _CATCH_FILE, about["Stock"]).sort("yr", maintain_order=True)
    if (repeated := yearly.filter(pl.col("yr").is_duplicated())).height:
        raise DataError(f"{listed(repeated['source'])}: a year of '{stock}' is repeated. Keep one.")

    # The ending keeps it apart from any stock of the warehouse.
    stock_id = f"{slug(about['Stock'])[:80]}_cmsy"
    tables, settings = _tables(stock_id, about, yearly), _settings(stock_id, about)
    checked = _checked(settings, about["source"])
    try:
        stock_data(checked, tables)
    except DataError as error:
        place = f"{catch_path.name}, stock '{stock}', read with {about['source']}"
        problems = (f"{place}: {_in_cmsy_terms(problem)}" for problem in error.problems)
        raise DataError(*problems) from None
    return tables, settings


def _rows_of_stock(path: Path, table: Table, stock: str) -> pl.DataFrame:
    """Only this stock's rows are read, so that a fault in another's stops nothing."""
    headings = Headings(table, refuses_misspellings=True)
    grid = read_delimited(path, headings.count)
    # Most of an ID file's columns do not bear on the fit, which is no cause for a warning.
    fields = headings.fields(grid, Findings())
    spellings = {each.key: grid.cells[each.key].drop_nulls().unique().to_list() for each in fields}
    stock_key = next(each.key for each in fields if each.column is _STOCK)
    wanted = _spellings_of(stock, spellings[stock_key], path)
    # A row without a stock may be this one's, and is refused if it holds data.
    is_unnamed = pl.col(stock_key).str.strip_chars() == ""
    own = grid.cells.filter(pl.col(stock_key).is_in(wanted) | (is_unnamed & (table is _CATCH_FILE)))
    parsers = settle(fields, spellings, Vocabulary(shipped_tables()), grid.delimiter)
    findings = Findings()
    values = read_cells(replace(grid, cells=own), parsers, findings, max(grid.cells["row"]))
    rows = lay_out(values, fields, table, grid.name, findings)
    for warning in findings.warnings:
        logger.warning("Warning: %s", warning)
    return rows


def _spellings_of(stock: str, cells: list[str], path: Path) -> list[str]:
    """The cells that name the stock: exactly, or else but for case and punctuation."""
    names = {cell: name for cell in cells if (name := tidy(cell))}
    exact = [cell for cell, name in names.items() if name == stock.strip()]
    loose = [cell for cell, name in names.items() if squash(name) == squash(stock)]
    if len({names[cell] for cell in exact or loose}) != 1:
        known = sorted(set(names.values()))
        raise DataError(
            f"{path.name} has no stock '{stock}'.{suggestion(stock, known)}"
            f" Its stocks are: {listed(known) or 'none'}."
        )
    return exact or loose


def _tables(stock_id: str, about: dict[str, Any], yearly: pl.DataFrame) -> Tables:
    species_name = about["ScientificName"] or about["Name"] or about["Stock"]
    species = slug(about["ScientificName"] or "") or stock_id
    population = {"species": species, "lake": stock_id}
    rows = yearly.with_columns(year="yr", **{k: pl.lit(v) for k, v in population.items()})
    frames = {
        "harvest": rows.drop_nulls("ct").with_columns(harvest_kg=pl.col("ct") * _KG_PER_TONNE),
        "survey_index": rows.drop_nulls("bt").with_columns(
            report_id=pl.lit(USER_REPORT_ID),
            series=pl.lit(stock_id),
            index_value="bt",
            index_unit=pl.lit("t" if about["btype"] == "biomass" else None),
        ),
        "stocks": pl.DataFrame([{"stock_id": stock_id, **population, "name": about["Stock"]}]),
        "codes": pl.DataFrame(
            [("species", species, species_name), ("lake", stock_id, about["Stock"])],
            schema=["dimension", "code", "name"],
            orient="row",
        ),
    }
    return {name: conform(frame, INPUTS[name].columns) for name, frame in frames.items()}


def _settings(stock_id: str, about: dict[str, Any]) -> dict[str, Any]:
    if about["btype"] == "none":
        raise DataError(
            f"{about['source']}: btype is None. The Schaefer model needs an index of abundance,"
            " and the catch-only method is not offered. If bt holds one, write CPUE or biomass."
        )
    if about["force.cmsy"]:
        logger.warning("%s: force.cmsy is set, but the fit will use the index.", about["source"])
    priors = {"resilience": about["Resilience"], "intermediate_year": about["int.yr"]}
    for name, stem in _RANGES.items():
        ends = [about[f"{stem}.low"], about[f"{stem}.hi"]]
        if None not in ends:
            priors[name] = ends
        elif ends != [None, None]:
            logger.warning(
                "%s: only one of %s is given, so it is not used.",
                about["source"],
                _COLUMNS_OF_SETTING[name],
            )
    if about["btype"] == "biomass":
        index = {"series": stock_id, "is_biomass": True}
    else:
        index = {"series": stock_id, "effort_creep_percent": about["e.creep"]}
    return _given(
        model="surplus_production",
        stock_id=stock_id,
        first_year=about["StartYear"],
        last_year=about["EndYear"],
        catch_unit="t",
        index=_given(**index),
        priors=_given(**priors),
    )


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _checked(settings: dict[str, Any], source: str) -> Settings:
    try:
        return Settings.model_validate({"assessment_id": settings["stock_id"], **settings})
    except ValidationError as error:
        problems = []
        for problem in error.errors():
            columns = [each for name, each in _COLUMNS_OF_SETTING.items() if name in problem["loc"]]
            reason = _in_cmsy_terms(problem["msg"].removeprefix("Value error, "))
            problems.append(f"{', '.join([source, *columns])}: {reason}.")
        raise DataError(*dict.fromkeys(problems)) from None


def _in_cmsy_terms(reason: str) -> str:
    for setting, columns in {
        "'r' as [low, high]": "r.low and r.hi",
        "'resilience'": "Resilience",
        "'intermediate_depletion'": "the range intb.low to intb.hi",
        "'intermediate_year'": "int.yr",
        "'first_year'": "StartYear",
        "'last_year'": "EndYear",
    }.items():
        reason = reason.replace(setting, columns)
    return reason
