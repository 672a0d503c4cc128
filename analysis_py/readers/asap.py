"""An ASAP3 file as tables, and as settings whose objective is ASAP's."""

import logging
from pathlib import Path
from typing import Any

import numpy as np

from analysis_py.readers.asap_checks import refuse_what_cannot_be_imported, requests_declined
from analysis_py.readers.asap_file import AsapFile, read_asap
from analysis_py.readers.imported_stock import (
    FILE_UNITS,
    UNITS_CAVEAT,
    ImportedStock,
    changes,
    code_of,
)
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats
from analysis_py.settings.catch_at_age_parts import CURVE_PARAMETERS

logger = logging.getLogger(__name__)

Setting = dict[str, Any]

_CATCH_OFFSET = 1e-5
_CV_IF_NOT_POSITIVE = 100.0
_FORMS = ("by_age", "logistic", "double_logistic")
_F_WEIGHTINGS = ("none", "numbers", "biomass")


def import_asap(path: Path) -> tuple[Tables, Setting]:
    file = read_asap(path)
    refuse_what_cannot_be_imported(file)
    declined = requests_declined(file)
    for message in declined:
        logger.warning("%s: %s", file.name, message)
    stock = ImportedStock(f"asap_{code_of(path.stem, 'stock')}", f"ASAP file {file.name}")
    names = _names(file)
    fleet_names, index_names = names[: len(file["catch"])], names[len(file["catch"]) :]
    blocks_named: set[int] = set()
    surveys = {
        name: _survey(file, stock, index, name, fleet_names)
        for index, name in enumerate(index_names)
    }
    caveat = f"Imported from {file.name}. {UNITS_CAVEAT} Ages are numbered from 1, as in ASAP."
    settings = {
        "caveat": " ".join([caveat, *declined]),
        "ages": _span(1, len(file.ages)),
        "spawning_time": float(file["spawning time"]),
        "report": {
            "f_ages": _span(*file["ages of reported F"]),
            "f_weighting": _F_WEIGHTINGS[int(file["weighting of reported F"]) - 1],
            **FILE_UNITS,
            **({"spawning_unit": "fecundity_as_in_file"} if file["fecundity option"] == 1 else {}),
        },
        "fleets": {
            name: _fleet(file, stock, fleet, name, blocks_named)
            for fleet, name in enumerate(fleet_names)
        },
        "surveys": {name: survey for name, survey in surveys.items() if survey},
        "recruitment": _recruitment(file),
        "initial_abundance": _initial_abundance(file),
        "highest_f": float(file["maximum F"]),
    }
    _add_biology(file, stock)
    return stock.finish(settings, file.name)


def _names(file: AsapFile) -> list[str]:
    fleets, names = len(file["catch"]), list[str]()
    taken = {f"block_{n + 1}" for n in range(len(file["selectivity"]))}
    for position, label in enumerate(file.labels):
        plain = f"fleet_{position + 1}" if position < fleets else f"index_{position - fleets + 1}"
        names.append(code_of(label, plain, taken))
        taken |= {names[-1], f"{names[-1]}_discards"}
    return names


def _span(first: float, last: float) -> Setting:
    return {"first": int(first), "last": int(last)}


def _cv(given: Floats) -> Floats:
    return np.where(given > 0, given, _CV_IF_NOT_POSITIVE)


def _log_sd(cv: Floats) -> Any:
    return np.sqrt(np.log1p(_cv(cv) ** 2)).round(12).tolist()


def _weights(file: AsapFile, matrix: Floats) -> Floats:
    return file["weights"][int(matrix) - 1]


def _parameter(start: Floats, phase: Floats, weight: Floats, cv: Floats) -> Setting | float:
    if phase <= 0:
        return float(start)
    prior = {"prior_sd": _log_sd(cv), "lambda": float(weight)} if weight else {}
    return {"start": float(start), **prior}


def _named_parameter(file: AsapFile, name: str, *position: int) -> Setting | float:
    start, weight, cv = (file[f"{name} {part}"][position] for part in ("start", "lambda", "CV"))
    return _parameter(start, file[f"{name} phase"], weight, cv)


def _add_biology(file: AsapFile, stock: ImportedStock) -> None:
    grid, maturity = (file.years, file.ages), file["maturity"]
    spawning = _weights(file, file["spawning weight matrix"])
    if file["fecundity option"] == 1:
        maturity, spawning = np.ones_like(maturity), maturity
    elif maturity.max() > 1:
        maturity, spawning = np.ones_like(maturity), maturity * spawning
    stock.add_biology("natural_mortality", *grid, file["natural mortality"])
    stock.add_biology("maturity", *grid, maturity)
    stock.add_biology("weight_kg", *grid, _weights(file, file["January weight matrix"]))
    stock.add_biology("weight_kg", *grid, spawning, "spawning")


def _recruitment(file: AsapFile) -> Setting:
    return {
        "sd": changes(file.years, _log_sd(file["recruitment CV"])),
        "lambda": float(file["recruitment lambda"]),
        "deviations": bool(file["recruitment phase"] > 0),
        "unfished_is": "recruits" if file["scale flag"] == 1 else "spawning_biomass",
        "unfished": _named_parameter(file, "unfished"),
        "steepness": _named_parameter(file, "steepness"),
        "add_log_expected": bool(file["use likelihood constants"] == 1),
    }


def _initial_abundance(file: AsapFile) -> Setting:
    start, weight = file["initial_abundance start"].tolist(), file["initial_abundance lambda"]
    settings = {
        "start": start,
        "estimate": bool(file["initial_abundance phase"] > 0),
        "prior": "none",
    }
    if weight and settings["estimate"]:
        settings |= {
            "prior": "equilibrium" if file["initial_abundance flag"] == 1 else "start",
            "sd": _log_sd(file["initial_abundance CV"]),
            "lambda": float(weight),
            "add_log_expected": True,
        }
    if start[0] <= 0 and settings["prior"] != "start":
        start[0] = start[1]  # Nothing uses the first age's.
    return settings


def _curve(file: AsapFile, option: Floats, rows: Floats) -> Setting:
    form, ages = _FORMS[int(option) - 1], len(file.ages)
    if form == "by_age":
        values = {age: _parameter(*row) for age, row in zip(file.ages, rows, strict=False)}
        return {"form": form, "maximum": 1.0, "values": values}
    own = zip(
        CURVE_PARAMETERS[form], rows[ages if form == "logistic" else ages + 2 :], strict=False
    )
    return {"form": form, **{name: _parameter(*row) for name, row in own}}


def _fleet_selectivity(file: AsapFile, fleet: int, named: set[int]) -> Setting:
    blocks, curves = file["selectivity blocks"][fleet].astype(int), {}
    for position in np.flatnonzero(np.diff(blocks, prepend=0)):
        block, year = int(blocks[position]), file.years[position]
        if block in named:
            curves[year] = {"same_as": f"block_{block}"}
        else:
            option, rows = file["selectivity options"][block - 1], file["selectivity"][block - 1]
            curves[year] = {"name": f"block_{block}", **_curve(file, option, rows)}
            named.add(block)
    first = curves.pop(file.years[0])
    return {**first, "changes": curves} if curves else first


def _fleet(file: AsapFile, stock: ImportedStock, fleet: int, name: str, named: set[int]) -> Setting:
    mortality: Setting = {"first": _named_parameter(file, "first_f", fleet)}
    if file["f_steps phase"] <= 0:
        mortality["constant"] = True
    elif weight := float(file["f_steps lambda"][fleet]):
        mortality |= {"step_sd": _log_sd(file["f_steps CV"][fleet]), "lambda": weight}
    gear, harvest, composition = _removals(file, stock, fleet, "catch", name)
    settings = {
        "gear": gear,
        "ages": _span(file["fleet start age"][fleet], file["fleet end age"][fleet]),
        "harvest": harvest,
        "composition": composition,
        "fishing_mortality": mortality,
        "selectivity": _fleet_selectivity(file, fleet, named),
    }
    if (released := file["proportion released"][fleet]).any():
        gear, total, composition = _removals(file, stock, fleet, "discards", f"{name}_discards")
        settings["discards"] = {
            "gear": gear,
            "release_mortality": float(file["release mortality"][fleet]),
            "total": total,
            "composition": composition,
            "released": changes(file.years, released),
        }
    return settings


def _removals(
    file: AsapFile, stock: ImportedStock, fleet: int, kind: str, name: str
) -> tuple[str, Setting, Setting]:
    """Adds a fleet's catch or discards. Returns their gear, and the settings of totals and ages."""
    gear = f"fleet_{fleet + 1}_{kind}"
    stock.add("codes", dimension="gear", code=gear, name=f"Imported fleet {fleet + 1}, {kind}")
    first, last = (int(file[f"fleet {end} age"][fleet]) for end in ("start", "end"))
    for year, row in zip(file.years, file[kind][fleet], strict=True):
        stock.add("harvest", year=year, gear=gear, harvest_kg=float(row[-1]))
        if row[-1] > 0 and _is_sample(at_age := row[first - 1 : last]):
            ages = file.ages[first - 1 : last]
            stock.add_ages(
                "harvest_at_age", "harvest_fish", ages, at_age, file.ages[-1], year=year, gear=gear
            )
    weights = _weights(file, file["fleet weight matrices"][fleet, int(kind == "discards")])
    stock.add_biology("catch_weight_kg", file.years, file.ages, weights, name)
    total = {
        "measure": "weight",
        "offset": _CATCH_OFFSET,
        "lambda": float(file[f"{kind} lambda"][fleet]),
        "sd": changes(file.years, _log_sd(file[f"{kind} CV"][:, fleet])),
    }
    return gear, total, {"sample_size": changes(file.years, file[f"{kind} sample size"][:, fleet])}


def _is_sample(at_age: Floats) -> bool:
    return bool(at_age.sum() > 0 and (at_age >= 0).all())


def _survey(
    file: AsapFile, stock: ImportedStock, index: int, name: str, fleet_names: list[str]
) -> Setting | None:
    """Adds an index's data, and returns its settings if the file uses it."""
    rows = file["index data"][index]
    rows = rows[(rows[:, 1] > 0) & np.isin(rows[:, 0], file.years)]
    rows = rows[np.unique(rows[:, 0], return_index=True)[1]]
    first, last = (int(file[f"index {end} age"][index]) for end in ("start", "end"))
    measures = [
        "weight" if file[f"index {part} units"][index] == 1 else "numbers"
        for part in ("total", "composition")
    ]
    ages = [age for age in file.ages if first <= age <= last]
    for row in rows:
        where = {"series": name, "year": int(row[0])}
        unit = f"{measures[0]}_as_in_file"
        stock.add(
            "survey_index", **where, index_value=row[1], cv=float(_cv(row[2])), index_unit=unit
        )
        if _is_sample(at_age := row[2:][ages]):
            stock.add_ages("survey_at_age", "index_value", ages, at_age, file.ages[-1], **where)
    if file["index use"][index] != 1 or not len(rows):
        return None
    if "weight" in measures:
        weights = _weights(file, file["index weight matrix"][index])
        stock.add_biology("weight_kg", file.years, file.ages, weights, name)
    month, link = float(file["index month"][index]), int(file["index fleet link"][index])
    sizes = rows[:, -1].clip(min=0) * (file["index estimate proportions"][index] == 1)
    return {
        "ages": _span(first, last),
        "timing": "mean" if month == -1 else round((month - 1) / 12, 12),
        "index": {"measure": measures[0], "sd": 0.0, "lambda": float(file["index lambda"][index])},
        "composition": {"measure": measures[1], "sample_size": changes(rows[:, 0], sizes)},
        "catchability": _catchability(file, index),
        "selectivity": {"same_as": fleet_names[link - 1]}
        if link > 0
        else _curve(
            file, file["index selectivity option"][index], file["index selectivity"][index]
        ),
    }


def _catchability(file: AsapFile, index: int) -> Setting:
    settings: Setting = {"first": _named_parameter(file, "first_q", index)}
    if file["q_steps phase"] > 0:
        settings |= {
            "form": "random_walk",
            "step": "observation",
            "sd": _log_sd(file["q_steps CV"][index]),
            "lambda": float(file["q_steps lambda"][index]),
        }
    return settings
