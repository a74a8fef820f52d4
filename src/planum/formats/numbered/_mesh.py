"""OFF and OBJ meshes. The nodes are the vertex records, and the edges the distinct sides."""

import re
from collections.abc import Iterator
from string import ascii_letters
from typing import Any, NamedTuple

import numpy as np

from planum.core.arrays import spans
from planum.core.parts import bundles
from planum.formats.reading import Reading, Stored, build, fault, integer, last_line, node, shown
from planum.formats.scanning._numerals import NO_INTEGER
from planum.formats.scanning._words import Words, first_true
from planum.graph import FormatError
from planum.maps import Map

_COMMENT = re.compile("#.*")
_OFF = re.compile(r"(?:ST)?C?N?(4?)(n?)OFF(\d*)")
_CONTINUED = re.compile(r"\\[^\S\n]*+\n")
NONE = np.empty(0, np.int64)


class PolygonMesh(NamedTuple):
    points: np.ndarray
    corners: np.ndarray  # of one face after another
    sizes: np.ndarray  # of the faces
    wires: np.ndarray = NONE  # the pairs of vertices that lines join

    def stored(self, base: int, node_data: dict[str, Any] | None = None) -> Stored:
        """Return the mesh as a graph.

        A corner repeated in a row, as in a padded quad, counts once.
        """
        n, tails, sizes = len(self.points), self.corners, self.sizes[self.sizes > 0]
        heads = _next_corners(tails, sizes)
        if not (moves := tails != heads).all():
            sizes = np.add.reduceat(moves, np.cumsum(sizes) - sizes, dtype=np.int64)
            tails, heads, sizes = tails[moves], heads[moves], sizes[sizes > 0]
        sides = np.vstack((np.column_stack((tails, heads)), self.wires.reshape(-1, 2)))
        first = bundles(n, sides.astype(np.int32).ravel()).first
        nodes = range(base, n + base)
        graph = build(
            sides[first], nodes, positions=self.points if n else None, node_data=node_data
        )

        def embedding() -> Map:
            if len(first) and first[-1] >= len(tails):
                raise FormatError(f"the line {graph.edges[-1]} is the side of no face")
            return Map.from_faces(tails + base, nodes, positions=graph.positions, sizes=sizes)

        return Stored(graph, embedding)


class _Records(NamedTuple):
    """Record i has `sizes[i]` words from `first[i]` on."""

    first: np.ndarray
    sizes: np.ndarray

    def at(self, chosen: Any) -> "_Records":
        return _Records(self.first[chosen], self.sizes[chosen])


def _next_corners(corners: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    following, stops = np.roll(corners, -1), np.cumsum(sizes)
    following[stops - 1] = corners[stops - sizes]
    return following


def _lines(words: Words) -> _Records:
    return _Records(words.first, words.sizes).at(words.sizes > 0)


def _points(words: Words, records: _Records, dimension: int) -> np.ndarray:
    """Return the points of these records, up to the first invalid one."""
    first = records.first[: first_true(records.sizes < dimension)]
    points = words.reals((first[:, None] + np.arange(dimension)).ravel())
    return points.reshape(-1, dimension)[: first_true(np.isnan(points)) // dimension]


def _no_point(line: int, words: list[str], dimension: int) -> FormatError:
    return fault(line, f"a vertex needs {dimension} finite coordinates, not {shown(words)}")


def off(text: str, reading: Reading) -> Iterator[Stored]:
    words = Words(_COMMENT.sub("", text))
    lines = _lines(words)
    header = _off_header(words, lines, reading)
    n, faces, dimension = header.n, header.faces, header.dimension
    records, rest = lines.at(slice(header.lines, None)), len(words)
    if header.is_plain and (header.ahead or not _is_by_lines(words, records, header)):
        start = int(lines.first[header.lines - 1] + lines.sizes[header.lines - 1]) - header.ahead
        records, rest = _running_on(words, start, header)
    points = _points(words, vertices := records.at(slice(n)), dimension)
    if len(points) < len(vertices.first):
        first, size = (int(column[len(points)]) for column in vertices)
        raise _no_point(words.line(first), words.run(first, size), dimension)
    corners, sizes = _off_faces(words, records.at(slice(n, n + faces)), n)
    if len(points) < n or len(sizes) < faces:
        raise fault(
            last_line(text),
            f"the file ends after {len(points)} of {n} vertices and {len(sizes)} of {faces} faces",
        )
    if rest < len(words):
        problem = f"more follows than the {n} vertices and {faces} faces declared"
        raise fault(words.line(rest), problem)
    if len(records.first) > n + faces:
        line = words.line(records.first[n + faces])
        reading.warn(f"line {line}: what follows the {faces} faces declared is ignored")
    yield PolygonMesh(points, corners, sizes).stored(0)


class _OffHeader(NamedTuple):
    n: int
    faces: int
    dimension: int
    is_plain: bool  # its keyword promises neither colours nor normals
    lines: int  # that it takes, without the blank ones
    ahead: int  # the words on its last line that belong to the vertices


def _off_header(text: Words, lines: _Records, reading: Reading) -> _OffHeader:
    pairs = zip(lines.first[:3], lines.sizes[:3], strict=True)
    rows = [(text.line(first), text.run(first, size)) for first, size in pairs]
    available = len(rows)
    line, words = rows.pop(0) if rows else (1, [""])
    dimension = 3
    if keyword := _OFF.fullmatch(words[0]):
        words = [keyword[3]] * bool(keyword[3]) + words[1:]  # ModelNet leaves out the line end
        if words == ["BINARY"]:
            raise fault(line, "binary OFF is not read: save the mesh as text")
        if keyword[2]:
            line, words = rows.pop(0) if rows and not words else (line, words or [""])
            dimension = integer(words.pop(0), line, "the dimension")
        if keyword[1] or dimension not in (2, 3):
            raise fault(line, "only meshes with two or three coordinates are read")
        line, words = rows.pop(0) if rows and not words else (line, words)
    if len(words) < 2:
        raise fault(line, "expected OFF, and then the numbers of vertices, faces and edges")
    n, faces = reading.count(words[0], line, "vertices"), reading.count(words[1], line, "faces")
    is_plain = keyword is not None and not keyword[0].startswith(("S", "C", "N"))
    return _OffHeader(n, faces, dimension, is_plain, available - len(rows), len(words[3:]))


def _is_by_lines(words: Words, lines: _Records, header: _OffHeader) -> bool:
    """Return whether each line is a record, whose further words are a colour."""
    n, stop = header.n, header.n + header.faces
    if len(lines.first) < stop or (lines.sizes[:n] < header.dimension).any():
        return False
    first, sizes = lines.at(slice(n, stop))
    declared = words.plain_integers(first)
    doubtful = np.flatnonzero((declared < 0) | (declared >= sizes))
    return all((word := words[first[f]]).isdecimal() and sizes[f] > int(word[:9]) for f in doubtful)


def _running_on(words: Words, start: int, header: _OffHeader) -> tuple[_Records, int]:
    """Return the records, ignoring line ends as OFF allows, and the index of the next word."""
    faces_start = start + header.n * header.dimension
    vertices = np.arange(start, min(faces_start, len(words)), header.dimension)
    declared = words.plain_integers(np.arange(faces_start, len(words))).tolist()
    faces: list[int] = []
    w = faces_start
    while w < len(words) and len(faces) < header.faces:
        faces.append(w)
        if (size := declared[w - faces_start]) == NO_INTEGER:
            size = int(words.integers(np.array([w]))[0])
        w += 1 + max(0, size)
    first = np.append(vertices, np.array(faces, np.int64))
    return _Records(first, np.diff(first, append=min(w, len(words)))), w


def _off_faces(words: Words, records: _Records, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the corners and the sizes."""
    sizes = words.integers(records.first)
    whole = first_true((sizes < 0) | (sizes >= records.sizes))
    at = spans(records.first[:whole] + 1, sizes[:whole])
    corners = words.integers(at)
    if (known := first_true((corners < 0) | (corners >= n))) < len(at):
        first = records.first[np.searchsorted(records.first, at[known]) - 1]
        node(words[at[known]], words.line(first), n, 0)
    if whole < len(sizes):
        line = words.line(first := records.first[whole])
        size = integer(words[first], line, "the number of corners")
        raise fault(line, f"the face declares {size} corners, but lists {records.sizes[whole] - 1}")
    return corners, sizes


def obj(text: str, reading: Reading) -> Iterator[Stored]:
    words = Words(_joined(_COMMENT.sub("", text) + "\n$"))
    kinds, sizes = _lines(words)
    records = _Records(kinds + 1, sizes - 1)
    is_vertex, is_line = words.are(kinds, "v"), words.are(kinds, "l")
    vertices = np.flatnonzero(is_vertex)
    chains = np.flatnonzero(is_line | words.are(kinds, "f") | words.are(kinds, "fo"))
    points = _points(words, records.at(vertices), 3)
    at = spans(*records.at(chains))
    owner = np.repeat(chains, records.sizes[chains])
    numbers = words.integers(at, "/")
    corners = numbers + np.where(numbers < 0, np.cumsum(is_vertex)[owner], -1)
    others = np.flatnonzero(~words.begin_with(kinds, ascii_letters))
    faulty = np.concatenate(
        (
            vertices[len(points) :],
            owner[corners < 0],
            chains[records.sizes[chains] < 2],
            others[[words[w] != "$" and not words[w][0].isalpha() for w in kinds[others]]],
        )
    )
    if len(faulty):
        i = faulty.min()
        raise _obj_fault(words.run(kinds[i], sizes[i]), words.line(kinds[i]), is_vertex[:i].sum())
    if corners.max(initial=-1) >= len(points):  # a face may name a vertex that comes later
        number, w = max((int(words[w].partition("/")[0]), w) for w in at[corners == corners.max()])
        node(str(number), words.line(w), len(points))
    if len(points):
        in_line = is_line[owner]
        joins = np.flatnonzero(in_line[1:] & (owner[1:] == owner[:-1]))
        wires = np.column_stack((corners[joins], corners[joins + 1]))
        faces = chains[~is_line[chains]]
        yield PolygonMesh(points, corners[~in_line], records.sizes[faces], wires).stored(1)


def _joined(text: str) -> str:
    """Return the text with each backslash-continued record joined onto its last line."""
    if not _CONTINUED.search(text):
        return text
    lines, held = text.split("\n"), list[str]()
    for i, words in enumerate(map(str.split, lines)):
        if words and words[-1].endswith("\\") and (held or words[0] in ("v", "f", "l")):
            held += *words[:-1], words[-1][:-1]
            lines[i] = ""
        elif words and held:
            lines[i], held = " ".join(held + words), []
    return "\n".join(lines)


def _obj_fault(record: list[str], line: int, vertices_above: int) -> FormatError:
    kind, *words = record
    if kind == "v":
        return _no_point(line, words, 3)
    if kind not in ("f", "fo", "l"):
        return fault(line, f"no OBJ line starts with {shown(kind)}")
    numbers = [integer(word.partition("/")[0], line, "a vertex") for word in words]
    if len(numbers) < 2:
        return fault(line, "a face or a line needs at least two vertices")
    lowest = min(numbers, key=lambda v: v - 1 if v >= 0 else int(vertices_above) + v)
    return fault(line, f"there is no vertex {lowest}")
