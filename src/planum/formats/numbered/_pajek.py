"""Pajek networks and projects: sections that start with a star."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from planum.formats._lines import lines_of
from planum.formats.reading import (
    Reading,
    Stored,
    build,
    fault,
    flattened,
    integer,
    node,
    real,
    shown,
    unescaped,
)
from planum.formats.scanning._scanned import CodedCells, ScanSyntax, scan
from planum.graph import Graph, is_symmetric

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NOT_NETWORKS = ("partition", "vector", "permutation", "cluster", "hierarchy")


class _PajekNetwork:
    def __init__(self, words: list[str], line: int, reading: Reading) -> None:
        if len(words) < 2:
            raise fault(line, "*Vertices needs the number of nodes")
        self.reading = reading
        self.n = reading.count(words[1], line, "nodes")
        # A two-mode matrix has a row for each node of the first mode, and a column for the others.
        self.first_mode = integer(words[2], line, "the first mode") if len(words) > 2 else 0
        if not 0 <= self.first_mode <= self.n:
            raise fault(line, f"the first mode cannot have {self.first_mode} of {self.n} nodes")
        self.names: dict[int, str] = {}
        self.points: dict[int, list[str]] = {}
        self.flat: list[int] = []
        self.cells: list[str | None] = []
        self.entries = self.due = self.before = 0  # before: the edges ahead of the matrix
        self.has_arcs = self.has_edges = False
        self.scanned: list[tuple[np.ndarray, np.ndarray | None]] = []  # edges ahead of `flat`
        self.coordinates: np.ndarray | None = None  # of all nodes, instead of `points`

    def scan(self, section: str, text: str, start: int, stop: int) -> bool:
        """Read a long section at once, if it is a plain table, and return whether it was."""
        if section not in ("vertices", "arcs", "edges") or text.find('""', start, stop) >= 0:
            return False
        top = text[start : min(stop, start + 999)].split("\n")
        groups = [[c] for c in range(max(2, *(len(_WORD.findall(line)) for line in top)))]
        merged = [section == "vertices" and c == 4 for c in range(len(groups))]
        found = scan(text, start, stop, ScanSyntax(comments="%#", quotes=True), groups, merged)
        if not found or not len(found.counts):
            return False
        return (self._vertices if section == "vertices" else self._edges)(found.groups)

    def _vertices(self, columns: list[CodedCells]) -> bool:
        ids = columns[0].numbers(whole=True)
        if ids is None or len(ids) != self.n or (np.diff(ids, prepend=0) != 1).any():
            return False
        axes = [axis for column in columns[2:4] if (axis := column.numbers()) is not None]
        if columns[2:] and len(axes) < 2:
            return False
        for column in columns[4:5]:  # z, or a shape
            if (z := column.numbers()) is not None:
                axes += [z] if (z != z[0]).any() else []
            elif any(real(word) is not None for word in column.texts()):
                return False
        names = columns[1].cells()
        self.names = dict(enumerate(map(unescaped, names) if b"&" in columns[1].packed else names))
        self.coordinates = np.column_stack(axes) if axes else None
        return True

    def _edges(self, columns: list[CodedCells]) -> bool:
        u, v = (column.numbers(whole=True) for column in columns[:2])
        weights = columns[2].reals() if columns[2:] else np.empty(0)
        if self.cells or u is None or v is None or weights is None:
            return False
        ends = np.column_stack((u, v)).ravel() - 1
        if ends.min() < 0 or ends.max() >= self.n:
            return False
        given = np.append(weights, 1)[columns[2].codes] if len(weights) else None
        self.scanned.append((ends, given))
        return True

    def note(self, section: str) -> None:
        self.has_arcs |= section.startswith(("arcs", "matrix"))
        self.has_edges |= section.startswith("edges")

    def vertex(self, words: list[str], line: int) -> None:
        v = node(words[0], line, self.n)
        if v in self.names:
            raise fault(line, f"node {v + 1} is described twice")
        self.names[v] = unescaped(words[1]) if len(words) > 1 else ""
        numbers = "".join("n" if real(word) is not None else "-" for word in words[2:])
        if run := re.search("nnn?", numbers[:5]):  # SocNetV puts the colour before them
            self.points[v] = words[2 + run.start() : 2 + run.end()]

    def edge(self, words: list[str], line: int) -> None:
        if len(words) < 2:
            raise fault(line, "an edge needs two nodes")
        self.flat += node(words[0], line, self.n), node(words[1], line, self.n)
        self.cells.append(words[2] if len(words) > 2 and not words[2][:1].isalpha() else None)

    def edge_list(self, words: list[str], line: int) -> None:
        for word in words[1:]:
            self.edge([words[0].removeprefix("-"), word.removeprefix("-")], line)

    def start_matrix(self) -> None:
        self.before = len(self.cells)
        self.entries, self.due = 0, (self.first_mode or self.n) * (self.n - self.first_mode)

    def matrix(self, words: list[str], line: int) -> None:
        if self.entries + len(words) > self.due:
            raise fault(line, f"the matrix has more than {self.due} entries")
        for i, word in enumerate(words, self.entries):
            if word != "0":
                if (value := real(word)) is None:
                    raise fault(line, f"{shown(word)} is not a number")
                if value:
                    u, v = divmod(i, self.n - self.first_mode)
                    self.flat += u, v + self.first_mode
                    self.cells.append(None if value == 1 else word)
        self.entries += len(words)

    def end_section(self, line: int) -> None:
        if self.entries < self.due:
            raise fault(line, f"the matrix ends after {self.entries} of {self.due} entries")
        if self.due:
            u, v = np.array(self.flat[2 * self.before :], int).reshape(-1, 2).T
            cells = self.cells[self.before :]
            if is_symmetric(u, v, np.array([float(cell or 1) for cell in cells])):
                self.flat[2 * self.before :] = np.column_stack((u, v))[u <= v].ravel().tolist()
                self.cells[self.before :] = [cells[e] for e in np.flatnonzero(u <= v)]
                self.has_edges = True
            self.entries = self.due = 0

    def graph(self) -> Graph:
        ids, nodes, reading = range(1, self.n + 1), range(self.n), self.reading
        labels = reading.labels([self.names.get(v) for v in nodes], ids) if self.names else ids
        points = [self.points.get(v, ()) for v in nodes] if self.points else []
        positions, placed = reading.positions(points)
        weights: Any = reading.weights(self.cells)
        pieces = [*self.scanned, (np.array(self.flat, np.int64), weights)]
        if (weights or not any(self.cells)) and any(w is not None for _, w in pieces):
            weights = np.concatenate([np.ones(len(e) // 2) if w is None else w for e, w in pieces])
        return build(
            np.concatenate([ends for ends, _ in pieces]),
            labels,
            weights,
            flattened(positions) if self.coordinates is None else self.coordinates,
            node_data=placed,
            directed=self.has_arcs and not self.has_edges,
        )


_SECTIONS = {
    "vertices": _PajekNetwork.vertex,
    "arcs": _PajekNetwork.edge,
    "edges": _PajekNetwork.edge,
    "arcslist": _PajekNetwork.edge_list,
    "edgeslist": _PajekNetwork.edge_list,
    "matrix": _PajekNetwork.matrix,
}


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    network, section, foreign, line = None, "", False, 0
    text, after = text.rstrip(), 0  # after: where the next line starts
    lines = lines_of(text)
    while (whole := next(lines, None)) is not None:
        content, line, after = whole.strip(), line + 1, after + len(whole) + 1
        if not content or content[0] in "%#":
            continue
        words = [a or b for a, b in _WORD.findall(content)] if '"' in content else content.split()
        if content[0] != "*":
            if network and section in _SECTIONS and not foreign:
                _SECTIONS[section](network, words, line)
                network.note(section)
            elif not foreign and section in ("", "network", *_SECTIONS):
                raise fault(line, f"expected *Vertices, not {shown(content)}")
            continue
        if network:
            network.end_section(line)
        section = words[0][1:].lower()
        if section == "network" or section in _NOT_NETWORKS:
            foreign = section != "network"
        elif section not in _SECTIONS:
            if section.startswith(("arc", "edge", "vert", "matri")):  # it may hold edges
                raise fault(line, f"the section {shown(words[0])} is unknown")
            if section != "description":
                reading.warn(f"line {line}: the unknown section {shown(words[0])} is skipped")
        elif section == "vertices":
            if not foreign:
                if network:
                    yield Stored(network.graph())
                network = _PajekNetwork(words, line, reading)
        elif network is None:
            raise fault(line, f"*Vertices must come before {words[0]}")
        else:
            foreign = False
            if section == "matrix":
                network.start_matrix()
        if network and not foreign and whole[0] == "*":
            stop = text.find("\n*", after - 1) % (len(text) + 1)
            if network.scan(section, text, after, stop):
                network.note(section)
                line += text.count("\n", after, stop) + 1
                lines, after = lines_of(text, stop + 1), stop + 1
    if network:
        network.end_section(line)
        yield Stored(network.graph())
