"""A report in a data folder: how it is read, what is refused, and the advice that it gives."""

import re

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.advice.what_if import WhatIf
from analysis_py.errors import DataError, FitError
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder, write_folder
from analysis_py.warehouse.advice_inputs import read_advice_inputs

[REPORT] = re.findall(
    r"```csv\n(report_id,stock_id.*?)```", (PROJECT / "docs/advice.md").read_text(), re.DOTALL
)
FISH = np.array([20, 4, 8, 6, 8, 10]) * 1e6
SELECTIVITY = np.array([0.25, 0.9, 1, 0.95, 0.9, 0.95])
ROW = "wtg-2027,erie_walleye,"
PERCH, PERCH_SSB_KG, PERCH_BMSY_KG = "erie_perch_mu2", 4_592_480, 3_727_140
OWN_STOCK = {
    "stocks": "stock_id,species,lake\nown,walleye,tiny\n",
    "harvest_policies": "policy_id,stock_id,first_year,rule,target_f\na,own,2020,fixed_f,0.216\n",
}


def rah(f):
    fishing = f * SELECTIVITY
    return FISH @ (fishing / (fishing + 0.32) * (1 - np.exp(-fishing - 0.32)))


def perch(extra="", *, year=2022, share=1.0, has_sd=True):
    """The fish of unit 2 in yptg-2021, as a later report. `extra` rows start at their label."""
    fish = np.array([5_504_000, 22_080_000, 3_676_000, 1_406_000, 2_269_000]) * share
    rows = extra.split()
    for age, count, selected in zip(
        range(2, 7), fish, [0.081, 0.388, 0.779, 1, 0.961], strict=True
    ):
        rows.append(f"abundance,{year},{age},{count:.0f},{count * 0.17 if has_sd else ''},fish")
        rows.append(f"selectivity,{year},{age},{selected},,proportion")
    return REPORT.split()[0] + "".join(f"\nr{year},{PERCH},{row}" for row in rows) + "\n"


def at_ages(label, year, values, unit):
    return " ".join(f"{label},{year},{age},{v},,{unit}" for age, v in enumerate(values, 2))


def without(pattern):
    return re.sub(rf".*{pattern}.*\n", "", REPORT)


@pytest.fixture(scope="module")
def shipped(warehouse):
    tables = read_advice_inputs(warehouse)
    return tables | {"assessments": tables["assessments"].clear()}


@pytest.fixture
def advice(shipped, load):
    """The headline advice once the folder's rows are in the warehouse's tables."""

    def advised(report, stock_id="erie_walleye", **others):
        own = load(published_estimates=report, **others).tables
        reports = own["published_estimates"].select("report_id").unique()
        own = {**own, "reports": reports.with_columns(is_from_user=True, is_simulated=False)}
        tables = {
            name: pl.concat([rows, own.get(name, rows.clear())], how="diagonal_relaxed")
            for name, rows in shipped.items()
        }
        tables["published_estimates"] = tables["published_estimates"].filter(stock_id=stock_id)
        what_if = WhatIf(tables, stock_id)
        return what_if.advise(what_if.policy(None))["rah_by_policy"].row(0, named=True)

    return advised


def test_the_manuals_report_gives_advice_with_a_range_and_a_risk(advice):
    row = advice(REPORT)
    assert (row["basis"], row["year"], row["report_id"]) == ("published", 2027, "wtg-2027")
    assert row["rah_mean"] == pytest.approx(rah(0.216), abs=1)
    assert 0.175 < row["rah_max"] / row["rah_mean"] - 1 < 0.2
    assert (row["f_rule"], row["stock_recruit_model"]) == ("target", "ricker_lognormal")


def test_an_interval_is_of_95_percent(advice):
    total = f"{ROW}abundance,2027,,56000000,,fish,{56e6 * 0.804},{56e6 * 1.196}\n"
    report = re.sub(r"\d+,fish", ",fish", REPORT).replace("unit", "unit,lower,upper") + total
    row = advice(report)
    assert row["rah_max"] / row["rah_mean"] == pytest.approx(1.1, abs=1e-4)


def test_abundance_selectivity_and_m_are_enough_for_a_stock_of_ones_own(advice, load):
    report = re.sub(r"\d+,fish", ",fish", REPORT).replace("erie_walleye", "own")
    row = advice(report, "own", **OWN_STOCK)
    assert (row["rah_mean"], row["unit"]) == (pytest.approx(rah(0.216), abs=1), "fish")
    assert (row["rah_min"], row["ssb_kg"]) == (None, None)
    assert "the sd of abundance" in load(published_estimates=report, **OWN_STOCK).warnings[0]

    in_kg = OWN_STOCK["harvest_policies"].replace("_f\na", "_f,rah_unit\na")[:-1] + ",kg\n"
    with pytest.raises(FitError, match="for want of weights"):
        advice(report, "own", **{**OWN_STOCK, "harvest_policies": in_kg})


def test_a_report_of_a_shipped_year_wins(advice):
    row = advice(REPORT.replace("wtg-2027", "Revised").replace("2027", "2026"))
    assert (row["report_id"], row["year"]) == ("revised", 2026)


def test_a_short_perch_report_takes_the_last_reference_points_and_says_so(advice):
    report = """
        report_id,stock_id,label,year,unit,2,3,4,5,6+
        yptg-2022,erie_perch_mu3,Abundance,2022,number,20000000,18000000,9000000,3000000,2000000
        yptg-2022,erie_perch_mu3,Selectivity,,ratio,0.03,0.3,0.7,0.9,1
    """
    row = advice(report, "erie_perch_mu3")
    assert (row["year"], row["f_msy"], row["unit"]) == (2022, 2.11, "lb")
    assert "are those of yptg-2021" in row["note"]
    assert "published_natural_mortality" in row["assumptions_used"]


@pytest.mark.parametrize(
    "report",
    [
        perch(),
        perch("f_msy,,,1.92,,per_year"),
        perch(at_ages("maturity", "", [0.3, 0.8, 1, 1, 1], "proportion")),
        perch(at_ages("biomass", 2022, [1565e3, 10320e3, 2267e3, 946e3, 1720e3], "lb")),
        perch(share=0.5) + perch(year=2023).split("\n", 1)[1],
    ],
    ids=["bare", "Fmsy", "maturity", "weights", "second short report"],
)
def test_the_same_fish_have_the_same_spawning_biomass_and_limit(advice, report):
    row = advice(report, PERCH)
    assert (row["ssb_kg"], row["limit_ssb_kg"]) == pytest.approx((PERCH_SSB_KG, PERCH_BMSY_KG))
    assert (row["f_rule"], row["f_msy"]) == ("p_star", 1.92)
    assert "on the scale of yptg-2021" in row["note"]


def test_a_long_report_keeps_the_last_scale_too(shipped, advice):
    rows = shipped["published_estimates"].filter(report_id="wtg-2026", year=2026)
    report = without("abundance") + "".join(
        f"{ROW}abundance,2027,{age},{fish},,fish\n"
        for age, fish in rows.filter(label="abundance").drop_nulls("age")["age", "estimate"].rows()
    )
    [printed] = rows.filter(label="spawning_biomass")["estimate"]
    assert advice(report)["ssb_kg"] == pytest.approx(printed)


def test_a_report_lends_its_own_weights_and_maturity(advice):
    rows = f"{at_ages('weight', '', [0.2] * 5, 'kg')} {at_ages('maturity', '', [1] * 5, 'ratio')}"
    row = advice(perch(rows) + perch(year=2023).split("\n", 1)[1], PERCH)
    assert (row["year"], row["ssb_kg"]) == (2023, pytest.approx(0.2 * row["abundance"]))


def test_heavier_fish_are_more_spawning_biomass(advice):
    doubled_kg = 2 * 0.45359237 * np.array([1565e3, 10320e3, 2267e3, 946e3, 1720e3])
    row = advice(perch(at_ages("biomass", 2022, doubled_kg, "kg")), PERCH)
    assert row["ssb_kg"] == pytest.approx(2 * PERCH_SSB_KG, rel=1e-5)


def test_each_missing_reference_value_is_lent_and_named(advice):
    row = advice(perch("f_msy,,,1.5,,per_year"), PERCH)
    assert (row["f_msy"], row["limit_ssb_kg"]) == (1.5, PERCH_BMSY_KG)
    assert "those of yptg-2021 (unfished_spawning_biomass, b_msy, " in row["note"]


def test_without_an_sd_a_sure_breach_of_p_star_lowers_f(advice, caplog):
    low = advice(perch(share=0.5, has_sd=False), PERCH)
    assert (low["f_rule"], low["rah_mean"]) == ("p_star_unmet", 0)
    assert "as for an SD of 0" in low["note"] and "as for an SD of 0" in caplog.text

    exact, uncertain = (advice(perch(has_sd=each), PERCH) for each in (False, True))
    assert uncertain["target_f"] < exact["target_f"] < exact["policy_f"]
    # The limit's own log SD of 0.2 remains, and P* of 0.2 is 0.8416 SDs.
    assert exact["next_ssb_kg"] == pytest.approx(PERCH_BMSY_KG * np.exp(0.2 * 0.841621))

    high = advice(perch(share=3, has_sd=False), PERCH)
    assert (high["f_rule"], high["target_f"]) == ("risk_unknown", high["policy_f"])


@pytest.mark.parametrize("year", [2021, 2023])
@pytest.mark.parametrize(
    "rows",
    [
        "b_msy,{0},,3000000,,kg b_msy,2030,,9000000,,kg",
        "natural_mortality,{0},,0.3,,per_year",
        at_ages("weight", "{0}", [0.2, 0.3, 0.4, 0.5, 0.6], "kg"),
        at_ages("catch_weight", "{0}", [0.2, 0.3, 0.4, 0.5, 0.6], "kg"),
        at_ages("maturity", "{0}", [0.9, 0.9, 1, 1, 1], "proportion"),
    ],
    ids=lambda rows: rows.split(",")[0],
)
def test_a_standing_value_of_another_year_is_used_and_named(advice, load, rows, year):
    dated, current = (advice(perch(rows.format(each)), PERCH) for each in (year, 2022))
    assert dated["rah_mean"] == current["rah_mean"] != advice(perch(), PERCH)["rah_mean"]
    named = f"{rows.split(',')[0]} of {year}"
    assert named in dated["note"]
    assert named in " ".join(load(published_estimates=perch(rows.format(year))).warnings)


def test_the_latest_earlier_ssb0_sets_the_limit(advice):
    rows = [
        f"{ROW}unfished_spawning_biomass,{y},,{kg},,kg\n" for y, kg in [(2025, 1e8), (2026, 3e8)]
    ]
    assert advice(REPORT + "".join(rows))["limit_ssb_kg"] == pytest.approx(6e7)


def test_a_printed_limit_or_f_is_named_where_ours_differs(advice):
    rows = "limit_spawning_biomass,,,5000000,,kg applied_f,2022,,0.9,,per_year"
    note = advice(perch(f"{rows} target_f,2022,,0.672,,per_year"), PERCH)["note"]
    assert "limit_spawning_biomass 5,000,000 (here 3,727,140); applied_f 0.900 (here 0." in note
    assert "target_f" not in note


@pytest.mark.parametrize("report_id", ["wtg-2026", "yptg-2021"])
def test_a_shipped_report_under_another_id_gives_the_same_advice(
    warehouse, shipped, advice, tmp_path, report_id
):
    rows = shipped["published_estimates"].filter(report_id=report_id)
    stock_id = rows["stock_id"].min()
    write_folder(tmp_path, {"published_estimates": rows.with_columns(report_id=pl.lit("b"))}, {})
    assert load_folder(tmp_path).tables["published_estimates"].height == rows.height
    row = advice((tmp_path / "published_estimates.csv").read_text(), stock_id)
    columns = "rah_min, rah_mean, rah_max, tac_min, limit_ssb_kg"
    query = f"select {columns} from rah where report_id = ? and stock_id = ?"
    [expected] = warehouse.execute(query, [report_id, stock_id]).fetchall()
    assert row["report_id"] == "b"
    assert [row[name] for name in columns.split(", ")] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("report", "message"),
    [
        (
            REPORT.replace("wtg-2027", "WTG-2026"),
            "row 2, column 'report_id': 'wtg-2026' is shipped",
        ),
        (REPORT.replace("selectivity", "selectivty"), "row 8, .*Did you mean 'selectivity'"),
        (REPORT + f"{ROW}msy,,,5000000,,kg\n", "row 15, .*'msy' is not read"),
        (REPORT.replace(",fish", ",million fish"), "row 2, column 'unit'.*Multiply"),
        (REPORT.replace(",fish", ",kg"), "row 2, column 'unit': abundance is in fish"),
        (re.sub(r"(\d+)000000,\d+", r"\1.5,", REPORT), "row 2: .*not thousands or millions"),
        (REPORT.replace("4000000,700000", "4.1,"), "row 3: .*not thousands or millions"),
        (REPORT.replace("5000000", "0.25"), "row 2, column 'sd': 0.25 is too small"),
        (REPORT.replace("0.25", "25"), "row 8, column 'estimate': selectivity must be from 0"),
        (REPORT.replace("0.32", "32"), "row 14, column 'estimate': natural_mortality must be"),
        (REPORT.replace("0.32", "0"), "row 14, .*cannot be 0"),
        (REPORT.replace("20000000", "-20000000"), "row 2, .*must be 0 or more"),
        (REPORT.replace("abundance,2027,2", "abundance,,2"), "row 2, .*needs a year"),
        (without("abundance,2027,4"), "row 2: .*no abundance at age 4 in 2027"),
        (REPORT.replace("8000000,1400000", ","), "row 2: .*no abundance at age 4, 6 in 2027"),
        (without("selectivity,2027,7"), "row 8: .*no selectivity at age 7"),
        (REPORT.replace("selectivity,2027", "selectivity,2028"), "no abundance at age .* in 2028"),
        (without("natural_mortality"), "row 2: .*has no natural_mortality"),
        (REPORT.replace("mortality,,", "mortality,,2"), "no natural_mortality at age 3, 4"),
        (REPORT + f"{ROW}abundance,2027,,66000000,,fish\n", "row 15: .*add up to 56,000,000"),
        (REPORT + f"{ROW}spawning_biomass,2027,,70.9,,kg\n", "row 15: .*or millions"),
        (REPORT + f"{ROW}forecast_recruitment,2028,,22.5,,fish\n", "row 15: .*or millions"),
        (REPORT + f"{ROW}weight,2026,2,0.5,,kg\n", "row 15: .*no weight at age 3, 4"),
        (REPORT + f"{ROW}ricker_beta,,,1e-8,,per_kg\n", "part of a Ricker curve"),
        (REPORT + f"{ROW}selectivity,,2,0.3,,proportion\n", "row 8 and .*row 15 both give"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_faulty_report_is_refused_with_its_place(refusal, report, message):
    refused = refusal(published_estimates=report)
    assert refused.startswith("published_estimates.csv, row")
    assert re.search(message, refused), refused


def test_thousands_of_fish_are_refused_beside_the_last_report(make_folder):
    folder = make_folder(published_estimates=re.sub(r"000,\d+,fish", ",,fish", REPORT))
    with pytest.raises(DataError, match=r"row 2: .*about 1/1,000 of the 57,602,490 that wtg-2026"):
        load_folder(folder, beside_reports=True)
    assert load_folder(make_folder(published_estimates=REPORT), beside_reports=True)


def test_a_stock_without_a_policy_is_told_so(load):
    report = REPORT.replace("erie_walleye", "own")
    warnings = load(published_estimates=report, stocks=OWN_STOCK["stocks"]).warnings
    assert any("no RAH until harvest_policies" in each for each in warnings)


@pytest.mark.parametrize(
    ("report", "warning"),
    [
        (without("selectivity"), "has no selectivity, so it gives no advice"),
        (REPORT.replace("wtg-2027", "wtg-2028"), "gives advice for 2027"),
        (REPORT + f"{ROW}f_msy,,,,,per_year\n", "row 15: a row with no estimate"),
        (REPORT + f"{ROW}maturity,,,0.8,,proportion\n", "row 15: maturity has no age"),
    ],
    ids=["no selectivity", "misdated", "empty", "ageless"],
)
def test_what_gives_no_advice_is_named(load, report, warning):
    assert any(warning in each for each in load(published_estimates=report).warnings)
