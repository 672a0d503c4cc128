"""A fit's posterior as the rows of the result tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats
from analysis_py.science.retrospective import Peel, Trajectories
from analysis_py.science.surplus_production import diagnostics
from analysis_py.science.surplus_production.fit import Fit

MEDIAN_AND_LIMITS = np.array([0.5, 0.025, 0.975])

# Each reported label's unit; {} stands for the unit of the catch.
_UNITS = {
    "r": "per_year",
    "carrying_capacity": "{}",
    "catchability": "index_per_{}",
    "msy": "{}",
    "b_msy": "{}",
    "f_msy": "per_year",
    "process_sd": "log",
    "index_sd": "log",
    "biomass": "{}",
    "b_bmsy": "ratio",
    "fishing_mortality": "per_year",
    "f_msy_reduced": "per_year",
    "f_fmsy": "ratio",
    "f_fmsy_unreduced": "ratio",
}


def unit_of(label: str, catch_unit: str) -> str:
    return _UNITS[label].format(catch_unit)


def estimates(fit: Fit, catch_unit: str, rhos: Mapping[str, float | None]) -> list[Row]:
    found = []
    for label in _UNITS:
        is_yearly = label in fit.yearly
        draws = fit.yearly[label] if is_yearly else fit.overall[label][:, None]
        estimate, lower, upper = np.quantile(draws, MEDIAN_AND_LIMITS, axis=0)
        summaries = _transposed(
            year=fit.series.years if is_yearly else [None],
            estimate=estimate,
            sd=draws.std(axis=0, ddof=1),
            lower=lower,
            upper=upper,
        )
        found += [row | {"label": label, "unit": unit_of(label, catch_unit)} for row in summaries]
    found += [
        {"label": label, "year": fit.series.last_year, "estimate": share, "unit": "probability"}
        for label, share in status(fit)[-1].items()
        if label.startswith("probability")
    ]
    return found + [
        {"label": label, "estimate": rho, "unit": "ratio"}
        for label, rho in rhos.items()
        if rho is not None
    ]


def status(fit: Fit) -> list[Row]:
    b_bmsy, f_fmsy = fit.yearly["b_bmsy"], fit.yearly["f_fmsy"]
    return _transposed(
        year=fit.series.years,
        b_bmsy=np.median(b_bmsy, axis=0),
        f_fmsy=np.median(f_fmsy, axis=0),
        **diagnostics.status_probabilities(b_bmsy, f_fmsy, fit.yearly["f_fmsy_unreduced"]),
    )


def fits(fit: Fit, catch_unit: str, index_unit: str | None) -> list[Row]:
    series = fit.series
    predicted, lower, upper = np.quantile(fit.yearly["predicted_index"], MEDIAN_AND_LIMITS, axis=0)
    yearly = _transposed(
        year=series.years,
        catch=series.catch,
        smoothed_catch=series.smoothed_catch,
        observed_index=series.index,
        corrected_index=series.corrected_index,
        predicted_index=predicted,
        lower=lower,
        upper=upper,
        residual=_residuals(fit),
        process_error=[np.nan, *np.median(fit.yearly["process_error"], axis=0)],
    )
    return [row | {"catch_unit": catch_unit, "index_unit": index_unit} for row in yearly]


def convergence(fit: Fit) -> list[Row]:
    return [
        {"label": label, "r_hat": _known(r_hat), "effective_draws": _known(effective_draws)}
        for label, (r_hat, effective_draws) in fit.posterior.diagnostics.items()
    ]


def sampling(fit: Fit) -> Row:
    posterior = fit.posterior
    r_hats, effective_draws = np.array(list(posterior.diagnostics.values())).T
    return {
        "converged": posterior.converged,
        "largest_r_hat": _known(r_hats.max()),
        "fewest_effective_draws": _known(effective_draws.min()),
        "iterations": posterior.iterations,
        "divergences": posterior.divergences,
    }


def goodness_of_fit(fit: Fit) -> Row:
    residuals = _residuals(fit)[fit.series.has_index]
    p = diagnostics.runs_test(residuals)
    return {
        **diagnostics.deviance_information(fit.overall["deviance"])._asdict(),
        "residual_rmse": float(np.sqrt(np.mean(residuals**2))),
        "control_limit": diagnostics.control_limit(residuals),
        "runs_test_p": p,
        "passes_runs_test": None if p is None else p >= diagnostics.RUNS_TEST_LEVEL,
    }


def retrospective(full: Trajectories, peels: list[Peel]) -> list[Row]:
    """The full fit as peel 0, then the peels. One that failed is a single row without years."""
    if not peels:
        return []
    found: list[Row] = []
    for removed, peel in enumerate([Peel(max(full["b_bmsy"]), full), *peels]):
        paths = peel.trajectories or {}
        which: Row = {"peel": removed, "last_year": peel.last_year, "converged": bool(paths)}
        found += [
            which | {"year": year} | {name: path[year] for name, path in paths.items()}
            for year in paths.get("b_bmsy", ())
        ] or [which]
    return found


def _residuals(fit: Fit) -> Floats:
    return np.log(fit.series.corrected_index / np.median(fit.yearly["predicted_index"], axis=0))


def _transposed(**columns: Any) -> list[Row]:
    values = ([_known(each) for each in np.asarray(column).tolist()] for column in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True)]


def _known(value: Any) -> Any:
    """Null for NaN, which neither JSON nor a SQL aggregate should meet."""
    return None if isinstance(value, float) and not np.isfinite(value) else value
