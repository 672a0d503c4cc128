"""The tables of a data folder, as the field dictionary (models/facts/_facts.yml) declares them."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from analysis_py.project_files import Entry, declared_inputs, description_of, meta_of
from analysis_py.readers.table.cells import FLAGS
from analysis_py.readers.table.columns import LARGEST, Column, Kind, Table
from analysis_py.schemas import INPUTS
from analysis_py.units import KG_PER_LB

# Each unit's size, in the first of its kind, and how else a heading may spell it.
UNITS = {
    "fish": ("1", "number numbers n"),
    "kg": ("1", "kgs kilograms"),
    "tonnes": ("1000", "tonne t metric_tons mt"),
    "lb": (str(KG_PER_LB), "lbs pounds"),
    "g": ("0.001", "grams"),
    "mm": ("1", ""),
    "cm": ("10", ""),
    "in": ("25.4", "inches"),
    "km": ("1000000", ""),
    "ha": ("1", "hectares"),
    "m2": ("0.0001", ""),
    "km2": ("100", ""),
}
_KIND_OF_TYPE = {
    "varchar": Kind.TEXT,
    "double": Kind.NUMBER,
    "boolean": Kind.CHOICE,
    "date": Kind.DATE,
}


def _table(name: str, entry: Entry) -> Table:
    meta = meta_of(entry)
    given = {each["name"]: each for each in entry["columns"] if not meta_of(each).get("computed")}
    order = [*INPUTS[name].keys, *INPUTS[name].values] if name in INPUTS else given
    columns = [*(given[each] for each in order), *meta.get("also_takes", ())]
    return Table(
        name,
        _about(entry),
        tuple(_column(each, meta) for each in columns),
        tuple(meta.get("key", ())),
        (tuple(meta["needs"]),) if "needs" in meta else (),
        meta.get("by_age"),
    )


def _column(entry: Entry, table: Entry) -> Column:
    name, meta = entry["name"], meta_of(entry)
    kind = "choice" if "values" in meta else meta.get("kind")
    is_added = name in table.get("added", ())
    return Column(
        name,
        Kind[kind.upper()] if kind else _KIND_OF_TYPE[entry["data_type"]],
        _about(entry),
        required=name in table.get("required", ()) and "if_empty" not in meta,
        required_if_present=name in table.get("required_if_present", ()),
        other_headings=tuple(meta.get("headings", ())),
        units=_headings_with_units(meta),
        unitless=() if is_added or "error_of" in meta else tuple(meta.get("stems", ())),
        unit_column=meta.get("unit_column"),
        error_of=tuple(meta.get("error_of", ())),
        is_added=is_added,
        choices=_choices(meta, is_flag=entry["data_type"] == "boolean"),
        is_open=meta.get("open", False),
        if_empty=meta.get("if_empty"),
        least=meta.get("least", -LARGEST),
        most=meta.get("most", LARGEST),
    )


def _about(entry: Entry) -> str:
    return f"{description_of(entry)} {meta_of(entry).get('hint', '')}".strip()


def _headings_with_units(meta: Entry) -> dict[str, str]:
    """Each heading that names a unit, and the factor from that unit to the column's own."""
    end = "_se" if "error_of" in meta else ""
    return {
        f"{stem}_{spelling}{end}": f"{Decimal(UNITS[unit][0]) / Decimal(UNITS[meta['unit']][0]):f}"
        for stem in meta.get("stems", ())
        for unit in (meta["unit"], *meta.get("other_units", ()))
        for spelling in (unit, *UNITS[unit][1].split())
    }


def _choices(meta: Entry, *, is_flag: bool) -> dict[str, Any]:
    spelled = {
        spelling: FLAGS[value] if is_flag else value
        for value, others in meta.get("values", {}).items()
        for spelling in (value, *others)
    }
    return {**(FLAGS if is_flag else {}), **spelled, **dict.fromkeys(meta.get("unknown", ()))}


TABLES = {name: _table(name, entry) for name, entry in declared_inputs().items()}
FACT_TABLES = {name: TABLES[name] for name in INPUTS}
DELIVERIES = TABLES["deliveries"]
INTERVIEWS = TABLES["creel_interviews"]


def interviews_of(species: Iterable[str]) -> Table:
    """creel_interviews, with a column of fish kept for each of these species too."""
    [declared] = INTERVIEWS.needs
    new = [code for code in dict.fromkeys(species) if code not in INTERVIEWS.schema]
    like = INTERVIEWS.column(declared[0])
    added = (replace(like, name=code, other_headings=(f"{code}_kept",)) for code in new)
    return replace(INTERVIEWS, columns=(*INTERVIEWS.columns, *added), needs=((*declared, *new),))
