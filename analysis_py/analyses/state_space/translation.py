"""Our settings and data in SAM's terms, and its parameters in ours."""

from collections.abc import Callable, Hashable, Mapping

import numpy as np

from analysis_py.analyses.catch_at_age.data import Data, block_of
from analysis_py.analyses.state_space.gathering import ages_of, is_plus_group
from analysis_py.errors import DataError, suggestion
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.catch_at_age.linear import Label
from analysis_py.science.state_space import data as sam
from analysis_py.science.state_space.configuration import Configuration, Keys, configure
from analysis_py.science.state_space.model import Label as SamLabel
from analysis_py.science.state_space.model import Model
from analysis_py.settings.state_space import NONE, OWN, SAM_CODES, Groups, Settings

# By SAM's name for a parameter: ours, and the setting that says which ages share one.
PARAMETERS = {
    "logFpar": ("catchability", "catchability_groups"),
    "logQpow": ("power", "power_groups"),
    "logSdLogFsta": ("f_step_sd", "f_step_groups"),
    "logSdLogN": ("process_sd", "process_groups"),
    "logSdLogObs": ("observation_sd", "sd_groups"),
    "transfIRARdist": ("distance_to_next_age", "correlation_groups"),
    "sigmaObsParUS": ("free_correlation", "correlation"),
    "rec_pars": ("stock_recruit", "recruitment"),
    "itrans_rho": ("f_correlation", "f_correlation"),
    "logScale": ("harvest_scale", "scale_groups"),
    "initF": ("initial_f", "initial_means"),
    "initN": ("initial_abundance", "initial_means"),
}
# The other parameters are estimated as logarithms.
_SCALES: dict[str, tuple[Callable[[float], float], str]] = {
    "itrans_rho": (np.arctanh, "between -1 and 1"),
    "sigmaObsParUS": (float, "a number"),
}


def observed(data: Data) -> Floats:
    """As [year, fleet or survey, age]. An index of the whole stock is in the first age's column."""
    values = np.stack([each.samples.values for each in data.gears], axis=1)
    values[..., 0] = np.fmax(values[..., 0], np.transpose([each.total for each in data.gears]))
    return values


def kept_by_peel(settings: Settings, data: Data, years: int) -> Mask:
    """As [year, fleet or survey, 1]: each without its own last years."""
    year = data.grid.years[:, None]
    last_seen = (year * np.isfinite(observed(data)).any(axis=2)).max(axis=0)
    given = np.array([each.peel_from or data.last_year for each in settings.gears.values()])
    # A fit that `years` cuts short has no such year to count from.
    ends = np.where(given > last_seen.max(), data.last_year, given)
    return (year <= np.maximum(last_seen, ends) - years)[..., None]


def sam_data(data: Data) -> sam.Data:
    grid, biology = data.grid, data.biology
    fleets = [
        sam.Fleet(each.landings.name, "catch", ages_of(each.landings, grid)) for each in data.fleets
    ]
    for survey in data.surveys:
        series, timing = survey.series, float(survey.settings.timing)
        if series.is_aged.any():
            fleets.append(sam.Fleet(series.name, "survey", ages_of(series, grid), timing))
        else:
            fleets.append(sam.Fleet(series.name, "biomass", timing=timing))
    # Fecundity allows for any difference between the shares of M and of F before spawning.
    return sam.Data(
        years=range(grid.first_year, int(grid.years[-1]) + 1),
        ages=grid.ages,
        fleets=tuple(fleets),
        observed=observed(data),
        natural_mortality=biology.natural_mortality,
        maturity=biology.fecundity / np.where(biology.weight > 0, biology.weight, np.inf),
        stock_weight=biology.weight,
        m_before_spawning=biology.spawning_time,
        f_before_spawning=biology.spawning_time,
        catch_weight=np.stack([each.landings.weights for each in data.fleets], axis=1),
    )


def configuration(settings: Settings, data: Data, given: sam.Data) -> Configuration:
    """What the settings leave open takes SAM's default."""
    default, ages, grid, gears = configure(given), given.ages, data.grid, settings.gears

    def keys(setting: str, otherwise: Keys, needed: np.ndarray) -> Keys:
        groups = {f"{name}.{setting}": getattr(each, setting, None) for name, each in gears.items()}
        return _keys(groups, ages, otherwise, needed)

    f_state = keys("f_groups", default.f_state, default.f_state >= 0)
    fitted = given.columns & (f_state >= 0) | (default.catchability >= 0)
    no_keys = np.full(f_state.shape, -1)
    scales = {
        year: groups
        for fleet in settings.fleets.values()
        for year, groups in fleet.scale_groups.items()
        if year in given.years
    }
    by_year = {f"scale_groups.{year}": groups for year, groups in scales.items()}
    process = {"process_groups": settings.process_groups}
    fbar_ages = (settings.report.f_ages or settings.ages).model_dump()
    options = {
        "maxAgePlusGroup": [settings.plus_group]
        + [each.is_aged.any() and is_plus_group(each, grid) for each in data.gears[1:]],
        "keyLogFsta": f_state,
        "keyVarF": keys("f_step_groups", no_keys, f_state >= 0),
        "keyLogFpar": keys("catchability_groups", default.catchability, fitted),
        "keyQpow": keys("power_groups", no_keys, fitted),
        "keyVarObs": keys("sd_groups", no_keys, fitted),
        "keyCorObs": keys("correlation_groups", no_keys, fitted)[:, :-1],
        "keyVarLogN": _keys(process, ages, default.n_sd[None], np.ones((1, len(ages)), bool))[0],
        "keyScaledYears": list(scales),
        "keyParScaledYA": _keys(by_year, ages, no_keys[:1], fitted[:1]),
        "corFlag": [SAM_CODES["f_correlation"][n.f_correlation] for n in settings.fleets.values()],
        "obsCorStruct": [SAM_CODES["correlation"][each.correlation] for each in gears.values()],
        "keyBiomassTreat": [-1] * len(settings.fleets)
        + [SAM_CODES["measures"][each.measures] for each in settings.surveys.values()],
        "stockRecruitmentModelCode": SAM_CODES["recruitment"][settings.recruitment],
        "fbarRange": [fbar_ages["first"] or ages[0], fbar_ages["last"] or ages[-1]],
        "initState": settings.initial_means,
    }
    try:
        return configure(given, options)
    except ValueError as error:
        problems = (
            str(error).replace("keyLogFsta", "f_groups").replace("fbarRange", "report.f_ages")
        )
        raise DataError(*problems.splitlines()) from None


def _keys(
    groups: Mapping[str, Groups | None], ages: range, otherwise: Keys, needed: np.ndarray
) -> Keys:
    """A row for each setting, or from `otherwise` if it is not given. Equal keys share."""
    numbers: dict[Hashable, int] = {NONE: -1}
    keys = np.full((len(groups), len(ages)), -1)
    otherwise, needed = (np.broadcast_to(each, keys.shape) for each in (otherwise, needed))
    for row, (place, given) in enumerate(groups.items()):
        names: list[Hashable] = [NONE if key < 0 else (place, key) for key in otherwise[row]]
        if given:
            if needed[row].any() and min(given) > (youngest := ages[needed[row].argmax()]):
                raise DataError(f"{place} must begin with its youngest age, {youngest}.")
            firsts = np.array(sorted(given))[block_of(np.array(ages), given)].tolist()
            names = [(place, age) if given[age] == OWN else given[age] for age in firsts]
        keys[row] = [numbers.setdefault(name, len(numbers) - 1) for name in names]
    return keys


def held(fixed: Mapping[str, float], model: Model) -> dict[SamLabel, float]:
    """The setting `fixed`, on the scale on which each parameter is estimated."""
    known, values = dict(zip(map(str, labels(model)), model.labels, strict=True)), {}
    for name, value in fixed.items():
        if name not in known:
            raise DataError(
                f"'fixed' names '{name}', which is no parameter.{suggestion(name, known)}"
                f" The parameters are: {', '.join(known)}."
            )
        scale, limits = _SCALES.get(known[name].name, (np.log, "above 0"))
        with np.errstate(all="ignore"):
            values[known[name]] = float(scale(value))
        if not np.isfinite(values[known[name]]):
            raise DataError(f"'fixed' gives '{name}' the value {value:g}, but it must be {limits}.")
    return values


def labels(model: Model) -> list[Label]:
    """A parameter goes by the first fleet and the youngest age that have it."""
    data, found = model.data, []
    ages, fleets = data.ages, [each.name for each in data.fleets]
    for position, label in enumerate(model.labels):
        name = PARAMETERS[label.name][0]
        *row, column = np.argwhere(model.positions[label.name] == position)[0].tolist()
        if label.name in ("logSdLogFsta", "initF"):
            *row, column = np.argwhere(model.f_state == len(ages) + column)[0].tolist()
        if label.name == "logScale":
            found.append(Label(name, fleets[0], int(model.keys.scaled_years[row[0]]), ages[column]))
        elif label.name == "itrans_rho":
            found.append(Label(name, fleets[column]))
        elif label.name == "rec_pars":
            found.append(Label(f"{name}_{('slope', 'crowding')[column]}"))
        elif label.name == "sigmaObsParUS":
            found.append(Label(f"{name}_{column + 1}"))
        elif row and data.fleets[row[0]].kind == "biomass":
            found.append(Label(name, fleets[row[0]]))
        else:
            found.append(Label(name, fleets[row[0]] if row else None, age=ages[column]))
    return found
