"""Real data raise no doubt, and a slip put into them is caught."""

import random

import polars as pl
import pytest

from analysis_py.analyses.stock import stock_of
from analysis_py.cli.main import main
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder, shipped_tables
from analysis_py.readers.slips.amounts import amount_doubts
from analysis_py.readers.slips.doubts import Confirmations
from analysis_py.readers.slips.indices import index_doubts
from analysis_py.schemas import INPUTS
from analysis_py.units import KG_PER_LB


class AsIfTyped(dict):
    """The reports' rows, with some of them marked as a user's."""

    def __init__(self, tables, is_typed):
        super().__init__(
            (name, rows.filter(pl.col("replaced_by").is_null()).with_columns(is_from_user=is_typed))
            for name, rows in tables.items()
        )
        self.own = load_folder(None).merged.own | {
            name: rows.filter("is_from_user") for name, rows in self.items()
        }

    def doubts(self):
        stocks, none = shipped_tables()["stocks"], Confirmations(self.own["confirmed"])
        return [*amount_doubts(self, stocks, none, is_simulated=False), *index_doubts(self, none)]


def test_no_year_of_the_reports_is_doubted_as_a_users(printed):
    years = sorted({year for rows in printed.values() for year in rows["year"]})
    assert len(years) > 50
    for is_typed in (pl.lit(value=True), *(pl.col("year") == year for year in years)):
        assert AsIfTyped(printed, is_typed).doubts() == []


def test_the_reports_typed_over_themselves_pass(printed, make_folder):
    folder = make_folder()
    for name, rows in printed.items():
        in_force = rows.filter(pl.col("replaced_by").is_null())
        in_force[list(INPUTS[name].columns)].write_csv(folder / f"{name}.csv")
    warnings = load_folder(folder, beside_reports=True).warnings
    assert [each for each in warnings if "no assessment uses it" not in each] == []


def important_harvests(harvest):
    """Each stock's rows, and the place and column of those that are a twentieth of its year."""
    stocks = shipped_tables()["stocks"]
    harvest = harvest.with_columns(pl.col("harvest_kg").fill_null(KG_PER_LB * pl.col("harvest_lb")))
    for stock_id in stocks["stock_id"]:
        rows = stock_of({"stocks": stocks}, stock_id).rows(harvest).with_row_index("place")
        column = "harvest_kg" if rows["harvest_kg"].count() else "harvest_fish"
        share = pl.col(column) / pl.col(column).sum().over("year")
        has_neighbours = (pl.col("year") - pl.col("year").median()).abs() <= 40
        for place in rows.filter(share >= 0.05, has_neighbours)["place"]:
            yield rows, place, column


def is_caught(rows, place, column, factor, is_typed):
    is_it = pl.col("place") == place
    slipped = rows.with_columns(
        pl.col(column) * pl.when(is_it).then(factor).otherwise(1),
        source=pl.format("harvest.csv, row {}", "place"),
    )
    doubts = AsIfTyped({"harvest": slipped}, is_it | is_typed).doubts()
    return any(each.stops and f"harvest.csv, row {place}:" in each.message for each in doubts)


def test_any_one_important_harvest_times_or_divided_by_1000_is_caught(printed):
    chance = random.Random(12)
    cases = list(important_harvests(printed["harvest"].filter(pl.col("replaced_by").is_null())))
    assert len(cases) > 500
    for rows, place, column in chance.sample(cases, 60):
        for factor in (1000, 0.001):
            is_typed = pl.lit(chance.random() < 0.5)
            assert is_caught(rows, place, column, factor, is_typed), rows.row(place)


@pytest.mark.parametrize("example", sorted((PROJECT / "examples").glob("*/")), ids=lambda p: p.name)
def test_no_example_is_doubted(example):
    warnings = " ".join(load_folder(example, beside_reports=True).warnings)
    assert "confirmed.csv" not in warnings
    assert "_unit," not in warnings


def test_no_reference_case_is_doubted(reference_data, tmp_path, capsys):
    catch, ids = (reference_data / "cmsy_files" / name for name in ("catch.csv", "id.csv"))
    stocks = pl.read_csv(ids, infer_schema=False, encoding="utf8-lossy")["Stock"]
    asap = [path for kind in ("asap", "wham") for path in reference_data.glob(f"{kind}_*/*.dat")]
    imports = [
        *(["asap", path] for path in asap if "ASAP" in path.read_text(errors="replace")[:99]),
        *(["lowestoft", path.parent] for path in reference_data.glob("sam_*/cn.dat")),
        *(["cmsy", catch, ids, "--stock", stock] for stock in stocks),
    ]
    imported = 0
    for number, arguments in enumerate(imports):
        out = tmp_path / str(number)
        if main(["import", *map(str, arguments), "--out", str(out)]) == 0:
            assert load_folder(out, beside_reports=True).warnings == (), arguments
            imported += 1
    assert imported >= 8, capsys.readouterr().err


@pytest.mark.parametrize("species", ["walleye", "perch"])
def test_real_fish_stop_nothing(reference_data, load, species):
    fish = pl.read_csv(
        reference_data / f"percids/ontario_{species}_gillnet_fish.csv", infer_schema=False
    )
    fish = fish.select(
        species=pl.lit(species),
        lake=pl.lit("erie"),
        year=2020,
        length_mm="TLEN",
        weight_g="RWT",
        age="AGE",
    )
    assert load(fish=fish.write_csv()).warnings == ()
