import math

import polars as pl
import pytest

from tests.folder.known_truth import Survey

STRATA = "lake,stratum,area_km2\nexample,shallow,100\nexample,mid,300\nexample,deep,600"
CATCHES = {"shallow": [10, 14], "mid": [2, 4, 9], "deep": [0, 1]}


def survey(by_year, name="index_net", **columns):
    """Sets and their fish, from each year's catches by stratum. Each stratum has its own age."""
    rows = pl.DataFrame(
        {"year": year, "stratum": stratum, "count": count, "age": len(stratum)}
        for year, strata in by_year.items()
        for stratum, counts in strata.items()
        for count in counts
    ).with_columns(lake=pl.lit("example"), survey=pl.lit(name), set_id=pl.int_range(pl.len()))
    sets = rows.drop("count", "age").with_columns(pl.Series(*each) for each in columns.items())
    fish = rows.drop("stratum").with_columns(
        species=pl.lit("walleye"), length_mm=100 * pl.col("age")
    )
    return {"net_sets": sets.write_csv(), "fish": fish.write_csv()}


def design(**values):
    return pl.DataFrame({"lake": "example", **values}).write_csv()


def rate(folder, **wanted):
    wanted = {"level": "lake", "measure": "count"} | wanted
    [row] = folder.tables["survey_catch_rates"].filter(**wanted).rows(named=True)
    return row


def test_the_pacific_cod_indices_are_those_of_rs_survey(load, reference_data):
    case = reference_data / "survey_pacific_cod"
    tows = pl.read_csv(case / "tows.csv", infer_schema_length=None).with_row_index("set_id")
    tows = tows.with_columns(lake=pl.lit("sound"), species=pl.lit("pacific_cod"))
    folder = load(
        net_sets=tows["lake", "year", "set_id", "stratum"].write_csv(),
        set_catches=tows.select(
            "species", "lake", "year", "set_id", catch_kg="catch_kg_per_km2"
        ).write_csv(),
        strata=pl.read_csv(case / "strata.csv").with_columns(lake=pl.lit("sound")).write_csv(),
    )
    index = folder.tables["survey_index"]
    answers = pl.read_csv(case / "answers.csv").rows()
    assert len(answers) == 18
    for method, year, estimate, se in answers:
        ours = index.filter(series=method.replace("stratified", "index_net_weight"), year=year)
        assert ours["index_value"].item() == pytest.approx(estimate, rel=1e-8)
        assert ours["cv"].item() == pytest.approx(se / estimate, rel=1e-8)


def test_the_index_and_its_ages_and_lengths_are_weighted_by_area(load):
    folder = load(strata=STRATA, **survey({2025: CATCHES}))
    assert rate(folder)["arithmetic_mean"] == pytest.approx(1.2 + 1.5 + 0.3)
    variance = 0.01 * 8 / 2 + 0.09 * 13 / 3 + 0.36 * 0.5 / 2
    assert rate(folder)["arithmetic_se"] == pytest.approx(math.sqrt(variance))
    ages = dict(folder.tables["survey_at_age"]["age", "index_value"].rows())
    assert ages == {3: 1.5, 4: 0.3, 5: 0, 6: 0, 7: 1.2}
    assert folder.tables["survey_at_length"]["arithmetic_mean"].to_list() == [1.5, 0.3, 1.2]
    strata = folder.tables["survey_strata"].filter(measure="count")
    assert strata["stratum", "weight", "arithmetic_mean"].rows() == [
        ("deep", 0.6, 0.5),
        ("mid", 0.3, 5),
        ("shallow", 0.1, 12),
    ]


def test_without_their_areas_strata_and_soak_times_change_nothing(load):
    folder = load(**survey({2025: CATCHES}, soak_hours=[12] * 7))
    assert rate(folder)["arithmetic_mean"] == pytest.approx(40 / 7)
    assert "have a stratum, but weigh equally" in "".join(folder.warnings)
    assert "whatever their soak_hours" in "".join(folder.warnings)


@pytest.mark.parametrize(("rule", "mean"), [(None, 2.7 / 0.4), ("zero", 2.7), ("no_index", None)])
def test_an_unsampled_stratum_follows_the_stated_rule(load, rule, mean):
    folder = load(
        strata=STRATA,
        survey_designs=design(unsampled_stratum=[rule]),
        **survey({2024: CATCHES, 2025: CATCHES | {"deep": []}}),
    )
    index = folder.tables["survey_index"].filter(series="index_net_count_arithmetic")
    expected = {2024: 3, 2025: mean} if mean else {2024: 3}
    assert dict(index["year", "index_value"].rows()) == pytest.approx(expected)
    ages = folder.tables["survey_at_age"].group_by("year").agg(pl.sum("index_value"))
    assert dict(ages.rows()) == pytest.approx(expected)
    assert "has no set for deep in 2025" in "".join(folder.warnings)


def test_a_stratum_with_one_set_takes_the_variance_of_the_others(load):
    folder = load(strata=STRATA, **survey({2025: CATCHES | {"deep": [1]}}))
    variance = 0.01 * 8 / 2 + 0.09 * 13 / 3 + 0.36 * (8 + 2 * 13) / 3
    assert rate(folder)["arithmetic_se"] == pytest.approx(math.sqrt(variance))
    assert "only one set for deep in 2025" in "".join(folder.warnings)
    apart = load(strata=STRATA, **survey({2025: {"shallow": [40], "mid": [10], "deep": [5]}}))
    assert rate(apart)["arithmetic_se"] == pytest.approx(math.hypot(0.1 * 30, 0, 0.6 * 5))


def test_a_unit_has_the_part_of_each_stratum_that_its_sets_show(load):
    folder = load(strata=STRATA, **survey({2025: CATCHES}, management_unit=[1, 1, 1, 2, 2, 2, 2]))
    units = [rate(folder, level="management_unit", management_unit=unit) for unit in (1, 2)]
    assert units[0]["arithmetic_mean"] == pytest.approx((100 * 12 + 100 * 2) / 200)
    assert units[1]["arithmetic_mean"] == pytest.approx((200 * 6.5 + 600 * 0.5) / 800)


def test_areas_serve_as_strata(load):
    tables = survey({2025: CATCHES})
    tables["net_sets"] = tables["net_sets"].replace("stratum", "area")
    folder = load(strata=STRATA, **tables)
    assert rate(folder)["arithmetic_mean"] == 3
    assert rate(folder, level="area", area="mid")["arithmetic_mean"] == 5


def test_a_depth_puts_a_set_in_the_stratum_that_begins_there(load, refusal):
    def by_depth(*depths):
        return survey({2025: CATCHES}, stratum=[None] * 7, depth_m=list(map(str, depths)))

    strata = """
        lake,stratum,area_km2,min_depth_m,max_depth_m
        example,shallow,100,,5
        example,mid,300,5,10
        example,deep,600,10,
    """
    assert rate(load(strata=strata, **by_depth(0, 4.9, 5, 7.5, 9, 10, 60)))["arithmetic_mean"] == 3
    message = refusal(strata=strata.replace(",,5", ",,6"), **by_depth(0, "2-3", 5, 7, 9, 10, 60))
    assert [f"row {row}," in message for row in (2, 3, 4, 5)] == [False, True, True, False]


def test_catches_are_scaled_to_the_standard_soak(load):
    tables = survey({2025: {"mid": [6, 6]}}, soak_hours=[12, 48])
    row = rate(load(survey_designs=design(standard_soak_hours=24), **tables))
    assert (row["arithmetic_mean"], row["unit"]) == (7.5, "fish_per_24_hours")


def two_agencies(**designed):
    ohio = survey({2024: CATCHES, 2025: CATCHES}, "ohio")
    ontario = survey({2025: {"north": [3, 5]}}, "ontario")
    tables = {name: ohio[name] + ontario[name].partition("\n")[2] for name in ohio}
    designs = {"survey": ["ohio", "ontario"], "combined_survey": "both", "area_km2": [None, 3000]}
    return tables | {
        "strata": STRATA.replace("lake", "survey,lake").replace("example", "ohio,example"),
        "survey_designs": design(**designs | designed),
    }


def test_surveys_are_combined_by_area_and_fishing_power(load):
    folder = load(**two_agencies(catch_factor=[None, 2]))
    both, ohio = (rate(folder, survey=name, year=2025) for name in ("both", "ohio"))
    assert both["arithmetic_mean"] == pytest.approx(0.25 * 3 + 0.75 * 8)
    assert both["arithmetic_se"] == pytest.approx(math.hypot(ohio["arithmetic_se"] / 4, 0.75 * 2))
    assert rate(folder, survey="ontario")["arithmetic_mean"] == 4
    ages = folder.tables["survey_at_age"].filter(series="both_count_arithmetic", year=2025)
    assert ages.filter(age=5)["index_value"].item() == 6
    assert "'ontario', a part of 'both', has no set for 2024" in "".join(folder.warnings)


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"strata": STRATA.replace("shallow", "shalow")}, "Did you mean 'shalow'?"),
        (survey({2025: CATCHES}, stratum=["mid", None] + ["deep"] * 5), "row 3, column 'stratum'"),
        (survey({2025: CATCHES}, "trawl"), "strata has no row for trawl"),
        ({"survey_designs": design(standard_soak_hours=24)}, "row 2, column 'soak_hours'"),
        ({"survey_designs": design(catch_factor=2)}, "applies only in a combined index"),
        (two_agencies(area_km2=None), "'ontario' has no area to weigh it by"),
        (two_agencies(combined_survey="ohio"), "a name of its own"),
        (two_agencies(standard_soak_hours=[None, 24]), "in another unit of effort"),
    ],
)
def test_a_design_that_does_not_fit_the_sets_is_refused(refusal, changed, message):
    assert message in refusal(**{"strata": STRATA, **survey({2025: CATCHES})} | changed)


def test_the_intervals_hold_a_known_density(tmp_path):
    found = Survey((20, 25, 15), 1.5).coverage(tmp_path, 200)
    assert all(0.9 <= share <= 0.99 for share in found.values()), found
