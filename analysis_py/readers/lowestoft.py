"""A folder of Lowestoft files as tables, with settings to start from: the format has none."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from analysis_py.errors import DataError
from analysis_py.readers.imported_stock import (
    FILE_UNITS,
    UNITS_CAVEAT,
    ImportedStock,
    changes,
    code_of,
)
from analysis_py.readers.lowestoft_files import (
    NAMES,
    Matrix,
    Tuning,
    find_files,
    read_matrix,
    read_tuning,
)
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats

logger = logging.getLogger(__name__)

Setting = dict[str, Any]

_NEEDED = {
    "cn": "catch numbers",
    "sw": "stock weights",
    "nm": "natural mortality",
    "mo": "maturity",
}
_BIOLOGY = {"sw": "weight_kg", "cw": "catch_weight_kg", "mo": "maturity", "nm": "natural_mortality"}
FLEET = "catch"
GEAR = "fleet_1_catch"
_YEARS_PER_BLOCK = 10
# Reported F is the mean over the ages that give this middle part of the catch's weight.
_F_AGES_BETWEEN = (0.25, 0.75)
_MOST_YEARS_LACKING_AGES = 2
_ON_SURVEY_AGES = " A survey has ages that the catch lacks: add them here, or take them out there."
_SURVEY_SD = 0.4
_LOOSE_PRIOR_SD = 2.0


def read_files(folder: Path) -> tuple[dict[str, Path], list[str], dict[str, Matrix]]:
    """Each quantity's file, the names of the other files, and all but the surveys' values."""
    files, others = find_files(folder)
    if missing := [quantity for quantity in _NEEDED if quantity not in files]:
        raise DataError(
            *(
                f"{folder} has no file of {_NEEDED[each]}."
                f" Name it {each}.dat or {NAMES[each][1]}.dat."
                for each in missing
            )
        )
    given = {
        quantity: read_matrix(path) for quantity, path in files.items() if quantity != "survey"
    }
    return files, others, given


def import_lowestoft(folder: Path) -> tuple[Tables, Setting]:
    files, others, given = read_files(folder)
    catch, name = given["cn"], folder.resolve().name
    check(given, files, catch.ages)
    for quantity in ("sw", "cw"):
        if quantity in given:
            given[quantity] = without_blank_weights(given[quantity], files[quantity].name)
    cautions = _cautions(files, catch)
    stock = ImportedStock(f"lowestoft_{code_of(name, 'stock')}", f"Lowestoft files in {name}")
    add_biology(stock, given, catch.ages)
    add_catch(stock, given, ())
    catch_weight = _catch_weight(given)
    shares = np.nansum(catch_weight, axis=0).cumsum() / np.nansum(catch_weight)
    first_f_age, last_f_age = (catch.ages[n] for n in np.searchsorted(shares, _F_AGES_BETWEEN))
    settings = {
        "caveat": f"Imported from Lowestoft files, with settings that are percid's defaults and no"
        f" working group's. {UNITS_CAVEAT} The last age is taken as a plus group, and F is the"
        f" mean of ages {first_f_age} to {last_f_age}. {' '.join(cautions)}".strip(),
        "ages": {"first": catch.ages[0], "last": catch.ages[-1]},
        **spawning(given, catch.years, catch.ages),
        "report": {"f_ages": {"first": first_f_age, "last": last_f_age}, **FILE_UNITS},
        "fleets": {FLEET: _fleet(catch, catch_weight, last_f_age)},
        "surveys": {},
        "recruit_indices": {},
    }
    for tuning in read_tuning(files["survey"]) if "survey" in files else ():
        _add_survey(stock, tuning, given, settings)
    for caution in cautions:
        logger.warning(caution)
    if others:
        logger.warning(
            "Not used: %s. %s is taken as the whole catch, with any discards.",
            ", ".join(others),
            files["cn"].name,
        )
    return stock.finish(settings, str(folder))


def _cautions(files: dict[str, Path], catch: Matrix) -> list[str]:
    cautions = []
    if ages := _ages_without_catch(catch):
        cautions.append(
            f"The catch at age {', '.join(map(str, ages))} is missing in every year. Such an age"
            " has the F of the next younger one, or none if it is the youngest."
        )
    return cautions + lacking_files(files)


def lacking_files(files: dict[str, Path]) -> list[str]:
    cautions = []
    if "survey" not in files:
        cautions.append("There is no survey file. Catch alone seldom determines recent stock size.")
    for quantity, other, mortality in (("pf", "pm", "fishing"), ("pm", "pf", "natural")):
        if other in files and quantity not in files:
            cautions.append(
                f"There is no {quantity} file, so no {mortality} mortality comes before spawning."
            )
    return cautions


def without_blank_weights(weights: Matrix, name: str) -> Matrix:
    """A zero above an age that has a weight only says that no fish of that age was weighed."""
    is_weighed = weights.values > 0
    is_blank = (weights.values == 0) & (is_weighed.cumsum(axis=1) > 0) & is_weighed.any(axis=0)
    if is_blank.any():
        logger.warning(
            "%s has zeros at ages above those with a weight, from age %d. They are taken as"
            " missing, and the nearest year's weight stands in.",
            name,
            weights.ages[is_blank.any(axis=0).argmax()],
        )
    return replace(weights, values=np.where(is_blank, np.nan, weights.values))


def check(given: dict[str, Matrix], files: dict[str, Path], model_ages: range) -> None:
    catch, problems = given["cn"], []
    for quantity, matrix in given.items():
        ages = catch.ages if quantity in ("cn", "cw") else model_ages
        name, used = files[quantity].name, matrix.on(catch.years, ages)
        whose, remedy = ("catch's", "") if ages == catch.ages else ("model's", _ON_SURVEY_AGES)
        is_uniform = (matrix.values == matrix.values[:, :1]).all()
        if not is_uniform and not set(ages) <= set(matrix.ages):
            problems.append(f"{name} lacks some of the {whose} ages, {ages[0]}-{ages[-1]}.{remedy}")
        elif quantity != "cn" and np.isnan(used).all(axis=0).any():
            problems.append(f"{name} has no value in any year for one of the {whose} ages.")
        elif quantity in ("pf", "pm") and np.isnan(used).any():
            problems.append(f"{name} has a missing value.")
        if quantity in ("mo", "pf", "pm") and (matrix.values > 1).any():
            problems.append(f"{name} has {np.nanmax(matrix.values):g}, but must hold proportions.")
    if not np.nansum(catch.values) > 0:
        problems.append(f"{files['cn'].name} has no catch.")
    if problems:
        raise DataError(*problems)


def spawning(given: dict[str, Matrix], years: range, ages: range) -> Setting:
    """The shares of M and of F that come before spawning: none, if there is no file."""

    def setting(quantity: str) -> Any:
        if quantity not in given:
            return 0.0
        values = given[quantity].on(years, ages)
        return changes(years, values[:, 0] if (values == values[:, :1]).all() else values)

    natural, fishing = setting("pm"), setting("pf")
    return {
        "spawning_time": natural,
        **({"f_before_spawning": fishing} if fishing != natural else {}),
    }


def _selectivity(ages: range, reference: int, *, level_off: bool) -> Setting:
    """Free at each age, but for a prior too loose to do more than keep it finite."""
    listed = ages[:-1] if level_off and len(ages) > 3 else ages
    free = {age: {"start": 1.0, "prior_sd": _LOOSE_PRIOR_SD} for age in listed}
    return {"form": "by_age", "values": {**free, min(reference, listed[-1]): 1.0}}


def _commonest_age(matrix: Matrix, ages: range) -> int:
    return ages[int(np.nansum(matrix.on(matrix.years, ages), axis=0).argmax())]


def add_biology(stock: ImportedStock, given: dict[str, Matrix], ages: range) -> None:
    for quantity, column in _BIOLOGY.items():
        if matrix := given.get(quantity):
            stock.add_biology(column, matrix.years, ages, matrix.on(matrix.years, ages))


def _catch_weight(given: dict[str, Matrix]) -> Floats:
    catch = given["cn"]
    weights = given.get("cw", given["sw"]).on(catch.years, catch.ages)
    return np.where(catch.values == 0, 0.0, catch.values * weights)


def add_catch(
    stock: ImportedStock, given: dict[str, Matrix], span: Sequence[int], *, is_plus: bool = True
) -> None:
    """Either end of `span` that has no catch gets empty rows, which make a fit reach it."""
    catch, listed = given["cn"], set()
    plus_age = catch.ages[-1] if is_plus else None
    stock.add("codes", dimension="gear", code=GEAR, name="Imported fleet 1, catch")
    for year, numbers, weights in zip(catch.years, catch.values, _catch_weight(given), strict=True):
        row = {"year": year, "gear": GEAR}
        if np.isfinite(numbers).all():
            stock.add("harvest", **row, harvest_fish=numbers.sum(), harvest_kg=weights.sum())
        if np.isfinite(numbers).any():
            stock.add_ages("harvest_at_age", "harvest_fish", catch.ages, numbers, plus_age, **row)
            listed.add(year)
    unknown = np.full(len(catch.ages), np.nan)
    for year in sorted({*span[:1], *span[-1:]} - listed):
        row = {"year": year, "gear": GEAR}
        stock.add_ages("harvest_at_age", "harvest_fish", catch.ages, unknown, plus_age, **row)


def _fleet(catch: Matrix, weight: Floats, last_f_age: int) -> Setting:
    is_weighed = np.isfinite(weight) == np.isfinite(catch.values)
    # A year that lacks an age has no total, and a multinomial would keep only its shares.
    is_known = np.isfinite(catch.values)
    is_patchy = (is_known.any(axis=1) & ~is_known.all(axis=1)).sum() > _MOST_YEARS_LACKING_AGES
    return {
        "gear": GEAR,
        "harvest": {"measure": "weight" if is_weighed.all() else "numbers", "sd": 0.1},
        "composition": {"likelihood": "lognormal", "sd": 0.3}
        if is_patchy
        else {"sample_size": 100},
        "fishing_mortality": {"step_sd": 0.3},
        "selectivity": _fleet_selectivity(catch, last_f_age),
    }


def _fleet_selectivity(catch: Matrix, last_f_age: int) -> Setting:
    """No parameter is left without a catch to inform it, or its prior would invent an F."""
    is_known = np.isfinite(catch.values)
    ever = is_known.any(axis=0)
    reference = _commonest_age(catch, catch.ages) + 1
    curve = _selectivity(catch.ages, reference, level_off=True)
    # Were the old ages free, a fall in their catch could be fitted by hiding fish in them.
    level_from = max(last_f_age, reference)
    curve["values"] = {age: each for age, each in curve["values"].items() if age <= level_from}
    for age in _ages_without_catch(catch):
        if age < catch.ages[ever.argmax()]:
            curve["values"][age] = 0.0
        elif curve["values"].get(age) != 1:
            curve["values"].pop(age, None)
    # Blocks are counted back from the last year, so that the one that matters most is whole.
    firsts = [len(catch.years)]
    for first in range(len(catch.years) - _YEARS_PER_BLOCK, 4, -_YEARS_PER_BLOCK):
        parts = is_known[:first], is_known[first : firsts[0]]
        if all((part.any(axis=0) == ever).all() for part in parts):
            firsts.insert(0, first)
    return {**curve, "changes": {catch.years[first]: {} for first in firsts[:-1]}}


def _ages_without_catch(catch: Matrix) -> list[int]:
    return [catch.ages[n] for n in np.flatnonzero(np.isnan(catch.values).all(axis=0))]


def _add_survey(
    stock: ImportedStock, tuning: Tuning, given: dict[str, Matrix], settings: Setting
) -> None:
    index, catch = tuning.index, given["cn"]
    surveys, recruit_indices = settings["surveys"], settings["recruit_indices"]
    name = code_of(
        tuning.name,
        "survey",
        {FLEET, *surveys, *(n.rpartition("_age_")[0] for n in recruit_indices)},
    )
    if not (index.values > 0).any():
        logger.warning("The survey %s has no value above zero, and is not used.", tuning.name)
        return

    def add_totals(series: str, column: int, **more: Any) -> None:
        for year, value in zip(index.years, index.values[:, column].tolist(), strict=True):
            stock.add("survey_index", series=series, year=year, index_value=value, **more)

    if index.ages[0] < 0:
        logger.warning(
            "The survey %s has no ages, and is taken to index spawning biomass.", tuning.name
        )
        add_totals(name, 0, index_unit="weight_as_in_file")
        years = given["sw"].years
        spawners = given["sw"].on(years, catch.ages) * given["mo"].on(years, catch.ages)
        stock.add_biology("weight_kg", years, catch.ages, spawners, name)
        surveys[name] = {"timing": tuning.timing, "index": {"measure": "weight", "sd": _SURVEY_SD}}
        return
    for column, age in enumerate(index.ages):
        if age < catch.ages[0] and (index.values[:, column] > 0).any():
            add_totals(f"{name}_age_{age}", column, age=age, index_unit="numbers_as_in_file")
            recruit_indices[f"{name}_age_{age}"] = {"sd": 2 * _SURVEY_SD}
    if not (ages := range(max(index.ages[0], catch.ages[0]), index.ages.stop)):
        return
    reaches_plus_group = ages[-1] >= catch.ages[-1]
    plus_age = ages[-1] if reaches_plus_group else None
    for year, row in zip(index.years, index.on(index.years, ages), strict=True):
        stock.add_ages("survey_at_age", "index_value", ages, row, plus_age, series=name, year=year)
    ages = range(min(ages[0], catch.ages[-1]), min(ages[-1], catch.ages[-1]) + 1)
    surveys[name] = {
        "timing": tuning.timing,
        "composition": {"likelihood": "lognormal", "sd": _SURVEY_SD},
        "selectivity": _selectivity(
            ages, _commonest_age(index, ages), level_off=reaches_plus_group
        ),
    }
