"""Scanning large tables into columns in one compiled pass.

A result of None always means that the caller must fall back on the row-by-row reader.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, cycle
from typing import Any, NamedTuple

import numpy as np

from planum.core.arrays import MAX_SIZE
from planum.core.threads import in_parallel
from planum.formats._lines import blocks_of
from planum.formats.scanning._numerals import NO_INTEGER, integers, reals
from planum.formats.scanning._scanner import Interner, Splitter

LARGE = 2**13  # characters; a shorter text is not worth it
MANY = 128  # cells; likewise
BLOCK = 2**19  # one is split while the cells of the last are numbered


class ScanSyntax(NamedTuple):
    """The options of a scan; see `Splitter`."""

    delimiter: str = " "
    comments: str = ""
    quotes: bool = False
    table: bool = False
    bare_na: bool = False


@dataclass(frozen=True, eq=False)
class CodedCells:
    """Dictionary-encoded cells: each is an index into `texts()`, or -1 if it is empty."""

    codes: np.ndarray  # for each row; a row of them, if there are several columns
    packed: bytes
    count: int

    def column(self, c: int) -> "CodedCells":
        return self if self.codes.ndim == 1 else replace(self, codes=self.codes[:, c])

    @cached_property
    def joined(self) -> str:
        return self.packed.decode(errors="surrogatepass")

    def texts(self) -> list[str]:
        texts = self.joined.split("\0")
        texts.pop()
        return texts

    def integers(self) -> np.ndarray | None:
        """Return the value of each text, if all match INTEGER."""
        if self.count and integers(self.packed, 1)[0] == NO_INTEGER:
            return None
        values = integers(self.packed, self.count)
        return None if (values == NO_INTEGER).any() else values

    def reals(self, mark: str = ".") -> np.ndarray | None:
        """Return the value of each text, if all are finite numbers in the plainest spelling."""
        values = reals(self.packed, self.count, mark)
        if values is None:
            return None
        if len(left := np.flatnonzero(np.isnan(values))):
            stops = np.flatnonzero(np.frombuffer(self.packed, np.uint8) == 0)
            starts = np.append(0, stops + 1)[left].tolist()
            packed = self.packed.replace(mark.encode(), b".")
            values[left] = [
                float(packed[a:b]) for a, b in zip(starts, stops[left].tolist(), strict=True)
            ]
        return values if np.isfinite(values).all() else None

    def holding(self, text: str) -> np.ndarray:
        """Return a mask of the cells that equal this text."""
        if not text:
            return np.asarray(self.codes < 0)
        wanted = text.encode(errors="surrogatepass") + b"\0"
        found = np.zeros(self.count + 1, bool)
        found[0] = self.packed.startswith(wanted)
        code = at = 0
        while stop := self.packed.find(b"\0" + wanted, at) + 1:
            code += self.packed.count(0, at, stop)
            found[code], at = True, stop
        return found[self.codes] if found.any() else np.zeros(self.codes.shape, bool)

    def cells(self) -> list[str]:
        cells: list[str] = np.array([*self.texts(), ""], object)[self.codes].tolist()
        return cells

    def numbers(self, whole: bool = False) -> np.ndarray | None:
        """Return the value of each cell, if none is empty."""
        values = None if self.has_gaps() else self.integers() if whole else self.reals()
        return None if values is None else values[self.codes]

    def has_gaps(self) -> bool:
        return bool(self.codes.min(initial=0) < 0)


def packed(cells: Sequence[Any]) -> CodedCells | None:
    """Return the cells packed for the compiled number parsers; None if few, or one is None."""
    if len(cells) < MANY:
        return None
    try:
        texts = "\0".join(cells).encode() + b"\0"
    except (TypeError, UnicodeError):
        return None
    is_whole = texts.count(0) == len(cells)
    return CodedCells(np.arange(len(cells)), texts, len(cells)) if is_whole else None


class Scan(NamedTuple):
    counts: np.ndarray
    groups: list[CodedCells]
    comments: list[str]  # of a table, whose rows may look like them


class _SplitBlock(NamedTuple):
    size: int
    splitter: Splitter
    counts: np.ndarray | None
    keys: list[np.ndarray]  # for each group


def scan(
    text: str,
    start: int,
    stop: int,
    syntax: ScanSyntax,
    groups: Sequence[Sequence[int]],
    merged: Sequence[bool],
    rest: Iterable[bytes] | None = None,
) -> Scan | None:
    """Return the number of cells in each row of text[start:stop], and each group of columns.

    The groups partition the columns. Where one is `merged`, equal cells share a code. `rest`
    gives the lines that follow the text, in blocks.
    """
    if (rest is None and stop - start <= LARGE) or syntax.delimiter not in " \t,;|:":
        return None
    width = sum(map(len, groups))
    splitters = cycle([Splitter(syntax.delimiter, width, *syntax[1:]) for _ in range(2)])
    interners = [Interner(list(g), merge) for g, merge in zip(groups, merged, strict=True)]
    comments: list[str] = []
    counts, codes, rows = [], [list[np.ndarray]() for _ in groups], 0
    texts = blocks_of(text, start, stop, BLOCK)
    blocks = chain((block.encode(errors="surrogatepass") for block in texts), rest or ())

    def split_next() -> _SplitBlock | None:
        if (block := next(blocks, None)) is None:
            return None
        splitter = next(splitters)
        found = splitter.split(block)
        for at in splitter.comment_starts() if syntax.table else ():
            line = block[at : block.find(b"\n", at) % (len(block) + 1)]
            comments.append(line.decode(errors="surrogatepass"))
        keys = [] if found is None else [interner.keys_of(splitter) for interner in interners]
        return _SplitBlock(len(block), splitter, found, keys)

    def number(block: _SplitBlock) -> None:
        for interner, keys, pieces in zip(interners, block.keys, codes, strict=True):
            pieces.append(interner.add(block.splitter, keys))

    block = split_next()
    while block:
        if block.counts is None or (rows := rows + len(block.counts)) > MAX_SIZE:
            return None
        counts.append(block.counts)
        block, _ = in_parallel(split_next, partial(number, block), size=block.size)
        if any(interner.count > MAX_SIZE for interner in interners):
            return None
    coded = []
    for group, interner, pieces in zip(groups, interners, codes, strict=True):
        joined = np.concatenate(pieces).reshape((rows, len(group)) if len(group) > 1 else rows)
        coded.append(CodedCells(joined, interner.texts(), interner.count))
        pieces.clear()
    return Scan(np.concatenate(counts), coded, comments)
