"""The habits that the reader understands, and the doubts that it refuses to guess at."""

import datetime
import io
import zipfile

import openpyxl
import pytest

from analysis_py.readers.table import grid
from analysis_py.readers.table.cells import UnreadableError
from analysis_py.readers.table.dates import date_readings
from analysis_py.readers.table.inspection import sheets

KEYS = "species,lake,year,management_unit,agency,gear"
OHIO = "walleye,erie,2026,1,OH,sport"
ONTARIO = "walleye,erie,2026,1,ON,gill_net"


def harvest_of(column, *cells, delimiter=","):
    rows = (
        f"{key.replace(',', delimiter)}{delimiter}{cell}"
        for key, cell in zip((OHIO, ONTARIO), cells, strict=False)
    )
    return "\n".join([f"{KEYS},{column}".replace(",", delimiter), *rows])


def as_workbook(rows, change=None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if change:
        change(book)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("column", "cell", "kg"),
    [("Harvest (tonnes)", "1.1", 1100), ("harvest_lb", "1000", 453.59237), ("HarvestKg", "5", 5)],
)
def test_the_heading_gives_the_unit(load, column, cell, kg):
    row = load(harvest=harvest_of(column, cell)).tables["harvest"].row(0, named=True)
    assert (row["harvest_kg"], row["harvest_lb"]) == pytest.approx((kg, kg / 0.45359237), rel=1e-15)
    assert row["harvest_fish"] is None
    assert row["source"] == "harvest.csv, row 2"


@pytest.mark.parametrize(
    ("column", "cells", "delimiter", "first"),
    [
        ("harvest_kg", ('"1,234"', "12.5"), ",", 1234),
        ("harvest_kg", ('"1,234"', '"12,5"'), ",", 1.234),
        ("harvest_kg", ("1,234", "1,234,567"), "\t", 1234),
        ("harvest_kg", ("1.234", "0,125"), ";", 1234),
        ("harvest_kg", ("1.234", "7"), ",", 1.234),
        ("harvest_kg", ("1 234,5", "7"), ";", 1234.5),
        ("harvest_fish", ('"1,234"', "7"), ",", 1234),
    ],
)
def test_the_rest_of_the_file_settles_a_separator(load, column, cells, delimiter, first):
    harvest = load(harvest=harvest_of(column, *cells, delimiter=delimiter)).tables["harvest"]
    assert harvest[column][0] == first


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            harvest_of("harvest_kg", '"1,234"', "7"),
            "row 2, column 'harvest_kg': '1,234' could be 1.234 or 1234",
        ),
        (harvest_of("harvest_fish", "1.234", delimiter=";"), "'1.234' could be 1.234 or 1234"),
        (
            harvest_of("harvest_kg", "1.5", "2,5", delimiter=";"),
            "'2,5' is written with a decimal comma",
        ),
        (harvest_of("harvest_kg", "1,234"), "row 2: there are more cells than headings"),
        (
            harvest_of("harvest_kg,harvest_lb", "7,", "1,234,"),
            "row 3: there are more cells than headings",
        ),
        (
            harvest_of("harvest_kg", "1", "about 5"),
            "row 3, column 'harvest_kg': 'about 5' is not a number",
        ),
        (harvest_of("harvest_kg", "1", "1e999"), "'1e999' is not a number"),
        (
            harvest_of("harvest_kg", "1") + "\nwalleye,erie,2026,Total,,,1",
            "row 3, column 'management_unit': 'Total' marks a total",
        ),
        (
            harvest_of("harvest_kg", "1") + "\nTotal,,,,,,1",
            "row 3, column 'species': 'Total' marks a total",
        ),
        (harvest_of("harvest_kg", "1") + "\nwalleye", "row 3, column 'year': the cell is empty"),
        (harvest_of("harvest_kg,note", '1,"open', "2,x"), "row 2: a quotation mark is opened here"),
        (harvest_of("harvest_kg", "1") + "\npike,foo,20x6,,,,3OO", "row 3, column 'year': '20x6'"),
        (harvest_of("harvest_kg", "1") + "\na,b,c,d,e,f,g", "row 3, column 'year': 'c'"),
        (harvest_of("harvest_tons", "1"), "is not in a unit that is known"),
        (harvest_of("harvest", "1"), "'harvest' does not say its unit"),
        (harvest_of("Harvest (thousands)", "1"), "is not in whole units"),
        (harvest_of("harvest_kg,Harvest kg", "1,1"), "both give harvest_kg"),
        (harvest_of("harvest_kg,harvest_t", "5000,7"), "'harvest_kg' and 'harvest_t' disagree"),
        (harvest_of("harvest_kg", "1").replace("species", "speces"), "Did you mean 'species'?"),
        (harvest_of("harvest_kg", "1").replace("OH", "Ontario (a)"), "Did you mean 'ON'?"),
        (harvest_of("harvest_kg", "1").replace("OH", "0H"), "Did you mean 'OH'?"),
        (harvest_of("harvest_kg", "1").replace("2026", "26"), "'26' is too early"),
        ("species,lake,harvest_kg\nwalleye,erie,1", "there is no column 'year'"),
        (f"{OHIO},1", "no row near the top has the headings of harvest"),
        ("", "the file is empty"),
    ],
)
def test_what_is_doubtful_is_refused_with_its_place(refusal, text, message):
    refused = refusal(harvest=text)
    assert refused.startswith("harvest.csv")
    assert message in refused


def test_ages_as_columns(load):
    wide = load(
        harvest_at_age=f"{KEYS},Age 2,3,6+,7+,Total\n{OHIO},10,20,--,5,35\n{ONTARIO},1,2,3,,6"
    )
    assert wide.tables["harvest_at_age"][
        "agency", "age", "is_plus_group", "harvest_fish"
    ].rows() == [
        *(("OH", 2, False, 10), ("OH", 3, False, 20), ("OH", 7, True, 5)),
        *(("ON", 2, False, 1), ("ON", 3, False, 2), ("ON", 6, True, 3)),
    ]
    assert any("'Total'" in warning for warning in wide.warnings)


def test_a_column_that_is_nearly_an_age_is_never_dropped(load, refusal):
    ages = load(harvest_at_age=f"{KEYS},2.0,X3,age_4_plus\n{OHIO},1,2,3").tables["harvest_at_age"]
    assert ages["age"].to_list() == [2, 3, 4]
    refused = refusal(harvest_at_age=f"{KEYS},2,3 and older\n{OHIO},1,2")
    assert "'3 and older' is not one age" in refused


def test_a_plus_sign_marks_the_plus_group(load, refusal):
    text = f"{KEYS},age,harvest_fish\n{OHIO},6,1\n{OHIO},7+,2"
    assert load(harvest_at_age=text).tables["harvest_at_age"]["is_plus_group"].to_list() == [
        False,
        True,
    ]
    assert "Only the oldest age" in refusal(harvest_at_age=f"{text}\n{OHIO},8,2")
    assert "several ages" in refusal(
        survey_index="species,series,year,age,value\nwalleye,a,2026,2+,1"
    )


@pytest.mark.parametrize(
    "text",
    [
        *("2023-11-05", "2023/11/5", "20231105", "5 Nov 2023", "05-Nov-23", "Nov. 5, 2023"),
        *("Sunday, November 5th 2023", "05NOV2023", "2023-11-05T23:30:00-06:00", "45235"),
    ],
)
def test_dates_that_need_no_settling(text):
    assert set(date_readings(text).values()) == {datetime.date(2023, 11, 5)}


@pytest.mark.parametrize(
    "text", ["2023", "Nov 2023", "2023-13-01", "31/31/2023", "5 Foo 2023", "1/2/3"]
)
def test_what_is_not_a_date(text):
    with pytest.raises(UnreadableError):
        date_readings(text)


def test_a_heading_can_give_the_order_of_a_date(load):
    text = "Date (dd/mm/yyyy),species,form,weight_kg\n03/11/2023,walleye,round,1"
    assert load(deliveries=text).tables["delivery_months"]["month"].to_list() == [
        datetime.date(2023, 11, 1)
    ]


def test_a_file_in_two_encodings_is_read_and_another_code_page_is_refused(load, refusal):
    start = "stock_id,species,lake,name\na,walleye,erie,Côté\n".encode()
    stocks = load({"stocks.csv": start + "b,walleye,erie,Côté".encode("cp1252")}).tables["stocks"]
    assert stocks["name"].to_list() == ["Côté", "Côté"]
    russian = "b,walleye,erie,\u0421\u0443\u0434\u0430\u043a".encode("cp1251")
    assert "line 3: this is not UTF-8" in refusal({"stocks.csv": start + russian})


WORKBOOK = [
    [*KEYS.split(","), "harvest_kg"],
    ["walleye", "erie", 2026, 1, "OH", "sport", 1 / 3],
    ["walleye", "erie", 2026, 2, "OH", "sport", 1.234],
]


def test_a_merged_label_holds_for_each_row_and_numbers_keep_their_digits(load):
    content = as_workbook(WORKBOOK, lambda book: book.active.merge_cells("E2:E3"))
    harvest = load({"Harvest.XLSX": content}).tables["harvest"]
    assert harvest["agency", "harvest_kg"].rows() == [("OH", 1 / 3), ("OH", 1.234)]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda book: book.active.cell(3, 7, "#DIV/0!"), "row 3, column 'harvest_kg': '#DIV/0!'"),
        (lambda book: book.active.cell(3, 7, "=G2*2"), "a formula never calculated"),
        (lambda book: book.active.cell(3, 7, "1,234"), "could be 1.234 or 1234"),
        (lambda book: book.copy_worksheet(book.active), "all look like harvest"),
        (lambda book: book.active.cell(1_000_000, 16_000, "x"), "more than 50,000,000 cells"),
    ],
)
def test_faults_of_workbooks(refusal, change, message):
    assert message in refusal({"harvest.xlsx": as_workbook(WORKBOOK, change)})


def test_a_file_that_is_not_what_its_name_says(refusal):
    archive = io.BytesIO()
    zipfile.ZipFile(archive, "w").close()
    refused = refusal(
        {
            "harvest.csv": as_workbook(WORKBOOK),
            "effort.xlsx": "species,lake",
            "fish.parquet": "species,lake",
            "allocation.xlsx": as_workbook(WORKBOOK)[:900],
            "mean_age.xlsx": archive.getvalue(),
        }
    )
    assert "harvest.csv: this is an Excel workbook" in refused
    assert "fish.parquet: not a readable Parquet file" in refused
    assert refused.count("not a readable workbook") == 3


def test_limits(refusal, monkeypatch):
    monkeypatch.setattr(grid, "MOST_ROWS", 10)
    monkeypatch.setattr(sheets, "MOST_UNPACKED_BYTES", 100)
    assert "more than 10 rows" in refusal(harvest=harvest_of("harvest_kg", "1\n" * 200))
    assert "100 bytes when unpacked" in refusal({"harvest.xlsx": as_workbook(WORKBOOK)})
    assert "more than 1,000 columns" in refusal(harvest=harvest_of("x," * 1000 + "harvest_kg"))


@pytest.mark.parametrize("label", ["All gears", "Both", "Total harvest", "Gears combined"])
def test_a_pool_is_not_taken_for_a_new_code(refusal, label):
    pool = OHIO.replace("sport", label)
    assert f"'{label}' marks a total" in refusal(harvest=f"{KEYS},harvest_fish\n{OHIO},5\n{pool},5")


def test_a_total_row_is_one_problem(refusal):
    message = refusal(harvest=f"{KEYS},harvest_fish\n{OHIO},5\nTotal,,,,,,5")
    assert len(message.splitlines()) == 1


@pytest.mark.parametrize(
    ("words", "is_scaled"),
    [
        ("Table 2. Harvest (thousands of fish)", True),
        ("Harvest in 2026 ('000s)", True),
        ("Harvest x 1000", True),
        ("Harvest since 2000 was 1 265 000 fish", False),
    ],
)
def test_a_title_or_note_in_thousands_is_pointed_out(load, words, is_scaled):
    table = harvest_of("harvest_fish", 1265)
    sheet = as_workbook([[words], *(line.split(",") for line in table.splitlines())])
    for files in (
        {"harvest.csv": f"{words}\n{table}"},
        {"harvest.csv": f"{table}\n\n{words}"},
        {"harvest.xlsx": sheet},
    ):
        folder = load(files)
        assert folder.tables["harvest"]["harvest_fish"].to_list() == [1265]
        assert any("thousands or millions" in each for each in folder.warnings) == is_scaled


def test_effort_in_thousands_is_refused(refusal):
    effort = f"{KEYS},effort,effort_unit\n{OHIO},1641,thousand hours"
    assert "'thousand hours' is not a whole unit" in refusal(effort=effort)


def test_plain_hours_are_angler_hours_except_in_ontario(load):
    effort = f"{KEYS},effort,effort_unit\n{OHIO},9,Hours\n{OHIO.replace('OH', 'ON')},9,Hours"
    assert load(effort=effort).tables["effort"]["effort_unit"].to_list() == [
        "angler_hours",
        "hours",
    ]


def test_a_sheet_that_is_not_read_is_named(load):
    def add_a_year(book):
        book.active.title = "harvest"
        book.copy_worksheet(book.active).title = "harvest 2025"
        book.create_sheet("Sheet3")

    rows = [line.split(",") for line in harvest_of("harvest_fish", 5).splitlines()]
    (warning,) = load({"harvest.xlsx": as_workbook(rows, add_a_year)}).warnings
    assert "only the sheet 'harvest' is read, not 'harvest 2025'." in warning


def test_a_bad_cell_does_not_hide_the_problems_of_other_rows(refusal):
    message = refusal(
        harvest=f"{KEYS},harvest_fish\n{OHIO},1\n{OHIO},2\n{ONTARIO},x",
        assumptions="stock_id,name,value\nerie_walleye,natural_mortality,32\nerie,maturity,1",
        allocation="species,lake,year,agency,share\nwalleye,erie,2027,OH,.5\nwalleye,erie,2027,ON,x",
    )
    assert "row 2 and harvest.csv, row 3 both give" in message
    assert "natural_mortality must be from 0 to 5, not 32" in message
    assert "sum to" not in message
    assert len(message.splitlines()) == 5


def test_a_series_is_one_however_it_is_spelled(load, refusal):
    first = "species,series,year,index_value\nwalleye,Fall Trawl,2025,1\n"
    index = load(survey_index=f"{first}walleye,fall_trawl,2026,2").tables["survey_index"]
    assert index["series"].to_list() == ["Fall Trawl"] * 2
    assert "both give" in refusal(survey_index=f"{first}walleye,FALL TRAWL,2025,2")


def test_a_new_lake_is_not_split_by_its_spelling(refusal):
    rows = "species,lake,year,harvest_kg\nsauger,Lake Winnipeg,2025,1\nsauger,lake_winnipeg,2026,1"
    assert "'lake_winnipeg' is nearly the same as 'winnipeg'" in refusal(harvest=rows)


def test_an_unknown_area_of_lake_manitoba_is_pointed_out(load):
    rows = "species,lake,year,area,harvest_kg\nsauger,manitoba,2025,{},1"
    assert not load(area_harvest=rows.format("South")).warnings
    (warning,) = load(area_harvest=rows.format("Sout")).warnings
    assert "row 2: 'sout' is read as a new area" in warning


def test_an_overridden_assumption_keeps_its_unit(load):
    folder = load(assumptions="stock_id,name,value\nerie_walleye,natural_mortality,0.3")
    assert folder.tables["assumptions"]["unit"].to_list() == ["per_year"]
