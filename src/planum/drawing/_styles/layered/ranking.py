"""Cycle removal, and layer assignment that minimizes the total edge length."""

import numpy as np

from planum.core.flow import ENDLESS, min_cost_flow
from planum.core.search import depth_first
from planum.drawing._styles.orthogonal.bars import least_places

_SIFTING_PASSES = 4


def least_cost_places(
    rules: np.ndarray,
    pull: np.ndarray,
    start: np.ndarray,
    soft: np.ndarray | None = None,
    sweeps: int = ENDLESS,
) -> np.ndarray:
    """Return the integers x that minimise pull @ x, by the dual of a minimum-cost flow.

    Each row (a, b, gap) of `rules` is a constraint x[b] >= x[a] + gap, which `start` satisfies. A
    row (a, b, offset, weight) of `soft` adds weight * |x[b] - x[a] - offset| to the cost. It stops
    early after `sweeps` sweeps.
    """
    capacity = np.full(len(rules), ENDLESS)
    if soft is not None:
        is_short = start[soft[:, 1]] - start[soft[:, 0]] < soft[:, 2]
        soft = np.where(is_short[:, None], soft[:, [1, 0, 2, 3]] * (1, 1, -1, 1), soft)
        pull = pull + net_pull(len(start), soft, soft[:, 3])
        rules, capacity = np.vstack((rules, soft[:, :3])), np.append(capacity, 2 * soft[:, 3])
    return -min_cost_flow(rules[:, :2], capacity, -rules[:, 2], -pull, -start, sweeps)[1]


def net_pull(n: int, pairs: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the gradient of the weighted sum of x[b] - x[a]."""
    before, after = (np.bincount(pairs[:, i], weights, n) for i in (0, 1))
    return np.asarray(after - before).astype(np.int64)


def arcs_towards_roots(n: int, ends: np.ndarray) -> np.ndarray:
    """Return a mask of the edges to reverse, so that all point away from each component's root."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    search = depth_first(n, ends.astype(np.int32).ravel())
    roots = np.asarray(search.label)[np.asarray(search.parent) < 0]
    matrix = csr_array((np.ones(len(ends)), tuple(ends.T)), (n, n))
    depth = dijkstra(matrix, False, roots, unweighted=True, min_only=True)
    place = depth * n + np.arange(n)
    return np.asarray(place[ends[:, 0]] > place[ends[:, 1]])


def _strong_components(n: int, ends: np.ndarray) -> np.ndarray:
    tail, head = ends.T.astype(np.int32, order="C")
    level = least_places(n, tail, head, np.ones(len(ends), np.int32))
    if (level[tail] < level[head]).all():
        return np.arange(n)
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    matrix = csr_array((np.ones(len(ends)), tuple(ends.T)), (n, n))
    matrix.sum_duplicates()  # SciPy 1.13 keeps parallel arcs apart, and its search then never ends
    return np.asarray(connected_components(matrix, connection="strong")[1])


def feedback_between_groups(
    leader: np.ndarray, ends: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """Return a feedback arc set that prefers the arcs that run back from group to group.

    leader[v] is the first node of the outermost group of v, or v itself.
    """
    n, strong = len(leader), _strong_components(len(leader), ends)
    is_between = leader[ends[:, 0]] != leader[ends[:, 1]]
    is_back = np.zeros(len(ends), bool)
    is_back[is_between] = feedback_arcs(n, leader[ends[is_between]], weights[is_between])
    is_back &= strong[ends[:, 0]] == strong[ends[:, 1]]
    turned = np.where(is_back[:, None], ends[:, ::-1], ends)
    return np.asarray(is_back ^ feedback_arcs(n, turned, weights))


def feedback_arcs(n: int, ends: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return a mask of a small feedback arc set: reversing it leaves no cycle.

    A depth-first search from the sources gives an order, as a reader would follow the arcs. Then
    sifting moves each other node to where fewer of its arcs run back, unless that would leave a
    node with no arc from above, which would look like a source.
    """
    strong = _strong_components(n, ends)
    if not (is_inner := strong[ends[:, 0]] == strong[ends[:, 1]]).any():
        return np.zeros(len(ends), bool)
    is_entered = np.isin(strong, strong[ends[~is_inner, 1]])
    starts = [
        v for v in np.sort(np.unique(strong, return_index=True)[1]).tolist() if not is_entered[v]
    ]
    place = _reverse_postorder(n, ends, starts)
    around: dict[int, list[tuple[int, int]]] = {}
    for (u, v), weight in zip(ends[is_inner].tolist(), weights[is_inner].tolist(), strict=True):
        around.setdefault(u, []).append((v, weight))
        around.setdefault(v, []).append((u, -weight))
    for v in starts:
        place[v] = -1.0
        around.pop(v, None)
    entries = set(ends[~is_inner, 1].tolist())

    def is_reached(v: int) -> bool:
        return v in entries or any(w < 0 and place[u] < place[v] for u, w in around[v])

    def moves(v: int) -> bool:
        old, place[v] = place[v], _best_place(v, around[v], place)
        if place[v] != old and not all(
            is_reached(u) for u, _ in [(v, 0), *around[v]] if u in around
        ):
            place[v] = old
        return place[v] != old

    for _ in range(_SIFTING_PASSES):
        if not sum(map(moves, around)):
            break
    rank = np.argsort(np.argsort(place, kind="stable"))
    return np.asarray(is_inner & (rank[ends[:, 0]] > rank[ends[:, 1]]))


def _reverse_postorder(n: int, ends: np.ndarray, starts: list[int]) -> list[float]:
    heads: list[list[int]] = [[] for _ in range(n)]
    for u, v in ends[::-1].tolist():
        heads[u].append(v)
    place, is_seen, left = [0.0] * n, [False] * n, n
    for start in starts:
        stack, is_seen[start] = [start], True
        while stack:
            if not heads[stack[-1]]:
                place[stack.pop()] = left = left - 1
            elif not is_seen[v := heads[stack[-1]].pop()]:
                is_seen[v] = True
                stack.append(v)
    return place


def _best_place(v: int, others: list[tuple[int, int]], place: list[float]) -> float:
    """Return the position for v, after the sources, at which the back arcs weigh least."""
    gains: dict[float, int] = {}
    # Passing the head of an arc makes it a back arc, and passing a tail undoes one.
    for u, weight in others:
        gains[place[u]] = gains.get(place[u], 0) + weight
    marks = sorted(gains)
    costs = np.cumsum([0, *(gains[mark] for mark in marks)])
    first = int(marks[0] < 0)
    now, best = sum(mark < place[v] for mark in marks), first + int(costs[first:].argmin())
    if costs[best] >= costs[now]:
        return place[v]
    bounds = [-0.5, *(max(mark, -0.5) for mark in marks), marks[-1] + 1]
    return bounds[best] + (bounds[best + 1] - bounds[best]) * (0.3 + 0.4 * v / len(place))
