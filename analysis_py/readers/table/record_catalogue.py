"""The tables of a data folder that hold raw records, which reach the facts as aggregates."""

from dataclasses import replace

from analysis_py.readers.table.columns import Column, Kind, Table, choices
from analysis_py.readers.table.common_columns import (
    AGENCY,
    AREA,
    GEAR,
    LAKE,
    SET_ID,
    SPECIES,
    SURVEY,
    UNIT,
    WEIGHT_IN_KG,
    YEAR,
    measured,
)

_SITE = Column("site", Kind.NAME, "the sites table gives its area")


def _harvest(stem: str, about: str) -> tuple[Column, Column]:
    return (
        measured(f"{stem}_kg", about, stem, WEIGHT_IN_KG),
        Column(f"{stem}_fish", Kind.NUMBER, "the same in fish, if there is no weight"),
    )


DELIVERIES = Table(
    "deliveries",
    "One line of a commercial catch record. Gives harvest, area_harvest and survey_index.",
    (
        Column(
            "fisher",
            Kind.TEXT,
            "only used to put the lines of a delivery together; never stored",
            other_headings=("fisher_id", "fisher_name", "licence", "license"),
        ),
        Column(
            "ticket",
            Kind.TEXT,
            "the record's number, to tell apart a fisher's deliveries of one day; never stored",
            other_headings=("receipt", "dcr", "ticket_id"),
        ),
        Column("date", Kind.DATE, required=True, other_headings=("delivery_date",)),
        replace(
            LAKE, required=False, required_if_present=True, about="manitoba if the column is absent"
        ),
        replace(_SITE, name="shed", other_headings=("site", "packing_shed")),
        AREA,
        UNIT,
        replace(AGENCY, about="MB if empty for Lake Manitoba"),
        replace(GEAR, about="gill_net if empty for Lake Manitoba"),
        SPECIES,
        Column(
            "form",
            Kind.CHOICE,
            "round, gutted, headless or fillet",
            required=True,
            choices=choices(
                round="whole, green",
                gutted="dressed",
                headless="headless dressed, dressed headless, headless gutted",
                fillet="fillets, filleted, filet, filets",
            ),
        ),
        measured(
            "weight_kg", "as landed, in that form", "weight", WEIGHT_IN_KG, required=True, most=1e6
        ),
        Column(
            "record_type",
            Kind.CHOICE,
            "delivery (if empty), private_sale or declaration",
            other_headings=("sale_type", "type"),
            choices=choices(
                delivery="dcr, daily catch record",
                private_sale="private, private sales",
                declaration="end of season, end of season declaration",
            ),
        ),
    ),
)

_RECORD_TABLES = (
    DELIVERIES,
    Table(
        "net_sets",
        "One net set or trawl tow, even if empty. With fish, gives survey_index and survey_at_age.",
        (
            SURVEY,
            LAKE,
            replace(YEAR, about="or a column named date"),
            replace(SET_ID, required=True),
            _SITE,
            AREA,
            UNIT,
            measured(
                "swept_ha",
                "area swept by a tow; makes the catch rates per hectare",
                "swept area_swept swept_area",
                {"ha": "1", "hectares": "1", "m2": "0.0001"},
                least=1e-6,
            ),
        ),
        keys=("survey", "lake", "year", "set_id"),
    ),
    Table(
        "sites",
        "The area that a packing shed or netting site lies in.",
        (
            LAKE,
            replace(_SITE, required=True, about="", other_headings=("shed",)),
            replace(AREA, about="empty if it counts for the whole lake only"),
        ),
        keys=("lake", "site"),
        needs=(("area",),),
    ),
    Table(
        "targeted_effort",
        "Gill net effort aimed at a species. Gives standard effort, in effort.",
        (
            SPECIES,
            LAKE,
            YEAR,
            UNIT,
            replace(AGENCY, about="ON if empty"),
            replace(GEAR, about="gill_net if empty"),
            measured("targeted_effort_km", "net", "targeted_effort", {"km": "1"}, required=True),
            *_harvest("targeted_harvest", "taken by that effort"),
            *_harvest("total_harvest", "by all effort; from the harvest table if empty"),
        ),
        keys=("species", "lake", "year", "management_unit", "agency", "gear"),
        needs=(("targeted_harvest_kg", "targeted_harvest_fish"),),
    ),
)

RECORD_TABLES = {table.name: table for table in _RECORD_TABLES}
