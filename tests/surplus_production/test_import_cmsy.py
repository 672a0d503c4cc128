import polars as pl
import pytest

from analysis_py.errors import DataError
from analysis_py.readers.cmsy import import_cmsy

ID = {
    "Stock": "Doré 1.a",
    "Comments": '"simulated, for a test"',
    "StartYear": 1990,
    "EndYear": 2014,
    "Resilience": "Very low",
    "r.low": 0.3,
    "r.hi": 0.8,
    "stb.low": 0.6,
    "stb.hi": 0.95,
    "int.yr": 2002,
    "intb.low": 0,
    "intb.hi": 0.4,
    "endb.low": "NA",
    "endb.hi": "NA",
    "btype": "CPUE",
    "e.creep": 0.5,
    "force.cmsy": "F",
}


@pytest.fixture
def files(tmp_path, stocks):
    """Simulated files in Latin-1, with a faulty second stock. A None leaves out an ID column."""

    def write(changes=None, edit=lambda text: text):
        catch_kg, index, _ = stocks.simulate(stocks.down_and_up)
        lines = ["Stock,yr,ct,bt", "Other,1990,lots,1"] + [
            f"{ID['Stock']},{1990 + year},{kg / 1000:.4f},{'NA' if year == 3 else f'{value:.4f}'}"
            for year, (kg, value) in enumerate(zip(catch_kg, index, strict=True))
        ]
        row = {name: str(cell) for name, cell in (ID | (changes or {})).items() if cell is not None}
        other = ["Other", *["?!"] * (len(row) - 1)]
        about = "".join(",".join(cells) + ",\r\n" for cells in (row, row.values(), other))
        (tmp_path / "catch.csv").write_text(edit("\n".join(lines) + "\n"), encoding="latin-1")
        (tmp_path / "id.csv").write_bytes(about.encode("latin-1"))
        return tmp_path / "catch.csv", tmp_path / "id.csv"

    return write


def test_settings_and_tables(files):
    tables, settings = import_cmsy(*files(), "doré 1.A")
    assert settings == {
        "model": "surplus_production",
        "stock_id": "dore_1_a_cmsy",
        "first_year": 1990,
        "last_year": 2014,
        "catch_unit": "t",
        "index": {"series": "dore_1_a_cmsy", "effort_creep_percent": 0.5},
        "priors": {
            "resilience": "very_low",
            "r": [0.3, 0.8],
            "start_depletion": [0.6, 0.95],
            "intermediate_year": 2002,
            "intermediate_depletion": [0, 0.4],
        },
    }
    assert tables["harvest"].select("year", "harvest_kg").row(0) == (1990, 9600)
    assert tables["harvest"].height == 25
    assert 1993 not in tables["survey_index"]["year"]


def test_only_stock_and_resilience_are_needed(files):
    _, settings = import_cmsy(
        *files(dict.fromkeys(ID.keys() - {"Stock", "Resilience"})), ID["Stock"]
    )
    assert settings["priors"] == {"resilience": "very_low"}


def test_creep_does_not_apply_to_biomass_and_half_a_range_is_not_used(files):
    _, settings = import_cmsy(*files({"btype": "biomass", "r.hi": "NA"}), ID["Stock"])
    assert settings["index"] == {"series": "dore_1_a_cmsy", "is_biomass": True}
    assert "r" not in settings["priors"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"btype": "None"}, "id.csv, row 2: btype is None"),
        ({"int.yr": "NA"}, "id.csv, row 2: the range intb.low to intb.hi needs its int.yr"),
        ({"stb.low": 0.99}, "id.csv, row 2, stb.low and stb.hi: a range is"),
        ({"Resilience": "Meduim"}, "Did you mean 'medium'"),
        ({"Resilience": "NA", "r.low": "NA"}, "give r.low and r.hi, or Resilience"),
        ({"EndYear": 2016}, "missing or incomplete in 2015-2016.*StartYear and EndYear"),
        ({"Stock": "Doré 1.b"}, "id.csv has no stock 'Doré 1.a'. Did you mean 'Doré 1.b'"),
    ],
)
def test_faults_in_the_id_file(files, changes, message):
    with pytest.raises(DataError, match=message):
        import_cmsy(*files(changes), ID["Stock"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",1991,", ",1990,", "row 3.*row 4: a year of 'Doré 1.a' is repeated"),
        (",1990,9.6000", ",1990,-9.6", "catch.csv, row 3, column 'ct': '-9.6' is negative"),
        (",1990,9.6000", ",1990,NA", "missing or incomplete in 1990"),
        ("Doré 1.a,2014", ",2014", "catch.csv, row 27, column 'Stock'"),
        (",ct,", ",tonnes,", "there is no column 'ct'"),
    ],
)
def test_faults_in_the_catch_file(files, old, new, message):
    with pytest.raises(DataError, match=message):
        import_cmsy(*files(edit=lambda text: text.replace(old, new)), ID["Stock"])


def test_import_then_assess(files, percid, stocks, tmp_path):
    folder, out = tmp_path / "folder", tmp_path / "estimates.csv"
    imported = percid("import", "cmsy", *files(), "--stock", ID["Stock"], "--out", folder)
    assert imported.returncode == 0, imported.stderr
    assessed = percid("assess", folder, "--retro", 1, "--out", out)
    assert assessed.returncode == 0, assessed.stderr
    estimates = pl.read_csv(out)
    msy = estimates.row(by_predicate=pl.col("label") == "msy", named=True)
    assert msy["unit"] == "t"
    assert msy["lower"] < stocks.true_msy_kg / 1000 < msy["upper"]
    assert estimates.filter(label="f_fmsy")["year"].to_list() == list(range(1990, 2015))
    assert estimates.filter(label="mohn_rho_b_bmsy").height == 1
