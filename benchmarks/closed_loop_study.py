"""The closed loop with perfect information beside `percid simulate`, on a warehouse's own fits.

Usage: closed_loop_study.py WAREHOUSE. Both take the whole TAC exactly, for ten years.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import numpy as np

from analysis_py.analyses.advice.evaluation import cases_of
from analysis_py.analyses.advice.what_if import WhatIf
from analysis_py.settings.evaluation import Evaluation
from analysis_py.settings.risk import RiskAnalysis
from analysis_py.warehouse.advice_inputs import read_advice_inputs
from analysis_py.warehouse.connection import open_warehouse

RUNS, YEARS = 400, 10
# Constant rates, since `simulate` does not refit a policy's own curve or carry its F over.
RATES = {"erie_walleye": (0.2, 0.6), "erie_perch_mu1": (0.6, 1.5)}


def main() -> None:
    with open_warehouse(Path(sys.argv[1])) as warehouse:
        tables = read_advice_inputs(warehouse, with_observations=True)
    for stock_id, rates in RATES.items():
        what_if = WhatIf(tables, stock_id, basis="refit")
        scenarios = {"exact harvest": {"implementation_cv": 0}}
        asked = {"constant_f": rates, "years": YEARS}
        cases = cases_of(
            what_if, tables, Evaluation.model_validate(asked | {"scenarios": scenarios})
        )
        same = {"analysis_id": "", "policy_ids": (), "runs": 20_000, "by_year": False}
        same["stock_recruit_model"] = cases[0].key["stock_recruit_model"]
        theirs = what_if.simulate(RiskAnalysis.model_validate(asked | same))["risk_summary"]
        for case, row in zip(cases, theirs.to_dicts(), strict=True):
            runs = [case.trial.measures(run, "perfect") for run in range(RUNS)]
            for name in ("mean_harvest", "probability_below_limit"):
                ours = np.array([each[name] for each in runs])
                print(
                    f"{stock_id} {case.key['policy_id']} {name}: {ours.mean():.4g}"
                    f" ± {ours.std() / np.sqrt(RUNS):.2g}; simulate {row[name]:.4g}"
                )


if __name__ == "__main__":
    main()
