"""One surplus production assessment: the fit, its peels, and what a reader must be told."""

import json
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace

import numpy as np
import polars as pl

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.results import account_of
from analysis_py.analyses.surplus_production import rows
from analysis_py.analyses.surplus_production.inputs import StockData
from analysis_py.analyses.surplus_production.prior_rows import prior_rows
from analysis_py.analyses.surplus_production.shapes import RESULTS
from analysis_py.schemas import Row, table_of
from analysis_py.science.retrospective import Peel, Trajectories, mohn_rho, peel_back
from analysis_py.science.surplus_production.diagnostics import prior_weight
from analysis_py.science.surplus_production.fit import Fit, fit_stock
from analysis_py.science.surplus_production.priors import R_BY_RESILIENCE, WIDE_DEPLETION, Beliefs
from analysis_py.science.surplus_production.series import MIN_CATCH_YEARS, MIN_INDEX_YEARS, Series
from analysis_py.settings.surplus_production import Settings

# Above this, the prior says more about MSY than the data do.
_MOST_PRIOR_WEIGHT = 0.5
# From CMSY++'s 0.3 to 1.
_WIDER_BY_LOG_SD = 0.7
_PEELED = ("b_bmsy", "f_fmsy")
# A peel or a fit with a wider prior is only a check, and needs fewer draws than the estimates do.
_SHORT_DRAWS_PER_CHAIN, _SHORT_EFFECTIVE_DRAWS = 500, 1000
_PROBLEMS_SHOWN = 3
_NEAR_THE_FLOOR = 0.015


def assess_stock(settings: Settings, data: StockData) -> dict[str, pl.DataFrame]:
    fit = fit_stock(data.series, beliefs_of(settings), seed=settings.seed)
    remarks = deepcopy(data.remarks)
    results = {
        "production_priors": prior_rows(fit, settings),
        "production_convergence": rows.convergence(fit),
    }
    diagnostics = {"index_name": settings.index_name, **rows.sampling(fit)}
    if fit.posterior.converged:
        full, peels = _trajectories(fit), _peels(settings, data.series)
        rhos = {f"mohn_rho_{name}": mohn_rho(full, peels, name) for name in _PEELED}
        diagnostics |= rows.goodness_of_fit(fit) | rhos
        results |= {
            "estimates": rows.estimates(fit, settings.catch_unit, rhos),
            "production_fits": rows.fits(fit, settings.catch_unit, data.index_unit),
            "production_status": rows.status(fit),
            "production_retrospective": rows.retrospective(full, peels),
        }
        diagnostics |= _weigh_catch_prior(settings, fit, remarks)
        remarks.warnings += _at_the_floor(full["b_bmsy"])
        _add_cautions(remarks, results["production_priors"], diagnostics, peels)
        if len(peels) < settings.retrospective_peels:
            remarks.notes.append(
                f"The series allow {len(peels)} of the {settings.retrospective_peels} peels."
            )
    results["production_diagnostics"] = [diagnostics]
    results["assessments"] = [
        _summary(settings, fit, diagnostics, results["production_priors"], remarks)
    ]
    identity = settings.model_dump(include={"assessment_id", "stock_id", "area"})
    return {
        name: table_of((identity | row for row in results.get(name, ())), columns)
        for name, columns in RESULTS.items()
    }


def beliefs_of(settings: Settings) -> Beliefs:
    priors = settings.priors
    return Beliefs(
        r=priors.r or R_BY_RESILIENCE[str(priors.resilience)],
        **priors.model_dump(exclude={"r", "resilience"}),
    )


def _most_peels(series: Series) -> int:
    """As many as leave the years of catch and of index that a fit needs."""
    earliest_end = max(
        series.years[MIN_CATCH_YEARS - 1], series.years[series.has_index][MIN_INDEX_YEARS - 1]
    )
    return int(series.last_year - earliest_end)


def _short_fit(
    settings: Settings, series: Series, beliefs: Beliefs, last_year: int | None = None
) -> Fit:
    return fit_stock(
        series.through(last_year or series.last_year),
        beliefs,
        seed=settings.seed,
        draws_per_chain=_SHORT_DRAWS_PER_CHAIN,
        min_effective_draws=_SHORT_EFFECTIVE_DRAWS,
        room_for_years=len(series.catch),
    )


def _peels(settings: Settings, series: Series) -> list[Peel]:
    """Everything is done again, as in CMSY++, and the end prior moves to the peel's last year."""

    def refit(last_year: int) -> Trajectories | None:
        beliefs = beliefs_of(settings)
        if (beliefs.intermediate_year or 0) > last_year:
            beliefs = replace(beliefs, intermediate_year=None, intermediate_depletion=None)
        fit = _short_fit(settings, series, beliefs, last_year)
        return _trajectories(fit) if fit.posterior.converged else None

    return peel_back(
        refit, series.last_year, min(settings.retrospective_peels, _most_peels(series))
    )


def _trajectories(fit: Fit) -> Trajectories:
    years = fit.series.years.tolist()
    return {
        name: dict(zip(years, np.median(fit.yearly[name], axis=0).tolist(), strict=True))
        for name in _PEELED
    }


def _weigh_catch_prior(settings: Settings, fit: Fit, remarks: Remarks) -> Row:
    """Fits again with the catch-based prior wider, unless the settings replace that prior."""
    beliefs = beliefs_of(settings)
    if beliefs.carrying_capacity:
        return {}
    log_sd = beliefs.msy_log_sd + _WIDER_BY_LOG_SD
    wider = _short_fit(settings, fit.series, replace(beliefs, msy_log_sd=log_sd))
    if not wider.posterior.converged:
        remarks.warnings.append(
            "MSY may rest on a guess from the largest catches: with that prior wider, the fit does"
            " not converge. Give 'carrying_capacity' if you know it."
        )
        return {}
    weight = prior_weight(fit.overall["msy"], wider.overall["msy"])
    median, lower, upper = np.quantile(wider.overall["msy"], rows.MEDIAN_AND_LIMITS).tolist()
    if weight > _MOST_PRIOR_WEIGHT:
        remarks.warnings.append(
            f"MSY rests mostly on a guess from the largest catches (weight {weight:.2f}). With"
            f" 'msy_log_sd: {log_sd:g}' it is {median:,.0f} {settings.catch_unit} ({lower:,.0f} to"
            f" {upper:,.0f}). Give 'carrying_capacity' if you know it."
        )
    return {"msy_prior_weight": weight, "msy_under_wider_prior": median}


def _add_cautions(remarks: Remarks, priors: list[Row], diagnostics: Row, peels: list[Peel]) -> None:
    wide = [
        row["year"] for row in priors if (row["label"], row["origin"]) == ("depletion", "default")
    ]
    if wide:
        remarks.notes.append(
            f"No depletion range was given for {year_ranges(wide)}, so {WIDE_DEPLETION[0]:g} to"
            f" {WIDE_DEPLETION[1]:g} was used; CMSY++ would have chosen one from the catch."
        )
    conflicts = [
        " in ".join(str(part) for part in (row["label"], row["year"]) if part)
        for row in priors
        if row["origin"] == "settings"
        and not row["prior_lower"] <= row["posterior_median"] <= row["prior_upper"]
    ]
    if conflicts:
        remarks.warnings.append(
            f"The estimate is outside its prior's range for {', '.join(conflicts)}."
        )
    if diagnostics["passes_runs_test"] is False:
        remarks.warnings.append(
            f"The index's residuals are not random (runs test, p {diagnostics['runs_test_p']:.2g})."
        )
    if failed := [peel.last_year for peel in peels if peel.trajectories is None]:
        remarks.warnings.append(
            f"The peel to {year_ranges(failed)} did not converge, so there is no Mohn's rho."
        )


def _at_the_floor(b_bmsy: Mapping[int, float]) -> list[str]:
    years = [year for year, value in b_bmsy.items() if value / 2 < _NEAR_THE_FLOOR]
    if not years:
        return []
    return [
        f"In {year_ranges(years)} the stock is near 1.1% of K, the least that the model allows. It"
        " may be far smaller, and F far higher, than the estimates and their intervals say."
    ]


def _why_it_failed(fit: Fit) -> str:
    return (
        f"The chains had not converged after {fit.posterior.iterations:,} iterations:"
        f" {'; '.join(fit.posterior.problems[:_PROBLEMS_SHOWN])}.\nUsually the priors contradict"
        " the index, so that two histories of the stock fit.\nCheck the depletion ranges against"
        " the index's trend, and the unit of a biomass index; or narrow the ranges you are sure of."
    )


def _summary(
    settings: Settings, fit: Fit, diagnostics: Row, priors: list[Row], remarks: Remarks
) -> Row:
    ranges = [
        {name: row[name] for name in ("label", "year", "range_low", "range_high", "origin")}
        for row in priors
        if row["range_low"] is not None
    ]
    priors_used = {
        "priors": ranges,
        "msy_guess": fit.priors.msy_guess,
        "r_k_correlation": fit.priors.r_k_correlation,
    }
    assumptions = [
        {
            "name": f"depletion_{row['year']}_prior_{end}",
            "age": None,
            "value": row[f"range_{end}"],
            "unit": "share_of_carrying_capacity",
            "basis": "A wide default, as the settings give no range",
        }
        for row in ranges
        if row["origin"] == "default"
        for end in ("low", "high")
    ]
    failure = None if fit.posterior.converged else _why_it_failed(fit)
    years = fit.series.years.tolist()
    account = account_of(settings, years, remarks, diagnostics | priors_used, failure)
    return account | {"assumptions_used": json.dumps(assumptions)}
