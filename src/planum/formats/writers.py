"""The public functions that write graphs and maps."""

import gzip
import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Any

import numpy as np

from planum.certificates import Kuratowski, PlanarityResult
from planum.core.errors import choose, warn
from planum.core.files import open_output
from planum.formats import catalog
from planum.formats.input import File, name_of
from planum.formats.reading import shown
from planum.graph import (
    EdgeSet,
    FormatError,
    Graph,
    InputTypeError,
    Result,
    as_graph,
    derive,
    parts_of,
)
from planum.maps import Map

PLANAR_CODE_HEADER = b">>planar_code<<"


def write(thing: object, path: File, format: str | None = None) -> None:
    """Write a graph, a map, an EdgeSet, or the result of `check`.

    `path` is a path, "-" for standard output, or a binary file object. `format` is "edgelist",
    "csv", "tsv", "graph6", "sparse6", "planar_code", "graphml", "gexf", "gml", "dot", "leda",
    "nodelink" or "json". By default the extension decides, and JSON is written where there is
    none. A name that ends in ".gz" is compressed. A graph with positions can also be written for
    a GIS, as "geopackage", "geojson" or "shapefile". A Drawing is written to DOT and GraphML with
    its layout, for Graphviz and yEd.

    A format that cannot hold every node and edge raises FormatError. One that has no place for
    the labels, weights, positions, direction or data gives one PlanumWarning. A failure leaves the
    old file whole. `save` writes a whole result.
    """
    write_all([thing], path, format)


def write_all(things: Iterable[object], path: File, format: str | None = None) -> None:
    """Write many graphs to one graph6, sparse6 or planar_code file, one at a time.

    The other formats take exactly one graph. The arguments are otherwise those of `write`.
    """
    format = output_format(name_of(path, "write"), format)
    if not isinstance(things, Iterable) or isinstance(things, str | bytes):
        raise InputTypeError(f"expected an iterable of graphs, not {shown(things)}")
    if format not in catalog.STREAMS:
        things = list(islice(things, 2))
        if len(things) != 1:
            raise FormatError(
                f"{format} is written with exactly one graph: use graph6, sparse6 or planar_code "
                "for several, or pick one with `planum convert --graph 1`"
            )
    if format in catalog.LAYERS:
        catalog.load("gis.writing.write_graph")(as_graph(next(iter(things))), path, format)
        return
    writer, holds = catalog.WRITABLE[format][2:4]
    render = catalog.load(str(writer))
    header = PLANAR_CODE_HEADER if format == "planar_code" else b""
    if format == "edgelist" and catalog.extension(name_of(path, "write")) == "ncol":
        render = catalog.load("tables._writer.ncol")
    dropped: dict[str, None] = {}
    with opened(path) as stream:
        for thing in things:
            if format != "json":
                thing = _graph_or_map(thing, format)
                is_drawn = format == "dot" and hasattr(thing, "__figure__")
                kept = holds + ", bends" * is_drawn
                dropped |= {part: None for part in _parts(as_graph(thing)) if part not in kept}
            stream.write(header + render(thing))
            header = b""
        stream.write(header)
        if dropped:
            warn(f"{format} has no place for the {' or '.join(dropped)}, which are left out")


def output_format(name: str, format: str | None) -> str:
    if format is None and (suffix := catalog.extension(name)):
        format = catalog.named_format(name)
        if format not in catalog.WRITABLE and format not in catalog.LAYERS:
            raise FormatError(
                f"{name}: planum writes no .{suffix} files: change the extension, or name one of "
                f"{', '.join(catalog.WRITABLE)} with format= (--to)"
            )
    format = "json" if format is None else format
    if format not in catalog.LAYERS:
        choose("format to write", format, catalog.WRITABLE)
    return format


@contextmanager
def opened(file: File) -> Iterator[Any]:
    if not isinstance(file, str | os.PathLike):
        yield file
        return
    with ExitStack() as stack:
        stream: Any = stack.enter_context(open_output(file))
        if os.fsdecode(file).lower().endswith(".gz"):
            stream = stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0))
        yield stream


def _graph_or_map(thing: object, format: str) -> Graph | Map:
    if isinstance(thing, PlanarityResult) and thing.embedding is not None:
        return thing.embedding
    is_drawing = isinstance(thing, Result) and hasattr(thing, "coordinates")
    if isinstance(thing, Result) and is_drawing and format in ("dot", "graphml"):
        thing = thing.__annotated__()
    if isinstance(thing, Kuratowski):
        thing = thing.edges
    if isinstance(thing, EdgeSet) and format in catalog.TABLES:
        return without_isolated(thing.to_graph())
    return thing if isinstance(thing, Map) else as_graph(thing)


def without_isolated(graph: Graph) -> Graph:
    return derive(graph, np.arange(graph.m), np.flatnonzero(graph.degrees()))


def _parts(graph: Graph) -> Iterator[str]:
    """Yield the name of each thing that the graph has beside its nodes and edges."""
    if graph.nodes != range(graph.n) and list(graph.nodes) != list(range(graph.n)):
        yield "labels"
    if graph.weights is not None:
        yield "weights"
    if graph.positions is not None:
        yield "positions"
    if parts_of(graph).bends:
        yield "bends"
    if (ground := parts_of(graph).ground) and ground.crs:
        yield "coordinate system"
    if graph.directed:
        yield "direction"
    if graph.node_data:
        yield "node data"
    weights = None if graph.weights is None or not graph.edge_data else graph.weights.tolist()
    if any(column != weights for column in graph.edge_data.values()):
        yield "edge data"
