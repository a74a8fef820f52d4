"""Converting a pandas, Polars or Arrow table to the graph that its CSV file would give."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from typing import Any

import numpy as np

from planum.core.errors import FormatError, InputError, InputTypeError, PlanumError, warn
from planum.graph import headings
from planum.graph._attributes import refuse_matrix, take_weights
from planum.graph._columns import Column, column_of, sealed
from planum.graph._foreign import adjacency_parts
from planum.graph._frames import (
    coded_text,
    is_a,
    labels_at_left,
    native_columns,
    only_counts,
    values_of,
)
from planum.graph._labels import Label, Labels, number_edges
from planum.graph._parts import Parts
from planum.graph.cells import INTEGER, accidents, real, says_directed
from planum.graph.ends import SAMPLE_ROWS, ColumnRoles, choose_columns

_GEO = "planum.geo.network makes a graph of lines, and planum.geo.neighbors one of polygons"


def frame_parts(frame: Any, nodes: Iterable[Label] | None, wanted: Any = None) -> Parts:
    if (columns := native_columns(frame)) is None:
        raise InputTypeError(f"columns= is for a data frame, not for {type(frame).__name__}")
    names = [name for name, _ in columns]
    titles = list(map(str, names))
    if wanted is not None or not headings.names_its_ends(titles):
        if _has_ends_in_index(frame, wanted):
            return frame_parts(frame.reset_index(allow_duplicates=True), nodes, wanted)
        if wanted is None and _is_matrix(frame, columns):
            return adjacency_parts(frame, nodes)
    choice = _choice(columns, titles, _checked(wanted, names))
    ends, labels = _numbered([columns[c] for c in choice[:2]], nodes)
    data, weights = {}, None
    for c, (name, column) in enumerate(columns):
        if c in (*choice[:2], *choice.counters) and c != choice.weight:
            continue
        name = f"{name}{c + 1}" if name in data else name
        data[name] = column_of(column)
        if c == choice.weight:
            plain = headings.key_of(titles[c]) == "weight" or name == 2
            quietly = not plain and wanted is None
            weights = take_weights({name: _as_numbers(data[name])}, name, quietly=quietly)
            if c in choice[:2] or (plain and weights is not None):
                del data[name]
    said = () if choice.direction is None else set(values_of(columns[choice.direction][1])) - {None}
    directed = bool(said) and all(map(says_directed, said))
    return Parts(ends, labels, weights, edge_data=sealed(data), directed=directed)


def _checked(wanted: Any, names: list[Any]) -> list[str | int] | None:
    """Return the columns by name or by number from 1. A frame's own labels may be numbers too."""
    if wanted is None:
        return None
    if isinstance(wanted, list | tuple) and len(wanted) in (2, 3):
        found = [names.index(c) + 1 if c in names else c for c in wanted]
        if all(isinstance(c, str) or (type(c) is int and 0 < c <= len(names)) for c in found):
            return found
    raise InputError(
        "columns must list the source, the target and perhaps the weight, each by name or by "
        f"number from 1, not {wanted!r}"
    )


def _has_ends_in_index(frame: Any, wanted: Any) -> bool:
    if not is_a(frame, "pandas", "DataFrame") or not any(levels := frame.index.names):
        return False
    if isinstance(wanted, list | tuple):
        return any(c in levels and c not in frame.columns for c in wanted)
    titles = list(map(str, [*levels, *frame.columns]))
    strength = headings.paired(titles)
    best = max(strength, key=strength.__getitem__, default=None)
    if best is None or strength[best] < headings.WEAK:
        return len(frame.columns) < 2 <= len(titles) and len(frame) != len(frame.columns)
    return max(best) < len(levels) or (
        min(best) < len(levels) and strength[best] > headings.WEAK + 1
    )


def _is_matrix(frame: Any, columns: list[tuple[Any, Any]]) -> bool:
    """Return whether labels or a diagonal of zeros show a square of numbers to be a matrix."""
    indexed = is_a(frame, "pandas", "DataFrame") and not only_counts(frame.index)
    crossed = indexed and None not in (frame.index.name, frame.columns.name)
    if len(columns) not in (len(frame), len(frame) + 1) and not crossed:
        return False
    labelled = labels_at_left(frame) is not None
    values = [Column(values_of(column)) for _, column in columns[labelled:]]
    if not values or any(np.asarray(column).dtype.kind not in "biuf" for column in values):
        return False
    same = indexed and set(map(str, frame.index)) == {str(name) for name, _ in columns}
    if labelled or crossed or same:
        return True
    if len(values) != len(frame):
        return False
    square = np.column_stack(values)
    if len(square) == 3:
        refuse_matrix(square.tolist())
    return len(square) > 3 and bool(not square.diagonal().any() or (square == square.T).all())


def _choice(columns: list[tuple[Any, Any]], titles: list[str], wanted: Any) -> ColumnRoles:
    shapes = [c for c, (_, x) in enumerate(columns) if str(getattr(x, "dtype", "")) == "geometry"]
    is_layer = len(shapes) == 1 and wanted is None  # two columns of points may well be the ends

    @cache
    def cells(c: int) -> list[str]:
        column = columns[c][1]
        values = values_of(getattr(column, "iloc", column)[:SAMPLE_ROWS])
        if is_layer and c in shapes:
            return [""] * len(values)
        return list(map(_text, values.tolist() if isinstance(values, np.ndarray) else values))

    try:
        if len(columns) < 2:
            raise FormatError(f"an edge needs two nodes, but the frame has the columns {titles}")
        choice = choose_columns(titles, len(titles), cells, wanted, lenient=True)
    except FormatError:
        if not is_layer:
            raise
        choice = ColumnRoles(shapes[0], shapes[0])
    source, target = choice[:2]
    if is_layer and (source, target) not in headings.paired(titles):
        if shapes[0] in (source, target) or (len(columns) > 3 and choice.doubt):
            raise InputError(f"the rows of this frame are shapes, not pairs of nodes: {_GEO}")
        if set(cells(source)).isdisjoint(cells(target)):
            warn(f"{titles[source]!r} is joined to {titles[target]!r}; for the shapes, {_GEO}")
            return choice
    if choice.doubt:
        warn(str(choice.doubt), choice.doubt)
    return choice


def _text(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else str(int(value) if value.is_integer() else value)
    return "" if value is None else str(value).strip()


def _as_numbers(column: Column) -> Column:
    """Return numbers for a column that was read as text, as with `dtype=str`."""
    if not len(column) or not isinstance(column[0], str):
        return column
    values = [real(x) if isinstance(x, str) else x for x in column]
    return Column(values) if values.count(None) == column.tolist().count(None) else column


def _numbered(ends: list[tuple[Any, Any]], nodes: Iterable[Label] | None) -> tuple[Any, Labels]:
    if nodes is None and (coded := coded_text(ends[0][1], ends[1][1])):
        numbers, places = number_edges(coded[0], None)
        # Created in node order, the labels are contiguous in memory, which speeds up later passes.
        return _unified(numbers, tuple(values_of(coded[1].take(np.array(places)))))
    columns = []
    for _, column in ends:
        values = values_of(column)
        if isinstance(values, np.ndarray) and values.dtype.kind == "f":
            whole = (np.abs(values) < 2**53).all() and (values == np.round(values)).all()
            values = values.astype(np.int64) if whole else values.tolist()
        columns.append(values)
    if all(isinstance(c, np.ndarray) for c in columns) and np.result_type(*columns).kind in "iu":
        return number_edges(np.column_stack(columns), nodes)
    lists = (c.tolist() if isinstance(c, np.ndarray) else c for c in columns)
    try:
        numbers, labels = number_edges(zip(*lists, strict=True), nodes)
    except PlanumError:
        _refuse_gaps(ends, columns)
        raise
    if not {str, int}.issuperset(map(type, labels)):
        _refuse_gaps(ends, columns)
    return _unified(numbers, labels) if nodes is None else (numbers, labels)


def _refuse_gaps(ends: list[tuple[Any, Any]], columns: list[Any]) -> None:
    for (name, _), values in zip(ends, columns, strict=True):
        for e, value in enumerate(values if isinstance(values, list) else ()):
            if value is None or (isinstance(value, float) and value != value):
                raise InputError(f"row {e} has no node in the column {name!r}") from None


def _unified(numbers: np.ndarray, labels: Sequence[Label]) -> tuple[Any, Labels]:
    """Return the ends and labels with 2 and "2" merged, and warn of suspicious labels.

    `read_csv` can give one node a different type in each of two columns.
    """
    kinds = set(map(type, labels))
    if str not in kinds or not kinds <= {str, int, float}:
        return numbers, labels
    texts = list(labels)
    if len(kinds) > 1:
        texts = [label if type(label) is str else _text(label) for label in labels]
        if len(index := {text: v for v, text in enumerate(dict.fromkeys(texts))}) < len(labels):
            numbers = np.array(list(map(index.__getitem__, texts)), np.int32)[numbers]
            texts = list(index)
            labels = tuple(map(int, texts) if all(map(INTEGER.fullmatch, texts)) else texts)
    joined = "\n".join(["", *texts, ""])
    found = accidents(texts, joined)
    if "\n\n" in joined and "" in texts:
        found.append("an empty cell is read as a node, but may mean a missing value")
    if " " in joined and ("\n " in joined or " \n" in joined):
        known = set(texts)
        twins = (text for text in texts if text != text.strip() and text.strip() in known)
        found += [f"{x!r} and {x.strip()!r} are read as two nodes" for x in islice(twins, 1)]
    for message in found:
        warn(message)
    return numbers, labels
