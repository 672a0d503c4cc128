import math
import statistics

import numpy as np
import polars as pl
import pytest

from analysis_py.cli.main import main
from analysis_py.readers.folder import load_folder
from tests.folder.known_truth import Sampling

FISHERY = {"species": "walleye", "lake": "example", "year": 2025, "gear": "gill_net"}


def csv(rows, **constants):
    given = pl.DataFrame(rows)
    added = {name: pl.lit(value) for name, value in (FISHERY | constants).items()}
    return given.with_columns(**{k: v for k, v in added.items() if k not in given}).write_csv()


def rules(**values):
    return pl.DataFrame([{"species": "walleye", "lake": "example", **values}]).write_csv()


def at_age(folder, column="harvest_fish", **wanted):
    rows = folder.tables["harvest_at_age"].filter(pl.col("harvest_fish") > 0, **wanted)
    return dict(rows["age", column].rows())


def fish(*rows, **constants):
    """From (length, weight, age, count)."""
    frame = pl.DataFrame(rows, schema=["length_mm", "weight_g", "age", "count"], orient="row")
    return frame.with_columns(**{name: pl.lit(value) for name, value in constants.items()})


SMALL = [(410, 600, 3, 3), (415, 800, 4, 1), (420, 650, None, 2), (510, 1200, 5, 2)]
LARGE = [(510, 1200, 5, 1), (512, 1400, 6, 3)]
THOUSAND = csv({"harvest_fish": [1000]})


def drawn(seed, size=300):
    random = np.random.default_rng(seed)
    age = random.integers(2, 7, size)
    length = np.round(250 + 50 * age + random.normal(0, 25, size))
    weight = np.round(1e-5 * length**3 * random.lognormal(0, 0.1, size))
    rows = pl.DataFrame({"length_mm": length, "weight_g": weight, "age": age})
    return rows.with_columns(pl.when(pl.int_range(size) % 2 == 0).then("age"))


def test_the_snapper_key_is_that_of_fsa(load, reference_data):
    given = pl.read_csv(reference_data / "alk_snapper/fish.csv")
    samples = given.select("age", length_cm="length_class_cm", count="fish")
    folder = load(
        fishery_samples=csv(samples),
        harvest=csv({"harvest_fish": [1e6]}),
        ageing_rules=rules(length_class_cm=1),
    )
    answers = pl.read_csv(reference_data / "alk_snapper/answers.csv")
    for ours, theirs in (("harvest_fish", "proportion"), ("harvest_fish_se", "se")):
        expected = dict(zip(answers["age"], 1e6 * answers[theirs], strict=True))
        assert at_age(folder, ours) == pytest.approx(expected, rel=1e-8)
    p, se = answers["proportion"], answers["se"]
    [size] = set(folder.tables["harvest_at_age"]["effective_sample_size"])
    assert size == pytest.approx((p * (1 - p)).sum() / (se**2).sum())


def test_the_walleye_harvest_has_the_error_of_the_bootstrap(load, reference_data):
    case = reference_data / "harvest_at_age_walleye"
    answers = pl.read_csv(case / "answers.csv")
    # Its last class is open-ended.
    samples = pl.read_csv(case / "fish.csv").select(
        pl.col("length_mm").clip(upper_bound=599), "weight_g", "age"
    )
    folder = load(
        fishery_samples=csv(samples),
        harvest=csv({"harvest_kg": [250_000]}),
        ageing_rules=rules(length_class_mm=50, plus_age=10),
    )
    assert at_age(folder) == pytest.approx(dict(answers["age", "harvest_fish"].rows()), rel=1e-8)
    errors = at_age(folder, "harvest_fish_se")
    assert errors == pytest.approx(dict(answers["age", "se"].rows()), rel=1e-8)
    assert errors == pytest.approx(dict(answers["age", "bootstrap_se"].rows()), rel=0.05)
    assert at_age(folder, "is_plus_group") == {age: age == 10 for age in answers["age"]}


def test_a_landed_weight_becomes_fish_at_age_that_weigh_as_much(load):
    folder = load(
        fishery_samples=csv(fish(*SMALL)),
        harvest=csv({"harvest_kg": [6300]}),
        ageing_rules=rules(plus_age=4, gives_catch_weights=True),
        stocks="stock_id,species,lake\nmine,walleye,example",
        biology_at_age="stock_id,year,age,maturity\nmine,2025,3,0.5",
    )
    assert folder.tables["harvest_at_age"]["harvest_fish"].to_list() == [0, 0, 4500, 3500]
    weights = {3: 0.6, 4: (1.5 * 0.8 + 2 * 1.2) / 3.5}
    assert at_age(folder, "mean_weight_kg") == pytest.approx(weights)
    biology = folder.tables["biology_at_age"]
    assert dict(biology["age", "catch_weight_kg"].rows()) == pytest.approx(weights)
    assert biology["maturity"].to_list() == [0.5, None]
    # From true ages, not from the plus group's.
    assert folder.tables["mean_age"]["mean_age_years"].item() == (4.5 * 3 + 1.5 * 4 + 2 * 5) / 8
    [harvest] = folder.tables["harvest"].rows(named=True)
    each = [600] * 3 + [800] + [650] * 2 + [1200] * 2
    assert harvest["harvest_fish"] == 8000
    cv = statistics.pstdev(each) / math.sqrt(8) / statistics.mean(each)
    assert harvest["harvest_fish_se"] == pytest.approx(8000 * cv)
    assert harvest["source"] == "harvest.csv, row 2; number from fishery_samples.csv"


def test_a_harvest_in_fish_passes_on_its_own_error_and_gains_a_weight(load):
    exact = load(fishery_samples=csv(fish(*LARGE)), harvest=THOUSAND)
    creel = load(
        fishery_samples=csv(fish(*LARGE)),
        harvest=csv({"harvest_fish": [1000], "harvest_fish_se": [200]}),
    )
    sampling = 1000 * math.sqrt(0.25 * 0.75 / 3)
    assert at_age(exact, "harvest_fish_se")[6] == pytest.approx(sampling)
    assert at_age(creel, "harvest_fish_se")[6] == pytest.approx(math.hypot(sampling, 150))
    for folder in (exact, creel):
        assert at_age(folder, "effective_sample_size")[6] == pytest.approx(3)
        assert folder.tables["mean_age"]["mean_age_se"].item() == pytest.approx(sampling / 1000)
    weight = creel.tables["harvest"].row(0, named=True)
    assert weight["harvest_kg"] == pytest.approx(1350)
    of_sample = statistics.pstdev([1200, 1400, 1400, 1400]) / 2
    assert weight["harvest_kg_se"] == pytest.approx(math.hypot(of_sample, 0.2 * 1350))


def test_strata_have_their_own_keys_and_their_variances_add(load):
    parts = {"spring": (drawn(1), 3000), "fall": (drawn(2, 100), 9000)}
    apart = [
        load(fishery_samples=csv(rows), harvest=csv({"harvest_kg": [kg]}))
        for rows, kg in parts.values()
    ]
    samples = csv(pl.concat(parts[name][0].with_columns(stratum=pl.lit(name)) for name in parts))
    strata = csv({"stratum": list(parts), "harvest_kg": [3000, 9000]})
    whole = load(fishery_samples=samples, harvest_strata=strata)
    for column, add in (("harvest_fish", lambda *x: sum(x)), ("harvest_fish_se", math.hypot)):
        spring, fall = (at_age(each, column) for each in apart)
        assert at_age(whole, column) == pytest.approx({a: add(spring[a], fall[a]) for a in fall})
    assert whole.tables["harvest"]["harvest_kg"].item() == 12_000
    keys = whole.tables["age_keys"].filter(stratum="fall", age=4)
    assert keys["harvest_fish"].sum() == pytest.approx(at_age(apart[1])[4])
    pooled = load(fishery_samples=samples, harvest=csv({"harvest_kg": [12_000]}))
    assert any("pooled into one key" in line for line in pooled.warnings)


def test_a_sample_that_two_strata_use_is_no_more_precise_for_that(load):
    harvest = csv({"harvest_fish": [1000], "harvest_fish_se": [100]})
    alone = load(fishery_samples=csv(drawn(3)), harvest=harvest)
    shared = load(
        fishery_samples=csv(drawn(3), stratum="fall"),
        harvest=harvest,
        harvest_strata=csv({"stratum": ["spring", "fall"], "harvest_fish": [400, 604]}),
        borrowed_samples=csv({"borrows": ["samples"], "from_stratum": ["fall"]}),
    )
    for column in ("harvest_fish", "harvest_fish_se", "effective_sample_size"):
        assert at_age(shared, column) == pytest.approx(at_age(alone, column))


def test_the_errors_by_landing_are_those_of_resampling_landings(load):
    rows = drawn(4, 2400).with_columns(noise=np.random.default_rng(5).normal(0, 60, 2400))
    rows = rows.sort(pl.col("length_mm") + pl.col("noise")).select(
        "length_mm", "weight_g", "age", landing_id=pl.int_range(2400) // 40
    )
    folder = load(
        fishery_samples=csv(rows),
        harvest=csv({"harvest_kg": [1e4]}),
        ageing_rules=rules(length_class_mm=100),
    )
    counts = np.zeros((60, 7, 7))
    np.add.at(
        counts,
        (rows["landing_id"], rows["length_mm"].cast(int) // 100, rows["age"].fill_null(0)),
        1,
    )
    kg = np.bincount(rows["landing_id"], rows["weight_g"]) / 1000
    times = np.random.default_rng(6).multinomial(60, np.full(60, 1 / 60), 4000)
    tables = np.einsum("bk,kla->bla", times, counts)
    keys = tables[..., 2:] / np.maximum(tables[..., 2:].sum(2, keepdims=True), 1)
    harvests = 1e4 / (times @ kg)[:, None] * np.einsum("bl,bla->ba", tables.sum(2), keys)
    resampled = dict(enumerate(harvests.std(0), start=2))
    assert at_age(folder, "harvest_fish_se") == pytest.approx(resampled, rel=0.05)
    assert folder.tables["harvest_sampling"]["landings"].item() == 60
    assert "landing_id" not in folder.records["fishery_samples"].columns


def test_a_thin_class_is_merged_and_named(load):
    rows = [*SMALL, (430, 850, 4, 1), (440, 900, None, 4), (700, 3500, 12, 1)]
    folder = load(fishery_samples=csv(fish(*rows)), harvest=csv({"harvest_fish": [14]}))
    # The lone old fish is all of its class, and needs no key.
    assert at_age(folder) == pytest.approx({3: 4.5 + 3, 4: 1.5 + 2, 5: 2, 12: 1})
    assert folder.tables["harvest_sampling"]["merged_classes_mm"].item() == "425-449"
    key = folder.tables["age_keys"].filter(length_mm=425)
    assert key["age", "share", "aged_from_mm", "aged_below_mm"].rows() == [
        (3, 0.6, 400, 450),
        (4, 0.4, 400, 450),
    ]


def test_last_autumns_fish_are_borrowed_by_cohort(load):
    samples = pl.concat(
        [fish(*SMALL, year=2024, stratum="fall"), fish(*LARGE, year=2025, stratum="fall")]
    )
    loan = {"stratum": "spring", "borrows": "samples", "from_year": 2024, "from_stratum": "Fall"}
    folder = load(
        fishery_samples=csv(samples),
        harvest_strata=csv({"stratum": ["spring", "fall"], "harvest_fish": [80, 4]}),
        borrowed_samples=csv([loan]),
    )
    assert at_age(folder) == pytest.approx({4: 45, 5: 15 + 1, 6: 20 + 3})
    assert set(folder.tables["harvest_sampling"]["borrowed"]) == {
        None,
        "the samples of walleye example 2024 gill_net fall (ages +1, by cohort)",
    }


def test_lengths_of_another_gear_are_aged_by_a_surveys_key(load):
    loans = [
        {"borrows": "lengths", "from_gear": "Trap Net", "from_survey": None},
        {"borrows": "key", "from_gear": None, "from_survey": "trawl"},
    ]
    survey = fish((405, 600, 2, 2), (505, 1200, 7, 50), survey="trawl")
    folder = load(
        fishery_samples=csv(fish(*SMALL), gear="trap_net"),
        fish=csv(survey),
        harvest=THOUSAND,
        borrowed_samples=csv(loans),
    )
    assert at_age(folder) == {2: 750, 7: 250}


def test_ages_borrowed_across_a_years_growth_are_doubted(load):
    folder = load(
        fishery_samples=csv(fish(*SMALL), year=2024),
        harvest=THOUSAND,
        borrowed_samples=csv({"borrows": ["samples"], "from_year": [2024]}),
    )
    assert "a year's growth or more may lie between" in "".join(folder.warnings)


def test_a_creel_survey_gives_the_harvest_of_each_period_and_its_error(load):
    days = [f"2025-{month}-{day}" for month in ("06", "07") for day in (17, 18)]
    place = {"lake": "example", "day_type": "weekday"}
    calendar = {"year": 2025, "period": ["june", "july"], "days": 20, "hours_per_day": 10}
    counts = {"date": days, "minute_of_day": 600, "boats": [1, 2, 5, 9]}
    trips = {"date": days, "anglers": 2, "trip_hours": 4, "complete": True, "walleye": [1, 3, 4, 7]}
    samples = pl.concat([fish(*SMALL, stratum="june"), fish((600, 2000, 9, 4), stratum="july")])
    folder = load(
        creel_calendar=pl.DataFrame(place | calendar).write_csv(),
        creel_counts=pl.DataFrame(place | counts).write_csv(),
        creel_interviews=pl.DataFrame(place | trips).write_csv(),
        fishery_samples=csv(samples, gear="sport"),
    )
    july = folder.tables["creel_estimates"].filter(period="july", quantity="harvest_fish")
    assert at_age(folder)[9] == pytest.approx(july["estimate"].item())
    assert at_age(folder, "harvest_fish_se")[9] == pytest.approx(july["se"].item())


def test_fish_that_were_not_weighed_take_the_weight_of_their_length(load):
    rows = drawn(7).with_columns(weight_g=1e-5 * pl.col("length_mm") ** 3)
    only_large = rows.with_columns(pl.when(pl.col("length_mm") > 450).then("weight_g"))
    full, part = (
        load(fishery_samples=csv(each), harvest=csv({"harvest_kg": [500]}))
        for each in (rows, only_large)
    )
    assert at_age(part) == pytest.approx(at_age(full))


def test_deliveries_give_the_harvest_and_the_clean_folder_reads_back(make_folder, tmp_path):
    place = {"lake": "manitoba", "agency": "MB"}
    folder = make_folder(
        deliveries="date,species,form,weight_kg\n2025-12-01,walleye,round,630000",
        # The winter of 2025 runs into the next year.
        fishery_samples=csv(fish(*SMALL), **place, year=None, date="2026-02-13"),
    )
    assert main(["check", str(folder), "--out", str(tmp_path / "clean")]) == 0
    assert at_age(load_folder(tmp_path / "clean")) == {3: 450_000, 4: 150_000, 5: 200_000}


def test_the_intervals_by_landing_hold_a_known_harvest(tmp_path):
    found = Sampling(landings=30).coverage(tmp_path, 50)
    assert 0.9 <= found["common ages"] <= 0.98
    assert found["stated over realised size"] == pytest.approx(1, abs=0.25)


STRATA = csv({"stratum": ["spring", "fall"], "harvest_fish": [400, 600]})
IN_FALL = csv(fish(*SMALL), stratum="fall")


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"harvest": csv({"harvest_fish": [9]}, agency="ON")}, "It has walleye example 2025 ON"),
        ({"harvest_strata": STRATA}, "divides this fishery into spring, fall"),
        ({"harvest_strata": STRATA, "fishery_samples": IN_FALL}, "row 2: no fish of walleye"),
        ({"harvest_strata": STRATA.replace("600", "60")}, "sum to 460 in harvest_fish"),
        ({"harvest_strata": STRATA.replace("_fish", "_kg")}, "harvest_fish for every stratum"),
        ({"fishery_samples": csv(fish(*SMALL), year=None)}, "neither a year nor a date"),
        (
            {"fishery_samples": "species,lake,age", "borrowed_samples": csv({"borrows": ["key"]})},
            "has no fish of",
        ),
        ({"mean_age": csv({"mean_age": [4]})}, "Keep the samples or the finished rows"),
        ({"borrowed_samples": csv({"borrows": ["key"]})}, "borrows from itself"),
        ({"borrowed_samples": csv({"borrows": ["key"], "from_year": [2024]})}, "2024 gill_net to"),
        ({"fishery_samples": csv(fish((410, 600, 99, 5)))}, "was aged. Age some"),
        ({"fishery_samples": csv(fish(*LARGE, (250, 150, None, 1)))}, "20.0% of walleye"),
        (
            {"fishery_samples": csv(fish((410, None, 3, 5))), "harvest": csv({"harvest_kg": [9]})},
            "cannot be turned into fish",
        ),
    ],
)
def test_samples_that_cannot_age_the_harvest_are_refused(refusal, tables, message):
    assert message in refusal(
        **{"fishery_samples": csv(fish(*SMALL)), "harvest": THOUSAND} | tables
    )


def test_doubts_are_named(load):
    rows = fish(*SMALL, (None, 700, 3, 1), (411, 60, 3, 1), landing_id="A")
    harvest = {"gear": ["gill_net", "sport"], "harvest_fish": [10, 5], "harvest_kg": [80, None]}
    said = "\n".join(load(fishery_samples=csv(rows), harvest=csv(harvest)).warnings)
    for doubt in (
        "row 6: this fish has no length",
        "row 7: this fish's weight is unlikely",
        "sport has no samples",
        "fewer than 10 landings",
        "fewer than 30 aged fish",
        "weigh 8 kg each",
    ):
        assert doubt in said
