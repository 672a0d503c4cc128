import json
from statistics import fmean

import numpy as np
import polars as pl
import pytest

from analysis_py.errors import DataError, FitError
from analysis_py.readers.folder import load_folder
from tests.nets_and_tags import simulated
from tests.nets_and_tags.simulated import REPORTING, STOCK, F, M, run, tables_of

TAGS = {"model": "tag_recovery", "reporting_rate": REPORTING}
LABELS = {"f": "fishing_mortality", "m": "natural_mortality"}


def tags(**design):
    return simulated.tags(np.random.default_rng(1), **design)


def fitted(given, **settings):
    result = run("tag_recovery", tables_of(**given), **settings)
    return result["estimates"], result["assessments"]["message"].item() or "", result


@pytest.mark.parametrize(("case", "rate"), [("tags_hoenig", 0.18), ("tags_mallard", 0.4)])
def test_the_reference_cases(reference_data, assessed, case, rate):
    files = {
        f"tag_{name}": pl.read_csv(reference_data / case / f"{name}.csv").with_columns(
            stock_id=pl.lit(STOCK["stock_id"])
        )
        for name in ("releases", "recoveries")
    }
    result = assessed(**files, tags=TAGS | {"reporting_rate": rate})["tags"]
    ours = {(row["label"], row["year"]): row for row in result["estimates"].to_dicts()}
    for answer in pl.read_csv(reference_data / case / "answers.csv").to_dicts():
        model, label, year = answer["model"], answer["quantity"], answer["year"]
        if label == "log_likelihood" and model.startswith("rates"):
            diagnostics = json.loads(result["assessments"]["diagnostics"].item())
            assert diagnostics[label] == pytest.approx(answer["estimate"], rel=1e-9)
        if label == "log_likelihood" or ("constant" in model and year):
            continue
        label = "constant_survival" if "constant" in model else LABELS.get(label, label)
        row = ours[label, None if label == "natural_mortality" else year]
        assert row["estimate"] == pytest.approx(answer["estimate"], rel=1e-5), answer
        assert row["sd"] == (answer["se"] and pytest.approx(answer["se"], rel=1e-5)), answer


def test_intervals_hold_the_truth():
    hits = simulated.tag_study(range(10))
    assert 0.88 < fmean(each for covered in hits.values() for each in covered) < 0.995


def test_gaps_in_the_releases_leave_f_and_m_and_a_mean_survival():
    found, message, _ = fitted(tags(released=50_000, release_years=[2010, 2011, 2014]), **TAGS)
    assert found.filter(label="survival")["year"].to_list() == [2010]
    across = found.filter(label="survival_across_gap", year=2011)["estimate"].item()
    assert across == pytest.approx(np.exp(-F[1:4].mean() - M), rel=0.02)
    assert found.filter(label="fishing_mortality")["estimate"].to_list() == pytest.approx(
        F, rel=0.1
    )
    assert found.filter(label="natural_mortality")["estimate"].item() == pytest.approx(M, abs=0.01)
    assert "The release after 2011's is 2014's" in message


def test_m_rises_with_the_reporting_rate_and_retention_acts_as_it_does():
    *_, result = fitted(tags(), **TAGS)
    shown = result["tag_reporting_range"].drop_nulls("natural_mortality")
    assert shown.height > 5
    assert shown["natural_mortality"].is_sorted()
    found, *_ = fitted(tags(), reporting_rate=0.8, tag_retention=0.5)
    assert found.filter(label="natural_mortality")["estimate"].item() == pytest.approx(
        shown.filter(is_used=True)["natural_mortality"].item(), rel=1e-6
    )


def test_reward_tags_dispute_a_given_rate():
    _, message, _ = fitted(tags(rewards=500), reporting_rate=0.6)
    assert "but F and M use the 0.6 of the settings" in message


def test_a_year_without_rows_is_named_and_a_poor_fit_can_be_widened():
    given = tags()
    given["tag_recoveries"] = given["tag_recoveries"].filter(pl.col("recovery_year") != 2013)
    halved = pl.when(release_year=2011).then(1000).otherwise("released")
    given["tag_releases"] = given["tag_releases"].with_columns(released=halved)
    plain, message, _ = fitted(given, **TAGS)
    assert "no row for 2013" in message
    assert "fit the recoveries poorly" in message
    wide, *_ = fitted(given, **TAGS, overdispersed=True)
    plain_sd, wide_sd = (each.filter(label="natural_mortality")["sd"][0] for each in (plain, wide))
    assert wide_sd > 1.2 * plain_sd


def test_tags_without_settings_give_survival_and_are_marked_simulated(folder_of, assessed):
    folder = folder_of(**tags())
    (folder / "SIMULATED.txt").write_text("Simulated.")
    result = assessed(folder)["pond_walleye_tags"]
    assert result["assessments"]["is_simulated"].item()
    assert result["estimates"].filter(label="survival").height == 7
    assert "natural_mortality" not in result["estimates"]["label"]


@pytest.mark.parametrize(
    ("design", "rate", "said"),
    [({"release_years": [2010]}, 0.4, "one year's release"), ({}, 0.02, "More tags may have")],
)
def test_what_cannot_be_estimated_fails(assessed, design, rate, said):
    with pytest.raises(FitError, match=said):
        assessed(**tags(**design), tags=TAGS | {"reporting_rate": rate})


def test_every_bad_record_is_named_at_once(folder_of):
    folder = folder_of(
        tag_releases="stock_id,release_year,release_area,released\n"
        "pond_walleye,2020,east,10\npond_walleye,2021,east,50.5\npond_walleye,2021,west,5\n",
        tag_recoveries="stock_id,release_year,release_area,recovery_year,recovered,reward\n"
        "pond_walleye,2020,east,2020,6,\npond_walleye,2020,east,2021,6,\n"
        "pond_walleye,2021,east,2020,1,\npond_walleye,2019,,2020,1,\n"
        "pond_walleye,2021,west,2021,6,\npond_walleye,2020,east,2022,1,yes\n",
    )
    with pytest.raises(DataError) as caught:
        load_folder(folder)
    said = [
        "tag_releases.csv, row 3, column 'released': 50.5 is not a whole",
        "row 4: a recovery in 2020 is before its release in 2021",
        "row 2: 12 tags of pond_walleye from 2020 were recovered in all, but 10 released",
        "row 5: tag_releases has no tags of pond_walleye from 2019",
        "row 7: tag_releases has no reward tags",
        "row 6: 6 tags of pond_walleye from 2021 in west were recovered in all, but 5",
    ]
    for part, problem in zip(said, caught.value.problems, strict=True):
        assert part in problem
