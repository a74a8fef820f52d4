"""The grammar of Mermaid's state diagrams."""

import re
from collections import Counter

from planum.formats.mermaid._css import Attributes
from planum.formats.mermaid._diagram import DiagramText, MermaidDiagram, label_of

_NAME = r'(?:[^\s:;{}<>"%\[\]-]|-(?![->]))++'
_STATE = re.compile(rf"[ \t]*+(\[\*\]|{_NAME})(?::::(\w(?:[\w,]|-(?![->]))*+))?")
_DECLARED = re.compile(r'state[ \t]++(?![-:])(?:"([^"]*+)"[ \t]++as[ \t]++)?')
_ALIAS = re.compile(r'[ \t]++as[ \t]++"([^"]*+)"')
_KIND = re.compile(r"[ \t]*+(?:<<|\[\[)(choice|fork|join)(?:>>|\]\])")
_OPEN, _CLOSE = re.compile(r"\s*+\{"), re.compile(r"\}")
_DIVIDER = re.compile(r"--++(?!>)")
_ARROW = re.compile(r"[ \t]*+-->")
_TEXT = re.compile(r"[ \t]*+:((?:[^\n%]|%(?!%))*+)")
_NOTE = re.compile(rf"note[ \t]++(?:left|right)[ \t]++of[ \t]++({_NAME})")
_NOTE_LINES = re.compile(r"(?s)(.*?)\bend note\b")
_IGNORED = re.compile(r'hide empty description|scale[ \t]++[0-9].*|note[ \t]++"[^"]*+".*')
_BAR = {"shape": "box", "style": "filled", "fillcolor": "black", "label": ""}
_KINDS = {"choice": {"shape": "diamond", "style": "", "label": ""}, "fork": _BAR, "join": _BAR}
_REGION = {"label": "", "style": "dashed"}


class States:
    def __init__(self, source: DiagramText, diagram: MermaidDiagram) -> None:
        self.source, self.diagram = source, diagram
        self.regions: set[str] = set()  # the groups that "--" has made
        self.parts: Counter[str] = Counter()  # how many of those each composite state has
        self.texts: dict[tuple[str, str], list[str]] = {}  # by state and attribute

    def read(self) -> None:
        source, diagram = self.source, self.diagram
        while source.next_statement():
            if found := source.take(_DECLARED):
                self.declare(found[1])
            elif source.take(_CLOSE):
                self.close_region()
                diagram.close_group("}")
            elif diagram.open and source.take(_DIVIDER):
                self.divide()
            elif found := source.take(_NOTE):
                text = source.take(_TEXT) or source.require(_NOTE_LINES, 'a note and "end note"')
                self.mention(found[1])
                self.add_text(found[1], "xlabel", text[1])
            elif not source.take(_IGNORED) and not diagram.shared_statement():
                self.transition()
        for (name, key), lines in self.texts.items():
            diagram.groups.get(name, diagram.nodes[name])[key] = "\n".join(lines)

    def declare(self, description: str | None) -> None:
        source, name = self.source, self.state("start")
        alias, kind, text = source.take(_ALIAS), source.take(_KIND), source.take(_TEXT)
        for given in (description, alias and alias[1], text and text[1]):
            if given:
                self.add_text(name, "label", given)
        if kind:
            self.diagram.nodes[name] |= _KINDS[kind[1]]
        if source.take(_OPEN):
            self.diagram.open_group(name)["style"] = "rounded"
        else:
            self.end()

    def transition(self) -> None:
        source, tail = self.source, self.state("start")
        head = self.state("end") if source.take(_ARROW) else None
        text = source.take(_TEXT)
        if head is not None:
            self.diagram.link(tail, head, {"label": label_of(text[1]) if text else ""})
        elif text:
            self.add_text(tail, "label", text[1])
        self.end()

    def end(self) -> None:
        if not self.source.text[self.source.at : self.source.at + 80].lstrip().startswith("}"):
            self.source.end_statement('-->, ":" or the end of the statement')

    def state(self, role: str) -> str:
        """Return the next state's name. [*] is the "start" or the "end" of what is open."""
        name, classes = self.source.require(_STATE, "a state").groups()
        if name == "[*]":
            name = f"[*] {role}" + (f" of {self.diagram.open[-1][0]}" if self.diagram.open else "")
            self.diagram.mention(name).update(shape="point", peripheries="2" * (role == "end"))
        else:
            self.mention(name)
        if classes:
            self.diagram.add_class(name, classes)
        return name

    def mention(self, name: str) -> Attributes:
        attributes = self.diagram.mention(name)
        attributes.setdefault("style", "rounded")
        return attributes

    def add_text(self, name: str, key: str, text: str) -> None:
        self.texts.setdefault((name, key), []).append(label_of(text))

    def divide(self) -> None:
        """Start the next of a state's concurrent regions. What it held so far is the first."""
        diagram = self.diagram
        if not self.close_region():
            members = diagram.open[-1][2]
            earlier = members.copy()
            members.clear()
            self.open_region()
            diagram.open[-1][2].extend(earlier)
            self.close_region()
        self.open_region()

    def open_region(self) -> None:
        state = self.diagram.open[-1][0]
        self.parts[state] += 1
        self.regions.add(name := f"{state} {self.parts[state]}")
        self.diagram.open_group(name).update(_REGION)

    def close_region(self) -> bool:
        if is_open := bool(self.diagram.open) and self.diagram.open[-1][0] in self.regions:
            self.diagram.close_group("--")
        return is_open
