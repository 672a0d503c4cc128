"""The tables of stock-recruit fits, per-recruit curves and reference points."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from analysis_py.analyses.advice.outlook import Outlook, listed
from analysis_py.analyses.advice.productivity import (
    MODELS,
    PRINTED_RICKER,
    SIMPLE_RICKER,
    Productivity,
)
from analysis_py.schemas import Row
from analysis_py.science.reference_points import (
    equilibrium,
    f_0_1,
    per_recruit,
    spawning_potential_ratio,
)
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import CurveFit
from analysis_py.science.stock_recruit.intervals import reference_point_intervals
from analysis_py.settings.policy import Policy

TableRows = Iterator[tuple[str, Row]]

_F_GRID = np.arange(151) / 50
_CURVE_POINTS = 40


def productivity_rows(
    outlook: Outlook, productivity: Productivity, in_force: Policy | None
) -> TableRows:
    wanted, corrected = SIMPLE_RICKER, False
    if in_force:
        wanted, corrected = in_force.stock_recruit_model, in_force.bias_correct_alpha
    chosen = productivity.choose(outlook, wanted)
    curves = {PRINTED_RICKER: outlook.printed_curve} if outlook.printed_curve else {}
    for model in MODELS:
        if fit := productivity.fit(outlook, model):
            yield from _fit_rows(outlook, model, fit, productivity.assumptions(outlook, model))
            if fit.checks.passed:
                curves[model] = fit.curve

    schedule = outlook.forecast.schedule
    common = {
        "f_0_1": f_0_1(schedule),
        "spawning_scale": outlook.spawning_scale,
        "assumptions_used": listed(
            outlook.catch_assumptions, outlook.weight_assumptions, outlook.spawning_assumptions
        ),
    }
    if chosen.curve is None:
        yield "reference_points", {**common, "is_default": True}
    for model, curve in curves.items():
        for correct in (False, True) if curve.log_sd else (False,):
            points = productivity.points(outlook, curve, correct)
            is_default = model == chosen.model and (correct == corrected or not curve.log_sd)
            fit = productivity.fit(outlook, model) if is_default and model in MODELS else None
            yield (
                "reference_points",
                {
                    **common,
                    "stock_recruit_model": model,
                    "bias_correct_alpha": correct,
                    "is_default": is_default,
                    "f_msy": points.f_msy,
                    "ssb0_kg": points.ssb0,
                    "b_msy_kg": points.b_msy,
                    "msy_kg": points.msy,
                    **(_intervals(outlook, fit, corrected=correct) if fit else {}),
                },
            )
    default = chosen.curve.bias_corrected() if chosen.curve and corrected else chosen.curve
    yield from _per_recruit_rows(outlook, default)


def _intervals(outlook: Outlook, fit: CurveFit, *, corrected: bool) -> Row:
    """An end that the data do not bound is left null."""
    ends = reference_point_intervals(outlook.forecast.schedule, fit, bias_corrected=corrected)
    return {
        name: value
        for end, points in zip(("lower", "upper"), ends, strict=True)
        for name, value in (
            (f"f_msy_{end}", points.f_msy),
            (f"ssb0_{end}_kg", points.ssb0),
            (f"b_msy_{end}_kg", points.b_msy),
        )
        if np.isfinite(value)
    }


def _fit_rows(outlook: Outlook, model: str, fit: CurveFit, assumed: list[Row]) -> TableRows:
    pairs, key = outlook.pairs(), {"stock_recruit_model": model}
    passed = fit.checks.passed
    yield (
        "stock_recruit_fits",
        {
            **key,
            **asdict(fit.checks),
            "year_classes": len(pairs.ssb),
            "aic": fit.aic,
            "passes_checks": passed,
            "message": " ".join(fit.checks.problems) or None,
            "assumptions_used": listed(outlook.spawning_assumptions, assumed),
        },
    )
    for year_class, ssb, recruits, fitted in zip(
        pairs.year_class, pairs.ssb, pairs.recruits, fit.fitted, strict=True
    ):
        point = {"year_class": year_class, "ssb_kg": ssb, "recruits": recruits}
        yield "stock_recruit_points", {**key, **point, "fitted": fitted if passed else None}
    if not passed:
        return
    for name, (estimate, sd) in fit.estimates.items():
        yield "stock_recruit_parameters", {**key, "parameter": name, "estimate": estimate, "sd": sd}
    grid = np.linspace(0, 1.1 * pairs.ssb.max(), _CURVE_POINTS + 1)
    for ssb, recruits in zip(grid, fit.curve.recruits(grid), strict=True):
        yield "stock_recruit_curves", {**key, "ssb_kg": ssb, "recruits": recruits}


def _per_recruit_rows(outlook: Outlook, curve: Curve | None) -> TableRows:
    schedule = outlook.forecast.schedule
    yields, spawners = per_recruit(schedule, _F_GRID)
    columns = {
        "f": _F_GRID,
        "yield_per_recruit_kg": yields,
        "ssb_per_recruit_kg": spawners,
        "spawning_potential_ratio": spawning_potential_ratio(schedule, _F_GRID),
    }
    if curve:
        columns["equilibrium_yield_kg"], columns["equilibrium_ssb_kg"] = equilibrium(
            schedule, curve, _F_GRID
        )
    yield from rows_of("per_recruit_curves", columns)


def rows_of(table: str, columns: Row) -> TableRows:
    """Rows from columns, of which any may be a single value for all rows."""
    arrays = np.broadcast_arrays(*map(np.asarray, columns.values()))
    for values in zip(*(each.tolist() for each in arrays), strict=True):
        yield table, dict(zip(columns, values, strict=True))
