"""The faces in a picture: their outlines, a point well inside each, and the dual's edges."""

from functools import cached_property

import numpy as np

from planum.core.parts import components
from planum.core.segments import distances
from planum.drawing.pictures.curves import (
    Obstacles,
    flattened,
    reversed_curve,
    rounded,
    thinned,
)
from planum.drawing.pictures.merging import merged_routes
from planum.drawing.pictures.options import PictureOptions
from planum.drawing.pictures.palette import BLUE, PAPER, blend
from planum.drawing.pictures.polygons import routes
from planum.drawing.pictures.scene import Area, Curve, Lines, Mark, Scene, Step, Stroke, Text
from planum.drawing.pictures.text import text_width
from planum.drawing.pictures.values import faces_of
from planum.graph import tail_of
from planum.maps import Face, Map
from planum.partitions import color

_MOST_PAIRS = 1_000_000  # in one array of points against sides
_MOST_ROUNDED = 10_000  # corners of dual edges
_LONGEST_WITH_LANES = 400  # corners; in a longer face the dual edges are bundled
_MOST_NUMBERED_CELLS = 2000
_SPECK = 1e-6  # square pixels: a smaller face has no inside to search
_TINT = 0.35  # of the four colours, under the faces' numbers
_BAND = 14.0  # pixels: the outer face shows its colour as a band around the drawing
_GRID = (np.linspace(-1, 1, 9)[:, None] + 1j * np.linspace(-1, 1, 9)).ravel()


class FaceShape:
    """A face cycle as drawn. It has `centre` on its left, with `room` to the nearest edge."""

    def __init__(self, face: Face, curves: list[Curve]) -> None:
        self.darts = face.darts.tolist()
        sides = [reversed_curve(curves[d >> 1]) if d & 1 else curves[d >> 1] for d in self.darts]
        self.outline = [sides[0][0], *(step for side in sides for step in side[1:])]
        corners: list[complex] = []
        self._gates = []  # the middle segment of each dart, where the dual crosses it
        for d in self.darts:
            line = flattened(curves[d >> 1])
            middle = (len(line) - 1) // 2
            self._gates.append(len(corners) + (len(line) - 2 - middle if d & 1 else middle))
            corners += line[:0:-1] if d & 1 else line[:-1]
        self.corners = np.array(corners)
        self.is_long = len(corners) > _LONGEST_WITH_LANES
        self._next = np.roll(self.corners, -1)
        turns = (self.corners - corners[0]).conjugate() * (self._next - corners[0])
        self.area = float(turns.imag.sum() / 2)
        # Of an outer face: room for its dual edges.
        self._margin = 42 + 6 * min(len(self.darts), _LONGEST_WITH_LANES) ** 0.5
        self.is_outer = self.area < _SPECK  # `face_shapes` corrects this, from the other faces

    @property
    def centre(self) -> complex:
        return self._spot[0]

    @property
    def room(self) -> float:
        return self._spot[1]

    @cached_property
    def _spot(self) -> tuple[complex, float]:
        if self.is_outer:
            room = 0.7 * self._margin
            return complex(self.corners[self.corners.real.argmax()]) + room, room
        if self.area < _SPECK:
            return complex(self.corners.mean()), 0.0
        return self._roomiest_point()

    def _roomiest_point(self) -> tuple[complex, float]:
        """Return a point far from the edges, and its distance, by a coarse-to-fine grid search."""
        here, mean = self.corners, self.corners.mean()
        half = complex(np.ptp(here.real), np.ptp(here.imag)) / 2
        inward = 1j * (self._next - here) * np.array([[0.2], [0.002]])
        tries = ((here + self._next) / 2 + inward).ravel()[:: 1 + len(here) ** 2 // _MOST_PAIRS]
        best = complex(here.real.min(), here.imag.min()) + half
        for zoom in (1, 1 / 4, 1 / 16):
            grid = zoom * (_GRID.real * half.real + 1j * _GRID.imag * half.imag)
            tries = np.concatenate((tries, [mean], best + grid))[:, None]
            winding = np.angle((self._next - tries) * (here - tries).conjugate()).sum(axis=1)
            room = distances(tries, here, self._next).min(axis=1) * (winding > np.pi)
            choice = (room * (1 - 0.1 * np.abs(tries[:, 0] - mean) / abs(half))).argmax()
            best, tries = complex(tries[choice, 0]), tries[choice]
        return best, float(room[choice])

    def routes_to_sides(self) -> dict[int, list[complex]]:
        """Return for each dart a polyline inside the face, from its centre to the dart's middle."""
        sight = (self._next - self.centre) * (self.corners - self.centre).conjugate()
        is_in_sight = not self.is_outer and (self.area < _SPECK or (np.angle(sight) > 0).all())
        if self.is_long and not is_in_sight:
            polylines = merged_routes(self.corners, self.centre, self._gates)
        elif self.is_outer:
            polylines = self._outer_routes()
        elif is_in_sight and (self.area < _SPECK or self.is_long or np.angle(sight).min() > 0.02):
            middles = (self.corners + self._next)[self._gates] / 2
            polylines = [[self.centre, middle] for middle in middles.tolist()]
        else:
            polylines = routes(self.corners, self.centre, self._gates)
        return dict(zip(self.darts, polylines, strict=True))

    def _outer_routes(self) -> list[list[complex]]:
        """Return the routes in the outer face, made one polygon by a hull and a bridge to it."""
        here = self.corners
        normals = -np.exp(2j * np.pi * np.arange(16) / 16)
        reach = (here[:, None] * normals.conjugate()).real.max(axis=0) + self._margin
        sideways = (np.roll(reach, -1) - reach * np.cos(np.pi / 8)) / np.sin(np.pi / 8)
        fence = normals * (reach + 1j * sideways)
        opening = np.angle((np.roll(here, 1) - here) * (self._next - here).conjugate())
        leftmost = np.flatnonzero(here.real == here.real.min())
        tie = int(
            leftmost[(-opening[leftmost] % (2 * np.pi)).argmin()]
        )  # the corner that faces out
        post = complex(fence[0].real, here[tie].imag)
        loop = [post, *fence, post, here[tie]]
        polygon = np.concatenate((here[: tie + 1], loop, here[tie + 1 :]))
        gates = [gate + len(loop) * (gate >= tie) for gate in self._gates]
        return routes(polygon, self.centre, gates)


def face_shapes(plane: Map, curves: list[Curve]) -> list[FaceShape]:
    """Return the faces' shapes. A component's outer face has the least signed area."""
    g = plane.graph
    component = components(g.n, tail_of(g))[1][tail_of(g)]
    shapes = [FaceShape(face, curves) for face in plane.faces]
    falling = sorted(shapes, key=lambda shape: -shape.area)
    outer = {component[shape.darts[0]]: shape for shape in falling}
    for shape in shapes:
        shape.is_outer = outer[component[shape.darts[0]]] is shape
    return shapes


def dual_curves(shapes: list[FaceShape]) -> list[Curve]:
    """Return the curves of the dual's edges. Each crosses its own edge, and no other."""
    polylines = {d: polyline for shape in shapes for d, polyline in shape.routes_to_sides().items()}
    lines = [polylines[d] + polylines[d + 1][-2::-1] for d in range(0, len(polylines), 2)]
    is_crowded = sum(map(len, lines)) > _MOST_ROUNDED + 4 * len(lines)
    if is_crowded or any(shape.is_long for shape in shapes):
        return [list(map(Step, thinned(line))) for line in lines]
    obstacles = Obstacles(np.concatenate([shape.corners for shape in shapes]))
    return [rounded(line, obstacles) for line in lines]


def add_faces(
    scene: Scene, plane: Map, curves: list[Curve], options: PictureOptions, width: float
) -> None:
    """Add the colours and the numbers of the faces, and the dual."""
    shapes, fills = (
        face_shapes(plane, curves),
        options.fills(options.face_colors, "face_colors", faces_of(plane)),
    )
    for f in (f for f, shape in enumerate(shapes) if shape.is_outer and f in fills):
        scene.bands.append(Lines([shapes[f].outline], Stroke(fills[f], _BAND)))
    if options.faces and options.face_colors is None:
        fills = _tints(plane, options)
    for f in sorted(range(len(shapes)), key=lambda f: -shapes[f].area):  # holes go on top
        if fills and not shapes[f].is_outer:
            scene.areas.append(Area(shapes[f].outline, fills.get(f, PAPER)))
    if options.dual and shapes:
        scene.lines.append(Lines(dual_curves(shapes), Stroke(BLUE, 0.8 * width, "dashed")))
    for f, shape in enumerate(shapes if options.faces or options.dual else ()):
        size = _size_of_number(shape, f)
        numbered = options.faces and size >= 6
        if options.dual:
            half = text_width(str(f), size) / 2 + 3.5 if numbered else min(3.5, 0.4 * shape.room)
            fill = PAPER if numbered else BLUE
            scene.discs.append(Mark(shape.centre, half * (1 + 1j), fill, Stroke(BLUE, 1), "box"))
        if numbered:
            scene.texts.append(Text(shape.centre, str(f), size, BLUE))


def add_cells(
    scene: Scene,
    surface: Map,
    flat: Map,
    darts: np.ndarray,
    curves: list[Curve],
    options: PictureOptions,
) -> None:
    """Add the colours and the numbers of a map's faces, which a polygon's sides cut into cells.

    Those are faces of `flat`, which has the `curves`. Its first darts are pieces of these `darts`.
    """
    fills = options.fills(options.face_colors, "face_colors", faces_of(surface))
    if options.face_colors is None:
        fills = _tints(surface, options)
    face = np.full(len(flat.faces), -1)
    face[flat.faces.of_dart[: len(darts)]] = surface.faces.of_dart[darts]
    shapes = zip(face_shapes(flat, curves), face.tolist(), strict=True)
    cells = [(shape, f) for shape, f in shapes if f >= 0 and not shape.is_outer]
    for shape, f in sorted(cells, key=lambda cell: -cell[0].area):  # holes go on top
        scene.areas.append(Area(shape.outline, fills.get(f, PAPER)))
        is_numbered = options.faces and len(cells) <= _MOST_NUMBERED_CELLS
        if is_numbered and (size := _size_of_number(shape, f)) >= 7:
            scene.texts.append(Text(shape.centre, str(f), size, BLUE))


def _tints(plane: Map, options: PictureOptions) -> dict[int, str]:
    """Return pale colours in which neighbouring faces differ."""
    tint = color(plane.dual().graph)
    of_class = options.palette.of_classes(sorted(set(tint.values())))
    return {f: blend(of_class[number], _TINT) for f, number in tint.items()}


def _size_of_number(shape: FaceShape, f: int) -> float:
    return float(min(11.0, 1.3 * shape.room / len(str(f)) ** 0.6))
