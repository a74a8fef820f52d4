"""Ctrl-C, and running out of memory."""

import gc
import itertools
import math
import os
import re
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from hardening import long_calls

import planum
from planum import Drawing, Graph, generate, spanning

timers = pytest.mark.skipif(sys.platform == "win32", reason="needs interval timers")
SANITIZED = sys.platform == "linux" and "asan" in Path("/proc/self/maps").read_text()


@contextmanager
def every_millisecond(handler):
    """A timer's signal takes the same path through Python as that of Ctrl-C."""
    signal.signal(signal.SIGALRM, lambda *_: handler())
    gc.disable()  # it would run the finalizers of what other tests left behind
    signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, lambda *_: None)  # by default a late one ends the process
        gc.enable()


def interrupt(call, after):
    """Raise KeyboardInterrupt in `call` after so many seconds of work; gives the delay."""
    due = press = time.process_time() + after

    def handler():
        nonlocal press
        if time.process_time() > press:
            press = math.inf
            raise KeyboardInterrupt

    def dropped(lost, report=sys.unraisablehook):
        """Python drops it in a finalizer, so press again. A kernel that drops it gives its name."""
        nonlocal press
        if lost.exc_type is KeyboardInterrupt and not isinstance(lost.object, str):
            press = time.process_time() + 0.005
        else:
            report(lost)

    with (
        mock.patch("sys.unraisablehook", dropped),
        pytest.raises(KeyboardInterrupt),
        every_millisecond(handler),
    ):
        call()
    return time.process_time() - due


def tangle(n):
    chords = np.random.default_rng(0).integers(0, n, (4 * n, 2))
    return Graph(np.vstack((generate.path(n).ends, chords)), range(n))


def endless(n):
    return itertools.repeat(generate.grid(n))


def similarities(n):
    matrix = np.random.default_rng(0).random((n, n))
    return matrix + matrix.T


# Once `linear_calls` has loaded the libraries, each would run for seconds, and some for ever.
SEARCHES = {
    "spanning_trees": lambda: sum(1 for _ in planum.spanning_trees(generate.complete(20))),
    **{
        method: lambda m=method: spanning.count_steps(generate.complete(20), m)
        for method in ("char", "mod-char", "gabow-myers")
    },
    "count_spanning_trees": lambda: planum.count_spanning_trees(generate.grid(150)),
    "count_perfect_matchings": lambda: planum.count_perfect_matchings(generate.grid(200)),
    "minimum_cycle_basis": lambda: planum.minimum_cycle_basis(generate.ladder(15_000)),
    "predict_sequences": lambda: spanning.predict_sequences(generate.grid(60)),
    "min_tree_number": lambda: spanning.min_tree_number(generate.complete(20)),
    **{
        method: lambda m=method: planum.planar_subgraph(tangle(60_000), m)
        for method in ("auto", "greedy", "jayakumar")
    },
    "exact": lambda: planum.planar_subgraph(tangle(40), "exact"),
    "layers": lambda: planum.layers(tangle(5000)),
    "minimize_genus": lambda: planum.minimize_genus(tangle(300), time_limit=600),
    "pmfg": lambda: [planum.pmfg(matrix) for matrix in [similarities(1000)] * 100],
    "layout": lambda: planum.layout(generate.grid(70)),
    "spring": lambda: planum.layout(generate.grid(30), "spring", iterations=10**6),
    "crossings": lambda: Drawing(tangle(1000), similarities(1000)[:, :2]).crossings(),
    "check_many": lambda: all(planum.check_many(endless(10))),
    "orders": lambda: all(planum.PQTree(range(20)).orders()),
}


@pytest.mark.slow
@timers
@pytest.mark.parametrize("call", SEARCHES.values(), ids=SEARCHES)
def test_ctrl_c_ends_a_search(call, linear_calls):
    assert interrupt(call, after=0.15) < (20 if SANITIZED else 3)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("planum")]


@pytest.fixture(scope="module")
def linear_calls(tmp_path_factory):
    long_calls.warm_up(folder := tmp_path_factory.mktemp("graphs"))
    return long_calls.linear_calls(60_000, folder)


@timers
def test_ctrl_c_passes_through_each_linear_call(linear_calls):
    for call in linear_calls.values():
        for after in (0.001, 0.015):
            interrupt(lambda call=call: [call() for _ in range(1000)], after)


@timers
@pytest.mark.parametrize("method", long_calls.METHODS)
def test_each_planarity_kernel_listens_while_it_runs(method):
    """Signals that wait for a kernel count as one, so a deaf one hears few however long it runs."""
    g, heard = generate.maximal_planar_graph(300_000, seed=1), []
    planum.is_planar(generate.cube(), method)
    with every_millisecond(lambda: heard.append(True)):
        planum.is_planar(g, method)
    assert len(heard) > 8


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux" or SANITIZED, reason="needs a plain Linux process")
def test_under_a_memory_cap_each_call_raises_memory_error_and_recovers():
    # So that every large array is mapped by itself, and nothing is served from spare heap.
    tight = {"MALLOC_ARENA_MAX": "1", "MALLOC_MMAP_THRESHOLD_": "80000"}
    tight["OPENBLAS_NUM_THREADS"] = "1"
    command = [sys.executable, long_calls.__file__, "20000"]
    done = subprocess.run(command, env=os.environ | tight, capture_output=True, timeout=600)
    outcomes = dict(re.findall(r"^@ (.*?): (.*)$", done.stdout.decode(), re.MULTILINE))
    assert (done.returncode, "PQTree" in outcomes) == (0, True), done.stderr.decode()
    assert {k: v for k, v in outcomes.items() if not re.match("succeeded after [1-9]", v)} == {}
