"""Everything that advice needs to know of one stock in one year, from a report or from a fit."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from analysis_py.analyses.advice.allocation import Allocation
from analysis_py.errors import DataError
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import Pairs
from analysis_py.units import KG_PER_LB, StockUnits


@dataclass(frozen=True)
class History:
    """Estimates for an unbroken run of years, the last of which may be the only one."""

    years: NDArray[np.int64]
    abundance: Floats
    ssb: Floats
    last_fitted_year: int

    def recruits(self) -> dict[int, float]:
        """By year, leaving out a year that is only projected."""
        fitted = self.years <= self.last_fitted_year
        return dict(zip(self.years[fitted].tolist(), self.abundance[fitted, 0], strict=True))

    def typical_recruits(self) -> tuple[float, float]:
        """The geometric mean of the youngest age, and its log SD; NaN if there is but one year."""
        past = self.abundance[:, 0]
        logs = np.log(past[past > 0]) if past.any() else np.array([-np.inf])
        return float(np.exp(logs.mean())), logs.std(ddof=1) if len(logs) > 1 else np.nan


@dataclass(frozen=True, eq=False)
class Outlook:
    """`printed` holds the report's own results by label; it is empty for a refit.

    Advice that needs no spawning biomass rests on `catch_assumptions` alone. An update is a
    report's outlook some `years_carried` later. `is_from_user` marks a data folder's report.
    `recruit_log_sds` are a fit's, by year.
    """

    stock_id: str
    year: int
    report_id: str | None
    assessment_id: str | None
    ages: tuple[int, ...]
    forecast: Forecast
    history: History
    allocation: Allocation
    catch_assumptions: tuple[Row, ...]
    weight_assumptions: tuple[Row, ...]
    spawning_assumptions: tuple[Row, ...]
    recruits_are_forecast: bool
    printed: Mapping[str, float] = field(default_factory=dict)
    printed_curve: Curve | None = None
    spawning_scale: float = 1.0
    units: StockUnits = field(default_factory=StockUnits)
    caveat: str | None = None
    is_indicative: bool = False
    is_simulated: bool = False
    is_preferred: bool = True
    is_from_user: bool = False
    years_carried: int = 0
    recruit_log_sds: Mapping[int, float] = field(default_factory=dict)

    @property
    def basis(self) -> str:
        if self.report_id is None:
            return "refit"
        return "update" if self.years_carried else "published"

    @property
    def origin(self) -> str:
        return f"{self.report_id or self.assessment_id}{' carried on' * bool(self.years_carried)}"

    @property
    def name(self) -> str:
        return f"{self.stock_id} in {self.year} ({self.origin})"

    def labelled(self, row: Row) -> Row:
        """A row of advice with whose it is, and with the stock's own name for its unit."""
        names = ("stock_id", "year", "basis", "report_id", "assessment_id")
        key = {name: getattr(self, name) for name in (*names, "is_indicative", "is_simulated")}
        return key | row | ({"unit": self.units.instead_of(row["unit"])} if "unit" in row else {})

    def pairs(self) -> Pairs:
        """Spawning biomass, and the recruits that it gave as many years later as their age."""
        lag, history = self.ages[0], self.history
        later = np.flatnonzero(history.years <= history.last_fitted_year)[lag:]
        later = later[(history.abundance[later, 0] > 0) & (history.ssb[later - lag] > 0)]
        return Pairs(
            history.years[later - lag], history.ssb[later - lag], history.abundance[later, 0]
        )

    def per_fish(self, unit: str) -> Floats:
        """What one caught fish of each age counts for in this unit."""
        if unit == "lb" and self.units.weight != "kg":
            raise DataError(
                f"{self.assessment_id}: weights in '{self.units.weight}' cannot be turned into lb."
                " Give the policy's rah_unit and any TAC as kg, which then stands for that unit."
            )
        kg = self.forecast.schedule.catch_weight
        return {"fish": np.ones_like(kg), "kg": kg, "lb": kg / KG_PER_LB}[unit]

    def as_of(self, year: int) -> "Outlook":
        """The stock in an earlier year of its history, with that year's estimates as the last."""
        history, past = self.history, self.history.years <= year
        abundance = history.abundance[past]
        return replace(
            self,
            year=year,
            history=History(history.years[past], abundance, history.ssb[past], year),
            forecast=replace(self.forecast, abundance=abundance[-1], covariance=None),
        )


def with_typical_recruits(forecast: Forecast, history: History) -> Forecast:
    """For a stock whose next recruits nobody has forecast: their geometric mean and spread."""
    recruits, log_sd = history.typical_recruits()
    if forecast.covariance is None:
        return replace(forecast, recruits=recruits)
    covariance = forecast.covariance.copy()
    covariance[-1, -1] = covariance[0, 0] if np.isnan(log_sd) else (recruits * log_sd) ** 2
    return replace(forecast, recruits=recruits, covariance=covariance)


def moving_together(sd: Floats, next_recruits_sd: float) -> Floats | None:
    """A forecast's covariance when all ages err together, and selectivity is taken as known."""
    if np.isnan(sd).any():
        return None
    covariance = np.pad(np.outer(sd, sd), (0, len(sd) + 1))
    covariance[-1, -1] = next_recruits_sd**2
    return covariance


def listed(*groups: Iterable[Row]) -> str:
    """Assumption rows as JSON, each once."""
    columns = ("name", "age", "value", "unit", "basis")
    rows = {tuple(row.get(name) for name in columns): None for group in groups for row in group}
    return json.dumps([dict(zip(columns, row, strict=True)) for row in rows])
