import contextlib
import logging
import os
import random
from dataclasses import replace

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import BaseModel, ValidationError

from analysis_py import cache
from analysis_py.analyses import surplus_production
from analysis_py.analyses.assessments import run_assessment
from analysis_py.paths import PROJECT
from analysis_py.readers.settings_file import load_settings
from tests.surplus_production.conftest import settings_of, simulate, tables_of

CODE = ["analysis_py.analyses.catch_at_age"]
FRAME = pl.DataFrame({"year": [2001, 2002], "value": [1.5, None]})


@pytest.fixture
def step(tmp_path, monkeypatch):
    """Runs a cached step, and says whether it had to compute."""
    monkeypatch.setenv("PERCID_CACHE", str(tmp_path / "cache"))

    def run(inputs):
        calls = []
        result = cache.cached("step", inputs, lambda: calls.append(1) or {"out": FRAME}, CODE)
        assert result["out"].equals(FRAME)
        return bool(calls)

    return run


def test_an_unchanged_step_is_not_run_again(step):
    assert step([FRAME, {"m": 0.32}])
    assert not step([FRAME.clone(), {"m": 0.32}])


@pytest.mark.parametrize(
    "changed",
    [
        [FRAME, {"m": 0.33}],
        [FRAME.fill_null(0), {"m": 0.32}],
        [FRAME.with_columns(pl.col("value") + 1e-15), {"m": 0.32}],
        [FRAME.rename({"value": "other"}), {"m": 0.32}],
        [FRAME.head(1), {"m": 0.32}],
    ],
)
def test_any_change_of_data_or_settings_runs_it_again(step, changed):
    step([FRAME, {"m": 0.32}])
    assert step(changed)


@pytest.mark.parametrize(
    ("edited", "matters"),
    [
        ("analysis_py.science.population", True),
        # Imported inside a function, and by `from package import module`.
        ("analysis_py.analyses.catch_at_age.assessment", True),
        ("analysis_py.analyses.catch_at_age.effects", True),
        ("analysis_py", True),
        ("analysis_py.report.page", False),
    ],
)
def test_a_change_of_the_code_that_it_uses_runs_it_again(step, monkeypatch, edited, matters):
    source_of = cache._source_of
    monkeypatch.setattr(cache, "_code_digest", cache._code_digest.__wrapped__)
    step(FRAME)
    monkeypatch.setattr(
        cache,
        "_source_of",
        lambda name: source_of(name) + "#" if name == edited else source_of(name),
    )
    assert step(FRAME) == matters


def edits(value, draw):
    """Copies of nested settings, each with one thing taken out, reordered or changed."""
    if isinstance(value, dict):
        yield dict(reversed(value.items()))
        for key, inner in value.items():
            yield {name: each for name, each in value.items() if name != key}
            yield from ({**value, key: edited} for edited in edits(inner, draw))
    elif isinstance(value, list | tuple):
        for at, inner in enumerate(value):
            yield from ([*value[:at], edited, *value[at + 1 :]] for edited in edits(inner, draw))
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, int | float):
        yield value + (1 if isinstance(value, int) else draw.choice([1e-12, 0.01]))


def all_that_a_fit_can_see(value):
    if isinstance(value, BaseModel):
        return repr(
            (type(value), sorted(value.model_fields_set), all_that_a_fit_can_see(dict(value)))
        )
    if isinstance(value, dict):
        return repr([(key, all_that_a_fit_can_see(each)) for key, each in value.items()])
    if isinstance(value, list | tuple):
        return repr([all_that_a_fit_can_see(each) for each in value])
    return repr(value)


@pytest.mark.parametrize(
    "name", ["erie_walleye_scaa", "erie_walleye_schaefer", "manitoba_walleye_life_history"]
)
def test_settings_that_a_fit_can_tell_apart_never_share_a_key(name):
    shipped = load_settings(PROJECT / "assessments" / f"{name}.yml")
    seen = {}
    for is_brief in (True, False):
        values = shipped.model_dump(by_alias=True, exclude_unset=is_brief)
        for edited in edits(values, random.Random(1)):
            with contextlib.suppress(ValidationError):
                varied = type(shipped).model_validate(edited)
                visible = all_that_a_fit_can_see(varied)
                assert seen.setdefault(cache._digest(varied), visible) == visible
    assert len(seen) > 10


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.data())
def test_any_changed_cell_or_order_of_rows_changes_the_key(data):
    number, text = st.none() | st.floats(0, 1e9), st.none() | st.text("ab ", max_size=2)
    rows = data.draw(st.lists(st.tuples(number, number, text, text), min_size=1, max_size=4))
    other = [list(row) for row in data.draw(st.permutations(rows))]
    column = data.draw(st.integers(0, 3))
    other[0][column] = data.draw(number if column < 2 else text)
    schema = {"a": pl.Float64, "b": pl.Float64, "c": pl.String, "d": pl.String}
    one, two = (pl.DataFrame(each, schema, orient="row") for each in (rows, other))
    assert (cache._digest(one) == cache._digest(two)) == (one.rows() == two.rows())


def test_a_setting_given_at_its_default_is_not_one_left_out(tmp_path):
    """A change of selectivity inherits the form that it does not name; logistic is the default."""
    keys = set()
    for change in ("{}", "{form: logistic}"):
        (tmp_path / "east.yml").write_text(
            "extends: erie_walleye_scaa\nfleets:\n  own:\n    gear: trawl\n    selectivity:"
            f" {{form: by_age, values: {{2: estimate, 3: 1}}, changes: {{1999: {change}}}}}\n"
        )
        keys.add(cache._digest(load_settings(tmp_path / "east.yml")))
    assert len(keys) == 2


def test_a_production_model_is_fitted_again_only_for_rows_that_it_takes(step, monkeypatch):
    fits = []
    done = {"assessments": pl.DataFrame({"converged": [True], "message": [""]})}
    kind = replace(surplus_production.KIND, run=lambda *_: fits.append(1) or done)
    monkeypatch.setattr(surplus_production, "KIND", kind)
    catch_kg, index, _ = simulate([0.2] * 22)

    def fits_after(catch_kg):
        tables = tables_of(catch_kg, index[: len(catch_kg)])
        run_assessment(settings_of(last_year=2009), tables)
        return len(fits)

    assert [fits_after(each) for each in (catch_kg[:20], catch_kg, catch_kg * 1.01)] == [1, 1, 2]


def test_a_damaged_entry_is_computed_again(step, tmp_path):
    step(FRAME)
    (file,) = tmp_path.rglob("*.parquet")
    file.write_bytes(file.read_bytes()[:20])
    assert step(FRAME)
    assert not step(FRAME)


def test_a_cache_that_cannot_be_written_only_costs_time(step, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert step(FRAME)
    assert step(FRAME)


def test_a_text_is_kept_until_newer_ones_crowd_it_out(tmp_path, monkeypatch):
    monkeypatch.setenv("PERCID_CACHE", str(tmp_path))
    monkeypatch.setattr(cache, "_KEPT_TEXTS", 2)
    assert cache.cached_text("a", lambda: "doré\r\n") == cache.cached_text("a", None) == "doré\r\n"
    [first] = (tmp_path / "texts").iterdir()
    os.utime(first, (0, 0))
    assert [cache.cached_text(each, each.upper) for each in "bca"] == ["B", "C", "A"]
    monkeypatch.setenv("PERCID_CACHE", str(next((tmp_path / "texts").iterdir())))
    assert cache.cached_text("b", lambda: "not kept") == "not kept"


def test_a_warning_is_given_again_with_the_kept_result(tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("PERCID_CACHE", str(tmp_path))
    runs = []

    def compute():
        runs.append(logging.getLogger("analysis_py.advice").warning("No reference points."))
        return {"rows": pl.DataFrame({"n": [1]})}

    for _ in range(2):
        cache.cached("warned", 1, compute, [])
    assert len(runs) == 1
    assert caplog.messages.count("No reference points.") == 2
