"""What the model is fitted to."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analysis_py.science.arrays import Floats, Mask

_BIOLOGY = (
    *("natural_mortality", "maturity", "stock_weight"),
    *("m_before_spawning", "f_before_spawning"),
)


@dataclass(frozen=True)
class Fleet:
    """A catch at age, a survey at age, or an index of the whole stock, which has no `ages`.

    `timing` is the share of the year that has passed at a survey.
    """

    name: str
    kind: Literal["catch", "survey", "biomass"]
    ages: range = range(0)
    timing: float = 0.0


@dataclass(frozen=True)
class Data:
    """Arrays are [year, age], but `observed` and `catch_weight` are [year, fleet, age].

    The catch fleets come first, and only they have a catch weight, which may be NaN. A biomass
    index is in the first age's column. An observation that is NaN, zero or negative is missing.
    """

    years: range
    ages: range
    fleets: tuple[Fleet, ...]
    observed: Floats
    natural_mortality: Floats
    maturity: Floats
    stock_weight: Floats
    m_before_spawning: Floats
    f_before_spawning: Floats
    catch_weight: Floats

    def __post_init__(self) -> None:
        years, ages, fishing = len(self.years), len(self.ages), self.catch_fleets
        if min(years, ages) < 2:
            raise ValueError("The model needs at least two years and two ages.")
        if not fishing or any(fleet.kind != "catch" for fleet in self.fleets[:fishing]):
            raise ValueError("There must be a catch fleet, and catch fleets must come first.")
        for fleet in self.fleets:
            if fleet.kind != "biomass" and not (fleet.ages and {*fleet.ages} <= {*self.ages}):
                raise ValueError(
                    f"The ages of {fleet.name} must lie in {self.ages[0]}-{self.ages[-1]}."
                )
        shapes = dict.fromkeys(_BIOLOGY, (years, ages)) | {
            "observed": (years, len(self.fleets), ages),
            "catch_weight": (years, fishing, ages),
        }
        for name, shape in shapes.items():
            if getattr(self, name).shape != shape:
                raise ValueError(f"{name} has the shape {getattr(self, name).shape}, not {shape}.")
        for name in _BIOLOGY:
            for year, age in np.argwhere(~(getattr(self, name) >= 0))[:1]:
                raise ValueError(
                    f"{name} is missing or negative in {self.years[year]} at age {self.ages[age]}."
                )

    @property
    def catch_fleets(self) -> int:
        return sum(fleet.kind == "catch" for fleet in self.fleets)

    @property
    def columns(self) -> Mask:
        """Where each fleet can have observations, as [fleet, age]."""
        return np.array([np.isin(self.ages, each.ages or self.ages[:1]) for each in self.fleets])

    @property
    def is_seen(self) -> Mask:
        return (self.observed > 0) & self.columns

    def first_years(self, count: int) -> "Data":
        names = (*_BIOLOGY, "observed", "catch_weight")
        arrays = {name: getattr(self, name)[:count] for name in names}
        return replace(self, years=self.years[:count], **arrays)
