"""Iterating over the lines of a large text without copying all of it."""

from collections.abc import Iterator
from itertools import chain


def lines_of(text: str, start: int = 0) -> Iterator[str]:
    return chain.from_iterable(b.split("\n") for b in blocks_of(text, start, len(text), 2**12))


def blocks_of(text: str, start: int, stop: int, size: int) -> Iterator[str]:
    """Yield blocks of whole lines of text[start:stop], without the line feeds between them."""
    while start <= stop:
        end = text.find("\n", start + size, stop)
        end = stop if end < 0 else end
        yield text[start:end]
        start = end + 1


def offset_of(text: str, lines: int) -> int:
    """Return the offset in the text after its first `lines` lines."""
    at = 0
    for _ in range(lines):
        if not (at := text.find("\n", at) + 1):
            return len(text)
    return at
