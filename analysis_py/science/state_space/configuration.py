"""The options of a model.cfg, with SAM's defaults."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis_py.science.state_space.data import Data

Keys = NDArray[np.int64]

# SAM's name for each field.
OPTIONS = {
    "plus_group": "maxAgePlusGroup",
    "f_state": "keyLogFsta",
    "f_correlation": "corFlag",
    "catchability": "keyLogFpar",
    "power": "keyQpow",
    "f_sd": "keyVarF",
    "n_sd": "keyVarLogN",
    "observation_sd": "keyVarObs",
    "observation_correlation": "obsCorStruct",
    "age_distance": "keyCorObs",
    "recruitment": "stockRecruitmentModelCode",
    "scaled_years": "keyScaledYears",
    "catch_scale": "keyParScaledYA",
    "fbar_ages": "fbarRange",
    "biomass_treatment": "keyBiomassTreat",
    "initial_means": "initState",
}
RANDOM_WALK, RICKER, BEVERTON_HOLT = range(3)
INDEPENDENT, EQUAL, AUTOREGRESSIVE = range(3)
SPAWNING_BIOMASS, CATCH, TOTAL_BIOMASS, TOTAL_NUMBERS, FBAR = 0, 1, 5, 6, 10
_CHOICES: dict[str, tuple[int | str, ...]] = {
    "plus_group": (0, 1),
    "f_correlation": (INDEPENDENT, EQUAL, AUTOREGRESSIVE),
    "observation_correlation": ("ID", "AR", "US"),
    "recruitment": (RANDOM_WALK, RICKER, BEVERTON_HOLT),
    "biomass_treatment": (-1, SPAWNING_BIOMASS, CATCH, TOTAL_BIOMASS, TOTAL_NUMBERS, FBAR),
    "initial_means": (0, 1),
}


@dataclass(frozen=True)
class Configuration:
    """Keys are [fleet, age] unless noted. Equal keys share a parameter, and -1 is none."""

    plus_group: Keys  # by fleet; the first is also the stock's
    f_state: Keys
    f_correlation: Keys  # by catch fleet
    catchability: Keys
    power: Keys
    f_sd: Keys
    n_sd: Keys  # by age
    observation_sd: Keys
    observation_correlation: NDArray[np.str_]  # by fleet
    age_distance: Keys  # [fleet, pair of neighbouring ages]
    recruitment: int
    scaled_years: Keys
    catch_scale: Keys  # [scaled year, age]
    fbar_ages: Keys  # the first and the last
    biomass_treatment: Keys  # by fleet
    initial_means: int


def configure(data: Data, options: Mapping[str, Any] | None = None) -> Configuration:
    """SAM's defaults, but for the options given by SAM's names. None or NaN is SAM's NA.

    The ValueError has a line for each option that is unknown, not implemented or does not fit.
    """
    options, values = options or {}, _defaults(data)
    problems = [f"{name} is not implemented." for name in options if name not in OPTIONS.values()]
    for field, name in OPTIONS.items():
        if field == "catch_scale":
            values[field] = np.full((len(values["scaled_years"]), len(data.ages)), -1)
        try:
            if name in options:
                values[field] = _shaped(field, options[name], values[field], data)
        except ValueError as error:
            problems.append(f"{name} {error}")
    configuration = Configuration(**values)
    if problems := problems or list(_misfits(data, configuration)):
        raise ValueError("\n".join(problems))
    return configuration


def fitted_columns(data: Data, configuration: Configuration) -> NDArray[np.bool_]:
    """As [fleet, age]. The catches of an age that has no F are dropped."""
    columns, fishing = data.columns, data.catch_fleets
    columns[:fishing] &= configuration.f_state[:fishing] >= 0
    return columns


def _defaults(data: Data) -> dict[str, Any]:
    columns, kinds = data.columns, np.array([fleet.kind for fleet in data.fleets])
    is_catch = (kinds == "catch")[:, None]
    by_fleet = np.where(columns, np.arange(len(kinds))[:, None], -1)
    return {
        "plus_group": columns[:, -1].astype(int),
        "f_state": _last_two_shared(data.is_seen.any(axis=0) & is_catch),
        "f_correlation": np.full(data.catch_fleets, AUTOREGRESSIVE),
        "catchability": _last_two_shared(columns & ~is_catch),
        "power": np.full(columns.shape, -1),
        "f_sd": np.where(is_catch, by_fleet, -1),
        "n_sd": np.minimum(np.arange(len(data.ages)), 1),
        "observation_sd": by_fleet,
        "observation_correlation": np.full(len(kinds), "ID"),
        "age_distance": np.full(columns[:, 1:].shape, -1),
        "recruitment": RANDOM_WALK,
        "scaled_years": np.zeros(0, int),
        "fbar_ages": _middle_ages(data),
        "biomass_treatment": np.where(kinds == "biomass", SPAWNING_BIOMASS, -1),
        "initial_means": 0,
    }


def _last_two_shared(columns: NDArray[np.bool_]) -> Keys:
    keys = np.full(columns.shape, -1)
    for row, present in zip(keys, columns, strict=True):
        count = present.sum()
        row[present] = keys.max() + 1 + np.minimum(np.arange(count), max(count - 2, 0))
    return keys


def _middle_ages(data: Data) -> Keys:
    """SAM's rule: the middle half of each age's sum of log catches times its sum of weights."""
    logs = np.log(np.where(data.is_seen, data.observed, 1.0))[:, : data.catch_fleets]
    weights = np.ma.median(np.ma.masked_invalid(data.catch_weight), axis=1).filled(0).sum(axis=0)
    sizes = logs.sum(axis=(0, 1)) * weights
    if not sizes.sum() > 0:
        return np.array([data.ages[0], data.ages[-1]])
    first, last = (np.argmax(each.cumsum() >= sizes.sum() / 4) for each in (sizes, sizes[::-1]))
    return np.array([data.ages[first], data.ages[-1 - last]])


def _shaped(field: str, given: Any, default: Any, data: Data) -> Any:
    default = np.asarray(default)
    try:
        values = np.array(given, dtype=str if default.dtype.kind == "U" else float)
    except (TypeError, ValueError):
        raise ValueError("must be numbers, with as many in each row.") from None
    if values.dtype.kind == "f":
        values = np.where(np.isnan(values), -1, values)
        if not (np.abs(values) < 1e9).all() or (values % 1).any():
            raise ValueError("must be whole numbers.")
        values = np.maximum(values.astype(int), -1)
    for value in values.flat if field in _CHOICES else ():
        if value not in _CHOICES[field]:
            choices = ", ".join(map(str, _CHOICES[field]))
            raise ValueError(f"{value} is not implemented: it may be {choices}.")
    if field == "scaled_years":
        return values.ravel()
    if values.size == 1 and field in ("plus_group", "f_correlation"):
        # Older files give one value, for the catch.
        is_catch = np.arange(len(default)) < data.catch_fleets
        return np.where(is_catch, values.item(), default * values.item())
    if np.squeeze(values).shape != np.squeeze(default).shape and values.size + default.size:
        wanted, found = (" by ".join(map(str, each.shape or (1,))) for each in (default, values))
        raise ValueError(f"must have {wanted} values, not {found}.")
    return values.reshape(default.shape) if default.ndim else values.item()


def _misfits(data: Data, keys: Configuration) -> Iterator[str]:
    columns, fishing = fitted_columns(data, keys), data.catch_fleets
    is_fished = keys.f_state >= 0
    for index, fleet in enumerate(data.fleets):
        ages = np.flatnonzero(columns[index])
        is_seen = data.is_seen[:, index].any(axis=0) & columns[index]
        lacking = {"keyVarObs": np.flatnonzero(is_seen & (keys.observation_sd[index] < 0))}
        if fleet.kind == "catch":
            states, youngest = np.unique(keys.f_state[index], return_index=True)
            lacking["keyVarF"] = youngest[(states >= 0) & (keys.f_sd[index, youngest] < 0)]
            if not is_seen.any():
                yield f"keyLogFsta gives {fleet.name} no F at any age that it catches."
        elif is_fished[index].any():
            yield f"keyLogFsta must be -1 for {fleet.name}, which is not a catch."
        if keys.observation_correlation[index] == "AR":
            lacking["keyCorObs"] = ages[:-1][keys.age_distance[index, ages[:-1]] < 0]
        for name, places in lacking.items():
            if len(places):
                yield f"{name} needs a key for {fleet.name} at age {data.ages[places[0]]}."
        if fleet.kind == "biomass" and keys.biomass_treatment[index] < 0:
            yield f"keyBiomassTreat must say what {fleet.name} is an index of."
    if (keys.n_sd < 0).any():
        yield "keyVarLogN needs a key for every age."
    first, last = keys.fbar_ages - data.ages[0]
    if not (0 <= first <= last < len(data.ages) and is_fished[:fishing, first : last + 1].any()):
        yield f"fbarRange must be a range of fished ages within {data.ages[0]}-{data.ages[-1]}."
    if len({*keys.scaled_years} & {*data.years}) < len(keys.scaled_years):
        yield f"keyScaledYears must be different years within {data.years[0]}-{data.years[-1]}."
