"""What `check` says about headings, codes, defaults and rows that no fit will take."""

import subprocess
import sys

import polars as pl
import pytest

from analysis_py.analyses.stock import stock_of
from analysis_py.cli.main import main
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import shipped_tables
from analysis_py.readers.settings_file import shipped_settings
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.cells import UNIT_WORDS, misspelt, slug

KEYS = "species,lake,year,management_unit,agency,gear"
OHIO = "walleye,erie,2026,1,OH,sport"


@pytest.fixture
def check(make_folder, capsys):
    """What a check that passes says."""

    def said(files=None, **tables):
        assert main(["check", str(make_folder(files, **tables))]) == 0
        return capsys.readouterr().err

    return said


def fish_with(heading):
    return f"species,lake,year,length_mm,{heading}\nwalleye,erie,2026,400,1"


@pytest.mark.parametrize(
    "heading", ["Ager", "Gear", "Six", "Surveyor", "Nature", "height_g", "gonad_weight_g", "Mess"]
)
def test_an_unrelated_column_is_only_listed(load, heading):
    assert load(fish=fish_with(heading)).warnings == (f"fish.csv: columns not used: '{heading}'.",)


def test_money_in_thousands_is_unrelated_too(load):
    folder = load(harvest=f"{KEYS},harvest_kg,Harvest value ($000)\n{OHIO},5,1")
    assert len(folder.warnings) == 1


@pytest.mark.parametrize(
    ("heading", "hint"),
    [
        ("wieght_lb", "Did you mean 'weight_lb'?"),
        ("Survy", "Did you mean 'survey'?"),
        ("weight_oz", "the unit that it is in: weight_g, weight_kg, weight_lb."),
        ("weight_mg", "the unit that it is in: weight_g, weight_kg, weight_lb."),
    ],
)
def test_a_misspelt_optional_column_gets_a_pointed_warning(load, heading, hint):
    _, warning = load(fish=fish_with(heading)).warnings
    assert warning.startswith(f"fish.csv, row 1: the column '{heading}'")
    assert warning.endswith(hint)


@pytest.mark.parametrize(
    ("headings", "message"),
    [
        ("year,TLEN", "no column 'length_mm'. Add it, under a heading that gives its unit."),
        ("year,fork_length_mm", "no column 'length_mm'"),
        ("year,length", "does not say its unit"),
        ("year,length_m", "the unit that it is in: length_mm, length_cm, length_in."),
        ("Gear,length_mm", "there is no column 'year'"),
    ],
)
def test_a_missing_column_stops_the_run_and_nothing_else_is_proposed(refusal, headings, message):
    refused = refusal(fish=f"species,lake,{headings}\nwalleye,erie,2026,452")
    assert message in refused
    assert "Did you mean" not in refused


def test_a_needed_column_is_named_as_the_templates_name_it(refusal):
    assert "Did you mean 'year'?" in refusal(
        fish="species,lake,yaer,length_mm\nwalleye,erie,2026,4"
    )
    assert "it is in: harvest_fish, " in refusal(harvest=f"{KEYS},Harvest (all fish)\n{OHIO},5")


def test_no_heading_is_taken_for_one_in_another_unit():
    for table in TABLES.values():
        for column in table.columns:
            for stem in column.unitless:
                for unit in UNIT_WORDS:
                    meant = misspelt(f"{stem}s_{unit}", column.units)
                    assert meant is None or slug(meant).endswith(f"_{unit}")
    assert misspelt("lengths_cm", TABLES["fish"].column("length_mm").units) == "length_cm"


def test_no_unit_is_proposed_for_a_cell_or_an_assumption(refusal):
    refused = refusal(
        allocation="species,lake,year,tac,tac_unit\nwalleye,erie,2026,5,g",
        assumptions="stock_id,name,value\nerie_walleye,weight_g,900",
    )
    assert len(refused.splitlines()) == 2
    assert "Did you mean" not in refused


def test_other_spellings_of_a_code_leave_its_name_alone(load):
    codes = "dimension,code,spellings\nspecies,walleye,334; WE\nmanagement_unit,1,West Basin"
    fish = "species,lake,year,unit,length_mm\n334,erie,2026,west basin,400\nwe,erie,2026,2,300"
    folder = load(codes=codes, fish=fish)
    assert folder.tables["fish"]["species", "management_unit"].rows() == [
        ("walleye", 1),
        ("walleye", 2),
    ]
    assert (folder.tables["codes"]["name"][0], folder.warnings) == ("Walleye", ())


def test_a_number_as_a_shipped_codes_name_is_a_spelling(load):
    fish = "species,lake,year,length_mm\n334,erie,2026,400"
    folder = load(codes="dimension,code,name\nspecies,walleye,334", fish=fish)
    assert folder.tables["codes"]["name", "spellings"].rows() == [("Walleye", "334")]
    assert folder.tables["fish"]["species"].to_list() == ["walleye"]


@pytest.mark.parametrize("row", ["species,sauger,pickerel", "management_unit,1,2"])
def test_a_spelling_has_one_meaning(refusal, row):
    assert "row 2, column 'spellings'" in refusal(codes=f"dimension,code,spellings\n{row}")


def test_a_new_code_is_named_where_it_was_typed(refusal):
    rows = "white bass,erie,2026,1,300\nwhite basss,erie,2026,1,305"
    fish = f"species,lake,year,set_id,length_mm\n{rows}"
    refused = refusal(fish=fish, net_sets="lake,year,set_id\nerie,2026,1")
    assert refused.startswith("fish.csv, row 3, column 'species': 'white_basss'")


def test_a_nul_is_refused_in_any_text(refusal, make_folder, tmp_path):
    stock = {"stock_id": ["mine"], "species": ["walleye"], "lake": ["erie"], "name": ["a\0b"]}
    pl.DataFrame(stock).write_parquet(tmp_path / "stocks.parquet")
    refused = refusal({"stocks.parquet": (tmp_path / "stocks.parquet").read_bytes()})
    assert "row 1, column 'name': 'ab' holds a NUL" in refused


def test_settings_that_give_species_and_lake_need_no_listed_stock(load, refusal):
    settings = "model: life_history\nstock_id: oneida_walleye\n"
    assert load({"mine.yml": f"{settings}species: walleye\nlake: oneida"}).settings
    assert "There is no stock" in refusal({"mine.yml": settings})


def test_the_reports_words_and_the_rows_that_no_fleet_takes(check):
    said = check(
        harvest=f"""{KEYS},harvest_fish
        walleye,erie,2026,Unit 1,ON,Commercial,2500000
        walleye,erie,2026,Units 4 & 5,PA,Sport,400000
        {OHIO},1100000"""
    )
    assert sorted(line for line in said.splitlines() if "no fleet" in line) == [
        "Note: harvest.csv, row 2: no fleet or fit takes the harvest of walleye erie ON commercial,"
        " unit 1, 2026. Did you mean 'gill_net'?",
        "Note: harvest.csv, row 3: no fleet or fit takes the harvest of walleye erie PA sport,"
        " unit 4, 2026.",
    ]


def test_a_series_or_a_year_that_no_fit_takes(check):
    said = check(
        effort=f"{KEYS},effort,effort_unit\n{OHIO},1600000,angler hours",
        survey_index="species,lake,series,year,value\nsauger,erie,nets,2024,3\n"
        "walleye,erie,nets,2024,3\nwalleye,erie,west_basin_trawl_age0,2026,30",
    )
    assert "takes the effort of walleye erie OH sport, unit 1, 2026" in said
    assert "takes the survey_index of sauger erie nets" in said
    assert said.count("no fleet or fit") == 2


def test_every_record_of_the_manitoba_example_reaches_a_fit(capsys):
    assert main(["check", str(PROJECT / "examples" / "lake_manitoba")]) == 0
    assert "no fleet or fit" not in capsys.readouterr().err


def test_a_shipped_assessments_name_starts_with_its_lake():
    for each in shipped_settings():
        lake = stock_of(shipped_tables(), each.stock_id).lake
        assert each.assessment_id.partition("_")[0] == lake


def test_defaults_are_said(check):
    said = check(
        deliveries="date,species,form,weight_kg\n2024-11-20,walleye,round,90000",
        net_sets="lake,year,set_id\nerie,2026,1",
        effort=f"{KEYS},effort,effort_unit\n{OHIO},1600000,hours",
        targeted_effort="species,lake,year,unit,targeted_effort_km,targeted_harvest_kg,"
        "total_harvest_kg\nwalleye,erie,2026,1,4000,5,6",
    )
    for note in (
        "deliveries.csv: with no lake column, its deliveries are taken as lake manitoba's.",
        "deliveries.csv: lines with no agency or gear are taken as MB, gill_net.",
        "net_sets.csv: rows with no survey are taken as index_net.",
        "effort.csv: sport hours are taken as angler hours.",
        "targeted_effort.csv: rows with no agency are taken as ON.",
    ):
        assert f"Note: {note}" in said


def test_a_check_loads_nothing_that_only_a_fit_needs():
    script = (
        "import sys; from analysis_py.cli.main import main;"
        " assert main(['check', 'examples/add_a_year']) == 0;"
        " print(*{'jax', 'scipy.special', 'dbt', 'pandas'} & set(sys.modules), end='')"
    )
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=PROJECT, capture_output=True, text=True, check=True
    )
    assert result.stdout == ""
