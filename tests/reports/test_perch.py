"""The facts from the two yellow perch reports, against figures that the reports print."""

import pytest

PERCH = "species = 'yellow_perch'"


def rows(warehouse, query, *parameters):
    return warehouse.execute(query, parameters).fetchall()


def one(warehouse, query, *parameters):
    [(value,)] = rows(warehouse, query, *parameters)
    return value


@pytest.mark.parametrize(
    ("year", "lakewide_lb"),
    [
        (1996, 4_824_317),
        (2001, 6_955_982),
        (2004, 9_738_767),
        (2006, 11_103_938),
        (2011, 9_620_190),
        (2020, 3_105_063),
    ],
)
@pytest.mark.parametrize("table", ["fct_harvest", "agency_harvest"])
def test_harvest_sums_to_the_printed_lakewide_total(warehouse, table, year, lakewide_lb):
    query = f"select sum(harvest_lb) from {table} where {PERCH} and year = ?"
    assert one(warehouse, query, year) == pytest.approx(lakewide_lb, abs=2)


def test_gears_and_agencies_differ_only_where_the_reports_do(warehouse):
    assert rows(
        warehouse,
        f"""
        select year, management_unit, agency, any_value(whole.harvest_lb) - sum(part.harvest_lb) gap
        from agency_harvest whole
        join fct_harvest part using (species, year, management_unit, agency)
        where {PERCH} group by 1, 2, 3 having abs(gap) > 1 order by all""",
    ) == [
        (2005, 1, "ON", 285),
        (2005, 2, "ON", 501),
        (2005, 3, "ON", 333),
        (2005, 4, "ON", 37),
        (2013, 4, "ON", -10),
    ]


def test_the_years_between_the_reports_have_no_harvest(warehouse):
    years = one(warehouse, f"select list(distinct year) from fct_harvest where {PERCH}")
    assert sorted(years) == [*range(1996, 2007), *range(2011, 2021)]


def test_harvest_at_age_sums_to_the_printed_lakewide_total(warehouse):
    query = f"select year, sum(harvest_fish) from fct_harvest_at_age where {PERCH} group by year"
    assert dict(rows(warehouse, query)) == pytest.approx({2006: 36_284_004, 2020: 8_605_746}, abs=5)


def test_ages_name_an_agency_only_where_one_fished(warehouse):
    assert rows(
        warehouse,
        f"""select distinct management_unit, gear, agency from fct_harvest_at_age
        where {PERCH} and year = 2006 and management_unit in (2, 3) order by all""",
    ) == [
        (2, "gill_net", "ON"),
        (2, "sport", "OH"),
        (2, "trap_net", "OH"),
        (3, "gill_net", "ON"),
        (3, "sport", None),
        (3, "trap_net", None),
    ]


@pytest.mark.parametrize(
    ("table", "column", "fishery", "expected"),
    [
        ("fct_harvest", "harvest_lb", (2006, 4, "ON", "gill_net_large_mesh"), 1163),
        ("fct_harvest", "harvest_lb", (2020, 1, "ON", "trap_net"), 2),
        ("fct_harvest", "harvest_lb", (2003, 3, "OH", "trap_net"), 0),
        ("fct_harvest", "harvest_lb", (2004, 4, "PA", "sport"), 46_344),
        ("fct_harvest", "harvest_lb", (2001, 3, "PA", "sport"), 88_609),
        ("fct_harvest", "harvest_lb", (2001, 2, "OH", "sport"), 841_981),
        ("fct_harvest", "harvest_fish", (2020, 2, "OH", "sport"), 29_635),
        ("fct_harvest", "harvest_fish", (2006, 1, "OH", "sport"), None),
        ("fct_harvest", "harvest_fish", (2006, 1, "ON", "gill_net_small_mesh"), None),
        ("fct_effort", "effort", (2018, 2, "ON", "gill_net_small_mesh"), 5964),
        ("fct_effort", "effort", (2020, 2, "OH", "sport"), 27_006),
        ("fct_effort", "effort", (2020, 2, "OH", "trap_net"), None),
        ("fct_effort", "effort_unit", (1996, 1, "MI", "sport"), "angler_hours"),
        ("fct_effort", "effort_unit", (1996, 1, "OH", "trap_net"), "lifts"),
        ("fct_effort", "effort_unit", (2011, 4, "ON", "gill_net_large_mesh"), "km"),
        ("fct_catch_rate", "catch_rate", (2020, 4, "NY", "sport"), 1.57),
    ],
)
def test_a_fishery_has_its_figure(warehouse, table, column, fishery, expected):
    query = f"""select {column} from {table}
        where {PERCH} and (year, management_unit, agency, gear) = (?, ?, ?, ?)"""
    assert one(warehouse, query, *fishery) == expected


def test_tacs_sum_to_the_lakewide_figures_of_the_text(warehouse):
    query = f"select year, sum(tac) from fct_allocation where {PERCH} group by year"
    assert dict(rows(warehouse, query)) == {
        2005: 14_770_000,
        2006: 16_480_000,
        2007: None,
        2019: 8_552_000,
        2020: 7_805_000,
        2021: None,
    }


@pytest.mark.parametrize(
    ("report", "series", "year", "expected"),
    [
        ("yptg-2007", "USS10G", 1996, (1, 0, 10633.1, "fish_per_trawl_hour")),
        ("yptg-2007", "OHF30G", 1990, (3, 0, 6.9, "fish_per_trawl_hour")),
        ("yptg-2007", "NYF41A", 2006, (4, 1, 81.9, "fish_per_trawl_hour")),
        ("yptg-2021", "OHF20B", 2019, (2, 0, 0.2, "fish_per_hectare")),
        ("yptg-2021", "OPSF21", 2004, (2, 1, 1187.6, "fish_per_lift")),
        ("yptg-2021", "OPSF11", 2005, (1, 1, 0.0, "fish_per_lift")),
        ("yptg-2021", "OOS10", 2008, (1, 0, 387.2, "fish_per_hectare")),
        ("yptg-2021", "OOS10", 2019, (1, 0, None, "fish_per_hectare")),
        ("yptg-2021", "OHF10", 2020, (1, 0, None, "fish_per_hectare")),
        ("yptg-2021", "OHS10", 2015, (1, 0, None, "fish_per_hectare")),
    ],
)
def test_an_index_has_its_value_and_legend(warehouse, report, series, year, expected):
    query = """select management_unit, age, index_value, index_unit from fct_survey_index
        where (report_id, series, year) = (?, ?, ?)"""
    assert rows(warehouse, query, report, series, year) == [expected]


def test_every_named_series_is_loaded_and_its_code_agrees_with_its_legend(warehouse):
    assert rows(
        warehouse,
        f"""select report_id, count(distinct series),
            bool_and(regexp_extract(series, '[0-9]+') = concat(management_unit, age))
        from fct_survey_index where {PERCH} group by 1 order by 1""",
    ) == [("yptg-2007", 70, True), ("yptg-2021", 25, True)]


@pytest.mark.parametrize("series", ["OHS10", "OHS11", "OLP40", "OLP41", "ILPF40", "ILPF41"])
def test_a_series_whose_code_is_lost_matches_its_namesake_best(warehouse, series):
    best, correlation = rows(
        warehouse,
        """select old.series, corr(ln(old.index_value), ln(new.index_value)) r
        from fct_survey_index new join fct_survey_index old using (year)
        where new.series = ? and old.report_id = 'yptg-2007' and old.series like '%A'
            and least(old.index_value, new.index_value) > 0
        group by 1 order by r desc""",
        series,
    )[0]
    assert best == series.replace("ILPF", "ILP") + "A"
    assert correlation >= 0.98


@pytest.mark.parametrize(
    ("unit", "label", "year", "age", "expected"),
    [
        (1, "abundance", 2007, None, (23_206_000, None, "fish")),
        (2, "abundance", 2006, 3, (57_402_000, 22_417_000, "fish")),
        (1, "abundance", 2021, 2, (21_224_000, 7_712_500, "fish")),
        (4, "abundance", 2021, 4, (323_000, 89_500, "fish")),
        (4, "forecast_recruitment", 2008, None, (5000, None, "fish")),
        (1, "survival", 2006, 6, (0.312, None, "proportion")),
        (2, "rah", 2007, None, (4_206_000, None, "lb")),
        (1, "rah_min", 2021, None, (3_033_000, None, "lb")),
        (2, "target_f", 2021, None, (0.672, None, "per_year")),
        (2, "applied_f", 2021, None, (0.114, None, "per_year")),
        (4, "b_msy", None, None, (442_607, None, "kg")),
        (3, "f_0_1", None, None, (0.665, None, "per_year")),
    ],
)
def test_a_published_estimate_is_in_whole_units(warehouse, unit, label, year, age, expected):
    query = """select estimate, sd, unit from published_estimates
        where stock_id = ? and label = ?
            and year is not distinct from ? and age is not distinct from ?"""
    assert rows(warehouse, query, f"erie_perch_mu{unit}", label, year, age) == [expected]


def test_unreadable_harvest_weights_are_not_guessed(warehouse):
    assert rows(
        warehouse,
        """select stock_id, list(age order by age) from published_estimates
        where report_id = 'yptg-2021' and label = 'catch_weight' and age is not null
        group by 1 having count(*) < 5 order by 1""",
    ) == [("erie_perch_mu2", [2, 3, 4, 5]), ("erie_perch_mu4", [2, 3, 5, 6])]


def test_every_printed_figure_agrees_or_is_explained(warehouse):
    query = """select status, count(*) from internal.printed_checks
        where report_id like 'yptg%' group by 1"""
    counts = dict(rows(warehouse, query))
    assert set(counts) == {"agrees", "explained"}
    assert counts["agrees"] > 2900


def test_every_disputed_number_is_missed_by_a_check(warehouse):
    assert rows(
        warehouse,
        """select cell from errata
        anti join (from internal.printed_checks where status = 'explained')
            using (report_id, table_id, cell)
        where report_id like 'yptg%' and kind in ('contradiction', 'doubtful')
            and not starts_with(table_id, 'appendix_')""",
    ) == [("age_2_year_class/2006/lakewide/all/all/value",)]


def test_shares_printed_as_under_one_percent_are_so(warehouse):
    assert (
        one(
            warehouse,
            """select list(computed < 1)
        from (from internal.chk_yptg__harvest union all from internal.chk_yptg__ages)
        join staging.stg_yptg__cells using (report_id, table_id, cell)
        where printed_text = '<1'""",
        )
        == [True] * 18
    )
