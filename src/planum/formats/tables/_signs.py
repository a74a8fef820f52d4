"""Detecting texts that are not edge tables at all, whichever columns are chosen."""

import re
from collections.abc import Callable, Sequence
from itertools import islice

from planum.core.advice import Doubt, doubt, way
from planum.formats._lines import lines_of, offset_of
from planum.formats.reading import shown
from planum.formats.tables._neighbours import AS_LISTS
from planum.formats.tables._options import AS_EDGES
from planum.formats.tables._sample import BLANKS, Row, Sample
from planum.graph.cells import INTEGER, is_number
from planum.graph.headings import key_of

Table = list[list[str]]

_SAMPLE = 2**13
_LINES = {
    "markup": r"<[A-Za-z!?/][^<>\n]*>.*(?:>|\.)|<\w+ \w+=.*|</\w+>|\\(?:begin|draw|node)\b.*",
    "a section mark": r"\[[A-Za-z][\w .]*\]|\*[A-Za-z]+(?: +\d+)?|\.(?i:end|subckt|model)\b.*"
    r"|[A-Z_]+_SECTION|SECTION \w+|@(?:start\w+|nodes|arcs|edges|relation|prefix)\b.*",
    "a Mermaid diagram": r"(?:graph|flowchart) (?:TD|TB|BT|LR|RL);?",
    "UCINET's DL": r"(?i:dl[ ,]+n[rcm]? *=.*)",
    "Tulip's TLP": r"\(tlp\b.*",
    "an STL, VTK or damaged PLY mesh": r"end_header|facet normal .*|DATASET [A-Z_]+",
    "a SAT formula": r"p cnf .*",
    "a Markdown table": r"\|? *:?-{3,}:? *\|[-:| ]*",
}
_FOREIGN_LINE = re.compile(
    r"^[ \t]*(?:" + "|".join(f"({line})" for line in _LINES.values()) + r")[ \t]*$", re.M
)
_QUOTED = re.compile(r'"[^"\n]*"')


def refuse_foreign_lines(sample: Sample, first_line: int) -> None:
    top = sample.top(first_line)
    if found := _FOREIGN_LINE.search(top, 0, top.rfind("\n", 0, _SAMPLE) + 1):
        what = list(_LINES)[(found.lastindex or 1) - 1]
        problem = doubt(f"{shown(found[0].strip())} looks like {what}, not an edge", AS_EDGES)
        raise problem.at(first_line + top.count("\n", 0, found.start())).refusal()
    text, start = sample.text, offset_of(sample.text, first_line - 1)
    if (mark := text.find("#", start)) > start and text[mark - 1 : mark + 2] == "\n#\n":
        above = [line.split() for line in text[start:mark].split("\n") if line.strip()]
        below = [line.split() for line in islice(lines_of(text, mark + 2), 50) if line.strip()]
        ids = {words[0] for words in above}
        if len(ids) == len(above) and below and all(ids.issuperset(w[:2]) for w in below):
            problem = doubt("this # seems to separate nodes from edges, as in TGF", AS_EDGES)
            raise problem.at(1 + text.count("\n", 0, mark)).refusal()


def refuse_other_tables(rows: list[Row], names: list[str], delimiter: str, text: str) -> None:
    """Raise FormatError if the rows look like something other than edges.

    `rows` are the first ones below the header, and `text` is the top of the file.
    """
    table = [row.cells[names[:1] == [""] :] for row in rows]
    if not names:
        _refuse_ragged(rows, delimiter)
    if min(map(len, table)) < 2:
        return  # the parser names the row
    keys, found = set(map(key_of, names)) - {""}, None
    labelled = len(names) > 2 and not (len(keys) < 4 and all(map(str.isdigit, keys)))
    if labelled and any(keys <= {key_of(row.cells[c]) for row in rows} for c in (0, -1)):
        found = "a matrix with labels, which must be square and have them above and to the left"
    found = found or _by_marks(table[:40], delimiter, text) or _block_of_numbers(table)
    if found := found or _lists(table, headed=bool(names)):
        ways = [AS_LISTS] * found.startswith("rows of")
        ways += [way("the nodes on either side", columns=(1, 3))] * found.startswith("nodes with")
        raise doubt(f"this looks like {found}", *ways, AS_EDGES).at(rows[0].line).refusal()


def _refuse_ragged(rows: list[Row], delimiter: str) -> None:
    """Raise FormatError for uneven rows. A last number, or spreadsheet cells, may be missing."""
    widths = {len(row.cells) for row in rows}
    if len(widths) == 1 or widths == {1, 2}:
        return
    if delimiter == BLANKS:
        worded = any(not is_number(cell) for row in rows for cell in row.cells[2:])
        ragged = worded or widths not in ({2, 3}, {3, 4}, {1, 3})
    else:
        padded = len({row.width for row in rows}) == 1
        distinct = len({row.cells[0] for row in rows}) == len(rows)
        ragged = len(widths) > 2 and (distinct or not padded)
    if ragged:
        first, odd = rows[0], next(row for row in rows if len(row.cells) != len(rows[0].cells))
        problem = (
            f"this row has {len(odd.cells)} cells and line {first.line} has {len(first.cells)}, "
            "unlike an edge list (names with blanks need quotes)"
        )
        title = way("a title above this row", skip=odd.line - 1)
        raise doubt(problem, AS_LISTS, title, AS_EDGES).at(odd.line).refusal()


def counting_row(rows: list[Row], sample: Sample, delimiter: str) -> tuple[Doubt | None, bool]:
    """Return the doubt if the first row may be "NODES EDGES", and whether it must be that.

    Many programs put such a row first, and sparse matrices "ROWS COLUMNS ENTRIES".
    """
    (line, top, *_), below = rows[0], rows[1:]
    ends = [cell for row in below for cell in row.cells[:2]]
    if len(below) < 3 or len(top) < 2 or not all(map(INTEGER.fullmatch, top[:2] + ends)):
        return None, False
    n, most = int(top[0]), max(map(int, ends))
    if most > n or not any(INTEGER.fullmatch(x) and int(x) >= len(below) for x in top[1:3]):
        return None, False
    if sample.sheet is None:
        rest = sample.all_text()[offset_of(sample.text, line) - 1 :]
        count = rest.count("\n") - len(re.findall(r"\n[ \t,;|]*+(?=[\n#%]|//|\Z)", rest))
    else:
        count = sum(row.line > line and bool(row.cells) for row in sample.sheet)
    ways = way("a row to skip", skip=line), way("an edge", header=False)
    found = doubt(f"{shown(top)} may count the nodes and the edges, or be an edge", *ways).at(line)
    sure = top == [top[0], top[0], str(count)] or (
        top[1:] == [str(count)] and (len(below[0].cells) > 2 or n < count)
    )
    possible = (
        delimiter == BLANKS and top[1] == str(count) and (n <= most + 1 or count > len(below))
    )
    return found if sure or possible else None, sure


def _column(table: Table, c: int) -> list[str]:
    return [cells[c] for cells in table if len(cells) > c]


def _most(cells: Sequence[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def _by_marks(table: Table, delimiter: str, text: str) -> str | None:
    """Return what the table looks like, if it has arrows or brackets outside quotes."""
    bare = _QUOTED.sub("", text[: 2**13]) if '"' in text else None

    dashed = len(table) > 2 and all("--" in cells[0] for cells in table)

    def is_mark(cell: str) -> bool:
        return bool(re.fullmatch(r"[-=<>|:~.–—→←↔]+", cell)) and (bare is None or cell in bare)

    def is_code(cell: str) -> bool:
        unbalanced = any(cell.count(a) != cell.count(b) for a, b in ("()", "[]", "{}"))
        parted = (
            cell.endswith(tuple(":;,")) or cell == "{}" or "->" in cell or (dashed and "--" in cell)
        )
        return (unbalanced or (parted and delimiter == BLANKS)) and (bare is None or cell in bare)

    if len(table[0]) > 2 and _most(_column(table, 1), is_mark):
        return "nodes with a mark between them"
    if delimiter == BLANKS and any(
        len(row) > 3 and is_mark(row[2]) and row[2] != "." for row in table
    ):
        return "paths, with several edges in a row"
    if (
        all(re.fullmatch(r"\(\d+, ?\d+\)", row[0]) and is_number(row[1]) for row in table)
        and bare is None
    ):
        return "a sparse matrix as SciPy prints it: save it with mmwrite"
    for c in (0, 1):
        cells = _column(table, c)
        if (
            _most(cells, is_code)
            or (len(cells) > 2 and _most(cells, is_mark))
            or "{}" in cells[1:2]
        ):
            odd = next((cell for cell in cells if is_code(cell) or is_mark(cell)), None)
            if odd is not None:
                return f"code or markup, in which {shown(odd)} is not a node"
    return None


def _block_of_numbers(table: Table) -> str | None:
    if len(table[0]) > max(4, 2 * len(table)) and all(map(is_number, table[0])):
        return "a table on its side, or a matrix that is not square"
    if len(table) < 3 or len(table[0]) < 3:
        return None
    binary = all(cell in ("0", "1") for cells in table for cell in cells)
    zeros = len(table[0]) > 3 and all(
        4 * sum(not cell.strip("0.,") for cell in _column(table, c)) > len(table) for c in (1, 2)
    )
    wide = len(table[0]) > 8 and all(map(is_number, table[0][1:]))
    if binary or ((zeros or wide) and len(set(_column(table, 1))) <= 2 + len(table) // 2):
        return "a matrix, but an adjacency matrix must be square"
    return None


def _lists(table: Table, headed: bool) -> str | None:
    """Return which kind of adjacency lists the table looks like, if any."""
    heads, seconds = set(_column(table, 0)), set(_column(table, 1))
    nodes, further = heads | seconds, [cell for cells in table for cell in cells[2:] if cell]
    words = {cell for cell in nodes.intersection(further) if not is_number(cell)}
    mixed = not heads.isdisjoint(seconds)  # or else the ends may be other columns
    if mixed and words and not headed and _most(further, words.__contains__):
        return "rows of several nodes"
    lists = filter(re.compile("[,;|]").search, seconds) if len(heads) == len(table) else ()
    if _most([x for cell in lists for x in re.split(r"\s*[,;|]\s*", cell)], heads.__contains__):
        return "lists of neighbours, each in one cell: separate them as the other cells are"
    for base in (0, 1) if len(table) > 3 and len(table[0]) > 2 else ():
        first = [int(cell[:9]) - base if cell.isdecimal() else -1 for cell in table[0]]
        if not all(0 <= v < len(table) and str(base) in table[v] for v in first):
            continue
        arcs = [(str(v), cell) for v, cells in enumerate(table, base) for cell in cells]
        if len(set(arcs)) == len(arcs) and set(arcs) == {(b, a) for a, b in arcs if a != b}:
            return "lists of neighbours without their nodes: put each node in front of its list"
    return None
