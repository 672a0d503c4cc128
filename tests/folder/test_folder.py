"""The folder as a whole: its files, its lists, and the rules between its rows."""

import polars as pl
import pytest

from analysis_py.errors import UsageError
from analysis_py.readers.folder import load_folder, write_folder
from analysis_py.schemas import INPUTS, table_of
from analysis_py.spreadsheet_text import guard, unguard

KEYS = "species,lake,year,management_unit,agency,gear"
OHIO = "walleye,erie,2026,1,OH,sport"
HARVEST = f"{KEYS},harvest_fish\n{OHIO},1000\n"


def test_without_a_folder_every_table_is_there_and_empty():
    tables = load_folder(None).tables
    assert all(tables[name].schema == dict(shape.columns) for name, shape in INPUTS.items())
    assert not any(rows.height for rows in tables.values())


def test_the_least_that_a_table_needs(load):
    folder = load(
        fish="species,lake,year,length_mm,weight_g\nwalleye,manitoba,2023,100,9000",
        survey_index="species,series,year,index_value\nwalleye,OHS10,2026,4",
    )
    assert folder.tables["fish"]["length_mm", "weight_g", "age"].rows() == [(100, 9000, None)]
    assert folder.tables["survey_index"]["report_id", "series"].rows() == [("user", "OHS10")]


def test_all_problems_are_reported_at_once(refusal):
    refused = refusal(
        {"efort.csv": "x", "mine.yml": "extends: erie_walleye_scaa\nretrospective_peel: 3"},
        harvest=f"{HARVEST}walleye,erie,20x6,2,OH,sport,-5",
        assumptions="stock_id,name,value\nerie_walleye,natural_mortalty,0.3",
        biology_at_age="stock_id,maturity\nerie_waleye,1",
    ).splitlines()
    expected = [
        "'effort'?",
        "'20x6'",
        "'-5'",
        "'natural_mortality'?",
        "'erie_walleye'?",
        "'retrospective_peels'?",
    ]
    assert len(refused) == len(expected)
    assert all(any(part in line for line in refused) for part in expected)


def test_housekeeping_files_are_passed_over(load):
    others = ("README.md", "~$harvest.xlsx", ".DS_Store", "Thumbs.db", "SIMULATED.txt", "make.py")
    folder = load(dict.fromkeys(others, "x"), harvest=HARVEST)
    assert (list(folder.file_hashes), folder.warnings, folder.is_simulated) == (
        ["harvest.csv"],
        (),
        True,
    )


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("harvest (1).csv", "Did you mean 'harvest'?"),
        ("catch.xlsx", "no table has this name"),
        ("effort.cvs", "must have one ending"),
        ("effort.csv.txt", "must have one ending"),
        ("harvest.tsv", "are one table"),
        ("mine.yml.txt", "settings must end in .yml"),
        ("assesments/mine.yml", "Did you mean 'assessments'?"),
        ("assessments/effort.csv", "only settings"),
    ],
)
def test_a_misnamed_file_is_never_ignored(refusal, name, message):
    assert message in refusal({name: HARVEST}, harvest=HARVEST)


def test_a_file_for_each_year_beside_an_untouched_template(load):
    files = {"harvest.tsv": HARVEST, "harvest_2025.csv": HARVEST.replace("2026", "2025")}
    harvest = load(files, harvest=f"{KEYS},harvest_fish\n").tables["harvest"]
    assert harvest["year", "source"].rows() == [
        (2026, "harvest.tsv, row 2"),
        (2025, "harvest_2025.csv, row 2"),
    ]


def test_new_codes_are_added_by_use(load):
    folder = load(harvest=f"{KEYS},harvest_kg\nLake Whitefish,Lake Winnipeg,2026,7,sk,Hoop Net,1")
    added = [
        ("species", "lake_whitefish"),
        ("lake", "winnipeg"),
        ("management_unit", "7"),
        ("agency", "SK"),
        ("gear", "hoop_net"),
    ]
    assert folder.tables["codes"]["dimension", "code"].rows() == added
    assert len(folder.warnings) == len(added)


def test_a_near_miss_needs_declaring(load, refusal):
    harvest = HARVEST.replace("sport", "sprot")
    assert "Did you mean 'sport'?" in refusal(harvest=harvest)
    declared = load(harvest=harvest, codes="dimension,code\ngear,Sprot")
    assert declared.tables["harvest"]["gear"].to_list() == ["Sprot"]
    two = "species,lake,year,harvest_kg\nwalleye,winnipeg,2025,1\nwalleye,winipeg,2026,1"
    assert "'winipeg' is nearly the same as 'winnipeg'" in refusal(harvest=two)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"harvest": f"{HARVEST}Walleye,Erie,2026,MU1,Ohio,Sport,5"},
            "harvest.csv, row 2 and harvest.csv, row 3 both give",
        ),
        (
            {"harvest": f"{HARVEST}walleye,erie,2026,1,,sport,5"},
            "row 3, column 'agency': this row is a total",
        ),
        (
            {
                "harvest": HARVEST.replace("sport", "gill_net")
                + "walleye,erie,2026,1,OH,small mesh,5"
            },
            "row 2, column 'gear'",
        ),
        ({"harvest": f"{KEYS},harvest_lb,harvest_kg\n{OHIO},900,900"}, "900 lb is not 900 kg"),
        (
            {"harvest": HARVEST, "harvest_at_age": f"{KEYS},2,3\n{OHIO},500,488"},
            "sum to 988 fish, but the harvest is 1,000",
        ),
        (
            {
                "allocation": "species,lake,year,agency,share\n"
                "walleye,erie,2026,OH,51%\nwalleye,erie,2026,ON,0.43"
            },
            "sum to 0.94, not 1",
        ),
        ({"allocation": "species,lake,year,share\nwalleye,erie,2026,100"}, "needs its % sign"),
        ({"allocation": "species,lake,year,tac\nwalleye,erie,2026,5"}, "no tac_unit"),
        (
            {"assumptions": "stock_id,name,value\nerie_perch_mu1,ice_allowance,3.3"},
            "must be from 0 to 1",
        ),
        (
            {"assumptions": "stock_id,name,age,value,unit\nerie_walleye,weight_kg,3,900,g"},
            "is in 'kg', not 'g'",
        ),
        (
            {"survey_index": "species,report_id,series,year,value\nwalleye,wtg-2062,a,2026,1"},
            "not one of the reports",
        ),
        (
            {"harvest_policies": "policy_id,stock_id,rule\nmine,erie_walleye,fixed_f"},
            "needs target_f",
        ),
    ],
)
def test_what_would_stop_a_build_is_found_first(refusal, tables, message):
    assert message in refusal(**tables)


def test_ages_may_miss_the_harvest_by_rounding(load):
    folder = load(harvest=HARVEST, harvest_at_age=f"{KEYS},2,3\n{OHIO},500,489")
    assert folder.tables["harvest_at_age"].height == 2


def test_rows_outside_every_stock_are_pointed_out(load):
    folder = load(harvest="species,lake,year,harvest_fish\nwalleye,erie,2026,5")
    assert "no assessment uses it" in folder.warnings[0]


def test_a_folder_is_read_again_only_if_it_has_changed(make_folder):
    path = make_folder(harvest=HARVEST)
    assert load_folder(path) is load_folder(path)
    (path / "harvest.csv").write_text(HARVEST.replace("1000", "20000"))
    assert load_folder(path).tables["harvest"]["harvest_fish"].to_list() == [20000]


RISKY = ["=1+1", "+a", "-5 below", "@x", "'=quoted", "'plain", 'a "b", c\nd', '="7"']


def test_what_is_written_reads_back_the_same_and_is_no_formula(tmp_path):
    rows = [
        {"stock_id": "erie_walleye", "name": "weight_kg", "age": age, "value": value, "basis": text}
        for age, (text, value) in enumerate(
            zip(RISKY, [1 / 3, 1e-12, 1.234, 1e14, 0.1 + 0.2, 0, 5, 6], strict=True)
        )
    ]
    given = table_of([row | {"unit": "kg"} for row in rows], INPUTS["assumptions"].columns)
    write_folder(tmp_path, {"assumptions": given}, {"mine": {"extends": "erie_walleye_scaa"}})
    folder = load_folder(tmp_path)
    assert folder.tables["assumptions"].drop("source").equals(given.drop("source"))
    assert (folder.settings[0].assessment_id, folder.warnings) == ("mine", ())
    written = pl.read_csv(tmp_path / "assumptions.csv")["basis"]
    assert not written.str.contains("^[=+@-]").any()
    assert [unguard(guard(text)) for text in RISKY] == RISKY


@pytest.mark.parametrize("own", ["harvest.csv", "Harvest.xlsx", "mine.yaml"])
def test_writing_never_displaces_a_file(load, tmp_path, own):
    out = tmp_path / "out"
    out.mkdir()
    (out / own).write_text("mine")
    with pytest.raises(UsageError, match="Nothing was written"):
        write_folder(out, load(harvest=HARVEST).tables, {"mine": {}})
    assert [(each.name, each.read_text()) for each in out.iterdir()] == [(own, "mine")]
