"""Converting input to polylines and rows: frames, Shapely's objects, files and graphs."""

import os
import reprlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from planum.core.arrays import offsets, spans
from planum.core.errors import warn
from planum.core.extras import import_extra
from planum.core.files import file_errors
from planum.core.kernel import Floats
from planum.core.words import counted
from planum.formats.catalog import extension
from planum.formats.readers import read_features
from planum.geo._lines import Polylines
from planum.graph import (
    Columns,
    FormatError,
    Graph,
    Ground,
    InputError,
    InputTypeError,
    Result,
    as_graph,
    column_of,
    is_a,
    is_traced,
    parts_of,
    values_of,
)

# Shapely's numbers for the kinds of geometry.
POINT, LINE, RING, POLYGON = 0, 1, 2, 3
_PARQUET = ("parquet", "geoparquet")
_LARGEST = 1e100  # products of larger coordinates could overflow
_SMALLEST = 1e-100  # products of smaller distances could vanish
_USUAL, _FAR = 1e3, 1e9  # times the median distance from the origin


class Streets(NamedTuple):
    """Polylines with their rows. If they are the edges of `graph`, its nodes are points 0..n-1."""

    lines: Polylines
    index: Any  # a pandas Index: the label of each row
    crs: Any
    columns: Callable[[], Columns]
    graph: Graph | None = None


def streets_of(thing: Any, outlines: bool = False) -> Streets:
    """Return the lines of any supported input; with `outlines`, polygon outlines count too."""
    thing = _opened(thing)
    if isinstance(thing, Result) or is_a(thing, "networkx", "Graph"):
        return _of_graph(thing)
    frame = frame_of(thing, "lines")
    parts, row = parts_of_kind(frame, (LINE, RING), "lines", outlines)
    return Streets(lines_of(parts, row, frame.index), frame.index, frame.crs, lambda: data(frame))


def frame_of(thing: Any, what: str) -> Any:
    """Return any supported input as a GeoDataFrame. `what` names its contents in errors."""
    geopandas, shapely = import_extra("geopandas", "geo"), import_extra("shapely", "geo")
    thing = _opened(thing)
    if isinstance(thing, geopandas.GeoDataFrame):
        if thing.active_geometry_name not in thing.columns:
            raise InputError(f"the frame of {what} has no geometry column: use its set_geometry()")
        return thing
    if isinstance(thing, shapely.Geometry):
        thing = list(getattr(thing, "geoms", [thing]))
    is_table = isinstance(thing, Mapping | bytes) or is_a(thing, "pandas", "DataFrame")
    if is_table or not isinstance(thing, Iterable) or is_a(thing, "networkx", "Graph"):
        raise InputTypeError(
            f"expected {what} as a GeoDataFrame, a GeoSeries, Shapely's geometries or a map's "
            f"file, not {type(thing).__name__}"
        )
    if not isinstance(thing, geopandas.GeoSeries):
        labelled = is_a(thing, "pandas", "Series")
        shapes = np.fromiter(values_of(thing) if labelled else thing, object)
        if not (known := shapely.is_valid_input(shapes)).all():
            odd = reprlib.repr(shapes[known.argmin()])
            raise InputTypeError(f"expected {what} as Shapely's geometries, not {odd}")
        index = getattr(thing, "index", None) if labelled else None
        thing = geopandas.GeoSeries(shapes, index, getattr(thing, "crs", None))
    return geopandas.GeoDataFrame(geometry=thing.rename("geometry"))


def simple_parts(frame: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the points, lines and polygons of the rows, with the row and the kind of each."""
    shapely = import_extra("shapely", "geo")
    parts = np.asarray(frame.geometry.array)
    row = np.flatnonzero(shapely.get_num_coordinates(parts))
    parts = parts[row]
    while (kind := shapely.get_type_id(parts)).max(initial=0) > POLYGON:
        parts, whole = shapely.get_parts(parts, return_index=True)
        filled = ~shapely.is_empty(parts)
        parts, row = parts[filled], row[whole[filled]]
    return parts, row, kind


def parts_of_kind(
    frame: Any, kinds: tuple[int, ...], what: str, outlines: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    parts, row, kind = simple_parts(frame)
    if outlines and POLYGON in kind and np.isin(kind, kinds).any():
        is_area = kind == POLYGON
        rings, area = import_extra("shapely", "geo").get_rings(parts[is_area], return_index=True)
        parts, row = np.append(parts[~is_area], rings), np.append(row[~is_area], row[is_area][area])
        kind = np.append(kind[~is_area], np.full(len(rings), RING))
    if (wanted := np.isin(kind, kinds)).all():
        return parts, row
    i = int(wanted.argmin())
    odd = f"row {frame.index[row[i : i + 1]].tolist()[0]!r} has a {parts[i].geom_type}"
    if not wanted.any():
        hint = ". Their outlines are their .boundary" * bool(kind[i] == POLYGON)
        raise InputError(f"expected {what}, but there are none: {odd}{hint}")
    warn(f"only {what} count, which leaves out {counted(int((~wanted).sum()), 'shape')}: {odd}")
    return parts[wanted], row[wanted]


def lines_of(shapes: np.ndarray, row: np.ndarray, index: Any) -> Polylines:
    points, line = import_extra("shapely", "geo").get_coordinates(shapes, return_index=True)

    def owner(i: int) -> str:
        return f"row {index[row[line[i : i + 1]]].tolist()[0]!r}"

    _require_finite(points, owner)
    _check_scale(points, owner)
    return Polylines.of(points, np.arange(len(points)), line, row)


def usual_magnitude(points: Floats) -> float:
    """Return the largest coordinate, ignoring outliers such as a marker for "no data"."""
    magnitudes = np.abs(points)
    return float(magnitudes.max(initial=0, where=magnitudes <= _USUAL * _median(points)))


def _median(points: Floats) -> float:
    sample = np.abs(points[:: 1 + len(points) // 1000]).max(axis=1, initial=0)
    return float(np.median(sample[sample > 0])) if sample.any() else np.inf


def _check_scale(points: Floats, owner: Callable[[int], str]) -> None:
    magnitudes = np.maximum(np.abs(points[:, 0]), np.abs(points[:, 1]))
    if 0 < magnitudes.max(initial=0) < _SMALLEST:
        raise InputError(
            f"all coordinates are below {_SMALLEST:g}, too small to compute with: scale them up"
        )
    faults = {
        "so near the origin that areas there can vanish": (magnitudes > 0)
        & (magnitudes < _SMALLEST),
        'far from the rest. Does it mean "no data"?': magnitudes > _FAR * _median(points),
    }
    for fault, is_odd in faults.items():
        for i in np.flatnonzero(is_odd)[:1].tolist():
            warn(f"{owner(i)} has the point {tuple(points[i].tolist())}, {fault}")


def data(frame: Any) -> Columns:
    geometry = frame.active_geometry_name
    return {name: column_of(cells) for name, cells in frame.items() if name != geometry}


def ground_of(crs: Any, traced: bool) -> Ground:
    return Ground(crs and crs.to_string(), bool(crs and crs.is_geographic), traced)


def _opened(thing: Any) -> Any:
    if isinstance(thing, str | os.PathLike) and extension(os.fsdecode(thing)) in _PARQUET:
        with file_errors(), open(thing, "rb") as stream:  # given a name, Arrow follows addresses
            try:
                return import_extra("geopandas", "geo").read_parquet(stream)
            except (ImportError, ValueError) as error:
                raise FormatError(
                    f"{os.fsdecode(thing)}: cannot read GeoParquet: {error}"
                ) from None
    is_file = isinstance(thing, str | os.PathLike) or hasattr(type(thing), "read")
    return read_features(thing) if is_file else thing


def _require_finite(points: Floats, owner: Callable[[int], str]) -> None:
    if not (in_range := np.abs(points) < _LARGEST).all():
        i = int(in_range.argmin()) // 2
        raise InputError(
            f"{owner(i)} has the point {tuple(points[i].tolist())}, which is out of range"
        )


def _of_graph(thing: Any) -> Streets:
    """Return the edges as lines from node to node, through their geometry or their bends."""
    pandas, graph = import_extra("pandas", "geo"), as_graph(thing)
    ground, places = parts_of(graph).ground, _places(graph)
    crs = ground and ground.crs
    index = pandas.RangeIndex(graph.m)
    if is_a(thing, "networkx", "Graph"):
        crs, keys = thing.graph.get("crs"), list(thing.edges)
        index = pandas.MultiIndex.from_tuples(keys) if keys else index
    between, sizes = _shapes(graph, places, index)
    _require_finite(places, lambda v: f"node {graph.nodes[v]!r}")
    _require_finite(between, lambda i: f"edge {np.repeat(index, sizes)[i : i + 1].tolist()[0]!r}")
    _check_scale(np.vstack((places, between)), lambda _: "the graph")
    start = offsets(sizes + 2)
    path = np.empty(start[-1], np.int32)
    path[start[:-1]], path[start[1:] - 1] = graph.ends.T
    path[spans(start[:-1] + 1, sizes)] = graph.n + np.arange(len(between))
    row = np.arange(graph.m)
    lines = Polylines.of(np.vstack((places, between)), path, np.repeat(row, sizes + 2), row)
    columns = {name: cells for name, cells in graph.edge_data.items() if name != "geometry"}
    return Streets(lines, index, _checked_crs(crs), lambda: columns, graph)


def _checked_crs(crs: Any) -> Any:
    pyproj = import_extra("pyproj", "geo")
    try:
        return None if crs is None else pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError:
        raise InputError(f"{reprlib.repr(crs)} names no coordinate reference system") from None


def _places(graph: Graph) -> Floats:
    """Return node coordinates: "x" and "y" as in OSMnx, else positions, else the labels."""
    known, places = graph.node_data, graph.positions
    try:
        if places is None or known.keys() >= {"x", "y"}:
            rows = zip(known["x"], known["y"], strict=True) if "x" in known else graph.nodes
            places = np.array([row[:2] for row in rows], float).reshape(graph.n, 2)
    except (IndexError, KeyError, TypeError, ValueError):
        raise InputError(
            'the nodes have no coordinates: give each one "x" and "y", or give the graph positions'
        ) from None
    return places[:, :2]


def _shapes(graph: Graph, places: Floats, index: Any) -> tuple[Floats, np.ndarray]:
    """Return the points along each edge from its first end, and their number for each edge."""
    if "geometry" not in graph.edge_data or is_traced(graph):
        if bends := parts_of(graph).bends:
            return bends.points, np.diff(bends.start)
        return np.empty((0, 2)), np.zeros(graph.m, int)
    shapely = import_extra("shapely", "geo")
    cells = graph.edge_data["geometry"].tolist()
    shapes = np.fromiter((None if x == "" or isinstance(x, float) else x for x in cells), object)
    is_text = np.array([isinstance(x, str) for x in shapes], bool)  # as OSMnx saves GraphML
    is_given = np.array([x is not None for x in shapes], bool)
    shapes[is_text] = shapely.from_wkt(shapes[is_text], on_invalid="ignore")
    shapes[~shapely.is_geometry(shapes)] = None
    is_split = shapely.get_type_id(shapes) > POLYGON
    shapes[is_split] = shapely.line_merge(shapes[is_split])
    is_line = np.isin(shapely.get_type_id(shapes), (LINE, RING)) | shapely.is_empty(shapes)
    if len(odd := np.flatnonzero(is_given & ~is_line)):
        raise InputError(
            f"the geometry of edge {index[odd[:1]].tolist()[0]!r} is not a single line, but "
            f"{reprlib.repr(cells[odd[0]])}"
        )
    points, edge = shapely.get_coordinates(shapes, return_index=True)
    sizes = np.bincount(edge, minlength=graph.m)
    start = offsets(sizes)
    first, last = start[edge], start[edge + 1] - 1
    tips, ends = np.stack((points[first], points[last]), axis=1), places[graph.ends[edge]]
    along, against = (np.abs(tips - x).sum(axis=(1, 2)) for x in (ends, ends[:, ::-1]))
    step = np.arange(len(edge))  # an undirected graph lists an edge from either end
    return points[np.where(against < along, first + last - step, step)], sizes
