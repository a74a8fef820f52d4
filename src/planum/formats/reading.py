"""What the readers share: the options, the limits, and the steps from tokens to a Graph."""

import codecs
import re
import reprlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from html.entities import html5
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

import numpy as np

from planum.core.advice import Doubt
from planum.core.arrays import MAX_SIZE
from planum.core.errors import warn
from planum.core.spelling import did_you_mean
from planum.formats._lines import lines_of
from planum.formats.scanning._scanned import packed
from planum.graph import (
    FormatError,
    Graph,
    InputError,
    InputTypeError,
    Labels,
    assemble,
    parts_of,
    with_attributes,
)
from planum.graph.cells import INTEGER as INTEGER
from planum.graph.cells import real as real
from planum.maps import Map

if TYPE_CHECKING:
    from planum.formats.tables.plan import Plan

Points = list[Sequence[float]]

FREE_ITEMS = 2**24  # nodes or edges that a file may declare beyond one for each of its bytes
MAX_DEPTH = 200
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")


class ReadOptions(TypedDict, total=False):
    encoding: str | None
    delimiter: str | None
    header: bool | None
    columns: Sequence[str | int] | None
    decimal: str | None
    skip: int
    sheet: str | int | None
    layer: str | None
    tolerance: float | None
    merge_opposite: bool


class Stored(NamedTuple):
    """One graph of a file. `embedding` builds its map, if the file stores one.

    `document` is the whole of planum's JSON, and `features` the GeoDataFrame of a map's file.
    """

    graph: Graph
    embedding: Callable[[], Map] | None = None
    document: dict[str, Any] | None = None
    features: Any = None


@dataclass
class Reading:
    """One file being read: the user's options, and what has been found out."""

    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    decimal: str | None = None
    skip: int = 0
    sheet: str | int | None = None
    layer: str | None = None
    merge_opposite: bool = False
    tolerance: float | None = None
    name: str = field(default="", init=False)
    format: str = field(default="", init=False)
    forced: bool = field(default=False, init=False)  # the rows are edges, whatever they look like
    facts: dict[str, Any] = field(default_factory=dict, init=False)  # for `planum info`
    guesses: list[str] = field(default_factory=list, init=False)
    verbatim: bool = field(default=False, init=False)  # planum wrote it: correct nothing
    exact: dict[str, Any] = field(default_factory=dict, init=False)  # see _names.py
    size: int = field(default=0, init=False)
    plan: "Plan | None" = field(default=None, init=False)  # of a table
    held: list[str | Doubt] | None = field(default=None, init=False)  # warnings not yet given

    @classmethod
    def of(cls, options: ReadOptions) -> "Reading":
        if unknown := options.keys() - ReadOptions.__optional_keys__:
            known = ", ".join(ReadOptions.__annotations__)
            known += did_you_mean(min(unknown), ReadOptions.__annotations__)
            raise InputTypeError(f"unknown option {min(unknown)!r}: choose from {known}")
        return cls(**options)

    def __post_init__(self) -> None:
        if self.encoding is not None and not is_encoding(self.encoding):
            raise InputError(f"unknown encoding {self.encoding!r}")
        if self.delimiter is not None:
            spelled = {"tab": "\t", "\\t": "\t", "space": " "}
            mark = (
                spelled.get(self.delimiter, self.delimiter) if type(self.delimiter) is str else ""
            )
            if len(mark) != 1 or mark in '"\r\n\0':
                raise InputError(f"delimiter must be one character, not {self.delimiter!r}")
            self.delimiter = mark
        if self.header is not None and not isinstance(self.header, bool):
            raise InputTypeError(f"header must be True, False or None, not {self.header!r}")
        if not isinstance(self.merge_opposite, bool):
            raise InputTypeError(
                f"merge_opposite must be True or False, not {self.merge_opposite!r}"
            )
        if not (self.sheet is None or type(self.sheet) in (str, int)):
            raise InputTypeError(f"sheet must be a name or a number from 1, not {self.sheet!r}")
        if not isinstance(self.layer, str | None):
            raise InputTypeError(f"layer must be a name, not {self.layer!r}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if type(self.skip) is not int or self.skip < 0:
            raise InputError(f"skip must be a number of lines, not {self.skip!r}")
        if self.columns is not None and not (
            isinstance(self.columns, list | tuple)
            and len(self.columns) in (2, 3)
            and all(isinstance(c, str) or (type(c) is int and c > 0) for c in self.columns)
        ):
            raise InputError(
                "columns must list the source, the target and perhaps the weight, each by name "
                f"or by number from 1, not {self.columns!r}"
            )

    def warn(self, *messages: str | Doubt) -> None:
        if self.held is not None:
            self.held += messages
            return
        for message in messages:
            warn(f"{self.name}: {message}", message if isinstance(message, Doubt) else None)

    def guess(self, what: str) -> None:
        """Record an assumption that needs no warning. `planum info` shows it."""
        if what not in self.guesses:
            self.guesses.append(what)

    def count(self, token: str | int, line: int, what: str) -> int:
        """Return a number of things that the file declares, within the limits."""
        value = integer(token, line, f"the number of {what}") if isinstance(token, str) else token
        limit = min(MAX_SIZE, FREE_ITEMS + self.size)
        if value < 0:
            raise fault(line, f"the number of {what} is negative")
        if value > limit:
            raise fault(
                line, f"{value:,} {what} are too many: the limit for this file's size is {limit:,}"
            )
        return value

    def compare(self, declared: int, found: int, what: str) -> None:
        if declared != found:
            self.warn(f"the header declares {declared:,} {what}, but the file holds {found:,}")

    def labels(self, names: Sequence[str | None], ids: Sequence[object]) -> Labels:
        """Return each node's name, or else its id. Nodes that share a name get their ids added."""
        if 1 < len(names) == names.count("0"):  # what a program writes for "no label"
            names = [None] * len(names)
        texts = [name or str(key) for name, key in zip(names, ids, strict=True)]
        if len(set(texts)) < len(texts):
            taken = Counter(texts)
            repeated = [v for v, text in enumerate(texts) if taken[text] > 1]
            first = texts[repeated[0]]
            for v in repeated:
                while texts[v] in taken:
                    texts[v] += f" ({ids[v]})"
                taken[texts[v]] = 1
            self.warn(
                f"labels repeat, such as {shown(first)}: those nodes get their ids added, "
                f"as in {shown(texts[repeated[0]])}"
            )
        return typed(texts)

    def weights(self, cells: Sequence[str | None]) -> list[float] | None:
        """Return the weights, with 1 for a missing one; None, with a warning, if one is invalid."""
        if not any(cells):
            return None
        values = reals([cell or "1" for cell in cells])
        if None in values:
            cell = cells[values.index(None)]
            self.warn(f"the weights are dropped, because {shown(cell)} is not a finite number")
            return None
        return values  # type: ignore[return-value]

    def positions(
        self, points: Sequence[Sequence[str | None]]
    ) -> tuple[Points | None, dict[str, list[Any]]]:
        """Return the x, y and perhaps z of all nodes; or, if some lack them, a column "pos"."""
        if not any(map(any, points)):
            return None, {}
        x, y, z = (reals([p[axis] if axis < len(p) else None for p in points]) for axis in range(3))
        if None not in x and None not in y:
            rows: Any = zip(x, y, strict=True) if None in z else zip(x, y, z, strict=True)
            return list(rows), {}
        placed = [a is not None and b is not None for a, b in zip(x, y, strict=True)]
        if odd := [
            point for point, ok in zip(points, placed, strict=True) if any(point) and not ok
        ]:
            self.warn(f"coordinates such as {shown(list(filter(None, odd[0])))} are not a point")
        column = [(a, b) if ok else None for a, b, ok in zip(x, y, placed, strict=True)]
        return None, {"pos": column} if any(placed) else {}


def is_encoding(name: object) -> bool:
    try:
        return isinstance(name, str) and bool(codecs.lookup(name)) and bool("a".encode(name))
    except (LookupError, ValueError):
        return False


def fault(line: int, message: str) -> FormatError:
    return FormatError(f"line {line}: {message}")


def shown(value: object) -> str:
    return reprlib.repr(value)


def is_integer(token: str) -> bool:
    return len(token) < 30 and token.isascii() and token.removeprefix("-").isdigit()


def integer(token: str, line: int, what: str) -> int:
    if is_integer(token):
        return int(token)
    raise fault(line, f"{what} must be a whole number, not {shown(token)}")


def node(token: str, line: int, n: int, base: int = 1) -> int:
    """Return the index of the node that a file counting from `base` calls `token`."""
    v = integer(token, line, "a node") - base
    if not 0 <= v < n:
        raise fault(line, f"there is no node {token}: the file has {n}, counted from {base}")
    return v


def flattened(positions: Points | None) -> Points | None:
    """Return the positions without z if it is constant, as 2D programs write it."""
    if positions and len(positions[0]) == 3 and len({z for _, _, z in positions}) == 1:
        return [point[:2] for point in positions]
    return positions


def unescaped(text: str) -> str:
    """Return the text with entities such as "&#252;" and "&amp;" replaced by their characters."""
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    if entity[3]:
        return html5.get(entity[3] + ";", entity[0])
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if code < 0x110000 else entity[0]


def typed(names: Sequence[str]) -> Labels:
    """Return the names as integers if every one is an integer, and otherwise unchanged."""
    if not names or not INTEGER.fullmatch(names[0]):
        return names or []
    if coded := packed(names):
        values = coded.integers()
        return names if values is None else values.tolist()
    return list(map(int, names)) if all(map(INTEGER.fullmatch, names)) else names


def reals(cells: Sequence[str | None]) -> list[float | None]:
    """Return `real` of each cell, and None for an empty one."""
    if (coded := packed(cells)) and (values := coded.reals()) is not None:
        listed: list[float | None] = values.tolist()
        return listed
    return [real(cell) if cell else None for cell in cells]


def are_labels(given: Sequence[str | None], labels: Labels) -> bool:
    """Return whether each text that is given has become its node's label, unchanged."""
    return all(text == str(label) for text, label in zip(given, labels, strict=True) if text)


def records(text: str, comments: str | tuple[str, ...]) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the words of each line that is neither blank nor a comment."""
    for line, content in enumerate(lines_of(text), 1):
        words = content.split()
        if words and not words[0].startswith(comments):
            yield line, words


def last_line(text: str) -> int:
    return text.rstrip().count("\n") + 1


def build(
    flat: Any, nodes: Labels, weights: Any = None, positions: Any = None, **data: Any
) -> Graph:
    """Return the graph whose edge e joins the nodes with indices flat[2e] and flat[2e + 1].

    `data` may hold `node_data`, `edge_data` and `directed`.
    """
    ends = np.asarray(flat, np.int32).reshape(-1, 2)
    return Graph.from_indices(ends, nodes, weights=weights, positions=positions, **data)


def build_trusted(flat: np.ndarray, nodes: Labels, weights: Any = None, **data: Any) -> Graph:
    """Return a graph as `build` does, unchecked: valid indices, distinct labels. It owns `flat`."""
    labels = nodes if isinstance(nodes, range) else tuple(nodes)
    ends = np.ascontiguousarray(flat, np.int32).reshape(-1, 2)
    parts = parts_of(Graph(ends[:0], range(0)))._replace(ends=ends, nodes=labels)
    return assemble(with_attributes(parts, weights, **data))
