"""The creel figure and the maps, of simulated records laid over the default warehouse."""

import re

import numpy as np
import pytest

from analysis_py.readers.folder import load_folder
from analysis_py.report import svg
from analysis_py.report.few_years import as_table_if_short
from analysis_py.report.formats import amount, span
from analysis_py.report.sections import creel, maps
from analysis_py.report.source import Population, Warehouse
from tests.folder import simulated_creel as simulated

HARVEST = """species,lake,year,management_unit,agency,gear,grid,fishers,harvest_kg
walleye,erie,2024,1,ON,gill_net,805,9,50000
walleye,erie,2024,1,ON,gill_net,512,9,23000
walleye,erie,2024,1,ON,gill_net,806,4,20000
walleye,erie,2024,1,ON,gill_net,807,2,7000
walleye,erie,2024,1,OH,trap_net,905,1,10
"""


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder, rng = tmp_path_factory.mktemp("records"), np.random.default_rng(1)
    days, fishery = simulated.season(2024), {"lake": "erie", "year": 2024, "agency": "MI"}
    survey = simulated.survey(rng, days, simulated.trips_of(rng, days), "aerial", fishery)
    for name, rows in survey.items():
        rows.write_csv(folder / f"{name}.csv")
    (folder / "harvest.csv").write_text(HARVEST)
    return load_folder(folder).tables


@pytest.fixture(scope="module")
def walleye(warehouse, tables):
    with warehouse.cursor() as connection:
        for name in ("creel_estimates", "grid_totals"):
            connection.register(name, tables[name])
        yield Population(Warehouse(connection), "walleye", "erie")


def test_the_creel_figure_has_the_facts_harvest_and_effort(walleye, tables):
    figure, strata = creel.estimates(walleye)
    drawn = [mark.items[0]["y"] for panel in figure.panels for mark in panel.marks[1:2]]
    facts = {"harvest": "harvest_fish", "effort": "effort", "catch_rate": "catch_rate"}
    assert drawn == [
        tables[name].filter(species="walleye", gear="sport")[column].item()
        for name, column in facts.items()
    ]
    assert len(strata.rows) == 6
    [dot], [bar] = (figure.panels[0].marks[index].items for index in (1, 0))
    expected = amount(dot["y"], "fish"), span(bar["y"], bar["y2"], "fish")
    assert as_table_if_short(figure).rows[0] == ("Harvest, Michigan", "2024", *expected)


def test_a_map_has_only_the_cells_that_may_be_shown_and_says_what_is_not(walleye):
    [figure] = maps.maps(walleye)
    [panel] = figure.panels
    assert {item["x"] for mark in panel.marks for item in mark.items} == {-82.833333, -81.666667}
    assert "Gill net, 2024: 27% is withheld" in figure.caption
    assert "Trap net, 2024: 100% is withheld" in figure.caption
    # At 42 degrees north a cell is three quarters as wide as it is high.
    width, height = re.search(r'd="M[\d.,]+h([\d.]+)v([\d.]+)h', svg.draw(panel, 2)).groups()
    assert float(width) / float(height) == pytest.approx(0.745, abs=0.01)


def test_the_default_report_has_neither_but_says_what_is_carried_forward(report):
    titles = [getattr(block, "title", "") for each in report.chapters.values() for block in each]
    assert not [title for title in titles if "Creel" in title or "by grid" in title]
    caption = report.harvest("Lake Erie walleye").caption
    assert "Ontario sport harvest is carried forward from an earlier survey in 1999-2004" in caption
