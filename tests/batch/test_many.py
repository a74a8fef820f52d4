"""check_many, the audit of proofs, and a real Dask cluster on loopback."""

import itertools
import multiprocessing
import socket
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from oracles import K5, K33, networkx_says_planar, output_of, random_multigraph, tool

from planum import CertificateError, InputError, check, check_many
from planum.batch import filtering, streams
from planum.batch._audit import holds
from planum.certificates import verify_embedding, verify_kuratowski


def sift(block):
    return filtering.sift_block(block, filtering.Selection())


@pytest.fixture(scope="module")
def graphs():
    rng = np.random.default_rng(0)
    return [random_multigraph(rng) for _ in range(1200)]


def proofs(results):
    return [(r.embedding.succ if r else r.kuratowski.edges.ids).tolist() for r in results]


def test_the_results_are_right_and_in_order(graphs):
    steps = []
    results = list(check_many(graphs, progress=lambda *step: steps.append(step)))
    assert steps[-1] == (1200, 1200)
    for g, result in zip(graphs, results, strict=True):
        assert result.graph is g
        result.verify()
    assert [r.planar for r in results[:99]] == [networkx_says_planar(g.edges) for g in graphs[:99]]


def test_any_executor_gives_the_same_and_stays_open(graphs):
    spawn = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(8), ProcessPoolExecutor(1, spawn)):
        with executor:
            assert proofs(check_many(iter(graphs), executor)) == proofs(map(check, graphs))
            assert next(check_many([[(lambda: "no pickle", 1)]], executor))


def test_the_input_may_be_endless_or_empty():
    assert [r.planar for r in itertools.islice(check_many(itertools.cycle([K5, []])), 2)] == [
        False,
        True,
    ]
    assert list(check_many([])) == []


def test_the_graphs_before_a_bad_one_are_answered():
    results = check_many([K5, [(1,)]])
    assert not next(results)
    with pytest.raises(InputError, match="graph 1: edge 0"):
        next(results)


@pytest.mark.parametrize(
    "bad", [{"graphs": "a.g6"}, {"executor": 4}, {"method": "x"}, {"progress": 1}]
)
def test_a_bad_argument_fails_at_once(bad):
    with pytest.raises(InputError):
        check_many(**{"graphs": [K33]} | bad)


def test_the_audit_agrees_with_the_public_checkers_on_tampered_proofs(graphs):
    rng, seen = np.random.default_rng(1), set()
    for g in graphs:
        result, tail = check(g), g.ends.ravel()
        proof = np.array(proofs([result])[0], np.int32)
        assert holds(g.n, tail, result.planar, proof)
        if not g.m:
            continue
        if result:  # move a dart within its rotation, or break the rotation
            darts = rng.permutation(np.flatnonzero(tail == tail[0]))[:3]
            proof[darts] = np.roll(proof[darts], 1)
        else:
            proof[rng.integers(len(proof))] = rng.integers(g.m)
        try:
            verify_embedding(g, proof) if result else verify_kuratowski(g, proof.tolist())
            valid = True
        except CertificateError:
            valid = False
        assert holds(g.n, tail, result.planar, proof) == valid
        seen.add((result.planar, valid))
    assert len(seen) == 4


def test_the_audit_refuses_the_prism():
    prism = np.array([0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3, 0, 3, 1, 4, 2, 5], np.int32)
    assert not holds(6, prism, False, np.arange(9, dtype=np.int32))


@pytest.mark.parametrize("step", [1, 2, 3, 7, 100])
def test_ranges_take_each_line_once(tmp_path, step):
    data = b">>graph6<<Bw\r\n@\n\nK???????????\nA_"
    (path := tmp_path / "lines").write_bytes(data)
    pieces = [
        streams.on_range(sift, path, len(data), at, min(at + step, len(data)))
        for at in range(0, len(data), step)
    ]
    assert b"".join(piece.output for piece in pieces) == b"Bw\r\n@\nK???????????\nA_\n"
    assert sum(piece.lines for piece in pieces) == 5
    with pytest.raises(InputError, match="does not see the same file"):
        streams.on_range(sift, path, len(data) + 1, 0, 1)


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker(run, graphs, tmp_path, monkeypatch):
    import psutil
    from distributed import Client, LocalCluster

    monkeypatch.setattr(streams, "RANGE", 1001)
    (path := tmp_path / "all.g6").write_bytes(output_of("geng", "-qh", 8))
    wanted = subprocess.run([tool("planarg"), path], capture_output=True).stdout
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        filter_ = "filter", "--scheduler", cluster.scheduler_address
        assert run(*filter_, path).raw == wanted
        maps = output_of("plantri", "-p", 7)
        for data in wanted, maps:
            (twice := tmp_path / "twice").write_bytes(data * 2)
            assert run("unique", *filter_[1:], twice).raw == data
        assert run(*filter_, stdin=maps).raw == maps
        (path.parent / "real" / "inner").mkdir(parents=True)
        (path.parent / "link").symlink_to(path.parent / "real" / "inner")
        (path.parent / "real" / path.name).write_bytes(b"Bw\n")
        assert run(*filter_, path.parent / "link" / ".." / path.name).raw == b"Bw\n"
        assert run(*filter_, stdin=path.read_bytes()).raw == wanted
        assert proofs(check_many([K5] * 2000 + graphs, client)) == proofs(
            map(check, [K5] * 2000 + graphs)
        )

        victim, output = psutil.Process(cluster.workers[0].pid), []
        for i, piece in enumerate(filtering.sift_file(str(path), filtering.Selection(), client)):
            if i == 10:
                victim.kill()  # while it holds its share of the tasks that are under way
            output.append(piece.output)
        assert len(output) > 50
        assert b"".join(output) == wanted

        path.write_bytes(path.read_bytes() + b"C\n")
        assert "line 12347:" in run(*filter_, path).err


def test_a_scheduler_that_does_not_answer(run, monkeypatch):
    monkeypatch.setattr(streams, "_PATIENCE", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        answer = run("filter", "--scheduler", f"tcp://127.0.0.1:{silent.getsockname()[1]}")
    assert (answer.status, answer.err.count("\n")) == (2, 1)
    assert "cannot reach a Dask scheduler" in answer.err


@pytest.mark.slow
def test_a_scheduler_that_dies(tmp_path):
    code = """
import os, sys, time
from distributed import LocalCluster
cluster = LocalCluster(
    n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
)
print(cluster.scheduler_address, flush=True)
for _ in range(20_000):
    if cluster.scheduler.n_tasks:
        break
    time.sleep(0.005)
os._exit(0)
"""
    (path := tmp_path / "many.g6").write_bytes(b"I?BvUqw]?\n" * 2_000_000)
    main = (
        "from planum.batch import streams as f; f._PATIENCE = 6; import planum.cli as c; c.main()"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as own:
        address = own.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        command = [sys.executable, "-c", main, "filter", "-u", "--scheduler", address, path]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (
        2,
        f"planum: error: the Dask scheduler at {address} has gone away\n",
    )
