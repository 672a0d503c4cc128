import polars as pl
import pytest

from analysis_py.analyses.life_history import run
from analysis_py.settings.life_history import Settings


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"first_year": 2002}, "Left out in 2001, by first_year or last_year: the fish."),
        ({"last_year": 2002}, "Left out in 2003-2004, by first_year or last_year: the fish."),
        ({"survey": "nets"}, "Left out by 'survey': the fish of trawl."),
        ({"recent_years": 1}, "Left out of growth and maturity by recent_years: 2001-2002."),
        ({}, "Left out of every analysis by age, as no fish is aged: 2004."),
    ],
)
def test_the_years_and_surveys_left_out_are_named(simulate, tables_with, changes, expected):
    fish = (
        simulate(4)
        .head(4)
        .with_columns(
            year=pl.Series([2001, 2002, 2003, 2004]),
            survey=pl.Series(["trawl", "nets", "nets", "nets"]),
            age=pl.Series([2, 3, 4, None]),
        )
    )
    stock = {"assessment_id": "a", "stock_id": "a", "species": "walleye", "lake": "simulated"}
    results = run(Settings(**stock, **changes), tables_with(fish=fish))
    assert expected in results["assessments"]["message"].item().splitlines()
