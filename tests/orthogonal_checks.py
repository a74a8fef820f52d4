"""A checker of orthogonal drawings that walks the grid, point by point."""

from collections import Counter, defaultdict
from itertools import pairwise


def polyline(drawing, e):
    """From port to port. The stretch from a box's centre to its port is hidden by the box."""
    u, v = drawing.graph.edges[e]
    bends = [tuple(point) for point in drawing.bends.get(e, ())]
    first, last = ([] if w in drawing.boxes else [drawing.positions[w]] for w in (u, v))
    return [*first, *bends, *last]


def steps(line):
    """The grid points along a polyline."""
    points = [tuple(map(int, line[0]))]
    for (x, y), (p, q) in pairwise(line):
        assert (x == p) != (y == q), "a segment is level or upright, and has a length"
        assert all(float(c).is_integer() for c in (x, y, p, q))
        while (here := points[-1]) != (p, q):
            points.append((here[0] + int(p > x) - int(p < x), here[1] + int(q > y) - int(q < y)))
    return points


def check_orthogonal(drawing):
    """Returns the pairs of edges that cross, and the number of bends."""
    g, owner = drawing.graph, {}
    for v, (x, y) in drawing.positions.items():
        left, bottom, right, top = drawing.boxes.get(v, (x, y, x, y))
        assert all(float(c).is_integer() for c in (left, bottom, right, top))
        assert ((left + right) / 2, (bottom + top) / 2) == (x, y)
        assert v in drawing.boxes or g.degrees()[g.index(v)] <= 4
        for p in range(int(left), int(right) + 1):
            for q in range(int(bottom), int(top) + 1):
                assert owner.setdefault((p, q), v) == v, "nodes are apart"
    passing, units, bends, ports = defaultdict(list), Counter(), 0, Counter()
    for e, ends in enumerate(g.edges):
        points = steps(line := polyline(drawing, e))
        assert (owner[points[0]], owner[points[-1]]) == ends
        assert not any(point in owner for point in points[1:-1]), "no edge passes a node or a box"
        ports.update(
            p for p, w in zip((points[0], points[-1]), ends, strict=True) if w in drawing.boxes
        )
        units.update(frozenset(pair) for pair in pairwise(points))
        turns = 0
        for before, point, after in zip(points, points[1:], points[2:], strict=False):
            is_straight = before[0] == after[0] or before[1] == after[1]
            passing[point].append((e, is_straight))
            turns += not is_straight
        assert turns == len(line) - 2, "each listed bend is one"
        bends += turns
    assert max([*units.values(), *ports.values()], default=1) == 1, "no two edges overlap"
    meetings = [edges for edges in passing.values() if len(edges) > 1]
    assert all(len(edges) == 2 and edges[0][1] and edges[1][1] for edges in meetings)
    return sorted((edges[0][0], edges[1][0]) for edges in meetings), bends
