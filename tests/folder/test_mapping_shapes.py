"""Wide tables and dBase files; and any table, however it is reshaped, through its mapping."""

import csv
import io
import json
import random
import runpy

import dbf
import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from analysis_py.paths import PROJECT
from analysis_py.readers.findings import Findings
from analysis_py.readers.folder import load_folder
from analysis_py.readers.listing import list_folder
from analysis_py.readers.mapping.entry import report_unmatched
from analysis_py.readers.mapping.reading import read_source
from analysis_py.readers.shipped import shipped_tables
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.vocabulary import Vocabulary
from tests.folder.test_mapping import entry, workbook
from tests.folder.test_saved_any_way import Typist, save_text, valid_value

# The layout of the walleye report's Table 2, with invented numbers.
REPORT = """\
"Table 2. Annual harvest (thousands of fish) of Lake Erie walleye by gear, unit, and agency"
Year,Sport Fishery,,,,,Commercial Fishery,,
,Unit 1,,,Unit 2,Unit 3,Unit 1,Unit 2,Unit 3
,OH,MI,Total,OH,OH,ON,ON,ON
2026,"1,100",150,"1,250",700,800,"2,500","1,700",500
"""
REPORT_MAPPING = entry(
    "harvest.*",
    "harvest",
    "wide: {headings: [gear, management_unit, agency], values: harvest_fish}",
    "constants: {species: walleye, lake: erie}",
    "codes: {gear: {Commercial Fishery: gill_net}}",
    "scale: {harvest_fish: 1000}",
)
REPORT_ROWS = [
    *[("sport", 1, "OH", 1_100_000), ("sport", 1, "MI", 150_000), ("sport", 2, "OH", 700_000)],
    *[("sport", 3, "OH", 800_000), ("gill_net", 1, "ON", 2_500_000)],
    *[("gill_net", 2, "ON", 1_700_000), ("gill_net", 3, "ON", 500_000)],
]
FISHNET = PROJECT / "examples" / "fishnet"


def read(folder, name):
    """A table as the mapping gives it, before any check of its meaning; and what was said."""
    findings, vocabulary = Findings(), Vocabulary(shipped_tables())
    listing = list_folder(folder, findings)
    parts = [read_source(each, TABLES[name], vocabulary, findings) for each in listing.sources]
    report_unmatched(listing.sources, findings)
    assert not findings.problems
    return pl.concat(parts), "\n".join(findings.warnings)


def report_rows(harvest):
    return harvest["gear", "management_unit", "agency", "harvest_fish"].rows()


def test_a_reports_own_table(load):
    text = REPORT.replace("MI,", "MI ^a,") + "Mean,9,9,9,9,9,9,9,9\n^a In thousands\n"
    folder = load({"mapping.yml": REPORT_MAPPING}, harvest=text)
    assert report_rows(folder.tables["harvest"]) == REPORT_ROWS
    assert folder.tables["harvest"]["source"][1] == "harvest.csv, row 5 (Sport Fishery, Unit 1, MI)"
    warnings = "\n".join(folder.warnings)
    assert "left out as totals: 'Sport Fishery, Unit 1, Total'" in warnings
    assert "left out as totals or means: row 6" in warnings
    assert "thousands" not in warnings and "add up" not in warnings


def test_the_year_may_be_headed_in_any_of_the_rows_and_in_a_workbook(make_folder):
    for place in (1, 2, 3):
        rows = list(csv.reader(io.StringIO(REPORT.replace("Year", ""))))
        rows[place][0] = "Year"
        rows[4] = [int(cell.replace(",", "")) for cell in rows[4]]
        folder = make_folder(
            {"mapping.yml": REPORT_MAPPING, "harvest.xlsx": workbook({"T2": rows})}
        )
        assert report_rows(read(folder, "harvest")[0]) == REPORT_ROWS


def test_a_column_of_remarks_is_left_out_and_named(make_folder):
    text = REPORT.replace("Fishery,,\n", "Fishery,,,Remarks\n").replace(",500\n", ",500,ice\n")
    mapping = REPORT_MAPPING.replace("table: harvest", "table: Harvest")
    rows, warnings = read(make_folder({"mapping.yml": mapping}, harvest=text), "harvest")
    assert report_rows(rows) == REPORT_ROWS
    assert "for holding no numbers: 'Remarks'" in warnings


def test_a_column_that_lacks_a_label_is_named(make_folder):
    folder = make_folder({"mapping.yml": REPORT_MAPPING}, harvest=REPORT.replace("OH,ON,", "OH,,"))
    assert (
        "('Commercial Fishery, Unit 1') has no label for its agency" in read(folder, "harvest")[1]
    )


def test_a_table_pasted_with_tabs_below_a_title_that_names_its_columns(make_folder, refusal):
    rows = csv.reader(io.StringIO(REPORT))
    files = {"mapping.yml": REPORT_MAPPING, "harvest.txt": "\n".join(map("\t".join, rows))}
    assert "Add 'decimal_mark: point'" in refusal(files)
    files["mapping.yml"] += "    decimal_mark: point\n"
    assert report_rows(read(make_folder(files), "harvest")[0]) == REPORT_ROWS


def test_without_a_mapping_a_wide_table_gets_one_message(refusal):
    (said,) = refusal(harvest=REPORT).splitlines()
    assert "wide" in said and "3 rows of headings" in said
    assert "species, lake, year, management_unit, agency, gear, harvest_fish" in said


def test_parts_that_miss_their_printed_total_are_named(make_folder):
    folder = make_folder({"mapping.yml": REPORT_MAPPING}, harvest=REPORT.replace(",150,", ",,"))
    assert (
        "row 5: the columns do not add up to 'Sport Fishery, Unit 1," in read(folder, "harvest")[1]
    )


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("MI,", "Boats,", "column 3 ('Sport Fishery, Unit 1, Boats') is not a known agency"),
        ("MI,", "OH,", "column 3 ('Sport Fishery, Unit 1, OH') repeats column 2"),
        ('"1,100"', "1,100", "column 10 has no heading"),
        (",700,", ",7oo,", "row 5, column 'Sport Fishery, Unit 2, OH': '7oo' is not a number"),
    ],
)
def test_a_wide_tables_faults(refusal, right, wrong, said):
    assert said in refusal({"mapping.yml": REPORT_MAPPING}, harvest=REPORT.replace(right, wrong))


def test_labels_written_once_and_a_row_of_headings_that_only_chooses(make_folder):
    mapping = entry(
        "t.csv",
        "harvest",
        "wide: {headings: [agency, measure], values: harvest_lb}",
        "columns: {column 1: management_unit}",
        "constants: {species: yellow_perch, lake: erie}",
        "only: {measure: Harvest}",
        "fill_down: management_unit",
        "decimal_mark: point",
    )
    text = """\
        ,,Ontario*,,Ohio,
        ,Year,Harvest,%,Harvest,%
        Unit 1,2025,"1,500",75,500,25
        ,2026,"1,800",100,--,--
        Lakewide Totals,2025,"1,500",75,500,25
        ,2026,"1,800",100,--,--
        * Processor weight
        """
    rows, _ = read(make_folder({"mapping.yml": mapping, "t.csv": text}), "harvest")
    assert rows["management_unit", "year", "agency", "harvest_lb"].rows() == [
        (1, 2025, "ON", 1500),
        (1, 2025, "OH", 500),
        (1, 2026, "ON", 1800),
    ]


def test_thousands_in_a_heading_need_a_scale(refusal):
    mapping = entry("t.csv", "effort", "columns: {Hours (thousands): effort_angler_hours}")
    text = "species,lake,year,Hours (thousands)\nwalleye,erie,2026,1600\n"
    assert "line 4: the heading 'Hours (thousands)'" in refusal(
        {"mapping.yml": mapping, "t.csv": text}
    )


def test_the_fishnet_sample_reads_as_it_was_invented():
    invented = list(
        runpy.run_path(str(FISHNET / "simulate.py"))["records"](np.random.default_rng(121))
    )
    folder = load_folder(FISHNET)
    fish = [row for name, row in invented if name == "FN125" and row[3] != "301"]
    assert folder.tables["fish"]["year", "mesh_mm", "length_mm", "weight_g", "age"].rows() == [
        (2000 + int(row[0][6:8]), int(row[2]), row[7], row[8], row[11]) for row in fish
    ]
    sexes = {"1": "male", "2": "female", "9": None}
    assert folder.tables["fish"]["sex"].to_list() == [sexes[row[9]] for row in fish]
    caught = sum(
        row[5] for name, row in invented if name == "FN123" and row[0][7] == "5" and row[3] == "331"
    )
    index = folder.tables["survey_index"].filter(
        species="yellow_perch", series="ia_001_count_arithmetic", year=2025
    )
    assert (index["index_value"].item(), folder.is_simulated) == (pytest.approx(caught / 6), True)


def test_the_examples_tows_give_the_density_that_was_counted():
    example = PROJECT / "examples" / "add_a_year"
    tows, catch = (pl.read_csv(example / f"trawl_{name}_2026.csv") for name in ("tows", "catch"))
    perch = catch.filter(pl.col("species.name") == "Yellow Perch").join(tows, on="serial")
    per_hectare = (perch["n.caught"] / perch["area.ha"]).sum() / tows.height
    index = load_folder(example).tables["survey_index"]
    assert index.filter(series="august_trawl_count_arithmetic")["index_value"].to_list() == [
        pytest.approx(per_hectare)
    ]


@pytest.mark.parametrize("dialect", ["db3", "fp", "vfp"])
def test_a_dbase_file_without_its_deleted_records_or_its_memos(tmp_path, dialect):
    fields = "SPECIES C(12); LAKE C(8); YEAR N(4,0); LENGTH_MM N(7,3); SET_ID C(9); COMMENT M"
    table = dbf.Table(str(tmp_path / "fish.dbf"), fields, dbf_type=dialect, codepage="cp850")
    with table:
        for length in (300.125, 1, None):
            table.append(("sauger", "erie", 2025, length, "Côté", "torn"))
        dbf.delete(table[1])
    for memos in (each for each in tmp_path.iterdir() if each.suffix != ".dbf"):
        memos.unlink()
    assert read(tmp_path, "fish")[0]["length_mm", "set_id", "source"].rows() == [
        (300.125, "Côté", "fish.dbf, row 1"),
        (None, "Côté", "fish.dbf, row 3"),
    ]


@pytest.mark.parametrize("kept", [0, 20, 100, 3000])
def test_a_dbase_file_that_was_cut_short(refusal, kept):
    content = (FISHNET / "FN125.DBF").read_bytes()[:kept]
    assert "fish.dbf: not a readable dBase file" in refusal({"fish.dbf": content})


class Export:
    """A valid table as some agency would keep it, and the mapping that undoes that."""

    def __init__(self, table, draw):
        self.draw, self.typist = draw, Typist(draw)
        self.columns = list(table.columns)
        self.rows = [
            {column.name: valid_value(column, draw, number == 0) for column in table.columns}
            for number in range(draw.randrange(2, 9))
        ]
        # A column with a default is never read back as empty.
        for column in (each for each in table.columns if each.if_empty is not None):
            for row in self.rows:
                row[column.name] = self.rows[0][column.name]
        self.settings = {"table": table.name, "codes": {}, "constants": {}, "scale": {}}
        self.codes = {}

    def words(self):
        return [each for each in self.columns if each.kind in (Kind.CODE, Kind.UNIT, Kind.YEAR)]

    def hold_one_constant(self):
        for column in self.words()[:1] if len(self.columns) > 3 else ():
            self.columns.remove(column)
            self.settings["constants"][column.name] = str(self.rows[0][column.name])
            for row in self.rows:
                row[column.name] = self.rows[0][column.name]

    def recode(self):
        for column in self.columns:
            if column.kind in (Kind.CODE, Kind.CHOICE, Kind.UNIT) and self.draw.random() < 0.6:
                values = dict.fromkeys(row[column.name] for row in self.rows)
                codes = {value: f"{number:03}" for number, value in enumerate(values, start=8)}
                self.codes[column.name] = codes
                self.settings["codes"][column.name] = {codes[value]: value for value in codes}

    def widen(self):
        amounts = [c for c in self.columns if c.kind is Kind.NUMBER and c.if_empty is None]
        labels = [c for c in self.columns if c in self.words() or c.kind is Kind.AGE]
        if not amounts or not labels or len(self.columns) < 5:
            return None
        value = self.draw.choice(amounts)
        labels = self.draw.sample(labels, min(len(labels), self.draw.randint(1, 2)))
        for row in self.rows:
            row |= {c.name: self.rows[0][c.name] for c in (value, *labels) if row[c.name] is None}
        self.columns = [each for each in self.columns if each not in (value, *labels)]
        self.settings["wide"] = {"headings": [c.name for c in labels], "values": value.name}
        return value, labels

    def cell(self, column, row):
        if column.name in self.codes:
            return self.codes[column.name][row[column.name]]
        return self.typist.cell(column, row[column.name])

    def lines(self, rows, wide):
        columns = self.draw.sample(self.columns, len(self.columns))
        top = [[f"F{self.columns.index(column)}.x" for column in columns]]
        body = [[self.cell(column, row) for column in columns] for row in rows]
        if wide:
            value, labels = wide
            keys = [tuple(row[label.name] for label in labels) for row in rows]
            spread = dict(zip(keys, rows, strict=True))
            top += [[""] * len(columns) for _ in labels[1:]]
            for line, label in zip(top, labels, strict=True):
                line += [self.cell(label, row) for row in spread.values()]
            for line, row, own in zip(body, rows, keys, strict=True):
                line += [self.cell(value, row) if key == own else "" for key in spread]
        return [["Export of 3 March"], *top, *body]

    def save(self, folder, wide, as_sheets):
        cut = self.draw.randrange(1, len(self.rows))
        parts = {"a": self.lines(self.rows[:cut], wide), "b": self.lines(self.rows[cut:], wide)}
        if as_sheets:
            self.settings["sheets"] = "*"
            (folder / "export.xlsx").write_bytes(workbook(parts))
        else:
            for name, lines in parts.items():
                save_text(folder / f"export_{name}.csv", self.typist, lines)
        self.settings |= {
            "columns": {f"F{n}.x": column.name for n, column in enumerate(self.columns)},
            "decimal_mark": self.typist.marks[0],
        }
        (folder / "mapping.yml").write_text(json.dumps({"files": {"export*": self.settings}}))


@pytest.mark.parametrize("name", TABLES)
def test_any_table_renamed_recoded_widened_or_split_reads_back_the_same(name, tmp_path):
    for seed in range(6):
        export = Export(TABLES[name], random.Random(f"{name} {seed}"))
        export.typist.date_format = "%d %b %Y"
        if seed % 2:
            export.hold_one_constant()
        wide = export.widen() if seed >= 2 else None
        export.recode()
        (folder := tmp_path / str(seed)).mkdir()
        export.save(folder, wide, as_sheets=seed % 3 == 0)
        schema = {column.name: column.dtype for column in TABLES[name].columns}
        truth = pl.DataFrame(export.rows, schema=schema)
        assert_frame_equal(read(folder, name)[0].drop("source"), truth, check_exact=True)
