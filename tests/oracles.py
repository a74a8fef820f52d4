"""Graphs and judgements that do not come from planum: nauty, plantri and NetworkX."""

import subprocess
import sys
from functools import cache
from importlib.util import find_spec
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from planum import Graph

K5 = list(combinations(range(5), 2))
K33 = list(product(range(3), range(3, 6)))


def tool(name):
    """The path of geng, planarg, plantri or another program of nauty's."""
    if sys.platform == "win32":
        pytest.skip("nauty and plantri have no wheels for Windows", allow_module_level=True)
    return str(Path(next(iter(find_spec("sage_wheels").submodule_search_locations)), "bin", name))


def output_of(name, *args):
    return subprocess.run([tool(name), *map(str, args)], check=True, capture_output=True).stdout


def geng(n, *flags):
    """Every graph on n nodes, up to isomorphism."""
    lines = np.frombuffer(output_of("geng", "-q", *flags, n), np.uint8)
    pairs = np.array([(u, v) for v in range(n) for u in range(v)], np.int32).reshape(-1, 2)
    for line in lines.reshape(-1, 2 + (len(pairs) + 5) // 6)[:, 1:-1]:
        bits = np.unpackbits((line - 63)[:, None], axis=1)[:, 2:].ravel()[: len(pairs)]
        yield Graph(pairs[bits.astype(bool)], range(n))


@cache
def plantri(n, *flags):
    """Plane maps on n nodes, triangulations unless flagged, as {node: clockwise neighbours}."""
    lines = output_of("plantri", "-a", *flags, n).decode().splitlines()
    return [
        {v: [ord(c) - ord("a") for c in word] for v, word in enumerate(line.split()[1].split(","))}
        for line in lines
    ]


def edges_of(rotation):
    return [(u, v) for u, around in rotation.items() for v in around if u < v]


def pairs(text):
    """Edges written as "0-1 1-2"."""
    return [tuple(map(int, word.split("-"))) for word in text.split()]


def shuffled(edges, n, rng):
    """The same graph with its nodes, its edges and their ends in random order."""
    ends = rng.permutation(n)[np.array(edges, int).reshape(-1, 2)]
    return Graph(rng.permuted(ends[rng.permutation(len(ends))], axis=1), range(n))


def random_multigraph(rng, max_nodes=12):
    """Near the threshold of planarity, with loops, parallel edges and isolated nodes."""
    n = int(rng.integers(1, max_nodes + 1))
    ends = rng.integers(0, n, (rng.integers(0, 3 * n + 1), 2))
    repeats = ends[rng.random(len(ends)) < rng.choice([0, 0.3])]
    return shuffled(np.vstack((ends, repeats)), n, rng)


def nearly_planar(rng, n, extra):
    """Part of a Delaunay triangulation, with some edges doubled and `extra` random ones added."""
    from scipy.spatial import Delaunay

    start, heads = Delaunay(rng.random((n, 2))).vertex_neighbor_vertices
    ends = np.column_stack((np.repeat(np.arange(n), np.diff(start)), heads))
    ends = ends[ends[:, 0] < ends[:, 1]]
    ends = ends[rng.random(len(ends)) < rng.uniform(0.4, 1.1)]
    repeats = ends[rng.random(len(ends)) < rng.choice([0, 0.2])]
    return shuffled(np.vstack((ends, repeats, rng.integers(0, n, (extra, 2)))), n, rng)


def networkx_says_planar(edges):
    return nx.is_planar(nx.Graph(list(edges)))
