"""GUESS's GDF, as Gephi writes it: a table of nodes and one of edges, with typed columns."""

import re
from collections.abc import Iterator
from typing import Any

from planum.formats._data import compacted, guessed_kind, keys_within_limit, of_kind
from planum.formats._lines import lines_of
from planum.formats.reading import Reading, Stored, build, fault, shown

_SECTION = re.compile(r"(?i)\s*(node|edge)def>")
# A quote closes a cell only before a comma, since writers leave those inside it as they are.
_CELL = re.compile(r"""[ \t]*+(?:(["'])((?:\1\1|\\\1|.)*?)\1[ \t]*+|([^,]*+))(,|$)""")
_COMMA = re.compile(r""",(?![^(]*\))""")  # not that of DECIMAL(5,2)
_DEFINITION = re.compile(
    r"(?i)\s*(.*?)(?:\s+(varchar|string|text|bool|(?:tiny|small|big)?int|long|float|double|decimal)"
    r"\w*(?:\s*\(.*?\))?)?(?:\s+default\s+(.*?))?\s*"
)


class _GdfTable:
    def __init__(self, header: str) -> None:
        found = (_DEFINITION.fullmatch(text) for text in _COMMA.split(header.rstrip(", ")))
        self.definitions = [match.groups("") for match in found if match]
        self.rows: list[list[str]] = []

    def add(self, content: str, line: int, ends: int) -> None:
        cells = []
        for match in _CELL.finditer(content):
            quote, quoted, bare, comma = match.groups()
            cells.append(re.sub(rf"[\\{quote}]{quote}", quote, quoted) if quote else bare.strip())
            if not comma:
                break
        if any(cells[len(self.definitions) :]):
            count = len(self.definitions)
            raise fault(line, f"the row has {len(cells)} cells and its header {count}")
        if len(cells) < ends or "" in cells[:ends]:
            raise fault(line, f"the row {shown(content)} lacks the name of a node")
        self.rows.append(cells)

    def columns(self, ends: int, size: int, reading: Reading) -> dict[str, Any]:
        """Return the columns after the first `ends`, padded with None to `size` rows."""
        about = {name.strip("'\""): c for c, (name, *_) in enumerate(self.definitions) if c >= ends}
        columns = {}
        for name in keys_within_limit(about, size, reading):
            c = about[name]
            _, type, default = (text.strip("'\"") for text in self.definitions[c])
            cells = [(row[c] if c < len(row) else "") or default or None for row in self.rows]
            cells += [None] * (size - len(cells))
            if any(cells):
                columns[name] = cells, _kind(type.lower()) or guessed_kind(cells)
        return columns


def _kind(type: str) -> str:
    if type in ("varchar", "string", "text", "bool", ""):
        return "bool" if type == "bool" else type and "str"
    return "int" if type.endswith(("int", "long")) else "float"


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    tables: dict[str, _GdfTable] = {}
    index: dict[str, int] = {}
    section = ""
    for line, content in enumerate(lines_of(text), 1):
        if start := _SECTION.match(content):
            if (section := start[1].lower()) in tables:
                raise fault(line, f"there is a second {section}def>")
            tables[section] = _GdfTable(content[start.end() :])
        elif section and content.strip():
            tables[section].add(content, line, 1 if section == "node" else 2)
            name = tables[section].rows[-1][0]
            if section == "node" and name in index:
                raise fault(line, f"two nodes have the name {shown(name)}")
            index |= {name: len(index)} if section == "node" else {}
        elif content.strip() and not content.lstrip().startswith("#"):
            raise fault(line, "expected nodedef> or edgedef>")
    nodes, edges = (tables.get(name, _GdfTable("")) for name in ("node", "edge"))
    flat = [index.setdefault(name, len(index)) for row in edges.rows for name in row[:2]]
    node_cells = nodes.columns(1, len(index), reading)
    edge_cells = edges.columns(2, len(edges.rows), reading)

    def cells(columns: dict[str, Any], word: str, size: int) -> tuple[str, list[Any]]:
        name = next((name for name in columns if name.lower() == word), "")
        return name, columns[name][0] if name else [None] * size

    label, names = cells(node_cells, "label", len(index))
    axes, coordinates = zip(*(cells(node_cells, axis, len(index)) for axis in "xy"), strict=True)
    positions, placed = reading.positions(list(zip(*coordinates, strict=True)))
    weight, given = cells(edge_cells, "weight", len(edges.rows))
    weights = reading.weights(given)
    direction, said = cells(edge_cells, "directed", len(edges.rows))
    arcs = {value is True for value in of_kind(said, "bool")}
    used = [label, *axes[: 2 * bool(positions or placed)]]
    node_data = {k: compacted(of_kind(*x)) for k, x in node_cells.items() if k not in used}
    used = [weight] * (weights is not None) + [direction] * (len(arcs) < 2)
    edge_data = {k: compacted(of_kind(*x)) for k, x in edge_cells.items() if k not in used}
    if tables:
        labels = reading.labels(names, list(index))
        data = {"node_data": {**placed, **node_data}, "edge_data": edge_data}
        yield Stored(build(flat, labels, weights, positions, **data, directed=arcs == {True}))
