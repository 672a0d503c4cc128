"""Columns and units that several tables have."""

from typing import Any

from analysis_py.readers.table.cells import FLAGS
from analysis_py.readers.table.columns import Column, Kind
from analysis_py.units import KG_PER_LB

OLDEST_AGE = 200

IN_KG = {
    **dict.fromkeys(("kg", "kgs", "kilograms"), "1"),
    **dict.fromkeys(("tonnes", "tonne", "t", "metric_tons", "mt"), "1000"),
}
IN_LB = dict.fromkeys(("lb", "lbs", "pounds"), "1")
WEIGHT_IN_KG = {**IN_KG, **dict.fromkeys(IN_LB, str(KG_PER_LB))}
LENGTH_IN_MM = {"mm": "1", "cm": "10", "in": "25.4", "inches": "25.4"}


def measured(name: str, about: str, stems: str, units: dict[str, str], **more: Any) -> Column:
    """A number whose heading is one of the stems followed by one of the units."""
    headings = {f"{stem}_{unit}": units[unit] for stem in stems.split() for unit in units}
    return Column(name, Kind.NUMBER, about, units=headings, unitless=tuple(stems.split()), **more)


SPECIES = Column("species", Kind.CODE, "walleye, yellow_perch, sauger, or your own", required=True)
LAKE = Column("lake", Kind.CODE, "erie, manitoba, or your own", required=True)
YEAR = Column(
    "year",
    Kind.YEAR,
    "a season such as 2023/24 is the year in which it starts",
    required=True,
    other_headings=("fishing_year", "yr"),
)
UNIT = Column(
    "management_unit",
    Kind.UNIT,
    "1 to 4 in Lake Erie; empty if the lake has none",
    other_headings=("mu", "unit", "mgmt_unit"),
)
AGENCY = Column(
    "agency", Kind.CODE, "MI, OH, ON, PA, NY, MB, or your own", other_headings=("jurisdiction",)
)
GEAR = Column(
    "gear",
    Kind.CODE,
    "sport, gill_net, gill_net_small_mesh, gill_net_large_mesh, trap_net, trawl, or your own",
    other_headings=("gear_type",),
)
FISHERY = (SPECIES, LAKE, YEAR, UNIT, AGENCY, GEAR)

STOCK = Column(
    "stock_id", Kind.CODE, "a stock, such as erie_walleye", required=True, other_headings=("stock",)
)
AREA = Column("area", Kind.NAME, "part of a lake; Lake Manitoba has north, narrows and south")
AGE = Column("age", Kind.AGE, "years; 7+ is a plus group", other_headings=("age_years",))
PLUS_GROUP = Column(
    "is_plus_group",
    Kind.CHOICE,
    "true if older fish are included; false if empty",
    other_headings=("plus_group",),
    choices=FLAGS,
)
SURVEY = Column("survey", Kind.NAME, "the survey's name; index_net if there is none")
SET_ID = Column(
    "set_id", Kind.TEXT, "the net set or tow", other_headings=("set", "tow", "tow_id", "net_id")
)
