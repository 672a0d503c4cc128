"""What either catch-at-age model reports of a stock. Arrays are numpy's or JAX's."""

from analysis_py.science import population
from analysis_py.science.catch_at_age.arrays import Array, Reporting


def quantities_of(
    how: Reporting,
    numbers: Array,
    f_by_fleet: Array,
    total_mortality: Array,
    spawning_biomass: Array,
    selectivity: Array,
) -> dict[str, Array]:
    """Within a group of ages, a rate is the mean over its fish.

    Age is the last axis, and fleet or gear the one before. Any others, such as year, broadcast.
    """
    xp = population.array_module(numbers)
    members = how.groups * numbers[..., None, :]
    by_group, reported = members.sum(axis=-1), members.sum(axis=-2)
    total = reported.sum(axis=-1)

    def by_age(rates: Array) -> Array:
        return (rates[..., None, :] * members[..., None, :, :]).sum(-1) / by_group[..., None, :]

    def summary(rates: Array) -> Array:
        if how.f_ages is None:
            return by_age(rates).max(axis=-1)
        weights = how.f_ages if how.f_weights is None else how.f_ages * how.f_weights * numbers
        return (rates * weights[..., None, :]).sum(axis=-1) / weights.sum(axis=-1, keepdims=True)

    as_one_fleet = f_by_fleet.sum(axis=-2, keepdims=True)
    f_at_age = by_age(as_one_fleet)[..., 0, :]
    catch = population.baranov_catch(reported, as_one_fleet[..., 0, :], total_mortality)
    return {
        "abundance_at_age": by_group,
        "abundance": total,
        "biomass": (reported * how.weight).sum(axis=-1),
        "spawning_biomass": spawning_biomass,
        "fishing_mortality": summary(as_one_fleet)[..., 0],
        "fishing_mortality_at_age": f_at_age,
        "fishing_mortality_by_fleet": summary(f_by_fleet),
        "survival": (reported * xp.exp(-total_mortality)).sum(axis=-1) / total,
        "exploitation_rate": catch.sum(axis=-1) / total,
        "selectivity_at_age": f_at_age / f_at_age.max(axis=-1, keepdims=True),
        "selectivity_by_gear": by_age(selectivity),
    }
