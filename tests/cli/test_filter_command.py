"""planum filter against nauty's planarg."""

import gzip
import io
import random
import subprocess
import sys
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from oracles import nearly_planar, output_of, random_multigraph, tool

from planum import FormatError, check, is_planar, read, read_all, write_all
from planum.batch.filtering import Selection, sift_block
from planum.formats import input as formats_input
from planum.formats.readers import read_all_stored


def planarg(data, *flags):
    return subprocess.run([tool("planarg"), *flags], input=data, capture_output=True, check=True)


@pytest.fixture(autouse=True)
def _small_blocks(monkeypatch):
    monkeypatch.setattr(formats_input, "BLOCK", 1000)


@pytest.fixture(scope="module")
def streams():
    rng = np.random.default_rng(0)
    graphs = [random_multigraph(rng) for _ in range(300)]
    graphs += [nearly_planar(rng, n, extra) for n in (30, 300, 2000) for extra in (0, 2)]
    write_all(graphs, mixed := io.BytesIO(), "sparse6")
    return {
        "graph6": output_of("geng", "-qh", 8),
        "sparse6": output_of("geng", "-qs", 7),
        "multigraphs": mixed.getvalue() + output_of("genrang", "-qg", "-S1", "-e320", 200, 3),
    }


@pytest.mark.parametrize("name", ["graph6", "sparse6", "multigraphs"])
@pytest.mark.parametrize("flags", ["-q", "-qv", "-qn", "-qV"])
def test_it_writes_what_planarg_writes(run, streams, name, flags):
    answer, wanted = run("filter", flags, stdin=streams[name]), planarg(streams[name], flags)
    assert (answer.status, answer.raw) == (0, wanted.stdout)
    assert answer.err == wanted.stderr.decode()


def test_counts_and_summary(run, streams, tmp_path):
    answer = run("filter", "-u", stdin=streams["graph6"])
    assert (answer.out, answer.err) == ("", " 12346 graphs input\n 6966 graphs planar\n")
    (path := tmp_path / "all.gz").write_bytes(gzip.compress(streams["sparse6"]))
    assert "1044 graphs read from" in run("filter", path, tmp_path / "out", "-j", 3).err
    assert (tmp_path / "out").read_bytes() == planarg(streams["sparse6"]).stdout


@pytest.mark.parametrize("name", ["sparse6", "multigraphs"])
@pytest.mark.filterwarnings("ignore:.*ends of the loops")
def test_planar_code_holds_plane_maps_of_the_same_graphs(run, streams, name):
    code = run("filter", "-p", stdin=streams[name]).raw
    assert len(code) == len(planarg(streams[name], "-p").stdout)
    graphs = read_all(io.BytesIO(planarg(streams[name]).stdout))
    for plane, g in zip(read_all_stored(io.BytesIO(code)), graphs, strict=True):
        assert plane.genus == 0
        assert Counter(map(frozenset, plane.graph.edges)) == Counter(map(frozenset, g.edges))


@pytest.mark.parametrize("name", ["sparse6", "multigraphs"])
def test_each_obstruction_is_a_minimal_non_planar_subgraph(run, streams, name):
    lines = run("filter", "-k", stdin=streams[name]).raw.splitlines(keepends=True)
    assert b"".join(lines[::2]) == planarg(streams[name], "-v").stdout
    for g, line in zip(read_all(io.BytesIO(b"".join(lines[::2]))), lines[1::2], strict=True):
        part = nx.from_sparse6_bytes(line.strip())
        assert len(part) == g.n
        assert set(part.edges) <= set(g.edges)
        assert len(check(part).kuratowski.edges) == part.size()


@pytest.mark.parametrize(
    ("stdin", "out"),
    [
        (b"", b""),
        (b"?\n@\n", b"?\n@\n"),
        (b"Bw\r\nD~{\r\n\r\nA_", b"Bw\r\nA_\n"),
        (b"Bw\rD~{\rA_\r", b"Bw\rA_\r"),
        (b">>graph6<<D~{\n>>graph6<<Bw\n", b">>graph6<<Bw\n"),
        ("Bw\nD~{\n".encode("utf-16"), b"Bw\n"),
        (b"&D^^^^?\n&DI?AO?\n", b"&DI?AO?\n"),
    ],
)
def test_odd_streams(run, stdin, out):
    assert run("filter", "-q", stdin=stdin).raw == out


@pytest.mark.parametrize("line", [b"C", b"C~~", b"C!", b";n", b":~~~~~~~~", b"\0" * 9000])
def test_a_bad_line_is_named_and_leaves_the_old_file(run, tmp_path, line):
    data = b"Bw\r\n" * 5000 + line + b"\nBw\n"
    answer = run("filter", stdin=data)
    assert (answer.status, answer.raw) == (2, b"Bw\r\n" * 5000)
    assert "line 5001:" in answer.err
    (path := tmp_path / "out").write_text("old")
    assert (run("filter", "-", path, stdin=data).status, path.read_text()) == (2, "old")


def test_little_endian_planar_code(run):
    line = nx.to_sparse6_bytes(nx.path_graph(300), header=False)
    code = run("filter", "-qP", stdin=line).raw
    assert code.startswith(planarg(line, "-P").stdout[:18])
    assert [g.m for g in read_all(io.BytesIO(code))] == [299]


def test_options_that_contradict_each_other(run):
    assert [run("filter", flags).status for flags in ("-pv", "-pk")] == [2, 2]


def test_an_endless_stream_stops_when_the_pipe_closes():
    with subprocess.Popen([tool("geng"), "-q", "12"], stdout=subprocess.PIPE) as source:
        command = [sys.executable, "-m", "planum", "filter"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, stdin=source.stdout, **pipes) as process:
            assert process.stdout.readline() == b"K???????????\n"
            process.stdout.close()
            assert (process.stderr.read(), process.wait()) == (b"", 141)
        source.kill()


def test_fuzzed_lines_get_the_verdict_of_the_reader_or_an_error(streams):
    rng, lines = (
        random.Random(0),
        streams["multigraphs"].split()[:300] + streams["graph6"].split()[1:],
    )
    for _ in range(1500):
        line = bytearray(rng.choice(lines[:600]))
        line[rng.randrange(len(line))] = rng.choice([*b":&~?", rng.randrange(63, 127)])
        sifted = sift_block(bytes(line), Selection(*rng.choice([(1, 1, 1, 0), (0, 1, 0, 1)])))
        try:
            planar = is_planar(read(io.BytesIO(line), "sparse6"))
        except FormatError:
            assert (sifted.graphs, bool(sifted.error)) == (0, True)
        else:
            assert (sifted.planar, sifted.error) == (planar, None)
