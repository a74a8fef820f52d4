"""The lexer and parser of GML: from bytes to a tree of key-value entries, in linear time.

data[i]       UTF-8, and then a line feed and two spare bytes
bounds[4e]    where the key of entry e starts and stops, and then its value. A string has its
              quotes, and the value of a block is its [
parent[e]     entry -> the block that it is in; -1 at the top
start, stop   the latest token
"""

import cython
import numpy as np

from planum.formats.reading import MAX_DEPTH, fault, shown
from planum.graph import FormatError

if cython.compiled:
    from cython.cimports.planum.core.kernel import Index, poll
    from cython.cimports.planum.formats.scanning._scanner import starts_wide_blank
else:
    from planum.core.kernel import Index, poll
    from planum.formats.scanning._scanner import starts_wide_blank

    WORD, BLANK, MARK, WIDE = range(4)
    QUOTE, HASH, OPEN, CLOSE = b'"#[]'

_KINDS = np.full(256, WORD, np.uint8)
_KINDS[[byte for byte in range(128) if chr(byte).isspace()]] = BLANK
_KINDS[list(b'"#[]')] = MARK
_KINDS[[0xC2, 0xE1, 0xE2, 0xE3]] = WIDE  # white space beyond ASCII starts so


@cython.final
@cython.cclass
class GmlParser:
    def __init__(self, data: bytes) -> None:
        self.text, self.data, self.kinds = data, np.frombuffer(data, np.uint8), _KINDS
        self.size, self.most_depth = len(data) - 3, MAX_DEPTH
        self.start = self.stop = self.count = 0
        room = 64 + len(data) // 12
        self.bounds, self.parent = np.empty(4 * room, np.int64), np.empty(room, np.int32)

    def next_graph(self) -> tuple[np.ndarray, np.ndarray] | None:
        """Return `bounds` and `parent`, valid until the next call. Entry 0 is the graph's own."""
        with cython.nogil:
            found: cython.int = self.read_entries()
        bounds, parent = np.asarray(self.bounds), np.asarray(self.parent)
        return (bounds[: 4 * self.count], parent[: self.count]) if found else None

    def fault(self, offset: int, message: str) -> FormatError:
        return fault(self.text.count(b"\n", 0, offset) + 1, message)

    def word(self, start: int, stop: int) -> str:
        return self.text[start:stop].decode(errors="surrogatepass")

    def read_entries(self) -> cython.int:
        """Parse to the end of the next graph, skipping other top-level keys. Return 0 if none."""
        block: cython.int = -1
        depth: cython.int = 0
        in_graph: cython.bint = False
        while self.advance():
            if self.data[self.start] == CLOSE:
                if not depth:
                    with cython.gil:
                        raise self.fault(self.stop, "this ] closes nothing")
                block, depth = self.parent[block], depth - 1
                if in_graph and not depth:
                    return True
                continue
            if not depth:
                self.count = 0
            key: Index = self.start
            key_stop: Index = self.stop
            if not (97 <= self.data[key] | 32 <= 122 or self.data[key] == 95):
                with cython.gil:
                    if not (token := self.word(key, key_stop))[0].isalpha():
                        raise self.fault(key_stop, f"expected a key, not {shown(token)}")
            if not self.advance():
                if depth:
                    break
                with cython.gil:
                    raise self.fault(self.stop, f"{shown(self.word(key, key_stop))} has no value")
            self.add(key, key_stop, block)
            first: cython.int = self.data[self.start]
            if first == OPEN:
                if not depth or depth >= self.most_depth:
                    with cython.gil:
                        in_graph = self.opens_graph(self.word(key, key_stop), depth)
                block, depth = self.count - 1, depth + 1
            elif first == CLOSE or (first == QUOTE and self.stop == self.start + 1):
                with cython.gil:
                    lack = "has no value, or one whose quotes are not closed"
                    raise self.fault(self.stop, f"{shown(self.word(key, key_stop))} {lack}")
        if depth:
            with cython.gil:
                raise self.fault(self.bounds[4 * block + 3], "this [ is never closed")
        return False

    def opens_graph(self, key: str, depth: int) -> bool:
        if depth:
            raise self.fault(self.stop, f"lists are nested deeper than the limit of {MAX_DEPTH}")
        if key in ("node", "edge"):
            raise self.fault(self.stop, f"the {key} is outside any graph [ ]")
        return key == "graph"

    def add(self, key: Index, key_stop: Index, block: cython.int) -> cython.int:
        e: Index = self.count
        poll(e)
        if e == len(self.parent):
            with cython.gil:
                if e >= 2**30:
                    raise self.fault(self.stop, "the graph has too many keys")
                self.bounds, self.parent = np.tile(self.bounds, 2), np.tile(self.parent, 2)
        self.bounds[4 * e], self.bounds[4 * e + 1] = key, key_stop
        self.bounds[4 * e + 2], self.bounds[4 * e + 3] = self.start, self.stop
        self.parent[e] = block
        self.count += 1
        return 0

    def advance(self) -> cython.bint:
        """Return whether there is another token. If not, `stop` is after any last comment."""
        i: Index = self.stop
        while i < self.size:
            if self.kinds[self.data[i]] == BLANK:
                i += 1
            elif self.data[i] == HASH:
                while self.data[i] != 10:
                    i += 1
                self.stop = i
            elif self.kinds[self.data[i]] == WIDE and self.is_wide_blank(i):
                i += 2 if self.data[i] == 0xC2 else 3
            else:
                self.start, self.stop = i, self.token_stop(i)
                return True
        return False

    def token_stop(self, start: Index) -> Index:
        """Return where the token ends. A quote that is never closed is a token by itself."""
        i: Index = start + 1
        if self.data[start] == QUOTE:
            while i < self.size and self.data[i] != QUOTE:
                i += 1
            return i + 1 if i < self.size else start + 1
        if self.kinds[self.data[start]] == MARK:
            return i
        while True:
            while self.kinds[self.data[i]] == WORD:
                i += 1
            if self.kinds[self.data[i]] != WIDE or self.is_wide_blank(i):
                return i
            i += 1

    def is_wide_blank(self, i: Index) -> cython.bint:
        return starts_wide_blank(self.data[i] | self.data[i + 1] << 8 | self.data[i + 2] << 16)
