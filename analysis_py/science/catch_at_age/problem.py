"""The objective of all years together, its derivatives, and the delta method.

Years touch each other only through the state that one hands to the next. So JAX need only give
each year's second derivatives, in a few dozen inputs, and the chain rule assembles the Hessian of
hundreds or thousands of parameters from them, exactly.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import sparse

from analysis_py.jax_setup import jax, jnp
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age import year as equations
from analysis_py.science.catch_at_age.arrays import Array, Inputs, Layout, Reporting, Year
from analysis_py.science.catch_at_age.linear import Linear, Parameters, as_matrix, block_diagonal
from analysis_py.science.catch_at_age.processes import Processes
from analysis_py.science.optimiser import Objective

_LONGEST_LOG_STEP = 1.5
_YEARS_AT_ONCE = 16
# A closure enters the equations as LOG_OF_ZERO. Rates below this are what is left of it.
_NO_FISHING = 1e-18
_RATES = (
    *("fishing_mortality", "fishing_mortality_at_age", "fishing_mortality_by_fleet"),
    "exploitation_rate",
)


def _compiled(optimisation_level: int, fixed: int = 1) -> Callable[[Callable[..., Any]], Any]:
    """These small programs run as fast with XLA's plainer settings, and compile much sooner."""
    options = {
        "xla_cpu_use_fusion_emitters": False,
        "xla_backend_optimization_level": optimisation_level,
    }
    return partial(jax.jit, static_argnums=range(fixed), compiler_options=options)


@dataclass(frozen=True)
class Description:
    """The model at one set of parameters. Year is the first axis of every array."""

    predictions: equations.Predictions
    terms: dict[str, Floats]
    quantities: dict[str, Floats]
    slopes: dict[str, Floats]
    transitions: Floats


@dataclass(frozen=True)
class Problem:
    """`inputs` holds, for each field, one value a year for each of its columns."""

    layout: Layout
    parameters: Parameters
    inputs: Inputs
    years: Year
    reporting: Reporting

    def objective(self) -> Objective:
        return Objective(
            self.value_and_gradient,
            hessian=partial(self.curvature, expected=0.0),
            information=partial(self.curvature, expected=1.0),
            lower=np.array(self.parameters.lower),
            upper=np.array(self.parameters.upper),
            names=[str(label) for label in self.parameters.labels],
            longest_step=_LONGEST_LOG_STEP,
        )

    def value_and_gradient(self, at: Floats) -> tuple[float, Floats]:
        return self._summed(at, self._sweep(at))

    def describe(self, at: Floats, only: tuple[str, ...] = ()) -> Description:
        """Naming `only` some of the quantities is quicker."""
        parts = _describe(self.layout, only, self._sweep(at)[2], self._on_device, self.reporting)
        model = Description(*jax.device_get(parts))
        for name in model.quantities.keys() & _RATES:
            is_fished = model.quantities[name] > _NO_FISHING
            model.quantities[name] = model.quantities[name] * is_fished
            model.slopes[name] = model.slopes[name] * is_fished[..., None]
        return model

    def stock(self, at: Floats) -> equations.Stock:
        """Every year's stock at every age of the model, however the ages are reported."""
        return jax.device_get(_stocks(self.layout, self._sweep(at)[2], self._on_device))

    def standard_deviations(self, model: Description, covariance: Floats) -> dict[str, Floats]:
        """The delta method, for every quantity in every year."""
        blocks = np.concatenate(list(self._input_covariances(model, covariance)))
        deviations = {}
        for name, slopes in model.slopes.items():
            rows = slopes.reshape(len(slopes), -1, slopes.shape[-1])
            variances = (rows @ blocks * rows).sum(axis=-1).reshape(slopes.shape[:-1])
            deviations[name] = np.sqrt(np.maximum(variances, 0.0))
        return deviations

    def gradients(self, model: Description, name: str, year: int) -> Floats:
        """Of one quantity in one year, with the parameters as the last axis."""
        size = sum(self.layout.sizes)
        jacobian = self._map[0][year * size : (year + 1) * size].toarray()
        passed_on = self._through_map(model.transitions).toarray()
        jacobian[: self.layout.ages] += _carried_forward(passed_on, model.transitions)[year]
        return model.slopes[name][year] @ jacobian

    def yearly_gradients(self, model: Description) -> dict[str, Floats]:
        """Of every quantity in every year, with the parameters as the last axis."""
        states = _carried_forward(self._through_map(model.transitions).toarray(), model.transitions)
        found = {}
        for name, slopes in model.slopes.items():
            rows = slopes.reshape(len(slopes), -1, slopes.shape[-1])
            carried = rows[..., : self.layout.ages] @ states
            found[name] = carried + self._through_map(rows).toarray().reshape(carried.shape)
        return found

    def penalised(self, at: Floats) -> tuple[Floats, Floats]:
        """The slopes and values of every penalised deviation, in its SDs."""
        matrix, constant, _ = self._penalties
        slopes, values = [matrix], [matrix @ at + constant]
        if self._processes:
            rows = self._processes.at(at)
            slopes, values = [*slopes, rows.jacobian], [*values, rows.values]
        return sparse.vstack(slopes).toarray(), np.concatenate(values)

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    @cached_property
    def _map(self) -> tuple[sparse.csr_array, Floats, sparse.csr_array]:
        """From the parameters to every year's inputs: the matrix, constants and transpose."""
        columns = [column for field in self.inputs for column in field]
        matrix, constant = as_matrix(columns, len(self.parameters.labels))
        by_year = np.arange(len(constant)).reshape(len(columns), -1).T
        matrix = matrix[by_year.ravel()]
        return matrix, constant[by_year], matrix.T.tocsr()

    @cached_property
    def _penalties(self) -> tuple[sparse.csr_array, Floats, sparse.csr_array]:
        penalties = [each for each in self.parameters.penalties if not each.process]
        deviations = [Linear.of([]), *(each.deviations for each in penalties)]
        matrix, constant = as_matrix(deviations, len(self.parameters.labels))
        scale = np.concatenate([[], *(np.sqrt(each.weight) / each.sd for each in penalties)])
        matrix.data *= np.repeat(scale, np.diff(matrix.indptr))
        return matrix, constant * scale, matrix.T.tocsr()

    @cached_property
    def _penalty_hessian(self) -> sparse.csr_array:
        return self._penalties[2] @ self._penalties[0]

    @cached_property
    def _processes(self) -> Processes | None:
        penalties = [each for each in self.parameters.penalties if each.process]
        return Processes(penalties, len(self.parameters.labels)) if penalties else None

    def _summed(self, at: Floats, swept: tuple[Array, Array, Array]) -> tuple[float, Floats]:
        """The value and gradient of the years and the penalties together."""
        matrix, constant, transposed = self._penalties
        residuals = matrix @ at + constant
        value = float(swept[0]) + residuals @ residuals / 2
        gradient = self._map[2] @ np.ravel(swept[1]) + transposed @ residuals
        if not self._processes:
            return value, gradient
        rows = self._processes.at(at)
        return value + rows.negative_log_density, gradient + rows.gradient

    @cached_property
    def _on_device(self) -> Year:
        return jax.device_put(self.years)

    def _sweep(self, at: Floats) -> tuple[Array, Array, Array]:
        matrix, constant, _ = self._map
        inputs = constant + (matrix @ at).reshape(constant.shape)
        return _sweep(self.layout, inputs, self._on_device)

    def curvature(self, at: Floats, expected: float) -> Floats:
        """The Hessian or, with `expected` at 1, Fisher's information."""
        matrix = self.chained(*self.year_curvatures(at, expected))
        return matrix + self._processes.at(at).curvature(expected) if self._processes else matrix

    def year_curvatures(
        self, at: Floats, expected: float, rows: slice | None = None
    ) -> tuple[Floats, Floats]:
        """Each year's Hessian in its own inputs, and the Jacobian of the state that it hands on.

        With `rows`, of those years alone, as if none came after.
        """
        _, gradient, inputs = self._sweep(at)
        given = inputs, gradient, self._on_device
        if rows:
            given = jax.tree.map(lambda each: np.asarray(each)[rows], given)
        hessians, transitions = _second_derivatives(self.layout, *given, expected)
        return np.asarray(hessians), np.asarray(transitions)

    def chained(self, hessians: Floats, transitions: Floats) -> Floats:
        """The Hessian in the parameters, from `year_curvatures`, less the part of any process."""
        ages = self.layout.ages
        passed_on = self._through_map(transitions)
        states = _carried_forward(passed_on.toarray(), transitions)
        half = self._through_map(hessians[:, :ages]).toarray().reshape(states.shape)
        half += hessians[:, :ages, :ages] / 2 @ states
        # This is states.T @ half, by a sweep back through the years instead of a dense product.
        for year in range(len(half) - 2, 0, -1):
            half[year] += transitions[year, :, :ages].T @ half[year + 1]
        crossed = passed_on[:-ages].T @ half[1:].reshape(-1, states.shape[-1])
        direct = self._map[2] @ self._through_map(hessians) + self._penalty_hessian
        return direct.toarray() + crossed + crossed.T

    def _through_map(self, slopes: Floats) -> sparse.csr_array:
        """Slopes in each year's inputs as slopes in the parameters, with the state held."""
        return block_diagonal(slopes) @ self._map[0]

    def _input_covariances(self, model: Description, covariance: Floats) -> Iterator[Floats]:
        """Each year's covariance of its inputs, a few years at a time to bound the memory."""
        ages, size = self.layout.ages, sum(self.layout.sizes)
        passed_on = self._through_map(model.transitions)
        states = _carried_forward(passed_on.toarray(), model.transitions)
        state_spread = _carried_forward(passed_on @ covariance, model.transitions)
        for first in range(0, len(states), _YEARS_AT_ONCE):
            years = slice(first, first + _YEARS_AT_ONCE)
            rows = self._map[0][first * size : years.stop * size]
            jacobian = rows.toarray().reshape(-1, size, len(covariance))
            jacobian[:, :ages] += states[years]
            spread = (rows @ covariance).reshape(jacobian.shape)
            spread[:, :ages] += state_spread[years]
            yield spread @ jacobian.transpose(0, 2, 1)


def _carried_forward(passed_on: Floats, transitions: Floats) -> Floats:
    """The change in the state that each year is handed, given the change that each year adds."""
    years, ages, _ = transitions.shape
    states = np.roll(passed_on.reshape(years, ages, -1), 1, axis=0)
    states[0] = 0.0
    for year in range(1, years - 1):
        states[year + 1] += transitions[year, :, :ages] @ states[year]
    return states


def _year_value(layout: Layout, stock: equations.Stock, year: Year, expected: Array) -> Array:
    return sum(
        jnp.sum(term) for term in equations.likelihood_terms(layout, stock, year, expected).values()
    )


def _lagrangian(
    layout: Layout, inputs: Array, year: Year, worth: Array, expected: Array
) -> tuple[Array, Array]:
    """A year's value plus the worth of the state that it hands on, and that state."""
    stock = equations.stock_of(layout, inputs, year)
    state = equations.next_state(layout, stock)
    return _year_value(layout, stock, year, expected) + (worth * state).sum(), state


def _worth_of_next_state(layout: Layout, gradient: Array) -> Array:
    return jnp.pad(gradient[1:, : layout.ages], ((0, 1), (0, 0)))


@_compiled(optimisation_level=1)
def _sweep(layout: Layout, given: Array, years: Year) -> tuple[Array, Array, Array]:
    """The value, its gradient in the given inputs, and the inputs with each year's state added."""

    def advance(state: Array, this: tuple[Array, Year]) -> tuple[Array, Array]:
        inputs = this[0].at[: layout.ages].add(state)
        return equations.next_state(layout, equations.stock_of(layout, inputs, this[1])), inputs

    def of_year(inputs: Array, year: Year) -> Array:
        return _year_value(layout, equations.stock_of(layout, inputs, year), year, 0.0)

    def value(given: Array) -> tuple[Array, Array]:
        _, inputs = jax.lax.scan(advance, jnp.zeros(layout.ages), (given, years))
        return jax.vmap(of_year)(inputs, years).sum(), inputs

    (total, inputs), gradient = jax.value_and_grad(value, has_aux=True)(given)
    return total, gradient, inputs


@_compiled(optimisation_level=1)
def _second_derivatives(
    layout: Layout, inputs: Array, gradient: Array, years: Year, expected: Array
) -> tuple[Array, Array]:
    """Each year's Hessian, counting what it passes on, and the Jacobian of what it passes on."""
    of_year = jax.jacfwd(jax.grad(partial(_lagrangian, layout, expected=expected), has_aux=True))
    return jax.vmap(of_year)(inputs, years, _worth_of_next_state(layout, gradient) * (1 - expected))


@_compiled(optimisation_level=0)
def _stocks(layout: Layout, inputs: Array, years: Year) -> equations.Stock:
    return jax.vmap(partial(equations.stock_of, layout))(inputs, years)


@_compiled(optimisation_level=0, fixed=2)
def _describe(
    layout: Layout, only: tuple[str, ...], inputs: Array, years: Year, reporting: Reporting
) -> tuple[Any, ...]:
    def of_year(inputs: Array, year: Year, how: Reporting) -> tuple[Any, ...]:
        def outcomes(inputs: Array) -> tuple[dict[str, Array], Array]:
            stock = equations.stock_of(layout, inputs, year)
            quantities = equations.quantities_of(layout, stock, year, how)
            wanted = {name: quantities[name] for name in only or quantities}
            return wanted, equations.next_state(layout, stock)

        stock = equations.stock_of(layout, inputs, year)
        return (
            equations.predictions_of(layout, stock, year),
            equations.likelihood_terms(layout, stock, year, 0.0),
            outcomes(inputs)[0],
            *jax.jacfwd(outcomes)(inputs),
        )

    return jax.vmap(of_year)(inputs, years, reporting)
