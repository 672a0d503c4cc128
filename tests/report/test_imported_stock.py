"""A file that does not state its units is never reported in fish, kg or tonnes."""

import re

import duckdb
import pytest

from analysis_py.readers.folder import write_folder
from analysis_py.report.blocks import Brief, Figure
from analysis_py.report.formats import amount
from tests.catch_at_age.test_lowestoft import files, imported

STOCK, CHAPTER = "lowestoft_perch", "Lowestoft files in perch"
A_REAL_UNIT = re.compile(r"\d (million |thousand |billion )?(fish|kg|t|lb)\b")


def data_folder(parent, rah_unit=""):
    tables, settings = imported(parent, files())
    write_folder(parent / "data", tables, {STOCK: settings | {"retrospective_peels": 1}})
    (parent / "data" / "harvest_policies.csv").write_text(
        "policy_id,stock_id,rule,target_f,first_year,rah_unit\n"
        f"steady,{STOCK},fixed_f,0.2,2001,{rah_unit}\n"
    )
    return parent / "data"


@pytest.fixture(scope="module")
def built(build_once, tmp_path_factory):
    return build_once("imported", "--data", data_folder(tmp_path_factory.mktemp("imported")))


@pytest.fixture(scope="module")
def connection(built):
    with duckdb.connect(str(built), read_only=True) as opened:
        yield opened


def test_the_tables_name_the_files_units(connection):
    def units(table, columns="unit"):
        query = f"select distinct {columns} from {table} where stock_id = ?"
        return {unit for row in connection.execute(query, [STOCK]).fetchall() for unit in row}

    for table in ("rah", "rah_by_age", "yield_table", "risk_summary"):
        assert units(table) == {"weight_as_in_file"}, table
    both = {"numbers_as_in_file", "weight_as_in_file"}
    assert units("risk_by_year") == {*both, "per_year"}
    assert units("stock_status", "abundance_unit, spawning_unit, unit") == both


def test_the_report_claims_no_unit(connection, report_of):
    report = report_of(connection)
    blocks = [*report.chapters[CHAPTER], *report.chapters["Checks on the fits"]]
    figures = [each for each in blocks if isinstance(each, Figure)]
    own = [f for f in figures if f in report.chapters[CHAPTER] or CHAPTER in f.title]
    units = {axis.unit for each in own for panel in each.panels for axis in (panel.x, panel.y)}
    assert {"numbers_as_in_file", "weight_as_in_file"} <= units
    assert not units & {"fish", "kg", "lb"}

    opening = report.chapters["Status and advice"]
    [card] = [each for each in opening if isinstance(each, Brief) and CHAPTER in repr(each)]
    [(rah,)] = connection.execute("select rah_mean from rah where stock_id = ?", [STOCK]).fetchall()
    assert card.advice.amount == f"{rah:,.0f} in file units"
    texts = [
        card.advice,
        card.readings,
        *(each for each in report.chapters[CHAPTER] if not isinstance(each, Figure)),
    ]
    assert not A_REAL_UNIT.search(repr(texts))


def test_advise_claims_no_unit(built, percid):
    result = percid("advise", STOCK, "--f", 0.3, "--db", built)
    assert re.search(r"Stock +[\d,]+ numbers_as_in_file", result.stdout), result.stderr
    assert re.search(r"RAH +[\d,]+ weight_as_in_file", result.stdout)
    assert not A_REAL_UNIT.search(result.stdout)


def test_advice_in_pounds_is_refused(built, percid, tmp_path):
    result = percid("advise", STOCK, "--policies", data_folder(tmp_path, "lb"), "--db", built)
    assert result.returncode == 1
    assert "cannot be turned into lb" in result.stderr


def test_units_that_the_user_names_are_shown_as_they_are():
    assert amount(205_914, "t") == "205,914 t"
    assert amount(17_882_000, "thousand_fish") == "17,882,000 thousand fish"
