"""What the report draws, against the numbers that the agencies print."""

import re

import duckdb
import pytest
import yaml

from analysis_py.paths import PROJECT
from analysis_py.report.blocks import Figure
from analysis_py.report.formats import MISSING
from analysis_py.report.source import Warehouse

WALLEYE, PERCH, MANITOBA = "Lake Erie walleye", "Lake Erie yellow perch", "Lake Manitoba walleye"


def marks(panel, shape, label=None):
    return [
        mark
        for mark in panel.marks
        if mark.shape == shape and mark.items and label in (None, mark.style.label)
    ]


def bar_tops(panel):
    tops = {}
    for item in (item for mark in marks(panel, "rect") for item in mark.items if item["y2"]):
        year = round((item["x"] + item["x2"]) / 2)
        tops[year] = max(tops.get(year, 0), item["y2"])
    return tops


@pytest.mark.parametrize(
    ("chapter", "titles"),
    [
        *(
            (
                chapter,
                "Fishing effort|Catch rates|Age composition|Abundance at"
                "|Recruitment against|Stock and recruits|Spawning biomass|The harvest control|Risk",
            )
            for chapter in (WALLEYE, PERCH)
        ),
        (WALLEYE, "Mean age|Biomass and fishing"),
        (MANITOBA, "Biomass and fishing|Growth|Maturity|Natural mortality"),
        ("Estimates compared", "percid's fit beside|How one report revised"),
        ("Checks on the fits", "Retrospective|Fit to the data|Residuals|Surplus production"),
    ],
)
def test_every_figure_is_there(report, chapter, titles):
    for title in titles.split("|"):
        assert report.find(chapter, title).panels, title


def test_it_opens_with_the_advice(report):
    glance = next(iter(report.chapters.values()))[0]
    assert glance.rows[0][0].startswith(WALLEYE)
    assert glance.rows[0][-2:] == ["8.617 million fish", "9.098 to 10.171 million fish"]
    by_stock = {row[0]: row for row in glance.rows}
    assert by_stock[f"{PERCH}, unit 2"][3].endswith("but at risk")
    assert by_stock[MANITOBA][4] == "875 t"


def test_the_first_picture_sets_each_stock_against_its_limit(report):
    [panel] = report.find("Status and advice", "Each stock against").panels
    dots = [item for mark in marks(panel, "symbol") for item in mark.items]
    by_stock = {panel.y.names[dot["y"]]: dot["x"] for dot in dots}
    assert by_stock[f"{PERCH}, unit 1"] == pytest.approx(5_808_720 / 1_661_670)
    assert by_stock["Lake Manitoba sauger"] < 1 and f"{WALLEYE}, east basin" not in by_stock


def test_a_figure_of_two_years_is_a_table(report, warehouse):
    table = report.find(MANITOBA, "Catch rates")
    rates = warehouse.sql("""
        select year, catch_rate from fct_catch_rate
        where (species, lake) = ('walleye', 'manitoba') order by year
    """).fetchall()
    shown = [(int(year), float(value.split()[0])) for _, year, value in table.rows]
    assert shown == [(year, pytest.approx(rate, abs=0.5)) for year, rate in rates]
    assert "observed" in table.tags


def test_harvest_is_set_against_the_tac_of_the_same_waters(report):
    [tac_area], [east] = (report.harvest(f"{WALLEYE}, {part}").panels for part in ("west", "east"))
    assert bar_tops(tac_area)[2025] == pytest.approx(8_273_682, abs=5000)
    assert marks(tac_area, "line", "TAC")[-1].items[-1] == {"x": 2025, "y": 11_373_000}
    assert bar_tops(east)[2025] == pytest.approx(908_513, abs=2000)
    assert not marks(east, "line")
    [unit_1] = report.harvest(f"{PERCH}, unit 1").panels
    tacs = [item["y"] for mark in marks(unit_1, "symbol", "TAC") for item in mark.items]
    assert tacs == [3_057_000, 2_110_000]


@pytest.mark.parametrize("title", ["Harvest", "Fishing effort", "Catch rates", "Mean age"])
def test_the_unprinted_years_are_a_gap(report, title):
    figure = report.harvest(WALLEYE) if title == "Harvest" else report.find(WALLEYE, title)
    for panel in figure.panels:
        assert not set(bar_tops(panel)) & set(range(2005, 2015))
        for line in marks(panel, "line"):
            assert line.items[-1]["x"] <= 2004 or line.items[0]["x"] >= 2015


def test_a_year_with_an_unreadable_part_has_no_bar(report):
    [trap_nets] = [p for p in report.find(PERCH, "Fishing effort").panels if p.title == "Trap net"]
    assert max(bar_tops(trap_nets)) == 2019


def test_the_regression_gives_the_printed_forecasts(report):
    panel = report.find(WALLEYE, "Recruitment against").panels[0]
    [forecasts] = marks(panel, "symbol", "Forecast")
    assert [item["y"] for item in forecasts.items] == pytest.approx([4.769e6, 30.129e6], abs=2000)


def test_our_fit_and_the_reports_are_told_apart(report):
    panel = report.find("Estimates compared", "percid's fit").panels[0]
    lines = {mark.style.label: mark for mark in marks(panel, "line")}
    assert len({mark.style.colour for mark in lines.values()}) == 3
    assert lines["2026 report"].items[-1] == {"x": 2026, "y": 57_602_490}
    [band] = marks(panel, "area")
    for ours, interval in zip(lines["percid fit"].items, band.items, strict=True):
        assert interval["y"] < ours["y"] < interval["y2"]


def test_every_figure_says_what_kind_of_number_it_shows_and_in_what_unit(report):
    figures = [b for blocks in report.chapters.values() for b in blocks if isinstance(b, Figure)]
    ratios = re.compile(r"Year|Share of fish|.*/.*|$")
    for figure in figures:
        assert figure.tags or figure.panels[0].tags, figure.title
        for axis in (axis for panel in figure.panels for axis in (panel.x, panel.y)):
            assert axis.unit or ratios.match(axis.title), (figure.title, axis.title)


def test_what_cannot_be_drawn_says_which_data_it_needs(report):
    note = report.find(MANITOBA, "Not drawn")
    assert "year-class strength" in note.title and "table named fish" in note.text


def test_a_table_reads_as_the_print_does(report):
    table = report.find("The task groups' tables", "Walleye Table 2")
    assert table.rows[0][:5] == ["2015", "746", "66", "45", "857"]
    assert table.groups[1] == ("Sport, unit 1", 4) and table.headings[1] == "OH"


def test_the_exposure_lists_the_tables_that_are_read(warehouse, report_of, monkeypatch):
    queries, rows = [], Warehouse.rows

    def recording(self, query, **parameters):
        queries.append(query)
        return rows(self, query, **parameters)

    monkeypatch.setattr(Warehouse, "rows", recording)
    report_of(warehouse)
    tables = {name for (name,) in warehouse.sql("show tables").fetchall()}
    read = tables & set(re.findall(r"(?:from|join) (\w+)", " ".join(queries)))
    exposure = yaml.safe_load((PROJECT / "models/exposures.yml").read_text())["exposures"][0]
    assert {f"ref('{name}')" for name in read} == set(exposure["depends_on"])


def test_a_simulated_year_appears_and_is_marked(build_once, report_of):
    path = build_once("add_a_year", "--data", PROJECT / "examples" / "add_a_year")
    with duckdb.connect(str(path), read_only=True) as connection:
        report = report_of(connection)
    [harvest] = report.harvest(WALLEYE).panels
    assert bar_tops(harvest)[2026] > 0 and "simulated data" in report.harvest(WALLEYE).tags
    shaded = marks(harvest, "rect", "Years with simulated data")
    assert [mark.items[0]["x"] for mark in shaded] == [2025.5]
    assert "simulated data" not in report.harvest(PERCH).tags
    changes = " ".join(
        dict(report.brief(WALLEYE).readings)["What changed since last year, and why"]
    )
    assert "20% below the report's advice for 2026, 8.617 million fish" in changes
    assert "F, stays at 0.216" in changes and "is now put" not in changes
    assert report.find("The task groups' tables", "Walleye Table 2").rows[-2][0] == "2026"
    first = report.find("Status and advice", "At a glance").rows[0]
    assert (first[2], first[1].names) == ("2027", ["update", "simulated data"])
    for title in ("Growth", "Maturity", "Year-class strength"):
        assert "simulated data" in report.find(WALLEYE, title).panels[0].tags


def test_a_mean_names_its_years_and_never_mixes_rod_hours_with_angler_hours(report):
    table = report.find("The task groups' tables", "Walleye Table 3")
    assert "1975-2004, 2015-2025" in table.caption
    assert (table.rows[-1][0], table.headings[3], table.rows[-1][3]) == ("Mean", "ON", MISSING)


def test_the_msy_of_a_depleted_stock_is_not_offered_as_a_catch(warehouse, report_of):
    depleted = warehouse.cursor()
    depleted.execute("""
        create temp table stock_status as
        select * replace (if(stock_id = 'manitoba_sauger', 0.3, b_bmsy_max) as b_bmsy_max)
        from stock_status
    """)
    glance = report_of(depleted).find("Status and advice", "At a glance")
    advice = {row[0]: row[4] for row in glance.rows}
    assert (advice["Lake Manitoba sauger"], advice[MANITOBA]) == ("90.0 t once rebuilt", "875 t")


def test_a_refit_says_how_firm_it_is(warehouse, report_of):
    chapters = report_of(warehouse).chapters
    details = repr(list(chapters.values())[1:])
    assert """("The policy's F, on the selectivity of the 2026 report", '0.216')""" in details
    assert details.count("the TAC may rise, although the stock is at risk") == 1
    assert "Why no quota may rest on the catch at age fit (erie_walleye_scaa)" in details
    assert "0.264 (0.112 to 0.494)" in details
