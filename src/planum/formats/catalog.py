"""The table of formats, and detecting a file's format from its extension and content."""

import os
import re
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from planum.core.advice import doubt, spelled, way
from planum.graph import FormatError


class Format(NamedTuple):
    """The reader and writer of a format, by name. A module is imported when it is first needed.

    A reader takes the text, or the `Input` if the format has `magic` or is in CODES, and a
    `Reading`; it yields `Stored` graphs. `_SIGNATURES` detects text formats, and `_JSON_KINDS` the
    kinds of JSON.
    """

    extensions: str
    reader: str
    writer: str | None = None
    holds: str = ""  # what is written beside the nodes and edges
    magic: tuple[bytes, ...] = ()  # how the files of a binary format start


_ALL = "labels, weights, positions, direction, node data, edge data"
_TABLE = "labels, weights, edge data"
FORMATS = {
    "edgelist": Format(
        "edgelist edges el ncol txt",
        "tables._text.parse",
        "tables._writer.edgelist",
        "labels, weights",
    ),
    "csv": Format("csv", "tables._text.parse", "tables._writer.csv", _TABLE),
    "tsv": Format("tsv tab", "tables._text.parse", "tables._writer.tsv", _TABLE),
    "matrix": Format("", "tables._text.parse"),
    "excel": Format(
        "xlsx xlsm xlsb xls ods", "tables._workbook.parse", magic=(b"PK\3\4", b"\xd0\xcf\x11\xe0")
    ),
    "konect": Format("konect", "tables._text.konect"),
    "sif": Format("sif", "tables._neighbours.sif"),
    "graph6": Format("g6 graph6", "codes._graph6.parse", "codes._graph6.graph6"),
    "sparse6": Format("s6 sparse6", "codes._graph6.parse", "codes._graph6.sparse6"),
    "digraph6": Format("d6 digraph6", "codes._graph6.parse"),
    "planar_code": Format(
        "pc plc planar_code", "codes._planar_code.parse", "codes._planar_code.render"
    ),
    "plantri_ascii": Format("", "codes._plantri.ascii_code"),
    "edge_code": Format("edge_code", "codes._plantri.edge_code", magic=(b">>edge_code<<",)),
    "graphml": Format(
        "graphml xml",
        "markup._graphml.parse",
        "markup._graphml_writer.render",
        _ALL + ", bends, coordinate system",
    ),
    "gexf": Format("gexf", "markup._gexf.parse", "markup._gexf.render", _ALL),
    "gdf": Format("gdf", "markup._gdf.parse"),
    "gml": Format("gml", "markup._gml.parse", "markup._gml.render", _ALL),
    "dot": Format("dot gv", "markup._dot.parse", "markup._dot_writer.render", _ALL),
    "mermaid": Format("mmd mermaid", "mermaid._reader.parse"),
    "leda": Format(
        "gw lgr leda", "numbered._leda.parse", "numbered._leda.render", "labels, weights, direction"
    ),
    "dimacs": Format("dimacs col clq dmf gr", "numbered._numbered.dimacs"),
    "matrixmarket": Format("mtx mm", "numbered._matrix_market.parse"),
    "pajek": Format("net paj pajek", "numbered._pajek.parse"),
    "kicad": Format("", "netlists._kicad.parse"),
    "metis": Format("metis mgraph chaco graph", "numbered._metis.parse"),
    "adjlist": Format("adjlist", "tables._neighbours.adjlist"),
    "off": Format("off", "numbered._mesh.off"),
    "obj": Format("obj", "numbered._mesh.obj"),
    "ply": Format(
        "ply", "numbered._ply.parse", magic=(b"ply\nformat", b"ply\r", b"ply \n", b"ply\ncomment")
    ),
    "nodelink": Format("", "markup._node_link.parse", "markup._node_link.render", _ALL),
    "cytoscape": Format("cyjs", "markup._node_link.parse_cytoscape"),
    "geojson": Format("geojson", "gis._geodata.parse_geojson"),
    "topojson": Format("topojson", "gis._topojson.parse"),
    "geopackage": Format("gpkg", "gis._geodata.geopackage", magic=(b"SQLite format 3\0",)),
    "shapefile": Format("shp", "gis._geodata.shapefile", magic=(b"\0\0\x27\x0a",)),
    "json": Format("json", "saved.document.parse", "saved.document.render", _ALL + ", bends"),
}
WRITABLE = {name: format for name, format in FORMATS.items() if format.writer}
TABLES = ("edgelist", "csv", "tsv")
LINE_CODES = ("graph6", "sparse6", "digraph6")
LAYERS = ("geojson", "geopackage", "shapefile")  # for a GIS: `gis.writing` writes them
STREAMS = (*LINE_CODES, "planar_code")  # read and written one graph at a time
CODES = (*STREAMS, "plantri_ascii")
# These take the `Input`, and yield plain graphs, which is much faster for small ones.
BARE_READERS = dict.fromkeys(LINE_CODES, "codes._graph6.graphs") | {
    "planar_code": "codes._planar_code.graphs"
}
PICTURES = ("svg", "png", "pdf", "tikz", "tex", "html")  # the extensions that `draw` writes

_BY_EXTENSION = {e: name for name, format in FORMATS.items() for e in format.extensions.split()}
# Extensions of formats that planum does not read, whose rows could be mistaken for edges.
_FOREIGN = {
    extension: what
    for what, extensions in {
        "a netlist": "cir sp spi spice ckt v vhd blif bench edif",
        "a graph format": "tgf dl tlp vna nnf lgl lgf stp hgr gfa puml d2 nwk newick",
        "a mesh format": "stl vtk msh mesh node ele poly",
        "a format for points or maps": "tsp xyz wkt osm kml gpx",
        "a format for molecules": "mol mol2 sdf smi pdb cif",
        "RDF": "nt nq ttl n3 rdf owl",
        "a format for documents or settings": "md html htm tex svg yaml yml toml ini cnf",
    }.items()
    for extension in extensions.split()
}
# The first whose test a JSON document passes is used. Its reader takes the document and a
# `Reading`.
_JSON_KINDS: dict[str, tuple[Callable[[Any], object], str]] = {
    "json": (lambda top: "planum" in top, "saved.document.stored"),
    "topojson": (lambda top: top.get("type") == "Topology", "gis._topojson.topojson"),
    "geojson": (lambda top: _is_geojson(top), "gis._geodata.geojson"),
    "cytoscape": (lambda top: "elements" in top or _holds_data(top), "markup._node_link.cytoscape"),
    "nodelink": (
        lambda top: top.keys() & {"links", "edges", "graph"},
        "markup._node_link.node_link",
    ),
}
_AMBIGUOUS = ("txt", "gr", "net", "graph")
_HASHES = r"(?:\s|#.*)*+"
_NUMBER = r"[-+.\d][-+.\deE]*+"
_SIGNATURES = {
    "json": r'\s*+(?:\[\s*+)?\{\s*+(?:"[^"\n]*+"\s*+:|\}?\s*+\Z)|\s*+\[\s*+\[',
    "gexf": r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*+>)*+<(?:\w+:)?gexf[\s>/]",
    "konect": r"%[ \t]*+(?:sym|asym|bip)[ \t]++[a-z]++[ \t]*+\n",
    "graphml": r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml[\s>/])",
    "matrixmarket": r"\s*+(?i:%%?MatrixMarket)",
    "kicad": _HASHES + r"\(\s*+export\s*+\(",
    "gdf": _HASHES + r"(?i:(?:node|edge)def>)",
    "leda": _HASHES + r"LEDA\.GRAPH",
    "pajek": r"(?:\s|[%#].*)*+(?i:\*(?:network|vertices)\b)",
    "adjlist": r"\s*+N\s*+=\s*+\d++ *+(?:\n|\Z)|#.*\n# GMT .*\n#",  # Boyer's; NetworkX's
    "off": _HASHES + r"(?:ST)?C?N?4?n?OFF(?:[ \t]*+(?:[\n#]|\Z|BINARY)|(?:[ \t]++\d++){3})",
    "dimacs": r"(?:\s|[c#%].*)*+p[ \t]++[A-Za-z]++[ \t]++\d++[ \t]++\d",
    "dot": r"(?:\s|#.*|//.*|/\*(?s:.*?)\*/)*+"
    r'(?i:(?:strict\s++)?(?:di)?graph)\b\s*+(?:"(?:[^"\\]|\\.)*+"|[\w.]++)?\s*+\{(?![\'}].*\n\w)',
    "mermaid": r"(?:\s*+---[ \t]*+\n(?:.*+\n){0,200}?---)?(?:\s|%%\{[^%]*+%%|%%.*)*+(?:"
    r"(?:graph|flowchart(?:-elk)?)(?:[ \t]++(?:T[BD]|BT|LR|RL)[ \t]*+(?:[;\n%]|\Z)|"
    r"(?:[ \t]*+\n|[ \t]++[A-Z]{2} )(?s:.{0,200}?)-->)|"
    r"(?:[a-z]++Diagram(?:-v2)?|gitGraph|quadrantChart|C4[A-Z][a-z]++|[a-z]++-beta):?[ \t]*+\n|"
    r"(?:gantt|journey|kanban|mindmap|pie|timeline)(?: title .*+| showData.*+)?\n++[ \t])",
    "gml": _HASHES
    + r'(?:(?!graph\b)\w++\s++(?:"[^"]*+"|[-\w.]++)'
    + _HASHES
    + r"){0,20}graph\s*+\[",
    "obj": r"(?:\s|#.*|(?:mtllib|usemtl|o|g|s|vn|vt)\b.*)*+v(?:[ \t]++" + _NUMBER + "){3}",
}
_EIGHT_NODES = r"\s*+(?:G[?-~]{5}(?:\s++|\Z))++(?:G[?-~]{0,4})?"  # graph6, though "Graph{" is one
# How the reports of planum's own commands begin.
_REPORT = re.compile(
    r"(?:not )?planar(?: with these orders)?: [\d,]+ nodes?, |[\d,]+ edges? kept, [\d,]+ removed|"
    r"[\d,]+ (?:crossings? (?:\(|of cost )|"
    r"layers? \(lower bound|colours? for [\d,]+ node|face cycles?, genus )|"
    r"genus [\d,]+ \((?:optimal|lower bound)|"
    r"valid proof that |valid, but it claims |invalid proof: "
)


def refuse_report(text: str) -> None:
    if _REPORT.match(text):
        raise FormatError(
            "this is a report from planum, not a graph: add --json to the command that wrote it"
        )


def load(where: str) -> Any:
    module, function = where.rsplit(".", 1)
    return getattr(import_module(f"planum.formats.{module}"), function)


def extension(name: str) -> str:
    return os.path.splitext(name.lower().removesuffix(".gz"))[1][1:]


def named_format(name: str) -> str | None:
    return _BY_EXTENSION.get(extension(name))


def binary_format(name: str, head: bytes) -> str | None:
    """Return the format with this magic number. If several share it, the extension decides."""
    found = [key for key, format in FORMATS.items() if head.startswith(format.magic)]
    named = named_format(name)
    if named in found:
        return named
    is_archive = head.startswith(b"PK") and not re.search(
        rb"xl/|Content_Types|spreadsheet|docProps/", head
    )
    return found[0] if found and not is_archive else None


def json_format(document: Any) -> tuple[str, Any]:
    """Return the name of a JSON document's format, and its reader."""
    top = document if isinstance(document, dict) else {"edges": document}
    for name, (test, reader) in _JSON_KINDS.items():
        if test(top):
            return name, load(reader)
    raise FormatError(
        'this JSON is in no known graph format: it has no "planum" key, no "links" or "edges", '
        'and no "elements"'
    )


def _is_geojson(top: dict[str, Any]) -> bool:
    members = {"features", "geometry", "geometries", "coordinates"}
    return "type" in top and bool(top.keys() & members) and not top.keys() & {"links", "edges"}


def _holds_data(top: dict[str, Any]) -> bool:
    edges = top.get("edges")
    first = edges[0] if isinstance(edges, list) and edges else None
    return isinstance(first, dict) and "data" in first and "source" not in first


def stream_format(name: str, preview: str) -> str | None:
    """Return the format, if it is one of those that are read a graph at a time."""
    if header := re.match(r"\s*>>(planar_code|graph6|sparse6|digraph6)", preview):
        return header[1]
    if _is_plantri_ascii(preview) and named_format(name) not in ("csv", "tsv"):
        return "plantri_ascii"
    if _signed_format(preview) and not re.fullmatch(_EIGHT_NODES, preview):
        return None
    named = None if extension(name) in _AMBIGUOUS else named_format(name)
    if named:
        return named if named in STREAMS else None
    lines = [line.strip() for line in preview.lstrip().split("\n", 20)[:20]]
    if not re.fullmatch(r"[:&]?[?-~]+", lines[0]) or any(re.search(r".[\s,;]", s) for s in lines):
        return None
    if lines[0][0] in ":&":
        return "sparse6" if lines[0][0] == ":" else "digraph6"
    return "graph6" if _fits(lines[0]) or "|" not in lines[0] else None  # else a table like "a|b"


def _fits(line: str) -> bool:
    """Return whether a line is as long as its first character says in graph6."""
    n = ord(line[0]) - 63
    return n == 63 or len(line) == 1 + (n * (n - 1) // 2 + 5) // 6


def starts_stream(format: str | None, head: bytes) -> bool:
    """Return whether these first bytes certainly start a stream, whatever follows them.

    A table's title, such as "Graphs", may be valid graph6, so a single line must have a rarer
    character.
    """
    if re.match(rb">>(?:planar_code(?: [lb]e)?|edge_code|graph6|sparse6|digraph6)<<", head):
        return True
    if format in ("planar_code", "edge_code"):
        return len(head) > 1
    if not head.isascii() or b"\0" in head or len(head) < 3 or b"\n" not in head:
        return False
    *lines, _ = head.decode().replace("\r\n", "\n").split("\n")
    if format or not all(re.fullmatch("[:&]?[?-~]+", line) for line in lines):
        return format in CODES
    is_rare = any(line[0] in ":&" or (re.search("[?@^`~]", line) and _fits(line)) for line in lines)
    return (is_rare or len(lines) >= 20) and stream_format("", head.decode()) is not None


def _is_plantri_ascii(preview: str) -> bool:
    """Return whether the first line has a number, and as many lists of letters from "a" on."""
    found = re.match(r"\s*+([1-9]\d{0,2}) ([ab][^\0-+\--`]*+) *+(?:\n|\Z)", preview)
    if not found or not 1 < int(found[1]) == found[2].count(",") + 1:
        return False
    return int(found[1]) > 30 or ord(max(found[2])) < ord("a") + int(found[1])


def text_format(name: str, text: str) -> str:
    """Return the format by signature, or else by extension; failing both, METIS or a table."""
    if signed := _signed_format(text):
        return signed
    named = named_format(name)
    if named == "excel":  # programs give tables this extension, so that Excel opens them
        named = None
    if named and FORMATS[named].magic:
        advice = f"name its format with {spelled(format=...)}"
        raise FormatError(f"it does not begin as a {named} does: {advice}")
    if named and extension(name) not in _AMBIGUOUS:
        return named
    if (named == "pajek" or text.startswith("*")) and re.search(r"(?im)^\*vertices", text):
        return "pajek"
    if named == "dimacs" and re.search(r"(?m)^[ae] \d+ \d", text):
        return named
    if "mermaid" in text and re.search(r"(?m)^[ \t>]*+(?:`{3,}+|~{3,}+) *+\{?mermaid\b", text):
        return "mermaid"
    if what := _FOREIGN.get(extension(name)):
        problem = f".{extension(name)} is the extension of {what} that planum does not read"
        ways = way("an edge in each row", format="edgelist"), way("other ends", columns=(2, 3))
        raise doubt(problem, *ways).refusal()
    return "metis" if load("numbered._metis.is_metis")(text, named == "metis") else "edgelist"


def _signed_format(text: str) -> str | None:
    return next((name for name, pattern in _SIGNATURES.items() if re.match(pattern, text)), None)
