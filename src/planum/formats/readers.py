"""The public functions that read graphs and maps, and the dispatch to each format's reader."""

import io
import re
import reprlib
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain, islice
from typing import Any, Unpack, cast

from planum import _hooks
from planum.core.advice import doubt_of
from planum.core.errors import choose
from planum.formats import _names, catalog
from planum.formats.gis.shapes import street_map, with_shapes
from planum.formats.input import File, Input, name_of, open_input
from planum.formats.reading import Reading, ReadOptions, Stored
from planum.formats.saved.document import GRAPH_KEYS, result_of
from planum.formats.tables._text import streamed
from planum.graph import (
    CertificateError,
    Document,
    FormatError,
    Graph,
    InputError,
    InputTypeError,
    Result,
    is_traced,
)
from planum.maps import Map

_TOPOLOGY = re.compile(rb'"(?:Topology|arcs|objects)"')


def read(path: File, format: str | None = None, **options: Unpack[ReadOptions]) -> Graph:
    """Return the graph in a file. A file with several is an error: use `read_all` for that.

    `path` is a path, "-" for standard input, or a binary file object; gzip is unpacked. The content
    and the extension decide the format, unless `format` is one of "edgelist", "csv", "tsv",
    "matrix", "excel", "adjlist", "sif", "konect", "graph6", "sparse6", "digraph6", "planar_code",
    "graphml", "gexf", "gml", "dot", "leda", "dimacs", "matrixmarket", "pajek", "metis", "off",
    "obj", "ply", "gdf", "plantri_ascii", "edge_code", "nodelink", "cytoscape", "mermaid", "kicad",
    "geojson", "topojson", "geopackage", "shapefile" and "json". A text that does not look like an
    edge list is refused, unless `format` is "edgelist" or `columns` are given. In a GIS file, lines
    give `geo.network`, and polygons `geo.neighbors`.

    The options resolve what is ambiguous in a file. Most are for edge lists and tables.

    - `encoding`: the encoding of a file that is not UTF-8 and declares none, such as "cp1251".
    - `delimiter`: the character between cells; " " is any run of blanks.
    - `header`: whether the first row names the columns.
    - `columns`: the source, the target and perhaps the weight, by name or by number from 1.
    - `decimal`: "." or ",", the decimal mark of the weights.
    - `skip`: the number of lines to skip at the top.
    - `sheet`: the sheet of a workbook, by name or by number from 1.
    - `layer`: the layer of a GeoPackage, or the object of TopoJSON, by name.
    - `tolerance`: the widest gap to close in a map's lines or polygons, as in `planum.geo`.
    - `merge_opposite`: whether each pair of opposite arcs becomes one edge, in any format.

    A malformed file raises FormatError. What is dropped or assumed gives a PlanumWarning.
    """
    return _only(path, format, _begin(path, format, options)).graph


def read_all(
    path: File, format: str | None = None, **options: Unpack[ReadOptions]
) -> Iterator[Graph]:
    """Return a lazy iterator over the graphs in a file. The arguments are those of `read`.

    graph6, sparse6, digraph6 and planar_code are read in constant memory, and from a pipe as
    they arrive.
    """
    return _graphs(path, format, _begin(path, format, options))


def read_map(path: File, format: str | None = None, **options: Unpack[ReadOptions]) -> Map:
    """Return the map in a file with an embedding: planar_code, OFF, OBJ, a LEDA map or JSON.

    A street network gives the map of its geometry. The map may have any genus. The arguments are
    those of `read`.
    """
    reading = _begin(path, format, options)
    return _map(_only(path, format, reading), reading)


def read_maps(
    path: File, format: str | None = None, **options: Unpack[ReadOptions]
) -> Iterator[Map]:
    """Return a lazy iterator over the maps in a file. The arguments are those of `read`.

    plantri's files are read in constant memory. `read_all` would give only their graphs.
    """
    reading = _begin(path, format, options)
    return (_map(stored, reading) for stored in _each(path, format, reading))


def read_each(
    file: File, format: str | None, maps: bool, **options: Unpack[ReadOptions]
) -> tuple[Iterator[Graph | Map], bool]:
    """Return the graphs of a file, or its `maps` if it stores some; and whether there are several.

    There is at least one, as for `read`.
    """
    reading = _begin(file, format, options)
    graphs = _each(file, format, reading)
    first = list(islice(graphs, 2)) or [_nothing(reading)]
    found = (_richest(x, reading) if maps else x.graph for x in chain(first, graphs))
    return (found, True) if len(first) > 1 else (iter(list(found)), False)


def read_stored(
    file: File, format: str | None = None, name: str | None = None, **options: Unpack[ReadOptions]
) -> tuple[Graph | Map, str]:
    """Return the map that a file stores, or else its graph; and the name of its format.

    `name` replaces the file's own name, as for an upload.
    """
    reading = _begin(file, format, options)
    reading.name = name or reading.name
    return _richest(_only(file, format, reading), reading), reading.format


def read_all_stored(
    file: File, format: str | None = None, **options: Unpack[ReadOptions]
) -> Iterator[Graph | Map]:
    reading = _begin(file, format, options)
    return (_richest(stored, reading) for stored in _each(file, format, reading))


def read_result(
    file: File,
    format: str | None = None,
    *,
    restore: Callable[[Graph, Document], Any] = lambda *_: None,
    **options: Unpack[ReadOptions],
) -> Result:
    """Return the result that planum's JSON holds, or else what `read_stored` gives.

    `restore` is tried first, and returns None to decline.
    """
    reading = _begin(file, format, options)
    stored = _only(file, format, reading)
    if stored.document is None:
        return _richest(stored, reading)
    with naming(reading.name):
        try:
            if (part := restore(stored.graph, stored.document)) is not None:
                return cast(Result, part)
            return result_of(stored.graph, stored.document)
        except CertificateError as error:
            if "result" in stored.document or not stored.document.keys() & {
                "kept",
                "layers",
                "colors",
            }:
                raise
            # Other programs use such keys too, and the editor keeps them when the graph changes.
            reading.warn(f"the stored findings are not used: {error}")
    return _richest(stored, reading)


def graph_of_code(code: str | bytes) -> Graph:
    """Return the graph of one line of graph6, sparse6 or digraph6: what `Graph(code)` gives."""
    line = (code.encode(errors="replace") if isinstance(code, str) else code).strip()
    reason = "it is not a line of graph6"
    if re.fullmatch(rb"(>>\w+6<<)?[:&]?[?-~]+", line):
        try:
            return read(io.BytesIO(line), "graph6")
        except FormatError as error:
            reason = f"as graph6, {str(error).rpartition('line 1: ')[2]}"
    hint = "; planum.read opens a file" if isinstance(code, str) else ""
    raise InputTypeError(
        f"expected a graph or pairs of nodes, not {type(code).__name__} "
        f"{reprlib.repr(code)} ({reason}){hint}"
    )


def read_features(file: File, format: str | None = None, **options: Unpack[ReadOptions]) -> Any:
    """Return the GeoDataFrame in a map's file, or what `read_stored` gives for any other."""
    stored = _only(file, format, reading := _begin(file, format, options), keep_features=True)
    return _richest(stored, reading) if stored.features is None else stored.features


def examine(
    file: File, format: str | None = None, **options: Unpack[ReadOptions]
) -> tuple[Stored, int, Reading]:
    """Return the first graph of a file, the number of its graphs, and what reading it found out."""
    reading = _begin(file, format, options)
    with closing(_each(file, format, reading)) as graphs:
        if (first := next(graphs, None)) is None:
            return Stored(Graph()), 0, reading
        return first, 1 + sum(1 for _ in graphs), reading


def read_text(file: File) -> str:
    reading = _begin(file, None, {})
    with naming(reading.name), open_input(file) as source:
        return source.text(reading)


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Turn any error in the data into a FormatError that starts with the file's name."""
    try:
        yield
    except (InputError, CertificateError) as error:
        named = FormatError(f"{name}: {error}")
        if (doubt := doubt_of(error)).ways:
            vars(named).update(doubt=doubt)
        raise named from None


def _begin(file: File, format: str | None, options: ReadOptions) -> Reading:
    if format is not None:
        choose("format", format, catalog.FORMATS)
    reading = Reading.of(options)
    name = name_of(file, "read")
    reading.name = "standard input" if name == "-" else name or "the input"
    return reading


def _map(stored: Stored, reading: Reading) -> Map:
    with naming(reading.name):
        if stored.embedding is None and is_traced(stored.graph):
            return street_map(stored.graph)
        if stored.embedding is None:
            raise FormatError(
                f"this {reading.format} file stores no embedding: embed(read(path)) finds one"
            )
        return stored.embedding()


def _richest(stored: Stored, reading: Reading) -> Graph | Map:
    if stored.embedding is None:
        return stored.graph
    with naming(reading.name):
        try:
            return stored.embedding()
        except InputError as error:  # a Möbius strip, say: its graph is still good
            reading.warn(f"the stored embedding is not used: {error}")
            return stored.graph


def _only(file: File, format: str | None, reading: Reading, keep_features: bool = False) -> Stored:
    with closing(_each(file, format, reading, keep_features)) as graphs:
        first, second = next(graphs, None), next(graphs, None)
    if second is not None:
        raise FormatError(
            f"{reading.name}: it holds several graphs: use read_all, read_maps, `planum filter`, "
            "or `planum convert --graph 1`"
        )
    return _nothing(reading) if first is None else first


def _nothing(reading: Reading) -> Stored:
    if reading.format != "edgelist":
        raise FormatError(f"{reading.name}: it holds no graph")
    reading.warn("it is empty")
    return Stored(Graph())


def _each(
    file: File, format: str | None, reading: Reading, keep_features: bool = False
) -> Generator[Stored, None, None]:
    with closing(_as_stored(file, format, reading)) as graphs:
        for stored in graphs:
            yield _finished(stored, reading, keep_features)


def _graphs(file: File, format: str | None, reading: Reading) -> Iterator[Graph]:
    bare = not (reading.merge_opposite or reading.tolerance)
    with closing(_as_stored(file, format, reading, bare)) as graphs:
        for found in graphs:
            yield found if type(found) is Graph else _finished(found, reading, False).graph


def _finished(stored: Stored, reading: Reading, keep_features: bool) -> Stored:
    if stored.features is not None:
        if keep_features:
            return stored
        tolerance = 0 if reading.tolerance is None else reading.tolerance
        with naming(reading.name):
            stored = Stored(_hooks.call("graph of features", stored.features, tolerance))
    elif reading.tolerance and not keep_features:
        raise FormatError(
            f"{reading.name}: a tolerance is for GeoJSON, a GeoPackage or a shapefile"
        )
    elif stored.document is None and stored.graph.edge_data:
        stored = stored._replace(graph=with_shapes(stored.graph))
    return _merged(stored, reading) if reading.merge_opposite else stored


def _merged(stored: Stored, reading: Reading) -> Stored:
    graph = stored.graph.merge_opposite()
    if graph.m == stored.graph.m and (stored.embedding or stored.document):
        return stored
    if stored.embedding or (stored.document or {}).keys() - {*GRAPH_KEYS, "ground", "markup"}:
        reading.warn("opposite arcs are merged, so what the file says about them is not used")
    return Stored(graph)


def _as_stored(
    file: File, format: str | None, reading: Reading, bare: bool = False
) -> Generator[Any, None, None]:
    """Yield each `Stored` graph; with `bare`, just the `Graph` if the format is a stream."""
    is_enough = partial(catalog.starts_stream, format)
    with naming(reading.name), open_input(file, is_enough) as source:
        reading.forced = format == "edgelist" or bool(reading.columns)
        reading.facts["gzip"] = source.packed
        binary = catalog.binary_format(reading.name, source.head)
        if binary == "excel" and format in ("edgelist", "matrix"):  # what its sheet holds
            reading.facts["layout"], format = format, None
        given, format = format, format or binary
        if reading.sheet is not None and format != "excel":
            raise FormatError("it is not a workbook, so it has no sheets")
        layered = format in ("geopackage", "topojson") or _TOPOLOGY.search(source.head[:4096])
        if reading.layer is not None and not layered:
            raise FormatError("it is not a GeoPackage or TopoJSON, so it has no layers")
        if reading.delimiter or reading.columns or reading.header is not None:
            named = catalog.named_format(reading.name) or "edgelist"
            format = format or (named if named in catalog.TABLES else "edgelist")
        format = format or catalog.stream_format(reading.name, _preview(source))
        if format and (format in catalog.CODES or catalog.FORMATS[format].magic):
            _settle(reading, format, given)
            if bare and format in catalog.BARE_READERS:
                yield from catalog.load(catalog.BARE_READERS[format])(source)
            else:
                yield from catalog.load(catalog.FORMATS[format].reader)(source, reading)
            return
        if stored := streamed(source, format, reading):
            yield stored
        else:
            yield from _in_text(source.text(reading), format, given, reading)


def _in_text(
    text: str, format: str | None, given: str | None, reading: Reading
) -> Iterator[Stored]:
    if format is None:
        catalog.refuse_report(text)
    written_as, reading.exact = _names.trailer_of(text)
    found = format or written_as or catalog.text_format(reading.name, text)
    if found == "metis" and not format and catalog.extension(reading.name) == "ncol":
        found = "edgelist"
    _settle(reading, found, given or written_as)
    if not format and (not text or text.isspace()):
        return
    reading.verbatim = written_as == "edgelist"
    for stored in catalog.load(catalog.FORMATS[found].reader)(text, reading):
        yield _names.restored(stored, reading.exact)


def _settle(reading: Reading, format: str, given: str | None) -> None:
    reading.format = format
    if not given and format not in (catalog.named_format(reading.name), "edgelist"):
        reading.guess("the format, by the content")


def _preview(source: Input) -> str:
    binary = source.head.startswith(b">>planar_code")  # its zeros could be mistaken for UTF-16
    return ">>planar_code" if binary else source.preview()
