"""Refitting without the last years, and Mohn's rho."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean

# For each quantity, its estimate by year.
Trajectories = Mapping[str, Mapping[int, float]]


@dataclass(frozen=True)
class Peel:
    """A fit to the data up to `last_year`. One that failed has no trajectories."""

    last_year: int
    trajectories: Trajectories | None


def peel_back(
    refit: Callable[[int], Trajectories | None],
    last_year: int,
    peels: int,
    mapper: Callable[..., Iterable[Trajectories | None]] = map,
) -> list[Peel]:
    """`refit(year)` for each of the `peels` years before the last; it returns None if it fails."""
    years = [last_year - removed for removed in range(1, peels + 1)]
    return [Peel(*pair) for pair in zip(years, mapper(refit, years), strict=True)]


def mohn_rho(full: Trajectories, peels: Iterable[Peel], quantity: str) -> float | None:
    """The mean of (peel - full) / full, each in the peel's own last year.

    None if any peel failed, because the mean of the others would pass for the whole. A year in
    which both are 0, as F is in a closure, says nothing of bias and is left out.
    """
    differences = []
    for peel in peels:
        if peel.trajectories is None:
            return None
        reference, peeled = (each[quantity][peel.last_year] for each in (full, peel.trajectories))
        if reference != 0:
            differences.append(peeled / reference - 1)
        elif peeled != 0:
            return None
    return fmean(differences) if differences else None
