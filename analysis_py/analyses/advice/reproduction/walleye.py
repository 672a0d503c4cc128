"""The walleye reports' regression and advice tables, from their own printed inputs."""

import numpy as np

from analysis_py.analyses.advice.harvest import advise, control_rule
from analysis_py.analyses.advice.reproduction.ledger import Case, Ledger, Reader, by_row
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.recruitment.regression import log_log
from analysis_py.science.reference_points import ReferencePoints, Schedule

_AGES = ["2", "3", "4", "5", "6", "7+"]


def reproduce_sliding_f(ledger: Ledger, case: Case) -> None:
    trawl_table = ledger.table_with("ln_age_2_millions")
    fitted = ledger.row_names(trawl_table, "ln_age_2_millions")
    forecast = ledger.row_names(trawl_table, "age_2_millions")[-2:]
    rule = control_rule(case.policy)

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
        stock = _forecast(read, read(f"{forecast[-1]}/age_2_millions", trawl_table))
        f = float(rule.target_f(1e6 * stock.abundance.sum(), ReferencePoints()))
        return _advice_table(stock, f) | by_row(_AGES, z=stock.schedule.mortality(f)[1])

    ledger.recompute(trawl_table, regression)
    ledger.recompute(ledger.table_with("rah_millions"), advice)


def reproduce_fraction_of_fmsy(ledger: Ledger, case: Case) -> None:
    outlook, policy, productivity = case.outlook, case.policy, case.productivity
    table_id, rule = ledger.table_with("rah_millions"), control_rule(policy)
    summary = advise(outlook, policy, productivity).summary

    def table(read: Reader) -> dict[str, float]:
        stock = _forecast(read, read("2/next_stock_millions"))
        f = rule.fmsy_fraction * read("f_msy/reference_value")
        cells = _advice_table(stock, f)
        del cells["2/next_stock_millions"]
        return cells | {"3+/rah_millions": stock.catch(f)[1:].sum()}

    def prose(read: Reader) -> dict[str, float]:
        """The range about the RAH is built from the printed ranges by age."""
        read.table_id = table_id
        rah = table(read)["total/rah_millions"]
        lows, highs = (read.column(_AGES, f"rah_{end}_millions") for end in ("min", "max"))
        half_range = (highs - lows).sum() / 2
        ends = {"rah_min": -1, "rah": 0, "rah_max": 1, "tac_max": 1}
        return {_in_prose(name): rah + side * half_range for name, side in ends.items()}

    ledger.recompute(table_id, table)
    # The prose's figures are set beside the rah table's own.
    advised = {
        _in_prose(name.removesuffix("_mean")): summary[name] / 1e6
        for name in ("rah_min", "rah_mean", "rah_max", "tac_min", "tac_max")
    }
    ledger.recompute("text", prose, advised)
    ledger.compare("text", _in_prose("tac_min"), advised[_in_prose("tac_min")])
    ledger.compare("text", "advice/target_f/value", summary["target_f"])

    curve = productivity.choose(outlook, policy.stock_recruit_model).curve
    ours = productivity.points(outlook, curve, policy.bias_correct_alpha)
    for cell, value in {
        "f_msy/reference_value": ours.f_msy,
        "unfished_ssb_million_kg/reference_value": ours.ssb0 / 1e6,
        "ssb_million_kg/next_stock_millions": summary["next_ssb_kg"] / 1e6,
        "below_limit_pct/reference_value": 100 * summary["probability_at_policy_f"],
    }.items():
        ledger.compare(table_id, cell, value)


def _in_prose(name: str) -> str:
    return f"advice/{name}_million_fish/value"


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
