"""What users write against: these tables and columns must exist in every later release."""

import pytest

FISHERY = "species lake year management_unit agency gear"
STRATA = "stock_id label year age fleet sex area"
ESTIMATE = "estimate sd lower upper unit"
# Table: its key, and its other promised columns.
CONTRACT = {
    "fct_harvest": (FISHERY, "harvest_fish harvest_lb harvest_kg source"),
    "fct_effort": (FISHERY, "effort effort_unit source"),
    "fct_harvest_at_age": (f"{FISHERY} age", "is_plus_group harvest_fish source"),
    "fct_survey_index": ("species report_id series year", "age index_value index_unit"),
    "fct_allocation": ("species lake year management_unit agency", "share tac tac_unit source"),
    "cpue": (f"level {FISHERY}", "cpue unit"),
    "mean_age": (f"level {FISHERY}", "mean_age unit"),
    "estimates": (f"assessment_id {STRATA}", ESTIMATE),
    "published_estimates": (f"report_id {STRATA}", ESTIMATE),
    "assessments": ("assessment_id", "model settings converged diagnostics assumptions_used"),
    "rah": ("stock_id year basis", "target_f rah_min rah_mean rah_max tac_min tac_max unit"),
    "reconciliation": ("report_id table cell identity", "printed computed tolerance status reason"),
    "data_quality": ("table expectation", "success what_failed"),
}


@pytest.mark.parametrize("table", CONTRACT)
def test_a_table_has_its_columns_and_one_row_for_each_key(warehouse, table):
    key, others = (names.split() for names in CONTRACT[table])
    rows = warehouse.sql(f"from main.{table}").pl().select(*key, *others)
    assert rows.height > 0
    assert rows.filter(rows.select(key).is_duplicated()).rows() == []


def test_every_table_and_column_has_a_comment(warehouse):
    assert not warehouse.sql(
        """select table_name, null from duckdb_tables()
        where schema_name in ('main', 'history') and coalesce(comment, '') = ''
        union all select table_name, column_name from duckdb_columns()
        where schema_name in ('main', 'history') and not internal and coalesce(comment, '') = ''"""
    ).fetchall()


def test_analysts_tables_are_flat_and_hold_no_nan(warehouse):
    columns = warehouse.sql(
        "select table_name, column_name, data_type from duckdb_columns()"
        " where schema_name = 'main' and not internal"
    ).fetchall()
    flat = {"VARCHAR", "INTEGER", "BIGINT", "DOUBLE", "BOOLEAN", "DATE"}
    assert [column for column in columns if column[2] not in flat] == []
    not_finite = " union all ".join(
        f"select distinct '{table}.{column}' from {table} where not isfinite(\"{column}\")"
        for table, column, kind in columns
        if kind == "DOUBLE"
    )
    assert warehouse.sql(not_finite).fetchall() == []


def test_every_fact_table_is_validated(warehouse):
    facts = warehouse.sql(
        """select table_name from duckdb_tables() where starts_with(table_name, 'fct_')
        except select "table" from data_quality where success"""
    )
    assert facts.fetchall() == []


def test_every_recomputed_number_agrees_or_has_a_reason(warehouse):
    assert not warehouse.sql(
        """from reconciliation where status = 'unexplained'
        or (reason is null and not coalesce(abs(printed - computed) <= tolerance * 1.000001, false))
        """
    ).fetchall()


def test_the_build_is_recorded(warehouse):
    (build_id,) = warehouse.sql("select max(build_id) from history.builds").fetchall()[0]
    inputs = warehouse.sql(f"from history.build_inputs where build_id = {build_id}").pl()
    assert "seeds/wtg_2026/wtg_2026_table_2.csv" in inputs["file"]
    assert (inputs["sha256"].str.len_chars() == 64).all()
    kept = warehouse.sql(
        f"""select value, rah_mean from history.advice join rah using (stock_id, year, basis)
        where build_id = {build_id} and quantity = 'rah_mean'"""
    ).fetchall()
    assert len(kept) == warehouse.sql("select count(rah_mean) from rah").fetchall()[0][0]
    assert all(value == advised for value, advised in kept)
