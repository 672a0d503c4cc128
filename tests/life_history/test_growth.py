import json

import numpy as np
import polars as pl
import pytest
from scipy.special import logsumexp

from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.life_history.growth import (
    GrowthPriors,
    age_at_zero_length,
    length_at_age,
    weak_priors,
)
from analysis_py.science.life_history.growth_posterior import fit_growth

THEIR_NAMES = {"Linf": "linf", "k": "growth_k", "L0": "l0", "sigma": "growth_sigma"}


def ages_and_lengths(path):
    return pl.read_csv(path).select("Age", "Length").cast(pl.Float64).to_numpy().T


def small_sample(count=25):
    random = np.random.default_rng(3)
    ages = random.integers(1, 9, count).astype(float)
    return ages, length_at_age(ages, 600, 0.25, 100) + random.normal(0, 35, count)


def test_bayesgrowth_example_within_monte_carlo_error(reference_data):
    folder = reference_data / "bayesgrowth"
    given = json.loads((folder / "priors.json").read_text())
    names = ("Linf_mean", "Linf_sd", "L0_mean", "L0_sd", "k_max", "sigma_max")
    priors = GrowthPriors(*(given[name] for name in names))
    posterior = fit_growth(*ages_and_lengths(folder / "example_data.csv"), priors, seed=1)

    readme = pl.read_csv(folder / "published_readme_fit.csv")
    their_draws = dict(readme.select("parameter", "n_eff").rows())
    stored = pl.read_csv(folder / "vignette_stored_fit.csv")
    for fit, rounding in ((readme, 0.005), (stored, 0)):
        for row in fit.to_dicts():
            name = THEIR_NAMES[row["parameter"]]
            draws, ours = posterior.draws[name], posterior.diagnostics[name].effective_draws
            theirs = min(their_draws[row["parameter"]], row.get("draws", np.inf))
            allowed = 4 * np.sqrt(1 / ours + 1 / theirs)
            margin = allowed * draws.std() + rounding
            assert draws.mean() == pytest.approx(row["mean"], abs=margin)
            assert draws.std() == pytest.approx(row["sd"], abs=margin)
            for column, share in (("q025", 0.025), ("q50", 0.5), ("q975", 0.975)):
                slack = allowed * np.sqrt(share * (1 - share))
                lowest, highest = np.quantile(draws, [share - slack, share + slack])
                assert lowest - rounding <= row[column] <= highest + rounding


def test_weak_priors_give_the_least_squares_fit_of_smart_et_al_2015(reference_data):
    folder = reference_data / "aquaticlifehistory"
    ages, lengths = ages_and_lengths(folder / "growth_data.csv")
    theirs = pl.read_csv(folder / "published_growth.csv").row(0, named=True)
    draws = fit_growth(ages, lengths, weak_priors(lengths), seed=1).draws
    for ours, name in (("linf", "Linf"), ("growth_k", "rate"), ("l0", "L0")):
        assert draws[ours].mean() == pytest.approx(theirs[name], abs=0.15 * theirs[f"{name}_se"])
        assert draws[ours].std() == pytest.approx(theirs[f"{name}_se"], rel=0.1)


def test_posterior_equals_quadrature_in_the_natural_parameters():
    """With few fish a wrong Jacobian or prior would show."""
    ages, lengths = small_sample()
    priors = GrowthPriors(650, 100, 60, 60, 1, 100)
    axes = np.meshgrid(
        *(
            np.linspace(low, high, 2 * points + 1)[1::2]
            for low, high, points in ((400, 1100, 140), (0, 0.7, 140), (0, 300, 40))
        ),
        indexing="ij",
    )
    linf, k, l0 = axes
    squares = sum(
        (length - linf + (linf - l0) * np.exp(-k * age)) ** 2
        for age, length in zip(ages, lengths, strict=True)
    )
    sigmas = np.linspace(15, 100, 18)
    log_density = logsumexp([-ages.size * np.log(s) - squares / (2 * s**2) for s in sigmas], axis=0)
    log_density -= ((linf - 650) / 100) ** 2 / 2 + ((l0 - 60) / 60) ** 2 / 2
    weights = np.exp(log_density - logsumexp(log_density))

    draws = fit_growth(ages, lengths, priors, seed=1).draws
    for name, axis in zip(("linf", "growth_k", "l0"), axes, strict=True):
        mean = np.sum(weights * axis)
        sd = np.sqrt(np.sum(weights * (axis - mean) ** 2))
        assert draws[name].mean() == pytest.approx(mean, abs=0.06 * sd)
        assert draws[name].std() == pytest.approx(sd, rel=0.06)


def test_default_priors_do_not_depend_on_the_unit_of_length():
    ages, lengths = small_sample(200)
    mm, inches = (
        fit_growth(ages, each, weak_priors(each), seed=1).draws
        for each in (lengths, lengths / 25.4)
    )
    for name, factor in (("linf", 25.4), ("l0", 25.4), ("growth_k", 1)):
        assert factor * inches[name].mean() == pytest.approx(
            mm[name].mean(), abs=0.08 * mm[name].std()
        )


def test_lengths_without_scatter_give_their_curve():
    ages = np.tile(np.arange(1.0, 11), 5)
    lengths = length_at_age(ages, 600, 0.2, 120)
    draws = fit_growth(ages, lengths, weak_priors(lengths), seed=1).draws
    assert draws["linf"].mean() == pytest.approx(600, abs=0.1)


def test_fish_that_shrink_get_no_curve():
    ages, lengths = small_sample()
    with pytest.raises(NotEstimableError, match="does not rise"):
        fit_growth(10 - ages, lengths, weak_priors(lengths), seed=1)


def test_t0_is_where_the_curve_meets_zero():
    assert length_at_age(age_at_zero_length(718, 0.15, 140), 718, 0.15, 140) == pytest.approx(0)
