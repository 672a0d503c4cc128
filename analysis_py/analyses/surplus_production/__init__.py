"""The Bayesian Schaefer model, fitted to a stock's catch and one index of abundance."""

import polars as pl

from analysis_py.analyses.kind import Kind, Offer
from analysis_py.analyses.surplus_production.inputs import has_data, stock_data
from analysis_py.analyses.surplus_production.reach import rows_taken
from analysis_py.analyses.surplus_production.shapes import RESULTS
from analysis_py.schemas import Tables
from analysis_py.settings.surplus_production import Settings


def run(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    data = stock_data(settings, tables)
    # Imported late: JAX takes seconds to load, and the data may have been refused.
    from analysis_py.analyses.surplus_production.assessment import assess_stock

    return assess_stock(settings, data)


KIND = Kind(
    settings=Settings,
    inputs=("harvest", "area_harvest", "effort", "survey_index"),
    run=run,
    results=RESULTS,
    offers=(Offer.MSY, Offer.PEELS),
    has_data=has_data,
    rows_taken=rows_taken,
    fitted_data=stock_data,
)
