"""Measuring and setting text. Sizes are in pixels, for a font of FONT pixels."""

import unicodedata
from functools import lru_cache

import numpy as np

from planum.drawing.looks.model import Cell, Label, LabelTable, Line

FONT = 12.0
PITCH = 1.25  # from line to line, over the size of the font
CELL_PADDING = 14 + 7j
_WIDEST_LINE = 160.0  # a longer one is wrapped at its spaces
_WIDEST_WORD = 1000.0  # a longer one is broken anywhere
_WITHOUT_WIDTH = ("Cf", "Mn", "Me")  # joiners, direction marks and the like; accents


def _widths(thousandths: str) -> dict[str, float]:
    return {chr(32 + i): int(width) / 1000 for i, width in enumerate(thousandths.split())}


# The advance widths of ASCII in Helvetica, Arial and Liberation Sans, which share them.
_REGULAR = _widths(
    "278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 "
    "556 556 556 556 278 278 584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 "
    "556 833 722 778 667 778 722 667 611 722 667 944 667 667 611 278 278 278 469 556 333 556 "
    "556 500 556 556 278 556 556 222 222 500 222 833 556 556 556 556 333 500 278 556 500 722 "
    "500 500 500 334 260 334 584 "
)
_BOLD = _widths(
    "278 333 474 556 556 889 722 238 333 333 389 584 278 333 278 278 556 556 556 556 556 556 "
    "556 556 556 556 333 333 584 584 584 611 975 722 722 722 722 667 611 778 722 278 556 722 "
    "611 833 722 778 667 778 722 667 611 722 667 944 667 667 611 333 278 333 584 556 333 556 "
    "611 556 611 556 333 611 611 278 278 556 278 889 611 611 611 611 389 556 333 611 556 778 "
    "556 556 500 389 280 389 584 "
)


@lru_cache(4096)
def _other_width(c: str) -> float:
    """Return the width of the letter without its accents, or else a generous guess."""
    if unicodedata.category(c) in _WITHOUT_WIDTH:
        return 0.0
    if unicodedata.east_asian_width(c) in "WF":
        return 1.25 if unicodedata.category(c) == "So" else 1.0  # an emoji is wider
    guess = 0.64 if c.islower() else 0.8 if c.isalpha() else 1.0
    return 1.04 * _REGULAR.get(unicodedata.normalize("NFD", c)[0], guess)


def text_width(text: str, size: float = FONT, bold: bool = False) -> float:
    known = _BOLD if bold else _REGULAR
    return size * sum(known.get(c) or _other_width(c) for c in text)


def printable(label: object) -> str:
    """Return the label as one line of text that every format can hold."""
    text = str(label)
    return text if text.isprintable() else "".join(map(_printable, text))


def _printable(c: str) -> str:
    if c.isprintable() or unicodedata.category(c) == "Cf":
        return c
    return " " if c.isspace() else "\ufffd"


def label_of(text: str) -> Label:
    """Return the label with the lines of a text."""
    return wrapped(Label(tuple(map(Line, text.splitlines()))))


def wrapped(label: Label, widest: float = _WIDEST_LINE) -> Label:
    """Return the label made printable, with each long line wrapped into even ones."""
    return Label(
        tuple(
            line._replace(text=part)
            for line in label.lines
            for part in _broken(printable(line.text), widest)
        )
    )


def _broken(text: str, widest: float) -> list[str]:
    if len(text) * FONT <= widest or (width := text_width(text)) <= widest:
        return [text]
    widest = max(widest, 8 * width**0.5)  # a long text makes a block, and not a tower
    even, most = width / np.ceil(width / widest), int(_WIDEST_WORD / FONT * 2)
    words = [word[i : i + most] for word in text.split(" ") for i in range(0, len(word), most)]
    lines: list[list[str]] = [[]]
    used = 0.0
    for word in words:
        if used and used + (text_width(word) + FONT) / 2 > even:
            lines.append([])
            used = 0.0
        lines[-1].append(word)
        used += text_width(word + " ")
    return [" ".join(line) for line in lines]


def plain_text(content: Label | LabelTable) -> str:
    if isinstance(content, Label):
        return " ".join(printable(line.text) for line in content.lines)
    return " ".join(plain_text(cell.content) for cell in content.cells)


def extent(content: Label | LabelTable) -> complex:
    """Return the width and the height of some content."""
    if isinstance(content, LabelTable):
        columns, rows = _tracks(content)
        return complex(sum(columns), sum(rows))
    widest = max((text_width(line.text, FONT, line.bold) for line in content.lines), default=0)
    return complex(widest, PITCH * FONT * len(content.lines) if widest else 0)


@lru_cache(1024)
def _tracks(table: LabelTable) -> tuple[list[float], list[float]]:
    """Return the width of each column and the height of each row."""
    columns = [0.0] * max((cell.column + cell.columns for cell in table.cells), default=0)
    rows = [0.0] * max((cell.row + cell.rows for cell in table.cells), default=0)
    for cell in sorted(table.cells, key=lambda cell: cell.rows + cell.columns):
        size = extent(cell.content)
        if isinstance(cell.content, Label):
            size = complex(size.real, max(size.imag, FONT)) + CELL_PADDING
        for tracks, first, count, needed in (
            (columns, cell.column, cell.columns, size.real),
            (rows, cell.row, cell.rows, size.imag),
        ):
            lacking = max(0.0, needed - sum(tracks[first : first + count])) / count
            tracks[first : first + count] = (x + lacking for x in tracks[first : first + count])
    return columns, rows


def cell_boxes(
    table: LabelTable, centre: complex, half: complex
) -> list[tuple[Cell, complex, complex]]:
    """Return each cell with its centre and half its size, where the table fills a box."""
    x, y = (np.append(0, np.cumsum(each)) / (sum(each) or 1) * 2 - 1 for each in _tracks(table))
    found = []
    for cell in table.cells:
        left, right = half.real * x[[cell.column, cell.column + cell.columns]]
        top, bottom = -half.imag * y[[cell.row, cell.row + cell.rows]]
        middle = centre + complex(left + right, top + bottom) / 2
        found.append((cell, middle, complex(right - left, top - bottom) / 2))
    return found
