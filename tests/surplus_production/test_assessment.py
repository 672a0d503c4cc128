import json

import numpy as np
import polars as pl
import pytest
from pydantic import ValidationError

from analysis_py.analyses.surplus_production import has_data, run, stock_data
from analysis_py.errors import DataError
from analysis_py.science import sampler
from analysis_py.science.surplus_production.diagnostics import prior_weight


def estimate(results, label):
    """Of the last year, where it is yearly."""
    return results["estimates"].filter(label=label).row(-1, named=True)


def covers(row, truth):
    return row["lower"] < truth < row["upper"]


@pytest.fixture(scope="module")
def simulated(stocks):
    return stocks.simulate(stocks.down_and_up)


@pytest.fixture(scope="module")
def results(stocks, simulated):
    return run(stocks.settings(retrospective_peels=2), stocks.tables(*simulated[:2]))


def test_recovers_a_simulated_stock(stocks, simulated, results):
    assert covers(estimate(results, "msy"), stocks.true_msy_kg)
    assert estimate(results, "msy")["estimate"] == pytest.approx(stocks.true_msy_kg, rel=0.15)
    assert covers(estimate(results, "r"), 0.5)
    assert covers(estimate(results, "b_bmsy"), 2 * simulated[2][-1])
    assert covers(estimate(results, "fishing_mortality"), stocks.down_and_up[-1])


def test_the_tables_agree_with_each_other(results):
    status, fits = results["production_status"], results["production_fits"]
    assert status.select(pl.sum_horizontal("^kobe_.*$")).to_numpy() == pytest.approx(1)
    assert ((status["b_bmsy"] > 1) == (status["probability_b_above_bmsy"] > 0.5)).all()
    assert ((status["f_fmsy"] < 1) == (status["probability_f_below_fmsy"] > 0.5)).all()
    assert abs(fits["residual"].mean()) < 0.05
    assert results["production_diagnostics"]["residual_rmse"][0] == pytest.approx(0.2, abs=0.08)
    priors = results["production_priors"]
    assert priors.filter(label="msy")["posterior_median"][0] == estimate(results, "msy")["estimate"]
    assert priors.filter(label="r").select("origin", "range_low", "range_high").rows() == [
        ("resilience", 0.2, 0.8)
    ]


def test_default_priors_are_declared(results):
    summary = results["assessments"].row(0, named=True)
    assert "No depletion range was given for 1990" in summary["message"]
    assert json.loads(summary["assumptions_used"])[0]["name"] == "depletion_1990_prior_low"


def test_mohns_rho_is_that_of_the_stored_peels(results):
    peels = results["production_retrospective"]
    ends = peels.filter(pl.col("peel") > 0, pl.col("year") == pl.col("last_year"))
    both = ends.join(peels.filter(peel=0), on="year", suffix="_full")
    assert sorted(both["year"]) == [2012, 2013]
    rho = (both["b_bmsy"] / both["b_bmsy_full"] - 1).mean()
    assert estimate(results, "mohn_rho_b_bmsy")["estimate"] == pytest.approx(rho)


def test_units_change_nothing_and_other_stocks_are_not_compiled_again(stocks, simulated, results):
    catch, index, _ = simulated
    compilations = sampler._advance._cache_size()
    other = run(stocks.settings(catch_unit="t"), stocks.tables(catch * 1e-3, index * 7e4))
    for label, factor in {"r": 1, "msy": 1e-6, "catchability": 7e10, "f_fmsy": 1}.items():
        for column in ("estimate", "lower", "upper"):
            expected = estimate(results, label)[column] * factor
            assert estimate(other, label)[column] == pytest.approx(expected, rel=1e-9)

    short = stocks.tables(catch[:10], np.r_[[np.nan] * 7, index[7:10]])
    shortest = run(stocks.settings(retrospective_peels=3), short)["assessments"].row(0, named=True)
    assert shortest["converged"]
    assert "allow 0 of the 3 peels" in shortest["message"]
    assert sampler._advance._cache_size() == compilations


def test_a_collapsed_stock_with_a_gappy_index(stocks):
    catch, index, depletion = stocks.simulate(np.r_[np.linspace(0.2, 0.58, 18), [0.15] * 6])
    index[1::3] = np.nan
    priors = {"r": [0.3, 0.8], "start_depletion": [0.6, 0.95], "end_depletion": [0.01, 0.2]}
    results = run(stocks.settings(priors=priors), stocks.tables(catch, index))
    assert depletion[-1] < 0.08
    assert covers(estimate(results, "b_bmsy"), 2 * depletion[-1])
    assert covers(estimate(results, "msy"), stocks.true_msy_kg)
    reduction = 2 * estimate(results, "b_bmsy")["estimate"]
    unreduced = estimate(results, "f_fmsy_unreduced")["estimate"]
    assert estimate(results, "f_fmsy")["estimate"] == pytest.approx(unreduced / reduction, rel=0.1)


def test_a_stock_below_the_models_floor_is_not_passed_off_as_known(stocks, results):
    catch, index, depletion = stocks.simulate(np.r_[np.linspace(0.1, 0.65, 22), [0.3] * 6])
    collapsed = run(stocks.settings(), stocks.tables(catch, index))
    assert depletion[-1] < 0.005
    assert "2017 the stock is near 1.1% of K" in collapsed["assessments"]["message"][0]
    assert "1.1% of K" not in results["assessments"]["message"][0]


def test_a_biomass_index_sets_the_scale(stocks, simulated):
    catch, index, _ = simulated
    settings = stocks.settings(index={"series": "survey", "is_biomass": True})
    results = run(settings, stocks.tables(catch, index * 1000))
    assert estimate(results, "catchability")["estimate"] == pytest.approx(1, abs=0.05)
    assert covers(estimate(results, "carrying_capacity"), 80_000)


def test_chains_that_have_not_converged_give_no_estimates(stocks, simulated, monkeypatch):
    monkeypatch.setattr(sampler, "MAX_R_HAT", 0.99)
    monkeypatch.setattr(sampler, "_LEAPFROG_BUDGET", 0)
    results = run(stocks.settings(), stocks.tables(*simulated[:2]))
    summary = results["assessments"].row(0, named=True)
    assert not summary["converged"]
    assert "R-hat of r" in summary["message"]
    assert json.loads(summary["diagnostics"])["largest_r_hat"] > 0.99
    assert results["estimates"].is_empty()
    assert results["production_status"].is_empty()
    assert results["production_priors"]["posterior_median"].is_null().all()


ONES = [1.0] * 12


@pytest.mark.parametrize(
    ("catch", "index", "changes", "message"),
    [
        ([*ONES, np.nan, 1], [1] * 14, {}, "missing or incomplete in 2002"),
        (ONES, ONES, {"first_year": 1988}, "missing or incomplete in 1988-1989"),
        (ONES[:9], ONES, {}, "needs 10 years of catch, and 1990-1998 is 9"),
        (ONES, [1, 0, 1], {}, "needs 3 index values above 0, and 1990-2001 has 2"),
        ([0] * 12, ONES, {}, "catch is 0 throughout"),
        (ONES, [np.nan] * 12 + [1] * 3, {}, "No year to be fitted has both"),
        (ONES, ONES, {"index": {"series": "surveys"}}, "Did you mean 'survey'"),
        (ONES, ONES, {"index": {"gear": "trawl"}}, "both harvest and effort for trawl"),
        (ONES, ONES, {"catch_unit": "fish"}, "set 'catch_unit: kg'"),
        (ONES, ONES, {"area": "north"}, "area_harvest has no walleye in area 'north'"),
        (ONES, ONES, {"priors": {"r": [1, 2], "intermediate_year": 2010}}, "outside the years"),
    ],
)
def test_unusable_data(stocks, catch, index, changes, message):
    settings, tables = stocks.settings(**changes), stocks.tables(catch, index)
    with pytest.raises(DataError, match=message):
        run(settings, tables)
    assert not has_data(settings, tables)


def test_a_year_with_an_unknown_part_has_no_total(stocks):
    tables = stocks.tables(ONES, ONES)
    unknown = tables["harvest"][5].with_columns(agency=pl.lit("OH"), harvest_kg=None)
    tables["harvest"] = pl.concat([tables["harvest"], unknown], how="vertical_relaxed")
    with pytest.raises(DataError, match="incomplete in 1995"):
        stock_data(stocks.settings(), tables)


def test_catch_beyond_a_gap_and_zeros_in_the_index_are_left_out_with_a_notice(stocks):
    tables = stocks.tables([5, np.nan, *ONES, np.nan, 5], [np.nan] * 4 + [1, 0, 1, 1])
    data = stock_data(stocks.settings(), tables)
    assert (data.series.first_year, data.series.last_year) == (1992, 2003)
    assert data.series.years[data.series.has_index].tolist() == [1994, 1996, 1997]
    assert "0 in 1995" in data.remarks.notes[0]
    assert [each[:30] for each in data.remarks.warnings] == [
        "The catch of 1990 is left out,",
        "The catch of 2005 is left out,",
    ]


def two_fleets(stocks, sport_kg):
    """Gill nets throughout 1990-2005, and anglers in the years given."""
    tables = stocks.tables([1.0] * 16, [1.0] * 16)
    nets = tables["harvest"].with_columns(gear=pl.lit("gill_net"))
    sport = nets.filter(pl.col("year").is_in(list(sport_kg))).with_columns(
        gear=pl.lit("sport"), harvest_kg=pl.Series(list(sport_kg.values()), dtype=pl.Float64)
    )
    return tables | {"harvest": pl.concat([nets, sport])}


@pytest.mark.parametrize("is_blank", [True, False], ids=["blank", "no_row"])
def test_a_fleet_without_a_catch_is_unknown_and_the_years_are_named(stocks, is_blank):
    blanks = dict.fromkeys(range(1990, 2006)) if is_blank else {}
    tables = two_fleets(stocks, blanks | dict.fromkeys(range(1992, 2003), 4.0))
    settings = stocks.settings(priors={"resilience": "medium", "start_depletion": [0.7, 1]})
    data = stock_data(settings, tables)
    assert (data.series.first_year, data.series.catch.tolist()) == (1992, [5] * 11)
    early, late = data.remarks.warnings
    assert "no catch is given for sport in 1990-1991" in early
    assert "'start_depletion' is applied to 1992" in early
    assert "The catch of 2003-2005 is left out" in late
    assert "index of 1990-1991, 2003-2005 is left out" in data.remarks.notes[0]
    with pytest.raises(DataError, match="no catch is given for sport in 2003-2005"):
        stock_data(stocks.settings(last_year=2005), tables)


@pytest.mark.parametrize("earlier", [["gill_net"], ["gill_net_small_mesh", "gill_net_large_mesh"]])
def test_one_mesh_is_not_the_catch_of_both(stocks, earlier):
    tables = stocks.tables([1.0] * 16, [1.0] * 16)
    rows, is_last = tables["harvest"], pl.col("year") == 2005
    tables["harvest"] = pl.concat(
        [
            *(rows.filter(~is_last).with_columns(gear=pl.lit(gear)) for gear in earlier),
            rows.filter(is_last).with_columns(gear=pl.lit("gill_net_large_mesh")),
        ]
    )
    data = stock_data(stocks.settings(), tables)
    assert data.series.last_year == 2004
    assert "gill_net_small_mesh in 2005" in data.remarks.warnings[0]


def test_a_closed_fleet_is_written_as_zero(stocks):
    tables = two_fleets(stocks, dict.fromkeys(range(1990, 2005), 4.0) | {2005: 0.0})
    data = stock_data(stocks.settings(), tables)
    assert (data.series.catch.tolist(), data.remarks.warnings) == ([5] * 15 + [1], [])


def test_a_reports_year_is_whole_and_sets_the_fleets_of_the_next(stocks):
    tables = two_fleets(stocks, dict.fromkeys(range(1995, 2005), 4.0))
    printed = pl.when(pl.col("year") < 2005).then(pl.lit("a report"))
    tables["harvest"] = tables["harvest"].with_columns(source_report_id=printed)
    data = stock_data(stocks.settings(), tables)
    assert data.series.catch.tolist() == [1] * 5 + [5] * 10
    assert "sport in 2005" in data.remarks.warnings[0]


def test_the_priors_weight_is_its_share_of_the_precision_and_counts_a_shift():
    normal = np.random.default_rng(1).standard_normal(200_000)
    # Data of precision 1, with a prior of precision 3 or none.
    assert prior_weight(np.exp(normal / 2), np.exp(normal)) == pytest.approx(0.75, abs=0.01)
    assert prior_weight(np.exp(normal), np.exp(normal + 1)) == pytest.approx(0.5, abs=0.01)
    assert prior_weight(np.exp(normal), np.exp(normal)) == pytest.approx(0)


def test_a_lightly_fished_stock_is_warned_of_and_a_wide_prior_holds_its_msy(stocks, results):
    tables = stocks.tables(*stocks.simulate(np.full(25, 0.04))[:2])
    usual = run(stocks.settings(), tables)
    assert estimate(usual, "msy")["upper"] < stocks.true_msy_kg
    assert usual["assessments"]["message"][0].startswith("Warning: MSY rests")
    assert "MSY rests" not in results["assessments"]["message"][0]
    wide = run(stocks.settings(priors={"resilience": "medium", "msy_log_sd": 1}), tables)
    assert covers(estimate(wide, "msy"), stocks.true_msy_kg)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"priors": {}}, "or 'resilience'"),
        ({"priors": {"r": [0.8, 0.2]}}, "low below high"),
        ({"priors": {"r": [20, 80]}}, "rate per year"),
        ({"priors": {"r": [1, 2], "end_depletion": [10, 40]}}, "between 0 and 1"),
        ({"priors": {"r": [1, 2], "start_depletion": [0, 0.4]}}, "greater than 0"),
        (
            {"priors": {"r": [1, 2], "intermediate_depletion": [0.1, 0.4]}},
            "its 'intermediate_year'",
        ),
        ({"priors": {"r": [1, 2], "carrying_capacity": [1, 2], "msy_log_sd": 1}}, "replaces"),
        ({"index": {"series": "a", "gear": "b"}}, "either 'series'"),
        ({"index": {"series": "a", "is_biomass": True, "effort_creep_percent": 1}}, "creep"),
        ({"first_year": 2000, "last_year": 1990}, "is after"),
    ],
)
def test_unusable_settings(stocks, changes, message):
    with pytest.raises(ValidationError, match=message):
        stocks.settings(**changes)
