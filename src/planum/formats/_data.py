"""Columns of data as text, and back.

A column is written under a *key*, and has a *kind*: "bool", "int", "float", "number" (both of
those), "str", or "text" or "json" for anything else. In the last two a string is written as it is
wherever it can, and only the other cells are JSON; "text" has no numbers, so there "12" is text.
Where reading a column would not give back its name and its values, or would take it for labels,
weights or positions, the file gets a *note*, `{key: [name, kind]}`, in the place that `_names`
keeps for exact labels.
"""

import json
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import chain, repeat
from operator import is_not
from typing import Any, NamedTuple

import numpy as np

from planum.core.errors import warn
from planum.formats.reading import FREE_ITEMS, INTEGER, Reading, shown
from planum.formats.saved._values import decode_label, decode_value, encode_label, encode_value
from planum.formats.scanning._scanned import packed
from planum.graph import Column, Columns, FormatError, Graph, column_at, entries_of_rows

Cells = Sequence[str | None]  # None is a missing value
Notes = dict[str, list[Any]]

MOST_COLUMNS = 10_000
_FREE_SPARSE_CELLS = 2**26  # they cost nothing until the graph is written
_REAL = re.compile(r"-?(?:(?:0|[1-9][0-9]{0,17})(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_NOT_FINITE = re.compile(r"(?i)[-+]?inf(?:inity)?|nan")
_TRUTH = {"true": True, "false": False, "1": True, "0": False}
_KINDS = {bool: "bool", int: "int", float: "float", str: "str"}
_READERS: dict[str, Callable[[str], Any]] = {
    "bool": lambda text: _TRUTH[text.strip().lower()],
    "int": int,
    "float": float,
    "number": lambda text: int(text) if text.lstrip("-").isdigit() else float(text),
    "json": lambda text: decode_value(json.loads(text)),
    "text": lambda text: decode_value(json.loads(text)) if text[:1] in '"[{' else text,
}


def of_kind(cells: Cells, kind: str) -> list[Any]:
    """Return the cells parsed as `kind`. One that fails stays text; a blank one becomes None."""
    read = _READERS.get(kind)

    if read is None:
        return list(cells)
    if kind in ("int", "float") and (coded := packed(cells)):
        numbers = coded.integers() if kind == "int" else coded.reals()
        if numbers is not None:
            listed: list[Any] = numbers.tolist()
            return listed

    def value(cell: str) -> Any:
        try:
            return read(cell)
        except (KeyError, ValueError, RecursionError):
            return cell if cell.strip() else None

    return [None if cell is None else value(cell) for cell in cells]


def guessed_kind(cells: Cells) -> str:
    """Return the inferred kind of a column without a declared type. "007" is text."""
    if (coded := packed(cells)) and coded.reals() is not None:
        return "float" if coded.integers() is None else "int"
    present = set(cells) - {None}
    words = [cell for cell in present if cell is not None and not INTEGER.fullmatch(cell)]
    if not words:
        return "int"
    if {word.lower() for word in words} <= {"true", "false"} and len(words) == len(present):
        return "bool"
    words = [word for word in words if not _REAL.fullmatch(word)]
    return (
        "float" if len(words) < len(present) and all(map(_NOT_FINITE.fullmatch, words)) else "str"
    )


def notes_of(exact: Mapping[str, Any], domain: str) -> Notes:
    """Return the notes for "node" or "edge". Their key is the empty name, which no node has."""
    try:
        notes = exact.get("", {}).get(domain, {})
        return {key: [decode_label(name), str(kind)] for key, (name, kind) in notes.items()}
    except (AttributeError, TypeError, ValueError, RecursionError):
        raise FormatError("planum's note on the columns of data is damaged") from None


def note_of(exact: Mapping[str, Any], key: str, kind: type) -> Any:
    """Return the note under `key` beside those on the columns, or else an empty `kind`."""
    notes = exact.get("")
    note = notes.get(key) if isinstance(notes, dict) else None
    return note if isinstance(note, kind) else kind()


def read_columns(
    cells: Mapping[str, Cells], notes: Notes, kind_of: Callable[[Cells], str] = guessed_kind
) -> dict[Any, Column]:
    """Return the columns, typed by their notes or by inference. An empty one needs a note."""
    columns = {}
    for key, column in cells.items():
        if key in notes or any(cell is not None for cell in column):
            name, kind = notes.get(key) or (key, kind_of(column))
            columns[name] = compacted(of_kind(column, kind))
    return columns


def keys_within_limit(
    keys: Iterable[str], rows: int, reading: Reading, free: int = FREE_ITEMS
) -> list[str]:
    """Return the keys that fit in the memory limit: a small file can name many for many rows."""
    listed = list(dict.fromkeys(keys))
    room = min(MOST_COLUMNS, (free + 8 * reading.size) // max(rows, 1))
    if len(listed) > room:
        reading.warn(
            f"there is room for {room:,} columns of data: {shown(listed[room])} and those after "
            "it are dropped"
        )
    return listed[:room]


def keys_within_sparse_limit(keys: Iterable[str], rows: int, reading: Reading) -> list[str]:
    return keys_within_limit(keys, rows, reading, _FREE_SPARSE_CELLS)


def entries_within_limit(
    rows: Sequence[Mapping[str, Any]], reading: Reading
) -> dict[str, dict[int, Any]]:
    """Return `{key: {row: value}}` for one dict of attributes in each row."""
    entries = entries_of_rows(rows)
    keys = keys_within_sparse_limit(entries, len(rows), reading)
    return {key: entries[key] for key in keys}


def compacted(values: list[Any]) -> Column:
    """Return the column of these values, stored sparsely if most are None."""
    if 8 * sum(map(is_not, values, repeat(None))) > len(values):
        return Column(values)
    places = [row for row, value in enumerate(values) if value is not None]
    return column_at(len(values), places, map(values.__getitem__, places))


def keys_clash(graph: Graph) -> bool:
    """Return whether NetworkX would lose edges by using the column "key" as its edge keys."""
    if "key" not in graph.edge_data:
        return False
    keys, ends = graph.edge_data["key"], graph.ends if graph.directed else np.sort(graph.ends)
    pairs = list(map(tuple, ends.tolist()))
    if set(map(type, keys)) not in ({int}, {str}):
        return len(set(pairs)) < graph.m
    return len(set(zip(pairs, keys, strict=True))) < graph.m


class WrittenColumn(NamedTuple):
    """A column as it is written."""

    key: str
    kind: str
    cells: Cells


class ColumnSyntax(NamedTuple):
    """How a format writes columns."""

    unsafe: str  # a pattern for text that it cannot hold as it is
    reads_back: Callable[[WrittenColumn], bool]  # whether its reader finds the kind without a note
    not_in_key: str = ""  # a pattern for what a key cannot hold; by default `unsafe`


def written_fields(
    columns: Columns,
    syntax: ColumnSyntax,
    taken: Collection[str],
    meaningful: Collection[str],
    strange: list[Any],
) -> tuple[list[WrittenColumn], Notes]:
    """Return the columns as fields, and their notes.

    The file itself uses the keys `taken`, and its reader interprets the `meaningful` ones.
    """
    fields, notes, keys = [], {}, set(taken)
    for name, column in columns.items():
        key = re.sub(syntax.not_in_key or syntax.unsafe, "_", str(name)).strip()
        key = key if key[:1].isalpha() or not syntax.not_in_key else "data_" + key
        while not key or key in keys:
            key += "_"
        keys.add(key)
        fields.append(field := WrittenColumn(key, *_as_text(column, syntax.unsafe, strange)))
        empty = all(cell is None for cell in field.cells)
        if key != name or key.lower() in meaningful or empty or not syntax.reads_back(field):
            notes[key] = [encode_name(name), field.kind]
    return fields, notes


def is_declared(field: WrittenColumn) -> bool:
    """Return whether XML Schema has a type for the column."""
    return field.kind not in ("number", "text", "json")


def looks_right(field: WrittenColumn) -> bool:
    return guessed_kind(field.cells) == field.kind


def encode_name(name: Any) -> Any:
    try:
        return encode_label(name)
    except FormatError:
        return str(name)


def joined_notes(node: Notes, edge: Notes, **others: Any) -> dict[str, Any]:
    """Return the notes as the entry to add to the exact labels."""
    others = {key: note for key, note in others.items() if note}
    return {"": {"node": node, "edge": edge, **others}} if node or edge or others else {}


def warn_of_strange(strange: list[Any]) -> None:
    if strange:
        warn(f"data such as {shown(strange[0])} is written as text, and will be read as text")


def encode_column(column: Iterable[Any], strange: list[Any]) -> list[Any]:
    try:
        return [encode_value(value, strange) for value in column]
    except RecursionError:
        raise FormatError("a value in the data is nested too deeply, or holds itself") from None


def _as_text(column: Sequence[Any], unsafe: str, strange: list[Any]) -> tuple[str, Cells]:
    values = encode_column(column, strange)
    plain = [float(v["float"]) if isinstance(v, dict) and "float" in v else v for v in values]
    present: list[Any] = [value for value in plain if value is not None]
    kinds = {_KINDS.get(type(value), "json") for value in present}
    kind = (
        "number"
        if kinds == {"int", "float"}
        else "json"
        if len(kinds) > 1
        else next(chain(kinds, ["str"]))
    )
    is_unsafe = re.compile(unsafe).search
    if kind == "str" and any(map(is_unsafe, set(present))):
        kind = "json"
    if kind == "int" and not -(2**63) <= min(present) <= max(present) < 2**63:
        kind = "number"
    if kind == "json":
        kind = "json" if any(isinstance(value, int | float) for value in values) else "text"
        texts = list({value for value in values if isinstance(value, str) and not is_unsafe(value)})
        bare = {
            text for text, read in zip(texts, of_kind(texts, kind), strict=True) if read == text
        }
        return kind, [
            value if value is None or (type(value) is str and value in bare) else _json_text(value)
            for value in values
        ]
    spell: Any = {"bool": json.dumps, "str": str}.get(kind, number_spelling)
    return kind, [None if value is None else spell(value) for value in plain]


def number_spelling(value: Any) -> str:
    """Return a number as text: a float with a point, as GML demands, or XML Schema's INF or NaN."""
    text = repr(value)
    text = text if "." in text else text.replace("e", ".0e")
    return {"inf": "INF", "-inf": "-INF", "nan": "NaN"}.get(text, text)


def _json_text(value: Any) -> str:
    """Return JSON without a backslash before a quote or a backslash, which DOT cannot hold."""
    text = json.dumps(value, ensure_ascii=False)
    text = re.sub(r'\\([\\"])', lambda match: f"\\u{ord(match[1]):04x}", text)
    return text if text.isprintable() else "".join(map(_printable, text))


def _printable(character: str) -> str:
    return (
        character
        if character.isprintable()
        else json.dumps(character)[1:-1].replace("\x7f", "\\u007f")
    )
