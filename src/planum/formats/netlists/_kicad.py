"""KiCad's netlist export, an S-expression of version D (KiCad 4 and 5) or E (since KiCad 6).

(export (components (comp (ref "U1") ...) ...)
        (nets (net (code "1") (name "GND") (node (ref "U1") (pin "4")) ...) ...))
"""

import re
from collections.abc import Iterator
from typing import Any

from planum.core.advice import spelled
from planum.formats.netlists.netlist import Netlist
from planum.formats.reading import Reading, Stored, fault, shown
from planum.graph import FormatError

_TOKEN = re.compile(r'[()]|"(?:[^"\\]|\\.)*+"|[^\s()"][^\s()]*+|"')
_COMMENT = re.compile(r"(?m)^[ \t]*+#.*+")
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", '"': '"', "\\": "\\"}

Tree = list[Any]  # where it begins in the text, and then its words and its subtrees


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    """Yield the netlist's graph for `read`, with a warning that the pin orders are not used."""
    graph = Netlist(rows(text), flip=True).graph
    how = "--pins" if spelled(pins=True) == "--pins" else "read_netlist"
    reading.warn(f"this is a netlist, and the order of its pins is not used: {how} keeps it")
    yield Stored(graph)


def rows(text: str) -> list[tuple[str, str | None, str | None]]:
    """Return a row for each part, and then the (part, pin, net) of each pin."""
    export = _tree(text := _COMMENT.sub("", text))
    if not (sections := _children(export, "nets")):
        raise FormatError("this KiCad export has no (nets ...)")

    def field(tree: Tree, name: str, default: str | None = None) -> str:
        words = [x for child in _children(tree, name) for x in child[2:] if isinstance(x, str)]
        if (value := words[0] if words and words[0] else default) is None:
            raise fault(_line(text, tree[0]), f"this {tree[1]} has no ({name} ...)")
        return value

    found: list[tuple[str, str | None, str | None]] = []
    for part in (x for group in _children(export, "components") for x in _children(group, "comp")):
        if (ref := field(part, "ref")).endswith("?"):
            line = _line(text, part[0])
            raise fault(line, f"the part {shown(ref)} has no number: annotate the schematic first")
        found.append((ref, None, None))
    for i, net in enumerate((x for group in sections for x in _children(group, "net")), 1):
        name, nodes = field(net, "name", ""), _children(net, "node")
        is_loose = len(nodes) == 1 and (not name or name.startswith("unconnected-("))
        label = None if is_loose else name or f"Net-({field(net, 'code', str(i))})"
        found += ((field(node, "ref"), field(node, "pin"), label) for node in nodes)
    return found


def _line(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _children(tree: Tree, name: str) -> list[Tree]:
    return [x for x in tree[2:] if isinstance(x, list) and x[1:2] == [name]]


def _tree(text: str) -> Tree:
    stack: list[Tree] = [[]]
    for match in _TOKEN.finditer(text):
        i, token = match.start(), match[0]
        if token == "(":
            stack[-1].append(tree := [i])
            stack.append(tree)
        elif token == ")" and len(stack) > 1:
            stack.pop()
        elif token == '"':
            raise fault(_line(text, i), "these quotes are never closed")
        elif token[0] == '"' and len(stack) > 1:
            stack[-1].append(_ESCAPE.sub(lambda x: _ESCAPED.get(x[1], x[0]), token[1:-1]))
        elif len(stack) > 1:
            stack[-1].append(token)
        else:
            raise fault(_line(text, i), f"{shown(token)} is outside (export ...)")
    if len(stack) > 1:
        line = _line(text, stack[-1][0])
        raise fault(line, "this bracket is never closed: the file may be cut short")
    if len(stack[0]) != 1 or stack[0][0][1:2] != ["export"]:
        raise FormatError("a KiCad netlist is one (export ...): use File > Export > Netlist")
    export: Tree = stack[0][0]
    return export
