import math

import pytest

from analysis_py.analyses.advice.allocation import allocation_of
from analysis_py.analyses.advice.build import by_species
from analysis_py.schemas import INPUTS, table_of

COLUMNS = ("year", "management_unit", "agency", "share", "tac", "tac_unit")


def allocation(stock_id, stocks, *rows):
    lake = {"species": "walleye", "lake": "erie"}
    stock_rows = [
        {**lake, "stock_id": name, "first_unit": first, "last_unit": last}
        for name, (first, last) in stocks.items()
    ]
    rows = [lake | dict(zip(COLUMNS, row, strict=True)) for row in rows]
    tables = {"stocks": stock_rows, "allocation": rows}
    return allocation_of(
        {name: table_of(tables[name], INPUTS[name].columns) for name in tables}, stock_id
    )


@pytest.mark.parametrize(
    ("stocks", "expected"),
    [
        ({"a": (1, 3), "b": (4, 4)}, 100),
        ({"a": (None, None), "b": (1, 3)}, 100),
        ({"a": (4, 4), "b": (1, 3)}, math.nan),
        ({"a": (1, 1), "b": (2, 2)}, math.nan),
    ],
)
def test_a_tac_for_no_one_unit_is_not_taken_for_a_single_units(stocks, expected):
    found = allocation("a", stocks, (2020, None, None, None, 100, "fish"))
    assert found.tac(2020, "fish") == pytest.approx(expected, nan_ok=True)


def test_units_add_up_only_when_all_are_given():
    found = allocation(
        "a",
        {"a": (1, 2)},
        (2020, 1, "ON", None, 10, "kg"),
        (2020, 1, "OH", None, 20, "kg"),
        (2020, 2, "ON", 1, 70, "kg"),
        (2021, 1, "ON", 1, 30, "kg"),
    )
    assert found.tac(2020, "lb") == pytest.approx(220.462, abs=0.001)
    assert found.shares == {2020: pytest.approx({"ON": 0.8, "OH": 0.2})}
    assert math.isnan(found.tac(2021, "kg"))
    assert math.isnan(found.tac(2020, "fish"))
    assert [found.share_year(year) for year in (2019, 2020, 2025)] == [None, 2020, 2020]


def test_a_tac_that_one_agency_lacks_is_unknown():
    rows = (2020, 1, "ON", 0.4, 10, "kg"), (2020, 1, "OH", 0.6, None, None)
    assert math.isnan(allocation("a", {"a": (1, 1)}, *rows).tac(2020, "kg"))


def test_advice_is_keptby_species_unless_a_recruitment_group_spans_them():
    def parts(*grouped):
        stocks = [{"stock_id": name, "species": name} for name in ("perch", "walleye")]
        groups = [{"stock_id": name, "name": "stock_recruit_group", "value": 1} for name in grouped]
        rows = {"stocks": stocks, "assumptions": groups, "allocation": [{"species": "walleye"}]}
        tables = {name: table_of(each, INPUTS[name].columns) for name, each in rows.items()}
        return {name: own["allocation"].height for name, own in by_species(tables).items()}

    assert parts("perch") == {"perch": 0, "walleye": 1}
    assert parts("perch", "walleye") == {"all species": 1}
