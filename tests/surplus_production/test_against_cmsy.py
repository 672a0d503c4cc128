"""From CMSY++'s own two files to the answers of its model in long JAGS runs."""

import json
from functools import cache

import polars as pl
import pytest

from analysis_py.analyses.surplus_production import run, stock_data
from analysis_py.analyses.surplus_production.assessment import beliefs_of
from analysis_py.readers.cmsy import import_cmsy
from analysis_py.science.surplus_production.priors import Beliefs, derive_priors
from analysis_py.settings.surplus_production import Settings

CASES = ["bsm_black_sea_bass_mid_atlantic", "bsm_plaice_7d", "bsm_redthroat_emperor_gbr"]
QUANTILES = {"lower": "q025", "estimate": "q50", "upper": "q975"}


@cache
def imported(case):
    """With the depletion ranges that CMSY++'s network chose, as the reference had them."""
    theirs, files = json.loads((case / "priors.json").read_text()), case.parent / "cmsy_files"
    tables, values = import_cmsy(files / "catch.csv", files / "id.csv", theirs["stock"])
    chosen = {f"{when}_depletion": prior["range"] for when, prior in theirs["depletion"].items()}
    chosen["intermediate_year"] = theirs["depletion"]["intermediate"]["year"]
    settings = Settings(**values | {"assessment_id": "case", "priors": chosen | values["priors"]})
    return settings, tables, theirs


@pytest.mark.parametrize("name", CASES)
def test_prepared_data_and_priors(reference_data, name):
    settings, tables, theirs = imported(reference_data / name)
    series = stock_data(settings, tables).series
    prepared = pl.read_csv(reference_data / name / "prepared.csv")
    divisor = theirs["index_divisor"]
    assert series.smoothed_catch / 1000 == pytest.approx(prepared["smoothed_catch_kt"], rel=1e-6)
    assert series.corrected_index / divisor == pytest.approx(
        prepared["index_as_fitted"].to_numpy(), rel=1e-6, nan_ok=True
    )

    priors = derive_priors(series, beliefs_of(settings))
    assert priors.msy_guess / 1000 == pytest.approx(theirs["msy_guess"])
    assert priors.r.range == pytest.approx(theirs["r_range"])
    # Theirs come from 5,000 random draws.
    k = priors.carrying_capacity
    assert [end / 1000 for end in k.range] == pytest.approx(theirs["k_range"], rel=0.02)
    q_range = [end * 1000 / divisor for end in priors.catchability.range]
    assert q_range == pytest.approx(theirs["q_range"], rel=0.02)
    covariance = priors.r_k_correlation * priors.r.log_sd * k.log_sd
    assert covariance == pytest.approx(theirs["cov_log_r_log_k"], rel=0.03)
    for ours, prior in zip(priors.depletions, theirs["depletion"].values(), strict=True):
        assert ours.shapes == pytest.approx(prior["beta_a_b"], rel=1e-3)

    left_to_default = Beliefs(r=theirs["r_range"])
    assert derive_priors(series, left_to_default).intermediate.year == priors.intermediate.year


@pytest.mark.parametrize("name", CASES)
def test_posterior(reference_data, name):
    settings, tables, theirs = imported(reference_data / name)
    reference = json.loads((reference_data / name / "reference.json").read_text())
    results = run(settings, tables)
    estimates = results["estimates"].filter(
        pl.col("year").is_null() | (pl.col("year") == reference["last_year"])
    )
    for label, their_label, factor in [
        ("r", "r", 1),
        ("carrying_capacity", "K", 1000),
        ("catchability", "q", theirs["index_divisor"] / 1000),
        ("msy", "MSY", 1000),
        ("b_bmsy", "B_Bmsy_last", 1),
        ("f_fmsy", "F_Fmsy_last", 1),
        ("process_sd", "process_sd", 1),
        ("index_sd", "observation_sd", 1),
    ]:
        ours = estimates.row(by_predicate=pl.col("label") == label, named=True)
        for column, quantile in QUANTILES.items():
            expected = reference["reference"]["posterior"][their_label][quantile] * factor
            tolerance = 0.05 if column == "estimate" else 0.1
            assert ours[column] == pytest.approx(expected, rel=tolerance), (label, column)

    trajectory = pl.read_csv(reference_data / name / "trajectory.csv")
    yearly = results["estimates"].filter(label="b_bmsy")
    for column, quantile in QUANTILES.items():
        expected = trajectory[f"B_Bmsy_{quantile}"].to_list()
        tolerance = 0.05 if column == "estimate" else 0.1
        assert yearly[column].to_list() == pytest.approx(expected, rel=tolerance)
    assert results["production_convergence"]["r_hat"].max() < 1.01
    assert results["production_convergence"]["effective_draws"].min() >= 2000
