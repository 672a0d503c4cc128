"""What one cell says.

Some cells say different things in different styles: 1,234 and 03/04/2023. Their functions return
a reading for each style that fits, and the rest of the column settles which is meant.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import MAXYEAR
from decimal import Decimal
from difflib import SequenceMatcher
from functools import lru_cache

from analysis_py.spreadsheet_text import unguard

POINT, COMMA = "a decimal point", "a decimal comma"
NUMBER_STYLES = frozenset({POINT, COMMA})

# Starts a fraction that its file stored as a number, and that therefore has no style.
STORED_NUMBER = "\x02"

# Stands in a workbook's cell for a result that is not there.
UNCALCULATED = "=a formula never calculated"

MISSING = frozenset(
    {"", ".", "..", "-", "--", "---", "\u2013", "\u2014", "\u2212", "?", "\\n"}
    | {"na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null"}
)
TOTALS = frozenset(
    {"total", "totals", "subtotal", "grand total", "sum", "all", "overall", "combined"}
    | {"lakewide", "whole lake", "mean", "average"}
)
_POOLED = re.compile(
    r"both|.* (?:(?:sub)?totals?|combined)|(?:all|both|total) (?:(?:age|area|basin|gear|lake|mu"
    r"|jurisdiction|shed|site|state|unit|year)s?|agencies|fisheries|species|catch|harvest|effort"
    r"|gear types|management units)"
)
FLAGS = {
    **dict.fromkeys(("true", "t", "yes", "y", "1", "1.0", "vrai", "wahr"), True),
    **dict.fromkeys(("false", "f", "no", "n", "0", "0.0", "faux", "falsch"), False),
}

UNIT_WORDS = frozenset(
    {"mm", "cm", "m", "km", "in", "inch", "inches", "ft", "feet", "ha", "hectares", "m2", "km2"}
    | {"acres", "mg", "g", "grams", "kg", "kgs", "kilograms", "oz", "lb", "lbs", "pounds", "t"}
    | {"mt", "ton", "tons", "tonne", "tonnes", "fish", "n", "number", "numbers", "hours", "lifts"}
)
YEAR_IN_NAME = re.compile(r"(?<![0-9])((?:19|20)[0-9]{2})(?:[-_](?:(?:19|20)?[0-9]{2}))?(?![0-9])")

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060" + STORED_NUMBER))
_ERROR = re.compile(rf"#[^\W\d][\w/ ]*[!?]|#GETTING_DATA|#{{3,}}|Err:[0-9]{{3}}|{UNCALCULATED}")
_EXCEL_TEXT = re.compile(r'="([^"]*)"')
_SPACED_GROUPS = re.compile(r"[+-]?[0-9]{1,3}(?:[ '\u2019][0-9]{3})+(?![0-9])")
_NUMBER = {
    style: re.compile(
        rf"[+-]?(?:(?:[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+)(?:[{mark}][0-9]*)?"
        rf"|(?:[0-9]+(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]{{1,3}})?)"
    )
    for style, mark, group in ((POINT, ".", ","), (COMMA, ",", "."))
}
_PLAIN = {POINT: str.maketrans("", "", ","), COMMA: str.maketrans(",", ".", ".")}
_SEASON = re.compile(r"([0-9]{4}) ?[/\u2013-] ?([0-9]{2}|[0-9]{4})")
_AGE = re.compile(r"(?:ages?[ _.-]?|[ax])?([0-9]{1,3})(?:[.,]0)?[ _]?(\+|plus)?", re.IGNORECASE)
_DECIMAL = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_DEGREES = re.compile(
    rf"([-+NSEW]?) ?({_DECIMAL})(?:[\u00b0\u00ba: ]+({_DECIMAL}))?(?:['\u2032: ]+({_DECIMAL}))?"
    r"[\u00b0\u00ba'\u2032\"\u2033 ]*([NSEW]?)"
)
_SCALE = re.compile(r"\b(?:(?:thousand|million)s?|1? ?000 ?s|(?<![0-9] )(?:x ?)?(?:1 ?)?000)\b")


class UnreadableError(ValueError):
    """Says what is wrong with a cell, and the remedy, in words that follow its value."""


def as_cell(value: object) -> str:
    """A value that its file stored with a type."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{STORED_NUMBER}{value!r}"
    return str(value)


@lru_cache(maxsize=10_000)
def tidy(cell: str | None) -> str | None:
    """The cell without stray spaces or a spreadsheet's wrapping; None if it marks a gap."""
    if cell is None:
        return None
    text = unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()
    if text.lower() in MISSING:
        return None
    wrapped = _EXCEL_TEXT.fullmatch(text)
    return tidy(wrapped[1]) if wrapped else unguard(text)


@lru_cache(maxsize=10_000)
def slug(text: str) -> str:
    """'Gill Net' as gill_net."""
    letters = unicodedata.normalize("NFKD", text.lower())
    return "_".join(
        re.findall(r"[^\W_]+", "".join(each for each in letters if not unicodedata.combining(each)))
    )


def squash(text: str) -> str:
    """What is left to compare once case, spaces and punctuation are set aside."""
    return slug(text).replace("_", "")


def near_miss(text: str, known: Iterable[str]) -> str | None:
    """The known word that the text is probably a slip for. fleet_2 is no slip for fleet_1."""
    given = squash(text)
    scores = {word: _likeness(given, squash(word)) for word in known}
    return max(
        (word for word in scores if scores[word] >= 0.84), key=scores.__getitem__, default=None
    )


def _likeness(one: str, other: str) -> float:
    if re.sub(r"[0-9]+", "#", one) == re.sub(r"[0-9]+", "#", other):
        return 0
    if len(one) == len(other) > 3:
        changed = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
        if len(changed) == 1 or (len(changed) == 2 and changed[0] == changed[1][::-1]):
            return 0.9
    return SequenceMatcher(None, one, other).ratio()


def misspelt(text: str, names: Iterable[str]) -> str | None:
    """The name that the text is a slip of the fingers for: never another word, or another unit."""
    words = slug(text).split("_")
    for name in names:
        given, meant = words, slug(name).split("_")
        if len(meant) > 1 and meant[-1] in UNIT_WORDS:
            if given[-1] != meant[-1]:
                continue
            given, meant = given[:-1], meant[:-1]
        if _is_typo("".join(given), "".join(meant)):
            return name
    return None


def _is_typo(given: str, meant: str) -> bool:
    """One letter changes a short word into another, as it does year into gear or age into ager."""
    if given[:1] != meant[:1] or len(meant) < 3:
        return False
    if len(meant) < 5:
        return sorted(given) == sorted(meant)
    matcher = SequenceMatcher(None, given, meant)
    shared = sum(block.size for block in matcher.get_matching_blocks())
    most_lost = 1 if len(meant) < 12 else 2
    return max(len(given), len(meant)) - shared <= most_lost and _likeness(given, meant) > 0


def names_a_scale(text: str) -> bool:
    """Whether it speaks of thousands or millions, in which the reports print their tables."""
    return bool(_SCALE.search(slug(text).replace("_", " ")))


def is_error(text: str) -> bool:
    """Whether it is what a spreadsheet shows for a formula that failed, such as #DIV/0!."""
    return bool(_ERROR.fullmatch(text.strip()))


def refuse_error(text: str) -> None:
    if is_error(text):
        raise UnreadableError(
            "stands where a value should be. Open the file in a spreadsheet, correct or"
            " recalculate the formula, and save it again."
        )


def is_total(text: str) -> bool:
    """Whether it labels a total, such as 'All gears'."""
    words = slug(text).replace("_", " ")
    return words in TOTALS or bool(_POOLED.fullmatch(words))


def refuse_total(text: str) -> None:
    if is_total(text):
        raise UnreadableError(
            "marks a total, which would be counted as well as its parts. Delete the row; or, if"
            " only the total is known, leave this cell empty."
        )


@lru_cache(maxsize=10_000)
def number_readings(text: str, factor: str = "1", *, percent: bool = False) -> Mapping[str, float]:
    """The number, times the factor, in each style that it can be written in."""
    text = " ".join(text.split()).replace("\u2212", "-").removeprefix("'")
    if percent and text.endswith("%"):
        text, factor = text[:-1].rstrip(), "0.01"
    if spaced := _SPACED_GROUPS.match(text):
        text = re.sub("[ '\u2019]", "", spaced[0]) + text[spaced.end() :]
    # Scaled as decimals, so that 1.1 tonnes is the same float as 1100 kg.
    readings = {
        style: float(Decimal(text.translate(_PLAIN[style])) * Decimal(factor)) + 0.0
        for style, pattern in _NUMBER.items()
        if pattern.fullmatch(text)
    }
    if not readings or not all(map(math.isfinite, readings.values())):
        raise UnreadableError(
            "is not a number. Write the number alone, or leave the cell empty if it is unknown."
        )
    return readings


def whole_number(text: str) -> int:
    whole = [value for value in number_readings(text).values() if value.is_integer()]
    if not whole:
        raise UnreadableError("is not a whole number. Correct it.")
    return int(min(whole))


def grid_of(text: str) -> str | None:
    """A grid's name, or its number without the zeros and commas that a spreadsheet adds."""
    number = re.fullmatch(r"0*([0-9]+(?:[ ,.][0-9]{3})?)(?:[.,]0{0,2})?", text)
    return squash(number[1]) if number else slug(text) or None


def degrees_of(text: str) -> float:
    """Of '-82.5', '82,5 W' or '82 30 00 W'. NaN if it is none of these."""
    found = _DEGREES.fullmatch(text.upper().replace("\u2212", "-").removeprefix("'"))
    if not found:
        with suppress(ValueError):
            return float(text)
        return math.nan
    before, *parts, after = found.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    size = degrees + minutes / 60 + seconds / 3600 if max(minutes, seconds) < 60 else math.nan
    return -size if {before, after} & {"-", "S", "W"} else size


def year_of(text: str, latest: float) -> int:
    """A year, or the year in which a season such as 2023/24 starts."""
    season = _SEASON.fullmatch(text)
    if season and str(int(season[1]) + 1).endswith(season[2]):
        return int(season[1])
    try:
        year = max(number_readings(text).values())
    except UnreadableError:
        year = 0
    if not 1 <= year <= min(latest, MAXYEAR) or year % 1:
        raise UnreadableError("is not a year. Write it as 2026, or a season as 2026/27.")
    return int(year)


def age_of(text: str) -> tuple[int, bool] | None:
    """The age of '3', 'Age 3' or '7+', and whether older fish are included."""
    found = _AGE.fullmatch(text)
    return (int(found[1]), bool(found[2])) if found else None
