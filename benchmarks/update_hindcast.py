"""How near the update comes to the agency's later estimate, when it starts from an earlier year.

    python benchmarks/update_hindcast.py [WAREHOUSE]

Each start is a year of the newest walleye report's own table, so it has that report's hindsight.
It has no printed forecast of recruits: they come from the regression on the years before it.
"""

import logging
import sys
from pathlib import Path

import polars as pl

from analysis_py.analyses.advice.published import published_outlooks
from analysis_py.analyses.advice.update import update_outlooks, update_tables
from analysis_py.schemas import Tables
from analysis_py.warehouse.advice_inputs import read_advice_inputs
from analysis_py.warehouse.connection import open_warehouse

STOCK, REPORT, REPORT_YEAR, TARGET_F = "erie_walleye", "wtg-2026", 2026, 0.216
# The harvest of 2005 to 2014 is in no report, and a start needs its year's.
YEARS = range(2018, REPORT_YEAR + 1)


def inputs(path: Path) -> Tables:
    with open_warehouse(path) as warehouse:
        since = {
            name: warehouse.table(f"fct_{name}").pl()
            for name in ("harvest", "harvest_at_age", "survey_index")
        }
        return {
            **read_advice_inputs(warehouse),
            **since,
            "printed_regressions": warehouse.table("internal.printed_regressions").pl(),
            "folder": pl.DataFrame({"is_simulated": [False]}),
        }


def as_of(tables: Tables, report_year: int, year: int) -> Tables:
    """A report of `report_year`, and the data that there were at the start of `year`."""
    printed = tables["published_estimates"].filter(stock_id=STOCK, report_id=REPORT)
    label = pl.col("label")
    report = pl.concat(
        [
            printed.filter(label == "abundance", pl.col("year") <= report_year),
            printed.filter(label.is_in(["selectivity", "rah"])).with_columns(
                year=pl.lit(report_year, pl.Int32)
            ),
            printed.filter(label="natural_mortality"),
        ]
    )
    known = ("harvest", "harvest_at_age", "survey_index")
    return {
        **tables,
        **{name: tables[name].filter(pl.col("year") < year) for name in known},
        "published_estimates": report,
    }


def hindcast(tables: Tables, years_ahead: int) -> pl.DataFrame:
    """Each year's relative errors, and whether the RAH's range holds the later RAH."""
    rows = []
    for year in YEARS:
        then = as_of(tables, year - years_ahead, year)
        [update] = update_outlooks({**then, **update_tables(then)}, published_outlooks(then))
        [later] = published_outlooks(as_of(tables, year, year))
        ours, theirs = update.forecast, later.forecast
        rah, later_rah = ours.catch(TARGET_F).sum(), theirs.catch(TARGET_F).sum()
        sd = ours.sd(lambda each: each.catch(TARGET_F).sum(-1))
        rows.append(
            {
                "year": year,
                "rah": rah / later_rah - 1,
                "abundance": ours.abundance.sum() / theirs.abundance.sum() - 1,
                "older": ours.abundance[1:].sum() / theirs.abundance[1:].sum() - 1,
                "recruits": ours.abundance[0] / theirs.abundance[0] - 1,
                "is_in_range": bool(abs(rah - later_rah) <= sd),
            }
        )
    return pl.DataFrame(rows)


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    built = inputs(Path(sys.argv[1] if len(sys.argv) > 1 else "percid.duckdb"))
    for ahead in (1, 2):
        errors = hindcast(built, ahead)
        sizes = errors.select(pl.col(pl.Float64).abs())
        with pl.Config(float_precision=3, tbl_hide_column_data_types=True):
            print(f"{ahead} year(s) ahead", errors, "Median size", sizes.median(), sep="\n")
            print("Worst", sizes.max(), sep="\n")
