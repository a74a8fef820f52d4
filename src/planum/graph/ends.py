"""Detecting the source, target and weight columns of an edge table, in files and frames alike.

Every plausible pair of columns gets a score for its names, its cells and its position. The best
pair is chosen. That comes with a warning (a `Doubt`) if the runner-up is close, and is refused if
the pair does not look like nodes.
"""

import re
import reprlib
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

from planum.core.advice import Doubt, Way, doubt, way
from planum.core.spelling import did_you_mean
from planum.graph import headings
from planum.graph.cells import INTEGER, any_number, is_number, says_directed
from planum.graph.headings import SURE, USUAL, WEAK, Ends, key_of

SAMPLE_ROWS = 400
_MARGIN = 3.0  # the lead in points that a pair needs to be chosen without a warning
_MOST_JUDGED = 40  # columns; beyond these, only those whose names make a pair
_SPELLINGS = {
    "time": r"\d{4}[-/]\d\d?(?:[-/]\d\d?(?:[T ].*)?)?|\d\d?([-/.])\d\d?\1(?:\d\d){1,2}(?: .*)?"
    r"|\d+:\d\d(?:[:. ].*)?|\d\d?[- ][A-Z][a-z]{2}[- ]\d+.*|[A-Z][a-z]{2,8} \d\d?, \d{4}.*",
    "flag": r"(?i)true|false|yes|no|[-+=<>|:;~.–—→←↔]+",
    "amount": r"[$€£] ?[\d.,]+|[-+]?[\d.,]+ ?(?:[%$€£]|[kMmunp]?[FHVΩ]|k|k?m|m?s|kg|min)",
    "prose": r"(?s)(?:\S+ ){6}.*",
}
_KIND_POINTS = {"name": 0.5, "integer": 0, "stamp": -2, "prose": -2, "amount": -4}  # others: -6
_NAME_POINTS = {"thing": 1, "": 0, "category": -2.5, "measure": -4}
_TAG = re.compile(r"[^\W\d]\d*")  # "e" in DIMACS, "R12" in SPICE
_NODE_KEYS = ("id", "node", "nodeid", "vertex", "name", "label")

Cells = Sequence[str]  # of one column in the sample; "" is a missing value


class ColumnRoles(NamedTuple):
    """The roles of a table's columns, as indices from 0."""

    source: int = 0
    target: int = 1
    weight: int | None = None
    counters: tuple[int, ...] = ()  # those that only number the rows
    direction: int | None = None  # one that says "Directed" or "Undirected"
    doubt: Doubt | None = None


class _ColumnProfile(NamedTuple):
    cells: Cells
    values: frozenset[str]
    kind: str
    shape: str
    meaning: str

    @property
    def points(self) -> float:
        """The column's score as a source or target."""
        points = _KIND_POINTS.get(self.kind, -6)
        points += _NAME_POINTS[self.meaning] / (1 + (self.kind == "name"))
        points -= 1 + 4 * self.cells.count("") / len(self.cells) if "" in self.cells else 0
        return points - 2 * (len(self.values) == 1 and len(self.cells) > 2)

    @property
    def is_odd(self) -> bool:
        return self.kind in ("time", "fraction", "flag", "amount") or self.meaning == "measure"

    @property
    def is_unique(self) -> bool:
        return len(self.values) == len(self.cells)


def choose_columns(
    names: Sequence[str] | None,
    width: int,
    cells: Callable[[int], Cells],
    wanted: Sequence[str | int] | None = None,
    *,
    forced: bool = False,
    lenient: bool = False,
    first: int = 1,
) -> ColumnRoles:
    """Return the roles of `width` columns, of which `cells` gives the first SAMPLE_ROWS rows.

    `wanted` is the user's own choice. With `forced` no table is refused, and with `lenient` none
    that has two columns of possible labels. `first` is the number that the user gives to column 0.
    """
    names = list(names or ())
    index = tuple(
        c
        for c, name in enumerate(names[: width - 2][:3])
        if headings.is_index(name) and _are_serial(cells(c), loosely=True)
    )
    types = (c for c, name in enumerate(names) if key_of(name) == "type" and cells(c))
    direction = next((c for c in types if says_directed(cells(c)[0]) is not None), None)
    if wanted:
        source, target, *weight = (_place(column, names) for column in wanted)
        return ColumnRoles(source, target, next(iter(weight), None), index, direction)
    places = [c for c in range(width) if c not in index and (names[c : c + 1] or any(cells(c)))]
    places = [c for c in places if c >= len(names) or names[c] or any(cells(c))]
    if len(places) < 2:
        return ColumnRoles()
    table = _ColumnScorer(names, places, cells, first)
    if names[:2] == ["source", "target"] or (forced and not names):  # as planum writes them
        ends, found = (places[0], places[1]), None
    else:
        ends, found = table.judged(forced, lenient)
    return ColumnRoles(*ends, table.weight(ends), index, direction, found)


def _place(wanted: str | int, names: list[str]) -> int:
    if isinstance(wanted, int):
        return wanted - 1
    for same in (str, key_of):
        if same(wanted) in (found := [same(name) for name in names]):
            return found.index(same(wanted))
    listed = f"{names}{did_you_mean(wanted, names)}" if names else "no names"
    raise doubt(f"there is no column {wanted!r}: the header has {listed}").refusal()


class _ColumnScorer:
    def __init__(
        self, names: list[str], places: list[int], cells: Callable[[int], Cells], first: int
    ) -> None:
        self.titles, self.places, self.cells, self.first = names, places, cells, first
        named = [names[c] for c in places if c < len(names)]
        self.names = [] if headings.are_generic(named) else names  # those that say something

    def name(self, c: int) -> str:
        return self.names[c] if c < len(self.names) else ""

    def weight(self, ends: Ends) -> int | None:
        """Return the column with a name such as "cost", or else the only other one with numbers."""
        others = [c for c in self.places if c not in ends and c < len(self.titles or self.places)]
        if not self.titles:
            after = max(ends) + 1
            return after if list(ends) == self.places[:2] or after in self.places else None
        if (named := headings.named_weights(self.titles, others)) is not None:
            return named
        if len(others) != 1 or not headings.may_be_weights(self.titles[c := others[0]]):
            return None
        if min(ends) < c < max(ends) and headings.meaning_of(self.name(c)) == "category":
            return None  # "part,pin,net"
        return c if any(map(is_number, self.cells(c))) else None

    def judged(self, forced: bool, lenient: bool) -> tuple[Ends, Doubt | None]:
        paired = headings.paired(self.names)
        self.paired = {ends: x for ends, x in paired.items() if set(ends) <= set(self.places)}
        judged = dict.fromkeys([*self.places[:_MOST_JUDGED], *(c for x in self.paired for c in x)])
        self.columns = {c: _profile(self.cells(c), self.name(c)) for c in judged}
        if not self.names:
            self.presume_meanings()
        likely = sorted(judged, key=lambda c: -self.columns[c].points)[:10]
        named = sorted(self.paired, key=lambda ends: -self.paired[ends])[:10]
        pairs = dict.fromkeys([*named, *combinations(sorted({*likely, *self.places[:2]}), 2)])
        for ends in named:  # of two that describe each other, the better named one stays
            pairs.pop(ends[::-1], None)
            for rival in named if ends in pairs else ():
                if rival != ends and self.describes(rival, ends):
                    pairs.pop(rival, None)
        points = {ends: self.points(ends) for ends in pairs}
        best, *others = sorted(points, key=lambda ends: -points[ends])
        if not forced and (fault := self.fault(best, points[best])):
            problem, is_final = fault
            advice = doubt(problem, self.way(best, "edges between them anyway"))
            if is_final or not lenient:
                raise advice.refusal()
            return best, advice
        for rival in others:
            if self.is_close(best, rival, points):
                return best, self.either(best, rival)
        if self.is_plain() and list(best) != self.places[:2]:
            usual = self.places[0], self.places[1]
            return best, self.either(best, usual)
        odd = [c for c in best if self.columns[c].is_odd]
        if self.names and odd and len(self.places) > 2 and best not in self.paired:
            problem = f"the column {self.reference(odd[0])!r} is read as nodes, but seems not to be"
            return best, doubt(problem, self.way(best, "just that"))
        return best, None

    def either(self, best: Ends, rival: Ends) -> Doubt:
        return doubt(
            f"the ends are likely the columns {self.shown(best)}, but may be {self.shown(rival)}",
            *(self.way(ends, self.shown(ends)) for ends in (best, rival)),
        )

    def presume_meanings(self) -> None:
        """Guess the roles in a table without a header: the ends first, and then weights.

        That holds unless one of the first two columns is a label for the edge that the other two
        form.
        """
        first, second, *later = self.places
        a, b, c = (self.columns[k] for k in (*self.places, first)[:3])
        rows, nodes, label = len(a.cells), b.values | c.values, None
        if later and rows > 1 and b.kind == "name" and b.values.isdisjoint(a.values | c.values):
            is_relation = len(b.values) == 1 or self.overlap((first, later[0])) > 0
            label = (
                second
                if is_relation and len(b.values) < len(c.values) and a.kind == c.kind
                else None
            )
        elif later and rows > 2 and self.overlap((second, later[0])) >= 2 / 3:
            tags = all(_TAG.fullmatch(cell) for cell in a.cells) and len(a.values) in (1, rows)
            counts = _are_serial(a.cells) and 4 * len(nodes) <= 3 * rows > 15
            loops = any(map(str.__eq__, b.cells, c.cells))
            apart = a.values.isdisjoint(nodes) and (tags or a.kind in ("stamp", "time"))
            label = first if (counts or apart) and not loops else None
        for k in later[label is not None : _MOST_JUDGED - 2]:
            if self.columns[k].kind != "name":
                self.columns[k] = self.columns[k]._replace(meaning="measure")
        if label is not None:
            self.columns[label] = self.columns[label]._replace(meaning="measure", kind="label")

    def points(self, ends: Ends) -> float:
        place = (abs(ends[0] - ends[1]) == 1) / 2 - min(*ends, 4) / 8
        if sorted(ends) == self.places[:2]:
            weighed = self.names and self.columns[self.places[-1]].kind == "integer"
            place += (5 if weighed else 3) if self.is_plain() else 0.5
        return self.named(ends) + self.looks(ends) + place

    def is_plain(self) -> bool:
        """Return whether the names, if there are any, allow the first two columns as the ends."""
        first, second = self.places[:2]
        short = len(self.places) < 4 and not self.paired
        usable = (
            self.columns[first].meaning != "measure" and self.columns[second].meaning != "category"
        )
        return not self.names or (short and usable and headings.may_be_weights(self.name(first)))

    def named(self, ends: Ends) -> float:
        """Return the score for the names, as far as the cells support them."""
        named = self.paired.get(ends, 0)
        a, b = (self.columns[c] for c in ends)
        one, other = sorted((self.name(c) for c in ends), key=len)
        if not named:
            extends = len(one) > 1 and key_of(one) in key_of(other)  # "next_state"
            related = (extends or headings.are_siblings(one, other)) and self.overlap(ends) > 0
            return 3 * (related and not {"measure", "category"} & {a.meaning, b.meaning})
        if headings.may_span(self.name(ends[0])) and a.kind != "name":
            if a.kind != "integer":
                return 0  # "from,to" above dates
            return min(named, WEAK - 1) if _is_interval(a.cells, b.cells) else named
        is_graph = a.kind == "name" or (a.meaning == "category" and self.overlap(ends) > 0.5)
        if a.kind == b.kind and is_graph and self.order(ends) > 5:
            least = USUAL - 0.4 if self.overlap(ends) == 1 and named > 2 else WEAK
            return max(named, least * (len(one) > 1))  # "origin_port" above names is no category
        return named if {a.kind, b.kind} <= {"name", "integer", "stamp"} else min(named, WEAK)

    def looks(self, ends: Ends) -> float:
        """Return the score for the cells: ends share values, repeat, and seldom form a loop."""
        a, b = (self.columns[c] for c in ends)
        points, rows, shared = a.points + b.points, len(a.cells), self.overlap(ends)
        if rows < 3:
            return points
        points += (4 if a.kind == "name" else 2.5) * shared + (a.shape == b.shape) / 2
        points -= 4 * sum(map(str.__eq__, a.cells, b.cells)) / rows
        points -= 2 * (1 - len(set(zip(a.cells, b.cells, strict=True))) / rows)
        if (
            sorted(ends) == self.places[:2]
            and a.kind == b.kind
            and 1 in map(len, (a.values, b.values))
        ):
            return points + 2  # a star, as a long sorted list may begin
        for one, other in ((a, b), (b, a)):
            if one.is_unique and rows > 4:  # the rows' own names, unless it is a tree
                is_tree = 10 * len(other.values & one.values) >= 9 * (len(other.values) - 1) > 0
                points -= (1.5 + 1.5 * _are_serial(one.cells)) * (1 - shared * is_tree)
        return points

    def overlap(self, ends: Ends) -> float:
        """Return how much the values of two columns overlap, from 0 to 1."""
        a, b = (self.columns[c] for c in ends)
        shared = len(a.values & b.values)
        if a.kind == b.kind == "name":  # words do not coincide by chance, as small numbers do
            return min(1, 3 * shared / min(len(a.values), len(b.values)))
        return min(1, 2 * shared / (len(a.values | b.values) or 1))

    def is_close(self, best: Ends, rival: Ends, points: dict[Ends, float]) -> bool:
        if self.describes(rival, best):
            return False
        named, apart, looks = self.named(best), not set(best) & set(rival), self.looks(rival)
        if not self.names:  # only strong evidence in the cells overrides the first two
            return points[rival] > points[best] - _MARGIN and looks > min(0, self.looks(best) + 2)
        if points[rival] > points[best] - _MARGIN:
            return named < USUAL - 0.5 or apart or rival in self.paired
        if rival in self.paired and named < USUAL - 0.05 and self.refines(rival, best):
            return True
        if not named and any(
            not x.values and x.meaning == "thing" for x in map(self.columns.__getitem__, rival)
        ):
            return True  # the column that was meant may have lost its cells
        # Unless the names are unambiguous, a lead does not decide between two plausible pairs.
        if named > SURE - 1 or 0 < self.paired.get(rival, 0) < WEAK - 1:
            return False
        if named > USUAL - 0.5:
            return apart and looks > 3 and 2 * self.order(rival) > self.order(best)
        bar = 0 if apart or (not named and self.looks(best) < 3) else 3
        return looks > (bar if named else min(bar, self.looks(best) - 1.5))

    def describes(self, rival: Ends, best: Ends) -> bool:
        """Return whether the rival pair is only an attribute of each node, such as its region."""
        nodes = [cell for c in best for cell in self.columns[c].cells]
        facts = [cell for c in rival for cell in self.columns[c].cells]
        repeats = len(nodes) - len(set(nodes))
        is_copy, named = len(set(facts)) == len(set(nodes)), self.named(best)
        ties = is_copy or repeats > 3
        both_named = named > USUAL - 0.5 and 0 < self.paired.get(rival, 0) < named + ties / 2
        return (
            (4 * repeats >= len(nodes) > 8 or (both_named and (repeats > 0 or is_copy)))
            and (is_copy or both_named)
            and len(set(zip(nodes, facts, strict=True))) == len(set(nodes))
        )

    def refines(self, rival: Ends, best: Ends) -> bool:
        """Return whether the rival pair looks like nodes, and distinguishes more of them."""
        usable = {self.columns[c].kind for c in rival} <= {"name", "integer"}
        return usable and self.order(rival) > self.order(best) and self.overlap(rival) > 0.8

    def order(self, ends: Ends) -> int:
        """Return the number of nodes that a pair gives."""
        return len(self.columns[ends[0]].values | self.columns[ends[1]].values)

    def fault(self, ends: Ends, points: float) -> tuple[str, bool] | None:
        """Return why the best pair does not look like nodes and if that is certain, or None."""
        a, b = (self.columns[c] for c in ends)
        names, rows = [self.name(c) for c in self.places], len(a.cells)
        what = f"the columns {self.shown(ends)} look like "
        if headings.are_coordinates([self.name(c) for c in ends]) and b.kind != "name":
            return what + "coordinates, not nodes", len(names) > 2 or b.kind == "fraction"
        if self.paired.get(ends, 0) >= WEAK - 1:
            return None
        scattered = rows > 2 and 10 * len(a.values | b.values) > 9 * 2 * rows
        if b.kind == "fraction" and rows > 2 and (scattered or min(b.values)[0] == "-"):
            return what + "coordinates or measurements, not nodes", True
        is_list = key_of(self.name(ends[0])) in _NODE_KEYS and a.is_unique and rows > 1
        if is_list and not a.values & b.values:
            return what + "those of a table of nodes, which holds no edges", len(names) > 3
        if len(names) in (3, 4) and _are_faces([self.cells(c) for c in self.places]):
            return "the rows look like the faces of a mesh, which Map.from_faces takes", False
        weighs = "weight" in (key_of(self.name(c)) for c in ends)
        hopeless = points < -2 and (len(names) > 3 or scattered)
        if self.names and (weighs or hopeless):
            listed = reprlib.repr(names)
            return (
                f"which of the columns {listed} are the ends of an edge? No two look like nodes, "
                f"not even {self.shown(ends)}"
            ), True
        return None

    def reference(self, c: int) -> str | int:
        """Return the column as the user would name it."""
        name = self.titles[c] if c < len(self.titles) else ""
        usable = re.fullmatch(r"[^\W\d][^,]*(?<!\s)", name) and self.titles.count(name) == 1
        return name if usable else c + self.first

    def shown(self, ends: Ends) -> str:
        return " and ".join(reprlib.repr(self.reference(c)) for c in ends)

    def way(self, ends: Ends, meaning: str) -> Way:
        weight = self.weight(ends)
        places = (*ends, weight) if weight is not None and weight in self.places else ends
        return way(meaning, columns=tuple(map(self.reference, places)))


def _profile(cells: Cells, name: str) -> _ColumnProfile:
    some = [cell for cell in dict.fromkeys(cells) if cell]
    shape = re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", some[0]))[:3] if some else ""
    is_counter = name and headings.is_index(name) and shape == "0"
    meaning = "measure" if is_counter else headings.meaning_of(name)
    return _ColumnProfile(cells, frozenset(some), _kind_of(some[:40]), shape, meaning)


def _kind_of(values: list[str]) -> str:
    """Return the kind, such as "integer" or "name", of nearly all a column's distinct values."""
    if not values:
        return "empty"
    if all(map(INTEGER.fullmatch, values)):
        low, high = min(map(int, values)), max(map(int, values))
        spans = ((1800, 2100), (19000101, 21000101), (10**9, 2 * 10**9), (10**12, 2 * 10**12))
        return "stamp" if any(a <= low and high < b for a, b in spans) else "integer"
    numbers = [x for x in map(any_number, values) if x is not None]
    if 5 * len(numbers) >= 4 * len(values):
        return "fraction" if 4 * sum(x % 1 > 0 for x in numbers) > len(numbers) else "integer"
    for kind, pattern in _SPELLINGS.items():
        if 5 * sum(map(bool, map(re.compile(pattern).fullmatch, values))) >= 4 * len(values):
            return kind
    return "name"


def _are_serial(cells: Cells, loosely: bool = False) -> bool:
    """Return whether the cells are row numbers: consecutive, or with `loosely` just distinct."""
    if not cells or not all(map(INTEGER.fullmatch, cells)):
        return False
    if loosely:
        return len(set(cells)) == len(cells)
    return list(map(int, cells)) == list(range(int(cells[0]), int(cells[0]) + len(cells)))


def _is_interval(starts: Cells, stops: Cells) -> bool:
    pairs = zip(map(any_number, starts[:40]), map(any_number, stops[:40]), strict=True)
    return len(starts) > 2 and all(a is None or b is None or a <= b for a, b in pairs)


def _are_faces(columns: list[Cells]) -> bool:
    """Return whether nearly every side of a row's polygon is the side of exactly one more."""
    rows = list(zip(*columns, strict=True))
    if len(rows) < 4 or any(len(set(row) - {""}) != len(columns) for row in rows):
        return False
    sides = Counter(frozenset((row[i - 1], v)) for row in rows for i, v in enumerate(row))
    return max(sides.values()) == 2 and 5 * list(sides.values()).count(2) > 3 * len(sides)
