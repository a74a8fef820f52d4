"""`layout`: turn a graph or a result and its options into constraints, and return a Drawing."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import numpy as np

from planum.core.clock import Clock, Progress
from planum.core.errors import choose, warn
from planum.core.kernel import Floats
from planum.core.seeds import Seed, random_source
from planum.drawing._diagram import diagram_constraints
from planum.drawing._drawing import Drawing, drawing_of, marked
from planum.drawing._driver import lay_out
from planum.drawing._groups import with_groups
from planum.drawing._near import place_near
from planum.drawing._poles import poles_of
from planum.drawing._styles import STYLES
from planum.drawing._styles.interface import Constraints, Placement, Planarized, Style
from planum.drawing._styles.orthogonal import require_drawable
from planum.drawing._surface_drawing import SurfaceDrawing
from planum.drawing.pictures.boxes import grid_sizes, text_sizes
from planum.drawing.pieces import bends_needed, outer_dart
from planum.graph import (
    Account,
    CertificateError,
    Graph,
    GraphLike,
    InputError,
    InputTypeError,
    Label,
    account_of,
    markup_of,
    position_array,
    tail_of,
)
from planum.maps import Map, require_plane, trusted_map
from planum.planarity import embed
from planum.planarity.edge_addition import prove
from planum.surfaces import surface_within

_WIDEST = 1e100  # pins further out, or nearer together than its inverse, overflow the geometry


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
    near: Any = None,
    direction: str | None = None,
    groups: Any = None,
    rotation: Any = None,
) -> Drawing:
    """Return a Drawing: a position for each node of `g`. A plane Map keeps its embedding.

    - "auto": the overall shape of a force layout, without crossings if `g` is planar, and else
      with few. With `straight=True` no edge bends, so that `positions` alone draws the graph.
      It stays as close as it can to the positions `near`: a dict, an array, a Drawing, or
      "stored" for the graph's own.
    - "grid": straight lines on an integer grid of (2n - 4) x (n - 2), in linear time.
    - "tutte": each inner node at its neighbours' mean; a 3-connected graph gets convex faces.
    - "levels": each node on its own row and column, with bent edges. It takes the lowest node `s`
      and the highest `t`, or a whole st-`numbering`.
    - "orthogonal": horizontal and vertical lines on the integer grid, with few crossings and bends,
      for any graph. A node with over four edges is a box. With `boxes=True`, or the name of a
      column, every node is one that holds its label; by default only if some is a box anyway.
    - "layered": a diagram in rows, whose arcs run in one `direction`: "down", "up", "left" or
      "right". Nodes are boxes. `groups`, a column or {node: group}, puts them in frames; a tuple
        names nested groups. Both default to the graph's file. `time_limit` extends the search.
    - "surface": a map with handles, without crossings in a polygon whose sides are glued; it gives
      a SurfaceDrawing. A graph first gets a map from `minimize_genus`. "auto" does the same for a
      map with handles, unless it has `straight`, `fixed`, `near` or `rotation`.
    - "spring": a spring embedder for any graph; edges may cross. It takes `box`, as (left, bottom,
      right, top), and a number of `iterations`.

    "auto" and "spring" keep the nodes of `fixed`, as {node: (x, y)}, in place. When `time_limit`
    runs out or `progress` raises StopIteration, they finish quickly, with a rougher drawing.
    "grid", "tutte" and "levels" raise NotPlanarError for a graph that is not planar. `g` may also
    be a result, such as that of `check` or `layers`, whose findings the pictures then show.

    `rotation` is as for `check`, and a result brings its own. The edges leave those nodes in their
    orders, even where that takes crossings; "spring" and "layered" cannot promise that, and refuse.
    "orthogonal" shows each such node as a box with numbered pins, unless `boxes=False`.

    >>> layout([(0, 1), (1, 2), (2, 0)], "grid").crossings()
    []
    """
    placing = {"box": box, "iterations": iterations, "fixed": fixed, "near": near}
    placing |= {"numbering": numbering, "s": s, "t": t, "boxes": boxes}
    placing |= {"direction": direction, "groups": groups}
    return layout_for({}, g, style, seed, straight, time_limit, progress, rotation, **placing)


def layout_for(
    picture: Mapping[str, Any],
    g: GraphLike,
    style: str = "auto",
    seed: Seed = 0,
    straight: bool = False,
    time_limit: float | None = None,
    progress: Progress | None = None,
    rotation: Any = None,
    **placing: Any,
) -> Drawing:
    """Return what `layout` does, with room for the text that the options of a `picture` show."""
    row = choose("style", style, STYLES)
    rng, clock = random_source(seed), Clock(time_limit, progress)
    options = {name: value for name, value in placing.items() if value is not None}
    for name in (name for name in options if name not in row.options):
        styles = " or ".join(repr(key) for key, other in STYLES.items() if name in other.options)
        raise InputError(f"options such as {name} belong to the style {styles}")
    if straight and "straight" not in row.options:
        raise InputError(f"the style {style!r} cannot do without bends")
    account = account_of(g)
    if rotation is not None:
        account = _ordered().with_orders(account, rotation)
    graph, orders = account.graph, account.orders
    needs_the_plane = options or straight or orders is not None or picture.get("dual")
    if style == "surface" or (style == "auto" and not needs_the_plane):
        account, found = _on_a_surface(account, style == "surface", rng, clock)
        if found is not None:
            return marked(found, account.marks)
        style, row = "auto", STYLES["auto"]
    if row.graphs == "unembedded":
        if orders is not None:
            raise InputError(
                f"the style {style!r} cannot keep the orders of rotation=: choose another, such as "
                "'auto' or 'orthogonal', or draw the graph alone"
            )
        if isinstance(g, Map) and not g.genus and graph.degrees().max(initial=0) > 2:
            warn(
                f"the style {style!r} drops this map's orders around the nodes: the styles that "
                "take rotation= keep them. Pass its .graph to say that they do not matter"
            )
    shows_pins = orders is not None and "boxes" in row.options and options.get("boxes") is not False
    constraints = Constraints(
        rng,
        straight=bool(straight),
        pins=_pins(graph, options.get("fixed"), row),
        box=options.get("box"),
        iterations=options.get("iterations"),
    )
    if orders is not None and shows_pins:
        from planum.drawing.pictures.circuit import Circuit

        require_drawable(graph.m)
        grid_sizes(graph, boxes := options.get("boxes", False), picture)  # which checks `boxes`
        shown = {**picture, "labels": boxes} if isinstance(boxes, str) else picture
        constraints = constraints._replace(sizes=Circuit.of(graph, orders).sizes(graph, shown))
    elif "boxes" in row.options:
        require_drawable(graph.m)
        constraints = constraints._replace(sizes=grid_sizes(graph, options.get("boxes"), picture))
    elif "groups" in row.options:
        constraints = diagram_constraints(graph, constraints, picture, options, clock.limited)
        if "groups" in options and constraints.diagram is not None:
            graph = with_groups(graph, groups := constraints.diagram.groups)
            if markup_of(account.graph):  # the file's groups had their own looks
                options["groups"] = dict(zip(graph.nodes, groups or (), strict=False))
                constraints = diagram_constraints(
                    graph, constraints, picture, options, clock.limited
                )
            account = account._replace(graph=graph)
    elif row.has_fallback and not options:
        sizes, labels = text_sizes(graph, picture)
        constraints = constraints._replace(sizes=sizes, label_sizes=labels)
    if style == "auto" and account.points is not None and not options:
        drawing = Drawing._trusted(graph, account.points, None)
    else:
        drawing = _drawn(account, row, constraints, clock.share(0, 1), options)
    clock.proceed(1)
    if orders is not None:
        drawing._orders, drawing._shows_pins = orders, shows_pins
    return marked(drawing, account.marks)


def _on_a_surface(
    account: Account, is_asked: bool, rng: np.random.Generator, clock: Clock
) -> tuple[Account, Drawing | None]:
    """Return the drawing of a map with handles, or else what the default style is to draw.

    If that style `is_asked` for by name, a graph without a map gets one of least genus.
    """
    if is_asked and account.orders is not None:
        raise InputError(
            "the style 'surface' cannot keep the orders of rotation=: draw a Map that has them"
        )
    if is_asked and account.plane is None:
        found = surface_within(account.graph, rng, clock.share(0, 0.5))
        account, clock = account._replace(plane=found.embedding), clock.share(0.5, 1)
    if (plane := account.plane) is None or not plane.genus:
        return account, None
    constraints = Constraints(rng, embedding=plane)
    try:
        placed = lay_out(account.graph, STYLES["surface"], constraints, clock.share(0, 1))
        assert placed.gluing is not None
        drawing = SurfaceDrawing(plane, placed.points, placed.gluing)
        drawing.verify()
    except CertificateError:
        if not is_asked:
            return account, None
        raise InputError(
            "parts of this map lie so deep within each other that rounding makes them collide on "
            "its surface: draw its .graph in the plane, with crossings"
        ) from None
    clock.proceed(1)
    return account, drawing


def _ordered() -> Any:
    return import_module("planum.drawing._ordered")


def _drawn(
    account: Account, style: Style, constraints: Constraints, clock: Clock, options: dict[str, Any]
) -> Drawing:
    graph, part = account.graph, account.planar_part
    if account.orders is not None and constraints.straight and bends_needed(graph).any():
        raise InputError("straight=True cannot keep the orders of loops and parallel edges")
    if style.has_fallback and part is not None and len(part.removed):
        if constraints.label_sizes is not None:
            constraints = constraints._replace(label_sizes=constraints.label_sizes[part.kept.ids])
        plane = None if account.orders is None else part.embedding
        kept = _drawn(
            Account(part.embedding.graph, plane=plane), style, constraints, clock, options
        )
        bends = {int(part.kept.ids[e]): route for e, route in kept.bends.items()}
        drawing = Drawing._trusted(graph, kept.coordinates, None, lambda: bends)
        return marked(drawing, {"removed": part.removed})
    if account.orders is None:
        constraints = _embedded(account, style, constraints)
    else:
        stage, clock = clock.share(0, 0.5), clock.share(0.5, 1)
        constraints = _ordered().ordered_constraints(account, style, constraints, stage, options)
    placed: Placement
    if "near" in options:
        return place_near(graph, style, constraints, clock, options["near"])
    if poles := {name: options[name] for name in ("numbering", "s", "t") if name in options}:
        found = poles_of(constraints, **poles)
        placed = found.restored(lay_out(found.plane.graph, style, found.constraints, clock))
    else:
        placed = lay_out(graph, style, constraints, clock)
    return drawing_of(graph, style, constraints, placed)


def _embedded(account: Account, style: Style, constraints: Constraints) -> Constraints:
    """Return the constraints with the embedding or the planarization, if there is one."""
    graph, plane, found = account.graph, account.plane, account.planarization
    if plane is not None and plane.genus:
        if style.graphs == "planar":
            embed(plane)  # where no embedding is plane, the proof is the better message
            require_plane(plane, "this style")
        warn(
            f"this map has genus {plane.genus}, so no drawing in the plane has its faces: "
            "its graph is drawn, with other orders around the nodes. Pass its .graph to say so, "
            "or the map as rotation= too, to keep its orders at the cost of crossings. "
            "The style 'surface' draws the map as it is"
        )
        plane = None
    if style.graphs == "unembedded":
        return constraints
    if plane is not None:
        return constraints._replace(embedding=plane, outer=outer_dart(plane))
    if style.graphs == "planar":
        return constraints._replace(embedding=embed(graph))
    if (proof := prove(graph.n, tail_of(graph)))[0]:
        return constraints._replace(embedding=trusted_map(graph, proof[1]))
    if found is None:
        return constraints
    return constraints._replace(planarization=Planarized(found.embedding, found.origin))


def _pins(graph: Graph, fixed: Any, style: Style) -> Floats | None:
    """Return the point that `fixed` gives each node, or NaN; None if it names no node."""
    if fixed is not None and not isinstance(fixed, Mapping):
        raise InputTypeError(f"fixed must be a dict of points by node, not {type(fixed).__name__}")
    if not fixed:
        return None
    pins = np.full((graph.n, 2), np.nan)
    pins[[graph.index(v) for v in fixed]] = places = position_array(fixed, list(fixed))[:, :2]
    if style.graphs == "unembedded":
        return pins
    at: dict[tuple[float, ...], Label] = {}
    for v, place in zip(fixed, map(tuple, places.tolist()), strict=True):
        if at.setdefault(place, v) is not v:
            raise InputError(f"nodes {at[place]!r} and {v!r} are both fixed at {place}")
    if len(fixed) > 1 and not (np.abs(places).max() < _WIDEST > 1 / np.ptp(places, axis=0).max()):
        raise InputError("the fixed nodes are too far apart or too close together: scale them")
    return pins
