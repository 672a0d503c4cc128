"""The columns of the advice tables; models/marts/advice describes them."""

from analysis_py.schemas import FLAG, INTEGER, NUMBER, TEXT, Columns

_TYPES = {"text": TEXT, "integer": INTEGER, "flag": FLAG}


def _table(*parts: str) -> Columns:
    """Names, each with `:text`, `:integer` or `:flag` unless it is a number."""
    key = "stock_id:text year:integer basis:text report_id:text assessment_id:text"
    names = " ".join([key, *parts, "is_indicative:flag is_simulated:flag"]).split()
    return {name: _TYPES.get(kind, NUMBER) for name, _, kind in (n.partition(":") for n in names)}


_POLICY = "policy_id:text is_in_force:flag"
_RAH = "rah_min rah_mean rah_max"
_CURVE = "stock_recruit_model:text"
_METHOD = "method:text series:text"
_SCENARIO = "analysis_id:text policy_id:text constant_f"

RESULTS = {
    "rah_by_policy": _table(
        f"{_POLICY} target_f {_RAH} tac_min tac_max unit:text f_rule:text tac_rule:text policy_f",
        f"previous_tac abundance category:text f_msy {_CURVE} limit_ssb_kg next_ssb_kg",
        "probability_below_limit probability_at_policy_f note:text assumptions_used:text",
    ),
    "rah_by_age": _table(
        f"{_POLICY} age:integer is_plus_group:flag abundance selectivity fishing_mortality",
        f"exploitation_rate catch_fish {_RAH} unit:text next_abundance",
    ),
    "rah_by_jurisdiction": _table(
        f"{_POLICY} agency:text share share_year:integer {_RAH} tac_min tac_max unit:text"
    ),
    "yield_table": _table(
        "f harvest_min harvest_mean harvest_max unit:text next_abundance next_older_abundance",
        "next_ssb_kg probability_below_limit",
    ),
    "control_rule_curves": _table(
        f"{_POLICY} abundance ssb_kg category:text policy_f target_f rah_mean unit:text"
    ),
    "recruitment_regressions": _table(
        f"{_METHOD} index_age:integer slope slope_se intercept intercept_se years_used:integer",
        "r_squared p_value models:integer passes_screen:flag is_used:flag",
    ),
    "recruitment_points": _table(
        f"{_METHOD} recruitment_year:integer index_value recruits fitted is_used:flag"
    ),
    "recruitment_forecasts": _table(
        f"{_METHOD} recruitment_year:integer recruits lower upper note:text"
    ),
    "stock_recruit_fits": _table(
        f"{_CURVE} year_classes:integer aic converged:flag gradient_ok:flag hessian_ok:flag",
        "profiles_ok:flag jitter_ok:flag passes_checks:flag largest_gradient message:text",
        "assumptions_used:text",
    ),
    "stock_recruit_parameters": _table(f"{_CURVE} parameter:text estimate sd"),
    "stock_recruit_points": _table(f"{_CURVE} year_class:integer ssb_kg recruits fitted"),
    "stock_recruit_curves": _table(f"{_CURVE} ssb_kg recruits"),
    "per_recruit_curves": _table(
        "f yield_per_recruit_kg ssb_per_recruit_kg spawning_potential_ratio",
        "equilibrium_yield_kg equilibrium_ssb_kg",
    ),
    "reference_points": _table(
        f"{_CURVE} bias_correct_alpha:flag is_default:flag f_msy ssb0_kg b_msy_kg msy_kg f_0_1",
        "spawning_scale assumptions_used:text",
    ),
    "risk_summary": _table(
        f"{_SCENARIO} {_CURVE} recruitment_noise:text assessment_cv years:integer runs:integer",
        "mean_f mean_harvest unit:text harvest_variation ssb_share_of_unfished survival",
        "older_survival limit_ssb_kg probability_below_limit probability_low_abundance",
        "probability_low_older_abundance share_of_years_f_lowered f_0_1 note:text",
        "assumptions_used:text",
    ),
    "risk_by_year": _table(
        f"{_SCENARIO} measure:text projection_year:integer mean minimum whisker_low q05 q25 median",
        "q75 q95 whisker_high maximum unit:text probability_below_limit",
    ),
}
