"""A year that has two digits, lies in the future, or is far from all the others."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache

import polars as pl

from analysis_py.project_files import project_var
from analysis_py.readers.findings import names_a_row
from analysis_py.readers.merged import Merged
from analysis_py.readers.slips.doubts import Confirmations, Doubt, imported_lakes, subject_of
from analysis_py.schemas import TEXT, Tables

_EARLIEST_YEAR = 1800
# Years with a gap of more than this between them are in different spells.
_GAP_YEARS = 20
# A spell of a year or two is stray, unless it is this near and has a survey's worth of rows.
_OLD_SURVEY_YEARS, _OLD_SURVEY_ROWS = 50, 20
# What is decided or projected ahead of time, and how far.
_PLANS = ("allocation", "biology_at_age", "published_estimates", "creel_calendar")
_PLANNED_YEARS = 5
_ROWS_NAMED = 5
_YEAR_OF = {"tag_releases": "release_year", "tag_recoveries": "recovery_year"}

# A lake, and the species too where each has a calendar of its own.
_Place = tuple[str | None, str | None]


@dataclass
class _Year:
    rows: Counter[str] = field(default_factory=Counter)
    sources: list[str] = field(default_factory=list)


def year_doubts(
    merged: Merged, stocks: pl.DataFrame, confirmed: Confirmations, *, is_simulated: bool
) -> Iterator[Doubt]:
    imported = imported_lakes(stocks)
    report_lakes = {report["lake"] for report in project_var("reports")}
    # The reports can vouch for a year even where they are not merged.
    with_reports = cache(
        lambda: merged if merged.beside_reports else Merged(merged.own, beside_reports=True)
    )
    for place, years in _years_by_place(merged.own, stocks, imported).items():
        lake = place[0]
        faults: dict[int, str] = {}
        is_numbered = lake in imported or (min(years) == 1 and lake not in report_lakes)
        early = [year for year in years if year < _EARLIEST_YEAR]
        if not is_numbered:
            faults |= dict.fromkeys(early, "is too early. Write all four digits.")
        may_look_ahead = is_simulated or lake in imported
        faults |= dict.fromkeys(
            _future(years, may_look_ahead=may_look_ahead), "is in the future. Correct it."
        )
        dated = {year: each for year, each in years.items() if year not in faults}
        printed: Collection[int] = ()
        if dated and lake in report_lakes and (merged.beside_reports or _strays(dated, ())):
            printed = with_reports()["harvest"].filter(lake=lake, is_from_user=False)["year"]
        faults |= _strays(dated, set(printed))

        subject = subject_of("year", *place)
        true = {year for year in years if confirmed.holds(subject, year)}
        # One confirmation says that a lake's years are numbered.
        if true.intersection(early):
            true.update(early)
        for year in sorted(faults.keys() - true):
            yield Doubt(_message(year, years[year], faults[year]), subject, year, stops=True)


def _years_by_place(
    tables: Tables, stocks: pl.DataFrame, imported: set[str]
) -> dict[_Place, dict[int, _Year]]:
    places: dict[_Place, dict[int, _Year]] = defaultdict(lambda: defaultdict(_Year))
    for name, rows in tables.items():
        if rows.is_empty() or _YEAR_OF.get(name, "year") not in rows.columns:
            continue
        rows = rows.rename({_YEAR_OF.get(name, "year"): "year"})
        if "stock_id" in rows.columns:
            rows = rows.join(
                stocks.select("stock_id", "species", "lake"), on="stock_id", maintain_order="left"
            )
        if "lake" not in rows.columns:
            continue
        species = pl.col("species") if "species" in rows.columns else pl.lit(None, TEXT)
        has_own_calendar = pl.col("lake").is_null() | pl.col("lake").is_in(list(imported))
        sources = pl.col("source").unique(maintain_order=True)
        counted = (
            rows.drop_nulls("year")
            .with_columns(species=pl.when(has_own_calendar).then(species))
            .group_by("lake", "species", "year", maintain_order=True)
            .agg(sources.len().alias("rows"), sources.head(_ROWS_NAMED + 1))
        )
        for lake, of_species, year, count, first_sources in counted.rows():
            if lake is None:
                lake, of_species = _only_lake(stocks, of_species, imported)
            places[lake, of_species][year].rows[name] += count
            places[lake, of_species][year].sources += first_sources
    return places


def _only_lake(stocks: pl.DataFrame, species: str, imported: set[str]) -> _Place:
    """For an index that names no lake."""
    lakes = stocks.filter(species=species)["lake"].unique()
    if len(lakes) != 1:
        return None, species
    return lakes[0], species if lakes[0] in imported else None


def _future(years: Mapping[int, _Year], *, may_look_ahead: bool) -> Iterator[int]:
    """A whole season that follows on from this one is a trial of next year, and no slip."""
    today = date.today().year
    for year, each in years.items():
        if year <= today:
            continue
        observed = [name for name in each.rows if name not in _PLANS]
        before = years.get(year - 1)
        follows_on = before is not None and all(
            2 * each.rows[name] >= before.rows[name] for name in observed
        )
        is_trial = follows_on and (may_look_ahead or year == today + 1)
        if not is_trial and (observed or year > today + _PLANNED_YEARS):
            yield year


def _strays(years: Mapping[int, _Year], printed: Collection[int]) -> dict[int, str]:
    spells: list[list[int]] = []
    for year in sorted({*years, *printed}):
        if not spells or year - spells[-1][-1] > _GAP_YEARS:
            spells.append([])
        spells[-1].append(year)
    main = max(reversed(spells), key=len, default=[])
    strays = {}
    for spell in spells:
        if spell is main or len(spell) > 2 or any(year in printed for year in spell):
            continue
        for year in spell:
            gap = min(abs(year - other) for others in spells if others != spell for other in others)
            may_be_true = len(main) < 3 or years[year].rows.total() >= _OLD_SURVEY_ROWS
            if gap > _OLD_SURVEY_YEARS or not may_be_true:
                span = " to ".join(map(str, sorted({main[0], main[-1]})))
                strays[year] = f"is far from the other years ({span}). It may be mistyped."
    return strays


def _message(year: int, where: _Year, fault: str) -> str:
    # A sum of records has its year from their rows.
    first, *others = [each for each in where.sources if names_a_row(each)] or where.sources[:1]
    more = " and others" if len(others) >= _ROWS_NAMED else ""
    same = f" The same in {'; '.join(others[: _ROWS_NAMED - 1])}{more}." if others else ""
    return f"{first}: the year '{year}' {fault}{same}"
