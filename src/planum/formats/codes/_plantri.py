"""plantri's ASCII code (-a) and edge code (-E). Both list the darts at each node, clockwise.

ASCII      "4 bcd,adc,abd,acb": the number of nodes, and their neighbours as letters from "a"
edge code  the size of the body, then the numbers of each node's edges, with 255 between nodes.
           After a size of 0 come the bytes of a size and of a number (four bits each), and a size.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from planum.core.cycles import close_cycles
from planum.core.sorting import group_by
from planum.formats.codes._planar_code import _stored, _Window, _with_doubts
from planum.formats.input import Input
from planum.formats.reading import Reading, Stored, build, fault, shown
from planum.graph import FormatError
from planum.maps import Map, trusted_map

_HEADER = b">>edge_code<<"


def ascii_code(source: Input, reading: Reading) -> Iterator[Stored]:
    doubts: list[str] = []
    lines = (line for block in source.lines() for line in block.splitlines())
    for number, line in enumerate(lines, 1):
        if not (line := line.strip()):
            continue
        size, _, body = line.partition(b" ")
        letters = np.frombuffer(body + b",", np.uint8).astype(np.int64)
        ends = letters == ord(",")
        if size != b"%d" % ends.sum() or (letters[~ends] < ord("a")).any():
            text = shown(line.decode("latin-1"))
            raise fault(number, f"expected a number and as many lists of letters, not {text}")
        try:
            graph, embedding = _stored(np.append(int(size), np.where(ends, 0, letters - 96)))[:2]
        except FormatError as error:
            raise fault(number, str(error)) from None
        yield Stored(graph, embedding and partial(_with_doubts, embedding, reading, doubts))


def edge_code(source: Input, reading: Reading) -> Iterator[Stored]:
    window, number = _Window(source.chunks()), 0

    def take(size: int) -> bytes:
        if len(data := window.peek(size)) < size:
            raise FormatError("the file ends inside it")
        window.at += size
        return data

    while start := window.peek(1):
        if start == b">" and window.peek(len(_HEADER)) == _HEADER:
            take(len(_HEADER))
            continue
        number += 1
        try:
            size, width = take(1)[0], 1
            if not size:
                digits, width = divmod(take(1)[0], 16)
                size = int.from_bytes(take(digits))
            stored = _map_of(take(size), width)
        except FormatError as error:
            raise FormatError(f"graph {number}: {error}") from None
        yield stored


def _map_of(body: bytes, width: int) -> Stored:
    nodes, edges, v, at = [], [], 0, 0
    if not 0 < width < 8:
        raise FormatError(f"the number of an edge cannot have {width} bytes")
    while at < len(body):
        if body[at] == 255:
            v, at = v + 1, at + 1
        else:
            nodes.append(v)
            edges.append(int.from_bytes(body[at : at + width]))
            at += width
    places = np.argsort(edges, kind="stable")  # dart -> where it is listed
    if (
        at > len(body)
        or len(edges) % 2
        or (np.array(edges, int)[places] != np.arange(len(edges)) // 2).any()
    ):
        raise FormatError("its edges must be numbered from 0, and each be listed twice")
    tail = np.array(nodes, np.int32)
    graph = build(tail[places], range(v + 1))
    clockwise = np.argsort(places).astype(np.int32)

    def embedding() -> Map:
        pred = close_cycles(clockwise, group_by(tail, v + 1)[1])
        return trusted_map(graph, np.argsort(pred).astype(np.int32))

    return Stored(graph, embedding)
