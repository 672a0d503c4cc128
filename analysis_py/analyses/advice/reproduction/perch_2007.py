"""The regressions, yield tables and simulations of yptg-2007."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import polars as pl

from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.reproduction.ledger import Ledger, Reader, by_row
from analysis_py.analyses.advice.risk import risk_rows
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.recruitment.regression import origin_forecast, through_origin
from analysis_py.science.reference_points import Schedule, f_0_1_of_curve
from analysis_py.settings.risk import RiskAnalysis

AGES = ["2", "3", "4", "5", "6+"]
# The reports' own conversion.
LB_PER_KG = 2.205
_PARAMETERS = "2.1_parameters"
_EARLIER_YEARS = (
    "The report's regression takes in age-2 abundance from before 1990, which it does not print."
    " Ours is over 1990-2005."
)
_SIMULATED = (
    "The report's simulation rests on maturity, on abundance for 1982-1989 and on random draws"
    " that it does not print. Ours uses 1990-2006 and the assumptions table's maturity. In those"
    " years the most spawners gave few recruits, so our stock gains recruits as it is fished down."
)
_SIMULATED_COLUMNS = {
    "spawner_biomass_pct": "ssb_share_of_unfished",
    "survival_2_plus_pct": "survival",
    "survival_3_plus_pct": "older_survival",
    "risk_1993_level_pct": "probability_low_abundance",
    "risk_1994_level_pct": "probability_low_older_abundance",
}


def reproduce_regressions(
    ledger: Ledger, outlook: Outlook, printed: pl.DataFrame, indices: pl.DataFrame
) -> None:
    unit, first_year = outlook.stock_id[-1], int(outlook.history.years[0])
    forecasting: dict[str, tuple[str, str]] = {}
    for row, series in printed.select("row_name", "series").rows():
        index = indices.filter(series=series).drop_nulls("index_value")
        lag = outlook.ages[0] - index["age"][0]
        table_id = "appendix_3" if series.endswith("G") else "appendix_4"
        years = range(first_year, outlook.year - 1)
        formula = partial(_regression, row, f"{unit}/2", series, table_id, years, lag)
        our_years = sum(year + lag in years for year in index["year"])
        reaches_back = _years_in_fit(ledger.reader("appendix_2"), row) > our_years
        ledger.recompute("appendix_2", formula, _EARLIER_YEARS if reaches_back else None)
        if lag == 2:
            forecasting[row] = f"{outlook.year - 1}/{series}", table_id
    ledger.recompute("appendix_2", partial(_forecasts, unit, printed["row_name"].to_list()))

    def next_recruits(read: Reader) -> dict[str, float]:
        each = [read(f"{row}/slope", "appendix_2") * read(*at) for row, at in forecasting.items()]
        return {f"{unit}/2/recruits_2008": float(np.nanmean(each))}

    ledger.recompute(_PARAMETERS, next_recruits)


def _years_in_fit(read: Reader, row: str) -> int:
    """A regression's printed slope, SE and R2 give away how many years went into it."""
    slope, error, r_squared = (read(f"{row}/{each}") for each in ("slope", "slope_se", "r_squared"))
    return round(1 + (slope / error) ** 2 * (1 - r_squared) / r_squared)


def _regression(
    row: str, recruits_row: str, series: str, table_id: str, years: range, lag: int, read: Reader
) -> dict[str, float]:
    index = read.column([str(year - lag) for year in years], series, table_id)
    fit = through_origin(index, np.array([read(f"{recruits_row}/{year}", "1.7") for year in years]))
    assert fit is not None
    return by_row([row], slope=fit.coefficients, slope_se=fit.standard_errors) | {
        f"{row}/r_squared": fit.r_squared
    }


def _forecasts(unit: str, rows: Sequence[str], read: Reader) -> dict[str, float]:
    band = origin_forecast(
        *(read.column(rows, name) for name in ("slope", "slope_se", "index_value"))
    )
    lower, mean, upper = np.vstack([band, band.mean(axis=0)]).T
    return by_row([*rows, f"{unit}/mean"], age_2_lower=lower, age_2=mean, age_2_upper=upper)


def reproduce_yield_table(ledger: Ledger, outlook: Outlook) -> None:
    unit = outlook.stock_id[-1]
    ages, rates = [f"{unit}/{age}" for age in AGES], _printed_rates(ledger, unit)

    def harvest_and_stock(read: Reader, f: float | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        selectivity, weight, abundance = (
            read.column(ages, name, _PARAMETERS)
            for name in ("selectivity", "catch_weight_kg", "n_2007")
        )
        schedule = Schedule(
            outlook.forecast.schedule.natural_mortality, selectivity, weight, weight
        )
        stock = Forecast(abundance, schedule, read(f"{unit}/2/recruits_2008", _PARAMETERS))
        return LB_PER_KG * (stock.catch(f) * weight).sum(-1), stock.next_abundance(f)

    def table(read: Reader) -> dict[str, float]:
        harvest, later = harvest_and_stock(read, np.array(rates, dtype=float))
        return by_row(
            rates,
            harvest_2007_million_lb=harvest,
            n_2008_2_plus=later.sum(-1),
            n_2008_3_plus=later[:, 1:].sum(-1),
        )

    def rah(read: Reader) -> dict[str, float]:
        return {f"{unit}/rah_million_lb": float(harvest_and_stock(read, read(f"{unit}/f"))[0])}

    ledger.recompute(f"2.1.{unit}", table)
    ledger.recompute("2.2.1", rah)


def compare_simulation(
    ledger: Ledger, outlook: Outlook, analysis: RiskAnalysis, productivity: Productivity
) -> None:
    unit = outlook.stock_id[-1]
    rates = _printed_rates(ledger, unit)
    sweep = analysis.constant_f
    every_rate = tuple(sorted({*sweep, *map(float, rates)}))
    results = risk_rows(
        outlook, analysis.model_copy(update={"constant_f": every_rate}), [], productivity
    )
    by_f = {row["constant_f"]: row for table, row in results if table == "risk_summary"}
    reason = _SIMULATED
    if by_f[0.0]["stock_recruit_model"] != analysis.stock_recruit_model:
        reason += " The gamma curve fails its checks on those years, so ours is a Ricker curve."
    for rate in rates:
        for column, ours in _SIMULATED_COLUMNS.items():
            ledger.compare(f"2.1.{unit}", f"{rate}/{column}", 100 * by_f[float(rate)][ours], reason)
    yields = np.array([by_f[f]["mean_harvest"] for f in sweep])
    ledger.compare(_PARAMETERS, f"{unit}/2/f_0_1", f_0_1_of_curve(np.array(sweep), yields), reason)


def _printed_rates(ledger: Ledger, unit: str) -> list[str]:
    return ledger.row_names(f"2.1.{unit}", "harvest_2007_million_lb")
