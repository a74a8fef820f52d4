"""From the order of the rows to boxes, routes, labels and frames, in pixels.

Here x runs along the rows and y down them. An edge is vertical through the *band* of each row, and
changes its x only in the strips between, so it meets no box, and two edges cross only where their
order changes.
"""

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.drawing._styles.interface import Constraints, Placement
from planum.drawing._styles.layered.columns import columns
from planum.drawing._styles.layered.problem import LayeredProblem
from planum.drawing._styles.layered.rows import RowOrder
from planum.drawing._styles.layered.slots import (
    Slots,
    slots_of,
    with_middle_rows,
    without_idle_rows,
)
from planum.drawing.looks.model import Group
from planum.drawing.pieces import Bends
from planum.graph import Graph

_BETWEEN_NODES, _BESIDE_A_LINE, _BETWEEN_LINES = 20.0, 10.0, 8.0
_WIDEST_PORTS, _CLOSEST_PORTS = 16.0, 8.0  # an arrowhead needs the lesser
_STUB = 6.0  # of an edge, straight out of a band
_LOWEST_STRIP, _HIGHEST_STRIP, _SLOPE = 20.0, 80.0, 0.17
_LOWEST_LABELLED_STRIP = 4.0
_LABEL_GAP, _LOOP, _LANE, _PADDING = 4.0, 16.0, 6.0, 8.0


def _share_of_row(slots: Slots, slot: int) -> float:
    """Return how far along its row the slot lies, from 0 to 1."""
    first, stop = np.searchsorted(slots.row, slots.row[slot] + np.arange(2))
    return float((slot - first + 0.5) / (stop - first))


class LayeredGeometry:
    """Coordinates and routes. The sizes in `constraints` and `titles` are (along, down) the
    rows.
    """

    def __init__(
        self,
        graph: Graph,
        problem: LayeredProblem,
        order: RowOrder,
        constraints: Constraints,
        titles: np.ndarray,
        is_turned: bool,
    ) -> None:
        """Assign slots and ports. If `is_turned`, rows become columns, and titles lead them."""
        assert constraints.sizes is not None
        assert constraints.arcs is not None
        self._graph, self._problem = graph, problem
        self._titles, self._is_turned = titles, is_turned
        self._labels = (
            np.zeros((graph.m, 2)) if constraints.label_sizes is None else constraints.label_sizes
        )
        self._cells = (
            np.full((2 * graph.m, 3), np.nan)
            if constraints.ports is None
            else constraints.ports.reshape(-1, 3)
        )
        self._half = np.zeros((len(problem.rank), 2))
        self._half[: graph.n] = constraints.sizes / 2
        self._loops = np.flatnonzero(
            (graph.ends[:, 0] == graph.ends[:, 1]) & (constraints.arcs[:, 3] > 0)
        )
        self._slots = slots = self._final_slots(order)
        self._is_node = (slots.item >= 0) & (slots.item < graph.n)
        self._side = problem.side[
            np.where(slots.item >= 0, slots.item, len(problem.rank) + ~slots.item)
        ]
        self._ports = np.column_stack([self._spread_ports(direction) for direction in (0, 1)])

    def _final_slots(self, order: RowOrder) -> Slots:
        """Drop the bridges that neighbours do not need, and give each label a slot."""
        graph, problem = self._graph, self._problem
        n, ends = len(problem.rank), problem.ends
        slots = slots_of(order, n, ends)
        pairs = np.sort(slots.of_node[graph.ends[problem.flat]], axis=1)
        is_direct = np.zeros(len(pairs), bool)
        is_direct[np.unique(pairs[:, 0] * len(slots.item) + pairs[:, 1], return_index=True)[1]] = (
            True
        )
        is_direct &= (pairs[:, 1] - pairs[:, 0] == 1) & ~np.isin(
            slots.item[pairs[:, 0]], graph.ends[self._loops]
        )
        self._direct, self._bridged = problem.flat[is_direct], np.flatnonzero(~is_direct)
        is_kept = ~np.isin(slots.item, graph.n + np.flatnonzero(is_direct))
        slots = slots_of(RowOrder(slots.item[is_kept], slots.row[is_kept]), n, ends)
        is_long = np.isin(slots.item, ~np.flatnonzero(problem.min_span > 1))
        slots = slots_of(without_idle_rows(slots, is_long), n, ends)
        is_own = (problem.dart >= 0) & ~np.isin(problem.dart >> 1, problem.flat)
        labelled = np.flatnonzero(
            is_own & (self._labels[problem.dart >> 1, 0] > 0) if graph.m else is_own
        )
        if len(labelled):
            is_short = np.bincount(slots.edge, minlength=len(ends))[labelled] == 1
            slots = slots_of(with_middle_rows(slots, labelled[is_short]), n, ends)
        first, stop = (np.searchsorted(slots.edge, labelled, side) for side in ("left", "right"))
        bridges = slots.of_node[graph.n + self._bridged]
        self._label_slot = np.append(slots.upper[(first + stop) // 2], bridges)
        self._label_edge = np.append(problem.dart[labelled] >> 1, problem.flat[self._bridged])
        self._half[graph.n + self._bridged, 0] = (
            _WIDEST_PORTS + self._labels[problem.flat[self._bridged], 0] / 2
        )
        return slots

    def _spread_ports(self, direction: int) -> np.ndarray:
        """Return each segment's offset at its upper (0) or lower (1) slot."""
        slots, problem, half = self._slots, self._problem, self._half
        near, far = (slots.upper, slots.lower)[:: 1 - 2 * direction]
        offsets = np.zeros(len(near))
        own = np.flatnonzero((slots.item[near] >= 0) & (problem.cross_weight[slots.edge] > 1))
        own = own[np.lexsort((slots.edge[own], far[own], near[own]))]
        node = slots.item[near[own]]
        count = np.bincount(node, minlength=len(half))
        half[:, 0] = np.maximum(half[:, 0], (count > 2) * count * _CLOSEST_PORTS / 2)
        place = np.arange(len(own)) - np.searchsorted(near[own], near[own]) - (count[node] - 1) / 2
        spacing = (2 * half[node, 0] / (count[node] + 1)).clip(_CLOSEST_PORTS, _WIDEST_PORTS)
        offsets[own] = place * np.where(node < self._graph.n, 4 * (spacing // 4), 2 * half[node, 0])
        across, _, touches = self._cells[problem.dart[slots.edge[own]] ^ direction].T
        for i in np.flatnonzero(~np.isnan(across) & (node < self._graph.n)).tolist():
            rank = int(place[i] + (count[node[i]] - 1) / 2)
            touched = int(touches[i])
            if touched >> direction & 1 or touched < 4:
                sharing = np.flatnonzero((node == node[i]) & (across == across[i]))
                among = np.searchsorted(sharing, i) - (len(sharing) - 1) / 2
                offsets[own[i]] = across[i] + _CLOSEST_PORTS * among
            else:  # the cell lies behind others, so the edge leaves by its side
                leaning = _share_of_row(slots, far[own[i]]) - _share_of_row(slots, near[own[i]])
                side = {1: -1, 2: 1}.get(touched >> 2, np.sign(leaning) or 1)
                lane = count[node[i]] - rank if side < 0 else rank + 1
                offsets[own[i]] = side * (half[node[i], 0] + _STUB + _LANE * lane)
        return offsets

    def _reach(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return how far each slot reaches to the left and to the right, and half its height."""
        slots, labels = self._slots, self._labels
        left, height = np.where(
            slots.item[:, None] >= 0, self._half[slots.item.clip(0)], 0
        ).T.copy()
        right = left.copy()
        for e in self._loops.tolist():
            at = slots.of_node[self._graph.ends[e, 0]]
            right[at] += _LOOP + (labels[e, 0] > 0) * (1.3 * labels[e, 0] + 2 * _LABEL_GAP)
            height[at] = max(height[at], labels[e, 1] / 2)
        for end, offsets in zip((slots.upper, slots.lower), self._ports.T, strict=True):
            np.maximum.at(left, end, -offsets)
            np.maximum.at(right, end, offsets)
        at, size = self._label_slot, labels[self._label_edge]
        is_passing = slots.item[at] < 0
        right[at[is_passing]] = size[is_passing, 0] + 2 * _LABEL_GAP
        height[at] = np.where(is_passing, size[:, 1] / 2, size[:, 1] + _LABEL_GAP)
        if self._is_turned:  # the titles stand inside the left borders
            right += np.where(self._side > 0, self._titles[np.abs(self._side), 0], 0)
        return left, right, height

    def _apart(self, right: np.ndarray, left: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the least distance from each slot to the next, and the frames' least widths."""
        slots, nodes = self._slots, self._is_node[1:].astype(int) + self._is_node[:-1]
        gaps = (
            right[:-1]
            + left[1:]
            + np.array([_BETWEEN_LINES, _BESIDE_A_LINE, _BETWEEN_NODES])[nodes]
        )
        for e in self._direct.tolist():
            gaps[slots.of_node[self._graph.ends[e]].min()] += _LOOP + self._labels[e, 0]
        wide = []
        for g in range(1, len(self._titles)):
            first, last = (np.flatnonzero(self._side == side)[0] for side in (g, -g))
            width = 0 if self._is_turned else self._titles[g, 0] + 2 * _PADDING
            wide.append((first, last, width))
            entering = np.flatnonzero(
                (first < slots.lower)
                & (slots.lower < last)
                & (self._problem.cross_weight[slots.edge] > 1)
            )
            for i in entering[np.argsort(slots.lower[entering])][:1] if width else ():
                offset = self._ports[entering[slots.lower[entering] == slots.lower[i]], 1].min()
                wide.append((first, slots.lower[i], width - _PADDING / 2 - offset))
        return gaps, np.array(wide).reshape(-1, 3)

    def placement(self, clock: Clock) -> Placement:
        graph, problem, slots = self._graph, self._problem, self._slots
        left, right, height = self._reach()
        gaps, wide = self._apart(right, left)
        weights = problem.weight[slots.edge]
        x = columns(slots, gaps, self._ports, weights, problem.dart[slots.edge] < 0, wide, clock)
        xs = x[np.column_stack((slots.upper, slots.lower))] + self._ports
        xs[:, 1] = np.where(np.abs(xs[:, 0] - xs[:, 1]) < 1e-9, xs[:, 0], xs[:, 1])
        middle, top, bottom, frames = self._bands(x, xs, height)
        points = np.column_stack((x, middle[slots.row]))
        bends = self._routes(points, xs, top, bottom)
        labels = np.full((graph.m, 4), np.nan)
        at, size = self._label_slot, self._labels[self._label_edge]
        shift = np.where(
            slots.item[at, None] < 0,
            (size / 2 + _LABEL_GAP) * (1, 0),
            (size / 2 + _LABEL_GAP) * (0, -1),
        )
        labels[self._label_edge] = np.hstack((points[at] + shift, size / 2))
        points = points[slots.of_node[: graph.n]]
        self._add_side_routes(points, bends, labels)
        labels[self._labels[:, 0] == 0] = np.nan
        return Placement(
            points, lambda: bends, extents=self._half[: graph.n], labels=labels, frames=frames
        )

    def _bands(
        self, x: np.ndarray, xs: np.ndarray, height: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, dict[Group, Floats]]:
        """Return the middle, the top and the bottom of each row's band, and the frames."""
        slots, problem, count = self._slots, self._problem, self._slots.row[-1] + 1
        half, shift = np.zeros(count), np.zeros(count)
        np.maximum.at(half, slots.row, height)
        np.maximum.at(shift, slots.row[slots.upper], np.abs(xs[:, 0] - xs[:, 1]))
        spans = [slots.row[self._side == g][[0, -1]] for g in range(1, len(self._titles))]
        rows = np.array([(-1, -1), *spans])
        pads = np.zeros((len(rows), 2))  # by which each frame reaches past its first and last rows
        margins = np.zeros((count, 2))
        for g in range(len(rows) - 1, 0, -1):
            pads[g] += _PADDING
            pads[g, 0] += 0 if self._is_turned else self._titles[g, 1]
            if self._is_turned:
                half[rows[g, 0]] = max(half[rows[g, 0]], self._titles[g, 1] / 2)
            is_shared = rows[g] == rows[outer := problem.parent[g]]
            pads[outer] = np.maximum(pads[outer], pads[g] * is_shared)
            margins[rows[g], (0, 1)] = np.maximum(margins[rows[g], (0, 1)], pads[g])
        has_nodes = np.bincount(slots.row, self._is_node, count) > 0
        stub = np.where(half > 0, _STUB, 2.0)
        above, below = (
            half + np.maximum(stub, margins[:, 0] + 2),
            half + np.maximum(stub, margins[:, 1] + 2),
        )
        lowest = np.where(has_nodes & np.roll(has_nodes, -1), _LOWEST_STRIP, _LOWEST_LABELLED_STRIP)
        strips = np.clip(
            np.maximum(_SLOPE * shift, np.minimum(shift / 2, _LOWEST_STRIP)), lowest, _HIGHEST_STRIP
        )
        middle = np.rint(np.cumsum(above + np.append(0, (below + strips)[:-1])))
        frames = {}
        for g, (first, last) in list(enumerate(rows.tolist()))[1:]:
            left, right = (x[self._side == side][0] for side in (g, -g))
            ys = middle[first] - half[first] - pads[g, 0], middle[last] + half[last] + pads[g, 1]
            frames[problem.paths[g]] = np.array([(left, ys[0]), (right, ys[1])])
        return middle, middle - above, middle + below, frames

    def _routes(
        self, points: np.ndarray, xs: np.ndarray, top: np.ndarray, bottom: np.ndarray
    ) -> Bends:
        """Return the route of each edge between two rows, or over a bridge, from port to port."""
        slots, problem = self._slots, self._problem
        edges = np.flatnonzero(
            (problem.dart >= 0) & (np.bincount(slots.edge, minlength=len(problem.dart)) > 0)
        )
        first, stop = (np.searchsorted(slots.edge, edges, side) for side in ("left", "right"))
        ys = np.column_stack((bottom[slots.row[slots.upper]], top[slots.row[slots.lower]]))
        bent = np.flatnonzero(xs[:, 0] != xs[:, 1])
        corners, begin, end = (
            np.stack((xs, ys), axis=2)[bent].reshape(-1, 2),
            *(2 * np.searchsorted(bent, i) for i in (first, stop)),
        )
        ports = []
        for direction, segment, slot in (
            (0, first, slots.upper[first]),
            (1, stop - 1, slots.lower[stop - 1]),
        ):
            half, (cx, cy) = self._half[slots.item[slot]], points[slot].T
            offset = self._ports[segment, direction]
            is_aside = np.abs(offset) > half[:, 0] + 1
            y = cy + np.where(
                is_aside,
                self._cells[problem.dart[edges] ^ direction, 1],
                (1 - 2 * direction) * half[:, 1],
            )
            side = np.column_stack((cx + np.sign(offset) * half[:, 0], y))
            ports.append((np.column_stack((xs[segment, direction], y)), side, is_aside.tolist()))
        (start, start_side, leaves_aside), (goal, goal_side, comes_aside) = ports
        bends: Bends = {}
        for i, d in enumerate(problem.dart[edges].tolist()):
            before, after = start_side[i : i + leaves_aside[i]], goal_side[i : i + comes_aside[i]]
            route = np.concatenate(
                (before, start[i : i + 1], corners[begin[i] : end[i]], goal[i : i + 1], after)
            )
            route = route[::-1] if d & 1 else route
            if d >> 1 in bends:  # the other half, over a bridge
                route = np.concatenate((bends[d >> 1], route))
            bends[d >> 1] = route
        return bends

    def _add_side_routes(self, points: np.ndarray, bends: Bends, labels: np.ndarray) -> None:
        """Add the edges between neighbours in a row, and the loops, each around those before it."""
        ends, half = self._graph.ends, self._half
        for e in self._direct.tolist():
            direction = np.sign(np.diff(points[ends[e], 0])) * (1, -1)
            bends[e] = points[ends[e]] + np.outer(direction * half[ends[e], 0], (1, 0))
            labels[e] = (
                *bends[e].mean(axis=0) - (0, self._labels[e, 1] / 2 + _LABEL_GAP),
                *self._labels[e] / 2,
            )
        for v in np.unique(ends[self._loops, 0]).tolist():
            loops, reach = self._loops[ends[self._loops, 0] == v].tolist(), half[v, 0]
            for i, e in enumerate(loops):
                rise, reach = half[v, 1] * (i + 1) / (len(loops) + 0.8), reach + _LOOP
                bends[e] = points[v] + [
                    (half[v, 0], -rise),
                    (reach, -rise),
                    (reach, rise),
                    (half[v, 0], rise),
                ]
                labels[e] = (
                    *points[v] + (reach + _LABEL_GAP + self._labels[e, 0] / 2, 0),
                    *self._labels[e] / 2,
                )
                reach += (self._labels[e, 0] > 0) * (1.3 * self._labels[e, 0] + 2 * _LABEL_GAP)
        for e in set(range(len(ends))) - bends.keys():  # one that is not seen needs only its ports
            bends[e] = points[ends[e]] - half[ends[e]] * (1, 1 if ends[e, 0] != ends[e, 1] else -1)
