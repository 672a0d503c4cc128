"""What is wrong, or worth knowing, about a data folder."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import islice

import polars as pl

from analysis_py.errors import DataError

MOST_OF_A_KIND = 20
# Fewer rows than this may be the same in two places by chance.
LEAST_COPIED_ROWS = 3

# Each heading of a file, and the column that it is read as.
Layout = list[tuple[str, str | None]]

_may_quote: ContextVar[Callable[[str], bool]] = ContextVar("may_quote", default=lambda _: True)


@dataclass
class Findings:
    """Collects problems, so that a folder's are all reported at once."""

    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Of each file or sheet whose cells were read.
    layouts: list[Layout] = field(default_factory=list)
    # What was assumed, and needs no action if it is right.
    notes: list[str] = field(default_factory=list)

    def add_problems(self, alike: Iterable[str]) -> None:
        self.problems += _first_few(alike)

    def add_warnings(self, alike: Iterable[str]) -> None:
        self.warnings += _first_few(alike)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Notes a DataError, or a file that cannot be opened, and carries on after the block."""
        try:
            yield
        except DataError as error:
            self.problems += error.problems
        except (PermissionError, FileNotFoundError) as error:
            self.problems.append(f"{error.filename}: cannot be opened: {error.strerror}.")


def _first_few(alike: Iterable[str]) -> list[str]:
    messages = list(islice(alike, MOST_OF_A_KIND + 1))
    if len(messages) > MOST_OF_A_KIND:
        messages[-1] += " (More like this are not listed.)"
    return messages


def names_a_row(source: str) -> bool:
    """Whether it is a row of a user's file, and not a sum of records."""
    return ", row " in source


def file_of() -> pl.Expr:
    """The file, and any sheet, of a row's source."""
    return pl.col("source").str.replace(r", row [0-9]+.*$", "")


def listed(items: Iterable[object], most: int = 8) -> str:
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


@contextmanager
def quoting_only(may_quote: Callable[[str], bool]) -> Iterator[None]:
    """Within the block, `quoted` withholds any other text."""
    token = _may_quote.set(may_quote)
    try:
        yield
    finally:
        _may_quote.reset(token)


def quoted(text: str, if_withheld: str = "[not shown: it may be a name]") -> str:
    """A cell as a message shows it: on one line, short, and without control characters."""
    if not _may_quote.get()(text):
        return if_withheld
    shown = "".join(each for each in " ".join(text.split()) if each.isprintable())
    return f"'{shown[:57]}...'" if len(shown) > 60 else f"'{shown}'"
