"""The pooled tables beside what the walleye reports print."""

import pytest

# The printed column that each row of cpue or mean_age corresponds to.
COLUMN = """
    if(management_unit is null, 'lake', 'mu' || management_unit) || '_'
    || coalesce(agency, 'total') || '_'
    || case gear when 'sport' then 'sport' when 'gill_net' then 'commercial' else 'all' end
"""


@pytest.mark.parametrize(("table", "printed_table"), [("cpue", "4"), ("mean_age", "7")])
def test_values_agree_with_the_print_within_rounding(warehouse, table, printed_table):
    complete = "is_complete" if table == "mean_age" else "true"
    compared = warehouse.sql(
        f"""select cell, abs({table} - printed) <= tolerance * 1.000001 as agrees
        from {table} join reconciliation on cell = year || '/' || {COLUMN}
        where species = 'walleye' and "table" = '{printed_table}' and status = 'agrees'
            and {complete}
            and starts_with(report_id, 'wtg') and level not in ('agency', 'unit_all_gears')"""
    ).pl()
    assert compared.height > 200
    assert compared.filter(agrees=False)["cell"].to_list() == []


def test_2020_has_no_lakewide_sport_mean_age(warehouse):
    assert warehouse.sql(
        "select gear from mean_age where (species, year) = ('walleye', 2020) and level like 'lake%'"
    ).fetchall() == [("gill_net",)]


def test_age_composition_matches_table_6(warehouse):
    assert warehouse.sql(
        "select round(100 * share, 1) from age_composition"
        " where (species, year, level) = ('walleye', 2025, 'lake_all_gears') order by age"
    ).fetchall() == [(0.9,), (8.4,), (19.0,), (40.6,), (8.5,), (11.4,), (11.1,)]


def test_73_percent_of_the_2025_tac_was_taken(warehouse):
    assert warehouse.sql(
        "select harvest, tac, round(share_taken, 2) from tac_use"
        " where (species, year) = ('walleye', 2025) and agency is null"
    ).fetchall() == [(8_273_682, 11_373_000, 0.73)]


def test_the_sport_yardstick_was_missed_in_2016_alone_since_2015(warehouse):
    assert warehouse.sql(
        "select year from sport_yardstick where year >= 2015 and not is_met"
    ).fetchall() == [(2016,)]
