"""The reference points, harvest and recruitment of yptg-2021."""

import numpy as np

from analysis_py.analyses.advice.harvest import Advice, advise
from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.reproduction.ledger import Ledger, Reader, by_row
from analysis_py.analyses.advice.reproduction.perch_2007 import AGES, LB_PER_KG
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.reference_points import Schedule
from analysis_py.settings.policy import Policy

_ENDS = ("min", "mean", "max")
_MATURITY = (
    "The report prints no maturity, nor the average weights and selectivity that it used. Ours is"
    " from its printed Ricker curve with alpha bias-corrected, the weights and selectivity of 2021,"
    " and the assumptions table's maturity, scaled to the printed spawning biomass of 2021."
)
_FMSY = f"{_MATURITY} Fmsy turns on maturity at age 2, since those fish spawn before any fishing."
_NEXT_SSB = (
    "The report prints neither maturity nor the recruits of 2022. Ours uses the assumptions table's"
    " maturity, scaled to the printed spawning biomass of 2021, and the recruits of 2021 again."
)
_RISK = (
    "This follows from the spawning biomass of 2022, where ours differs, and from its SD, which is"
    " not printed. Our SD joins the printed ranges of abundance and the printed SD of log SSB0."
)
_RECRUITS = (
    "Ours is the index from the printed coefficients of Appendix Table 2, whose transform is not"
    " stated; the printed figure is the catch-at-age estimate that this index informs."
)


def reproduce_harvest(ledger: Ledger, outlook: Outlook) -> None:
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


def reproduce_policy(
    ledger: Ledger, policy: Policy, outlook: Outlook, advice: Advice, productivity: Productivity
) -> None:
    unit, summary = outlook.stock_id[-1], advice.summary

    ledger.recompute(
        "2.1",
        lambda read: {f"{unit}/f_target": (policy.fmsy_fraction or 0) * read(f"{unit}/f_msy")},
    )
    printed = ledger.reader("2.1")
    ssb0, share = printed(f"{unit}/ssb0_kg"), printed(f"{unit}/b_msy_pct_of_ssb0") / 100
    slack = share * _sixth_figure(ssb0) + _sixth_figure(share * ssb0)
    ledger.compare("2.1", f"{unit}/b_msy_kg", share * ssb0, None, slack)
    for side, cell in ((-1, "tac_less_20_pct"), (1, "tac_plus_20_pct")):
        factor = 1 + side * (policy.max_tac_change or 0)
        edge = factor * summary["previous_tac"] / 1e6
        ledger.compare("2.3", f"{unit}/{cell}", edge, None, factor * 0.0005)

    ours = productivity.points(outlook, outlook.printed_curve, policy.bias_correct_alpha)
    ledger.compare("2.1", f"{unit}/f_msy", ours.f_msy, _FMSY)
    ledger.compare("2.1", f"{unit}/ssb0_kg", ours.ssb0, _MATURITY)
    ledger.compare("2.1", f"{unit}/b_msy_pct_of_ssb0", 100 * ours.b_msy / ours.ssb0, _MATURITY)
    unaided = advise(outlook, policy.model_copy(update={"report_id": None}), productivity).summary
    is_lowered = "p_star" in (summary["f_rule"], unaided["f_rule"])
    for cell, value, reason in (
        ("ssb_2022_kg", outlook.forecast.next_ssb(summary["policy_f"]), _NEXT_SSB),
        ("probability_below_b_msy", summary["probability_at_policy_f"], _RISK),
        ("f_actual", unaided["target_f"], _RISK if is_lowered else None),
    ):
        ledger.compare("2.1", f"{unit}/{cell}", float(value), reason)


def compare_recruits(ledger: Ledger, outlook: Outlook, predicted: float | None, note: str) -> None:
    millions = np.nan if predicted is None else predicted / 1e6
    cell = f"{outlook.stock_id[-1]}/2/n_mean"
    ledger.compare(
        "2.2", cell, millions, note if predicted is None else _RECRUITS, identity="forecast"
    )


def _sixth_figure(kg: float) -> float:
    """The rounding of Table 2.1's biomasses, which have six significant figures."""
    return 0.5 * 10 ** (np.floor(np.log10(kg)) - 5)
