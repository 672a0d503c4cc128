"""The reference points, harvest and recruitment of a perch report that advises by P*."""

import numpy as np

from analysis_py.analyses.advice.harvest import advise
from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.recruitment import recruitment_rows
from analysis_py.analyses.advice.reproduction.ledger import Case, Ledger, Reader, by_row
from analysis_py.analyses.advice.reproduction.yield_table import AGES, LB_PER_KG
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.reference_points import Schedule

_ENDS = ("min", "mean", "max")


def reproduce(ledger: Ledger, case: Case) -> None:
    _harvest(ledger, case.outlook)
    _policy(ledger, case)
    rows = recruitment_rows(case.outlook, case.tables)
    forecast = next(row for table, row in rows if table == "recruitment_forecasts")
    cell = f"{case.outlook.stock_id[-1]}/2/n_mean"
    ledger.compare("2.2", cell, forecast.get("recruits", np.nan) / 1e6, identity="forecast")


def _harvest(ledger: Ledger, outlook: Outlook) -> None:
    unit, assumed = outlook.stock_id[-1], outlook.forecast.schedule
    ages = [f"{unit}/{age}" for age in AGES]

    def table(read: Reader) -> dict[str, float]:
        f, weight = read(f"{unit}/f_actual", "2.1"), read.column(ages, "catch_weight_kg", "2.2")
        weight = np.where(np.isnan(weight), assumed.catch_weight, weight)
        selectivity = read.column(ages, "selectivity", "2.2")
        schedule = Schedule(assumed.natural_mortality, selectivity, weight, weight)
        cells = by_row(ages, f_at_age=schedule.mortality(f)[0])
        for end in _ENDS:
            abundance = read.column(ages, f"n_{end}", "2.2")
            catch = Forecast(abundance, schedule, 0.0).catch(f)
            cells |= by_row(
                ages, **{f"catch_{end}": catch, f"rah_{end}": LB_PER_KG * catch * weight}
            )
            if end == "mean":
                cells |= by_row(ages, u=catch / abundance)
        return cells

    def totals(read: Reader) -> dict[str, float]:
        cells = table(read)
        return {
            f"{unit}/rah_{end}": sum(cells[f"{age}/rah_{end}"] for age in ages) for end in _ENDS
        }

    ledger.recompute("2.2", table)
    ledger.recompute("2.3", totals)


def _policy(ledger: Ledger, case: Case) -> None:
    outlook, policy, productivity = case.outlook, case.policy, case.productivity
    unit, summary = outlook.stock_id[-1], advise(outlook, policy, productivity).summary

    def reference_points(read: Reader) -> dict[str, float]:
        share = read.exact(f"{unit}/b_msy_pct_of_ssb0") / 100
        return {
            f"{unit}/f_target": (policy.fmsy_fraction or 0) * read(f"{unit}/f_msy"),
            f"{unit}/b_msy_kg": share * read(f"{unit}/ssb0_kg"),
        }

    def tac_limits(read: Reader) -> dict[str, float]:
        tac = read(f"tac_million_lb/{outlook.year - 1}/{unit}/all/all/value", "text")
        change = policy.max_tac_change or 0
        return by_row(
            [unit], tac_less_20_pct=[(1 - change) * tac], tac_plus_20_pct=[(1 + change) * tac]
        )

    for column in ("ssb0_kg", "b_msy_kg"):
        ledger.round_to_figures("2.1", f"{unit}/{column}", 6)
    ledger.recompute("2.1", reference_points)
    ledger.recompute("2.3", tac_limits)

    ours = productivity.points(outlook, outlook.printed_curve, policy.bias_correct_alpha)
    unaided = advise(outlook, policy.model_copy(update={"report_id": None}), productivity).summary
    for column, value in {
        "f_msy": ours.f_msy,
        "ssb0_kg": ours.ssb0,
        "b_msy_pct_of_ssb0": 100 * ours.b_msy / ours.ssb0,
        f"ssb_{outlook.year + 1}_kg": outlook.forecast.next_ssb(summary["policy_f"]),
        "probability_below_b_msy": summary["probability_at_policy_f"],
        "f_actual": unaided["target_f"],
    }.items():
        ledger.compare("2.1", f"{unit}/{column}", float(value))
