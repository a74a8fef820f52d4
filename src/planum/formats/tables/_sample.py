"""A sample from the top of a table, and splitting its text into rows of cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from planum.formats._lines import lines_of, offset_of
from planum.formats.reading import fault, shown
from planum.graph import FormatError
from planum.graph.cells import SPREADSHEET_ERROR

BLANKS = " "  # as a delimiter: any run of white space
TOP_SIZE = 2**15  # the characters from which the dialect is detected

_KEPT_ROWS = 420
_COMMENT = ("#", "%", "//")
_SPECIAL = re.compile(r"""["'({#]""")
_WORD = re.compile(
    r"""\s*(?: "((?:[^"]|"")*+)"(?!\S) | '([^']*+)'(?!\S) | (\([^()]*+\)(?!\S) | \S+) )""", re.X
)
_ARROW = re.compile(r'^("[^"]*+"|[^\s"]++)\s++(?:--?|--?>|<->|=>|[–—→↔])\s++(?=\S)')
_HAS_ARROW = re.compile(r"\s[-<=–—→↔]\D")
_NETWORKX_WEIGHT = re.compile(r"""["']weight["']: *(?:np\.\w+\()?([^,})]*)""")
_QUOTED_CELL = re.compile(r'(?<![^\n\t,;|])"(?:[^"]|"")*+"(?![^\n\t,;|])')
_NO_DELIMITER = re.compile(r""""[^"]*+"|\s\{.*|\s#\s.*""")
_SPACED_EDGE = re.compile(
    r"(?:[-+.\deE]++\s++)++[-+.\deE]++|[^\s,;]++ ++[^\s,;]++(?:\s++-?\d[\d.,]*+)?|\(.*\) ++\(.*"
)
_QUOTED = re.compile(r'"[^"]*+"')
_BARE_NA = re.compile(r'("[^"]*+")|(?<![^\s,;|])NA(?![^\s,;|])')
_BARE_WORD = re.compile(r"\b(?!(?:NA|NaN|Inf|TRUE|FALSE)\b)[^\W\d]")


class Unread(Exception):
    """The sample is only the top of the file, and all of it is needed."""


class Row(NamedTuple):
    line: int
    cells: list[str]
    marked: bool = False  # starts as a comment does
    width: int = 0  # with the empty cells at its end
    quoted: bool = False  # whether its first cell is
    attributes: str = ""  # the dict that NetworkX writes after an edge

    @property
    def is_tag(self) -> bool:
        """Whether it is like "#python,#rust", with no blank after the mark."""
        return len(self.cells) > 1 and bool(re.match(r"[#%]\w", self.cells[0]))


class Dialect(NamedTuple):
    delimiter: str
    first_line: int = 1
    bare_na: bool = False  # R quotes all text, so that its NA is an empty cell


@dataclass(frozen=True)
class Sample:
    """A text, or at least its first 500 kB; or else the rows of a sheet."""

    text: str = ""
    whole: bool = True
    sheet: Sequence[Row] | None = None
    _tops: dict[Dialect, list[Row]] = field(default_factory=dict, compare=False)  # split once

    def all_text(self) -> str:
        if not self.whole:
            raise Unread
        return self.text

    def top(self, line: int = 1) -> str:
        """Return some lines from this one on. The last has a line feed, whatever the file has."""
        start = offset_of(self.text, line - 1)
        stop = self.text.rfind("\n", start, start + TOP_SIZE) + 1
        if stop and start + TOP_SIZE < len(self.text):
            return self.text[start:stop]
        return self.all_text()[start:].removesuffix("\n") + "\n"

    def rows(self, dialect: Dialect, line: int = 0, empty: bool = False) -> Iterator[Row]:
        """Yield the rows from this line on, comments too."""
        line = max(line, dialect.first_line)
        if self.sheet is not None:
            yield from (row for row in self.sheet if row.line >= line and (row.cells or empty))
            return
        try:
            if dialect not in self._tops and not empty:
                self._tops[dialect] = list(islice(split_rows(self.text, dialect), _KEPT_ROWS))
            top = [] if empty else [row for row in self._tops[dialect] if row.line >= line]
            yield from top
            if empty or len(self._tops[dialect]) == _KEPT_ROWS:
                rest = dialect._replace(first_line=top[-1].line if top else line)
                yield from islice(split_rows(self.text, rest, empty), bool(top), None)
        except FormatError:
            self.all_text()  # the quotes may close further down
            raise
        self.all_text()

    def holds(self, names: Sequence[str], dialect: Dialect, line: int) -> bool:
        """Return whether one of the names is a cell, from this line on."""
        if self.sheet is not None:
            return any(cell in names for row in self.rows(dialect, line) for cell in row.cells[:2])
        start, edge = offset_of(self.text, line - 1), rf"[^\s\"'{re.escape(dialect.delimiter)}]"
        for name in map(re.escape, filter(None, names)):
            if re.compile(rf"{name}(?!{edge})(?<!{edge}{name})").search(self.text, start):
                return True
        return not self.all_text()


def find_dialect(sample: Sample, delimiter: str | None, skip: int, spreadsheet: bool) -> Dialect:
    line = 1 + skip
    if sample.sheet is not None:
        return Dialect("\t", line)
    if declared := re.match(r'"?sep=([^"\n])"?\n', top := sample.top(line)):  # as Excel names it
        line, delimiter = line + 1, delimiter or declared[1]
        top = sample.top(line)
    bare_na = bool(
        re.match(r'"[\w.]*"', top)
        and re.search(r'"\w+"', top)
        and not _BARE_WORD.search(_QUOTED.sub("", top[: 2**12].rpartition("\n")[0]))
    )
    return Dialect(delimiter or find_delimiter(top, spreadsheet), line, bare_na)


def find_delimiter(sample: str, spreadsheet: bool) -> str:
    """Return the character that splits most lines, ignoring a title of a few lines."""
    sample = _QUOTED_CELL.sub("x", sample)
    lines = [line for line in sample.split("\n") if line.strip(" \t")]
    plain = [line for line in lines if not line.lstrip().startswith(_COMMENT)]
    lines = plain or [line for line in lines if spreadsheet and re.match(r"#\w", line)]
    lines = [_NO_DELIMITER.sub("x", line).strip(" ") for line in lines[:200]]
    if not spreadsheet and all(_SPACED_EDGE.fullmatch(line.strip()) for line in lines):
        return BLANKS
    if all(line.count(";") == line.endswith((" ;", "\t;")) for line in lines):  # it only ends rows
        lines = [line.removesuffix(";") for line in lines]
    bodies = {}
    for mark in "\t;,|":
        first = next((i for i, line in enumerate(lines[:10]) if mark in line.strip()), len(lines))
        body = lines[first:]
        share = sum(mark in line for line in body) / max(len(body), 1)
        if share > 0.5 or (share == 0.5 and len(body) == len(lines)):
            bodies[mark] = body
    if "\t" in bodies and not spreadsheet:
        padded = any("" in line.split("\t")[:2] or "\t" not in line for line in bodies["\t"])
        tabs = {line.count("\t") for line in bodies["\t"]}
        gapped = len(tabs) == 1 and len(bodies["\t"][0].split()) > len(bodies["\t"][-1].split())
        if padded and not gapped and not any(" " in s and "\t" in s for s in bodies["\t"]):
            return BLANKS
    if "," in bodies:
        for mark in bodies.keys() & set("\t;"):
            headed = len(bodies[mark]) > len(bodies[","])  # above decimal commas
            if not headed and all(re.search(r",(?! .)", s.split(mark)[0]) for s in bodies[","]):
                del bodies[mark]
    return next(iter(bodies), BLANKS)


def split_rows(text: str, dialect: Dialect, empty: bool = False) -> Iterator[Row]:
    """Yield the rows that are not blank, without empty cells at their ends.

    With `empty`, also those that have nothing but delimiters.
    """
    delimiter, first_line, bare_na = dialect
    lines = enumerate(lines_of(text, offset_of(text, first_line - 1)), first_line)
    for line, content in lines:
        start, attributes = content.lstrip(), ""
        if bare_na and "NA" in content and content.count('"') % 2 == 0:
            content = _BARE_NA.sub(lambda found: found[1] or '""', content)
        if marked := start.startswith(_COMMENT) and not SPREADSHEET_ERROR.match(start):
            cells = _marked_cells(content, delimiter)
        elif delimiter == BLANKS:
            words = _ARROW.sub(r"\1 ", content.lstrip()) if _HAS_ARROW.search(start) else content
            cells, attributes = (
                _words(words, line) if _SPECIAL.search(words) else (words.split(), "")
            )
        elif '"' in content:
            cells = [cell.strip() for cell in _record(content, line, lines, delimiter)]
        else:
            cells = [cell.strip() for cell in content.split(delimiter)]
        width = len(cells)
        while cells and not cells[-1] and delimiter != BLANKS:
            cells.pop()
        if cells or (empty and width > 1):
            yield Row(line, cells, marked, width, start[:1] == '"', attributes)


def _marked_cells(content: str, delimiter: str) -> list[str]:
    """Return the cells of what may be a comment, whose quotes need not match."""
    with suppress(FormatError):
        if delimiter == BLANKS:
            return _words(content, 0)[0] or content.split()
        return [cell.strip() for cell in _record(content, 0, iter(()), delimiter)]
    return [content.strip()]


def _words(content: str, line: int) -> tuple[list[str], str]:
    cells: list[str] = []
    for match in _WORD.finditer(content.rstrip()):
        double, single, bare = match.groups()
        if bare is None:
            cells.append(single if double is None else double.replace('""', '"'))
        elif bare.startswith('"'):
            raise fault(line, f"the quotes of {shown(bare)} are not closed")
        elif bare == "#" or (len(cells) > 1 and bare.startswith("#")):
            break
        elif len(cells) == 2 and bare.startswith("{"):
            return cells + _NETWORKX_WEIGHT.findall(content, match.start())[:1], content[
                match.start() :
            ].strip()
        else:
            cells.append(bare)
    return cells, ""


def _record(content: str, line: int, lines: Iterator[tuple[int, str]], delimiter: str) -> list[str]:
    """Return the cells of a row with quotes, which may span several lines."""
    taken = [content + "\n"]

    def feed() -> Iterator[str]:
        yield taken[0]
        for _, more in lines:
            taken.append(more + "\n")
            yield taken[-1]
        raise csv.Error("they are never closed")

    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
        if len(taken) > 1:  # a stray quote must not swallow the rows up to the next one
            next(csv.reader(taken, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise fault(line, f"the quotes of this row are wrong: {error}") from None
    return cells
