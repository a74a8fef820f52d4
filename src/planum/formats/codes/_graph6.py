"""graph6, sparse6 and digraph6 as Graphs. The bits are in _sixbit.py."""

from collections.abc import Iterator

import numpy as np

from planum.core.kernel import Ints
from planum.formats.codes.sixbit import DIRECTED, INCREMENTAL, Decoder, size_bytes, sparse6_line
from planum.formats.input import Input
from planum.formats.reading import Reading, Stored, fault
from planum.graph import FormatError, Graph, Parts, as_graph, assemble
from planum.graph.bulk import plain_graph
from planum.maps import Map

_MAX_DENSE_NODES = 2**16  # a line of 358 MB


def parse(source: Input, reading: Reading) -> Iterator[Stored]:
    return map(Stored, graphs(source))


def graphs(source: Input) -> Iterator[Graph]:
    decoder, graph = Decoder(), Graph()
    for block in source.lines():
        decoder.feed(block)
        try:
            for darts in iter(decoder.next_darts, None):
                before, graph = graph, plain_graph(decoder.n, darts)
                if decoder.kind == INCREMENTAL:
                    graph = assemble(Parts(_toggled(before.ends, graph.ends), graph.nodes))
                elif decoder.kind == DIRECTED:
                    graph = Graph(graph.ends, graph.nodes, directed=True)
                yield graph
        except FormatError as error:
            raise fault(decoder.line, str(error)) from None


def _toggled(ends: Ints, changes: Ints) -> Ints:
    both = np.sort(np.vstack((ends, changes)), axis=1).astype(np.int64)
    keys, times = np.unique(both[:, 1] << 32 | both[:, 0], return_counts=True)
    keys = keys[times % 2 == 1]
    return np.column_stack((keys & 0xFFFFFFFF, keys >> 32)).astype(np.int32)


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
