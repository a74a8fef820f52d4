"""Finding the diagrams in a text or in Markdown, and telling their kinds."""

import re
from collections.abc import Iterator

from planum.formats.mermaid._diagram import DiagramText, MermaidDiagram, label_of
from planum.formats.mermaid._flowchart import Flowchart
from planum.formats.mermaid._states import States
from planum.formats.reading import Reading, Stored, fault, shown
from planum.graph import FormatError

_FENCE = re.compile(r"([ \t>]*+)(`{3,}+|~{3,}+)[ \t]*+\{?(\w*+)([^`]*+)")
_FRONT_MATTER = re.compile(r"(?s)\s*+---[ \t]*+\n(.*?)(?<=\n)[ \t]*+---[ \t]*+(?=\n|\Z)")
_TITLE = re.compile(r"(?m)^title:(.*)")
_KIND = re.compile(r"[A-Za-z][\w-]*+")
_GRAMMARS: dict[str, type[Flowchart | States]] = {
    **dict.fromkeys(("graph", "flowchart", "flowchart-v2", "flowchart-elk"), Flowchart),
    **dict.fromkeys(("stateDiagram", "stateDiagram-v2"), States),
}


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    """Yield the flowcharts and state diagrams. Other kinds are an error only if alone."""
    sources = list(_fenced(text)) or [DiagramText(text, 1)]
    headers = list(map(_header, sources))
    others = [
        (s, kind) for s, (kind, _) in zip(sources, headers, strict=True) if kind not in _GRAMMARS
    ]
    if others:
        source, kind = others[0]
        problem = f"planum reads Mermaid's flowcharts and state diagrams, but not {shown(kind)}"
        if len(others) == len(sources):
            raise fault(source.line(), problem)
        reading.warn(f"line {source.line()}: {problem}, so that is skipped")
    for source, (kind, title) in zip(sources, headers, strict=True):
        if kind in _GRAMMARS:
            diagram = MermaidDiagram(source, reading)
            if title:
                diagram.attributes["label"] = label_of(title)
            _GRAMMARS[kind](source, diagram).read()
            yield Stored(diagram.graph())


def _header(source: DiagramText) -> tuple[str, str]:
    """Return the kind of the diagram and its title, and move past them."""
    matter = source.take(_FRONT_MATTER)
    title = _TITLE.search(matter[1]) if matter else None
    if not source.next_statement():
        raise FormatError("it holds no Mermaid diagram")
    kind = source.require(_KIND, 'a kind of diagram, such as "flowchart"')[0]
    return kind, re.sub(r"\A'(.*)'\Z", r"\1", title[1].strip()) if title else ""


def _fenced(text: str) -> Iterator[DiagramText]:
    """Yield the blocks of Markdown that are marked "mermaid". The last may be left open."""
    if "```" not in text and "~~~" not in text:
        return
    opening, first, lines = None, 0, list[str]()
    for number, line in enumerate(text.split("\n"), 1):
        fence = _FENCE.fullmatch(line)
        if opening is None:
            opening, first, lines = fence, number + 1, []
        elif fence and fence[2].startswith(opening[2]) and not (fence[3] + fence[4]).strip():
            if opening[3].lower() == "mermaid":
                yield DiagramText("\n".join(lines), first)
            opening = None
        else:
            margin = min(len(opening[1]), len(line) - len(line.lstrip(" \t>")))
            lines.append(line[margin:])
    if opening is not None and opening[3].lower() == "mermaid":
        yield DiagramText("\n".join(lines), first)
