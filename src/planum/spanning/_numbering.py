"""The starting tree of Char's algorithm, and the numbering of the nodes that goes with it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from planum.core.arrays import ints, offsets
from planum.core.errors import choose
from planum.core.kernel import Ints
from planum.core.search import depth_first
from planum.graph import Graph, InputError, InputTypeError, Label
from planum.spanning._char import Char
from planum.spanning._walks import GuidedSearch
from planum.spanning.pieces import GraphPiece

Start = str | Iterable[Label]

_FOREMOST = 2**30  # more than any degree
# What an adjacent ancestor, and a unit of degree, add to the rank of a node; the least goes first.
STARTS = {"bfs": None, "dfs": None, "heuristic-1": (-_FOREMOST, 1), "heuristic-2": (-1, _FOREMOST)}


class CharNumbering(NamedTuple):
    order: Ints  # the nodes, from the thesis's vertex 1 to its vertex n, the root
    up: Ints  # the darts of the starting tree, towards the root; empty for "to the highest"

    @property
    def number(self) -> Ints:
        number = ints(len(self.order))
        number[self.order] = np.arange(len(self.order))
        return number


def checked_start(graph: Graph, start: Start) -> str | Ints:
    """Return the name of a search, or the nodes in the order given."""
    if isinstance(start, str):
        choose("start", start, STARTS)
        return start
    if not isinstance(start, Iterable):
        raise InputTypeError(f"start must name a search or list the nodes, not {start!r}")
    order = np.array([graph.index(label) for label in start], np.int32)
    times = np.bincount(order, minlength=graph.n)
    if (times != 1).any():
        v = int(np.argmax(times != 1))
        raise InputError(
            f"start must list each node once, but has {graph.nodes[v]!r} {times[v]} times"
        )
    return order


def require_higher_neighbours(graph: Graph, piece: GraphPiece, order: Ints) -> None:
    lower = CharNumbering(order, ints(0)).number[piece.ends].min(axis=1)
    stranded = np.flatnonzero(np.bincount(lower, minlength=piece.n)[:-1] == 0)
    if len(stranded):
        raise InputError(
            "start must give each node but the last a neighbour later in the list, "
            f"but {graph.nodes[order[stranded[0]]]!r} has none"
        )


def number_nodes(piece: GraphPiece, start: str | Ints) -> CharNumbering:
    """Return the numbering: a search from a node of greatest degree, numbered downwards."""
    if not isinstance(start, str):
        return CharNumbering(start, ints(0))
    root = int(np.argmax(np.bincount(piece.tail, minlength=1)))
    if start == "dfs":
        search = depth_first(piece.n, piece.tail, root)
        order = np.asarray(search.label)
        down = np.asarray(search.down)[2 * np.asarray(search.entry)[1:] + 1]
    else:
        order, arrival = GuidedSearch(*piece.darts_by_node(), piece.tail).run(root, STARTS[start])
        down = arrival[arrival >= 0]
    return CharNumbering(order[::-1], down ^ 1)


def arcs(piece: GraphPiece, numbering: CharNumbering) -> tuple[Ints, Ints, Ints]:
    """Return `first`, `head` and `edge`. A vertex lists its parent, then the rest descending."""
    ends = numbering.number[piece.ends]
    tail, head = ends.reshape(-1), ends[:, ::-1].reshape(-1)
    place = piece.n - head
    place[numbering.up] = 0
    dart = np.argsort(tail.astype(np.int64) * (piece.n + 1) + place, kind="stable")
    return offsets(np.bincount(tail, minlength=piece.n)), head[dart], piece.ids[dart >> 1]


def char_kernel(
    piece: GraphPiece, start: str | Ints, compress: bool, labelled: bool = False
) -> Char:
    return Char(*arcs(piece, number_nodes(piece, start)), piece.fixed, compress, labelled)
