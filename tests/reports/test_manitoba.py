"""The Lake Manitoba report's figures, as they reach the warehouse."""

import pytest

PUBLISHED = "staging.stg_manitoba__published_estimates"


def test_every_printed_table_is_accounted_for(warehouse):
    status = dict(
        warehouse.sql("select table_id, status from raw.manitoba_2023_contents").fetchall()
    )
    loaded = warehouse.sql("select distinct table_id from staging.stg_manitoba__cells").fetchall()
    assert {"1", "2", "3", "4", "5", "6", "7a", "7b", "8a", "8b"} <= set(status)
    assert {table for table in status if status[table] == "lost"} == {"3", "5", "7a", "8a"}
    assert {table for (table,) in loaded} == {t for t in status if status[t] != "lost"}


def test_net_sets_leave_out_sites_that_were_not_netted(warehouse):
    by_year = dict(
        warehouse.sql("select year, sum(net_sets) from index_net_sets group by year").fetchall()
    )
    assert set(by_year) == set(range(2009, 2024)) - {2016}
    assert (min(by_year.values()), max(by_year.values())) == (18, 44)
    assert warehouse.sql(
        "select area, net_sets from index_net_sets where year = 2021 order by area"
    ).fetchall() == [("narrows", 12), ("north", 9)]


def test_harvest_is_in_kg_and_no_series_is_made_up(warehouse):
    assert warehouse.sql(
        "select species, year, harvest_kg from staging.stg_manitoba__harvest order by all"
    ).fetchall() == [
        ("sauger", 2022, 106_600),
        ("sauger", 2023, 106_600),
        ("walleye", 1957, 867_000),
        ("walleye", 2022, 821_000),
        ("walleye", 2023, 922_000),
    ]


def test_the_combined_quota_is_counted_once(warehouse):
    assert warehouse.sql(
        "select species, tac from staging.stg_manitoba__allocation where year = 2023"
    ).fetchall() == [("walleye_and_sauger", 907_200)]


@pytest.mark.parametrize(
    ("species", "label", "area", "fleet", "expected"),
    [
        ("walleye", "msy", None, "delivery", (933_000, 683_000, 1_301_000)),
        ("walleye", "r", None, "index_net", (0.3356, 0.2181, 0.5344)),
        ("walleye", "f_msy", "south", "delivery", (0.218, 0.142, 0.327)),
        ("sauger", "msy", None, "delivery_since_1970", (296_400, 211_000, 443_000)),
        # The text's K, not Table 4's.
        ("walleye", "carrying_capacity", "north", "delivery", (1_414_000, 801_000, 2_674_000)),
        # The printed interval belongs to F/Fmsy.
        ("walleye", "fishing_mortality", None, "delivery", (0.127, None, None)),
        # Printed as a 37.3% chance of the opposite.
        ("sauger", "probability_f_below_fmsy", None, "index_net", (0.627, None, None)),
        ("walleye", "natural_mortality", "south", None, (0.31, 0.29, 0.32)),
    ],
)
def test_published_results(warehouse, species, label, area, fleet, expected):
    assert warehouse.execute(
        f"""select estimate, lower, upper from {PUBLISHED}
        where stock_id = ? and label = ?
            and area is not distinct from ? and fleet is not distinct from ?""",
        [f"manitoba_{species}", label, area, fleet],
    ).fetchall() == [expected]


def test_rival_models_have_distinct_strata_and_ordered_intervals(warehouse):
    rows, distinct, models, disordered = warehouse.sql(
        f"""select count(*), count(distinct (stock_id, label, year, fleet, sex, area)),
            count(*) filter (label = 'r'), count(*) filter (estimate not between lower and upper)
        from {PUBLISHED}"""
    ).fetchall()[0]
    assert (rows, models, disordered) == (distinct, 15, 0)


def test_only_the_known_contradictions_miss_their_checks(warehouse):
    misses = warehouse.sql(
        """select table_id, cell from internal.printed_checks
        where report_id = 'manitoba-2023' and status != 'agrees' order by all"""
    ).fetchall()
    contradictions = warehouse.sql(
        """select table_id, cell from raw.manitoba_2023_errata
        where kind = 'contradiction' order by all"""
    ).fetchall()
    assert len(misses) == 7
    assert misses == contradictions
