"""Telling the source, the target and the weight by the names of a table's columns."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

Ends = tuple[int, int]

# The first word of a pair marks the source and the second the target, as in "FromNodeId".
_PLAIN_PAIRS = "source target, from to, src dst, src dest, src tgt, src trg, source destination"
_OTHER_PAIRS = (
    "origin destination, origin dest, start end, tail head, parent child, sender receiver, "
    "sender recipient, source sink, ego alter, first second, left right, quelle ziel, von nach, "
    "source cible, origen destino, focal neighbor, u v, i j"
)
_PLAIN, _OTHER = ([p.split() for p in s.split(", ")] for s in (_PLAIN_PAIRS, _OTHER_PAIRS))
_NUMBERED = [("1", "2"), ("0", "1"), ("a", "b"), ("i", "j"), ("u", "v"), ("x", "y")]
_WEIGHTS = ("weight", "weights", "w", "value", "cost", "length", "distance", "capacity")
_NO_WEIGHT = re.compile(r"|.*id|key|index|type|kind|label|name|year|.*date|.*time(stamp)?|planum")
_AXIS = re.compile(r"[xyz]|lat(itude)?|lo?ng?(itude)?|(east|north)ing|[xy]coord(inate)?|pos[xy]")


def key_of(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def plain_ends(keys: Sequence[str]) -> Ends | None:
    """Two columns with names that hardly any node has, such as "source" and "target"."""
    if ends := _paired(keys, _PLAIN):
        return ends
    place = _places(keys)
    for first, second in _PLAIN:  # "from_bus" and "to_bus"
        for key, c in place.items():
            rest = key.removeprefix(first)
            if rest != key and second + rest in place and len(rest) > 1 and rest.isalpha():
                return c, place[second + rest]
    return None


def other_ends(keys: Sequence[str]) -> Ends | None:
    """Two columns such as "parent" and "child"."""
    return _paired(keys, _OTHER)


def numbered_ends(keys: Sequence[str]) -> Ends | None:
    """Two neighbouring columns such as "id_1" and "id_2", or "geneA" and "geneB"."""
    for c, (a, b) in enumerate(pairwise(keys)):
        if len(a) > 1 and a[:-1] == b[:-1] and (a[-1], b[-1]) in _NUMBERED:
            return c, c + 1
    return None


def named_ends(keys: Sequence[str]) -> Ends | None:
    return plain_ends(keys) or other_ends(keys) or numbered_ends(keys)


def starts_with_ends(keys: Sequence[str]) -> bool:
    """Whether the first two columns may pass for the ends, where no names say so."""
    unclear = len(keys) > 3 or (len(keys) == 3 and _NO_WEIGHT.fullmatch(keys[0]))
    return len(keys) > 1 and not unclear and "weight" not in keys[:2]


def are_coordinates(keys: Sequence[str]) -> bool:
    return sum(bool(_AXIS.fullmatch(key)) for key in keys) > 1


def weight_place(keys: Sequence[str], ends: Ends, numeric: Callable[[int], bool]) -> int | None:
    """The column with a name such as "cost"; or else the only other one, if it is `numeric`."""
    others = [c for c in range(len(keys)) if c not in ends]
    named = [c for word in _WEIGHTS for c in others if keys[c] == word]
    named += [c for c in others if keys[c].startswith("weight")]
    if named:
        return named[0]
    alone = len(others) == 1 and not _NO_WEIGHT.fullmatch(keys[others[0]])
    return others[0] if alone and numeric(others[0]) else None


def _places(keys: Sequence[str]) -> dict[str, int]:
    return {key: c for c, key in reversed(list(enumerate(keys)))}


def _paired(keys: Sequence[str], pairs: list[list[str]]) -> Ends | None:
    """Two columns whose names differ only by the words of a pair."""
    place = _places(keys)
    for affix in ("", "id", "node", "nodeid", "vertex", "name", "label"):
        for first, second in pairs:
            for a, b in ((first + affix, second + affix), (affix + first, affix + second)):
                if a in place and b in place:
                    return place[a], place[b]
    return None
