import multiprocessing
import os
import socket
import sys
import time
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from analysis_py import parallel
from analysis_py.errors import PercidError
from analysis_py.parallel import ordered_map
from analysis_py.science.harvest_policy import ControlRule
from analysis_py.science.reference_points import reference_points
from analysis_py.science.risk import Scenario, simulate
from analysis_py.science.stock_recruit.fit import fit_curve

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}


@pytest.fixture(autouse=True)
def no_scheduler(monkeypatch):
    monkeypatch.delenv("PERCID_SCHEDULER", raising=False)


def test_a_cluster_gives_the_local_results_even_when_a_worker_dies(world, monkeypatch, tmp_path):
    distributed = pytest.importorskip("distributed")
    marker, own_process = tmp_path / "died", os.getpid()

    def draw(task):
        if task == 3 and os.getpid() != own_process and not marker.exists():
            marker.touch()
            os._exit(1)
        return task, np.random.default_rng(task).random()

    def everything():
        rule = ControlRule(fmsy_fraction=0.8, reestimate=True, max_tac_change=0.2)
        scenarios = [Scenario(rule, reference_points(world.schedule, world.curve))]
        uncertain = replace(world, assessment_cv=0.2, start_cv=0.16)
        fits = ordered_map(partial(fit_curve, world.pairs), ["ricker", "gamma"])
        return (
            ordered_map(draw, range(8)),
            simulate(uncertain, scenarios, years=3, runs=5200, seed=1, mapper=ordered_map),
            [each.estimates for each in fits],
        )

    local = everything()
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster:
        monkeypatch.setenv("PERCID_SCHEDULER", cluster.scheduler_address)
        np.testing.assert_equal(everything(), local)
        with pytest.raises(ValueError, match="invalid literal"):
            ordered_map(int, ["1", "x"])
    assert marker.exists()


def test_a_cluster_without_workers_is_an_error_not_a_wait(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "PATIENCE_SECONDS", 3.0)
    with distributed.LocalCluster(n_workers=0, **LOOPBACK) as cluster:
        monkeypatch.setenv("PERCID_SCHEDULER", cluster.scheduler_address)
        with pytest.raises(PercidError, match="has had no worker"):
            ordered_map(abs, [1, 2])


def test_a_scheduler_that_does_not_answer(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "PATIENCE_SECONDS", 0.3)
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        monkeypatch.setenv("PERCID_SCHEDULER", f"tcp://127.0.0.1:{not_listening.getsockname()[1]}")
        with pytest.raises(PercidError, match="No Dask scheduler answers"):
            ordered_map(abs, [1, 2])


def test_without_dask_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert ordered_map(abs, [-1, -2]) == [1, 2]
    monkeypatch.setenv("PERCID_SCHEDULER", "never-contacted")
    with pytest.raises(PercidError, match=r"percid\[dask\]"):
        ordered_map(abs, [1, 2])


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_a_bar_on_a_terminal_and_plain_lines_in_a_log(monkeypatch, capsys, terminal):
    lines = []
    monkeypatch.setattr(parallel.logger, "info", lambda text, *values: lines.append(text % values))
    monkeypatch.setattr(parallel, "_SECONDS_BEFORE_A_BAR", 0)
    monkeypatch.setattr(parallel, "_SECONDS_BETWEEN_LOG_LINES", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert ordered_map(abs, [-1, -2], "peels") == [1, 2]
    assert ("\rpeels" in capsys.readouterr().err) == terminal
    assert lines == ([] if terminal else ["peels: 1 of 2", "peels: 2 of 2"])


def in_which_process(marker, task):
    """The first process waits for the other, which dies at its third task."""
    if multiprocessing.parent_process():
        marker.write_text(marker.read_text() + "x")
        if len(marker.read_text()) == 3:
            os._exit(1)
    elif len(marker.read_text()) < 3:
        time.sleep(0.05)
    return task, os.getpid()


def test_local_workers_share_the_tasks_and_the_rest_take_over_from_one_that_dies(tmp_path):
    (marker := tmp_path / "tasks").touch()
    found = dict(parallel.as_finished(partial(in_which_process, marker), range(3000), "", 2))
    assert [found[n][0] for n in range(3000)] == list(range(3000))
    assert sum(process != os.getpid() for _, process in found.values()) == 2
    assert not multiprocessing.active_children()
