"""A doubt about a value, and the confirmation that settles it."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from analysis_py.readers.findings import MOST_OF_A_KIND, Findings, quoted
from analysis_py.readers.imported_stock import IMPORTED_LAKE
from analysis_py.readers.table.cells import slug


@dataclass(frozen=True)
class Doubt:
    message: str
    # What the value is of, by its key and never by its row, so that a new export keeps it.
    subject: str
    value: float
    stops: bool


class Confirmations:
    """The rows of `confirmed`. Each check asks about every value that it could doubt."""

    def __init__(self, rows: pl.DataFrame) -> None:
        self._by_subject: dict[str, list[tuple[float, str]]] = defaultdict(list)
        self._unmatched: dict[str, str] = {}
        for subject, value, source in rows.select("subject", "value", "source").rows():
            self._by_subject[slug(subject)].append((value, source))
            self._unmatched[source] = f"{quoted(subject)} with the value {shown(value)}"

    def holds(self, subject: str, value: float) -> bool:
        if not self._by_subject:
            return False
        matches = [
            source
            for confirmed, source in self._by_subject.get(slug(subject), ())
            if math.isclose(confirmed, value, rel_tol=1e-6)
        ]
        for source in matches:
            self._unmatched.pop(source, None)
        return bool(matches)

    def unmatched(self) -> Iterator[str]:
        for source, what in self._unmatched.items():
            yield f"{source}: the folder has no {what}, so this row confirms nothing."


def report(doubts: Sequence[Doubt], findings: Findings) -> None:
    findings.add_warnings(
        f"{each.message} (If true, add to confirmed.csv: {_line(each)})"
        for each in doubts
        if not each.stops
    )
    if stopping := [each for each in doubts if each.stops]:
        findings.add_problems(each.message for each in stopping)
        lines = dict.fromkeys(map(_line, stopping[: MOST_OF_A_KIND + 1]))
        findings.problems.append(
            "If one of these values is true, copy the headings and its line to a file"
            " confirmed.csv in the folder:\n" + "\n".join(["subject,value", *lines])
        )


def _line(doubt: Doubt) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow([doubt.subject, f"{doubt.value:.10g}"])
    return line.getvalue()


def subject_of(*parts: object) -> str:
    return "/".join(str(part) for part in parts if part is not None)


def shown(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def times(value: float, other: float) -> str:
    """'about 1,200 times' or 'about 1/1,200 of'."""
    factor = shown(float(f"{max(value / other, other / value):.2g}"))
    return f"about {factor} times" if value > other else f"about 1/{factor} of"


def imported_lakes(stocks: pl.DataFrame) -> set[str]:
    """An importer knows no lake, so it gives this one or the stock's own code."""
    return {IMPORTED_LAKE, *stocks.filter(pl.col("lake") == pl.col("stock_id"))["lake"]}
