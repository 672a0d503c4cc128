"""The five curves fitted to one netting, with errors that allow for overdispersion."""

from dataclasses import dataclass
from functools import partial
from typing import get_args

import numpy as np
import polars as pl

from analysis_py.analyses.gill_net_selectivity.records import Netting
from analysis_py.science import multinomial, net_selectivity
from analysis_py.science.arrays import Floats
from analysis_py.science.net_selectivity import Catches
from analysis_py.science.optimiser import Fit
from analysis_py.settings.gill_net_selectivity import CurveName, Settings

# With fewer, the differences between sets are too rough a measure of the error.
FEWEST_SETS = 20


@dataclass(frozen=True)
class Curve:
    """One that converged."""

    name: str
    netting: Netting
    fishing_power: str
    at: Floats
    covariance: Floats
    deviance: float
    degrees_of_freedom: int
    dispersion: float
    # By gang, length class and mesh.
    shares: Floats

    def retained(self, at: Floats, lengths: Floats, meshes: Floats) -> Floats:
        """By length and mesh."""
        return net_selectivity.retained(self.name, at, lengths, meshes / self.netting.meshes[0])

    def caught(self, at: Floats, lengths: Floats, meshes: Floats, effort: Floats) -> Floats:
        """By length, for nets with this effort in these meshes. Only its shape has a meaning."""
        return _power(self.fishing_power, meshes, effort) @ self.retained(at, lengths, meshes).T

    def gangs(self, at: Floats) -> Floats:
        """By gang and length class, then the mean gang, which is 1 in its best class."""
        netting = self.netting
        effort = np.vstack([netting.effort, netting.effort[netting.sets["gang"]].mean(axis=0)])
        caught = self.caught(at, netting.lengths, netting.meshes, effort)
        return caught / caught[-1].max()

    def sd(self, slopes: Floats) -> Floats:
        return multinomial.delta_sd(slopes, self.covariance)


def fit_curves(settings: Settings, netting: Netting) -> tuple[list[Curve], dict[str, str]]:
    """Those that converged, and why each of the others did not."""
    fish = fish_by_gang(netting)
    gang, length_class = np.nonzero(fish.sum(axis=2))
    power = _power(settings.fishing_power, netting.meshes, netting.effort)
    ratios = netting.meshes / netting.meshes[0]
    catches = Catches(netting.lengths[length_class], ratios, fish[gang, length_class], power[gang])
    rows = np.zeros(fish.shape[:2], dtype=int)
    rows[gang, length_class] = np.arange(len(gang))
    curves, failures = [], {}
    for name in get_args(CurveName):
        fit = net_selectivity.fit_curve(name, catches)
        logs = catches.log_shares(name, fit.parameters)
        expected = catches.fish.sum(axis=1, keepdims=True) * np.exp(logs)
        freedom = multinomial.informative_freedom(expected, len(fit.parameters))
        if fit.problems or freedom < 1:
            failures[name] = " ".join(fit.problems) or "Too few lengths are caught in two meshes."
            continue
        deviance = multinomial.deviance(catches.fish, logs)
        dispersion = max(deviance / freedom, 1.0)
        slopes = multinomial.jacobian(partial(catches.log_shares, name), fit.parameters)
        curve = Curve(
            name,
            netting,
            settings.fishing_power,
            fit.parameters,
            _covariance(netting, fit, slopes[rows], dispersion),
            deviance,
            int((catches.power > 0).sum()) - len(gang) - len(fit.parameters),
            dispersion,
            np.exp(logs)[rows],
        )
        curves.append(curve)
    return curves, failures


def best_of(curves: list[Curve]) -> Curve:
    """By the quasi-likelihood AIC, with the dispersion of the closest fit."""
    dispersion = min(each.dispersion for each in curves)
    return min(curves, key=lambda each: each.deviance / dispersion + 2 * len(each.at))


def measured(netting: Netting) -> pl.DataFrame:
    return netting.catches.drop_nulls(["mesh", "length_class"])


def fish_by_gang(netting: Netting) -> Floats:
    """By gang, length class and mesh."""
    rows = measured(netting)
    fish = np.zeros((len(netting.effort), len(netting.lengths), len(netting.meshes)))
    np.add.at(
        fish,
        tuple(rows["gang", "length_class", "mesh"].to_numpy().T),
        rows["catch_fish"].to_numpy(),
    )
    return fish


def is_by_set(netting: Netting) -> bool:
    rows = measured(netting)
    return not rows["set_key"].has_nulls() and rows["set"].n_unique() >= FEWEST_SETS


def _power(fishing_power: str, meshes: Floats, effort: Floats) -> Floats:
    return effort * meshes if fishing_power == "mesh" else effort


def _covariance(netting: Netting, fit: Fit, slopes: Floats, dispersion: float) -> Floats:
    """Fish of one set are alike, which only the differences between sets can show."""
    assert fit.covariance is not None
    if not is_by_set(netting):
        return dispersion * fit.covariance
    rows = measured(netting)
    each = slopes[tuple(rows["gang", "length_class", "mesh"].to_numpy().T)]
    scores = np.zeros((netting.sets.height, len(fit.parameters)))
    np.add.at(scores, rows["set"].to_numpy(), each * rows["catch_fish"].to_numpy()[:, None])
    moves, sets = scores @ fit.covariance, rows["set"].n_unique()
    return moves.T @ moves * sets / (sets - len(fit.parameters))
