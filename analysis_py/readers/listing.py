"""Which file of a data folder is what. A file is never passed over because of a slip."""

import filecmp
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from analysis_py.errors import DataError, suggestion
from analysis_py.readers.findings import Findings, listed
from analysis_py.readers.mapping.entry import Entry, Source
from analysis_py.readers.mapping.mapping_file import NAME, is_mapping, read_mapping
from analysis_py.readers.mapping.matching import mapped_sources
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.cells import near_miss, squash
from analysis_py.readers.table.reader import TABLE_ENDINGS, WORKBOOKS

MOST_FILES = 1_000
# Where `check --out` puts what is there to be looked at, and not to be read again.
SUMMARIES_FOLDER = "from_records"

_ASSESSMENTS_FOLDER = "assessments"
_SETTINGS = (".yml", ".yaml")
_BY_SQUASHED_NAME = {squash(name): name for name in TABLES}
_YEARS = re.compile(r"[ _-]+[0-9]{4}(?:[_-](?:[0-9]{2}|[0-9]{4}))?$")
_HOUSEKEEPING = re.compile(
    r"[.~]|readme|licen[cs]e|simulated(\.|$)|thumbs\.db$|desktop\.ini$|__macosx$|__pycache__$"
    r"|icon\r$|.*~$",
    re.IGNORECASE,
)
# What percid's own commands write, and the notes and scripts that people keep with their data.
_NEVER_DATA = (".md", ".py", ".r", ".sql", ".html", ".duckdb", ".wal", ".lock", ".log")
# A form or a map may well be named after the table that goes with it.
_PAPERS = (".pdf", ".doc", ".docx", ".png", ".jpg", ".jpeg", ".kml", ".kmz", ".gpkg")
_SHAPEFILE = (".shp", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix")


@dataclass
class Listing:
    tables: dict[str, list[Source]] = field(default_factory=dict)
    settings: list[Path] = field(default_factory=list)
    outlines: list[Path] = field(default_factory=list)
    mapping: Path | None = None
    is_simulated: bool = False

    @property
    def sources(self) -> list[Source]:
        return [source for sources in self.tables.values() for source in sources]

    @property
    def files(self) -> list[Path]:
        tables = {source.path for source in self.sources}
        return sorted({*self.settings, *self.outlines, *tables, *filter(None, [self.mapping])})

    def add(self, table: str, source: Source) -> None:
        self.tables.setdefault(table, []).append(source)


def list_folder(folder: Path, findings: Findings) -> Listing:
    listing = Listing()
    entries = sorted(folder.iterdir())
    if len(entries) > MOST_FILES:
        findings.problems.append(f"{folder}: a data folder may hold {MOST_FILES:,} files at most.")
        return listing
    listing.is_simulated = any(path.stem.lower() == "simulated" for path in entries)
    try:
        mapped = _place_mapped(folder, entries, listing, findings)
    except DataError as error:
        # Without the mapping, every file that it names would be reported as well.
        findings.problems += error.problems
        return listing
    for path in entries:
        if path in mapped or _HOUSEKEEPING.match(path.name):
            continue
        if not path.is_dir():
            _place_file(path, listing, findings)
        elif path.name.lower() == _ASSESSMENTS_FOLDER:
            _list_assessments(path, listing, findings)
        elif near_miss(path.name, [_ASSESSMENTS_FOLDER]):
            findings.problems.append(
                f"{path.name}/: this folder is not read. Did you mean '{_ASSESSMENTS_FOLDER}'?"
            )
        elif path.name != SUMMARIES_FOLDER:
            findings.warnings.append(f"{path.name}/: files in this folder are not read.")
    findings.add_problems(_copies(listing.tables.get("deliveries", [])))
    return listing


def _copies(sources: list[Source]) -> Iterator[str]:
    """Deliveries have no key by which a repeated row would show."""
    by_size: dict[int, list[Source]] = {}
    for source in {source.path: source for source in sources}.values():
        by_size.setdefault(source.path.stat().st_size, []).append(source)
    for alike in by_size.values():
        for one, other in combinations(alike, 2):
            if filecmp.cmp(one.path, other.path, shallow=False) and not _is_template(one.path):
                yield f"{one.name} and {other.name} are copies of one file. Keep one."


def _place_mapped(
    folder: Path, entries: list[Path], listing: Listing, findings: Findings
) -> set[Path]:
    """The mapping, the files that it names, and the folders that hold them."""
    mappings = [path for path in entries if path.is_file() and is_mapping(path)]
    if not mappings:
        return set()
    if len(mappings) > 1:
        raise DataError(f"{listed(path.name for path in mappings)} are two mappings. Keep one.")
    listing.mapping = mappings[0]
    sources, named = mapped_sources(folder, read_mapping(listing.mapping, findings), findings)
    if len(named) > MOST_FILES:
        raise DataError(f"{listing.mapping.name}: it may name {MOST_FILES:,} files at most.")
    for source in sources:
        if source.entry:
            listing.add(source.entry.table.name, source)
    tops = {folder / path.relative_to(folder).parts[0] for path in named}
    others = (path for top in sorted(tops) for path in sorted(top.rglob("*")) if path not in named)
    findings.add_warnings(
        f"{path.relative_to(folder).as_posix()}: not read, since no pattern of"
        f" {listing.mapping.name} matches it. Widen one, or give this name null there."
        for path in others
        if path.suffix.lower() in TABLE_ENDINGS
        and not any(map(_HOUSEKEEPING.match, path.relative_to(folder).parts))
    )
    return {listing.mapping, *tops}


def table_named(name: str) -> str | None:
    """The table that a file's stem or a sheet's name gives, with or without a year."""
    return _BY_SQUASHED_NAME.get(squash(_stem(name)))


def _stem(name: str) -> str:
    return _YEARS.sub("", name.strip()).removeprefix("fct_")


def _place_sheets(path: Path, listing: Listing) -> bool:
    """Whether the workbook has sheets that are named as tables."""
    from analysis_py.readers.table.workbook import open_sheets

    try:
        names = [sheet.name for sheet in open_sheets(path, lambda name: bool(table_named(name)))]
    except (DataError, OSError):
        return False
    claimed = tuple(filter(table_named, names))
    for table in dict.fromkeys(filter(None, map(table_named, claimed))):
        sheets = tuple(name for name in claimed if table_named(name) == table)
        listing.add(table, Source(path, path.name, Entry(TABLES[table], sheets), claimed))
    return bool(claimed)


def _place_file(path: Path, listing: Listing, findings: Findings) -> None:
    ending, stem, table = path.suffix.lower(), _stem(path.stem), table_named(path.stem)
    if ending in _NEVER_DATA:
        return
    if not path.is_file():
        findings.problems.append(f"{path.name}: not a file, or a link to one that is gone.")
    elif ending in _SETTINGS:
        listing.settings.append(path)
    elif ending == ".geojson":
        listing.outlines.append(path)
    elif ending in (*_PAPERS, *_SHAPEFILE) or (
        ending == ".dbf" and path.with_suffix(".shp").exists() and table in ("grids", "strata")
    ):
        findings.warnings.append(f"{path.name}: not read.")
    elif table and ending in TABLE_ENDINGS:
        twins = [other for other in listing.tables.get(table, ()) if _is_twin(path, other.path)]
        if twins:
            findings.problems.append(f"{path.name} and {twins[0].name} are one table. Keep one.")
        else:
            listing.add(table, Source(path, path.name))
    elif ending in WORKBOOKS and _place_sheets(path, listing):
        return
    elif table or squash(path.name.partition(".")[0]) in _BY_SQUASHED_NAME:
        findings.problems.append(
            f"{path.name}: a table's file must have one ending, from {listed(TABLE_ENDINGS, 20)}."
            f"{suggestion(ending, TABLE_ENDINGS) if table else ''} Rename it, or move it away."
        )
    elif re.search(r"\.(ya?ml|ylm|yam|yalm)\b", path.name, re.IGNORECASE):
        findings.problems.append(f"{path.name}: settings must end in .yml. Rename it.")
    elif (hint := _hint(stem)) or ending in set(TABLE_ENDINGS) - {".txt"}:
        # A .dbf may be part of a map.
        if ending in set(TABLE_ENDINGS) - {".dbf"} and not _is_output(path):
            findings.problems.append(
                f"{path.name}: no table has this name.{hint} Rename it, move it out of the"
                f" folder, or say in {NAME} how to read it (percid init DIR --from FILE drafts"
                f" that).{'' if hint else ' The tables are ' + listed(TABLES, len(TABLES)) + '.'}"
            )
        else:
            findings.warnings.append(f"{path.name}: not read.")
    else:
        findings.warnings.append(f"{path.name}: not read.")


def _hint(stem: str) -> str:
    within = [name for name in TABLES if squash(name) in squash(stem)]
    likely = near_miss(stem, TABLES) or max(within, key=len, default=None)
    if likely and squash(stem).startswith(squash(likely)) and not near_miss(stem, TABLES):
        return f" Did you mean '{likely}'? Only a year may follow it, as in {likely}_2026."
    return f" Did you mean '{likely}'?" if likely else suggestion(stem, TABLES)


def _is_twin(one: Path, other: Path) -> bool:
    same = squash(one.stem.removeprefix("fct_")) == squash(other.stem.removeprefix("fct_"))
    return same and not (_is_template(one) or _is_template(other))


def _is_template(path: Path) -> bool:
    """Headings alone, as `percid init` leaves them."""
    return path.stat().st_size < 1000 and len(path.read_bytes().strip().splitlines()) == 1


def _is_output(path: Path) -> bool:
    """Whether `percid assess` wrote it."""
    with path.open("rb") as file:
        return file.read(40).startswith(b"assessment_id,stock_id,label,")


def _list_assessments(folder: Path, listing: Listing, findings: Findings) -> None:
    for path in sorted(folder.iterdir()):
        if path.suffix.lower() in _SETTINGS and path.is_file() and path.name[0] not in ".~":
            listing.settings.append(path)
        elif not _HOUSEKEEPING.match(path.name) and path.suffix.lower() not in _NEVER_DATA:
            findings.problems.append(
                f"{folder.name}/{path.name}: only settings, ending in .yml, belong here."
                " Rename it, or move it."
            )
