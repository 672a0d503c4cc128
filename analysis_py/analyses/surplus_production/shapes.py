"""The tables that a surplus production assessment returns."""

from analysis_py.schemas import ASSESSMENTS, ESTIMATES, FLAG, INTEGER, NUMBER, TEXT, Columns

_FIT = {"assessment_id": TEXT, "stock_id": TEXT, "area": TEXT}


def _numbers(*names: str) -> Columns:
    return dict.fromkeys(names, NUMBER)


RESULTS: dict[str, Columns] = {
    "estimates": ESTIMATES,
    "assessments": ASSESSMENTS,
    "production_priors": {
        **_FIT,
        "label": TEXT,
        "year": INTEGER,
        "distribution": TEXT,
        "origin": TEXT,
        **_numbers("range_low", "range_high", "prior_median", "prior_lower", "prior_upper"),
        **_numbers("posterior_median", "posterior_lower", "posterior_upper"),
        **_numbers("variance_ratio", "overlap"),
        "unit": TEXT,
    },
    "production_convergence": {**_FIT, "label": TEXT, **_numbers("r_hat", "effective_draws")},
    "production_diagnostics": {
        **_FIT,
        "index_name": TEXT,
        "converged": FLAG,
        **_numbers("largest_r_hat", "fewest_effective_draws"),
        "iterations": INTEGER,
        "divergences": INTEGER,
        **_numbers("dic", "effective_parameters", "residual_rmse", "control_limit", "runs_test_p"),
        "passes_runs_test": FLAG,
        **_numbers("mohn_rho_b_bmsy", "mohn_rho_f_fmsy"),
    },
    "production_fits": {
        **_FIT,
        "year": INTEGER,
        **_numbers("catch", "smoothed_catch"),
        "catch_unit": TEXT,
        **_numbers("observed_index", "corrected_index", "predicted_index", "lower", "upper"),
        "index_unit": TEXT,
        **_numbers("residual", "process_error"),
    },
    "production_status": {
        **_FIT,
        "year": INTEGER,
        **_numbers("b_bmsy", "f_fmsy", "probability_b_above_bmsy", "probability_b_above_half_bmsy"),
        **_numbers("probability_f_below_fmsy", "probability_f_below_unreduced_fmsy"),
        **_numbers("kobe_green", "kobe_orange", "kobe_yellow", "kobe_red"),
    },
    "production_retrospective": {
        **_FIT,
        "peel": INTEGER,
        "last_year": INTEGER,
        "converged": FLAG,
        "year": INTEGER,
        **_numbers("b_bmsy", "f_fmsy"),
    },
}
