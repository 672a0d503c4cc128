import duckdb
import pytest

from analysis_py.atomic import replacing
from analysis_py.cli.main import main
from analysis_py.errors import UsageError
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder
from analysis_py.readers.table.catalogue import FACT_TABLES

HARVEST = "species,lake,year,harvest_kg\nsauger,erie,2024,5\n"


@pytest.fixture
def run(capsys):
    """The command in this process, which saves starting Python."""
    return lambda *args: (main(list(map(str, args))), capsys.readouterr().err)


def test_templates_pass_the_check_and_never_replace_a_file(run, make_folder):
    folder = make_folder({"Harvest.tsv": HARVEST})
    assert run("init", folder)[0] == 0
    assert not (folder / "harvest.csv").exists()
    assert (folder / "effort.csv").read_text().startswith("species,lake,year")
    status, messages = run("check", folder)
    assert status == 0
    assert "Warning" not in messages


def test_exit_statuses(run, make_folder, tmp_path):
    status, messages = run("check", make_folder(harvest=HARVEST.replace("5", "five")))
    assert (status, "harvest.csv, row 2, column 'harvest_kg': 'five'" in messages) == (1, True)
    assert run("check", tmp_path / "absent")[0] == 2
    folder = make_folder(harvest=HARVEST)
    assert run("check", folder, "--out", folder)[0] == 2


@pytest.mark.parametrize("name", ["add_a_year", "whole_year"])
def test_the_clean_copy_is_a_data_folder_with_the_same_tables(run, tmp_path, name):
    example = PROJECT / "examples" / name
    assert run("check", example, "--out", tmp_path)[0] == 0
    given, copy = load_folder(example, beside_reports=True), load_folder(tmp_path)
    assert (copy.warnings, copy.is_simulated) == ((), True)
    for table in FACT_TABLES:
        assert copy.tables[table].drop("source").equals(given.tables[table].drop("source")), table


def test_the_clean_copy_gives_way_only_while_it_is_unedited(run, make_folder, tmp_path):
    out = tmp_path / "out"
    run(
        "check",
        make_folder(harvest=HARVEST, fish="species,lake,year,length_mm\nsauger,erie,2024,5"),
        "--out",
        out,
    )
    assert run("check", make_folder(harvest=HARVEST.replace("5", "6")), "--out", out)[0] == 0
    assert [each.name for each in out.glob("*.csv")] == ["harvest.csv"]
    (out / "harvest.csv").write_text("edited")
    assert run("check", make_folder(harvest=HARVEST), "--out", out)[0] == 2
    assert (out / "harvest.csv").read_text() == "edited"


def test_no_output_takes_the_place_of_a_warehouse(run, make_folder, tmp_path):
    duckdb.connect(str(kept := tmp_path / "kept.duckdb")).close()
    status, messages = run("assess", make_folder(), "--out", kept)
    assert (status, "which is a database" in messages) == (2, True)
    with pytest.raises(UsageError, match="which is a database"), replacing(kept) as partial:
        partial.write_text("a report")
