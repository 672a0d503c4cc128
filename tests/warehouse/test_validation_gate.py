"""One plain `dbt build` of a copy of the project, with bad seeds, a new column and a folder."""

import json
import shutil

import duckdb
import pytest

from analysis_py.paths import PROJECT
from tests.processes import run_dbt

# Seed, its text, the corrupted text, and what the build must then say.
CORRUPTIONS = {
    "a part that no longer sums to its total": (
        "wtg_2026/wtg_2026_table_2.csv",
        "2016,577,",
        "2016,677,",
        "cell 2016/mu1_total_sport: printed as 688",
    ),
    "a negative harvest": (
        "yptg_2021/yptg_2021_table_1_2.csv",
        "harvest_lb,2012,93291",
        "harvest_lb,2012,-93291",
        "year 2012, management_unit 1, agency MI, gear sport, harvest_lb -93291",
    ),
    "ages that disagree with the harvest": (
        "wtg_2026/wtg_2026_table_5.csv",
        "1,2,379406,",
        "1,2,479406,",
        "the ages of walleye/erie/2025/1/ON/gill_net sum to 2,724,545 fish",
    ),
    "a cohort that grows": (
        "wtg_2026/wtg_2026_table_8.csv",
        "1986,24595900,4352930,",
        "1986,24595900,7352930,",
        "wtg-2026/erie_walleye/1986/3: 7,352,930 fish came from 6,334,190",
    ),
    "a new fault in a row with a known contradiction": (
        "wtg_2026/wtg_2026_table_1.csv",
        "716000,6278352,",
        "716000,6278952,",
        "cell 2021/tac/tac_area_total: printed as 12284000",
    ),
    "a contradiction without its erratum": (
        "wtg_2026/wtg_2026_errata.csv",
        "age_composition/walleye/erie/2025/4/PA/sport",
        "",
        "the ages of walleye/erie/2025/4/PA/sport sum to 415,449 fish",
    ),
    "an erratum that matches nothing": (
        "wtg_2026/wtg_2026_errata.csv",
        "6,3/2/total_all,",
        "6,9/2/total_all,",
        "cell 9/2/total_all: the erratum expects 6.8, but the seed has no such cell",
    ),
}
USER_TABLES = {
    "harvest.csv": "species,lake,year,management_unit,agency,gear,harvest_fish\n"
    "walleye,erie,2025,1,OH,sport,1300000\n"
    "walleye,erie,2026,1,OH,sport,1000000\n",
    "harvest_at_age.csv": "species,lake,year,management_unit,agency,gear,age,harvest_fish\n"
    "walleye,erie,2025,2,OH,sport,3,700000\nwalleye,erie,2025,2,OH,sport,11+,22000\n",
    "effort.csv": "species,lake,year,management_unit,agency,gear,effort_km,Depth (cm)\n"
    "walleye,erie,2026,1,ON,gill_net,7000,1250\n",
    "survey_index.csv": "species,series,year,index_value\nwalleye,West_Basin_Trawl_Age0,2003,190\n",
    "assumptions.csv": "stock_id,name,value,basis\nerie_walleye,natural_mortality,0.3,tagging\n",
}
NEW_COLUMN = """\
      - name: depth_mm
        data_type: double
        description: The depth fished.
        config: {meta: {unit: mm, least: 0, most: 70000, stems: [depth], other_units: [cm]}}
"""


@pytest.fixture(scope="module")
def stopped(tmp_path_factory):
    project = tmp_path_factory.mktemp("corrupted")
    for name in ("analysis_py", "assessments", "expectations", "macros", "models", "seeds"):
        shutil.copytree(PROJECT / name, project / name)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(PROJECT / name, project)
    for seed, text, corrupted, _ in CORRUPTIONS.values():
        path = project / "seeds" / seed
        assert path.read_text().count(text) == 1
        path.write_text(path.read_text().replace(text, corrupted))
    dictionary, anchor = project / "models/facts/_facts.yml", "      - name: effort_unit\n"
    dictionary.write_text(dictionary.read_text().replace(anchor, NEW_COLUMN + anchor))
    data = project / "Ontario's data"
    data.mkdir()
    for name, text in USER_TABLES.items():
        (data / name).write_text(text)
    call = ["build", "--vars", json.dumps({"data": data.name})]
    result = run_dbt(*call, cwd=project, env={"PYTHONPATH": project})
    assert result.returncode == 1
    assert "The data failed validation" in result.stdout, result.stdout[-3000:]
    with duckdb.connect(str(project / "percid.duckdb"), read_only=True) as connection:
        yield result.stdout, connection


@pytest.mark.parametrize("corruption", CORRUPTIONS)
def test_the_build_stops_and_names_the_row(stopped, corruption):
    said, connection = stopped
    expected = CORRUPTIONS[corruption][-1]
    assert expected in said
    failures = connection.sql("select what_failed from data_quality where not success").fetchall()
    assert any(expected in text for (text,) in failures)


def test_no_analysis_runs(stopped):
    _, connection = stopped
    tables = {
        name for (name,) in connection.sql("select table_name from duckdb_tables()").fetchall()
    }
    assert "fct_harvest" in tables
    assert not tables & {"cpue", "mean_age", "estimates", "assessments", "rah", "tac_use"}
    assert not {name for name in tables if name.endswith("_results")}


def test_a_users_row_replaces_the_reports_and_the_replaced_row_stays(stopped):
    said, connection = stopped
    assert connection.sql(
        "select harvest_fish, source from fct_harvest"
        " where (species, year, management_unit, agency) = ('walleye', 2025, 1, 'OH')"
    ).fetchall() == [(1_300_000, "harvest.csv, row 2")]
    assert connection.sql(
        "select source, (replaced_row ->> 'harvest_fish')::double from replaced_rows"
        " where table_name = 'harvest'"
    ).fetchall() == [("wtg-2026 Table 2", 1_265_000)]
    # The report's own ages still agree with the report's own harvest.
    assert "2025/1/OH/sport" not in said


def test_a_users_index_replaces_only_the_newest_reports(stopped):
    _, connection = stopped
    assert connection.sql(
        "select report_id, age, lake, index_value = 190 from fct_survey_index"
        " where series = 'west_basin_trawl_age0' and year = 2003 order by 1"
    ).fetchall() == [("user", 0, "erie", True), ("wtg-2005", 0, "erie", False)]


def test_a_user_can_override_an_assumption(stopped):
    _, connection = stopped
    assert connection.sql(
        "select value, basis from assumptions"
        " where stock_id = 'erie_walleye' and name = 'natural_mortality'"
    ).fetchall() == [(0.3, "tagging")]


def test_ages_with_another_plus_group_replace_the_reports_whole_composition(stopped):
    said, connection = stopped
    assert connection.sql(
        "select age from fct_harvest_at_age"
        " where (year, management_unit, agency) = (2025, 2, 'OH') order by age"
    ).fetchall() == [(3,), (11,)]
    assert "2025/2/OH/sport" not in said


def test_a_partly_entered_year_has_no_total(stopped):
    _, connection = stopped
    assert connection.sql(
        "select tac_area_oh, lake_total from walleye_table_1"
        " where (year, quantity) = (2026, 'harvest')"
    ).fetchall() == [(None, None)]


def test_one_edit_of_the_field_dictionary_adds_a_column(stopped):
    _, connection = stopped
    assert connection.sql(
        "select year, depth_mm from fct_effort where depth_mm is not null"
    ).fetchall() == [(2026, 12500)]
    assert connection.sql(
        "select data_type, comment from duckdb_columns()"
        " where (table_name, column_name) = ('fct_effort', 'depth_mm')"
    ).fetchall() == [("DOUBLE", "The depth fished.")]
    assert connection.sql(
        "select expectation, success from data_quality where expectation like '%depth%'"
    ).fetchall() == [("depth_mm from 0 to 70000", True)]
