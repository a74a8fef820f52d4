"""From GraphML's elements to keys, nodes, edges and the texts of their data.

It is compiled because it is called twice for each element, and it keeps the GIL.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import cython

from planum.formats.markup import _yed
from planum.formats.markup._plain_xml import NotPlain, PlainParser
from planum.formats.markup._xml import XmlHandler
from planum.formats.reading import MAX_DEPTH, fault, real, shown

if cython.compiled:
    from cython.cimports.planum.core.kernel import poll
else:
    from planum.core.kernel import poll

Values = dict[str, str]  # the text under each key's id
USED = {"label", "name", "weight", "value", "x", "y", "z", "longitude", "latitude"}
YED = "\0"  # before a name, the id under which yEd's labels and coordinates are kept
_KINDS = {
    "boolean": "bool",
    "int": "int",
    "integer": "int",
    "long": "int",
    "float": "float",
    "double": "float",
}


class DataKey(NamedTuple):
    name: str
    domain: str = "all"
    kind: str = "str"
    values: Values | None = None  # its default, if it has one


@dataclass
class ParsedGraph:
    """A top-level graph, with the graphs nested in it flattened."""

    directed: bool
    own: Values  # the data of the graph itself
    edges_before: int  # in the graphs above it in the file
    nodes: dict[str, Values] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)
    edges: list[Values] = field(default_factory=list)
    against: list[int] = field(default_factory=list)  # the edges that contradict `directed`
    parents: dict[str, str] = field(default_factory=dict)  # of the nodes that lie in another


@cython.final
@cython.cclass
class Elements:
    """The `graphs` and `keys` of a document, and yEd's `looks` by the id() of a row of values.

    A depth is 0 outside any such element.
    """

    graphs = cython.declare(list, visibility="readonly")
    keys = cython.declare(dict, visibility="readonly")
    looks = cython.declare(dict, visibility="readonly")
    parser: Any
    reads_graphics: cython.bint
    owners: list[Values]  # for each open element, the values that data inside it goes to
    styled: list[Values]  # those with looks, kept so that no other row gets their id()
    around: list[tuple[int, str]]  # the depth and id of the nodes that hold a graph
    graph: Any  # the latest, and two of its lists
    ends: list[str]
    edges: list[Values]
    graph_depth: cython.Py_ssize_t
    data_depth: cython.Py_ssize_t
    text_depth: cython.Py_ssize_t
    text: list[str]
    take_text: Any
    text_key: str
    key_ids: dict[str, str]  # so that the rows share them
    latest_key: str
    element_count: cython.Py_ssize_t
    edge_count: cython.Py_ssize_t
    watched: cython.Py_ssize_t  # the edge whose line is wanted
    line: cython.Py_ssize_t

    def __init__(self, parser: Any, reads_graphics: bool, watched: int) -> None:
        self.parser, self.reads_graphics, self.watched = parser, reads_graphics, watched
        self.graphs, self.keys, self.looks, self.owners, self.around = [], {}, {}, [], []
        self.graph_depth = self.data_depth = self.text_depth = 0
        self.element_count = self.edge_count = self.line = 0
        self.graph, self.ends, self.edges, self.text, self.styled = None, [], [], [], []
        self.take_text, self.key_ids = self.text.append, {}
        self.text_key = self.latest_key = ""
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end

    def fault(self, message: str) -> Exception:
        if isinstance(self.parser, PlainParser):
            return NotPlain()
        return fault(self.parser.CurrentLineNumber, message)

    def key(self, id: str) -> DataKey:
        return self.keys.get(id) or DataKey(id.removeprefix(YED))

    def start(self, tag: str, attributes: list[str]) -> None:
        """Handle a start tag. `attributes` alternates names and values."""
        self.element_count += 1
        poll(self.element_count)
        depth: cython.Py_ssize_t = len(self.owners)
        if not depth:
            if tag.rpartition(":")[2] != "graphml":
                raise self.fault(f"this XML is not GraphML: it starts with <{tag}>")
            self.owners.append({})
            return
        owner = self.owners[depth - 1]
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if depth >= MAX_DEPTH:
            raise self.fault(f"elements are nested deeper than the limit of {MAX_DEPTH}")
        if self.data_depth:
            self.yed(tag, _by_name(attributes), owner)
        elif tag == "data":
            self.data_depth = depth
            self.collect(_attribute(attributes, "key") or "")
        elif tag == "edge" or tag == "node":
            if not self.graph_depth:
                raise self.fault(f"the {tag} is outside any <graph>")
            owner = self.edge(attributes) if tag == "edge" else self.node(attributes)
        elif tag == "default":
            self.collect(self.latest_key)
        else:
            owner = self.structure(tag, _by_name(attributes))
        self.owners.append(owner)

    def end(self, tag: str) -> None:
        owner = self.owners.pop()
        depth: cython.Py_ssize_t = len(self.owners)
        if depth == self.text_depth:
            self.parser.CharacterDataHandler = None
            self.text_depth = 0
            owner[self.text_key] = "".join(self.text)
        if depth == self.data_depth:
            self.data_depth = 0
        elif depth == self.graph_depth:
            self.graph_depth = 0
        elif self.around and depth == self.around[len(self.around) - 1][0]:
            self.around.pop()

    @cython.cfunc
    def node(self, attributes: list[str]) -> Any:
        values: Values = {}
        if (name := _attribute(attributes, "id")) is None:
            raise self.fault("the node has no 'id'")
        if self.graph.nodes.setdefault(name, values) is not values:
            raise self.fault(f"two nodes have the id {shown(name)}")
        if self.around:
            self.graph.parents[name] = self.around[len(self.around) - 1][1]
        return values

    @cython.cfunc
    def edge(self, attributes: list[str]) -> Any:
        values: Values = {}
        for side in ("source", "target"):
            if (name := _attribute(attributes, side)) is None:
                raise self.fault(f"the edge has no {side!r}")
            self.ends.append(name)
        directed = _attribute(attributes, "directed")
        if directed is not None and self.graph.directed != (directed in ("true", "1")):
            self.graph.against.append(len(self.edges))
        self.edges.append(values)
        if self.edge_count == self.watched:
            self.line = self.parser.CurrentLineNumber
        self.edge_count += 1
        return values

    @cython.cfunc
    def structure(self, tag: str, attributes: Any) -> Any:
        values: Values = {}
        depth: cython.Py_ssize_t = len(self.owners)
        if tag == "key":
            self.latest_key = key = attributes.get("id", "")
            name = attributes.get("attr.name", "" if "yfiles.type" in attributes else key)
            kind = _KINDS.get(attributes.get("attr.type", ""), "str")
            self.keys[key] = DataKey(name, attributes.get("for", "all"), kind, values)
        elif tag == "graph" and not self.graph_depth:
            self.graph_depth = depth
            self.graph = ParsedGraph(
                attributes.get("edgedefault") == "directed", values, self.edge_count
            )
            self.ends, self.edges = self.graph.ends, self.graph.edges
            self.graphs.append(self.graph)
        elif tag == "graph" and (nodes := self.graph.nodes):
            latest = next(reversed(nodes))
            if nodes[latest] is self.owners[depth - 1]:
                self.around.append((depth, latest))
        elif tag == "hyperedge":
            raise self.fault("a hyperedge cannot be read as an edge of a graph")
        return values

    def yed(self, tag: str, attributes: Values, owner: Values) -> None:
        """Handle markup inside <data>, which is a value only for a label, weight or coordinate."""
        if self.text_depth == self.data_depth and self.key(self.text_key).name.lower() not in USED:
            self.parser.CharacterDataHandler, self.text_depth = None, 0
        if not self.reads_graphics:
            return
        # A group has a second set of looks, for when it is closed.
        if looks := _yed.looks_in(tag, attributes):
            self.styled.append(owner)
            self.looks[id(owner)] = looks | self.looks.get(id(owner), {})
        if tag in ("NodeLabel", "EdgeLabel") and not owner.get(YED + "label", "").strip():
            self.collect(YED + "label")
        elif tag == "Geometry":
            for axis, extent in (("x", "width"), ("y", "height")):
                corner, size = real(attributes.get(axis, "")), real(attributes.get(extent, "0"))
                if corner is not None:
                    centre = corner + (size or 0) / 2  # yEd's y runs down the screen
                    owner.setdefault(YED + axis, repr(centre if axis == "x" else 0 - centre))

    @cython.cfunc
    def collect(self, key: str) -> cython.int:
        self.text_key, self.text_depth = self.key_ids.setdefault(key, key), len(self.owners)
        self.text.clear()
        self.parser.CharacterDataHandler = self.take_text
        return 0


def elements_of(document: str, reads_graphics: bool) -> Elements:
    elements: Elements = Elements(PlainParser(), reads_graphics, -1)
    try:
        elements.parser.parse(document)
        return elements
    except NotPlain:
        pass
    finally:
        elements.parser = None  # they refer to each other, and would wait for the collector
    return _by_expat(document, reads_graphics, -1)


def line_of_edge(document: str, e: int) -> int:
    """Return the line of edge `e`, by parsing again: recording every edge's line is slow."""
    elements: Elements = _by_expat(document, False, e)
    return elements.line


def _by_expat(document: str, reads_graphics: bool, watched: int) -> Elements:
    xml = XmlHandler()
    xml.parser.ordered_attributes = True
    elements: Elements = Elements(xml.parser, reads_graphics, watched)
    xml.run(document)
    xml.parser.StartElementHandler = xml.parser.EndElementHandler = None
    return elements


@cython.cfunc
def _attribute(attributes: list[str], name: str) -> Any:
    i: cython.Py_ssize_t
    for i in range(0, len(attributes) - 1, 2):
        if attributes[i] == name:
            return attributes[i + 1]
    return None


@cython.cfunc
def _by_name(attributes: list[str]) -> Any:
    return dict(zip(attributes[::2], attributes[1::2], strict=True))
