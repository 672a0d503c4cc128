"""What is reported of each year's states, by the same definitions as for the other model."""

import numpy as np

from analysis_py.analyses.catch_at_age.assembly import reporting
from analysis_py.analyses.catch_at_age.data import Data, Vector
from analysis_py.jax_setup import jax, jnp
from analysis_py.science import population
from analysis_py.science.catch_at_age.arrays import Array, Reporting
from analysis_py.science.catch_at_age.year import Stock, quantities_of
from analysis_py.science.state_space.fit import Fit
from analysis_py.settings.at_age import SettingsAtAge

Quantities = dict[str, Vector]


def quantities_and_slopes(
    fit: Fit, settings: SettingsAtAge, data: Data
) -> tuple[Quantities, Quantities]:
    """Year is the first axis. The slopes are in that year's states, which are their last axis."""
    biology = data.biology
    f_of_states = 1.0 * (fit.model.f_state[..., None] == np.arange(fit.model.size))
    by_year = biology.natural_mortality, biology.fecundity, biology.spawning_time
    return jax.device_get(_every_year(fit.states, by_year, reporting(settings, data), f_of_states))


def _of_year(
    states: Array, biology: tuple[Array, Array, Array], how: Reporting, f_of_states: Array
) -> tuple[Quantities, Quantities]:
    natural_mortality, fecundity, spawning_time = biology

    def quantities(states: Array) -> tuple[Quantities, Quantities]:
        numbers, fishing = jnp.exp(states[: len(fecundity)]), f_of_states @ jnp.exp(states)
        mortality = natural_mortality + fishing.sum(axis=0)
        stock = Stock(*[None] * len(Stock._fields))._replace(  # type: ignore[arg-type]
            selectivity=fishing / fishing.max(axis=1, keepdims=True),
            fishing_mortality=fishing,
            total_mortality=mortality,
            abundance=numbers,
            spawning_biomass=population.spawning_biomass(
                numbers, fecundity, mortality, spawning_time
            ),
        )
        values = quantities_of(None, stock, None, how)  # type: ignore[arg-type]
        return values, values

    return jax.jacfwd(quantities, has_aux=True)(states)[::-1]


_every_year = jax.jit(
    jax.vmap(_of_year, in_axes=(0, 0, 0, None)),
    compiler_options={"xla_cpu_use_fusion_emitters": False, "xla_backend_optimization_level": 0},
)
