"""The columns of the field methods as people type them, and in folders that are older."""

import pytest

from analysis_py.paths import PROJECT
from analysis_py.readers.mapping.draft import draft_mapping

FISH = "species,lake,year,set_id,length_mm\nwalleye,erie,2025,1,400"
AGES = "species,lake,year,management_unit,{}\nwalleye,erie,2025,1,{}"
CREEL = {
    "creel_calendar": "lake,year,day_type,days,hours_per_day\nerie,2025,weekday,10,10",
    "creel_counts": "lake,date,day_type,minute_of_day,boats\nerie,2025-06-02,weekday,13:30,4",
}


@pytest.mark.parametrize(
    ("column", "cell"), [("stratum", "All"), ("stratum", "#REF!"), ("soak_hours", "overnight")]
)
def test_what_a_release_passed_over_stops_nothing(load, column, cell):
    folder = load(net_sets=f"lake,year,set_id,{column}\nerie,2025,1,{cell}", fish=FISH)
    assert folder.tables["survey_catch_rates"].height
    (warning,) = folder.warnings
    assert warning.startswith(f"net_sets.csv, row 2, column '{column}': '{cell}'")


def test_a_soak_time_that_is_needed_must_be_readable(refusal):
    assert "every set needs its own" in refusal(
        net_sets="lake,year,set_id,soak_hours\nerie,2025,1,overnight",
        survey_designs="lake,standard_soak_hours\nerie,24",
        fish=FISH,
    )


def test_a_stratum_named_all_makes_no_set_a_total(load):
    files = {
        "mapping.yml": "files: {x.csv: {table: net_sets, skip_totals: true}}",
        "x.csv": "lake,year,set_id,stratum\nerie,2025,1,All",
    }
    assert load(files, fish=FISH).records["net_sets"].height == 1


def test_a_mean_weight_is_of_one_age_and_in_its_headings_unit(load, refusal):
    wide = load(harvest_at_age=AGES.format("2,3,mean_weight_kg", "50,70,1.2"))
    assert wide.warnings == ("harvest_at_age.csv: columns not used: 'mean_weight_kg'.",)
    grams = AGES.format("age,harvest_fish,mean_weight_g", "2,50,900")
    assert load(harvest_at_age=grams).tables["harvest_at_age"]["mean_weight_kg"].item() == 0.9
    assert "too heavy" in refusal(harvest_at_age=grams.replace("_g", "_kg"))


def test_a_map_or_a_form_under_a_tables_name_is_passed_over(load):
    names = ("creel_calendar.pdf", "grids.dbf", "grids.shp")
    assert load(dict.fromkeys(names, "x")).warnings == tuple(f"{n}: not read." for n in names)


def bass_files(ours):
    return {
        "mapping.yml": f"files: {{x.csv: {{table: creel_interviews, columns: {{SMB: {ours}}}}}}}",
        "x.csv": "lake,date,anglers,trip_hours,complete,SMB\nerie,2025-06-02,2,1:30,yes,3",
    }


def test_a_mapping_gives_a_creel_column_to_any_listed_species(load, refusal):
    codes = "dimension,code\nspecies,smallmouth_bass"
    folder = load(bass_files("smallmouth_bass"), codes=codes, **CREEL)
    # 400 boat hours, at 3 fish in an hour and a half.
    assert folder.tables["harvest"]["species", "harvest_fish"].rows() == [("smallmouth_bass", 800)]
    message = refusal(bass_files("smallmuoth_bass"), codes=codes, **CREEL)
    assert message.startswith("mapping.yml, line 1: creel_interviews has no column 'smallmuoth")
    assert "no interview" not in message + refusal(bass_files("FILL_IN"), **CREEL)


def test_a_stratums_area_may_be_in_hectares(load):
    folder = load(strata="lake,stratum,area_ha\nerie,deep,2500")
    assert folder.merged.own["strata"]["area_km2"].item() == 25


@pytest.mark.parametrize(("year", "fault"), [(19, "is too early"), (2091, "is in the future")])
def test_a_year_of_tagging_is_judged_as_any_other(refusal, year, fault):
    releases = f"stock_id,release_year,released\nerie_walleye,{year},100"
    assert f"tag_releases.csv, row 2: the year '{year}' {fault}" in refusal(tag_releases=releases)


def test_a_draft_asks_for_no_probability_that_a_file_may_leave_out():
    visits = PROJECT / "tests" / "compatibility" / "invented" / "creel_visits.csv"
    assert "shift_probability" not in draft_mapping([visits]).text
