import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.life_history import run
from analysis_py.errors import DataError
from analysis_py.science.life_history.loess import local_fits, loess
from analysis_py.science.life_history.year_classes import year_class_strength
from analysis_py.settings.life_history import Settings

STOCK = {"assessment_id": "test", "stock_id": "manitoba_walleye"}


def test_loess_matches_r(reference_data):
    path = reference_data / "loess" / "invented_series_span065.csv"
    x, y, default, direct, linear = pl.read_csv(path).cast(pl.Float64).to_numpy().T
    assert loess(x, y, 0.65) == pytest.approx(default, abs=1e-12)
    assert local_fits(x, y, x, 0.65)[0] == pytest.approx(direct, abs=1e-12)
    assert local_fits(x, y, x, 0.65, degree=1)[0] == pytest.approx(linear, abs=1e-12)


def test_loess_matches_r_across_gaps():
    x = np.array([1.0, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 15, 16])
    from_r = [
        0.87724685,
        0.47539109,
        0.30552265,
        0.30553366,
        0.50050862,
        0.77108755,
        0.44438121,
        0.66905511,
        1.12038526,
        1.41376067,
        1.34646106,
        1.50908915,
        1.99552254,
        2.38834866,
    ]
    assert loess(x, np.sin(1.3 * x) + x / 10, 0.65) == pytest.approx(from_r, abs=1e-8)


def test_strength_is_the_mean_z_score_along_a_cohort():
    catch = np.array([[10, 30, 7], [20, 10, 7], [30, 20, 7]], float)
    classes = year_class_strength(np.array([2010, 2011, 2012]), np.array([4, 5, 6]), catch)
    assert classes.year_classes.tolist() == [2005, 2006, 2007, 2008]
    assert classes.strength == pytest.approx([1, -1, 0, 1])
    assert classes.ages_seen.tolist() == [1, 2, 2, 1]


def simulated_survey():
    """Catch at age with a strong 2008 year class, no survey in 2016 and double effort in 2011."""
    random = np.random.default_rng(2)
    rows = [
        (year, age, sets, random.poisson(sets * 12 * 0.75**age * (4 if year - age == 2008 else 1)))
        for year, sets in ((year, 40 if year == 2011 else 20) for year in range(2009, 2024))
        for age in range(4, 11)
        if year != 2016
    ]
    table = pl.DataFrame(rows, schema=["year", "age", "sets", "caught"], orient="row")
    return table.with_columns(species=pl.lit("walleye"), lake=pl.lit("manitoba"))


def test_fish_per_set_and_the_same_survey_at_age_agree(tables_with):
    survey = simulated_survey()
    fish = (
        survey.with_columns(number=pl.int_ranges("caught"))
        .explode("number")
        .with_columns(set_id=pl.int_range(pl.len()).over("year") % pl.col("sets"))
    )
    at_age = survey.with_columns(
        series=pl.lit("nets"), index_value=pl.col("caught") / pl.col("sets")
    )
    tables = tables_with(fish=fish, survey_at_age=at_age)
    counted = run(Settings(**STOCK), tables)["year_class_strength"]
    given = run(Settings(**STOCK, year_classes={"series": "nets"}), tables)["year_class_strength"]

    assert counted["year_class"].to_list() == list(range(1999, 2020))
    assert set(counted["basis"]) == {"fish_per_set"}
    assert counted["strength"].to_numpy() == pytest.approx(given["strength"].to_numpy())
    assert counted.top_k(1, by="detrended")["year_class"].item() == 2008
    assert counted.filter(pl.col("year_class") != 2008)["strength"].max() < 0.5

    with pytest.raises(DataError, match=r"no series 'net'.*Did you mean 'nets'"):
        run(Settings(**STOCK, year_classes={"series": "net"}), tables)


def test_a_short_survey_gets_strengths_but_no_trend(tables_with):
    short = simulated_survey().filter(pl.col("year") > 2020, pl.col("age") < 6)
    tables = tables_with(survey_at_age=short.with_columns(series=pl.lit("s"), index_value="caught"))
    results = run(Settings(**STOCK, year_classes={"series": "s"}), tables)
    assert results["year_class_strength"]["trend"].to_list() == [None] * 4
    assert results["life_history_fits"]["caution"].item().startswith("no trend")


def test_catch_at_age_made_from_net_sets_is_preferred_to_counts(tables_with):
    survey = simulated_survey()
    fish = survey.with_columns(n=pl.int_ranges("caught"), survey=pl.lit("fall")).explode("n")
    at_age = survey.with_columns(
        series=pl.lit("fall_count_arithmetic"), index_value=pl.col("caught") / pl.col("sets")
    )
    counted, per_set = (
        run(Settings(**STOCK), tables_with(fish=fish, **more))["year_class_strength"]
        for more in ({}, {"survey_at_age": at_age})
    )
    assert (counted["basis"][0], per_set["basis"][0]) == ("fish", "fall_count_arithmetic")
    catch = at_age["index_value"].to_numpy().reshape(-1, 7)
    expected = year_class_strength(np.unique(survey["year"]), np.arange(4, 11), catch).strength
    assert per_set["strength"].to_numpy() == pytest.approx(expected)
    assert counted["strength"].to_numpy() != pytest.approx(expected, abs=0.1)
