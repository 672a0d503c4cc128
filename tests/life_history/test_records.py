import polars as pl
import pytest

from analysis_py.analyses.biology import at_age
from analysis_py.analyses.life_history import biology_from_fish, default_settings
from analysis_py.analyses.life_history.records import latest_years, screen
from analysis_py.analyses.stock import Stock
from analysis_py.errors import DataError
from analysis_py.readers.settings_file import shipped_settings
from analysis_py.settings.life_history import Settings


def with_record(fish, **values):
    plausible = {"source": "suspect", "age": 5.0, "length_mm": 450.0, "weight_g": 900.0}
    return pl.concat([fish, pl.DataFrame([plausible | values])], how="diagonal_relaxed")


def test_natural_variation_is_not_flagged(simulate):
    assert screen(simulate(5000)).flagged.is_empty()


@pytest.mark.parametrize(
    ("values", "flag", "left_out"),
    [
        ({"age": -1.0}, "impossible_age", "age"),
        ({"length_mm": 0.0}, "impossible_length", "length_mm"),
        ({"weight_g": 0.0}, "impossible_weight", "weight_g"),
        ({"age": 99.0}, "far_older_than_the_rest", "age"),
        ({"length_mm": 4500.0}, "far_longer_than_the_rest", "length_mm"),
        ({"length_mm": 45.0}, "far_shorter_than_the_rest", "length_mm"),
        ({"length_mm": 150.0}, "length_for_age", "length_mm"),
        ({"age": 1.0, "length_mm": 650.0, "weight_g": 2700.0}, "length_for_age", "age"),
        ({"length_mm": 150.0, "weight_g": None}, "length_for_age", "age, length_mm"),
        ({"weight_g": 90.0}, "weight_for_length", "weight_g"),
    ],
)
def test_an_entry_error_is_flagged_and_only_its_value_left_out(simulate, values, flag, left_out):
    dirty = with_record(simulate(), **values)
    fish, flagged = screen(dirty)
    assert flagged.select("source", "flag", "left_out").rows() == [("suspect", flag, left_out)]
    assert fish.height == dirty.height
    used = fish.filter(source="suspect").row(0, named=True)
    given = dirty.row(-1, named=True)
    assert {name for name in used if used[name] != given[name]} == set(left_out.split(", "))


def test_flagged_values_can_be_kept(simulate):
    fish, flagged = screen(with_record(simulate(), age=99.0), leave_out_flagged=False)
    assert (fish["age"].max(), flagged["left_out"].to_list()) == (99, [None])


def test_recent_years_are_counted_from_the_last_with_ages():
    fish = pl.DataFrame({"year": [2015, 2019, 2021, 2022, 2023], "age": [3, 3, 3, 3, None]})
    assert latest_years(fish, 3)["year"].to_list() == [2019, 2021, 2022, 2023]


@pytest.mark.parametrize(
    ("species", "lake", "units", "stock_id"),
    [
        ("sauger", "manitoba", [None], "manitoba_sauger"),
        ("walleye", "erie", [None], "erie_walleye"),
        ("walleye", "erie", [1, 3], "erie_walleye"),
        ("walleye", "erie", [4], "erie_walleye_east"),
        ("walleye", "erie", [1, 4], "erie_walleye_whole_lake"),
        ("yellow_perch", "erie", [1, 2], "erie_yellow_perch"),
        ("pike", "oneida", [None], "oneida_pike"),
        ("walleye", "manitoba", [None], None),
    ],
)
def test_default_settings_name_the_stock(tables_with, species, lake, units, stock_id):
    fish = pl.DataFrame({"species": species, "lake": lake, "management_unit": units})
    defaults = default_settings(tables_with(fish=fish), shipped_settings())
    assert [each.stock_id for each in defaults] == ([stock_id] if stock_id else [])


def test_default_settings_fill_only_what_is_not_covered(tables_with):
    fish = pl.DataFrame({"species": ["walleye", "pike"], "lake": "erie"})
    own = Settings(assessment_id="erie_pike_life_history", stock_id="erie_walleye")
    (default,) = default_settings(tables_with(fish=fish), [own])
    assert (default.species, default.assessment_id) == ("pike", "erie_pike_life_history_2")
    assert Settings.model_validate_json(default.model_dump_json(exclude_unset=True)) == default


def test_fish_replace_the_assumed_weight_and_maturity_when_asked(simulate, tables_with):
    clean = simulate(3000, lake="erie")
    fish = with_record(clean, species="walleye", lake="erie", weight_g=90_000.0)
    tables = tables_with(fish=fish)
    assumed = at_age(tables, "erie_walleye", "weight_kg", [2020], [5])
    is_switch = pl.col("name") == "biology_from_fish"
    tables["assumptions"] = tables["assumptions"].with_columns(
        value=pl.when(is_switch).then(1).otherwise("value")
    )
    weight = at_age(tables, "erie_walleye", "weight_kg", [2020], [5])
    maturity = at_age(tables, "erie_walleye", "maturity", [2020], [1, 5, 7])

    assert {row["name"] for row in assumed.assumptions} == {"weight_kg"}
    assert [row["name"] for row in weight.assumptions] == ["biology_from_fish"]
    assert weight.values.item() == pytest.approx(clean.filter(age=5)["weight_g"].mean() / 1000)
    assert maturity.values[0] == pytest.approx([0, 0.5, 0.95], abs=0.08)


def test_biology_needs_enough_fish_of_the_stock(simulate):
    stock = Stock("erie_walleye", "walleye", "erie", 1, 3)
    with pytest.raises(DataError, match="biology_from_fish is 1 for 'erie_walleye'"):
        biology_from_fish(stock, simulate(lake="erie", management_unit=4))


def test_a_row_counts_for_as_many_fish_as_it_stands_for(simulate):
    fish = with_record(simulate(40), weight_g=90.0).with_columns(count=pl.int_range(pl.len()) % 3)
    repeated = pl.concat(fish.filter(pl.col("count") > copy) for copy in range(2))
    counted, listed = screen(fish), screen(repeated.with_columns(count=1))
    assert counted.fish.drop("count").equals(listed.fish.drop("count"))
    assert counted.flagged["source"].to_list() == ["suspect"]
    with pytest.raises(DataError, match="the whole catch in set_catches"):
        screen(fish.with_columns(count=1e6))
