"""A stock's past TACs and its jurisdictions' shares."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import fsum, nan

import polars as pl

from analysis_py.analyses.stock import Stock, stock_of
from analysis_py.schemas import Tables
from analysis_py.units import KG_PER_LB

_KG = {"kg": 1.0, "lb": KG_PER_LB}


@dataclass(frozen=True)
class Allocation:
    """`tacs` are (amount, unit) by year; `shares` are by year and agency."""

    tacs: Mapping[int, tuple[float, str]] = field(default_factory=dict)
    shares: Mapping[int, Mapping[str, float]] = field(default_factory=dict)
    unit_without_tacs: str = "kg"

    @property
    def usual_unit(self) -> str:
        return self.tacs[max(self.tacs)][1] if self.tacs else self.unit_without_tacs

    def tac(self, year: int, unit: str) -> float:
        """NaN if it is unknown, or is in fish where weight is wanted or the other way round."""
        amount, own_unit = self.tacs.get(year, (nan, unit))
        return _converted(amount, own_unit, unit)

    def share_year(self, year: int) -> int | None:
        """Shares stand until they are changed."""
        return max((each for each in self.shares if each <= year), default=None)


def allocation_of(tables: Tables, stock_id: str) -> Allocation:
    stock = stock_of(tables, stock_id)
    lake = tables["allocation"].filter(species=stock.species, lake=stock.lake)
    by_unit = stock.rows(lake).filter(pl.col("management_unit").is_not_null())
    parts = [by_unit.filter(pl.col("management_unit").n_unique().over("year") >= _width(stock))]
    if _takes_pooled_rows(tables, stock):
        parts.append(lake.filter(pl.col("management_unit").is_null()))
    tacs, shares = {}, {}
    for part in parts:
        for (year,), rows in part.sort("year", "agency").partition_by("year", as_dict=True).items():
            if tac := _total_tac(rows):
                tacs[year] = tac
            if found := _shares(rows):
                shares[year] = found
    return Allocation(tacs, shares)


def _width(stock: Stock) -> int:
    if stock.first_unit is None or stock.last_unit is None:
        return 1
    return stock.last_unit - stock.first_unit + 1


def _takes_pooled_rows(tables: Tables, stock: Stock) -> bool:
    """A TAC for no one unit belongs to a stock of the whole lake, or of the most units."""
    if stock.first_unit is None and stock.last_unit is None:
        return True
    kin = tables["stocks"].filter(species=stock.species, lake=stock.lake)["stock_id"]
    widest = max(_width(stock_of(tables, each)) for each in kin)
    return _width(stock) == widest and (widest > 1 or len(kin) == 1)


def _converted(amount: float, unit: str, wanted: str) -> float:
    return amount if unit == wanted else amount * _KG.get(unit, nan) / _KG.get(wanted, nan)


def _total_tac(rows: pl.DataFrame) -> tuple[float, str] | None:
    """None unless every unit has its whole TAC, in one row or in one for each agency."""
    amounts = []
    for unit_rows in rows.partition_by("management_unit"):
        pooled = unit_rows.filter(pl.col("agency").is_null(), pl.col("tac").is_not_null())
        counted = pooled if pooled.height else unit_rows
        if counted["tac"].has_nulls():
            return None
        amounts += counted.select("tac", "tac_unit").rows()
    wanted = amounts[0][1]
    return fsum(_converted(amount, unit, wanted) for amount, unit in amounts), wanted


def _shares(rows: pl.DataFrame) -> dict[str, float]:
    """Several units' shares are weighted by the units' TACs."""
    whole = _total_tac(rows)
    units = rows.partition_by("management_unit")
    shares: Counter[str] = Counter()
    for unit_rows in units:
        agencies = unit_rows.filter(pl.col("agency").is_not_null())
        own = _total_tac(unit_rows)
        parts = agencies["share"]
        if parts.has_nulls() and own and own[0] > 0:
            parts = agencies["tac"] / own[0]
        if len(units) == 1:
            weight = 1.0
        elif own and whole and whole[0] > 0:
            weight = _converted(*own, whole[1]) / whole[0]
        else:
            return {}
        if parts.is_empty() or parts.has_nulls():
            return {}
        shares.update(dict(zip(agencies["agency"], parts * weight, strict=True)))
    return dict(shares)
