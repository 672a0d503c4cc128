"""Creel surveys, from a data folder to sport harvest and effort. The small tables are invented."""

import math

import polars as pl
import pytest

from analysis_py.cli.main import main
from tests.folder.creel_coverage import coverage

FISHERY = {"lake": "erie", "management_unit": 1, "agency": "MI"}
CALENDAR = "year,period,day_type,days,hours_per_day,if_unsampled\n2021,july,weekday,20,10,\n"
COUNTS = """date,day_type,minute_of_day,boats
2021-07-01,weekday,600,8
2021-07-01,weekday,900,12
2021-07-02,weekday,600,18
2021-07-02,weekday,900,22
"""
INTERVIEWS = """date,site,anglers,trip_hours,complete,target_species,walleye,yellow_perch
2021-07-01,a,2,5,yes,Walleye,6,0
2021-07-01,a,2,5,yes,perch,1,30
2021-07-02,a,2,5,yes,walleye or perch,4,10
2021-07-02,a,2,5,yes,,1,0
"""
VISITS = """date,day_type,site,wait_hours,route_hours,parties_counted
2021-07-01,weekday,a,5,10,4
2021-07-01,weekday,b,2,10,0
2021-07-02,weekday,a,5,10,6
2021-07-02,weekday,b,2,10,0
"""


def of_fishery(text):
    heading, *rows = text.splitlines()
    values = ",".join(map(str, FISHERY.values()))
    return "\n".join([f"{heading},{','.join(FISHERY)}", *(f"{row},{values}" for row in rows), ""])


def survey(**changed):
    tables = {"calendar": CALENDAR, "interviews": INTERVIEWS}
    tables |= changed if "visits" in changed else {"counts": COUNTS} | changed
    return {f"creel_{name}": of_fishery(text) for name, text in tables.items() if text}


def with_column(text, name, value):
    heading, *rows = text.splitlines()
    return "\n".join([f"{heading},{name}", *(f"{row},{value}" for row in rows), ""])


def estimate(folder, quantity, anglers="all", species="walleye"):
    rows = folder.tables["creel_estimates"].filter(
        level="fishery", species=species, anglers=anglers, quantity=quantity
    )
    return rows.select("estimate", "se").row(0)


@pytest.mark.parametrize(
    ("design", "estimator"),
    [("aerial", "pooled"), ("roving", "pooled"), ("roving", "daily"), ("bus_route", None)],
)
def test_the_estimates_are_those_of_michigans_programs(reference_data, load, design, estimator):
    case = reference_data / f"creel_erie_{design}"
    files = {path.stem: path.read_text() for path in case.glob("*.csv")}
    answers = pl.read_csv(files.pop("answers").encode())
    files["calendar"] = with_column(files["calendar"], "year", 2021)
    if estimator == "daily":
        files["calendar"] = with_column(files["calendar"], "estimator", estimator)
    folder = load(**survey(**files))
    harvest, effort = folder.tables["harvest"], folder.tables["effort"]
    ours = {row[0]: row[1:] for row in harvest["species", "harvest_fish", "harvest_fish_se"].rows()}
    ours["angler_hours"] = effort.filter(species="walleye")["effort", "effort_se"].row(0)
    if estimator:
        answers, ours["boat_hours"] = (
            answers.filter(estimator=estimator),
            estimate(folder, "boat_hours"),
        )
    assert set(ours) == set(answers["quantity"])
    for quantity, *answer in answers["quantity", "estimate", "se"].rows():
        assert ours[quantity] == pytest.approx(tuple(answer), rel=1e-8)
    assert {*harvest["gear"], *effort["gear"]} == {"sport"}


def test_effort_and_catch_rate_are_of_those_who_seek_a_species_and_harvest_is_of_all(load):
    tables = load(**survey()).tables
    # 20 days of 10 hours with 15 boats of 2 anglers: 6,000 angler hours, half of them for walleye.
    assert tables["harvest"]["harvest_fish"].to_list() == pytest.approx([1800, 6000])
    assert tables["effort"]["effort"].to_list() == pytest.approx([3000, 3000])
    assert tables["catch_rate"]["catch_rate"].to_list() == pytest.approx([0.5, 2])


def test_a_rate_that_never_varies_has_no_error_however_uncertain_the_effort(load):
    alike = "date,anglers,trip_hours,complete,walleye\n2021-07-01,1,2,y,1\n2021-07-02,4,5,y,10\n"
    folder = load(**survey(interviews=alike))
    assert estimate(folder, "catch_rate") == pytest.approx((0.5, 0), abs=1e-6)
    assert estimate(folder, "harvest_fish")[1] > 1000


def test_complete_and_incomplete_trips_weigh_by_their_interviews(load):
    more = "2021-07-02,a,2,1,no,,2,0\n2021-07-02,a,2,4,no,,0,0\n2021-07-02,a,9,0.2,no,,9,0\n"
    folder = load(**survey(interviews=INTERVIEWS + more))
    assert estimate(folder, "harvest_fish")[0] == pytest.approx(6000 * (4 * 0.3 + 2 * 0.5) / 6)
    assert "row 8: an incomplete trip of under 30 minutes is left out" in "".join(folder.warnings)


def test_one_count_a_day_gives_no_correction_for_the_share_of_days_sampled(load):
    counts = "".join(line for line in COUNTS.splitlines(True) if ",900," not in line)
    assert estimate(load(**survey(counts=counts)), "boat_hours") == pytest.approx((2600, 1000))


def test_one_sampled_day_gives_no_standard_error_and_says_so(load):
    folder = load(
        **survey(
            counts=COUNTS.replace("07-02,weekday,", "07-01,weekday,1")
            .replace(",1600", ",700")
            .replace(",1900", ",800")
        )
    )
    assert folder.tables["harvest"]["harvest_fish_se"].null_count() == 2
    assert "rests on one day or one interview" in "".join(folder.warnings)


def test_a_period_without_sampling_is_refused_until_a_rule_is_stated(load, refusal):
    def calendar(rule):
        return survey(calendar=f"{CALENDAR}2021,august,weekday,10,10,{rule}\n")

    for rule in ("", "june"):
        message = refusal(**calendar(rule))
        assert "creel_calendar.csv, row 3" in message
        assert "zero (if nobody fished), july (to be like it)" in message
    alone, closed, alike = (load(**each) for each in (survey(), calendar("zero"), calendar("July")))
    fish, se = estimate(alone, "harvest_fish")
    assert estimate(closed, "harvest_fish") == pytest.approx((fish, se))
    # A copy is no second sample, so its error adds in full.
    assert estimate(alike, "harvest_fish") == pytest.approx((1.5 * fish, 1.5 * se))
    assert "not sampled: taken as like july" in alike.tables["creel_estimates"]["remark"]
    assert "not sampled: taken as zero" in "".join(closed.warnings)


def test_a_stratum_whose_anglers_were_never_interviewed_is_no_zero(load, refusal):
    def august(rule, boats):
        counts = f"{COUNTS}2021-08-02,weekday,600,{boats}\n2021-08-03,weekday,600,{boats}\n"
        return survey(calendar=f"{CALENDAR}2021,august,weekday,10,10,{rule}\n", counts=counts)

    assert "anglers were counted, but no interview" in refusal(**august("zero", 5))
    assert estimate(load(**august("july", 5)), "harvest_fish")[0] == pytest.approx(1800 + 300)
    assert estimate(load(**august("", 0)), "harvest_fish") == pytest.approx(
        estimate(load(**survey()), "harvest_fish")
    )


def test_a_day_or_visit_without_interviews_takes_those_of_its_stratum(load):
    daily = with_column(CALENDAR, "estimator", "daily")
    folder = load(**survey(calendar=daily, counts=COUNTS + "2021-07-05,weekday,600,30\n"))
    assert estimate(folder, "harvest_fish")[0] == pytest.approx(20 * (70 + 100 + 180) / 3)
    assert "creel_counts.csv, row 6: anglers were counted but none" in "".join(folder.warnings)
    folder = load(**survey(visits=VISITS.replace("b,2,10,0", "b,2,10,1", 1)))
    assert estimate(folder, "harvest_fish")[0] == pytest.approx(20 * (28 + 15 + 30) / 2)
    assert "creel_visits.csv, row 3: anglers were counted but none" in "".join(folder.warnings)


def test_a_shift_is_divided_by_its_chance(load):
    shifts = with_column(VISITS.replace(",10,", ",5,"), "shift_probability", 0.5)
    assert estimate(load(**survey(visits=shifts)), "harvest_fish") == pytest.approx((580, 20))


def test_a_harvest_is_carried_forward_and_marked_until_the_next_survey(load):
    tables = survey(calendar=with_column(CALENDAR, "carry_forward_to", 2025))
    later = {f"{name}_2024": text.replace("2021", "2024") for name, text in survey().items()}
    folder = load(**tables, **later)
    harvest = folder.tables["harvest"].filter(species="walleye").sort("year")
    assert harvest["year", "carried_from"].rows() == [
        (2021, None),
        (2022, 2021),
        (2023, 2021),
        (2024, None),
    ]
    assert harvest["harvest_fish"].to_list() == pytest.approx([1800] * 4)
    assert harvest["harvest_fish_se"].is_null().to_list() == [False, True, True, False]
    assert harvest["source"][1].endswith("carried forward from 2021")
    assert set(folder.tables["effort"]["year"]) == {2021, 2024}


def test_a_listed_species_has_a_column_and_a_mapping_reads_other_headings(load):
    mapping = """
        files:
          parties.csv: {table: creel_interviews, columns: {n_ang: anglers, WALL: walleye}}
    """
    tables = survey(interviews=with_column(INTERVIEWS, "white_bass", 2))
    parties = (
        tables.pop("creel_interviews").replace("anglers", "n_ang").replace(",walleye,y", ",WALL,y")
    )
    codes = "dimension,code\nspecies,white_bass\n"
    folder = load({"mapping.yml": mapping}, parties=parties, codes=codes, **tables)
    harvest = dict(folder.tables["harvest"]["species", "harvest_fish"].rows())
    assert harvest == pytest.approx({"walleye": 1800, "white_bass": 1200, "yellow_perch": 6000})
    assert "white_bass" not in folder.tables["effort"]["species"]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"calendar": ""}, "creel_counts.csv, row 2: creel_calendar has no single row"),
        ({"interviews": ""}, "anglers were counted, but no interview"),
        ({"calendar": CALENDAR.replace(",20,", ",1,")}, "more days were sampled"),
        ({"calendar": CALENDAR + "2021,july,weekend,20,10,zero\n"}, "has 40 days in all"),
        ({"counts": COUNTS + "2021-07-01,weekend,700,1\n"}, "give one date two day types"),
        ({"counts": COUNTS + "2021-08-02,weekday,700,1\n"}, "row 6: creel_calendar has no"),
        ({"counts": COUNTS, "visits": VISITS}, "both counts and visits"),
        ({"interviews": INTERVIEWS.replace(",6,0", ",,0")}, "row 2: walleye is empty"),
        ({"interviews": INTERVIEWS.replace(",6,0", ",999,0")}, "row 2: 999 walleye is more"),
        ({"interviews": INTERVIEWS.replace("Walleye", "Waleye")}, "Did you mean 'walleye'"),
        ({"interviews": INTERVIEWS.replace("2,5,", "2,300,", 1)}, "row 2, column 'trip_hours'"),
        ({"interviews": INTERVIEWS.replace("2,5,", "2,0,", 1)}, "row 2: a complete trip"),
        ({"visits": VISITS.replace("a,5,10,4", "a,5,10,1")}, "row 2: more parties were"),
        ({"visits": VISITS.replace("a,5,10,4", "c,5,10,4")}, "row 2: creel_visits has no visit"),
        ({"visits": VISITS.replace("a,5,10,4", "a,12,10,4")}, "row 2: wait_hours is more"),
        ({"visits": VISITS.replace(",10,", ",5,")}, "shift_probability"),
    ],
)
def test_a_slip_is_refused_with_its_place(refusal, changed, message):
    assert message in refusal(**survey(**changed))


def test_a_row_of_harvest_may_give_the_weight_of_the_surveys_fish(load):
    weight = of_fishery("species,year,gear,harvest_kg\nyellow_perch,2021,sport,900\n")
    harvest = load(harvest=weight, **survey()).tables["harvest"]
    assert harvest["species", "harvest_fish", "harvest_kg"].rows() == [
        ("walleye", pytest.approx(1800), None),
        ("yellow_perch", pytest.approx(6000), 900),
    ]
    assert harvest["source"][1].endswith("weight from harvest.csv, row 2")


def test_check_says_that_the_perch_fit_needs_the_weight_of_a_surveys_fish(make_folder, capsys):
    assert main(["check", str(make_folder(**survey()))]) == 0
    assert "is fitted in weight, but this harvest of 2021 is only in" in capsys.readouterr().err


def test_a_slip_in_the_survey_brings_no_complaint_about_its_fisherys_samples(refusal):
    fishery = "species,year,gear,{}\nwalleye,2021,sport,{}\n"
    message = refusal(
        harvest=of_fishery(fishery.format("harvest_kg", 900)),
        fishery_samples=of_fishery(fishery.format("length_mm,age", "400,3")),
        **survey(interviews=INTERVIEWS.replace(",6,0", ",999,0")),
    )
    assert "999 walleye" in message
    assert "fishery_samples" not in message


def test_a_harvest_that_the_survey_gives_too_is_refused(refusal):
    harvest = of_fishery("species,year,gear,harvest_fish\nwalleye,2021,sport,1800\n")
    assert "Raw records give this already" in refusal(harvest=harvest, **survey())


@pytest.mark.parametrize("design", ["roving", "bus_route"])
def test_the_intervals_hold_a_simulated_fisherys_truth(design):
    runs = 60
    results = coverage(design, None, runs, months=(6, 7))
    assert results["runs"].to_list() == [runs] * 6
    assert results["covered"].min() >= 0.95 - 3 * math.sqrt(0.95 * 0.05 / runs)
    assert results["bias"].abs().max() < 0.06
