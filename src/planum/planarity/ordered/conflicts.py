"""Finding a small conflict in a problem that does not *fit*: no embedding has its orders.

The test's own obstruction may wander through the whole graph. So the search first narrows down to a
ball around its branch nodes that does not fit by itself, takes the obstruction there, and then
drops each path and each order that is not needed.
"""

import numpy as np

from planum.certificates import Kuratowski
from planum.certificates.conflict import Conflict
from planum.certificates.order_checker import Witness
from planum.graph import trusted_edges
from planum.maps.orders import Orders
from planum.planarity.edge_addition import prove
from planum.planarity.ordered.balls import Balls
from planum.planarity.ordered.problem import FREE, OrderProblem
from planum.planarity.ordered.solving import Solution, fits

MOST_PATHS = 500  # a conflict with more may not be minimal, since each costs a test
_FIRST_BALL, _WIDEST_BALL = 16, 256  # edges; the latter for a ball that is pruned as it is
_RETRIES = 4


def find_conflict(orders: Orders, failed: Solution, kuratowski: Kuratowski | None) -> Conflict:
    """Return a conflict among orders that do not fit: the Kuratowski subgraph, if there is one."""
    if kuratowski is not None:
        short = kuratowski.shortened()
        return Conflict(
            orders, short.edges, [], Witness(short.kind, short.edges.ids.tolist(), [], [])
        )
    return _conflict(orders, failed.problem, _smaller(failed.problem, conflicting_edges(failed)))


def conflict_among(orders: Orders, edges: np.ndarray) -> Conflict:
    """Return a conflict among some edges that do not fit."""
    whole = OrderProblem.of(orders)
    return _conflict(orders, whole, edges[conflicting_edges(Solution(whole.with_edges(edges)))])


def _conflict(orders: Orders, whole: OrderProblem, edges: np.ndarray) -> Conflict:
    edges = np.sort(edges).astype(np.int32)
    piece, nodes = whole.piece(edges)
    solution = Solution(_with_fewest_orders(piece))
    kind, found = _obstruction(solution)
    pins = solution.wheels.pins
    darts = 2 * edges[pins >> 1] + (pins & 1)
    real, spokes, rims = np.split(found, np.searchsorted(found, (piece.m, piece.m + len(pins))))
    spokes, rims = darts[spokes - piece.m], darts[rims - piece.m - len(pins)]
    witness = Witness(kind, edges[real].tolist(), spokes.tolist(), rims.tolist())
    blamed = nodes[solution.wheels.hubs].tolist()
    return Conflict(orders, trusted_edges(orders.graph, edges), blamed, witness)


def conflicting_edges(failed: Solution) -> np.ndarray:
    """Return some edges that do not fit, but would without any one of them."""
    edges, solution = np.arange(failed.problem.m), failed
    while True:
        piece = solution.problem
        centres, usable = _suspects(solution).astype(np.int32), np.ones(piece.m, np.uint8)
        nearest = Balls(piece.n, piece.tail).around(centres, usable, piece.m // 2)
        if (ball := _unfit_start(piece, nearest)) is None:
            break
        edges, solution = edges[ball], Solution(piece.piece(ball)[0])
    if len(edges) > _WIDEST_BALL:
        found = _obstruction(solution)[1]
        edges = edges[found[found < len(edges)]]
    return _pruned(failed.problem, edges)


def _smaller(problem: OrderProblem, edges: np.ndarray) -> np.ndarray:
    """Return this conflict, or a smaller one near one of its ordered nodes."""
    piece, nodes = problem.piece(edges)
    balls, usable = Balls(problem.n, problem.tail), np.ones(problem.m, bool)
    for v in nodes[piece.bound_nodes()][:_RETRIES]:
        if (found := conflict_near(problem, balls, v[None], usable)) is not None:
            edges = min(edges, found, key=len)
    return edges


def conflict_near(
    problem: OrderProblem, balls: Balls, centres: np.ndarray, usable: np.ndarray
) -> np.ndarray | None:
    """Return the edges of a conflict among the few `usable` ones nearest to some nodes, if any."""
    nearest = balls.around(centres.astype(np.int32), usable.view(np.uint8), _WIDEST_BALL)
    ball = _unfit_start(problem, nearest)
    return None if ball is None else _pruned(problem, ball)


def _suspects(solution: Solution) -> np.ndarray:
    """Return some nodes, at least one of whose orders is part of a conflict."""
    if solution.is_planar:
        return solution.against[:1]
    problem, found = solution.problem, _obstruction(solution)[1]
    return np.flatnonzero(np.bincount(problem.with_edges(found[found < problem.m]).tail) > 2)


def _unfit_start(problem: OrderProblem, nearest: np.ndarray) -> np.ndarray | None:
    """Return the first prefix of the edges, by doubling, that does not fit; None if all fit."""
    size = _FIRST_BALL
    while fits(problem, nearest[:size]):
        if size >= len(nearest):
            return None
        size *= 2
    return nearest[:size]


def _pruned(problem: OrderProblem, edges: np.ndarray) -> np.ndarray:
    """Return the edges that a conflict needs. The last are dropped first, in halving runs."""
    run = len(edges)
    while run > 1:
        core, along = problem.piece(edges)[0].reduced()
        path = along[::2] >> 1
        order = path[path >= 0][np.sort(np.unique(path[path >= 0], return_index=True)[1])]
        run = (min(run, core.m) + 1) // 2
        if core.m > run * MOST_PATHS:
            break
        kept = np.ones(core.m + 1, bool)
        kept[-1] = False  # for the edges that are on no path
        for end in range(core.m, 0, -run):
            tried = order[max(0, end - run) : end]
            kept[tried] = False
            kept[tried] = fits(core, np.flatnonzero(kept))
        edges = edges[kept[path]]
    return edges


def _with_fewest_orders(problem: OrderProblem) -> OrderProblem:
    """Return the problem with each order removed that the conflict does not need."""
    problem = problem._replace(kind=problem.kind.copy())
    bound = np.flatnonzero(problem.bound_nodes())
    for v in bound if len(bound) * problem.m <= 10 * MOST_PATHS**2 else ():
        kind, problem.kind[v] = problem.kind[v], FREE
        if Solution(problem).fits:
            problem.kind[v] = kind
    return problem


def _obstruction(solution: Solution) -> tuple[str, np.ndarray]:
    """Return the kind of a witness, and its edges in the expansion, sorted."""
    n, tail = solution.wheels[:2]
    if solution.is_planar:
        v = int(solution.against[0])
        return "theta", _three_paths(n, tail, v, solution.opponent(v))
    found = prove(n, tail)[1]
    return "K5" if np.bincount(tail.reshape(-1, 2)[found].ravel()).max() == 4 else "K33", found


def _three_paths(n: int, tail: np.ndarray, source: int, target: int) -> np.ndarray:
    """Return the edges of three disjoint paths between two nodes of one rigid skeleton.

    They are a flow in which node v is an arc from v to n + v, of capacity 1.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    heads, nodes = tail.reshape(-1, 2)[:, ::-1].ravel(), np.arange(n, dtype=np.int32)
    room = np.ones(len(tail) + n, np.int32)
    room[len(tail) + source] = 3
    arcs = np.append(n + tail, nodes), np.append(heads, n + nodes)
    flow = maximum_flow(csr_array((room, arcs), (2 * n, 2 * n)), source, target).flow.tocoo()
    is_used = (flow.data > 0) & (flow.row >= n)
    steps = list(zip((flow.row[is_used] - n).tolist(), flow.col[is_used].tolist(), strict=True))
    onward, keys = dict(steps), []
    for u, v in (step for step in steps if step[0] == source):  # which leaves out any cycles
        keys.append(u * n + v)
        while v != target:
            keys.append(v * n + (v := onward[v]))
    pairs = tail.astype(np.int64) * n + heads
    darts = np.flatnonzero(np.isin(pairs, keys))
    return np.sort(darts[np.unique(pairs[darts], return_index=True)[1]] >> 1)
