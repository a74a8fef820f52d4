"""Reading edge lists and CSV tables: one edge a row."""

import ast
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from planum.formats._adjacency import matrix_in_rows, matrix_in_text
from planum.formats._cells import BLANKS, Row, find_delimiter, lines_of, split_rows, weight_column
from planum.formats._data import Cells, keys_within_limit, notes_of, read_columns
from planum.formats._header import Layout, find_layout
from planum.formats._names import restored
from planum.formats._neighbours import (
    are_lists,
    guessed_lists,
    has_colons,
    is_sif,
    lists_graph,
    sif,
)
from planum.formats._released import is_spelled_as_released
from planum.formats._scanner import integer_pairs
from planum.formats._signs import (
    FORCE,
    SAMPLE_ROWS,
    names_its_ends,
    refuse_counts,
    refuse_foreign_lines,
    refuse_other_tables,
)
from planum.formats._table_labels import FORMULA, merged_numbers, unguarded, warn_of_accidents
from planum.formats.document import loads
from planum.formats.reading import INTEGER, Reading, Stored, build, fault, shown, typed
from planum.graph import FormatError, Graph
from planum.graph.headings import key_of, plain_ends

_SAMPLE = 2**15
_NOT_SQUARE = "this is no adjacency matrix: its numbers make no square, with or without labels"
_OTHER_READINGS = {
    format: f'this may be {what}: read that with format="{format}" (--format {format}); {FORCE}'
    for format, what in (
        ("matrix", "an adjacency matrix"),
        ("adjlist", "lists of neighbours"),
        ("sif", "Cytoscape's SIF"),
    )
}
_COLUMN_NUMBERS = (
    "the first may number the columns: settle it with header=True or False (--header, --no-header)"
)
_WEIGHT_ALONE = re.compile(r"\{'weight': [^,]*\}")
_NUMPY_SCALAR = re.compile(r"""(?<=[:,\[(] )np\.\w+\(('[^']*'|[^()]*)\)""")
_WITH_COMMA = re.compile(r"-?[0-9]+(?:,[0-9]+)?(?:[eE][-+]?[0-9]+)?")


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    """The text as what it looks like: a matrix, lists of neighbours, or else edges.

    What planum itself may have written is edges, with a warning if it looks like something else.
    """
    format, guesses = reading.format, list(reading.guesses)
    try:
        found = list(_guessed(text, reading))
    except FormatError as error:
        if (graph := _as_released(text, reading)) is None:
            raise
        doubt = str(error)
    else:
        plain = reading.format == format and not reading.facts.get("header")
        if plain or (graph := _as_released(text, reading)) is None:
            yield from found
            return
        doubt = _OTHER_READINGS.get(reading.format, _COLUMN_NUMBERS)
    reading.format, reading.guesses = format, guesses
    reading.facts.pop("labels", None)
    reading.facts["delimiter"] = BLANKS
    _note(Layout(0, None), graph.weights is not None, reading)
    reading.warn(f"each row is read as an edge, as planum writes them, but {doubt}")
    yield Stored(graph)


def _guessed(text: str, reading: Reading) -> Iterator[Stored]:
    if reading.forced:
        yield Stored(edge_list(text, reading))
        return
    body, delimiter, first_line = table_body(text, reading, reading.format != "edgelist")
    if has_colons(_sample(body)):
        yield from guessed_lists(text, reading)
        return
    graph = matrix_in_text(body, delimiter, first_line, reading)
    yield Stored(_rows_graph(body, delimiter, first_line, reading) if graph is None else graph)


def _as_released(text: str, reading: Reading) -> Graph | None:
    """The graph, if planum's first release could have written this very text for it."""
    if reading.header or reading.skip or reading.columns or reading.decimal == ",":
        return None
    if reading.delimiter not in (None, BLANKS):
        return None
    sample = _sample(text) or text
    if not is_spelled_as_released(sample) or find_delimiter(sample, False) != BLANKS:
        return None
    trial = Trial(header=False, delimiter=BLANKS)
    trial.format, trial.forced = "edgelist", True
    try:
        layout = find_layout(list(split_rows(sample, BLANKS, 1)), BLANKS, Trial())
        headed = layout.body and layout.names not in (["0", "1"], ["0", "1", "2"])
        if headed or not is_spelled_as_released(text):
            return None
        graph = edge_list(text, trial)
    except (FormatError, Doubt):
        return None
    return None if starts_with_counts(graph) else graph


def matrix(text: str, reading: Reading) -> Iterator[Stored]:
    if (graph := matrix_in_text(*table_body(text, reading, True), reading)) is None:
        raise FormatError(_NOT_SQUARE)
    yield Stored(graph)


def edge_list(text: str, reading: Reading, names: list[str] | None = None) -> Graph:
    """`names` are those that the format gives to its columns."""
    return _rows_graph(*table_body(text, reading, reading.format in ("csv", "tsv")), reading, names)


def graph_in_rows(rows: list[Row], reading: Reading) -> Graph:
    """Of the cells of a sheet."""
    wanted = reading.facts.pop("layout", None)
    reading.format = "matrix" if wanted == "matrix" else reading.format
    if not reading.forced and (graph := matrix_in_rows(rows, "\t", reading)) is not None:
        return graph
    if wanted == "matrix":
        raise FormatError(_NOT_SQUARE)
    return _listed([row for row in rows if row.cells], "\t", "", reading)


def _rows_graph(
    text: str, delimiter: str, line: int, reading: Reading, names: list[str] | None = None
) -> Graph:
    sample = _sample(text)
    reading.facts["delimiter"] = delimiter
    if not reading.delimiter:
        reading.guess("the delimiter")
    if not reading.forced and not _has_named_ends(sample, delimiter):
        refuse_foreign_lines(text, line)
    graph = _integers(text, sample, delimiter, reading, names) if len(text) > _SAMPLE else None
    if graph is None:
        rows = _without_comments(list(split_rows(text, delimiter, line)), reading)
        if not reading.forced and reading.header is None and is_sif(rows[:SAMPLE_ROWS]):
            reading.guess("it is SIF, since its second column holds kinds of interaction")
            return next(sif("\n" * (line - 1) + text, reading)).graph
        graph = _listed(rows, delimiter, sample, reading, names)
    unsettled = reading.format != "adjlist" and reading.header is None and not names
    if delimiter == BLANKS and unsettled and starts_with_counts(graph):
        reading.warn(
            f"the first row, {graph.edges[0]}, is read as an edge, but may count the nodes and "
            "edges: settle it with header=True or False (--header, --no-header)"
        )
    return graph


def _has_named_ends(sample: str, delimiter: str) -> bool:
    top = islice(lines_of(sample), 12)
    mark = None if delimiter == BLANKS else delimiter
    return any(
        plain_ends(list(map(key_of, line.split(mark, 50)))) for line in top if "def>" not in line
    )


def _listed(
    rows: list[Row], delimiter: str, sample: str, reading: Reading, names: list[str] | None = None
) -> Graph:
    if not rows:
        return Graph()
    headed = reading.header or (
        delimiter != BLANKS and plain_ends(list(map(key_of, rows[0].cells[:50])))
    )
    if not (reading.forced or headed) and are_lists(rows, reading):
        reading.guess("the rows are lists of neighbours, since each node has one")
        return lists_graph(rows, reading)
    layout = _layout(rows, delimiter, sample, reading, names)
    if not (reading.forced or layout.names) and reading.header is None:
        refuse_counts(rows[layout.body], rows[layout.body + 1 :], len(rows) - layout.body - 1)
    return _edges(rows, layout, delimiter, reading).graph


def _layout(
    rows: list[Row], delimiter: str, sample: str, reading: Reading, names: list[str] | None
) -> Layout:
    """The columns of the rows, if nothing speaks against their being edges."""
    if names and not reading.columns:
        layout = Layout(0, names[: max(len(row.cells) for row in rows)])
    else:
        layout = find_layout(rows, delimiter, reading)
    if not reading.forced:
        refuse_other_tables(rows[layout.body :], layout, delimiter, sample)
    unnamed = () if layout.names or reading.columns else rows[layout.body :]
    if wide := next((row for row in unnamed if len(row.cells) > 3), None):
        reading.warn(
            f"line {wide.line}: cells after the third are ignored, except as data; choose "
            "the columns with columns= (--columns)"
        )
    return layout


def _note(layout: Layout, weighted: bool, reading: Reading) -> None:
    names = layout.names or []
    places = {"source": layout.source, "target": layout.target}
    if weighted and layout.weight is not None:
        places["weight"] = layout.weight
    reading.facts["header"] = layout.names
    reading.facts["columns"] = {
        role: names[c] if names[c : c + 1] not in ([], [""]) else c + 1
        for role, c in places.items()
    }
    if reading.header is None and not names_its_ends(layout):
        reading.guess("the first row is " + ("a header" if names else "an edge, not a header"))
    if not reading.columns and not names_its_ends(layout):
        reading.guess(
            f"each row is an edge, between columns {layout.source + 1} and {layout.target + 1}"
        )
    if (
        not reading.columns
        and str(reading.facts["columns"].get("weight", "weight")).lower() != "weight"
    ):
        reading.guess(f"column {places['weight'] + 1} holds the weights")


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


def _edges(rows: list[Row], layout: Layout, delimiter: str, reading: Reading) -> Stored:
    names, source, target = layout.names, layout.source, layout.target
    rows = [row for row in rows[layout.body :] if row.cells != names]  # files joined end to end
    index: dict[str, int] = {}
    flat: list[int] = []
    widest = len(names) if names and delimiter == "," else None
    for line, cells, *_ in rows:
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
    data = (_data(columns, exact, delimiter, reading) or {}) | _attributes(rows, reading)
    _note(layout, weights is not None, reading)
    return restored(Stored(build(flat, typed(labels), weights, edge_data=data)), exact)


def _attributes(rows: list[Row], reading: Reading) -> dict[Any, list[Any]]:
    """The dicts that NetworkX writes after its edges, but for the weights."""
    dicts: dict[str, dict[Any, Any]] = {"": {}}
    for row in rows:
        if row.attributes not in dicts:
            found = dicts.setdefault(row.attributes, {})
            try:
                if not _WEIGHT_ALONE.fullmatch(row.attributes):
                    found |= ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", row.attributes))
            except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
                reading.warn(
                    f"line {row.line}: the attributes are dropped: not all are plain values"
                )
                return {}
    keys = (key for found in dicts.values() for key in found if key != "weight")
    return {
        key: [dicts[row.attributes].get(key) for row in rows]
        for key in keys_within_limit(keys, len(rows), reading)
    }


def _further_columns(
    layout: Layout, width: int, weighted: bool, rows: int, reading: Reading
) -> dict[str, int]:
    """The place of each column of data. One that gave the weights counts if its name says more."""
    names, found = layout.names or [], {}
    for c in range(layout.row_names, width - (names[-1:] == ["planum"])):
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
        for line, cells, *_ in rows:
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


def _integers(
    text: str, sample: str, delimiter: str, reading: Reading, names: list[str] | None
) -> Graph | None:
    """The fast path, for rows of two integers and other numbers. None if it does not apply."""
    try:
        rows = list(
            islice((r for r in split_rows(sample, delimiter, 1) if not r.hashed), SAMPLE_ROWS)
        )
        if not all(map(INTEGER.fullmatch, rows[-1].cells[:2] if rows else ())):
            return None
        trial = Trial(header=reading.header, columns=reading.columns)
        trial.forced = reading.forced
        layout = (
            _layout(rows, delimiter, sample, trial, names)
            if len(rows) > 20
            else Layout(0, None, -1)
        )
    except (FormatError, Doubt):
        return None
    if (layout.source, layout.target) != (0, 1) or not delimiter.isascii():
        return None
    line, cells, *_ = rows[layout.body]
    if len(cells) != len(layout.names or cells) or (reading.columns and len(cells) < 3):
        return None
    weighted = layout.weight is not None and layout.weight < len(cells)
    if weighted and (delimiter == ";" or reading.decimal == ","):
        return None
    data = text[_offset(text, line - 1) :].encode(errors="replace")
    ends = integer_pairs(data, ord(delimiter), len(cells))
    if ends is None:
        return None
    guessed = not (reading.forced or layout.names)
    if guessed and reading.header is None:
        refuse_counts(rows[layout.body], rows[layout.body + 1 :], len(ends) - 1)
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
    if guessed and weights is not None and weights.sum() == (2 * ends[:, 0] - ends[:, 1]).sum():
        return None  # as in the lists of neighbours of a cycle
    _note(layout, weights is not None, reading)
    return Graph(ends, weights=weights, edge_data=_data(texts, {}, delimiter, reading))
