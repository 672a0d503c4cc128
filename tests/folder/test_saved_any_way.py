"""Any valid table, saved in any of the ways that people save one, reads back the same."""

import csv
import datetime
import io
import math
import random

import polars as pl
import pytest
import xlsxwriter
from polars.testing import assert_frame_equal

from analysis_py.readers.findings import Findings
from analysis_py.readers.shipped import shipped_tables
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.reader import read_table
from analysis_py.readers.table.vocabulary import Vocabulary

SPELLINGS = {
    "species": {"walleye": ["Walleye"], "yellow_perch": ["Yellow Perch", "yellow-perch"]},
    "lake": {"erie": ["Lake Erie", "Erie"], "manitoba": ["Lake Manitoba"]},
    "agency": {"OH": ["Ohio", "ODNR"], "ON": ["Ontario", "ONT", "OMNR"], "NY": ["New York"]},
    "gear": {"gill_net": ["Gill Net", "gillnet"], "trap_net": ["Trap Nets"], "sport": ["Sport"]},
    "stock_id": {"erie_walleye": ["Erie Walleye"], "erie_perch_mu1": ["erie perch MU1"]},
}
TEXTS = ["Côté\u2019s", "A-17", "one, two; three", 'the "long" net', "007", "x"]
DATE_FORMATS = [
    *("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y/%m/%d", "%Y%m%d", "%d-%b-%y"),
    *("%B %d, %Y", "%d %b %Y", "%Y-%m-%d 00:00:00", "%m/%d/%y", "%a, %d %B %Y"),
]


def valid_value(column, draw, is_first):
    """The first row is complete, and has a fraction and a day that settle the file's style."""
    if column.allows_gaps and not is_first and draw.random() < 0.25 and column.if_empty is None:
        return None
    match column.kind:
        case Kind.CODE:
            return draw.choice(list(SPELLINGS[column.name]))
        case Kind.CHOICE:
            return draw.choice([each for each in column.choices.values() if each is not None])
        case Kind.NUMBER:
            size = min(column.most, 10 ** draw.randrange(8))
            least = math.ceil(max(column.least - 0.25, 0))
            value = round(draw.uniform(least + 0.6, max(size, least + 1)), draw.randrange(5))
            return least + 0.25 if is_first else value
        case Kind.DEGREES:
            return round(draw.uniform(-90, 90), 4)
        case Kind.GRID:
            return draw.choice(["801", "a1"])
        case Kind.DATE:
            day = 25 if is_first else draw.randrange(1, 29)
            return datetime.date(draw.randrange(1996, 2026), draw.randrange(1, 13), day)
        case Kind.TEXT:
            return draw.choice(TEXTS)
        case Kind.NAME:
            return draw.choice(["north", "south_basin"])
    return draw.randrange(
        *{Kind.YEAR: (1975, 2027), Kind.UNIT: (1, 5), Kind.AGE: (1, 12)}[column.kind]
    )


class Typist:
    """One person's habits."""

    def __init__(self, draw):
        self.draw = draw
        self.delimiter = draw.choice(",;\t")
        self.marks = draw.choice([".", ".,", ". ", ",", ",.", ",\xa0"])
        self.gap = draw.choice(["", "--", "NA", "."])
        self.case = draw.choice([str, str.upper, str.title, str.lower])
        self.date_format = draw.choice(DATE_FORMATS)

    def heading(self, name):
        return self.case(name.replace("_", self.draw.choice("_ ")))

    def cell(self, column, value):
        choose = self.draw.choice
        if value is None:
            return self.gap
        if isinstance(value, bool):
            return choose(["TRUE", "yes", "1", "Y"] if value else ["False", "no", "0", "n"])
        if column.kind in (Kind.NUMBER, Kind.DEGREES):
            return f"{value:,}".translate({ord("."): self.marks[0], ord(","): self.marks[1:]})
        if column.kind is Kind.DATE:
            return value.strftime(self.date_format)
        if column.kind is Kind.UNIT:
            return choose(["{}", "Unit {}", "MU{}", "mu {}"]).format(value)
        if column.kind is Kind.TEXT:
            return value
        others = [value[0]] if column.name == "sex" else []
        if column.kind is Kind.CODE:
            others = SPELLINGS[column.name][value]
        return self.case(choose([str(value), *others]))

    def sheet(self, columns, rows, keep_types):
        draw = self.draw
        columns = draw.sample(columns, len(columns))
        pad = draw.choice(["{}", " {}", "{} ", "\xa0{} "]).format
        lines = [[pad(self.heading(column.name)) for column in columns]]
        for row in rows:
            typed = (float, datetime.date) if keep_types else ()
            lines.append(
                [
                    row[c.name]
                    if isinstance(row[c.name], typed)
                    else pad(self.cell(c, row[c.name]))
                    for c in columns
                ]
            )
        if draw.random() < 0.5:
            position = draw.randrange(len(columns) + 1)
            for number, line in enumerate(lines):
                line.insert(position, "checked" if number else "Remarks")
        if draw.random() < 0.5:
            lines.insert(draw.randrange(1, len(lines) + 1), draw.choice([[], [""] * len(lines[0])]))
        if draw.random() < 0.5:
            lines = [["Table 2. Lake Erie, 2026; provisional"], [], *lines]
        if draw.random() < 0.5:
            lines += [[], ["Note: see the agency, in 2027"], ["* Estimated"]]
        return lines


def save_text(path, typist, lines):
    draw, text = typist.draw, io.StringIO()
    ending, quoting = draw.choice(["\n", "\r\n", "\r"]), draw.choice([0, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=typist.delimiter, lineterminator=ending, quoting=quoting)
    writer.writerows(lines)
    encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
    path.write_bytes(text.getvalue().encode(encoding))


def save_workbook(path, typist, lines):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yy", "in_memory": True}) as book:
        book.add_worksheet("About").write(0, 0, "Compiled in March")
        sheet, left = book.add_worksheet(), typist.draw.randrange(3)
        for number, line in enumerate(lines):
            sheet.write_row(number, left, line)


@pytest.mark.parametrize("name", TABLES)
def test_any_valid_table_reads_back_the_same(name, tmp_path):
    table, vocabulary = TABLES[name], Vocabulary(shipped_tables())
    for seed, ending in enumerate([".csv"] * 5 + [".xlsx", ".parquet"]):
        draw = random.Random(f"{name} {seed}")
        rows = [
            {column.name: valid_value(column, draw, number == 0) for column in table.columns}
            for number in range(draw.randrange(1, 9))
        ]
        truth = pl.DataFrame(rows, schema={column.name: column.dtype for column in table.columns})
        path, typist = tmp_path / f"{seed}{ending}", Typist(draw)
        if ending == ".parquet":
            truth.write_parquet(path)
        else:
            lines = typist.sheet(table.columns, rows, keep_types=ending == ".xlsx")
            (save_workbook if ending == ".xlsx" else save_text)(path, typist, lines)
        read = read_table(path, table, vocabulary, Findings())
        assert_frame_equal(read.drop("source"), truth, check_exact=True)
