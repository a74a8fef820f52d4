"""The enumeration methods: from the user's options to a kernel that fills batches."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from planum.core.arrays import ints, offsets
from planum.core.errors import choose
from planum.core.kernel import Ints
from planum.graph import Graph, InputError, checked_flag
from planum.spanning._expansion import ChainExpansion
from planum.spanning._gabow_myers import GabowMyers
from planum.spanning._numbering import (
    Start,
    char_kernel,
    checked_start,
    require_higher_neighbours,
)
from planum.spanning._ranking import ranked_batches
from planum.spanning.pieces import GraphPiece, bouquet, core_of, whole

_BATCH_ENTRIES = 2**16  # stays in the cache
_MOST_ENTRIES = 2**28


class Kernel(Protocol):
    @property
    def row(self) -> Ints: ...
    def fill(self, out: Ints) -> int: ...


@dataclass(frozen=True)
class ListingOptions:
    start: str | Ints
    compress: bool


def _char(piece: GraphPiece, options: ListingOptions) -> Kernel:
    return char_kernel(piece, options.start, options.compress)


def _mod_char(piece: GraphPiece, options: ListingOptions) -> Kernel:
    return char_kernel(piece, options.start, compress=False, labelled=True)


def _gabow_myers(piece: GraphPiece, options: ListingOptions) -> Kernel:
    return GabowMyers(*piece.darts_by_node(), piece.tail, piece.ids, piece.fixed)


def _auto(piece: GraphPiece, options: ListingOptions) -> Kernel:
    """Return Char's algorithm on the graph without bridges and, if there are many, chains."""
    piece = bouquet(piece)
    core = core_of(piece)
    if 3 * core.n > 2 * piece.n:
        return _fastest(piece)
    member = piece.ids[core.member]
    inner = GraphPiece.of(core.n, core.ends, member[core.start[:-1]], ints(0))
    long = core.lengths > 1
    return ChainExpansion(
        _fastest(inner) if core.n > 1 else None,
        offsets(core.lengths[long]),
        member[np.repeat(long, core.lengths)],
        piece.fixed,
        int(member.max()) + 1,
    )


def _fastest(piece: GraphPiece) -> Kernel:
    return char_kernel(piece, "heuristic-1", compress=True)


METHODS: dict[str, Callable[[GraphPiece, ListingOptions], Kernel]] = {
    "auto": _auto,
    "char": _char,
    "mod-char": _mod_char,
    "gabow-myers": _gabow_myers,
}
ORDERS = {"weight": ranked_batches}


def prepare(
    graph: Graph, method: str, start: Start | None, compress: bool
) -> tuple[GraphPiece | None, ListingOptions]:
    """Return the graph as a piece, or None if it has no tree, and the checked options."""
    choose("method", method, METHODS)
    if start is not None and method not in ("char", "mod-char"):
        raise InputError(f"start is an option of 'char' and 'mod-char', not of {method!r}")
    if checked_flag("compress", compress) and method != "char":
        raise InputError(f"compress is an option of 'char', not of {method!r}")
    options = ListingOptions(
        checked_start(graph, "bfs" if start is None else start), bool(compress)
    )
    piece = whole(graph)
    if piece is not None and not isinstance(options.start, str):
        require_higher_neighbours(graph, piece, options.start)
    return piece, options


def batches(kernel: Kernel, size: int | None = None) -> Iterator[Ints]:
    """Yield the kernel's trees in new arrays, of `size` rows except for the last."""
    width = len(kernel.row)
    if width == 0:  # a single node
        yield np.empty((1, 0), np.int32)
        return
    rows = max(1, _BATCH_ENTRIES // width if size is None else min(size, _MOST_ENTRIES // width))
    while True:
        batch = np.empty((rows, width), np.int32)
        filled = kernel.fill(batch.reshape(-1))
        if filled < rows:
            if filled:
                yield batch[:filled].copy()
            return
        yield batch
