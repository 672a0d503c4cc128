"""Every test runs twice: through the table reader, and as if the file were too large for it."""

import io
import math
import random
import statistics
from collections import defaultdict
from datetime import date, timedelta

import polars as pl
import pytest

from analysis_py.readers.records import delivery_files, large_files

HEADINGS = "fisher,date,area,species,form,weight_kg\n"
FACTORS = {"round": 1, "gutted": 1.1, "headless": 1.4, "fillet": 2.4}
LINE = "Ann,2023-11-25,north,walleye,round,10\n"
# More rows than the sample of a large file's start, or of its end, takes in.
FILLER = LINE * 30


@pytest.fixture(autouse=True, params=["small", "large"])
def size(request, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr(delivery_files, "LARGE_BYTES", 0)
        monkeypatch.setattr(large_files, "SAMPLE_BYTES", 600)
        monkeypatch.setattr(large_files, "SAMPLE_ROWS", 10)


def index(folder, series, species="walleye"):
    rows = folder.tables["survey_index"].filter(series=series, species=species)
    return dict(rows.select("year", "index_value").iter_rows())


def harvest(folder):
    return {
        (row[0], row[1]): row[2]
        for row in folder.tables["harvest"]["species", "year", "harvest_kg"].rows()
    }


def simulated_lines(count=400):
    draw = random.Random(1)
    return [
        (
            f"Fisher {draw.randrange(3)}",
            date(draw.choice([2021, 2022]), 12, 25) + timedelta(draw.randrange(12)),
            draw.choice(["north", "south"]),
            draw.choice(["walleye", "sauger"]),
            draw.choice(list(FACTORS)),
            draw.randrange(1, 30000) / 10,
        )
        for _ in range(count)
    ]


def as_text(lines):
    return HEADINGS + "".join(",".join(map(str, line)) + "\n" for line in lines)


def test_a_season_worked_by_hand(load):
    folder = load(
        deliveries="""
        fisher,date,shed,species,form,weight_kg,record_type
        Ann,2023-11-25,Lundar,walleye,gutted,100,
        ann ,2023-11-25,Lundar,Pickerel,headless,50,
        Bob,2024-03-31,Eddystone,walleye,round,20,delivery
        Bob,2024-03-30,Eddystone,walleye,round,0,delivery
        Bob,2024-02-01,Eddystone,walleye,fillet,10,private sale
        ,2024-04-15,,walleye,gutted,10,end-of-season declaration
        Ann,2024-11-01,Lundar,walleye,round,7,
        """
    )
    assert harvest(folder) == {("walleye", 2023): 110 + 70 + 20 + 24 + 11, ("walleye", 2024): 7}
    assert folder.tables["harvest"]["agency", "gear"].unique().rows() == [("MB", "gill_net")]
    assert index(folder, "delivery_arithmetic") == {2023: 100, 2024: 7}
    assert index(folder, "delivery_geometric") == {2023: 60, 2024: 7}
    assert index(folder, "delivery_geometric_narrows") == {2023: 20}
    areas = folder.tables["area_harvest"].filter(year=2023)
    assert areas["area", "harvest_kg"].rows() == [("narrows", 44), ("south", 180)]
    lake = folder.tables["delivery_summary"].filter(level="lake")
    assert lake["deliveries", "private_sale_kg", "declared_kg", "arithmetic_se_kg"].rows() == [
        (2, 24, 11, 80),
        (1, 0, 0, None),
    ]


def test_means_and_errors_agree_with_the_statistics_module(load):
    lines = simulated_lines()
    deliveries = defaultdict(float)
    for fisher, day, area, species, form, weight in lines:
        deliveries[species, day.year - (day.month < 11), area, fisher, day] += (
            weight * FACTORS[form]
        )
    summary = load(deliveries=as_text(lines)).tables["delivery_summary"]
    assert summary.height == 12
    for row in summary.iter_rows(named=True):
        weights = [
            kg
            for (species, year, area, *_), kg in deliveries.items()
            if (species, year) == (row["species"], row["year"]) and row["area"] in (None, area)
        ]
        root_n, geometric = math.sqrt(len(weights)), statistics.geometric_mean(weights)
        assert row["deliveries"] == len(weights)
        assert row["harvest_kg"] == pytest.approx(sum(weights))
        assert row["arithmetic_mean_kg"] == pytest.approx(statistics.mean(weights))
        assert row["arithmetic_se_kg"] == pytest.approx(statistics.stdev(weights) / root_n)
        assert row["geometric_mean_kg"] == pytest.approx(geometric)
        log_se = statistics.stdev(map(math.log, weights)) / root_n
        assert row["geometric_se_kg"] == pytest.approx(geometric * log_se)


def _parquet(lines):
    content = io.BytesIO()
    pl.DataFrame(lines, schema=HEADINGS.strip().split(","), orient="row").write_parquet(content)
    return content.getvalue()


def _european(lines):
    rows = (
        f"{f};{d:%d.%m.%Y};{a.title()};{s.upper()};{o};"
        + f"{w:,}".translate(str.maketrans(",.", ".,"))
        for f, d, a, s, o, w in lines
    )
    return HEADINGS.replace(",", ";").replace("fisher", "Licence") + "\r\n".join(rows)


def _american(lines):
    rows = "".join(f'{f},{d:%m/%d/%Y},{a},{s},{o},"{w:,}"\n' for f, d, a, s, o, w in lines)
    return f"Daily catch records\n\n{HEADINGS}{rows},,,,,\n\nNote: provisional, to March\n"


SAVED = {
    "parquet": lambda lines: {"deliveries.parquet": _parquet(lines)},
    "european": lambda lines: {"deliveries.csv": _european(lines).encode()},
    "american": lambda lines: {"Deliveries.csv": _american(lines).encode("utf-8-sig")},
    "utf-16": lambda lines: {"deliveries.txt": as_text(lines).replace(",", "\t").encode("utf-16")},
    "late windows-1252": lambda lines: {
        "deliveries.csv": (
            as_text(lines)
            + "O\u2019Ré,2022-01-01,north,walleye,round,0\n"
            + LINE.replace("10", "0").replace("2023", "2021") * 30
        ).encode("cp1252")
    },
    "mixed line endings": lambda lines: {
        "deliveries.csv": as_text(lines).replace("5\n", "5\r\n").encode()
    },
    "line break in a cell": lambda lines: {
        "deliveries.csv": as_text(lines).replace("Fisher 1", '"Fisher\n1"')
    },
    "delimiter after some rows": lambda lines: {
        "deliveries.csv": as_text(lines).replace("7\n", "7,\n")
    },
    "two years' files": lambda lines: {
        f"deliveries_{year}.csv": as_text(
            line for line in lines if (line[1] - timedelta(99)).year == year
        )
        for year in (2021, 2022)
    },
}


@pytest.mark.parametrize("way", SAVED)
def test_the_way_of_saving_changes_nothing(load, way):
    lines = simulated_lines(80)
    clean = load(deliveries=as_text(lines)).tables["delivery_summary"]
    assert (
        load(SAVED[way](lines))
        .tables["delivery_summary"]
        .drop("source")
        .equals(clean.drop("source"))
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("Ann,2023-11-25,north,walleye,round,-4", "column 'weight_kg': '-4' is negative"),
        (
            "Ann,2023-11-25,north,walleye,round,inf",
            "column 'weight_kg': [not shown: it may be a name] is not a",
        ),
        (
            "Ann,2023-11-25,north,walleye,round,1_0",
            "column 'weight_kg': [not shown: it may be a name] is not a",
        ),
        ("Ann,2023-11-25,north,walleye,round,", "column 'weight_kg': the cell is empty"),
        ('Ann,2023-11-25,north,walleye,round,"1,234"', "column 'weight_kg': '1,234' could be"),
        ("Ann,2023-11-25,north,walleye,round,1,234", ": there are more cells than headings"),
        ("Ann,2023-02-30,north,walleye,round,4", "column 'date': '2023-02-30' is not a date"),
        ("Ann,03/04/2023,north,walleye,round,4", "could be 2023-03-04 or 2023-04-03"),
        ("Ann,2023-11-25,north,waleye,round,4", "Did you mean 'walleye'?"),
        ("Ann,2023-11-25,north,walleye,smoked,4", "a name] is not one of round"),
        ("Total,2023-11-25,north,walleye,round,4", "column 'fisher': 'Total' marks a total"),
        ("Ann,2023-11-25,All,walleye,round,4", "column 'area': 'All' marks a total"),
        ("Subtotal,,,,,300", "column 'fisher': 'Subtotal' marks a total"),
        ("South basin", "column 'date': the cell is empty"),
        ('"Ann,2023-11-25,north,walleye,round,4', ": a quotation mark is opened here"),
    ],
)
def test_a_bad_line_deep_in_the_file_is_named_by_its_row(refusal, line, message):
    refused = refusal(deliveries=f"Title\n\n{HEADINGS}{FILLER}\n\n{line}\n\n{FILLER}")
    assert any(
        "deliveries.csv, row 36" in each and message in each for each in refused.splitlines()
    ), refused


def test_one_late_cell_settles_the_style_of_the_whole_file(load):
    unsettled = 'Ann,03/11/2023,north,walleye,round,"1,000"\n' * 30
    folder = load(
        deliveries=f"{HEADINGS}{unsettled}Bob,25/11/2023,north,walleye,round,0.5\n{unsettled}"
    )
    assert harvest(folder) == {("walleye", 2023): 60_000.5}


def test_without_fishers_each_line_is_a_delivery(load):
    lines = "2023-11-25,walleye,round,10\n2023-11-25,walleye,round,40\n"
    folder = load(deliveries=f"date,species,form,weight_lb\n{lines}")
    assert index(folder, "delivery_geometric") == {2023: pytest.approx(20 * 0.45359237)}


def test_tickets_tell_apart_one_days_deliveries(load):
    folder = load(deliveries=f"ticket,{HEADINGS}1,{LINE}1,{LINE}2,{LINE}")
    assert index(folder, "delivery_arithmetic") == {2023: 15}


def test_assumptions_override_the_factor_and_the_fishing_year(load):
    folder = load(
        deliveries=f"{HEADINGS}Ann,2024-06-01,north,walleye,gutted,10\nAnn,2024-06-01,north,sauger,gutted,10",
        assumptions="""
        stock_id,name,value
        manitoba_walleye,round_weight_factor_gutted,1.2
        manitoba_walleye,fishing_year_start_month,5
        """,
    )
    assert harvest(folder) == {("walleye", 2024): 12, ("sauger", 2023): 11}


def test_a_species_without_a_factor_is_left_out_whole_or_refused(load, refusal):
    lines = (
        f"{HEADINGS}{LINE}Ann,2024-01-05,north,pike,round,5\nAnn,2024-01-05,north,pike,headless,5"
    )
    folder = load(deliveries=lines)
    assert harvest(folder) == {("walleye", 2023): 10}
    assert any("pike in manitoba" in each and "left out" in each for each in folder.warnings)
    stocks = "stock_id,species,lake\nmanitoba_pike,pike,manitoba"
    assert "round_weight_factor_gutted" in refusal(deliveries=lines, stocks=stocks)


def test_sheds_take_their_area_from_the_sites_table(load, refusal):
    lines = HEADINGS.replace("area", "shed") + LINE.replace("north", "St. Laurent")
    assert "no area is known for st_laurent" in load(deliveries=lines).warnings[0]
    listed = load(deliveries=lines, sites="lake,shed,area\nmanitoba,St Laurent,South")
    assert index(listed, "delivery_geometric_south") == {2023: 10}
    slip = refusal(deliveries=lines, sites="lake,shed,area\nmanitoba,St Lauren,South")
    assert "Did you mean 'st_lauren'?" in slip


def test_a_total_given_beside_its_records_is_refused(refusal):
    given = "species,lake,year,agency,gear,harvest_kg\nwalleye,manitoba,2023,MB,gill_net,10"
    assert "harvest.csv, row 2 and deliveries.csv" in refusal(
        deliveries=HEADINGS + LINE, harvest=given
    )


def test_no_fisher_is_named_in_anything_that_is_kept(load):
    folder = load(deliveries=f"ticket,{HEADINGS}T-778899,{LINE.replace('Ann', 'Zebulon')}")
    kept = "".join(rows.write_csv() for rows in {**folder.tables, **folder.records}.values())
    assert "delivery_geometric" in kept
    assert "zebulon" not in kept.lower()
    assert "778899" not in kept


def test_only_an_absent_lake_column_means_lake_manitoba(refusal):
    refused = refusal(deliveries=f"lake,{HEADINGS}erie,{LINE},{LINE}")
    assert "row 3, column 'lake': the cell is empty" in refused


def test_a_fisher_is_one_whatever_the_case_and_spacing(load):
    names = ("Ann Lee", "ANN  LEE", " ann\xa0lee ")
    folder = load(deliveries=HEADINGS + "".join(LINE.replace("Ann", name) for name in names))
    assert index(folder, "delivery_arithmetic") == {2023: 30}


def test_a_fisher_is_one_in_two_encodings(load):
    line = LINE.replace("Ann", "René")
    folder = load({"deliveries.csv": (HEADINGS + line).encode() + line.encode("cp1252")})
    assert index(folder, "delivery_arithmetic") == {2023: 20}


def test_an_impossible_factor_is_refused_before_it_is_used(refusal):
    factor = "stock_id,name,value\nmanitoba_walleye,round_weight_factor_gutted,1e15"
    lines = HEADINGS + LINE.replace("round", "gutted")
    assert "must be from 1 to 10" in refusal(deliveries=lines, assumptions=factor)
