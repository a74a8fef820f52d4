"""plantri's planar_code: the number of nodes, then each node's neighbours, clockwise, and a zero.

An entry is one byte. A zero in place of the number of nodes doubles that, to two and then four.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice, pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np

from planum.core.arrays import require_size
from planum.core.kernel import Ints, Longs
from planum.formats.codes.packs import Pack, pack_records, short_records
from planum.formats.input import Input
from planum.formats.reading import Reading, Stored, build
from planum.graph import FormatError, Graph, Parts, assemble, parts_of, tail_of
from planum.graph.bulk import plain_graph
from planum.maps import Map, paired_arcs, paired_rotation, rotation_lists, trusted_map
from planum.planarity import embed

_T = TypeVar("_T")
_HEADER = re.compile(rb">>planar_code(?: (le|be))?<<")
_ORDERS = {b"le": "<", b"be": ">", None: "><"}
_PATIENCE = 200_000  # the most darts that the writer pairs, in search of lists that read back
DOUBT = (
    "planar_code does not say which ends of the loops at a node belong together: "
    "they are paired so that the map is plane, if it can be"
)


class _Window:
    """The bytes of a stream that have been read and not yet used."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks, self.data, self.at = chunks, b"", 0

    def peek(self, size: int) -> bytes:
        if self.at + size > len(self.data):
            parts = [self.data[self.at :]]
            missing = size - len(parts[0])
            while missing > 0 and (chunk := next(self.chunks, b"")):
                parts.append(chunk)
                missing -= len(chunk)
            self.data, self.at = b"".join(parts), 0
        return self.data[self.at : self.at + size]


class RecordBlock(NamedTuple):
    """Whole records with the same entry width and byte order."""

    data: bytes
    width: int  # of an entry, in bytes
    order: str  # of those bytes: "<" or ">"
    records: int

    def pack(self) -> Pack | None:
        """Return all the maps at once; None if one has loops, parallel edges or an error."""
        data = np.frombuffer(self.data, np.uint8)
        return pack_records(data, self.records, self.width, self.order == "<")


def header_of(head: bytes) -> tuple[bytes, str]:
    """Return the header that a file begins with, and the byte order that it names; or nothing."""
    header = _HEADER.match(head)
    return (header[0], _ORDERS[header[1]] if header[1] else "") if header else (b"", "")


def blocks(source: Input) -> Iterator[RecordBlock]:
    """Yield the records without the headers. One-byte records are cut out, but not yet checked."""
    window, orders, number = _Window(source.chunks()), _ORDERS[None], 0
    while start := window.peek(1):
        if header := start == b">" and _HEADER.match(window.peek(18)):
            window.at += header.end()
            orders = _ORDERS[header[1]]
            continue
        end, count = short_records(np.frombuffer(window.data, np.uint8), window.at)
        if count:
            block, window.at = RecordBlock(window.data[window.at : end], 1, "<", count), end
        else:
            width = 1 if start[0] else 2 if any(window.peek(3)) else 4
            window.at += width - 1
            try:
                block = _record(window, width, orders)
            except FormatError as error:
                raise FormatError(f"graph {number + 1}: {error}") from None
        number += block.records
        yield block


def parse(source: Input, reading: Reading) -> Iterator[Stored]:
    doubts: list[str] = []
    for graph, embedding in _each(source, _maps, lambda stored: stored[:2]):
        assert embedding is not None
        yield Stored(graph, partial(_with_doubts, embedding, reading, doubts))


def graphs(source: Input) -> Iterator[Graph]:
    return _each(source, _graphs, lambda stored: stored.graph)


def _each(
    source: Input, of_pack: Callable[[Pack], Iterator[_T]], of_stored: Callable[[Stored], _T]
) -> Iterator[_T]:
    number = 1
    for block in blocks(source):
        if (pack := block.pack()) is not None:
            yield from of_pack(pack)
            number += block.records
            continue
        try:
            for stored, _ in one_by_one(block):
                yield of_stored(stored)
                number += 1
        except FormatError as error:
            raise FormatError(f"graph {number}: {error}") from None


def _graphs(pack: Pack) -> Iterator[Graph]:
    base = np.repeat(pack.first_node[:-1], 2 * np.diff(pack.first_edge))
    darts, cuts = (pack.tail - base).tobytes(), (pack.first_edge * np.int64(8)).tolist()
    pieces = map(darts.__getitem__, map(slice, cuts, cuts[1:]))
    return map(plain_graph, np.diff(pack.first_node).tolist(), pieces)


def _maps(pack: Pack) -> Iterator[tuple[Graph, Any]]:
    assert pack.succ is not None
    darts = pairwise((2 * pack.first_edge).tolist())
    for graph, (first, end) in zip(_graphs(pack), darts, strict=True):
        yield graph, partial(trusted_map, graph, pack.succ[first:end] - first)


def one_by_one(block: RecordBlock) -> Iterator[tuple[Stored, int]]:
    """Yield each graph, and the size of its record."""
    window, kind = _Window(iter([block.data])), np.dtype(f"{block.order}u{block.width}")
    for _ in range(block.records):
        window.peek(2 * block.width)
        window.at += block.width - 1
        entries = _entries(window, kind)
        window.at += block.width * len(entries)
        yield _stored(entries), block.width * (len(entries) + 1) - 1


def has_doubts(plane: Map) -> bool:
    u, v = plane.graph.ends.T
    return bool((np.bincount(u[u == v]) > 1).any())


def _with_doubts(embedding: Callable[[], Map], reading: Reading, doubts: list[str]) -> Map:
    """Return the embedding, with a warning, once for each file, if its loops are ambiguous."""
    plane = embedding()
    if not doubts and has_doubts(plane):
        doubts.append(DOUBT)
        reading.warn(DOUBT)
    return plane


def _record(window: _Window, width: int, orders: str) -> RecordBlock:
    """Return the next record. If the header names no byte order, both are tried."""
    if len(size := window.peek(width)) < width:
        raise FormatError("the file ends inside the number of nodes")
    kinds = [np.dtype(f"{order}u{width}") for order in (orders if width > 1 else "<")]
    errors = []
    # A size that would have fitted into fewer bytes is the less likely one: 256 is not 1.
    sizes = {kind: int(np.frombuffer(size, kind)[0]) for kind in kinds}
    for kind in sorted(kinds, key=lambda kind: (sizes[kind] < 2 ** (4 * width), sizes[kind])):
        try:
            length = width * len(entries := _entries(window, kind))
            block = RecordBlock(bytes(width - 1) + window.peek(length), width, kind.str[0], 1)
            if block.pack() is None:
                _stored(entries)
        except FormatError as error:
            errors.append(error)
        else:
            window.at += length
            return block if width > 1 else block._replace(order="<")
    raise errors[0]


def _entries(window: _Window, kind: np.dtype) -> Longs:
    n = int(np.frombuffer(window.peek(kind.itemsize), kind)[0])
    wanted = max(1, min(7 * n + 1, 2**16, (len(window.data) - window.at) // kind.itemsize))
    while True:
        data = window.peek(wanted * kind.itemsize)
        entries = np.frombuffer(data, kind, len(data) // kind.itemsize)
        zeros = np.flatnonzero(entries == 0)
        if len(zeros) >= n:
            return entries[: zeros[max(n - 1, 0)] + 1].astype(np.int64)
        if len(entries) < wanted:
            raise FormatError(f"the file ends after {len(zeros)} of {n} neighbour lists")
        require_size(wanted // 4, "edges")
        # A pipe may not have more than this record yet. A long one is worth waiting for.
        arrived = (len(window.data) - window.at) // kind.itemsize
        is_short = wanted < 2**16
        wanted = max(wanted + 1, min(2 * wanted, arrived)) if is_short else 2 * wanted


def _stored(entries: Longs) -> Stored:
    n, body = int(entries[0]), entries[1:]
    tails, heads = np.cumsum(body == 0)[body > 0], body[body > 0] - 1
    if (heads >= n).any():
        raise FormatError(f"there is no node {heads.max() + 1}: it has {n}, counted from 1")
    loops = np.flatnonzero(tails == heads)
    if (np.bincount(tails[loops]) % 2).any():
        raise FormatError("a loop is listed once, but has two ends")
    there, back = np.sort(tails * n + heads), np.sort(heads * n + tails)
    if len(odd := np.flatnonzero(there != back)):
        u, v = divmod(int(min(there[odd[0]], back[odd[0]])), n)
        raise FormatError(f"nodes {u + 1} and {v + 1} do not list each other equally often")
    arcs = np.column_stack((tails, heads)).astype(np.int32)[_turned(np.bincount(tails))]
    leading = arcs[:, 0] < arcs[:, 1]
    leading[np.flatnonzero(arcs[:, 0] == arcs[:, 1])[::2]] = True
    graph = build(arcs[leading], range(n))
    listed = parts_of(graph)._replace(ends=arcs)
    return Stored(graph, lambda: trusted_map(*paired_rotation(listed, _mates(listed))[:2]))


def _turned(degree: np.ndarray) -> np.ndarray:
    """Return the permutation that reverses each list, but keeps its first entry first."""
    first, size = np.repeat(np.cumsum(degree) - degree, degree), np.repeat(degree, degree)
    return np.asarray(first + (first - np.arange(len(first))) % size)


def _mates(listed: Parts) -> Ints:
    """Return the reversal of each arc of the reversed lists.

    By plantri's rule, if w is the lowest neighbour of v, then the first v in the clockwise list of
    w and the first w in that of v are one edge. Reversing puts each last, unless it leads its list.
    """
    n, (tails, heads) = len(listed.nodes), listed.ends.T
    lowest, leader = np.full(n, n), np.full(n, -1)
    np.minimum.at(lowest, tails, heads)
    starts = np.flatnonzero(np.diff(tails, prepend=-1))
    leader[tails[starts]] = heads[starts]
    moved = (leader[tails] != heads).astype(int) + (leader[heads] != tails)
    return paired_arcs(listed, np.where(lowest[heads] == tails, -moved, 0))


def render(thing: Graph | Map) -> bytes:
    plane = thing if isinstance(thing, Map) else embed(thing)
    is_delicate = plane is thing and plane.graph.simple().m < plane.m
    tail, entries = tail_of(plane.graph).tolist(), [plane.n]
    for around in _readable_lists(plane) if is_delicate else _lists(plane, 0):
        entries += [tail[d ^ 1] + 1 for d in around]
        entries.append(0)
    width = 1 if 0 < plane.n < 2**8 else 2 if 0 < plane.n < 2**16 else 4
    return bytes(width - 1) + np.array(entries, f">u{width}").tobytes()


def _lists(plane: Map, start: int) -> list[list[int]]:
    """Return the darts at each node, clockwise from where it was met, as plantri lists them.

    A node with no earlier neighbour begins at index `start` among its darts.
    """
    tail, lists, met = tail_of(plane.graph).tolist(), [], dict[int, int]()
    for v, around in enumerate(rotation_lists(plane)):
        first = around.index(met[v]) if v in met else start
        lists.append(around[first::-1] + around[:first:-1])
        for d in lists[v]:
            met.setdefault(tail[d ^ 1], d ^ 1)
    return lists


def _readable_lists(plane: Map) -> list[list[int]]:
    """Return lists that read back as this very map, which depends on where each begins."""
    for start in 0, -1:
        if _reads_back(plane, lists := _lists(plane, start)):
            return lists
    tail, wrong = tail_of(plane.graph), _misread(plane, lists)[2]
    tries = ((v, k) for v in np.unique(tail[wrong]).tolist() for k in range(len(lists[v])))
    for v, k in islice(tries, _PATIENCE // len(tail)):
        if v in tail[wrong]:
            before, lists[v] = lists[v], lists[v][k + 1 :] + lists[v][: k + 1]
            if len(found := _misread(plane, lists)[2]) < len(wrong):
                wrong = found
            else:
                lists[v] = before
    if _reads_back(plane, lists):
        return lists
    raise FormatError(
        "planar_code cannot say how the loops and parallel edges of this map run: use "
        "JSON or LEDA, or write its graph"
    )


def _misread(plane: Map, lists: list[list[int]]) -> tuple[Parts, Ints, Ints]:
    """Return the arcs that the reader sees, its pairing, and the darts that it pairs wrongly."""
    tail = tail_of(plane.graph)
    darts = np.fromiter(chain.from_iterable(lists), np.int32)[_turned(plane.graph.degrees())]
    arcs = Parts(np.column_stack((tail[darts], tail[darts ^ 1])), range(plane.n))
    mate = _mates(arcs)
    return arcs, mate, darts[darts[mate] != darts ^ 1]


def _reads_back(plane: Map, lists: list[list[int]]) -> bool:
    """Return whether the lists read back as this map. Another pairing may, by symmetry."""
    arcs, mate, wrong = _misread(plane, lists)
    if not len(wrong):
        return True
    from planum.symmetry import is_isomorphic

    own = trusted_map(assemble(Parts(plane.graph.ends, range(plane.n))), plane.succ)
    read = trusted_map(*paired_rotation(arcs, mate)[:2])
    return is_isomorphic(read, own, node_colors=np.arange(plane.n), mirror=False)
