"""Finding the header of a table among its first rows, and the title above it."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from planum.core.advice import Doubt, doubt, way
from planum.formats.reading import shown
from planum.formats.tables._options import TableOptions
from planum.formats.tables._sample import BLANKS, Row
from planum.graph.cells import INTEGER, is_number
from planum.graph.headings import (
    USUAL,
    WEAK,
    are_coordinates,
    key_of,
    meaning_of,
    names_its_ends,
    paired,
)

HEADER_OR_EDGE = way("a header", header=True), way("an edge", header=False)
_TITLE_ROWS = 10


class Top(NamedTuple):
    body: int  # the number of rows above the first edge
    names: list[str] | None = None
    doubt: Doubt | None = None


def find_header(
    rows: list[Row], delimiter: str, options: TableOptions, recur: Callable[[list[str]], bool]
) -> Top:
    """Return the header and where the edges start.

    `recur` tells whether one of some names occurs in the table below these rows.
    """
    if options.header is False:
        return Top(0)
    at, found = _named_row(rows, options), None
    if at is not None and options.header is None and not options.columns:
        found = _question(rows, at, delimiter)
    elif at is None:
        at = 0 if _numbers_columns(rows) else _first_full_row(rows)
        named = any(isinstance(column, str) for column in options.columns or ())
        if not (options.header or named or _numbers_columns(rows)):
            is_header, found = _judged(rows[at], rows[at + 1 :], delimiter, options, recur)
            if not is_header:
                title = Top(0) if options.columns else _title(rows[:at], rows[at:], options)
                return title._replace(doubt=title.doubt or found)
    names, below = rows[at].cells, rows[at + 1 : at + 201]
    if names[0] == "~" and all(row.width < len(names) for row in below):  # TNTP's mark
        names = names[1:]
    return Top(at + 1, ["", *names] if _lacks_corner(names, below, options) else names, found)


def _named_row(rows: list[Row], options: TableOptions) -> int | None:
    wanted = {key_of(c) for c in options.columns or () if isinstance(c, str)}
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        if wanted <= set(map(key_of, row.cells)) if wanted else names_its_ends(row.cells[:200]):
            return at
    for at, row in enumerate(() if wanted else rows[:_TITLE_ROWS]):
        below, places = rows[at + 1 :], range(min(len(row.cells), 200))
        pairs = {} if any(map(is_number, row.cells)) else paired(row.cells[:200])
        if below and max(pairs.values(), default=0) > USUAL - 0.5:  # other usual names
            is_titled = at and not _recurs(rows[0].cells[:2], below)
            return at if is_titled and any(_are_numbers(below, c) for c in places) else None
    return None


def _question(rows: list[Row], at: int, delimiter: str) -> Doubt | None:
    """Return or raise the doubt about a header that may be an edge, as "source target" may."""
    header, below = rows[at], rows[at + 1 :]
    alike = [row for row in rows[:at] if len(row.cells) == len(header.cells)]
    worded = bool(alike) and not (below and _are_integers(below))
    numbered = any(all(map(is_number, row.cells[:2])) for row in alike)
    among_nodes = delimiter == BLANKS and all(
        _recurs([cell], below, header.cells) for cell in header.cells[:2]
    )
    if numbered or among_nodes or (worded and _recurs(alike[0].cells[:2], rows[at:])):
        problem = f"{shown(header.cells)} may be a header or an edge"
        raise doubt(problem, *HEADER_OR_EDGE).at(header.line).refusal()
    return _passed_over(alike) if (worded and len(header.cells) == 2) or len(alike) > 1 else None


def _judged(
    row: Row,
    below: list[Row],
    delimiter: str,
    options: TableOptions,
    recur: Callable[[list[str]], bool],
) -> tuple[bool, Doubt | None]:
    """Return whether a first row without the usual names is a header, and what doubt is left."""
    cells, spaced = row.cells, delimiter == BLANKS

    def unsure(reading: str) -> Doubt:
        problem = f"{shown(cells)} occurs in no other row, and {reading}"
        return doubt(problem, *HEADER_OR_EDGE).at(row.line)

    words = [cell for cell in cells if not is_number(cell)]
    if len(cells) < 2 or words[:2] != cells[:2] or (spaced and words != cells):
        return False, None
    strength = max(paired(cells[:200]).values(), default=0)
    lettered = max(map(len, cells)) == 1 and not {"i", "j"} <= set(cells)
    are_pair = strength >= (USUAL if lettered else WEAK) or any(
        len(a) > 1 and a[:-1] == b[:-1] and a[-1] + b[-1] in ("01", "12", "ab")
        for a, b in pairwise(map(key_of, cells))
    )
    if not below:
        if strength >= USUAL - 0.5 and len(words) > 2:
            return True, None
        return False, unsure("is read as an edge") if not spaced and len(cells[0]) > 1 else None
    titled = [
        cell
        for c, cell in enumerate(cells[:200])
        if c >= 2 * spaced and cell and not is_number(cell) and _are_numbers(below[:200], c)
    ]
    if _recurs(cells[:2], below, cells):
        return len(cells) > 2 and not spaced and any(map(meaning_of, titled)), None
    shapes = set(
        _shape("\0".join(cell for row in below[:200] for cell in row.cells[:2])).split("\0")
    )
    is_alike = shapes.issuperset(map(_shape, cells[:2])) and not (
        strength >= WEAK and are_pair and not re.search(r"\d", cells[0])
    )
    are_known = 2 * sum(map(bool, map(meaning_of, cells[:200]))) >= min(
        len(cells), 200
    ) and not any(meaning_of(cell) for row in below[:5] for cell in row.cells[:2] if cell.isalpha())
    if words != cells:  # "country,partner,2019"
        if is_alike or not (are_pair or all(map(meaning_of, cells[:2]))) or recur(cells[:2]):
            return False, None
        return True, None if are_pair else unsure("is read as a header")
    if titled or (are_coordinates(cells[:2]) and _are_numbers(below, 1) and not options.forced):
        return True, None
    if is_alike:
        return False, None  # "n1 n2" above "n3 n4"
    if are_pair or _are_integers(below):
        return True, None if are_pair or are_known else unsure("is read as a header")
    if recur(cells[:2]):
        return False, None
    if spaced or (delimiter == "\t" and options.format == "edgelist"):
        is_header = are_known and all(map(meaning_of, cells))
        return is_header, unsure("is read as " + ("a header" if is_header else "an edge"))
    nodes = [cell for row in below for cell in row.cells[:2]]
    if are_known or len(cells) > 2 or 4 * len(set(nodes)) <= 3 * len(nodes):
        return True, None if are_known and len(below) > 1 else unsure("is read as a header")
    raise unsure("may be a header or an edge").refusal()


def _title(title: list[Row], below: list[Row], options: TableOptions) -> Top:
    """Return the title rows, which are words, above a table that has no header."""
    if not title or any(is_number(cell) for row in title for cell in row.cells[:3]):
        return Top(0)
    if _are_integers(below):
        return Top(len(title), None, _passed_over(title))
    unlike = all(len(title[0].cells) != len(row.cells) for row in below)
    numeric = len(below) > 1 and _are_numbers(below[:200], 1)
    if len(title[0].cells) > 1 and (unlike or numeric) and not options.forced:
        ways = way("a title", skip=title[-1].line), way("an edge", header=False, format="edgelist")
        problem = f"{shown(title[0].cells)} may be a title or an edge"
        raise doubt(problem, *ways).at(title[0].line).refusal()
    return Top(0)


def _passed_over(title: list[Row]) -> Doubt:
    ways = way("a title", skip=title[-1].line), way("an edge", header=False, format="edgelist")
    return doubt(f"{shown(title[0].cells)} is skipped as a title", *ways).at(title[0].line)


def _first_full_row(rows: list[Row]) -> int:
    """Return the first row after the title, whose rows differ in shape from the table's."""
    top = rows[:_TITLE_ROWS]
    words = sum(1 for _ in takewhile(lambda row: not any(map(is_number, row.cells)), top))
    if 1 < words < len(rows) / 2 and _are_integers(rows[words:]):
        return words - 1 if len(rows[words - 1].cells) == len(rows[words].cells) else words
    width = len(rows[min(len(rows) - 1, _TITLE_ROWS)].cells)
    for at, (_, cells, *_) in enumerate(top[: len(rows) - 1]):
        fits = len(cells) == width or any(map(is_number, cells[:2]))
        if len(cells) > 1 and (fits or len(cells) == rows[-1].width):
            return at
        if len(cells) > 1 and _recurs(cells[:2], rows[at + 1 :]):
            return at
    return next((at for at, row in enumerate(top) if len(row.cells) > 1), 0)


def _numbers_columns(rows: list[Row]) -> bool:
    """Return whether the first row is pandas's 0, 1, ..., or lacks a heading for row names."""
    top, below = rows[0].cells, [row for row in rows[1:200] if row.cells != rows[0].cells]
    if not below or len(top) < 2:
        return False
    cornerless = rows[0].quoted and all(row.width == len(top) + 1 and row.quoted for row in below)
    if (not top[0] and len(top) > 2) or cornerless:
        first = [row.cells[0] for row in below]
        return all(map(INTEGER.fullmatch, first)) and len(set(first)) == len(first)
    counts = top == list(map(str, range(len(top))))
    return counts and not any(is_number(cell) for row in below for cell in row.cells[:2])


def _lacks_corner(names: list[str], below: list[Row], options: TableOptions) -> bool:
    """Return whether the header omits the row names, as R's does, and not a column of weights."""
    if not below or {row.width for row in below} != {len(names) + 1} or not names[0]:
        return False
    first, second, last = (
        [row.cells[c] for row in below if row.cells[c:]] for c in (0, 1, len(names))
    )
    if len(set(first)) < len(below):
        return False
    quoted = all(row.quoted for row in below)
    start = int(first[0] != "0")  # pandas prints its index from 0
    counts = [str(row) for row in range(start, start + len(first) + 1)]
    worded = not any(map(is_number, last))
    counted = len(below) > 2 - worded and first == counts[:-1]
    if len(names) > 2 or not all(map(is_number, last)):
        return quoted or (counted and second != counts[1:])
    if counted and not (quoted or options.forced) and all(map(INTEGER.fullmatch, last)):
        ways = way("row names", columns=(2, 3)), way("weights", columns=(1, 2, 3))
        raise (
            doubt("the rows have one cell more than the header", *ways).at(below[0].line).refusal()
        )
    return quoted and all(map(INTEGER.fullmatch, first + second))


def _recurs(names: Sequence[str], rows: list[Row], but: list[str] | None = None) -> bool:
    return any(cell in names for row in rows if row.cells != but for cell in row.cells[:2] if cell)


def _are_integers(rows: list[Row]) -> bool:
    """Return whether the first two columns hold only integers."""
    return all(INTEGER.fullmatch(cell) for row in rows for cell in row.cells[:2])


def _are_numbers(rows: list[Row], c: int) -> bool:
    if not rows or len(rows[0].cells) <= c or not is_number(rows[0].cells[c]):
        return not rows
    return all(map(is_number, {row.cells[c] if len(row.cells) > c else "" for row in rows}))


def _shape(names: str) -> str:
    """Return the NUL-separated names with 0 for each number and "a" for a lone letter."""
    return re.sub(r"(?<![^\0])[^\W\d_](?![^\0])", "a", re.sub(r"\d+", "0", names))
