"""One-step-ahead residuals beside ordinary ones, for stocks simulated from each model."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import analysis_py  # noqa: F401  Sets one BLAS thread before numpy loads.

# isort: split
import polars as pl

from tests.catch_at_age import erie_shaped
from tests.state_space import lowestoft_stock

if __name__ == "__main__":
    pl.Config(tbl_cols=-1, tbl_rows=-1, tbl_width_chars=160, float_precision=3)
    print("catch_at_age, 30 stocks")
    print(erie_shaped.one_step_study(range(30), years=22, fleets=1, surveys=2))
    print("state_space, 10 stocks")
    print(lowestoft_stock.one_step_study(range(10)))
