"""Stock-recruit fits of the outlooks, and the reference points that they give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import get_args

import numpy as np

from analysis_py.analyses.advice.held_f import HeldF, held_f
from analysis_py.analyses.advice.outlook import Outlook
from analysis_py.analyses.biology import assumption
from analysis_py.schemas import Row, Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.reference_points import ReferencePoints, reference_points
from analysis_py.science.stock_recruit.curves import Curve, Form
from analysis_py.science.stock_recruit.fit import (
    FEWEST_PAIRS,
    CurveFit,
    fit_autoregressive_ricker,
    fit_curve,
    fit_hierarchical_ricker,
    fit_state_space_ricker,
)
from analysis_py.settings.policy import CurveName, Policy

MODELS: tuple[str, ...] = get_args(CurveName)
SIMPLE_RICKER = "ricker_lognormal"
PRINTED_RICKER = "ricker_printed"
_FORMS: dict[str, tuple[Form, bool]] = {
    "ricker_lognormal": ("ricker", True),
    "ricker_normal": ("ricker", False),
    "beverton_holt_lognormal": ("beverton_holt", True),
    "beverton_holt_normal": ("beverton_holt", False),
    "gamma": ("gamma", True),
}
_STATE_SPACE = "ricker_state_space"
# What a model that does not apply to every stock needs.
_NEEDS = {
    "ricker_hierarchical": "other stocks with the same stock_recruit_group",
    _STATE_SPACE: "a fit's SDs of recruits, or the assumption recruit_observation_cv",
}
_PRINTED_POINTS = {"ssb0": "unfished_spawning_biomass", "f_msy": "f_msy", "b_msy": "b_msy"}


@dataclass(frozen=True)
class Choice:
    """The curve to use, if any is usable; `note` says why it is not the one asked for."""

    model: str | None
    curve: Curve | None
    note: str | None = None


class Productivity:
    """Fits each model to each outlook once, when it is first asked for.

    Unless `thorough`, a curve need not pass the checks of profiles and jitter.
    """

    def __init__(
        self, outlooks: Sequence[Outlook], tables: Tables, *, thorough: bool = True
    ) -> None:
        self._outlooks, self._tables, self._thorough = outlooks, tables, thorough
        self.fit = cache(self._fit)
        self.points = cache(self._points)
        self._fit_together = cache(
            lambda *group: fit_hierarchical_ricker(
                [each.pairs() for each in group], thorough=thorough
            )
        )

    def choose(self, outlook: Outlook, model: str) -> Choice:
        """That model if it passes every check, or else the simple Ricker curve if that does."""
        if outlook.printed_curve:
            is_alike = model in (SIMPLE_RICKER, "ricker_hierarchical")
            note = f"There is no series to fit {model} to, so the report's Ricker curve is used."
            return Choice(PRINTED_RICKER, outlook.printed_curve, None if is_alike else note)
        if np.isnan(outlook.history.ssb).all():
            return Choice(None, None, "A stock-recruit curve needs maturity and weight at age.")
        if not _has_enough_pairs(outlook):
            return Choice(None, None, f"A stock-recruit curve needs {FEWEST_PAIRS} year classes.")
        fit = self.fit(outlook, model)
        if fit and fit.checks.passed:
            return Choice(model, fit.curve)
        trouble = (
            f"The {model} curve fails its checks. {' '.join(fit.checks.problems)}"
            if fit
            else f"The {model} curve needs {_NEEDS[model]}."
        )
        if model == SIMPLE_RICKER:
            others = [m for m in MODELS if (each := self.fit(outlook, m)) and each.checks.passed]
            passing = f" A stock_recruit_model of {' or '.join(others)} passes." if others else ""
            return Choice(None, None, trouble + passing)
        simple = self.choose(outlook, SIMPLE_RICKER)
        return replace(simple, note=f"{trouble} {simple.note or f'{SIMPLE_RICKER} is used.'}")

    def for_policy(self, outlook: Outlook, policy: Policy) -> tuple[ReferencePoints, Choice]:
        """What a report prints takes the place of what we would compute."""
        printed = {
            name: outlook.printed[label]
            for name, label in _PRINTED_POINTS.items()
            if label in outlook.printed
        }
        needed = set()
        if policy.rule == "fraction_of_fmsy" and not policy.fixed_fmsy:
            needed.add("f_msy")
        if policy.limit_reference:
            needed.add({"ssb0": "ssb0", "bmsy": "b_msy"}[policy.limit_reference])
        if needed <= set(printed):
            return ReferencePoints(**printed), Choice(None, None)
        choice = self.choose(outlook, policy.stock_recruit_model)
        points = self.points(outlook, choice.curve, policy.bias_correct_alpha)
        if choice.curve and any(np.isnan(getattr(points, name)) for name in needed - set(printed)):
            choice = replace(choice, note=f"Yield has no peak on the {choice.model} curve.")
        return replace(points, **printed), choice

    def assumptions(self, outlook: Outlook, model: str) -> list[Row]:
        """Those that stand in for data which the model needs and the outlook lacks."""
        if model != _STATE_SPACE or np.isfinite(_recruit_log_sds(outlook)).all():
            return []
        row = assumption(self._tables, outlook.stock_id, "recruit_observation_cv")
        return [row] if row else []

    def held_f(self, outlook: Outlook, policy: Policy) -> HeldF:
        return held_f(outlook, policy, self._tables["published_estimates"])

    def _points(self, outlook: Outlook, curve: Curve | None, corrected: bool) -> ReferencePoints:
        if curve is None:
            return ReferencePoints()
        return reference_points(
            outlook.forecast.schedule, curve.bias_corrected() if corrected else curve
        )

    def _fit(self, outlook: Outlook, model: str) -> CurveFit | None:
        """None if the model does not apply."""
        if not _has_enough_pairs(outlook):
            return None
        if model in _FORMS:
            form, lognormal = _FORMS[model]
            return fit_curve(outlook.pairs(), form, lognormal=lognormal, thorough=self._thorough)
        if model == "ricker_ar1":
            start = self._assumed(outlook, "stock_recruit_period_start")
            period = None if start is None else int(start)
            return fit_autoregressive_ricker(outlook.pairs(), period, thorough=self._thorough)
        if model == _STATE_SPACE:
            return self._fit_state_space(outlook)
        group = self.group(outlook)
        return self._fit_together(*group)[group.index(outlook)] if len(group) > 1 else None

    def _fit_state_space(self, outlook: Outlook) -> CurveFit | None:
        if assumed := self.assumptions(outlook, _STATE_SPACE):
            log_sd = np.sqrt(np.log1p(assumed[0]["value"] ** 2))
        else:
            log_sd = _recruit_log_sds(outlook)
        if np.isnan(log_sd).any():
            return None
        return fit_state_space_ricker(outlook.pairs(), log_sd, thorough=self._thorough)

    def group(self, outlook: Outlook) -> list[Outlook]:
        """The outlook, and the newest of the same kind for each stock that shares its group."""
        group = self._assumed(outlook, "stock_recruit_group")
        members = {
            other.stock_id: other
            for other in sorted(self._outlooks, key=lambda each: each.year)
            if group is not None
            and other.is_preferred
            and (other.report_id, other.is_simulated) == (outlook.report_id, outlook.is_simulated)
            and self._assumed(other, "stock_recruit_group") == group
            and _has_enough_pairs(other)
        }
        return [each for _, each in sorted((members | {outlook.stock_id: outlook}).items())]

    def _assumed(self, outlook: Outlook, name: str) -> float | None:
        row = assumption(self._tables, outlook.stock_id, name)
        return row["value"] if row else None


def _recruit_log_sds(outlook: Outlook) -> Floats:
    years = outlook.pairs().year_class + outlook.ages[0]
    return np.array([outlook.recruit_log_sds.get(year, np.nan) for year in years])


def _has_enough_pairs(outlook: Outlook) -> bool:
    return len(outlook.pairs().ssb) >= FEWEST_PAIRS
