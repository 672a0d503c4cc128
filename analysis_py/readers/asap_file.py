"""An ASAP3 .dat file: one stream of numbers, read by position."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analysis_py.errors import DataError
from analysis_py.readers.text import read_text
from analysis_py.science.arrays import Floats

_SENTINEL = -23456
_MOST_BYTES = 50_000_000
# After one row for each age come two for a logistic and four for a double logistic.
CURVE_ROWS = 6
PHASES = (
    "first_f",
    "f_steps",
    "recruitment",
    "initial_abundance",
    "first_q",
    "q_steps",
    "unfished",
    "steepness",
)
_INDEX_FIELDS = (
    "total units",
    "composition units",
    "weight matrix",
    "month",
    "fleet link",
    "selectivity option",
    "start age",
    "end age",
    "estimate proportions",
    "use",
)


@dataclass(frozen=True)
class AsapFile:
    """The fields by name. `labels` are the names of the fleets and indices, if it has them."""

    name: str
    years: range
    ages: range
    fields: dict[str, Floats]
    labels: list[str]

    def __getitem__(self, field: str) -> Floats:
        return self.fields[field]


class _Stream:
    def __init__(self, name: str, text: str) -> None:
        self.name, self.position, self.fields = name, 0, dict[str, Floats]()
        self.words = [
            (number, word)
            for number, line in enumerate(text.split("\n"), 1)
            for word in line.partition("#")[0].split()
        ]

    def read(self, field: str, *shape: int) -> Floats:
        words = self.words[self.position : self.position + math.prod(shape)]
        values = [self._number(line, word, field) for line, word in words]
        if len(values) < math.prod(shape):
            raise DataError(
                f"{self.name} ends within '{field}', which needs {math.prod(shape):,} numbers and"
                f" has {len(values):,}. It is cut short, or is not an ASAP3 data file."
            )
        self.position += len(values)
        self.fields[field] = np.array(values).reshape(shape)
        return self.fields[field]

    def count(self, field: str, least: int = 1) -> int:
        value = float(self.read(field))
        if not (value.is_integer() and value >= least):
            raise DataError(
                f"{self.place()}: '{field}' is {value:g}, but must be a whole number of at least"
                f" {least}. A number before it may be missing or extra."
            )
        return int(value)

    def line(self) -> int:
        return self.words[self.position - 1][0]

    def place(self) -> str:
        return f"{self.name}, line {self.line()}"

    def _number(self, line: int, word: str, field: str) -> float:
        try:
            if math.isfinite(value := float(word)) and "_" not in word:
                return value
        except ValueError:
            pass
        raise DataError(
            f"{self.name}, line {line}: '{word[:40]}' is not a number, where '{field}' should be."
            " ASAP3 takes numbers with decimal points between spaces, and comments after #."
        )


def read_asap(path: Path) -> AsapFile:
    if path.stat().st_size > _MOST_BYTES:
        raise DataError(f"{path.name}: an ASAP file may hold {_MOST_BYTES:,} bytes at most.")
    text = read_text(path)
    stream = _Stream(path.name, text)
    years, first_year = stream.count("number of years"), stream.count("first year")
    ages, fleets = stream.count("number of ages", 2), stream.count("number of fleets")
    blocks, indices = stream.count("number of blocks"), stream.count("number of indices", 0)
    _read_stock_and_catch(stream, years, ages, fleets, blocks)
    for field in _INDEX_FIELDS:
        stream.read(f"index {field}", indices)
    stream.read("index selectivity", indices, ages + CURVE_ROWS, 4)
    stream.read("index data", indices, years, ages + 4)
    _read_weighting(stream, years, fleets, indices)
    _read_starts(stream, ages, fleets, indices)
    stream.read("do projections")
    stream.read("directed fleets", fleets)
    last_projected = stream.count("final projection year", 0)
    stream.read("projections", max(last_projected - first_year - years + 1, 0), 5)
    stream.read("do MCMC")
    stream.read("MCMC and export options", 8)
    if (found := stream.read("test value")) != _SENTINEL:
        raise DataError(
            f"{stream.place()}: the test value {_SENTINEL} should be here, but this is {found:g}."
            " A number before it is missing or extra, or this is not an ASAP3 data file."
        )
    lines = [line.strip() for line in text.split("\n")]
    labels = [line[2:].strip() for line in lines if line.startswith("#$")]
    # Scripts that write these files leave the names bare, after the test value.
    labels = labels or [line for line in lines[stream.line() :] if line and line[0] != "#"]
    return AsapFile(
        path.name,
        range(first_year, first_year + years),
        range(1, ages + 1),
        stream.fields,
        labels if len(labels) == fleets + indices else [""] * (fleets + indices),
    )


def _read_stock_and_catch(stream: _Stream, years: int, ages: int, fleets: int, blocks: int) -> None:
    stream.read("natural mortality", years, ages)
    stream.read("fecundity option")
    stream.read("spawning time")
    stream.read("maturity", years, ages)
    stream.read("weights", stream.count("number of weight matrices"), years, ages)
    stream.read("fleet weight matrices", fleets, 2)
    stream.read("total weight matrices", 2)
    stream.read("spawning weight matrix")
    stream.read("January weight matrix")
    stream.read("selectivity blocks", fleets, years)
    stream.read("selectivity options", blocks)
    stream.read("selectivity", blocks, ages + CURVE_ROWS, 4)
    stream.read("fleet start age", fleets)
    stream.read("fleet end age", fleets)
    stream.read("ages of reported F", 2)
    stream.read("weighting of reported F")
    stream.read("use likelihood constants")
    stream.read("release mortality", fleets)
    stream.read("catch", fleets, years, ages + 1)
    stream.read("discards", fleets, years, ages + 1)
    stream.read("proportion released", fleets, years, ages)


def _read_weighting(stream: _Stream, years: int, fleets: int, indices: int) -> None:
    for name in PHASES:
        stream.read(f"{name} phase")
    stream.read("recruitment CV", years)
    stream.read("index lambda", indices)
    for kind in ("catch", "discards"):
        stream.read(f"{kind} lambda", fleets)
    for field in ("catch CV", "discards CV", "catch sample size", "discards sample size"):
        stream.read(field, years, fleets)

    def read_prior(name: str, *shape: int) -> None:
        stream.read(f"{name} lambda", *shape)
        stream.read(f"{name} CV", *shape)

    read_prior("first_f", fleets)
    read_prior("f_steps", fleets)
    read_prior("initial_abundance")
    stream.read("recruitment lambda")
    read_prior("first_q", indices)
    read_prior("q_steps", indices)
    read_prior("steepness")
    read_prior("unfished")


def _read_starts(stream: _Stream, ages: int, fleets: int, indices: int) -> None:
    stream.read("initial_abundance flag")
    stream.read("initial_abundance start", ages)
    stream.read("first_f start", fleets)
    stream.read("first_q start", indices)
    for field in ("scale flag", "unfished start", "steepness start", "maximum F", "ignore guesses"):
        stream.read(field)
