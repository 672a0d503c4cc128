"""Lowestoft files and SAM's model.cfg as the tables and settings of a state-space assessment."""

import logging
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from analysis_py.errors import DataError
from analysis_py.readers import lowestoft
from analysis_py.readers.imported_stock import FILE_UNITS, UNITS_CAVEAT, ImportedStock, code_of
from analysis_py.readers.lowestoft import Setting
from analysis_py.readers.lowestoft_files import Matrix, Tuning, attributes_of, read_tuning
from analysis_py.readers.sam_config import Config, read_config
from analysis_py.schemas import Tables
from analysis_py.science.state_space.configuration import (
    AUTOREGRESSIVE,
    OPTIONS,
    Configuration,
    Keys,
    configure,
    fitted_columns,
)
from analysis_py.science.state_space.data import Data, Fleet
from analysis_py.settings.state_space import NONE, OWN, SAM_CODES, TIMED_MEASURES

logger = logging.getLogger(__name__)


def import_sam(folder: Path, config_file: Path | None = None) -> tuple[Tables, Setting]:
    name, config_file = folder.resolve().name, config_file or _find_config(folder)
    # stockassessment.org keeps a stock's files in the folders data and conf.
    is_nested = (folder / "data").is_dir() and not any(folder.glob("*.dat"))
    files, others, given = lowestoft.read_files(folder / "data" if is_nested else folder)
    _refuse_other_catches(others)
    _refuse_attributes(files)
    surveys = read_tuning(files["survey"]) if "survey" in files else []
    tunings = [Tuning(lowestoft.FLEET, 0.0, given["cn"]), *surveys]
    data = _observations(tunings, given.get("cw", given["sw"]))
    lowestoft.check(given, files, data.ages)
    keys = _configuration(read_config(config_file) if config_file else Config(), data)
    if "cw" in given:
        given["cw"] = lowestoft.without_blank_weights(given["cw"], files["cw"].name)

    stock = ImportedStock(f"sam_{code_of(name, 'stock')}", f"SAM files in {name}", "state_space")
    ages, years = data.ages, _years(tunings)
    lowestoft.add_biology(stock, given, ages)
    lowestoft.add_catch(stock, given, years, is_plus=bool(keys.plus_group[0]))
    cautions = lowestoft.lacking_files(files)
    if is_nested and any(folder.glob("src/*.[Rr]")):
        cautions.append("The R scripts in src are not run. Any change that they make is lacking.")
    if not config_file:
        cautions.insert(0, "There is no model.cfg, so the settings are SAM's defaults.")
    catch, *of_surveys = (
        own | _peel_from(each.index, years[-1])
        for own, each in zip(_fleet_settings(data, keys), tunings, strict=True)
    )
    first_f_age, last_f_age = keys.fbar_ages.tolist()
    settings = {
        "caveat": " ".join(["Imported from SAM's files.", *cautions, UNITS_CAVEAT]),
        "ages": {"first": ages[0], "last": ages[-1]},
        "plus_group": bool(keys.plus_group[0]),
        "recruitment": _word("recruitment", keys.recruitment),
        "process_groups": _groups(ages, keys.n_sd[None])[0],
        **({"initial_means": True} if keys.initial_means else {}),
        "report": {"f_ages": {"first": first_f_age, "last": last_f_age}, **FILE_UNITS},
        "fleets": {lowestoft.FLEET: {"gear": lowestoft.GEAR, **catch}},
        "surveys": {},
        **lowestoft.spawning(given, range(years[0], years.stop + 1), ages),
    }
    for survey, own, is_plus in zip(surveys, of_surveys, keys.plus_group[1:], strict=True):
        if (survey.index.values > 0).any():
            code = code_of(survey.name, "survey", {lowestoft.FLEET, *settings["surveys"]})
            _add_survey(stock, code, survey.index, is_plus=is_plus)
            settings["surveys"][code] = own
        else:
            logger.warning("The survey %s has no value above zero, and is not used.", survey.name)
    for caution in cautions:
        logger.warning(caution)
    if config_file:
        logger.info("The settings are those of %s.", config_file)
    if others := [each for each in others if not config_file or each != config_file.name]:
        logger.info("Not used: %s.", ", ".join(others))
    return stock.finish(settings, str(folder))


def _find_config(folder: Path) -> Path | None:
    beside = [folder.resolve().parent / "conf"] if folder.resolve().name == "data" else []
    for place in (each for each in (folder, folder / "conf", *beside) if each.is_dir()):
        found = sorted(
            each
            for each in place.iterdir()
            if each.is_file() and ".cfg" in each.name.lower() and not each.name.startswith(".")
        )
        found = [each for each in found if each.name.lower() == "model.cfg"] or found
        if len(found) > 1:
            raise DataError(
                f"{place}: {' and '.join(each.name for each in found)} could each be the"
                " configuration. Name one with --config."
            )
        if found:
            return found[0]
    return None


def _refuse_other_catches(names: Sequence[str]) -> None:
    if catches := [each for each in names if re.fullmatch(r"cn_?(\d+|sum\w*)\.dat", each.lower())]:
        raise DataError(
            f"{', '.join(catches)}: only one catch can be imported. Add the fleets up in cn.dat,"
            " and take the other files out."
        )


def _refuse_attributes(files: dict[str, Path]) -> None:
    problems = [
        f"{files[quantity].name}: its attribute @{name} can change SAM's model, and percid does not"
        " implement it. Delete the lines that start with #' to fit without it."
        for quantity in ("cn", "survey")
        if quantity in files
        for name in attributes_of(files[quantity])
    ]
    if problems:
        raise DataError(*problems)


def _years(tunings: Sequence[Tuning]) -> range:
    """Those of the harvest, made to cover every survey: one may run a year beyond it."""
    catch, *surveys = (
        np.array(each.index.years)[(each.index.values > 0).any(axis=1)].tolist() for each in tunings
    )
    surveyed = [year for each in surveys for year in each]
    last = max([*catch, *(year - 1 for year in surveyed)], default=0)
    return range(min([*catch, *surveyed], default=0), last + 1)


def _peel_from(series: Matrix, last_year: int) -> Setting:
    """SAM peels each series from the last year that its file lists, even one without a value."""
    seen, listed = np.array(series.years)[(series.values > 0).any(axis=1)], series.years[-1]
    return {} if listed == seen.max(initial=last_year) else {"peel_from": listed}


def _add_survey(stock: ImportedStock, name: str, index: Matrix, *, is_plus: bool) -> None:
    plus_age = index.ages[-1] if is_plus else None
    for year, row in zip(index.years, index.values, strict=True):
        if np.isnan(row).all():
            continue
        where = {"series": name, "year": year}
        if index.ages[0] < 0:
            stock.add("survey_index", index_value=row[0], **where)
        else:
            stock.add_ages("survey_at_age", "index_value", index.ages, row, plus_age, **where)


def _observations(tunings: Sequence[Tuning], catch_weight: Matrix) -> Data:
    """As much of the data as SAM's defaults and checks depend on. Its fleets include surveys."""
    listed = [age for each in tunings for age in each.index.ages if age >= 0]
    ages, years = range(min(listed), max(listed) + 1), tunings[0].index.years
    if min(len(ages), len(years)) < 2:
        raise DataError("The catch needs at least two years, and the files two ages.")
    observed, fleets = np.full((len(years), len(tunings), len(ages)), np.nan), []
    for row, each in enumerate(tunings):
        if each.index.ages[0] < 0:
            fleets.append(Fleet(each.name, "biomass", timing=each.timing))
        else:
            fleets.append(
                Fleet(each.name, "survey" if row else "catch", each.index.ages, each.timing)
            )
        # Of a survey, only the ages that it has seen matter here.
        seen = np.fmax.reduce(each.index.values) if row else each.index.values
        observed[:, row, np.isin(ages, fleets[-1].ages or ages[:1])] = seen
    none = np.zeros((len(years), len(ages)))
    weights = catch_weight.on(years, ages)[:, None]
    return Data(years, ages, tuple(fleets), observed, none, none, none, none, none, weights)


def _configuration(config: Config, data: Data) -> Configuration:
    """Every fault of the file is told at once."""
    given, ages, names = config.values, data.ages, ", ".join(each.name for each in data.fleets)
    for name, age in (("minAge", ages[0]), ("maxAge", ages[-1])):
        if given.get(name, [age]) != [age]:
            config.fault(name, f"must be {age}, because the files have ages {ages[0]}-{ages[-1]}.")
    options = {name: value for name, value in given.items() if name in OPTIONS.values()}
    if given.get("noScaledYears", [0]) != [count := len(given.get("keyScaledYears", ()))]:
        config.fault("noScaledYears", f"must be {count}, the number of $keyScaledYears.")
    if sum(any(key >= 0 for key in row) for row in given.get("keyLogFsta", ())) > 1:
        config.fault(
            "keyLogFsta", "has several fishing fleets, but only one catch can be imported."
        )
    try:
        keys = configure(data, options)
    except ValueError as error:
        for name, _, problem in (line.partition(" ") for line in str(error).splitlines()):
            config.fault(name, problem)
        if "must have" in str(error):
            config.problems.append(f"The files have ages {ages[0]}-{ages[-1]} and fleets {names}.")
        raise DataError(*config.problems) from None
    states = list(dict.fromkeys(keys.f_state[0][keys.f_state[0] >= 0]))
    if keys.f_correlation[0] == AUTOREGRESSIVE and states != sorted(states):
        config.fault("keyLogFsta", "must number its states from the youngest age up.")
    if keys.plus_group[0] and data.fleets[0].ages[-1] < ages[-1]:
        config.fault("maxAgePlusGroup", "is not implemented for a catch that ends below $maxAge.")
    if config.problems:
        raise DataError(*config.problems)
    return keys


def _word(setting: str, code: object) -> str:
    return next(word for word, each in SAM_CODES[setting].items() if each == code)


def _groups(ages: range, keys: Keys, is_used: np.ndarray | bool = True) -> list[object]:
    """Each row as the first ages of its groups or, if a key is shared or none, as names by age."""
    firsts = []
    for row, used in zip(keys, np.broadcast_to(is_used, keys.shape), strict=True):
        starts = np.flatnonzero(used)[np.diff(row[used], prepend=-2) != 0]
        firsts.append({ages[each]: row[each] for each in starts})
    uses = Counter(key for each in firsts for key in each.values())

    def name(key: int) -> str:
        return NONE if key < 0 else OWN if uses[key] == 1 else f"shared_{key}"

    named = [{age: name(key) for age, key in each.items()} for each in firsts]
    return [list(each) if set(each.values()) <= {OWN} else each for each in named]


def _fleet_settings(data: Data, keys: Configuration) -> list[Setting]:
    """The catch's, and then each survey's."""
    ages, fitted = data.ages, fitted_columns(data, keys)
    surveyed = fitted & (np.arange(len(fitted)) > 0)[:, None]
    pairs = fitted[:, :-1] & (fitted[:, ::-1].cumsum(axis=1)[:, ::-1] > 1)[:, :-1]
    has_power = (surveyed & (keys.power >= 0)).any(axis=1, keepdims=True)
    is_ar = (keys.observation_correlation == "AR")[:, None]
    # A state's steps have the SD of its youngest age, whatever the others say.
    youngest = (keys.f_state[0] == keys.f_state[0][:, None]).argmax(axis=1)
    groups = {
        "catchability_groups": _groups(ages, keys.catchability, surveyed),
        "power_groups": _groups(ages, keys.power, surveyed & has_power),
        "sd_groups": _groups(ages, keys.observation_sd, fitted & (keys.observation_sd >= 0)),
        "correlation_groups": _groups(ages, keys.age_distance, pairs & is_ar),
    }
    settings = []
    for row, fleet in enumerate(data.fleets):
        own: Setting = {"timing": fleet.timing}
        if fleet.kind == "catch":
            own = {
                "f_groups": _groups(ages, keys.f_state[:1])[0],
                "f_step_groups": _groups(ages, keys.f_sd[:1, youngest], keys.f_state[:1] >= 0)[0],
                "f_correlation": _word("f_correlation", keys.f_correlation[0]),
            }
        if fleet.kind == "biomass":
            measures = _word("measures", keys.biomass_treatment[row])
            own = {"measures": measures, **(own if measures in TIMED_MEASURES else {})}
        elif keys.observation_correlation[row] != "ID":
            own["correlation"] = _word("correlation", keys.observation_correlation[row])
        settings.append(own | {name: each[row] for name, each in groups.items() if each[row]})
    if len(keys.scaled_years):
        scales = zip(keys.scaled_years.tolist(), _groups(ages, keys.catch_scale), strict=True)
        settings[0]["scale_groups"] = dict(scales)
    return settings
