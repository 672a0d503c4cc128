import numpy as np
import polars as pl
import pytest

from analysis_py.readers.folder import shipped_tables
from analysis_py.schemas import INPUTS, conform

TRUTH = {
    "female": {"linf": 680, "growth_k": 0.2, "l0": 140, "age_50": 5.0, "age_95": 7.0},
    "male": {"linf": 540, "growth_k": 0.3, "l0": 140, "age_50": 3.5, "age_95": 5.0},
}


@pytest.fixture(scope="session")
def truth():
    return TRUTH


@pytest.fixture(scope="session")
def simulate():
    """Simulated walleye of both sexes, `count` of each; keywords set further columns."""

    def fish(count=400, seed=1, **columns):
        random = np.random.default_rng(seed)
        frames = []
        for sex, true in TRUTH.items():
            age = random.integers(1, 14, count).astype(float)
            length = true["linf"] - (true["linf"] - true["l0"]) * np.exp(-true["growth_k"] * age)
            length += random.normal(0, 25, count)
            logit = np.log(19) * (age - true["age_50"]) / (true["age_95"] - true["age_50"])
            values = {
                "age": age,
                "length_mm": length,
                "weight_g": 1e-5 * length**3,
                "mature": random.logistic(size=count) < logit,
            }
            frames.append(pl.DataFrame(values).with_columns(sex=pl.lit(sex)))
        constants = {"species": "walleye", "lake": "simulated", "year": 2020, **columns}
        table = pl.concat(frames).with_columns(**{k: pl.lit(v) for k, v in constants.items()})
        return conform(table, INPUTS["fish"].columns)

    return fish


@pytest.fixture(scope="session")
def tables_with():
    def tables(**given):
        return {
            name: conform(given.get(name, shipped.get(name, pl.DataFrame())), shape.columns)
            for name, shape in INPUTS.items()
        }

    shipped = shipped_tables()
    return tables
