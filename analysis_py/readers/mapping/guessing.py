"""What an unfamiliar file seems to hold, going by its name, titles and headings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from analysis_py.readers.mapping.wide import is_summary, unmarked
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.cells import slug
from analysis_py.readers.table.columns import Column, Kind, Table
from analysis_py.readers.table.grid import Grid
from analysis_py.readers.table.headings import Field, Headings
from analysis_py.readers.table.vocabulary import Vocabulary

_LENGTH, _WEIGHT = "length len lgth tl tlen", "weight wt wgt rwt mass round"
_COUNT = "count cnt n number num qty"
# The words of which a heading for each column may be made.
_WORDS = {
    "species": "species spc spp sp taxon common",
    "lake": "lake waterbody water body",
    "year": "year yr survey catch",
    "date": "date dt day landing landed delivery set tow",
    "management_unit": "mu unit mgmt management district zone",
    "agency": "agency state province jurisdiction",
    "gear": "gear fishery method",
    "survey": "survey season project prj cruise program",
    "set_id": "serial sam set tow haul net lift op operation",
    "site": "site station stn",
    "area": "area basin",
    "size_group": "size group grp class life stage",
    "sex": "sex gender",
    "mature": "mat maturity gonad stage",
    "age": "age otolith consensus assigned",
    "mesh_mm": "mesh size panel",
    "length_mm": _LENGTH,
    "weight_g": _WEIGHT,
    "weight_kg": f"{_WEIGHT} landed net",
    "swept_ha": "swept area",
    "count": _COUNT,
    "catch_fish": f"{_COUNT} catch caught catcnt",
    "catch_kg": f"{_WEIGHT} catch catwt biomass",
    "harvest_fish": "harvest harv harvested kept landed landings catch yield",
    "effort": "effort eff angler rod",
    "index_value": "index cpue cpe",
    "fisher": "fisher fisherman fishermen harvester licence license lic licensee permit",
    "ticket": "ticket receipt slip dcr",
    "shed": "shed buyer plant",
    "form": "form condition dress product",
}
# Alone, these say too little.
_WEAK = {"survey": "year", "catch": "year", "set": "date", "tow": "date", "size": "mesh_mm"}
# These name the column whatever stands before them, as in QUOTA_YR; but not a year class.
_LAST_WORDS = dict.fromkeys(("year", "yr"), "year") | dict.fromkeys(("species", "spp"), "species")
_OF_BIRTH = frozenset({"birth", "brood", "hatch", "cohort", "spawn", "age", "per"})
_FILLER = frozenset(
    {"code", "cd", "id", "no", "nbr", "name", "type", "sample", "fish", "of", "total", "final"}
    | {"est", "estimated", "number", "num", "thousands", "millions", "000", "000s", "1000s", "x"}
)
_HOURS = frozenset({"hours", "hrs", "hr"})
_LABELS = {
    "year": re.compile(r"[a-z_ ]*(19|20)[0-9]{2}([/-][0-9]{2,4})?", re.IGNORECASE),
    "management_unit": re.compile(r"(management |mgmt )?(units?|mu)[ _#-]*[0-9].*", re.IGNORECASE),
    "age": re.compile(r"(age[ _.-]?)?[0-9]{1,2}\+?", re.IGNORECASE),
}
_MOST_LABEL_ROWS = 4


@dataclass(frozen=True)
class Reading:
    """A heading as one of a table's columns. `ours` is None if it does not say its unit."""

    column: Column
    ours: str | None
    is_sure: bool = False


@cache
def _headings(table: str) -> Headings:
    return Headings(TABLES[table])


def words_of(text: str) -> list[str]:
    return slug(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)).split("_")


@lru_cache(maxsize=50_000)
def read_heading(table_name: str, heading: str) -> Reading | None:
    """A unit is taken from the heading's own words, and never from anything else."""
    table, headings = TABLES[table_name], _headings(table_name)
    if known := headings.match([heading]).get(0):
        return replace(_plainly(known, slug(heading)), is_sure=True)
    words = words_of(heading)
    names = [column.name for column in table.columns] + ["date"] * table.dates_give_year
    for name in (each for each in names if each in _WORDS):
        column = headings.match([name])[0].column
        own = set(_WORDS[name].split())
        with_unit = [each for word in words if (each := _with_unit(headings, column, word))]
        rest = [w for w in words if w not in _FILLER and not _with_unit(headings, column, w)]
        telling = [word for word in words if word in own and _WEAK.get(word) != name]
        is_qualified = _LAST_WORDS.get(words[-1]) == name and not _OF_BIRTH & set(words)
        if is_qualified or (telling and set(rest) <= own):
            if with_unit:
                return _plainly(headings.match(with_unit[:1])[0], with_unit[0])
            is_count = name in ("count", "catch_fish") and set(words) & set(_COUNT.split())
            return Reading(column, None if column.unitless and not is_count else name)
    return None


def _plainly(known: Field, heading: str) -> Reading:
    """Under the column's own name, unless the heading says more than that does."""
    if known.column.kind is Kind.YEAR_OF_DATE:
        return Reading(known.column, "date")
    says_more = known.unit or known.date_style or known.factor != "1" or known.age
    return Reading(known.column, heading if says_more else known.column.name)


def _with_unit(headings: Headings, column: Column, word: str) -> str | None:
    if column.unit_column and word in _HOURS:
        return column.name
    stem = column.unitless[0] if column.unitless else column.name if column.unit_column else None
    heading = f"{stem}_{word}"
    known = headings.match([heading]).get(0) if stem else None
    is_other_count = known and column.name == "catch_fish" and known.column is not column
    is_weight = known and column.name == "catch_kg" and known.column is not column
    return heading if known and not is_other_count and not is_weight else None


def unit_in(text: str, column: Column, table: Table) -> str | None:
    """Our heading for the column, if a title names exactly one of its units."""
    headings, words = _headings(table.name), set(words_of(text)) - {"in", "t", "n"}
    found = {each for word in words if (each := _with_unit(headings, column, word))}
    return min(found) if len({headings.match([n])[0].column.name for n in found}) == 1 else None


def count_headings(row: Sequence[str | None]) -> int:
    """Finds the row of headings in a file of any table."""
    texts = {cell[:80] for cell in row if cell and re.search(r"[^\W\d_]", cell[:80])}
    vocabulary = {word for words in _WORDS.values() for word in words.split()}
    known = sum(len(words) < 5 and bool(vocabulary & set(words)) for words in map(words_of, texts))
    return 100 * known + len(texts)


def likely_table(headings: Sequence[str], names: str) -> Table | None:
    """`names` are the file's and the sheet's, and any titles."""
    said = set(words_of(names))

    def fit(table: Table) -> float:
        read = [each for heading in headings if (each := read_heading(table.name, heading))]
        given = {each.column.name for each in read}
        ages = sum(bool(_LABELS["age"].fullmatch(heading.strip())) for heading in headings)
        given |= {"age"} if table.by_age and ages > 1 else set()
        needed = [(column.name,) for column in table.columns if column.required]
        # These are often left out, as going without saying.
        lacking = [
            group
            for group in (*needed, *table.needs)
            if not given & set(group) and group[0] not in ("species", "lake", "year", "effort_unit")
        ]
        is_named = all(word in said or word.rstrip("s") in said for word in table.name.split("_"))
        # Measured fish are a survey's unless something says otherwise.
        is_of_survey = table.name == "fishery_samples" and not (is_named or "landing_id" in given)
        if len(given) < 2 or is_of_survey:
            return 0
        return len(given) - 3 * len(lacking) + 2 * is_named + len(given) / len(table.columns)

    best = max(TABLES.values(), key=fit)
    return best if fit(best) > 1 else None


def label_rows(grid: Grid, vocabulary: Vocabulary) -> list[tuple[str, list[str]]]:
    """For a wide table: the column that each row of headings gives, and that row's labels."""
    keys = [str(position) for position in range(len(grid.headings))]
    below = grid.cells.head(_MOST_LABEL_ROWS).select(keys).rows()
    rows = [list(map(unmarked, row)) for row in (*grid.above, grid.headings, *below)]
    anchor = len(grid.above)
    own = set(ordinary_headings(grid, vocabulary))
    last = anchor
    while own and last + 1 < len(rows) and not any(rows[last + 1][at] for at in own):
        last += 1
    levels: list[tuple[str, list[str]]] = []
    for number in range(last, max(last - _MOST_LABEL_ROWS, -1), -1):
        labels = [cell for at, cell in enumerate(rows[number]) if cell and at not in own]
        labels = [label for label in labels if not is_summary(label)]
        kinds = [kind for label in labels if (kind := _label_kind(label, vocabulary))]
        if not kinds or 2 * len(kinds) < len(labels) or len(kinds) < 2 - bool(levels):
            break
        kind = max(kinds, key=kinds.count)
        # A row of data has labels of many kinds.
        if kind in dict(levels) or 2 * kinds.count(kind) < len(kinds):
            break
        levels.insert(0, (kind, labels))
    return levels


def ordinary_headings(grid: Grid, vocabulary: Vocabulary) -> dict[int, str]:
    """By position, those of a wide table's columns, such as Year, that hold for a whole row."""
    for row in (grid.headings, *grid.above[:-_MOST_LABEL_ROWS:-1]):
        cells = enumerate(map(unmarked, row[: len(grid.headings)]))
        if found := {at: cell for at, cell in cells if _is_ordinary(cell, vocabulary)}:
            return found
    return {}


def _is_ordinary(heading: str, vocabulary: Vocabulary) -> bool:
    is_known = any(_headings(name).count([heading]) for name in ("harvest", "survey_index"))
    return is_known and not _label_kind(heading, vocabulary)


def _label_kind(label: str, vocabulary: Vocabulary) -> str | None:
    by_form = (kind for kind, form in _LABELS.items() if form.fullmatch(label))
    by_name = (
        kind for kind in ("species", "agency", "gear", "lake") if vocabulary.known(kind, label)
    )
    return next(by_form, None) or next(by_name, None)
