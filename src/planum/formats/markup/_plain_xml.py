"""A faster replacement for expat, for XML as programs write it: O(bytes).

It handles the declaration, elements with ASCII names, the five entities, character references,
comments and CDATA. It gives up on anything else and on every error, and expat then parses the
document. It calls Python's handlers, and keeps the GIL.

data[i]     UTF-8, and then a zero byte, which stops every loop
kinds[byte] FIRST: it may start a name. NAME: it may go on with one. BLANK. STOP: text may end here.
names[slot] a recent name or short value, in ASCII, by its hash; it was at data[name_start[slot]:]
"""

import re
from typing import Any

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstBytes, Index, poll
else:
    from planum.core.kernel import ConstBytes, Index, poll

    FIRST, NAME, BLANK, STOP = 1, 2, 4, 8
    QUOTE, AMPERSAND, APOSTROPHE, SLASH, LESS, EQUALS, GREATER = b"\"&'/<=>"
    MOST_ATTRIBUTES = 64

_KINDS = np.zeros(256, np.uint8)
_KINDS[list(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_:")] = FIRST | NAME
_KINDS[list(b"0123456789.-")] = NAME
_KINDS[list(b" \t\n")] = BLANK
_KINDS[list(b"\0<&>")] = STOP
_DECLARATION = re.compile(
    rb"""<\?xml version=(["'])1\.0\1(?: encoding=(["'])[A-Za-z][\w.-]*\2)?"""
    rb"""(?: standalone=(["'])(?:yes|no)\3)? ?\?>"""
)
_REFERENCE = re.compile("&(?:#([0-9]{1,7});|#x([0-9a-fA-F]{1,6});|(amp|lt|gt|quot|apos);|)")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


class NotPlain(Exception):
    """The document is outside the subset that is handled here, or malformed: use expat."""


@cython.final
@cython.cclass
class PlainParser:
    """A parser whose handlers are like those of expat's with `ordered_attributes`."""

    def __init__(self) -> None:
        self.StartElementHandler: Any = None
        self.EndElementHandler: Any = None
        self.CharacterDataHandler: Any = None
        self.open: list[str] = []  # the tags
        self.kinds = _KINDS
        self.names, self.name_start = [""] * 256, np.zeros(256, np.int64)

    def parse(self, document: str) -> None:
        self.take(document)
        declaration = _DECLARATION.match(self.text)
        i: Index = declaration.end() if declaration else 0
        has_root: cython.bint = False
        steps: Index = 0
        while True:
            poll(steps)
            steps += 1
            i = self.characters(i) if self.open else self.after_blanks(i)
            if self.data[i] != LESS:
                break
            if self.data[i + 1] == SLASH:
                i = self.end_tag(i + 2)
            elif not self.kinds[self.data[i + 1]] & FIRST:
                i = self.comment_or_cdata(i)
            elif self.open or not has_root:
                i, has_root = self.start_tag(i + 1), True
            else:
                break
        if self.data[i] or self.open or not has_root:
            raise NotPlain

    def take(self, document: str) -> cython.int:
        """Encode the document. Raise NotPlain for characters that XML forbids or normalises."""
        try:
            self.text = (document + "\0").encode()
        except UnicodeError:
            raise NotPlain from None
        self.data = np.frombuffer(self.text, np.uint8)
        data: ConstBytes = self.data
        controls: Index = 0
        i: Index
        for i in range(len(data) - 1):
            controls += (1 if data[i] < 32 else 0) - (1 if 9 <= data[i] <= 10 else 0)
        if controls or "\ufffe" in document or "\uffff" in document:
            raise NotPlain
        return 0

    def after_blanks(self, i: Index) -> Index:
        while self.kinds[self.data[i]] & BLANK:
            i += 1
        return i

    def after_name(self, i: Index) -> Index:
        if not self.kinds[self.data[i]] & FIRST:
            raise NotPlain
        while self.kinds[self.data[i]] & NAME:
            i += 1
        return i

    def name(self, start: Index, stop: Index) -> str:
        size: Index = stop - start
        slot: Index = (31 * self.data[start] + 7 * self.data[stop - 1] + size) & 255
        known: str = self.names[slot]
        before: Index = self.name_start[slot]
        i: Index = 0
        if len(known) == size:
            while i < size and self.data[before + i] == self.data[start + i]:
                i += 1
        if i < size:
            known = self.names[slot] = self.text[start:stop].decode()
            self.name_start[slot] = start
        return known

    def characters(self, start: Index) -> Index:
        """Return where the text stops."""
        i: Index = start
        has_reference: cython.bint = False
        while True:
            while not self.kinds[self.data[i]] & STOP:
                i += 1
            if self.data[i] == AMPERSAND:
                has_reference = True
            elif self.data[i] != GREATER:
                break
            elif self.data[i - 1] == self.data[i - 2] == 93:  # "]]>"
                raise NotPlain
            i += 1
        if has_reference or (i > start and self.CharacterDataHandler is not None):
            text = self.text[start:i].decode()
            self.report(_REFERENCE.sub(_character, text) if has_reference else text)
        return i

    def report(self, text: Any) -> cython.int:
        if self.CharacterDataHandler is not None:
            self.CharacterDataHandler(text)
        return 0

    def start_tag(self, start: Index) -> Index:
        stop: Index = self.after_name(start)
        tag = self.name(start, stop)
        attributes: list[Any] = []
        i: Index = self.after_blanks(stop)
        while i > stop and self.kinds[self.data[i]] & FIRST:
            stop = self.attribute(i, attributes)
            i = self.after_blanks(stop)
        is_empty: cython.bint = self.data[i] == SLASH
        i += 1 if is_empty else 0
        if self.data[i] != GREATER:
            raise NotPlain
        self.StartElementHandler(tag, attributes)
        if is_empty:
            self.EndElementHandler(tag)
        else:
            self.open.append(tag)
        return i + 1

    def attribute(self, start: Index, attributes: list[Any]) -> Index:
        i: Index = self.after_name(start)
        name = self.name(start, i)
        k: Index
        for k in range(0, len(attributes), 2):
            if k >= 2 * MOST_ATTRIBUTES or attributes[k] == name:
                raise NotPlain
        i = self.after_blanks(i)
        if self.data[i] != EQUALS:
            raise NotPlain
        i = self.after_blanks(i + 1)
        quote: cython.int = self.data[i]
        if quote != QUOTE and quote != APOSTROPHE:
            raise NotPlain
        start = i = i + 1
        is_literal: cython.bint = True
        all_bits: cython.int = 0
        while self.data[i] != quote:
            if self.data[i] < 32 or self.kinds[self.data[i]] & STOP:
                if self.data[i] == LESS or not self.data[i]:
                    raise NotPlain
                is_literal = False
            all_bits |= self.data[i]
            i += 1
        is_short: cython.bint = 0 < i - start < 4 and all_bits < 128
        value = self.name(start, i) if is_short else self.text[start:i].decode()  # such as "d0"
        if not is_literal:
            value = _REFERENCE.sub(_character, value.replace("\t", " ").replace("\n", " "))
        attributes.append(name)
        attributes.append(value)
        return i + 1

    def end_tag(self, start: Index) -> Index:
        i: Index = self.after_name(start)
        tag = self.name(start, i)
        i = self.after_blanks(i)
        if self.data[i] != GREATER or not self.open or self.open.pop() != tag:
            raise NotPlain
        self.EndElementHandler(tag)
        return i + 1

    def comment_or_cdata(self, i: Index) -> Index:
        stop: Index
        if self.text.startswith(b"<!--", i):
            stop = self.text.find(b"--", i + 4)
            if stop > 0 and self.data[stop + 2] == GREATER:
                return stop + 3
        elif self.open and self.text.startswith(b"<![CDATA[", i):
            stop = self.text.find(b"]]>", i + 9)
            if stop > 0:
                self.report(self.text[i + 9 : stop].decode())
                return stop + 3
        raise NotPlain


def _character(reference: Any) -> Any:
    if reference[3]:
        return _ENTITIES[reference[3]]
    code = int(reference[1]) if reference[1] else int(reference[2] or "0", 16)
    if (
        code in (9, 10, 13)
        or 32 <= code < 0xD800
        or 0xE000 <= code < 0xFFFE
        or 0 < code >> 16 <= 16
    ):
        return chr(code)
    raise NotPlain
