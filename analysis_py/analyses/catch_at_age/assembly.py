"""Settings and data as the problem that is minimised."""

from dataclasses import dataclass

import numpy as np

from analysis_py.analyses.catch_at_age import cohorts, effects
from analysis_py.analyses.catch_at_age.builder import Builder, Weights
from analysis_py.analyses.catch_at_age.data import Data, Series
from analysis_py.analyses.catch_at_age.reported import reporting
from analysis_py.analyses.catch_at_age.selectivity import selectivity_inputs
from analysis_py.analyses.catch_at_age.sources import DIRICHLET, LOGISTIC_NORMAL, Source, sources_of
from analysis_py.analyses.catch_at_age.starts import unfished_spawners_per_recruit
from analysis_py.errors import DataError
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age import arrays
from analysis_py.science.catch_at_age.linear import Label, Linear
from analysis_py.science.catch_at_age.marginal import MarginalProblem
from analysis_py.science.catch_at_age.problem import Problem
from analysis_py.settings.catch_at_age import Settings

# Several recruit indices are padded to a multiple of this, so that like stocks share a compilation.
_INDICES_PER_SHAPE = 4
# Their Hessian is dense, so memory grows with the square of their number, and time with its cube.
_MOST_RANDOM_EFFECTS = 4000


@dataclass(frozen=True)
class Model:
    settings: Settings
    data: Data
    weights: Weights
    problem: Problem
    sources: list[Source]
    log_catchability: dict[str, Linear]
    values_behind: dict[Label, int]


def assemble(
    settings: Settings, data: Data, weights: Weights, *, use_given_starts: bool = True
) -> Model:
    steepness = settings.recruitment.steepness
    has_curve = steepness.estimate or steepness.start != 1
    needs_spawners = has_curve or settings.recruitment.unfished_is == "spawning_biomass"
    if needs_spawners and not unfished_spawners_per_recruit(data) > 0:
        raise DataError("These settings of recruitment need spawners, but no age is mature.")
    build = Builder(settings, data, weights, use_given_starts)
    count, recruitment, initial = len(build.years), settings.recruitment, settings.initial_abundance
    recruits, state = cohorts.recruits(build), cohorts.states(build)
    by_fleet = {each.landings.name: effects.fleet_effect(build, each) for each in data.fleets}
    by_survey = {each.series.name: effects.survey_effect(build, each) for each in data.surveys}
    used = {each.landings.name: each.is_open for each in data.fleets}
    used |= {each.series.name: each.series.is_weighed for each in data.surveys}
    selectivity, forms = selectivity_inputs(build, used)
    indices = [cohorts.index_inputs(build, each) for each in data.indices]
    if len(indices) > 1:
        indices += [(Linear.of(np.zeros(count)),) * 2] * (-len(indices) % _INDICES_PER_SHAPE)

    sources = sources_of(build)
    dispersions = [each.log_dispersion.spread(count) for each in sources if each.log_dispersion]
    needs_unfished = has_curve or recruitment.add_log_expected or initial.prior == "equilibrium"
    layout = arrays.Layout(
        ages=len(data.grid.ages),
        fleets=len(data.fleets),
        surveys=len(data.surveys),
        selectivity_slots=len(selectivity) // len(used),
        recruit_indices=len(indices),
        needs_unfished_recruits=needs_unfished,
        has_stock_recruit_curve=has_curve,
        dispersions=len(dispersions),
    )
    inputs = arrays.Inputs(
        state=state,
        recruits=[recruits.by_year],
        effect=[*(log_f for log_f, _ in by_fleet.values()), *by_survey.values()],
        selectivity=selectivity,
        index_catchability=[level for level, _ in indices],
        index_power=[power for _, power in indices],
        unfished_recruits=[recruits.unfished.spread(count)] * needs_unfished,
        steepness=[recruits.steepness.spread(count)] * has_curve,
        dispersion=dispersions,
    )
    years = _years(build, layout, sources, forms)
    catchability = {name: log_q for name, (_, log_q) in by_fleet.items() if log_q is not None}
    if build.has_random_effects:
        _check_count(len(build.parameters.random))
    kind = MarginalProblem if build.has_random_effects else Problem
    problem = kind(layout, build.parameters, inputs, years, reporting(settings, data))
    observed = [each for each in sources if each.in_years.any()]
    return Model(
        settings, data, weights, problem, observed, catchability | by_survey, build.values_behind
    )


def _check_count(random_effects: int) -> None:
    if not random_effects:
        raise DataError("A fit with random effects needs some. Let recruitment have deviations.")
    if random_effects > _MOST_RANDOM_EFFECTS:
        raise DataError(
            f"These settings have {random_effects:,} random effects, and a fit can take"
            f" {_MOST_RANDOM_EFFECTS:,}. Use fewer years or ages, or drop survival or a"
            " selectivity's deviations."
        )


def _lognormal(sources: list[Source], term: str, shape: tuple[int, ...]) -> arrays.Lognormal:
    log_observed, precision, offset = np.zeros((3, *shape))
    for each in (source for source in sources if source.term == term):
        seen = np.isfinite(each.observed)
        sd = each.spread if seen.ndim == 1 else each.spread[:, None]
        log_observed[:, each.column] = np.log(np.where(seen, each.observed + each.offset, 1.0))
        precision[:, each.column] = seen * each.weight / np.where(seen, sd, 1.0) ** 2
        offset[:, each.column] = each.offset
    return arrays.Lognormal(log_observed, precision, offset)


def _years(
    build: Builder, layout: arrays.Layout, sources: list[Source], forms: np.ndarray
) -> arrays.Year:
    settings, data, series = build.settings, build.data, build.data.series
    count, terms = len(build.years), {source.term for source in sources}
    by_age = (count, len(series), layout.ages)
    is_fitted = np.arange(count) < data.fitted_years

    def every_year(values: object, dtype: type = float) -> np.ndarray:
        return np.repeat(np.asarray(values, dtype)[None], count, axis=0)

    counts = np.zeros(by_age)
    for each in (source for source in sources if source.term == "composition"):
        counts[:, each.column] = np.nan_to_num(each.observed) * each.spread[:, None] * each.weight
    estimating = [source for source in sources if source.estimated]
    widths = {"mean_age": layout.fleets, "recruit_index": layout.recruit_indices}
    dispersions = {
        each.term: np.zeros((count, widths.get(each.term, len(series)), len(estimating)))
        for each in estimating
    }
    for position, each in enumerate(estimating):
        dispersions[each.term][:, each.column, position] = 1.0

    def has_parameter(name: str) -> np.ndarray | None:
        columns = [each.column for each in estimating if each.estimated == name]
        return every_year(np.isin(range(len(series)), columns), bool) if columns else None

    timings = [survey.settings.timing for survey in data.surveys]
    landed, dead = _fates(build)
    recruitment = settings.recruitment
    return arrays.Year(
        is_first=np.arange(count) == 0,
        natural_mortality=data.biology.natural_mortality,
        fecundity=data.biology.fecundity,
        spawning_time=data.biology.spawning_time,
        log_unfished_spawners_per_recruit=every_year(
            np.log(unfished_spawners_per_recruit(data) or 1.0)
        ),
        log_typical_recruits=every_year(np.log(build.starts.abundance[0])),
        selectivity_form=forms if (forms != arrays.BY_AGE).any() else None,
        survey_timing=every_year([0.0 if each == "mean" else each for each in timings]),
        survey_sees_mean=every_year([each == "mean" for each in timings], bool),
        landed_share=landed,
        dead_discard_share=dead,
        total_weights=np.stack([each.total_weights for each in series], axis=1),
        totals=_lognormal(sources, "total", by_age[:2]),
        age_groups=_age_groups(series),
        counts=counts if "composition" in terms else None,
        at_age=_lognormal(sources, "at_age", by_age) if "at_age" in terms else None,
        true_ages=every_year(data.grid.ages),
        mean_age=_lognormal(sources, "mean_age", (count, layout.fleets))
        if "mean_age" in terms
        else None,
        recruit_indices=_lognormal(sources, "recruit_index", (count, layout.recruit_indices)),
        initial_prior=_initial_prior(settings, count),
        log_expected_recruits_weight=is_fitted * recruitment.weight
        if recruitment.add_log_expected and recruitment.deviations
        else None,
        highest_fishing_mortality=np.where(is_fitted, settings.highest_f, 1e9)
        if settings.highest_f
        else None,
        dispersions=dispersions or None,
        is_dirichlet=has_parameter(DIRICHLET),
        is_logistic_normal=has_parameter(LOGISTIC_NORMAL),
    )


def _age_groups(series: list[Series]) -> arrays.AgeGroups:
    plus_cell = np.stack([each.samples.plus_cell for each in series], axis=1)[..., None]
    weights = [
        each.in_range * each.weights ** (each.composition.measure == "weight") for each in series
    ]
    ages = np.arange(len(series[0].in_range))
    return arrays.AgeGroups(
        weights=np.stack(weights, axis=1),
        is_cell=np.stack([np.isfinite(each.samples.values) for each in series], axis=1) * 1.0,
        is_plus_cell=ages == plus_cell,
        is_in_plus_cell=(ages >= plus_cell) * 1.0,
    )


def _fates(build: Builder) -> tuple[Floats | None, Floats | None]:
    """The shares of the fish caught that are landed, and that are released and die."""
    fleets, grid = [fleet.settings for fleet in build.data.fleets], build.data.grid
    if not any(fleet.discards for fleet in fleets):
        return None, None
    released, dead = np.zeros((2, len(grid.years), len(fleets), len(grid.ages)))
    as_of = np.minimum(np.arange(len(grid.years)), build.data.fitted_years - 1)
    for column, fleet in enumerate(fleets):
        if fleet.discards:
            released[:, column] = grid.stepped_at_age(fleet.discards.released)[as_of]
            dead[:, column] = released[:, column] * fleet.discards.release_mortality
    return 1 - released, dead


def _initial_prior(settings: Settings, count: int) -> arrays.InitialPrior | None:
    given = settings.initial_abundance
    if given.prior not in ("equilibrium", "start") or not given.estimate or not given.weight:
        return None
    weight = given.weight * (np.arange(count) == 0)
    return arrays.InitialPrior(
        is_equilibrium=np.full(count, given.prior == "equilibrium"),
        log_centre=np.tile(np.log(given.start or np.ones(len(settings.model_ages))), (count, 1)),
        precision=weight / given.sd**2,
        log_expected_weight=weight * given.add_log_expected,
    )
