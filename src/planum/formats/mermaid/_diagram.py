"""What Mermaid's two grammars share: the text being read, labels, classes, and the graph."""

import re
from typing import Any

from planum.formats._data import compacted
from planum.formats.markup._dot import escaped
from planum.formats.mermaid._css import Attributes, css_attributes, merged
from planum.formats.reading import MAX_DEPTH, Reading, build, fault, shown, typed, unescaped
from planum.graph import FormatError, Graph, GroupPath, Markup, group_cells, with_markup

# Blanks, comments, directives, and the texts for screen readers.
_BETWEEN = re.compile(
    r"(?:[\s;]|%%\{(?:[^%]|%(?!%))*+%%|%%.*|accDescr\s*+\{[^}]*+\}|acc(?:Title|Descr)\s*+:.*)*+"
)
_END = re.compile(r"[ \t]*+(?=[;\n]|%%|\Z)")
_REST = re.compile(r".*")
_STYLING = re.compile(
    r"(classDef|class|style)[ \t]++([^\s,;]++(?:[ \t]*+,[ \t]*+[^\s,;]++)*+)"
    r"[ \t]++(?![-=~&])([^;\n]*+)"
)
_CLICK = re.compile(r'click[ \t]++(?![-=~&])([^\s;]++)[ \t]++((?:"[^"\n]*+"|[^;\n])*+)')
_DIRECTION = re.compile(r"direction[ \t]++(TB|TD|BT|LR|RL)\b")
_BREAK = re.compile(r"(?i)<br\s*+/?>|\\n|</(?:p|div|li|h[1-6])>")
_TAG = re.compile(
    r"(?i)</?(?:[abipsu]|em|strong|code|span|div|font|small|big|sub|sup|img|ul|li|h[1-6r]|center)"
    r"(?:\s[^<>]*+)?/?>|\bfa[bklrs]?:fa-[\w-]++"
)
_EMPHASIS = re.compile(r"(\*\*?+)([^*]++)\1|(?<!\w)(__?+)([^_]++)\3(?!\w)")


class DiagramText:
    """The text of one diagram, and the parser's position in it."""

    def __init__(self, text: str, first_line: int) -> None:
        self.text, self.first_line, self.at = text.replace("\xa0", " "), first_line, 0

    def line(self, at: int | None = None) -> int:
        return self.first_line + self.text.count("\n", 0, self.at if at is None else at)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def require(self, pattern: re.Pattern[str], what: str) -> re.Match[str]:
        if found := self.take(pattern):
            return found
        raise self.expected(what)

    def expected(self, what: str) -> FormatError:
        rest = self.require(_REST, "")[0].strip()
        return fault(
            self.line(), f"expected {what}, not {shown(rest) if rest else 'the end of the line'}"
        )

    def next_statement(self) -> bool:
        self.take(_BETWEEN)
        return self.at < len(self.text)

    def end_statement(self, what: str = "the end of the statement") -> None:
        self.require(_END, what)


def label_of(text: str) -> str:
    """Return the label of DOT that shows this text of Mermaid."""
    text = text.strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1]
    if len(text) > 1 and text[0] == text[-1] == "`":
        text = _EMPHASIS.sub(lambda found: found[2] or found[4], text[1:-1])
    text = _TAG.sub("", _BREAK.sub("\n", text))
    text = "\n".join(line.strip() for line in text.strip().split("\n"))
    text = unescaped(re.sub(r"(?<!&)#(?:([0-9]++)|([a-zA-Z]\w*+));", _entity, text))
    return re.sub(r"&(?=#?\w++;)", "&amp;", text.replace("\\", "\\\\"))


def _entity(found: re.Match[str]) -> str:
    entity = f"&#{found[1]};" if found[1] else f"&{found[2]};"
    return found[0] if unescaped(entity) == entity else entity


class MermaidDiagram:
    """Nodes, edges and groups, with the attributes of DOT. Nodes and groups share their names."""

    def __init__(self, source: DiagramText, reading: Reading) -> None:
        self.source, self.reading = source, reading
        self.attributes: Attributes = {}
        self.nodes: dict[str, Attributes] = {}
        self.groups: dict[str, Attributes] = {}
        self.ends: list[str] = []
        self.edges: list[Attributes] = []
        self.parent: dict[str, str] = {}
        # The groups that are open: each one's name, where it opened, and the names in it.
        self.open: list[tuple[str, int, list[str]]] = []
        self.class_looks: dict[str, Attributes] = {}
        self.classes: dict[str, dict[str, None]] = {}
        self.own_looks: dict[str, Attributes] = {}

    def mention(self, name: str) -> Attributes:
        """Return the attributes of a node, which is made if it is new."""
        if self.open:
            self.open[-1][2].append(name)
        return self.nodes.setdefault(name, {})

    def link(self, tail: str, head: str, attributes: Attributes) -> None:
        self.ends += tail, head
        self.edges.append(attributes)

    def open_group(self, name: str) -> Attributes:
        if len(self.open) >= MAX_DEPTH:
            raise self.too_deep()
        self.mention(name)
        self.open.append((name, self.source.at, []))
        return self.groups.setdefault(name, {})

    def close_group(self, mark: str) -> None:
        """Close the innermost group. A node belongs to the first closed group that mentions it."""
        if not self.open:
            raise fault(self.source.line(), f"this {mark} closes nothing")
        name, _, members = self.open.pop()
        for member in members:
            if member != name:
                self.parent.setdefault(member, name)

    def too_deep(self) -> FormatError:
        problem = f"groups hold each other, or are nested deeper than the limit of {MAX_DEPTH}"
        return fault(self.source.line(), problem)

    def add_class(self, name: str, classes: str) -> None:
        self.classes.setdefault(name, {}).update(dict.fromkeys(_names(classes)))

    def shared_statement(self) -> bool:
        """Read a statement that both grammars have, if one is next."""
        if found := self.source.take(_DIRECTION):
            way = found[1].replace("TD", "TB")
            if self.open:
                self.groups[self.open[-1][0]]["direction"] = way
            else:
                self.attributes["rankdir"] = way
        elif found := self.source.take(_STYLING):
            looks = css_attributes(found[3])
            for name in _names(found[2]):
                if found[1] == "class":
                    self.add_class(name, found[3][:1000])
                else:
                    table = self.own_looks if found[1] == "style" else self.class_looks
                    table[name] = merged(table.get(name, {}), looks)
        elif found := self.source.take(_CLICK):
            texts = re.findall(r'"([^"]*+)"', re.sub(r"\Acall\s[^)]*+", "", found[2]))
            keys = ("URL", "tooltip") if re.match(r'"|href\s', found[2]) else ("tooltip",)
            given = {
                key: text.replace("\\", "\\\\") for key, text in zip(keys, texts, strict=False)
            }
            self.own_looks[found[1]] = self.own_looks.get(found[1], {}) | given
        return found is not None

    def styled(self, name: str, attributes: Attributes, *first: str) -> Attributes:
        for each in (*first, *self.classes.get(name, ())):
            attributes = merged(attributes, self.class_looks.get(each, {}))
        return merged(attributes, self.own_looks.get(name, {}))

    def path(self, name: str) -> GroupPath:
        """Return the groups around a node or a group."""
        path: list[str] = []
        while name in self.parent:
            path.append(name := self.parent[name])
            if len(path) > MAX_DEPTH:
                raise self.too_deep()
        return tuple(reversed(path))

    def graph(self) -> Graph:
        """Return the graph. An empty group is a node; so is one with an edge, inside itself."""
        if self.open:
            name, at, _ = self.open[-1]
            raise fault(self.source.line(at), f"{shown(name)} is never closed")
        filled, linked = set(self.parent.values()), set(self.ends)
        names = [name for name in self.nodes if name not in filled or name in linked]
        paths = [self.path(name) + (name,) * (name in filled) for name in names]
        groups = {
            (*self.path(name), name): self.styled(name, {"label": escaped(name)} | about)
            for name, about in self.groups.items()
            if name in filled
        }
        rows = [
            self.styled(x, {"shape": "box"} | self.nodes[x] | self.groups.get(x, {}), "default")
            for x in names
        ]
        blank = {name: "" for name, row in zip(names, rows, strict=True) if row.get("label") == ""}
        for name, row in zip(names, rows, strict=True):
            row.pop("direction", None)
            if row.get("label") == name:
                del row["label"]
        node_data = _columns(rows) | ({"group": group_cells(paths)} if groups else {})
        number = {name: v for v, name in enumerate(names)}
        flat = [number[name] for name in self.ends]
        graph = build(
            flat, typed(names), node_data=node_data, edge_data=_columns(self.edges), directed=True
        )
        markup = Markup("dot", "", self.attributes, "group" * bool(groups), groups, labels=blank)
        return with_markup(graph, markup)


def _names(listed: str) -> list[str]:
    return listed.replace(",", " ").split()


def _columns(rows: list[Attributes]) -> dict[str, Any]:
    kinds = {"minlen": int, "peripheries": int, "penwidth": float}
    keys = dict.fromkeys(key for row in rows for key, text in row.items() if text)
    return {
        key: compacted([kinds.get(key, str)(row[key]) if row.get(key) else None for row in rows])
        for key in keys
    }
