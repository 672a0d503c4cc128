"""The shipped assessments: in the default warehouse, and with a user's rows added."""

import json

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age import run
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.errors import DataError
from analysis_py.readers.settings_file import SHIPPED, load_settings
from analysis_py.schemas import INPUTS, table_of
from tests.catch_at_age import walleye_grid
from tests.catch_at_age.helpers import account, changed, trajectory

WALLEYE = changed(load_settings(SHIPPED / "erie_walleye_scaa.yml"), {"retrospective_peels": 0})
PERCH = load_settings(SHIPPED / "erie_perch_mu1_scaa.yml")
USER = {"species": "walleye", "lake": "erie", "report_id": "user", "source": "mine.csv"}


@pytest.fixture(scope="module")
def facts(warehouse):
    return walleye_grid.facts_of(warehouse)


def adding(facts, **rows):
    added = {
        name: new
        if isinstance(new, pl.DataFrame)
        else table_of([USER | row for row in new], INPUTS[name].columns)
        for name, new in rows.items()
    }
    return {
        name: pl.concat([table, added.get(name, table.clear())], how="diagonal_relaxed")
        for name, table in facts.items()
    }


def repeated(facts, name, year, years):
    rows = facts[name].filter(species="walleye", year=year)
    return pl.concat(rows.with_columns(year=pl.lit(each, pl.Int32)) for each in years)


def data_used(results):
    return json.loads(account(results)["diagnostics"])["data_used"]


def test_walleye_converges_and_tracks_the_task_groups_estimates(warehouse):
    gradient, is_definite = warehouse.sql(
        "select largest_gradient, hessian_is_positive_definite from catch_at_age_convergence"
        " where assessment_id = 'erie_walleye_scaa'"
    ).fetchall()[0]
    assert gradient < 1e-4
    assert is_definite
    years, correlation, error = warehouse.sql(
        "select count(*), corr(ln(estimate), ln(published)), median(abs(ratio - 1))"
        " from estimate_comparison where assessment_id = 'erie_walleye_scaa' and year >= 1985"
        " and report_id = 'wtg-2026' and label = 'abundance' and age is null"
    ).fetchall()[0]
    assert years == 42
    assert correlation >= 0.88
    assert error <= 0.2


def test_the_default_build_has_five_peels_and_four_indicative_perch_fits(warehouse):
    peels = warehouse.sql(
        "select distinct last_year from catch_at_age_retrospective where converged"
    )
    assert sorted(year for (year,) in peels.fetchall()) == [2020, 2021, 2022, 2023, 2024]
    perch = warehouse.sql("from assessments where assessment_id like 'erie_perch_mu__scaa'").pl()
    assert (
        perch.select("converged", "is_indicative", "last_year").rows() == [(True, True, 2020)] * 4
    )
    assert all("catch_weight_kg" in each for each in perch["assumptions_used"])


def test_next_years_numbers_and_the_missing_years_feed_the_walleye_fit(facts):
    years = [*range(2005, 2015), 2026]
    rows = {name: repeated(facts, name, 2025, years) for name in ("harvest", "effort")}
    rows["harvest_at_age"] = repeated(facts, "harvest_at_age", 2025, [2026])
    results = run(WALLEYE, adding(facts, **rows))
    assert account(results)["last_year"] == 2026
    assert "random walk" not in account(results)["message"]
    assert data_used(results)["ohio_sport"] == {
        "harvest": "1978-2026",
        "effort": "1978-2026",
        "composition": "2004, 2025-2026",
        "mean_age": "1978-2003, 2015-2019, 2021-2024",
    }
    assert trajectory(results, "abundance")["year"].max() == 2027
    # No trawl has seen the 2026 year class.
    assert trajectory(results, "forecast_recruitment")["year"].to_list() == [2027]


def test_a_users_adult_survey_feeds_the_fit(facts, warehouse):
    before = warehouse.sql(
        "from estimates where assessment_id = 'erie_walleye_scaa' and label = 'abundance'"
        " and year between 2010 and 2025 and age is not null"
    ).pl()
    falling = before.select(
        "year", "age", index_value=pl.col("estimate") * 0.9 ** pl.col("year").sub(2010)
    )
    rows = [
        {**row, "series": "nets", "is_plus_group": row["age"] == 7} for row in falling.to_dicts()
    ]
    results = run(WALLEYE, adding(facts, survey_at_age=rows))
    assert data_used(results)["nets"] == {"index": "2010-2025", "composition": "2010-2025"}
    now = trajectory(results, "abundance").filter(year=2025)["estimate"].item()
    assert now < 0.9 * before.filter(year=2025)["estimate"].sum()


def joining(settings, facts, rows):
    species = "walleye" if settings is WALLEYE else "yellow_perch"
    listed = [{"species": species, "year": 2019, "index_value": 1.0, **row} for row in rows]
    found, _, _ = gather(settings, adding(facts, survey_index=listed))
    return found.surveys, set(found.recruit_indices) - set(settings.recruit_indices)


def test_a_new_series_joins_as_what_it_is(facts):
    surveys, indices = joining(
        WALLEYE,
        facts,
        [
            {"series": "adults", "index_unit": "kg_per_lift"},
            {"series": "threes", "age": 3, "management_unit": 2},
            {"series": "seine", "age": 0},
            {"series": "east", "management_unit": 4},
            {"series": "elsewhere", "lake": "manitoba"},
        ],
    )
    assert indices == {"seine"}
    assert {
        name: (each.index.measure, each.ages.first, each.ages.last)
        for name, each in surveys.items()
    } == {
        "adults": ("weight", 2, None),
        "threes": ("numbers", 3, 3),
    }


@pytest.mark.parametrize(
    ("settings", "units", "expected"),
    [
        (WALLEYE, [], [""]),
        (WALLEYE, [1, 2], [""]),
        (WALLEYE, [1, 2, 4], ["_mu1", "_mu2"]),
        (PERCH, [1, 2], ["_mu1"]),
        (PERCH, [1], [""]),
        (PERCH, [2], []),
        (PERCH, [], []),
    ],
)
def test_raw_records_are_fitted_once_and_only_in_their_own_stock(facts, settings, units, expected):
    rows = [
        {"series": f"{kind}{f'_mu{unit}' if unit else ''}", "management_unit": unit}
        for kind in (
            "net_count_arithmetic",
            "net_count_geometric",
            "net_weight_arithmetic",
            "delivery_geometric",
        )
        for unit in (None, *units)
    ]
    surveys, _ = joining(settings, facts, rows)
    assert list(surveys) == [f"net_count_arithmetic{ending}" for ending in expected]


def test_other_summaries_of_a_fitted_survey_are_named_together(facts):
    names = ("net_count_arithmetic", "net_count_geometric", "net_weight_arithmetic")
    rows = [{"series": name, "year": 2019, "index_value": 1.0} for name in names]
    message = gather(WALLEYE, adding(facts, survey_index=rows))[2].message()
    assert "The other series of net are left out: they are the same fish." in message
    assert "net_count_geometric" not in message


def test_a_fleets_observations_are_pooled_as_the_reports_print_them(facts):
    _, data, _ = gather(WALLEYE, facts)
    ohio, year = data.fleets[1].landings, 2025 - 1978
    assert ohio.samples.values[year, :7].tolist() == [
        1484,
        195042,
        790253,
        883632,
        247358,
        296340,
        468347,
    ]
    assert ohio.samples.plus_cell[year] == 6
    assert np.isnan(ohio.samples.values[year, 7:]).all()
    assert np.isnan(ohio.total[2005 - 1978])

    # Large-mesh harvest raises the small-mesh effort in proportion.
    rows = {"species": "yellow_perch", "year": 2020, "management_unit": 1, "agency": "ON"}
    harvest = dict(facts["harvest"].filter(**rows).select("gear", "harvest_kg").rows())
    effort = facts["effort"].filter(**rows, gear="gill_net_small_mesh")["effort"].item()
    raised = effort * (1 + harvest["gill_net_large_mesh"] / harvest["gill_net_small_mesh"])
    assert gather(PERCH, facts)[1].fleets[0].effort[2020 - 1996] == pytest.approx(raised)


OHIO_2026 = {"year": 2026, "management_unit": 1, "agency": "OH", "gear": "sport"}


def test_a_year_entered_in_part_is_unknown_until_a_zero_closes_the_rest(facts):
    harvest = [{**OHIO_2026, "year": year, "harvest_fish": 9.0} for year in (2005, 2006, 2026)]
    harvest += [{**OHIO_2026, "management_unit": unit, "harvest_fish": 0.0} for unit in (2, 3)]
    effort = [{**OHIO_2026, "year": year, "effort": 5.0} for year in (2005, 2026)]
    _, data, remarks = gather(WALLEYE, adding(facts, harvest=harvest, effort=effort))
    notes, ohio = " ".join(remarks.warnings), data.fleets[1]
    assert "no harvest row for OH sport unit 2, OH sport unit 3 in 2005-2006" in notes
    assert "no effort row for OH unit 2, OH unit 3 in 2005, 2026" in notes
    positions = np.array([2005, 2006, 2026]) - 1978
    assert ohio.landings.total[positions] == pytest.approx([np.nan, np.nan, 9], nan_ok=True)
    assert np.isnan(ohio.effort[positions]).all()


def test_a_harvest_only_in_fish_leaves_a_fit_in_weight_without_that_year(facts):
    creel = {**OHIO_2026, "species": "yellow_perch", "agency": "PA", "harvest_fish": 9.0}
    rows = adding(facts, harvest=[creel | {"year": 2019}, creel])
    _, data, remarks = gather(PERCH, rows)
    assert data.last_year == 2020
    sport = data.fleets[-1]
    for values in (sport.landings.total, sport.effort):
        assert np.isnan(values[np.isin(data.grid.years, [2018, 2019])]).tolist() == [False, True]
    assert "this harvest of 2019, 2026 is only in numbers" in remarks.warnings[0]
    own = rows | {"harvest": rows["harvest"].drop("source_report_id")}
    with pytest.raises(DataError, match="or set 'measure: numbers'"):
        gather(changed(PERCH, {"indicative": False}), own)


def test_a_fit_says_that_it_takes_a_harvest_which_was_carried_forward(facts):
    with_ontario = changed(
        WALLEYE,
        {"fleets": {"ontario_commercial": {"gear": None, "effort": {"gear": ["gill_net"]}}}},
    )
    assert "repeats an earlier survey's" in "".join(gather(with_ontario, facts)[2].warnings)
    assert "repeats" not in "".join(gather(WALLEYE, facts)[2].warnings)


def test_rows_that_no_fleet_can_take_are_remarked_on(facts):
    lakewide = {**OHIO_2026, "management_unit": None, "harvest_fish": 9.0}
    pooled = {**OHIO_2026, "agency": None, "age": 3, "harvest_fish": 9.0}
    _, _, remarks = gather(WALLEYE, adding(facts, harvest=[lakewide], harvest_at_age=[pooled]))
    assert "Rows of harvest in 2026 have no management_unit, so are not fitted." in remarks.warnings
    untaken = "ON sport in 1978-2004, 2015-2025; all agencies sport in 2026"
    assert f"No fleet takes the rows of {untaken}." in remarks.notes


@pytest.mark.parametrize(
    ("changes", "rows", "message"),
    [
        ({"fleets": {"ohio_sport": {"harvest": {"measure": "weight"}}}}, {}, "only in numbers"),
        (
            {},
            {"effort": [{**OHIO_2026, "year": 2010, "effort": 5.0, "effort_unit": "km"}]},
            "cannot be added",
        ),
        ({"fleets": {"ohio_sport": {"agency": "PA"}}}, {}, "'ohio_sport' has no harvest"),
        ({"fleets": {"ohio_sport": {"agency": None}}}, {}, "both take the harvest"),
        ({"surveys": {"west_basin_trawl": {}}}, {}, "Did you mean 'west_basin_trawl_age0'"),
        ({"years": {"last": 2030}}, {}, "the harvest covers 1975-2025"),
        ({"retrospective_peels": 47}, {}, "ask for 45 at most"),
        ({"fleets": {"ohio_sport": {"harvest": {"sd": 0}}}}, {}, "has an sd of 0"),
    ],
)
def test_data_that_cannot_be_fitted_are_refused_with_the_cause(facts, changes, rows, message):
    with pytest.raises(DataError, match=message):
        run(changed(WALLEYE, changes), adding(facts, **rows))


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ((0.6, 0.08, "shipped"), "next to no exploitation"),
        ((0.4, 0.16, "commercial block from 2005"), "next to no exploitation"),
        ((0.48, 0.08, "shipped"), "no upper limit on the stock"),
    ],
)
def test_a_stock_without_limit_is_refused_with_the_cause_and_a_remedy(facts, point, cause):
    results = walleye_grid.fit(facts, *point)
    why, remedy, *_ = account(results)["message"].splitlines()
    assert cause in why
    assert remedy.startswith("Check that M is not too high")
    assert results["estimates"].is_empty()


@pytest.mark.parametrize("point", [(0.1, 0.08, "shipped"), (0.4, 0.08, "shipped")])
def test_a_stock_that_the_lake_could_hold_is_not_refused(facts, point):
    assert walleye_grid.is_possible(walleye_grid.fit(facts, *point))


def test_a_refit_that_runs_away_is_refused_like_any_fit(facts):
    loose = walleye_grid.changes(0.16, "commercial block from 2005")
    settings = changed(WALLEYE, {"sensitivities": {"loose": loose}})
    results = run(settings, walleye_grid.with_mortality(facts, 0.4))
    assert results["catch_at_age_sensitivities"]["converged"].to_list() == [False]
    assert "Warning: The sensitivity 'loose' failed. The fit finds" in account(results)["message"]


def test_the_shipped_fits_name_what_they_leave_out_and_warn_of_nothing(facts):
    walleye, perch = (gather(each, facts)[2] for each in (WALLEYE, PERCH))
    assert not walleye.warnings + perch.warnings
    assert "Left out in 1975-1977, beyond the years of the fit: harvest" in walleye.message()
    assert "as no survey or index names them: OHF10A" in perch.message()


def test_a_fishery_that_no_report_printed_does_not_put_the_printed_years_in_doubt(facts):
    new = repeated(facts, "harvest", 2025, [2026]).filter(agency="OH", management_unit=1)
    rows = pl.concat(
        [repeated(facts, "harvest", 2025, [2026]), new.with_columns(agency=pl.lit("PA"))]
    )
    tables = adding(facts, harvest=rows.with_columns(source_report_id=pl.lit(None, pl.String)))
    settings = changed(WALLEYE, {"fleets": {"ohio_sport": {"agency": ["OH", "PA"]}}})
    assert np.isfinite(gather(settings, tables)[1].fleets[1].landings.total[2025 - 1978])
