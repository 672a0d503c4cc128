import json

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from analysis_py.analyses.life_history import has_data, run
from analysis_py.errors import DataError
from analysis_py.readers.settings_file import SHIPPED, load_settings
from analysis_py.settings.life_history import Settings


def settings(**changes):
    return Settings(
        assessment_id="test", stock_id="test", species="walleye", lake="simulated", **changes
    )


def of_group(frame, sex, area=None):
    return frame.filter(pl.col("sex").eq_missing(sex), pl.col("area").eq_missing(area))


def by_label(frame, sex, area=None):
    return {row["label"]: row for row in of_group(frame, sex, area).to_dicts()}


def reasons(results, sex, area=None):
    fits = of_group(results["life_history_fits"], sex, area)
    return dict(fits.select("analysis", "reason").rows())


@pytest.fixture(scope="module")
def two_areas(simulate, tables_with):
    fish = pl.concat([simulate(area="east"), simulate(4, seed=2, area="west")])
    return fish, run(settings(), tables_with(fish=fish))


def test_recovers_simulated_truth_by_sex_and_area(two_areas, truth):
    _, results = two_areas
    for sex, true in truth.items():
        for area in (None, "east"):
            estimates = by_label(results["estimates"], sex, area)
            assert {"length_50", "length_95", "natural_mortality"} < set(estimates)
            for label, value in true.items():
                row = estimates[label]
                assert row["estimate"] == pytest.approx(value, abs=4 * row["sd"])
                assert row["sd"] < 0.08 * value
    assert "linf" in by_label(results["estimates"], None)


def test_a_small_group_gets_reasons_and_no_numbers(two_areas):
    _, results = two_areas
    assert results["estimates"].filter(area="west").is_empty()
    assert reasons(results, "male", "west")["growth"].startswith("too few fish: 4 ")
    summary = results["assessments"].row(0, named=True)
    assert summary["converged"]
    assert "No growth for both sexes in west: too few fish" in summary["message"]


def test_groups_that_share_a_reason_share_a_sentence(simulate, tables_with):
    results = run(settings(), tables_with(fish=simulate(4, mature=None)))
    message = results["assessments"]["message"].item()
    assert message.count("No maturity_at_age") == 1
    assert "No maturity_at_age for all groups: too few fish: 0 " in message
    assert "No growth for females, males: too few fish: 4 " in message


def test_curves_run_through_their_observations(two_areas):
    _, results = two_areas
    oldest = of_group(results["growth_observed"], "male").row(-1, named=True)
    end = of_group(results["growth_curves"], "male").row(-1, named=True)
    assert end["age"] == oldest["age"] == 13
    assert end["lower"] < end["length_mm"] < end["upper"]
    assert end["length_mm"] == pytest.approx(oldest["length_mm"], abs=15)
    observed = of_group(results["maturity_observed"], "male")
    assert observed.group_by("predictor").agg(pl.sum("fish"))["fish"].to_list() == [404, 404]


def test_the_order_of_the_records_changes_nothing(simulate, tables_with):
    fish = simulate(100).with_columns(sex=None)
    first, second = (run(settings(), tables_with(fish=f)) for f in (fish, fish.reverse()))
    for name in first:
        assert_frame_equal(first[name], second[name], check_exact=True)


def test_fish_without_ages_still_get_maturity_at_length(simulate, tables_with):
    results = run(settings(), tables_with(fish=simulate().with_columns(age=None)))
    assert set(results["estimates"]["label"]) == {"length_50", "length_95"}
    assert reasons(results, "female")["growth"].startswith("too few fish: 0 ")


def test_lengths_alone_give_no_numbers_and_no_failure(simulate, tables_with):
    fish = simulate().select("species", "lake", "year", "length_mm")
    results = run(settings(), tables_with(fish=fish))
    assert results["estimates"].is_empty()
    assert results["assessments"]["converged"].item()


def test_separation_costs_only_its_own_ogive(simulate, tables_with):
    fish = simulate().filter(sex="female").with_columns(mature=pl.col("age") >= 5)
    results = run(settings(), tables_with(fish=fish))
    estimates = by_label(results["estimates"], "female")
    assert reasons(results, "female")["maturity_at_age"].startswith("complete separation")
    assert {"linf", "length_50"} < set(estimates)
    assert not {"age_50", "age_95", "generation_time"} & set(estimates)


def test_age_at_spawning_shifts_the_ogive_at_age(simulate, tables_with):
    tables = tables_with(fish=simulate().with_columns(length_mm=None))
    caught, spawning = (
        by_label(run(settings(maturity={"years_to_spawning": years}), tables)["estimates"], "male")
        for years in (0, 1)
    )
    assert spawning["age_50"]["estimate"] == pytest.approx(caught["age_50"]["estimate"] + 1)


def test_mortality_from_given_traits_weights_and_other_estimates(tables_with):
    given = {
        "max_age": 20,
        "other_estimates": {"tagging": 0.2},
        "weights": {"then_nls": 0, "then_lm": 0, "hamel_max_age": 1},
    }
    results = run(settings(natural_mortality=given), tables_with())
    assert results["estimates"]["estimate"].item() == pytest.approx((5.4 / 20 + 0.2) / 2)
    assert results["mortality_estimators"]["share_of_weight"].to_list() == [0, 0, 0.5, 0.5]


def test_the_shipped_manitoba_set_up_uses_the_reports_priors(simulate, tables_with):
    shipped = load_settings(SHIPPED / "manitoba_walleye_life_history.yml")
    assert not has_data(shipped, tables_with(fish=simulate()))
    years = [simulate(60, seed=year, lake="manitoba", year=year) for year in range(2019, 2024)]
    results = run(shipped, tables_with(fish=pl.concat(years)))

    female, male, pooled = (
        by_label(results["growth_parameters"], s) for s in ("female", "male", None)
    )
    assert (female["linf"]["prior_mean"], female["linf"]["prior_sd"]) == (700, 50)
    assert (male["linf"]["prior_mean"], male["linf"]["prior_sd"]) == (650, 50)
    assert (male["l0"]["prior_mean"], male["l0"]["prior_sd"]) == (140, 15)
    assert male["growth_sigma"]["prior_max"] == 100
    assert pooled["linf"]["is_default_prior"] and not male["linf"]["is_default_prior"]
    summary = results["assessments"].row(0, named=True)
    assert (summary["first_year"], summary["last_year"]) == (2021, 2023)
    assert len(json.loads(summary["diagnostics"])["priors"]) == 12
    assert results["year_class_strength"]["year_class"].min() == 2019 - 10


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("natural_mortality: {weights: {rof: 1}}", "no estimator 'rof'. Did you mean 'roff'"),
        ("growth: {linf_mm: {mean: 700, sd: 0}}", r"growth\.linf_mm\.sd' is 0"),
        ("species: walleye", "both 'species' and 'lake'"),
        ("year_classes: {youngest_age: 11}", "youngest_age is above oldest_age"),
        ("survey: index_nets", "Did you mean 'index_net'"),
        ("species: pike\nlake: erie", "no pike from erie"),
    ],
)
def test_wrong_settings_are_explained(tmp_path, simulate, tables_with, lines, message):
    path = tmp_path / "wrong.yml"
    path.write_text(f"model: life_history\nstock_id: manitoba_walleye\n{lines}\n")
    with pytest.raises(DataError, match=message):
        run(load_settings(path), tables_with(fish=simulate(lake="manitoba", survey="index_net")))


def test_ontario_gill_net_records_run_through_assess(reference_data, percid, tmp_path):
    def records(name, species):
        path = reference_data / "percids" / f"ontario_{name}_gillnet_fish.csv"
        # The lakes and years are not known.
        return pl.read_csv(path, infer_schema_length=None).select(
            species=pl.lit(species),
            lake=pl.lit("inland"),
            year=2000,
            mesh_mm="MESH",
            length_mm="TLEN",
            weight_g="RWT",
            age="AGE",
            sex=pl.col("SEX").replace_strict({1: "male", 2: "female"}, default=None),
            mature=pl.col("MAT").replace_strict({1: False, 2: True}, default=None),
        )

    folder = tmp_path / "data"
    folder.mkdir()
    fish = pl.concat([records("walleye", "walleye"), records("perch", "yellow_perch")])
    fish.write_csv(folder / "fish.csv")
    result = percid("assess", folder, "--out", tmp_path / "estimates.csv")
    assert result.returncode == 0, result.stderr
    assert "11 far_shorter_than_the_rest (such as fish.csv, row " in result.stderr

    estimates = pl.read_csv(tmp_path / "estimates.csv").with_columns(pl.col("area").cast(pl.String))
    walleye, perch = (estimates.filter(stock_id=f"inland_{s}") for s in ("walleye", "yellow_perch"))
    # R's nls and glm on every record, flagged or not: screening must move them little.
    from_r = {
        "female": {"linf": 686.9, "growth_k": 0.1538, "age_50": 5.097, "length_50": 442.4},
        "male": {"linf": 520.9, "growth_k": 0.2663, "age_50": 2.882, "length_50": 348.3},
    }
    for sex, theirs in from_r.items():
        ours = by_label(walleye, sex)
        for label, value in theirs.items():
            assert ours[label]["estimate"] == pytest.approx(value, abs=ours[label]["sd"])
    assert {"linf", "age_50", "length_50"} < set(by_label(perch, "female"))
    # Most male perch are mature at every age sampled.
    assert "age_50" not in by_label(perch, "male")
    assert "no age_50" in result.stderr
