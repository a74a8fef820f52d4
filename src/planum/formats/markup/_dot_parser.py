"""The lexer and parser of DOT: from text to nodes, edges, subgraphs and their attributes.

These loops create Python objects, so they keep the GIL. They recurse, to MAX_DEPTH subgraphs.
"""

import re
from typing import Any

import cython

from planum.formats.markup._dot_statements import Attributes, Scope, Statements
from planum.formats.reading import MAX_DEPTH, Reading, fault, shown

if cython.compiled:
    from cython.cimports.planum.core.kernel import poll
else:
    from planum.core.kernel import poll

KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_KEYWORDS = {word: word for word in KEYWORDS}
_ESCAPE = re.compile(r"(?s)\\.")
_ESCAPES = {'\\"': '"', "\\\n": ""}
_USED = ("pos", "weight")
_MOST_KEYS = 500  # each statement that sets a default copies the others


@cython.final
@cython.cclass
class DotLexer:
    """The lexer. The next token has a `value`, and ends at `at`.

    Its `kind` is a punctuation mark, a keyword, "name", or "" at the end.
    """

    text: str
    at: cython.Py_ssize_t
    kind: str
    value: str
    html_texts: set[str]

    def __init__(self, text: str) -> None:
        self.text, self.at, self.html_texts = text, 0, set()
        self.advance()

    @cython.cfunc
    def line(self) -> Any:
        return self.text.count("\n", 0, min(self.at, len(self.text.rstrip()))) + 1

    @cython.cfunc
    def expected(self, what: str) -> Any:
        found = shown(self.value) if self.kind else "the end of the file"
        return fault(self.line(), f"expected {what}, not {found}")

    @cython.cfunc
    @cython.inline
    def accept(self, kind: str) -> cython.bint:
        if self.kind != kind:
            return False
        self.advance()
        return True

    @cython.cfunc
    def require(self, kind: str, what: str) -> str:
        value = self.value
        if not self.accept(kind):
            raise self.expected(what)
        return value

    @cython.cfunc
    def name(self, what: str) -> str:
        first = self.require("name", what)
        if self.kind != "+":
            return first
        parts = [first]
        while self.accept("+"):
            parts.append(self.require("name", "a string after +"))
        return "".join(parts)

    @cython.cfunc
    def advance(self) -> cython.int:
        start: cython.Py_ssize_t = self.after_blanks(self.at)
        poll(start << 4 | 15)
        if start == len(self.text):
            self.at, self.kind, self.value = start, "", ""
            return 0
        c: cython.Py_UCS4 = self.text[start]
        self.at, self.kind = start + 1, "name"
        if c in "{}[];,=:+":
            self.kind = self.value = self.text[start : start + 1]
        elif c == "-" and self.char(start + 1) in "->":
            self.at += 1
            self.kind = self.value = "--" if self.char(start + 1) == "-" else "->"
        elif c == '"':
            self.quoted()
        elif c == "<":
            self.html()
        elif _is_letter(c):
            while _is_letter(self.char(self.at)) or _is_digit(self.char(self.at)):
                self.at += 1
            self.value = self.text[start : self.at]
            if c in "sgdneSGDNE" and _is_letter(self.char(self.at - 1)):
                self.kind = _KEYWORDS.get(self.value.lower(), "name")
        elif (stop := self.after_numeral(start)) > start:
            self.at, self.value = stop, self.text[start:stop]
        elif c == "/":
            raise fault(self.line(), "a string or a comment is never closed")
        else:
            raise fault(self.line(), f"{self.text[start : start + 1]!r} must be quoted")
        return 0

    @cython.cfunc
    @cython.inline
    def char(self, i: cython.Py_ssize_t) -> cython.Py_UCS4:
        if i < len(self.text):
            return self.text[i]
        return "\0"

    @cython.cfunc
    def after_blanks(self, i: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Return the offset after the white space and comments from `i` on."""
        while True:
            c: cython.Py_UCS4 = self.char(i)
            if c in " \t\n\f\v":
                i += 1
            elif c == "#" or (c == "/" and self.char(i + 1) == "/"):
                while i < len(self.text) and self.text[i] != "\n":
                    i += 1
            elif c == "/" and self.char(i + 1) == "*" and (end := self.text.find("*/", i + 2)) > 0:
                i = end + 2
            else:
                return i

    @cython.cfunc
    def after_digits(self, i: cython.Py_ssize_t) -> cython.Py_ssize_t:
        while _is_digit(self.char(i)):
            i += 1
        return i

    @cython.cfunc
    def after_numeral(self, start: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Return the offset after a numeral and any letters that follow, or `start` if none."""
        first: cython.Py_ssize_t = start + (self.char(start) == "-")
        i: cython.Py_ssize_t = self.after_digits(first)
        if self.char(i) == "." and (i > first or _is_digit(self.char(i + 1))):
            i = self.after_digits(i + 1)
        if i == first:
            return start
        if self.char(i) in "eE" and self.char(i + 1) in "+-" and _is_digit(self.char(i + 2)):
            i += 2
        while self.char(i) == "_" or self.char(i).isalnum():
            i += 1
        return i

    @cython.cfunc
    def quoted(self) -> cython.int:
        text: str = self.text
        i: cython.Py_ssize_t = self.at
        has_escape: cython.bint = False
        while i < len(text) and text[i] != '"':
            if text[i] == "\\":
                has_escape = True
                i += 1
            i += 1
        if i >= len(text):
            raise fault(self.line(), "a string or a comment is never closed")
        self.value, self.at = text[self.at : i], i + 1
        if has_escape:
            self.value = _ESCAPE.sub(_unescaped, self.value)
        return 0

    @cython.cfunc
    def html(self) -> cython.int:
        depth: cython.Py_ssize_t = 1
        i: cython.Py_ssize_t
        for i in range(self.at, len(self.text)):
            if self.text[i] in "<>":
                depth += 1 if self.text[i] == "<" else -1
                if depth == 0:
                    self.value, self.at = self.text[self.at : i], i + 1
                    self.html_texts.add(self.value)
                    return 0
        raise fault(self.line(), "this < is never closed")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_letter(c: cython.Py_UCS4) -> cython.bint:
    return 97 <= ord(c) | 32 <= 122 or c == "_" or ord(c) >= 128


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_digit(c: cython.Py_UCS4) -> cython.bint:
    return 48 <= ord(c) <= 57


def _unescaped(pair: Any) -> Any:
    return _ESCAPES.get(pair[0], pair[0])


@cython.final
@cython.cclass
class DotParser:
    """A recursive-descent parser. `found` is the current graph; the later fields serve it."""

    tokens: DotLexer
    reading: Any
    keys: dict[str, str]  # of the attributes, so that their dicts share them
    found: Any
    index: dict[str, int]
    flat: list[int]
    node_defaults: list[Attributes]
    edge_defaults: list[Attributes]
    strict: cython.bint
    edge_ids: dict[tuple[int, int, str], int]
    named: dict[str, Scope]
    pairs: cython.longlong
    most_pairs: cython.longlong

    def __init__(self, text: str, reading: Reading) -> None:
        self.tokens, self.reading, self.found = DotLexer(text), reading, None
        self.keys = {key: key for key in _USED}
        self.most_pairs = reading.size + 2**24

    def next_graph(self) -> Statements | None:
        tokens: DotLexer = self.tokens
        if self.found is not None:
            tokens.accept(";")
        if not tokens.kind:
            return None
        self.strict = tokens.accept("strict")
        if not (directed := bool(tokens.accept("digraph"))):
            tokens.require("graph", '"graph" or "digraph"')
        root = Scope(name=tokens.name("a name") if tokens.kind == "name" else "")
        self.found = found = Statements(root, directed)
        self.index, self.flat = found.index, found.flat
        self.node_defaults, self.edge_defaults = found.nodes.defaults, found.edges.defaults
        self.edge_ids, self.named, self.pairs = {}, {}, 0
        self.body(root, 0)
        found.html_texts, tokens.html_texts = tokens.html_texts, set()
        return found

    @cython.cfunc
    def body(self, scope: Any, depth: cython.int) -> cython.int:
        tokens: DotLexer = self.tokens
        if depth >= MAX_DEPTH:
            raise fault(tokens.line(), f"subgraphs are nested deeper than the limit of {MAX_DEPTH}")
        tokens.require("{", "{")
        while not tokens.accept("}"):
            if tokens.kind != "name" and tokens.kind in ("graph", "node", "edge"):
                kind = tokens.kind
                tokens.advance()
                if tokens.kind != "[":
                    raise tokens.expected("[")
                scope.set_defaults(kind, self.attributes())
            elif not tokens.accept(";"):
                self.statement(scope, depth)
        return 0

    @cython.cfunc
    def statement(self, scope: Any, depth: cython.int) -> cython.int:
        tokens: DotLexer = self.tokens
        i: cython.Py_ssize_t
        first: Any = tokens.name("a name") if tokens.kind == "name" else None
        if first is not None and tokens.accept("="):
            scope.graph[first] = tokens.name("a value")
            return 0
        groups = [self.nodes(first, scope, depth, "a statement or }")]
        while tokens.accept("--") or tokens.accept("->"):
            groups.append(self.nodes(None, scope, depth, "a node after the edge operator"))
        attributes = self.attributes()
        if attributes and len(groups) == 1 and first is not None:
            for v in groups[0]:
                _update(self.found.nodes.own, v, attributes)
        for i in range(1, len(groups)):
            tails: dict[int, Any] = groups[i - 1]
            heads: dict[int, Any] = groups[i]
            pairs: cython.longlong = len(tails)
            pairs *= len(heads)
            self.pairs += pairs
            if pairs > 10_000 or self.pairs > self.most_pairs:
                self.reading.count(self.pairs, tokens.line(), "edges")
            for u, tail_port in tails.items():
                for v, head_port in heads.items():
                    self.edge(u, v, attributes, scope, tail_port, head_port)
        return 0

    @cython.cfunc
    def nodes(self, name: Any, scope: Any, depth: cython.int, what: str) -> Any:
        """Return one side of an edge: a subgraph, or nodes of which the first may be `name`."""
        tokens: DotLexer = self.tokens
        if name is None and tokens.kind != "name" and tokens.kind in ("subgraph", "{"):
            return self.subgraph(scope, depth)
        found: dict[int, Any] = {}
        while not found or tokens.accept(","):
            name = tokens.name(what) if name is None else name
            if (v := self.index.get(name)) is None:
                v = self.index[name] = len(self.index)
                self.node_defaults.append(scope.node)
            found[v] = name = None
            if depth:  # nobody asks for the members of the whole graph
                scope.members[v] = None
            if tokens.kind == ":":
                parts = []
                while tokens.accept(":"):
                    parts.append(tokens.name("a port"))
                found[v] = ":".join(parts)
        return found

    @cython.cfunc
    def subgraph(self, scope: Any, depth: cython.int) -> Any:
        tokens: DotLexer = self.tokens
        inner = Scope()
        if tokens.accept("subgraph") and tokens.kind == "name":
            title = inner.name = tokens.name("a name")
            if tokens.kind != "{":  # an old way to refer to one, wherever it was made
                inner = self.named.get(title, inner)
            inner = self.named[title] = scope.subgraphs.setdefault(title, inner)
        if tokens.kind == "{":
            if inner.parent is None:
                self.found.scopes.append(inner)
            inner.enter(scope)
            self.body(inner, depth + 1)
        if depth:
            scope.members.update(inner.members)
        return inner.members

    @cython.cfunc
    def edge(
        self, u: Any, v: Any, attributes: dict[str, str], scope: Any, tail: Any, head: Any
    ) -> cython.int:
        """Add an edge, or update a repeated one. `tail` and `head` are the ports."""
        e: cython.Py_ssize_t = len(self.edge_defaults)
        poll(e)
        if self.strict or "key" in attributes:
            a, b = (u, v) if self.found.directed or u < v else (v, u)
            e = self.edge_ids.setdefault((a, b, "" if self.strict else attributes["key"]), e)
        if e == len(self.edge_defaults):
            self.flat.append(u)
            self.flat.append(v)
            self.edge_defaults.append(scope.edge)
        if tail or head:
            keys = ("tailport", "headport") if self.flat[2 * e] == u else ("headport", "tailport")
            ports = {key: port for key, port in zip(keys, (tail, head), strict=True) if port}
            _update(self.found.edges.own, e, ports)
        if attributes:
            _update(self.found.edges.own, e, attributes)
        return 0

    @cython.cfunc
    def attributes(self) -> dict[str, str]:
        tokens: DotLexer = self.tokens
        found: dict[str, str] = {}
        while tokens.kind == "[":
            opened: cython.Py_ssize_t = tokens.at
            tokens.advance()
            while not tokens.accept("]"):
                if tokens.kind != "name":
                    line = tokens.text.count("\n", 0, opened) + 1
                    raise tokens.expected(f"the ] of the attribute list opened on line {line}")
                key = tokens.name("an attribute")
                value = tokens.name("a value") if tokens.accept("=") else "true"
                if (known := self.keys.get(key)) is not None:
                    found[known] = value
                elif len(self.keys) <= _MOST_KEYS:
                    if len(self.keys) == _MOST_KEYS:
                        self.reading.warn(f"attributes are dropped after {shown(key)}: too many")
                    self.keys[key], found[key] = key, value
                if not tokens.accept(","):
                    tokens.accept(";")
        return found


@cython.cfunc
def _update(own: dict[int, Any], row: Any, attributes: dict[str, str]) -> cython.int:
    own[row] = own[row] | attributes if row in own else attributes
    return 0
