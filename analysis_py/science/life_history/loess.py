"""Local regression on one variable, as R's `loess` fits it by default.

SciPy has no LOESS, and statsmodels' `lowess` fits local lines only, where R fits quadratics.
"""

import numpy as np

from analysis_py.science.arrays import Floats
from analysis_py.science.life_history import NotEstimableError

_CELL = 0.2  # R's default: a cell of the grid holds at most this share of a neighbourhood
_MARGIN = 0.005


def loess(x: Floats, y: Floats, span: float, degree: int = 2) -> Floats:
    """The smooth at each x, which must be distinct and ascending.

    Like R, this fits at the vertices of a grid and joins their values and slopes by cubics.
    """
    from scipy.interpolate import CubicHermiteSpline

    margin = _MARGIN * np.ptp(x)
    cuts = _cuts(x, max(int(x.size * span * _CELL), 1))
    vertices = np.unique([x[0] - margin, *cuts, x[-1] + margin])
    values, slopes = local_fits(x, y, vertices, span, degree)
    return CubicHermiteSpline(vertices, values, slopes)(x)


def local_fits(
    x: Floats, y: Floats, at: Floats, span: float, degree: int = 2
) -> tuple[Floats, Floats]:
    """Value and slope of the tricube-weighted polynomial around each point of `at`."""
    neighbours = min(int(span * x.size + 1e-5), x.size)
    # The farthest neighbour has no weight, nor has its twin on the other side.
    if neighbours < degree + 3:
        raise NotEstimableError(f"a span of {span:g} takes in only {neighbours} points")
    fits = []
    for centre in at:
        distances = np.abs(x - centre)
        reach = np.sort(distances)[neighbours - 1]
        weights = np.clip(1 - (distances / reach) ** 3, 0, None) ** 3
        fits.append(np.polynomial.polynomial.polyfit(x - centre, y, degree, w=np.sqrt(weights))[:2])
    values, slopes = np.array(fits).T
    return values, slopes


def _cuts(x: Floats, most_in_cell: int) -> list[float]:
    if x.size <= most_in_cell:
        return []
    half = (x.size + 1) // 2
    return [*_cuts(x[:half], most_in_cell), x[half - 1], *_cuts(x[half:], most_in_cell)]
