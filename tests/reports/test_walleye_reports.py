"""The walleye facts against figures read from the reports of 2005 and 2026."""

import pytest

WALLEYE = "species = 'walleye' and lake = 'erie'"


@pytest.fixture(scope="module")
def rows(warehouse):
    return lambda query, *values: warehouse.execute(query, values).fetchall()


@pytest.fixture(scope="module")
def one(rows):
    def only_value(query, *values):
        [(value,)] = rows(query, *values)
        return value

    return only_value


@pytest.mark.parametrize("table", ["fct_harvest", "fct_effort", "fct_mean_age"])
def test_every_printed_year_is_there_and_the_gap_stays_empty(rows, table):
    years = rows(f"select distinct year from {table} where {WALLEYE} order by year")
    assert [year for (year,) in years] == [*range(1975, 2005), *range(2015, 2026)]


@pytest.mark.parametrize(
    ("year", "printed_fish"),
    [
        (1977, 2_645_433),
        (1988, 10_026_839),
        (2004, 2_451_794),
        (2015, 2_713_209),
        (2025, 9_182_195),
    ],
)
def test_harvest_sums_to_the_printed_lake_total(rows, one, year, printed_fish):
    [(fish, cells)] = rows(
        f"select sum(harvest_fish), count(*) from fct_harvest where {WALLEYE} and year = ?", year
    )
    assert fish == pytest.approx(printed_fish, abs=500 * cells)
    exact = "select sum(harvest_fish) from staging.stg_wtg__agency_harvest where year = ?"
    assert one(exact, year) == printed_fish


@pytest.mark.parametrize(
    ("year", "unit", "printed", "rounding"),
    [
        (1998, "angler_hours", 5_524_000, 5_000),  # With Ontario's anglers.
        (2024, "angler_hours", 3_710_000, 3_000),  # Without them.
        (2024, "rod_hours", 52_000 + 146_900 + 108_000 + 74_000, 0),
        (2004, "km", 9_494, 2),
        (2025, "km", 12_258, 2),
    ],
)
def test_effort_sums_to_the_printed_total_in_each_unit(one, year, unit, printed, rounding):
    query = f"select sum(effort) from fct_effort where {WALLEYE} and year = ? and effort_unit = ?"
    assert one(query, year, unit) == pytest.approx(printed, abs=rounding)


@pytest.mark.parametrize(("year", "aged_fish"), [(2004, 2_451_794 - 63_000), (2025, 8_977_632)])
def test_harvest_at_age_sums_to_the_printed_total(one, year, aged_fish):
    query = f"select sum(harvest_fish) from fct_harvest_at_age where {WALLEYE} and year = ?"
    assert one(query, year) == aged_fish


@pytest.mark.parametrize(
    ("table", "column", "key", "expected"),
    [
        ("fct_harvest", "harvest_fish", (2004, 2, "ON", "gill_net"), [(334_000,)]),
        ("fct_harvest", "harvest_fish", (2003, 2, "OH", "sport"), [(232_000,)]),
        ("fct_harvest", "harvest_fish", (1975, 1, "ON", "gill_net"), []),  # No fishery.
        ("fct_effort", "effort", (1999, 1, "ON", "sport"), []),  # Not measured.
        ("fct_mean_age", "mean_age_years", (2025, 1, "OH", "sport"), [(4.76,)]),
        ("fct_mean_age", "mean_age_years", (2004, 4, "NY", "sport"), [(None,)]),  # Unreadable.
        ("fct_mean_age", "mean_age_years", (2020, 1, "OH", "sport"), []),  # Not sampled.
    ],
)
def test_single_fisheries(rows, table, column, key, expected):
    where = "year = ? and management_unit = ? and agency = ? and gear = ?"
    assert rows(f"select {column} from {table} where {WALLEYE} and {where}", *key) == expected


def test_repeated_creel_estimates_say_so(rows):
    carried = rows(
        f"select distinct year from fct_harvest where {WALLEYE} and source like '%carried forward%'"
    )
    assert {year for (year,) in carried} == {*range(1999, 2005), *range(2015, 2024), 2025}


@pytest.mark.parametrize(
    ("year", "shares", "tac"),
    [(2004, [0.053, 0.514, 0.433], 2_400_000), (2025, [0.0583, 0.5111, 0.4306], 11_373_000)],
)
def test_allocation(rows, year, shares, tac):
    found = rows(
        f"select share, tac from fct_allocation where {WALLEYE} and year = ? order by agency", year
    )
    assert [share for share, _ in found] == shares
    assert sum(part for _, part in found) == tac


def test_each_report_keeps_its_own_trawl_index(rows):
    assert rows(
        "select report_id, age, index_value from fct_survey_index "
        "where series = 'west_basin_trawl_age0' and year = 2003 order by report_id"
    ) == [("wtg-2005", 0, 204.02), ("wtg-2026", 0, 183.015)]


@pytest.mark.parametrize(
    ("report", "stock", "label", "year", "age", "expected"),
    [
        ("wtg-2005", "erie_walleye", "abundance", 2005, None, 42_427_892),
        ("wtg-2026", "erie_walleye", "abundance", 2005, None, 137_452_138),
        ("wtg-2026", "erie_walleye", "abundance", 2026, 7, 12_762_000),
        ("wtg-2005", "erie_walleye", "recruitment", 2004, None, 215_759),
        ("wtg-2005", "erie_walleye", "forecast_recruitment", 2006, None, 4_769_000),
        ("wtg-2005", "erie_walleye", "selectivity", 2005, 2, 0.314),
        ("wtg-2005", "erie_walleye", "rah", 2005, None, 5_815_000),
        ("wtg-2026", "erie_walleye", "rah", 2026, None, 8_617_000),
        ("wtg-2026", "erie_walleye", "projected_abundance", 2027, None, 57_093_000),
        ("wtg-2026", "erie_walleye", "spawning_biomass", 2026, None, 70_900_000),
        ("wtg-2026", "erie_walleye", "f_msy", None, None, 0.27),
        ("wtg-2005", "erie_walleye_east", "abundance", 2004, None, 622_091),
        ("wtg-2005", "erie_walleye_east", "biomass", 1993, 11, 263_228),
        ("wtg-2005", "erie_walleye_east", "natural_mortality", None, None, 0.16),
    ],
)
def test_published_estimates(one, report, stock, label, year, age, expected):
    query = (
        "select estimate from published_estimates where report_id = ? and stock_id = ? "
        "and label = ? and year is not distinct from ? and age is not distinct from ?"
    )
    assert one(query, report, stock, label, year, age) == expected


def test_forecasts_are_not_given_as_fitted_recruitment(rows):
    assert rows(
        "select report_id, max(year) from published_estimates "
        "where stock_id = 'erie_walleye' and label = 'recruitment' group by all order by all"
    ) == [("wtg-2005", 2004), ("wtg-2026", 2025)]


@pytest.mark.parametrize(
    ("report", "table", "cell", "printed", "used"),
    [
        ("wtg-2005", "1", "1981/harvest/lake_total", 4_267_064, 4_267_064),
        ("wtg-2005", "1", "1996/harvest/east_PA", 89_087, 89_087),
        ("wtg-2005", "3", "1999/lake_total_sport", 4_699, 4_699),
        ("wtg-2005", "5", "4/total/PA_sport", 19_969, 19_969),
        ("wtg-2005", "7", "2003/mu4_PA_sport", None, None),
        ("wtg-2005", "9", "intercept/regression_se", 0.0298, 0.298),
        ("wtg-2026", "1", "2021/tac/tac_area_total", 12_284_000, 12_284_000),
        ("wtg-2026", "5", "1/total/MI_sport", 143_170, 143_170),
    ],
)
def test_known_errata(rows, report, table, cell, printed, used):
    assert rows(
        "select printed, value, has_erratum from report_cells "
        "where report_id = ? and table_id = ? and cell = ?",
        report,
        table,
        cell,
    ) == [(printed, used, True)]


def test_every_printed_total_rate_and_mean_is_checked(rows):
    checks = " union all ".join(
        f"select report_id, table_id, cell from internal.chk_wtg__{topic}"
        for topic in ["sums", "ratios", "means"]
    )
    unchecked = rows(f"""
        select report_id, table_id, cell from staging.stg_wtg__cells
        where subject in ('rate', 'age_composition') or row_name = 'mean'
            or (contains(cell, 'total') and subject != 'advice')
        except ({checks})
    """)
    assert unchecked == []


def test_unaccounted_harvest_keeps_a_range_apart_from_estimates(rows):
    assert rows(
        "select year, sum(harvest_fish), min(harvest_min_fish), max(harvest_max_fish) "
        "from unaccounted_harvest group by year order by year"
    ) == [
        (2025, 38_925 + 12_723 + 12_121 + 35_962 + 4_044 + 1_498 + 166_279, None, None),
        (None, None, 124_225, 298_294),
    ]
