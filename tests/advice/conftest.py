import shutil

import numpy as np
import pytest

from analysis_py.cli.main import main
from analysis_py.science.reference_points import Schedule
from analysis_py.science.risk import World
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import Pairs


@pytest.fixture
def schedule():
    weight = np.array([0.6, 1.0, 1.4, 1.9, 2.6])
    return Schedule(
        natural_mortality=np.array([0.35, 0.3, 0.3, 0.3, 0.25]),
        selectivity=np.array([0.3, 0.8, 1.0, 1.0, 0.9]),
        fecundity=weight * [0, 0.4, 0.9, 1, 1],
        catch_weight=1.1 * weight,
    )


@pytest.fixture
def world(schedule):
    """A simulated stock that recruits at age 2."""
    random = np.random.default_rng(3)
    curve = Curve("ricker", 0.4, 3e-8, log_sd=0.6)
    ssb = random.uniform(1e7, 8e7, 30)
    return World(
        abundance=np.array([20.0, 12, 8, 5, 6]) * 1e6,
        schedule=schedule,
        harvest_per_fish=np.ones(5),
        past_ssb=np.array([3e7, 5e7]),
        curve=curve,
        noise="lognormal",
        noise_size=np.asarray(0.6),
        pairs=Pairs(np.arange(30), ssb, curve.recruits(ssb) * random.lognormal(0, 0.6, 30)),
    )


@pytest.fixture(scope="session")
def inputs(warehouse):
    from analysis_py.warehouse.advice_inputs import read_advice_inputs

    return read_advice_inputs(warehouse)


@pytest.fixture(scope="session")
def own_copy(warehouse_path, tmp_path_factory):
    """One process cannot open a file twice with different options."""
    return shutil.copy(warehouse_path, tmp_path_factory.mktemp("advice"))


@pytest.fixture
def call(own_copy, capsys):
    def run(*args):
        status = main([*map(str, args), "--db", own_copy])
        return status, *capsys.readouterr()

    return run
