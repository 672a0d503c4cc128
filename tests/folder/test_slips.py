"""Values that can be read but are very likely mistakes, and how a true one is confirmed."""

from datetime import date

import pytest

from analysis_py.cli.main import main

KEYS = "species,lake,year,management_unit,agency,gear"
OHIO = "walleye,erie,2026,1,OH,sport"
THOUSANDS = f"{KEYS},harvest_fish\n{OHIO},1100"
FISH = "species,lake,year"
THIS_YEAR = date.today().year


def pond(changes=None, years=range(2000, 2012), lake="pond"):
    fish = dict.fromkeys(years, 40_000) | (changes or {})
    rows = (f"walleye,{lake},{year},{count}" for year, count in fish.items())
    return "\n".join(["species,lake,year,harvest_fish", *rows])


def confirmation(message):
    return message[message.index("subject,value") :]


def test_a_season_in_thousands_is_stopped_by_the_reports_rows(stopped, load):
    effort = f"{KEYS},effort,effort_unit\n{OHIO},1600,angler hours"
    message = stopped(harvest=THOUSANDS, effort=effort)
    assert (
        "harvest.csv, row 2: the harvest of 2026, 1,100 fish, is about 1/1,200 of 2025's 1,265,000"
        " fish (wtg-2026 Table 2). It may be in thousands"
    ) in message
    assert "effort.csv, row 2: the effort of 2026, 1,600 angler_hours" in message
    assert load(harvest=THOUSANDS, effort=effort).warnings == ()


@pytest.mark.parametrize(
    "tables",
    [
        {"allocation": "species,lake,year,tac_fish\nwalleye,erie,2026,11.4"},
        {"allocation": "species,lake,year,unit,tac_kg\nyellow perch,erie,2022,1,1300"},
        {"harvest": f"{KEYS},harvest_lb\nyellow perch,erie,2022,1,ON,gill net,900"},
        {"harvest": f"{KEYS},harvest_fish\nwalleye,erie,2020,1,OH,sport,600"},
        {"harvest": f"{KEYS},harvest_fish\nwalleye,erie,2026,1,ON,trawl,2500000000"},
        {"harvest": "species,lake,year,harvest_kg\nwalleye,manitoba,2024,130"},
    ],
    ids=["pooled TAC", "TAC in kg", "pooled meshes", "a correction", "a new gear", "tonnes"],
)
def test_a_row_is_compared_with_its_parts_in_any_unit(stopped, tables):
    assert ".csv, row 2: the " in stopped(**tables)


def test_a_slip_within_the_folder_stops_check_assess_and_build(make_folder, tmp_path, capsys):
    folder = str(make_folder(harvest=pond({2005: 46_197_000})))
    for command in (
        ["check", folder],
        ["assess", folder, "--out", str(tmp_path / "estimates.csv")],
        ["build", "--data", folder, "--db", str(tmp_path / "new.duckdb")],
    ):
        assert main(command) == 1
        assert "harvest.csv, row 7: the harvest of 2005, 46,197,000" in capsys.readouterr().err


def test_several_years_in_thousands_are_one_fault(refusal):
    message = refusal(harvest=pond({2004: 41, 2005: 38, 2006: 44}))
    assert message.count("harvest of") == 1
    assert "All of 2004 to 2006 is alike" in message


def test_ages_stand_for_a_harvest_that_is_not_given(refusal):
    rows = [f"walleye,pond,{year},900,{100 if year != 2003 else 1e6}" for year in range(2000, 2006)]
    ages = "\n".join(["species,lake,year,1,2", *rows])
    assert "harvest_at_age.csv, row 5: the harvest of 2003" in refusal(harvest_at_age=ages)


@pytest.mark.parametrize("others", [{}, {"harvest": f"{KEYS},harvest_fish\n{OHIO},1100000"}])
def test_ages_in_thousands_are_stopped_by_the_reports_harvest(stopped, others):
    ages = f"{KEYS},2,3,4+\nwalleye,erie,2026,1,ON,gill_net,500,900,1100"
    assert "harvest_at_age.csv, row 2: the harvest of 2026" in stopped(
        harvest_at_age=ages, **others
    )


def test_a_year_whose_counts_were_forgotten_is_named(load):
    tows = [f"erie,{year},1" for year in (2024, 2025)]
    folder = load(
        net_sets="\n".join(["lake,year,set_id", *tows]),
        fish="\n".join(["lake,year,set_id,species,length_mm", *(f"{t},perch,120" for t in tows)]),
        set_catches=f"lake,year,set_id,species,catch_fish\n{tows[0]},perch,800",
    )
    assert any("in other years, but not in 2025" in each for each in folder.warnings)


def test_a_closure_and_a_token_fishery_are_no_slips(beside, load):
    assert beside(harvest=f"{KEYS},harvest_fish\n{OHIO},0").warnings == ()
    perch = "yellow perch,erie,2021,1,ON"
    rows = f"{KEYS},harvest_kg\n{perch},small mesh,300000\n{perch},trap net,0.01"
    assert beside(harvest=rows).warnings == ()
    assert load(harvest=pond({2005: 0})).tables["harvest"].height == 12


def test_a_seasons_first_deliveries_only_get_a_warning(make_folder, tmp_path, capsys):
    folder = make_folder(deliveries="date,species,form,weight_kg\n2024-11-20,walleye,round,100")
    for arguments in ([folder, "--out", tmp_path / "clean"], [tmp_path / "clean"]):
        assert main(["check", *map(str, arguments)]) == 0
        assert "The season may be incomplete" in capsys.readouterr().err


@pytest.mark.parametrize("lake", ["imported", "pond_walleye"])
def test_an_imported_stock_may_collapse_but_not_spike(load, refusal, lake):
    stocks = f"stock_id,species,lake\npond_walleye,walleye,{lake}"
    collapse = pond(dict.fromkeys(range(4, 13), 20), range(1, 13), lake)
    assert load(harvest=collapse, stocks=stocks).tables["harvest"].height == 12
    assert "row 6" in refusal(harvest=pond({5: 4e7}, range(1, 13), lake), stocks=stocks)


def test_a_confirmation_is_the_messages_own_line_and_holds_for_that_value_only(stopped, beside):
    confirmed = confirmation(stopped(harvest=THOUSANDS))
    assert confirmed == "subject,value\nharvest_fish/walleye/erie/2026/1/OH/sport,1100"
    exported_again = (
        "Harvest (fish),Species,Lake,Year,MU,Agency,Gear\n150000,WAE,Erie,2026,1,MI,Sport\n"
        '"1,100",WAE,Erie,2026,1,Ohio,Sport'
    )
    assert beside({"harvest_2026.csv": exported_again}, confirmed=confirmed).warnings == ()
    assert "1,200 fish" in stopped(harvest=THOUSANDS.replace("1100", "1200"), confirmed=confirmed)
    (warning,) = beside(harvest=f"{THOUSANDS}000", confirmed=confirmed).warnings
    assert warning.startswith("confirmed.csv, row 2: the folder has no 'harvest_fish/")


def test_a_confirmation_serves_assess_and_the_clean_folder_too(load, make_folder, tmp_path):
    confirmed = "subject,value,reason\nharvest_fish/walleye/erie/2026/1/OH/sport,1100,Closed in May"
    assert load(harvest=THOUSANDS, confirmed=confirmed).warnings == ()
    folder = make_folder(harvest=THOUSANDS, confirmed=confirmed)
    assert main(["check", str(folder), "--out", str(tmp_path / "clean")]) == 0
    assert main(["check", str(tmp_path / "clean")]) == 0


def test_a_collapse_is_confirmed_once_and_hides_no_later_slip(load, refusal):
    collapse = {2012: 90, 2013: 70}
    confirmed = confirmation(refusal(harvest=pond(collapse)))
    collapse |= dict.fromkeys(range(2014, 2026), 80) | {2002: 30_000}
    assert load(harvest=pond(collapse), confirmed=confirmed).tables["harvest"].height == 26
    assert "40,000,000" in refusal(harvest=pond(collapse | {2026: 4e7}), confirmed=confirmed)


@pytest.mark.parametrize(
    ("harvest", "message"),
    [
        (pond({2091: 4e4}), "row 14: the year '2091' is in the future"),
        (pond({THIS_YEAR + 1: 4e4}), "is in the future"),
        (pond({1962: 4e4}), "row 14: the year '1962' is far from the other years (2000 to 2011)"),
        (pond({12: 4e4}), "row 14: the year '12' is too early"),
        (pond({1: 4e4}), "row 14: the year '1' is far"),
        (pond(years=[24, 25, 26]), "row 2: the year '24' is too early"),
        (pond(years=[1926], lake="erie"), "is far from the other years (1975 to"),
    ],
)
def test_a_year_that_cannot_be_meant_stops_until_it_is_confirmed(stopped, beside, harvest, message):
    refused = stopped(harvest=harvest)
    assert message in refused
    once = "\n".join(confirmation(refused).splitlines()[:2])
    assert beside(harvest=harvest, confirmed=once).tables["harvest"].height


def test_a_stray_year_is_named_where_it_was_typed(stopped):
    sets = "lake,year,set_id\nerie,2025,1\nerie,2052,2"
    fish = f"{FISH},set_id,length_mm\nwalleye,erie,2025,1,400\nwalleye,erie,2052,2,400"
    assert stopped(net_sets=sets, fish=fish).startswith(
        "fish.csv, row 3: the year '2052' is in the future. Correct it. The same in net_sets.csv"
    )


def test_years_that_are_odd_but_meant(load):
    assert load(harvest=pond(years=range(1, 20))).tables["harvest"].height == 19
    assert load(harvest=pond(years=[THIS_YEAR, THIS_YEAR + 1])).tables["harvest"].height == 2
    ahead = pond(years=range(THIS_YEAR, THIS_YEAR + 9))
    assert load({"SIMULATED": ""}, harvest=ahead).is_simulated
    assert load(allocation=f"{FISH},tac_fish\nwalleye,erie,{THIS_YEAR + 2},9e6").warnings == ()
    old_survey = "\n".join([f"{FISH},length_mm", *["walleye,pond,1965,400"] * 30])
    assert load(harvest=pond(), fish=old_survey).tables["fish"].height == 30


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("tl_in,weight_g", "452,910", "11,481 mm is too long for any walleye"),
        ("length_mm,weight_kg", "452,910", "910,000 g is too heavy for any walleye"),
        ("length_mm,weight_g", "45.2,910", "no fish of 45.2 mm weighs 910 g"),
        ("length_mm,weight_g", "452,0.91", "no fish of 452 mm weighs 0.91 g"),
        ("length_mm,age", "17.8,5", "17.8 mm is too short for any walleye of age 5"),
        ("length_mm", "0.45", "0.45 mm is too short for any fish"),
    ],
)
def test_a_heading_in_the_wrong_unit_stops_the_run(refusal, load, headings, cells, message):
    fish = "\n".join([f"{FISH},{headings}", *[f"walleye,erie,2026,{cells}"] * 3])
    refused = refusal(fish=fish)
    assert refused.startswith(f"fish.csv, row 2: {message} (3 of 3 are so). A heading may")
    assert load(fish=fish, confirmed=confirmation(refused)).warnings == ()


def test_one_impossible_fish_stops_the_run_only_if_it_is_alone(load, refusal):
    lengths = [f"walleye,erie,2026,{length}" for length in (4520, 400, 410)]
    (warning,) = load(fish="\n".join([f"{FISH},length_mm", *lengths])).warnings
    assert warning.startswith("fish.csv, row 2: 4,520 mm is too long")
    assert "too long" in refusal(fish=f"{FISH},length_mm\n{lengths[0]}")


def test_mean_weights_in_grams_under_a_heading_in_kg(refusal):
    biology = "stock_id,age,weight_kg\nerie_walleye,2,600\nerie_walleye,3,1100"
    assert "too heavy for any walleye" in refusal(biology_at_age=biology)


def test_an_index_only_warns(beside):
    index = "species,series,year,index_value\nwalleye,west_basin_trawl_age0,2026,90000"
    (warning,) = beside(survey_index=index).warnings
    assert warning.startswith("survey_index.csv, row 2: the index of 2026, 90,000, is about")


def test_units_that_are_new(beside):
    def effort(unit):
        return beside(
            effort=f"{KEYS},effort,effort_unit\nwalleye,erie,2026,1,ON,gill_net,4400,{unit}"
        )

    assert effort("km of net").tables["effort"]["effort_unit"].to_list() == ["km"]
    assert effort("yards").warnings == (
        "effort.csv, row 2: 'yards' is a new effort_unit, but the reports give this series in km.",
    )
    own = beside(effort="species,lake,year,effort,effort_unit\nwalleye,pond,2026,44,net nights")
    assert "'net_nights' is a new effort_unit" in own.warnings[0]
    index = "species,series,year,value,index_unit\nwalleye,west_basin_trawl_age0,2026,9,per tow"
    assert "the reports give this series in fish_per_h" in beside(survey_index=index).warnings[0]
