"""A group's maturity ogives, at age and at length."""

import numpy as np
import polars as pl

from analysis_py.analyses.life_history.results import Group, require_fish
from analysis_py.science.arrays import Floats
from analysis_py.science.intervals import Z_95
from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.life_history.maturity import Ogive, bin_middles, fit_ogive, tally
from analysis_py.settings.life_history import Settings

_CURVE_POINTS = 101
_MOST_LENGTH_BINS = 40
_UNITS = {"age": "years", "length": "mm"}


def add_maturity(group: Group, fish: pl.DataFrame, settings: Settings) -> None:
    options = settings.maturity
    ages, mature = _known(fish, "age")
    # Half up: rounding to even would put ages 1.5 and 2.5 in one bin.
    whole_ages = np.floor(ages + 0.5)
    later = options.years_to_spawning
    _add_ogive(group, "age", ages + later, whole_ages + later, mature, settings)

    lengths, mature = _known(fish, "length_mm")
    bins = bin_middles(lengths, options.length_bin_mm or _round_bin_width(lengths))
    _add_ogive(group, "length", lengths, bins, mature, settings)


def _known(fish: pl.DataFrame, column: str) -> Floats:
    return fish.select(column, pl.col("mature").cast(pl.Float64)).drop_nulls().to_numpy().T


def _round_bin_width(lengths: Floats) -> float:
    narrowest = lengths.max(initial=1) / _MOST_LENGTH_BINS
    widths = 10 ** np.floor(np.log10(narrowest)) * np.array([1, 2, 5, 10])
    return float(widths[widths >= narrowest][0])


def _add_ogive(
    group: Group, predictor: str, x: Floats, bins: Floats, mature: Floats, settings: Settings
) -> None:
    binned = tally(bins, mature)
    group.add_columns(
        "maturity_observed",
        {
            "x": binned.x,
            "fish": binned.fish.astype(int),
            "share_mature": binned.mature / binned.fish,
        },
        predictor=predictor,
    )
    with group.attempt(f"maturity_at_{predictor}", x.size) as cautions:
        require_fish(x.size, settings.min_fish, f"{predictor} and maturity")
        overdispersed = settings.maturity.overdispersed
        ogive = fit_ogive(
            binned if overdispersed else tally(x, mature), overdispersed=overdispersed
        )
        if ogive.point(0.95)[0] <= 0:
            raise NotEstimableError(f"nearly all fish are mature at every {predictor}")
        for percent in (50, 95):
            cautions += _add_point(group, ogive, predictor, percent, x)
        grid = np.linspace(x.min(), x.max(), _CURVE_POINTS).round(6)
        share, lower, upper = ogive.curve(grid)
        group.add_columns(
            "maturity_curves",
            {"x": grid, "share_mature": share, "lower": lower, "upper": upper},
            predictor=predictor,
        )


def _add_point(group: Group, ogive: Ogive, predictor: str, percent: int, x: Floats) -> list[str]:
    """Adds the 50% or 95% point, and returns any caution about it."""
    label = f"{predictor}_{percent}"
    point, sd = ogive.point(percent / 100)
    if point <= 0:
        return [f"no {label}: the ogive is above {percent}% at every {predictor}"]
    group.add(
        "estimates",
        label=label,
        estimate=point,
        sd=sd,
        lower=max(point - Z_95 * sd, 0.0),
        upper=point + Z_95 * sd,
        unit=_UNITS[predictor],
    )
    if label == "age_50":
        group.traits[label] = point
    return [] if x.min() <= point <= x.max() else [f"{label} lies outside the {predictor}s sampled"]
