"""The wide tables, made from the facts, against the cells that the reports print."""

import re

import pytest

WALLEYE, PERCH = ("wtg-2005", "wtg-2026"), ("yptg-2007", "yptg-2021")
DATA_YEAR = {"wtg-2005": 2004, "wtg-2026": 2025, "yptg-2007": 2006, "yptg-2021": 2020}
IN_THOUSANDS = {"2": "", "3": "_sport"}
UNIT = "coalesce(management_unit::varchar, '{}')"
MEASURE = "replace(measure, 'tonnes', 't')"

# The reports, and the SQL for the start of a printed cell's name and for a report's own rows.
LAYOUTS = {
    "1": (WALLEYE, "year, quantity", "true"),
    **dict.fromkeys("2347", (WALLEYE, "year", "true")),
    **dict.fromkeys("56", (WALLEYE, f"{UNIT.format('all')}, age_group", "year = $year")),
    "8": (WALLEYE, "year", "estimated_by = $report"),
    "1.1": (PERCH, f"{UNIT.format('lakewide')}, year", "true"),
    **{f"1.{n}": (PERCH, f"{MEASURE}, year", "true") for n in "2345"},
    "1.6": (PERCH, "coalesce(gear, 'all'), age_group", "year = $year"),
}
RENAMED = {
    "fishing_mortality": "f",
    "exploitation_rate": "exploitation",
    "max_exploitation_rate": "max_exploitation",
}
# The perch reports convert at 2,205 lb to the tonne.
POUNDS_PER_TONNE_GAP = 2205 / 2204.62 - 1
LAID_OUT_DIFFERENTLY = {
    # It has a subtotal for Ontario, and its totals take in Ontario's sport harvest, never aged.
    ("5", "wtg-2005"): "on_all|total/(on_sport|total_)",
    # Its total rows give shares of the lake's harvest.
    ("1.6", "yptg-2021"): "total/.*_pct",
}
KNOWN_GAPS = {
    # The print repeats the TAC area's total, which is not the sum of its parts; see errata.
    ("1", "wtg-2026"): {"2021/tac/lake_total"},
    # Over a tenth of unit 4's sport harvest was not aged, or its mean age is unreadable.
    ("7", "wtg-2005"): {f"{year}/mu4_total_sport" for year in (2000, 2001)}
    | {"2003/lake_total_sport", "2004/lake_total_sport"},
}


def our_cells(warehouse, table_id, report_id):
    _, keys, condition = LAYOUTS[table_id]
    name = f"{'perch' if '.' in table_id else 'walleye'}_table_{table_id.replace('.', '_')}"
    condition = condition.replace("$year", str(DATA_YEAR[report_id]))
    condition = condition.replace("$report", f"'{report_id}'")
    rows = warehouse.sql(f"select concat_ws('/', {keys}) as key, * from {name} where {condition}")
    cells = {}
    for row in rows.pl().to_dicts():
        for column, value in row.items():
            in_thousands = table_id in IN_THOUSANDS and column.endswith(IN_THOUSANDS[table_id])
            if isinstance(value, float):
                cell = f"{row['key']}/{RENAMED.get(column, column)}"
                cells[cell] = value / 1000 if in_thousands else value
    return cells


@pytest.mark.parametrize(
    ("table_id", "report_id"),
    [(table, report) for table, (reports, *_) in LAYOUTS.items() for report in reports],
)
def test_a_table_matches_the_print(warehouse, table_id, report_id):
    """Within the rounding of a cell and its inputs, wherever the report agrees with itself."""
    printed = warehouse.execute(
        """
        select lower(cells.cell), any_value(value), greatest(max(rounding), max(tolerance))
        from report_cells as cells
        left join reconciliation as checks
            on (cells.report_id, table_id, cells.cell) = (checks.report_id, "table", checks.cell)
        where cells.report_id = ? and table_id = ? and value != 0 and cells.cell not like 'mean%'
        group by all
        having not bool_or(has_erratum or coalesce(status != 'agrees', false))
        """,
        [report_id, table_id],
    ).fetchall()
    ours = our_cells(warehouse, table_id, report_id)
    slack = POUNDS_PER_TONNE_GAP if table_id in ("1.2", "1.3", "1.4", "1.5") else 1e-12
    misses = {
        cell
        for cell, value, tolerance in printed
        if ours.get(cell) != pytest.approx(value, abs=tolerance + value * slack)
        and not re.search(LAID_OUT_DIFFERENTLY.get((table_id, report_id), "^$"), cell)
    }
    assert len(printed) > 80
    assert misses == KNOWN_GAPS.get((table_id, report_id), set())


def test_perch_abundance_matches_the_print(warehouse):
    rows = warehouse.sql("""
        select management_unit, age_2, age_6_plus, age_2_and_older from perch_table_1_7
        where estimated_by = 'yptg-2007' and year = 1990 and management_unit = 1
    """).fetchall()
    assert rows == [(1, 3_654_000, 1_436_000, pytest.approx(13_920_000, abs=3000))]


def test_rod_hours_are_shown_but_in_no_total(warehouse):
    [(ohio, michigan, ontario, total)] = warehouse.sql("""
        select mu1_oh_sport, mu1_mi_sport, mu1_on_sport, mu1_total_sport
        from walleye_table_3 where year = 2024
    """).fetchall()
    assert ontario > 0 and total == ohio + michigan


def test_an_unreadable_cell_and_unprinted_years_stay_empty(warehouse):
    lost = "select oh_trap_net from perch_table_1_3 where measure = 'effort' and year = 2020"
    assert warehouse.sql(lost).fetchall() == [(None,)]
    assert not warehouse.sql("from walleye_table_2 where year between 2005 and 2014").fetchall()


def test_table_8_defines_f_alike_for_a_report_and_a_fit(warehouse):
    """Both follow from the survival of ages 2 and older, less the natural mortality of 0.32."""
    gaps = warehouse.sql("""
        select max(abs(fishing_mortality + ln(survival) + 0.32)) from walleye_table_8
        where fishing_mortality is not null
        group by basis
    """).fetchall()
    assert gaps == [(pytest.approx(0, abs=0.002),)] * 2
