"""Data frames and Series, recognised without importing their libraries.

Rows are matched by label where possible, and otherwise by position.
"""

import reprlib
import sys
from typing import Any

import numpy as np

from planum.core.errors import InputError, InputTypeError, warn
from planum.core.words import counted
from planum.graph._labels import Label, Labels

_TEXT = ("str", "string", "large_string")
_AXES = ("xyz", "xy", ("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))
_VAGUE = ("name", "label")
_LONG = 2000  # rows; below, calling Arrow costs more than making the strings


def is_a(thing: object, module: str, *names: str) -> bool:
    """Return whether `thing` is an instance of a named class, without importing `module`."""
    loaded = sys.modules.get(module)
    return loaded is not None and any(isinstance(thing, getattr(loaded, n, ())) for n in names)


def is_labelled(thing: object) -> bool:
    return is_a(thing, "pandas", "Series", "DataFrame")


def only_counts(index: Any) -> bool:
    """Return whether a pandas index is the default one: unnamed, and 0..n-1."""
    return index.name is None and index.nlevels == 1 and list(index) == list(range(len(index)))


def frame_columns(thing: Any) -> list[tuple[Any, Any]] | None:
    """Return the name and the values of each column of a pandas, Polars or Arrow table."""
    columns = native_columns(thing)
    return columns and [(name, values_of(column)) for name, column in columns]


def native_columns(thing: Any) -> list[tuple[Any, Any]] | None:
    """Return the name and the library's own object for each column; None if not a table."""
    if is_a(thing, "pandas", "DataFrame"):
        return list(thing.items())
    if is_a(thing, "polars", "DataFrame"):
        return [(column.name, column) for column in thing.get_columns()]
    if is_a(thing, "pyarrow", "Table", "RecordBatch"):
        return list(zip(thing.column_names, thing.columns, strict=True))
    if is_a(thing, "polars", "LazyFrame"):
        raise InputTypeError("a LazyFrame has no rows yet: call its collect()")
    return None


def values_of(column: Any) -> Any:
    """Return a numeric array if no value is missing, or else a list with None for those."""
    if is_labelled(column):
        gaps = column.isna().to_numpy()
        if not gaps.any():
            if column.dtype.kind in "biuf":
                return np.asarray(column)
            return (np.asarray(column) if column.dtype.name in _TEXT else column).tolist()
        return [None if gap else x for x, gap in zip(column.tolist(), gaps.tolist(), strict=True)]
    arrow = hasattr(column, "to_pylist")
    kind = str(column.type if arrow else column.dtype).lower()
    gaps = column.null_count if arrow else column.null_count()
    if not gaps and kind.startswith(("int", "uint", "float", "double")) and kind[-3:] != "128":
        return np.asarray(column)
    if arrow and not gaps and kind in _TEXT:  # to_pylist makes a scalar of each value first
        return column.to_numpy(zero_copy_only=False).tolist()
    return column.to_pylist() if arrow else column.to_list()


def coded_text(one: Any, other: Any) -> tuple[np.ndarray, Any] | None:
    """Return two long, complete string columns dictionary-encoded: (m, 2) codes and the values.

    None unless Arrow is loaded and can read their bytes, which avoids a Python string per cell.
    """
    arrow = sys.modules.get("pyarrow")
    if arrow is None or len(one) < _LONG:
        return None
    chunks: list[Any] = []
    for column in map(_in_arrow, (one, other)):
        if column is None or str(column.type) not in _TEXT or column.null_count:
            return None
        chunks += getattr(column, "chunks", [column])
    coded = arrow.concat_arrays([each.cast("large_string") for each in chunks]).dictionary_encode()
    return np.asarray(coded.indices).reshape(2, -1).T, coded.dictionary


def _in_arrow(column: Any) -> Any:
    if is_labelled(column):
        held = getattr(column.dtype, "storage", None) == "pyarrow"
        return column.array.__arrow_array__() if held else None
    if is_a(column, "polars", "Series"):
        return column.to_arrow() if str(column.dtype) == "String" else None
    return column


def by_label(labelled: Any, values: Any, what: str) -> dict[Label, Any]:
    """Return a dict from the index labels of a Series or a frame to `values`, one for each row."""
    index = labelled.index
    if not index.is_unique:
        raise InputError(f"the index of {what} has {index[index.duplicated()].tolist()[0]!r} twice")
    return dict(zip(index.tolist(), values, strict=True))


def node_column(table: Any, labels: Labels) -> tuple[Any, list[Label]] | None:
    """Return the name of the column that says which node each row is about, and those nodes.

    An index of labels comes first. Otherwise it is a column such as "id" that holds the nodes.
    """
    from planum.graph.headings import key_of  # it is slow to import

    columns = native_columns(table)
    if not columns or (is_labelled(table) and _has_labels(table.index, labels)):
        return None
    known = {str(label): label for label in labels} | {label: label for label in labels}
    for key in ("id", "node", "nodeid", "vertex", *_VAGUE):
        for name, column in columns:
            if key_of(str(name)) == key:
                cells = values_of(column)
                cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
                found = [known.get(x, known.get(str(x), x)) if _is_key(x) else None for x in cells]
                shared = sum(x in known for x in set(found))
                # A "label" of numbers, or one that repeats, is a class as likely as a node.
                names = all(type(x) is str for x in cells) and len(set(cells)) == len(cells)
                if 2 * shared > min(len(labels), len(found)) and (names or key not in _VAGUE):
                    return name, found
    return None


def _is_key(value: Any) -> bool:
    return isinstance(value, str | int | float | tuple)


def _has_labels(index: Any, labels: Labels) -> bool:
    """Return whether somebody set an index. Sorting and filtering leave one of row numbers."""
    is_numbered = index.name is None and index.dtype.kind in "iu"
    return not is_numbered and not set(labels).isdisjoint(index)


def _rows_of(nodes: list[Label], labels: Labels, what: str) -> dict[Label, int]:
    wanted, rows = set(labels), dict[Label, int]()
    for row, node in enumerate(nodes):
        if node in wanted and rows.setdefault(node, row) != row:
            raise InputError(f"{what} has two rows for the node {node!r}")
    return rows


def keyed_by_node(table: Any, labels: Labels) -> Any:
    """Return a frame's columns in the order of the nodes, if a column of it names them."""
    if (found := node_column(table, labels)) is None:
        return table
    rows = _rows_of(found[1], labels, "node_data")
    if extra := len(found[1]) - len(rows):
        stray = next(node for node in found[1] if node not in rows)
        warn(f"node_data has {counted(extra, 'row')} for no node of the graph, such as {stray!r}")
    places = [rows.get(label, -1) for label in labels]
    padded = (
        (name, [*(x.tolist() if isinstance(x, np.ndarray) else x), None])
        for name, x in frame_columns(table) or ()
    )
    return {name: [cells[row] for row in places] for name, cells in padded}


def labelled_points(table: Any, labels: Labels) -> Any:
    """Return the points of a Series or a frame: by label, unless nothing names their nodes."""
    found = node_column(table, labels)
    if (columns := frame_columns(table)) is None:
        points = table.tolist()
    else:
        named = {str(name).lower(): x for name, x in columns if not found or name != found[0]}
        axes = next((axes for axes in _AXES if named.keys() >= set(axes)), None)
        kept = [x for name, x in columns if not found or name != found[0]]
        chosen = [named[axis] for axis in axes] if axes else kept
        cells = (x.tolist() if isinstance(x, np.ndarray) else x for x in chosen)
        points = list(zip(*cells, strict=True))
    if found:
        return {node: points[row] for node, row in _rows_of(found[1], labels, "positions").items()}
    if not is_labelled(table) or (
        only_counts(table.index) and not set(labels) <= set(range(len(table)))
    ):
        return points
    return by_label(table, points, "positions")


def aligned(values: Any, frame: Any, what: str) -> Any:
    """Return a Series or a frame of edge attributes, reordered to match the rows of `frame`."""
    if not is_labelled(values) or values.index.equals(frame.index):
        return values
    if values.index.nlevels == 2 and frame.index.nlevels == 1:  # by pairs of nodes
        return values
    known = by_label(values, range(len(values)), what)
    try:
        return values.iloc[[known[row] for row in frame.index.tolist()]]
    except KeyError as error:
        raise InputError(
            f"the index of {what} lacks the row {error.args[0]!r} of the edges: "
            "give .to_numpy() to take the values in order"
        ) from None


def labels_at_left(frame: Any) -> list[Any] | None:
    """Return the first column, if it repeats the names of the others: a matrix without an index."""
    columns = native_columns(frame)
    if not columns or len(columns) != len(frame) + 1 or len(frame) < 2:
        return None
    left = values_of(columns[0][1])
    left = left.tolist() if isinstance(left, np.ndarray) else left
    return left if set(map(str, left)) == {str(name) for name, _ in columns[1:]} else None


def square_columns(frame: Any) -> tuple[np.ndarray, list[Any]] | None:
    """Return the matrix and the labels of a frame that has no index of labels, or None."""
    columns, left = frame_columns(frame), labels_at_left(frame)
    if not columns or (left is None and is_labelled(frame)):
        return None
    columns = columns[left is not None :]
    labels, cells = [name for name, _ in columns], [values for _, values in columns]
    exact = all(isinstance(values, np.ndarray) for values in cells)
    matrix = np.column_stack([x if exact else np.fromiter(x, object) for x in cells])
    if left is None:
        return matrix, labels
    row = {str(label): i for i, label in enumerate(left)}
    order = [row[str(label)] for label in labels]
    return matrix[order], [left[i] for i in order]


def square_frame(frame: Any, nodes: Labels | None) -> tuple[Any, Labels]:
    """Return a pandas frame's matrix with its rows in the order of its columns, and the labels."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        if rows != columns and not only_counts(frame.index):
            raise InputError("the labels of the matrix repeat, so rows cannot be matched by label")
        return frame, columns if nodes is None else nodes
    texts = {str(label): label for label in columns}
    if set(map(str, rows)) == texts.keys() and len(texts) == len(columns):  # as read_csv gives
        rows = [texts[str(label)] for label in rows]
    if set(rows) != set(columns):
        if only_counts(frame.index) or only_counts(frame.columns):
            if len(rows) != len(columns):
                raise InputError(f"an adjacency matrix must be square, not {frame.shape}")
            rows = columns
        elif nodes is not None and len(nodes) == len(rows) == len(columns):
            if not set(nodes).isdisjoint(rows) and not set(rows).isdisjoint(columns):
                raise _unmatched(rows, columns)
            rows = columns
        elif (
            frame.index.name is None or frame.columns.name is None or set(rows).isdisjoint(columns)
        ):
            raise _unmatched(rows, columns)  # only a cross table leaves out what is empty
    labels: Labels = list(dict.fromkeys(rows + columns if set(rows) != set(columns) else columns))
    if nodes is not None and set(nodes) >= set(labels) and not only_counts(frame.columns):
        labels = nodes
    matrix = frame.set_axis(rows).reindex(index=labels, columns=labels, fill_value=0)
    return matrix, labels if nodes is None else nodes


def _unmatched(rows: list[Label], columns: list[Label]) -> InputError:
    odd = [*(x for x in rows if x not in columns), *(x for x in columns if x not in rows)]
    return InputError(
        f"the rows and the columns of the matrix differ in their labels {reprlib.repr(odd)}: "
        "give both the same with reindex(), or take .to_numpy() to match them by position"
    )
