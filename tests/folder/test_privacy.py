"""No fisher's name or licence gets out of a deliveries file, small or large. All are invented."""

import io
import itertools
import random
import subprocess
import sys

import openpyxl
import pytest

from analysis_py.errors import DataError
from analysis_py.readers.records import delivery_files, large_files
from analysis_py.readers.records.scratch import scratch_folder

NAME, LICENCE = "Quixby, Zebulon", "7788"
SECRETS = ("quixby", "zebulon", LICENCE)
LINE = {
    "date": "2023-11-25",
    "species": "walleye",
    "form": "round",
    "weight_kg": "10",
    "fisher": "Ann",
    "area": "south",
    "record_type": "delivery",
}
HEADINGS = ",".join(LINE)
FILLER = "".join(f"2023-11-25,walleye,round,10,{name},south,delivery\n" for name in "AB" * 12)


@pytest.fixture(params=["small", "large"])
def size(request, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr(delivery_files, "LARGE_BYTES", 0)
        monkeypatch.setattr(large_files, "SAMPLE_BYTES", 600)


@pytest.fixture
def said(load, caplog):
    """All that reading a folder says or keeps, having checked that it holds no secret."""

    def all_said(files=None, **tables):
        try:
            folder = load(files, **tables)
            text = "".join(
                rows.write_csv() for rows in {**folder.tables, **folder.records}.values()
            )
        except DataError as error:
            text = str(error)
        text += caplog.text
        words = text.lower()
        assert not [each for each in SECRETS if each in words], (files, tables, text)
        return text

    return all_said


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"2023-11-26,walleye,round,12,{NAME},", "row 26, column 'area': [not shown"),
        (f"2023-11-26,walleye,round,12,south,{LICENCE},", "row 26, column 'area'"),
        ("2023-11-26,walleye,round,12,,Zebulon,", "row 26, column 'area'"),
        ("Zebulon Quixby,walleye,round,12", "row 26, column 'date'"),
        (f"{LICENCE},walleye,round,12", "row 26, column 'date'"),
        (f'"{NAME} ({LICENCE})"', "row 26, column 'date'"),
        ("2023-11-26,walleye,Quixby,12,,south,", "row 26, column 'form'"),
        ("2023-11-26,walleye Quixby,round,12,,south,", "Did you mean 'walleye'?"),
        ("# Quixby landed thousands", "passed over as notes"),
    ],
)
def test_a_row_that_has_shifted_or_groups_others_is_named_but_not_shown(said, size, line, message):
    assert message in said(deliveries=f"{HEADINGS}\n{FILLER}{line}\n{FILLER}")


def test_a_fisher_is_known_in_any_column(said, size):
    filler = "Zebulon Quixby,south,2023-11-25,walleye,round,10\n" * 20
    for line in ("Ann,Zebulon Quixby", "south,Quixby", ",Quixby"):
        lines = f"fisher,area,date,species,form,weight_kg\n{filler}{line},2023-12-26,sauger,round,1"
        assert "row 22, column 'area'" in said(deliveries=lines)


def test_no_shift_lets_a_name_out_in_any_order_of_columns(said, size):
    draw = random.Random(1)
    places = {"shed": "Lundar", "gear": "gill_net", "agency": "MB", "lake": "manitoba"}
    for place, slip in itertools.product(places, ("comma", "lost cell", "swap")):
        line = {**LINE, place: places[place], "notes": ""}
        # The date and form come first, as then a shift is hardest to see.
        order = [
            "date",
            "form",
            *draw.sample(sorted(line.keys() - {"date", "form"}), len(line) - 2),
        ]
        good = "".join(",".join({**line, "fisher": n}[c] for c in order) + "\n" for n in "AB" * 9)
        cells = {**line, "fisher": NAME if slip == "comma" else "Quixby"}
        if slip == "swap":
            cells |= {"fisher": cells[place], place: "Quixby"}
        elif slip == "lost cell":
            del cells[order[order.index("fisher") - 1]]
        bad = ",".join(cells[column] for column in order if column in cells).rstrip(",")
        said(deliveries=f"{','.join(order)}\n{good}{bad}\n{good}")


@pytest.mark.parametrize(
    ("top", "message"),
    [
        (
            f"Quixby's catch, in thousands\n{HEADINGS}",
            "row 1: [not shown: it may be a name] speaks of",
        ),
        (f"{HEADINGS},Zebulon Quixby,{LICENCE},Notes", "not used: column 8, column 9, 'Notes'"),
        ("date,species,form,Quixby,Zebulon", "there is no column 'weight_kg'"),
        ("2023-11-25,walleye,round,10,Quixby,Fisher,delivery", "there is no column 'date'"),
        (HEADINGS.replace("weight_kg", "weight Quixby 000s"), "the column no. 4"),
    ],
)
def test_titles_and_headings_are_not_shown_either(said, size, top, message):
    assert message in said(deliveries=f"{top}\n{FILLER}")


@pytest.mark.parametrize(("other", "message"), [(LINE, "sheets no. 1, no. 2"), ("x", "not no. 2")])
def test_nor_is_a_sheet_for_each_fisher(said, other, message):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Quixby"
    for row in (LINE, LINE.values()):
        book.active.append(list(row))
    book.create_sheet("Zebulon").append(list(other))
    book.save(content)
    assert message in said({"deliveries.xlsx": content.getvalue()})


def test_a_column_of_names_that_is_not_read_can_shift_too(said, size):
    lines = f"{HEADINGS}\n{FILLER}2023-11-26,walleye,round,12,{NAME},"
    assert "row 26, column 'area'" in said(deliveries=lines.replace("fisher", "Permit holder"))


def test_a_new_place_is_taken_if_fishers_share_it_or_it_is_listed(load, said, size):
    def areas(**tables):
        return set(load(**tables).tables["area_harvest"]["area"])

    assert areas(deliveries=f"{HEADINGS}\n{FILLER}".replace("south", "delta")) == {"delta"}
    lone = f"{HEADINGS}\n{FILLER}2023-11-26,walleye,round,12,C,delta,"
    assert areas(deliveries=lone, sites="lake,site,area\nmanitoba,x,delta") == {"south", "delta"}
    sheds = lone.replace("area", "shed").replace("south", "Lundar").replace("delta", "Zebulon")
    assert "no area is known for a shed that only one fisher uses" in said(deliveries=sheds)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has files without a name")
def test_a_killed_run_leaves_no_copy_and_the_next_clears_its_folder(make_folder, load, monkeypatch):
    folder = make_folder({"deliveries.csv": f"{HEADINGS}\n{FILLER}".encode("utf-16")})
    cache = folder.parent / "cache"
    monkeypatch.setenv("PERCID_CACHE", str(cache))
    killed_once_copied = f"""
import os, pathlib
from analysis_py.readers import folder
from analysis_py.readers.records import delivery_files
delivery_files.LARGE_BYTES = 0
delivery_files._large = lambda *_: os._exit(9)
folder.load_folder(pathlib.Path({str(folder)!r}))"""
    assert subprocess.run([sys.executable, "-c", killed_once_copied]).returncode == 9
    [stale] = cache.glob("records-*")
    assert not any(b"walleye" in file.read_bytes() for file in stale.rglob("*") if file.is_file())
    with scratch_folder() as in_use:
        load()
        assert list(cache.glob("records-*")) == [in_use]
