"""Each fleet's log fishing mortality and each survey's log catchability, by year."""

from dataclasses import replace

import numpy as np

from analysis_py.analyses.catch_at_age.builder import DEVIATION_BOUNDS, WIDE_LOG_BOUNDS, Builder
from analysis_py.analyses.catch_at_age.data import FleetData, SurveyData, block_of
from analysis_py.analyses.catch_at_age.starts import typical
from analysis_py.analyses.catch_at_age.variances import Spread, known, penalise
from analysis_py.science.arrays import Floats, Mask
from analysis_py.science.catch_at_age.arrays import LOG_OF_ZERO
from analysis_py.science.catch_at_age.linear import Label, Linear, Penalty
from analysis_py.settings.catch_at_age_parts import ESTIMATE, Catchability

MOST_F = 30.0
_LOG_F_BOUNDS = (-35.0, float(np.log(MOST_F)))
# ASAP's, which its results depend on where a fleet has no catch in the first year.
_FIRST_LOG_F_BOUNDS = (-15.0, 2.0)
_HIGHEST_START = 1.0
_START_OF_ZERO = 1e-4
# Too slack to move any F that the data determine; it settles those within a run of zeros.
_TIE_BREAK_SD = 100.0
# Rounding in the levels of a walk with steps this small would swamp the gradient, so its steps are
# the parameters. ASAP's users make such a walk to hold one series constant while another varies.
_STIFF_SD = 1e-3


def survey_effect(build: Builder, survey: SurveyData) -> Linear:
    series = survey.series
    start = typical(build.starts.effect(series), 1.0)
    return catchability(build, series.name, survey.settings.catchability, series.is_measured, start)


def catchability(
    build: Builder, name: str, settings: Catchability, measured: Mask, own_start: float
) -> Linear:
    """Has a level for each block or year with a measurement, held until the next."""
    years = build.years[measured]
    if not len(years):
        return Linear.of(np.full(len(build.years), np.log(own_start)))
    if settings.form == "random_walk":
        firsts = years
    else:
        changes = settings.changes if settings.form == "blocks" else []
        firsts = years[np.unique(block_of(years, [0, *changes]), return_index=True)[1]]
    labels = [Label("catchability", name, year) for year in firsts.tolist()]
    first_label = labels[0] if len(labels) > 1 else Label("catchability", name)
    first = build.log_parameter(first_label, settings.first, own_start)
    start = np.log(build.start_of(settings.first, own_start) or own_start)
    # Steps that sum to zero end where they began.
    returns = settings.form == "random_walk" and settings.sum_to_zero and len(firsts) > 1
    moving = slice(1, -1 if returns else None)
    if settings.form == "random_walk" and _is_stiff(settings.sd, settings.weight):
        labels = [Label("catchability_step", name, year) for year in firsts[moving].tolist()]
        later = first.spread(len(labels)) + _steps(build, labels, 0.0).running_total()
    else:
        later = build.parameters.add(labels[moving], start, WIDE_LOG_BOUNDS)
    levels = Linear.join([first, later, first] if returns else [first, later])
    if settings.form == "random_walk":
        sd = known(settings.sd) * np.sqrt(np.diff(firsts) if settings.step == "year" else 1.0)
        steps = levels[1:] - levels[:-1]
        walk = Penalty(name, "catchability_step", steps, sd, settings.weight, firsts[1:])
        if _add_random(build, walk, "catchability", settings.sd):
            # Were its first level a fixed parameter, the walk's SD would too often come out as 0.
            build.integrate(levels)
            build.parameters.diffuse += [] if settings.first.prior_sd else first.involved()
    return levels[block_of(build.years, firsts)]


def _add_random(
    build: Builder, penalty: Penalty, name: str, sd: float | str, sampling: Floats | float = 0.0
) -> bool:
    """Adds the penalty, with its SD if that is estimated. Says if it is one of random effects."""
    values = len(penalty.deviations) * (penalty.weight > 0)
    spread = Spread.of(build, name, penalty.series, values, sd)
    penalise(build, penalty, replace(spread, sampling_variance=sampling))
    return build.has_random_effects and values > 0


def _is_stiff(sd: float | str | None, weight: float) -> bool:
    return sd is not None and known(sd) < _STIFF_SD * np.sqrt(weight)


def _steps(build: Builder, labels: list[Label], start: Floats | float) -> Linear:
    return build.parameters.add(labels, start, DEVIATION_BOUNDS)


def unknown_years(fleet: FleetData) -> Mask:
    """Those in which the fleet fished, but neither its harvest nor its effort is known."""
    return fleet.is_open & ~fleet.landings.is_measured & np.isnan(fleet.effort)


def fleet_effect(build: Builder, fleet: FleetData) -> tuple[Linear, Linear | None]:
    """Log F, which after the last year stays as it was, and log catchability if there is effort."""
    name, settings = fleet.landings.name, fleet.settings.fishing_mortality
    rough = np.minimum(build.starts.effect(fleet.landings), _HIGHEST_START)
    rough = np.where(np.isnan(rough), typical(rough, 0.1), rough)
    log_f = Linear.of(np.full(len(build.years), LOG_OF_ZERO))

    tied = fleet.is_open & np.isfinite(fleet.effort)
    log_q = None
    if tied.any():
        start = typical(rough / fleet.effort, 1.0)
        log_q = catchability(build, name, fleet.settings.catchability, tied, start)
        log_f = log_f.with_rows(np.flatnonzero(tied), _from_effort(build, fleet, log_q, tied))
    free = np.flatnonzero(fleet.is_open & ~tied)
    if len(free):
        log_f = log_f.with_rows(free, _free(build, fleet, free, rough))

    fished = np.flatnonzero(fleet.is_open)
    steps, years = log_f[fished[1:]] - log_f[fished[:-1]], build.years[fished[1:]]
    if settings.step_sd and not settings.constant:
        sd = np.asarray(known(settings.step_sd))
        walk = Penalty(name, "f_step", steps, sd, settings.weight, years)
        _add_random(build, walk, "f_step", settings.step_sd)
    elif not settings.constant:
        unknown = unknown_years(fleet)[fished]
        gap = unknown[1:] | unknown[:-1]
        sd = settings.gap_sd * np.sqrt(np.diff(fished)[gap])
        build.parameters.penalise(name, "f_step", steps[gap], sd, 1.0, years[gap])
    return log_f[np.minimum(np.arange(len(log_f)), build.data.fitted_years - 1)], log_q


def _from_effort(build: Builder, fleet: FleetData, log_q: Linear, tied: Mask) -> Linear:
    name, effort, positions = fleet.landings.name, fleet.settings.effort, np.flatnonzero(tied)
    assert effort
    log_f = log_q[positions] + np.log(fleet.effort[positions])
    if effort.sd == 0:
        return log_f
    deviations = build.parameters.add_deviations(
        build.yearly("effort_deviation", name, positions),
        DEVIATION_BOUNDS,
        sum_to_zero=effort.sum_to_zero,
    )
    # A residual is the observed less the fitted, and more F than effort explains is too little.
    weight = build.weight(name, "effort", effort.weight)
    sampling = fleet.effort_variance[positions]
    sd = np.ones(len(sampling)) if effort.sd == ESTIMATE else np.hypot(effort.sd, np.sqrt(sampling))
    penalty = Penalty(name, "effort", -deviations, sd, weight, build.years[tied])
    if _add_random(build, penalty, "effort", effort.sd, sampling):
        build.integrate(deviations)
    return log_f + deviations


def _free(build: Builder, fleet: FleetData, positions: np.ndarray, rough: Floats) -> Linear:
    name, settings = fleet.landings.name, fleet.settings.fishing_mortality
    labels, rough = build.yearly("fishing_mortality", name, positions), rough[positions]
    is_zero = fleet.landings.total[positions] == 0
    bounds = _FIRST_LOG_F_BOUNDS if settings.first.start else _LOG_F_BOUNDS
    if is_zero.any() and not settings.constant:
        rough = np.where(is_zero, rough * _START_OF_ZERO, rough)
    first = build.log_parameter(labels[0], settings.first, rough[0], bounds)
    if settings.constant:
        return first.spread(len(positions))
    is_stiff = _is_stiff(settings.step_sd, settings.weight)
    is_walked = unknown_years(fleet)[positions[1:]]
    if settings.step_sd:
        is_walked[:] = settings.weight > 0
    if not (is_zero.any() or is_stiff):
        later = build.parameters.add(labels[1:], np.log(rough[1:]), _LOG_F_BOUNDS)
        build.integrate(later[is_walked])
        return Linear.join([first, later])

    # A zero that is fitted pulls F down as far as a step may go, so the steps' bounds matter.
    rough[0] = build.start_of(settings.first, rough[0]) or rough[0]
    labels = build.yearly("f_step", name, positions[1:])
    steps = _steps(build, labels, 0.0 if is_stiff else np.diff(np.log(rough)))
    build.integrate(steps[is_walked])
    if not settings.step_sd:
        build.parameters.penalise(name, "f_step_tie_break", steps, _TIE_BREAK_SD, 1.0)
    return Linear.join([first, first + steps.running_total()])
