"""Recruits as a function of spawning biomass."""

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from analysis_py.science.arrays import Floats
from analysis_py.science.bisection import largest_where

Array = Floats  # a public name of the first release

Form = Literal["ricker", "beverton_holt", "gamma"]

_LOG_RANGE = 60.0


@dataclass(frozen=True)
class Curve:
    """R = alpha S exp(-beta S), alpha S / (1 + beta S), or alpha S^shape exp(-beta S).

    Parameters may be arrays that broadcast. `log_sd` is the spread of a lognormal error about
    the curve, which is then the median; it is 0 for a curve fitted to the mean.
    """

    form: Form
    log_alpha: Any
    beta: Any
    shape: Any = 1.0
    log_sd: Any = 0.0

    def log_recruits(self, ssb: Floats) -> Floats:
        crowding = self.beta * ssb
        if self.form == "beverton_holt":
            crowding = np.log(1 + crowding)
        return self.log_alpha + self.shape * np.log(ssb) - crowding

    def recruits(self, ssb: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.exp(self.log_recruits(ssb))

    def bias_corrected(self) -> Self:
        """The curve of mean recruitment: alpha times exp(sd^2 / 2)."""
        return replace(self, log_alpha=self.log_alpha + self.log_sd**2 / 2, log_sd=0.0)

    def equilibrium_ssb(self, ssb_per_recruit: Floats) -> Floats:
        """The stable spawning biomass that just replaces itself; 0 if the stock dies out."""
        with np.errstate(divide="ignore"):
            log_spr = np.log(ssb_per_recruit)
        if self.form == "ricker":
            return np.maximum(self.log_alpha + log_spr, 0) / self.beta
        if self.form == "beverton_holt":
            return np.maximum(np.expm1(self.log_alpha + log_spr), 0) / self.beta

        def grows(log_ssb: Floats) -> NDArray[np.bool_]:
            return self.log_recruits(np.exp(log_ssb)) + log_spr > log_ssb

        # With shape above 1 there is also an unstable root, below the peak of recruits per spawner.
        peak = np.log(np.maximum(self.shape - 1, np.exp(-_LOG_RANGE)) / self.beta)
        root = largest_where(grows, peak, _LOG_RANGE, halvings=60)
        return np.where(grows(peak), np.exp(root), 0.0)
