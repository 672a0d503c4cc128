"""The quantities that either model reports, and their rows of `estimates`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl
from scipy.special import expit

from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.arrays import Reporting
from analysis_py.science.intervals import Z_95
from analysis_py.science.retrospective import Trajectories
from analysis_py.settings.at_age import SettingsAtAge

_PROPORTIONS = ("survival", "exploitation_rate")


def reporting(settings: SettingsAtAge, data: Data) -> Reporting:
    report, reported = settings.report, settings.reported_ages
    ages, weight = data.grid.ages, data.biology.weight
    groups = np.minimum(ages, reported[-1]) == np.array(reported)[:, None]
    f_ages = None
    if report.f_ages:
        f_ages = np.isin(ages, report.f_ages.within(ages[0], ages[-1])) * np.ones_like(weight)
    f_weights = {"none": None, "numbers": np.ones_like(weight), "biomass": weight}
    return Reporting(
        np.tile(groups * 1.0, (len(weight), 1, 1)), weight, f_ages, f_weights[report.f_weighting]
    )


def trajectories_of(quantities: dict[str, Floats], years: range) -> Trajectories:
    names = ("spawning_biomass", "abundance", "fishing_mortality")
    series = {name: quantities[name] for name in names}
    series["recruitment"] = quantities["abundance_at_age"][:, 0]
    return {name: dict(zip(years, each.tolist(), strict=False)) for name, each in series.items()}


def stock_rows(
    settings: SettingsAtAge,
    data: Data,
    quantities: Mapping[str, Floats],
    sds: Mapping[str, Floats],
    *,
    next_recruits_seen: bool = False,
    lead: int = 0,
) -> list[pl.DataFrame]:
    """`lead` is 1 if the model estimates F in the year after the last harvest too."""
    report, ages, years = settings.report, settings.reported_ages, data.grid.years
    past, projected = slice(data.fitted_years + lead), slice(data.fitted_years + 1)
    fish, weight = report.numbers_unit, report.weight_unit

    def rows(
        label: str, quantity: str, when: slice, unit: str, *where: int, **strata: object
    ) -> pl.DataFrame:
        place: tuple[Any, ...] = (when, *where)
        values, own_sds = quantities[quantity][place], sds[quantity][place]
        return interval_rows(label, years[when], ages, values, own_sds, unit, **strata)

    # Spawners later in the projection year would depend on a harvest that is not yet known.
    spawned = past if data.biology.spawning_time[data.fitted_years].any() else projected
    forecast = slice(data.fitted_years, data.fitted_years + 1 + next_recruits_seen)
    frames = [
        rows("abundance", "abundance", projected, fish),
        rows("abundance", "abundance_at_age", projected, fish),
        rows("recruitment", "abundance_at_age", past, fish, 0),
        rows("forecast_recruitment", "abundance_at_age", forecast, fish, 0),
        rows("biomass", "biomass", projected, weight),
        rows("spawning_biomass", "spawning_biomass", spawned, report.units.spawning),
        rows("fishing_mortality", "fishing_mortality", past, "per_year"),
        rows("fishing_mortality", "fishing_mortality_at_age", past, "per_year"),
        rows("survival", "survival", past, "proportion"),
        rows("exploitation_rate", "exploitation_rate", past, "proportion"),
        rows("selectivity", "selectivity_at_age", projected, "proportion"),
    ]
    for column, fleet in enumerate(data.fleets):
        name, fished = fleet.landings.name, years[fleet.is_open].tolist()
        of_fleet = rows(
            "fishing_mortality", "fishing_mortality_by_fleet", past, "per_year", column, fleet=name
        )
        frames.append(of_fleet.filter(pl.col("year").is_in(fished)))
    active = [each.is_open for each in data.fleets] + [
        each.series.is_weighed for each in data.surveys
    ]
    for column in range(quantities["selectivity_by_gear"].shape[1]):
        series, mask = data.gears[column], active[column]
        covered = [age for age in ages if series.in_range[age - data.grid.ages[0]]]
        curve = rows("selectivity", "selectivity_by_gear", past, "ratio", column, fleet=series.name)
        if series.kind == "index":
            curve = curve.filter(pl.col("age").is_in(covered))
        frames.append(curve.filter(pl.col("year").is_in(years[mask].tolist())))
    return frames


def interval_rows(
    label: str,
    years: np.ndarray,
    ages: Sequence[int],
    values: Floats,
    sds: Floats,
    unit: str,
    **strata: object,
) -> pl.DataFrame:
    """Intervals are symmetric in the logarithm or, for a proportion, the logit."""
    keys = {"year": years}
    if values.ndim == 2:
        keys = {"year": years.repeat(len(ages)), "age": np.tile(ages, len(years))}
    values, sds = values.ravel(), sds.ravel()
    with np.errstate(all="ignore"):
        if label in _PROPORTIONS:
            centre, half = np.log(values / (1 - values)), Z_95 * sds / (values * (1 - values))
            lower, upper = expit(centre - half), expit(centre + half)
        else:
            factor = np.exp(Z_95 * sds / values)
            lower, upper = values / factor, values * factor
    lower, upper = (np.where(values == 0, 0.0, each) for each in (lower, upper))
    if label == "selectivity" and unit == "proportion":
        upper = np.minimum(upper, 1.0)
    limits = {"lower": lower, "upper": np.where(np.isfinite(upper), upper, np.nan)}
    frame = pl.DataFrame({"label": label, **keys, "estimate": values, "sd": sds, **limits})
    return frame.fill_nan(None).with_columns(
        pl.lit(value).alias(name) for name, value in {**strata, "unit": unit}.items()
    )


def covariance_rows(
    keys: Sequence[tuple[str, int, int | None]], covariance: Floats
) -> pl.DataFrame:
    """Each key is a label, a year and an age."""
    names = [f"{name}_{side}" for side in "ab" for name in ("label", "year", "age")]
    pairs = pl.DataFrame(
        [(*a, *b) for a in keys for b in keys], schema=names, orient="row", infer_schema_length=None
    )
    return pairs.with_columns(covariance=((covariance + covariance.T) / 2).ravel())
