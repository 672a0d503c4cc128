"""Whether every walleye fit, over M, walk SDs and selectivity forms, is refused or possible.

Give it a default warehouse: python benchmarks/walleye_grid.py percid.duckdb
"""

import sys
from collections import Counter
from pathlib import Path

import duckdb

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import analysis_py  # noqa: F401  Sets one BLAS thread before numpy loads.
from analysis_py.paths import DEFAULT_WAREHOUSE
from tests.catch_at_age import walleye_grid as grid
from tests.catch_at_age.helpers import account


def main(path: str = str(DEFAULT_WAREHOUSE)) -> None:
    with duckdb.connect(path, read_only=True) as warehouse:
        facts = grid.facts_of(warehouse)
    outcomes = Counter[str]()
    for mortality, walk_sd, form in grid.points():
        results = grid.fit(facts, mortality, walk_sd, form)
        if account(results)["converged"]:
            outcome = "possible" if grid.is_possible(results) else "IMPOSSIBLE"
            fish, exploitation = grid.size(results)
            detail = f"at most {fish / 1e6:.0f} million fish, exploitation {exploitation:.1%}"
        else:
            outcome, detail = "refused", account(results)["message"].splitlines()[0]
        outcomes[outcome] += 1
        print(f"{form}, walk {walk_sd}, M {mortality}: {outcome}: {detail}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.items()))


if __name__ == "__main__":
    main(*sys.argv[1:])
