"""The shipped set-ups, the advice, and the simulated example from deliveries to quota."""

import runpy

import duckdb
import polars as pl
import pytest

from analysis_py.paths import PROJECT
from analysis_py.readers.settings_file import shipped_settings

EXAMPLE = PROJECT / "examples" / "lake_manitoba"


@pytest.fixture(scope="module")
def set_ups():
    return {
        each.assessment_id: each
        for each in shipped_settings()
        if each.model == "surplus_production"
    }


@pytest.fixture(scope="module")
def generator():
    return runpy.run_path(str(EXAMPLE / "generate.py"))


@pytest.fixture(scope="module")
def example(build_once):
    path = build_once("lake_manitoba", "--data", EXAMPLE)
    with duckdb.connect(str(path), read_only=True) as connection:
        yield lambda query: connection.sql(query).pl()


def test_the_example_is_what_its_generator_writes(generator, tmp_path):
    generator["generate"](tmp_path)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {
        file.name: file.read_text() for file in EXAMPLE.glob("*.csv")
    }


def test_the_example_from_deliveries_to_quota(example, generator):
    fitted = example("from assessments where model = 'surplus_production' and stock_id like 'man%'")
    assert fitted.select("converged", "is_simulated").rows() == [(True, True)] * 14

    def true_msy_kg(stock_id, area=None):
        return sum(
            stock.msy_kg
            for (species, where), stock in generator["STOCKS"].items()
            if stock_id.endswith(species) and area in (None, where)
        )

    fits = example("from estimates where label = 'msy' and stock_id like 'manitoba%'")
    for row in fits.iter_rows(named=True):
        assert row["lower"] < true_msy_kg(row["stock_id"], row["area"]) < row["upper"], row

    advice = example("from msy_advice where basis = 'refit'")
    assert advice.height == 10
    assert advice["is_simulated"].all()
    msy = dict(fits.select("assessment_id", "estimate").rows())
    parts = ("north_index_net", "narrows_delivery", "south_index_net")
    summed = advice.filter(
        stock_id="manitoba_walleye", method="sum_of_areas", index_name="index_net"
    )
    assert summed["msy"].item() == pytest.approx(sum(msy[f"manitoba_walleye_{p}"] for p in parts))
    lowest = advice.group_by("stock_id").agg(pl.col("msy").min())["msy"].sum()
    quota = example("from combined_quota where basis = 'refit'")
    assert quota["advised_quota_kg"].item() == pytest.approx(lowest)
    assert lowest == pytest.approx(true_msy_kg("walleye") + true_msy_kg("sauger"), rel=0.2)
    landed = example("from fct_harvest where lake = 'manitoba' and year = 2023")["harvest_kg"].sum()
    assert quota.select("harvest_kg", "quota_in_force_kg").row(0) == pytest.approx((landed, 9000))


def test_sauger_set_ups_are_the_reports_table_2(set_ups):
    table = PROJECT / "seeds" / "manitoba_2023" / "manitoba_2023_table_2.csv"
    printed = pl.read_csv(table, null_values="NA")
    assert printed.height == 8
    for row in printed.iter_rows(named=True):
        ours = set_ups[f"manitoba_sauger_{row['area']}_{row['index_used']}"]
        assert (ours.area or "lake", ours.index_name) == (row["area"], row["index_used"])
        assert ours.first_year == row["catch_first_year"]
        assert ours.index.effort_creep_percent == row["effort_creep_pct"]
        assert ours.priors.intermediate_year == row["intermediate_year"]
        for name in ("r", "start_depletion", "intermediate_depletion", "end_depletion"):
            column = name.replace("end_", "final_")
            bounds = getattr(ours.priors, name) or (None, None)
            assert bounds == (row[f"{column}_low"], row[f"{column}_high"])


def test_the_printed_results_give_the_reports_advice(warehouse):
    assert warehouse.sql(
        """select stock_id, method, round(msy / 1000), round(harvest / 1000) from msy_advice
        where basis = 'published' and is_most_precautionary order by all"""
    ).fetchall() == [
        ("manitoba_sauger", "sum_of_areas", 90, 107),
        ("manitoba_walleye", "lowest_r_lowest_k", 875, 922),
    ]
    assert warehouse.sql(
        """select cell, printed from reconciliation
        where "table" = 'text_advice' and cell like '%/recommended/%'
            and abs(computed - printed) <= tolerance and reason is null order by printed"""
    ).fetchall() == [
        ("sauger/recommended/msy_t", 90),
        ("walleye/recommended/msy_t", 875),
        ("walleye_and_sauger/recommended/msy_t", 965),
    ]


def test_the_default_build_fits_lake_erie_and_nothing_for_lake_manitoba(warehouse):
    assert warehouse.sql(
        """select assessment_id, first_year, last_year, converged, is_indicative
        from assessments where model = 'surplus_production'"""
    ).fetchall() == [("erie_walleye_schaefer", 1976, 2004, True, True)]
    assert warehouse.sql("from msy_advice where basis = 'refit'").fetchall() == []
    ours, theirs = warehouse.sql(
        """select (catch, observed_index), (
            (select sum(harvest_fish) from fct_harvest
                where species = 'walleye' and year = 1988 and management_unit <= 3),
            (select sum(harvest) / sum(effort) from cpue
                where species = 'walleye' and year = 1988 and management_unit <= 3
                    and level = 'fishery' and gear = 'gill_net')
        ) from production_fits where year = 1988"""
    ).fetchall()[0]
    assert ours == pytest.approx(theirs)
