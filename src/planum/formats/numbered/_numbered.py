"""Formats that declare their nodes and number them: DIMACS, and Boyer's adjacency lists."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from planum.formats._lines import offset_of
from planum.formats.reading import (
    Reading,
    Stored,
    build,
    fault,
    integer,
    last_line,
    node,
    records,
    shown,
)
from planum.formats.scanning._scanned import ScanSyntax, scan


def dimacs(text: str, reading: Reading) -> Iterator[Stored]:
    n = m = -1
    problem = ""
    letters: set[str] = set()
    flat: list[int] = []
    lines: list[int] = []
    cells: list[str | None] = []
    points: dict[int, list[str]] = {}
    scanned = None
    for line, words in records(text, ("c", "#", "%")):
        if words[0] == "p":
            if n >= 0 or len(words) < 4:
                raise fault(line, 'there must be one problem line, such as "p edge NODES EDGES"')
            problem, n = words[1], reading.count(words[2], line, "nodes")
            m = integer(words[3], line, "the number of edges")
        elif n < 0:
            raise fault(line, 'the problem line, such as "p edge NODES EDGES", must come first')
        elif words[0] in ("e", "a") or words[0].isdigit():  # PACE writes no letter
            if not lines and (scanned := _edge_lines(text, line, words, problem, n)):
                break
            letters.add(words[0] if words[0] == "a" else "e")
            words = words if words[0].isdigit() else words[1:]
            if len(words) < 2:
                raise fault(line, "an edge needs two nodes")
            flat += (reading.count(word, line, "nodes") for word in words[:2])
            lines.append(line)
            cost = _cost_place(problem, len(words))
            cells.append(words[cost] if len(words) > cost else None)
        elif words[0] == "v" and len(words) > 1:
            points[integer(words[1], line, "a node")] = words[2:5]
        elif words[0] not in ("n", "d", "x"):
            raise fault(line, f"no DIMACS line starts with {shown(words[0])}")
    if n < 0:
        raise fault(last_line(text), 'there is no problem line, such as "p edge NODES EDGES"')
    ends, weights, letters = scanned or (np.array(flat, np.int64), None, letters)
    base = 0 if (ends == 0).any() else 1
    if len(beyond := np.flatnonzero(ends >= n + base)):
        node(str(ends[beyond[0]]), lines[beyond[0] // 2], n, base)
    reading.compare(m, len(ends) // 2, "edges")
    nodes = range(base, n + base)
    positions, placed = reading.positions([points.get(v, ()) for v in nodes] if points else [])
    yield Stored(
        build(
            ends - base,
            nodes,
            weights if scanned else reading.weights(cells),
            positions,
            node_data=placed,
            directed=letters == {"a"},
        )
    )


def _cost_place(problem: str, words: int) -> int:
    return 4 if problem == "min" and words > 4 else 2


def _edge_lines(
    text: str, line: int, words: list[str], problem: str, n: int
) -> tuple[np.ndarray, np.ndarray | None, set[str]] | None:
    """Return the ends, weights and letters, if all lines from this one are uniform edges."""
    first = int(not words[0].isdigit())
    others = [[c] for c in (*range(first + 2, len(words)), *range(first))]
    groups, merged = [[first, first + 1], *others], [False, *(c == [0] for c in others)]
    found = scan(
        text, offset_of(text, line - 1), len(text), ScanSyntax(comments="c#%"), groups, merged
    )
    if not found or (found.counts != len(words)).any():
        return None
    ends, letters = found.groups[0].numbers(whole=True), found.groups[-1].texts() if first else "e"
    if ends is None or ends.min() < 0 or ends.max() >= n + (ends.min() > 0):
        return None
    weights = None
    if len(words) > first + 2:
        weights = found.groups[_cost_place(problem, len(words) - first) - 1].numbers()
        if weights is None:
            return None
    return (ends.ravel(), weights, set(letters)) if set(letters) <= {"e", "a"} else None


def boyer(text: str, reading: Reading) -> Iterator[Stored]:
    """Yield the graph of "N=3" and lists like "1: 2 3 0". If counted from 0, they end in -1."""
    rows = records(text.replace(":", " "), "#")
    line, words = next(rows, (1, []))
    if not (header := re.fullmatch(r"N=(\S+)", "".join(words))):
        raise fault(line, 'expected "N=" and the number of nodes, as Boyer\'s suite writes it')
    n, base = reading.count(header[1], line, "nodes"), 1
    flat: list[int] = []
    unmatched: Counter[tuple[int, int]] = Counter()
    for u in range(n):
        line, words = next(rows, (0, []))
        if not line:
            raise fault(last_line(text), f"the file ends after {u} of {n} nodes")
        if u == 0 and words[0] == "0":
            base = 0
        if words[0] != str(u + base):
            raise fault(line, f"expected the list of node {u + base}, not {shown(words[0])}")
        if len(words) < 2 or integer(words[-1], line, "a node") >= base:
            raise fault(line, f"the list does not end in {base - 1}")
        for word in words[1:-1]:
            v = node(word, line, n, base)
            if unmatched[v, u]:
                unmatched[v, u] -= 1
            else:  # the suite lists an arc at its tail only
                unmatched[u, v] += 1
                flat += u, v
    line, words = next(rows, (0, [""]))
    if words[0].isdigit():
        raise fault(line, f"more lists follow than the {n} nodes declared")
    yield Stored(build(flat, range(base, n + base)))
