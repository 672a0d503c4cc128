"""The guard that every message and value of a deliveries file passes, so that no fisher is named.

A name or licence can be in any cell: a row may have shifted, or may head a fisher's lines.
"""

import re
from collections.abc import Collection, Iterator
from copy import copy
from functools import partial
from itertools import chain

import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, Layout, quoting_only
from analysis_py.readers.mapping.entry import Entry, Source
from analysis_py.readers.records.delivery_files import Sums, sum_by_month
from analysis_py.readers.records.engine import Engine
from analysis_py.readers.records.sites import all_sites
from analysis_py.readers.table.catalogue import DELIVERIES, TABLES
from analysis_py.readers.table.cells import TOTALS, is_error, squash, tidy
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.headings import Headings
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.schemas import Tables

_UNNAMED_SHED = "a shed that only one fisher uses"

# The columns that keep a word even if it is new.
_OPEN = [each.name for each in DELIVERIES.columns if each.kind in (Kind.CODE, Kind.NAME, Kind.UNIT)]
_FISHERS = ("first_fisher", "last_fisher")
_OF_A_PERSON = re.compile(r"name|fisher(?!y|ies)|licen[cs]e|permit|holder|owner|vessel", re.I)
_HARMLESS_WORDS = {
    *(name for table in TABLES.values() for each in table.columns for name in each.unitless),
    *(each.name for table in TABLES.values() for each in table.columns),
    *("note", "notes", "comment", "comments", "remarks", "grade", "buyer", "name", *TOTALS),
}
# A bare whole number may be a licence. A date, a fraction or a negative number is not.
_DATE_OR_AMOUNT = re.compile(
    r"\d{4}([-/.]\d\d?){2}|(\d\d?[-/.]){2}(\d\d){1,2}|-?\d+([.,]\d{1,3}){1,2}|-\d+|\W*"
)

Word = tuple[str, object]


def guarded_sums(
    engine: Engine, source: Source, tables: Tables, vocabulary: Vocabulary, findings: Findings
) -> Sums:
    """`sum_by_month`, with nothing in its rows or messages that may be a name. Raises DataError."""
    mapped = {squash(text) for text in _texts_of(source.entry)}
    with quoting_only(partial(_may_be_shown, mapped=mapped)):
        findings.layouts.clear()
        sums, cells = sum_by_month(engine, source, vocabulary, findings)
        listed = _Listed(tables, vocabulary, mapped)
        strays = set(_strays(engine, sums, findings.layouts, listed))
        # An unlisted shed is in no table, so it is enough to leave it unnamed in the warning.
        sheds = {word for word in strays if word[0] == "shed" and tables["sites"].is_empty()}
        if strays - sheds:
            doubting = copy(vocabulary)
            doubting.refused = {word: _refusal(word[0]) for word in strays - sheds}
            # Reading it again names the rows.
            sum_by_month(engine, source, doubting, Findings())
            raise DataError(f"{source.name}: a cell {min(doubting.refused.values())}")
    unnamed = pl.col("shed").replace({shed: _UNNAMED_SHED for _, shed in sheds})
    return Sums(sums.drop(_FISHERS).with_columns(unnamed), cells)


def _may_be_shown(cell: str, mapped: Collection[str]) -> bool:
    text = tidy(cell) or ""
    return bool(
        _DATE_OR_AMOUNT.fullmatch(text)
        or is_error(text)
        or squash(text) in {*mapped, *map(squash, _HARMLESS_WORDS)}
        or Headings(DELIVERIES).match([text])
    )


def _texts_of(entry: Entry | None) -> Iterator[str]:
    """The headings and values that a mapping gives, other than those that pick out a fisher."""
    if entry:
        yield from (*entry.sheets, *entry.columns, *chain(*entry.columns.values()), *entry.only)
        for name in {each.name for each in DELIVERIES.columns if each.kind is not Kind.TEXT}:
            yield entry.constants.get(name, "")
            yield from (*entry.codes.get(name, {}).values(), *entry.only.get(name, ()))


class _Listed:
    """The words that are shipped, or that the user wrote somewhere else than in the deliveries."""

    def __init__(self, tables: Tables, vocabulary: Vocabulary, mapped: Collection[str]) -> None:
        sites, stocks = all_sites(tables["sites"]), tables["stocks"]
        words = chain(
            sites["site"], sites["area"], sites["lake"], stocks["species"], stocks["lake"]
        )
        self._words = {*mapped, *(squash(word) for word in words if word)}
        self._vocabulary = vocabulary

    def __contains__(self, word: Word) -> bool:
        column, text = word[0], str(word[1])
        return squash(text) in self._words or bool(self._vocabulary.known(column, text))


def _strays(
    engine: Engine, sums: pl.DataFrame, layouts: Collection[Layout], listed: _Listed
) -> Iterator[Word]:
    """Unlisted words that only one fisher uses, where there is a way for a name to have got."""
    used = sums.unpivot(_FISHERS, index=_OPEN, value_name="fisher")
    fishers = set(used["fisher"].drop_nulls())
    exposed = {column for layout in layouts for column in _exposed(layout)}
    unlisted = [
        (column, value, set(own) - {None})
        for column in _OPEN
        for value, own in used.group_by(column).agg(pl.col("fisher").unique()).iter_rows()
        if value is not None and (column, value) not in listed
    ]
    if not unlisted:
        return
    hashes = _hashes(engine, {value for column in _OPEN for value in sums[column].drop_nulls()})
    # A small number is as likely to be a unit, or a square of a grid, as a fisher.
    words = {hashes[value] for value in hashes if not str(value).isdecimal()}
    for column, value, own in unlisted:
        is_a_fisher = hashes[value] in fishers and hashes[value] in words
        # The two cells have changed places, or the fisher's is empty.
        has_moved = bool(fishers) and own <= words
        if len(own) < 2 and (column in exposed or is_a_fisher or has_moved):
            yield column, value


def _exposed(layout: Layout) -> Iterator[str]:
    """The columns that a name can shift into. Any shift of a date or form is refused as it is."""
    fixed = [at for at, (_, column) in enumerate(layout) if column in ("date", "form")]
    personal = [
        at
        for at, (heading, column) in enumerate(layout)
        if column == "fisher" or (column is None and _OF_A_PERSON.search(heading))
    ]
    if free := [at for at in personal if at > max(fixed, default=-1)]:
        yield from (column for _, column in layout[max(free[0] - 1, 0) :] if column)


def _hashes(engine: Engine, words: Collection[object]) -> dict[object, str]:
    """How the sums would have a fisher who is written as each of these."""
    texts = [str(word).lower().replace("_", " ") for word in words]
    query = "select hash(hash(unnest(?::varchar[])))::varchar"
    return dict(
        zip(words, chain(*engine.connection.execute(query, [texts]).fetchall()), strict=True)
    )


def _refusal(column: str) -> str:
    table = "sites" if column in ("shed", "area") else "codes"
    return (
        f"is a new {column} that only one fisher uses, so it may be a name or licence out of its"
        " column. Put a name that holds a comma in quotes, and give the row all its cells. If it is"
        f" right, list it in the {table} table."
    )
