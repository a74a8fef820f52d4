"""A text as lines of words, whose numbers are read many at a time.

A reader tests all its records at once, and looks at the text of only the first that fails.
"""

import re

import numpy as np

from planum.formats.reading import is_integer, real
from planum.formats.scanning._numerals import NO_INTEGER, integers
from planum.formats.scanning._scanned import CodedCells
from planum.formats.scanning._splitting import number, pack, split

Chosen = np.ndarray | slice

HUGE = 10**18  # larger integers are clamped to this


class Spans:
    """Words of a text in UTF-8, each given by where it starts and stops."""

    def __init__(self, data: bytes, start: np.ndarray, stop: np.ndarray) -> None:
        self._data, self._start, self._stop = data, start, stop

    def __len__(self) -> int:
        return len(self._start)

    def __getitem__(self, w: int) -> str:
        return self._data[self._start[w] : self._stop[w]].decode(errors="surrogatepass")

    def _bounds(self, words: Chosen) -> tuple[np.ndarray, np.ndarray]:
        return np.ascontiguousarray(self._start[words]), np.ascontiguousarray(self._stop[words])

    def _packed(self, words: Chosen, mark: int = -1) -> bytes:
        return pack(self._data, *self._bounds(words), mark)

    def line(self, w: int) -> int:
        """Return the line on which a word starts, counted from 1."""
        return self._data.count(b"\n", 0, self._start[w]) + 1

    def texts(self, words: Chosen) -> list[str]:
        if b"\xff" in (packed := self._packed(words)):
            bounds = zip(*self._bounds(words), strict=True)
            return [self._data[a:b].decode(errors="surrogatepass") for a, b in bounds]
        return packed.decode(errors="surrogatepass").split("\0")[:-1]

    def trimmed(self, words: np.ndarray, margins: np.ndarray) -> "Spans":
        """Return these words, each without `margins` bytes at both ends."""
        return Spans(self._data, self._start[words] + margins, self._stop[words] - margins)

    def numbered(self, words: Chosen) -> tuple[np.ndarray, np.ndarray]:
        """Return a number for each word, shared by equal ones, and where each first appears."""
        return number(self._data, *self._bounds(words))

    def begin_with(self, words: Chosen, characters: str) -> np.ndarray:
        """Return which words begin with one of these ASCII characters."""
        table = np.zeros(256, bool)
        table[list(characters.encode())] = True
        return np.asarray(table[np.frombuffer(self._data, np.uint8)[self._start[words]]])

    def are(self, words: np.ndarray, text: str) -> np.ndarray:
        """Return which words are this ASCII text."""
        data, start = np.frombuffer(self._data, np.uint8), self._start[words]
        found = self._stop[words] - start == len(text)
        for i, byte in enumerate(text.encode()):
            found &= data.take(start + i, mode="clip") == byte
        return np.asarray(found)

    def plain_integers(self, words: np.ndarray, mark: str = " ") -> np.ndarray:
        """Return each word up to any `mark` as an integer in Python's spelling, or NO_INTEGER."""
        return integers(self._packed(words, ord(mark)), len(words))

    def integers(self, words: np.ndarray, mark: str = " ") -> np.ndarray:
        """Return the words as integers, in any spelling that `reading.integer` accepts.

        After the first word that is not an integer, only Python's spelling is recognised.
        """
        values = self.plain_integers(words, mark)
        for i in np.flatnonzero(values == NO_INTEGER):
            if not is_integer(token := self[words[i]].partition(mark)[0]):
                break
            values[i] = max(-HUGE, min(int(token), HUGE))
        return values

    def plain_reals(self, words: np.ndarray) -> np.ndarray | None:
        """Return the words as finite numbers, if all have the plainest spelling."""
        return CodedCells(words, self._packed(words), len(words)).reals()

    def reals(self, words: np.ndarray) -> np.ndarray:
        """Return each word as a finite number, or NaN."""
        values = self.plain_reals(words)
        return np.array(list(map(real, self.texts(words))), float) if values is None else values


class Words(Spans):
    """The words that `str.split` finds, numbered through the whole text.

    Line i, counted from 0, has `sizes[i]` of them from `first[i]` on.
    """

    def __init__(self, text: str) -> None:
        text = text if text.isascii() else re.sub(r"[^\S\0-\x7f]", " ", text)
        start, stop, first = split(data := text.encode(errors="surrogatepass") + b"\n")
        super().__init__(data, start, stop)
        self.first, self.sizes = first[:-1], np.diff(first)

    def run(self, first: int, size: int) -> list[str]:
        """Return `size` words from the `first` on."""
        return self.texts(slice(first, first + size))


def first_true(mask: np.ndarray) -> int:
    """Return the index of the first True, or the length if there is none."""
    return int(mask.argmax()) if mask.any() else len(mask)
