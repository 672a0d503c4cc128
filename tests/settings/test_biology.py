import pytest

from analysis_py.analyses.biology import at_age
from analysis_py.errors import DataError
from analysis_py.schemas import INPUTS, table_of


def tables(measured=(), assumed=((2, 0.5), (3, 1.0))):
    return {
        "assumptions": table_of(
            [{"stock_id": "s", "name": "weight_kg", "age": a, "value": v} for a, v in assumed],
            INPUTS["assumptions"].columns,
        ),
        "biology_at_age": table_of(
            [{"stock_id": "s", "year": y, "age": a, "weight_kg": v} for y, a, v in measured],
            INPUTS["biology_at_age"].columns,
        ),
    }


def test_the_oldest_assumed_age_holds_for_older_fish():
    weights = at_age(tables(), "s", "weight_kg", [2000], [2, 3, 9])
    assert weights.values.tolist() == [[0.5, 1.0, 1.0]]
    assert [row["age"] for row in weights.assumptions] == [2, 3]


def test_measured_weights_replace_assumptions_and_fill_from_the_nearest_year():
    given = tables([(2000, 2, 0.6), (2003, 2, 0.8)])
    weights = at_age(given, "s", "weight_kg", [2000, 2001, 2002, 2009], [2, 3])
    assert weights.values.tolist() == [[0.6, 1.0], [0.6, 1.0], [0.8, 1.0], [0.8, 1.0]]
    assert [row["age"] for row in weights.assumptions] == [3]


def test_a_missing_age_is_an_error_not_a_guess():
    with pytest.raises(DataError, match="no weight_kg at age 1"):
        at_age(tables(), "s", "weight_kg", [2000], [1, 2])
