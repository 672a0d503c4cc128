"""Errors, formulas, merged labels and limits, in each format and as various programs write them."""

import io
import re
import struct
import zipfile
from pathlib import Path

import olefile
import pytest
import xlsxwriter

ROWS = [
    ["species", "lake", "year", "management_unit", "agency", "gear", "harvest_fish"],
    ["walleye", "erie", 2026, 1, "OH", "sport", 1000],
    ["walleye", "erie", 2026, 2, "OH", "sport", 2000],
]
UNCALCULATED = "row 3, column 'harvest_fish': '=a formula never calculated'"
DIVIDED = "row 3, column 'harvest_fish': '#DIV/0!'"


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def xlsx(last_cell, is_calculated=False, restyle=lambda xml: xml, after=""):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
    with zipfile.ZipFile(content) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    xml = members["xl/worksheets/sheet1.xml"].replace('<c r="G3"><v>2000</v></c>', last_cell)
    members["xl/worksheets/sheet1.xml"] = restyle(
        xml.replace("</sheetData>", f"{after}</sheetData>")
    )
    if is_calculated:
        members["xl/workbook.xml"] = members["xl/workbook.xml"].replace('fullCalcOnLoad="1"', "")
    return {"harvest.xlsx": zipped(members)}


STYLES = {
    "plain": lambda xml: xml,
    "prefixed": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "indented": lambda xml: re.sub(r"><(?=c |f|v)", ">\n  <", xml),
    "without places": lambda xml: re.sub(r' r="\w+"', "", xml),
    "single quotes": lambda xml: xml.replace('"', "'"),
}


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('<c r="G3" t="e"><f>1/0</f><v>#DIV/0!</v></c>', DIVIDED),
        ('<c t="e" r="G3"><v>#DIV/0!</v></c>', DIVIDED),
        ('<c r="G3"><f>G2*2</f></c>', UNCALCULATED),
        ('<c r="G3"><f>G2*2</f><v/></c>', UNCALCULATED),
        ('<c r="G3"><f>G2*2</f><v>0</v></c>', UNCALCULATED),
        ('<c r="G3" t="str"><f>G2*2</f></c>', UNCALCULATED),
        ('<c r="G3"><f t="shared" si="0"/></c>', UNCALCULATED),
    ],
)
def test_a_failure_in_xlsx_is_refused_however_the_xml_is_written(refusal, cell, message, style):
    assert message in refusal(xlsx(cell, restyle=STYLES[style]))


@pytest.mark.parametrize(
    ("cell", "is_calculated", "fish"),
    [
        ('<c r="G3"><f>G2*0</f><v>0</v></c>', True, 0),
        ('<c r="G3" t="str"><f>""</f><v></v></c>', True, None),
        ('<c r="G3" t="e"><f>NA()</f><v>#N/A</v></c>', True, None),
        ('<c r="G3"><f>G2*2</f><v>2000</v></c>', False, 2000),
    ],
)
def test_a_result_that_was_calculated_is_read(load, cell, is_calculated, fish):
    harvest = load(xlsx(cell, is_calculated)).tables["harvest"]
    assert harvest["harvest_fish"].to_list() == [1000, fish]


def test_a_last_row_of_nothing_but_formulas_is_not_lost(refusal):
    row = "".join(f'<c r="{column}4"><f>{column}3</f></c>' for column in "ABCDEFG")
    refused = refusal(xlsx('<c r="G3"><v>1</v></c>', after=f'<row r="4">{row}</row>'))
    assert "row 4, column 'species': '=a formula never calculated'" in refused


@pytest.mark.parametrize("error", ["#REF!", "#NAME?", "#WERT!", "Err:502", "#####"])
@pytest.mark.parametrize("line", ["erie,2026,{},west", "erie,2026,2,{}", "{},,,"])
def test_an_error_saved_as_text_is_neither_a_name_nor_a_note(refusal, error, line):
    sets = f"lake,year,set_id,area\nerie,2026,1,west\n{line.format(error)}"
    assert f"'{error}' stands where a value should be" in refusal(net_sets=sets)


def ods_cell(value, more=""):
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return (
        f"<table:table-cell {more} office:value-type={kind}><text:p>{value}</text:p>"
        "</table:table-cell>"
    )


def ods(changed=None, after="", generator="LibreOffice/7.6"):
    cells = {
        (number, position): ods_cell(value)
        for number, row in enumerate(ROWS, start=1)
        for position, value in enumerate(row)
    } | (changed or {})
    rows = "".join(
        f"<table:table-row>{''.join(cells[number, each] for each in range(7))}</table:table-row>"
        for number in (1, 2, 3)
    )
    spaces = " ".join(
        f'xmlns:{each}="urn:{each}"' for each in ("office", "table", "text", "calcext")
    )
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "meta.xml": f"<meta:generator>{generator}</meta:generator>",
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet1">{rows}{after}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    return {"harvest.ods": zipped(members)}


def ods_formula(attributes, shown=""):
    return {
        (3, 6): f'<table:table-cell table:formula="of:=G2" {attributes}>{shown}</table:table-cell>'
    }


ZERO = 'office:value-type="float" office:value="0"'
ERROR = 'office:value-type="string" office:string-value="" calcext:value-type="error"'


@pytest.mark.parametrize(
    ("cell", "generator", "message"),
    [
        (ods_formula(ERROR, "<text:p>#DIV/0!</text:p>"), "LibreOffice", DIVIDED),
        (ods_formula(ZERO, "<text:p>#DIV/0!</text:p>"), "OpenOffice", DIVIDED),
        (ods_formula(""), "LibreOffice", UNCALCULATED),
        (ods_formula(ZERO, "<text:p>0</text:p>"), "ODFPY", UNCALCULATED),
    ],
)
def test_a_failure_in_ods_is_refused(refusal, cell, generator, message):
    assert message in refusal(ods(cell, generator=generator))


@pytest.mark.parametrize(
    ("cell", "fish"),
    [
        (ods_formula(ZERO, "<text:p>0</text:p>"), 0),
        (ods_formula("", "<text:p/>"), None),
        (ods_formula(ZERO, "<text:p>#N/A</text:p>"), None),
    ],
)
def test_a_result_in_ods_is_read(load, cell, fish):
    assert load(ods(cell)).tables["harvest"]["harvest_fish"].to_list() == [1000, fish]


def test_a_merged_label_in_ods_fills_down_and_a_number_does_not(load):
    span, covered = 'table:number-rows-spanned="2000000000"', "<table:covered-table-cell/>"
    merged = {(2, 4): ods_cell("OH", span), (2, 6): ods_cell(1000, span)}
    harvest = load(ods(merged | {(3, 4): covered, (3, 6): covered})).tables["harvest"]
    assert harvest["agency", "harvest_fish"].rows() == [("OH", 1000), ("OH", None)]


def repeated(rows, columns, value=None):
    more = f'table:number-columns-repeated="{columns}"'
    cell = f"<table:table-cell {more}/>" if value is None else ods_cell(value, more)
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


@pytest.mark.parametrize(
    ("after", "limit"),
    [
        (repeated(1_000_000, 1) + repeated(1, 91, "x"), "50,000,000 cells"),
        (repeated(1, 2_000_000_000, 1), "50,000,000 cells"),
        (repeated(4_000_000, 1, 1), "3,000,000 rows"),
        (repeated(100_000, 7, "x" * 5000), "1,000,000,000 bytes when unpacked"),
        (repeated(1, 1, '<text:s text:c="2000000000"/>'), "1,000,000,000 bytes when unpacked"),
    ],
    ids=["far cell", "wide", "long", "long text", "spaces"],
)
def test_what_an_ods_file_repeats_counts_against_the_limits(refusal, after, limit):
    assert f"more than {limit}" in refusal(ods(after=after))


def test_the_empty_rows_that_end_an_ods_sheet_do_not_count(load):
    assert load(ods(after=repeated(1_048_573, 16_384))).tables["harvest"].height == 2


def xls(result=None, is_calculated=False):
    """The file with an error in G3, or with a formula of this result in its place."""
    content = io.BytesIO((Path(__file__).parent / "cases" / "div0.xls").read_bytes())
    if result:
        with olefile.OleFileIO(content, write_mode=True) as parts:
            book = parts.openstream("Workbook").read()
            start = book.index(struct.pack("<4H", 0x205, 8, 2, 6))
            formula = struct.pack("<5H8s6xHBH", 0x06, 25, 2, 6, 15, result, 3, 0x1E, 1)
            book = (book[:start] + formula + book[start + 12 :])[: len(book)]
            if is_calculated:
                # The number of the engine takes the place of a record that means nothing here.
                book = book.replace(struct.pack("<2H", 0x5C, 112), struct.pack("<2H", 0x1C1, 112))
            parts.write_stream("Workbook", book)
    return {"harvest.xls": content.getvalue()}


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (None, DIVIDED),
        (b"\x02\0\x07\0\0\0\xff\xff", DIVIDED),
        (b"\x03\0\0\0\0\0\xff\xff", UNCALCULATED),
        (struct.pack("<d", 0), UNCALCULATED),
    ],
    ids=["error", "failed formula", "empty result", "zero result"],
)
def test_a_failure_in_xls_is_refused(refusal, result, message):
    assert message in refusal(xls(result))


@pytest.mark.parametrize(("fish", "is_calculated"), [(0, True), (2000, False)])
def test_a_result_in_xls_is_read(load, fish, is_calculated):
    harvest = load(xls(struct.pack("<d", fish), is_calculated)).tables["harvest"]
    assert harvest["harvest_fish"].to_list() == [1000, fish]


def test_a_workbook_cut_short_is_refused_in_every_format(refusal):
    for name, content in (ods() | xls() | xlsx("")).items():
        assert "not a readable workbook" in refusal({name: content[: len(content) // 3]})
