"""The built tables against the figures that the reports print."""

import json

import numpy as np
import pytest


def one(warehouse, query, *parameters):
    [row] = warehouse.sql(query, params=parameters).pl().to_dicts()
    return row


def published(warehouse, stock_id, year, table="rah", condition="true"):
    where = f"stock_id = ? and year = ? and basis = 'published' and {condition}"
    return one(warehouse, f"from {table} where {where}", stock_id, year)


def test_walleye_rah(warehouse):
    old, new = (published(warehouse, "erie_walleye", year) for year in (2005, 2026))
    assert old["rah_mean"] == pytest.approx(5_815_000, abs=2000)
    assert (old["target_f"], old["category"], old["rah_min"]) == (0.35, "high quality", None)
    assert [new[name] for name in ("rah_min", "rah_mean", "rah_max", "tac_min", "tac_max")] == (
        pytest.approx([7_063_000, 8_617_000, 10_171_000, 9_098_000, 10_171_000], abs=2000)
    )
    assert (new["unit"], new["f_rule"], new["tac_rule"]) == ("fish", "target", "change_limit_trims")


@pytest.mark.parametrize(
    ("year", "printed"),
    [(2007, [1.679, 4.206, 5.229, 0.275]), (2021, [3.807, 0.526, 2.568, 0.423])],
)
def test_perch_rah(warehouse, year, printed):
    rows = [published(warehouse, f"erie_perch_mu{unit}", year) for unit in (1, 2, 3, 4)]
    assert [row["rah_mean"] / 1e6 for row in rows] == pytest.approx(printed, abs=0.005)
    assert {row["unit"] for row in rows} == {"lb"}


def test_which_rule_bound_perch_in_2021(warehouse):
    first, second = (published(warehouse, f"erie_perch_mu{unit}", 2021) for unit in (1, 2))
    assert first["tac_rule"] == "change_limit_caps"
    assert first["tac_min"] == first["tac_max"] == 2_532_000
    assert (second["f_rule"], second["tac_rule"]) == ("p_star", "change_limit_waived")
    assert (second["policy_f"], second["target_f"]) == pytest.approx((0.672, 0.114))
    assert second["tac_max"] == second["rah_max"]
    assert "published_catch_weight_kg" in second["assumptions_used"]


def test_our_own_perch_figures_for_2021_match_a_separate_calculation(warehouse):
    """A pin holds our value without vouching for it, so these are held to plain loops."""
    ours = dict(
        warehouse.sql("""
            select cell, computed from reconciliation
            where report_id = 'yptg-2021' and "table" = '2.1' and reason is not null
        """).fetchall()
    )
    assert [ours[f"{unit}/f_msy"] for unit in "1234"] == pytest.approx(
        [2.98, 2.48, 2.56, 2.27], abs=0.01
    )
    assert [ours[f"{unit}/ssb0_kg"] / 1e6 for unit in "1234"] == pytest.approx(
        [5.76, 13.34, 12.63, 1.51], abs=0.01
    )
    assert ours["2/ssb_2022_kg"] == pytest.approx(3.726e6, abs=2000)
    assert ours["2/f_actual"] == pytest.approx(0.18, abs=0.005)


def test_simulated_f_0_1_stands_beside_the_printed_one(warehouse):
    rows = warehouse.sql("""
        select printed, computed, status, estimate, f_0_1
        from (select *, 'erie_perch_mu' || cell[1] as stock_id from reconciliation)
        join (from published_estimates where label = 'f_0_1') using (stock_id)
        join (
            select distinct stock_id, f_0_1 from risk_summary where analysis_id = 'yptg_2007'
        ) using (stock_id)
        where cell like '%/f_0_1'
    """).fetchall()
    assert len(rows) == 4
    for printed, computed, status, marked_in_yield_table, simulated in rows:
        assert (printed, status) == (marked_in_yield_table, "explained")
        assert computed == pytest.approx(simulated)


def test_every_printed_rah_agrees(warehouse):
    assert warehouse.sql("""
        select distinct status, reason from reconciliation
        where regexp_matches(cell, 'rah_(mean|million)') and identity = 'formula'
    """).fetchall() == [("agrees", None)]


@pytest.mark.parametrize("table", ["rah_by_age", "rah_by_jurisdiction"])
def test_parts_sum_to_the_rah(warehouse, table):
    misses = warehouse.sql(f"""
        select abs(any_value(rah.rah_mean) - sum(part.rah_mean))
        from rah left join (from {table} where is_in_force) as part using (stock_id, year, basis)
        group by stock_id, year, basis
    """).fetchall()
    assert len(misses) >= 10
    assert max(miss for (miss,) in misses) <= 3


def test_jurisdictions_take_the_shares_of_their_year(warehouse):
    shares = [
        published(
            warehouse,
            "erie_perch_mu3",
            year,
            "rah_by_jurisdiction",
            "is_in_force and agency = 'PA'",
        )["share"]
        for year in (2007, 2021)
    ]
    assert shares == pytest.approx([0.1193, 0.153])


def test_sliding_f_follows_the_printed_equations(warehouse):
    curve = warehouse.sql(
        "select abundance / 1e6, target_f, category from control_rule_curves"
        " where year = 2005 and is_in_force order by 1"
    ).fetchall()
    for millions, f, _ in curve:
        expected = max(0.1, 0.02 * millions - 0.2) if millions < 20 else 0.0075 * millions + 0.05
        assert f == pytest.approx(min(expected, 0.35))
    firsts = {category: millions for millions, _, category in reversed(curve)}
    assert firsts.pop("crisis") < 15
    assert firsts == {
        "rehabilitation": 15,
        "low quality": 20,
        "maintenance": 25,
        "high quality": 40,
    }


def test_walleye_recruitment(warehouse):
    fit = published(warehouse, "erie_walleye", 2005, "recruitment_regressions")
    assert (fit["slope"], fit["intercept"] - np.log(1e6)) == pytest.approx(
        (0.5457, 0.5032), abs=5e-5
    )
    forecasts = warehouse.sql(
        "select recruits from recruitment_forecasts where year = 2005 order by recruitment_year"
    ).fetchall()
    assert np.ravel(forecasts) == pytest.approx([30_129_000, 4_769_000], abs=500)


def test_21_perch_regressions_reproduce_and_the_rest_say_why_not(warehouse):
    counts = warehouse.sql("""
        select count(*) filter (agrees), count(*) filter (contains(reason, 'before 1990'))
        from (
            select bool_and(status = 'agrees') as agrees, max(reason) as reason
            from reconciliation
            where "table" = 'appendix_2' and regexp_matches(cell, '/(slope|slope_se|r_squared)$')
            group by regexp_extract(cell, '.*/')
        )
    """).fetchall()
    assert counts == [(21, 10)]
    mean = published(
        warehouse,
        "erie_perch_mu3",
        2007,
        "recruitment_forecasts",
        "series is null and recruitment_year = 2007",
    )
    assert [mean["lower"], mean["recruits"], mean["upper"]] == pytest.approx(
        [15.054e6, 20.707e6, 26.361e6], abs=5000
    )


def test_every_harvest_and_population_of_the_yield_tables_agrees(warehouse):
    assert warehouse.sql("""
        select status, count(*) from reconciliation
        where "table" like '2.1._' and regexp_matches(cell, 'harvest_2007|n_2008') group by all
    """).fetchall() == [("agrees", 3 * 114)]


def test_the_yield_table_has_the_printed_row(warehouse):
    row = published(warehouse, "erie_perch_mu1", 2007, "yield_table", "f = 0.5")
    assert [row["harvest_mean"], row["next_abundance"], row["next_older_abundance"]] == (
        pytest.approx([1.242e6, 19.942e6, 12.063e6], abs=4000)
    )


def test_printed_coefficients_predict_recruits_or_say_why_not(warehouse):
    lost, *others = (
        published(warehouse, f"erie_perch_mu{unit}", 2021, "recruitment_forecasts")
        for unit in (1, 2, 3, 4)
    )
    assert lost["recruits"] is None and "OOS10" in lost["note"]
    assert [row["recruits"] for row in others] == pytest.approx(
        [5.504e6, 27.775e6, 6.069e6], rel=0.015
    )


def test_walleye_reference_points_are_near_the_printed_and_list_their_assumptions(warehouse):
    row = published(warehouse, "erie_walleye", 2026, "reference_points", "is_default")
    assert (row["f_msy"], row["ssb0_kg"]) == pytest.approx((0.270, 53.765e6), rel=0.03)
    assert not row["bias_correct_alpha"]
    assert {each["name"] for each in json.loads(row["assumptions_used"])} == {
        "maturity",
        "weight_kg",
    }


def test_the_walleye_risk_analysis_finds_what_the_report_found(warehouse):
    rows = warehouse.sql("from risk_by_year where analysis_id = 'wtg_2026'").pl()
    assert set(rows["projection_year"]) == set(range(2025, 2032))
    assert rows["probability_below_limit"].max() == 0

    def last(policy_id, measure):
        return rows.filter(policy_id=policy_id, measure=measure, projection_year=2031).row(
            0, named=True
        )

    assert (
        last("walleye_2026_60", "spawning_biomass")["q25"]
        > last("walleye_2026", "spawning_biomass")["q75"]
    )
    assert last("walleye_2026", "harvest")["median"] > last("walleye_2026_60", "harvest")["median"]
    fixed, shifting = (last(each, "target_f") for each in ("walleye_2026", "walleye_2026_shifting"))
    assert fixed["minimum"] == fixed["maximum"] == pytest.approx(0.216)
    assert shifting["minimum"] < shifting["maximum"]


def test_the_perch_simulation_loses_spawners_as_f_rises(warehouse):
    rows = warehouse.sql(
        "from risk_summary where analysis_id = 'yptg_2007' order by constant_f"
    ).pl()
    units = rows.partition_by("stock_id")
    assert len(units) == 4
    for unit in units:
        assert unit["constant_f"][[0, -1]].to_list() == [0, 2]
        assert (unit["ssb_share_of_unfished"][0], unit["survival"][0]) == pytest.approx(
            (1, np.exp(-0.4))
        )
        assert unit["ssb_share_of_unfished"].is_sorted(descending=True)
        assert (
            unit["probability_low_older_abundance"][-1] > unit["probability_low_older_abundance"][0]
        )
