"""layout: from a graph or a map to a Drawing."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock, Progress
from planum.core.compact import CompactMap
from planum.core.errors import choose
from planum.core.kernel import Floats
from planum.core.seeds import Seed, random_source
from planum.drawing._auto import RoundingError, auto, fixed_points, pins_of
from planum.drawing._crossings import is_plane
from planum.drawing._drawing import Drawing, marked
from planum.drawing._orthogonal import orthogonal
from planum.drawing._poles import Poles, poles_of
from planum.drawing._styles.auto.component import Job
from planum.drawing._styles.auto.pace import Pace
from planum.drawing._styles.grid import grid_points, is_simple
from planum.drawing._styles.levels import Levels
from planum.drawing._styles.spring import spring_points
from planum.drawing._styles.tutte import tutte_points
from planum.drawing.pieces import (
    Bends,
    bends_needed,
    connected_pieces,
    joined_bends,
    outer_dart,
    packed_offsets,
    subdivided,
    subdivided_map,
)
from planum.graph import (
    Account,
    Graph,
    GraphLike,
    InputError,
    Label,
    account_of,
    tail_of,
)
from planum.maps import Map, compact_map, require_plane, trusted_map
from planum.planarity import embed
from planum.subgraphs import PlanarSubgraph

_MOST_ITERATIONS = 10**7
_TAKEN_BY = {
    "box": ("spring",),
    "iterations": ("spring",),
    "fixed": ("auto", "spring"),
    "boxes": ("orthogonal",),
    "numbering": ("levels",),
    "s": ("levels",),
    "t": ("levels",),
}


def layout(
    g: GraphLike,
    style: str = "auto",
    *,
    seed: Seed = 0,
    box: tuple[float, float, float, float] | None = None,
    fixed: Mapping[Label, tuple[float, float]] | None = None,
    iterations: int | None = None,
    straight: bool = False,
    numbering: Mapping[Label, int] | None = None,
    s: Label | None = None,
    t: Label | None = None,
    boxes: bool | str | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Drawing:
    """Place the nodes of `g` in the plane. A plane Map keeps its rotation and its outer face.

    - "auto": the overall shape of a force layout, without crossings if `g` is planar, and else
      with few. With `straight=True` no edge bends, so that `positions` alone draws the graph.
    - "grid": straight lines on an integer grid of (2n - 4) x (n - 2), in linear time.
    - "tutte": each inner node amid its neighbours; a 3-connected graph gets convex faces.
    - "levels": each node on its own row and column, with bent edges. It takes the lowest node `s`
      and the highest `t`, or a whole st-`numbering`.
    - "orthogonal": level and upright lines on the integer grid, with few crossings and bends, for
      any graph. A node with over four edges is a box. With `boxes=True`, or the name of a column,
      every node is one that holds its label; by default only if some is a box anyway.
    - "spring": a spring embedder for any graph; edges may cross. It takes `box`, as (left, bottom,
      right, top), and a number of `iterations`.

    "auto" and "spring" keep the nodes of `fixed`, as {node: (x, y)}, in place. When `time_limit`
    runs out or `progress` raises StopIteration, they finish in a hurry, with a rougher drawing.
    "grid", "tutte" and "levels" raise NotPlanarError for a graph that is not planar. `g` may also
    be a result, such as that of `check` or `layers`, whose findings the pictures then show.

    >>> layout([(0, 1), (1, 2), (2, 0)], "grid").crossings()
    []
    """
    draw = choose("style", style, STYLES)
    rng, clock = random_source(seed), Clock(time_limit, progress)
    pace = Pace(clock, clock.seconds_left)
    given: dict[str, Any] = {"box": box, "iterations": iterations, "fixed": fixed}
    given |= {"numbering": numbering, "s": s, "t": t, "boxes": boxes}
    options = {name: value for name, value in given.items() if value is not None}
    for name in options:
        if style not in _TAKEN_BY[name]:
            styles = " or ".join(map(repr, _TAKEN_BY[name]))
            raise InputError(f"options such as {name} belong to the style {styles}")
    if straight and style not in ("auto", "spring", "grid", "tutte"):
        raise InputError(f"the style {style!r} cannot do without bends")
    account = account_of(g)
    source = account.plane or account.planar_part or account.graph
    if style == "auto" and account.points is not None and not options:
        drawing = Drawing._trusted(account.graph, account.points, None)
    elif style == "auto":
        drawing = draw(account, rng, pace, bool(straight), **options)
    elif style == "orthogonal":
        drawing = draw(account, rng, clock, **options)
    elif style == "spring":
        drawing = draw(account.graph, rng, pace, **options)
    elif straight and bends_needed(account.graph).any():
        drawing = draw(account.graph, rng)
    else:
        drawing = draw(source, rng, **options)
    pace.goes_on(1)
    return marked(drawing, account.marks)


class _Piece(NamedTuple):
    """A drawn component: its points, the rotation that they have, and any bends."""

    points: Floats
    plane: Map
    bends: Callable[[], Bends] = dict


# Of a connected simple map with three nodes or more, and a dart of its outer face.
_PieceStyle = Callable[[Map, int], _Piece]


def _auto(
    account: Account, rng: Generator, pace: Pace, straight: bool, fixed: Any = None
) -> Drawing:
    try:
        return auto(account, Job(rng, pace, pins_of(account.graph, fixed)), straight)
    except RoundingError:
        part = account.planar_part
        kept = _grid(
            account.plane or (account.graph if part is None else part.embedding.graph), rng
        )
        return kept if part is None else Drawing._trusted(account.graph, kept.coordinates, None)


def _grid(source: Graph | Map | PlanarSubgraph, rng: object) -> Drawing:
    plane = _plane_map(source)
    graph, given = plane.graph, isinstance(source, Map)
    outer = outer_dart(plane) if given or graph.n < 10_000 else 0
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


def _tutte_piece(piece: Map, outer: int) -> _Piece:
    size = 2.0 ** round(np.log2(piece.graph.n) / 2)  # a power of two scales without rounding
    return _Piece(size * tutte_points(piece, outer), piece)


def _levels(source: Graph | Map | PlanarSubgraph, rng: object, **options: Any) -> Drawing:
    plane = _plane_map(source)
    poles = poles_of(plane, isinstance(source, Map), **options) if options else Poles(plane)

    def draw(piece: Map, outer: int) -> _Piece:
        levels = Levels(piece, outer, poles.level)
        return _Piece(levels.points(), piece, levels.bends)

    return poles.restored(_piece_by_piece(poles.plane, draw, True, poles.dart))


def _spring(
    graph: Graph,
    rng: Generator,
    pace: Pace,
    box: Any = None,
    fixed: Any = None,
    iterations: Any = None,
) -> Drawing:
    held, places = fixed_points(graph, fixed)
    iterations = 250 if iterations is None else iterations
    if not isinstance(iterations, int | np.integer) or not 0 <= iterations <= _MOST_ITERATIONS:
        raise InputError(
            f"iterations must be an integer from 0 to {_MOST_ITERATIONS:,}, not {iterations!r}"
        )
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
    moved = spring_points(tail_of(graph), start, is_held, size, int(iterations), pace.goes_on)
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


def _piece_by_piece(
    plane: Map, draw: _PieceStyle, diagonal: bool = False, outer: int | None = None
) -> Drawing:
    """Give loops and parallel edges nodes to bend at, draw each component, and pack them."""
    graph = plane.graph
    counts = bends_needed(graph)
    split = subdivided(graph, counts)
    chosen = split.dart[outer_dart(plane) if outer is None else outer] if graph.m else -1
    succ = np.empty_like(split.tail)
    drawn = []
    seen: dict[tuple[object, ...], _Piece] = {}  # small components are often alike
    for nodes, darts, piece in connected_pieces(subdivided_map(split, plane)):
        if len(nodes) < 3:
            result = _Piece(np.array([[0.0, 0.0], [1.0, diagonal]])[: len(nodes)], piece)
            if outer is not None and chosen in darts and split.tail[chosen] != nodes[0]:
                result = _Piece(result.points[::-1], piece)
        else:
            rim = int(np.searchsorted(darts, chosen)) if chosen in darts else outer_dart(piece)
            key = rim, tail_of(piece.graph).tobytes(), piece.succ.tobytes()
            if key not in seen:
                seen[key] = draw(piece, rim)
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
    "orthogonal": orthogonal,
}
