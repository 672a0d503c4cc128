"""Bias and coverage of spawning biomass over 200 simulated Erie-shaped stocks."""

import sys
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import analysis_py  # noqa: F401  Sets one BLAS thread before numpy loads.
from tests.catch_at_age.erie_shaped import study

DATA_SETS = 200

if __name__ == "__main__":
    errors, covered = study(range(DATA_SETS))
    print(f"{len(errors)} of {DATA_SETS} fits converged.")
    for name, years in (("all years", slice(None)), ("last year", slice(-1, None))):
        print(
            f"Spawning biomass, {name}: median bias {median(errors[:, years].flat):+.1%},"
            f" 95% intervals cover {covered[:, years].mean():.1%}"
        )
