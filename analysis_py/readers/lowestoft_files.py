"""Lowestoft (ICES VPA) files: one for each quantity by year and age, and one for the surveys."""

import logging
import math
import re
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

import numpy as np

from analysis_py.errors import DataError
from analysis_py.readers.text import read_text
from analysis_py.science.arrays import Floats

logger = logging.getLogger(__name__)

# SAM's name for each file comes first, and then the names that the VPA suite's users give it.
NAMES = {
    "cn": ("cn", "canum", "catnum", "catchn"),
    "cw": ("cw", "weca", "catwt"),
    "sw": ("sw", "west", "stockwt"),
    "nm": ("nm", "natmor", "natmort"),
    "mo": ("mo", "matprop", "mat", "propmat", "maturity"),
    "pf": ("pf", "fprop", "propf"),
    "pm": ("pm", "mprop", "propm"),
    "survey": ("survey", "surveys", "fleet", "fleets", "tun", "tuning", "tu", "ef"),
}
# The type code on a file's second line. Where discards are given, 2 and 3 are of the landings.
_TYPES = {"cn": (25, 2), "cw": (26, 3), "sw": (4,), "nm": (5,), "mo": (6,), "pf": (7,), "pm": (8,)}
_DISCARDS_TYPE = 22
_FEWEST_IN_INDEX = 4
# A tuning file's second line is this plus its number of fleets.
_TUNING_TYPE = 100
_ENDINGS = ("", ".dat", ".txt", ".low", ".vpa", ".asc", ".prn")
_MOST_BYTES = 20_000_000
_MOST_YEARS, _MOST_AGES = 1000, 100
_MISSING = ("na", "nan")


@dataclass(frozen=True)
class Matrix:
    """NaN is missing."""

    years: range
    ages: range
    values: Floats

    def on(self, years: range, ages: range) -> Floats:
        """At these years and ages; the nearest stand in for those that it lacks."""
        rows = (np.array(years) - self.years[0]).clip(0, len(self.years) - 1)
        columns = (np.array(ages) - self.ages[0]).clip(0, len(self.ages) - 1)
        return self.values[np.ix_(rows, columns)]


@dataclass(frozen=True)
class Tuning:
    """A survey or commercial fleet's catch per unit of effort. A negative age means biomass."""

    name: str
    timing: float
    index: Matrix


def find_files(folder: Path) -> tuple[dict[str, Path], list[str]]:
    """Each quantity's file, and the names of the other files."""
    files = sorted(p for p in folder.iterdir() if p.is_file() and not p.name.startswith("."))
    types: dict[Path, float | None] = {}
    if len(indexes := _indexes(files)) == 1:
        index, listed = indexes.popitem()
        files.remove(index)
        types = {each: _type_of(each) for each in listed}
    found = {}
    for quantity, names in NAMES.items():
        listed = [each for each in files if each in types]
        matches = _of_type(listed, types, quantity)
        for pool in (listed, files) if quantity == "survey" or not types else (listed,):
            matches = matches or max((_named(pool, names, rule) for rule in _RULES), key=bool)
            if quantity == "survey":
                matches = matches or [each for each in pool if _is_tuning(each)]
        if len(matches) > 1:
            raise DataError(
                f"{folder}: {' and '.join(each.name for each in matches)} could each be the"
                f" '{quantity}' file. Keep one, or name the right one {quantity}.dat."
                + " If each is a part of the catch, add them up in one file."
                * (quantity == "cn")
            )
        if matches:
            found[quantity] = matches[0]
            files.remove(matches[0])
    if "cn" in found and types.get(found["cn"]) != _TYPES["cn"][0]:
        for path in files:
            if types.get(path) == _DISCARDS_TYPE and (read_matrix(path).values > 0).any():
                raise DataError(
                    f"{path.name}: discards apart from the landings in {found['cn'].name} are not"
                    " supported. List files of the whole catch's numbers and weights (types 25 and"
                    " 26) in the index, or take this file out of it to fit the landings alone."
                )
    return found, [each.name for each in files]


def _lines_if_text(path: Path) -> list[str]:
    """Those after the title. A folder may hold anything, and what is not text has none."""
    try:
        return [line for _, line in _Lines(path).rest()]
    except (DataError, OSError):
        return []


def _indexes(files: list[Path]) -> dict[Path, list[Path]]:
    """The VPA suite's index files, and the files that each lists."""
    by_name = {each.name.lower(): each for each in files}
    lists = {}
    for path in (each for each in files if each.suffix.lower() in (*_ENDINGS, ".idx", ".ind")):
        names = (PureWindowsPath(line).name.lower() for line in _lines_if_text(path))
        if len(listed := [by_name[name] for name in names if name in by_name]) >= _FEWEST_IN_INDEX:
            lists[path] = listed
    return lists


def _type_of(path: Path) -> float | None:
    words = " ".join(_lines_if_text(path)[:1]).replace(",", " ").split()
    return _number(words[1]) if len(words) > 1 else None


def _of_type(files: list[Path], types: dict[Path, float | None], quantity: str) -> list[Path]:
    """A code that several files carry was copied with the heading, and tells nothing."""
    codes = list(types.values())
    return [
        each
        for code in _TYPES.get(quantity, ())
        for each in files
        if types[each] == code and codes.count(code) == 1
    ][:1]


def _is_tuning(path: Path) -> bool:
    """Whether it opens with a count, a fleet's name, its years and its timing."""
    shape = [_is_numbers(line) and len(line.split()) for line in _lines_if_text(path)[:4]]
    return shape == [1, False, 2, 4]


# The whole name, then a part between separators, then its end, as in ple4CN.txt.
_RULES = ("^({})$", "(^|[^a-z])({})([^a-z]|$)", "({})$")
_ALL_NAMES = [name for names in NAMES.values() for name in names]


def _named(files: list[Path], names: tuple[str, ...], rule: str) -> list[Path]:
    pattern = re.compile(rule.format("|".join(names)))
    others = tuple(name for name in _ALL_NAMES if name not in names and len(name) > 3)
    return [
        each
        for each in files
        if each.suffix.lower()[1:] in names
        or (
            each.suffix.lower() in _ENDINGS
            and pattern.search(each.stem.lower())
            and not each.stem.lower().endswith(others)
        )
    ]


class _Lines:
    """A file's lines after its title, without blank ones or SAM's trailers."""

    def __init__(self, path: Path) -> None:
        if path.stat().st_size > _MOST_BYTES:
            raise DataError(
                f"{path.name}: a Lowestoft file may hold {_MOST_BYTES:,} bytes at most."
            )
        self.name, self.position = path.name, 0
        numbered = enumerate((line.strip() for line in read_text(path).split("\n")), 1)
        self.lines = [(n, line) for n, line in numbered if line and not line.startswith("#'")]
        if self.lines and (self.lines[0][0] == 1 or not _is_numbers(self.lines[0][1])):
            self.position = 1

    def rest(self) -> list[tuple[int, str]]:
        return [each for each in self.lines[self.position :] if not each[1].startswith("#")]

    def text(self, what: str) -> str:
        if self.position == len(self.lines):
            raise DataError(f"{self.name} ends where {what} should be.")
        self.position += 1
        return self.lines[self.position - 1][1]

    def fault(self, problem: str) -> DataError:
        return DataError(f"{self.name}, line {self.lines[self.position - 1][0]}: {problem}")

    def numbers(self, count: int, what: str) -> list[float]:
        """The first `count` on the next line; the format allows more after them."""
        while not (line := self.text(what).partition("#")[0].strip()):
            pass
        words = re.split(r",?\s+", line.rstrip(","))
        if len(words) == 1 and count > 1:
            words = words[0].split(",")
        values = [_number(word) for word in words[:count]]
        if None in values:
            raise self.fault(f"'{words[values.index(None)][:40]}' is not a number, in {what}.")
        if len(values) < count:
            raise self.fault(f"{what} needs {count} numbers, but the line has {len(values)}.")
        return [value for value in values if value is not None]

    def span(self, what: str, least: int, most: int) -> range:
        first, last = self.numbers(2, f"the first and last {what}")
        if not (first.is_integer() and last.is_integer() and least <= first <= last < first + most):
            raise self.fault(f"{first:g} and {last:g} cannot be the first and last {what}.")
        return range(int(first), int(last) + 1)


def attributes_of(path: Path) -> list[str]:
    """The names in SAM's trailers, whose values are R code."""
    return re.findall(r"^\s*#'\s*@(\w{1,40})", read_text(path), re.MULTILINE)


def _number(word: str) -> float | None:
    if word.lower() in _MISSING:
        return math.nan
    try:
        return value if math.isfinite(value := float(word)) and "_" not in word else None
    except ValueError:
        return None


def _is_numbers(line: str) -> bool:
    return all(_number(word) is not None for word in line.replace(",", " ").split())


def _known(values: Floats) -> Floats:
    return np.where(values >= 0, values, np.nan)


def read_matrix(path: Path) -> Matrix:
    lines = _Lines(path)
    lines.text("the line of codes")
    years, ages = lines.span("year", 1, _MOST_YEARS), lines.span("age", 0, _MOST_AGES)
    (code,) = lines.numbers(1, "the shape code")
    shapes = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
    if code not in shapes:
        raise lines.fault(f"the shape code {code:g} is not supported: it must be 1, 2, 3 or 5.")
    height, width = shapes[int(code)]
    rows = [lines.numbers(width, f"the row for {year}") for year in years[:height]]
    while any(_is_numbers(line) for _, line in lines.rest()):
        if not _is_numbers(line := lines.text("a row")):
            continue
        # The one row for all years is often written out for each of them.
        again = [_number(word) for word in line.replace(",", " ").split()[:width]]
        if height > 1 or again != rows[0]:
            raise lines.fault(
                f"this row is one more than the years {years[0]}-{years[-1]} and the shape code"
                f" {code:g} call for."
            )
    return Matrix(years, ages, np.broadcast_to(_known(np.array(rows)), (len(years), len(ages))))


def read_tuning(path: Path) -> list[Tuning]:
    """The count of fleets on the second line is often wrong, so all are read to the end."""
    lines, fleets = _Lines(path), list[Tuning]()
    count = (_number(lines.text("the count of fleets").split()[0]) or 0) - _TUNING_TYPE
    while lines.rest():
        name = lines.text("a fleet's name")
        if _is_numbers(name) and len(name.split()) > 1:
            raise lines.fault("a fleet's name should be here. The fleet above has too many rows.")
        years = lines.span("year", 1, _MOST_YEARS)
        *_, start, end = lines.numbers(4, f"the codes and timing of {name}")
        if not (0 <= start <= 1 and 0 <= end <= 1):
            raise lines.fault(f"the timing {start:g} to {end:g} must be fractions of the year.")
        ages = lines.span("age", -1, _MOST_AGES)
        ages = ages if ages[0] >= 0 else range(-1, 0)
        rows = np.array([lines.numbers(len(ages) + 1, f"{name}, {year}") for year in years])
        effort = np.where(rows[:, :1] > 0, rows[:, :1], np.nan)
        index = Matrix(years, ages, _known(rows[:, 1:]) / effort)
        fleets.append(Tuning(name, (start + end) / 2, index))
    if 0 < count < len(fleets):
        logger.warning(
            "%s announces %g of its %d fleets, but all are used. To leave out %s, as the VPA suite"
            " would, delete them from the file.",
            path.name,
            count,
            len(fleets),
            ", ".join(each.name for each in fleets[int(count) :]),
        )
    return fleets
