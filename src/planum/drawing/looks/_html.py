"""Graphviz's HTML-like labels: their text, and the cells of their tables."""

import html
import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from planum.drawing.looks._text import MAX_DEPTH, MarkupError, Names, with_names, without_entities
from planum.drawing.looks.model import Cell, Label, LabelTable, Line

Align = Literal["center", "left", "right"]
_TOKEN = re.compile(
    r"""(?s)<!--.*?(?:-->|\Z)
    | <(?P<end>/?)\s*+(?P<tag>[A-Za-z]++)(?P<rest>(?:[^<>"']|"[^"<]*+"|'[^'<]*+')*+)>
    | (?P<text>[^<]++) | (?P<stray><)""",
    re.X,
)
_ATTRIBUTE = re.compile(r"""(?<![\w-])([\w-]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')""")
_ALIGNS: dict[str, Align] = {"left": "left", "right": "right", "center": "center"}
_EMPTY = ("br", "hr", "vr", "img")
_UNDRAWN = ("i", "u", "o", "s", "sub", "sup", "img")
_TAGS = ("table", "tr", "td", "font", "b", *_EMPTY, *_UNDRAWN)


class _Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    children: list["_Element | str"]

    def all(self, tag: str) -> list["_Element"]:
        """Return the children with this tag, whose siblings may only be rules and spaces."""
        found = [x for x in self.children if not isinstance(x, str) and x.tag not in ("hr", "vr")]
        if any(x.tag != tag for x in found) or any(
            isinstance(x, str) and x.strip() for x in self.children
        ):
            raise MarkupError
        return found

    def number(self, key: str, default: int) -> int:
        text = self.attributes.get(key, "").strip()
        return int(text) if text.isdecimal() and len(text) < 6 else default


class HtmlLabel:
    """A parsed HTML-like label. `is_framed` says whether it is a table with a border."""

    def __init__(
        self,
        text: str,
        names: Names,
        color: Callable[[str], str | None],
        leave_out: Callable[[str], None],
    ) -> None:
        self._color, self._leave_out = color, leave_out
        self._steps = 1000 + 20 * len(text)  # a work limit for the cells' spans
        root = _tree(with_names(text, names, html.escape))
        self.content = self._content(root, "center")
        table = _lone_table(root)
        self.is_framed = table is not None and table.number("border", 1) > 0

    def _content(self, element: _Element, align: Align) -> Label | LabelTable:
        if (table := _lone_table(element)) is not None:
            return self._table(table)
        lines: list[Line] = []
        runs: list[tuple[str, bool]] = []

        def end_line(side: Align) -> None:
            text = re.sub(r"[ \t\r\n]+", " ", "".join(run for run, _ in runs)).strip(" ")
            bold = bool(text) and all(bold for run, bold in runs if run.strip())
            lines.append(Line(without_entities(text), side, bold))
            runs.clear()

        for item, bold in self._inline(element, False):
            if isinstance(item, str):
                runs.append((item, bold))
            else:
                end_line(_ALIGNS.get(item.attributes.get("align", "").lower(), align))
        if any(run.strip() for run, _ in runs):
            end_line(align)
        return Label(tuple(lines) if any(line.text for line in lines) else ())

    def _inline(self, element: _Element, bold: bool) -> Iterator[tuple[_Element | str, bool]]:
        """Yield the texts and the line breaks, each with whether it is bold."""
        for child in element.children:
            if isinstance(child, str) or child.tag == "br":
                yield child, bold
            elif child.tag in ("table", "tr", "td"):
                raise MarkupError
            else:
                if child.tag in _UNDRAWN:
                    self._leave_out(f"<{child.tag.upper()}>")
                elif "color" in child.attributes:
                    self._leave_out("<FONT COLOR>")
                yield from self._inline(child, bold or child.tag == "b")

    def _table(self, table: _Element) -> LabelTable:
        rows, cells = table.all("tr"), []
        free_from: dict[int, int] = {}  # by column, the first row that no cell above reaches
        border = table.number("cellborder", table.number("border", 1))
        ruled = any(not isinstance(x, str) and x.tag == "hr" for x in table.children)
        for row, tr in enumerate(rows):
            column = 0
            for td in tr.all("td"):
                down = min(max(td.number("rowspan", 1), 1), len(rows) - row)
                across = max(td.number("colspan", 1), 1)
                while free_from.get(column, 0) > row:
                    column += 1
                    self._steps -= 1
                self._steps -= across
                if self._steps < 0:
                    raise MarkupError
                free_from.update(dict.fromkeys(range(column, column + across), row + down))
                about = td.attributes
                align = _ALIGNS.get(about.get("balign", about.get("align", "")).lower(), "center")
                fill = self._color(about.get("bgcolor", table.attributes.get("bgcolor", "")))
                content = self._content(td, align)
                cells.append(Cell(content, row, column, down, across, about.get("port", ""), fill))
                ruled |= td.number("border", border) > 0
                column += across
        if not cells:
            raise MarkupError
        return LabelTable(tuple(cells), ruled)


def _lone_table(element: _Element) -> _Element | None:
    """Return the table that is all the content, perhaps inside tags that choose a font."""
    while True:
        children = [x for x in element.children if not isinstance(x, str) or x.strip()]
        if len(children) != 1 or isinstance(children[0], str):
            return None
        element = children[0]
        if element.tag == "table":
            return element


def _tree(text: str) -> _Element:
    stack = [_Element("", {}, [])]
    for token in _TOKEN.finditer(text):
        tag = (token["tag"] or "").lower()
        if token["stray"] or (tag and tag not in _TAGS) or len(stack) > 3 * MAX_DEPTH:
            raise MarkupError
        if token["text"]:
            stack[-1].children.append(token["text"])
        elif token["end"] and tag not in _EMPTY:
            if stack.pop().tag != tag:
                raise MarkupError
        elif tag and not token["end"]:
            found = _ATTRIBUTE.findall(token["rest"])
            element = _Element(tag, {k.lower(): without_entities(a or b) for k, a, b in found}, [])
            stack[-1].children.append(element)
            if tag not in _EMPTY and not token["rest"].endswith("/"):
                stack.append(element)
    if len(stack) > 1:
        raise MarkupError
    return stack[0]
