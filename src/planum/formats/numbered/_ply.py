"""Stanford's PLY meshes, as text or binary: a header that declares elements, and their records."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from planum.formats.input import Input
from planum.formats.numbered._mesh import NONE, PolygonMesh
from planum.formats.reading import Reading, Stored, fault, shown
from planum.graph import FormatError

_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_TYPES = {
    name: code
    for code, names in {
        "i1": "char int8",
        "u1": "uchar uint8",
        "i2": "short int16",
        "u2": "ushort uint16",
        "i4": "int int32",
        "u4": "uint uint32",
        "i8": "int64",
        "u8": "uint64",
        "f4": "float float32",
        "f8": "double float64",
    }.items()
    for name in names.split()
}
Record = dict[str, Any]  # for each property its values; for a list, (sizes, values)


class _Property(NamedTuple):
    name: str
    type: str
    size_type: str = ""  # of a list


class _Body:
    """The values after the header. Those of an ASCII file are converted to doubles."""

    def __init__(self, data: bytes, order: str) -> None:
        try:
            self.data = data if order else np.array(data.split(), float).tobytes()
        except ValueError as error:
            raise FormatError(f"its records hold a value that is not a number: {error}") from None
        self.order, self.at = order, 0

    def kind(self, type: str) -> np.dtype:
        return np.dtype(self.order + type if self.order else "f8")

    def take(self, kind: np.dtype, count: float) -> np.ndarray:
        if not 0 <= count * kind.itemsize <= len(self.data) - self.at or count % 1:
            raise FormatError("it ends before the records that its header declares")
        values = np.frombuffer(self.data, kind, int(count), self.at)
        self.at += values.nbytes
        return values

    def record(self, properties: list[_Property]) -> list[np.ndarray]:
        return [
            self.take(self.kind(type), self.take(self.kind(size), 1).item() if size else 1)
            for _, type, size in properties
        ]

    def element(self, properties: list[_Property], count: int) -> Record:
        """Return all records: read at once if their lists have equal lengths, else one by one."""
        if not count or not properties:
            return {}
        start, sizes = self.at, list(map(len, self.record(properties)))
        fields: list[Any] = []
        for i, (_, type, size) in enumerate(properties):
            fields += [(f"size{i}", self.kind(size))] if size else []
            fields.append((f"values{i}", self.kind(type), (sizes[i],)))
        self.at, kind = start, np.dtype(fields)
        if count * kind.itemsize <= len(self.data) - start:
            table = self.take(kind, count)
            if all((table[f"size{i}"] == sizes[i]).all() for i, p in enumerate(properties) if p[2]):
                return {
                    p.name: _column(p, np.full(count, sizes[i]), table[f"values{i}"].ravel())
                    for i, p in enumerate(properties)
                }
        self.at = start
        columns = zip(*(self.record(properties) for _ in range(count)), strict=True)
        return {
            p.name: _column(p, np.array(list(map(len, cells))), np.concatenate(cells))
            for p, cells in zip(properties, columns, strict=True)
        }


def _column(about: _Property, sizes: np.ndarray, values: np.ndarray) -> Any:
    if about.type[0] != "f" and not (np.abs(values) < 2**62).all():
        raise FormatError(f"the property {shown(about.name)} holds a value that is not an integer")
    exact = values.astype(float if about.type[0] == "f" else np.int64)
    if about.type[0] != "f" and (exact != values).any():
        raise FormatError(f"the property {shown(about.name)} holds a value that is not an integer")
    return (sizes, exact) if about.size_type else exact


def parse(source: Input, reading: Reading) -> Iterator[Stored]:
    data = bytes(source.data(reading))
    if not (end := re.search(rb"[\r\n]end_header[ \t]*+(?:\r\n|[\r\n]|\Z)", data)):
        raise FormatError("this is not a PLY file: it has no line end_header")
    order, declared = _header(data[: end.start()].decode("latin-1"), reading)
    body = _Body(data[end.end() :], order)
    elements = {name: body.element(properties, count) for name, count, properties in declared}
    if body.data[body.at :].strip() if order else body.at < len(body.data):
        reading.warn("what follows the records that the header declares is ignored")
    vertices, faces, edges = (elements.pop(name, {}) for name in ("vertex", "face", "edge"))
    if "tristrips" in elements:
        raise FormatError("strips of triangles are not read: save the mesh with its faces")
    if others := [name for name, record in elements.items() if record]:
        reading.warn(f"the elements {shown(others)} are not part of the graph")
    points, corners, sizes, wires = NONE, NONE, NONE, NONE
    if vertices:
        axes = [vertices.pop(axis, None) for axis in "xyz"[: 2 + ("z" in vertices)]]
        if not all(isinstance(axis, np.ndarray) for axis in axes):
            raise FormatError('its vertices need the properties "x" and "y"')
        points = np.column_stack(axes)
    if faces:
        lists = faces.get("vertex_indices", faces.get("vertex_index"))
        if not isinstance(lists, tuple):
            raise FormatError('its faces need a list called "vertex_indices"')
        corners, sizes = _vertices(lists[1], len(points)), lists[0]
    if edges:
        ends = [edges.get(name) for name in ("vertex1", "vertex2")]
        if not all(isinstance(column, np.ndarray) for column in ends):
            raise FormatError('its edges need the properties "vertex1" and "vertex2"')
        wires = np.column_stack([_vertices(column, len(points)) for column in ends])
    data_of_nodes = {k: x for k, x in vertices.items() if isinstance(x, np.ndarray)}
    yield PolygonMesh(points, corners, sizes, wires).stored(0, data_of_nodes)


def _vertices(numbers: Any, n: int) -> np.ndarray:
    if len(odd := numbers[~np.isin(numbers, np.arange(n))]):
        raise FormatError(f"there is no vertex {odd[0]}: it has {n}, counted from 0")
    return np.asarray(numbers, np.int64)


def _header(text: str, reading: Reading) -> tuple[str, list[tuple[str, int, list[_Property]]]]:
    """Return the byte order, which is "" for text, and each element with its count."""
    order, elements = None, list[tuple[str, int, list[_Property]]]()
    for line, content in enumerate(re.split(r"\r\n?|\n", text), 1):
        match content.split():
            case [] | ["ply"] | ["comment" | "obj_info", *_]:
                pass
            case ["format", name, _] if name in _ORDERS:
                order = _ORDERS[name]
            case ["element", name, count]:
                elements.append((name, reading.count(count, line, "records"), []))
            case ["property", type, name] if elements and type in _TYPES:
                elements[-1][2].append(_Property(name, _TYPES[type]))
            case ["property", "list", size, type, name] if (
                elements and {size, type} <= _TYPES.keys()
            ):
                elements[-1][2].append(_Property(name, _TYPES[type], _TYPES[size]))
            case _:
                raise fault(line, f"{shown(content)} is not a line of a PLY header")
    if order is None:
        raise FormatError("its header names no format")
    return order, elements
