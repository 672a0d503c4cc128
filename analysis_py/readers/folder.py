"""A data folder: its tables, read and checked, and its assessments."""

import hashlib
import logging
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import polars as pl

from analysis_py.analyses.kind import kind_of
from analysis_py.analyses.stock import USER_REPORT_ID
from analysis_py.errors import DataError, UsageError
from analysis_py.readers.consistency import check_assessments, check_repeats, check_tables
from analysis_py.readers.defaults import assumed
from analysis_py.readers.estimates import check_estimates, tidied
from analysis_py.readers.findings import Findings
from analysis_py.readers.listing import Listing, list_folder
from analysis_py.readers.lists import (
    assumption_problems,
    declared_codes,
    declared_stocks,
    new_codes,
    with_shipped_units,
)
from analysis_py.readers.local_rules import local_rules
from analysis_py.readers.mapping.entry import report_unmatched
from analysis_py.readers.mapping.overlap import copied_parts
from analysis_py.readers.mapping.reading import read_source
from analysis_py.readers.merged import Merged
from analysis_py.readers.records.ages import without_age_codes
from analysis_py.readers.records.places import AMOUNTS, HAS_PLACE, by_fishery
from analysis_py.readers.records.scratch import clear_stale_folders
from analysis_py.readers.settings_file import is_assessment, load_settings
from analysis_py.readers.shipped import shipped_tables, with_shipped
from analysis_py.readers.slips import check_slips
from analysis_py.readers.table.catalogue import FACT_TABLES, TABLES
from analysis_py.readers.table.reader import PartlyReadError
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.readers.tags import check_tags
from analysis_py.readers.writer import write_folder
from analysis_py.schemas import INPUTS, Tables, columns_of, conform
from analysis_py.settings.base import AssessmentSettings
from analysis_py.units import KG_PER_LB

__all__ = ["DataFolder", "load_folder", "shipped_tables", "with_shipped", "write_folder"]

logger = logging.getLogger(__name__)

# What raw records are summed to, besides the facts. The season's running total is added in SQL.
SUMMARIES = {
    table: {name: dtype for name, dtype in columns_of(table).items() if name != "season_to_date_kg"}
    for table in (
        *("delivery_summary", "delivery_months", "survey_catch_rates", "survey_at_length"),
        *("creel_estimates", "grid_totals", "lake_outlines"),
        *("survey_strata", "age_keys", "harvest_sampling"),
    )
}
_SCHEMAS = {
    **{name: table.schema for name, table in TABLES.items()},
    **{name: shape.columns for name, shape in INPUTS.items()},
    **SUMMARIES,
}
_HOURS = ("hours", "hour", "hrs", "hr", "h")
_OF_SAMPLES = ("fishery_samples", "harvest_strata", "borrowed_samples")
_SUMMED = ("net_sets", "set_catches", "targeted_effort", *_OF_SAMPLES)
_FED_BY_RECORDS = (
    *("harvest", "area_harvest", "effort", "catch_rate"),
    *("survey_index", "survey_at_age"),
)
_CREEL = ("creel_calendar", "creel_counts", "creel_visits", "creel_interviews")
# These are read as they are summed, and their rows are not kept.
_READ_LATER = ("deliveries", "creel_interviews")


@dataclass(frozen=True)
class DataFolder:
    """Only the user's rows. Every table is present, and empty if it was not supplied."""

    # The facts' tables with the aggregates of raw records in them, and those records' summaries.
    tables: Tables
    # The raw records that were read, but never the deliveries, which name fishers.
    records: Tables
    settings: tuple[AssessmentSettings, ...]
    warnings: tuple[str, ...]
    is_simulated: bool
    files: Mapping[str, Path]
    # The tables with the reports' rows, if the folder was read beside them.
    merged: Merged
    # Those of the files that are assessments, or are there to be extended.
    settings_files: tuple[Path, ...] = ()

    @cached_property
    def file_hashes(self) -> Mapping[str, str]:
        """SHA-256 by file name."""
        return {name: _sha256(path) for name, path in self.files.items()}


_last_read: dict[object, DataFolder] = {}


def load_folder(path: Path | None, *, beside_reports: bool = False) -> DataFolder:
    """Raises one DataError with every problem. The same files are not read twice running.

    `beside_reports` judges its rows as a build will have them, merged with the reports'.
    """
    if path is None:
        return _folder(
            Merged(_empty_tables(), beside_reports=False), (), Findings(), Listing(), Path()
        )
    if not path.is_dir():
        hint = " Name the folder that holds it." if path.exists() else ""
        raise UsageError(f"There is no folder {path}.{hint}")
    clear_stale_folders()
    path, findings = path.resolve(), Findings()
    listing = list_folder(path, findings)
    stamps = [(file, file.stat().st_size, file.stat().st_mtime_ns) for file in listing.files]
    state = (path, beside_reports, listing.is_simulated, *stamps, *findings.problems)
    if state not in _last_read:
        folder = _read(path, listing, findings, beside_reports)
        _last_read.clear()
        _last_read[state] = folder
    return _last_read[state]


def _read(path: Path, listing: Listing, findings: Findings, beside_reports: bool) -> DataFolder:
    vocabulary = Vocabulary(shipped_tables())
    # An entry of a mapping that has a problem is left out, and its file with it.
    may_lack_files = bool(listing.mapping and findings.problems)
    tables, unread = _read_tables(listing, vocabulary, findings)
    if unread & {"fish", "net_sets", "set_catches", "sites", "strata", "survey_designs"}:
        tables |= {name: tables[name].clear() for name in ("net_sets", "set_catches")}
    if "harvest" in unread:
        tables["targeted_effort"] = tables["targeted_effort"].clear()
    if unread & {"harvest", "ageing_rules", *_OF_SAMPLES}:
        tables |= {name: tables[name].clear() for name in _OF_SAMPLES}
    deliveries = listing.tables.get("deliveries", [])
    # Sums over part of a table would only mislead. The records' own problems are still worth
    # finding, under the shipped assumptions.
    for name in unread & {"harvest_at_age", "allocation", "assumptions", "published_estimates"}:
        tables[name] = tables[name].clear()
    placed = {}
    for name in AMOUNTS:
        tables[name], placed[name] = by_fishery(name, tables[name], findings)
    if listing.tables.keys() & set(_CREEL):
        from analysis_py.readers.records.aggregate import with_creel

        interviews = listing.tables.get("creel_interviews", [])
        is_whole = unread.isdisjoint(_CREEL) and not may_lack_files
        tables = with_creel(tables, interviews, vocabulary, findings, is_whole=is_whole)
    stocks = with_shipped("stocks", tables["stocks"])
    of_settings = Findings()
    settings = _read_settings(listing.settings, None if "stocks" in unread else stocks, of_settings)
    if deliveries or any(tables[name].height for name in _SUMMED):
        from analysis_py.readers.records.aggregate import with_aggregates

        wanted = {name for each in settings for name in kind_of(each.model).inputs}
        tables = _completed(with_aggregates(tables, deliveries, vocabulary, findings, wanted))
    placed["deliveries"] = tables.pop("placed_deliveries", pl.DataFrame())
    placed["net_sets"] = tables["net_sets"]
    placed = {
        n: rows for n, rows in placed.items() if rows.height and rows.filter(HAS_PLACE).height
    }
    if placed or tables["grids"].height or listing.outlines:
        from analysis_py.readers.records.aggregate import with_maps

        tables = with_maps(tables, placed, listing.outlines, findings)
    report_unmatched(listing.sources, findings)
    for name in _FED_BY_RECORDS:
        check_repeats(name, tables[name], findings)
    merged = Merged(tables, beside_reports=beside_reports)
    check_slips(merged, stocks, path, findings, is_simulated=listing.is_simulated)
    check_tables(merged, findings)
    check_estimates(tables, findings)
    tables["codes"] = pl.concat([tables["codes"], new_codes(tables, vocabulary, findings)])
    check_tags(tables, findings, are_releases_whole="tag_releases" not in unread)
    findings.problems += of_settings.problems
    if not of_settings.problems:
        check_assessments(settings, {**tables, "stocks": stocks}, unread, findings)
    for note in dict.fromkeys(findings.notes):
        logger.info("Note: %s", note)
    for warning in findings.warnings:
        logger.warning("Warning: %s", warning)
    if findings.problems:
        raise DataError(*dict.fromkeys(findings.problems))
    return _folder(merged, settings, findings, listing, path)


def _read_tables(
    listing: Listing, vocabulary: Vocabulary, findings: Findings
) -> tuple[dict[str, pl.DataFrame], set[str]]:
    """The tables as given, and the names of those that have a problem of their own."""
    tables, unread = _empty_tables(), set()
    # Codes and stocks come first, because the other tables are read in their terms.
    for name in dict.fromkeys(["codes", "stocks", *TABLES]):
        if name not in listing.tables or name in _READ_LATER:
            continue
        known = len(findings.problems)
        for source in listing.tables[name]:
            with findings.collecting():
                try:
                    rows = read_source(source, TABLES[name], vocabulary, findings)
                except PartlyReadError as error:
                    findings.problems += error.problems
                    rows = error.sound_rows
                rows = conform(rows, {**TABLES[name].schema, **_SCHEMAS[name]})
                tables[name] = pl.concat([tables[name], rows], how="diagonal")
        if not TABLES[name].keys and any(source.entry for source in listing.tables[name]):
            findings.add_problems(copied_parts(tables[name]))
        tables[name] = without_age_codes(name, tables[name], findings)
        if name == "codes":
            tables[name] = declared_codes(tables[name], vocabulary, findings)
        elif name == "stocks":
            tables[name] = declared_stocks(tables[name], vocabulary)
        elif name == "published_estimates":
            tables[name] = tidied(tables[name])
        elif name == "assumptions":
            findings.add_problems(assumption_problems(tables[name]))
            tables[name] = with_shipped_units(tables[name])
        if name not in _FED_BY_RECORDS:
            check_repeats(name, tables[name], findings)
        if len(findings.problems) > known:
            unread.add(name)
    completed = _completed({**tables, **_spelled_alike(tables)})
    were_hours = pl.col("effort_unit") != completed["effort"]["effort_unit"]
    findings.notes += assumed(tables["effort"], were_hours, "sport hours are taken as angler hours")
    return completed, unread


def _spelled_alike(tables: Tables) -> dict[str, pl.DataFrame]:
    """'Fall Trawl' and 'fall_trawl' are one series, under the first of its spellings."""
    surveys = {
        name: tables[name] for name in ("survey_index", "survey_at_age") if tables[name].height
    }
    first: dict[str, str] = {}
    spellings = {
        series: first.setdefault(re.sub(r"[ _]+", "_", series.lower()), series)
        for rows in surveys.values()
        for series in rows["series"].unique(maintain_order=True)
    }
    return {
        name: rows.with_columns(pl.col("series").replace(spellings))
        for name, rows in surveys.items()
    }


def _completed(tables: Tables) -> dict[str, pl.DataFrame]:
    kg, lb = pl.col("harvest_kg"), pl.col("harvest_lb")
    report_id = pl.col("report_id").str.to_lowercase().fill_null(USER_REPORT_ID)
    # Unless an agency counts its anglers' rods, plain hours can mean only one thing.
    counting_rods = local_rules("agency_effort_rules").filter(counts_rods="true")["agency"]
    unit = pl.col("effort_unit")
    is_angling = (pl.col("gear") == "sport") & ~pl.col("agency").is_in(counting_rods.implode())
    angler_hours = pl.when(is_angling & unit.is_in(_HOURS)).then(pl.lit("angler_hours"))
    return {
        **tables,
        "effort": tables["effort"].with_columns(effort_unit=angler_hours.otherwise(unit)),
        "harvest": tables["harvest"].with_columns(
            kg.fill_null(lb * KG_PER_LB), lb.fill_null(kg / KG_PER_LB)
        ),
        "survey_index": tables["survey_index"].with_columns(report_id),
    }


def _read_settings(
    paths: Sequence[Path], stocks: pl.DataFrame | None, findings: Findings
) -> tuple[AssessmentSettings, ...]:
    by_id: dict[str, tuple[Path, AssessmentSettings]] = {}
    for path in filter(is_assessment, paths):
        with findings.collecting():
            settings = load_settings(path)
            first, _ = by_id.setdefault(settings.assessment_id, (path, settings))
            if first != path:
                raise DataError(
                    f"{first.name} and {path.name} are both the assessment"
                    f" '{settings.assessment_id}'. Keep one, or rename it."
                )
            try:
                if stocks is not None:
                    kind_of(settings.model).stock(settings, {"stocks": stocks})
            except DataError as error:
                raise DataError(f"{path.name}, setting 'stock_id': {error}") from None
    return tuple(settings for _, settings in by_id.values())


def _empty_tables() -> dict[str, pl.DataFrame]:
    return {name: pl.Schema(columns).to_frame() for name, columns in _SCHEMAS.items()}


def _folder(
    merged: Merged,
    settings: tuple[AssessmentSettings, ...],
    findings: Findings,
    listing: Listing,
    path: Path,
) -> DataFolder:
    tables = merged.own
    return DataFolder(
        merged=merged,
        tables={name: tables[name] for name in (*FACT_TABLES, *SUMMARIES)},
        # A landing's id may be a fisher's name.
        records={
            name: tables[name].drop("landing_id", strict=False) for name in (*_SUMMED, "sites")
        },
        settings=settings,
        warnings=tuple(findings.warnings),
        is_simulated=listing.is_simulated,
        files={file.relative_to(path).as_posix(): file for file in listing.files},
        settings_files=tuple(listing.settings),
    )


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
