"""Enumerating the spanning trees in order of weight (Gabow, 1977).

The trees not yet listed lie in sets, each of which fixes some edges in and some out. The lightest
tree of each set has been listed, and its second is one exchange away. Listing that one splits its
set in two, by the edge that left.
"""

import heapq
from array import array
from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.spanning._exchanges import Exchanges, change
from planum.spanning.forest import first_forest
from planum.spanning.pieces import GraphPiece

_BATCH_WORK = 2**14  # trees times edges


def ranked_batches(piece: GraphPiece, weights: Floats, size: int | None) -> Iterator[Ints]:
    """Yield batches of trees. Without `size` they start small and grow, to waste little work."""
    trees = _ranked(piece, weights)
    rows, most = size or 1, size or 1 + _BATCH_WORK // (len(piece.ids) + 64)
    while batch := list(islice(trees, min(rows, 2**28))):
        yield np.array(batch, np.int32)
        rows = min(2 * rows, most)


def _ranked(piece: GraphPiece, weights: Floats) -> Iterator[Ints]:
    order = np.argsort(weights[piece.ids], kind="stable")
    ids, tail = piece.ids[order], piece.ends[order].ravel()
    weights = weights[ids]
    lightest = first_forest(piece.n, tail, np.arange(len(ids), dtype=np.int32))
    exchanges = Exchanges(piece.n, tail, weights, lightest)
    places = 53 - int(np.frexp(weights)[1].min(initial=0))
    sets: list[tuple[int, int, array[int], int, int, int]] = []
    ages = count()

    def exact(e: int) -> int:
        """Return the weight of e scaled to an integer, so that sums are exact."""
        above, below = weights.item(e).as_integer_ratio()
        return (above << places) // below

    def open_set(weight: int, changes: "array[int]") -> None:
        leaving, entering = exchanges.cheapest(changes)  # type: ignore[arg-type]
        if leaving >= 0:
            second = weight - exact(leaving) + exact(entering)
            heapq.heappush(sets, (second, next(ages), changes, weight, leaving, entering))

    open_set(0, array("i"))
    yield ids[exchanges.edges()]
    while sets:
        second, _, changes, weight, leaving, entering = heapq.heappop(sets)
        open_set(weight, changes + array("i", [change(leaving, True, True)]))
        changes.extend((change(leaving, False, True), change(entering, True, False)))
        open_set(second, changes)
        yield ids[exchanges.edges()]
