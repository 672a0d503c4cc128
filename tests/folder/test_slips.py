"""Values that can be read but are very likely mistakes, and how a true one is confirmed."""

import random
from datetime import date
from types import SimpleNamespace

import duckdb
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from analysis_py.analyses.stock import stock_of
from analysis_py.assess import assess
from analysis_py.cli.main import main
from analysis_py.errors import DataError, UsageError
from analysis_py.paths import PROJECT
from analysis_py.project_files import project_var
from analysis_py.readers import staged
from analysis_py.readers.folder import load_folder, shipped_tables
from analysis_py.readers.project_sql import project_with
from analysis_py.readers.shipped import report_ids
from analysis_py.readers.slips.amounts import amount_doubts
from analysis_py.readers.slips.doubts import Confirmations
from analysis_py.readers.slips.indices import index_doubts
from analysis_py.schemas import INPUTS
from analysis_py.units import KG_PER_LB

KEYS = "species,lake,year,management_unit,agency,gear"
OHIO = "walleye,erie,2026,1,OH,sport"
THOUSANDS = f"{KEYS},harvest_fish\n{OHIO},1100"
FISH = "species,lake,year"
PRINTED = ("harvest", "effort", "allocation", "area_harvest", "survey_index", "catch_rate")
THIS_YEAR = date.today().year


@pytest.fixture
def beside(make_folder):
    """A folder as `check` and `build` read it."""
    return lambda files=None, **tables: load_folder(
        make_folder(files, **tables), beside_reports=True
    )


@pytest.fixture
def stopped(beside):
    def message(files=None, **tables):
        with pytest.raises(DataError) as caught:
            beside(files, **tables)
        return str(caught.value)

    return message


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


def test_plain_dbt_reads_the_folder_beside_the_reports(make_folder):
    model = {}
    exec((PROJECT / "models/staging/data_folder/user_data.py").read_text(), model)
    folder = SimpleNamespace(fetchall=lambda: [(str(make_folder(harvest=THOUSANDS)),)])
    with pytest.raises(DataError, match="may be in thousands"):
        model["model"](SimpleNamespace(ref=lambda name: folder, source=lambda *names: None), None)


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


def test_assess_does_not_write_over_a_warehouse(make_folder, tmp_path):
    duckdb.connect(str(kept := tmp_path / "kept.duckdb")).close()
    with pytest.raises(UsageError, match="which is a database"):
        assess(make_folder(), kept)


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


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"harvest": f"{KEYS},harvest_fish\nwalleye,erie,2025,,OH,sport,2900000"},
            "harvest.csv, row 2, column 'management_unit': this row is a total",
        ),
        (
            {"allocation": f"{FISH},unit,agency,tac_lb\nyellow perch,erie,2020,1,OH,1e6"},
            "To withdraw a report's row",
        ),
        (
            {"harvest_at_age": f"{KEYS},2,3+\nwalleye,erie,2024,1,OH,sport,50,70"},
            "sum to 120 fish, but the harvest is",
        ),
    ],
)
def test_a_clash_with_a_report_stops_check_but_not_assess(stopped, load, tables, message):
    assert message in stopped(**tables)
    assert load(**tables).files


def test_a_cohort_that_grows_is_found_before_the_build(refusal):
    rows = ["2025,2,1e6", "2025,3,1e6", "2025,4,1e6", "2026,2,1e6", "2026,3,2e6", "2026,4,1e6"]
    lines = [f"mine-2026,erie_walleye,abundance,fish,{row}" for row in rows]
    estimates = "\n".join(["report_id,stock_id,label,unit,year,age,estimate", *lines])
    assert "2,000,000 fish came from 1,000,000" in refusal(published_estimates=estimates)


def test_the_reports_complete_a_years_shares(beside, stopped, printed):
    two = f"{FISH},agency,share\nwalleye,erie,2023,OH,0.6111\nwalleye,erie,2023,MI,0.3889"
    assert "the shares of walleye/erie/2023 sum to 1.4306" in stopped(allocation=two)
    share = printed["allocation"].filter(year=2021, management_unit=1, agency="OH")["share"].item()
    row = f"{FISH},unit,agency,share\nyellow perch,erie,2021,1,OH,{share}"
    assert beside(allocation=row).tables["allocation"].height == 1


@pytest.fixture(scope="module")
def printed():
    project, empty = project_with(*report_ids()), load_folder(None).tables
    return {name: project.run(f"merged_{name}", empty) for name in PRINTED}


@pytest.mark.parametrize("name", PRINTED)
def test_python_merges_the_rows_that_dbt_does(printed, warehouse, name):
    built = warehouse.table(f"internal.merged_{name}").pl()
    columns = [*INPUTS[name].columns, "replaced_by", "rounding"]
    assert printed[name][columns].sort(columns).equals(built[columns].sort(columns))


def test_the_shipped_staging_is_current():
    shipped = staged.shipped_staging()
    assert list(shipped) == staged.staged_models(), "Run make docs."
    for model, rows in staged.staging_from_seeds().items():
        assert_frame_equal(shipped[model], rows, check_row_order=False, check_dtypes=False)


def test_after_a_change_of_seeds_the_reports_are_staged_afresh(stopped, monkeypatch):
    monkeypatch.setattr(staged, "_digest", lambda: "of other seeds")
    staged.shipped_staging.cache_clear()
    try:
        assert "2025's 1,265,000 fish" in stopped(harvest=THOUSANDS)
        assert staged.shipped_staging() == {}
    finally:
        staged.shipped_staging.cache_clear()


def test_a_family_of_one_species_prints_no_other(printed):
    only = project_var("family_species")
    species = {each["report_id"]: only.get(each["family"]) for each in project_var("reports")}
    for rows in printed.values():
        for report_id, printed_species in rows["source_report_id", "species"].unique().rows():
            assert species[report_id] in (None, printed_species)


class AsIfTyped(dict):
    """The reports' rows, with some of them marked as a user's."""

    def __init__(self, tables, is_typed):
        super().__init__(
            (name, rows.filter(pl.col("replaced_by").is_null()).with_columns(is_from_user=is_typed))
            for name, rows in tables.items()
        )
        self.own = load_folder(None).merged.own | {
            name: rows.filter("is_from_user") for name, rows in self.items()
        }

    def doubts(self):
        stocks, none = shipped_tables()["stocks"], Confirmations(self.own["confirmed"])
        return [*amount_doubts(self, stocks, none, is_simulated=False), *index_doubts(self, none)]


def test_no_year_of_the_reports_is_doubted_as_a_users(printed):
    years = sorted({year for rows in printed.values() for year in rows["year"]})
    assert len(years) > 50
    for is_typed in (pl.lit(value=True), *(pl.col("year") == year for year in years)):
        assert AsIfTyped(printed, is_typed).doubts() == []


def test_the_reports_typed_over_themselves_pass(printed, make_folder):
    folder = make_folder()
    for name, rows in printed.items():
        in_force = rows.filter(pl.col("replaced_by").is_null())
        in_force[list(INPUTS[name].columns)].write_csv(folder / f"{name}.csv")
    warnings = load_folder(folder, beside_reports=True).warnings
    assert [each for each in warnings if "no assessment uses it" not in each] == []


def important_harvests(harvest):
    """Each stock's rows, and the place and column of those that are a twentieth of its year."""
    stocks = shipped_tables()["stocks"]
    harvest = harvest.with_columns(pl.col("harvest_kg").fill_null(KG_PER_LB * pl.col("harvest_lb")))
    for stock_id in stocks["stock_id"]:
        rows = stock_of({"stocks": stocks}, stock_id).rows(harvest).with_row_index("place")
        column = "harvest_kg" if rows["harvest_kg"].count() else "harvest_fish"
        share = pl.col(column) / pl.col(column).sum().over("year")
        has_neighbours = (pl.col("year") - pl.col("year").median()).abs() <= 40
        for place in rows.filter(share >= 0.05, has_neighbours)["place"]:
            yield rows, place, column


def is_caught(rows, place, column, factor, is_typed):
    is_it = pl.col("place") == place
    slipped = rows.with_columns(
        pl.col(column) * pl.when(is_it).then(factor).otherwise(1),
        source=pl.format("harvest.csv, row {}", "place"),
    )
    doubts = AsIfTyped({"harvest": slipped}, is_it | is_typed).doubts()
    return any(each.stops and f"harvest.csv, row {place}:" in each.message for each in doubts)


def test_any_one_important_harvest_times_or_divided_by_1000_is_caught(printed):
    chance = random.Random(12)
    cases = list(important_harvests(printed["harvest"].filter(pl.col("replaced_by").is_null())))
    assert len(cases) > 500
    for rows, place, column in chance.sample(cases, 60):
        for factor in (1000, 0.001):
            is_typed = pl.lit(chance.random() < 0.5)
            assert is_caught(rows, place, column, factor, is_typed), rows.row(place)


@pytest.mark.parametrize("example", sorted((PROJECT / "examples").glob("*/")), ids=lambda p: p.name)
def test_no_example_is_doubted(example):
    warnings = " ".join(load_folder(example, beside_reports=True).warnings)
    assert "confirmed.csv" not in warnings
    assert "_unit," not in warnings


def test_no_reference_case_is_doubted(reference_data, tmp_path, capsys):
    catch, ids = (reference_data / "cmsy_files" / name for name in ("catch.csv", "id.csv"))
    stocks = pl.read_csv(ids, infer_schema=False, encoding="utf8-lossy")["Stock"]
    asap = [path for kind in ("asap", "wham") for path in reference_data.glob(f"{kind}_*/*.dat")]
    imports = [
        *(["asap", path] for path in asap if "ASAP" in path.read_text(errors="replace")[:99]),
        *(["lowestoft", path.parent] for path in reference_data.glob("sam_*/cn.dat")),
        *(["cmsy", catch, ids, "--stock", stock] for stock in stocks),
    ]
    imported = 0
    for number, arguments in enumerate(imports):
        out = tmp_path / str(number)
        if main(["import", *map(str, arguments), "--out", str(out)]) == 0:
            assert load_folder(out, beside_reports=True).warnings == (), arguments
            imported += 1
    assert imported >= 8, capsys.readouterr().err


@pytest.mark.parametrize("species", ["walleye", "perch"])
def test_real_fish_stop_nothing(reference_data, load, species):
    fish = pl.read_csv(
        reference_data / f"percids/ontario_{species}_gillnet_fish.csv", infer_schema=False
    )
    fish = fish.select(
        species=pl.lit(species),
        lake=pl.lit("erie"),
        year=2020,
        length_mm="TLEN",
        weight_g="RWT",
        age="AGE",
    )
    assert load(fish=fish.write_csv()).warnings == ()
