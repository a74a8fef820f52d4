"""Layered (Sugiyama) layout: ranking, crossing reduction, coordinate assignment and routing."""

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.drawing._styles.interface import Constraints, Placement
from planum.drawing._styles.layered.geometry import LayeredGeometry
from planum.drawing._styles.layered.problem import layered_problem
from planum.drawing._styles.layered.rows import RowOrder
from planum.drawing._styles.layered.search import best_order
from planum.graph import Graph

_SEARCH = 0.85  # the fraction of a time limit for crossing reduction
# From (along the rows, down them) to (x, y). "up" and "left" have their rows reversed first.
_DOWN, _RIGHT = np.array([[1, 0], [0, -1]]), np.array([[0, -1], [1, 0]])


def place(graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    """Return the layered placement. It is in pixels, as the given sizes are."""
    diagram = constraints.diagram
    assert diagram is not None
    assert constraints.sizes is not None
    problem = layered_problem(graph, constraints)
    search = clock.share(0, _SEARCH)
    search.limited = diagram.uses_all_time
    order = best_order(problem, constraints.part**0.5, constraints.rng, search)
    if diagram.direction in ("up", "left"):
        flipped = np.argsort(-order.rows, kind="stable")
        order = RowOrder(order.items[flipped], order.rows.max() - order.rows[flipped])
        dart = np.where(problem.dart < 0, -1, problem.dart ^ 1)
        problem = problem._replace(ends=problem.ends[:, ::-1], dart=dart)
    is_turned = diagram.direction in ("left", "right")
    matrix = _RIGHT if is_turned else _DOWN
    swap = np.abs(matrix)

    def moved(points: Floats) -> Floats:
        return np.asarray(points @ matrix + 0.0)

    labels = constraints.label_sizes
    inner = constraints._replace(
        sizes=constraints.sizes @ swap, label_sizes=None if labels is None else labels @ swap
    )
    titles = np.array([diagram.titles.get(path, (0, 0)) for path in problem.paths], float) @ swap
    placed = LayeredGeometry(graph, problem, order, inner, titles, is_turned).placement(
        clock.share(_SEARCH, 1)
    )
    assert placed.extents is not None
    assert placed.labels is not None
    bends = {e: moved(route) for e, route in placed.route().items()}
    return Placement(
        moved(placed.points),
        lambda: bends,
        extents=placed.extents @ swap,
        labels=np.hstack((moved(placed.labels[:, :2]), placed.labels[:, 2:] @ swap)),
        frames={path: np.sort(moved(corners), axis=0) for path, corners in placed.frames.items()},
    )
