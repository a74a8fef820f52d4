"""Columns of data on nodes and edges. None marks a missing value."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, overload

import numpy as np

from planum.core.arrays import frozen
from planum.core.errors import InputError, InputTypeError
from planum.core.kernel import Floats
from planum.graph._frames import by_label, frame_columns, is_a, is_labelled, values_of
from planum.graph._labels import plain_values
from planum.graph._numbering import lists_of_rows


class Column(Sequence[Any]):
    """A read-only sequence of Python values, equal to a list or tuple of the same.

    `np.asarray(column)` has a numeric type if all the values are numbers.
    """

    __slots__ = ("_values",)

    def __init__(self, values: Iterable[Any]) -> None:
        if type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind in "biuf":
            self._values: np.ndarray = frozen(values.copy())
            return
        values = plain_values(values)
        if isinstance(values, np.ndarray):  # tolist() would make integers of nanoseconds
            values = list(values) if values.dtype.kind in "mM" else values.tolist()
        self._values = np.fromiter(values, object, len(values) if type(values) is list else -1)

    def tolist(self) -> list[Any]:
        values: list[Any] = self._values.tolist()
        return values

    def take(self, origin: np.ndarray) -> "Column":
        """Return the values at the indices `origin`, with None for -1."""
        if (origin >= 0).all():
            return Column(self._values[origin])
        values = np.full(len(origin), None)
        values[origin >= 0] = self._values[origin[origin >= 0]]
        return Column(values)

    def __len__(self) -> int:
        return len(self._values)

    @overload
    def __getitem__(self, i: int) -> Any: ...
    @overload
    def __getitem__(self, i: slice) -> "Column": ...
    def __getitem__(self, i: Any) -> Any:
        if isinstance(i, int | np.integer):
            return self._values.item(i)
        return Column(self._values[i])

    def __iter__(self) -> Iterator[Any]:
        return iter(self.tolist())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        numeric = self._values.dtype == object and set(map(type, self)) <= {bool, int, float}
        return np.array(self.tolist() if numeric else self._values, dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Column | list | tuple):
            return NotImplemented
        return self.tolist() == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return Column, (self._values,)

    def __repr__(self) -> str:
        shown = ", ".join(map(repr, self[:20]))
        return f"[{shown}, ... {len(self) - 20:,} more]" if len(self) > 20 else f"[{shown}]"


class SparseColumn(Column):
    """A column that stores only its few values other than None, at the ascending `places`."""

    __slots__ = ("_filled", "_places", "_size")

    def __init__(self, size: int, places: np.ndarray, filled: np.ndarray) -> None:
        self._size, self._places, self._filled = size, places, filled

    @property
    def _values(self) -> np.ndarray:  # type: ignore[override]
        values = np.full(self._size, None)
        values[self._places] = self._filled
        return values

    def take(self, origin: np.ndarray) -> Column:
        slot = np.full(self._size + 1, -1, np.int32)  # the last is for an origin of -1
        slot[self._places] = np.arange(len(self._places))
        places = np.flatnonzero((taken := slot[origin]) >= 0)
        return SparseColumn(len(origin), places, self._filled[taken[places]])

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, i: Any) -> Any:
        if not isinstance(i, int | np.integer):
            return self.take(np.arange(self._size)[i])
        row = range(self._size)[i]
        k = int(np.searchsorted(self._places, row))
        return self._filled[k] if k < len(self._places) and self._places[k] == row else None

    def __reduce__(self) -> tuple[Any, ...]:
        return SparseColumn, (self._size, self._places, self._filled)


def column_at(size: int, places: Iterable[int], values: Iterable[Any]) -> Column:
    """Return the column with `values` at the ascending indices `places`, and None elsewhere."""
    sparse = SparseColumn(size, np.fromiter(places, np.intp), np.fromiter(values, object))
    return sparse if size > 64 + 8 * len(sparse._places) else Column(sparse._values)


def column_of(series: Any) -> Column:
    """Return the values of a pandas, Polars or Arrow column. A sparse column stays sparse."""
    if is_a(getattr(series, "dtype", None), "pandas", "SparseDtype") and series.dtype.kind == "O":
        held = series.array
        if held.fill_value is None or held.fill_value != held.fill_value:
            return column_at(len(held), held.sp_index.indices, held.sp_values)
    return Column(values_of(series))


def entries_of_rows(rows: Iterable[Mapping[Any, Any]]) -> dict[Any, dict[int, Any]]:
    """Return `{name: {row: value}}`, in time and memory linear in the values present."""
    entries: dict[Any, dict[int, Any]] = {}
    for i, row in enumerate(rows):
        for name, value in row.items():
            if name in entries:
                entries[name][i] = value
            else:
                entries[name] = {i: value}
    return entries


Columns = Mapping[Any, Column]  # a name is usually a string, but NetworkX allows any hashable
NO_COLUMNS: Columns = MappingProxyType({})
_REAL = frozenset((float, int, np.float64, np.int64))


def plain_floats(column: Column) -> Floats | None:
    """Return a copy as floats, if the column has values and all are finite floats or integers."""
    values = column._values
    if not len(values) or (values.dtype == object and not _REAL.issuperset(map(type, values))):
        return None
    try:
        with np.errstate(over="ignore"):
            floats = values.astype(np.float64)
    except OverflowError:
        return None
    return floats if np.isfinite(floats).all() else None


def sealed(columns: Columns) -> Columns:
    return MappingProxyType(dict(columns)) if columns else NO_COLUMNS


def checked_columns(
    given: Any, size: int, what: str, places: Callable[[Any], Iterable[int]]
) -> Columns:
    """Return validated columns from `{name: values}`, with the values in order or by key.

    `places(key)` gives the rows that a key names.
    """
    if not is_labelled(given) and (table := frame_columns(given)) is not None:
        given = dict(table)
    if not hasattr(given, "items"):
        raise InputTypeError(
            f"{what}_data must be a dict of columns by name, not {type(given).__name__}"
        )
    columns = {}
    for name, values in given.items():
        if is_labelled(values) and values.ndim == 1:
            cells = Column(values_of(values)).tolist()
            keyed = what == "node" or names_edges(values, places)
            values = by_label(values, cells, f"the column {name!r}") if keyed else cells
        if isinstance(values, Mapping):
            cells = [None] * size
            for key, value in values.items():
                for i in places(key):
                    cells[i] = value
            values = cells
        if (
            isinstance(values, str | bytes | set | frozenset)
            or not isinstance(values, Iterable)
            or getattr(values, "ndim", 1) == 0
        ):
            raise InputTypeError(
                f"the {what} column {name!r} must list a value for each {what}, "
                f"not be {type(values).__name__}"
            )
        columns[name] = column = values if isinstance(values, Column) else Column(values)
        if len(column) != size:
            raise InputError(
                f"the {what} column {name!r} has {len(column):,} values for {size:,} {what}s"
            )
    return sealed(columns)


def names_edges(series: Any, places: Callable[[Any], Iterable[int]]) -> bool:
    """Return whether a Series is indexed by the ends of edges. If not, it is in edge order."""
    if series.index.nlevels > 2 or not series.index.is_unique or not len(series):
        return False
    try:
        return all(isinstance(key, tuple) and places(key) for key in series.index)
    except InputError:
        return False


def columns_of_rows(rows: Iterable[Mapping[Any, Any]]) -> dict[Any, Column]:
    """Return the columns, given one dict of attributes for each node or edge."""
    return columns_of_lists(lists_of_rows(rows))


def columns_of_lists(lists: Mapping[Any, list[Any]]) -> dict[Any, Column]:
    return {name: Column(values) for name, values in lists.items()}


def rows_of_columns(columns: Mapping[Any, Iterable[Any]], size: int) -> list[dict[Any, Any]]:
    """Return one dict for each row, without the None values: the inverse of `columns_of_rows`."""
    rows: list[dict[Any, Any]] = [{} for _ in range(size)]
    for name, column in columns.items():
        for row, value in zip(rows, column, strict=True):
            if value is not None:
                row[name] = value
    return rows
