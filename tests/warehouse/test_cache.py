import polars as pl
import pytest

from analysis_py import cache

FRAME = pl.DataFrame({"year": [2001, 2002], "value": [1.5, None]})


@pytest.fixture
def step(tmp_path, monkeypatch):
    """Runs a cached step, and says whether it had to compute."""
    monkeypatch.setenv("PERCID_CACHE", str(tmp_path / "cache"))

    def run(inputs):
        calls = []
        result = cache.cached("step", inputs, lambda: calls.append(1) or {"out": FRAME})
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


def test_a_change_of_code_runs_it_again(step, monkeypatch):
    step(FRAME)
    monkeypatch.setattr(cache, "_code_digest", lambda: "edited")
    assert step(FRAME)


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
