"""One-step-ahead residuals beside ordinary ones, for stocks simulated from each model.

    python benchmarks/review_study.py [WAREHOUSE]

Given a default warehouse, it shows instead why the shipped walleye fit misses in its self-tests.
"""

import sys
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import analysis_py  # noqa: F401  Sets one BLAS thread before numpy loads.

# isort: split
import duckdb
import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.catch_at_age.procedures import fit_by_procedure
from analysis_py.analyses.catch_at_age.search import fit_from
from analysis_py.readers.settings_file import SHIPPED, load_settings
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.simulation import observed_again
from tests.catch_at_age import erie_shaped, walleye_grid
from tests.state_space import lowestoft_stock


class NoErrors:
    """A random generator whose every draw is the mean."""

    def standard_normal(self, shape: tuple[int, ...]) -> Floats:
        return np.zeros(shape)

    def normal(self, mean: float, sd: Floats) -> Floats:
        return mean + 0 * sd

    def multinomial(self, sizes: Floats, shares: Floats) -> Floats:
        return sizes[:, None] * shares


def self_tests_without_errors(path: str) -> None:
    with duckdb.connect(path, read_only=True) as warehouse:
        tables = walleye_grid.facts_of(warehouse)
    fitted = fit_by_procedure(*gather(load_settings(SHIPPED / "erie_walleye_scaa.yml"), tables)[:2])
    truth, true_biomass = fitted.fit.parameters, fitted.trajectories()["spawning_biomass"]
    exact = observed_again(fitted.model.problem, truth, NoErrors())
    everything = {each.component for each in exact.parameters.penalties}
    for name, centred in (
        ("none", ()),
        ("catchability", {"catchability_step"}),
        ("all", everything),
    ):
        penalties = [
            replace(each, deviations=each.deviations - each.deviations.at(truth))
            if each.component in centred
            else each
            for each in exact.parameters.penalties
        ]
        problem = replace(exact, parameters=replace(exact.parameters, penalties=penalties))
        refit = fit_from(replace(fitted.model, problem=problem), truth)
        biomass = refit.trajectories()["spawning_biomass"]
        bias = np.expm1(np.mean([np.log(biomass[year] / true_biomass[year]) for year in biomass]))
        print(f"Penalties centred on the truth: {name}. Bias of spawning biomass: {bias:+.1%}")


def residual_study() -> None:
    pl.Config(tbl_cols=-1, tbl_rows=-1, tbl_width_chars=160, float_precision=3)
    print("catch_at_age, 30 stocks")
    print(erie_shaped.one_step_study(range(30), years=22, fleets=1, surveys=2))
    print("state_space, 10 stocks")
    print(lowestoft_stock.one_step_study(range(10)))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        self_tests_without_errors(sys.argv[1])
    else:
        residual_study()
