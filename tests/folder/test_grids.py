"""Harvest, effort, deliveries and sets by place. The tables are invented."""

import json

import numpy as np
import polars as pl
import pytest

from analysis_py.readers.records import delivery_files
from analysis_py.readers.table.cells import degrees_of, grid_of

FISHERY = "walleye,erie,2024,1,ON,gill_net"
COLUMNS = "species,lake,year,management_unit,agency,gear"


def table(headings, *rows):
    return "\n".join([f"{COLUMNS},{headings}", *(f"{FISHERY},{row}" for row in rows), ""])


def cells(folder):
    """Each shown grid's amount, and the other rows' by their status."""
    rows = folder.tables["grid_totals"].filter(pl.col("unit") != "lb")
    return dict(rows.select(pl.coalesce("grid", "status"), "amount").rows())


def test_the_numbering_is_that_of_the_great_lakes_stocking_database(reference_data, load):
    known = pl.read_csv(reference_data / "maps/erie_grids.csv")
    positions = known["centroid_latitude", "centroid_longitude"].rows()
    folder = load(
        harvest=table("grid,fishers,harvest_kg", *(f"{grid},3,100" for grid in known["grid"])),
        effort=table("lat,lon,fishers,effort_km", *(f"{y},{x},3,1" for y, x in positions)),
    )
    edges = ["grid", "west", "south", "east", "north"]
    for measure in ("harvest", "effort"):
        ours = folder.tables["grid_totals"].filter(measure=measure).cast({"grid": int})
        assert np.allclose(ours[edges].sort("grid"), known[edges].sort("grid"), rtol=1e-8, atol=0)


def test_an_outline_is_drawn_for_the_lake_that_has_a_map(reference_data, load):
    outline = {"lakes.geojson": (reference_data / "maps/lakes.geojson").read_text()}
    points = load(outline, harvest=table("grid,fishers,harvest_kg", "805,3,9")).tables[
        "lake_outlines"
    ]
    assert set(points["lake"]) == {"erie"}
    assert points.height > 100
    assert points["longitude"].is_between(-83.6, -78.7).all()


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("{", "not readable as GeoJSON"),
        ('{"type": "Polygon", "coordinates": [[["a", 1]]]}', "not readable as GeoJSON"),
        (
            json.dumps({"type": "LineString", "coordinates": [[41, -83], [42, -82]]}),
            "longitude, then",
        ),
    ],
)
def test_a_bad_outline_is_named_and_stops_nothing(load, content, warning):
    folder = load({"shore.geojson": content}, harvest=table("grid,fishers,harvest_kg", "805,3,9"))
    assert warning in "".join(folder.warnings)
    assert folder.tables["lake_outlines"].is_empty()


def test_rows_that_differ_by_grid_add_up_and_keep_their_own_unit(load):
    rows = ("0805,4,300,3", "128,3,400,4", ",,50,0")
    folder = load(harvest=table("grid,fishers,harvest_fish,harvest_fish_se", *rows))
    harvest = folder.tables["harvest"]
    assert harvest["management_unit", "harvest_fish", "harvest_fish_se"].rows() == [(1, 750, 5)]
    assert cells(folder) == {"805": 300, "128": 400, "not_placed": 50}
    assert set(folder.tables["grid_totals"]["management_unit"]) == {1}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (("805,1", "805,2"), "row 2 and harvest.csv, row 3 give harvest for one fishery and place"),
        (("805,1", "806,2", ",3"), "row 4: this looks like the total"),
        (("805,1", "806,2", "Total,3"), "row 4: this looks like the total"),
        ((",1", ",2"), "both give harvest"),
    ],
)
def test_what_would_be_counted_twice_is_refused(refusal, rows, message):
    assert message in refusal(harvest=table("grid,harvest_kg", *rows))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        # One small cell would be the total less the rest, so the smallest other hides it.
        (("805,2,7", "806,3,20", "807,9,500"), {"withheld": 27, "807": 500}),
        # Two cells of two fishers may have the same two.
        (("805,2,7", "808,2,1", "806,3,20", "807,9,500"), {"withheld": 28, "807": 500}),
        (("805,2,7", "806,3,0", "807,9,500"), {"withheld": 507, "806": 0}),
        # That two fishers caught nothing there is their business too.
        (("805,2,0", "806,0,0", "807,9,500"), {"withheld": 500, "806": 0}),
        (("805,1,7",), {"withheld": 7}),
        (("805,,7", "806,<3,20"), {"withheld": 27}),
    ],
)
def test_a_cell_of_under_three_fishers_is_neither_shown_nor_left_to_subtraction(
    load, rows, expected
):
    folder = load(harvest=table("grid,fishers,harvest_kg", *rows))
    assert cells(folder) == expected
    withheld = folder.tables["grid_totals"].filter(status="withheld")
    assert withheld["latitude", "longitude", "west", "north"].rows() == [(None,) * 4]


def test_anglers_are_taken_to_be_many_unless_they_are_counted(load):
    sport = table("grid,fishers,harvest_fish", "805,,70", "806,,20", "807,1,5").replace(
        "gill_net", "sport"
    )
    assert cells(load(harvest=sport)) == {"805": 70, "withheld": 25}


DELIVERIES = """fisher,date,lake,species,form,weight_kg,grid,latitude,longitude
A,2024-05-01,erie,walleye,round,10,805,,
B,2024-06-01,erie,walleye,round,20,,41.75,-82.75
C,2024-07-01,erie,walleye,round,40,,41 44 N,82 46 W
A,2024-05-01,erie,walleye,round,1234,806,,
a,2024-06-02,erie,walleye,round,1,806,,
B,2024-07-02,erie,walleye,round,1,806,,
,2024-07-02,erie,walleye,round,1,806,,
C,2024-07-03,erie,walleye,round,5,907,,
C,2024-07-04,erie,walleye,round,2,Smith,,
"""


@pytest.mark.parametrize("large_bytes", [1, 10**6])
def test_deliveries_count_their_fishers_and_keep_their_index(load, monkeypatch, large_bytes):
    monkeypatch.setattr(delivery_files, "LARGE_BYTES", large_bytes)
    folder = load(deliveries=DELIVERIES)
    # The two small cells have three fishers between them, so they hide each other.
    assert cells(folder) == {"805": 70, "withheld": 1242, "not_placed": 2}
    assert "smith" not in "".join(folder.warnings).lower()
    plain = load(
        deliveries="\n".join(",".join(row.split(",")[:6]) for row in DELIVERIES.split("\n"))
    )
    for name in ("harvest", "survey_index", "delivery_summary", "delivery_months"):
        assert folder.tables[name].equals(plain.tables[name])


@pytest.mark.parametrize("large_bytes", [1, 10**6])
def test_no_cell_is_an_areas_total_less_its_other_cells(load, monkeypatch, large_bytes):
    monkeypatch.setattr(delivery_files, "LARGE_BYTES", large_bytes)
    fished = {"west,805": "ABC", "west,806": "ABCD", "west,807": "E", "east,128": "FG"}
    lines = [
        f"{fisher},2024-05-01,erie,walleye,round,10,{place}"
        for place, fishers in fished.items()
        for fisher in fishers
    ]
    folder = load(
        deliveries="\n".join(["fisher,date,lake,species,form,weight_kg,area,grid", *lines])
    )
    # The small cells have three fishers between them, but the west has only one of those.
    assert cells(folder) == {"806": 40, "withheld": 60}


def test_nothing_that_is_kept_or_written_has_a_withheld_cell(load):
    rows = ("613,2,7777", "806,3,20000", "807,9,50000")
    folder = load(harvest=table("grid,fishers,harvest_fish", *rows))
    kept = "".join(each.write_csv() for each in {**folder.tables, **folder.records}.values())
    assert "27777" in kept
    assert not {"7777.0", "613", "20000.0"} & set(kept.replace("\n", ",").split(","))


@pytest.mark.parametrize(
    ("place", "warning"),
    [
        (",41.75,82.75", "without its minus sign"),
        (",-82.75,41.75", "swapped"),
        (",82.75,41.75", "swapped"),
        (",4145.0,-8245.0", "not in degrees"),
        (",41.75,", "only one of"),
        ("128,41.75,-82.75", "far from the grid"),
        ("9999,,", "not one of the lake's"),
    ],
)
def test_a_doubtful_place_is_counted_but_not_mapped(load, place, warning):
    folder = load(harvest=table("grid,latitude,longitude,fishers,harvest_kg", f"{place},5,100"))
    assert cells(folder) == {"not_placed": 100}
    assert folder.tables["harvest"]["harvest_kg"].to_list() == [100]
    assert any(warning in each and "harvest.csv, row 2" in each for each in folder.warnings)


def test_an_agencys_own_grids_take_the_place_of_the_shipped_numbers(load, refusal):
    grids = "lake,agency,grid,latitude,longitude\nerie,ON,805,42.25,-81.25\n"
    harvest = (
        table("grid,fishers,harvest_kg", "805,3,9") + "walleye,erie,2024,1,OH,trap_net,805,3,9\n"
    )
    tables = load(grids=grids, harvest=harvest).tables
    assert tables["grid_totals"]["agency", "latitude", "longitude"].rows() == [
        ("OH", 41.75, -82.75),
        ("ON", 42.25, -81.25),
    ]
    assert tables["lake_outlines"]["grid"].to_list() == ["805"] * 5
    assert "row 2: the position has a longitude without" in refusal(grids=grids.replace("-", ""))
    assert "a corner of four cells" in refusal(grids=grids.replace(".25", ".5"))


def test_sets_are_counted_in_their_cells(load):
    sets = "lake,year,set_id,grid\nerie,2024,1,805\nerie,2024,2,805\nerie,2024,3,806\n"
    assert cells(load(net_sets=sets)) == {"805": 2, "806": 1}


@pytest.mark.parametrize(
    "text", ["-82.5", "-8.25E1", "-82,5", "82.5 W", "W82 30", "82°30'00\"W", "-82:30"]
)
def test_degrees_are_read_as_people_write_them(text):
    assert degrees_of(text) == -82.5


@pytest.mark.parametrize("text", ["1005", "01005", "1,005", "1 005", "1005.0"])
def test_a_grid_number_is_read_as_a_spreadsheet_shows_it(text):
    assert grid_of(text) == "1005"
