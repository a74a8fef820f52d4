"""A graph as a layer of points and a layer of lines."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from planum.core.extras import import_extra
from planum.formats.gis.shapes import is_shape_column, routes_of
from planum.graph import FormatError, Graph, parts_of


def frames_of(graph: Graph) -> tuple[Any, Any]:
    """Return GeoDataFrames of the nodes and of the edges, with their labels and data."""
    shapely, ground = import_extra("shapely", "geo"), parts_of(graph).ground
    if graph.n and (graph.positions is None or graph.positions.shape[1] != 2):
        raise FormatError(
            "a layer for a GIS needs a 2D position for each node, and this graph has none: "
            "lay it out first, or write a graph format such as .graphml"
        )
    places = np.empty((0, 2)) if graph.positions is None else graph.positions
    labels = np.fromiter(graph.nodes, object)
    own = {"source": labels[graph.ends[:, 0]], "target": labels[graph.ends[:, 1]]}
    if graph.weights is not None:
        own["weight"] = graph.weights
    data = {name: x for name, x in graph.edge_data.items() if not is_shape_column(graph, name)}
    points, start = routes_of(graph)
    lines = shapely.linestrings(points, indices=np.repeat(np.arange(graph.m), np.diff(start)))
    crs = ground and ground.crs
    return (
        _frame({"node": labels}, graph.node_data, shapely.points(places), crs),
        _frame(own, data, lines, crs),
    )


def _frame(own: Mapping[str, Any], data: Mapping[Any, Any], shapes: Any, crs: Any) -> Any:
    """Return a GeoDataFrame. If names clash, the columns of `data` keep theirs."""
    geopandas, pandas = import_extra("geopandas", "geo"), import_extra("pandas", "geo")
    cells = {unused_name(name, data): column for name, column in own.items()} | dict(data)
    columns = {}
    for name, column in cells.items():
        series = pandas.Series(np.fromiter(column, object), dtype=object)
        columns[name] = series if series.isna().any() else series.infer_objects()
    geometry = unused_name("geometry", columns)
    columns[geometry] = geopandas.GeoSeries(shapes, crs=crs)
    return geopandas.GeoDataFrame(columns, geometry=geometry)


def unused_name(wish: str, taken: Iterable[Any], exact: bool = False) -> str:
    """Return `wish`, or `wish` with a number. Unless `exact`, names are compared without case."""
    fold = str if exact else str.lower
    names, name, number = {fold(str(name)) for name in taken}, wish, 1
    while fold(name) in names:
        name = f"{wish}_{(number := number + 1)}"
    return name
