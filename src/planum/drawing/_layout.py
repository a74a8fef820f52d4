"""layout: from a graph or a map to a Drawing."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.compact import CompactMap
from planum.core.errors import choose
from planum.core.kernel import Floats
from planum.core.seeds import Seed, random_source
from planum.drawing._crossings import is_plane
from planum.drawing._drawing import Drawing, marked
from planum.drawing._styles.forces import relaxed_points
from planum.drawing._styles.grid import grid_points, is_simple
from planum.drawing._styles.levels import Levels
from planum.drawing._styles.spring import spring_points
from planum.drawing._styles.tutte import tutte_points
from planum.drawing.pieces import (
    Bends,
    bends_needed,
    connected_pieces,
    joined_bends,
    packed_offsets,
    subdivided,
    subdivided_map,
)
from planum.graph import (
    Graph,
    GraphLike,
    InputError,
    InputTypeError,
    Label,
    account_of,
    position_array,
    tail_of,
)
from planum.maps import Map, compact_map, require_plane, trusted_map
from planum.planarity import check, embed
from planum.subgraphs import PlanarSubgraph, planar_subgraph

MOST_RELAXED = 5000  # nodes in a component; above that the default style is a faster one
_LONGEST_RELAXED_CYCLE = 30  # the forces take too long to round out a longer one
_MOST_SOLVED = 200_000
_MOST_ITERATIONS = 10**7
_BENT_LENGTH = 0.6  # of each segment of a loop or a parallel edge


def layout(
    g: GraphLike,
    style: str = "auto",
    *,
    seed: Seed = 0,
    box: tuple[float, float, float, float] | None = None,
    fixed: Mapping[Label, tuple[float, float]] | None = None,
    iterations: int | None = None,
) -> Drawing:
    """Place the nodes of `g` in the plane. A plane Map keeps its rotation and its outer face.

    - "auto": even edges and open angles, without crossings if `g` is planar. If not, a large planar
      subgraph is drawn so, and the other edges over it.
    - "grid": straight lines on an integer grid of (2n - 4) x (n - 2), in linear time.
    - "tutte": each inner node amid its neighbours; a 3-connected graph gets convex faces.
    - "levels": each node on its own row and column, with bent edges.
    - "spring": a spring embedder for any graph; edges may cross. It alone takes `box`, as (left,
      bottom, right, top); `fixed`, as {node: (x, y)}; and a number of `iterations`.

    "grid", "tutte" and "levels" raise NotPlanarError for a graph that is not planar. `g` may also
    be a result, such as that of `check` or `layers`, whose findings the pictures then show.

    >>> layout([(0, 1), (1, 2), (2, 0)], "grid").crossings()
    []
    """
    draw = choose("style", style, STYLES)
    rng = random_source(seed)
    if style != "spring" and not (box is None and fixed is None and iterations is None):
        raise InputError("box, fixed and iterations belong to the style 'spring'")
    account = account_of(g)
    if style == "spring":
        drawing = _spring(account.graph, rng, box, fixed, iterations)
    else:
        drawing = draw(account.plane or account.planar_part or account.graph, rng)
    return marked(drawing, account.marks)


class _Piece(NamedTuple):
    """A drawn component: its points, the rotation that they have, and any bends."""

    points: Floats
    plane: Map
    bends: Callable[[], Bends] = dict


# Of a connected simple map with three nodes or more, a dart of its outer face, and edge lengths.
_PieceStyle = Callable[[Map, int, Floats], _Piece]


def _auto(source: Graph | Map | PlanarSubgraph, rng: Generator) -> Drawing:
    if isinstance(source, Map) and source.genus == 0:
        return _auto_plane(source, None)
    if not isinstance(source, PlanarSubgraph):
        if (plane := check(source).embedding) is not None:
            return _auto_plane(plane, rng)
        source = planar_subgraph(source, weighted=False, seed=rng)
    kept = _auto_plane(source.embedding, rng)
    bends = {int(source.kept.ids[e]): route for e, route in kept.bends.items()}
    drawing = Drawing._trusted(source.graph, kept.coordinates, None, lambda: bends)
    return marked(drawing, {"removed": source.removed})


def _auto_plane(plane: Map, rng: Generator | None) -> Drawing:
    """With `rng` the embedding may be changed."""
    if plane.graph.n > _MOST_SOLVED:
        return _grid(plane if rng is None else plane.graph, rng)

    def draw(piece: Map, outer: int, lengths: Floats) -> _Piece:
        if piece.graph.n > _LONGEST_RELAXED_CYCLE and (piece.graph.degrees() == 2).all():
            return _Piece(piece.graph.n / (2 * np.pi) * tutte_points(piece, outer), piece)
        if piece.graph.n <= MOST_RELAXED:
            points, chosen = relaxed_points(piece, outer, lengths, rng)
            if is_plane(points, tail_of(piece.graph)):  # the forces work in rounded arithmetic
                return _Piece(points, chosen)
        try:
            return _tutte_piece(piece, outer, lengths)
        except InputError:
            return _Piece(grid_points(compact_map(piece), outer) / 16, piece)

    try:
        return _piece_by_piece(plane, draw)
    except InputError:  # shifting a component rounded its closest nodes together
        return _grid(plane, rng)


def _grid(source: Graph | Map | PlanarSubgraph, rng: object) -> Drawing:
    plane = _plane_map(source)
    graph, given = plane.graph, isinstance(source, Map)
    outer = _outer_dart(plane) if given or graph.n < 10_000 else 0
    compact = CompactMap(graph.n, tail_of(graph), plane.succ)
    if is_simple(compact):
        return Drawing._trusted(graph, grid_points(compact, outer), plane)
    if not given:  # loops and parallel edges need no room on the grid if they may go anywhere
        return Drawing._trusted(graph, _grid(graph.simple(), rng).coordinates, None)
    split = subdivided(graph, bends_needed(graph))
    points = grid_points(compact_map(subdivided_map(split, plane)), int(split.dart[outer]))
    return Drawing._trusted(
        graph, points[: graph.n], plane, lambda: joined_bends(split, points, {})
    )


def _tutte(source: Graph | Map | PlanarSubgraph, rng: object) -> Drawing:
    if isinstance(source, Map):
        return _piece_by_piece(_plane_map(source), _tutte_piece)
    graph = _plane_map(source).graph
    points = _piece_by_piece(embed(graph.simple()), _tutte_piece).coordinates
    return Drawing._trusted(graph, points, None)


def _tutte_piece(piece: Map, outer: int, lengths: Floats) -> _Piece:
    size = 2.0 ** round(np.log2(piece.graph.n) / 2)  # a power of two scales without rounding
    return _Piece(size * tutte_points(piece, outer), piece)


def _levels(source: Graph | Map | PlanarSubgraph, rng: object) -> Drawing:
    def draw(piece: Map, outer: int, lengths: Floats) -> _Piece:
        levels = Levels(piece, outer)
        return _Piece(levels.points(), piece, levels.bends)

    return _piece_by_piece(_plane_map(source), draw, diagonal=True)


def _spring(graph: Graph, rng: Generator, box: Any, fixed: Any, iterations: Any) -> Drawing:
    if fixed is not None and not isinstance(fixed, Mapping):
        raise InputTypeError(f"fixed must be a dict of points by node, not {type(fixed).__name__}")
    iterations = 250 if iterations is None else iterations
    if not isinstance(iterations, int | np.integer) or not 0 <= iterations <= _MOST_ITERATIONS:
        raise InputError(
            f"iterations must be an integer from 0 to {_MOST_ITERATIONS:,}, not {iterations!r}"
        )
    held = [graph.index(label) for label in fixed or {}]
    places = position_array(fixed or {}, list(fixed or {}))[:, :2]
    low, high = _corners(box, places)
    if len(outside := np.flatnonzero(((places < low) | (places > high)).any(axis=1))):
        raise InputError(f"node {graph.nodes[held[outside[0]]]!r} is fixed outside the box {box}")
    with np.errstate(all="ignore"):
        scale = (high - low).max()
        size = (high - low) / scale
    if not size.min() > 1e-100:  # or the forces would not be finite
        raise InputError(f"the area from {low} to {high} is too large or too thin to draw in")
    start = rng.random((graph.n, 2)) * size
    start[held] = (places - low) / scale
    is_held = np.zeros(graph.n, np.uint8)
    is_held[held] = 1
    moved = spring_points(tail_of(graph), start, is_held, size, int(iterations))
    points = (low + scale * moved).clip(low, high)
    points[held] = places
    return Drawing._trusted(graph, points, None)


def _corners(box: Any, fixed: Floats) -> tuple[Floats, Floats]:
    """Without a box: the unit square, grown to hold the fixed nodes."""
    if box is None:
        return fixed.min(axis=0, initial=0), fixed.max(axis=0, initial=1)
    try:
        low, high = np.array(box, float).reshape(2, 2)
        if (low < high).all() and np.isfinite([low, high]).all():
            return low, high
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"box must be (left, bottom, right, top) of a finite rectangle, not {box!r}")


def _plane_map(source: Graph | Map | PlanarSubgraph) -> Map:
    if not isinstance(source, Map):
        return embed(source.graph if isinstance(source, PlanarSubgraph) else source)
    if source.genus:
        embed(source)  # where no embedding is plane, the proof is the better message
        require_plane(source, "this style")
    return source


def _outer_dart(plane: Map) -> int:
    return 0 if plane.outer_face is None else int(plane.outer_face.darts[0])


def _piece_by_piece(plane: Map, draw: _PieceStyle, diagonal: bool = False) -> Drawing:
    """Give loops and parallel edges nodes to bend at, draw each component, and pack them."""
    graph = plane.graph
    counts = bends_needed(graph)
    split = subdivided(graph, counts)
    lengths = np.where(counts[split.edge] > 0, _BENT_LENGTH, 1.0)
    chosen = split.dart[_outer_dart(plane)] if graph.m else -1
    succ = np.empty_like(split.tail)
    drawn = []
    seen: dict[tuple[object, ...], _Piece] = {}  # small components are often alike
    for nodes, darts, piece in connected_pieces(subdivided_map(split, plane)):
        if len(nodes) < 3:
            result = _Piece(np.array([[0.0, 0.0], [1.0, diagonal]])[: len(nodes)], piece)
        else:
            outer = int(np.searchsorted(darts, chosen)) if chosen in darts else _outer_dart(piece)
            wanted = lengths[darts[::2] >> 1]
            key = outer, tail_of(piece.graph).tobytes(), piece.succ.tobytes(), wanted.tobytes()
            if key not in seen:
                seen[key] = draw(piece, outer, wanted)
            result = seen[key]
        succ[darts] = darts[result.plane.succ]
        drawn.append((nodes, darts, result))
    if diagonal:  # so that no row or column is used twice
        offsets = np.cumsum([[0.0, 0.0], *([len(nodes)] * 2 for nodes, _, _ in drawn)], axis=0)[:-1]
    elif len(drawn) == 1:
        offsets = np.zeros((1, 2))
    else:
        offsets = packed_offsets([result.points for _, _, result in drawn])
    points = np.empty((split.n, 2))
    for (nodes, _, result), offset in zip(drawn, offsets, strict=True):
        points[nodes] = result.points + offset
    if len(drawn) > 1 and not diagonal and not is_plane(points, split.tail):
        raise InputError("rounding makes nodes collide in this drawing: use the style 'grid'")

    def bends() -> Bends:
        own = {
            int(darts[2 * e] >> 1): route + offset
            for (_, darts, result), offset in zip(drawn, offsets, strict=True)
            for e, route in result.bends().items()
        }
        return joined_bends(split, points, own)

    rotation = split.old_succ(succ)
    kept = plane if np.array_equal(rotation, plane.succ) else trusted_map(graph, rotation)
    return Drawing._trusted(graph, points[: graph.n], kept, bends)


STYLES: dict[str, Callable[..., Drawing]] = {
    "auto": _auto,
    "grid": _grid,
    "tutte": _tutte,
    "spring": _spring,
    "levels": _levels,
}
