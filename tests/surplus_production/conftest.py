import numpy as np
import polars as pl
import pytest

from analysis_py.schemas import INPUTS, conform
from analysis_py.settings.surplus_production import Settings

TRUE_R, TRUE_K_KG = 0.5, 80_000.0


def simulate(harvest_fractions, start=0.8, seed=1):
    """A simulated stock's catch in kg, index and depletion."""
    random = np.random.default_rng(seed)
    depletion = [start]
    for fraction in harvest_fractions[:-1]:
        now = depletion[-1]
        after = now + min(1, 4 * now) * TRUE_R * now * (1 - now) - fraction * now
        depletion.append(after * random.lognormal(0, 0.05))
    biomass = np.array(depletion) * TRUE_K_KG
    index = 0.001 * biomass * random.lognormal(0, 0.2, len(biomass))
    return harvest_fractions * biomass, index, np.array(depletion)


def tables_of(catch_kg, index, first_year=1990):
    """NaN leaves a year out."""
    population = {"species": "walleye", "lake": "simulated"}
    series = {**population, "report_id": "user", "series": "survey"}
    rows = {
        "harvest": [
            {**population, "year": first_year + year, "harvest_kg": float(kg)}
            for year, kg in enumerate(catch_kg)
            if not np.isnan(kg)
        ],
        "survey_index": [
            {**series, "year": first_year + year, "index_value": float(value)}
            for year, value in enumerate(index)
            if not np.isnan(value)
        ],
        "stocks": [{"stock_id": "simulated", **population}],
        "area_harvest": [],
        "effort": [],
    }
    return {name: conform(pl.DataFrame(each), INPUTS[name].columns) for name, each in rows.items()}


def settings_of(**changes):
    return Settings.model_validate(
        {
            "assessment_id": "trial",
            "model": "surplus_production",
            "stock_id": "simulated",
            "index": {"series": "survey"},
            "priors": {"resilience": "medium"},
            **changes,
        }
    )


@pytest.fixture(scope="session")
def stocks():
    """Builders of simulated stocks."""

    class Stocks:
        true_msy_kg = TRUE_R * TRUE_K_KG / 4
        # Fished down and then left to recover, which tells r from K.
        down_and_up = np.r_[np.linspace(0.15, 0.42, 12), np.linspace(0.3, 0.1, 4), [0.12] * 9]

    Stocks.simulate, Stocks.tables, Stocks.settings = simulate, tables_of, settings_of
    return Stocks
