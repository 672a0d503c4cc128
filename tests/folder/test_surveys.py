import math
import statistics

import polars as pl
import pytest

SETS = """
lake,date,set_id,site
manitoba,2023-09-04,A,Lundar
manitoba,2023-09-05,B,Whitemud
manitoba,2023-09-06,C,Steep Rock
manitoba,2023-09-07,Empty,Manipogo
"""
FISH = """
species,lake,year,set_id,mesh_mm,length_mm,weight_g,age
walleye,manitoba,2023,A,51,305,250,2
walleye,manitoba,2023,A,76,410,700,3
walleye,manitoba,2023,a,95,420,800,5
walleye,manitoba,2023,B,76,415,750,
walleye,manitoba,2023,C,76,600,2000,
sauger,manitoba,2023,C,64,350,400,4
"""


def rate(folder, **wanted):
    rows = folder.tables["survey_catch_rates"].filter(
        **{"species": "walleye", "level": "lake", **wanted}
    )
    assert rows.height == 1
    return rows.row(0, named=True)


def test_empty_sets_count_in_both_means(load):
    folder = load(net_sets=SETS, fish=FISH)
    counts = [3, 1, 1, 0]
    logs = [math.log(count + 1) for count in counts]
    row = rate(folder, measure="count")
    assert (row["sets"], row["empty_sets"], row["arithmetic_mean"]) == (4, 1, 1.25)
    assert row["arithmetic_se"] == pytest.approx(statistics.stdev(counts) / 2)
    assert row["geometric_mean"] == pytest.approx(16**0.25 - 1)
    assert row["geometric_se"] == pytest.approx(16**0.25 * statistics.stdev(logs) / 2)
    index = dict(
        folder.tables["survey_index"].filter(species="sauger")["series", "index_value"].rows()
    )
    assert index["index_net_count_arithmetic_north"] == 0.5
    assert index["index_net_count_arithmetic_south"] == 0
    assert folder.tables["fish"]["area"].to_list() == ["south"] * 4 + ["north"] * 2


def test_the_minimum_mesh_is_the_stocks_and_can_be_changed(load, refusal):
    shipped = load(net_sets=SETS, fish=FISH)
    assert rate(shipped, measure="weight")["arithmetic_mean"] == (0.7 + 0.8 + 0.75 + 2) / 4
    assert rate(shipped, measure="weight", species="sauger")["arithmetic_mean"] == 0.1
    asked = "stock_id,name,value\nmanitoba_walleye,count_index_minimum_mesh_mm,80"
    assert rate(load(net_sets=SETS, fish=FISH, assumptions=asked), measure="count")["fish"] == 1
    assert "row 4, column 'mesh_mm'" in refusal(net_sets=SETS, fish=FISH.replace(",95,", ",,"))


def test_fish_not_aged_follow_the_age_length_key(load):
    at_age = load(net_sets=SETS, fish=FISH.replace(",600,", ",480,")).tables["survey_at_age"]
    lake = at_age.filter(species="walleye", series="index_net_count_arithmetic")
    # Both unaged fish are nearest to the class that holds one 3-year-old and one 5-year-old.
    assert lake["age", "index_value"].rows() == [(2, 1 / 4), (3, 2 / 4), (4, 0), (5, 2 / 4)]
    assert set(lake["sample_size"]) == {3}


def test_tows_are_per_hectare(load):
    tows = "survey,lake,year,set_id,unit,swept_m2\n"
    tows += "Trawl,erie,2026,1,MU1,5000\nTrawl,erie,2026,2,MU1,20000"
    fish = (
        "species,lake,year,set_id,length_mm\n"
        + "perch,erie,2026,1,70\n" * 3
        + "perch,erie,2026,2,70"
    )
    index = load(net_sets=tows, fish=fish).tables["survey_index"]
    row = index.filter(series="trawl_count_arithmetic").row(0, named=True)
    assert (row["index_value"], row["index_unit"], row["management_unit"]) == (
        3.25,
        "fish_per_ha",
        1,
    )
    assert not index["series"].str.contains("weight").any()


def test_a_fish_not_weighed_is_predicted_from_its_length_never_zero(load):
    lengths = range(300, 500, 10)
    weighed = "".join(f"walleye,manitoba,2023,A,76,{mm},{mm**3 / 1e5},\n" for mm in lengths)
    headings, unweighed = FISH.splitlines()[1], "walleye,manitoba,2023,B,76,600,,"
    row = rate(load(net_sets=SETS, fish=f"{headings}\n{weighed}{unweighed}"), measure="weight")
    assert row["arithmetic_mean"] == pytest.approx(sum(mm**3 / 1e8 for mm in [*lengths, 600]) / 4)
    assert row["fish_with_estimated_weight"] == 1
    too_few = load(net_sets=SETS, fish=FISH + unweighed)
    assert too_few.tables["survey_catch_rates"].filter(species="walleye", level="lake")[
        "measure"
    ].to_list() == ["count"]
    assert "no index by weight in 2023" in too_few.warnings[0]


def test_a_fish_must_belong_to_one_known_set(refusal):
    assert "row 5, column 'set_id': net_sets has no set 'Z'" in refusal(
        net_sets=SETS, fish=FISH.replace(",B,", ",Z,")
    )
    two = "survey,lake,year,set_id\nspring,manitoba,2023,A\nfall,manitoba,2023,A"
    assert "more than one survey has a set 'A'" in refusal(net_sets=two, fish=FISH)


def test_real_gill_net_records_give_the_means_that_polars_gives(load, reference_data):
    real = pl.read_csv(reference_data / "percids" / "ontario_walleye_gillnet_fish.csv")
    fish = real.select(
        species=pl.lit("walleye"),
        lake=pl.lit("ontario"),
        year=2000,
        set_id="PRJ_NUM",
        length_mm="TLEN",
        weight_g="RWT",
        age="AGE",
    )
    folder = load(
        fish=fish.write_csv(), net_sets=fish["lake", "year", "set_id"].unique().write_csv()
    )
    mean = fish.height / fish["set_id"].n_unique()
    assert rate(folder, measure="count")["arithmetic_mean"] == pytest.approx(mean)
    # Lengths under 50 mm, which are entry errors, get no age.
    assert rate(folder, measure="count")["fish_unassigned"] == 11
    aged = (fish.height - 11) / fish["set_id"].n_unique()
    assert folder.tables["survey_at_age"]["index_value"].sum() == pytest.approx(aged)


TARGETED = (
    "species,lake,year,unit,targeted_effort_km,targeted_harvest_lb,total_harvest_lb\n"
    "perch,erie,2026,1,"
)


def test_standard_effort(load):
    effort = load(targeted_effort=f"{TARGETED}1000,800,900").tables["effort"]
    assert effort["agency", "gear", "effort", "effort_unit"].rows() == [
        ("ON", "gill_net", 1125, "km")
    ]
    harvest = "species,lake,year,unit,agency,gear,harvest_lb\nperch,erie,2026,1,ON,gill_net,1200"
    assert (
        load(targeted_effort=f"{TARGETED}1000,800,", harvest=harvest).tables["effort"]["effort"][0]
        == 1500
    )


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1000,0,900", "above zero"),
        ("1000,800,", "the total harvest in"),
        ("1000,900,800", "more than the total"),
    ],
)
def test_standard_effort_that_cannot_be_worked_out(refusal, cells, message):
    assert message in refusal(targeted_effort=TARGETED + cells)


def test_an_implausible_fish_loads_with_a_warning_and_999_is_no_age(load):
    folder = load(net_sets=SETS, fish=FISH.replace("600,2000,", "600,90000,999"))
    assert "row 6: this fish's weight is unlikely" in folder.warnings[1]
    assert folder.tables["survey_at_age"]["age"].max() == 5


def test_one_survey_name_cannot_serve_two_lakes(refusal):
    assert "its own name" in refusal(net_sets=f"{SETS}erie,2023-09-04,A,", fish=FISH)
