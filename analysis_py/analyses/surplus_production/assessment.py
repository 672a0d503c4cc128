"""One surplus production assessment: the fit, its peels, and what a reader must be told."""

import json
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import polars as pl

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.surplus_production import rows
from analysis_py.analyses.surplus_production.inputs import StockData
from analysis_py.analyses.surplus_production.prior_rows import prior_rows
from analysis_py.analyses.surplus_production.shapes import RESULTS
from analysis_py.schemas import Row, table_of
from analysis_py.science.retrospective import Peel, Trajectories, mohn_rho, peel_back
from analysis_py.science.surplus_production.fit import Fit, fit_stock
from analysis_py.science.surplus_production.priors import R_BY_RESILIENCE, WIDE_DEPLETION, Beliefs
from analysis_py.science.surplus_production.series import MIN_CATCH_YEARS, MIN_INDEX_YEARS, Series
from analysis_py.settings.surplus_production import Settings

_PEELED = ("b_bmsy", "f_fmsy")
# Only a peel's medians are kept, and they need fewer draws than 95% limits do.
_PEEL_DRAWS_PER_CHAIN, _PEEL_EFFECTIVE_DRAWS = 500, 1000
_PROBLEMS_SHOWN = 3
_NEAR_THE_FLOOR = 0.015


def assess_stock(settings: Settings, data: StockData) -> dict[str, pl.DataFrame]:
    fit = fit_stock(data.series, beliefs_of(settings), seed=settings.seed)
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
        notices = [*data.notices, *_cautions(results["production_priors"], diagnostics, peels)]
        notices += _at_the_floor(full["b_bmsy"])
        if len(peels) < settings.retrospective_peels:
            notices.append(
                f"The series allow {len(peels)} of the {settings.retrospective_peels} peels."
            )
    else:
        notices = [_why_it_failed(fit)]
    results["production_diagnostics"] = [diagnostics]
    results["assessments"] = [
        _summary(settings, fit, diagnostics, results["production_priors"], notices)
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


def _peels(settings: Settings, series: Series) -> list[Peel]:
    """Everything is done again, as in CMSY++, and the end prior moves to the peel's last year."""

    def refit(last_year: int) -> Trajectories | None:
        beliefs = beliefs_of(settings)
        if (beliefs.intermediate_year or 0) > last_year:
            beliefs = replace(beliefs, intermediate_year=None, intermediate_depletion=None)
        fit = fit_stock(
            series.through(last_year),
            beliefs,
            seed=settings.seed,
            draws_per_chain=_PEEL_DRAWS_PER_CHAIN,
            min_effective_draws=_PEEL_EFFECTIVE_DRAWS,
            room_for_years=len(series.catch),
        )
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


def _cautions(priors: list[Row], diagnostics: Row, peels: list[Peel]) -> list[str]:
    cautions = []
    wide = [
        row["year"] for row in priors if (row["label"], row["origin"]) == ("depletion", "default")
    ]
    if wide:
        cautions.append(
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
        cautions.append(f"The estimate is outside its prior's range for {', '.join(conflicts)}.")
    if diagnostics["passes_runs_test"] is False:
        cautions.append(
            f"The index's residuals are not random (runs test, p {diagnostics['runs_test_p']:.2g})."
        )
    if failed := [peel.last_year for peel in peels if peel.trajectories is None]:
        cautions.append(
            f"The peel to {year_ranges(failed)} did not converge, so there is no Mohn's rho."
        )
    return cautions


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
        f" {'; '.join(fit.posterior.problems[:_PROBLEMS_SHOWN])}. Usually the priors contradict"
        " the index, so that two histories of the stock fit. Check the depletion ranges against"
        " the index's trend, and the unit of a biomass index; or narrow the ranges you are sure of."
    )


def _summary(
    settings: Settings, fit: Fit, diagnostics: Row, priors: list[Row], notices: list[str]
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
    return {
        "model": settings.model,
        "first_year": fit.series.first_year,
        "last_year": fit.series.last_year,
        "converged": fit.posterior.converged,
        "is_indicative": settings.indicative,
        "is_simulated": settings.simulated,
        "message": " ".join(notices) or None,
        "caveat": settings.caveat,
        "settings": settings.model_dump_json(),
        "diagnostics": json.dumps(diagnostics | priors_used),
        "assumptions_used": json.dumps(assumptions),
    }
