"""Reading edge lists and CSV tables: one edge a row."""

import io
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from planum.formats._cells import BLANKS, Row, find_delimiter, split_rows, weight_column
from planum.formats._data import Cells, keys_within_limit, notes_of, read_columns
from planum.formats._header import Layout, find_layout
from planum.formats._names import restored
from planum.formats._scanner import integer_pairs
from planum.formats._table_labels import FORMULA, merged_numbers, unguarded, warn_of_accidents
from planum.formats.document import loads
from planum.formats.reading import INTEGER, Reading, Stored, build, fault, shown, typed
from planum.graph import FormatError, Graph

_SAMPLE = 2**15
_WITH_COMMA = re.compile(r"-?[0-9]+(?:,[0-9]+)?(?:[eE][-+]?[0-9]+)?")


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    text, delimiter, first_line = table_body(text, reading, reading.format != "edgelist")
    sample = _sample(text)
    graph = _integers(text, sample, delimiter, reading) if len(text) > _SAMPLE else None
    if graph is None:
        rows = _without_comments(list(split_rows(text, delimiter, first_line)), reading)
        graph = _edges(rows, delimiter, reading).graph if rows else Graph()
    if delimiter == BLANKS and reading.header is None and starts_with_counts(graph):
        reading.warn(
            f"the first row, {graph.edges[0]}, is read as an edge, but may count the nodes and "
            "edges: settle it with header=True or False (--header, --no-header)"
        )
    yield Stored(graph)


def table_body(text: str, reading: Reading, spreadsheet: bool) -> tuple[str, str, int]:
    """The text without the lines to skip, its delimiter, and the number of its first line."""
    first_line = 1 + reading.skip
    text = text[_offset(text, reading.skip) :]
    delimiter = reading.delimiter
    if declared := re.match(r'"?sep=([^"\n])"?\n', text):  # Excel's way to name it
        text, first_line = text[declared.end() :], first_line + 1
        delimiter = delimiter or declared[1]
    return text, delimiter or find_delimiter(_sample(text) or text, spreadsheet), first_line


def _sample(text: str) -> str:
    return text if len(text) <= _SAMPLE else text[: text.rfind("\n", 0, _SAMPLE) + 1]


def starts_with_counts(graph: Graph) -> bool:
    """Whether the first edge could be the line "NODES EDGES" that many programs put first."""
    if graph.m < 4 or graph.edges[0][1] != graph.m - 1:
        return False
    labels = [graph.nodes[v] for v in np.unique(graph.ends[1:]).tolist()]
    if not all(type(label) is int for label in labels):
        return False
    return graph.edges[0][0] in (max(labels), max(labels) + 1)


def _offset(text: str, lines: int) -> int:
    at = 0
    for _ in range(lines):
        if not (at := text.find("\n", at) + 1):
            return len(text)
    return at


def _without_comments(rows: list[Row], reading: Reading) -> list[Row]:
    """A row like "#python,#rust" is an edge, unless the table has numbers or is an edge list."""
    plain = [row for row in rows if not row.hashed]
    if len(plain) == len(rows) or reading.format == "edgelist":
        return plain
    if len(plain) > 1 and all(INTEGER.fullmatch(row.cells[0]) for row in plain[1:]):
        return plain
    first = next(row for row in rows if row.hashed)
    if first is not rows[0] or not re.fullmatch(r"(?i).(source|from|src)", first.cells[0]):
        reading.warn(
            f"line {first.line}: {shown(first.cells[0])} is read as a cell; a comment needs a "
            "space after its mark"
        )
    return rows


def _edges(rows: list[Row], delimiter: str, reading: Reading) -> Stored:
    layout = find_layout(rows, delimiter, reading)
    names, source, target = layout.names, layout.source, layout.target
    rows = [row for row in rows[layout.body :] if row.cells != names]  # files joined end to end
    index: dict[str, int] = {}
    flat: list[int] = []
    widest = len(names) if names and delimiter == "," else None
    for line, cells, _ in rows:
        if len(cells) <= max(source, target) or not (cells[source] and cells[target]):
            hint = "; pass over a title with skip= (--skip)" if not flat and not names else ""
            raise fault(line, f"an edge needs two nodes, but the row is {shown(cells)}{hint}")
        if widest and len(cells) > widest:
            raise fault(
                line,
                f"the row has {len(cells)} cells and the header {widest}: a cell that holds a "
                "comma needs quotes",
            )
        flat += (
            index.setdefault(cells[source], len(index)),
            index.setdefault(cells[target], len(index)),
        )
    labels = list(index) if delimiter == BLANKS else unguarded(list(index))
    if not (reading.verbatim or (names and names[-1] == "planum")):
        labels, flat = merged_numbers(labels, flat)
        warn_of_accidents(labels, reading)
    weights = None
    if layout.weight is not None:
        if reading.columns and rows and all(len(row.cells) <= layout.weight for row in rows):
            raise fault(rows[0].line, f"no row has a weight in column {layout.weight + 1}")
        weights = weight_column(rows, layout.weight, delimiter, reading)
    exact, cells_of = _exact_labels(rows, names), [row.cells for row in rows]
    width = max(map(len, [names or [], *cells_of]))
    columns: dict[str, Cells] = {
        name: [row[c] or None if c < len(row) else None for row in cells_of]
        for name, c in _further_columns(
            layout, width, weights is not None, len(rows), reading
        ).items()
    }
    data = _data(columns, exact, delimiter, reading)
    return restored(Stored(build(flat, typed(labels), weights, edge_data=data)), exact)


def _further_columns(
    layout: Layout, width: int, weighted: bool, rows: int, reading: Reading
) -> dict[str, int]:
    """The place of each column of data. One that gave the weights counts if its name says more."""
    names, found = layout.names or [], {}
    for c in range(width - (names[-1:] == ["planum"])):
        name = unguarded([names[c]])[0] if c < len(names) and names[c] else ""
        plain_weights = weighted and c == layout.weight and name.lower() in ("", "weight")
        if c not in (layout.source, layout.target) and not plain_weights:
            found[name if name and name not in found else f"{name or 'column'}{c + 1}"] = c
    return {name: found[name] for name in keys_within_limit(found, rows, reading)}


def _data(
    columns: dict[str, Cells], exact: dict[str, Any], delimiter: str, reading: Reading
) -> dict[Any, list[Any]] | None:
    """Without the apostrophes that guard formulas, and with points for decimal commas."""
    notes = notes_of(exact, "edge")
    for name, cells in columns.items():
        plain = {
            cell: cell[1:] if cell[0] == "'" and FORMULA.match(cell) else cell
            for cell in set(cells)
            if cell is not None
        }
        commas = reading.decimal == "," or (delimiter == ";" and reading.decimal is None)
        if commas and name not in notes and all(map(_WITH_COMMA.fullmatch, plain)):
            plain = {cell: cell.replace(",", ".") for cell in plain}
        columns[name] = [cell and plain[cell] for cell in cells]
    return read_columns(columns, notes) or None


def _exact_labels(rows: list[Row], names: list[str] | None) -> dict[str, Any]:
    """A CSV file has no comments, so what `_names` describes stands in a last column."""
    exact: dict[str, Any] = {}
    if names and names[-1] == "planum":
        for line, cells, _ in rows:
            if len(cells) == len(names) and cells[-1].startswith("{"):
                try:
                    exact |= loads(cells[-1])
                except FormatError:
                    raise fault(line, 'the cell under "planum" is not JSON') from None
    return exact


class Doubt(Exception):
    """The sample of a table gave a warning, which only the whole table can confirm."""


class Trial(Reading):
    def warn(self, message: str) -> None:
        raise Doubt


def _integers(text: str, sample: str, delimiter: str, reading: Reading) -> Graph | None:
    """The fast path, for rows of two integers and other numbers. None if it does not apply."""
    try:
        rows = [row for row in split_rows(sample, delimiter, 1) if not row.hashed]
        trial = Trial(header=reading.header, columns=reading.columns)
        layout = find_layout(rows, delimiter, trial) if len(rows) > 20 else Layout(0, None, -1)
    except (FormatError, Doubt):
        return None
    if (layout.source, layout.target) != (0, 1) or not delimiter.isascii():
        return None
    line, cells, _ = rows[layout.body]
    if len(cells) != len(layout.names or cells) or (reading.columns and len(cells) < 3):
        return None
    weighted = layout.weight is not None and layout.weight < len(cells)
    if weighted and (delimiter == ";" or reading.decimal == ","):
        return None
    data = text[_offset(text, line - 1) :].encode(errors="replace")
    ends = integer_pairs(data, ord(delimiter), len(cells))
    if ends is None:
        return None
    mark = None if delimiter == BLANKS else delimiter
    further = _further_columns(layout, len(cells), weighted, len(ends), reading)

    def column(c: int | None, kind: type) -> Any:
        return np.loadtxt(io.BytesIO(data), kind, delimiter=mark, usecols=c)

    try:
        weights = column(layout.weight, float) if weighted else None
        texts: dict[str, Cells] = {
            name: list(map(str.strip, column(c, object))) for name, c in further.items()
        }
    except ValueError:
        return None
    return Graph(ends, weights=weights, edge_data=_data(texts, {}, delimiter, reading))
