"""LEDA's native format. An arc and its reversal are one edge; if all arcs have one, it is a map."""

import re
from collections.abc import Iterator

import numpy as np

from planum.core.cycles import close_cycles
from planum.core.errors import warn
from planum.core.sorting import group_by
from planum.formats._names import UNSAFE_IN_A_LINE, names_of, weight_texts
from planum.formats.reading import Reading, Stored, build, fault, integer, last_line, node, shown
from planum.graph import Graph, as_graph, tail_of
from planum.maps import Map, rotation_lists

_NODE = re.compile(r"\|\{(.*)\}\|")
_ARC = re.compile(r"(\S+)\s+(\S+)(?:\s+([^\s|]+))?\s*(?:\|\{(.*)\}\|)?")


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    lines = ((line, content) for line, content in stripped if content[:1] not in ("", "#"))

    def take(what: str, pattern: re.Pattern[str] = re.compile(".*")) -> tuple[int, re.Match[str]]:
        line, content = next(lines, (0, ""))
        if not line:
            raise fault(last_line(text), f"the file ends before {what}")
        if not (match := pattern.fullmatch(content)):
            raise fault(line, f"expected {what}, not {shown(content)}")
        return line, match

    take("LEDA.GRAPH", re.compile(r"LEDA\.GRAPH"))
    take("the type of the nodes")
    take("the type of the edges")
    line, size = take("the number of nodes")
    directed = size[0] != "-2"
    if size[0] in ("-1", "-2"):  # directed or undirected; older files do not say
        line, size = take("the number of nodes")
    n = reading.count(size[0], line, "nodes")
    names = [take(f"node {v + 1} of {n}, as |{{label}}|", _NODE)[1][1] for v in range(n)]
    line, size = take("the number of edges")
    m = reading.count(size[0], line, "edges")
    arcs = []
    for a in range(m):
        line, arc = take(f"edge {a + 1} of {m}", _ARC)
        reversal = integer(arc[3] or "0", line, "the reversal") - 1
        arcs.append((node(arc[1], line, n), node(arc[2], line, n), reversal, line, arc[4]))
    line, content = next(lines, (0, ""))
    if _NODE.search(content):  # what else follows is GraphWin's layout
        raise fault(line, f"more edges follow than the {m} declared")

    wrong = [
        a
        for a, (u, v, b, _, _) in enumerate(arcs)
        if b != -1 and not (0 <= b < m and b != a and arcs[b][:3] == (v, u, a))
    ]
    if wrong and directed:
        _, _, b, line, _ = arcs[wrong[0]]
        raise fault(line, f"edge {b + 1} is not the reversal of this edge")
    if wrong:  # igraph fills the column with numbers that mean nothing in an undirected graph
        arcs = [(u, v, -1, line, cell) for u, v, _, line, cell in arcs]
    flat: list[int] = []
    darts: list[int] = []
    cells = []
    for a, (u, v, b, _, cell) in enumerate(arcs):
        darts.append(darts[b] + 1 if 0 <= b < a else len(flat))
        if not 0 <= b < a:
            flat += u, v
            cells.append(cell)
    graph = build(
        flat,
        reading.labels(names, range(1, n + 1)),
        reading.weights(cells),
        directed=directed and 0 < len(cells) == m,
    )
    yield Stored(graph, (lambda: map_in_order(graph, darts)) if len(flat) == m else None)


def map_in_order(graph: Graph, darts: list[int]) -> Map:
    """Return the map whose darts around each node are in the order that they have in `darts`."""
    listed = np.array(darts, np.int32)
    order, start = group_by(tail_of(graph)[listed], graph.n)
    return Map(graph, close_cycles(listed[order], start))


def render(thing: Graph | Map) -> bytes:
    graph = as_graph(thing)
    names = names_of(graph, UNSAFE_IN_A_LINE + r"|(?<=\})\|")
    tail, weights = tail_of(graph).tolist(), weight_texts(graph, "{}")
    if isinstance(thing, Map):
        if graph.directed:
            warn("a LEDA map has both arcs of each edge, so the direction is left out")
        darts = [d for around in rotation_lists(thing) for d in around]
    else:
        darts = sorted(range(0, 2 * graph.m, 2), key=tail.__getitem__)
    place = {d: a for a, d in enumerate(darts, 1)}
    lines = [
        "LEDA.GRAPH",
        "string",
        "void" if graph.weights is None else "double",
        "-1" if isinstance(thing, Map) or graph.directed else "-2",
        str(graph.n),
        *(f"|{{{name}}}|" for name in names.texts),
        str(len(darts)),
    ]
    for d in darts:
        lines.append(
            f"{tail[d] + 1} {tail[d ^ 1] + 1} {place.get(d ^ 1, 0)} |{{{weights[d >> 1]}}}|"
        )
    return "\n".join((*lines, names.trailer("leda"))).encode()
