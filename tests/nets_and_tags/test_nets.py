from statistics import fmean
from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.gill_net_selectivity.key import aged_catch
from analysis_py.cli.main import main
from analysis_py.errors import DataError
from analysis_py.readers.folder import load_folder
from tests.nets_and_tags import simulated
from tests.nets_and_tags.simulated import AGES, COMMERCIAL_MM, CV, MEAN_MM, MODE_MM, run, tables_of

NETS = {"model": "gill_net_selectivity", "curve": "lognormal"}
LABELS = {
    "deviance": "net_deviance",
    "df": "net_degrees_of_freedom",
    "weight1": "net_first_weight",
    **dict.fromkeys(("mode_smallest_mesh", "mode1_smallest_mesh"), "net_mode_mm"),
    **dict.fromkeys(("sd_smallest_mesh", "sd1_smallest_mesh"), "net_sd_mm"),
    "mode2_smallest_mesh": "net_second_mode_mm",
    "sd2_smallest_mesh": "net_second_sd_mm",
}


def netting(**design):
    return simulated.netting(np.random.default_rng(1), **design)


def fitted(given, **settings):
    result = run("gill_net_selectivity", tables_of(**given), **NETS | settings)
    return result["estimates"], result["assessments"]["message"].item()


def mode(estimates):
    return estimates.filter(label="net_mode_mm", fleet="lognormal")["estimate"].item()


def lengths_at_age(mean_mm=MEAN_MM, **more):
    sizes = {"age": AGES, "length_mm": mean_mm, "length_sd_mm": CV * mean_mm}
    return pl.DataFrame({"stock_id": "pond_walleye", **sizes, "is_fork_length": False, **more})


@pytest.mark.parametrize(("case", "mm"), [("gillnet_ontario_walleye", 1), ("gillnet_sockeye", 10)])
def test_the_reference_cases(reference_data, assessed, case, mm):
    fish = pl.read_csv(reference_data / case / "catch.csv").rename({"fish": "count"})
    fish = fish.with_columns(species=pl.lit("walleye"), lake=pl.lit("pond"), year=2000)
    settings = NETS | {"length_class_mm": 20, "length_type": "fork"}
    results = assessed(fish=fish, equal=settings, mesh=settings | {"fishing_power": "mesh"})
    answers = pl.read_csv(
        reference_data / case / "answers.csv", schema_overrides={"estimate": float}
    )
    for answer in answers.filter(pl.col("quantity").is_in(list(LABELS))).to_dicts():
        ours = results[answer["power"]]["estimates"].filter(fleet=answer["curve"])
        row = ours.filter(label=LABELS[answer["quantity"]]).row(0, named=True)
        scale = mm if row["unit"] == "mm" else 1
        assert row["estimate"] == pytest.approx(scale * answer["estimate"], rel=1e-4), answer
        if answer["se"]:
            inflation = ours.filter(label="net_dispersion")["estimate"].item() ** 0.5
            assert inflation > 2
            assert row["sd"] / inflation == pytest.approx(scale * answer["se"], rel=1e-4), answer
    gang = results["equal"]["net_selectivity"].filter("is_used", pl.col("mesh_mm").is_null())
    theirs = pl.read_csv(reference_data / case / "answers_lognormal_gang.csv")
    np.testing.assert_allclose(gang["selectivity"], theirs["gang_selectivity"], rtol=1e-4)
    shares = gang["corrected_fish"] / gang["corrected_fish"].sum()
    np.testing.assert_allclose(shares, theirs["corrected_share"], rtol=1e-4)


def test_intervals_hold_the_truth():
    hits = simulated.net_study(range(4), {"by set": ({}, {"curve": "lognormal"})})
    assert all(hits.values())
    assert fmean(each for covered in hits.values() for each in covered) > 0.85


def test_the_keys_error_is_that_of_quinn_and_deriso():
    # One length class of 100 fish. Of its 10 aged fish, 3 are of age 2.
    fish = pl.DataFrame({"age": [2] * 3 + [3] * 7 + [None] * 90}).with_columns(
        set=0, year=1, gang=0, length_class=0, length_mm=300.0, catch_fish=1.0, measured_fish=1.0
    )
    aged = aged_catch(SimpleNamespace(catches=fish, key_class_mm=25))
    errors = aged.errors(aged.rows.with_columns(amount="catch_fish"), "row").filter(age=2)["error"]
    assert errors.sum() == pytest.approx(30)
    variance = ((errors - errors.mean()) ** 2).sum()
    assert variance == pytest.approx(100**2 * 0.3 * 0.7 / (10 - 1), rel=0.02)


def test_ageing_fewer_fish_widens_the_intervals_at_age():
    few, every = (
        fitted(
            {**given, "mesh_catches": given["fish"].with_columns(catch_fish=1, set_share=1)},
            commercial={"mesh_mm": COMMERCIAL_MM},
        )[0]
        .filter(age=5)
        .group_by("label")
        .agg(pl.mean("sd"))
        .sort("label")
        for given in (netting(aged_share=0.2), netting())
    )
    assert set(few["label"]) == {"corrected_index", "selectivity_at_age"}
    assert (few["sd"] > 1.3 * every["sd"]).all()


def test_effort_by_year_and_by_set_keeps_the_curve_true():
    given = netting(patchiness=0, sets=100)
    is_lost = (pl.col("mesh_mm") == 76) & ((pl.col("year") == 2020) | (pl.col("set_id") < 50))
    given["fish"] = given["fish"].filter(~is_lost)
    _, message = fitted(given)
    assert "The 76 mm mesh caught nothing in 2020" in message
    lost = [{"year": 2020}] + [{"year": y, "set_id": n} for y in (2021, 2022) for n in range(50)]
    lost = pl.DataFrame(lost).with_columns(lake=pl.lit("pond"), mesh_mm=76.2, effort=0.0)
    given["mesh_effort"] = pl.concat([given["mesh_effort"], lost], how="diagonal")
    found, message = fitted(given)
    assert "caught nothing" not in message
    assert mode(found) == pytest.approx(MODE_MM, rel=0.005)
    assert found.filter(label="net_dispersion", fleet="lognormal")["estimate"].item() < 1.3


def test_a_mesh_that_caught_nothing_counts():
    given = netting(sets=5)
    given["fish"] = given["fish"].filter(pl.col("mesh_mm") < 127)
    listed, _ = fitted(given)
    unlisted, _ = fitted(given | {"mesh_effort": given["mesh_effort"].head(-1)})
    assert mode(listed) > 1.005 * mode(unlisted)


def test_monthly_lengths_are_weighted_by_monthly_harvest():
    months = [lengths_at_age(0.8 * MEAN_MM, month=3), lengths_at_age(1.2 * MEAN_MM, month=9)]
    given = netting(patchiness=0, sets=100) | {"length_at_age": pl.concat(months)}
    for harvest, growth in (({3: 5, 9: 0}, 0.8), ({3: 1, 9: 1e6}, 1.2), ({6: 1}, 1)):
        commercial = {"mesh_mm": COMMERCIAL_MM / 2, "mesh_type": "bar", "monthly_harvest": harvest}
        found, message = fitted(given, commercial=commercial)
        truth = simulated.commercial_selectivity(growth * MEAN_MM)
        ours = found.filter(label="selectivity_at_age")["estimate"]
        np.testing.assert_allclose(ours, truth, atol=0.02)
    assert "no length in month 6" in message


def test_bar_mesh_is_noticed():
    halved = {
        name: rows.with_columns(pl.col("mesh_mm") / 2) for name, rows in netting(sets=5).items()
    }
    assert "If mesh_mm is bar mesh" in fitted(halved)[1]


def test_a_slip_in_a_length_is_named():
    given = netting(sets=5)
    slip = given["fish"].head(1).with_columns(length_mm=4500.0)
    assert "a fish of 4500 mm" in fitted(given | {"fish": given["fish"].vstack(slip)})[1]


def with_sets(given, sets=40):
    """Two strata, of which one has few sets; soaks that differ; and an empty set in each year."""
    rows = [
        {"lake": "pond", "year": year, "set_id": n, "soak_hours": 18 + n % 7}
        | {"stratum": "deep" if n < 8 else "shallow"}
        for year in given["fish"]["year"].unique()
        for n in range(sets + 1)
    ]
    return given | {
        "net_sets": pl.DataFrame(rows),
        "strata": "lake,stratum,area_km2\npond,deep,70\npond,shallow,30\n",
        "survey_designs": "lake,survey,standard_soak_hours\npond,index_net,24\n",
    }


def test_without_a_correction_the_index_is_the_surveys_own(folder_of, assessed, tmp_path):
    given = with_sets(netting(aged_share=0.1))
    is_measured = pl.int_range(pl.len()) % 50 > 0
    given["fish"] = given["fish"].with_columns(pl.when(is_measured).then("length_mm"))
    given["ageing_rules"] = "species,lake,length_class_mm\nwalleye,pond,15\n"
    given["mesh_effort"] = given["mesh_effort"].with_columns(effort=1)
    folder = folder_of(**given, nets=NETS | {"least_selectivity": 1})
    result, tables = assessed(folder)["nets"], load_folder(folder).tables
    ours = result["estimates"].filter(label="corrected_index").sort("year", "age")
    totals, series = ours.filter(pl.col("age").is_null()), "index_net_count_arithmetic"
    theirs = tables["survey_index"].filter(series=series).sort("year")
    np.testing.assert_allclose(totals["estimate"], theirs["index_value"], rtol=1e-8)
    np.testing.assert_allclose(totals["sd"] / totals["estimate"], theirs["cv"], rtol=1e-3)
    at_age = tables["survey_at_age"].filter(series=series).sort("year", "age")
    np.testing.assert_allclose(ours.drop_nulls("age")["estimate"], at_age["index_value"], atol=1e-8)
    assert "the index is too low" in result["assessments"]["message"].item()

    assert not main(["check", str(folder), "--out", str(tmp_path / "clean")])
    again = assessed(tmp_path / "clean")["nets"]["estimates"]
    np.testing.assert_allclose(again["estimate"], result["estimates"]["estimate"], rtol=1e-6)


def test_a_sample_of_each_panel_stands_for_its_counted_catch(assessed):
    given = with_sets(netting(patchiness=0))
    panel = ["species", "lake", "year", "set_id", "mesh_mm"]
    counts = given["fish"].group_by(panel).agg(catch_fish=pl.len())
    sample = given["fish"].sample(fraction=1, shuffle=True, seed=1).group_by(panel).head(3)
    found = assessed(**given | {"fish": sample, "set_catches": counts}, nets=NETS)["nets"]
    whole, raised, unraised = (
        each.filter(label="net_sd_mm", fleet="lognormal")["estimate"].item()
        for each in (fitted(given)[0], found["estimates"], fitted(given | {"fish": sample})[0])
    )
    assert raised == pytest.approx(whole, rel=0.03)
    assert unraised != pytest.approx(whole, rel=0.03)


@pytest.mark.parametrize(
    ("table", "change", "said"),
    [
        ("mesh_effort", pl.col("mesh_mm") / 2, r"fish.csv, row \d+: a fish was caught .* the bar"),
        ("mesh_effort", pl.col("effort") * 0, "gives that mesh no effort"),
        ("mesh_effort", pl.lit(1).alias("set_id"), "row 2: a set_id needs its year"),
        ("fish", pl.col("mesh_mm") / 25.4, r"fish.csv, row \d+: no gill net has a mesh of 1.49"),
        ("fish", pl.lit(None).alias("mesh_mm"), "No fish of 'pond_walleye' has a mesh_mm"),
        ("fish", pl.format("s{}", "year").alias("survey"), "Several surveys"),
        ("length_at_age", pl.lit("yes").alias("is_fork_length"), "row 2: this is fork length"),
        ("length_at_age", pl.lit(2.5).alias("month"), "a whole number from 1 to 12"),
    ],
)
def test_check_names_bad_records(folder_of, table, change, said):
    given = netting(sets=2) | {"length_at_age": lengths_at_age()}
    given[table] = given[table].with_columns(change)
    with pytest.raises(DataError, match=said):
        load_folder(folder_of(**given, nets=NETS | {"commercial": {"mesh_mm": 89}}))
