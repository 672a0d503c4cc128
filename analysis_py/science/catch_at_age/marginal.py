"""The model with its deviations integrated out, as the Laplace engine needs it.

The Hessian is a sum over years of small ones, pulled through the state that each year hands on.
So trace(covariance @ Hessian) is a sum over years too, and its gradient takes one pass of third
derivatives and a sweep each way through the years, however many parameters there are.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from analysis_py.jax_setup import jax, jnp
from analysis_py.science.arrays import Floats
from analysis_py.science.catch_at_age.arrays import Array, Layout, Year
from analysis_py.science.catch_at_age.problem import (
    Problem,
    _compiled,
    _lagrangian,
    _second_derivatives,
    _worth_of_next_state,
)
from analysis_py.science.laplace import engine
from analysis_py.science.laplace.matrices import factorise
from analysis_py.science.optimiser import Fit, Objective, holding, minimise


@dataclass(frozen=True)
class MarginalProblem(Problem):
    """Its objective is minimised over the fixed parameters, with the random ones integrated out.

    The fit holds both kinds, and its covariance counts the uncertainty of the variances.
    """

    def objective(self) -> Objective:
        return replace(super().objective(), search=self._search)

    @cached_property
    def random(self) -> Array:
        return np.array(sorted(self.parameters.random), dtype=np.intp)

    @cached_property
    def fixed(self) -> Array:
        return np.setdiff1d(np.arange(len(self.parameters.labels)), self.random)

    def at(self, fixed: Floats, random: Floats) -> "_Point":
        return _Point(self, self._whole(fixed, random))

    def comparable_value(self, at: Floats) -> float:
        """The objective as if the diffuse parameters were fixed ones, which is how AIC counts."""
        proper = np.setdiff1d(self.random, self.parameters.diffuse)
        factor = factorise(self.curvature(at, expected=0.0)[np.ix_(proper, proper)])
        assert factor
        volume = factor.half_log_determinant - len(proper) * np.log(2 * np.pi) / 2
        return self.value_and_gradient(at)[0] + volume

    def _whole(self, fixed: Array, random: Array) -> Array:
        return np.concatenate([fixed, random])[self._order]

    @cached_property
    def _order(self) -> Array:
        return np.argsort(np.concatenate([self.fixed, self.random]))

    @cached_property
    def _moving(self) -> Array:
        """The inputs of a year that random parameters move. The state is first among them."""
        moved = np.diff(self._map[0][:, self.random].indptr).reshape(self._map[1].shape).any(axis=0)
        moved[: self.layout.ages] = True
        return np.flatnonzero(moved)

    @cached_property
    def _from_random(self) -> sparse.csr_array:
        """From the random parameters to the inputs that they move, with the state held."""
        rows = np.arange(self._map[1].size).reshape(self._map[1].shape)[:, self._moving]
        return self._map[0][rows.ravel()][:, self.random]

    @cached_property
    def _from_fixed(self) -> Floats:
        """From the fixed parameters to every input, as [year, input, parameter]."""
        return self._map[0][:, self.fixed].toarray().reshape(*self._map[1].shape, -1)

    def _search(self, objective: Objective, start: Floats) -> Fit:
        lower, upper = np.asarray(objective.lower), np.asarray(objective.upper)
        start, fixed = self._nearer(objective, start.clip(lower, upper)), self.fixed
        fit = engine.fit(
            self.at,
            start[fixed],
            start[self.random],
            lower=lower[fixed],
            upper=upper[fixed],
            names=[objective.names[each] for each in fixed],
        )
        outer, zeros = fit.outer, np.zeros(len(self.random))
        has_covariance = fit.mode and outer.covariance is not None
        order = np.ix_(self._order, self._order)
        return replace(
            outer,
            parameters=self._whole(outer.parameters, fit.mode.states) if fit.mode else start,
            gradient=self._whole(outer.gradient, zeros),
            on_bound=self._whole(outer.on_bound, zeros > 0),
            covariance=fit.joint_covariance()[order] if has_covariance else None,
            suspects=tuple(fixed[list(outer.suspects)].tolist()),
        )

    def _nearer(self, objective: Objective, start: Floats) -> Floats:
        """The penalised fit at the start's variances, which is cheap, or the start if better."""
        penalised = holding(replace(objective, search=None), start, self.parameters.variances)
        settled = minimise(penalised, start)
        if not self.value_and_gradient(start)[0] < settled.value + len(start):
            return settled.parameters

        def value(at: Floats) -> float:
            mode = engine.find_mode(self.at, at[self.fixed], at[self.random], tolerance=1e-3)
            return mode.value if mode else np.inf

        return min(settled.parameters, start, key=value)


class _Point:
    """The engine's `Joint`. What it calls states are here the random parameters."""

    def __init__(self, problem: MarginalProblem, at: Floats) -> None:
        self._problem, self._at, self._ages = problem, at, problem.layout.ages
        self._swept = problem._sweep(at)
        self.value, self._gradient = problem._summed(at, self._swept)
        self.gradient = self._gradient[problem.random]

    @cached_property
    def _years(self) -> tuple[Floats, Floats]:
        """Each year's Hessian, as [input, moving input], and the Jacobian of what it hands on."""
        problem, (_, gradient, inputs) = self._problem, self._swept
        hessians, transitions = _second_derivatives(
            problem.layout, inputs, gradient, problem._on_device, 0.0
        )
        return np.asarray(hessians).take(problem._moving, axis=2), np.asarray(transitions)

    def _carried(self, direct: Floats) -> Floats:
        """Changes in the moving inputs, with those added that reach them through the state."""
        moving = self._problem._moving
        changes = direct.reshape(-1, len(moving), direct.shape[-1])
        for year, transition in enumerate(self._years[1][:-1, :, moving]):
            changes[year + 1, : self._ages] += transition @ changes[year]
        return changes

    def _worth_handed_on(self, own: Floats) -> Floats:
        """Slopes in the state that each year hands on, given each year's own in its state."""
        worth, transitions = np.zeros_like(own), self._years[1][..., : self._ages]
        for year in range(len(own) - 1, 0, -1):
            worth[year - 1] = own[year] + transitions[year].T @ worth[year]
        return worth

    @cached_property
    def _responses(self) -> tuple[Floats, Floats]:
        """How the moving inputs, and the worth of the next state, follow the random parameters."""
        inputs = self._carried(self._problem._from_random.toarray())
        return inputs, self._worth_handed_on(self._years[0][:, : self._ages] @ inputs)

    @cached_property
    def _penalty_columns(self) -> Floats:
        problem = self._problem
        matrix = problem._penalty_hessian.toarray()
        if problem._processes:
            matrix += problem._processes.at(self._at).curvature(0.0)
        return matrix.take(problem.random, axis=1)

    @cached_property
    def hessian(self) -> Floats:
        problem, (hessians, transitions) = self._problem, self._years
        inputs, worth = self._responses
        changes = hessians[:, problem._moving] @ inputs
        changes += transitions.mT[:, problem._moving] @ worth
        of_years = problem._from_random.T @ changes.reshape(-1, len(problem.random))
        return of_years + self._penalty_columns[problem.random]

    def slopes(self, covariance: Floats) -> engine.Slopes:
        problem, (hessians, transitions) = self._problem, self._years
        total = self._gradient + self._trace_gradient(covariance)
        if problem._processes:
            whole = np.zeros((len(total), len(total)))
            whole[np.ix_(problem.random, problem.random)] = covariance
            total += problem._processes.at(self._at).trace_gradient(whole)
        crossed = self._penalty_columns[problem.fixed].T
        for slopes, responses in zip((hessians.mT, transitions), self._responses, strict=True):
            by_fixed = (slopes @ problem._from_fixed).reshape(-1, len(problem.fixed))
            crossed = crossed + responses.reshape(len(by_fixed), -1).T @ by_fixed
        return engine.Slopes(total[problem.fixed], total[problem.random], crossed)

    def _trace_gradient(self, covariance: Floats) -> Floats:
        """Of the years' part of trace(covariance @ Hessian) / 2."""
        problem, ages, (hessians, transitions) = self._problem, self._ages, self._years
        spread = self._carried(problem._from_random @ covariance).mT
        covariances = [each @ spread for each in self._responses]
        _, gradient, inputs = self._swept
        arguments = inputs, gradient, problem._on_device, problem._moving, *covariances
        direct, drifts = (np.array(each) for each in _third(problem.layout, *arguments))
        # Uncertain inputs shift the mean of the next state, whose worth depends on the inputs.
        shift = np.zeros(ages)
        for year, drift in enumerate(drifts):
            direct[year] += hessians[year, :, :ages] @ shift
            shift = transitions[year, :, :ages] @ shift + drift
        worth = self._worth_handed_on(direct[:, :ages])
        return problem._map[2] @ (direct + (worth[:, None] @ transitions)[:, 0]).ravel()

    def information(self, solve: Callable[[Floats], Floats]) -> Floats | None:
        """Fisher's information with the random parameters eliminated.

        Twice Gauss and Newton's figure for a variance is its "average information".
        """
        problem = self._problem
        fixed, random = problem.fixed, problem.random
        whole = problem.curvature(self._at, expected=1.0)
        factor, crossed = factorise(whole[np.ix_(random, random)]), whole[np.ix_(random, fixed)]
        if factor is None:
            return None
        scale = np.where(np.isin(fixed, problem.parameters.variances), np.sqrt(2), 1.0)
        left = whole[np.ix_(fixed, fixed)] - crossed.T @ factor.solve(crossed)
        return left * np.outer(scale, scale)


@_compiled(optimisation_level=1)
def _third(
    layout: Layout, inputs: Array, gradient: Array, years: Year, moving: Array, *covariances: Array
) -> tuple[Array, Array]:
    """The slopes of each year's share of the trace, in its inputs and in the next state's worth.

    The covariances are of the moving inputs with themselves, and of that worth with them.
    """

    def share(inputs: Array, worth: Array, year: Year, own: Array, with_worth: Array) -> Array:
        def slopes(shift: Array) -> tuple[Array, Array]:
            moved = inputs + shift @ jnp.eye(len(inputs))[moving]
            return jax.grad(_lagrangian, 1, has_aux=True)(layout, moved, year, worth, 0.0)

        hessian, transition = jax.jacfwd(slopes)(jnp.zeros(len(moving)))
        return (own * hessian[moving]).sum() / 2 + (with_worth * transition).sum()

    worth = _worth_of_next_state(layout, gradient)
    return jax.vmap(jax.grad(share, (0, 1)))(inputs, worth, years, *covariances)
