"""Catches that were counted whole and measured in part. All but the reference fish are invented."""

import polars as pl
import pytest
from polars.testing import assert_frame_equal

TOWS = "lake,year,set_id,swept_ha\nerie,2026,1,0.5\nerie,2026,2,0.5"
SETS = "lake,year,set_id\nerie,2026,1\nerie,2026,2"
FISH = "set_id,size_group,length_mm,weight_g,age\n1,yoy,60,2,0\n1,yoy,80,6,\n1,adult,200,90,2"
FISH += "\n1,adult,240,150,3\n2,adult,210,100,"
CATCHES = "set_id,size_group,catch_fish,catch_kg\n1,YOY,500,\n1,yoy,300,\n1,adult,4,\n2.0,adult,10,"


def perch(text, lake="erie"):
    headings, *rows = text.splitlines()
    return "\n".join([f"species,lake,year,{headings}", *(f"perch,{lake},2026,{r}" for r in rows)])


def tables(fish=FISH, catches=CATCHES, sets=TOWS):
    given = {"fish": fish, "set_catches": catches}
    return {"net_sets": sets, **{name: perch(text) for name, text in given.items() if text}}


def rates(folder, column="arithmetic_mean"):
    return dict(folder.tables["survey_catch_rates"].filter(level="lake")["measure", column].rows())


def at_age(folder, year=2026):
    rows = folder.tables["survey_at_age"].filter(year=year, series="index_net_count_arithmetic")
    return dict(rows["age", "index_value"].rows())


def at_length(folder):
    rows = folder.tables["survey_at_length"].filter(level="lake")
    return dict(rows["length_mm", "arithmetic_mean"].rows())


def test_each_size_group_is_expanded_by_its_own_sample(load):
    folder = load(**tables())
    assert rates(folder) == pytest.approx({"count": 814, "weight": 800 * 0.004 + 4 * 0.12 + 1})
    assert at_age(folder) == {0: 800, 1: 0, 2: 12, 3: 2}
    assert at_length(folder) == {50: 400, 75: 400, 200: 12, 225: 2}
    assert set(folder.tables["survey_at_age"]["sample_size"]) == {3}
    assert (rates(folder, "fish")["count"], rates(folder, "fish_measured")["count"]) == (814, 5)
    assert not folder.warnings
    assert folder.tables["fish"]["count"].to_list() == [1] * 5


def test_a_tally_among_the_fish_says_the_same_as_set_catches(load):
    measured = FISH.replace("\n", ",\n").replace("age,\n", "age,Number of Fish\n") + ","
    tallied = load(**tables(f"{measured}\n1,yoy,,,,798\n1,adult,,,,2\n2,adult,,,,9", None))
    for name in ("survey_index", "survey_at_age", "survey_at_length", "survey_catch_rates"):
        assert_frame_equal(tallied.tables[name], load(**tables()).tables[name])


def test_a_row_stands_for_its_count_even_if_that_is_none(load):
    folder = load(**tables("set_id,length_mm,count\n1,400,1\n1,,24\n2,,0", None, SETS))
    assert rates(folder) == {"count": 12.5}
    assert rates(folder, "empty_sets") == {"count": 1}


def test_a_count_gives_what_repeating_the_row_gives(load):
    rows = [
        (f"{1 + mm % 2},{mm},{mm**3 / 9e4 + mm % 7 if mm % 5 else ''},{mm // 70 if mm % 3 else ''}")
        for mm in range(101, 300, 7)
    ]
    counts = [1 + number % 4 for number in range(len(rows))]
    pairs, headings = list(zip(rows, counts, strict=True)), "set_id,length_mm,weight_g,age"
    counted = load(**tables(f"{headings},count" + "".join(f"\n{r},{n}" for r, n in pairs), None))
    repeated = load(**tables(headings + "".join(f"\n{r}" * n for r, n in pairs), None))
    assert set(rates(counted)) == {"count", "weight"}
    for name in ("survey_at_age", "survey_at_length", "survey_catch_rates"):
        assert_frame_equal(counted.tables[name], repeated.tables[name])


def test_a_catch_that_was_weighed_keeps_its_weight_and_may_get_its_number(load):
    folder = load(**tables(catches=CATCHES.replace("500,", ",2").replace("10,", "10,1.5")))
    assert rates(folder) == pytest.approx({"count": 814, "weight": 3.2 + 0.48 + 1.5})
    assert "row 2: this catch was weighed but not counted" in folder.warnings[0]


def test_larvae_are_in_the_class_that_starts_at_zero(load):
    assert at_length(load(**tables("set_id,length_mm,count\n1,12,40", None))) == {0: 40}


def test_counts_alone_give_an_index(load):
    folder = load(**tables(None, "set_id,catch_fish,catch_kg\n1,30,3\n2,0,0"))
    assert rates(folder) == {"count": 30, "weight": 3}
    assert rates(folder, "empty_sets") == {"count": 1, "weight": 1}
    assert at_length(folder) == {None: 30}


def test_a_group_of_which_none_was_measured_is_counted_but_gets_no_age(load):
    folder = load(**tables(catches=f"{CATCHES}\n2,yoy,100,"))
    assert rates(folder) == {"count": 914}
    assert at_age(folder) == {0: 800, 1: None, 2: 12, 3: 2}
    assert rates(folder, "fish_unassigned") == {"count": 100}
    assert "set_catches.csv, row 6: these fish were counted but none was" in folder.warnings[-1]


def test_each_mesh_is_expanded_apart_and_the_minimum_mesh_holds(load):
    folder = load(
        net_sets="lake,year,set_id\nmanitoba,2026,1",
        fish=perch(
            "set_id,mesh_mm,length_mm,weight_g,age\n1,38,250,150,1\n1,76,400,600,3", "manitoba"
        ).replace("perch", "walleye"),
        set_catches=perch("set_id,mesh_in,catch_fish\n1,1.5,40\n1,2,7\n1,3,5", "manitoba").replace(
            "perch", "walleye"
        ),
    )
    assert rates(folder) == {"count": 52, "weight": 3}
    assert at_age(folder) == {1: 40, 2: None, 3: 5}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            tables(catches=CATCHES.replace("adult,4", "adult,1")),
            "row 4: more yellow_perch were measured (2) than set_catches counts (1)",
        ),
        (tables(FISH.replace("2,adult", "2,old")), "fish.csv, row 6: more yellow_perch were"),
        (tables(FISH.replace("yoy", "").replace("adult", "")), "row 2: of the yellow_perch of set"),
        (tables(catches="set_id,catch_fish\n1,804\n2,10"), "the sample cannot be expanded"),
        (tables(catches=f"{CATCHES}\n9,yoy,5,"), "row 6, column 'set_id': net_sets has no set '9'"),
        ({"set_catches": perch(CATCHES)}, "row 2, column 'set_id': net_sets has no set '1'"),
        (tables(catches=f"{CATCHES}\n2,yoy,,"), "row 6: the catch has neither a number nor a"),
        (tables(catches=f"{CATCHES}\n2,yoy,0,4"), "row 6: the catch has a weight but 0 fish"),
    ],
)
def test_what_cannot_be_expanded_is_refused(refusal, given, message):
    assert message in refusal(**given)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (tables(catches=CATCHES.rpartition("\n")[0]), "row 6: set_catches has no row for this"),
        (tables(catches=CATCHES.replace("10,", "10,1000")), "row 5: this catch's weight is unlike"),
        (tables(catches=CATCHES.replace("10,", "10,0")), "row 5: a catch of some fish and 0 kg"),
        (tables(catches=f"{CATCHES}\n2,yoy,,1"), "no index by count or at age in 2026"),
        (tables("set_id,length_mm,weight_g,count\n1,,50,9", None), "that of each of its fish"),
        (
            tables("set_id,length_mm\n1,200", "set_id,mesh_mm,catch_fish\n1,38,5\n1,51,5"),
            "the same share of every mesh",
        ),
    ],
)
def test_what_rests_on_an_assumption_is_named(load, given, message):
    assert any(message in each for each in load(**given).warnings)


def test_young_fish_do_not_take_the_age_of_distant_old_ones(load):
    young = "".join(f"\n1,{mm}," for mm in range(105, 131, 5))
    given = tables(f"set_id,length_mm,age{young}\n1,430,3\n2,520,5", None, SETS)
    folder = load(**given)
    assert (rates(folder)["count"], at_age(folder)) == (4, {3: 0.5, 4: 0, 5: 0.5})
    assert "fish.csv, row 2: 6 unaged yellow_perch of 100-124, 125-149 mm" in folder.warnings[0]
    # Another year shows that there are younger ages. This year's are unknown, not zero.
    given["net_sets"] += "\nerie,2025,1"
    given["fish"] += "\nperch,erie,2025,1,110,1"
    assert at_age(load(**given)) == {1: None, 2: None, 3: 0.5, 4: 0, 5: 0.5}


@pytest.mark.parametrize("code", [99, 999])
def test_the_code_for_not_aged_is_an_empty_cell_with_a_note(load, refusal, code):
    coded = load(fish=perch(FISH.replace(",\n", f",{code}\n") + str(code)))
    assert_frame_equal(coded.tables["fish"], load(fish=perch(FISH)).tables["fish"])
    assert "row 3: an age of 99 or more means not aged, so 2 ages were" in coded.warnings[0]
    at_ages = perch("series,age,index_value\ntrawl,1,5\ntrawl,99,5")
    assert "row 3: an age of 99 stands for fish that were not" in refusal(survey_at_age=at_ages)


def test_the_key_gives_the_proportions_that_fsa_gives(load, reference_data):
    """Its 1 cm classes are put in ours. A row for each length and age, with its count."""
    snapper = pl.read_csv(reference_data / "alk_snapper" / "fish.csv")
    fish = snapper.select(
        "age", set_id=1, length_mm=(pl.col("length_class_cm") - 15) * 25, count="fish"
    )
    found = at_age(load(net_sets=SETS, fish=perch(fish.write_csv()).replace("perch", "snapper")))
    answers = pl.read_csv(reference_data / "alk_snapper" / "answers.csv")
    shares = {age: rate / sum(found.values()) for age, rate in found.items() if rate}
    assert shares == pytest.approx(dict(answers["age", "proportion"].rows()), abs=1e-9)


def test_a_sample_of_real_perch_expands_to_what_all_of_them_give(load, reference_data):
    """Each project stands for a set. At most 30 of its small perch and 30 large are measured."""
    real = pl.read_csv(reference_data / "percids" / "ontario_perch_gillnet_fish.csv")
    real = real.filter(pl.col("TLEN").is_between(50, 400)).select(
        set_id="PRJ_NUM",
        size_group=pl.when(pl.col("TLEN") < 150).then(pl.lit("small")).otherwise(pl.lit("large")),
        length_mm="TLEN",
        age="AGE",
    )
    group = ("set_id", "size_group")
    sample = real.sample(fraction=1, shuffle=True, seed=1).group_by(group).head(30).write_csv()
    catches = real.group_by(group).len("catch_fish").write_csv()
    sets = real.select("set_id", lake=pl.lit("erie"), year=2026).unique().write_csv()
    whole = load(**tables(real.write_csv(), None, sets))
    expanded, alone = load(**tables(sample, catches, sets)), load(**tables(sample, None, sets))
    total = rates(whole)["count"]
    assert rates(expanded)["count"] == total > 2 * rates(alone)["count"]
    for by in (at_length, at_age):
        found = by(expanded)
        misplaced = sum(abs((found.get(key) or 0) - (rate or 0)) for key, rate in by(whole).items())
        assert misplaced / 2 < 0.1 * total
