"""Compiled loops over Python objects: numbering labels, and turning dicts into columns.

A dict would wait for a cache miss on each label. Here a label is hashed and its slot prefetched
when it is queued, and it is looked up a few hundred labels later. Labels match as in a dict: by
identity, or else by an equal hash and ==.

slots[2s]       slot -> a number, or -1 if the slot is free (open addressing, at most half full)
slots[2s + 1]   slot -> the tag of that number's label: 31 bits of its mixed hash
hashes[v]       number -> the hash of its label
asked[i]        place in `waiting` -> the hash of that label
numbers[i]      the numbers of the labels, in queue order; the first `answered` are set
"""

import reprlib
from collections.abc import Iterable
from typing import Any

import cython
import numpy as np

from planum.core.arrays import grown, ints, require_size
from planum.core.errors import InputError, InputTypeError

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints, Longs, low_64, poll, prefetch
else:
    from planum.core.kernel import Ints, Longs, low_64, poll, prefetch

BATCH = cython.declare(cython.int, 256)
# Random per run, so that no input can force collisions. The numbers do not depend on it.
SALT = cython.declare(cython.longlong, hash("planum"))
MIXER = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)
NO_THIRD = object()


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _tag(hashed: cython.longlong) -> cython.int:
    mixed: cython.ulonglong = low_64(low_64(hashed ^ SALT) * MIXER)
    return low_64((mixed ^ mixed >> 32) * MIXER) >> 33


@cython.final
@cython.cclass
class LabelNumbering:
    """Numbers labels in order of first appearance."""

    labels: list[Any]
    waiting: list[Any]
    slots: Ints
    mask: cython.int
    hashes: Longs
    asked: Longs
    numbers: Ints
    answered: cython.Py_ssize_t

    def __init__(self, known: Iterable[Any], room: cython.Py_ssize_t) -> None:
        self.labels, self.waiting = [], []
        self.hashes, self.asked = np.empty(0, np.int64), np.empty(BATCH + 2, np.int64)
        self.numbers, self.answered = ints(max(room, BATCH + 2)), 0
        self.widen(BATCH // 2)
        for label in known:
            self.ask(label)
            if len(self.waiting) >= BATCH:
                self.answer()
                self.answered = 0
        self.answer()
        self.answered = 0

    @cython.cfunc
    @cython.inline
    def ask(self, label: Any) -> cython.int:
        """Queue a label. Call `answer` when BATCH labels are queued, or at most one more."""
        hashed: cython.longlong = hash(label)
        prefetch(self.slots, 2 * (_tag(hashed) & self.mask))
        self.asked[len(self.waiting)] = hashed
        self.waiting.append(label)
        return 0

    @cython.cfunc
    def answer(self) -> cython.int:
        i: cython.Py_ssize_t
        poll(0xFFFF)
        if self.answered + len(self.waiting) > len(self.numbers):
            require_size(self.answered // 2, "edges")
            self.numbers = grown(np.asarray(self.numbers))
        for i in range(len(self.waiting)):
            self.numbers[self.answered] = self.number(self.waiting[i], self.asked[i])
            self.answered += 1
        self.waiting.clear()
        return 0

    @cython.cfunc
    @cython.inline
    def number(self, label: Any, hashed: cython.longlong) -> cython.int:
        tag: cython.int = _tag(hashed)
        s: cython.int = tag & self.mask
        v: cython.int = self.slots[2 * s]
        while v >= 0:
            if self.slots[2 * s + 1] == tag:
                known = self.labels[v]
                if known is label or (self.hashes[v] == hashed and known == label):
                    return v
            s = (s + 1) & self.mask
            v = self.slots[2 * s]
        v = len(self.labels)
        self.labels.append(label)
        self.hashes[v] = hashed
        self.slots[2 * s] = v
        self.slots[2 * s + 1] = tag
        if v + 1 == len(self.hashes):
            require_size(v + 1, "nodes")
            self.widen(2 * (v + 1))
        return v

    @cython.cfunc
    def widen(self, room: cython.int) -> cython.int:
        """Rehash into a table for `room` labels, a power of two."""
        v: cython.int
        hashes = np.empty(room, np.int64)
        hashes[: len(self.hashes)] = self.hashes
        self.hashes = hashes
        self.slots = np.full(4 * room, -1, np.int32)
        self.mask = 2 * room - 1
        for v in range(len(self.labels)):
            prefetch(self.slots, 2 * (_tag(self.hashes[v + 16]) & self.mask))
            tag: cython.int = _tag(self.hashes[v])
            s: cython.int = tag & self.mask
            while self.slots[2 * s] >= 0:
                s = (s + 1) & self.mask
            self.slots[2 * s] = v
            self.slots[2 * s + 1] = tag
        return 0


def number_pairs(edges: Any, known: Any, thirds: Any) -> tuple[np.ndarray, list[Any]]:
    """Return the node number of each end, and the labels: those `known`, and then the new ones.

    If `thirds` is a list, an edge may be a triple. From the first triple on, the list has an entry
    for each edge so far: its last item, or NO_THIRD.
    """
    room: cython.Py_ssize_t = 2 * len(edges) if type(edges) in (list, tuple) else 0
    numbering: LabelNumbering = LabelNumbering(known, room)
    triples: cython.bint = False
    e: cython.Py_ssize_t
    for e, edge in enumerate(edges):
        exact: cython.bint = type(edge) is tuple or type(edge) is list
        third = NO_THIRD
        if exact and len(edge) == 2:
            u, v = edge
        elif exact and len(edge) == 3 and thirds is not None:
            u, v, third = edge
        else:
            u, v, third = _unpacked(edge, e, thirds is not None)
        if third is not NO_THIRD and not triples:
            triples = True
            thirds.extend([NO_THIRD] * e)
        if triples:
            thirds.append(third)
        try:
            numbering.ask(u)
            numbering.ask(v)
        except TypeError:
            raise InputTypeError(
                f"edge {e}, {reprlib.repr(edge)}, has a label that is not hashable"
            ) from None
        if len(numbering.waiting) >= BATCH:
            _answer_edges(numbering)
    _answer_edges(numbering)
    return _first(np.asarray(numbering.numbers), numbering.answered), numbering.labels


@cython.cfunc
def _answer_edges(numbering: LabelNumbering) -> cython.int:
    try:
        return numbering.answer()
    except InputError:
        raise
    except TypeError as error:
        raise InputTypeError(
            f"edge {numbering.answered // 2} has a label that cannot be compared: {error}"
        ) from None


@cython.cfunc
def _unpacked(edge: Any, e: cython.Py_ssize_t, triple: cython.bint) -> tuple[Any, ...]:
    try:
        u, v = [edge] if isinstance(edge, (str, bytes)) else edge  # "ab" is no pair
    except (TypeError, ValueError):
        listed = isinstance(edge, (tuple, list, np.ndarray)) and np.iterable(edge)
        if not triple or not listed or len(edge) != 3:
            raise InputError(f"edge {e} is {reprlib.repr(edge)}, not a pair of nodes") from None
        return tuple(edge)
    return u, v, NO_THIRD


def _first(numbers: np.ndarray, size: int) -> np.ndarray:
    return numbers if size == len(numbers) else numbers[:size].copy()


@cython.final
@cython.cclass
class ColumnBuilder:
    """Transposes rows, which are mappings, into lists by name. None marks a missing value."""

    columns: dict[Any, list[Any]]
    size: cython.Py_ssize_t

    def __init__(self) -> None:
        self.columns, self.size = {}, 0

    @cython.cfunc
    def add(self, row: Any) -> cython.int:
        if type(row) is not dict:
            for name in row:
                self.column(name).append(row.get(name))
        elif len(row):
            for name, value in row.items():
                self.column(name).append(value)
        self.size += 1
        return 0

    @cython.cfunc
    def column(self, name: Any) -> list[Any]:
        """Return the list for `name`, padded to one value for each earlier row."""
        column = self.columns.get(name)
        if column is None:
            column = self.columns[name] = []
        if len(column) != self.size:
            self.fit(column)
        return column

    @cython.cfunc
    def fit(self, column: list[Any]) -> cython.int:
        column.extend([None] * (self.size - len(column)))
        del column[self.size :]  # an odd mapping may list a name twice
        return 0

    @cython.cfunc
    def finished(self) -> dict[Any, list[Any]]:
        for column in self.columns.values():
            self.fit(column)
        return self.columns


def lists_of_rows(rows: Any) -> dict[Any, list[Any]]:
    table: ColumnBuilder = ColumnBuilder()
    for row in rows:
        poll(table.size)
        table.add(row)
    return table.finished()


@cython.final
@cython.cclass
class Arcs:
    """Collects edges from adjacency lists, and reads the data of only those that it keeps.

    source[i]   place in `waiting` -> the node that lists this neighbour
    rows[i]     place in `waiting` -> the data of that arc
    """

    numbering: LabelNumbering
    source: Ints
    rows: list[Any]
    directed: cython.bint
    keyed: cython.bint
    ends: Ints
    table: ColumnBuilder

    def __init__(self, labels: Any, directed: cython.bint, keyed: cython.bint) -> None:
        self.numbering, self.source, self.rows = LabelNumbering(labels, 0), ints(BATCH), []
        self.directed, self.keyed = directed, keyed
        self.ends, self.table = ints(2 * len(labels) + 2), ColumnBuilder()

    @cython.cfunc
    def add(self, u: cython.int, neighbours: Any) -> cython.int:
        for label, row in neighbours.items():
            self.source[len(self.rows)] = u
            self.numbering.ask(label)
            self.rows.append(row)
            if len(self.rows) == BATCH:
                self.sift()
        return 0

    @cython.cfunc
    def sift(self) -> cython.int:
        i: cython.Py_ssize_t
        self.numbering.answer()
        for i in range(len(self.rows)):
            u: cython.int = self.source[i]
            v: cython.int = self.numbering.numbers[i]
            if u > v and not self.directed:
                continue
            if self.keyed:
                for row in self.rows[i].values():
                    self.keep(u, v, row)
            else:
                self.keep(u, v, self.rows[i])
        self.numbering.answered = 0
        self.rows.clear()
        return 0

    @cython.cfunc
    def keep(self, u: cython.int, v: cython.int, row: Any) -> cython.int:
        e: cython.Py_ssize_t = self.table.size
        if 2 * e == len(self.ends):
            require_size(e, "edges")
            self.ends = grown(np.asarray(self.ends))
        self.ends[2 * e] = u
        self.ends[2 * e + 1] = v
        return self.table.add(row)


def number_adjacency(adjacency: Any, labels: Any, directed: bool, keyed: bool) -> Any:
    """Return the node number of each end and the data columns, from (node, {neighbour: data}).

    If `keyed`, each entry is {key: data}, for parallel edges. Unless `directed`, an edge counts at
    its earlier end. None if the nodes are not just `labels`, in that order.
    """
    arcs: Arcs = Arcs(labels, directed, keyed)
    u: cython.int
    for u, (label, neighbours) in enumerate(adjacency):
        if u == len(labels) or not (label is labels[u] or label == labels[u]):
            return None
        arcs.add(u, neighbours)
    arcs.sift()
    if len(arcs.numbering.labels) != len(labels):
        return None
    return _first(np.asarray(arcs.ends), 2 * arcs.table.size), arcs.table.finished()
