"""Gill net selectivity by the SELECT method (Millar and Holst 1997).

Every curve is written for the smallest mesh, and `ratio` is a mesh over that one. The parameters
are logarithms, but for the bi-normal's weight, which is a logit.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis_py.science import multinomial
from analysis_py.science.arrays import Floats
from analysis_py.science.optimiser import Fit

# The logarithm of the effort of a mesh that was not set. It is finite, so that 0 times it is 0.
_NOT_SET = -1e6
# The second normal's mode and SD as multiples of the first's, and the first's weight.
_BINORMAL_STARTS = ((1.5, 3.0, 0.9), (1.1, 2.0, 0.75), (1.3, 1.0, 0.6), (0.8, 2.0, 0.85))
_PEAK_SEARCH_POINTS = 201


@dataclass(frozen=True)
class Catches:
    """`fish` and `power` have a column for each mesh, and a row for each of `lengths`.

    Power is effort times fishing power. A length has several rows if gangs differ.
    """

    lengths: Floats
    ratios: Floats
    fish: Floats
    power: Floats

    def log_shares(self, curve: str, at: Any) -> Any:
        offset = np.log(self.power, out=np.full(self.power.shape, _NOT_SET), where=self.power > 0)
        logs = offset + _log_curve(curve, at, self.lengths[:, None], self.ratios)
        return logs - _log_sum(logs)[:, None]


def fit_curve(curve: str, catches: Catches) -> Fit:
    """The best fit that converged, of those from each start."""
    scaled = (catches.lengths[:, None] / catches.ratios).ravel()
    mode = np.average(scaled, weights=catches.fish.ravel())
    sd = max(np.average((scaled - mode) ** 2, weights=catches.fish.ravel()) ** 0.5, mode / 50)
    starts: list[list[Any]] = [[mode, sd]]
    names = ["the mode", "the spread", "the second mode", "its spread", "the modes' weights"]
    if curve == "binormal":
        first, narrow = mode - sd / 4, 0.6 * sd
        starts = [
            [first, narrow, m * first, s * narrow, w / (1 - w)] for m, s, w in _BINORMAL_STARTS
        ]
    fits = [
        multinomial.fit_counts(
            lambda at: catches.log_shares(curve, at), catches.fish, start, names=names[: len(start)]
        )
        for start in np.log(starts)
    ]
    return min(fits, key=lambda fit: (not fit.converged, fit.value))


def retained(curve: str, at: Floats, lengths: Floats, ratios: Floats) -> Floats:
    """By length and mesh. Each mesh's curve has a peak of 1."""
    logs = _log_curve(curve, at, lengths[:, None], ratios)
    if curve == "binormal":
        between = np.linspace(np.exp(at[0]), np.exp(at[2]), _PEAK_SEARCH_POINTS)
        logs = logs - _log_curve(curve, at, between, 1.0).max()
    return np.exp(logs)


def shape(curve: str, at: Any) -> dict[str, Any]:
    """The smallest mesh's curve, in terms that all share. A bi-normal's taller part is first."""
    mode, spread = np.exp(at[:2])
    if curve == "binormal":
        parts, weight = np.exp(at[:4]), 1 / (1 + np.exp(-at[4]))
        if weight.real < 0.5:
            parts, weight = np.roll(parts, 2), 1 - weight
        names = ("mode_mm", "sd_mm", "second_mode_mm", "second_sd_mm", "first_weight")
        return dict(zip(names, (*parts, weight), strict=True))
    variance = (spread / mode) ** 2
    if curve == "gamma":
        spread = spread * np.sqrt(1 + variance)
    elif curve == "lognormal":
        spread = mode * np.exp(1.5 * variance) * np.sqrt(np.exp(variance) - 1)
    return {"mode_mm": mode, "sd_mm": spread}


def _log_curve(curve: str, at: Any, lengths: Any, ratios: Any) -> Any:
    """In logarithms, because a large fish in a small mesh would underflow."""
    mode, spread = np.exp(at[:2])
    scaled = lengths / ratios
    normal = -(((scaled - mode) / spread) ** 2) / 2
    match curve:
        case "normal_location":
            return normal * ratios**2
        case "normal_scale":
            return normal
        case "gamma":
            return (mode / spread) ** 2 * (np.log(scaled) - at[0] + 1 - scaled / mode)
        case "lognormal":
            return -(((np.log(scaled) - at[0]) * mode / spread) ** 2) / 2
    second = -(((scaled - np.exp(at[2])) / np.exp(at[3])) ** 2) / 2
    return _log_sum(np.stack([normal + at[4], second], axis=-1))


def _log_sum(logs: Any) -> Any:
    largest = logs.real.max(axis=-1)
    return largest + np.log(np.exp(logs - largest[..., None]).sum(axis=-1))
