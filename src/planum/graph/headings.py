"""Interpreting the names of a table's columns. `ends.py` weighs the result against the cells."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import product

Ends = tuple[int, int]

# How strongly two names that differ only by a pair of roles mark the ends, in `ends.py`'s points.
SURE, USUAL, WEAK = 9.0, 7.0, 5.0
# In these the first role is the source, whatever the order of the columns.
_ORDERED = {
    SURE: "source target, from to, src dst, src dest, src tgt, src trg, source destination",
    USUAL: "origin destination, origin dest, tail head, parent child, sender receiver, u v, "
    "sender recipient, source sink, ego alter, quelle ziel, von nach, source cible, "
    "origen destino, focal neighbor",
    WEAK: "start end, first second, left right, i j",
}
_UNORDERED = {
    USUAL: "orig dest, subject object, caller callee, citing cited, follower followee, "
    "follower followed, exporter importer, reporter partner, home away, home visitor, "
    "winner loser, winning losing, white black, predator prey, consumer resource, bait prey, "
    "buyer seller, supplier customer, lender borrower, creditor debtor, payer payee, "
    "predecessor successor, upstream downstream, pre post, presynaptic postsynaptic, init term, "
    "regulator target, client server, pickup dropoff, departure arrival, dep arr, anode cathode, "
    "sending receiving, origem destino, origine destination, start ziel, van naar",
    WEAK: "start stop, begin end, prev next, previous next, current next, prev curr, in out, "
    "input output, old new, one two, a b, s t, f t, o d, x y, 1 2, 0 1",
}
_ROLES = [
    (first, second, strength, pairs is _ORDERED)
    for pairs in (_ORDERED, _UNORDERED)
    for strength, listed in pairs.items()
    for first, second in map(str.split, listed.split(", "))
]
_ROLE_WORDS = {word for row in _ROLES for word in row[:2]}
_SURE_PAIRS = [row[:2] for row in _ROLES if row[2] == SURE]
_SURE_WORD = re.compile("|".join(first for first, _ in _SURE_PAIRS))
_THIRDS = {"b": "c", "j": "k", "y": "z", "2": "3", "1": "2"}  # three of a kind are no pair
_NEUTRAL = ("", "id", "node", "nodeid", "vertex", "name", "label")  # in order of preference
_WORD = re.compile(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*|\d+")
_AXIS = "[xyz]|lat(itude)?|lo?ng?(itude)?|(east|north)ing|[xy]coord(inate)?|pos[xy]"
_MEASURE = re.compile(
    _AXIS + "|.*(time|date|weight|count|cost|price|score|length|distance)s?|(time)?stamp|ts|at|"
    "year|month|day|week|hour|minutes?|seconds?|ms|season|duration|delay|age|value|val|w|amount|"
    "total|sum|num|n|qty|quantity|capacity|volume|flow|size|bytes|packets|km|miles?|dist|len|"
    "speed|rate|rating|ratio|freq(uency)?|strength|prob(ability)?|p|pvalue|corr(elation)?|goals?|"
    "points|pts|elo|rank|usd|eur|fare|fee|balance|pop(ulation)?|gdp|pos(ition)?|offset|coords?|"
    "elevation|height|width|depth|voltage|kv|resistance|degree|mass|seq(uence)?|line(no)?"
)
_CATEGORY = re.compile(
    "type|kind|class|category|status|group|colou?r|sex|gender|role|mode|method|level|layer|"
    "predicate|relation(ship)?|rel|interaction|event|action|verb|sign|direction|directed|pin|"
    "port|protocol|currency|unit|format|language|note|comment|description|text|evidence|result|"
    "id|key|index|row|flag|version|edge|link"
)
_THING = re.compile(
    "node|vertex|vertices|station|stop|airport|city|town|country|place|junction|bus|net|part|"
    "component|device|host|ip|addr(ess)?|router|user|person|people|member|author|paper|actor|"
    "character|player|team|club|company|firm|bank|account|gene|protein|species|neuron|atom|drug|"
    "word|page|url|module|package|task|state|item|product|entity|employee|manager|friend|"
    "neighbou?r|partner|opponent|who|whom|name"
)
_WEIGHTS = ("weight", "weights", "w", "value", "cost", "length", "distance", "capacity")
_NO_WEIGHT = re.compile(
    r"|.*id|key|index|type|kind|label|name|year|.*date|.*time(stamp)?|planum|unnamed\d+"
)
_GENERIC = re.compile(r"(?:v|x|f|col|column|field|)(\d+)")


@lru_cache(1024)
def key_of(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


@lru_cache(1024)
def meaning_of(name: str) -> str:
    """Return "measure", "category", "thing", or "" if no word of the name is known."""
    if re.fullmatch(r"(?i)[a-w]_?\d+", name):  # "n1" is no count, nor "p2" a probability
        return ""
    words = [word.lower() for word in _WORD.findall(name) if not word.isdigit()]
    words = [word for word in words if word not in _ROLE_WORDS or word in "xy"] or words
    identifies = len(words) > 1 and words[-1] in ("id", "name", "code", "no", "number", "key")
    if len(words) > 1:  # a letter beside a word is a role, or else an axis
        if words[-1] in "xyz" and not _THING.fullmatch(words[-2]):
            return "measure"
        if words[0] in ("n", "num", "total"):
            return "measure"
        words = [word for word in words[: len(words) - identifies] if len(word) > 1]
    for word in reversed(words):  # the last is the head noun
        for kind, pattern in (("thing", _THING), ("category", _CATEGORY), ("measure", _MEASURE)):
            if pattern.fullmatch(word):
                return "" if identifies and kind == "measure" else kind
    return "thing" if words and words[-1] in _ROLE_WORDS and len(words[-1]) > 5 else ""


def are_siblings(one: str, other: str) -> bool:
    """Return whether two names differ in just one of several words, as "hv_bus" and "lv_bus" do."""
    a, b = ([word.lower() for word in _WORD.findall(name)] for name in (one, other))
    shared = [x for x, y in zip(a, b, strict=False) if x == y and len(x) > 2]
    return len(a) == len(b) and bool(shared) and sum(map(str.__ne__, a, b)) == 1


def paired(names: Sequence[str]) -> Mapping[Ends, float]:
    """Return the pairs of columns whose names differ only by their roles, each with its points."""
    return _paired(tuple(names))


@lru_cache(64)
def _paired(names: tuple[str, ...]) -> Mapping[Ends, float]:
    keys = list(map(key_of, names))
    place = {key: c for c, key in reversed(list(enumerate(keys)))}
    found: dict[Ends, float] = {}
    for key, a in place.items():
        for rest, other, third, strength, ordered in _partners(key):
            if (b := place.get(other)) is None or third in place:
                continue
            kind = "" if rest in _NEUTRAL else meaning_of(rest) or meaning_of(names[a])
            if rest in _NEUTRAL:
                strength += (strength == WEAK and bool(rest)) * 2 - _NEUTRAL.index(rest) / 100
            elif kind == "thing":
                strength = USUAL - 0.1
            elif kind or len(rest) == 1:  # "from_lat", "src_port", "a0"
                strength = 2
            else:
                strength = min(strength, USUAL) - 1
            ordered &= rest in _NEUTRAL or any(map(key.__contains__, ("source", "from", "src")))
            ends = (a, b) if ordered or a < b else (b, a)
            if strength > max(found.get(ends, 0), found.get(ends[::-1], 0)):
                found.pop(ends[::-1], None)
                found[ends] = strength
    return found


@lru_cache(1024)
def _partners(key: str) -> list[tuple[str, str, str | None, float, bool]]:
    """Return, for each role in a name, the rest of the name and the name of its partner column."""
    found = []
    for first, second, strength, ordered in _ROLES:
        if first in key:
            inside = len(first) > 2 or first.isdigit()  # "id_from_node", "node1_id"
            places = {key.find(first), key.rfind(first)}
            for i in places if inside else places & {0, len(key) - len(first)}:
                before, after = key[:i], key[i + len(first) :]
                third = before + _THIRDS[second] + after if second in _THIRDS else None
                found.append((before + after, before + second + after, third, strength, ordered))
    return found


def may_span(name: str) -> bool:
    """Return whether a name could also mean the start of an interval of time or length."""
    return key_of(name) in ("from", "start", "begin", "first", "left", "von")


def names_its_ends(names: Sequence[str]) -> bool:
    """Return whether two names are clearly source and target, as "from_bus" and "to_bus" are."""
    keys = set(map(key_of, names))
    for (first, second), key in product(_SURE_PAIRS, filter(_SURE_WORD.search, keys)):
        after, before = key.removeprefix(first), key.removesuffix(first)
        if after != key and len(after) != 1 and not re.search(r"\d", after):
            if second + after in keys:
                return True
        elif before in _NEUTRAL and before != key and before + second in keys:
            return True
    return False


def are_generic(names: Sequence[str]) -> bool:
    """Return whether a program made the names up: 0, 1, 2 or V1, V2, V3."""
    found = [_GENERIC.fullmatch(key_of(name)) for name in names]
    counts = [int(match[1][:9]) for match in found if match]
    return len(counts) == len(names) and counts in (
        list(range(first, first + len(names))) for first in (0, 1)
    )


def is_index(name: str) -> bool:
    """Return whether programs give this name to a column of row numbers."""
    return bool(re.fullmatch(r"|unnamed0\d?|indexlevel0", key_of(name))) or name == "...1"


def are_coordinates(names: Sequence[str]) -> bool:
    return sum(bool(re.fullmatch(_AXIS, key_of(name))) for name in names) > 1


def named_weights(names: Sequence[str], others: Sequence[int]) -> int | None:
    """Return the one of `others` that has a name such as "cost"."""
    keys = {c: key_of(names[c]) for c in others}
    named = [c for word in _WEIGHTS for c in others if keys[c] == word]
    return next(iter(named + [c for c in others if keys[c].startswith("weight")]), None)


def may_be_weights(name: str) -> bool:
    return not _NO_WEIGHT.fullmatch(key_of(name))
