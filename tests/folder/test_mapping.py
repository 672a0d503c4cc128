"""mapping.yml: what each setting does, and how a wrong one is refused."""

import io
import logging

import polars as pl
import pytest
import xlsxwriter

from analysis_py.cli.main import main
from analysis_py.readers.records import delivery_files

TRAWL = """\
    files:
      "trawl_*":
        table: fish
        columns: {serial: set_id, tl.mm: length_mm, wt: weight_g, Sx: sex, SPC: species}
        constants: {lake: erie}
        codes:
          sex: {1: male, 2: female, 9: null}
          species: {334: walleye, 010: sauger}
        only: {species: [Walleye, Sauger]}
        scale: {weight_g: 1000}
    """
FISH = """\
    Year,serial,SPC,tl.mm,wt,Sx,Ager
    2025,7,334,452,0.9,1,AB
    2025,7,301,210,0.1,?!,AB
    2025,8,10,330,0.3,9,AB
    2025,8,Walleye,500,1.25,F,AB
    """
SHOWN = ("species", "lake", "year", "set_id", "length_mm", "weight_g", "sex", "source")


def workbook(sheets, hidden=()):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return content.getvalue()


def entry(name, table, *settings):
    return f'files:\n  "{name}":\n' + "".join(f"    {n}\n" for n in (f"table: {table}", *settings))


def test_headings_constants_codes_rows_and_scale(load):
    folder = load({"mapping.yml": TRAWL, "Trawl_2025.CSV": FISH})
    assert folder.tables["fish"][SHOWN].rows() == [
        ("walleye", "erie", 2025, "7", 452, 900, "male", "Trawl_2025.CSV, row 2"),
        ("sauger", "erie", 2025, "8", 330, 300, None, "Trawl_2025.CSV, row 4"),
        ("walleye", "erie", 2025, "8", 500, 1250, "female", "Trawl_2025.CSV, row 5"),
    ]
    said = "1 row is left out by 'only' (mapping.yml, line 9): 1 of species '301'."
    assert f"Trawl_2025.CSV: {said}" in folder.warnings
    assert not [each for each in folder.warnings if "Ager" in each]
    assert "mapping.yml" in folder.file_hashes


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ('"trawl_*"', '"tow_*"', "line 2: no file in the data folder matches 'tow_*'"),
        ('"trawl_*"', '"../*/trawl_*"', "line 2: no file in the data folder matches"),
        ('"trawl_*"', "*.csv", "A pattern that starts with * needs quotes"),
        ("table: fish", "table: fsh", "line 3: there is no table 'fsh'. Did you mean 'fish'?"),
        ("table: fish", "table: fish\n        sheets: '20*'", "line 4: no sheet of trawl_1.csv"),
        ("serial:", "seriel:", "line 4: the column 'seriel' is not in trawl_1.csv"),
        ("set_id", "set_no", "line 4: fish has no column 'set_no'"),
        ("serial: set_id", "serial:set_id", "line 4: put a space after the colon"),
        ("lake: erie", "lake: eire", "line 5: 'eire' is not a known lake"),
        ("lake: erie", "lake: erie, year: 2024", "year is given here, but trawl_1.csv has it too"),
        ("lake: erie", "lake: FILL_IN", "line 5: write a value in place of FILL_IN"),
        (
            "lake: erie}",
            "lake: erie}  # GUESS: why",
            "line 5: 'constants: {lake: erie}' is a guess",
        ),
        ("constants:", "constant:", "line 5: there is no setting 'constant' here. Did you mean"),
        ("1: male", "1: mael", "line 7: 'mael' is not one of female, male"),
        ("1: male", "1: male, 01: female", "line 7: the code '01' is given twice"),
        ("sex: {", "Sx: {", "line 7: fish has no column 'Sx'. Use our name for it, 'sex'."),
        ("sex: {", "mature: {", "line 7: a column for mature is not in trawl_1.csv"),
        ("[Walleye, Sauger]", "[Yellow Perch]", "line 9: no row has 'Yellow Perch' as its species"),
        ("[Walleye, Sauger]", "[Walleye, Saugr]", "line 9: no row has 'Saugr' as its species"),
        ("only: {species", "only: {depth", "line 9: trawl_1.csv has no column for 'depth'"),
        ("weight_g: 1000", "weight_g: '1,000'", "line 10: a scale is a plain number"),
        ("weight_g: 1000", "sex: 1000", "line 10: sex is not an amount"),
        ("weight_g: 1000", "age: 2", "line 10: a column for age is not in"),
        ("files:", "file:", "line 1: a mapping starts with 'files:'"),
        ("tl.mm: length_mm", "tl.mm: length_cm", "'tl.mm' gives another unit"),
    ],
)
def test_a_wrong_mapping_is_refused_at_its_line(refusal, right, wrong, said):
    assert said in refusal({"mapping.yml": TRAWL.replace(right, wrong), "trawl_1.csv": FISH})


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("2025,9,334,long,1,1,", "row 6, column 'tl.mm': 'long' is not a number"),
        ("2025,9,334,400,1,3,", "row 6, column 'Sx': '3' is not one of"),
        ("2025,9,Waleye,400,1,1,", "row 6, column 'SPC': 'Waleye' is not a known species"),
        ("2025,9,,400,1,1,", "row 6, column 'SPC': the cell is empty"),
        ("2025,9,1,334,400,1,1,AB", "row 6: there are more cells than headings"),
    ],
)
def test_a_bad_row_is_refused_under_the_files_own_heading_and_not_left_out(refusal, row, said):
    assert said in refusal({"mapping.yml": TRAWL, "trawl_1.csv": FISH + row})


def test_what_only_some_files_lack_is_a_warning(load):
    older = "Year,serial,SPC,tl.mm,wt\n2024,1,334,400,0.7\n"
    files = {"trawl_1.csv": older, "trawl_2.csv": FISH.replace(",10,", ",334,")}
    warnings = "\n".join(load({"mapping.yml": TRAWL, **files}).warnings)
    assert "line 4: the column 'Sx' is not in trawl_1.csv, so it is unknown there." in warnings
    assert "line 9: no row has 'Sauger' as its species." in warnings


def test_no_file_is_counted_twice(refusal):
    assert "start with the same rows" in refusal(
        {"mapping.yml": TRAWL, "trawl_1.csv": FISH, "trawl_1 (copy).csv": FISH}
    )
    assert "are one table" in refusal(
        {"mapping.yml": TRAWL, "trawl_1.csv": FISH, "trawl_1.txt": FISH}
    )
    twice = TRAWL + TRAWL.replace("files:", "").replace("trawl_*", "*.csv")
    assert "is read already" in refusal({"mapping.yml": twice, "trawl_1.csv": FISH})
    overlapping = twice.replace("Walleye, Sauger", "Walleye", 1)
    assert "row 2: two entries" in refusal({"mapping.yml": overlapping, "trawl_1.csv": FISH})


def test_no_column_of_an_age_is_passed_over(load, refusal):
    mapping = entry("ages.csv", "harvest_at_age", "columns: {SPC: species, Older: 4+}")
    ages = "SPC,lake,year,2,Age 3,Older\nsauger,erie,2025,5,6,7\n"
    rows = load({"mapping.yml": mapping, "ages.csv": ages}).tables["harvest_at_age"]
    assert rows["age", "harvest_fish"].rows() == [(2, 5), (3, 6), (4, 7)]
    files = {"mapping.yml": mapping, "ages.csv": ages.replace("Age 3", "3 years")}
    assert "'3 years' is not one age" in refusal(files)


def test_files_in_subfolders_and_files_to_pass_over(load):
    mapping = TRAWL.replace("trawl_*", "*/trawl_*") + "  boats.csv: null\n"
    folder = load({"mapping.yml": mapping, "2025/trawl_a.csv": FISH, "boats.csv": "a,b\n1,2\n"})
    assert folder.tables["fish"]["source"][0] == "2025/trawl_a.csv, row 2"
    assert not [each for each in folder.warnings if "not read" in each]


def test_rows_are_chosen_by_a_column_that_is_not_read_and_the_year_comes_from_the_name(load):
    mapping = entry(
        "fish *.csv",
        "fish",
        "constants: {species: walleye, lake: erie}",
        "only: {Status: ok}",
        "year_from: file",
        "decimal_mark: comma",
    )
    folder = load({"mapping.yml": mapping, "fish 2024.csv": "length_mm;Status\n452,125;OK\n9;torn"})
    assert folder.tables["fish"]["year", "length_mm"].rows() == [(2024, 452.125)]


def test_a_column_that_may_be_ours_is_not_passed_over_in_silence(load):
    mapping = TRAWL.replace("Sx: sex, ", "").replace("sex: {1: male, 2: female, 9: null}", "")
    folder = load({"mapping.yml": mapping, "trawl_1.csv": FISH.replace("Sx", "Gender")})
    assert "the column 'Gender' is not read, though it may be sex" in "".join(folder.warnings)


def test_each_matching_sheet_is_a_part_and_may_give_the_year(load):
    top = ["serial", "SPC", "tl.mm", "wt", "Sx"]
    book = workbook(
        {
            "Codes": [["1", "male"]],
            "2024": [top, [1, 334, 400, 0.7, 1]],
            "2025": [["Fall trawl"], top, [1, 10, 300, 0.25, 2]],
        },
        hidden=["2024"],
    )
    mapping = TRAWL + '    sheets: "20*"\n'
    folder = load({"mapping.yml": mapping, "trawl_all.xlsx": book})
    assert folder.tables["fish"]["year", "weight_g", "source"].rows() == [
        (2024, 700, "trawl_all.xlsx, sheet '2024', row 2"),
        (2025, 250, "trawl_all.xlsx, sheet '2025', row 3"),
    ]
    assert "trawl_all.xlsx: not read: sheet 'Codes'." in folder.warnings
    assert "trawl_all.xlsx: hidden, but read: sheet '2024'." in folder.warnings


def test_a_sheet_whose_rows_are_of_another_year_is_named(load):
    top = ["species", "lake", "year", "length_mm"]
    book = workbook({str(year): [top, ["sauger", "erie", 2024, 300]] for year in (2024, 2025)})
    said = "fish.xlsx, sheet '2025': its rows are of 2024, not 2025."
    assert said in load({"fish.xlsx": book}).warnings


def test_sheets_are_never_chosen_by_a_guess(refusal):
    rows = [line.strip().split(",") for line in FISH.strip().splitlines()]
    files = {"trawl_all.xlsx": workbook({"East": rows, "West": rows})}
    assert "say which sheets" in refusal({"mapping.yml": TRAWL, **files})
    said = refusal({"mapping.yml": TRAWL + '    sheets: "20*"\n', **files})
    assert "line 11: no sheet of trawl_all.xlsx matches. It has sheet 'East', sheet 'West'." in said


def test_a_sheet_a_year_or_a_table_needs_no_mapping(load):
    top, row = ["species", "lake", "length_mm"], ["sauger", "erie", 300]
    by_year = workbook({"2024": [top, row], "2025": [top, row]})
    assert load({"fish.xlsx": by_year}).tables["fish"]["year"].to_list() == [2024, 2025]
    tables = {
        "Fish": [[*top, "year"], [*row, 2025]],
        "Mean Age 2025": [["species", "lake", "year", "mean_age"], ["sauger", "erie", 2025, 4]],
        "Notes": [["Checked"]],
    }
    folder = load({"season.xlsx": workbook(tables)})
    assert folder.tables["fish"]["source"].to_list() == ["season.xlsx, sheet 'Fish', row 2"]
    assert folder.tables["mean_age"]["mean_age_years"].to_list() == [4]
    assert "season.xlsx: not read: sheet 'Notes'." in folder.warnings


def test_common_headings_need_no_mapping(load):
    tables = load(
        fish="Species,Waterbody,Sample Date,TL (mm),Gender,Number of Fish\n"
        "Walleye,Lake Erie,2025-09-30,452,F,3\n",
        mean_age="Species,Waterbody,Survey Year,Mean Age\nSauger,Erie,2024,4\n",
    ).tables
    assert tables["fish"]["lake", "year", "sex", "count"].rows() == [("erie", 2025, "female", 3)]
    assert tables["mean_age"]["year"].to_list() == [2024]


def test_an_agencys_code_leaves_the_name_of_the_species(load):
    mapping = entry("fish.csv", "fish", "codes: {species: {334: walleye, 331: yellow_perch}}")
    fish = "species,lake,year,length_mm\n334,erie,2026,400\n331,erie,2026,200\n"
    tables = load({"mapping.yml": mapping}, fish=fish).tables
    assert tables["fish"]["species"].to_list() == ["walleye", "yellow_perch"]
    assert tables["codes"].is_empty()


def test_an_assessment_may_still_be_called_mapping(load):
    (settings,) = load({"mapping.yml": "extends: erie_walleye_scaa\n"}).settings
    assert settings.assessment_id == "mapping"


def test_the_clean_copy_holds_neither_the_mapping_nor_its_files(make_folder, tmp_path):
    files = {"mapping.yml": TRAWL.replace("trawl_", "_t"), "_t.csv": FISH}
    assert main(["check", str(make_folder(files)), "--out", str(tmp_path / "out")]) == 0
    assert [each.name for each in (tmp_path / "out").glob("[!.]*")] == ["fish.csv"]


LANDINGS = entry(
    "tickets.*",
    "deliveries",
    "columns: {LIC: fisher, STAMP: date, SPC: species, DRESS: form, LBS: weight_lb, Z: area}",
    "constants: {lake: manitoba, gear: gill_net}",
    "characters: {date: 2-9}",
    "codes:",
    "  species: {334: walleye, 332: sauger}",
    "  form: {1: round, 2: gutted}",
    "  fisher: {0: null}",
    "  weight_kg: {-1: 0.5}",
    "only: {species: [walleye, sauger], VOID: N}",
    "scale: {weight_kg: 10}",
    "skip_totals: true",
)


def tickets(*extra):
    rows = [
        f"{number % 7},D202401{10 + number % 3},{(334, 332, 131, 334.0)[number % 4]},"
        f"{1 + number % 2},{number % 50 or -1},{('north', 'south')[number % 5 > 1]},"
        f"{'NY'[number == 1500]}"
        for number in range(3000)
    ]
    rows[1700:1700] = extra
    return "\n".join(["LIC,STAMP,SPC,DRESS,LBS,Z,VOID", *rows, ",,,,,,", ""])


def as_parquet(text):
    content = io.BytesIO()
    pl.read_csv(text.encode()).write_parquet(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("tickets.csv", str.encode),
        ("tickets.txt", lambda text: text.replace(",", "\t").encode("utf-16")),
        ("tickets.parquet", as_parquet),
    ],
)
def test_a_large_file_gives_what_a_small_one_does(load, monkeypatch, name, save):
    files = {"mapping.yml": LANDINGS, name: save(tickets("3,Total,334,1,99999,north,N"))}
    small = load(files)
    monkeypatch.setattr(delivery_files, "LARGE_BYTES", 0)
    monkeypatch.setattr(delivery_files, "_small", None)
    large = load(files)
    assert large.tables["delivery_summary"].equals(small.tables["delivery_summary"])
    assert sorted(large.warnings) == sorted(small.warnings)
    assert f"{name}: 751 rows are left out by 'only' (mapping.yml, line 12)." in large.warnings
    pounds = sum(11 * (n % 50 or 0.5) for n in range(3000) if n % 4 == 1)
    harvest = large.tables["harvest"].filter(species="sauger")
    assert harvest["gear", "harvest_lb"].rows() == [("gill_net", pytest.approx(pounds))]


def test_a_large_files_faults_keep_their_rows(refusal, monkeypatch):
    monkeypatch.setattr(delivery_files, "LARGE_BYTES", 0)
    files = {"mapping.yml": LANDINGS, "tickets.csv": tickets("3,D20240110,334,7,5,north,N")}
    assert "tickets.csv, row 1702, column 'DRESS'" in refusal(files)
    files = {"mapping.yml": LANDINGS.replace("VOID: N", "VOID: Q"), "tickets.csv": tickets()}
    assert "line 12: no row has" in refusal(files)


def test_a_sheet_for_each_fisher_names_none(load, caplog):
    rows = [["date", "species", "form", "weight_kg"], ["2024-01-10", "walleye", "round", 5]]
    mapping = entry("book.xlsx", "deliveries", "sheets: '* Q*'", "only: {species: walleye}")
    other = ["2024-01-11", "Quill", "round", 5]
    book = workbook({"Ann Quill": [*rows, other], "Bo Quill": rows, "Quill": rows})
    with caplog.at_level(logging.INFO):
        folder = load({"mapping.yml": mapping, "book.xlsx": book})
    assert folder.tables["harvest"]["harvest_kg"].to_list() == [10]
    assert "not read: sheet no. 3" in caplog.text
    assert "quill" not in caplog.text.lower()
