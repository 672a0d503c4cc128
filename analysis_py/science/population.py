"""Survival and the catch equation. Age is the last axis; arrays are numpy's or JAX's."""

from typing import Any

import numpy as np

Array = Any


def array_module(*arrays: Array) -> Any:
    """numpy, unless one of the arrays belongs to another library."""
    modules = (each.__array_namespace__() for each in arrays if hasattr(each, "shape"))
    return next((module for module in modules if module is not np), np)


def mean_survival(total_mortality: Array) -> Array:
    """The share of the fish at the start of a year that is alive, on average, during it."""
    xp = array_module(total_mortality)
    # The smallest mortality that still gives exactly 1, so that none at all is no special case.
    mortality = xp.maximum(total_mortality, 1e-30)
    return -xp.expm1(-mortality) / mortality


def exploitation_rate(fishing_mortality: Array, total_mortality: Array) -> Array:
    """The share of the fish at the start of a year that is caught during it."""
    return fishing_mortality * mean_survival(total_mortality)


def baranov_catch(abundance: Array, fishing_mortality: Array, total_mortality: Array) -> Array:
    """Catch in numbers. `fishing_mortality` may be one fleet's part of the total."""
    return abundance * exploitation_rate(fishing_mortality, total_mortality)


def survivors(abundance: Array, total_mortality: Array) -> Array:
    """Next year's numbers at every age but the first. The last age is a plus group."""
    xp = array_module(abundance, total_mortality)
    alive = abundance * xp.exp(-total_mortality)
    return xp.concatenate([alive[..., :-2], alive[..., -2:-1] + alive[..., -1:]], axis=-1)


def next_abundance(abundance: Array, total_mortality: Array, recruits: Array) -> Array:
    """Next year's numbers at age. `recruits` has no age axis."""
    xp = array_module(abundance, total_mortality, recruits)
    older = survivors(abundance, total_mortality)
    youngest = xp.broadcast_to(xp.asarray(recruits), older.shape[:-1])
    return xp.concatenate([youngest[..., None], older], axis=-1)


def survivorship(total_mortality: Array) -> Array:
    """Numbers at age for each recruit, if this mortality held for ever."""
    xp = array_module(total_mortality)
    alive = xp.exp(total_mortality - xp.cumsum(total_mortality, axis=-1))
    plus_group = alive[..., -1:] / -xp.expm1(-total_mortality[..., -1:])
    return xp.concatenate([alive[..., :-1], plus_group], axis=-1)


def spawning_biomass(
    abundance: Array, fecundity: Array, total_mortality: Array = 0.0, spawning_time: Array = 0.0
) -> Array:
    """`fecundity` is weight times maturity; `spawning_time` is a fraction of the year."""
    xp = array_module(abundance, fecundity, total_mortality, spawning_time)
    return xp.sum(abundance * fecundity * xp.exp(-spawning_time * total_mortality), axis=-1)
