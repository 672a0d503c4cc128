"""The tables of a data folder that feed the facts of the same name."""

from dataclasses import replace

from analysis_py.readers.table.cells import FLAGS
from analysis_py.readers.table.columns import Column, Kind, Table, choices
from analysis_py.readers.table.common_columns import (
    AGE,
    AGENCY,
    AREA,
    FISHERY,
    IN_KG,
    IN_LB,
    LAKE,
    LENGTH_IN_MM,
    OLDEST_AGE,
    PLUS_GROUP,
    SET_ID,
    SPECIES,
    STOCK,
    SURVEY,
    UNIT,
    WEIGHT_IN_KG,
    YEAR,
    measured,
)
from analysis_py.readers.table.record_catalogue import RECORD_TABLES
from analysis_py.readers.table.vocabulary import DIMENSIONS
from analysis_py.schemas import FLAG, INPUTS, INTEGER, NUMBER
from analysis_py.settings.policy import POLICIES

_HARVEST_FISH = measured(
    "harvest_fish",
    "number of fish, not thousands",
    "harvest",
    dict.fromkeys(("fish", "number", "numbers", "n"), "1"),
)
_SERIES = Column("series", Kind.TEXT, "the series' name; a report's continues it", required=True)
_INDEX = (
    Column("index_value", Kind.NUMBER, "the catch rate", other_headings=("value",)),
    Column("index_unit", Kind.TEXT, "such as fish_per_ha"),
)
_WEIGHT_IN_G = {"g": "1", "grams": "1", "kg": "1000", "lb": "453.59237", "lbs": "453.59237"}
_UNKNOWN = dict.fromkeys(("u", "unk", "unknown", "undetermined"))


def _fact(name: str, about: str, *columns: Column, needs: str = "", by_age: str = "") -> Table:
    groups = (tuple(needs.split()),) if needs else ()
    return Table(name, about, columns, tuple(INPUTS[name].keys), groups, by_age or None)


def _policy_column(name: str, dtype: object) -> Column:
    if name == "stock_id":
        return STOCK
    if dtype == FLAG:
        return Column(name, Kind.CHOICE, choices=FLAGS)
    if name in ("rule", "limit_reference", "stock_recruit_model", "rah_unit"):
        return Column(name, Kind.NAME, required=name == "rule")
    kind = Kind.NUMBER if dtype == NUMBER else Kind.YEAR if dtype == INTEGER else Kind.TEXT
    return Column(name, kind, required=name in POLICIES.keys)


_FACT_TABLES = (
    _fact(
        "harvest",
        "A fishery's harvest in a year. Pounds and kilograms are worked out from each other.",
        *FISHERY,
        _HARVEST_FISH,
        measured("harvest_lb", "round weight", "harvest", IN_LB),
        measured("harvest_kg", "round weight", "harvest", IN_KG),
        needs="harvest_fish harvest_lb harvest_kg",
    ),
    _fact(
        "effort",
        "A fishery's effort in a year.",
        *FISHERY,
        Column("effort", Kind.NUMBER, "whole units, not thousands", unit_column="effort_unit"),
        Column(
            "effort_unit",
            Kind.CHOICE,
            "angler_hours, rod_hours, km, lifts, or your own",
            required=True,
            other_headings=("unit", "units"),
            choices=choices(
                angler_hours="angler hour, angler hrs",
                rod_hours="rod hour, rod hrs",
                km="kilometres, kilometers, kms",
                lifts="lift",
            ),
            is_open=True,
        ),
        needs="effort",
    ),
    _fact(
        "harvest_at_age",
        "A fishery's harvest in a year, by age. The ages must sum to its harvest_fish.",
        *FISHERY,
        replace(AGE, required=True),
        PLUS_GROUP,
        _HARVEST_FISH,
        needs="harvest_fish",
        by_age="harvest_fish",
    ),
    _fact(
        "mean_age",
        "The mean age of a fishery's harvest in a year.",
        *FISHERY,
        Column("mean_age_years", Kind.NUMBER, other_headings=("mean_age",), most=OLDEST_AGE),
        needs="mean_age_years",
    ),
    _fact(
        "catch_rate",
        "A catch rate that is an observation of its own, not harvest over effort.",
        *FISHERY,
        Column("catch_rate", Kind.NUMBER),
        Column("catch_rate_unit", Kind.TEXT, "such as fish_per_hour", required=True),
        needs="catch_rate",
    ),
    _fact(
        "area_harvest",
        "The part of a lake's harvest that came from one area.",
        SPECIES,
        LAKE,
        YEAR,
        replace(AREA, required=True),
        measured("harvest_kg", "round weight", "harvest", WEIGHT_IN_KG),
        needs="harvest_kg",
    ),
    _fact(
        "survey_index",
        "One year of an index of abundance.",
        SPECIES,
        Column("report_id", Kind.TEXT, "leave empty, unless you correct a report's own value"),
        _SERIES,
        YEAR,
        replace(LAKE, required=False),
        UNIT,
        AREA,
        replace(AGE, about="the age that the index measures; empty for all ages"),
        *_INDEX,
        Column("cv", Kind.NUMBER, "standard error over the index, such as 0.2"),
        needs="index_value",
    ),
    _fact(
        "survey_at_age",
        "One year of a survey's catch rate, by age.",
        SPECIES,
        LAKE,
        _SERIES,
        YEAR,
        replace(AGE, required=True),
        UNIT,
        AREA,
        PLUS_GROUP,
        *_INDEX,
        Column("sample_size", Kind.NUMBER, "fish aged in that year, all ages together"),
        needs="index_value",
        by_age="index_value",
    ),
    _fact(
        "biology_at_age",
        "Weight, maturity and natural mortality at age, in place of the assumptions.",
        STOCK,
        replace(YEAR, required=False, about="empty for every year"),
        replace(AGE, about="the oldest age given holds for older ones; empty for all ages"),
        Column("applies_to", Kind.TEXT, "a fleet or survey; empty for the population"),
        measured("weight_kg", "in the population", "weight", {**WEIGHT_IN_KG, "g": "0.001"}),
        measured("catch_weight_kg", "in the catch", "catch_weight", {**WEIGHT_IN_KG, "g": "0.001"}),
        Column("maturity", Kind.NUMBER, "0 to 1", most=1),
        Column("natural_mortality", Kind.NUMBER, "per year"),
        needs="weight_kg catch_weight_kg maturity natural_mortality",
    ),
    _fact(
        "allocation",
        "A total allowable catch (TAC), or an agency's share of one. Shares must sum to 1.",
        SPECIES,
        LAKE,
        YEAR,
        replace(UNIT, about="empty if the TAC is not set by unit, as for walleye"),
        replace(AGENCY, about="empty if the TAC is not divided"),
        Column("share", Kind.NUMBER, "0 to 1, or a percentage with its % sign", most=1),
        Column("tac", Kind.NUMBER, "whole units, not millions", unit_column="tac_unit"),
        Column(
            "tac_unit",
            Kind.CHOICE,
            "fish, lb or kg",
            choices=choices(fish="number, numbers", lb="lbs, pounds", kg="kgs, kilograms"),
        ),
        needs="share tac",
    ),
    _fact(
        "fish",
        "One fish. With a set_id, it also counts as that set's catch.",
        SPECIES,
        LAKE,
        replace(YEAR, about="or a column named date"),
        UNIT,
        AREA,
        SURVEY,
        SET_ID,
        measured("mesh_mm", "stretched mesh", "mesh mesh_size", LENGTH_IN_MM),
        measured("length_mm", "total length", "length total_length tl", LENGTH_IN_MM),
        measured("weight_g", "round weight", "weight round_weight", _WEIGHT_IN_G),
        Column(
            "age",
            Kind.NUMBER,
            "years; may have a fraction",
            other_headings=("age_years",),
            most=1e6,
        ),
        Column(
            "sex",
            Kind.CHOICE,
            "female or male",
            choices={**choices(female="f", male="m"), **_UNKNOWN, "immature": None, "i": None},
        ),
        Column(
            "mature",
            Kind.CHOICE,
            "true or false",
            other_headings=("maturity", "is_mature"),
            choices={**FLAGS, "mature": True, "m": True, "immature": False, "i": False, **_UNKNOWN},
        ),
        needs="length_mm",
    ),
    _fact(
        "assumptions",
        "Your value in place of a shipped assumption. The warehouse's assumptions lists them.",
        STOCK,
        Column("name", Kind.NAME, "such as natural_mortality", required=True),
        replace(AGE, about="empty for all ages"),
        Column("value", Kind.NUMBER, "in the shipped row's unit", required=True, least=-1e15),
        Column("unit", Kind.TEXT),
        Column("basis", Kind.TEXT, "where the value comes from"),
    ),
    _fact(
        "stocks",
        "A stock of your own, or new bounds for a shipped one.",
        replace(STOCK, kind=Kind.TEXT, about="its name in settings and results"),
        SPECIES,
        LAKE,
        Column("first_unit", Kind.UNIT, "its first management unit; empty for the whole lake"),
        Column("last_unit", Kind.UNIT, "its last management unit"),
        Column("name", Kind.TEXT, "its name in words"),
    ),
    _fact(
        "codes",
        "A new code. Only needed to give it a name, or if it looks like a slip for a known one.",
        Column(
            "dimension",
            Kind.CHOICE,
            ", ".join(DIMENSIONS),
            required=True,
            choices={name: name for name in DIMENSIONS},
        ),
        Column("code", Kind.TEXT, "as the other tables write it", required=True),
        Column("name", Kind.TEXT, "its name in words"),
    ),
    Table(
        "harvest_policies",
        "A harvest policy for a stock. docs/advice.md describes the columns.",
        tuple(_policy_column(*each) for each in {**POLICIES.keys, **POLICIES.values}.items()),
        tuple(POLICIES.keys),
    ),
)

FACT_TABLES = {table.name: table for table in _FACT_TABLES}
TABLES = {**FACT_TABLES, **RECORD_TABLES}
