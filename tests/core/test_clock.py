"""One convention for `time_limit`, `progress` and stopping."""

import inspect
import itertools

import numpy as np
import pytest
from hardening.public_api import public_objects

import planum
from planum import generate


def stop(done, total):
    raise StopIteration


def test_whatever_reports_progress_takes_a_time_limit_and_the_other_way_round():
    functions = [f for f in public_objects().values() if inspect.isfunction(f)]
    long = [{"progress", "time_limit"} & set(inspect.signature(f).parameters) for f in functions]
    assert {len(names) for names in long} == {0, 2}


@pytest.mark.parametrize("how", [{"time_limit": 0}, {"progress": stop}], ids=["time", "progress"])
def test_each_kind_of_call_stops_in_its_way(how):
    dense = generate.complete(12)
    planum.planar_subgraph(dense, **how).verify()
    planum.layers(dense, **how).verify()
    assert len(list(planum.check_many(itertools.repeat(dense), **how))) < 1000
    with pytest.raises(planum.StoppedError, match="before there was an answer"):
        planum.pmfg(np.corrcoef(np.random.default_rng(0).random((60, 9))), **how)
    with pytest.raises(TimeoutError):
        planum.count_spanning_trees(generate.grid(40, 40), **how)


def test_a_bad_limit_is_refused_alike():
    for call in (
        planum.planar_subgraph,
        planum.layers,
        planum.count_spanning_trees,
        planum.pmfg,
        planum.check_many,
    ):
        with pytest.raises(planum.InputError, match="time_limit must be"):
            call([], time_limit=-1)
