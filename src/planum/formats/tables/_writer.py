"""Writing edge lists and CSV tables."""

import json
import re
from typing import Any

import numpy as np

from planum.core.errors import warn
from planum.formats._data import (
    ColumnSyntax,
    WrittenColumn,
    joined_notes,
    looks_right,
    warn_of_strange,
    written_fields,
)
from planum.formats._names import UNSAFE, UNSAFE_IN_A_LINE, names_of, weight_texts
from planum.formats.catalog import stream_format, text_format
from planum.formats.reading import INTEGER
from planum.formats.tables._options import FORMULA, TableOptions
from planum.formats.tables._sample import BLANKS, Dialect, Sample
from planum.formats.tables.plan import sniff
from planum.graph import FormatError, Graph, as_graph
from planum.graph.cells import accidents, says_directed, whole_numbers
from planum.graph.ends import choose_columns
from planum.graph.headings import key_of
from planum.maps import Map

_BARE = re.compile(r"""(?:-?\w|[$&+@^])[^\s"#,;|{}]*(?<!:)""")  # others take quotes for letters
_BARE_CELL = re.compile(r"""[^\s,;|"#%/{]+(?: [^\s,;|"#%/{]+)*""")
_SYNTAX = ColumnSyntax(UNSAFE + r"|\A\s|\s\Z|\A\Z", looks_right)  # the reader strips its cells


def edgelist(thing: Graph | Map) -> bytes:
    return "".join(_rows_and_comment(thing)).encode()


def ncol(thing: Graph | Map) -> bytes:
    """Return igraph's edge list, which has neither comments nor quotes."""
    text, comment = _rows_and_comment(thing)
    if comment.endswith(" {}\n") and '"' not in text and _are_safe(text.split()):
        return text.encode()  # the extension says as much as the comment
    if comment or '"' in text:
        warn(
            "these labels need quotes or a closing comment, which igraph does not read: use GraphML"
        )
    return (text + comment).encode()


def _rows_and_comment(thing: Graph | Map) -> tuple[str, str]:
    graph = _all_on_edges(thing, "an edge list")
    names = names_of(graph, UNSAFE_IN_A_LINE)
    words = [text if _BARE.fullmatch(text) else _quoted(text) for text in names.texts]
    rows = zip(graph.ends.tolist(), weight_texts(graph, " {}"), strict=True)
    text = "".join([f"{words[u]} {words[v]}{weight}\n" for (u, v), weight in rows])
    clear = _is_unmistakable(text) and _are_safe(names.texts)
    return text, names.trailer("edgelist", always=not clear)


def csv(thing: Graph | Map, delimiter: str = ",") -> bytes:
    graph = _all_on_edges(thing, "a table")
    texts, exact = names_of(graph)
    cells = list(map(_cell, texts))
    own = ["source", "target", "weight"][: 2 if graph.weights is None else 3]
    strange: list[Any] = []
    fields, notes = written_fields(
        graph.edge_data, _SYNTAX, ["source", "target", "weight", "planum"], (), strange
    )
    warn_of_strange(strange)
    keys = [*own, *(field.key for field in fields)]
    header = delimiter.join(map(_cell, keys))
    ends = graph.ends.tolist()
    weights = weight_texts(graph, delimiter + "{}")
    rows = [f"{cells[u]}{delimiter}{cells[v]}{w}" for (u, v), w in zip(ends, weights, strict=True)]
    for _, kind, column in fields:
        spell = _cell if kind in ("str", "text", "json") else str
        rows = [
            row + delimiter + ("" if cell is None else spell(cell))
            for row, cell in zip(rows, column, strict=True)
        ]
    if (
        exact
        or notes
        or header in rows
        or not _are_safe(texts)
        or not _has_plain_columns(keys, len(own), fields)
    ):
        header += delimiter + "planum"
        for e, pair in enumerate(ends):
            table = {key: exact[key] for v in pair if (key := texts[v].strip()) in exact}
            table |= {} if e else joined_notes({}, notes)
            rows[e] += delimiter + (_quoted(json.dumps(table)) if table else "")
    return "\n".join((header, *rows, "")).encode()


def _has_plain_columns(keys: list[str], own: int, fields: list[WrittenColumn]) -> bool:
    """Return whether the reader, unaided, takes no data for the weights or the direction."""
    choice = choose_columns(keys, len(keys), lambda c: ["1"])
    says = any(
        key_of(key) == "type" and says_directed(cells[:1] and cells[0]) for key, _, cells in fields
    )
    return choice.weight == (2 if own == 3 else None) and not says


def tsv(thing: Graph | Map) -> bytes:
    return csv(thing, "\t")


def _all_on_edges(thing: Graph | Map, what: str) -> Graph:
    graph = as_graph(thing)
    if len(isolated := np.flatnonzero(graph.degrees() == 0)):
        raise FormatError(
            f"{what} cannot hold the isolated node {graph.nodes[isolated[0]]!r}: use GraphML, "
            "GML, DOT or JSON, or `planum convert --drop-isolated`"
        )
    return graph


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _cell(text: str) -> str:
    if FORMULA.match(text) and not INTEGER.fullmatch(text):
        text = "'" + text
    return text if _BARE_CELL.fullmatch(text) else _quoted(text)


def _are_safe(names: list[str]) -> bool:
    """Return whether the reader takes these names unchanged, and without a warning."""
    names = [name.strip() for name in names]
    return not accidents(names) and whole_numbers(names) is None


def _is_unmistakable(text: str) -> bool:
    """Return whether the reader, unaided, takes each row for an edge, without a doubt."""
    if not text or stream_format("", text[:4096]) or text_format("", text) != "edgelist":
        return False
    try:
        plan = sniff(Sample(text), TableOptions())
    except FormatError:
        return False
    return plan.is_plain and plan.dialect == Dialect(BLANKS) and not plan.doubts
