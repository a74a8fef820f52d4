"""graph6, sparse6 and digraph6 as Graphs. The bit-level code is in sixbit.py."""

from collections.abc import Iterator

import numpy as np

from planum.formats.codes.sixbit import decoded_graphs, size_bytes, sparse6_line
from planum.formats.input import Input
from planum.formats.reading import Reading, Stored
from planum.graph import FormatError, Graph, as_graph
from planum.maps import Map

_MAX_DENSE_NODES = 2**16  # a line of 358 MB


def parse(source: Input, reading: Reading) -> Iterator[Stored]:
    return map(Stored, graphs(source))


def graphs(source: Input) -> Iterator[Graph]:
    return decoded_graphs(source.lines())


def graph6(thing: Graph | Map) -> bytes:
    graph = as_graph(thing)
    if graph.n > _MAX_DENSE_NODES:
        raise FormatError(f"graph6 is written for up to {_MAX_DENSE_NODES:,} nodes: use sparse6")
    u, v = np.sort(graph.ends, axis=1).astype(np.int64).T
    bits = v * (v - 1) // 2 + u
    order = np.argsort(bits)
    repeats = order[1:][np.diff(bits[order]) == 0]
    for what, wrong in (("the loop", np.flatnonzero(u == v)), ("parallel edges such as", repeats)):
        if len(wrong):
            raise FormatError(
                f"graph6 cannot hold {what} {graph.edges[wrong[0]]!r}: use sparse6, or "
                "Graph.simple() (`planum convert --simple`)"
            )
    body = np.full((graph.n * (graph.n - 1) // 2 + 5) // 6, 63, np.uint8)
    np.add.at(body, bits // 6, (32 >> bits % 6).astype(np.uint8))
    return size_bytes(graph.n) + body.tobytes() + b"\n"


def sparse6(thing: Graph | Map) -> bytes:
    graph = as_graph(thing)
    ends = np.sort(graph.ends, axis=1)
    return sparse6_line(graph.n, ends[np.lexsort(ends.T)].ravel())
