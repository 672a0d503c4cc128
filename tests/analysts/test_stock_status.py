import pytest


def status(warehouse, stock_id, basis="published"):
    query = "from stock_status where stock_id = ? and basis = ?"
    [row] = warehouse.sql(query, params=[stock_id, basis]).pl().to_dicts()
    return row


def test_every_stock_is_there_once_for_each_basis_and_method(warehouse):
    keys = warehouse.sql("select stock_id, basis, method from stock_status").fetchall()
    stocks = warehouse.sql("select stock_id from dim_stock").fetchall()
    assert len(keys) == len(set(keys))
    assert {key[:1] for key in keys} == set(stocks)


def test_walleye_is_as_the_2026_report_has_it(warehouse):
    row = status(warehouse, "erie_walleye")
    assert (row["year"], row["status"], row["printed_advice"]) == (2026, "above limit", 8_617_000)
    assert (row["spawning_biomass_kg"], row["limit_ssb_kg"]) == (70_900_000, 10_753_000)
    assert [row["advice"], row["tac_min"], row["tac_max"]] == pytest.approx(
        [8_617_000, 9_098_000, 10_171_000], abs=2000
    )


def test_the_published_basis_shows_the_printed_risk(warehouse):
    assert status(warehouse, "erie_perch_mu2")["probability_at_policy_f"] == 0.57


def test_a_thin_fit_is_marked(warehouse):
    assert status(warehouse, "erie_perch_mu1", "refit")["is_indicative"]
    assert status(warehouse, "erie_walleye", "refit")["is_indicative"]
    assert not status(warehouse, "erie_walleye", "published")["is_indicative"]


def test_a_stock_without_advice_gets_none(warehouse):
    row = status(warehouse, "erie_walleye_east")
    assert (row["year"], row["advice"], row["status"]) == (2004, None, "no limit to compare with")


def test_manitobas_stocks_are_judged_by_every_whole_lake_fit(warehouse):
    sauger, walleye = status(warehouse, "manitoba_sauger"), status(warehouse, "manitoba_walleye")
    assert (sauger["status"], sauger["b_bmsy_max"], sauger["advice"]) == ("below Bmsy", 0.85, 90e3)
    assert (walleye["status"], walleye["b_bmsy_min"]) == ("at or above Bmsy", 1.03)
