"""The graph that the layered search sees: acyclic, ranked, and with borders for its groups.

Its nodes are the graph's, then a dummy *bridge* node above each flat edge (one within a row), and
then the corners of the groups. Its edges are the graph's that run down, two from each bridge, and
the borders.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planum.core.kernel import Ints
from planum.core.parts import components
from planum.drawing._styles.interface import Constraints, LayeredOptions
from planum.drawing._styles.layered.ranking import (
    arcs_towards_roots,
    feedback_arcs,
    feedback_between_groups,
    least_cost_places,
    net_pull,
)
from planum.drawing._styles.orthogonal.bars import least_places
from planum.drawing.looks.model import Group
from planum.graph import Graph, InputError

EDGE_WEIGHT = 4  # the crossing weight of an edge; that of a border is 1
CROSSING = EDGE_WEIGHT**2
_EXTREMES = ("min", "source"), ("max", "sink")
_COHESION = 3  # one more row in a frame costs as much as one more in this many edges


class LayeredProblem(NamedTuple):
    ends: np.ndarray  # edge -> its upper node and its lower
    dart: np.ndarray  # edge -> the graph's dart that leaves its upper node; -1 for a border
    cross_weight: np.ndarray
    weight: np.ndarray
    min_span: Ints
    rank: np.ndarray
    freedom: Ints  # these, down to `after`, are explained in `moves`
    sibling: Ints
    group: Ints
    side: Ints
    parent: Ints
    after: Ints
    paths: list[Group]  # group -> its names
    flat: np.ndarray  # bridge -> the graph's edge; it has an edge to each end, in their order
    port_pairs: (
        np.ndarray
    )  # rows (e, f, direction): both leave one node in that direction, e by a cell left of f's


def layered_problem(graph: Graph, constraints: Constraints) -> LayeredProblem:
    diagram, n = constraints.diagram, graph.n
    assert diagram is not None
    assert constraints.arcs is not None
    weight, min_span, is_ranked, is_seen = constraints.arcs.T
    paths, group, parent, after = _group_tree(diagram.groups or [()] * n)
    rank, is_locked = _ranks(graph, diagram, weight, min_span, is_ranked > 0, group, parent)
    rise = rank[graph.ends[:, 1]] - rank[graph.ends[:, 0]]
    edges = np.flatnonzero(rise)
    flat = np.flatnonzero((rise == 0) & (graph.ends[:, 0] != graph.ends[:, 1]) & (is_seen > 0))
    dart = np.append(2 * edges + (rise[edges] < 0), (2 * flat[:, None] + (1, 0)).ravel())
    tail = graph.ends.ravel()
    upper = np.append(tail[dart[: len(edges)]], n + np.arange(len(flat)).repeat(2))
    ends = np.column_stack((upper, tail[dart ^ 1]))
    rank = np.append(rank, rank[graph.ends[flat, 0]] - 1)
    is_locked[graph.ends[(rise == 0) & (graph.ends[:, 0] != graph.ends[:, 1])]] = True
    freedom = np.append(2 - is_locked, np.ones(len(flat), int))
    group = np.append(group, np.zeros(len(flat), int))  # a bridge may lie above a frame
    corners, borders, sides = _borders(len(rank), rank[:n], group[:n], after)
    sibling = np.full(len(rank) + len(corners), -1)
    sibling[ends[::-1, 1]] = ends[::-1, 0]
    spans = np.minimum(min_span[dart >> 1].clip(1), rank[ends[:, 1]] - rank[ends[:, 0]])
    none, rank = np.zeros(len(borders), int), np.append(rank, corners[:, 0])
    side = np.concatenate((0 * freedom, corners[:, 1], 0 * dart, sides))
    return LayeredProblem(
        np.vstack((ends, borders)),
        np.append(dart, none - 1),
        np.append(EDGE_WEIGHT * is_seen[dart >> 1], none + 1),
        np.append(weight[dart >> 1], none),
        np.append(spans, none + 1).astype(np.int32),
        rank - rank.min(),
        np.append(freedom, 0 * corners[:, 0]).astype(np.int32),
        sibling.astype(np.int32),
        np.append(group, np.abs(corners[:, 1])).astype(np.int32),
        side.astype(np.int32),
        parent,
        after,
        paths,
        flat,
        _port_pairs(ends, dart, constraints.ports),
    )


def _port_pairs(ends: np.ndarray, dart: np.ndarray, ports: np.ndarray | None) -> np.ndarray:
    if ports is None:
        return np.empty((0, 3), int)
    found = []
    for direction in (0, 1):
        across = ports.reshape(-1, 3)[dart ^ direction, 0]
        at_node: dict[int, list[int]] = {}
        for e in np.flatnonzero(~np.isnan(across)).tolist():
            at_node.setdefault(ends[e, direction], []).append(e)
        for edges in at_node.values():
            edges.sort(key=across.__getitem__)
            found += [(e, f, direction) for e, f in pairwise(edges) if across[e] < across[f]]
    return np.array(found, int).reshape(-1, 3)


def _ranks(
    graph: Graph,
    diagram: LayeredOptions,
    weight: np.ndarray,
    min_span: np.ndarray,
    is_ranked: np.ndarray,
    group: np.ndarray,
    parent: Ints,
) -> tuple[np.ndarray, np.ndarray]:
    """Return each node's row, and whether it must stay there."""
    sets = [(kind, np.asarray(nodes, np.int32)) for kind, nodes in diagram.ranks if len(nodes)]
    for kinds in _EXTREMES:
        if extreme := [nodes for kind, nodes in sets if kind in kinds]:
            sets.append(("same", np.concatenate(extreme)))
    ties = [np.column_stack((nodes[1:], nodes[:-1])).ravel() for _, nodes in sets]
    count, unit = components(graph.n, np.concatenate([np.empty(0, np.int32), *ties]))
    firsts, lasts = ({unit[nodes[0]] for kind, nodes in sets if kind in x} for x in _EXTREMES)
    if firsts & lasts and count > 1:
        raise InputError("by its rank, a node must lie in both the first row and the last")
    ends = unit[graph.ends]
    is_used = is_ranked & (ends[:, 0] != ends[:, 1])
    ends, weight, min_span = ends[is_used], weight[is_used], min_span[is_used]
    if not diagram.is_directed:
        is_turned = arcs_towards_roots(count, ends)
    elif len(parent) > 1:
        is_turned = feedback_between_groups(
            _leaders(count, unit, group, parent), ends, weight.clip(1)
        )
    else:
        is_turned = feedback_arcs(count, ends, weight.clip(1))
    rules = np.column_stack((np.where(is_turned[:, None], ends[:, ::-1], ends), min_span))
    is_locked = np.zeros(graph.n, bool)
    for kind, nodes in sets:
        is_locked[nodes if kind == "same" else slice(None)] = True
        if kind != "same":  # it lies above all others, or below, and its edges follow
            end, direction = unit[nodes[0]], 1 if kind in _EXTREMES[0] else -1
            is_against = rules[:, int(direction > 0)] == end
            rules[is_against, :2] = rules[is_against, 1::-1]
            others = np.delete(np.arange(count), end)
            pairs = np.column_stack((0 * others + end, others))[:, ::direction]
            rules = np.vstack((rules, np.column_stack((pairs, 0 * others + (kind[0] == "s")))))
    pull = net_pull(count, rules[: len(weight)], weight)
    if len(parent) > 1:
        rules = np.vstack((rules, _frame_rules(count, unit, group, np.asarray(parent))))
        pull = np.append(pull, np.tile((-_COHESION, _COHESION), len(parent) - 1))
        count = len(pull)
    start = least_places(count, *rules.T.astype(np.int32, order="C"))
    rank = least_cost_places(rules, pull, start)
    component = components(count, rules[:, :2].astype(np.int32).ravel())[1]
    highest = np.full(count, rank.max())
    np.minimum.at(highest, component, rank)
    return (rank - highest[component])[unit], is_locked


def _leaders(count: int, unit: Ints, group: np.ndarray, parent: Ints) -> np.ndarray:
    """Return for each rank class the first class of its outermost group, or itself."""
    outermost = np.cumsum(np.asarray(parent) == 0)[group[group > 0]]
    members, leader = np.asarray(unit)[group > 0], np.arange(count)
    first = np.full(len(parent) + 1, count)
    np.minimum.at(first, outermost, members)
    leader[members] = first[outermost]
    return leader


def _frame_rules(first: int, unit: Ints, group: np.ndarray, parent: np.ndarray) -> np.ndarray:
    """Return constraints that hold each group between its top and its bottom, numbered from
    `first`.
    """
    top, inner = first + 2 * np.arange(-1, len(parent) - 1), np.flatnonzero(parent)
    members, around = np.asarray(unit)[group > 0], top[group[group > 0]]
    above = np.concatenate((around, members, top[parent[inner]], top[inner] + 1))
    below = np.concatenate((members, around + 1, top[inner], top[parent[inner]] + 1))
    return np.column_stack((above, below, 0 * above))


def _group_tree(of_node: Sequence[Group]) -> tuple[list[Group], np.ndarray, Ints, Ints]:
    """Return the groups in preorder, that of each node, and `parent` and `after`."""
    inner: dict[Group, dict[Group, None]] = {(): {}}
    for path in dict.fromkeys(of_node):
        for depth in range(1, len(path) + 1):
            inner.setdefault(path[:depth], {})
            inner[path[: depth - 1]][path[:depth]] = None
    paths: list[Group] = []
    stack: list[Group] = [()]
    while stack:
        paths.append(stack.pop())
        stack += reversed(inner[paths[-1]])
    number = {path: g for g, path in enumerate(paths)}
    parent = np.array([number[path[:-1]] for path in paths], np.int32)
    after = np.arange(1, len(paths) + 1, dtype=np.int32)
    for g in range(len(paths) - 1, 0, -1):
        after[parent[g]] = max(after[parent[g]], after[g])
    return paths, np.array([number[path] for path in of_node]), parent, after


def _borders(
    first: int, rank: np.ndarray, group: np.ndarray, after: Ints
) -> tuple[np.ndarray, ...]:
    """Return the row and side of each corner, numbered from `first`; the borders; their sides."""
    corners, borders, sides = [], [], []
    for g in range(1, len(after)):
        rows = rank[(g <= group) & (group < after[g])]
        for side in (g, -g):
            corners.append((rows.min(), side))
            if rows.max() > rows.min():
                corners.append((rows.max(), side))
                borders.append((first + len(corners) - 2, first + len(corners) - 1))
                sides.append(side)
    return (
        np.array(corners, int).reshape(-1, 2),
        np.array(borders, int).reshape(-1, 2),
        np.array(sides, int),
    )
