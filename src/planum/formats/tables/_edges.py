"""Building the graph from the rows of a table, as its plan says. Nothing is decided here.

The compiled pass and the plain one both give the columns as codes, and one builder takes those.
"""

import ast
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from planum.core.advice import doubt, way
from planum.formats._data import keys_within_limit, notes_of, read_columns
from planum.formats._lines import offset_of
from planum.formats._names import restored
from planum.formats.reading import Reading, Stored, build_trusted, fault, shown, typed
from planum.formats.saved.document import loads
from planum.formats.scanning import _scanned as _scanning
from planum.formats.scanning._scanned import CodedCells, ScanSyntax, scan
from planum.formats.tables._options import FORMULA, decimal_doubt, unguarded
from planum.formats.tables._sample import BLANKS, Row, Sample, split_rows
from planum.formats.tables.plan import Plan
from planum.graph import Column, FormatError, Labels, ends
from planum.graph.cells import (
    INTEGER,
    Numeral,
    accidents,
    number,
    real,
    says_directed,
    whole_numbers,
)

_WEIGHT_ALONE = re.compile(r"\{'weight': [^,]*\}")
_NUMPY_SCALAR = re.compile(r"""(?<=[:,\[(] )np\.\w+\(('[^']*'|[^()]*)\)""")
_WITH_COMMA = re.compile(r"-?[0-9]+(?:,[0-9]+)?(?:[eE][-+]?[0-9]+)?")


@dataclass(frozen=True, eq=False)
class _Listed(CodedCells):
    """Cells that Python has numbered."""

    listed: list[str]

    @classmethod
    def of(cls, cells: Iterable[str]) -> "_Listed":
        index = {"": -1}
        codes = np.array([index.setdefault(cell, len(index) - 1) for cell in cells], np.int32)
        return cls(codes, b"", len(index) - 1, list(index)[1:])

    def texts(self) -> list[str]:
        return list(self.listed)

    def integers(self) -> None:
        return None

    def reals(self, mark: str = ".") -> None:
        return None


class _Columns(NamedTuple):
    ends: CodedCells
    column: Callable[[int], CodedCells]
    width: int
    line: Callable[[int], int]  # of a row
    marked: list[Row]  # the lines that start as comments do
    rows: Sequence[Row] = ()  # if Python has split them


def parse(
    sample: Sample, plan: Plan, reading: Reading, rest: Iterable[bytes] | None = None
) -> Stored:
    """Return the graph. `rest` gives the lines that follow a sample that is not whole."""
    table = _scanned(sample, plan, rest) or _split(sample, plan)
    flat, labels = _nodes(table.ends, plan, reading)
    _warn_of_marked(table, labels, flat, plan, reading)
    weights, weight = None, plan.columns.weight
    if weight is not None and weight < table.width:
        weights = _weights(table.column(weight), table.line, plan, reading)
    elif weight is not None and plan.options.columns and len(flat):
        raise fault(table.line(0), f"no row has a weight in column {weight + 1}")
    exact = _exact_labels(table.rows, plan.header)
    data: dict[Any, Column] = {}
    places = _further_columns(plan, table.width, weights is not None)
    notes = notes_of(exact, "edge")
    for name in keys_within_limit(places, len(flat) // 2, reading):
        data |= _data(name, table.column(places[name]), notes, plan)
    data |= _attributes(table.rows, reading)
    direction = plan.columns.direction
    said = [] if direction is None or direction >= table.width else table.column(direction).texts()
    directed = bool(said) and all(map(says_directed, said))
    graph = build_trusted(flat, labels, weights, edge_data=data, directed=directed)
    return restored(Stored(graph), exact)


def _scanned(sample: Sample, plan: Plan, rest: Iterable[bytes] | None) -> _Columns | None:
    """Return the columns from the compiled scanner; None if a row needs the full parser."""
    names, pair, dialect = list(plan.header), list(plan.columns[:2]), plan.dialect
    if sample.sheet is not None or names[-1:] == ["planum"]:
        return None
    if rest is None and len(sample.text) <= _scanning.LARGE:
        return None
    top = list(islice(plan.rows(sample), ends.SAMPLE_ROWS))
    width = max([len(names), *(len(row.cells) for row in top)])
    if not top or pair[0] == pair[1] or max(pair) >= width or width > 1000:
        return None
    others = [c for c in range(width) if c not in pair]
    seen = ([row.cells[c] for row in top if len(row.cells) > c] for c in others)
    merged = [True, *(len(set(cells)) <= 0.98 * len(cells) for cells in seen)]
    start = offset_of(sample.text, max(plan.body, dialect.first_line) - 1)
    syntax = ScanSyntax(dialect.delimiter, "#%/", True, True, dialect.bare_na)
    groups = [pair, *([c] for c in others)]
    found = scan(sample.text, start, len(sample.text), syntax, groups, merged, rest)
    if found is None or found.groups[0].has_gaps():
        return None
    marked = list(split_rows("\n".join(found.comments), dialect._replace(first_line=1)))
    columns = dict(zip(others, found.groups[1:], strict=True))
    columns |= {c: found.groups[0].column(i) for i, c in enumerate(pair)}
    repeats = np.asarray(found.counts == len(names))  # the header, in files joined end to end
    for c, name in enumerate(names):
        if repeats.any():
            repeats &= columns[c].holding(name)
    widest = int(found.counts.max(initial=0))
    if repeats.any() or any(map(plan.takes, marked)) or _overflows(widest, plan):
        return None

    def line(row: int) -> int:
        return next(islice(plan.rows(sample), row, None)).line

    return _Columns(found.groups[0], columns.__getitem__, widest, line, marked)


def _split(sample: Sample, plan: Plan) -> _Columns:
    sample.all_text()
    names, (source, target, *_) = list(plan.header), plan.columns
    lines = list(sample.rows(plan.dialect, plan.body))
    rows = [row for row in lines if (not row.marked or plan.takes(row)) and row.cells != names]
    width = max((len(row.cells) for row in rows), default=0)
    last = max(source, target)
    for line, cells, *_ in rows:
        if len(cells) <= last or not (cells[source] and cells[target]):
            title = [way("a title", skip=line)] * (line == rows[0].line and not names)
            problem = f"an edge needs two nodes, but the row is {shown(cells)}"
            raise doubt(problem, *title).at(line).refusal()
        if len(cells) > len(names) and _overflows(len(cells), plan):
            raise fault(
                line,
                f"the row has {len(cells)} cells and the header {len(names)}: a cell that holds a "
                "comma needs quotes",
            )

    def column(c: int) -> CodedCells:
        return _Listed.of([row.cells[c] if c < len(row.cells) else "" for row in rows])

    pairs = _Listed.of([cell for _, cells, *_ in rows for cell in (cells[source], cells[target])])
    marked = [row for row in lines if row.marked and row.cells != names]
    return _Columns(pairs, column, width, lambda row: rows[row].line, marked, rows)


def _overflows(width: int, plan: Plan) -> bool:
    return plan.dialect.delimiter == "," and 0 < len(plan.header) < width


def _nodes(cells: CodedCells, plan: Plan, reading: Reading) -> tuple[np.ndarray, Labels]:
    flat = cells.codes.ravel()
    if (numbers := cells.integers()) is not None:
        return flat, numbers.tolist()
    labels = given = cells.texts()
    if plan.dialect.delimiter != BLANKS:
        labels = unguarded(labels, cells.joined)
    if plan.options.verbatim or plan.header[-1:] == ("planum",):
        return flat, typed(labels)
    if (plain := whole_numbers(labels)) is not None:  # a data frame makes 1.0 of 1 on its own
        merged = _Listed.of(plain)
        flat, labels = merged.codes[flat], merged.listed
    reading.warn(*accidents(labels, cells.joined if labels is given else ""))
    return flat, typed(labels if type(cells) is CodedCells else list(map(str, labels)))


def _warn_of_marked(
    table: _Columns, labels: Labels, flat: np.ndarray, plan: Plan, reading: Reading
) -> None:
    """Warn where a row may be a comment, and where a comment may be a row."""
    doubtful = [row for row in table.marked if plan.fits(row) or plan.takes(row)]
    if not plan.header or plan.options.names:  # there a mark and a blank always start a comment
        doubtful = [row for row in doubtful if plan.takes(row) or row.cells[0].strip("#%/")]
    if not doubtful:
        return
    cells = {cell for row in doubtful for cell in (*row.cells, row.cells[0].lstrip("#%/ "))}
    nodes = {*cells, *(int(cell) for cell in cells if INTEGER.fullmatch(cell))}.intersection(labels)
    degree = dict.fromkeys(map(str, nodes), 0)
    if any(map(plan.takes, doubtful)):
        counts = zip(labels, np.bincount(flat).tolist(), strict=True)
        degree = {str(label): count for label, count in counts if label in nodes}
    for row in doubtful:
        first, text = row.cells[0], shown(plan.dialect.delimiter.join(row.cells))
        bare = first.lstrip("#%/ ")
        if plan.takes(row):
            is_node = degree.get(first, 0) > 1 and bare not in degree
            if not is_node and (0 in plan.columns[:2] or 4 * len(doubtful) < len(flat)):
                reading.warn(
                    f"line {row.line}: {shown(first)} is read as a cell, since the line has the "
                    "shape of a row. If it is a comment, delete it"
                )
                return
        elif plan.header or any(row.cells[c] in degree for c in plan.columns[:2]):
            reading.warn(f"{text} is skipped as a comment. If it is a row, quote its first cell")
            return


def _weights(cells: CodedCells, line: Callable[[int], int], plan: Plan, reading: Reading) -> Any:
    """Return the weights; None if there are none, or one is not a number."""
    decimal, delimiter = plan.options.decimal, plan.dialect.delimiter
    if not cells.count:
        return None

    def first(code: int) -> int:
        return line(int(np.argmax(cells.codes == code)))

    values = None
    if not _has_commas(plan) or decimal or b"." not in cells.packed:
        values = cells.reals("," if _has_commas(plan) else ".")
    elif any(number(cell, ",") is None for cell in cells.texts()[:500]):  # 1.500 may be 1500
        values = cells.reals()
    if values is None:
        texts = cells.texts()
        found = [] if _has_commas(plan) else list(map(real, texts))
        if not found or None in found:
            used = np.unique(cells.codes[cells.codes >= 0]).tolist()
            readings = [{c: number(texts[c], mark) for c in used} for mark in decimal or ".,"]
            fitting = [each for each in readings if None not in each.values()]
            if not fitting:
                best = min(readings, key=lambda each: list(each.values()).count(None))
                code = next(c for c in cells.codes.tolist() if c >= 0 and best[c] is None)
                reading.warn(
                    f"line {first(code)}: the weights are dropped, because {shown(texts[code])} "
                    "is not a finite number"
                )
                return None
            for code in used:
                if fitting[0][code] != fitting[-1][code] and (
                    delimiter != ";" or "." in texts[code]
                ):
                    raise decimal_doubt(texts[code]).at(first(code)).refusal()
            found = list(map(fitting[-1].get, range(cells.count)))
        values = np.array(found, float)
    if cells.has_gaps():
        reading.warn(f"line {first(-1)}: an edge without a weight is given 1")
    return np.append(values + 0.0, 1.0)[cells.codes]  # no negative zero


def _further_columns(plan: Plan, width: int, weighted: bool) -> dict[str, int]:
    """Return the index of each data column, with that of the weights if it has its own name."""
    names, choice, found = plan.header, plan.columns, {}
    for c in range(max(width, len(names)) - (names[-1:] == ("planum",))):
        name = unguarded([names[c]])[0] if c < len(names) and names[c] else ""
        plain_weights = weighted and c == choice.weight and name.lower() in ("", "weight")
        if c not in (*choice[:2], *choice.counters) and not plain_weights:
            found[name if name and name not in found else f"{name or 'column'}{c + 1}"] = c
    return found


def _data(name: str, cells: CodedCells, notes: dict[str, Any], plan: Plan) -> dict[Any, Column]:
    """Return a column without the apostrophes that guard formulas, and with decimal points."""
    commas = _has_commas(plan) and name not in notes
    values = cells.integers() if cells.count else None
    if values is None and cells.count:
        values = cells.reals("," if commas and b"." not in cells.packed else ".")
    if values is not None:
        return {name: Column(values).take(cells.codes)}
    texts = [x[1:] if x[0] == "'" and FORMULA.match(x) else x for x in cells.texts()]
    if commas and all(type(x) is Numeral or _WITH_COMMA.fullmatch(x) for x in texts):
        texts = [text.replace(",", ".") for text in texts]
    typed_texts = read_columns({name: list(map(str, texts))}, notes)
    return {key: column.take(cells.codes) for key, column in typed_texts.items()}


def _attributes(rows: Sequence[Row], reading: Reading) -> dict[Any, Column]:
    """Return the dicts that NetworkX writes after its edges, but for the weights."""
    dicts: dict[str, dict[Any, Any]] = {"": {}}
    for row in rows:
        if row.attributes not in dicts:
            found = dicts.setdefault(row.attributes, {})
            try:
                if not _WEIGHT_ALONE.fullmatch(row.attributes):
                    found |= ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", row.attributes))
            except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
                reading.warn(
                    f"line {row.line}: the attributes are dropped: not all are plain values"
                )
                return {}
    keys = (key for found in dicts.values() for key in found if key != "weight")
    return {
        key: Column([dicts[row.attributes].get(key) for row in rows])
        for key in keys_within_limit(keys, len(rows), reading)
    }


def _exact_labels(rows: Sequence[Row], names: Sequence[str]) -> dict[str, Any]:
    """Return the exact labels of `_names` from the last column, since CSV has no comments."""
    exact: dict[str, Any] = {}
    for line, cells, *_ in rows if names and names[-1] == "planum" else ():
        if len(cells) == len(names) and cells[-1].startswith("{"):
            try:
                exact |= loads(cells[-1])
            except FormatError:
                raise fault(line, 'the cell under "planum" is not JSON') from None
    return exact


def _has_commas(plan: Plan) -> bool:
    decimal = plan.options.decimal
    return decimal == "," or (plan.dialect.delimiter == ";" and decimal is None)
