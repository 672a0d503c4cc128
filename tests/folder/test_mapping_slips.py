"""Slips in a mapping or its files that would count a row twice, or lose or misread it."""

import pytest

from analysis_py.readers.records import delivery_files
from tests.folder.test_mapping import as_parquet, entry, workbook

LINES = "DT,SP,KG\n2026-01-05,walleye,100\n2026-01-06,walleye,200\n2026-01-07,sauger,300\n"
TOP, FISH = ["species", "lake", "length_mm"], ["sauger", "erie", 300]


@pytest.fixture(params=["small", "large"])
def any_size(request, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr(delivery_files, "LARGE_BYTES", 0)
        monkeypatch.setattr(delivery_files, "_small", None)


def landings(*settings, name="l*", weight="KG: weight_kg"):
    columns = f"columns: {{DT: date, SP: species, {weight}}}"
    return entry(name, "deliveries", columns, "constants: {lake: manitoba, form: round}", *settings)


def both(one, other):
    return one + other.removeprefix("files:\n")


def kg(folder):
    return folder.tables["harvest"]["harvest_kg"].sum()


@pytest.mark.parametrize(("name", "save"), [("l.csv", str), ("l.parquet", as_parquet)])
def test_a_total_is_left_out_whichever_column_marks_it(load, any_size, name, save):
    rows = [("a", "Total Seafoods", 1), ("b", "", 2), ("Total a", "", 10), ("a", "b TOTAL", 20)]
    rows += [("a", "Subtotal:", 40), ("a", "All", 80)]
    text = "SHED_NO,DT,BUYER_NO,SP,KG,KIND\n" + "".join(
        f"{first},2026-01-05,{third},walleye,{weight},total\n" for first, third, weight in rows
    )
    folder = load({"mapping.yml": landings("skip_totals: true"), name: save(text)})
    assert kg(folder) == 3
    assert "left out as totals" in "".join(folder.warnings)


def test_a_total_does_not_take_labels_from_above(load):
    mapping = landings("skip_totals: true", "fill_down: [date, species]")
    text = "DT,BY,SP,KG\n2026-01-05,A,walleye,100\n,B,,200\n,Total,,300\n"
    assert kg(load({"mapping.yml": mapping, "l.csv": text})) == 300


def test_two_entries_may_share_a_file_but_no_cell(load, refusal, any_size):
    walleye = landings("only: {species: walleye}", name="l.csv")
    assert "two entries" in refusal({"mapping.yml": both(landings(), walleye), "l.csv": LINES})
    apart = both(landings("only: {species: Sauger}"), walleye)
    assert kg(load({"mapping.yml": apart, "l.csv": LINES})) == 600
    columns = both(landings(), landings(name="l.csv", weight="MORE: weight_kg"))
    text = "DT,SP,KG,MORE\n2026-01-05,walleye,100,5\n"
    assert kg(load({"mapping.yml": columns, "l.csv": text})) == 105


def test_two_entries_may_not_share_a_sheet(refusal):
    book = workbook({"2026": [[*TOP, "W"], [*FISH, 250]]})
    mapping = both(
        entry("gn.xlsx", "fish", "sheets: '20*'", "columns: {W: weight_g}"),
        entry("gn*", "fish", "sheets: '2026'"),
    )
    assert "sheet '2026', row 2: two entries" in refusal({"mapping.yml": mapping, "gn.xlsx": book})


def test_a_constant_overrides_no_column_under_another_heading(load, refusal):
    text = "Waterbody,DT,SP,KG\nLake Winnipeg,2026-01-05,walleye,100\n"
    assert "lake is given here" in refusal({"mapping.yml": landings(), "l.csv": text})
    mapping = landings(weight="KG: weight_kg, Waterbody: null")
    assert kg(load({"mapping.yml": mapping, "l.csv": text})) == 100


@pytest.mark.parametrize("heading", ["LANDED_LB", "Landed (lbs)", "RNDLBS", "netTons", "WT_G"])
def test_a_heading_in_another_unit_is_refused(refusal, heading):
    mapping = landings(weight=f"{heading}: weight_kg")
    assert "another unit" in refusal(
        {"mapping.yml": mapping, "l.csv": LINES.replace("KG", heading)}
    )


@pytest.mark.parametrize(
    ("heading", "ours", "scale", "expected"),
    [
        ("LANDED_LB", "weight_lb", "", 272.155422),
        ("LANDED_LB", "weight_kg", "scale: {weight_kg: 1}", 600),
        ("Fish in kilograms", "weight_kg", "", 600),
    ],
)
def test_the_right_unit_or_a_scale_settles_it(load, heading, ours, scale, expected):
    mapping = landings(scale, weight=f"{heading}: {ours}")
    folder = load({"mapping.yml": mapping, "l.csv": LINES.replace("KG", heading)})
    assert kg(folder) == pytest.approx(expected)


@pytest.mark.parametrize("ours", ["harvest_kg", "harvest_fish"])
def test_pounds_are_neither_kilograms_nor_fish(refusal, ours):
    mapping = entry("h.csv", "harvest", f"columns: {{Harvest (lb): {ours}}}")
    text = "species,lake,year,management_unit,agency,gear,Harvest (lb)\n"
    text += "sauger,erie,2021,1,OH,sport,5"
    assert "another unit" in refusal({"mapping.yml": mapping, "h.csv": text})


def test_a_subfolders_other_files_are_named(load):
    files = {"in/l_1.csv": LINES, "in/2026.csv": LINES, "in/README.txt": "Exports"}
    warnings = load({"mapping.yml": landings(name="in/l_*"), **files}).warnings
    assert [each.partition(":")[0] for each in warnings if "no pattern" in each] == ["in/2026.csv"]


@pytest.mark.parametrize("files", [{}, {"mapping.yml": entry("fish.xlsx", "fish")}])
def test_a_hidden_year_is_named(load, files):
    years = {str(year): [[*TOP, "year"], [*FISH, year]] for year in (2026, 2025)}
    folder = load({"fish.xlsx": workbook(years, hidden=["2025"]), **files})
    assert folder.tables["fish"]["year"].to_list() == [2026]
    assert [each for each in folder.warnings if "not" in each and "'2025'" in each]


def test_a_single_sheet_gives_its_year(load):
    folder = load({"fish.xlsx": workbook({"2026": [TOP, FISH]})})
    assert folder.tables["fish"]["year"].to_list() == [2026]


def test_an_export_may_not_repeat_an_earlier_year(load, refusal):
    def files(*rows):
        top = "species,lake,year,length_mm\n"
        texts = [top + "".join(f"sauger,erie,{y},{mm}\n" for y, mm in each) for each in rows]
        return {"mapping.yml": entry("gn*", "fish"), "gn1.csv": texts[0], "gn2.csv": texts[1]}

    old, new = ([(year, mm) for mm in range(300, 305)] for year in (2025, 2026))
    assert "have the same rows of 2025" in refusal(files(old, new + old[::-1]))
    assert load(files(old, new + old[1:])).tables["fish"].height == 14


def test_deliveries_may_not_be_in_two_files(load, refusal):
    def files(one, other):
        return {"mapping.yml": landings(), "l1.csv": one, "l2.csv": other}

    short = LINES.rpartition("2026-01-07")[0]
    assert "are copies of one file" in refusal(files(short, short))
    longer = LINES + "2026-02-01,walleye,7\n"
    assert "the same deliveries of 2026-01" in refusal(files(LINES, longer))
    assert kg(load(files(LINES, LINES.replace("300", "301")))) == 1201


def test_a_slip_in_a_column_that_only_chooses_is_refused(load, refusal, any_size):
    rows = [("walleye", 1, "final"), ("walleye", 2, "fianl"), ("walleye", 4, "")]
    rows += [("walleye", 8, "draft"), ("sauger", 16, "")]
    text = "DT,SP,KG,STATUS\n" + "".join("2026-01-05,{},{},{}\n".format(*row) for row in rows)
    only = "only: {STATUS: final, species: walleye}"
    said = refusal({"mapping.yml": landings(only), "l.csv": text})
    assert "l.csv, row 3, column 'STATUS'" in said
    assert "l.csv, row 4, column 'STATUS': the cell is empty" in said
    assert "row 5" not in said
    assert "row 6" not in said
    mapping = landings(only, "codes: {STATUS: {null: draft, fianl: final}}")
    assert kg(load({"mapping.yml": mapping, "l.csv": text})) == 3
