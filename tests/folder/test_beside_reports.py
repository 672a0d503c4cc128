"""A folder's rows meet the reports' in `check` as they do in a build."""

from types import SimpleNamespace

import pytest
from polars.testing import assert_frame_equal

from analysis_py.errors import DataError
from analysis_py.paths import PROJECT
from analysis_py.project_files import project_var
from analysis_py.readers import staged
from analysis_py.schemas import INPUTS

KEYS = "species,lake,year,management_unit,agency,gear"
OHIO = "walleye,erie,2026,1,OH,sport"
THOUSANDS = f"{KEYS},harvest_fish\n{OHIO},1100"
FISH = "species,lake,year"


def test_plain_dbt_reads_the_folder_beside_the_reports(make_folder):
    model = {}
    exec((PROJECT / "models/staging/data_folder/user_data.py").read_text(), model)
    folder = SimpleNamespace(fetchall=lambda: [(str(make_folder(harvest=THOUSANDS)),)])
    with pytest.raises(DataError, match="may be in thousands"):
        model["model"](SimpleNamespace(ref=lambda name: folder, source=lambda *names: None), None)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"harvest": f"{KEYS},harvest_fish\nwalleye,erie,2025,,OH,sport,2900000"},
            "harvest.csv, row 2, column 'management_unit': this row is a total",
        ),
        (
            {"allocation": f"{FISH},unit,agency,tac_lb\nyellow perch,erie,2020,1,OH,1e6"},
            "To withdraw a report's row",
        ),
        (
            {"harvest_at_age": f"{KEYS},2,3+\nwalleye,erie,2024,1,OH,sport,50,70"},
            "sum to 120 fish, but the harvest is",
        ),
    ],
)
def test_a_clash_with_a_report_stops_check_but_not_assess(stopped, load, tables, message):
    assert message in stopped(**tables)
    assert load(**tables).files


def test_a_cohort_that_grows_is_found_before_the_build(refusal):
    rows = ["2025,2,1e6", "2025,3,1e6", "2025,4,1e6", "2026,2,1e6", "2026,3,2e6", "2026,4,1e6"]
    lines = [f"mine-2026,erie_walleye,abundance,fish,{row}" for row in rows]
    estimates = "\n".join(["report_id,stock_id,label,unit,year,age,estimate", *lines])
    assert "2,000,000 fish came from 1,000,000" in refusal(published_estimates=estimates)


def test_the_reports_complete_a_years_shares(beside, stopped, printed):
    two = f"{FISH},agency,share\nwalleye,erie,2023,OH,0.6111\nwalleye,erie,2023,MI,0.3889"
    assert "the shares of walleye/erie/2023 sum to 1.4306" in stopped(allocation=two)
    share = printed["allocation"].filter(year=2021, management_unit=1, agency="OH")["share"].item()
    row = f"{FISH},unit,agency,share\nyellow perch,erie,2021,1,OH,{share}"
    assert beside(allocation=row).tables["allocation"].height == 1


def test_python_merges_the_rows_that_dbt_does(printed, warehouse):
    for name, rows in printed.items():
        built = warehouse.table(f"internal.merged_{name}").pl()
        columns = [*INPUTS[name].columns, "replaced_by", "rounding"]
        assert rows[columns].sort(columns).equals(built[columns].sort(columns)), name


def test_the_shipped_staging_is_current():
    shipped = staged.shipped_staging()
    assert list(shipped) == staged.staged_models(), "Run make docs."
    for model, rows in staged.staging_from_seeds().items():
        assert_frame_equal(shipped[model], rows, check_row_order=False, check_dtypes=False)


def test_after_a_change_of_seeds_the_reports_are_staged_afresh(stopped, monkeypatch):
    monkeypatch.setattr(staged, "_digest", lambda: "of other seeds")
    staged.shipped_staging.cache_clear()
    try:
        assert "2025's 1,265,000 fish" in stopped(harvest=THOUSANDS)
        assert staged.shipped_staging() == {}
    finally:
        staged.shipped_staging.cache_clear()


def test_a_family_of_one_species_prints_no_other(printed):
    only = project_var("family_species")
    species = {each["report_id"]: only.get(each["family"]) for each in project_var("reports")}
    for rows in printed.values():
        for report_id, printed_species in rows["source_report_id", "species"].unique().rows():
            assert species[report_id] in (None, printed_species)
