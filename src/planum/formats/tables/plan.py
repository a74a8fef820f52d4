"""Deciding how to read a table: the pure function `sniff(sample, options)` gives a `Plan`."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, Literal, NamedTuple

from planum.core.advice import Doubt, doubt, doubt_of, way
from planum.formats.reading import shown
from planum.formats.tables import _signs
from planum.formats.tables._adjacency import AS_MATRIX, MatrixBlock, find_matrix
from planum.formats.tables._header import HEADER_OR_EDGE, Top, find_header
from planum.formats.tables._neighbours import (
    AS_LISTS,
    are_lists,
    has_colons,
    is_sif,
    split_lists,
    stranger_in,
)
from planum.formats.tables._options import AS_EDGES, TableOptions
from planum.formats.tables._released import is_spelled_as_released
from planum.formats.tables._sample import BLANKS, Dialect, Row, Sample, find_delimiter, find_dialect
from planum.graph import FormatError, ends
from planum.graph.cells import INTEGER
from planum.graph.ends import ColumnRoles, choose_columns
from planum.graph.headings import USUAL, names_its_ends, paired

Kind = Literal["edges", "matrix", "adjlist", "colons", "sif"]
_GUESSES = {
    "matrix": "it is an adjacency matrix, since its numbers make a square",
    "adjlist": "the rows are lists of neighbours, since each node has one",
    "colons": "the rows are lists of neighbours, since each starts with a node and a colon",
    "sif": "it is SIF, since its second column holds kinds of interaction",
}
_OTHER_READINGS = {
    "edges": doubt("the first may number the columns", *HEADER_OR_EDGE),
    "matrix": doubt("this may be an adjacency matrix", AS_MATRIX, AS_EDGES),
    "sif": doubt("this may be Cytoscape's SIF", way("SIF", format="sif"), AS_EDGES),
    **dict.fromkeys(
        ("adjlist", "colons"), doubt("this may be lists of neighbours", AS_LISTS, AS_EDGES)
    ),
}


class Plan(NamedTuple):
    """How a table is to be read. Each of its `doubts` becomes a warning."""

    kind: Kind
    dialect: Dialect
    options: TableOptions
    body: int = 0  # the line from which the rows are edges
    header: tuple[str, ...] = ()
    has_title: bool = False
    columns: ColumnRoles = ColumnRoles()
    width: int = 0
    takes_tags: bool = False  # whether "#python,#rust" is a row, of whatever width
    matrix: MatrixBlock | None = None
    doubts: tuple[Doubt, ...] = ()

    @property
    def is_plain(self) -> bool:
        """Whether each row is an edge between its first two cells."""
        bare = self.kind == "edges" and not self.header and not self.has_title
        return bare and self.columns[:2] == (0, 1)

    def fits(self, row: Row) -> bool:
        """Return whether a line that starts as a comment does has the shape of a row."""
        filled = all(row.cells[c : c + 1] not in ([], [""]) for c in self.columns[:2])
        return filled and self.width in (row.width, len(row.cells))

    def takes(self, row: Row) -> bool:
        """Return whether a line is a row. Under a header, any line of the table's width is."""
        if not row.marked or (self.takes_tags and row.is_tag):
            return True
        lone_mark = self.dialect.delimiter == BLANKS and not row.cells[0].strip("#%/")
        return bool(self.header) and not self.options.names and self.fits(row) and not lone_mark

    def rows(self, sample: Sample) -> Iterator[Row]:
        return filter(self.takes, sample.rows(self.dialect, self.body))

    def named(self, c: int) -> str | int:
        """Return a column's name, or else its number from 1."""
        return self.header[c] if any(self.header[c : c + 1]) else c + 1 + self.options.indent

    def facts(self, weighted: bool) -> dict[str, Any]:
        """Return what `planum info` prints of the plan."""
        facts: dict[str, Any] = {"delimiter": self.dialect.delimiter}
        if self.matrix:
            sides = ["above"] * bool(self.matrix.above) + ["to the left"] * bool(self.matrix.left)
            facts["labels"] = " and ".join(sides) or "none"
        elif self.kind == "edges":
            roles = zip(("source", "target", "weight")[: 2 + weighted], self.columns, strict=False)
            facts["header"] = list(self.header) or None
            facts["columns"] = {role: self.named(c) for role, c in roles if isinstance(c, int)}
        return facts

    def guesses(self, weighted: bool) -> Iterator[str]:
        """Yield what was inferred, not given by the user, and needs no warning."""
        options, (source, target, weight, index, *_) = self.options, self.columns
        if not options.delimiter and options.format != "excel" and not self.matrix:
            yield "the delimiter"
        if self.kind != "edges":
            yield from [_GUESSES[self.kind]] * (options.format != "matrix")
            return
        if self.has_title:
            yield "the first lines are a title"
        if index:
            yield "the first column only numbers the rows"
        if options.header is None and not names_its_ends(self.header):
            yield "the first row is " + ("a header" if self.header else "an edge, not a header")
        if not options.columns and not names_its_ends(self.header):
            first, second = (c + 1 + options.indent for c in (source, target))
            yield f"each row is an edge, between columns {first} and {second}"
        if weighted and weight is not None and not options.columns:
            name = self.named(weight)
            yield from [f"column {weight + 1} holds the weights"] * (str(name).lower() != "weight")


def sniff(sample: Sample, options: TableOptions) -> Plan:
    """Return the plan, or raise a FormatError if the table holds no graph.

    What planum itself may have written is edges, with a doubt if it looks like something else.
    """
    try:
        plan = _by_looks(sample, options)
    except FormatError as error:
        if (released := _as_released(sample, options)) is None:
            raise
        other = doubt_of(error)
    else:
        if plan.is_plain or (released := _as_released(sample, options)) is None:
            return plan
        other = _OTHER_READINGS[plan.kind] if plan.header or not plan.doubts else plan.doubts[-1]
    problem = f"each row is read as an edge, as planum writes them, but {other.problem}"
    return released._replace(doubts=(other._replace(problem=problem),))


def _as_released(sample: Sample, options: TableOptions) -> Plan | None:
    """Return the plan for edges, if planum's first release could have written this very text."""
    if options.header or options.skip or options.columns or options.decimal == ",":
        return None
    if sample.sheet is not None or options.delimiter not in (None, BLANKS) or options.names:
        return None
    top = sample.top()
    if not is_spelled_as_released(top) or find_delimiter(top, False) != BLANKS:
        return None
    rows = list(islice(sample.rows(Dialect(BLANKS)), ends.SAMPLE_ROWS))
    try:
        found = find_header(rows, BLANKS, TableOptions(), lambda names: True)
    except FormatError:
        return None
    if found.doubt or (found.body and found.names not in (["0", "1"], ["0", "1", "2"])):
        return None  # that release closed such a list with a comment
    if options.format == "matrix" or not is_spelled_as_released(sample.all_text()):
        return None
    counting, _ = _signs.counting_row(rows, sample, BLANKS)
    if counting and len(rows[0].cells) == len(rows[1].cells) == 2:
        return None
    plain = Plan("edges", Dialect(BLANKS), options, 1, width=len(rows[0].cells))
    return plain._replace(columns=ColumnRoles(weight=2))


def _by_looks(sample: Sample, options: TableOptions) -> Plan:
    spreadsheet = options.format not in ("edgelist", "konect")
    dialect = find_dialect(sample, options.delimiter, options.skip, spreadsheet)
    plan = Plan("edges", dialect, options, takes_tags=spreadsheet and dialect.delimiter != BLANKS)
    if options.format == "matrix" or not options.forced:
        if options.format != "matrix" and has_colons(sample.top(dialect.first_line)):
            return _colons(sample, plan)
        found = find_matrix(sample, dialect, options)
        if isinstance(found, MatrixBlock):
            dialect = dialect._replace(delimiter=found.delimiter)
            doubts = (found.doubt,) if found.doubt else ()
            return Plan("matrix", dialect, options, matrix=found, doubts=doubts)
        if options.format == "matrix":
            raise FormatError(
                "this is not an adjacency matrix: it is not square, with or without labels"
            )
        plan = plan._replace(doubts=(found,) if found else ())
    return _listed(sample, plan)


def _colons(sample: Sample, plan: Plan) -> Plan:
    """Return the plan for rows such as "a: b". Settings, whose values lack rows, are refused."""
    dialect = Dialect(BLANKS, plan.dialect.first_line)
    for rows in split_lists(sample.all_text(), True, dialect):
        if stranger := stranger_in(rows):
            problem = f"this looks like lists of neighbours, but {shown(stranger[1])} has no list"
            raise doubt(problem, AS_LISTS, AS_EDGES).at(stranger[0]).refusal()
    return Plan("colons", dialect, plan.options)


def _listed(sample: Sample, plan: Plan) -> Plan:
    """Return the plan for a table whose rows are edges, or lists of neighbours."""
    options, dialect = plan.options, plan.dialect
    rows = list(islice(plan.rows(sample), ends.SAMPLE_ROWS + 11))
    plain = [row for row in rows if not row.marked]
    if len(plain) > 1 and all(INTEGER.fullmatch(row.cells[0]) for row in plain[1:]):
        plan, rows = plan._replace(takes_tags=False), plain  # among numbers, "#x,y" is a comment
    rows = _marked_header(sample, plan, rows) + rows
    if not rows:
        return plan
    named = any(names_its_ends(row.cells[:200]) for row in rows[:12])
    if not options.forced:
        if not named:
            _signs.refuse_foreign_lines(sample, dialect.first_line)
        if options.header is None and sample.sheet is None and is_sif(rows):
            return plan._replace(kind="sif")
        headed = options.header or (named and dialect.delimiter != BLANKS)
        if not headed and are_lists(rows, plan.rows(sample)):
            return plan._replace(kind="adjlist")

    def recur(names: list[str]) -> bool:
        return len(rows) > ends.SAMPLE_ROWS and sample.holds(names, dialect, rows[-1].line + 1)

    if options.names and not options.columns:
        top = Top(0, list(options.names[: max(len(row.cells) for row in rows)]))
    else:
        top = find_header(rows, dialect.delimiter, options, recur)
    plan = plan._replace(
        body=rows[top.body - 1].line + "".join(top.names or ()).count("\n") + 1 if top.body else 0,
        header=tuple(top.names or ()),
        has_title=top.body > bool(top.names),
        width=len(top.names or rows[top.body].cells),
        doubts=plan.doubts + ((top.doubt,) if top.doubt else ()),
    )
    return _with_columns(sample, plan, rows[max(top.body - 1, 0)].line)


def _marked_header(sample: Sample, plan: Plan, rows: list[Row]) -> list[Row]:
    """Return the comment above a wide table if it names ends further right, as BioGRID's does."""
    if not rows or rows[0].marked or rows[0].width < 4 or plan.dialect.delimiter == BLANKS:
        return []
    above = islice(sample.rows(plan.dialect), 1000)
    for row in [row for row in above if row.line < rows[0].line][-1:]:
        names = [row.cells[0].lstrip("#%/ "), *row.cells[1:]]
        named = [pair for pair, points in paired(names).items() if points >= USUAL - 1]
        if (
            row.width == rows[0].width
            and named
            and (0, 1) not in named
            and not paired(rows[0].cells)
        ):
            return [row._replace(cells=names, marked=False)]
    return []


def _with_columns(sample: Sample, plan: Plan, line: int) -> Plan:
    options, names, delimiter = plan.options, list(plan.header), plan.dialect.delimiter
    rows = list(islice((row for row in plan.rows(sample) if row.cells != names), ends.SAMPLE_ROWS))
    doubts, wanted = list(plan.doubts), options.columns
    is_named = max(paired(names[:200]).values(), default=0) >= USUAL - 1 or names_its_ends(names)
    if rows and not options.forced and not is_named:
        _signs.refuse_other_tables(rows, names, delimiter, sample.top(plan.dialect.first_line))
    if rows and not names and options.header is None:
        counting, is_sure = _signs.counting_row(rows, sample, delimiter)
        if counting and is_sure and not options.forced:
            raise counting.refusal()
        doubts += [counting] if counting else []
    if wanted and any(isinstance(c, int) and c <= options.indent for c in wanted):
        doubts.append(
            doubt("a chosen column is empty, so they are counted from the first with cells")
        )
    elif wanted:
        wanted = [c - options.indent if isinstance(c, int) else c for c in wanted]
    width = len(names) or max((len(row.cells) for row in rows), default=0)
    try:
        choice = choose_columns(
            names,
            width,
            lambda c: [row.cells[c] if c < len(row.cells) else "" for row in rows],
            wanted,
            forced=options.forced,
            first=1 + options.indent,
        )
    except FormatError as error:
        raise doubt_of(error).at(line).refusal() from None
    if names[-1:] == ["planum"] and not wanted:  # planum wrote it, and every other column is data
        choice = ColumnRoles(weight=2 if names[2:3] == ["weight"] else None)
    elif len(names) == 2 and delimiter == BLANKS and not wanted:
        choice = choice._replace(weight=2)
    if choice.doubt:
        doubts.append(choice.doubt.at(line))
    elif not names and not wanted and width > 3:
        chosen = tuple(c + 1 + options.indent for c in choice[:3] if isinstance(c, int))
        problem = f"cells other than in the columns {chosen} are ignored, except as data"
        doubts.append(doubt(problem, way("just that", columns=chosen)).at(line))
    return plan._replace(columns=choice, doubts=tuple(doubts))
