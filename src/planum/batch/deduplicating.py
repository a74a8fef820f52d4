"""Keeping the first graph of each isomorphism class in a stream.

Workers find the canonical codes, and the caller keeps one for each class.
"""

from collections.abc import Generator
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from planum.batch.streams import Stream
from planum.core.clock import Progress
from planum.formats.codes import records
from planum.formats.codes.packs import pack_lines
from planum.formats.codes.sixbit import Decoder
from planum.symmetry.codes import Codes, CodeSet
from planum.symmetry.many import graph_codes, map_codes

_PACK = 60_000  # nodes and edges: the arrays of a pack stay in the cache


class CodedBlock(NamedTuple):
    data: bytes
    packs: list[tuple[Codes, np.ndarray]]  # codes, and the span of `data` for each
    lines: int
    error: str | None  # about the last of those lines
    doubtful: bool = False


class Copied(NamedTuple):
    output: bytes
    graphs: int  # that were read
    classes: int  # that were new


def unique_pieces(
    stream: Stream,
    maps: bool,
    mirror: bool,
    client: Any = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Generator[Copied, None, None]:
    """Yield the output for each piece. planar_code is compared as `maps`, or else as graphs."""
    yield Copied(stream.header, 0, 0)
    seen = CodeSet()
    on_records = partial(code_records, maps=maps, mirror=mirror, order=stream.order)
    with closing(stream.pieces(code_lines, on_records, client, threads, progress)) as pieces:
        for piece in pieces:
            for codes, spans in piece.packs:
                new = spans[seen.add(codes)]
                yield Copied(_cut_out(piece.data, new), len(spans), len(new))


def code_lines(block: bytes) -> CodedBlock:
    if block and not block.endswith((b"\n", b"\r")):
        block += b"\n"
    decoder = Decoder()
    packs: list[tuple[Codes, np.ndarray]] = []
    decoder.feed(block)
    while True:
        pack, problem = pack_lines(decoder, _PACK)
        if not len(pack.spans):
            return CodedBlock(block, packs, decoder.line, problem)
        codes, refusal = graph_codes(pack.first_node, pack.first_edge, pack.tail, pack.directed)
        packs.append((codes, pack.spans[: (done := len(codes.start) - 1)].copy()))
        if refusal is not None:
            return CodedBlock(block, packs, int(pack.numbers[done]), refusal)
        if problem is not None:
            return CodedBlock(block, packs, decoder.line, problem)


def code_records(block: records.RecordBlock, maps: bool, mirror: bool, order: str) -> CodedBlock:
    pack, problem, doubtful = records.unpacked(block, maps)
    if maps:
        assert pack.succ is not None
        codes = map_codes(pack.first_node, pack.first_edge, pack.tail, pack.succ, mirror)
    else:
        codes, refusal = graph_codes(pack.first_node, pack.first_edge, pack.tail, pack.directed)
        problem = refusal or problem
    data, spans = block.data, pack.spans[: len(codes.start) - 1]
    if block.width > 1:
        data = b"".join(records.in_order(data[a:b], block, order) for a, b in spans.tolist())
    return CodedBlock(data, [(codes, spans)], len(spans) + (problem is not None), problem, doubtful)


def _cut_out(data: bytes, spans: np.ndarray) -> bytes:
    """Return the `spans` of `data`, concatenated. Adjacent spans are copied as one."""
    begin, end = spans.T
    apart = np.flatnonzero(begin[1:] != end[:-1])
    runs = np.append(begin[:1], begin[apart + 1]), np.append(end[apart], end[-1:])
    return b"".join(map(data.__getitem__, map(slice, runs[0].tolist(), runs[1].tolist())))
