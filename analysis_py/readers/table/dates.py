"""Dates as people write them. Any time of day is set aside."""

import re
from datetime import date, timedelta

from analysis_py.readers.table.cells import UnreadableError

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "the day first", "the month first", "the year first"
DATE_STYLES = frozenset({DAY_FIRST, MONTH_FIRST, YEAR_FIRST})

_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
MONTHS = {
    name[:letters]: number
    for number, name in enumerate(_MONTH_NAMES, start=1)
    for letters in range(3, len(name) + 1)
}
_TIME = re.compile(r"(?:,? +|t|, at )[0-9]{1,2}:[0-9]{2}.*")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_ORDINAL = re.compile(r"(?<=[0-9])(?:st|nd|rd|th)\b(?: of)?")
_THREE_PARTS = re.compile(r"([0-9]+(?![0-9])|[a-z]+(?![a-z]))[ ,./-]*" * 3)
_EXCEL_DAY = re.compile(r"([2-6][0-9]{4})(?:[.,][0-9]+)?")
_EXCEL_DAY_ZERO = date(1899, 12, 30)


def date_readings(text: str) -> dict[str, date]:
    """The date in each order of day, month and year that the text allows."""
    text = " ".join(text.lower().split()).removeprefix("'")
    text = _ORDINAL.sub("", _WEEKDAY.sub("", _TIME.sub("", text)))
    if serial := _EXCEL_DAY.fullmatch(text):
        return dict.fromkeys(DATE_STYLES, _EXCEL_DAY_ZERO + timedelta(int(serial[1])))
    parts = _THREE_PARTS.fullmatch(re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", text))
    candidates = _candidates(parts[1], parts[2], parts[3], "-" in text) if parts else {}
    readings = {style: day for style, day in candidates.items() if day}
    if not readings:
        raise UnreadableError("is not a date. Write it as year-month-day, such as 2023-11-25.")
    return readings


def _candidates(first: str, second: str, third: str, dashed: bool) -> dict[str, date | None]:
    if first.isalpha():
        return dict.fromkeys(DATE_STYLES, _date(third, first, second))
    if len(first) == 4:
        return dict.fromkeys(DATE_STYLES, _date(first, second, third))
    if second.isalpha():
        return dict.fromkeys(DATE_STYLES, _date(third, second, first))
    candidates = {DAY_FIRST: _date(third, second, first), MONTH_FIRST: _date(third, first, second)}
    # Canadian Windows writes 23-11-25, which is only out of the question if it is years ahead.
    if dashed and (day := _date(first, second, third)) and day.year <= date.today().year + 1:
        candidates[YEAR_FIRST] = day
    return candidates


def full_year(two_digits: int, latest: int) -> int:
    return latest - (latest - two_digits) % 100


def _date(year: str, month: str, day: str) -> date | None:
    try:
        number = int(year)
        if len(year) == 2:
            number = full_year(number, latest=2068)
        found = date(number, MONTHS.get(month) or int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return found if 1800 <= found.year <= 2200 else None
