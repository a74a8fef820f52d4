"""A node and its neighbours in each row: adjacency lists, and Cytoscape's SIF."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from planum.core.advice import doubt, way
from planum.formats._lines import lines_of, offset_of
from planum.formats.numbered._numbered import boyer
from planum.formats.reading import Reading, Stored, build, build_trusted, fault, shown, typed
from planum.formats.scanning._scanned import ScanSyntax, scan
from planum.formats.tables._options import AS_EDGES
from planum.formats.tables._sample import BLANKS, TOP_SIZE, Dialect, Row, find_delimiter, split_rows
from planum.graph import Column, FormatError, Graph, is_symmetric
from planum.graph.cells import INTEGER, accidents

AS_LISTS = way("lists of neighbours", format="adjlist")
_HEAD = re.compile(r'(?m)^([ \t]*+(?:"[^"\n]*+"|[^\s:#%"]++))[ \t]*+:(?!\S*:)(.*)')
_COLONS = re.compile(r"(?:\s|[#%].*)*+(?:[ \t]*+[^\s:,;]++ ?:(?:[ \t].*|[\d, ]*+)(?:\n\s*+|\Z)){2}")
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts-with"}


def adjlist(text: str, reading: Reading) -> Iterator[Stored]:
    if re.match(r"(?:\s|#.*)*+N\s*+=", text):
        yield from boyer(text, reading)
        return
    colons = bool(_HEAD.match(text, re.match(r"(?:\s|[#%].*)*+", text).end()))  # type: ignore[union-attr]
    colons = colons and (has_colons(text) or text.strip().count("\n") == 0)
    delimiter = BLANKS if colons else reading.delimiter or _delimiter(text, reading)
    for rows in split_lists(text, colons, Dialect(delimiter, 1 + reading.skip)):
        yield Stored(lists_graph(rows, reading))


def _delimiter(text: str, reading: Reading) -> str:
    """Return the delimiter under which each neighbour has a list. Names may hold another."""
    marks = [mark for mark in "\t,;|" if re.search(rf"(?m)^[^#\n]*[{mark}]", text[:TOP_SIZE])]
    if not marks:
        return BLANKS
    arcs = {}
    for mark in (BLANKS, *marks):
        with suppress(FormatError):
            rows = next(split_lists(text, False, Dialect(mark, 1 + reading.skip)), [])
            if stranger_in(rows) is None:
                arcs[mark] = sum(len(row.cells) - 1 for row in rows)
    if any(arcs.values()):
        return max(arcs, key=arcs.__getitem__)
    guess = find_delimiter(text[:TOP_SIZE], False)
    if guess != BLANKS and re.search(r"(?m)^[^#\n]*\w +\w|\A#.*\n# GMT", text[:TOP_SIZE]):
        ways = (way(f"names separated by {mark!r}", delimiter=mark) for mark in (guess, BLANKS))
        reading.warn(doubt(f"the names are split at {guess!r}, but some then have no list", *ways))
    return guess


def has_colons(text: str) -> bool:
    """Return whether the text starts with rows such as "1: 2 3"."""
    return bool(_COLONS.match(text))


def stranger_in(rows: Sequence[Row]) -> tuple[int, str] | None:
    """Return the line and the name of a neighbour that has no list of its own."""
    heads = {"", *(row.cells[0] for row in rows)}
    return next(((row.line, x) for row in rows for x in row.cells if x not in heads), None)


def split_lists(text: str, colons: bool, dialect: Dialect) -> Iterator[list[Row]]:
    """Yield each graph's rows. House of Graphs separates its graphs by blank lines."""
    if colons:
        text = _HEAD.sub(lambda row: row[1] + " " + re.sub(r"[,;\[\]{}]", " ", row[2]), text)
    rows: list[Row] = []
    for row in split_rows(text, dialect):
        if row.marked:
            continue
        if row.attributes or any(cell.startswith("{") for cell in row.cells):
            raise fault(row.line, "a list of neighbours holds nodes only, not their attributes")
        if colons and rows and row.cells[0] == rows[0].cells[0] and row.line > rows[-1].line + 1:
            yield rows
            rows = []
        rows.append(row)
    if rows:
        yield rows


def are_lists(top: Sequence[Row], everything: Iterable[Row]) -> bool:
    """Return whether each node has one row, and the rows cannot well be edges."""
    if {len(row.cells) for row in top} in ({1}, {2}):
        return False
    is_whole = [all(INTEGER.fullmatch(row.cells[c]) for row in top) for c in (0, -1)]
    if is_whole[0] and not is_whole[1]:
        return False  # a tree with weights, which need not be read to its end
    rows, heads = [], set()
    for row in everything:
        if row.cells[0] in heads or not row.cells[0] or row.attributes:
            return False
        heads.add(row.cells[0])
        rows.append(row)
    if not all(heads.issuperset(row.cells) for row in rows):
        return False
    widths = {len(row.cells) for row in rows}
    numeric = all(map(INTEGER.fullmatch, heads))
    if numeric and len(rows[0].cells) == 1 and {len(row.cells) for row in rows[1:]} in ({2}, {3}):
        return False  # a count, and then edges
    if 1 in widths or not numeric or len(widths) > 2:
        return True
    if widths == {3} and len({frozenset(row.cells[:2]) for row in rows}) == len(rows) == 3:
        return False  # a triangle either way
    if _is_mutual(_arcs(rows)[0]):
        return True
    if widths != {3}:
        raise (
            doubt("this may be lists of neighbours", AS_LISTS, AS_EDGES).at(rows[0].line).refusal()
        )
    return False


def _arcs(rows: Sequence[Row]) -> tuple[np.ndarray, list[str]]:
    index = {name: v for v, name in enumerate(dict.fromkeys(row.cells[0] for row in rows))}
    flat: list[int] = []
    for row in rows:
        if not row.cells[0]:
            raise fault(row.line, "the list has no node in front")
        for name in filter(None, row.cells[1:]):
            flat += index[row.cells[0]], index.setdefault(name, len(index))
    return np.array(flat, np.int32).reshape(-1, 2), list(index)


def _is_mutual(arcs: np.ndarray) -> bool:
    return is_symmetric(arcs[:, 0], arcs[:, 1], np.zeros(len(arcs), bool))


def lists_graph(rows: Sequence[Row], reading: Reading) -> Graph:
    """Return the graph. Edges listed at both ends count once; if only some are, all are arcs."""
    arcs, names = _arcs(rows)
    reading.warn(*accidents(names))
    if _is_mutual(arcs):
        return build(arcs[arcs[:, 0] <= arcs[:, 1]], typed(names))
    graph = build(arcs, typed(names))
    return graph if graph.merge_opposite().m == graph.m else Graph(graph, directed=True)


def is_sif(rows: Sequence[Row]) -> bool:
    """Return whether the second column has the interaction types in Cytoscape's manual."""
    kinds = {row.cells[1] for row in rows if len(row.cells) > 1}
    shaped = all(len(row.cells) != 2 for row in rows)
    alike = any(row.cells[0].isdigit() == row.cells[2].isdigit() for row in rows if row.cells[2:])
    return shaped and alike and kinds <= _INTERACTIONS


def sif(text: str, reading: Reading) -> Iterator[Stored]:
    """Yield the graph. Names are split at tabs if there are any. A repeated entry is one edge."""
    mark = "\t" if "\t" in text else None
    if (graph := _scanned_sif(text, mark, reading)) is not None:
        yield Stored(graph)
        return
    index: dict[str, int] = {}
    edges: dict[tuple[int, int, str], None] = {}
    for line, content in enumerate(text.split("\n"), 1):
        cells = [name for cell in content.split(mark) if (name := cell.strip())]
        if len(cells) == 2 and line > reading.skip:
            raise fault(line, f"{shown(cells)} needs a source, an interaction and a target")
        if cells and line > reading.skip:
            u = index.setdefault(cells[0], len(index))
            for name in cells[2:]:
                edges[u, index.setdefault(name, len(index)), cells[1]] = None
    reading.warn(*accidents(list(index)))
    data = {"interaction": [kind for _, _, kind in edges]}
    yield Stored(build([e[:2] for e in edges], typed(list(index)), edge_data=data, directed=True))


def _scanned_sif(text: str, mark: str | None, reading: Reading) -> Graph | None:
    start = offset_of(text, reading.skip)
    width = max(3, *(len(line.split(mark)) for line in islice(lines_of(text, start), 400)))
    groups = [[0, *range(2, width)], [1]]
    found = scan(text, start, len(text), ScanSyntax(mark or BLANKS), groups, [True, True])
    if not found or (found.counts == 2).any():
        return None
    nodes, kinds = found.groups
    filled = nodes.codes >= 0
    if np.count_nonzero(filled) + np.count_nonzero(kinds.codes >= 0) != found.counts.sum():
        return None
    if nodes.count**2 * kinds.count >= 2**63:
        return None
    each = np.maximum(found.counts - 2, 0)
    u, kind = np.repeat(nodes.codes[:, 0], each), np.repeat(kinds.codes, each)
    v = nodes.codes[:, 1:][filled[:, 1:]]
    keys = (u.astype(np.int64) * nodes.count + v) * kinds.count + kind
    if not np.diff(np.sort(keys)).all():
        first = np.sort(np.unique(keys, return_index=True)[1])
        u, v, kind = u[first], v[first], kind[first]
    if (numbers := nodes.integers()) is None:
        reading.warn(*accidents(labels := nodes.texts()))
    data = {"interaction": Column(kinds.texts()).take(kind)}
    ends = np.column_stack((u, v))
    return build_trusted(
        ends, labels if numbers is None else numbers.tolist(), edge_data=data, directed=True
    )
