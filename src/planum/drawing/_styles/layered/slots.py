"""The rows as arrays: a *slot* for each item, and a *segment* for each edge in each strip."""

from typing import NamedTuple

import numpy as np

from planum.drawing._styles.layered.rows import RowOrder


class Slots(NamedTuple):
    item: np.ndarray  # slot -> a node, or ~e for an edge that passes
    row: np.ndarray
    of_node: np.ndarray  # node -> its slot; -1 if it has none
    upper: np.ndarray  # segment -> its upper slot. They are sorted by edge, and then top down
    lower: np.ndarray
    edge: np.ndarray


def slots_of(order: RowOrder, n: int, ends: np.ndarray) -> Slots:
    """Return the slots, without empty rows. An edge whose node has none is left out."""
    item, row = order.items, np.unique(order.rows, return_inverse=True)[1]
    of_node, passing = np.full(n, -1), np.flatnonzero(item < 0)
    of_node[item[item >= 0]] = np.flatnonzero(item >= 0)
    edges = np.flatnonzero((of_node[ends] >= 0).all(axis=1))
    slot = np.append(passing, of_node[ends[edges]].ravel())
    edge = np.append(~item[passing], edges.repeat(2))
    along = np.lexsort((slot, edge))
    slot, edge = slot[along], edge[along]
    is_segment = edge[1:] == edge[:-1]
    return Slots(
        item, row, of_node, slot[:-1][is_segment], slot[1:][is_segment], edge[1:][is_segment]
    )


def port_turns(slots: Slots, port_pairs: np.ndarray) -> np.ndarray:
    """Return for each pair of edges 1 if they must cross to reach their ports, -1 if not."""
    edges, is_up = port_pairs[:, :2], port_pairs[:, 2:] > 0
    first, stop = (np.searchsorted(slots.edge, edges, side) for side in ("left", "right"))
    beyond = np.where(is_up, slots.upper[stop - 1], slots.lower[first])
    return np.asarray(np.sign(beyond[:, 0] - beyond[:, 1]))


def mirrored(order: RowOrder) -> RowOrder:
    return RowOrder(order.items[np.lexsort((-np.arange(len(order.rows)), order.rows))], order.rows)


def without_idle_rows(slots: Slots, is_needed: np.ndarray) -> RowOrder:
    """Return the order without the rows that hold no node and no slot that `is_needed`."""
    is_kept = np.isin(slots.row, slots.row[(slots.item >= 0) | is_needed])
    return RowOrder(slots.item[is_kept], slots.row[is_kept])


def with_middle_rows(slots: Slots, edges: np.ndarray) -> RowOrder:
    """Return the order with a new row halfway down each strip that one of these edges spans.

    The wires pass it as straight lines would, so they cross no more often.
    """
    strip = slots.row[slots.upper]
    split = np.flatnonzero(np.isin(strip, strip[np.isin(slots.edge, edges)]))
    upper, lower = slots.upper[split], slots.lower[split]
    split = split[np.lexsort((upper, upper + lower))]
    rows = np.append(2 * slots.row, 2 * strip[split] + 1)
    order = np.argsort(rows, kind="stable")
    return RowOrder(np.append(slots.item, ~slots.edge[split])[order], rows[order])
