"""The entries of one GML graph, and its blocks as tables with a column for each key."""

from collections.abc import Collection
from itertools import groupby
from typing import Any

import numpy as np

from planum.core.sorting import group_by
from planum.formats._data import keys_within_sparse_limit
from planum.formats.reading import Reading, unescaped
from planum.formats.scanning._numerals import NO_INTEGER
from planum.formats.scanning._words import Spans
from planum.graph import Column, column_at

_NONE = np.empty(0, np.int32)


class Entries:
    """The key-value entries of a graph, each inside the block `parent`. Entry 0 is the graph.

    As a block, entry 0 has no text, so it also serves as the missing value.
    """

    def __init__(self, data: bytes, bounds: np.ndarray, parent: np.ndarray) -> None:
        keys = Spans(data, bounds[::4], bounds[1::4])
        self.tokens, self.parent = Spans(data, bounds[2::4], bounds[3::4]), parent
        self.code, first = keys.numbered(slice(None))
        self.keys = keys.texts(first)
        self.code_of = {key: code for code, key in enumerate(self.keys)}
        self._by_key, self._start = group_by(self.code, len(first))
        self.is_block = self.tokens.begin_with(slice(None), "[")
        self.is_used = np.zeros(len(parent), bool)  # a used entry does not become data

    def with_key(self, key: str) -> np.ndarray:
        code = self.code_of.get(key)
        return _NONE if code is None else self._by_key[self._start[code] : self._start[code + 1]]

    def texts(self, entries: np.ndarray) -> list[Any]:
        """Return the text of each value; None for a block."""
        if (is_block := self.is_block[entries]).any():
            cells = np.full(len(entries), None)
            cells[~is_block] = self.texts(entries[~is_block])
            return list(cells.tolist())
        quotes = self.tokens.begin_with(entries, '"')
        texts = self.tokens.trimmed(entries, quotes).texts(slice(None))
        if "&" in "".join(texts):
            return [unescaped(x) if quoted else x for x, quoted in zip(texts, quotes, strict=True)]
        return texts

    def values(self, entries: np.ndarray) -> np.ndarray:
        """Return numbers and text as objects; None for a block."""
        values = np.full(len(entries), None)
        is_text = self.tokens.begin_with(entries, '"')
        values[is_text] = self.texts(entries[is_text])
        bare = np.flatnonzero(~is_text & ~self.is_block[entries])
        whole = self.tokens.plain_integers(entries[bare])
        whole[self.tokens.are(entries[bare], "-0")] = 0
        values[bare[whole != NO_INTEGER]] = whole[whole != NO_INTEGER]
        bare = bare[whole == NO_INTEGER]
        reals = self.tokens.plain_reals(entries[bare])
        if reals is None:
            values[bare] = np.fromiter(map(_number, self.tokens.texts(entries[bare])), object)
        else:
            values[bare] = reals
        return values

    def dicts(self, blocks: np.ndarray) -> dict[int, dict[str, Any]]:
        """Return the non-empty blocks as dicts, by entry, as NetworkX reads them."""
        wanted = np.zeros(len(self.parent) + 1, bool)  # the last is for the parent -1
        wanted[blocks] = True
        inner = np.flatnonzero(wanted[self.parent] & ~self.is_used)
        deeper = inner[self.is_block[inner]]
        values, nested = self.values(inner), self.dicts(deeper) if len(deeper) else {}
        for i in np.flatnonzero(self.is_block[inner]):
            values[i] = nested.get(inner[i])
        keys = map(self.keys.__getitem__, self.code[inner].tolist())
        entries = zip(self.parent[inner].tolist(), keys, values.tolist(), strict=True)
        found: dict[int, dict[str, Any]] = {}
        for block, run in groupby(entries, lambda entry: entry[0]):
            own = found[block] = dict[str, Any]()
            for _, key, value in run:
                _put(own, key, value)
        return found


class Blocks:
    """Some blocks, as the rows of a table. A row whose block is -1 is empty."""

    def __init__(self, entries: Entries, blocks: np.ndarray) -> None:
        self.entries, self.blocks = entries, blocks
        self._row = np.full(len(entries.parent) + 1, -1, np.int32)
        self._row[blocks] = np.arange(len(blocks))
        self._row[-1] = -1

    def __len__(self) -> int:
        return len(self.blocks)

    def _under(self, key: str) -> tuple[np.ndarray, np.ndarray]:
        """Return the entries with this key, and their rows."""
        found = self.entries.with_key(key)
        rows = self._row[self.entries.parent[found]]
        is_here = (rows >= 0) & ~self.entries.is_used[found]
        return found[is_here], rows[is_here]

    def inner(self, key: str) -> "Blocks":
        """Return all the blocks under this key."""
        found = self._under(key)[0]
        return Blocks(self.entries, found[self.entries.is_block[found]])

    def __getitem__(self, key: str) -> np.ndarray:
        """Return an entry for each row, or 0. Of several, the last value or first block wins."""
        (found, rows), chosen = self._under(key), np.zeros(len(self), np.int32)
        if len(found):
            is_block = self.entries.is_block[found]
            chosen[rows[is_block][::-1]] = found[is_block][::-1]
            chosen[rows[~is_block]] = found[~is_block]
        return chosen

    def use(self, key: str, chosen: np.ndarray | None = None) -> None:
        """Take the key out of all rows, or of those in a mask."""
        found, rows = self._under(key)
        self.entries.is_used[found if chosen is None else found[chosen[rows]]] = True

    def columns(self, used: Collection[str], reading: Reading) -> dict[Any, Column]:
        """Return the other keys, in the order in which they first have a value."""
        entries = self.entries
        is_data = np.array([key not in used for key in entries.keys])
        cells = np.flatnonzero(is_data[entries.code] & ~entries.is_used)
        cells = cells[self._row[entries.parent[cells]] >= 0]
        if not len(cells):
            return {}
        blocks = cells[entries.is_block[cells]]
        dicts = entries.dicts(blocks) if len(blocks) else {}
        if len(dicts) < len(blocks):  # an empty block is a gap, unless its key repeats
            pairs = entries.parent[cells].astype(np.int64) << 32 | entries.code[cells]
            _, pair, times = np.unique(pairs, return_inverse=True, return_counts=True)
            is_empty = entries.is_block[cells] & ~np.isin(cells, list(dicts))
            cells = cells[~is_empty | (times[pair] > 1)]
        order, start = group_by(entries.code[cells], len(entries.keys))
        codes = np.flatnonzero(np.diff(start))
        keys = (entries.keys[code] for code in codes[np.argsort(order[start[codes]])])
        columns = {}
        for key in keys_within_sparse_limit(keys, len(self), reading):
            code = entries.code_of[key]
            columns[key] = self._column(cells[order[start[code] : start[code + 1]]], dicts)
        return columns

    def _column(self, cells: np.ndarray, dicts: dict[int, Any]) -> Column:
        rows, values = self._row[self.entries.parent[cells]], self.entries.values(cells).tolist()
        for i in np.flatnonzero(self.entries.is_block[cells]).tolist():
            values[i] = dicts.get(cells[i])
        if np.diff(rows).all():
            is_full = len(rows) == len(self)
            return Column(values) if is_full else column_at(len(self), rows.tolist(), values)
        by_row: dict[int, Any] = {}
        for row, value in zip(rows.tolist(), values, strict=True):
            _put(by_row, row, value)
        return column_at(len(self), by_row, by_row.values())


def _put(values: dict[Any, Any], key: Any, value: Any) -> None:
    """Set `values[key]`. The values of a repeated key are collected in a list."""
    if key not in values:
        values[key] = value
    elif isinstance(values[key], list):
        values[key].append(value)
    else:
        values[key] = [values[key], value]


def _number(token: str) -> int | float | str:
    try:
        return int(token) if token.lstrip("+-").isdigit() else float(token)
    except ValueError:
        return token
