import math
import subprocess
import sys

import polars as pl
import pytest

from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.life_history.mortality import ESTIMATORS, composite, estimate_mortality

TRAIT_OF = {
    "Amax": "max_age",
    "Linf": "linf_mm",
    "k_vbgf": "growth_k",
    "Amat": "age_50",
    "Temp": "temperature_c",
    "t0": "t0",
    "Age_in": "age",
    "Lt_in": "length_mm",
    "Winf": "winf_g",
    "kw": "weight_growth_k",
    "Wdry": "dry_weight_g",
    "Wwet": "wet_weight_g",
    "GSI": "gonadosomatic_index",
}


@pytest.fixture(scope="module")
def rates_by_case(reference_data):
    inputs = pl.read_csv(reference_data / "natural_mortality" / "inputs.csv", null_values="NA")
    in_mm = inputs.with_columns(pl.col("Linf", "Lt_in") * 10)
    return {
        row["case"]: estimate_mortality(
            {trait: row[name] for name, trait in TRAIT_OF.items() if row[name] is not None}
        )
        for row in in_mm.to_dicts()
    }


def test_estimators_match_the_natural_mortality_tool(reference_data, rates_by_case):
    theirs = pl.read_csv(reference_data / "natural_mortality" / "estimators.csv", null_values="NA")
    formulas = theirs.filter(~pl.col("estimator").is_in(["FishLife", "User"]))
    for name, row in zip(ESTIMATORS, formulas.to_dicts(), strict=True):
        assert ESTIMATORS[name].default_weight == row["default_weight"]
        for case, rates in rates_by_case.items():
            assert rates.get(name) == pytest.approx(row[case], abs=5e-8), (name, case)


def test_composites_match_the_natural_mortality_tool(reference_data, rates_by_case):
    theirs = pl.read_csv(reference_data / "natural_mortality" / "composite.csv")
    assert theirs.height == 21
    for row in theirs.to_dicts():
        pairs = [(m, ESTIMATORS[n].default_weight) for n, m in rates_by_case[row["case"]].items()]
        pairs += [(row["user_M"], 1)] if row["user_M"] else []
        ours = composite(*zip(*pairs, strict=True), row["cv"])
        expected = (row["median"], row["mean"], row["q025"], row["q975"])
        # With a CV the tool summarises a million draws; a 2.5% point has 2.7 times a mean's error.
        monte_carlo_error = 2.7 * math.hypot(row["cv"], 0.25) / 1000 if row["cv"] else 0
        assert ours == pytest.approx(expected, abs=5.1e-5, rel=3 * monte_carlo_error), row


def test_a_formula_outside_its_range_gives_no_rate_and_no_weight():
    rates = estimate_mortality({"age_50": 30, "linf_mm": 900, "growth_k": 0.1, "temperature_c": -1})
    assert {name for name in rates if math.isnan(rates[name])} == {"rikhter_efanov", "pauly_length"}
    assert composite([math.nan, 0.2, 0.9], [5, 1, 0]) == (0.2, 0.2, 0.2, 0.2)
    with pytest.raises(NotEstimableError):
        composite([0.2], [0])


def test_weighted_median_shares_an_exact_tie():
    assert composite([0.1, 0.2, 0.4], [0.1, 0.2, 0.3]).median == pytest.approx(0.3)
    assert composite([0.1, 0.2, 0.4], [0.1, 0.2, 0.31]).median == 0.4


def test_the_warehouse_shows_our_composite_beside_the_printed_one(warehouse):
    assert warehouse.sql(
        """select area, round(natural_mortality, 3), published_natural_mortality,
            round(generation_time_years, 2), published_generation_time_years
        from natural_mortality order by natural_mortality"""
    ).fetchall() == [
        ("north", 0.270, 0.25, 9.34, 9.64),
        ("narrows", 0.293, 0.28, 9.20, None),
        ("south", 0.329, 0.31, 8.19, None),
    ]
    assert warehouse.sql(
        """select distinct count(*), round(sum(share_of_weight), 9), sum(weight)
        from mortality_estimators group by area"""
    ).fetchall() == [(11, 1, 4)]


def test_reconciliation_explains_mortality_and_reproduces_generation_time(warehouse):
    assert warehouse.sql(
        """select table_id, status, count(*)
        from internal.rec_life_history inner join internal.verdicts using (table_id, cell)
        group by all order by all"""
    ).fetchall() == [("text", "agrees", 1), ("text_mortality", "explained", 3)]


def test_mortality_and_biology_import_neither_jax_nor_scipy():
    code = (
        "import sys, analysis_py.analyses.life_history.printed;"
        "print({'jax', 'scipy'} & set(sys.modules))"
    )
    result = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert result.stdout.strip() == "set()"
