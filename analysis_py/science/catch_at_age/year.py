"""One year of the population, of what is seen of it, and of the likelihood."""

from functools import partial
from typing import NamedTuple

from analysis_py.jax_setup import jax, jnp
from analysis_py.science import population
from analysis_py.science.catch_at_age import compositions, quantities
from analysis_py.science.catch_at_age.arrays import (
    BY_AGE,
    DOUBLE_LOGISTIC,
    Array,
    Inputs,
    Layout,
    Lognormal,
    Reporting,
    Year,
)

# Added before a logarithm, so that an exact zero has derivatives.
_TRACE = 1e-60
_LEAST_PROPORTION = 1e-15
_CAP_PRECISION = 2000.0


class Stock(NamedTuple):
    inputs: Inputs
    selectivity: Array
    exposure: Array  # by gear and age: selectivity times fishing mortality or catchability
    fishing_mortality: Array  # by fleet and age, with discards that die
    total_mortality: Array
    log_recruits: Array
    log_expected_recruits: Array
    abundance: Array
    spawning_biomass: Array


class Predictions(NamedTuple):
    totals: Array
    at_age: Array
    mean_age: Array
    recruit_indices: Array
    recruits: Array
    log_dispersions: dict[str, Array] | None = None  # by kind of term and series; 0 for none


def stock_of(layout: Layout, flat_inputs: Array, year: Year) -> Stock:
    inputs = layout.split(flat_inputs)
    selectivity = _selectivity(layout, inputs.selectivity, year.selectivity_form)
    exposure = jnp.exp(inputs.effect)[:, None] * selectivity
    fishing = exposure[: layout.fleets]
    if year.landed_share is not None:
        fishing *= year.landed_share + year.dead_discard_share
    mortality = year.natural_mortality + fishing.sum(axis=0)

    older = jnp.exp(inputs.state[1:])
    log_share = 0.0
    if layout.has_stock_recruit_curve:
        # The first year has no year before it, so its own older fish stand in as parents.
        own = population.spawning_biomass(
            older, year.fecundity[1:], mortality[1:], year.spawning_time[1:]
        )
        log_parents = jnp.where(year.is_first, jnp.log(own + _TRACE), inputs.state[0])
        log_unfished = inputs.unfished_recruits[0] + year.log_unfished_spawners_per_recruit
        log_share = _log_beverton_holt(log_parents - log_unfished, jnp.exp(inputs.steepness[0]))
    log_recruits = inputs.recruits[0] + log_share
    abundance = jnp.concatenate([jnp.exp(log_recruits)[None], older])
    return Stock(
        inputs,
        selectivity,
        exposure,
        fishing,
        mortality,
        log_recruits,
        inputs.unfished_recruits.sum() + log_share,
        abundance,
        population.spawning_biomass(abundance, year.fecundity, mortality, year.spawning_time),
    )


def next_state(layout: Layout, stock: Stock) -> Array:
    parents = stock.spawning_biomass if layout.has_stock_recruit_curve else jnp.ones(())
    alive = population.survivors(stock.abundance, stock.total_mortality)
    return jnp.log(jnp.concatenate([parents[None], alive]) + _TRACE)


def predictions_of(layout: Layout, stock: Stock, year: Year) -> Predictions:
    mortality, groups = stock.total_mortality, year.age_groups
    caught = population.baranov_catch(stock.abundance, stock.exposure[: layout.fleets], mortality)
    alive = jnp.where(
        year.survey_sees_mean[:, None],
        population.mean_survival(mortality),
        jnp.exp(-year.survey_timing[:, None] * mortality),
    )
    seen = stock.exposure[layout.fleets :] * stock.abundance * alive
    if year.landed_share is None:
        fish = jnp.concatenate([caught, seen]) + _TRACE
    else:
        discarded = caught * year.dead_discard_share
        fish = jnp.concatenate([caught * year.landed_share, seen, discarded]) + _TRACE
    sampled = fish * groups.weights
    plus_cell = (sampled * groups.is_in_plus_cell).sum(axis=1, keepdims=True)
    landed = fish[: layout.fleets]
    departure = stock.log_recruits - year.log_typical_recruits
    power = jnp.exp(stock.inputs.index_power)
    return Predictions(
        totals=(fish * year.total_weights).sum(axis=1),
        at_age=jnp.where(groups.is_plus_cell, plus_cell, sampled),
        mean_age=(landed * year.true_ages).sum(axis=1) / landed.sum(axis=1),
        recruit_indices=jnp.exp(stock.inputs.index_catchability + power * departure),
        recruits=stock.abundance[0],
        log_dispersions=year.dispersions
        and {term: own @ stock.inputs.dispersion for term, own in year.dispersions.items()},
    )


def likelihood_terms(layout: Layout, stock: Stock, year: Year, expected: Array) -> dict[str, Array]:
    """The negative log likelihood by kind of term, each by series where it has them.

    With `expected` at 1, each observation is replaced by its prediction, and the second
    derivatives are then Fisher's information.
    """

    squares, fitted = partial(_squares, expected), predictions_of(layout, stock, year)

    def lognormal(term: str, predicted: Array, seen: Lognormal) -> Array:
        errors = seen.log_observed - jnp.log(predicted + seen.offset + _TRACE)
        if (ratio := variance_ratio(seen, fitted, term)) is None:
            return squares(errors, seen.precision)
        log_sd = jnp.log(ratio) / 2
        return squares(errors * jnp.exp(-log_sd), seen.precision) + (1 - expected) * log_sd

    terms = {
        "total": lognormal("total", fitted.totals, year.totals),
        "recruit_index": lognormal("recruit_index", fitted.recruit_indices, year.recruit_indices),
    }
    if year.counts is not None:
        terms["composition"] = _composition(year, fitted, expected)
    if year.at_age is not None:
        terms["at_age"] = lognormal("at_age", fitted.at_age, year.at_age).sum(axis=1)
    if year.mean_age is not None:
        terms["mean_age"] = lognormal("mean_age", fitted.mean_age, year.mean_age)
    if (prior := year.initial_prior) is not None:
        log_per_recruit = jnp.log(population.survivorship(stock.total_mortality))
        equilibrium = stock.log_expected_recruits + log_per_recruit
        centre = jnp.where(prior.is_equilibrium, equilibrium, prior.log_centre)
        log_abundance = jnp.concatenate([stock.log_recruits[None], stock.inputs.state[1:]])
        terms["initial_abundance"] = (
            squares(log_abundance - centre, prior.precision)
            + (1 - expected) * prior.log_expected_weight * centre
        ).sum()
    if year.log_expected_recruits_weight is not None:
        weight = (1 - expected) * year.log_expected_recruits_weight
        terms["expected_recruits"] = weight * stock.log_expected_recruits
    if year.highest_fishing_mortality is not None:
        excess = stock.exposure[: layout.fleets].max(axis=1) - year.highest_fishing_mortality
        terms["f_cap"] = squares(jnp.maximum(excess, 0.0), _CAP_PRECISION)
    return terms


def quantities_of(layout: Layout, stock: Stock, year: Year, how: Reporting) -> dict[str, Array]:
    return quantities.quantities_of(
        how,
        stock.abundance,
        stock.fishing_mortality,
        stock.total_mortality,
        stock.spawning_biomass,
        stock.selectivity,
    )


def variance_ratio(seen: Lognormal, fitted: Predictions, term: str) -> Array | None:
    """Each observation's variance over that which `seen` gives it. None if none is estimated."""
    if (log_sd := (fitted.log_dispersions or {}).get(term)) is None:
        return None
    excess = population.array_module(log_sd).expm1(2 * log_sd)
    return 1 + seen.precision * (excess[..., None] if term == "at_age" else excess)


def _squares(expected: Array, residuals: Array, precision: Array) -> Array:
    return precision * (residuals - expected * jax.lax.stop_gradient(residuals)) ** 2 / 2


def _composition(year: Year, fitted: Predictions, expected: Array) -> Array:
    assert year.counts is not None
    cells = fitted.at_age * year.age_groups.is_cell + _TRACE
    shares, size = cells / cells.sum(axis=1, keepdims=True), year.counts.sum(axis=1, keepdims=True)
    counts = jnp.where(expected, jax.lax.stop_gradient(shares) * size, year.counts)
    shares = jnp.maximum(shares, _LEAST_PROPORTION)
    value = -(counts * jnp.log(shares)).sum(axis=1)
    own = (fitted.log_dispersions or {}).get("composition", jnp.zeros(len(value)))
    if year.is_dirichlet is not None:
        # Pearson's residuals at the effective size stand in for the information.
        worth = compositions.effective_size(size, own[:, None])
        errors = (year.counts / (size + _TRACE) - shares) * jnp.sqrt(worth)
        pearson = _squares(expected, errors, (size > 0) / jax.lax.stop_gradient(shares))
        exact = compositions.dirichlet_multinomial(year.counts, shares, own)
        value = jnp.where(year.is_dirichlet, jnp.where(expected, pearson.sum(1), exact), value)
    if year.is_logistic_normal is not None:
        errors, has_ratio = compositions.log_ratio_errors(year.counts, cells)
        normal = _squares(expected, errors * jnp.exp(-own)[:, None], size).sum(axis=1)
        normal += (1 - expected) * has_ratio.sum(axis=1) * own
        value = jnp.where(year.is_logistic_normal, normal, value)
    return value


def _selectivity(layout: Layout, flat_slots: Array, forms: Array | None) -> Array:
    slots = jnp.exp(flat_slots.reshape(layout.gears, layout.selectivity_slots))
    older = max(layout.ages - layout.selectivity_slots, 0)
    by_age = jnp.concatenate([slots[:, : layout.ages], slots[:, -1:].repeat(older, 1)], axis=1)
    if forms is None:
        return by_age
    is_curve = forms[:, None] != BY_AGE
    curve = jnp.where(is_curve, slots, 1.0)
    ages = jnp.arange(1, layout.ages + 1)
    log_curve = jax.nn.log_sigmoid((ages - curve[:, 0:1]) / curve[:, 1:2])
    if layout.selectivity_slots >= 4:
        fall = jax.nn.log_sigmoid((curve[:, 2:3] - ages) / curve[:, 3:4])
        log_curve += jnp.where(forms[:, None] == DOUBLE_LOGISTIC, fall, 0.0)
    return jnp.where(is_curve, jnp.exp(log_curve - log_curve.max(axis=1, keepdims=True)), by_age)


def _log_beverton_holt(log_depletion: Array, steepness: Array) -> Array:
    """Recruits as a share of those of the unfished stock."""
    return jnp.log(4 * steepness / ((1 - steepness) * jnp.exp(-log_depletion) + 5 * steepness - 1))
