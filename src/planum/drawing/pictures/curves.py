"""The curves of the edges: bends rounded, loops and parallel edges fanned out."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from planum.core.segments import distances
from planum.drawing.pictures.scene import Curve, Step
from planum.drawing.pieces import first_of_bundle
from planum.graph import Graph

_ALONG = np.linspace(0, 1, 9)
_BERNSTEIN = np.array([(1 - _ALONG) ** 2, _ALONG * (1 - _ALONG), _ALONG**2])
_UNSEEN = 0.25  # pixels
_SAME = 1e-3  # pixels: two edges that cross may both bend there
_EASING, _CORNER = 0.3, 8.0  # of an S, and the radius of a right angle in pixels
_MOST_DODGING = 2_000_000  # edges times nodes


def edge_curves(
    graph: Graph,
    z: np.ndarray,
    bends: Mapping[int, np.ndarray],
    over: np.ndarray,
    radius: float,
    halves: np.ndarray | None = None,
    lane: float = 0.0,
) -> list[Curve]:
    """Return the curves for nodes at `z`: discs, or boxes of twice the size of `halves`.

    The edges `over` cross others anyway, so they may swerve around nodes. Inner ones among
    parallel edges are a `lane` apart, if there is room.
    """
    ends = graph.ends.tolist()
    at = z.tolist()
    curves = [[Step(at[u]), Step(at[v])] for u, v in ends]
    if bends:
        corners = (
            ()
            if halves is None
            else (z + halves, z - halves, z + halves.conjugate(), z - halves.conjugate())
        )
        obstacles = Obstacles(np.concatenate((z, *corners, *bends.values())))
        for e, route in bends.items():
            curves[e] = rounded([at[ends[e][0]], *route.tolist(), at[ends[e][1]]], obstacles)
    bundles: dict[int, list[int]] = {}
    for e, first in enumerate(first_of_bundle(graph).tolist()):
        if e not in bends and (e != first or ends[e][0] == ends[e][1]):
            bundles.setdefault(first, [] if e == first or first in bends else [first]).append(e)
    if len(over) * graph.n <= _MOST_DODGING:
        for e in set(over.tolist()).difference(bends, *bundles.values()):
            curves[e] = _swerving(
                z, ends[e][0], ends[e][1], radius if halves is None else np.abs(halves).max() / 1.5
            )
    if bundles:
        _Fans(
            graph, z, curves, np.full(graph.n, radius * (1 + 1j)) if halves is None else halves
        ).spread(list(bundles.values()), lane)
    return curves


def square_curves(ends: np.ndarray, z: np.ndarray, bends: Mapping[int, np.ndarray]) -> list[Curve]:
    """Return the curves with their corners as they are."""
    at, none = z.tolist(), np.empty(0)
    return [
        list(map(Step, (at[u], *bends.get(e, none).tolist(), at[v])))
        for e, (u, v) in enumerate(ends.tolist())
    ]


def flowing_curves(
    ends: np.ndarray, z: np.ndarray, bends: Mapping[int, np.ndarray], is_turned: bool
) -> list[Curve]:
    """Return the curves of a layered drawing, whose rows are columns if it `is_turned`.

    Each slanted segment becomes the same S, stretched to fit. Those of one strip begin and end at
    the same heights, so two cross just if their segments do. Right angles are rounded a little.
    """
    curves = square_curves(ends, z, bends)
    for curve in curves:
        line, smooth = [step.end for step in curve[1:-1]], curve[:2]
        for before, here, after in zip(line, line[1:], [*line[2:], None], strict=False):
            step = here - before
            if min(abs(step.real), abs(step.imag)) > 1e-6:
                lead = _EASING * (step.real if is_turned else 1j * step.imag)
                turn = lead + _EASING * (step - 2 * lead)  # where the first arc joins the slant
                smooth += (
                    Step(before + turn, before + lead),
                    Step(here - turn),
                    Step(here, here - lead),
                )
            elif after is not None and abs((step.conjugate() * (after - here)).real) < 1e-6 < abs(
                step
            ):
                radius = min(_CORNER, abs(step) / 2, abs(after - here) / 2)
                onward = (after - here) / (abs(after - here) or 1)
                smooth += Step(here - radius * step / abs(step)), Step(here + radius * onward, here)
            else:
                smooth.append(Step(here))
        curve[:] = [*smooth, curve[-1]] if line else curve
    return curves


def flattened(curve: Curve) -> list[complex]:
    points = [curve[0].end]
    for end, control in curve[1:]:
        points += [end] if control is None else _bezier(points[-1], control, end)[1:].tolist()
    return points


def reversed_curve(curve: Curve) -> Curve:
    steps = [Step(before.end, step.control) for before, step in pairwise(curve)]
    return [Step(curve[-1].end), *steps[::-1]]


class Obstacles:
    """Points that a curve must not sweep over."""

    def __init__(self, points: np.ndarray) -> None:
        from scipy.spatial import KDTree

        self._points = points
        self._tree = KDTree(np.column_stack((points.real, points.imag)))

    def near(self, centre: complex, reach: float) -> np.ndarray:
        return np.take(
            self._points,
            self._tree.query_ball_point((centre.real, centre.imag), reach, return_sorted=False)
            or np.empty(0, int),
        )


def rounded(line: Sequence[complex], obstacles: Obstacles | None) -> Curve:
    """Return a polyline with each corner rounded as widely as the obstacles allow."""
    curve = [Step(line[0])]
    for i in range(1, len(line) - 1):
        corner = line[i]
        back = (line[i - 1] - corner) * (1 if i == 1 else 0.5)
        on = (line[i + 1] - corner) * (1 if i == len(line) - 2 else 0.5)
        if obstacles is not None and abs(turn := (back.conjugate() * on).imag) > 1e-9:
            near = obstacles.near(corner, max(abs(back), abs(on)) * 0.999) - corner
            near = near[np.abs(near) > _SAME]
            # In the frame of the corner's two arms the curve is sqrt(a) + sqrt(b) = 1.
            a, b = (near.conjugate() * on).imag / turn, (back.conjugate() * near).imag / turn
            depth = (np.sqrt(a.clip(0)) + np.sqrt(b.clip(0)))[(a > 1e-9) & (b > 1e-9)] ** 2
            part = min(1.0, 0.6 * float(depth.min(initial=2)))
            back, on = part * back, part * on
        if abs(corner + back - curve[-1].end) > 1e-9:
            curve.append(Step(corner + back))
        curve.append(Step(corner + on, corner))
    return (
        curve if abs(curve[-1].end - line[-1]) < 1e-9 < len(curve) - 1 else [*curve, Step(line[-1])]
    )


def thinned(line: list[complex]) -> list[complex]:
    """Return the polyline without invisible corners, by the Douglas-Peucker algorithm."""
    points, kept, ahead = np.array(line), [0], [len(line) - 1]
    while ahead:
        a, b = kept[-1], ahead[-1]
        if b - a > 1 and (off := distances(points[a:b], points[a], points[b])).max() > _UNSEEN:
            ahead.append(a + int(off.argmax()))
        else:
            kept.append(ahead.pop())
    return [line[i] for i in kept]


def _bezier(start: complex, control: complex, end: complex) -> np.ndarray:
    return np.asarray(np.dot([start, 2 * control, end], _BERNSTEIN))


def _swerving(z: np.ndarray, u: int, v: int, radius: float) -> Curve:
    """Return the flattest arc that avoids all nodes, or else that with the most clearance."""
    others, a, b = np.delete(z, [u, v])[:, None], complex(z[u]), complex(z[v])
    arcs = []
    for bulge in (0, 0.1, -0.1, 0.2, -0.2, 0.35, -0.35, 0.5, -0.5):
        control = (a + b) / 2 + 1j * bulge * (b - a)
        line = _bezier(a, control, b)
        room = min(1.8 * radius, distances(others, line[:-1], line[1:]).min(initial=np.inf))
        arcs.append((room, [Step(a), Step(b, control if bulge else None)]))
        if room == 1.8 * radius:
            break
    return max(arcs, key=lambda arc: arc[0])[1]


class _Fans:
    """Fans out parallel edges and loops in the space that the other edges leave."""

    def __init__(
        self, graph: Graph, z: np.ndarray, curves: list[Curve], halves: np.ndarray
    ) -> None:
        self._ends, self._z, self._curves, self._halves = graph.ends, z, curves, halves
        self._obstacles = Obstacles(z)
        self._directions: list[list[complex]] = [[] for _ in range(graph.n)]
        self._fanned: list[list[complex]] = [[] for _ in range(graph.n)]
        for (u, v), curve in zip(graph.ends.tolist(), curves, strict=True):
            for node, (start, step, *_) in ((u, curve), (v, reversed_curve(curve))):
                if direction := (step.end if step.control is None else step.control) - start.end:
                    self._directions[node].append(direction)

    def spread(self, bundles: list[list[int]], lane: float) -> None:
        """Fan out the bundles. Loops come last, in the space that parallel edges leave."""
        for bundle in sorted(bundles, key=lambda bundle: -np.ptp(self._ends[bundle[0]])):
            u, v = sorted(
                self._ends[bundle[0]].tolist(), key=lambda w: (self._z[w].real, self._z[w].imag)
            )
            if u == v:
                self._petals(u, bundle)
            elif self._z[u] != self._z[v]:
                self._lens(u, v, bundle, lane if len(bundle) > 2 else 0)

    def _lens(self, u: int, v: int, bundle: list[int], lane: float) -> None:
        """Fan out parallel edges as arcs, counter-clockwise at u in the order of their ids."""
        a, b = complex(self._z[u]), complex(self._z[v])
        turns = [abs(np.angle(direction / (b - a))) for direction in self._directions[u]]
        turns += [abs(np.angle(direction / (a - b))) for direction in self._directions[v]]
        opening = 0.4 * min((turn for turn in turns if turn > 1e-9), default=np.pi)
        near = self._obstacles.near((a + b) / 2, abs(b - a))
        clear = distances(near[(near != a) & (near != b)], np.array(a), np.array(b)).min(
            initial=np.inf
        )
        lane = max(lane, 7 + self._halves[[u, v]].imag.min())
        width = min(abs(b - a) / 2 * np.tan(min(opening, 0.8)), 0.8 * clear, lane * len(bundle))
        for e, side in zip(bundle, np.linspace(-1, 1, len(bundle)).tolist(), strict=True):
            control = (a + b) / 2 + 1j * side * width * (b - a) / abs(b - a)
            curve = [Step(a), Step(b, control)]
            self._curves[e] = curve if self._ends[e, 0] == u else reversed_curve(curve)
            self._fanned[u].append(control - a)
            self._fanned[v].append(control - b)

    def _petals(self, v: int, loops: list[int]) -> None:
        """Draw the loops of v side by side in its widest corner."""
        centre = complex(self._z[v])
        angles = np.sort(np.angle(self._directions[v] + self._fanned[v] or [-1j]))
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        middle = angles[gaps.argmax()] + gaps.max() / 2
        share = min(0.8 * gaps.max() / len(loops), 1.5)
        half = self._halves[v]
        inside = 1 / max(abs(np.cos(middle)) / half.real, abs(np.sin(middle)) / half.imag)
        reach = 26 + 1.6 * inside
        near = np.abs(self._obstacles.near(centre, 2 * reach) - centre)
        reach = min(reach, 0.6 * near[near > 0].min(initial=np.inf))
        if len(self._ends) * len(self._z) <= 50 * _MOST_DODGING:
            passing = self._z[self._ends[(self._ends != v).all(axis=1)]]
            if share * len(loops) < np.pi:  # then an edge behind the node is no obstacle
                passing = passing[((passing - centre) / np.exp(1j * middle)).real.max(axis=1) > 0]
            reach = min(reach, 0.6 * distances(np.array(centre), *passing.T).min(initial=np.inf))
        reach = max(reach, 1.2 * inside + 16) if half.imag > 12 else reach  # or a box would hide it
        for i, e in enumerate(loops):
            axis = middle + share * (i - (len(loops) - 1) / 2)
            tips = centre + reach * np.exp(1j * (axis + share * np.array([-0.42, 0.42])))
            self._curves[e] = rounded([centre, *tips.tolist(), centre], None)
