"""The regressions, yield tables and simulations of a perch report that advises by yield table."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import polars as pl

from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.reproduction.ledger import Case, Ledger, Reader, by_row
from analysis_py.analyses.advice.risk import read_analyses, risk_rows
from analysis_py.errors import DataError
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.recruitment.regression import origin_forecast, through_origin
from analysis_py.science.reference_points import Schedule, f_0_1_of_curve

AGES = ["2", "3", "4", "5", "6+"]
# The reports' own conversion.
LB_PER_KG = 2.205
_PARAMETERS = "2.1_parameters"


def reproduce(ledger: Ledger, case: Case) -> None:
    printed, indices = (
        case.tables[name].filter(report_id=ledger.report_id)
        for name in ("printed_regressions", "printed_indices")
    )
    _regressions(ledger, case.outlook, printed.filter(stock_id=case.outlook.stock_id), indices)
    _yields(ledger, case.outlook)
    _simulation(ledger, case)


def _regressions(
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
        ledger.recompute("appendix_2", formula)
        if lag == 2:
            forecasting[row] = f"{outlook.year - 1}/{series}", table_id
    ledger.recompute("appendix_2", partial(_forecasts, unit, printed["row_name"].to_list()))

    def next_recruits(read: Reader) -> dict[str, float]:
        each = [read(f"{row}/slope", "appendix_2") * read(*at) for row, at in forecasting.items()]
        return {f"{unit}/2/recruits_{outlook.year + 1}": float(np.nanmean(each))}

    ledger.recompute(_PARAMETERS, next_recruits)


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


def _yields(ledger: Ledger, outlook: Outlook) -> None:
    unit = outlook.stock_id[-1]
    ages, rates = [f"{unit}/{age}" for age in AGES], _printed_rates(ledger, outlook)

    def harvest_and_stock(read: Reader, f: float | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        selectivity, weight, abundance = (
            read.column(ages, name, _PARAMETERS)
            for name in ("selectivity", "catch_weight_kg", f"n_{outlook.year}")
        )
        schedule = Schedule(
            outlook.forecast.schedule.natural_mortality, selectivity, weight, weight
        )
        stock = Forecast(
            abundance, schedule, read(f"{unit}/2/recruits_{outlook.year + 1}", _PARAMETERS)
        )
        return LB_PER_KG * (stock.catch(f) * weight).sum(-1), stock.next_abundance(f)

    def table(read: Reader) -> dict[str, float]:
        harvest, later = harvest_and_stock(read, np.array(rates, dtype=float))
        columns = {
            f"harvest_{outlook.year}_million_lb": harvest,
            f"n_{outlook.year + 1}_2_plus": later.sum(-1),
            f"n_{outlook.year + 1}_3_plus": later[:, 1:].sum(-1),
        }
        return by_row(rates, **columns)

    def rah(read: Reader) -> dict[str, float]:
        return {f"{unit}/rah_million_lb": float(harvest_and_stock(read, read(f"{unit}/f"))[0])}

    ledger.recompute(f"2.1.{unit}", table)
    ledger.recompute("2.2.1", rah)


def _simulation(ledger: Ledger, case: Case) -> None:
    outlook, productivity, unit = case.outlook, case.productivity, case.outlook.stock_id[-1]
    analyses = [*read_analyses(case.tables["risk_analyses"].filter(report_id=ledger.report_id))]
    if len(analyses) != 1:
        raise DataError(f"{ledger.report_id}: a yield table needs one row of risk_analyses.csv.")
    [analysis] = analyses
    rates = _printed_rates(ledger, outlook)
    sweep = analysis.constant_f
    every_rate = tuple(sorted({*sweep, *map(float, rates)}))
    results = risk_rows(
        outlook, analysis.model_copy(update={"constant_f": every_rate}), [], productivity
    )
    by_f = {row["constant_f"]: row for table, row in results if table == "risk_summary"}
    columns = {
        "spawner_biomass_pct": "ssb_share_of_unfished",
        "survival_2_plus_pct": "survival",
        "survival_3_plus_pct": "older_survival",
        f"risk_{analysis.low_abundance_year}_level_pct": "probability_low_abundance",
        f"risk_{analysis.low_older_abundance_year}_level_pct": "probability_low_older_abundance",
    }
    for rate in rates:
        for column, ours in columns.items():
            ledger.compare(f"2.1.{unit}", f"{rate}/{column}", 100 * by_f[float(rate)][ours])
    yields = np.array([by_f[f]["mean_harvest"] for f in sweep])
    ledger.compare(_PARAMETERS, f"{unit}/2/f_0_1", f_0_1_of_curve(np.array(sweep), yields))


def _printed_rates(ledger: Ledger, outlook: Outlook) -> list[str]:
    return ledger.row_names(f"2.1.{outlook.stock_id[-1]}", f"harvest_{outlook.year}_million_lb")
