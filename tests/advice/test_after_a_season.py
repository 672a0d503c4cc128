"""What a user finds in a built warehouse after adding a season, or the agencies' next report."""

import re
import runpy

import duckdb
import pytest

from analysis_py.paths import PROJECT
from analysis_py.science.population import survivors

EXAMPLE = PROJECT / "examples" / "add_a_year"
REPORTS = """\
report_id,stock_id,label,year,unit,2,3,4,5,6,7+
wtg-2027,erie_walleye,abundance,2027,fish,20000000,4000000,8000000,6000000,8000000,9000000
wtg-2027,erie_walleye,selectivity,2027,proportion,0.25,0.9,1,1,1,1
wtg-2027,erie_walleye,natural_mortality,,per_year,0.32,0.32,0.32,0.32,0.32,0.32
<b>survey,own,abundance,2023,fish,40000,30000,20000,10000,8000,9000
<b>survey,own,selectivity,2023,proportion,0.2,0.7,1,1,1,1
<b>survey,own,natural_mortality,,per_year,0.3,0.25,0.2,0.2,0.2,0.2
"""
FOLDER = {
    "SIMULATED.txt": "Made up for a test.",
    "published_estimates.csv": REPORTS,
    "stocks.csv": "stock_id,species,lake\nown,walleye,tiny\n",
    "harvest_policies.csv": "policy_id,stock_id,first_year,rule,target_f\na,own,2020,fixed_f,0.2\n",
    "harvest.csv": "species,lake,year,agency,gear,harvest_fish\n"
    + "".join(f"walleye,tiny,{year},ON,sport,9000\n" for year in (2023, 2024, 2025)),
}


@pytest.fixture(scope="module")
def season(build_once):
    return build_once("add_a_year", "--data", EXAMPLE)


@pytest.fixture(scope="module")
def reports(build_once, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    for name, text in FOLDER.items():
        (folder / name).write_text(text)
    return build_once("own_reports", "--data", folder)


def rows(path, query):
    with duckdb.connect(str(path), read_only=True) as built:
        return built.sql(query).fetchall()


def page_text(percid, path, tmp_path):
    result = percid("report", "--db", path, "--out", tmp_path / "page.html")
    assert result.returncode == 0, result.stderr
    return " ".join(re.sub(r"<[^>]*>", " ", (tmp_path / "page.html").read_text()).split())


def test_the_update_finds_the_examples_true_fish(season):
    simulation = runpy.run_path(str(EXAMPLE / "simulate.py"))
    truth = survivors(simulation["abundance"](2026), simulation["TOTAL_MORTALITY"]).sum()
    older = (
        "select sum(abundance) from rah_by_age where basis = 'update' and is_in_force and age > 2"
    )
    assert rows(season, older) == [(pytest.approx(truth, rel=0.01),)]


def test_the_update_is_the_headline_everywhere(season, percid, tmp_path):
    for table in ("rah", "stock_status"):
        headline = f"from {table} where is_headline and stock_id = 'erie_walleye'"
        assert rows(season, f"select basis, year, is_simulated {headline}") == [
            ("update", 2027, True)
        ]
    [(rah,)] = rows(season, "select rah_mean from rah where basis = 'update'")
    kept = "select value from history.advice where basis = 'update' and quantity = 'rah_mean'"
    assert rows(season, kept) == [(rah,)]
    assert rows(season, "select status from stock_status where basis = 'update'") == [
        ("above limit",)
    ]
    advised = percid("advise", "erie_walleye", "--db", season).stdout
    assert "basis update" in advised
    assert f"{rah:,.0f} fish" in advised
    page = page_text(percid, season, tmp_path)
    assert "west and central basins update simulated data 2027" in page
    assert "it does not check that estimate" in page


def test_a_folders_reports_give_advice_and_leave_the_reconciliation_alone(reports, warehouse):
    assert rows(
        reports,
        "select stock_id, rah.year, basis, dim_report.year, lake, rah.is_simulated, is_headline"
        " from rah join dim_report using (report_id) where is_from_user order by all",
    ) == [
        ("erie_walleye", 2027, "published", 2027, "erie", True, True),
        ("own", 2023, "published", 2023, "tiny", True, True),
    ]
    status = "select estimated_by, status from stock_status where is_headline and year = 2027"
    assert rows(reports, status) == [("wtg-2027", "above limit")]
    assert rows(reports, "select distinct stock_id from history.advice where year = 2027") == [
        ("erie_walleye",)
    ]
    checks = "from reconciliation order by all"
    assert rows(reports, checks) == warehouse.sql(checks).fetchall()


def test_an_estimate_three_years_old_gives_no_advice_and_the_page_says_why(
    reports, percid, tmp_path
):
    [(year, status, advice, note)] = rows(
        reports, "select year, status, advice, note from stock_status where basis = 'update'"
    )
    assert (year, status, advice) == (2026, "not updated", None)
    assert "3 or more years old" in note
    page = page_text(percid, reports, tmp_path)
    assert "No update for 2026" in page
    assert "The estimate of &lt;b&gt;survey is for 2023" in page
