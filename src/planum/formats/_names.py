"""Labels as text, and back.

A text format gives each node a name. Where reading the name would not give the label back (a tuple,
the text "1", a control character), a comment on the file's last line gives the exact label. Other
programs ignore that comment and see the names.
"""

import json
import re
from typing import Any, NamedTuple

from planum.core.errors import warn
from planum.formats.catalog import WRITABLE
from planum.formats.reading import Stored, shown, typed
from planum.formats.saved.document import decode_label, encode_label, loads
from planum.graph import FormatError, Graph, assemble, node_labels, parts_of
from planum.maps import trusted_map

_NEVER = r"\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u2028\u2029\ufeff\ufffe\uffff"
UNSAFE = f"[{_NEVER}]"
UNSAFE_IN_A_LINE = rf"[\t\n{_NEVER}]"
_TRAILER = re.compile(r"(?:#|//|<!--) planum (\w+) labels: (\{.*\})(?: -->)?")


class Names(NamedTuple):
    texts: list[str]
    exact: dict[str, Any]  # stripped name -> label as JSON, where the name does not say it

    def noting(self, notes: dict[str, Any]) -> "Names":
        """Return these names with the notes on columns that `_data` describes."""
        return Names(self.texts, self.exact | notes)

    def trailer(self, format: str, comment: str = "# {}", always: bool = False) -> str:
        if not self.exact and not always:
            return ""
        table = json.dumps(self.exact).replace("--", "-\\u002d")  # XML comments forbid "--"
        return comment.format(f"planum {format} labels: {table}") + "\n"


def names_of(graph: Graph, unsafe: str = UNSAFE) -> Names:
    """Return a name for each node, distinct even when stripped, with no match of `unsafe`."""
    escape = re.compile(unsafe).sub
    texts, taken = [], dict[str, int]()
    for v, label in enumerate(graph.nodes):
        text = escape(lambda match: f"%{ord(match[0]):02X}", str(label))
        while not text.strip() or text.strip() in taken:
            text = f"{text.strip()} ({v})".lstrip()
        taken[text.strip()] = v
        texts.append(text)
    exact, lost = {}, []
    for label, key, plain in zip(graph.nodes, taken, typed(list(taken)), strict=True):
        if type(label) is not type(plain) or label != plain:
            try:
                exact[key] = encode_label(label)
            except FormatError:
                lost.append(label)
    if lost:
        warn(f"labels such as {shown(lost[0])} are written as text, and will be read as text")
    return Names(texts, exact)


def trailer_of(text: str) -> tuple[str | None, dict[str, Any]]:
    """Return the format and the exact labels in the last line, if it is such a comment."""
    end = len(text) - len(text[-999:]) + len(text[-999:].rstrip())
    match = _TRAILER.fullmatch(text, text.rfind("\n", 0, end) + 1, end)
    return (match[1], loads(match[2])) if match and match[1] in WRITABLE else (None, {})


def restored(stored: Stored, exact: dict[str, Any]) -> Stored:
    if not exact.keys() - {""}:
        return stored
    graph, embedding = stored[:2]
    try:
        labels = [
            decode_label(exact[key]) if (key := str(name).strip()) in exact else name
            for name in graph.nodes
        ]
        graph = assemble(parts_of(graph)._replace(nodes=node_labels(labels)))
    except RecursionError:
        raise FormatError("a label is nested too deeply") from None
    return Stored(graph, embedding and (lambda: trusted_map(graph, embedding().succ)))


def number_text(value: float) -> str:
    """Return the shortest text that reads back as `value`; for GML, with a point unless int32."""
    if value.is_integer() and abs(value) < 2**31:
        return str(int(value))
    text = repr(value)
    return text if "." in text else text.replace("e", ".0e")


def weight_texts(graph: Graph, template: str) -> list[str]:
    """Return each weight put into `template`; empty strings for a graph without weights."""
    if graph.weights is None:
        return [""] * graph.m
    return [template.format(number_text(weight)) for weight in graph.weights.tolist()]


def point_texts(graph: Graph) -> list[list[str]]:
    if graph.positions is None:
        return [[]] * graph.n
    return [list(map(number_text, point)) for point in graph.positions.tolist()]
