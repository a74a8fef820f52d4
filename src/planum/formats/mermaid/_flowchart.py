"""The grammar of Mermaid's flowcharts."""

import re

from planum.formats.mermaid._css import Attributes, css_attributes, merged
from planum.formats.mermaid._diagram import DiagramText, MermaidDiagram, label_of
from planum.formats.reading import fault

_WAY = re.compile(r"[ \t]*+(TB|TD|BT|LR|RL|[<>^]|v\b)")
_WAYS = {"TD": "TB", "v": "TB", "^": "BT", ">": "LR", "<": "RL"}
_LETTER = r"[\w!#$'*+.?\\/]|[^\x00-\xa0\s]"
_NAME = rf"(?:{_LETTER})(?:{_LETTER}|-(?![-.>])|[&:,](?=\w))*+"
_NODE = re.compile(rf"[ \t]*+({_NAME})")
_CLASS = re.compile(r":::(\w(?:[\w,]|-(?![-.>]))*+)")
_AND = re.compile(r"[ \t]*+&")
_SUBGRAPH = re.compile(r'subgraph\b(?![-.])[ \t]*+((?:"[^"]*+"|[^\[;\n%]|%(?!%))*+)')
_TITLE = re.compile(r'\[((?:"[^"]*+"|[^\]\n])*+)\]')
_END = re.compile(r"end(?=[\s;]|%%|\Z)")
_LINK_STYLE = re.compile(
    r"linkStyle[ \t]++(default|[0-9]{1,9}(?:[ \t]*+,[ \t]*+[0-9]{1,9})*+)([^;\n]*+)"
)
_SETTINGS = re.compile(r'@\{((?:"[^"]*+"|[^"}])*+)\}')
_SETTING = re.compile(r"""(?<!\w)(\w++)\s*+:\s*+("[^"]*+"|'[^']*+'|[^,\n]*+)""")
_BAR_TEXT = re.compile(r'[ \t]*+\|((?:"[^"]*+"|[^|\n])*+)\|')
_SOLID, _THICK, _DOTTED = r"--++[xo>]|---++", r"==++[xo>]|===++", r"-?(?<!\.)\.++-[xo>]?"
_LINK = re.compile(
    rf"\s*+(?:(?P<name>\w++)@)?(?P<tail>[xo<]?)"
    rf"(?:(?P<whole>{_SOLID}|{_THICK}|{_DOTTED}|~~~++)|(?P<start>--|==|-\.))"
)
_TEXT_AND_END = {
    start: re.compile(rf'(\s*+"[^"]*+"\s*+|.*?)({end})')
    for start, end in (("--", _SOLID), ("==", _THICK), ("-.", _DOTTED))
}
_BLANKS = re.compile(r"\s*+")
_HEADS = {">": "normal", "<": "normal", "o": "dot", "x": "tee"}

_ROUNDED = {"shape": "box", "style": "rounded"}
_SUBROUTINE = {"shape": "box", "peripheries": "2"}
# The brackets around a node's text, the longest first, with the shape of DOT that they give.
_BRACKETS: list[tuple[str, str, Attributes | str]] = [
    ("(((", ")))", "doublecircle"),
    ("((", "))", "circle"),
    ("([", "])", _ROUNDED),
    ("(-", "-)", "ellipse"),
    ("[[", "]]", _SUBROUTINE),
    ("[(", ")]", "cylinder"),
    ("[/", "/]", "parallelogram"),
    ("[\\", "\\]", "parallelogram"),
    ("[/", "\\]", "trapezium"),
    ("[\\", "/]", "invtrapezium"),
    ("{{", "}}", "hexagon"),
    ("(", ")", _ROUNDED),
    ("[", "]", "box"),
    ("{", "}", "diamond"),
    (">", "]", "cds"),
]
_OPENING = re.compile(r"[ \t]*+(?=[(\[{>])")
_SHAPE_NAMES: list[tuple[str, Attributes | str]] = [
    ("rect rectangle proc process square", "box"),
    ("rounded event stadium pill terminal", _ROUNDED),
    ("fr-rect subproc subprocess subroutine framed-rectangle", _SUBROUTINE),
    ("circle circ", "circle"),
    ("dbl-circ double-circle", "doublecircle"),
    ("sm-circ small-circle start f-circ filled-circle junction", "point"),
    ("fr-circ framed-circle stop", {"shape": "point", "peripheries": "2"}),
    ("diam diamond decision question", "diamond"),
    ("hex hexagon prepare", "hexagon"),
    ("cyl cylinder database db", "cylinder"),
    ("lean-r lean-right in-out lean-l lean-left out-in", "parallelogram"),
    ("trap-b trapezoid trapezoid-bottom priority", "trapezium"),
    ("trap-t trapezoid-top inv-trapezoid manual", "invtrapezium"),
    ("tri triangle extract", "triangle"),
    ("flip-tri flipped-triangle manual-file", "invtriangle"),
    ("doc document", "note"),
    ("text", "plaintext"),
]
_NAMED = {name: shape for names, shape in _SHAPE_NAMES for name in names.split()}


def _bracketed(opening: str, closing: str) -> re.Pattern[str]:
    """Return the pattern for a text in these brackets. Without quotes it cannot hold their kind."""
    kind = re.escape({")": "()", "]": "[]", "}": "{}"}[closing[-1]])
    end = re.escape(closing)
    return re.compile(rf'{re.escape(opening)}(\s*+"[^"]*+"\s*+|(?:(?!{end})[^{kind}])*+){end}')


_SHAPES = [(_bracketed(opening, closing), shape) for opening, closing, shape in _BRACKETS]


class Flowchart:
    def __init__(self, source: DiagramText, diagram: MermaidDiagram) -> None:
        self.source, self.diagram = source, diagram
        self.named_links: dict[str, int] = {}
        self.link_looks: Attributes = {}  # for those that have none of their own
        self.own_link_looks: dict[int, Attributes] = {}

    def read(self) -> None:
        source, diagram = self.source, self.diagram
        if way := source.take(_WAY):
            diagram.attributes["rankdir"] = _WAYS.get(way[1], way[1])
        else:
            source.end_statement("a direction, such as TD or LR")
        while source.next_statement():
            if found := source.take(_SUBGRAPH):
                self.subgraph(found[1].strip())
            elif source.take(_END):
                diagram.close_group('"end"')
            elif found := source.take(_LINK_STYLE):
                self.style_links(found[1], _of_a_line(css_attributes(found[2])))
            elif not diagram.shared_statement():
                self.chain()
        for name, e in self.named_links.items():
            diagram.edges[e] = merged(diagram.edges[e], _of_a_line(diagram.styled(name, {})))
        for e, own in enumerate(diagram.edges):
            diagram.edges[e] = merged(own, self.own_link_looks.get(e, self.link_looks))

    def subgraph(self, name: str) -> None:
        title = self.source.take(_TITLE)
        name, _, classes = name.partition(":::")
        label = label_of(title[1] if title else name)
        name = name.strip('"') or f"subgraph {len(self.diagram.groups) + 1}"
        self.diagram.open_group(name)["label"] = label
        found = self.source.take(_CLASS)
        self.diagram.add_class(name, found[1] if found else classes)
        self.source.end_statement()

    def style_links(self, which: str, looks: Attributes) -> None:
        if which == "default":
            self.link_looks = looks
            return
        for e in map(int, which.split(",")):
            if e >= len(self.diagram.edges):
                raise fault(self.source.line(), f"there is no link {e} yet: they count from 0")
            self.own_link_looks[e] = looks

    def chain(self) -> None:
        source, diagram = self.source, self.diagram
        tails = self.nodes("a statement")
        while found := source.take(_LINK):
            attributes = self.link(found)
            source.take(_BLANKS)
            heads = self.nodes("a node after the link")
            total = len(diagram.edges) + len(tails) * len(heads)
            if len(tails) * len(heads) > 10_000 or total > diagram.reading.size + 2**24:
                diagram.reading.count(total, source.line(), "edges")
            if found["name"]:
                self.named_links[found["name"]] = len(diagram.edges)
            for tail in tails:
                for head in heads:
                    diagram.link(tail, head, attributes)
            tails = heads
        source.end_statement("a link such as -->, or the end of the statement")

    def link(self, found: re.Match[str]) -> Attributes:
        line, text = found["whole"], ""
        if line is None:
            text, line = self.source.require(
                _TEXT_AND_END[found["start"]], "a text and the end of the link"
            ).groups()
        elif barred := self.source.take(_BAR_TEXT):
            text = barred[1]
        style = "invis" if "~" in line else "dotted" if "." in line else "bold" * ("=" in line)
        span = line.count(".") or len(line) - 2
        attributes = {
            "label": text and label_of(text),
            "style": style,
            "minlen": str(span) * (span > 1),
        }
        tail, head = _HEADS.get(found["tail"]), _HEADS.get(line[-1])
        attributes["dir"] = ("both" if head else "back") if tail else "" if head else "none"
        kinds = {"arrowtail": tail, "arrowhead": head}
        return attributes | {key: x for key, x in kinds.items() if x and x != "normal"}

    def nodes(self, what: str) -> list[str]:
        names = [self.node(what)]
        while self.source.take(_AND):
            names.append(self.node("a node after &"))
        return names

    def node(self, what: str) -> str:
        source = self.source
        name = source.require(_NODE, what)[1]
        if name in self.named_links and source.take(_SETTINGS):  # of its animation or its curve
            return name
        attributes = self.diagram.mention(name)
        if source.take(_OPENING):
            for pattern, shape in _SHAPES:
                if found := source.take(pattern):
                    _reshape(attributes, shape)
                    attributes["label"] = label_of(found[1])
                    break
            else:
                raise source.expected("a text in brackets that match, or in brackets and quotes")
        for _ in range(2):  # in either order
            if found := source.take(_CLASS):
                self.diagram.add_class(name, found[1])
            if found := source.take(_SETTINGS):
                _apply(attributes, found[1])
        return name


def _apply(attributes: Attributes, settings: str) -> None:
    for key, given in _SETTING.findall(settings):
        value = given.strip().strip("'")
        if key == "shape":
            _reshape(attributes, _NAMED.get(value.strip('"'), value.strip('"')))
        elif key == "label":
            attributes["label"] = label_of(value)
        elif key in ("img", "icon"):
            attributes["image"] = value.strip('"')


def _reshape(attributes: Attributes, shape: Attributes | str) -> None:
    attributes |= {"style": "", "peripheries": ""}
    attributes |= {"shape": shape} if isinstance(shape, str) else shape


def _of_a_line(looks: Attributes) -> Attributes:
    """Return the looks without a fill."""
    dashed = {"style": "dashed"} if "dashed" in looks.get("style", "") else {}
    return {key: looks[key] for key in ("color", "fontcolor", "penwidth") if key in looks} | dashed
