"""METIS and Chaco: a header, and then a line of neighbours for each node."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planum.core.arrays import spans
from planum.formats.reading import (
    Reading,
    Stored,
    build,
    fault,
    integer,
    last_line,
    node,
    records,
    shown,
)
from planum.formats.scanning._words import HUGE, Words, first_true
from planum.graph import FormatError, Graph

METIS_HEADER = re.compile(
    r"(?:\s|%.*)*+(\d{1,20})[ \t]++(\d{1,20})((?:[ \t]++\d++){0,2})[ \t]*+$", re.M
)
_TOP = 2**16  # characters, in which a list of edges nearly always fails


class _MetisHeader(NamedTuple):
    n: int
    m: int
    code: str
    skipped: int  # the words before a node's neighbours
    weighted: bool
    line: int


class _NeighbourLists(NamedTuple):
    """Node `tails[i]` lists `heads[i]`, in word `at[i]`."""

    words: Words
    nodes: int  # that have a line
    tails: np.ndarray
    heads: np.ndarray
    at: np.ndarray
    is_mutual: bool


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    try:
        graph, declared = _metis(text, reading)
    except FormatError:
        if (joined := _chaco_joined(text)) is None:
            raise
        graph, declared = _metis(joined, reading)
    reading.compare(declared, graph.m, "edges")
    yield Stored(graph)


def _chaco_joined(text: str) -> str | None:
    """Return a Chaco text with one line for each node, or None if it is not such a text.

    Where METIS has a node's size, Chaco has its number, and a node may then take several lines.
    """
    header = METIS_HEADER.match(text)
    code, *constraints = (header[3].split() if header else []) or [""]
    if not header or not re.fullmatch("1[01][01]", code) or constraints:
        return None
    lists: dict[str, list[str]] = {}
    for _, words in records(text[header.end() :], "%"):
        if words[0] in lists:
            lists[words[0]] += words[1:]
        else:
            lists[words[0]] = words
    if list(lists) != [str(v + 1) for v in range(len(lists))]:
        return None
    return "\n".join((header[0], *map(" ".join, lists.values())))


def is_metis(text: str, likely: bool) -> bool:
    """Return whether the text is valid METIS, which an edge list hardly ever is by chance."""
    header = METIS_HEADER.match(text)
    if not header:
        return False
    n, m = int(header[1]), int(header[2])
    if likely and not re.fullmatch(
        r"(?:\s*+\S++[ \t]++\S++[ \t]*+\n)++", text + "\n"[text[-1] == "\n" :]
    ):
        return True
    if not likely and (m == 0 or 4 * m > len(text) or n > len(text)):
        return False
    if len(text) - header.end() < n:  # each node has a line
        return False
    reading = Reading()
    reading.size = len(text)
    try:
        if (top := text.find("\n", header.end() + _TOP)) > 0:
            _lists(text[:top], _header(text, reading))
        return _metis(text, reading)[0].m == m
    except FormatError:
        return False


def _metis(text: str, reading: Reading) -> tuple[Graph, int]:
    """Return the graph, and the number of edges that the header declares."""
    header = _header(text, reading)
    lists = _lists(text, header)
    if lists.nodes < header.n:
        raise fault(last_line(text), f"the file ends after {lists.nodes} of {header.n} nodes")
    tails, heads = lists.tails, lists.heads
    if not lists.is_mutual:
        keys, up = _keys(tails, heads), np.flatnonzero(tails < heads)
        lone = keys[up][_beyond(keys[up], keys[tails > heads])]
        raise _one_way(lists, up[np.isin(keys[up], lone).argmax()])
    kept, weights = np.flatnonzero(tails <= heads), None
    if header.weighted and len(kept):
        weights = lists.words.reals(at := lists.at[kept] + 1)
        if len(odd := at[np.isnan(weights)]):
            reading.weights([lists.words[odd[0]]])  # it warns
            weights = None
    ends = np.column_stack((tails[kept], heads[kept]))
    return build(ends, range(1, header.n + 1), weights), header.m


def _header(text: str, reading: Reading) -> _MetisHeader:
    header = METIS_HEADER.match(text)
    if not header:
        raise fault(next(records(text, "%"), (1,))[0], 'expected the header "NODES EDGES [FORMAT]"')
    line = text.count("\n", 0, header.end()) + 1
    n = reading.count(header[1], line, "nodes")
    code, *constraints = header[3].split() or ["0"]
    if not re.fullmatch("0*[01]{1,3}", code):
        raise fault(line, f"the format must be up to three binary digits, not {shown(code)}")
    sizes, node_weights, edge_weights = map(int, code.zfill(3)[-3:])
    weights_each = integer(constraints[0], line, "the number of weights") if constraints else 1
    skipped = min(sizes + node_weights * max(weights_each, 1), HUGE)
    return _MetisHeader(n, int(header[2]), code, skipped, bool(edge_weights), line)


def _lists(text: str, header: _MetisHeader) -> _NeighbourLists:
    """Return the neighbour lists, or raise the first error that needs no later lines."""
    words, n, step = Words(text), header.n, 1 + header.weighted
    lines = np.arange(header.line, len(words.sizes))
    is_comment = words.sizes[lines] > 0
    is_comment[is_comment] = words.begin_with(words.first[lines[is_comment]], "%")
    lines, more = np.split(lines[~is_comment], [n])
    listed = words.sizes[lines] - header.skipped
    whole = first_true((listed < 0) | (listed % step > 0))
    degrees = listed[:whole] // step
    tails = np.repeat(np.arange(whole), degrees)
    at = (words.first[lines] + header.skipped)[tails] + step * spans(0 * degrees, degrees)
    heads = words.integers(at)
    known = first_true((heads < 1) | (heads > n))
    tails, heads = tails[:known], heads[:known] - 1
    keys, down = _keys(tails, heads), np.flatnonzero(tails > heads)
    up = np.sort(keys[tails < heads])
    lists = _NeighbourLists(
        words, len(lines), tails, heads, at, np.array_equal(up, np.sort(keys[down]))
    )
    if not lists.is_mutual and (lone := _beyond(keys[down], up)).any():
        raise _one_way(lists, down[lone.argmax()])
    if known < len(at):
        node(words[at[known]], words.line(at[known]), n)
    if whole < len(lines):
        problem = f"the line lacks a weight that the format {header.code} promises"
        raise fault(lines[whole] + 1, problem)
    if len(more := more[words.sizes[more] > 0]):
        raise fault(more[0] + 1, f"more lines follow than the {n} nodes declared")
    return lists


def _keys(tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    return np.asarray(np.minimum(tails, heads) << 32 | np.maximum(tails, heads))


def _beyond(keys: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Return which keys are left over, when each of the others cancels the first that equals it."""
    order, others = np.argsort(keys, kind="stable"), np.sort(others)
    ordered, left = keys[order], np.empty(len(keys), bool)
    repeats = np.arange(len(keys)) - np.searchsorted(ordered, ordered)
    matches = np.searchsorted(others, ordered, "right") - np.searchsorted(others, ordered)
    left[order] = repeats >= matches
    return left


def _one_way(lists: _NeighbourLists, i: int) -> FormatError:
    problem = f"node {lists.tails[i] + 1} lists {lists.heads[i] + 1}, but not the other way round"
    return fault(lists.words.line(lists.at[i]), problem)
