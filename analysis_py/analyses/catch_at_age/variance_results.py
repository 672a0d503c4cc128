"""What a fit says of the variances that it estimated, and what must be said of them."""

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.assembly import Model
from analysis_py.analyses.catch_at_age.variances import CORRELATION
from analysis_py.analyses.remarks import Remarks
from analysis_py.science.intervals import Z_95
from analysis_py.science.optimiser import Fit

FEWEST_VALUES = 5
_OF_OBSERVATIONS = ("index_sd", "at_age_sd", "mean_age_sd", "logistic_normal_sd")


def too_few_values(model: Model) -> str | None:
    for label, values in model.values_behind.items():
        if 0 < values < FEWEST_VALUES:
            return (
                f"{label} would be estimated from {values} value{'s' * (values > 1)}, and needs"
                f" {FEWEST_VALUES}.\nGive it a number instead."
            )
    return None


def variance_table(model: Model, fit: Fit) -> pl.DataFrame:
    """Rows of `estimates`. One that is on a bound or held has no SD and no interval."""
    rows, parameters = [], model.problem.parameters
    for position in parameters.variances:
        label, sd = parameters.labels[position], fit.sd[position] or np.nan
        ends = fit.parameters[position] + np.array([0, -Z_95 * sd, Z_95 * sd])
        ends = ends.clip(parameters.lower[position], parameters.upper[position])
        is_correlation = label.name.endswith(CORRELATION)
        value, lower, upper = np.tanh(ends / 2) if is_correlation else np.exp(ends)
        slope = (1 - value**2) / 2 if is_correlation else value
        rows.append(
            {"label": label.name.removesuffix("_odds"), "fleet": label.series, "unit": "ratio"}
            | {"estimate": value, "sd": slope * sd, "lower": lower, "upper": upper}
        )
    return pl.DataFrame(rows, infer_schema_length=None).fill_nan(None)


def variance_beyond_reason(model: Model, fit: Fit) -> str | None:
    parameters = model.problem.parameters
    for position in (each for each in parameters.variances if fit.on_bound[each]):
        label, is_high = parameters.labels[position], fit.gradient[position] < 0
        if is_high and label.name.endswith("_sd"):
            return (
                f"{label} ran to {np.exp(fit.parameters[position]):g}, so the model cannot follow"
                " these data.\nCheck their units, years and ages, or leave them out."
            )
    return None


def remark_on_variances(model: Model, fit: Fit, remarks: Remarks) -> None:
    remarks.notes += [
        f"{str(label).removesuffix('_odds')} is not estimated: nothing that it governs is fitted."
        for label, values in model.values_behind.items()
        if not values
    ]
    parameters = model.problem.parameters
    for position in (each for each in parameters.variances if fit.on_bound[each]):
        label, log_value = parameters.labels[position], fit.parameters[position]
        at_limit = f"{label} is at its limit of {np.exp(log_value):.2g}"
        if label.name.endswith(CORRELATION):
            remarks.notes.append(
                f"{str(label).removesuffix('_odds')} is at its limit of"
                f" {np.tanh(log_value / 2):.2g}, and the intervals take that as known."
            )
        elif label.name == "dirichlet_theta" and log_value > 0:
            remarks.notes.append(f"{at_limit}: the samples count for their whole sample_size.")
        elif label.name == "dirichlet_theta":
            remarks.warnings.append(
                f"{at_limit}: the samples count for under a hundredth of their sample_size. Lower"
                " that, or check their ages and the selectivity."
            )
        elif label.name in _OF_OBSERVATIONS:
            remarks.warnings.append(
                f"{at_limit}: the fit gives these data no error but that of their own cv, if any,"
                " so the intervals may be too narrow. Give that sd a number."
            )
        else:
            remarks.notes.append(
                f"{at_limit}: the data show no such variation, and the intervals allow for none."
            )
