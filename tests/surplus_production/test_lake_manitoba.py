"""The shipped set-ups, the advice, and the simulated example from deliveries to quota."""

import runpy

import duckdb
import jinja2
import polars as pl
import pytest

from analysis_py.analyses.assessments import plan_assessments, run_model, settings_table
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder, shipped_tables
from analysis_py.readers.settings_file import shipped_settings

EXAMPLE = PROJECT / "examples" / "lake_manitoba"
ADVICE_MODELS = ("production_models", "msy_candidates", "msy_advice", "combined_quota")
ADVICE_MACROS = ("kg_per_lb", "sum_if_known")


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
def example(set_ups):
    """The folder's tables, and the results of the shipped set-ups on them."""
    folder = load_folder(EXAMPLE)
    tables = {**folder.tables, **shipped_tables()}
    waiting = [
        each.model_copy(update={"retrospective_peels": 0})
        for each in set_ups.values()
        if each.only_with_data
    ]
    planned = plan_assessments(waiting, [], tables, is_simulated=folder.is_simulated)
    return tables, run_model("surplus_production", settings_table(planned), tables)


def advise(warehouse, tables, results):
    """Runs the advice's SQL models on these results, which spares a second warehouse."""
    scratch = duckdb.connect()
    for name in ("published_estimates", "harvest", "allocation"):
        model = f"stg_manitoba__{name}"
        scratch.register(model, warehouse.sql(f"from staging.{model}").pl())
    for name, frame in {**results, **{f"fct_{n}": rows for n, rows in tables.items()}}.items():
        scratch.register(name, frame)
    scratch.register("dim_stock", tables["stocks"])
    macros = "".join((PROJECT / "macros" / f"{name}.sql").read_text() for name in ADVICE_MACROS)
    for model in ADVICE_MODELS:
        template = jinja2.Template(
            macros + next(PROJECT.glob(f"models/**/{model}.sql")).read_text()
        )
        query = template.render(ref=str, unbundle=lambda _, table: f"from main.{table}")
        scratch.execute(f"create table {model} as {query}".replace("from main.", "from temp.main."))
    return [scratch.sql(f"from {name} where basis = 'refit'").pl() for name in ADVICE_MODELS[2:]]


def without(results, *ids):
    return results | {
        "assessments": results["assessments"].filter(~pl.col("assessment_id").is_in(ids))
    }


def test_the_example_is_what_its_generator_writes(generator, tmp_path):
    generator["generate"](tmp_path)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {
        file.name: file.read_text() for file in EXAMPLE.glob("*.csv")
    }


def test_the_example_from_deliveries_to_quota(example, generator, warehouse):
    tables, results = example
    assert results["assessments"].select("converged", "is_simulated").rows() == [(True, True)] * 14

    def true_msy_kg(stock_id, area=None):
        return sum(
            stock.msy_kg
            for (species, where), stock in generator["STOCKS"].items()
            if stock_id.endswith(species) and area in (None, where)
        )

    fits = results["estimates"].filter(label="msy")
    for row in fits.iter_rows(named=True):
        assert row["lower"] < true_msy_kg(row["stock_id"], row["area"]) < row["upper"], row

    advice, quota = advise(warehouse, tables, results)
    assert advice.height == 10
    assert advice["is_simulated"].all()
    msy = dict(fits.select("assessment_id", "estimate").rows())
    parts = ("north_index_net", "narrows_delivery", "south_index_net")
    summed = advice.filter(
        stock_id="manitoba_walleye", method="sum_of_areas", index_name="index_net"
    )
    assert summed["msy"].item() == pytest.approx(sum(msy[f"manitoba_walleye_{p}"] for p in parts))
    lowest = advice.group_by("stock_id").agg(pl.col("msy").min())["msy"].sum()
    assert quota["advised_quota_kg"].item() == pytest.approx(lowest)
    assert lowest == pytest.approx(true_msy_kg("walleye") + true_msy_kg("sauger"), rel=0.2)
    landed = tables["harvest"].filter(year=2023)["harvest_kg"].sum()
    assert quota.select("harvest_kg", "quota_in_force_kg").row(0) == pytest.approx((landed, 9000))

    # Without a fit for every fished area there is no sum, which would be too low.
    advice, _ = advise(warehouse, tables, without(results, "manitoba_walleye_narrows_delivery"))
    assert set(advice.filter(method="sum_of_areas")["stock_id"]) == {"manitoba_sauger"}

    # Without one of its two species there is no joint quota.
    sauger = pl.col("stock_id") == "manitoba_sauger"
    for change in ({"converged": ~sauger}, {"is_indicative": sauger}):
        changed = results | {"assessments": results["assessments"].with_columns(**change)}
        advice, quota = advise(warehouse, tables, changed)
        assert set(advice["stock_id"]) == {"manitoba_walleye"}
        assert quota.is_empty()

    # A fit in tonnes is weighed against the others in kg.
    in_tonnes = pl.col("assessment_id").str.contains("south") & (pl.col("unit") == "kg")
    converted = results["estimates"].with_columns(
        pl.when(in_tonnes).then(pl.col("estimate") / 1000).otherwise("estimate"),
        unit=pl.when(in_tonnes).then(pl.lit("t")).otherwise("unit"),
    )
    _, quota = advise(warehouse, tables, results | {"estimates": converted})
    assert quota["advised_quota_kg"].item() == pytest.approx(lowest)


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
