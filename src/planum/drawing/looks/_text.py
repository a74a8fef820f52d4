"""The labels of DOT that are not HTML: text with escapes, and records."""

import html
import re
from collections.abc import Callable, Mapping
from html.entities import html5

from planum.drawing.looks.model import Cell, Label, LabelTable, Line

MAX_DEPTH = 30  # of tables in tables
Names = Mapping[str, str]  # the values of \N, \G, \E, \T and \H, by letter
_ESCAPE = re.compile(r"(?s)\\(.)")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|(\w{1,32}));")
_PIECE = re.compile(r"(?s)\\.|\n|[^\\\n]+")
_RECORD_PIECE = re.compile(r"(?s)\\.|[{}|<>]|[^\\{}|<>]+")
_LINE_ENDS: dict[str, Line] = {
    "\n": Line(""),
    "\\n": Line(""),
    "\\l": Line("", "left"),
    "\\r": Line("", "right"),
}


class MarkupError(Exception):
    """The label is malformed, and is to be shown as plain text."""


def with_names(text: str, names: Names, quote: Callable[[str], str] = str) -> str:
    if "\\" not in text:
        return text
    return _ESCAPE.sub(lambda pair: quote(names[pair[1]]) if pair[1] in names else pair[0], text)


def without_entities(text: str) -> str:
    def character(entity: re.Match[str]) -> str:
        return html5.get(entity[1] + ";", entity[0]) if entity[1] else html.unescape(entity[0])

    return _ENTITY.sub(character, text) if "&" in text else text


def verbatim(text: str) -> Label:
    """Return the label of a text that has no escapes."""
    return Label(tuple(Line(line.strip()) for line in text.strip().splitlines()))


def escaped_label(text: str, names: Names) -> Label:
    """Return the label of a text with escapes. An escape that ends a line also aligns it."""
    lines: list[Line] = []
    pieces: list[str] = []
    for piece in _PIECE.findall(with_names(text, names)):
        if piece in _LINE_ENDS:
            lines.append(_LINE_ENDS[piece]._replace(text=without_entities("".join(pieces))))
            pieces = []
        else:
            pieces.append(piece.removeprefix("\\"))
    if pieces:
        lines.append(Line(without_entities("".join(pieces))))
    return Label(tuple(lines) if any(line.text.strip() for line in lines) else ())


class _RecordField:
    """One field of a record, while it is read."""

    def __init__(self) -> None:
        self.text: list[str] = []
        self.port: list[str] = []
        self.table: LabelTable | None = None

    def cell(self, place: int, across: bool, names: Names) -> Cell:
        text = re.sub(r"(\\.)| +", lambda found: found[1] or " ", "".join(self.text))
        if self.table is not None and text.strip():
            raise MarkupError
        lines = escaped_label(text.strip(" "), names).lines
        row, column = (0, place) if across else (place, 0)
        return Cell(self.table or Label(lines), row, column, port="".join(self.port).strip())


def record(text: str, names: Names, across: bool) -> Label | LabelTable:
    """Return a record's fields: horizontal if `across`, and flipped by each pair of braces."""

    def table(fields: list[_RecordField], depth: int) -> LabelTable:
        is_horizontal = across == (depth % 2 == 0)
        return LabelTable(
            tuple(each.cell(place, is_horizontal, names) for place, each in enumerate(fields))
        )

    levels, in_port = [[_RecordField()]], False
    for piece in _RECORD_PIECE.findall(text):
        field = levels[-1][-1]
        if piece in ("<", ">"):
            if in_port != (piece == ">"):
                raise MarkupError
            in_port = not in_port
        elif piece not in ("{", "|", "}"):
            piece = re.sub(r"[\t\n]", " ", piece)
            (field.port if in_port else field.text).append(piece)
        elif in_port:
            raise MarkupError
        elif piece == "|":
            levels[-1].append(_RecordField())
        elif piece == "{" and field.table is None and len(levels) < MAX_DEPTH:
            levels.append([_RecordField()])
        elif piece == "}" and len(levels) > 1:
            fields = levels.pop()
            levels[-1][-1].table = table(fields, len(levels))
        else:
            raise MarkupError
    if in_port or len(levels) > 1:
        raise MarkupError
    content: Label | LabelTable = table(levels[0], 0)
    while isinstance(content, LabelTable) and len(content.cells) == 1 and not content.cells[0].port:
        content = content.cells[0].content
    return content


def flattened(content: Label | LabelTable) -> Label:
    """Return a table as plain text, with a line for each row."""
    if isinstance(content, Label):
        return content
    rows: dict[int, list[Label]] = {}
    for cell in content.cells:
        rows.setdefault(cell.row, []).append(flattened(cell.content))
    lines: list[Line] = []
    for labels in rows.values():
        inside = [line for label in labels for line in label.lines]
        if len(labels) > 1 and inside:
            inside = [Line(" ".join(line.text for line in inside))]
        lines += inside
    return Label(tuple(lines))
