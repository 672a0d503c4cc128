"""What bounds a difference from a printed number. The verdict itself has dbt unit tests."""

import re

import duckdb
import polars as pl
import pytest

from analysis_py.analyses.advice.reproduction import reproduce_advice
from analysis_py.analyses.advice.reproduction.ledger import Ledger
from analysis_py.errors import DataError
from analysis_py.paths import PROJECT


@pytest.fixture
def inputs(warehouse):
    """The tables that the model rec_advice hands over."""
    model = (PROJECT / "models/analysis/internal/reconciliation/rec_advice.py").read_text()
    schemas = dict(warehouse.sql("select table_name, schema_name from duckdb_tables()").fetchall())
    return {
        name: warehouse.sql(f"from {schemas[table]}.{table}").pl()
        for name, table in re.findall(r'"(\w+)": dbt\.ref\("(\w+)"\)', model)
    }


def test_a_users_assumptions_and_stocks_move_nothing(warehouse, inputs):
    for name, change in {
        "assumptions": pl.col("value") / 2,
        "stocks": pl.col("last_unit") + 1,
    }.items():
        replaced = inputs[name].with_columns(replaced_by=pl.lit("mine.csv"))
        mine = inputs[name].with_columns(change, is_from_user=True)
        inputs[name] = pl.concat([mine, replaced, mine])
    assert reproduce_advice(inputs).equals(warehouse.sql("from internal.rec_advice").pl())


def test_an_unknown_advice_method_is_refused(inputs):
    inputs["advice_methods"] = pl.DataFrame({"report_id": ["r-1"], "advice_method": ["guess"]})
    with pytest.raises(DataError, match="r-1: advice_method is guess, but must be one of sliding"):
        reproduce_advice(inputs)


def test_the_ledger_moves_each_input_alone_both_ways():
    cells = pl.DataFrame(
        {"report_id": "r-1", "table_id": "1", "cell": list("abc"), "value": [6.0, 2.0, 3.0]}
    ).with_columns(rounding=0.5)
    ledger = Ledger(cells, "r-1")
    ledger.recompute("1", lambda read: {"c": read("a") / read("b")})
    [row] = ledger.rows
    assert row["computed"] == 3
    assert row["moves"] == [[-0.25, 0.25], pytest.approx([6 / 1.5 - 3, 6 / 2.5 - 3])]


def test_a_ratio_in_sql_has_the_tolerance_of_the_rule(warehouse):
    """Michigan's anglers in 2025: harvest over effort, each in whole thousands."""
    harvest, effort = (
        value
        for (value,) in warehouse.sql("""
            select value from report_cells where report_id = 'wtg-2026'
            and table_id in ('2', '3') and cell = '2025/mu1_MI_sport' order by table_id
        """).fetchall()
    )
    [(tolerance,)] = warehouse.sql("""
        select tolerance from reconciliation
        where report_id = 'wtg-2026' and "table" = '4' and cell = '2025/mu1_MI_sport'
    """).fetchall()
    moves = 0.5 / effort + harvest / (effort - 0.5) - harvest / effort
    assert tolerance == pytest.approx(0.005 + moves)


def test_a_finding_stops_the_build(warehouse_path):
    model = (PROJECT / "models/marts/reconciliation/reconciliation.sql").read_text()
    query = re.sub(r"{{ ref\('(\w+)'\) }}", r"\1", model)
    with duckdb.connect() as connection:
        connection.execute(f"attach '{warehouse_path}' as built (read_only)")
        connection.execute("create view verdicts as from built.internal.verdicts")
        connection.execute("create table reconciliation_findings as select 'A miss.' as finding")
        with pytest.raises(duckdb.InvalidInputException, match=r"do not reconcile.*\nA miss\."):
            connection.execute(query).fetchall()


def test_no_check_is_lost_from_the_counts_in_the_manual(warehouse):
    page = (PROJECT / "docs/agreement.md").read_text()
    for row in warehouse.sql("""
        select coalesce(report_id, 'All'), count(*), count(*) filter (outcome = 'agrees'),
            count(*) filter (outcome = 'differs'), count(*) filter (outcome = 'not_computed')
        from reconciliation group by rollup (report_id)
    """).fetchall():
        assert "| {} | {:,} | {:,} | {:,} | {:,} |".format(*row) in page


def test_a_row_has_a_reason_only_if_it_does_not_agree(warehouse):
    assert not warehouse.sql(
        "from reconciliation where (status = 'agrees') != (reason is null)"
    ).fetchall()
