"""What a catch-at-age model gives the code that tests it and tabulates it.

Both models are fitted to the same `Data`, so a hindcast or a fit without one survey is the same
masking of it for either.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Protocol, Self

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.data import Data
from analysis_py.analyses.firmness import Evidence
from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import Row, Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.retrospective import Trajectories
from analysis_py.settings.at_age import SettingsAtAge


@dataclass(frozen=True)
class Criterion:
    """What AIC is made of. Two compare only if `kind` and `observations` are the same."""

    kind: Literal["marginal", "conditional"]
    negative_log_likelihood: float
    parameters: float
    # By a name such as "the index of trawl": the numbers whose density the likelihood is.
    observations: Mapping[str, Floats]


class Trial(Protocol):
    """One fit. Only `problem` and `value` may be asked of one that failed."""

    @property
    def data(self) -> Data: ...

    @property
    def problem(self) -> str | None:
        """Why nothing may be drawn from it, and what to try."""

    @property
    def value(self) -> float:
        """Of the objective."""

    @property
    def last_year(self) -> int:
        """The year in which Mohn's rho compares it."""

    def refit(self, data: Data) -> Self:
        """To fewer of the same observations, starting from this fit."""

    def peel(self, years: int) -> Self:
        """A refit without this many of the last years."""

    def resimulated(self, random: np.random.Generator) -> Self:
        """A fit to observations drawn anew from this fit's stock."""

    def under(self, settings: SettingsAtAge, tables: Tables) -> Self:
        """A fit from the start, under other settings of the same model."""

    def trajectories(self) -> Trajectories: ...

    def predictions(self) -> Mapping[str, tuple[Floats, Floats | None]]:
        """Of each survey and recruit index in every year of the grid: in total, and at age."""

    def one_step_residuals(self, random: np.random.Generator) -> pl.DataFrame:
        """Rows of series, component, year, age and one_step_residual."""

    def criterion(self) -> Criterion: ...

    def estimate_table(self) -> pl.DataFrame: ...

    def covariance_table(self) -> pl.DataFrame: ...

    def evidence(self, rhos: list[Row]) -> Evidence: ...

    def remark(self, remarks: Remarks) -> None:
        """Adds what a reader must be told of it."""
