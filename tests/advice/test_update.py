"""The newest report carried on by the harvest since, from the built tables with rows added."""

import runpy
from itertools import pairwise

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.advice.build import advice_tables
from analysis_py.analyses.advice.update import update_tables
from analysis_py.analyses.advice.what_if import WhatIf
from analysis_py.errors import FitError
from analysis_py.paths import PROJECT
from analysis_py.science.population import baranov_catch, survivors
from analysis_py.science.roll_forward import Harvest, survivors_with_sd
from analysis_py.settings.risk import RiskAnalysis

WALLEYE, PERCH = "erie_walleye", "erie_perch_mu3"
HINDCAST = runpy.run_path(str(PROJECT / "benchmarks" / "update_hindcast.py"))
# wtg-2026 Table 9: the RAH of 2026, and the fish of ages 2 to 7+ that it leaves for 2027.
RAH = 8_617_000
LEFT = [22_538_000, 3_282_000, 7_842_000, 5_944_000, 7_966_000, 9_521_000]


@pytest.fixture(scope="module")
def shipped(warehouse_path, tmp_path_factory):
    """One process cannot open a file twice with different options."""
    copy = tmp_path_factory.mktemp("update") / "copy.duckdb"
    copy.write_bytes(warehouse_path.read_bytes())
    tables = HINDCAST["inputs"](copy)
    is_used = pl.col("stock_id").is_in([WALLEYE, PERCH])
    return tables | {n: tables[n].filter(is_used) for n in ("published_estimates", "assessments")}


def adding(tables, name, rows):
    return {**tables, name: pl.concat([tables[name], pl.DataFrame(rows)], how="diagonal_relaxed")}


def season(tables, year, fish=RAH):
    """The walleye fisheries of 2025 again, taking this many fish between them."""
    rows = tables["harvest"].filter(pl.col("management_unit") < 4, species="walleye", year=2025)
    share = pl.col("harvest_fish") / pl.sum("harvest_fish")
    return rows.with_columns(year=year, harvest_fish=fish * share, source_cell=None)


def seasons(tables, *years):
    return adding(tables, "harvest", pl.concat(season(tables, year) for year in years))


def perch_season(tables, lb):
    rows = tables["harvest"].filter(species="yellow_perch", management_unit=3, year=2020)
    kg = lb * 0.45359237 * pl.col("harvest_kg") / pl.sum("harvest_kg")
    return rows.with_columns(year=2021, harvest_fish=None, harvest_kg=kg, source_cell=None)


def updated(tables):
    return {**tables, **update_tables(tables)}


def advice(tables, stock_id=WALLEYE, **choice):
    what_if = WhatIf(updated(tables), stock_id, **choice)
    return what_if.advise(what_if.policy(None))["rah_by_policy"].row(0, named=True)


def at_age(tables):
    return update_tables(tables)["updates_by_age"]["abundance"].to_numpy()


def ages_of(rows, shares, first_age=2):
    """Rows of harvest_at_age that give each fishery these shares."""
    return pl.concat(
        rows.select("species", "lake", "year", "management_unit", "agency", "gear").with_columns(
            age=first_age + place,
            is_plus_group=place == len(shares) - 1,
            harvest_fish=rows["harvest_fish"] * share,
        )
        for place, share in enumerate(shares)
    )


@pytest.mark.parametrize("seed", range(5))
def test_any_split_of_a_harvest_into_ages_fish_and_weight_leaves_the_true_fish(schedule, seed):
    random = np.random.default_rng(seed)
    fish, f = random.lognormal(14, 1, 5), random.uniform(0.02, 1.5)
    fishing, total = schedule.mortality(f)
    catch = baranov_catch(fish, fishing, total)
    for aged, counted, weighed in (*np.eye(3), random.dirichlet([1, 1, 1])):
        kg = weighed * catch @ schedule.catch_weight
        harvest = Harvest(aged * catch, counted * catch.sum(), kg)
        left, sd = survivors_with_sd(fish, 0.2 * fish, schedule, harvest)
        assert left == pytest.approx(survivors(fish, total))
        assert (sd > 0.2 * left).all()


def test_no_harvest_since_the_reports_gives_no_update(shipped):
    assert update_tables(shipped)["updates"].is_empty()


def test_a_harvest_of_the_rah_leaves_the_fish_that_the_report_projects(shipped):
    tables = seasons(shipped, 2026)
    assert at_age(tables) == pytest.approx(LEFT, rel=0.001)
    row = advice(tables)
    assert (row["basis"], row["year"], row["report_id"]) == ("update", 2027, "wtg-2026")
    assert row["abundance"] == pytest.approx(57_093_000, rel=1e-4)
    assert row["limit_ssb_kg"] == pytest.approx(10_753_000)
    assert "does not check" in row["note"]


@pytest.mark.parametrize(("is_indicative", "basis"), [(True, "update"), (False, "refit")])
def test_only_a_refit_that_is_not_indicative_comes_before_the_update(shipped, is_indicative, basis):
    later = {
        name: shipped[name].with_columns(pl.col("^year(_a|_b)?$") + 1)
        for name in ("estimates", "estimate_covariance")
    }
    later["assessments"] = shipped["assessments"].with_columns(is_indicative=is_indicative)
    outlook = WhatIf(updated(seasons(shipped, 2026) | later), WALLEYE).outlook
    assert (outlook.basis, outlook.year) == (basis, 2027)


def test_one_year_hindcasts_find_the_older_fish_and_err_as_the_manual_says(shipped):
    errors = HINDCAST["hindcast"](shipped, 1)
    assert errors["older"].abs().max() < 0.025
    assert errors["rah"].abs().median() == pytest.approx(0.128, abs=0.001)
    assert errors["abundance"].abs().median() == pytest.approx(0.38, abs=0.005)


def test_only_the_newest_report_is_carried_on_though_a_data_folder_gives_it(shipped):
    rows = shipped["published_estimates"].filter(
        pl.col("year").fill_null(2026) >= 2026, report_id="wtg-2026"
    )
    is_forecast = pl.col("label") == "forecast_recruitment"
    rows = rows.with_columns(
        pl.col("year") + 1,
        report_id=pl.lit("next"),
        sd=pl.when(is_forecast).then(2e7).otherwise("sd"),
    )
    report = {"report_id": "next", "year": 2027, "is_from_user": True, "is_simulated": False}
    tables = adding(adding(shipped, "published_estimates", rows), "reports", [report])
    assert update_tables(seasons(tables, 2026))["updates"].is_empty()
    built = update_tables(seasons(tables, 2026, 2027))
    assert built["updates"]["report_id", "year", "years_carried"].rows() == [("next", 2028, 1)]
    assert built["updates_by_age"]["abundance"].to_numpy() == pytest.approx(LEFT, rel=0.001)
    assert built["updates_by_age"]["abundance_sd"][0] == pytest.approx(2e7, rel=0.01)


def test_the_range_widens_and_the_second_year_warns(shipped):
    rows = [advice(shipped), *(advice(seasons(shipped, *y)) for y in ([2026], [2026, 2027]))]
    widths = [(row["rah_max"] - row["rah_min"]) / row["rah_mean"] for row in rows]
    assert [row["year"] for row in rows] == [2026, 2027, 2028]
    assert all(before < after for before, after in pairwise(widths))
    assert ["2 years old" in (row["note"] or "") for row in rows] == [False, False, True]


def test_the_third_year_gives_no_advice_and_says_why(shipped):
    tables = updated(seasons(shipped, 2026, 2027, 2028))
    assert not tables["updates"]["gives_advice"].any()
    with pytest.raises(FitError, match=r"no update for 2029.*3 or more years old"):
        WhatIf(tables, WALLEYE, basis="update")
    [warning] = WhatIf(tables, WALLEYE).warnings
    assert "3 or more years old" in warning


def test_recruits_are_printed_then_from_the_index_then_a_stand_in(shipped):
    tables = seasons(shipped, 2026, 2027)
    without = update_tables(tables)["updates"]
    assert without["recruit_source"].to_list() == ["printed", "stand_in"]
    assert "stand in" in without["warning"][1]
    # The index of 2025 again, of which the report's regression made 42.7 million recruits.
    index = shipped["survey_index"].filter(species="walleye", year=2025)
    tables = adding(tables, "survey_index", index.with_columns(year=2026, report_id=pl.lit("user")))
    last = update_tables(tables)["updates"].row(-1, named=True)
    assert (last["recruit_source"], last["recruits"]) == ("index", pytest.approx(42.7e6, rel=1e-3))
    assert "times the recruits that wtg-2026 has" in last["warning"]


@pytest.mark.parametrize(
    ("changed", "reason"),
    [
        (
            lambda rows: rows.filter(agency="OH"),
            "no figure for MI sport unit 1, ON gill_net unit 1",
        ),
        (lambda rows: rows.head(1), "no figure for OH sport unit 1"),
        (
            lambda rows: rows.with_columns(pl.when(agency="ON").then("harvest_fish")),
            "no figure for MI sport unit 1, OH sport unit 1",
        ),
        (lambda rows: rows.with_columns(year=2027), "2026 is not entered"),
        (lambda rows: rows.head(1).with_columns(management_unit=None), "has no management_unit"),
        (lambda rows: rows.with_columns(pl.col("harvest_fish") * 1000), "Check the units"),
    ],
)
def test_a_harvest_that_is_not_known_gives_no_update(shipped, changed, reason):
    tables = adding(shipped, "harvest", changed(season(shipped, 2026)))
    [row] = update_tables(tables)["updates"].to_dicts()
    assert (row["year"], row["abundance"], row["gives_advice"]) == (2027, None, False)
    assert reason in row["warning"]


def test_a_partly_entered_second_year_leaves_the_first_years_advice(shipped):
    tables = adding(seasons(shipped, 2026), "harvest", season(shipped, 2027).head(2))
    what_if = WhatIf(updated(tables), WALLEYE)
    assert (what_if.outlook.basis, what_if.outlook.year) == ("update", 2027)
    assert "not carried on to 2028" in what_if.warnings[0]


def test_a_small_fishery_without_a_figure_keeps_its_last_and_a_zero_closes_it(shipped):
    rows, is_small = season(shipped, 2026), (pl.col("agency") == "ON") & (pl.col("gear") == "sport")
    others = rows.filter(~is_small)
    closed = rows.with_columns(pl.col("harvest_fish") * ~is_small)
    lacking, zero = (
        update_tables(adding(shipped, "harvest", each))["updates"].row(0, named=True)
        for each in (others, closed)
    )
    assert zero["last_harvest_fish"] == pytest.approx(others["harvest_fish"].sum())
    assert lacking["last_harvest_fish"] - zero["last_harvest_fish"] == pytest.approx(162_000)
    assert "ON sport unit 2 (2025)" in lacking["note"]


def last_update(tables):
    return update_tables(tables)["updates"].row(-1, named=True)


def test_a_year_of_totals_leaves_the_earlier_fisheries_expected(shipped):
    totals = season(shipped, 2026).group_by("species", "lake", "year", "management_unit")
    tables = adding(shipped, "harvest", totals.agg(pl.sum("harvest_fish")))
    rows = season(shipped, 2027)
    part = last_update(adding(tables, "harvest", rows.filter(agency="OH")))
    assert (part["year"], part["abundance"]) == (2028, None)
    assert "ON gill_net unit 1" in part["warning"]
    nearly_all = rows.filter((pl.col("agency") != "ON") | (pl.col("gear") != "sport"))
    carried = last_update(adding(tables, "harvest", nearly_all))
    assert carried["last_harvest_fish"] == pytest.approx(RAH)


@pytest.mark.parametrize(
    ("aged_share", "has_empty_totals", "warning"),
    [
        (0.04, False, "no total for ON gill_net unit 1 (109,353 fish)"),
        (0.04, True, "no figure for ON gill_net unit 1"),
        (1, True, "no figure for ON gill_net unit 1"),
        (1, False, None),
    ],
)
def test_ages_are_a_harvest_only_with_no_row_and_near_the_last(
    shipped, aged_share, has_empty_totals, warning
):
    rows = season(shipped, 2026).with_columns(pl.col("harvest_fish").round())
    nets = rows.filter(gear="gill_net")
    tables = adding(shipped, "harvest", rows.filter(gear="sport"))
    if has_empty_totals:
        tables = adding(tables, "harvest", nets.with_columns(harvest_fish=None))
    ages = ages_of(nets, aged_share * np.array([0.05, 0.25, 0.7]))
    row = last_update(adding(tables, "harvest_at_age", ages))
    if warning:
        assert row["abundance"] is None
        assert warning in row["warning"]
    else:
        assert row["last_harvest_fish"] == pytest.approx(RAH)
        assert "harvest_at_age is taken as the harvest of ON gill_net unit 1" in row["note"]


@pytest.mark.parametrize(("fish", "column"), [(2e6, "warning"), (None, "warning"), (2e4, "note")])
def test_harvest_with_no_unit_is_named_and_stops_the_update_unless_small(shipped, fish, column):
    row = {"species": "walleye", "lake": "erie", "year": 2026, "agency": "ON", "gear": "trap_net"}
    found = last_update(adding(seasons(shipped, 2026), "harvest", [row | {"harvest_fish": fish}]))
    assert "no management_unit for ON trap_net" in found[column]
    assert found["gives_advice"] == (column == "note")


@pytest.mark.parametrize(("species", "year"), [("walleye", 2026), ("yellow_perch", 2020)])
def test_an_index_of_zero_counts_as_half_the_smallest(shipped, species, year):
    if species == "walleye":
        tables = seasons(shipped, 2026, 2027)
    else:
        tables = adding(shipped, "harvest", perch_season(shipped, 2e6))
    index, year_class = shipped["survey_index"], pl.col("year") - pl.col("age")
    index = index.filter(pl.col("report_id").is_in(["wtg-2026", "yptg-2021"]), year_class < year)
    value = pl.col("index_value")
    half = value.filter(value > 0).min().over("species", "series") / 2
    last = index.with_columns(half=half).filter(year_class == year - 1, species=species)
    last = last.with_columns(pl.col("year") + 1)
    zero, floored = (
        last_update(adding(tables | {"survey_index": index}, "survey_index", rows))
        for rows in (last.with_columns(index_value=0.0), last.with_columns(index_value="half"))
    )
    assert (zero["recruit_source"], zero["recruits"]) == ("index", floored["recruits"])
    assert "half the smallest positive index" in zero["note"]
    assert "half the smallest" not in floored["note"]


def test_a_closure_leaves_all_but_natural_deaths(shipped):
    tables = adding(shipped, "harvest", season(shipped, 2026, fish=0))
    assert at_age(tables)[1] == pytest.approx(4_778_350 * np.exp(-0.32))


def test_known_ages_are_taken_from_their_own_year_classes(shipped):
    rows = season(shipped, 2026, fish=3e6)
    tables = adding(shipped, "harvest", rows)
    # A tenth is of age 1, which the report does not count, and the rest is of age 3.
    aged = adding(tables, "harvest_at_age", ages_of(rows, [0.1, 0, 0.9, 0, 0, 0, 0], first_age=1))
    left = at_age(aged)
    assert left[1] == pytest.approx(4_778_350 * np.exp(-0.32))
    # Pope's approximation takes the catch at mid-year.
    assert left[2] == pytest.approx(13_098_400 * np.exp(-0.32) - 2.7e6 * np.exp(-0.16), rel=0.005)


def test_a_younger_plus_group_and_a_part_aged_give_the_same_fish(shipped):
    rows, by_age = season(shipped, 2026), np.array([221, 1978, 1699, 2131, 503, 2086]) / 8618
    ages = ages_of(rows.filter(agency="ON"), [*by_age[:3], by_age[3:].sum()])
    tables = adding(adding(shipped, "harvest", rows), "harvest_at_age", ages)
    assert at_age(tables) == pytest.approx(LEFT, rel=0.002)
    assert update_tables(tables)["updates"]["aged_share"][0] == pytest.approx(5219 / 8274)


def test_ages_that_a_year_class_cannot_supply_are_set_aside_with_a_warning(shipped):
    rows = season(shipped, 2026)
    tables = adding(adding(shipped, "harvest", rows), "harvest_at_age", ages_of(rows, [1, 0]))
    assert at_age(tables) == pytest.approx(LEFT, rel=0.001)
    assert "more fish of age 2" in update_tables(tables)["updates"]["warning"][0]


def test_perch_are_carried_on_by_weight_and_by_the_printed_regression(shipped):
    what_if = WhatIf(shipped, PERCH)
    printed = what_if.advise(what_if.policy(None))
    rows = perch_season(shipped, printed["rah_by_policy"]["rah_mean"][0])
    tables = adding(shipped, "harvest", rows)
    assert at_age(tables)[1:] == pytest.approx(printed["rah_by_age"]["next_abundance"][1:], abs=9)
    assert update_tables(tables)["updates"]["recruit_source"][0] == "stand_in"

    # Each index again a year later gives the recruits that the regression gave for 2021.
    indices = shipped["survey_index"].filter(
        pl.col("year") - pl.col("age") == 2019, report_id="yptg-2021"
    )
    others = shipped["survey_index"].filter(pl.col("year") - pl.col("age") != 2020)
    tables = adding(
        {**tables, "survey_index": others}, "survey_index", indices.with_columns(pl.col("year") + 1)
    )
    assert at_age(tables)[0] == pytest.approx(27.98e6, rel=0.01)
    row = advice(tables, PERCH)
    assert (row["basis"], row["year"], row["unit"], row["f_msy"]) == ("update", 2022, "lb", 2.11)


def test_a_sample_of_ages_is_raised_to_a_harvest_in_weight(shipped):
    rows = perch_season(shipped, 2e6)
    tables = adding(shipped, "harvest", rows)
    sample = ages_of(rows.with_columns(harvest_fish=100.0), [0.1, 0.4, 0.2, 0.2, 0.1])
    aged, unaged = (
        update_tables(each)["updates"].row(0, named=True)
        for each in (adding(tables, "harvest_at_age", sample), tables)
    )
    assert aged["last_harvest_fish"] == pytest.approx(unaged["last_harvest_fish"], rel=0.1)
    assert "to weigh as much as its harvest" in aged["note"]


def test_it_goes_through_every_policy_the_limit_on_change_and_the_shares(shipped):
    tac = {"species": "walleye", "lake": "erie", "year": 2026, "tac": 12e6, "tac_unit": "fish"}
    tables = updated(adding(seasons(shipped, 2026), "allocation", [tac]))
    analyses = pl.DataFrame(
        [{"analysis_id": "theirs", "report_id": "wtg-2026", "years": 2, "runs": 9}]
    )
    built = advice_tables("update", {**tables, "risk_analyses": analyses})
    rows = built["rah_by_policy"]
    assert set(rows["policy_id"]) == set(tables["harvest_policies"].filter(stock_id=WALLEYE)[:, 0])
    assert set(rows["basis"]) == {"update"}
    assert not rows["rah_mean"].has_nulls()
    [row] = rows.filter("is_in_force").to_dicts()
    assert (row["tac_rule"], row["tac_min"]) == ("change_limit_floors", 9.6e6)
    shares = built["rah_by_jurisdiction"].filter("is_in_force")
    assert shares["rah_mean"].sum() == pytest.approx(row["rah_mean"], abs=2)
    assert built["risk_summary"].is_empty(), "a report's own analysis starts from the report"


def test_a_simulation_starts_from_the_update(shipped):
    analysis = RiskAnalysis(analysis_id="a", constant_f=(0.2,), policy_ids=(), years=2, runs=4000)
    years = WhatIf(updated(seasons(shipped, 2026)), WALLEYE).simulate(analysis)["risk_by_year"]
    first = years.filter(measure="abundance").row(0, named=True)
    assert (first["basis"], first["projection_year"]) == ("update", 2027)
    assert first["mean"] == pytest.approx(57_093_000, rel=0.04)
