"""A first mapping.yml for a user's own files, with every guess marked."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from analysis_py.paths import PROJECT
from analysis_py.readers.findings import listed
from analysis_py.readers.listing import table_named
from analysis_py.readers.mapping.entry import code_key
from analysis_py.readers.mapping.guessing import (
    label_rows,
    likely_table,
    ordinary_headings,
    read_heading,
    unit_in,
    words_of,
)
from analysis_py.readers.mapping.mapping_file import FILL_IN, GUESS, NAME, TextLoader
from analysis_py.readers.mapping.matching import matches
from analysis_py.readers.mapping.reading import GROUPED
from analysis_py.readers.mapping.samples import samples
from analysis_py.readers.mapping.wide import is_summary, unmarked
from analysis_py.readers.settings_file import read_yaml
from analysis_py.readers.shipped import shipped_tables
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.cells import YEAR_IN_NAME, age_of, names_a_scale, squash, tidy
from analysis_py.readers.table.columns import Column, Kind, Table
from analysis_py.readers.table.grid import Grid
from analysis_py.readers.table.headings import Headings
from analysis_py.readers.table.vocabulary import Vocabulary

FISHNET = PROJECT / "examples" / "fishnet"

_INTRODUCTION = f"""\
# How percid reads your files. This is a draft: a line that ends in a remark is a guess, and
# `percid check` stops until each is confirmed. Correct the line if need be, put a value in place of
# any {FILL_IN}, and delete the remark. A column that is not listed is read only if it has our name.
"""
_SPAWNERS = ("gravid", "ripe", "running", "spawning", "spent", "resting")
_MOST_CODES = 20
_PLAIN = re.compile(r"[^\W_][\w .()/+-]*(?<! )")
_SETTINGS = (
    *("table", "sheets", "year_from", "wide", "columns", "constants", "characters"),
    *("codes", "only", "scale", "decimal_mark", "skip_totals"),
)


@dataclass
class Draft:
    """One entry: each line's value, and why it is a guess, by the keys that lead to it."""

    table: Table
    names_people: bool
    lines: dict[tuple[str, ...], tuple[object, str | None]] = field(default_factory=dict)
    # Our columns that it gives, and the cells of those that the file holds.
    given: dict[str, list[str]] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)

    def set(self, *place: str, to: object, guess: str | None = None) -> None:
        self.lines.setdefault(place, (to, guess))

    def text(self) -> Iterator[str]:
        opened: set[tuple[str, ...]] = set()
        for place in sorted(self.lines, key=lambda each: _SETTINGS.index(each[0])):
            for depth in range(1, len(place)):
                if place[:depth] not in opened:
                    opened.add(place[:depth])
                    yield f"{'  ' * (depth - 1)}{_written(place[depth - 1])}:"
            value, guess = self.lines[place]
            line = f"{'  ' * (len(place) - 1)}{_written(place[-1])}: {_written(value)}"
            yield f"{line}  {GUESS}: {guess}" if guess else line
        if self.unread and not self.names_people:
            yield f"# Not read: {listed(map(_written, self.unread), 40)}"


@dataclass(frozen=True)
class DraftMapping:
    text: str
    # Those that name fishers, or may.
    private_files: list[Path]


def draft_mapping(paths: Sequence[Path]) -> DraftMapping:
    vocabulary, private = Vocabulary(shipped_tables()), []
    blocks: dict[str, list[str]] = {}
    for path in paths:
        drafts = list(_drafts(path, vocabulary))
        if not drafts or any(draft.names_people for draft in drafts):
            private.append(path)
        lines = [
            f"table: {FILL_IN}  {GUESS}: no table has such headings; name one, and its columns"
        ]
        if len(drafts) == 1:
            lines = list(drafts[0].text())
        elif drafts:
            lines = [
                f"{'  ' if number else '- '}{line}"
                for draft in drafts
                for number, line in enumerate(draft.text())
            ]
        blocks.setdefault(YEAR_IN_NAME.sub("*", path.name), lines)
    entries = (
        f"  {json.dumps(pattern, ensure_ascii=False)}:\n" + "".join(f"    {n}\n" for n in lines)
        for pattern, lines in blocks.items()
    )
    return DraftMapping(f"{_INTRODUCTION}files:\n" + "\n".join(entries), private)


def _written(value: object) -> str:
    if isinstance(value, list) and len(value) == 1:
        return _written(value[0])
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    if value is None:
        return "null"
    text = str(value)
    return text if _PLAIN.fullmatch(text) and text.lower() != "null" else json.dumps(text)


def _drafts(path: Path, vocabulary: Vocabulary) -> Iterator[Draft]:
    """One for each set of sheets that have the same headings, or that are named as years."""
    grids = samples(path)
    alike: dict[object, list[str | None]] = {}
    for sheet, grid in grids.items():
        key = "years" if YEAR_IN_NAME.fullmatch(sheet or "") else tuple(map(squash, grid.headings))
        alike.setdefault(key, []).append(sheet)
    for sheets in alike.values():
        own = [grids[sheet] for sheet in sheets]
        names = " ".join([path.stem, sheets[0] or "", *own[0].titles])
        shipped = _from_fishnet(path, own[0])
        for draft in [shipped] if shipped else _from_headings(path, own, names, vocabulary):
            if len(grids) > 1:
                _add_sheets(draft, [sheet or "" for sheet in sheets], len(grids))
            _add_lacking(draft, path, sheets[0] or "", names, vocabulary)
            yield draft


@cache
def _fishnet() -> dict[str, Any]:
    return read_yaml(FISHNET / NAME, TextLoader)[0]["files"]


def _usual_codes(name: str) -> dict[str, str | None]:
    """FishNet's codes, which other agencies use too; and the stages of a fish that spawns."""
    codes = dict.fromkeys(_SPAWNERS, "mature") if name == "mature" else {}
    for entry in _fishnet().values():
        codes |= entry.get("codes", {}).get(name, {})
    return {**codes}


def _from_fishnet(path: Path, grid: Grid) -> Draft | None:
    """The shipped mapping, without the columns that this file lacks."""
    shipped = _fishnet()
    entry = next((shipped[pattern] for pattern in shipped if matches(path.name, pattern)), None)
    if not entry:
        return None
    draft, present = Draft(TABLES[entry["table"]], False), set(map(squash, grid.headings))
    draft.set("table", to=entry["table"], guess="the file is named as FishNet's")
    doubts = {"EFF": "a gill net's mesh; for a trawl or trap net, delete this line"}
    for heading, ours in entry["columns"].items():
        if squash(heading) in present:
            draft.set("columns", heading, to=ours, guess=doubts.get(heading))
            draft.given |= {name: [] for name in (ours if isinstance(ours, list) else [ours])}
    for name, spans in entry["characters"].items():
        if name in draft.given:
            draft.set("characters", name, to=spans)
    for name in (name for name in entry.get("codes", ()) if name in draft.given):
        for code, ours in entry["codes"][name].items():
            draft.set("codes", name, code, to=ours)
    for name, wanted in entry.get("only", {}).items():
        draft.set("only", name, to=wanted)
    draft.given |= {each.name: [] for each in draft.table.columns if each.name in present}
    return draft


def _from_headings(
    path: Path, grids: Sequence[Grid], names: str, vocabulary: Vocabulary
) -> Iterator[Draft]:
    levels = label_rows(grids[0], vocabulary)
    spread = [name for name, _ in levels]
    headings = list(dict.fromkeys(tidy(each) or "" for grid in grids for each in grid.headings))
    named = table_named(path.stem)
    table = TABLES[named] if named else likely_table(headings, names)
    if spread == ["age"] and table and table.by_age:
        levels = []
    elif levels and not named:
        table = _wide_table(spread, names)
    if not table:
        return
    if levels:
        headings = list(
            dict.fromkeys([*headings, *ordinary_headings(grids[0], vocabulary).values()])
        )
    tables = [table]
    if table.name in ("harvest", "effort") and not levels:
        both = [TABLES["harvest"], TABLES["effort"]]
        tables = both if all(_gives(headings, n.name, n.needs[0]) for n in both) else tables
    for each in tables:
        draft = Draft(each, each.name == "deliveries" or _gives(headings, "deliveries", ["fisher"]))
        draft.set("table", to=each.name, guess=None if each.name == named else "from the headings")
        if levels:
            _add_wide(draft, levels, names)
        labels = {label for _, row in levels for label in row}
        _add_cells(draft, [n for n in headings if unmarked(n) not in labels], grids, vocabulary)
        yield draft


def _gives(headings: Sequence[str], table: str, columns: Sequence[str]) -> bool:
    readings = (read_heading(table, heading) for heading in headings)
    return any(reading and reading.column.name in columns for reading in readings)


def _add_cells(
    draft: Draft, headings: Sequence[str], grids: Sequence[Grid], vocabulary: Vocabulary
) -> None:
    table, is_wide = draft.table, ("wide", "headings") in draft.lines
    _add_columns(draft, headings, grids)
    amounts = [n for n in draft.given if table.column(n).kind is Kind.NUMBER and n != "age"]
    if len(amounts) == 1 and names_a_scale(titles := " ".join(grids[0].titles)):
        draft.set("scale", amounts[0], to=_scale(titles), guess="from the title")
    top = grids[0].cells.select("^[0-9]+$").head(100).rows()
    has_groups = any(n and "," in n and GROUPED.fullmatch(n) for row in top for n in row)
    if has_groups and grids[0].delimiter != ";":
        draft.set("decimal_mark", to="point", guess="commas seem to divide thousands")
    for name, cells in draft.given.items():
        _add_codes(draft, table.column(name), cells, vocabulary)
    labels = (cell for cells in draft.given.values() for cell in cells)
    if not is_wide and any(map(is_summary, labels)):
        draft.set("skip_totals", to="true", guess="some rows look like totals")


def _wide_table(spread: Sequence[str], names: str) -> Table:
    words = set(words_of(names))
    if words & {"index", "survey", "cpue"}:
        return TABLES["survey_at_age" if "age" in spread else "survey_index"]
    if "age" in spread:
        return TABLES["harvest_at_age"]
    return TABLES["effort" if "effort" in words else "harvest"]


def _add_wide(draft: Draft, levels: Sequence[tuple[str, list[str]]], names: str) -> None:
    table = draft.table
    amounts = [column for column in table.columns if column.kind is Kind.NUMBER]
    column = table.column(table.needs[0][0]) if table.needs else next(iter(amounts), None)
    draft.set("wide", "headings", to=[name for name, _ in levels], guess="from the labels")
    if column and column.unitless and (ours := unit_in(names, column, table)):
        column = Headings(table).match([ours])[0].column
        draft.set("wide", "values", to=ours, guess="from the title or the file's name")
    elif column and not column.unitless:
        draft.set("wide", "values", to=column.name, guess="from the table")
    else:
        draft.set("wide", "values", to=FILL_IN, guess=_ask_unit(column) if column else "which?")
    own = {each.name for each in table.columns}
    draft.given |= {name: labels for name, labels in levels if name in own}
    draft.given |= {column.name: []} if column else {}


def _ask_unit(column: Column) -> str:
    return f"the file does not say its unit; write {column.unitless[0]}_ followed by the unit"


def _scale(text: str) -> int:
    return 1_000_000 if "million" in text.lower() else 1000


def _add_columns(draft: Draft, headings: Sequence[str], grids: Sequence[Grid]) -> None:
    readings = {heading: read_heading(draft.table.name, heading) for heading in headings if heading}
    # Of two headings for one column, the surer is taken; and a year rather than a date.
    for heading, reading in sorted(
        readings.items(),
        key=lambda pair: not (pair[1] and pair[1].is_sure and pair[1].ours != "date"),
    ):
        if reading and reading.is_sure and draft.table.by_age and age_of(heading):
            draft.given |= {"age": [], reading.column.name: []}
            continue
        if not reading or (reading.column.name in draft.given and not reading.is_sure):
            draft.unread.append(heading)
            continue
        column = reading.column
        if reading.ours == "date" and column.name in draft.given:
            draft.set("columns", heading, to=None)
            continue
        guess = "from the heading" if reading.ours else _ask_unit(column)
        draft.set(
            "columns", heading, to=reading.ours or FILL_IN, guess=None if reading.is_sure else guess
        )
        if column.kind is Kind.NUMBER and names_a_scale(heading):
            draft.set("scale", column.name, to=_scale(heading), guess="from the heading")
        if column.unit_column and reading.ours not in (None, column.name):
            draft.given[column.unit_column] = []
        cells = (
            tidy(cell)
            for grid in grids
            for position, each in enumerate(grid.headings)
            if tidy(each) == heading and column.kind is not Kind.TEXT
            for cell in grid.cells[str(position)].unique(maintain_order=True).head(1000)
        )
        draft.given[column.name] = list(dict.fromkeys(filter(None, cells)))


def _add_codes(draft: Draft, column: Column, cells: Sequence[str], vocabulary: Vocabulary) -> None:
    name, keys = column.name, {code_key(cell): cell for cell in cells if not is_summary(cell)}
    if column.kind is Kind.NUMBER:
        for key in (each for each in keys if re.fullmatch(r"-9+", each)):
            draft.set("codes", name, key, to=None, guess="this often marks a gap")
        return
    if column.kind is Kind.CODE:
        unknown = [key for key in keys if not vocabulary.known(name, key)]
    elif column.kind is Kind.CHOICE and not column.is_open:
        known = set(map(squash, column.choices))
        # 1 is 'yes' beside 0, but something else beside 2.
        unknown = [key for key in keys if squash(key) not in known or (key == "1" and "2" in keys)]
    else:
        return
    usual = _usual_codes(name)
    for key in sorted(each for each in unknown if each in usual):
        draft.set("codes", name, key, to=usual[key], guess="a common code; is it your agency's?")
    others = [key for key in unknown if key not in usual]
    wanted = sorted({usual.get(key) or vocabulary.known(name, key) or "" for key in keys} - {""})
    if others and name == "species" and wanted:
        draft.set("only", name, to=wanted, guess="the file has other species too")
    elif others and (draft.names_people or len(others) > _MOST_CODES):
        draft.set("codes", name, FILL_IN, to=FILL_IN, guess="give a line for each of your codes")
    else:
        for key in others:
            draft.set("codes", name, keys[key], to=FILL_IN, guess="what does it stand for?")


def _add_sheets(draft: Draft, sheets: Sequence[str], in_all: int) -> None:
    if all(map(YEAR_IN_NAME.fullmatch, sheets)):
        draft.set("sheets", to=sorted({f"{sheet[:2]}*" for sheet in sheets}))
    elif len(sheets) == in_all:
        draft.set("sheets", to="*", guess="all have the same headings")
    elif draft.names_people and not all(map(table_named, sheets)):
        draft.set("sheets", to=FILL_IN, guess="name the sheets to read")
    else:
        draft.set("sheets", to=list(dict.fromkeys(YEAR_IN_NAME.sub("*", n) for n in sheets)))


def _add_lacking(draft: Draft, path: Path, sheet: str, names: str, vocabulary: Vocabulary) -> None:
    """What every row needs and no column gives."""
    words = words_of(names)
    phrases = [" ".join(words[at : at + size]) for size in (2, 1) for at in range(len(words))]
    for column in draft.table.columns:
        name = column.name
        is_sheets = name == "year" and YEAR_IN_NAME.fullmatch(sheet)
        # Sets of two surveys must not fall into one.
        is_needed = column.required or (name == "survey" and "set_id" in draft.given)
        is_needed |= column.required_if_present and column.kind is not Kind.NUMBER
        if not is_needed or name in draft.given or is_sheets:
            continue
        said = {vocabulary.known(name, each) for each in phrases} - {None}
        places = [
            n for n, text in (("sheet", sheet), ("file", path.name)) if YEAR_IN_NAME.search(text)
        ]
        if name == "year" and places:
            draft.set("year_from", to=places[0], guess="its name holds a year")
        elif len(said) == 1:
            draft.set("constants", name, to=said.pop(), guess="from a name or title")
        else:
            guess = "no column gives it; or name that column under columns"
            draft.set("constants", name, to=FILL_IN, guess=guess)
