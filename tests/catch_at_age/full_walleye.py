"""Simulated rows that fill what the walleye reports leave out: harvest, ages and an adult survey.

The truth is the shipped fit itself, so they agree with the printed rows that they join.
"""

import numpy as np
import polars as pl

FLEETS = {
    "ontario_commercial": {"agency": "ON", "gear": "gill_net"},
    "ohio_sport": {"agency": "OH", "gear": "sport"},
    "michigan_sport": {"agency": "MI", "gear": "sport"},
}
YEARS, AGES = np.arange(2005, 2026), np.arange(2, 8)
NATURAL_MORTALITY = 0.32


def simulated_rows(facts, estimates, seed=1):
    random = np.random.default_rng(seed)
    estimates = estimates.filter(pl.col("year").is_in(YEARS.tolist())).sort("year", "age")

    def truth(label, fleet=None, *, by_age=True):
        rows = estimates.filter(
            pl.col("fleet").eq_missing(fleet), pl.col("age").is_not_null() == by_age, label=label
        )
        return rows["estimate"].to_numpy().reshape(len(YEARS), -1)

    def sampled(fish, log_sd):
        totals = fish.sum(1, keepdims=True)
        shares = random.multinomial(200, fish / totals) / 200
        return shares * totals * random.lognormal(0, log_sd, totals.shape)

    def by_age(column, values, skipped=(), **keys):
        return [
            {"year": year, "age": age, "is_plus_group": age == AGES[-1], column: value, **keys}
            for year, of_year in zip(YEARS.tolist(), values.tolist(), strict=True)
            for age, value in zip(AGES.tolist(), of_year, strict=True)
            if year not in skipped
        ]

    numbers, mortality = truth("abundance"), truth("fishing_mortality") + NATURAL_MORTALITY
    surveyed = sampled(1e-6 * numbers * np.exp(-0.75 * mortality), 0.2)
    rows = {
        "survey_at_age": by_age("index_value", surveyed, series="autumn_nets"),
        "harvest": [],
        "harvest_at_age": [],
    }
    for fleet, keys in FLEETS.items():
        selectivity = truth("selectivity", fleet)
        f = truth("fishing_mortality", fleet, by_age=False) * selectivity
        f /= selectivity.max(1, keepdims=True)
        caught = sampled(numbers * f / mortality * -np.expm1(-mortality), 0.05)
        rows["harvest_at_age"] += by_age("harvest_fish", caught, [2025], management_unit=1, **keys)
        printed = facts["harvest"].filter(species="walleye", year=2015, agency=keys["agency"])
        units = sorted(set(printed["management_unit"].drop_nulls()) & {1, 2, 3})
        rows["harvest"] += [
            {"year": year, "management_unit": unit, "harvest_fish": total / len(units), **keys}
            for year, total in zip(range(2005, 2015), caught.sum(1).tolist(), strict=False)
            for unit in units
        ]
    return rows
