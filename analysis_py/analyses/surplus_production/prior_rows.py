"""The priors that a fit used, each beside its posterior."""

import numpy as np

from analysis_py.analyses.surplus_production.rows import MEDIAN_AND_LIMITS, unit_of
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats
from analysis_py.science.surplus_production.diagnostics import prior_against_posterior
from analysis_py.science.surplus_production.fit import Fit
from analysis_py.science.surplus_production.priors import (
    INDEX_ERROR,
    PROCESS_ERROR,
    Depletion,
    ErrorSd,
    Lognormal,
)
from analysis_py.settings.surplus_production import Settings

_DISTRIBUTIONS = {Lognormal: "lognormal", Depletion: "beta", ErrorSd: "gamma_precision"}


def prior_rows(fit: Fit, settings: Settings) -> list[Row]:
    priors, given = fit.priors, settings.priors
    k_origin = "settings" if given.carrying_capacity else "derived"
    overall: dict[str, tuple[Lognormal | ErrorSd, str]] = {
        "r": (priors.r, "settings" if given.r else "resilience"),
        "carrying_capacity": (priors.carrying_capacity, k_origin),
        "catchability": (priors.catchability, "derived"),
        "msy": (priors.msy, "derived"),
        "process_sd": (PROCESS_ERROR, "fixed"),
        "index_sd": (INDEX_ERROR, "fixed"),
    }
    found: list[Row] = [
        {
            "label": label,
            "year": None,
            "origin": origin,
            "unit": unit_of(label, settings.catch_unit),
        }
        | _compared(prior, fit.overall[label], fit)
        for label, (prior, origin) in overall.items()
    ]
    ranges = (given.start_depletion, given.intermediate_depletion, given.end_depletion)
    for prior, given_range in zip(priors.depletions, ranges, strict=True):
        draws = fit.yearly["b_bmsy"][:, prior.year - fit.series.first_year] / 2
        origin = "settings" if given_range else "default"
        found.append(
            {"label": "depletion", "year": prior.year, "origin": origin, "unit": "ratio"}
            | _compared(prior, draws, fit)
        )
    return found


def _compared(prior: Lognormal | Depletion | ErrorSd, draws: Floats, fit: Fit) -> Row:
    # Rounded, so that a range comes back as it was given.
    low, high = (None, None) if isinstance(prior, ErrorSd) else map(_rounded, prior.range)
    row = {"distribution": _DISTRIBUTIONS[type(prior)], "range_low": low, "range_high": high}
    row |= _median_and_limits("prior", prior.quantile(MEDIAN_AND_LIMITS))
    if fit.posterior.converged:
        row |= _median_and_limits("posterior", np.quantile(draws, MEDIAN_AND_LIMITS))
        row |= prior_against_posterior(prior.quantile, draws)._asdict()
    return row


def _rounded(value: float) -> float:
    return float(f"{value:.10g}")


def _median_and_limits(prefix: str, values: Floats) -> Row:
    names = (f"{prefix}_median", f"{prefix}_lower", f"{prefix}_upper")
    return dict(zip(names, values.tolist(), strict=True))
