"""A part of a fleet never passes for the whole."""

from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age.fleet_parts import lacks_harvest
from analysis_py.analyses.remarks import Remarks

ONE, TWO, BOTH = ((unit, "ON", "gill_net") for unit in (1, 2, None))
SMALL, LARGE = ((1, "ON", f"gill_net_{size}_mesh") for size in ("small", "large"))


def checked(years):
    rows = pl.DataFrame(
        [(year, *part, n, False) for year, parts in enumerate(years) for part, n in parts.items()],
        schema=["year", "management_unit", "agency", "gear", "amount", "is_printed"],
        orient="row",
    )
    grid, remarks = SimpleNamespace(years=np.arange(len(years))), Remarks()
    return np.flatnonzero(lacks_harvest("nets", rows, grid, remarks)).tolist(), remarks


@pytest.mark.parametrize(
    ("years", "unknown"),
    [
        ([{ONE: 5, TWO: 5}, {BOTH: 10}, {ONE: 5}], [2]),
        ([{ONE: 5, TWO: 5}, {BOTH: None}, {ONE: 5}], [2]),
        ([{ONE: 5, TWO: 5}, {BOTH: 0}, {BOTH: 10}, {ONE: 5}], [3]),
        ([{BOTH: 10}, {ONE: 5}, {ONE: 5, TWO: 5}], [1]),
        ([{ONE: 10}, {LARGE: 1}, {LARGE: 1}], [1, 2]),
        ([{SMALL: 9, LARGE: 1}, {ONE: 10}, {LARGE: 1}], [2]),
        ([{LARGE: 1}, {SMALL: 9, LARGE: 1}], [0]),
        ([{ONE: 5, TWO: 5}, {BOTH: 10}, {ONE: 5, TWO: 5}], []),
        ([{ONE: 5, TWO: 0}, {BOTH: 10}, {ONE: 5}], []),
        ([{ONE: 99, TWO: 1}, {BOTH: 10}, {ONE: 5}], []),
        ([{ONE: 10}, {SMALL: 0, LARGE: 1}, {LARGE: 1}, {ONE: 10}], []),
    ],
)
def test_the_years_that_lack_a_part_are_unknown(years, unknown):
    found, remarks = checked(years)
    assert found == unknown
    assert bool(remarks.warnings) == bool(unknown)


def test_the_first_parts_of_a_total_are_named():
    [note] = checked([{BOTH: 10}, {ONE: 5}, {ONE: 5}])[1].notes
    assert note.endswith("taken to be all of it: ON gill_net unit 1.")
