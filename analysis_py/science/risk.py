"""Projects a stock under control rules, with recruitment, starting and assessment error.

All rules meet the same random numbers, so their differences are the rules' own.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from typing import Literal

import numpy as np

from analysis_py.science.arrays import Floats, Integers
from analysis_py.science.bisection import largest_where
from analysis_py.science.harvest_policy import (
    ControlRule,
    Forecast,
    f_within_risk,
    is_lowered_by_p_star,
    probability_below,
    tac_at_rah,
)
from analysis_py.science.population import survivors
from analysis_py.science.reference_points import (
    HIGHEST_F,
    ReferencePoints,
    Schedule,
    per_recruit,
    reference_points,
)
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import Pairs, RickerSums

Array = Floats  # a public name of the first release

Noise = Literal["normal", "lognormal", "resampled"]
# Each measure is an array of runs by years.
Outcome = dict[str, np.ndarray]

RUNS_PER_TASK = 2500
# A normal deviation can take more fish than there are; this share of them is always left.
_LEAST_SHARE = 0.01
_HALVINGS = 24
# Log of the recruits that one recruit leaves, unfished, at low abundance.
_LOG_GROWTH = np.linspace(0, 10, 1001)[1:]


@dataclass(frozen=True)
class World:
    """The true stock. `past_ssb` is that of the years that bred the year classes not yet recruited.

    It has one value for each year of the age at recruitment, ending the year before the start.
    `next_recruits` is a forecast that takes the curve's place in the second year. Start error is
    normal (`start_cv`), or lognormal with `start_covariance`, of the ages and then that forecast.
    `noise_size` is an SD in fish, an SD of logs, or the factors to draw from.
    `harvest_per_fish` turns a catch at age into the unit of the TAC. Each year's youngest fish
    join `pairs` once they have been fished, or at once if `pairs_hold_start`: then those of the
    start year are among them already.
    """

    abundance: Floats
    schedule: Schedule
    harvest_per_fish: Floats
    past_ssb: Floats
    curve: Curve
    noise: Noise
    noise_size: Floats
    start_cv: float = 0.0
    start_covariance: Floats | None = None
    next_recruits: float | None = None
    assessment_cv: float = 0.0
    previous_tac: float = np.nan
    pairs: Pairs | None = None
    pairs_hold_start: bool = False


@dataclass(frozen=True)
class Scenario:
    """A rule, and the reference points that managers hold at the start."""

    rule: ControlRule
    points: ReferencePoints = field(default_factory=ReferencePoints)


@dataclass(frozen=True)
class _Draws:
    start: Floats
    next_recruits: Floats
    recruitment: Floats
    assessment: Floats


def simulate(
    world: World,
    scenarios: Sequence[Scenario],
    *,
    years: int,
    runs: int,
    seed: int,
    mapper: Callable[..., Iterable[list[Outcome]]] = map,
) -> list[Outcome]:
    """One outcome for each scenario, from the start year on.

    Each batch of runs has a random stream of its own, so `mapper` may run it anywhere.
    """
    refit = _Refit.of(world.schedule) if any(each.rule.reestimate for each in scenarios) else None
    sizes = [min(RUNS_PER_TASK, runs - done) for done in range(0, runs, RUNS_PER_TASK)]
    tasks = list(zip(sizes, np.random.SeedSequence(seed).spawn(len(sizes)), strict=True))
    batches = list(mapper(partial(_batch, world, scenarios, refit, years), tasks))
    return [
        {name: np.concatenate([batch[n].pop(name) for batch in batches]) for name in list(first)}
        for n, first in enumerate(batches[0])
    ]


@dataclass(frozen=True)
class _Refit:
    """A Ricker curve's Fmsy and beta x Bmsy depend on alpha alone, so one table serves all runs."""

    unfished_ssb_per_recruit: Floats
    table: ReferencePoints

    @classmethod
    def of(cls, schedule: Schedule) -> "_Refit":
        unfished = per_recruit(schedule, 0.0)[1]
        curves = Curve("ricker", (_LOG_GROWTH - np.log(unfished))[:, None], 1.0)
        return cls(unfished, reference_points(schedule, curves))

    def points(self, curve: Curve, before: ReferencePoints) -> ReferencePoints:
        """A run whose curve gives no Fmsy keeps the points that it had."""
        growth = curve.log_alpha + np.log(self.unfished_ssb_per_recruit)
        f_msy, crowding = (
            np.interp(growth, _LOG_GROWTH, column, np.nan, np.nan)
            for column in (self.table.f_msy, self.table.b_msy)
        )
        usable = np.isfinite(f_msy) & (curve.beta > 0)
        return ReferencePoints(
            np.where(usable, growth / curve.beta, before.ssb0),
            np.where(usable, f_msy, before.f_msy),
            np.where(usable, crowding / curve.beta, before.b_msy),
        )


def _batch(
    world: World,
    scenarios: Sequence[Scenario],
    refit: _Refit | None,
    years: int,
    task: tuple[int, np.random.SeedSequence],
) -> list[Outcome]:
    runs, stream = task
    draws = _draw(world, years, runs, np.random.default_rng(stream))
    return [_project(world, each, refit, draws) for each in scenarios]


def _draw(world: World, years: int, runs: int, random: np.random.Generator) -> _Draws:
    start = np.append(world.abundance, world.next_recruits or 0.0)
    deviates = random.standard_normal((runs, len(start)))
    if world.start_covariance is None:
        factors = np.maximum(1 + world.start_cv * deviates, _LEAST_SHARE)
    else:
        scale = np.where(start > 0, start, np.inf)
        sizes, axes = np.linalg.eigh(world.start_covariance / np.outer(scale, scale))
        root = (axes * np.sqrt(np.maximum(sizes, 0))) @ axes.T
        factors = np.exp(np.einsum("ra,ab->rb", deviates, root))
    if world.noise == "resampled":
        recruitment = random.choice(world.noise_size, (years, runs))
    else:
        recruitment = world.noise_size * random.standard_normal((years, runs))
    assessment = np.exp(_log_sd(world.assessment_cv) * random.standard_normal((years, runs)))
    factor_or_fish = np.exp(recruitment) if world.noise == "lognormal" else recruitment
    drawn = start * factors
    return _Draws(drawn[:, :-1].copy(), drawn[:, -1], factor_or_fish, assessment)


def _project(world: World, scenario: Scenario, refit: _Refit | None, draws: _Draws) -> Outcome:
    rule, points, schedule = scenario.rule, scenario.points, world.schedule
    abundance, tac = draws.start, np.asarray(world.previous_tac)
    sums = _sums(world.pairs) if rule.reestimate and world.pairs else None
    lag, spawners = len(world.past_ssb), list(world.past_ssb)
    f = np.zeros(len(abundance))
    record: list[Outcome] = []
    for noise, error in zip(draws.recruitment, draws.assessment, strict=True):
        is_forecast = not record and world.next_recruits is not None
        # Next year's youngest may not be spawned yet; then managers reckon with last year's F.
        parents = spawners[1 - lag] if lag > 1 else schedule.ssb(abundance, f)
        expected = world.next_recruits if is_forecast else world.curve.recruits(parents)
        stock = Forecast(abundance, schedule, expected)
        target, f, cause, tac = _manage(world, rule, points, stock, error, tac)

        ssb, mortality = schedule.ssb(abundance, f), schedule.mortality(f)[1]
        spawners.append(ssb)
        parents = spawners[-lag] if lag else stock.next_ssb(f)
        recruits = draws.next_recruits if is_forecast else _recruits(world, parents, noise)
        older = survivors(abundance, mortality)
        alive, youngest_alive = older.sum(-1), abundance[:, 0] * np.exp(-mortality[:, 0])
        total, total_older = abundance.sum(-1), abundance[:, 1:].sum(-1)
        record.append(
            {
                "abundance": total,
                "older_abundance": total_older,
                "spawning_biomass": ssb,
                "target_f": target,
                "fishing_mortality": f,
                "harvest": _harvest(world, stock, f),
                "survival": alive / total,
                "older_survival": (alive - youngest_alive) / total_older,
                "is_f_lowered": is_lowered_by_p_star(cause),
            }
        )
        newest = (parents, recruits)
        if not world.pairs_hold_start:
            newest = (spawners[-1 - lag], abundance[:, 0])
        abundance = np.column_stack([recruits, older])
        if sums and refit:
            sums = sums.adding(*newest)
            curve = sums.curve()
            points = refit.points(
                curve.bias_corrected() if rule.bias_correct_alpha else curve, points
            )
    return {name: np.column_stack([year[name] for year in record]) for name in record[0]}


def _manage(
    world: World,
    rule: ControlRule,
    points: ReferencePoints,
    stock: Forecast,
    error: Floats,
    previous_tac: Floats,
) -> tuple[Floats, Floats, Integers, Floats]:
    """The target F, the F that taking the whole TAC really costs, what set F, and the TAC."""
    seen = replace(stock, abundance=stock.abundance * error[:, None])
    target = rule.target_f(seen.abundance.sum(-1), points)
    limit, log_sd = rule.limit(points), _log_sd(world.assessment_cv)
    f, cause = f_within_risk(
        target, lambda f: probability_below(limit, seen.next_ssb(f), log_sd), rule.p_star, _HALVINGS
    )
    if world.assessment_cv == 0 and rule.max_tac_change is None:
        return target, f, cause, previous_tac
    tac = tac_at_rah(rule, _harvest(world, seen, f), previous_tac, cause)
    f = largest_where(lambda f: _harvest(world, stock, f) <= tac, 0.0, HIGHEST_F, _HALVINGS)
    return target, f, cause, tac


def _harvest(world: World, stock: Forecast, f: Floats) -> Floats:
    return np.einsum("ra,a->r", stock.catch(f), world.harvest_per_fish)


def _recruits(world: World, parents: Floats, noise: Floats) -> Floats:
    expected = world.curve.recruits(parents)
    if world.noise == "normal":
        return np.maximum(expected + noise, _LEAST_SHARE * expected)
    return expected * noise


def _sums(pairs: Pairs) -> RickerSums:
    history = zip(pairs.ssb, pairs.recruits, strict=True)
    return reduce(lambda sums, pair: sums.adding(*pair), history, RickerSums())


def _log_sd(cv: float) -> float:
    return float(np.sqrt(np.log1p(cv**2)))
