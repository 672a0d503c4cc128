"""percid init --from: a draft that marks its guesses, and is right once they are confirmed."""

import re
import tomllib

import pytest

from analysis_py.cli.main import main
from analysis_py.errors import DataError
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder
from analysis_py.readers.mapping.guessing import read_heading
from tests.folder.test_mapping import workbook
from tests.folder.test_mapping_shapes import FISHNET, REPORT, REPORT_ROWS, report_rows

EXAMPLE = PROJECT / "examples" / "add_a_year"


@pytest.fixture
def new(tmp_path):
    return tmp_path / "new"


def draft(new, *files):
    assert main(["init", str(new), "--from", *map(str, files)]) == 0
    return (new / "mapping.yml").read_text()


def confirmed(new, **answers):
    text = re.sub(r"  # GUESS.*", "", (new / "mapping.yml").read_text())
    for key, answer in answers.items():
        text = text.replace(f"{key}: FILL_IN", f"{key}: {answer}")
    (new / "mapping.yml").write_text(text)
    return load_folder(new)


def test_no_guess_is_used_until_it_is_confirmed(new, make_folder):
    text = draft(new, make_folder({"table 2.csv": REPORT}) / "table 2.csv")
    with pytest.raises(DataError) as caught:
        load_folder(new)
    assert str(caught.value).count(" is a guess (") == text.count("# GUESS") > 4
    assert re.search(r"harvest_fish: 1000 +# GUESS", text)
    assert report_rows(confirmed(new, Fishery="gill_net").tables["harvest"]) == REPORT_ROWS


def test_the_draft_of_a_raw_export_gives_the_examples_fish(new):
    draft(new, EXAMPLE / "fall_gill_net.xlsx")
    fish = confirmed(new, lake="erie", survey="fall", Developing="mature").tables["fish"]
    shown = ["species", "year", "set_id", "length_mm", "weight_g", "age", "sex", "mature", "source"]
    assert fish[shown].equals(load_folder(EXAMPLE).tables["fish"].filter(species="walleye")[shown])


def test_a_file_with_harvest_and_effort_feeds_both(new):
    text = draft(new, EXAMPLE / "creel_estimates_2026.csv")
    assert re.findall(r"table: (\w+)", text) == ["harvest", "effort"]
    assert '"creel_estimates_*.csv"' in text


@pytest.mark.parametrize(
    ("table", "heading", "ours"),
    [
        *[("fish", heading, None) for heading in ("Length", "LEN", "Wt", "Fish Weight", "MESH")],
        ("fish", "len.cm", "length_cm"),
        ("fish", "WT_KG", "weight_kg"),
        ("harvest", "Landings", None),
        ("harvest", "Landed (lbs)", "harvest_lb"),
        ("set_catches", "Catch Wt", None),
        ("deliveries", "NetWeight", None),
    ],
)
def test_a_unit_is_proposed_only_if_the_heading_says_it(table, heading, ours):
    assert read_heading(table, heading).ours == ours


@pytest.mark.parametrize("heading", ["Ager", "Gear", "FL_mm", "Fork Length (mm)", "Brood Year"])
def test_another_quantity_is_never_proposed(heading):
    assert read_heading("fish", heading) is None


def test_no_fishers_name_or_licence_reaches_the_draft_or_its_folder(new, make_folder, capsys):
    rows = [
        ["Licence", "Landing Date", "SPC", "Dress", "Wt (kg)", "Quill's share"],
        ["Quill", "2024-01-10", 334, "RD", 5, 1],
        ["Quill", "Ann Quill", "Quill", 48213, "RD", 5],
    ]
    files = {
        "tickets.csv": "\n".join(",".join(map(str, row)) for row in rows),
        "bare.csv": "Ann Quill,2024-01-10,walleye,round,5\nBo Quill,2024-01-10,walleye,round,5\n",
        "book.xlsx": workbook({"Ann Quill": rows, "Bo Quill": rows, "Sums": [["Quill", 5]]}),
    }
    text = draft(new, *make_folder(files).iterdir())
    assert text.count("table: deliveries") == 2
    assert not re.search("quill|48213", text + capsys.readouterr().err, re.IGNORECASE)
    assert [each.name for each in new.iterdir()] == ["mapping.yml"]


def test_a_mapping_that_is_there_is_kept(new, capsys):
    text = draft(new, EXAMPLE / "trawl_tows_2026.csv")
    assert draft(new, EXAMPLE / "trawl_catch_2026.csv") == text
    assert "table: set_catches" in capsys.readouterr().out


def test_fishnets_files_get_the_shipped_mapping(new):
    draft(new, *FISHNET.glob("*.DBF"))
    assert confirmed(new, lake="erie").tables["fish"].equals(load_folder(FISHNET).tables["fish"])


def test_the_fishnet_mapping_reaches_an_installed_user(new):
    settings = tomllib.loads((PROJECT / "pyproject.toml").read_text())
    packaged = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert {"examples", "examples/fishnet"} & set(packaged)
    assert main(["init", str(new), "--example", "fishnet"]) == 0
    assert load_folder(new).is_simulated
