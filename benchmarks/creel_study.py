"""How often creel surveys' 95% intervals hold the truth of a simulated fishery.

python benchmarks/creel_study.py [--runs N] [--days N]
"""

import argparse
import sys
from pathlib import Path

import polars as pl

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from tests.folder.creel_coverage import CASES, coverage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--days", type=int, default=6, help="days sampled in each stratum")
    args = parser.parse_args()
    for design, estimator in CASES:
        with pl.Config(float_precision=3, tbl_hide_dataframe_shape=True):
            print(design, estimator or "")
            print(coverage(design, estimator, args.runs, days_sampled=args.days))


if __name__ == "__main__":
    main()
