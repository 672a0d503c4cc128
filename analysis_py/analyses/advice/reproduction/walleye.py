"""The walleye reports' regression and advice tables, from their own printed inputs."""

import numpy as np

from analysis_py.analyses.advice.harvest import Advice, control_rule
from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.reproduction.ledger import Ledger, Reader, by_row
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.recruitment.regression import log_log
from analysis_py.science.reference_points import ReferencePoints, Schedule
from analysis_py.settings.policy import Policy

_AGES = ["2", "3", "4", "5", "6", "7+"]
_ASSUMED = (
    "The report prints no weight or maturity at age. Ours rests on the assumptions table's"
    " weight_kg and maturity, scaled to the printed spawning biomass of 2026."
)
_CURVE = f"{_ASSUMED} Nor does it print abundance before 1985; ours for 1978-1984 is wtg-2005's."


def reproduce_2005(ledger: Ledger, policy: Policy) -> None:
    fitted = ledger.row_names("9", "ln_age_2_millions")
    forecast = ledger.row_names("9", "age_2_millions")[-2:]

    def regression(read: Reader) -> dict[str, float]:
        index, recruits = (
            np.exp(read.column(fitted, name)) for name in ("ln_trawl_index", "ln_age_2_millions")
        )
        fit = log_log(index, recruits)
        assert fit is not None
        intercept, slope = fit.coefficients
        terms = {"regression": fit.coefficients, "regression_se": fit.standard_errors}
        predicted = np.exp(intercept + slope * read.column(forecast, "ln_trawl_index"))
        return {
            **by_row(["intercept", "slope"], **terms),
            **by_row(forecast, age_2_millions=predicted),
            "n/regression": fit.observations,
            "f_statistic/regression": fit.f_statistic,
            "r_squared/regression": fit.r_squared,
        }

    def advice(read: Reader) -> dict[str, float]:
        stock = _forecast(read, read(f"{forecast[-1]}/age_2_millions", "9"))
        f = float(control_rule(policy).target_f(1e6 * stock.abundance.sum(), ReferencePoints()))
        return _advice_table(stock, f) | by_row(_AGES, z=stock.schedule.mortality(f)[1])

    ledger.recompute("9", regression)
    ledger.recompute("10", advice)


def reproduce_2026(
    ledger: Ledger, policy: Policy, outlook: Outlook, advice: Advice, productivity: Productivity
) -> None:
    rule = control_rule(policy)

    def table(read: Reader) -> dict[str, float]:
        stock = _forecast(read, read("2/next_stock_millions"))
        f = rule.fmsy_fraction * read("f_msy/reference_value")
        cells = _advice_table(stock, f)
        del cells["2/next_stock_millions"]
        return cells | {"3+/rah_millions": stock.catch(f)[1:].sum()}

    ledger.recompute("9", table)

    # The prose's figures are set beside the rah table's own. Its range is built from the six
    # printed ranges by age, each of which carries the rounding of its ends and of its mean.
    slack = {row["cell"]: row["tolerance"] for row in ledger.rows}["total/rah_millions"]
    range_slack = slack + len(_AGES) * 0.001
    for column, cell, tolerance in (
        ("rah_min", "rah_min", range_slack),
        ("rah_mean", "rah", slack),
        ("rah_max", "rah_max", range_slack),
        ("tac_min", "tac_min", 0.0),
        ("tac_max", "tac_max", range_slack),
    ):
        name = f"advice/{cell}_million_fish/value"
        ledger.compare("text", name, advice.summary[column] / 1e6, None, tolerance)
    ledger.compare("text", "advice/target_f/value", advice.summary["target_f"], None)

    curve = productivity.choose(outlook, policy.stock_recruit_model).curve
    ours = productivity.points(outlook, curve, policy.bias_correct_alpha)
    ledger.compare("9", "f_msy/reference_value", ours.f_msy, _CURVE)
    ledger.compare("9", "unfished_ssb_million_kg/reference_value", ours.ssb0 / 1e6, _CURVE)
    for cell, value in {
        "ssb_million_kg/next_stock_millions": advice.summary["next_ssb_kg"] / 1e6,
        "below_limit_pct/reference_value": 100 * advice.summary["probability_at_policy_f"],
    }.items():
        ledger.compare("9", cell, value, _ASSUMED)


def _forecast(read: Reader, recruits: float) -> Forecast:
    natural_mortality = np.full(len(_AGES), read.exact("model/natural_mortality/value", "text"))
    ones = np.ones(len(_AGES))
    schedule = Schedule(natural_mortality, read.column(_AGES, "selectivity"), ones, ones)
    return Forecast(read.column(_AGES, "stock_millions"), schedule, recruits)


def _advice_table(stock: Forecast, f: float) -> dict[str, float]:
    fishing, total = stock.schedule.mortality(f)
    catch, later = stock.catch(f), stock.next_abundance(f)
    return by_row(
        _AGES,
        f=fishing,
        survival=np.exp(-total),
        exploitation=catch / stock.abundance,
        rah_millions=catch,
        next_stock_millions=later,
    ) | {
        "total/target_f": f,
        "total/exploitation": catch.sum() / stock.abundance.sum(),
        "total/rah_millions": catch.sum(),
        "total/next_stock_millions": later.sum(),
        "3+/next_stock_millions": later[1:].sum(),
    }
